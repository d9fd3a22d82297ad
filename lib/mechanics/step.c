/* One step along the path: its guess, the checks on its outcome, and its length. */
#include "core/number.h"
#include "linalg/dense.h"
#include "mechanics/tracer.h"

enum { MAX_SOLVES = 3000 };

/* Step lengths, as shares of the control's κ. */
static const double SHORT = 2e-2, TINY = 1e-3, SHORTEST = 1e-8;

/* How far the pattern of growth of ε̄ over a step may differ from the tangent's. */
static const double WANTED_TURN = 0.35, GREATEST_TURN = 0.7;

typedef enum { ACCEPTED, DIVERGED, STRAYED, MISSED_HISTORY } Verdict;

typedef struct {
    double turn, missed;
} Quality;

static size_t point_count(const Tracer *tracer) {
    return tracer->specimen->body->point_count;
}

static double length_of(const Tracer *tracer, Goal goal) {
    return (goal.target - tracer->here.nonlocal[goal.point]) / tracer->history[goal.point];
}

/* Along the tangent; inside a bracket, on the cubic through its two ends. */
static void guess(Tracer *tracer, Goal goal) {
    const State *a = &tracer->here, *b = &tracer->ahead;
    const size_t n = tracer->specimen->body->order, p = goal.point;
    const double advance = goal.target - a->nonlocal[p];
    const double width = tracer->bracketing ? b->nonlocal[p] - a->nonlocal[p] : 0;
    double *x = tracer->trial.x;
    bsc_copy(n, a->x, x);
    if (advance < width && a->rate[p] > 0 && b->rate[p] > 0 && tracer->kind != STEP_OVER_KINK) {
        const double t = advance / width, rise = t * t * (3 - 2 * t);
        bsc_scale(n, 1 - rise, x);
        bsc_axpy(n, rise, b->x, x);
        bsc_axpy(n, advance * square(1 - t) / a->rate[p], a->direction, x);
        bsc_axpy(n, -advance * t * (1 - t) / b->rate[p], b->direction, x);
    } else if (a->rate[p] > 0) {
        bsc_axpy(n, advance / a->rate[p], a->direction, x);
    }
}

static double turn_of_step(const Tracer *tracer) {
    const State *a = &tracer->here, *b = &tracer->trial;
    double most_growth = 0, most_rate = 0, turn = 0;
    for (size_t g = 0; g < point_count(tracer); g++) {
        most_growth = fmax(most_growth, fabs(b->nonlocal[g] - a->nonlocal[g]));
        most_rate = fmax(most_rate, fabs(a->rate[g]));
    }
    for (size_t g = 0; g < point_count(tracer); g++)
        turn = fmax(turn,
                    fabs((b->nonlocal[g] - a->nonlocal[g]) / most_growth - a->rate[g] / most_rate));
    return turn;
}

/* The top of ε̄ within the step at a point that turns back in it: where its two tangents meet. */
static double highest_nonlocal(const State *a, const State *b, size_t g) {
    const double width = b->nonlocal[b->control] - a->nonlocal[b->control];
    const double lead = a->rate[b->control] > 0 ? a->rate[b->control] : 1;
    const double up = width * a->rate[g] / lead, down = width * b->rate[g];
    const double meeting = (b->nonlocal[g] - a->nonlocal[g] - down) / (up - down);
    return a->nonlocal[g] + up * fmin(fmax(meeting, 0), 1);
}

/* κ sees ε̄ only at the ends of steps. This is the relative loss of stiffness that the step misses,
 * as a mean over the damaged zone. */
static double missed_damage(const Tracer *tracer) {
    const State *a = &tracer->here, *b = &tracer->trial;
    double missed = 0, volume = 0;
    for (size_t g = 0; g < point_count(tracer); g++) {
        const GaussPoint *point = &tracer->specimen->body->points[g];
        const Material *material = &tracer->specimen->materials[point->element];
        const double kappa = fmax(tracer->history[g], b->nonlocal[g]);
        if (material->damaging && kappa > material->numbers.of[KAPPA0])
            volume += point->weight;
        if (a->rate[g] > 0 && b->rate[g] < 0 && highest_nonlocal(a, b, g) > kappa) {
            const Damage damage = bsc_material_damage(material, kappa);
            missed +=
                point->weight * (highest_nonlocal(a, b, g) - kappa) * damage.slope / damage.intact;
        }
    }
    return volume > 0 ? missed / volume : 0;
}

/* Signs that Newton's method has landed on another branch, or that a peak was stepped over. */
static bool has_strayed(const Tracer *tracer, double length, double turn) {
    const State *a = &tracer->here, *b = &tracer->trial;
    const double change = (b->load - a->load) / a->load;
    if (length > SHORT && turn > GREATEST_TURN)
        return true;
    if (length <= TINY)
        return false;
    if (is_falling(b))
        return !tracer->rising && change > 1e-8;
    return tracer->rising && (change < -1e-8 || b->orientation != a->orientation);
}

