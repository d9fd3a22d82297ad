/* The rate of the system's β: P′ = Σ (∂P/∂β_k) β′_k + Σ (∂P/∂ρ_kl) ρ′_kl.
 *
 * With g the gradient of a plane, σ its length, α = g/σ, and t the part of g′/σ across α,
 *
 *     ρ′_kl = t_k·α_l + α_k·t_l + α_kᵀR0′α_l − ρ_kl (q_k + q_l)/2,     q = αᵀR0′α.
 *
 * A plane that does not touch at its own nearest point, as in a cut set or on a ridge, also comes
 * nearer by t·u as it turns. That is counted with the ρ′, which it offsets. */
#include "core/number.h"
#include "linalg/dense.h"
#include "probability/normal.h"
#include "reliability/system/modes.h"

#include <math.h>

static const double WIDEST_STEP = 2; /* βθ between neighbours on a ridge */

typedef struct {
    Rates rates;              /* of its β, if it did not turn */
    double *turn;             /* t */
    double *r0_rate_alpha, q; /* R0′α, and αᵀR0′α */
} PlaneRates;

typedef struct {
    Pool *pool, *scratch;
    Space *space;
    Modes *modes;
    size_t parameter;
    double scale;
    const NatafDerivative *derivative;
    PlaneRates *planes;
} RateProblem;

/* `change` is g′, and is overwritten with t. If the plane's point is off its surface, a change in
 * the length of g also moves the plane. */
static bsc_status rate_plane(const RateProblem *problem, const Point *plane, Rates of_level,
                             double *change, PlaneRates *rates) {
    const Space *space = problem->space;
    const double sigma = plane->gradient_norm,
                 stretch = bsc_inner(space, plane->gradient, change) / sigma / sigma;
    *rates = (PlaneRates){.turn = change, .r0_rate_alpha = NEW(problem->pool, double, space->n)};
    TRY(POOL_STATUS(problem->pool, space->error));
    bsc_vector_add(space, -stretch, plane->gradient, change);
    bsc_scale(2 * space->n, 1 / sigma, change);
    bsc_derivative_correlate(problem->derivative, plane->gradient, rates->r0_rate_alpha);
    bsc_scale(space->n, 1 / sigma, rates->r0_rate_alpha);
    rates->q = bsc_dot(space->n, plane->gradient, rates->r0_rate_alpha) / sigma;
    *(of_level.deterministic != 0 ? &of_level.deterministic : &of_level.probabilistic) -=
        stretch * plane->g;
    rates->rates =
        (Rates){of_level.deterministic / sigma,
                of_level.probabilistic / sigma - bsc_point_beta(space, plane) / 2 * rates->q};
    return BSC_OK;
}

static bsc_status rate_mode(const RateProblem *problem, size_t index, Rates *of_mode) {
    Space *space = problem->space;
    const Modes *modes = problem->modes;
    Mode *mode = &modes->modes[index];
    ActiveSet *active = &mode->point.active;
    Rates levels[MAX_CONSTRAINTS] = {0};
    double totals[MAX_CONSTRAINTS] = {0}, *changes[MAX_CONSTRAINTS] = {0};
    *of_mode = (Rates){0, bsc_probabilistic_rate(&mode->point, problem->derivative)};
    for (size_t j = 0; j < active->count; j++) {
        double dz = 0;
        changes[j] = bsc_vector_new(problem->pool, space);
        if (active->points[j].gradient_norm > 0)
            TRY(bsc_point_rate(space, &active->points[j], problem->parameter, &dz));
        of_mode->deterministic += active->weights[j] * dz / mode->point.point.gradient_norm;
        levels[j] =
            (Rates){space->sign * dz,
                    space->sign * bsc_rate_by_marginals(&active->points[j], problem->derivative)};
        totals[j] = levels[j].deterministic + levels[j].probabilistic;
    }
    TRY(POOL_STATUS(problem->pool, space->error));
    if (problem->scale > 0 && modes->system.count > 1 && bsc_all_finite(active->count, totals))
        TRY(bsc_mode_movement(problem->scratch, space, mode, problem->parameter, problem->scale,
                              problem->derivative, totals, changes));
    bsc_pool_release(problem->scratch);
    for (size_t k = 0; k < modes->system.count; k++)
        if (modes->system.set[k] == index) {
            const ptrdiff_t j = modes->planes[k] - active->points;
            TRY(rate_plane(problem, modes->planes[k], levels[j], changes[j], &problem->planes[k]));
        }
    return BSC_OK;
}

