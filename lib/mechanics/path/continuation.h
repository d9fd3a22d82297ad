/* What the files of the path tracer share while a path is traced. The path is smooth but for kinks
 * where a point starts, or resumes, to damage. */
#ifndef BSC_MECHANICS_PATH_CONTINUATION_H
#define BSC_MECHANICS_PATH_CONTINUATION_H

#include "linalg/dense.h"
#include "mechanics/path/step_control.h"
#include "mechanics/path/tracer.h"

#include <math.h>

#define NO_POINT SIZE_MAX

typedef enum { ACCEPTED, DIVERGED, LEFT_BRANCH, MISSED_HISTORY } StepStatus;

typedef struct {
    double turn; /* how far the pattern of growth of ε̄ over a step differs from the tangent's */
    double missed; /* the error of the history, in tolerances */
} StepQuality;

/* A free step has the length that the last one suggests. The others go to a given state. */
typedef enum { STEP_FREE, STEP_AIMED, STEP_TO_KINK, STEP_OVER_KINK } StepKind;

typedef struct {
    Pool *pool;
    Tangent *tangent;
    const Discretisation *body;
    Tracer tracer; /* whose warm start is cleared once it has been tried */
    Path *path;
    /* How the stage begins: after this path or none, with this history, at this x and direction. */
    const Path *before;
    double *first_history;
    struct {
        double *x, *direction;
    } origin;
    bool is_proportional;   /* the onset of damage is a scaled elastic state */
    double top_since_yield; /* of λ */
    PathState here, trial;
    PathState ahead;    /* beyond the peak, while `bracketing` */
    PathState beyond;   /* the first state beyond the peak, if its load is not NaN */
    double *history;    /* κ, up to and with `here` */
    StepKind kind;      /* of the step to `trial` */
    size_t kink;        /* the point on whose kink `here` has landed, or NO_POINT */
    double step_length; /* of the next free step */
    double longest;     /* that a step may be */
    Accuracy rough, exact;
    /* √(dissipation) at each point as the present stage began, scaled to a length of 1. */
    double *pattern;
    Vector3 stage_front;
    size_t solves, most_solves;
    bool was_cut_back; /* the last step is not the one that was asked for */
    bool rising, bracketing;
    bool lost; /* no step converges */
    /* The history matters only before the highest peak, so it is not kept accurate on the way down
     * unless a higher peak has been seen to follow. */
    bool keeps_history, has_missed_history;
    double bifurcation;
    Error *error;
} Continuation;

static inline const Material *point_material(const Continuation *run, size_t point) {
    return &run->tangent->system->at.materials[run->body->points[point].element];
}

static inline StepControl step_control(const Continuation *run) {
    return point_material(run, run->here.control)->law.type->has_sharp_kinks ? SAWTOOTH_PATH
                                                                             : SMOOTH_PATH;
}

/* What a change of λ is measured against. */
static inline double load_scale(const PathState *state) {
    return fabs(state->load) + state->load_offset;
}

static inline double relative_slope(const PathState *state) {
    return state->load_rate * state->nonlocal[state->control] / load_scale(state);
}

/* A plateau counts as falling. */
static inline bool is_falling(const PathState *state) {
    return relative_slope(state) < LEAST_RISE;
}

static inline bool is_flat(const PathState *state) {
    return fabs(relative_slope(state)) < FLAT_SLOPE;
}

/* Whether b has an unstable mode that a had not. */
static inline bool has_more_modes(const PathState *a, const PathState *b) {
    return !is_falling(a) && relative_slope(b) > WELL_PAST_PEAK &&
           b->inertia.negative_pivots > a->inertia.negative_pivots;
}

/* With integral averaging the pivots are those of an approximation, which gives false alarms. */
static inline bool has_branched(const Continuation *run, const PathState *state) {
    return state->inertia.determinant_sign != run->here.inertia.determinant_sign ||
           (!run->tangent->system->averaging && has_more_modes(&run->here, state));
}

static inline void swap_states(PathState *a, PathState *b) {
    const PathState held = *a;
    *a = *b;
    *b = held;
}

static inline bool is_rough(const Continuation *run, const PathState *state) {
    return state->accuracy.residual > run->exact.residual;
}

