/* Inverse FORM: Newton's method on β(x) = target, x ← x − (β − target)/β′, safeguarded by bisection
 * once there is a bracket. The secant's slope is used where β′ is unknown or rough. Each β is a
 * whole verified analysis, so the governing mode may change on the way. */
#include "study/form/form.h"

#include <math.h>
#include <string.h>

/* On β. That of a system or a running crack is wider by the factor, since its β comes from a
 * quadrature. */
static const double TOLERANCE = 1e-7, NOISY_TOLERANCE = 1e-3, SYSTEM_RELAXATION = 5;

/* A bracket narrower than this share of x has closed. If β is then within MAX_JUMP of the target,
 * that is accepted. */
static const double CLOSED_BRACKET = 1e-10, NOISY_CLOSED_BRACKET = 1e-4;

static const double MAX_JUMP = 1e-3, NOISY_MAX_JUMP = 0.01;

/* Limits on the analyses in all, and on those of one step. */
enum { MAX_TRIALS = 120, NOISY_MAX_TRIALS = 25, MAX_HALVINGS = 20, NOISY_MAX_HALVINGS = 4 };

/* Multiples of the case's value to start from, since it may itself have no β. */
static const double START_FACTORS[] = {1, 2, 0.5, 4, 0.25};

/* Relative to |x|: the step if no slope is known, and the longest (or to the last step, if that is
 * longer). */
static const double PROBING_STEP = 0.05, MAX_STEP = 3;

/* If a step leaves more than this share of the residual, the secant replaces a rough slope, and
 * bisection replaces Newton's step. */
static const double SLOW_FOR_ROUGH_SLOPE = 0.3, SLOW_FOR_BRACKET = 0.7;

/* Most parameters cannot change sign. In the first trials a step across zero is taken in ln x
 * instead, and limited. */
enum { SAME_SIGN_TRIALS = 4 };

static const double MAX_LOG_STEP = 3;

/* The first phase, with a model's nearest mode alone, ends this near the target or at so many
 * trials. */
static const double SINGLE_MODE_TOLERANCE = 0.2;

enum { SINGLE_MODE_TRIALS = 10 };

/* At the solution, the β of the median's plane is seldom further than this from the target. */
static const double FAR_FROM_TARGET = 2;

typedef struct {
    double x, residual; /* β − target */
} InverseTrial;

typedef struct {
    AnalysisPlan plan;
    const Instance *original;
    const Options *options;
    size_t slot;
    Pool *pools[2]; /* of the current analysis, and for the next */
    Analysis *analysis;
    bool has_analysis;
    size_t trials, evaluations, gradients;
    InverseTrial now, before, opposite; /* the last has a residual of the other sign, or is NaN */
} Inverse;

bsc_status bsc_solved_slot(const Instance *instance, const Options *options, size_t *slot) {
    const Case *problem = instance->problem;
    const char *name = options->form.solve;
    size_t index = bsc_choice_find(CHOICES_IN(problem->parameters, problem->parameter_count), name);
    *slot = index < problem->parameter_count ? FIRST_PARAMETER_SLOT + index : SIZE_SLOT;
    if (index < problem->parameter_count || strcmp(name, "s") == 0)
        return BSC_OK;
    if (bsc_choice_find(CHOICES_IN(problem->randoms, random_count(problem)), name) <
        random_count(problem))
        return BAD_INPUT(
            instance->error,
            "--solve: '%s' is random; name its mean, say, as a parameter and solve for that", name);
    const bsc_status status = bsc_choose(CHOICES_IN(problem->parameters, problem->parameter_count),
                                         "parameter", name, &index, instance->error);
    bsc_error_prepend(instance->error, "--solve takes s or a parameter: ");
    return status;
}

