#include "mechanics/path/tracer.h"

#include "linalg/dense.h"
#include "mechanics/path/continuation.h"
#include "mechanics/solve/elastic_solution.h"

PathConstraint bsc_control_fastest_point(const Discretisation *body, const PathState *state,
                                         const double *history, double length) {
    size_t fastest = state->control;
    for (size_t g = 0; g < body->point_count; g++)
        if (state->loading[g] &&
            (!state->loading[fastest] || state->rate[g] > state->rate[fastest]))
            fastest = g;
    return (PathConstraint){fastest, (1 + length) * history[fastest], true};
}

bsc_status bsc_continuation_init(Pool *pool, Tangent *tangent, const Tracer *tracer, Path *path,
                                 Continuation *run, Error *error) {
    const Discretisation *body = tangent->system->body;
    *run =
        (Continuation){.pool = pool,
                       .tangent = tangent,
                       .body = body,
                       .tracer = *tracer,
                       .path = path,
                       .first_history = NEW(pool, double, history_count(tangent->system)),
                       .origin = {NEW(pool, double, body->order), NEW(pool, double, body->order)},
                       .history = NEW(pool, double, history_count(tangent->system)),
                       .pattern = NEW(pool, double, body->point_count),
                       .rough = ROUGH,
                       .exact = EXACT,
                       .longest = LONGEST,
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
    const double side = ENERGY_LENGTHS * p[INTERNAL_LENGTH] / material->size;
    const double around =
        p[KAPPA0] *
        sqrt(p[YOUNG] * measure_of_side(side, body_dimension(run->body)) *
             depth_at(run->body->spec.thickness, bsc_point_position(run->body, run->here.control)));
    bsc_nonlinear_evaluate(system, run->here.x, NULL);
    const double share = around > 0 ? fmin(1, around / bsc_energy_norm(system)) : 1;
    const double precision = run->tracer.precision;
    return (Accuracy){fmax(EXACT.residual, RESIDUAL_BY_PRECISION * precision * share),
                      fmin(ROUGH.direction, DIRECTION_BY_PRECISION * precision)};
}

static bsc_status find_first_damage(Continuation *run) {
    const Path *previous = run->tracer.warm_start;
    if (!run->is_proportional)
        return bsc_find_onset(run);
    TRY(bsc_first_damage(run->tangent, run->history, KINK_MARGIN,
                         previous ? previous->steps[0].x : NULL, &run->trial, run->error));
    return bsc_step_commit(run);
}

static bsc_status start_at_first_damage(Continuation *run) {
    const Path *before = run->before;
    *run->path = (Path){.before = before,
                        .precision = run->tracer.precision,
                        .passes_falls = run->tracer.until != UNTIL_FIRST_PEAK,
                        .has_yielded = before && before->has_yielded,
                        .monotonic = !before};
    run->kind = STEP_FREE;
    run->step_length = FIRST_LENGTH;
    run->rising = true;
    run->has_missed_history = run->lost = false;
    run->bifurcation = run->top_since_yield = 0;
    bsc_copy(history_count(run->tangent->system), run->first_history, run->history);
    TRY(find_first_damage(run));
    if (has_stopped(run->path))
        return BSC_OK;
    if (run->tracer.precision > 0)
        run->rough = run->exact = accuracy_for_precision(run);
    if (step_control(run).resolves_kinks && !run->here.loading[run->here.control])
        run->kink = run->here.control;
    return BSC_OK;
}

/* The warm start is tried once, in place of the first step. */
static bsc_status find_trial(Continuation *run) {
    const Path *previous = run->tracer.warm_start;
    bool started_warm = false;
    run->tracer.warm_start = NULL;
    if (previous && run->path->monotonic && !step_control(run).resolves_kinks &&
        run->longest == LONGEST)
        ATTEMPT(started_warm, bsc_warm_start(run, previous));
    if (previous && !started_warm)
        run->step_length = FIRST_LENGTH;
    return started_warm ? BSC_OK : bsc_step_freely(run);
}

bsc_status bsc_advance(Continuation *run) {
    TRY(bsc_check_endless(run));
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

/* A higher peak after a descent that missed some history makes the path start again. */
static bsc_status follow(Continuation *run) {
    Path *path = run->path;
    TRY(start_at_first_damage(run));
    while (!bsc_has_ended(run)) {
        const size_t first = path->step_count;
        const double earlier_peak = path->peak;
        const bool had_missed_history = run->has_missed_history;
        bool advanced = false;
        ATTEMPT(advanced, bsc_advance(run));
        path->monotonic = path->monotonic && advanced && path->bifurcation == 0 &&
                          !(run->rising && path->peak > 0);
        TRY(bsc_cut_off(run, first));
        if (!advanced && !has_stopped(path))
            return bsc_has_standing_peak(run) ? BSC_OK : BSC_NO_ANSWER;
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

/* Other steps seldom meet the same trouble, so a path that is lost gets a second try.  */
bsc_status bsc_follow(Continuation *run) {
    run->keeps_history = run->tracer.until != UNTIL_FIRST_PEAK;
    run->longest = run->tracer.cautious ? CAUTIOUS_LENGTH : LONGEST;
    run->solves = 0;
    const bsc_status status = follow(run);
    if (status != BSC_NO_ANSWER || !run->lost)
        return status;
    run->longest *= SECOND_TRY;
    run->solves = 0;
    return follow(run);
}
