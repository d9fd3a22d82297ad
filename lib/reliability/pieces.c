/* Where z = max z_k, failure needs every piece to fail, and the gradient of the highest alone sends
 * a search from one piece to another. The nearest point beyond all their tangent planes is that of
 * one plane, whose normal is their mean with the Lagrange multipliers as weights. With that mean as
 * the gradient, the HL-RF step is the step of sequential quadratic programming for the minimax
 * problem (Han 1981). */
#include "linalg/dense.h"
#include "linalg/nonnegative.h"
#include "reliability/space.h"

#include <math.h>

/* Pieces are level if those that count have a mean cosine below the first number with the highest,
 * at a point within the second share of its radius from the surface. Otherwise they are only
 * samples of one smooth maximum. */
static const double DISTINCT = 0.95, NEAR_SURFACE = 0.25;

/* The multipliers, by the dual problem as in search/active_set.c, scaled to a sum of 1. If the
 * origin is beyond all planes, the highest piece stands alone. */
static void weigh(const Space *space, size_t count, const Point *pieces, double *weights) {
    double gram[MAX_NONNEGATIVE_ORDER * MAX_NONNEGATIVE_ORDER], betas[MAX_NONNEGATIVE_ORDER] = {0};
    double sum = 0;
    gram[0] = 1;
    for (size_t k = 0; k < count; k++) {
        betas[k] = bsc_point_beta(space, &pieces[k]);
        for (size_t l = 0; l <= k; l++)
            gram[k * count + l] = gram[l * count + k] =
                bsc_inner(space, pieces[k].gradient, pieces[l].gradient) /
                (pieces[k].gradient_norm * pieces[l].gradient_norm);
    }
    bsc_nonnegative_minimum(count, gram, betas, weights);
    for (size_t k = 0; k < count; k++)
        sum += weights[k] /= pieces[k].gradient_norm;
    for (size_t k = 0; k < count; k++)
        weights[k] = sum > 0 ? weights[k] / sum : k == 0;
}

static bool are_level(const Space *space, size_t count, const Point *pieces,
                      const double *weights) {
    double cosine = 0;
    for (size_t k = 0; k < count; k++)
        cosine += weights[k] * bsc_inner(space, pieces->gradient, pieces[k].gradient) /
                  (pieces->gradient_norm * pieces[k].gradient_norm);
    return cosine < DISTINCT &&
           fabs(pieces->g) < NEAR_SURFACE * pieces->gradient_norm * bsc_length(space, pieces->u);
}

static bsc_status mix(Pool *scratch, Space *space, size_t count, Point *point) {
    const LimitState *limit_state = limit_state_at(space, point);
    double gaps[MAX_NONNEGATIVE_ORDER], weights[MAX_NONNEGATIVE_ORDER];
    double *dz_dv = NEW(scratch, double, count * space->n);
    Point *pieces = NEW(scratch, Point, count);
    TRY(POOL_STATUS(scratch, space->error));
    TRY(limit_state->pieces(limit_state->self, gaps, dz_dv, space->error));
    for (size_t k = 0; k < count; k++) {
        pieces[k] = (Point){.u = point->u,
                            .gradient = bsc_vector_new(scratch, space),
                            .slope = point->slope,
                            .dz_dv = dz_dv + k * space->n,
                            .g = point->g - gaps[k]};
        TRY(POOL_STATUS(scratch, space->error));
        TRY(bsc_point_map_gradient(space, &pieces[k]));
    }
    weigh(space, count, pieces, weights);
    space->is_level = space->is_level || are_level(space, count, pieces, weights);
    limit_state->weigh_pieces(limit_state->self, weights, space->is_level);
    bsc_multiply_transposed(count, space->n, dz_dv, weights, point->dz_dv);
    point->slack = bsc_dot(count, weights, gaps);
    point->is_mixed = weights[0] < 1;
    return BSC_OK;
}

bsc_status bsc_mix_pieces(Space *space, size_t count, Point *point) {
    Pool scratch = {0};
    const bsc_status status = mix(&scratch, space, count, point);
    bsc_pool_release(&scratch);
    return status;
}
