/* Runs a local optimiser, with fallbacks where it stalls, and derives β from the active set: β = Σ
 * w_i (g_i − ∇g_i·u_i) / ‖Σ w_i ∇g_i‖. */
#include "reliability/search/search.h"

#include "linalg/dense.h"
#include "reliability/search/iteration.h"

#include <math.h>

bsc_status bsc_search_origin(Pool *pool, Space *space, Point *origin) {
    bool computed = false;
    TRY(bsc_point_init(pool, space, origin));
    ATTEMPT(computed, bsc_point_value(space, origin));
    if (!computed) {
        bsc_error_prepend(space->error, "with every random value at its median, ");
        return BSC_NO_ANSWER;
    }
    space->sign = origin->g < 0 ? -1 : 1;
    origin->g = fabs(origin->g);
    ATTEMPT(computed, bsc_point_gradient(space, origin));
    return BSC_OK;
}

bsc_status bsc_beta_point_summarise(Pool *pool, const Space *space, BetaPoint *found) {
    const ActiveSet *active = &found->active;
    Point *mean = &found->point;
    double offset = 0;
    TRY(bsc_point_init(pool, space, mean));
    bsc_point_copy(space, &active->points[active->count - 1], mean);
    bsc_zero(2 * space->n, mean->gradient);
    bsc_zero(space->n, mean->dz_dv);
    for (size_t i = 0; i < active->count; i++) {
        const Point *constraint = &active->points[i];
        if (active->weights[i] == 0)
            continue;
        bsc_vector_add(space, space->sign * active->weights[i], constraint->gradient,
                       mean->gradient);
        bsc_axpy(space->n, active->weights[i], constraint->dz_dv, mean->dz_dv);
        offset +=
            active->weights[i] * constraint->gradient_norm * bsc_point_beta(space, constraint);
    }
    mean->gradient_norm = bsc_length(space, mean->gradient);
    const double distance = offset / mean->gradient_norm;
    if (!(distance >= -space->distance_tolerance) && !mean->is_provisional)
        return bsc_not_converged(space, mean, "it ended on the far side of a failure region");
    found->beta = distance > 0 ? space->sign * distance : 0;
    if (mean->is_provisional && !mean->is_mixed) /* its plane says little */
        found->beta = space->sign * bsc_length(space, mean->u);
    return BSC_OK;
}

static bsc_status clone_point(Pool *pool, const Space *space, const Point *from, Point *to) {
    TRY(bsc_point_init(pool, space, to));
    bsc_point_copy(space, from, to);
    return BSC_OK;
}

bsc_status bsc_beta_point_copy(Pool *pool, const Space *space, const BetaPoint *from,
                               BetaPoint *to) {
    *to = *from;
    for (size_t i = 0; i < from->active.count; i++)
        TRY(clone_point(pool, space, &from->active.points[i], &to->active.points[i]));
    return clone_point(pool, space, &from->point, &to->point);
}

/* An optimiser stalls at a kink, or where the curvature needs more than its few secant updates.
 * Cutting planes are tried for the first, and then, unless there is noise, SLSQP for the second. */
static bsc_status recover(Pool *pool, Space *space, Point *point, ActiveSet *active) {
    bool converged = false;
    ActiveSet cuts;
    ATTEMPT(converged, bsc_cutting_plane_search(pool, space, point, &cuts));
    if (converged)
        *active = cuts;
    if (converged || space->noisy)
        return converged ? BSC_OK : BSC_NO_ANSWER;
    TRY(bsc_nlopt(pool, space, point));
    *active = (ActiveSet){1, {*point}, {1}};
    return BSC_OK;
}

bsc_status bsc_descend(Pool *pool, Space *space, const Optimizer *optimizer, const Point *start,
                       BetaPoint *found) {
    Point point;
    bool converged = false;
    TRY(clone_point(pool, space, start, &point));
    ATTEMPT(converged, optimizer->run(pool, space, &point));
    *found = (BetaPoint){.active = {1, {point}, {1}}};
    if (!converged && !space->bounds_checked && !point.part)
        TRY(bsc_check_bounds(space, &point));
    const bool hopeless = (space->never_changes_sign && space->limit_state.expensive) ||
                          bsc_length(space, point.u) > FAR_RADIUS;
    if (!converged && (hopeless || !optimizer->follows_kinks))
        return BSC_NO_ANSWER;
    if (!converged)
        TRY(recover(pool, space, &point, &found->active));
    return bsc_beta_point_summarise(pool, space, found);
}
