#include "mechanics/path/tracer.h"

#include "linalg/dense.h"
#include "mechanics/path/continuation.h"
#include "mechanics/solve/elastic_solution.h"

/* Looking ahead ends at this fall of λ, and keeps the history only to the tolerance after it. */
static const double LOOK_AHEAD_DROP = 0.9, LOOK_AHEAD_TOLERANCE = 1e-3;
/* It may take this many solutions, and some more for each step of the path. A smooth descent takes
 * about ten; a crack band needs several for each element. */
enum { LOOK_AHEAD_SOLVES = 200, SOLVES_BY_STEP = 5 };
/* Below this share of the peak, a path that still falls gets only that share of them. */
static const double FAR_DOWN = 0.25;

PathConstraint bsc_control_fastest_point(const Discretisation *body, const PathState *state,
                                         const double *history, double length) {
    size_t fastest = state->control;
    for (size_t g = 0; g < body->point_count; g++)
        if (state->loading[g] &&
            (!state->loading[fastest] || state->rate[g] > state->rate[fastest]))
            fastest = g;
    return (PathConstraint){fastest, (1 + length) * history[fastest], true};
}

static bool has_dropped(const EndCondition *self, const Path *so_far, double load) {
    return so_far->peak > 0 && 1 - load / so_far->peak >= self->value;
}

EndCondition bsc_end_at_drop(double drop) {
    return (EndCondition){has_dropped, drop};
}

static bsc_status init_continuation(Pool *pool, Tangent *tangent, const Tracer *tracer, Path *path,
                                    Continuation *run, Error *error) {
    const Discretisation *body = tangent->system->body;
    *run = (Continuation){.pool = pool,
                          .tangent = tangent,
                          .body = body,
                          .tracer = *tracer,
                          .path = path,
                          .history = NEW(pool, double, body->point_count),
                          .pattern = NEW(pool, double, body->point_count),
                          .rough = ROUGH,
                          .exact = EXACT,
                          .longest = tracer->cautious ? CAUTIOUS_LENGTH : LONGEST,
                          .most_solves = MAX_SOLVES,
                          .error = error};
    TRY(bsc_state_init(pool, body, &run->here, error));
    TRY(bsc_state_init(pool, body, &run->trial, error));
    TRY(bsc_state_init(pool, body, &run->ahead, error));
    return bsc_state_init(pool, body, &run->beyond, error);
}

/* In a large body that is evenly stressed, the energy that a residual is measured against is only
 * that around the damage. */
static Accuracy accuracy_for_precision(const Continuation *run) {
    NonlinearSystem *system = run->tangent->system;
    const Material *material = point_material(run, run->here.control);
    const double *p = material->parameters.of;
    const double around = p[KAPPA0] * ENERGY_LENGTHS * p[INTERNAL_LENGTH] / material->size *
                          sqrt(p[YOUNG] * run->body->spec.thickness);
    bsc_nonlinear_evaluate(system, run->here.x, NULL);
    const double share = around > 0 ? fmin(1, around / bsc_energy_norm(system)) : 1;
    const double precision = run->tracer.precision;
    return (Accuracy){fmax(EXACT.residual, RESIDUAL_BY_PRECISION * precision * share),
                      fmin(ROUGH.direction, DIRECTION_BY_PRECISION * precision)};
}

static bsc_status start_at_first_damage(Continuation *run) {
    const Path *previous = run->tracer.warm_start;
    *run->path = (Path){.precision = run->tracer.precision, .monotonic = true};
    run->kind = STEP_FREE;
    run->step_length = FIRST_LENGTH;
    run->rising = true;
    run->has_missed_history = run->lost = false;
    run->bifurcation = 0;
    bsc_initial_history(run->tangent->system, run->history);
    TRY(bsc_first_damage(run->tangent, run->history, KINK_MARGIN,
                         previous ? previous->steps[0].x : NULL, &run->trial, run->error));
    TRY(bsc_step_commit(run));
    if (run->tracer.precision > 0)
        run->rough = run->exact = accuracy_for_precision(run);
    if (step_control(run).resolves_kinks)
        run->kink = run->here.control;
    return BSC_OK;
}

/* The warm start is tried once, in place of the first step. */
static bsc_status find_trial(Continuation *run) {
    const Path *previous = run->tracer.warm_start;
    bool started_warm = false;
    run->tracer.warm_start = NULL;
    if (previous && !step_control(run).resolves_kinks && run->longest == LONGEST)
        ATTEMPT(started_warm, bsc_warm_start(run, previous));
    if (previous && !started_warm)
        run->step_length = FIRST_LENGTH;
    return started_warm ? BSC_OK : bsc_step_freely(run);
}

/* One step, or all those that locate a peak. */
static bsc_status advance(Continuation *run) {
    if (run->here.nonlocal[run->here.control] > GREATEST_STRAIN)
        return NO_ANSWER(run->error,
                         "the load has no peak: its factor is %.6g and still rising when the "
                         "strain reaches 100 %%",
                         run->here.load);
    TRY(find_trial(run));
    if (run->rising && is_falling(&run->trial)) {
        TRY(bsc_locate_peak(run));
        if (!run->rising && run->path->monotonic)
            run->step_length = LONGEST; /* a single crack softens smoothly */
        else if (run->tracer.precision > 0)
            run->keeps_history = true; /* which then costs little */
        return BSC_OK;
    }
    TRY(bsc_step_commit(run));
    run->rising = !is_falling(&run->here);
    return BSC_OK;
}

