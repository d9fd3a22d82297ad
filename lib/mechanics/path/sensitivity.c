#include "mechanics/path/sensitivity.h"

#include "linalg/dense.h"

#include <math.h>
#include <string.h>

/* Of the linear solutions: for a peak alone, among several summits, and for the weights of error
 * indicators. The errors add up along a crack's wake: the last would give gradients 15 % too long.
 */
static const double ACCURACY = 1e-7, SUMMIT_ACCURACY = 1e-3, WEIGHT_ACCURACY = 1e-2;

typedef struct {
    Tangent *tangent;
    NonlinearSystem *system;
    const Discretisation *body;
    const Path *path;
    double accuracy;
    size_t last;      /* of the steps that matter */
    bool *matters;    /* the steps that the summits depend on */
    double *vector;   /* over the unknowns */
    double *history;  /* for each point, the rate of κ or the adjoint of κ */
    double *nonlocal; /* room for ε̄ at each point */
} StepSweep;

/* ∂(a summit's load)/∂(λ of step k) */
static double share_of_step(const Path *path, size_t summit, size_t k) {
    const double falling = path->steps[summit].falling_share;
    if (k == summit)
        return 1 - falling;
    return k == summit + 1 ? falling : 0;
}

static double weight_of_step(const Path *path, const Summits *summits, size_t k) {
    double weight = 0;
    for (size_t j = 0; j < summits->count; j++)
        weight += summits->weights[j] * share_of_step(path, summits->steps[j], k);
    return weight;
}

/* Going back from the last summit, a point is `wanted` while some later step that matters reads its
 * κ. A step matters if it sets such a κ. */
static void mark_steps(StepSweep *sweep, const Summits *summits, bool *wanted) {
    const Path *path = sweep->path;
    const size_t count = sweep->body->point_count;
    for (size_t j = 0; j < summits->count; j++) {
        const size_t k = summits->steps[j], end = k + (path->steps[k].falling_share > 0 ? 1 : 0);
        sweep->matters[k] = sweep->matters[end] = true;
        sweep->last = end > sweep->last ? end : sweep->last;
    }
    for (size_t k = sweep->last + 1; k-- > 0;) {
        const Step *step = &path->steps[k];
        bool *matters = &sweep->matters[k];
        bsc_body_nonlocal(sweep->body, step->x, sweep->nonlocal);
        for (size_t g = 0; g < count; g++)
            *matters = *matters || (wanted[g] && sweep->nonlocal[g] > step->history[g]);
        for (size_t g = 0; *matters && g < count; g++)
            wanted[g] = sweep->nonlocal[g] <= step->history[g];
        for (size_t i = 0; *matters && step->on_kink && i < step->control.count; i++)
            wanted[step->control.points[i]] = true;
    }
}

static bsc_status start_sweep(Pool *scratch, Tangent *tangent, const Path *path,
                              const Summits *summits, StepSweep *sweep, Error *error) {
    const Discretisation *body = tangent->system->body;
    const double usual = summits->count > 1 ? SUMMIT_ACCURACY : ACCURACY;
    *sweep = (StepSweep){.tangent = tangent,
                         .system = tangent->system,
                         .body = body,
                         .path = path,
                         .accuracy = fmax(usual, path->precision),
                         .matters = NEW(scratch, bool, path->step_count),
                         .vector = NEW(scratch, double, body->order),
                         .history = NEW(scratch, double, body->point_count),
                         .nonlocal = NEW(scratch, double, body->point_count)};
    bool *wanted = NEW(scratch, bool, body->point_count);
    TRY(POOL_STATUS(scratch, error));
    mark_steps(sweep, summits, wanted);
    return BSC_OK;
}

static bsc_status return_to(Tangent *tangent, const Step *step, Error *error) {
    bsc_nonlinear_evaluate(tangent->system, step->x, step->history);
    return bsc_tangent_update(tangent, step->control, true, error);
}

static bool is_loading(const StepSweep *sweep, const Step *step, size_t point) {
    return sweep->system->at.strains[point].of[NONLOCAL] > step->history[point];
}

/* J (−x′) = ∂R/∂θ θ′ + ∂R/∂κ κ′. On a kink, the control's target moves with κ. Where a point is
 * loading, κ′ becomes ε̄′. */
static bsc_status step_forward(const StepSweep *sweep, const Step *step, const Variation *direction,
                               GeneralisedStress *work, Error *error) {
    double *control = &sweep->vector[load_factor_index(sweep->body)];
    TRY(return_to(sweep->tangent, step, error));
    bsc_nonlinear_forward(sweep->system, step->history, direction, work, sweep->vector);
    *control = 0;
    for (size_t i = 0; step->on_kink && i < step->control.count; i++)
        *control -= sweep->history[step->control.points[i]] / (double)step->control.count;
    TRY(bsc_tangent_solve(sweep->tangent, false, sweep->accuracy, sweep->vector, error));
    bsc_body_nonlocal(sweep->body, sweep->vector, sweep->nonlocal);
    for (size_t g = 0; g < sweep->body->point_count; g++)
        if (is_loading(sweep, step, g))
            sweep->history[g] = -sweep->nonlocal[g];
    return BSC_OK;
}

