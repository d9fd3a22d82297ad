/* Improved HL-RF (Zhang and Der Kiureghian 1995): HL-RF with an Armijo line search on the merit
 * function ½‖u‖² + c|g|. Near the surface the quasi-Newton step of secant.c is tried first, which
 * makes convergence superlinear. */
#include "core/number.h"
#include "reliability/search/iteration.h"
#include "reliability/search/optimizer.h"
#include "reliability/search/secant.h"

#include <math.h>

/* The search has stalled after so many steps in a row that neither halve the residual nor lower the
 * merit by more than its noise and the share LEAST_GAIN of it. */
enum { MAX_IDLE = 3 };
static const double LEAST_GAIN = 1e-7;

/* The share of the predicted decrease of the merit that a step must achieve. */
static const double ARMIJO = 0.05;

/* Changes of the merit below this times β² are rounding. Solver noise is the second share of the
 * distance tolerance. */
static const double MERIT_NOISE = 1e-13, NOISE_BY_TOLERANCE = 0.1;

/* c over the least value that makes the HL-RF step a descent direction. */
static const double PENALTY_FACTOR = 2;

/* Trial points in a line search. A quasi-Newton step gets few, since HL-RF's is the fallback. */
enum { MAX_TRIALS = 25, NOISY_MAX_TRIALS = 6, SECANT_TRIALS = 2 };

/* Safeguards on the factor by which quadratic interpolation shortens a step. */
static const double LEAST_BACKTRACK = 0.2, MOST_BACKTRACK = 0.6;

/* A second-order correction longer than this share of its step is not tried. */
static const double MAX_CORRECTION = 0.5;

/* The quasi-Newton step is used within this share of ‖u‖ from the surface. Further out, the
 * curvature met so far says little about that at the β-point. */
static const double NEAR_SURFACE = 0.25;

typedef struct {
    Space *space;
    Point *point, next;
    Secant secant;
    double *step;
    double penalty, noise; /* c, and the noise level of the merit */
    double gain;           /* of the last step */
    bool computable;       /* the last trial point had a value */
} Descent;

static double merit(const Descent *descent, const Point *point) {
    return square(bsc_length(descent->space, point->u)) / 2 + descent->penalty * fabs(point->g);
}

/* Any c above ‖u‖/‖∇g‖ makes the HL-RF step go downhill. */
static void choose_penalty(Descent *descent) {
    const Space *space = descent->space;
    const Point *point = descent->point;
    const double radius = fmax(bsc_length(space, point->u), fabs(bsc_point_beta(space, point)));
    descent->penalty = PENALTY_FACTOR * radius / point->gradient_norm;
    descent->noise = square(radius) *
                     (space->noisy ? NOISE_BY_TOLERANCE * space->distance_tolerance : MERIT_NOISE);
}

/* Sets `gain` to the fall of the merit at `next`, or to −∞. A provisional value is taken, unless a
 * nearer point is known to fail. */
static bsc_status try_next(Descent *descent) {
    ATTEMPT(descent->computable, bsc_point_value(descent->space, &descent->next));
    descent->gain = descent->computable
                        ? merit(descent, descent->point) - merit(descent, &descent->next)
                        : -INFINITY;
    if (descent->computable && descent->next.is_provisional &&
        bsc_length(descent->space, descent->next.u) < descent->space->history.beyond_radius)
        descent->gain = INFINITY;
    return BSC_OK;
}

/* Second-order correction. A good step along a curved surface can leave it and raise the merit (the
 * Maratos effect), so a projection back to the surface is tried before the step is shortened. */
static bsc_status try_correction(Descent *descent, double wanted) {
    const Space *space = descent->space;
    const Point *point = descent->point;
    const double back = descent->next.g / point->gradient_norm, uncorrected = descent->gain;
    if (fabs(back) > MAX_CORRECTION * bsc_separation(space, descent->next.u, point->u))
        return BSC_OK;
    bsc_vector_add(space, -back / point->gradient_norm, point->gradient, descent->next.u);
    if (merit(descent, point) - square(bsc_length(space, descent->next.u)) / 2 < wanted)
        return BSC_OK;
    TRY(try_next(descent));
    if (descent->gain < wanted)
        descent->gain = uncorrected;
    return BSC_OK;
}

static bsc_status line_search(Descent *descent, int max_trials, bool *found) {
    Space *space = descent->space;
    const Point *point = descent->point;
    const double slope =
        descent->penalty * fabs(point->g) - bsc_inner(space, point->u, descent->step);
    double share = bsc_step_limit(space, point, descent->step);
    *found = false;
    for (int trial = 0; trial < max_trials && slope > 0 && !*found; trial++) {
        const double wanted = ARMIJO * share * slope - descent->noise;
        bsc_vector_set(space, 1, point->u, descent->next.u);
        bsc_vector_add(space, share, descent->step, descent->next.u);
        TRY(try_next(descent));
        if (trial == 0 && descent->computable && descent->gain < wanted)
            TRY(try_correction(descent, wanted));
        if (descent->gain >= wanted) {
            ATTEMPT(*found, bsc_point_gradient(space, &descent->next));
            descent->computable = *found;
        }
        const double interpolated = share * slope / (2 * (share * slope - descent->gain));
        share *=
            descent->computable ? fmin(fmax(interpolated, LEAST_BACKTRACK), MOST_BACKTRACK) : 0.5;
    }
    return BSC_OK;
}

static bool is_near_surface(const Space *space, const Point *point) {
    return fabs(point->g) / point->gradient_norm < NEAR_SURFACE * bsc_length(space, point->u);
}

static bsc_status find_next(Descent *descent) {
    Space *space = descent->space;
    bool found = false;
    choose_penalty(descent);
    if (descent->secant.count > 0 && is_near_surface(space, descent->point)) {
        bsc_secant_step(space, &descent->secant, descent->point, descent->step);
        TRY(line_search(descent, SECANT_TRIALS, &found));
    }
    if (found)
        return BSC_OK;
    descent->secant.count = 0;
    bsc_hlrf_step(space, descent->point, descent->step);
    TRY(line_search(descent, space->noisy ? NOISY_MAX_TRIALS : MAX_TRIALS, &found));
    if (found)
        return BSC_OK;
    return bsc_not_converged(space, descent->point,
                             descent->computable ? "no step brings it nearer"
                                                 : space->error->message);
}

bsc_status bsc_ihlrf(Pool *scratch, Space *space, Point *point) {
    Descent descent = {.space = space, .point = point, .step = bsc_vector_new(scratch, space)};
    TRY(bsc_point_init(scratch, space, &descent.next));
    TRY(bsc_secant_init(scratch, space, &descent.secant));
    double least_residual = bsc_point_residual(space, point);
    for (size_t iteration = 0, idle = 0; bsc_point_residual(space, point) > 1; iteration++) {
        TRY(bsc_iterate_check(space, point, iteration));
        if (idle >= MAX_IDLE)
            return bsc_not_converged(space, point, "its steps no longer bring it nearer");
        TRY(find_next(&descent));
        if (space->is_level || point->is_mixed || descent.next.is_mixed)
            descent.secant.count = 0; /* the pieces hold the curvature */
        else
            bsc_secant_update(space, &descent.secant, point, &descent.next);
        bsc_point_copy(space, &descent.next, point);
        const double residual = bsc_point_residual(space, point);
        const double slight = fmax(descent.noise, LEAST_GAIN * merit(&descent, point));
        idle = descent.gain < slight && residual > least_residual / 2 ? idle + 1 : 0;
        least_residual = fmin(least_residual, residual);
    }
    return BSC_OK;
}
