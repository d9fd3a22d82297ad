/* What a path does beyond its end. */
#include "linalg/dense.h"
#include "mechanics/path/continuation.h"

/* Looking ahead ends at this fall of λ, and keeps the history only to the tolerance after it. */
static const double LOOK_AHEAD_DROP = 0.9, LOOK_AHEAD_TOLERANCE = 1e-3;
/* It may take this many solutions, and some more for each step of the path. A smooth descent takes
 * about ten; a crack band needs several for each element. */
enum { LOOK_AHEAD_SOLVES = 200, SOLVES_BY_STEP = 5 };
/* Below this share of the peak, a path that still falls gets only that share of them. */
static const double FAR_DOWN = 0.25;
/* In a solid the tangent may be taken this often for each step of the path, which is about what
 * the path took, and as many times more as there are unknowns in the second number. */
static const double UPDATES_BY_STEP = 5, FREE_UNKNOWNS = 2e6;

/* Solves the last step of another path again, as the first of this one. */
static bsc_status start_at_step(Continuation *run, const Step *last) {
    const size_t control = last->control.points[0];
    PathState *state = &run->trial;
    bsc_copy(run->body->order, last->x, state->x);
    bsc_nonlinear_set_stage(run->tangent->system, last->loading);
    bsc_copy(history_count(run->tangent->system), last->history, run->history);
    bsc_body_nonlocal(run->body, state->x, state->nonlocal);
    TRY(bsc_equilibrium(run->tangent, run->history,
                        (PathConstraint){control, state->nonlocal[control], false}, ROUGH, state,
                        run->error));
    run->step_length = FIRST_LENGTH;
    run->rising = !is_falling(state);
    return bsc_step_commit(run);
}

static bsc_status look(Pool *scratch, Tangent *tangent, const Path *path, Outlook *outlook,
                       Error *error) {
    const Tracer tracer = {.control = bsc_control_fastest_point,
                           .drop = path->drop,
                           .tolerance = LOOK_AHEAD_TOLERANCE};
    const size_t budget = LOOK_AHEAD_SOLVES + SOLVES_BY_STEP * path->step_count;
    Path onward = {.peak = path->peak, .drop = path->drop};
    Continuation run;
    bool going = false;
    TRY(bsc_continuation_init(scratch, tangent, &tracer, &onward, &run, error));
    *outlook = (Outlook){.last = (1 - path->drop) * path->peak, .dip = path->drop};
    ATTEMPT(going, start_at_step(&run, &path->steps[path->step_count - 1]));
    outlook->is_lost = !going;
    while (going && outlook->dip < LOOK_AHEAD_DROP && onward.peak == path->peak) {
        const bool is_far_down = run.here.load < FAR_DOWN * path->peak && !run.rising;
        run.most_solves = is_far_down ? (size_t)(FAR_DOWN * (double)budget) : budget;
        ATTEMPT(going, bsc_advance(&run));
        outlook->highest = fmax(outlook->highest, fmax(onward.peak, run.here.load));
        if (outlook->highest <= path->peak)
            outlook->dip = fmax(outlook->dip, 1 - run.here.load / path->peak);
        outlook->last = run.here.load;
        outlook->is_lost = run.lost;
        outlook->is_rising = run.rising;
    }
    return BSC_OK;
}

bsc_status bsc_look_ahead(Pool *scratch, Tangent *tangent, const Path *path, Outlook *outlook,
                          Error *error) {
    const Discretisation *body = tangent->system->body;
    if (body_dimension(body) == 3)
        tangent->updates_left =
            UPDATES_BY_STEP * (double)path->step_count + FREE_UNKNOWNS / (double)body->order;
    const bsc_status status = look(scratch, tangent, path, outlook, error);
    tangent->updates_left = INFINITY;
    return status;
}