bsc_status bsc_peak_rate(Pool *scratch, Tangent *tangent, const Path *path, const Summits *summits,
                         Variation direction, double *rate, Error *error) {
    const Discretisation *body = tangent->system->body;
    GeneralisedStress *work = NEW(scratch, GeneralisedStress, body->point_count);
    StepSweep sweep;
    TRY(start_sweep(scratch, tangent, path, summits, &sweep, error));
    direction.history = sweep.history;
    for (size_t g = 0; g < body->point_count; g++)
        sweep.history[g] = direction.elements[body->points[g].element].of[KAPPA0];
    *rate = 0;
    for (size_t k = 0; k <= sweep.last; k++)
        if (sweep.matters[k]) {
            TRY(step_forward(&sweep, &path->steps[k], &direction, work, error));
            *rate -= weight_of_step(path, summits, k) * sweep.vector[load_factor_index(body)];
        }
    return BSC_OK;
}

/* The transpose of step_forward: Jᵀ μ = −∂λ_p/∂x, which is through λ at the summit, and before it
 * through the κ that the step sets. Then the gradient gains μᵀ ∂R/∂θ and μᵀ ∂R/∂κ. `size` is the
 * change of λ_p if all the κ that the step sets were doubled. It falls along the wake of a running
 * crack, and with it the accuracy that is needed of a gradient that need not be exact. */
static bsc_status step_back(const StepSweep *sweep, const Step *step, double share,
                            GeneralisedStrain *work, Variation *gradient, Error *error) {
    double *control = &sweep->vector[load_factor_index(sweep->body)], *adjoint = gradient->history;
    double size = 0;
    bsc_zero(sweep->body->order, sweep->vector);
    *control = -share;
    for (size_t g = 0; g < sweep->body->point_count; g++)
        if (adjoint[g] != 0 && is_loading(sweep, step, g)) {
            bsc_body_add_nonlocal_row(sweep->body, g, -adjoint[g], sweep->vector);
            size += fabs(adjoint[g]) * step->history[g];
            adjoint[g] = 0;
        }
    const bool may_relax = share == 0 && sweep->accuracy > ACCURACY;
    const double accuracy = sweep->accuracy * (may_relax ? fmax(1, step->load / size) : 1);
    if (accuracy >= 1)
        return BSC_OK;
    TRY(bsc_tangent_solve(sweep->tangent, true, accuracy, sweep->vector, error));
    for (size_t i = 0; step->on_kink && i < step->control.count; i++)
        adjoint[step->control.points[i]] -= *control / (double)step->control.count;
    *control = 0;
    bsc_nonlinear_reverse(sweep->system, step->history, sweep->vector, work, gradient);
    return BSC_OK;
}

bsc_status bsc_summit_gradients(Pool *scratch, Tangent *tangent, const Path *path,
                                const Summits *summits, Variation *gradients, Error *error) {
    const Discretisation *body = tangent->system->body;
    GeneralisedStrain *work = NEW(scratch, GeneralisedStrain, body->point_count);
    StepSweep sweep;
    for (Variation *gradient = gradients; gradient < gradients + summits->count; gradient++) {
        gradient->size = 0;
        gradient->history = NEW(scratch, double, body->point_count);
        memset(gradient->elements, 0, body->element_count * sizeof *gradient->elements);
    }
    TRY(start_sweep(scratch, tangent, path, summits, &sweep, error));
    for (size_t k = sweep.last + 1; k-- > 0;) {
        if (sweep.matters[k])
            TRY(return_to(tangent, &path->steps[k], error));
        for (size_t j = 0; sweep.matters[k] && j < summits->count; j++)
            if (k <= summits->steps[j] + 1)
                TRY(step_back(&sweep, &path->steps[k], share_of_step(path, summits->steps[j], k),
                              work, &gradients[j], error));
    }
    for (Variation *gradient = gradients; gradient < gradients + summits->count; gradient++)
        for (size_t g = 0; g < body->point_count; g++) /* where no step set κ, it is κ0 */
            gradient->elements[body->points[g].element].of[KAPPA0] += gradient->history[g];
    return BSC_OK;
}

bsc_status bsc_step_adjoint(Tangent *tangent, const Step *step, double *multipliers, Error *error) {
    const Discretisation *body = tangent->system->body;
    TRY(return_to(tangent, step, error));
    bsc_zero(body->order, multipliers);
    multipliers[load_factor_index(body)] = -1;
    TRY(bsc_tangent_solve(tangent, true, WEIGHT_ACCURACY, multipliers, error));
    multipliers[load_factor_index(body)] = 0;
    return BSC_OK;
}