static Verdict judge(Tracer *tracer, double length, Quality *quality) {
    const State *b = &tracer->trial;
    *quality = (Quality){turn_of_step(tracer), 0};
    if (has_strayed(tracer, length, quality->turn))
        return STRAYED;
    if (tracer->rising && is_falling(b) && !is_flat(b))
        return ACCEPTED; /* it will only bracket the peak */
    const double missed = missed_damage(tracer);
    if (!tracer->rising && !tracer->careful) {
        tracer->sloppy = tracer->sloppy || missed > tracer->options.tolerance;
        return ACCEPTED;
    }
    quality->missed = missed;
    return missed > tracer->options.tolerance && length > 10 * KINK_PROBE ? MISSED_HISTORY
                                                                          : ACCEPTED;
}

double bsc_kink_position(const Tracer *tracer, const State *there, size_t point) {
    const State *here = &tracer->here;
    if (here->loading[point] || !there->loading[point] || !(here->rate[point] > 0))
        return NAN;
    return (tracer->history[point] - here->nonlocal[point]) /
           (there->nonlocal[point] - here->nonlocal[point]);
}

/* A point of the kink within the last step, if there is just one kink. */
static size_t lone_kink(const Tracer *tracer) {
    size_t first = NO_POINT;
    double earliest = INFINITY, latest = -INFINITY;
    for (size_t g = 0; g < point_count(tracer); g++) {
        const double position = bsc_kink_position(tracer, &tracer->trial, g);
        first = position < earliest ? g : first;
        earliest = fmin(earliest, position);
        latest = fmax(latest, position);
    }
    return latest - earliest < 1e-3 ? first : NO_POINT;
}

/* The point that the tangent brings to its κ first. */
static size_t next_kink(const Tracer *tracer) {
    const State *here = &tracer->here;
    size_t first = NO_POINT;
    double soonest = INFINITY;
    for (size_t g = 0; g < point_count(tracer); g++) {
        const double wait = (tracer->history[g] - here->nonlocal[g]) / here->rate[g];
        if (!here->loading[g] && here->rate[g] > 0 && wait < soonest) {
            soonest = wait;
            first = g;
        }
    }
    return first;
}

static Goal kink_goal(Tracer *tracer, size_t point) {
    const double kappa = tracer->history[point];
    const bool on_it = tracer->here.nonlocal[point] >= (1 - 10 * KINK_MARGIN) * kappa;
    tracer->kind = on_it ? STEP_OVER_KINK : STEP_TO_KINK;
    return (Goal){point, (on_it ? 1 + KINK_PROBE : 1 - KINK_MARGIN) * kappa, false};
}

/* What to try after a refusal. A kink can turn many points back at once, or even the control; then
 * no shorter step helps, and the way on is through the kink itself. */
static Goal retreat(Tracer *tracer, Goal goal, Verdict verdict, bool *tried_kink) {
    const double start = tracer->here.nonlocal[goal.point];
    if (tracer->kind == STEP_OVER_KINK && length_of(tracer, goal) < TINY && verdict == DIVERGED)
        return (Goal){goal.point, start + 6 * (goal.target - start), false};
    size_t kink = verdict == MISSED_HISTORY ? lone_kink(tracer) : NO_POINT;
    if (verdict == DIVERGED && length_of(tracer, goal) < TINY)
        kink = next_kink(tracer);
    if (kink != NO_POINT && !*tried_kink && tracer->kind <= STEP_AIMED) {
        *tried_kink = true;
        return kink_goal(tracer, kink);
    }
    if (tracer->kind != STEP_FREE)
        tracer->kind = STEP_AIMED;
    return (Goal){goal.point, start + 0.4 * (goal.target - start), goal.may_switch};
}

static double next_stride(const Tracer *tracer, double length, Quality quality) {
    double growth = fmin(2, pow(1.5, 5 - tracer->trial.iterations));
    if (length > SHORT)
        growth = fmin(growth, WANTED_TURN / quality.turn);
    growth = fmin(growth, 0.8 * cbrt(tracer->options.tolerance / quality.missed));
    return fmin(longest_stride(tracer), length * fmax(growth, 0.5));
}

/* Whether some point that has damaged, or is about to, has ε̄ falling. */
static bool is_unloading(const Tracer *tracer) {
    const State *b = &tracer->trial;
    for (size_t g = 0; g < point_count(tracer); g++)
        if ((b->loading[g] || tracer->here.loading[g]) && b->rate[g] <= 0)
            return true;
    return false;
}

