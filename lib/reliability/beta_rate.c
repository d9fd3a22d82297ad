#include "reliability/beta_rate.h"

#include "core/number.h"
#include "linalg/dense.h"

bsc_status bsc_deterministic_rate(Space *space, BetaPoint *found, double *rate) {
    Facets *facets = &found->facets;
    *rate = 0;
    for (size_t i = facets->count; i-- > 0;) {
        double dz_ds = 0;
        TRY(bsc_point_revisit(space, &facets->points[i]));
        TRY(space->limit_state.size_rate(space->limit_state.self, &dz_ds, space->error));
        *rate += facets->weights[i] * dz_ds / found->point.steepness;
    }
    return BSC_OK;
}

double bsc_probabilistic_rate(const BetaPoint *found, const Drift *drift) {
    const Point *point = &found->point;
    const size_t n = drift->joint->count;
    double by_laws = 0;
    for (size_t i = 0; i < n; i++) {
        const double rate = bsc_drift_of_value(bsc_drift_marginal(drift, i), point->u[n + i]);
        by_laws += rate == 0 ? 0 : point->dz_dv[i] * rate;
    }
    return by_laws / point->steepness -
           found->beta / 2 * bsc_drift_variance(drift, point->gradient) / square(point->steepness);
}

void bsc_importance(const Joint *joint, const BetaPoint *found, double *shares) {
    const double *g = found->point.gradient, *correlated = g + joint->count;
    const size_t variables = joint->spec->variable_count;
    const double variance = square(found->point.steepness), squares = bsc_dot(variables, g, g);
    const double of_variables = bsc_dot(variables, g, correlated) / variance;
    for (size_t i = 0; i < variables; i++)
        shares[i] = g[i] == 0 ? 0 : of_variables * square(g[i]) / squares;
    for (size_t f = 0; f < joint->spec->field_count; f++) {
        const size_t first = joint->field_start[f], count = joint->field_start[f + 1] - first;
        shares[variables + f] = bsc_dot(count, g + first, correlated + first) / variance;
    }
}
