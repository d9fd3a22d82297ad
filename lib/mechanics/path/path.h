/* A load path: the states from first damage through the peak. */
#ifndef BSC_MECHANICS_PATH_PATH_H
#define BSC_MECHANICS_PATH_PATH_H

#include "mechanics/solve/jacobian.h"

typedef struct {
    double *x;
    double *history; /* κ before the step */
    Control control;
    /* The control's target is not a number but the points' κ: the step ends on a kink, or just
     * beyond it, and moves with the kink when the materials change. */
    bool on_kink;
    double load; /* λ; where that has a maximum before the next step, the maximum */
    /* The derivatives of such a maximum are those at this step and at the next, which has this
     * share. Otherwise it is 0. */
    double falling_share;
    size_t front; /* the element that dissipates most for its volume */
    size_t stage; /* grows by one whenever the dissipation has moved on; see front.c */
} Step;

typedef struct {
    Step *steps; /* the first is the onset of damage */
    size_t step_count, peak_step;
    double peak, precision; /* the second is the tracer's */
    double bifurcation;     /* λ where another path branches off before the peak, or 0 */
    double drop;            /* the largest share by which λ has fallen since the peak */
    bool is_complete;       /* it has reached its end, and was not lost before */
    bool has_outrun;        /* it was ended where the crack left the elements that resolve it */
    bool monotonic;         /* it has one peak, and no point unloads before that */
} Path;

/* Where a crack grows at a nearly constant load, λ_p is the largest of several competing loads: the
 * summits, one for each stage. */
enum { MAX_SUMMITS = 24 };

typedef struct {
    size_t count;
    size_t steps[MAX_SUMMITS];
    double loads[MAX_SUMMITS];
    double weights[MAX_SUMMITS]; /* in a derivative of λ_p */
} Summits;

static inline Summits peak_alone(const Path *path) {
    return (Summits){1, {path->peak_step}, {path->peak}, {1}};
}

/* The peak, and then any others if the crack runs. All the weight is the peak's. */
Summits bsc_path_summits(const Path *path, bool is_known_to_run);

/* The largest share by which λ has fallen before it last comes near the peak. */
double bsc_path_dip(const Path *path);

#endif
