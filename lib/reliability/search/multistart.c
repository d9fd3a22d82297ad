/* One descent of a multistart search, with the second-order test of its result. A stationary point
 * is a minimum of the distance only if 1 + βκ ≥ 0 for every principal curvature κ. From a saddle
 * the descent restarts along the direction of least curvature. */
#include "reliability/search/multistart.h"

#include "reliability/search/curvature.h"
#include "reliability/search/iteration.h"
#include "reliability/search/verify.h"

#include <math.h>

/* Saddles in a row that one descent may leave. */
enum { MAX_ESCAPES = 12 };

/* The analyses that a descent on an expensive limit state may take. */
enum { EXPENSIVE_BUDGET = 100 };

/* Points that are less than this angle apart, as seen from the origin, count as one. */
static const double SAME_POINT = 0.1;

/* Near the origin, that angle is taken at this radius. */
static const double LEAST_RADIUS = 0.01;

/* For ordering: differences of β, in distance tolerances, and of a coordinate that count as
 * ties. */
static const double SAME_BETA = 0.1, SAME_COORDINATE = 0.01;

/* Hessian products for the least curvature. Each costs a gradient. */
enum { SADDLE_PRODUCTS = 40, NOISY_SADDLE_PRODUCTS = 6 };

/* 1 + βκ must be this far below zero to show a saddle, since κ comes from differences. */
static const double SADDLE_MARGIN = 1e-4, NOISY_SADDLE_MARGIN = 0.05;

/* In resolutions. A point nearer to the origin is not tested for a saddle. */
static const double LEAST_TESTED_BETA = 10;

/* The sideways moves from a saddle, as shares of β, in the order tried. */
static const double RESTART_OFFSETS[] = {0.3, -0.3, 0.03, -0.03};

/* A restart has found a nearer point if it gains the resolution over this. */
static const double RESOLUTION_PER_GAIN = 10;

double bsc_multistart_best(const Multistart *multistart) {
    return multistart->found->count > 0 ? fabs(multistart->found->points[0].beta) : INFINITY;
}

void bsc_multistart_limit_analyses(Multistart *multistart, size_t spent, size_t descents) {
    Space *space = multistart->space;
    if (space->limit_state.expensive && !multistart->found->is_global)
        space->evaluation_limit = spent + EXPENSIVE_BUDGET * descents;
}

bool bsc_multistart_is_refuted(const Multistart *multistart) {
    const double seen = multistart->space->history.beyond_radius;
    return seen + bsc_resolution(multistart->space, seen) < bsc_multistart_best(multistart);
}

/* Equally near points are ordered by their coordinates, so that rounding does not decide. */
static bool comes_before(const Space *space, const BetaPoint *a, const BetaPoint *b) {
    const double gain = fabs(b->beta) - fabs(a->beta);
    if (fabs(gain) > SAME_BETA * space->distance_tolerance)
        return gain > 0;
    for (size_t i = space->n; i < 2 * space->n; i++)
        if (fabs(a->point.u[i] - b->point.u[i]) > SAME_COORDINATE)
            return a->point.u[i] > b->point.u[i];
    return false;
}

static bool coincide(const Space *space, const BetaPoint *a, const BetaPoint *b) {
    return bsc_separation(space, a->point.u, b->point.u) <
           SAME_POINT * fmax(fabs(a->beta), LEAST_RADIUS);
}

bool bsc_repeats_or_is_covered(const Space *space, const BetaPoints *found, size_t index) {
    for (size_t k = 0; k < index; k++)
        if (coincide(space, &found->points[k], &found->points[index]))
            return true;
    return found->points[index].is_covered;
}

static BetaPoint *find_duplicate(const Multistart *multistart, const BetaPoint *point) {
    for (size_t k = 0; k < multistart->found->count; k++) {
        BetaPoint *known = &multistart->found->points[k];
        if ((known->set == point->set || !known->set || !point->set) &&
            coincide(multistart->space, known, point))
            return known;
    }
    return NULL;
}