static double correlation_rate(const RateProblem *problem, size_t k, size_t l) {
    const Space *space = problem->space;
    const System *system = &problem->modes->system;
    const Point *a = problem->modes->planes[k], *b = problem->modes->planes[l];
    const PlaneRates *of_a = &problem->planes[k], *of_b = &problem->planes[l];
    return (bsc_inner(space, of_a->turn, b->gradient) +
            bsc_dot(space->n, of_a->r0_rate_alpha, b->gradient)) /
               b->gradient_norm +
           bsc_inner(space, of_b->turn, a->gradient) / a->gradient_norm -
           system->rho[k * system->count + l] * (of_a->q + of_b->q) / 2;
}

/* A longer ridge gets more modes, where ρ′ takes the same ones further apart. Two neighbours at the
 * angle θ add 2 T(β, tan(θ/2)) to P, with Owen's function T. That grows with θ by less than in
 * proportion, by the factor exp(−(β θ)²/12) up to βθ = 2.  */
static double spacing_factor(const RateProblem *problem, size_t k, size_t l) {
    const Modes *modes = problem->modes;
    const System *system = &modes->system;
    if (problem->parameter != SIZE_PARAMETER || !modes->modes[system->set[k]].constraint_normal ||
        !modes->modes[system->set[l]].constraint_normal)
        return 1;
    const double step = system->beta[k] * acos(fmin(system->rho[k * system->count + l], 1));
    return exp(square(fmin(step, WIDEST_STEP)) / 12);
}

bsc_status bsc_modes_rates(Pool *pool, Space *space, Modes *modes, size_t parameter, double scale,
                           const NatafDerivative *derivative, SystemRates *rates) {
    const System *system = &modes->system;
    const size_t m = system->count;
    const RateProblem problem = {
        pool,       bsc_pool_child(pool),    space, modes, parameter, scale,
        derivative, NEW(pool, PlaneRates, m)};
    double *by_beta = NEW(pool, double, m), *rho_rates = NEW(pool, double, m *m), by_rho = 0;
    *rates = (SystemRates){.of_modes = NEW(pool, Rates, modes->count)};
    TRY(POOL_STATUS(pool, space->error));
    for (size_t k = 0; k < modes->count; k++)
        TRY(rate_mode(&problem, k, &rates->of_modes[k]));
    for (size_t k = 0; k < m; k++)
        for (size_t l = 0; l < k; l++)
            rho_rates[k * m + l] = rho_rates[l * m + k] =
                correlation_rate(&problem, k, l) * spacing_factor(&problem, k, l);
    TRY(bsc_system_gradient(pool, system, by_beta, space->error));
    TRY(bsc_system_correlation_rate(pool, system, rho_rates, &by_rho, space->error));
    const double per_probability = -space->sign / bsc_normal_density(modes->beta);
    for (size_t k = 0; k < m; k++) {
        rates->by_shift += per_probability * by_beta[k];
        rates->rates.deterministic +=
            per_probability * by_beta[k] * problem.planes[k].rates.deterministic;
        rates->rates.probabilistic +=
            per_probability * by_beta[k] * problem.planes[k].rates.probabilistic;
        by_rho -= by_beta[k] * bsc_inner(space, problem.planes[k].turn, modes->planes[k]->u);
    }
    rates->by_correlation = per_probability * by_rho;
    rates->rates.probabilistic += rates->by_correlation;
    return BSC_OK;
}
