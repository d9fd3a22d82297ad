#include "mechanics/solve/elastic_solution.h"

#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

/* A motion with less energy than this, in the scaled unknowns, is a mechanism. The test for one
 * solves to the second share of a typical entry of its load. */
static const double LEAST_STIFFNESS = 1e-14, PROBE_ACCURACY = 1e-3;

/* The typical load is sought in so many trials at most, and grows by this factor in each. */
enum { MAX_TRIALS = 60 };
static const double GROWING = 1.5;

static bsc_status refuse_mechanism(const Tangent *tangent, Error *error) {
    const Discretisation *body = tangent->system->body;
    return BAD_INPUT_AT(
        error, body->spec.location,
        "part of the body is free to move without strain: look for elements that "
        "are joined at a single %s%s",
        body_dimension(body) == 3 ? "node or edge, or a single row of 20-node hexahedra"
                                  : "node, or a lone eight-node element",
        tangent->solver->is_shared
            ? "; or else multigrid cannot solve this body, so try the default solver"
            : "");
}

/* One step of inverse iteration from an arbitrary load finds any motion that costs no energy. */
static bsc_status check_stiffness(Tangent *tangent, double *x, Error *error) {
    const NonlinearSystem *system = tangent->system;
    const Discretisation *body = system->body;
    for (size_t i = 0; i < body->order; i++)
        x[i] = body->nonlocal[i] || i == load_factor_index(body)
                   ? 0
                   : noise_at(i) / system->row_scale[i];
    const double load = bsc_force_norm(system, x);
    const double typical_part = load / sqrt((double)body->order);
    bool solved = false;
    ATTEMPT(solved,
            bsc_tangent_solve(tangent, false, PROBE_ACCURACY * typical_part / load, x, error));
    if (!solved || LEAST_STIFFNESS * bsc_motion_norm(system, x) > typical_part)
        return refuse_mechanism(tangent, error);
    tangent->is_stiff = true;
    return BSC_OK;
}

/* Displacements do not depend on ε̄ yet, and ε̄ is linear in ε_eq: one correction settles each. */
bsc_status bsc_elastic_solution(Tangent *tangent, double load, double *x, Error *error) {
    NonlinearSystem *system = tangent->system;
    const size_t n = system->body->order;
    bool regular = false;
    bsc_nonlinear_set_stage(system, MULTIPLIED_STAGE);
    bsc_zero(n, x);
    bsc_nonlinear_evaluate(system, x, NULL);
    ATTEMPT(regular, bsc_tangent_update(tangent, (Control){0}, true, error));
    if (!regular)
        return refuse_mechanism(tangent, error);
    if (!tangent->is_stiff)
        TRY(check_stiffness(tangent, x, error));
    for (size_t i = 0; i < n; i++)
        x[i] = system->body->nonlocal[i] ? 0 : -system->residual[i];
    x[n - 1] = load;
    TRY(bsc_tangent_solve(tangent, false, EXACT_RESIDUAL, x, error));
    for (size_t i = 0; i < n; i++)
        if (system->body->nonlocal[i])
            x[i] = 0;
    bsc_nonlinear_evaluate(system, x, NULL);
    TRY(bsc_tangent_solve(tangent, false, EXACT_RESIDUAL, system->residual, error));
    bsc_axpy(n, -1, system->residual, x);
    return BSC_OK;
}

/* The most by which ε_eq/κ0 is above `before` in the elastic state x. At λ = 0 it sets those. */
static double largest_growth(NonlinearSystem *system, const double *x, double *before) {
    double largest = 0;
    bsc_nonlinear_evaluate(system, x, NULL);
    for (size_t g = 0; g < system->body->point_count; g++) {
        const double kappa0 =
            system->at.materials[system->body->points[g].element].parameters.of[KAPPA0];
        const double used = kappa0 > 0 ? local_strain(system->at, g) / kappa0 : 0;
        before[g] = x[load_factor_index(system->body)] == 0 ? used : before[g];
        largest = fmax(largest, used - before[g]);
    }
    return largest;
}

bsc_status bsc_typical_load(Pool *scratch, Tangent *tangent, double *load, Error *error) {
    NonlinearSystem *system = tangent->system;
    const size_t n = system->body->order;
    *load = 1;
    if (!system->loads->has_constant)
        return BSC_OK;
    double *start = NEW(scratch, double, n), *unit = NEW(scratch, double, n),
           *x = NEW(scratch, double, n);
    double *before = NEW(scratch, double, system->body->point_count);
    TRY(POOL_STATUS(scratch, error));
    TRY(bsc_elastic_solution(tangent, 0, start, error));
    TRY(bsc_elastic_solution(tangent, 1, unit, error));
    start[n - 1] = 0;
    largest_growth(system, start, before);
    for (int k = 0; k < MAX_TRIALS; k++) {
        for (size_t i = 0; i < n; i++)
            x[i] = start[i] + *load * (unit[i] - start[i]);
        const double growth = largest_growth(system, x, before);
        if (growth >= 1 && growth < 2)
            return BSC_OK;
        *load *= growth < 1 ? GROWING : 1 / sqrt(growth);
    }
    *load = 1;
    return BSC_OK;
}

size_t bsc_nearest_to_damage(const Discretisation *body, const double *nonlocal,
                             const double *thresholds) {
    size_t first = 0;
    for (size_t g = 1; g < body->point_count; g++)
        if (nonlocal[g] / thresholds[g] > nonlocal[first] / thresholds[first])
            first = g;
    return first;
}

static bool is_elastic_solution(NonlinearSystem *system, const double *x) {
    bsc_nonlinear_evaluate(system, x, NULL);
    return !system->averaging &&
           bsc_force_norm(system, system->residual) <= EXACT_RESIDUAL * bsc_energy_norm(system);
}

bsc_status bsc_first_damage(Tangent *tangent, const double *thresholds, double margin,
                            const double *earlier, PathState *state, Error *error) {
    const Discretisation *body = tangent->system->body;
    if (earlier && is_elastic_solution(tangent->system, earlier))
        bsc_copy(body->order, earlier, state->direction);
    else
        TRY(bsc_elastic_solution(tangent, 1, state->direction, error));
    bsc_body_nonlocal(body, state->direction, state->rate);
    const size_t first = bsc_nearest_to_damage(body, state->rate, thresholds);
    if (!(state->rate[first] / thresholds[first] > 0))
        return NO_ANSWER(error, "the load damages nothing, so there is no peak");
    bsc_scale(body->order, 1 / state->rate[first], state->direction);
    bsc_copy(body->order, state->direction, state->x);
    bsc_scale(body->order, (1 - margin) * thresholds[first], state->x);
    state->control = first;
    state->accuracy = EXACT;
    bsc_state_complete(tangent, thresholds, state);
    state->inertia = (Inertia){1, 0}; /* an elastic body is stable, whatever the solver last held */
    return BSC_OK;
}