/* Within the resolution, a point of a cut set is preferred to one of the whole limit state, because
 * its active set is exact. */
static bool improves_on(const Multistart *multistart, const BetaPoint *point,
                        const BetaPoint *duplicate) {
    const double gain = fabs(duplicate->beta) - fabs(point->beta),
                 tolerance = multistart->space->distance_tolerance;
    if (!point->set == !duplicate->set)
        return gain > tolerance;
    const double resolution = bsc_resolution(multistart->space, fabs(duplicate->beta));
    return gain > (point->set ? -resolution : resolution);
}

bsc_status bsc_multistart_keep(Multistart *multistart, const BetaPoint *point) {
    BetaPoints *found = multistart->found;
    BetaPoint *place = find_duplicate(multistart, point);
    if (place && !improves_on(multistart, point, place))
        return BSC_OK;
    if (!place && found->count < MAX_BETA_POINTS) {
        found->points = GROW(multistart->pool, BetaPoint, found->points, found->count);
        if (!found->points)
            return NO_MEMORY(multistart->space->error);
        place = &found->points[found->count++];
    } else if (!place) {
        place = &found->points[found->count - 1];
        if (!comes_before(multistart->space, point, place))
            return BSC_OK;
    }
    for (; place > found->points && comes_before(multistart->space, point, place - 1); place--)
        *place = place[-1];
    return bsc_beta_point_copy(multistart->pool, multistart->space, point, place);
}

static bsc_status descend_on(Multistart *multistart, const LimitState *part, const double *start,
                             BetaPoint *found) {
    Space *space = multistart->space;
    Point point = multistart->origin;
    space->part = part;
    if (part || start != multistart->origin.u) {
        TRY(bsc_point_init(multistart->scratch, space, &point));
        bsc_vector_set(space, 1, start, point.u);
        TRY(bsc_point_evaluate(space, &point));
    }
    return bsc_descend(multistart->scratch, space, multistart->optimizer, &point, found);
}

static bsc_status descend(Multistart *multistart, const CutSet *set, const double *start,
                          BetaPoint *found) {
    Space *space = multistart->space;
    if (set && set->count > 1) {
        *found = (BetaPoint){0};
        TRY(bsc_cut_set_search(multistart->scratch, space, *set, start, &found->active));
        TRY(bsc_beta_point_summarise(multistart->scratch, space, found));
    } else {
        const bsc_status status =
            descend_on(multistart, set ? set->conditions : NULL, start, found);
        space->part = NULL;
        TRY(status);
    }
    found->set = set;
    return BSC_OK;
}

/* A tangent along which the distance may fall, or NULL. On an edge no curvature is computed: a
 * saddle is unstable, so a random direction serves. */
static bsc_status find_escape_direction(Multistart *multistart, BetaPoint *found,
                                        const double **tangent, bool *is_saddle) {
    Space *space = multistart->space;
    const Point *constraint = bsc_only_constraint(&found->active);
    Curvatures curvatures;
    if (!constraint) {
        double *direction = bsc_vector_new(multistart->scratch, space);
        TRY(POOL_STATUS(multistart->scratch, space->error));
        bsc_draw_direction(&multistart->sampler, direction);
        *tangent = direction;
        *is_saddle = false;
        return BSC_OK;
    }
    TRY(bsc_extreme_curvatures(multistart->scratch, space, &multistart->sampler, constraint,
                               space->noisy ? NOISY_SADDLE_PRODUCTS : SADDLE_PRODUCTS,
                               &curvatures));
    found->least_curvature = curvatures.values[0];
    *is_saddle = 1 + fabs(found->beta) * curvatures.values[0] <
                 (space->noisy ? -NOISY_SADDLE_MARGIN : -SADDLE_MARGIN);
    *tangent = *is_saddle ? curvatures.least_direction : NULL;
    return BSC_OK;
}