static bsc_status analyse_at(const Inverse *inverse, double x, Analysis *analysis) {
    const Instance *original = inverse->original;
    Pool *pool = inverse->pools[1];
    bsc_pool_release(pool);
    Instance *instance = NEW(pool, Instance, 1);
    double *settings = COPY(pool, double, original->scope.slots, random_slot(original->problem, 0));
    TRY(POOL_STATUS(pool, original->error));
    settings[inverse->slot] = x;
    if (!(settings[SIZE_SLOT] > 0))
        return NO_ANSWER(original->error, "a size must be positive");
    const bsc_status status =
        bsc_instance_init(pool, original->problem, settings, instance, original->error);
    TRY(status == BSC_BAD_INPUT ? BSC_NO_ANSWER : status);
    instance->observer = original->observer;
    if (instance->model)
        instance->model->options = original->model->options;
    return bsc_analyse_by(inverse->plan, instance, inverse->options,
                          inverse->has_analysis ? inverse->analysis : inverse->plan.start,
                          analysis);
}

/* Before there is a bracket, a trial that is further from the target is not taken. */
static bsc_status move_to(Inverse *inverse, double x) {
    Analysis analysis;
    inverse->trials++;
    TRY(analyse_at(inverse, x, &analysis));
    const InverseTrial trial = {x, analysis.beta - inverse->options->target_beta};
    bool is_worse = false;
    if (trial.residual * inverse->now.residual < 0)
        inverse->opposite = inverse->now;
    else if (isnan(inverse->opposite.x) && fabs(trial.residual) > fabs(inverse->now.residual))
        is_worse = true;
    const Analysis *dropped = is_worse ? &analysis : inverse->analysis;
    inverse->evaluations += dropped->earlier_evaluations + dropped->space.evaluations;
    inverse->gradients += dropped->earlier_gradients + dropped->space.gradients;
    if (is_worse)
        return NO_ANSWER(analysis.space.error, "β moves away from it again");
    Pool *freed = inverse->pools[0];
    inverse->pools[0] = inverse->pools[1];
    inverse->pools[1] = freed;
    *inverse->analysis = analysis;
    inverse->has_analysis = true;
    inverse->before = inverse->now;
    inverse->now = trial;
    return BSC_OK;
}

/* One value cannot suit sizes that are decades apart, and on a chosen mesh a β far from the target
 * costs the most. So where the median's plane is far off, the start is where that has the target.
 */
static bsc_status choose_start(const Inverse *inverse, double *x) {
    const double target = inverse->options->target_beta;
    double beta = NAN, rate = NAN;
    bool has_plane = false;
    *x = inverse->original->scope.slots[inverse->slot];
    if (inverse->plan.history && !inverse->plan.start && inverse->slot != SIZE_SLOT)
        ATTEMPT(has_plane, bsc_median_plane(inverse->pools[1], inverse->original, inverse->options,
                                            inverse->slot, &beta, &rate));
    const double guess = *x + (target - beta) / rate;
    if (has_plane && fabs(beta - target) > FAR_FROM_TARGET && isfinite(guess) && guess * *x > 0)
        *x = guess;
    return BSC_OK;
}

static bsc_status begin(Inverse *inverse) {
    double x = 0;
    TRY(choose_start(inverse, &x));
    Error *error = inverse->original->error, first = {""};
    for (size_t k = 0; k < COUNT_OF(START_FACTORS) && !inverse->has_analysis; k++) {
        ATTEMPT(inverse->has_analysis,
                move_to(inverse, x != 0 ? START_FACTORS[k] * x : log2(START_FACTORS[k])));
        if (k == 0)
            first = *error;
    }
    return inverse->has_analysis ? BSC_OK
                                 : NO_ANSWER(error, "at the starting value %s = %g, %.800s",
                                             inverse->options->form.solve, x, first.message);
}

