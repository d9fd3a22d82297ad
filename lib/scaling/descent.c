#include "scaling/descent.h"

#include "linalg/dense.h"

#include <math.h>

enum { MAX_STEPS = 3000, MAX_LIKELIHOOD_STEPS = 300 };

static const double DIFFERENCE = 1e-5, LONGEST_STEP = 2;

/* The quadratic model of the cost, in the eigenvectors of its curvature. */
typedef struct {
    double vectors[MAX_UNKNOWNS * MAX_UNKNOWNS], values[MAX_UNKNOWNS], gradient[MAX_UNKNOWNS];
} Quadratic;

bsc_status bsc_objective_prepare(Pool *pool, Objective *objective, Error *error) {
    objective->work = NEW(pool, double, (objective->count + 1) * objective->term_count);
    return POOL_STATUS(pool, error);
}

void bsc_objective_values(const Objective *objective, const double *u, double *values) {
    for (size_t k = 0; k < objective->count; k++) {
        const Unknown *unknown = &objective->unknowns[k];
        values[k] = unknown->shift > 0 && u[k] == unknown->lower ? 0 : exp(u[k]) - unknown->shift;
    }
}

static void terms_at(const Objective *objective, const double *u, double *terms) {
    double values[MAX_UNKNOWNS] = {0};
    bsc_objective_values(objective, u, values);
    objective->terms(objective->data, values, terms);
}

static double cost_at(const Objective *objective, const double *u) {
    double *terms = objective->work, cost = 0;
    terms_at(objective, u, terms);
    for (size_t i = 0; i < objective->term_count; i++)
        cost += objective->squares ? terms[i] * terms[i] / 2 : terms[i];
    return isfinite(cost) ? cost : INFINITY;
}

void bsc_objective_slopes(const Objective *objective, const double *u, double *gradient,
                          double *curvature) {
    const size_t n = objective->count, length = objective->term_count;
    double *terms = objective->work, *jacobian = terms + length, moved[MAX_UNKNOWNS] = {0};
    for (size_t k = 0; k < n; k++) {
        double *column = jacobian + k * length;
        bsc_copy(n, u, moved);
        moved[k] = u[k] + DIFFERENCE;
        terms_at(objective, moved, column);
        moved[k] = u[k] - DIFFERENCE;
        terms_at(objective, moved, terms);
        for (size_t i = 0; i < length; i++) {
            const double slope = (column[i] - terms[i]) / (2 * DIFFERENCE);
            column[i] = isfinite(slope) ? slope : 0; /* at the edge of where the terms exist */
        }
    }
    terms_at(objective, u, terms);
    for (size_t i = 0; i < length && !objective->squares; i++)
        terms[i] = 1;
    for (size_t k = 0; k < n; k++) {
        gradient[k] = bsc_dot(length, jacobian + k * length, terms);
        for (size_t j = 0; j < n; j++)
            curvature[k * n + j] = bsc_dot(length, jacobian + k * length, jacobian + j * length);
    }
}

/* An unknown that is held, or pressed against a bound, drops out. */
static bsc_status model_at(const Objective *objective, size_t held, const double *u,
                           Quadratic *model, Error *error) {
    const size_t n = objective->count;
    double gradient[MAX_UNKNOWNS] = {0};
    bsc_objective_slopes(objective, u, gradient, model->vectors);
    for (size_t k = 0; k < n; k++) {
        const Unknown *unknown = &objective->unknowns[k];
        if (k != held && (gradient[k] > 0 ? u[k] > unknown->lower : u[k] < unknown->upper))
            continue;
        gradient[k] = 0;
        for (size_t j = 0; j < n; j++)
            if (j != k)
                model->vectors[k * n + j] = model->vectors[j * n + k] = 0;
    }
    TRY(bsc_symmetric_eigen(n, model->vectors, model->values, error));
    bsc_multiply(n, n, model->vectors, gradient, model->gradient);
    return BSC_OK;
}

/* Returns the length of the step. */
static double damped_step(const Objective *objective, const Quadratic *model, double damping,
                          const double *from, double *to) {
    const size_t n = objective->count;
    double parts[MAX_UNKNOWNS] = {0}, step[MAX_UNKNOWNS] = {0}, length = 0;
    for (size_t k = 0; k < n; k++)
        parts[k] = -model->gradient[k] /
                   (fmax(model->values[k], 0) + damping * model->values[n - 1] + 1e-300);
    bsc_multiply_transposed(n, n, model->vectors, parts, step);
    const double share = fmin(1, LONGEST_STEP / bsc_norm(n, step));
    for (size_t k = 0; k < n; k++) {
        const Unknown *unknown = &objective->unknowns[k];
        to[k] = fabs(step[k]) < 1e-14
                    ? from[k]
                    : fmin(fmax(from[k] + share * step[k], unknown->lower), unknown->upper);
        length = fmax(length, fabs(to[k] - from[k]));
    }
    return length;
}

/* Raises the damping until a step goes down. Settled means that none does, or by nothing to speak
 * of. */
static void advance(const Objective *objective, const Quadratic *model, double *damping,
                    Minimum *minimum) {
    Minimum trial = *minimum;
    while (damped_step(objective, model, *damping, minimum->u, trial.u) > 1e-11) {
        trial.cost = cost_at(objective, trial.u);
        if (trial.cost < minimum->cost) {
            const double gain = minimum->cost - trial.cost;
            trial.settled =
                objective->squares ? gain < 1e-12 * trial.cost && *damping < 1e-9 : gain < 1e-8;
            *minimum = trial;
            *damping = fmax(*damping / 5, 1e-16);
            return;
        }
        *damping *= 4;
    }
    minimum->settled = true;
}

bsc_status bsc_minimise(const Objective *objective, size_t held, Minimum *minimum, Error *error) {
    double damping = 1e-4;
    minimum->cost = cost_at(objective, minimum->u);
    minimum->settled = objective->count == 0 || isinf(minimum->cost);
    const int most = objective->squares ? MAX_STEPS : MAX_LIKELIHOOD_STEPS;
    for (int step = 0; step < most && !minimum->settled; step++) {
        Quadratic model;
        TRY(model_at(objective, held, minimum->u, &model, error));
        advance(objective, &model, &damping, minimum);
    }
    return BSC_OK;
}
