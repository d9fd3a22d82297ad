/* The tuned numbers of the path tracer. A length is the growth of ε̄ at the control point, as a
 * share of its κ. A slope is d ln λ/d ln ε̄ there. They were chosen on the specimens of the tests,
 * for the fewest solutions at which the peak and its derivatives hold the tolerances of the manual.
 */
#ifndef BSC_MECHANICS_PATH_STEP_CONTROL_H
#define BSC_MECHANICS_PATH_STEP_CONTROL_H

#include <stdbool.h>

/* Lengths. A step starts at FIRST_LENGTH, and is at most LONGEST, or CAUTIOUS_LENGTH if asked. */
#define FIRST_LENGTH 0.5
#define LONGEST 1.0
#define CAUTIOUS_LENGTH 0.05
/* A path that is lost is traced again with steps this much shorter. */
#define SECOND_TRY 0.15
/* Below SHORT a step is solved exactly, and its turn no longer counts. */
#define SHORT 2e-2
/* A step below TINY that fails has met a kink or a bifurcation, which no shorter step avoids. */
#define TINY 1e-3
#define SHORTEST 1e-8

/* A refused step is shortened by CUT_BACK. One over a kink that fails is lengthened instead. */
#define CUT_BACK 0.4
#define PAST_KINK 6.0

/* The next length: it grows by GROWTH_BY_ITERATION for each of Newton's iterations fewer than
 * WANTED_ITERATIONS, and aims at WANTED_TURN and at HISTORY_SAFETY³ of the history's tolerance,
 * whose error goes as the cube of the length. It changes by at most GREATEST_GROWTH either way. */
#define GROWTH_BY_ITERATION 1.5
#define WANTED_ITERATIONS 5
#define WANTED_TURN 0.35
#define HISTORY_SAFETY 0.8
#define GREATEST_GROWTH 2.0
/* A step that turns by more than this has probably landed on another branch. */
#define GREATEST_TURN 0.7

/* A kink is approached to KINK_MARGIN, and crossed by KINK_PROBE. */
#define KINK_MARGIN 1e-7
#define KINK_PROBE 1e-5

/* Slopes. A state is the peak if it is flatter than FLAT_SLOPE, and falls if its slope is below
 * LEAST_RISE. Steeper falls than WELL_PAST_PEAK turn pivots negative with no bifurcation. */
#define FLAT_SLOPE 1e-5
#define LEAST_RISE 1e-9
#define WELL_PAST_PEAK (-0.02)

/* What a rough state may be off by: in λ, relatively, and in its slope. */
#define ROUGH_LOAD 1e-3
#define ROUGH_SLOPE 0.02
/* Relative changes of λ between exact states: below LOAD_NOISE they are rounding, and below
 * LEVEL_LOAD they show no trend. */
#define LOAD_NOISE 1e-8
#define LEVEL_LOAD 1e-6

/* With a precision asked for, the residual and the direction's tolerance are these multiples of it.
 * The residual is measured against the energy of a square or a cube of at most so many internal
 * lengths. */
#define RESIDUAL_BY_PRECISION 0.1
#define DIRECTION_BY_PRECISION 20.0
#define ENERGY_LENGTHS 20.0
/* A step is then refused only if it misses this many times the history's tolerance. That is seldom,
 * and the next is shorter. */
#define MOST_MISSED 4.0
/* That holds for the wake of a crack. A step that turns by more than this is one in which damage
 * localises. The peak depends far more on what that misses, so it counts by the cube of the ratio.
 */
#define STEADY_TURN 0.2

/* Small-strain theory has nothing to say beyond this ε̄. */
#define GREATEST_STRAIN 1.0
#define MAX_SOLVES 3000

/* What depends on the material at the control point. Where ε̄ is smooth, one Gauss point after
 * another starts to damage, and each kink is slight. Where whole elements start at once, as in a
 * crack band, λ is a saw with one tooth for each element, and several cracks can be in equilibrium.
 */
typedef struct {
    /* Every kink is stepped onto, the first too, and a state that has lost stability is relaxed to
     * a stable one. No step is skipped by a warm start or on the way down. */
    bool resolves_kinks;
    /* Until λ has fallen by `near_peak`, steps stay below `longest_near_peak`, so that a higher
     * tooth is not passed over. */
    double near_peak, longest_near_peak;
    /* A kink is aimed for only if its point's ε̄ grows this fast beside the control's. */
    double least_kink_rate;
} StepControl;

#define SMOOTH_PATH ((StepControl){false, 0, LONGEST, 0.03})
#define SAWTOOTH_PATH ((StepControl){true, 0.005, 0.1, 0.001})

#endif