static bsc_status propose(Inverse *inverse, double *x) {
    const InverseTrial now = inverse->now, before = inverse->before, opposite = inverse->opposite;
    const double size = now.x != 0 ? fabs(now.x) : 1,
                 secant = (now.residual - before.residual) / (now.x - before.x);
    SystemRates rates = {0};
    bool known = false;
    ATTEMPT(known, bsc_governing_rates(inverse->analysis, inverse->slot, true, &rates));
    double slope = known ? rates.rates.deterministic + rates.rates.probabilistic : NAN;
    const bool is_rough = inverse->options->form.modes && inverse->analysis->modes.system.count > 1;
    if (!isfinite(slope) || slope == 0 ||
        (is_rough && isfinite(secant) &&
         fabs(now.residual) > SLOW_FOR_ROUGH_SLOPE * fabs(before.residual)))
        slope = secant;
    if (slope == 0)
        return NO_ANSWER(inverse->original->error, "β does not change with it");
    const double step = isfinite(slope) ? -now.residual / slope : PROBING_STEP * size;
    const double reach = MAX_STEP * fmax(size, fabs(now.x - before.x));
    *x = now.x + copysign(fmin(fabs(step), reach), step);
    const bool is_slow = fabs(now.residual) > SLOW_FOR_BRACKET * fabs(before.residual);
    if (!isnan(opposite.x) && (is_slow || (*x - now.x) * (*x - opposite.x) >= 0))
        *x = (now.x + opposite.x) / 2;
    else if (isnan(opposite.x) && *x * now.x < 0 && inverse->trials < SAME_SIGN_TRIALS)
        *x = now.x * exp(fmax(step / now.x, -MAX_LOG_STEP));
    return BSC_OK;
}

static bsc_status take_step(Inverse *inverse) {
    double x = 0;
    bool moved = false;
    TRY(propose(inverse, &x));
    for (int halvings = 0;
         halvings < (inverse->analysis->space.noisy ? NOISY_MAX_HALVINGS : MAX_HALVINGS) && !moved;
         halvings++) {
        ATTEMPT(moved, move_to(inverse, x));
        x = (x + inverse->now.x) / 2;
    }
    return moved ? BSC_OK : BSC_NO_ANSWER;
}

static double tolerance_of(const Analysis *analysis) {
    const bool is_rough = analysis->options->form.modes || analysis->space.is_level;
    const double usual =
        (analysis->space.noisy ? NOISY_TOLERANCE : TOLERANCE) * (is_rough ? SYSTEM_RELAXATION : 1);
    return is_adaptive(analysis->instance->problem)
               ? fmax(usual, accuracy_of(analysis->instance).beta)
               : usual;
}

/* On a chosen mesh the last step is taken on the tangent, with no analysis. */
static bsc_status finish_on_tangent(Inverse *inverse) {
    Analysis *analysis = inverse->analysis;
    const InverseTrial now = inverse->now;
    SystemRates rates = {0};
    TRY(bsc_governing_rates(analysis, inverse->slot, true, &rates));
    analysis->solved_rate = rates.rates.deterministic + rates.rates.probabilistic;
    if (!isfinite(analysis->solved_rate))
        analysis->solved_rate =
            (now.residual - inverse->before.residual) / (now.x - inverse->before.x);
    if (!isfinite(now.residual / analysis->solved_rate))
        return BSC_OK;
    inverse->now.x -= now.residual / analysis->solved_rate;
    analysis->beta -= now.residual;
    analysis->shift = -now.residual;
    return BSC_OK;
}

static bsc_status iterate(Inverse *inverse) {
    const bool noisy = inverse->analysis->space.noisy;
    while (fabs(inverse->now.residual) > tolerance_of(inverse->analysis)) {
        const bool closed = fabs(inverse->now.x - inverse->opposite.x) <
                            (noisy ? NOISY_CLOSED_BRACKET : CLOSED_BRACKET) * fabs(inverse->now.x);
        if (closed)
            return fabs(inverse->now.residual) < (noisy ? NOISY_MAX_JUMP : MAX_JUMP)
                       ? BSC_OK
                       : NO_ANSWER(inverse->original->error, "β jumps across it");
        if (inverse->trials > (noisy ? NOISY_MAX_TRIALS : MAX_TRIALS))
            return NO_ANSWER(inverse->original->error, "β does not come closer");
        TRY(take_step(inverse));
    }
    return BSC_OK;
}

