#include "reliability/search.h"

#include "linalg/dense.h"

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

static bsc_status summarise(Pool *pool, const Space *space, BetaPoint *found) {
    const Facets *facets = &found->facets;
    Point *mean = &found->point;
    double offset = 0;
    TRY(bsc_point_init(pool, space, mean));
    bsc_point_copy(space, &facets->points[facets->count - 1], mean);
    bsc_zero(2 * space->n, mean->gradient);
    bsc_zero(space->n, mean->dz_dv);
    for (size_t i = 0; i < facets->count; i++) {
        const Point *facet = &facets->points[i];
        bsc_vector_add(space, space->sign * facets->weights[i], facet->gradient, mean->gradient);
        bsc_axpy(space->n, facets->weights[i], facet->dz_dv, mean->dz_dv);
        offset += facets->weights[i] * facet->steepness * bsc_point_beta(space, facet);
    }
    mean->steepness = bsc_length(space, mean->gradient);
    found->beta = space->sign * offset / mean->steepness;
    if (offset / mean->steepness < -space->distance_tolerance)
        return bsc_give_up(space, mean, "it ended on the far side of a failure region");
    return BSC_OK;
}

bsc_status bsc_search(Pool *pool, Space *space, const Optimizer *optimizer, const Point *origin,
                      BetaPoint *found) {
    if (origin->steepness == 0)
        return BSC_NO_ANSWER;
    Point point;
    bool converged = false;
    TRY(bsc_point_init(pool, space, &point));
    bsc_point_copy(space, origin, &point);
    ATTEMPT(converged, optimizer->run(pool, space, &point));
    found->facets = (Facets){1, {point}, {1}};
    if (!converged && !space->bounds_checked)
        TRY(bsc_check_bounds(space, &point));
    if (!converged && (space->out_of_reach || !optimizer->follows_kinks))
        return BSC_NO_ANSWER;
    if (!converged)
        TRY(bsc_settle_on_kink(pool, space, &point, &found->facets));
    return summarise(pool, space, found);
}