/* A state is made exact if it is near the peak, or may set κ for good on the way there. */
static bsc_status solve(Tracer *tracer, Goal goal) {
    State *trial = &tracer->trial;
    guess(tracer, goal);
    if (tracer->kind != STEP_FREE || length_of(tracer, goal) < SHORT || tracer->options.cautious)
        return bsc_equilibrium(tracer->specimen, tracer->history, goal, EXACT, trial,
                               tracer->error);
    TRY(bsc_equilibrium(tracer->specimen, tracer->history, goal, ROUGH, trial, tracer->error));
    const bool sets_history = tracer->careful || (tracer->rising && !is_falling(trial));
    if (fabs(relative_slope(trial)) > 5e-3 && !(sets_history && is_unloading(tracer)))
        return BSC_OK;
    const int iterations = trial->iterations;
    goal = (Goal){trial->control, trial->nonlocal[trial->control], false};
    TRY(bsc_equilibrium(tracer->specimen, tracer->history, goal, EXACT, trial, tracer->error));
    trial->iterations = iterations;
    return BSC_OK;
}

static bsc_status take_step(Tracer *tracer, Goal goal) {
    bool tried_kink = false;
    for (bool first = true; first || length_of(tracer, goal) > SHORTEST; first = false) {
        if (++tracer->solves > MAX_SOLVES)
            return NO_ANSWER(tracer->error, "the load path has no end after %d steps", MAX_SOLVES);
        bool converged = false;
        Quality quality = {0, 0};
        ATTEMPT(converged, solve(tracer, goal));
        const double length = length_of(tracer, goal);
        const Verdict verdict = converged ? judge(tracer, length, &quality) : DIVERGED;
        if (verdict == ACCEPTED && tracer->kind == STEP_FREE)
            tracer->stride = next_stride(tracer, length, quality);
        if (verdict == ACCEPTED)
            return BSC_OK;
        goal = retreat(tracer, goal, verdict, &tried_kink);
    }
    return NO_ANSWER(tracer->error,
                     "the load path is lost at a load factor of %.6g: no step from "
                     "there converges",
                     tracer->here.load);
}

/* Ties the last step to the kink that has just been crossed: to all its points, if by symmetry
 * there are several. */
static bsc_status anchor_on_kink(Tracer *tracer) {
    size_t *points = NULL, count = 0;
    for (size_t g = 0; g < point_count(tracer); g++)
        if (!tracer->here.loading[g] && tracer->trial.loading[g] &&
            tracer->here.nonlocal[g] >= (1 - KINK_PROBE) * tracer->history[g]) {
            points = GROW(tracer->pool, size_t, points, count);
            if (!points)
                return NO_MEMORY(tracer->error);
            points[count++] = g;
        }
    if (count == 0) {
        tracer->kind = STEP_AIMED;
        return BSC_OK;
    }
    Step *step = &tracer->path->steps[tracer->path->step_count - 1];
    step->control = (Control){count, points};
    step->on_kink = true;
    return BSC_OK;
}

static bsc_status step_for(Tracer *tracer, Goal goal) {
    if (tracer->kink != NO_POINT)
        goal = kink_goal(tracer, tracer->kink);
    tracer->kink = NO_POINT;
    TRY(take_step(tracer, goal));
    return tracer->kind == STEP_OVER_KINK ? anchor_on_kink(tracer) : BSC_OK;
}

bsc_status bsc_step_freely(Tracer *tracer) {
    const State *here = &tracer->here;
    size_t fastest = here->control;
    for (size_t g = 0; g < point_count(tracer); g++)
        if (here->loading[g] && (!here->loading[fastest] || here->rate[g] > here->rate[fastest]))
            fastest = g;
    tracer->kind = STEP_FREE;
    return step_for(tracer, (Goal){fastest, (1 + tracer->stride) * tracer->history[fastest], true});
}

bsc_status bsc_step_to(Tracer *tracer, size_t point, double target) {
    tracer->kind = STEP_AIMED;
    return step_for(tracer, (Goal){point, target, false});
}

bsc_status bsc_step_to_kink(Tracer *tracer, size_t point) {
    return step_for(tracer, kink_goal(tracer, point));
}

bsc_status bsc_step_commit(Tracer *tracer) {
    Pool *pool = tracer->pool;
    Path *path = tracer->path;
    const State *state = &tracer->trial;
    Step step = {COPY(pool, double, state->x, tracer->specimen->body->order),
                 COPY(pool, double, tracer->history, point_count(tracer)),
                 {1, COPY(pool, size_t, &state->control, 1)},
                 tracer->kind == STEP_OVER_KINK};
    Step *steps = GROW(pool, Step, path->steps, path->step_count);
    TRY(POOL_STATUS(pool, tracer->error));
    if (step.on_kink)
        step.control = steps[path->step_count - 1].control;
    if (tracer->rising && path->step_count > 0 && tracer->bifurcation == 0 && !is_falling(state) &&
        state->orientation != tracer->here.orientation)
        tracer->bifurcation = state->load;
    path->steps = steps;
    steps[path->step_count++] = step;
    for (size_t g = 0; g < point_count(tracer); g++)
        tracer->history[g] = fmax(tracer->history[g], state->nonlocal[g]);
    tracer->kink = tracer->kind == STEP_TO_KINK ? state->control : NO_POINT;
    swap_states(&tracer->here, &tracer->trial);
    return BSC_OK;
}