/* A model's modes are expensive, so they are first sought where its nearest one meets the
 * target. */
static bsc_status begin_with_one_mode(Inverse *inverse) {
    const Options *wanted = inverse->options;
    Options *single = COPY(inverse->original->pool, Options, wanted, 1);
    if (!single)
        return NO_MEMORY(inverse->original->error);
    single->form.modes = false;
    inverse->options = single;
    TRY(begin(inverse));
    for (bool moved = true; moved && fabs(inverse->now.residual) > SINGLE_MODE_TOLERANCE &&
                            inverse->trials < SINGLE_MODE_TRIALS;)
        ATTEMPT(moved, take_step(inverse));
    const double x = inverse->now.x;
    inverse->options = wanted;
    inverse->now = inverse->opposite = (InverseTrial){NAN, NAN};
    return move_to(inverse, x);
}

bsc_status bsc_solve_for_target(AnalysisPlan plan, Instance *instance, const Options *options,
                                Analysis *analysis) {
    const InverseTrial none = {NAN, NAN};
    Inverse inverse = {.plan = plan,
                       .original = instance,
                       .options = options,
                       .analysis = analysis,
                       .pools = {bsc_pool_child(instance->pool), bsc_pool_child(instance->pool)},
                       .now = none,
                       .before = none,
                       .opposite = none};
    bool solved = false;
    *analysis = (Analysis){0};
    TRY(POOL_STATUS(instance->pool, instance->error));
    TRY(bsc_solved_slot(instance, options, &inverse.slot));
    TRY(options->form.modes && instance->model && !plan.start ? begin_with_one_mode(&inverse)
                                                              : begin(&inverse));
    ATTEMPT(solved, iterate(&inverse));
    if (!solved) {
        bsc_error_prepend(instance->error,
                          "no value of %s was found for the target β = %g; the search stopped with "
                          "β = %.4g at %.6g: ",
                          options->form.solve, options->target_beta, analysis->beta, inverse.now.x);
        return BSC_NO_ANSWER;
    }
    analysis->earlier_evaluations += inverse.evaluations;
    analysis->earlier_gradients += inverse.gradients;
    if (is_adaptive(instance->problem))
        TRY(finish_on_tangent(&inverse));
    instance->scope.slots[inverse.slot] = analysis->solved = inverse.now.x;
    return BSC_OK;
}

/* At a fixed β, d ln x/d ln s = −(s/x)(∂β/∂s)/(∂β/∂x), and each part of ∂β/∂s gives its share. */
bsc_status bsc_record_solution(Analysis *analysis, Record *result) {
    const Instance *instance = analysis->instance;
    Record *solved = bsc_record_map(result, "solved");
    SystemRates of_size = analysis->size_rates, of_value = {0};
    size_t slot = 0;
    TRY(bsc_solved_slot(instance, analysis->options, &slot));
    bsc_record_text(solved, "name", analysis->options->form.solve);
    bsc_record_number(solved, "value", analysis->solved);
    if (slot == SIZE_SLOT)
        return BSC_OK;
    if (!of_size.of_modes)
        TRY(bsc_governing_rates(analysis, SIZE_SLOT, false, &of_size));
    TRY(bsc_governing_rates(analysis, slot, false, &of_value));
    const Rates by_size = of_size.rates, by_value = of_value.rates;
    const double factor = -instance_size(instance) / instance->scope.slots[slot] /
                          (by_value.deterministic + by_value.probabilistic);
    if (!isfinite(factor) || (by_size.deterministic == 0 && by_size.probabilistic == 0))
        return BSC_OK;
    Record *slope = bsc_record_map(solved, "slope");
    bsc_record_number(slope, "total", factor * (by_size.deterministic + by_size.probabilistic));
    bsc_record_number(slope, "energetic", factor * by_size.deterministic + 0.0);
    bsc_record_number(slope, "statistical", factor * by_size.probabilistic + 0.0);
    if (analysis->options->form.modes)
        bsc_record_by_cause(slope, factor, &of_size);
    return BSC_OK;
}