/* A relative change of λ that is too small to mean anything: `least`, or the tracer's precision. */
static inline double load_noise(const Continuation *run, double least) {
    return larger(least, run->tracer.precision);
}

static inline Stop stop_near(const Continuation *run, const double *x) {
    return bsc_nearest_stop(run->tangent->system, run->tracer.until == UNTIL_OPENING, x);
}

static inline bool is_short_of_stops(const Continuation *run, const double *x) {
    return stop_share(run->tangent->system, stop_near(run, x), x) < 1;
}

/* Sets `trial` to the tangent's prediction: `here` and a multiple of its direction. */
static inline void predict_along_tangent(Continuation *run, double multiple) {
    const size_t n = run->body->order;
    bsc_copy(n, run->here.x, run->trial.x);
    bsc_axpy(n, multiple, run->here.direction, run->trial.x);
    bsc_copy(n, run->here.direction, run->trial.direction);
}

/* tracer.c */
bsc_status bsc_continuation_init(Pool *pool, Tangent *tangent, const Tracer *tracer, Path *path,
                                 Continuation *run, Error *error);
bsc_status bsc_follow(Continuation *run);  /* one stage, from its origin to its end */
bsc_status bsc_advance(Continuation *run); /* one step, or all those that locate a peak */

/* onset.c. From the origin to the onset of damage, or to a stop before it. */
bsc_status bsc_find_onset(Continuation *run);

/* cut_off.c. Ends the path at a stop, if one of its steps from `first` on has passed one. */
bsc_status bsc_cut_off(Continuation *run, size_t first);

/* ending.c */
bool bsc_has_fallen(const Continuation *run, double load); /* far enough, at this λ */
bool bsc_has_ended(Continuation *run);

/* No answer, if the path can no longer reach its end. */
bsc_status bsc_check_endless(const Continuation *run);
bool bsc_has_standing_peak(const Continuation *run);

/* front.c. Sets the front and the stage of the step that `trial` is about to become. */
void bsc_follow_front(Continuation *run, Step *step);
/* Whether the crack of a graded mesh has left the elements that resolve it, whether stronger
 * material could bring λ back to the peak, and whether the crack has moved on from the peak with
 * none such. */
bool bsc_has_outrun(const Continuation *run);
bool bsc_may_recover(const Continuation *run);
bool bsc_is_past_recovery(const Continuation *run);

/* step.c. Each leaves an acceptable `trial`, by a shorter step than was asked for if need be. */
bsc_status bsc_step_freely(Continuation *run);
bsc_status bsc_step_to(Continuation *run, size_t point, double target);
bsc_status bsc_step_to_kink(Continuation *run, size_t point); /* or over it, if `here` is on it */

/* Adds `trial` to the path; it becomes `here`. */
bsc_status bsc_step_commit(Continuation *run);

/* step_status.c */
StepStatus bsc_step_status(Continuation *run, double length, StepQuality *quality);

/* warm_start.c. Leaves a `trial` near the peak, in one step from first damage. BSC_NO_ANSWER unless
 * the way there must have been monotonic, as the previous path's was. */
bsc_status bsc_warm_start(Continuation *run, const Path *previous);

/* kink.c. The point that the tangent brings to its κ first, if it meets only a few kinks on the way
 * to the constraint; otherwise NO_POINT. */
size_t bsc_first_of_few_kinks(const Continuation *run, PathConstraint constraint);
/* The same for the first kink, however far. */
size_t bsc_next_kink(const Continuation *run);
/* The way to a point's kink, or over it. Sets `kind`. */
PathConstraint bsc_kink_constraint(Continuation *run, size_t point);
/* Ties the last step to the kink that `trial` has just crossed: to all its points, if there are
 * several. */
bsc_status bsc_anchor_on_kink(Continuation *run);
/* The share of the way from `here` to `there` at which a point starts to damage; NaN if it does
 * not. */
double bsc_kink_position(const Continuation *run, const PathState *there, size_t point);

/* peak.c. With `here` rising and `trial` falling, finds the peak between them and clears `rising`.
 * If `trial` proves to lie on another branch, `rising` stays set. */
bsc_status bsc_locate_peak(Continuation *run);

#endif
