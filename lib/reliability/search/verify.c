/* Verifies a β-point by evaluating the whole limit state just beyond it, or just before it. */
#include "reliability/search/verify.h"

#include <math.h>

/* Constraints that may be added, each for a value and a gradient, in looking for a sign change. */
enum { MAX_ADDED_CUTS = 6, NOISY_MAX_ADDED_CUTS = 1 };

/* The resolution, in distance tolerances. */
static const double RESOLUTION = 10;

/* A slope above this share of the mean slope from the origin rules out a mere touching of zero. */
static const double CLEAR_SLOPE = 0.1;

/* A point beyond the surface within so many resolutions confirms the sign change. */
static const double ADJACENT = 10;

/* How far beyond the surface to probe, in resolutions: the second is for noise, and the third for a
 * thin failure region. */
static const double PROBE_DEPTHS[] = {1, 10, 0.01};

/* If a probe must move more than this times its depth, the constraints are inconsistent. */
static const double MAX_PROBE_RATIO = 1e4;

double bsc_resolution(const Space *space, double radius) {
    return RESOLUTION * space->distance_tolerance * fmax(1, radius);
}

/* A surface that only touches zero has no slope there. This test takes no evaluation. */
static bool is_clearly_sloped(const Point *origin, const BetaPoint *found) {
    return found->point.gradient_norm * fmax(1, fabs(found->beta)) > CLEAR_SLOPE * origin->g;
}

static bool was_seen_across(const Space *space, const BetaPoint *found) {
    const EvaluationHistory *history = &space->history;
    return isfinite(history->beyond_radius) &&
           bsc_separation(space, history->beyond, found->point.u) <
               ADJACENT * bsc_resolution(space, fabs(found->beta));
}

static ActiveSet touching_constraints(const Space *space, const BetaPoint *found) {
    ActiveSet touching = {0};
    for (size_t i = 0; i < found->active.count; i++) {
        const Point *constraint = &found->active.points[i];
        if (found->active.weights[i] > 0 ||
            fabs(constraint->g) <
                bsc_resolution(space, fabs(found->beta)) * constraint->gradient_norm)
            touching.points[touching.count++] = *constraint;
    }
    return touching;
}

/* Evaluates the whole limit state at `depth` beyond all the tangent planes, if such a point
 * exists. */
static bsc_status probe_beyond(Space *space, const BetaPoint *found, ActiveSet *active,
                               double depth, Point *probe) {
    double depths[MAX_CONSTRAINTS] = {0};
    for (size_t i = 0; i < active->count; i++)
        depths[i] = depth + bsc_point_beta(space, &active->points[i]) +
                    bsc_inner(space, active->points[i].gradient, found->point.u) /
                        active->points[i].gradient_norm;
    bsc_active_set_solve(space, active, depths, probe->u);
    if (!(bsc_length(space, probe->u) < MAX_PROBE_RATIO * depth))
        return BSC_NO_ANSWER;
    bsc_vector_add(space, 1, found->point.u, probe->u);
    probe->part = NULL;
    return bsc_point_value(space, probe);
}

/* A probe that is not beyond the surface may have met a further constraint, which is then added. */
static bsc_status find_sign_change(Pool *scratch, Space *space, const BetaPoint *found,
                                   double depth) {
    ActiveSet active = touching_constraints(space, found);
    for (int added = 0; added <= (space->noisy ? NOISY_MAX_ADDED_CUTS : MAX_ADDED_CUTS); added++) {
        Point probe;
        TRY(bsc_point_init(scratch, space, &probe));
        TRY(probe_beyond(space, found, &active, depth, &probe));
        if (is_beyond(space, &probe))
            return BSC_OK;
        if (active.count == MAX_CONSTRAINTS)
            break;
        TRY(bsc_point_gradient(space, &probe));
        active.points[active.count++] = probe;
    }
    return BSC_NO_ANSWER;
}

bsc_status bsc_verify_crossing(Pool *scratch, Space *space, const Point *origin,
                               const BetaPoint *found) {
    if (found->point.is_provisional ||
        (is_clearly_sloped(origin, found) &&
         (space->limit_state.is_model || was_seen_across(space, found))))
        return BSC_OK;
    for (size_t k = 0; k < COUNT_OF(PROBE_DEPTHS); k++) {
        bool crossed = false;
        ATTEMPT(crossed,
                find_sign_change(scratch, space, found,
                                 PROBE_DEPTHS[k] * bsc_resolution(space, fabs(found->beta))));
        if (crossed)
            return BSC_OK;
    }
    return NO_ANSWER(space->error,
                     "the limit state reaches zero at %.4g from the origin, but is not seen to "
                     "change sign there",
                     fabs(found->beta));
}

bsc_status bsc_check_covered(Pool *scratch, Space *space, BetaPoint *found) {
    const double radius = fabs(found->beta), inset = 2 * bsc_resolution(space, radius);
    Point probe;
    bool computed = false;
    if (radius < 2 * inset)
        return BSC_OK;
    TRY(bsc_point_init(scratch, space, &probe));
    probe.part = NULL;
    bsc_vector_set(space, 1 - inset / radius, found->point.u, probe.u);
    ATTEMPT(computed, bsc_point_value(space, &probe));
    found->is_covered = computed && is_beyond(space, &probe);
    return BSC_OK;
}