/* Where the path is lost, a peak stands if λ was on its way down from it, or had fallen well below
 * it and not come back. */
static bool has_standing_peak(const Continuation *run) {
    const Path *path = run->path;
    return path->peak > 0 &&
           (!run->rising || (path->drop >= DEFAULT_DROP && run->here.load < path->peak));
}

/* A crack that outruns the mesh while λ rises leaves that λ as a lower bound of the peak. */
static bool is_at_end(Continuation *run) {
    Path *path = run->path;
    if (run->tracer.end.is_met(&run->tracer.end, path, run->here.load) &&
        (path->drop >= run->tracer.arrest_drop || !bsc_may_recover(run)))
        return true;
    if (!run->tracer.is_graded)
        return false;
    if (run->tracer.may_outrun) {
        path->has_outrun =
            path->has_outrun || (run->rising && path->step_count > 1 && bsc_has_outrun(run));
        return bsc_is_past_recovery(run);
    }
    path->has_outrun = bsc_has_outrun(run);
    if (path->has_outrun && run->here.load > path->peak) {
        path->peak = run->here.load;
        path->peak_step = path->step_count - 1;
        path->steps->on_kink = path->steps->on_kink || path->step_count == 1;
    }
    path->monotonic = path->monotonic && !path->has_outrun;
    return path->has_outrun || bsc_is_past_recovery(run);
}

/* A higher peak after a descent that missed some history makes the path start again. */
static bsc_status follow(Continuation *run) {
    Path *path = run->path;
    TRY(start_at_first_damage(run));
    while (!is_at_end(run)) {
        const double earlier_peak = path->peak;
        const bool had_missed_history = run->has_missed_history;
        bool advanced = false;
        ATTEMPT(advanced, advance(run));
        path->monotonic = path->monotonic && advanced && path->bifurcation == 0 &&
                          !(run->rising && path->peak > 0);
        if (!advanced)
            return has_standing_peak(run) ? BSC_OK : BSC_NO_ANSWER;
        if (had_missed_history && path->peak > earlier_peak) {
            run->keeps_history = true;
            TRY(start_at_first_damage(run));
        }
        const double drop = path->peak > 0 ? fmax(0, 1 - run->here.load / path->peak) : 0;
        path->drop = path->peak == earlier_peak ? fmax(path->drop, drop) : drop;
    }
    path->is_complete = true;
    return BSC_OK;
}

/* Other steps seldom meet the same trouble, so a path that is lost gets a second try. */
bsc_status bsc_trace(Pool *pool, Tangent *tangent, const Tracer *tracer, Path *path, Error *error) {
    Continuation run;
    TRY(init_continuation(pool, tangent, tracer, path, &run, error));
    const bsc_status status = follow(&run);
    if (status != BSC_NO_ANSWER || !run.lost)
        return status;
    run.longest *= SECOND_TRY;
    run.solves = 0;
    return follow(&run);
}

/* Solves the last step of another path again, as the first of this one. */
static bsc_status start_at_step(Continuation *run, const Step *last) {
    const size_t control = last->control.points[0];
    PathState *state = &run->trial;
    bsc_copy(run->body->order, last->x, state->x);
    bsc_copy(run->body->point_count, last->history, run->history);
    bsc_body_nonlocal(run->body, state->x, state->nonlocal);
    TRY(bsc_equilibrium(run->tangent, run->history,
                        (PathConstraint){control, state->nonlocal[control], false}, ROUGH, state,
                        run->error));
    run->step_length = FIRST_LENGTH;
    run->rising = !is_falling(state);
    return bsc_step_commit(run);
}

bsc_status bsc_look_ahead(Pool *scratch, Tangent *tangent, const Path *path, Outlook *outlook,
                          Error *error) {
    const Tracer tracer = {.control = bsc_control_fastest_point,
                           .end = bsc_end_at_drop(path->drop),
                           .tolerance = LOOK_AHEAD_TOLERANCE};
    const size_t budget = LOOK_AHEAD_SOLVES + SOLVES_BY_STEP * path->step_count;
    Path onward = {.peak = path->peak, .drop = path->drop};
    Continuation run;
    bool going = false;
    TRY(init_continuation(scratch, tangent, &tracer, &onward, &run, error));
    *outlook = (Outlook){.last = (1 - path->drop) * path->peak, .dip = path->drop};
    ATTEMPT(going, start_at_step(&run, &path->steps[path->step_count - 1]));
    outlook->is_lost = !going;
    while (going && outlook->dip < LOOK_AHEAD_DROP && onward.peak == path->peak) {
        const bool is_far_down = run.here.load < FAR_DOWN * path->peak && !run.rising;
        run.most_solves = is_far_down ? (size_t)(FAR_DOWN * (double)budget) : budget;
        ATTEMPT(going, advance(&run));
        outlook->highest = fmax(outlook->highest, fmax(onward.peak, run.here.load));
        if (outlook->highest <= path->peak)
            outlook->dip = fmax(outlook->dip, 1 - run.here.load / path->peak);
        outlook->last = run.here.load;
        outlook->is_lost = run.lost;
        outlook->is_rising = run.rising;
    }
    return BSC_OK;
}
