/* Goal-oriented indicators (Becker and Rannacher 2001). By Galerkin orthogonality the error of λ is
 * the work of the solution's error on that of the adjoint, marked with a star:
 *
 *     δλ = ∫ δσ·δε* + c δ∇ε̄·δ∇ε̄* dV.
 *
 * Both errors are taken by recovery, and their products in absolute value. */
#include "mechanics/adapt/indicator.h"

#include "mechanics/path/sensitivity.h"

#include <string.h>

/* The mean of a product of two errors over an element, as a share of its mean at the corners. A
 * linear ε̄ has a gradient whose error is linear, which gives 1/3. The second is fitted to the
 * errors of notched plates. */
static const double LINEAR_SHARE = 1. / 3, QUADRATIC_SHARE = 0.2;

/* A tetrahedron's error falls to all axes alike. */
static void add_products(const Discretisation *body, size_t component, const CornerField *primal,
                         const CornerField *adjoint, double load, Indicator *indicators) {
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        double volume = 0, sum = 0;
        for (size_t g = element->first_point; g < end_point(element); g++)
            volume += body->points[g].weight;
        for (size_t i = 0; i < geometric_corners(element); i++)
            sum += fabs(primal[e].of[i] * adjoint[e].of[i]);
        const double work = volume * sum / (double)geometric_corners(element) / load;
        if (component >= GRADIENT_X && is_of_tetrahedra(body))
            indicators[e].nonlocal =
                point_moved(indicators[e].nonlocal, LINEAR_SHARE * work / AXES, even_vector(1));
        else if (component >= GRADIENT_X)
            indicators[e].nonlocal = with_coordinate(indicators[e].nonlocal, component - GRADIENT_X,
                                                     LINEAR_SHARE * work);
        else
            indicators[e].stress += QUADRATIC_SHARE * work;
    }
}

static bool takes_part(const Discretisation *body, size_t component) {
    if (component >= NONLOCAL)
        return component > NONLOCAL && component <= NONLOCAL + body_dimension(body);
    return body_dimension(body) == 3 ||
           component < (is_ring(body) ? RING_COMPONENTS : PLANE_COMPONENTS);
}

bsc_status bsc_indicators(Pool *scratch, Tangent *tangent, const Recovery *recovery,
                          const Path *path, size_t k, Indicator *indicators, Error *error) {
    const Step *step = &path->steps[k];
    const Discretisation *body = recovery->body;
    double *multipliers = NEW(scratch, double, body->order);
    GeneralisedStrain *strains = NEW(scratch, GeneralisedStrain, body->point_count);
    CornerField *primal = NEW(scratch, CornerField, body->element_count);
    CornerField *adjoint = NEW(scratch, CornerField, body->element_count);
    TRY(POOL_STATUS(scratch, error));
    TRY(bsc_step_adjoint(tangent, step, multipliers, error));
    bsc_body_strains(body, multipliers, strains);
    memset(indicators, 0, body->element_count * sizeof *indicators);
    for (size_t i = 0; i < STRAIN_COUNT; i++) {
        if (!takes_part(body, i))
            continue;
        bsc_recover(recovery, &tangent->system->at.stresses->of[i], STRAIN_COUNT, NULL, primal);
        bsc_recover(recovery, &strains->of[i], STRAIN_COUNT, NULL, adjoint);
        add_products(body, i, primal, adjoint, fabs(step->load) + path->load_offset, indicators);
    }
    return BSC_OK;
}

bsc_status bsc_peak_error(Pool *scratch, Tangent *tangent, const Path *path, double *estimate,
                          Error *error) {
    const Discretisation *body = tangent->system->body;
    Indicator *indicators = NEW(scratch, Indicator, body->element_count);
    Recovery recovery;
    TRY(bsc_recovery_init(scratch, body, &recovery, error));
    TRY(bsc_indicators(scratch, tangent, &recovery, path, path->peak_step, indicators, error));
    *estimate = 0;
    for (size_t e = 0; e < body->element_count; e++)
        *estimate += indicator_sum(indicators[e]);
    return BSC_OK;
}