/* The starts lie just inside the sphere of radius β, so any of them that is beyond the surface
 * proves that a nearer point exists. */
static bsc_status restart_beside(Multistart *multistart, const double *tangent, size_t tries,
                                 BetaPoint *found, bool *moved) {
    Space *space = multistart->space;
    const double radius = fabs(found->beta), resolution = bsc_resolution(space, radius);
    double *start = bsc_vector_new(multistart->scratch, space);
    bool any_converged = false;
    TRY(POOL_STATUS(multistart->scratch, space->error));
    for (size_t k = 0; k < tries && !*moved; k++) {
        BetaPoint other;
        bool converged = false;
        bsc_vector_set(space, 1, found->point.u, start);
        bsc_vector_add(space, RESTART_OFFSETS[k] * radius, tangent, start);
        bsc_vector_set(space, (radius - 2 * resolution) / bsc_length(space, start), start, start);
        ATTEMPT(converged, descend(multistart, found->set, start, &other));
        any_converged = any_converged || converged;
        *moved = converged && fabs(other.beta) < radius - resolution / RESOLUTION_PER_GAIN;
        if (*moved)
            *found = other;
    }
    return any_converged ? BSC_OK : BSC_NO_ANSWER;
}

/* Tests the point for a saddle, and moves it to a nearer one if it is. */
static bsc_status test_for_saddle(Multistart *multistart, BetaPoint *found, bool *moved) {
    const LimitState *limit_state = &multistart->space->limit_state;
    const double *tangent = NULL;
    bool is_saddle = false, converged = true;
    if (found->point.is_provisional ||
        (limit_state->is_suspect && !limit_state->is_suspect(limit_state->self)))
        return BSC_OK;
    if (fabs(found->beta) > LEAST_TESTED_BETA * bsc_resolution(multistart->space, 1))
        TRY(find_escape_direction(multistart, found, &tangent, &is_saddle));
    if (tangent)
        ATTEMPT(converged, restart_beside(multistart, tangent,
                                          is_saddle ? COUNT_OF(RESTART_OFFSETS) : 1, found, moved));
    if (is_saddle && !converged)
        return NO_ANSWER(
            multistart->space->error,
            "the search ended on a saddle at %.4g from the origin, and could not leave it: %.700s",
            fabs(found->beta), multistart->space->error->message);
    found->is_minimum = !*moved;
    return BSC_OK;
}

static bsc_status descend_and_verify(Multistart *multistart, const CutSet *set,
                                     const double *start) {
    BetaPoint found;
    TRY(descend(multistart, set, start, &found));
    for (int escapes = 0;; escapes++) {
        const BetaPoint *duplicate = find_duplicate(multistart, &found);
        bool moved = false;
        if (duplicate && !improves_on(multistart, &found, duplicate))
            return BSC_OK;
        if (escapes == MAX_ESCAPES)
            return bsc_not_converged(multistart->space, &found.point,
                                     "it goes from one saddle to the next");
        TRY(test_for_saddle(multistart, &found, &moved));
        if (!moved)
            break;
        multistart->found->saddles++;
    }
    if (fabs(found.beta) > multistart->reach)
        return BSC_OK;
    TRY(bsc_verify_crossing(multistart->scratch, multistart->space, &multistart->origin, &found));
    if (set)
        TRY(bsc_check_covered(multistart->scratch, multistart->space, &found));
    return bsc_multistart_keep(multistart, &found);
}

bsc_status bsc_multistart_from(Multistart *multistart, const CutSet *set, const double *start) {
    bool succeeded = false;
    multistart->found->starts++;
    ATTEMPT(succeeded, descend_and_verify(multistart, set, start));
    bsc_pool_release(multistart->scratch);
    if (!succeeded && multistart->failures++ == 0)
        multistart->first_failure = *multistart->space->error;
    return BSC_OK;
}
