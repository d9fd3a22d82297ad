/* Vector algebra in the standard normal space, and evaluation of the limit state at its points: v_i
 * = F_i⁻¹(Φ(c_i)), and ∂g/∂c_i = ±(∂z/∂v_i)(dv_i/dc_i). */
#include "reliability/space.h"

#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

/* β errs by about the square of either tolerance, and its sensitivities by the alignment's. */
static const double DISTANCE_TOLERANCE = 1e-6, NOISY_DISTANCE_TOLERANCE = 2e-4;

static const double ALIGNMENT_TOLERANCE = 5e-5, NOISY_ALIGNMENT_TOLERANCE = 2e-3;

/* The pieces of a running crack are samples of a continuum, and differ from one analysis to the
 * next. The tolerances there are the first multiple of `level_error`, and its root. */
static const double LEVEL_DISTANCE_FACTOR = 2.5;

/* A gradient with √(yᵀR0 y) below this share of ‖y‖ is in the null space of R0, up to rounding. */
static const double LEAST_GRADIENT = 1e-7;

void bsc_space_set_noisy(Space *space, bool noisy) {
    space->noisy = noisy;
    space->distance_tolerance = noisy ? NOISY_DISTANCE_TOLERANCE : DISTANCE_TOLERANCE;
    space->alignment_tolerance = noisy ? NOISY_ALIGNMENT_TOLERANCE : ALIGNMENT_TOLERANCE;
}

Space bsc_space(const Joint *joint, LimitState limit_state, Error *error) {
    Space space = {.joint = joint,
                   .limit_state = limit_state,
                   .n = joint->count,
                   .sign = 1,
                   .level_error = USUAL_LEVEL_ERROR,
                   .history = {.beyond_radius = INFINITY, .undefined_radius = INFINITY},
                   .error = error};
    bsc_space_set_noisy(&space, limit_state.expensive);
    return space;
}

double *bsc_vector_new(Pool *pool, const Space *space) {
    return NEW(pool, double, 2 * space->n);
}

double bsc_inner(const Space *space, const double *a, const double *b) {
    return bsc_dot(space->n, a, b + space->n);
}

double bsc_length(const Space *space, const double *a) {
    const double squared = bsc_inner(space, a, a);
    return squared < 0 ? 0 : sqrt(squared);
}

double bsc_separation(const Space *space, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0, n = space->n; i < n; i++)
        sum += (a[i] - b[i]) * (a[n + i] - b[n + i]);
    return sqrt(fabs(sum));
}

void bsc_vector_add(const Space *space, double factor, const double *a, double *sum) {
    bsc_axpy(2 * space->n, factor, a, sum);
}

void bsc_vector_set(const Space *space, double factor, const double *a, double *result) {
    for (size_t i = 0; i < 2 * space->n; i++)
        result[i] = factor * a[i];
}

/* Gram–Schmidt, twice over against rounding. */
double bsc_orthogonalise(const Space *space, size_t count, double *const *basis, double *vector) {
    for (size_t k = 0; k < 2 * count; k++)
        bsc_vector_add(space, -bsc_inner(space, basis[k % count], vector), basis[k % count],
                       vector);
    return bsc_length(space, vector);
}

bsc_status bsc_point_init(Pool *pool, const Space *space, Point *point) {
    *point = (Point){.u = bsc_vector_new(pool, space),
                     .gradient = bsc_vector_new(pool, space),
                     .v = NEW(pool, double, space->n),
                     .slope = NEW(pool, double, space->n),
                     .dz_dv = NEW(pool, double, space->n),
                     .part = space->part};
    return POOL_STATUS(pool, space->error);
}

void bsc_point_copy(const Space *space, const Point *from, Point *to) {
    bsc_copy(2 * space->n, from->u, to->u);
    bsc_copy(2 * space->n, from->gradient, to->gradient);
    bsc_copy(space->n, from->v, to->v);
    bsc_copy(space->n, from->slope, to->slope);
    bsc_copy(space->n, from->dz_dv, to->dz_dv);
    to->g = from->g;
    to->gradient_norm = from->gradient_norm;
    to->is_mixed = from->is_mixed;
    to->slack = from->slack;
    to->is_provisional = from->is_provisional;
    to->serial = from->serial;
    to->part = from->part;
}

static void note_undefined(Space *space, const Point *point) {
    EvaluationHistory *history = &space->history;
    const double radius = bsc_length(space, point->u);
    history->undefined_count++;
    if (radius < history->undefined_radius) {
        history->undefined_radius = radius;
        history->undefined_reason = *space->error;
    }
}

static void note_value(Space *space, const Point *point) {
    EvaluationHistory *history = &space->history;
    if (!history->beyond || !is_beyond(space, point))
        return;
    const double radius = bsc_length(space, point->u);
    if (radius < history->beyond_radius) {
        history->beyond_radius = radius;
        bsc_vector_set(space, 1, point->u, history->beyond);
    }
}

bsc_status bsc_point_value(Space *space, Point *point) {
    const LimitState *limit_state = limit_state_at(space, point);
    if (space->evaluation_limit > 0 && space->evaluations >= space->evaluation_limit)
        return NO_ANSWER(space->error, "it has used up its %zu analyses", space->evaluation_limit);
    if (!bsc_joint_map(space->joint, point->u + space->n, point->v, point->slope))
        return NO_ANSWER(space->error, "the point is too far out in a distribution's tail");
    point->serial = ++space->evaluations;
    point->is_mixed = false;
    point->slack = 0;
    double z = NAN;
    bsc_status status = limit_state->value(limit_state->self, point->v, &z, space->error);
    point->g = space->sign * z;
    point->is_provisional =
        limit_state->is_provisional && limit_state->is_provisional(limit_state->self);
    if (status == BSC_OK && !isfinite(z))
        status = NO_ANSWER(space->error, "the limit state is not a finite number");
    if (status == BSC_NO_ANSWER && (!point->part || limit_state->expensive))
        note_undefined(space, point);
    if (!point->part && status == BSC_OK && !point->is_provisional)
        note_value(space, point);
    return status;
}

bsc_status bsc_point_revisit(Space *space, Point *point) {
    if (point->serial == space->evaluations)
        return BSC_OK;
    return point->is_mixed ? bsc_point_evaluate(space, point) : bsc_point_value(space, point);
}

/* From the side of failure the nearest safe point is that of one piece. */
static bsc_status physical_gradient(Space *space, Point *point) {
    const LimitState *limit_state = limit_state_at(space, point);
    const size_t count = limit_state->piece_count && space->sign > 0
                             ? limit_state->piece_count(limit_state->self)
                             : 1;
    bsc_zero(space->n, point->dz_dv);
    return count > 1 ? bsc_mix_pieces(space, count, point)
                     : limit_state->gradient(limit_state->self, point->dz_dv, space->error);
}

bsc_status bsc_point_gradient(Space *space, Point *point) {
    if (point->serial != space->evaluations)
        TRY(bsc_point_value(space, point));
    space->gradients++;
    point->gradient_norm = 0;
    const bsc_status status = physical_gradient(space, point);
    if (status == BSC_NO_ANSWER)
        note_undefined(space, point);
    TRY(status);

    return bsc_point_map_gradient(space, point);
}

bsc_status bsc_point_map_gradient(const Space *space, Point *point) {
    for (size_t i = 0; i < space->n; i++)
        point->gradient[i] =
            point->slope[i] == 0 ? 0 : space->sign * point->dz_dv[i] * point->slope[i];
    bsc_joint_correlate(space->joint, point->gradient, point->gradient + space->n);
    if (space->constraint_normal)
        bsc_vector_add(space, -bsc_inner(space, space->constraint_normal, point->gradient),
                       space->constraint_normal, point->gradient);
    const double gradient_norm = bsc_length(space, point->gradient);
    if (!isfinite(gradient_norm))
        return NO_ANSWER(space->error, "the limit state's gradient is not finite");
    if (gradient_norm <= LEAST_GRADIENT * bsc_norm(space->n, point->gradient))
        return NO_ANSWER(space->error, "the limit state does not change with the random values");
    point->gradient_norm = gradient_norm;
    return BSC_OK;
}

bsc_status bsc_point_evaluate(Space *space, Point *point) {
    TRY(bsc_point_value(space, point));
    return bsc_point_gradient(space, point);
}

double bsc_point_beta(const Space *space, const Point *point) {
    return (point->g - point->slack - bsc_inner(space, point->gradient, point->u)) /
           point->gradient_norm;
}

double bsc_point_residual(const Space *space, const Point *point) {
    const double radius = bsc_length(space, point->u), unit = fmax(1, radius);
    const double along = bsc_inner(space, point->gradient, point->u) / point->gradient_norm;
    const double across = sqrt(fabs(square(radius) - square(along)));
    const double gap = fmax(fabs(point->g), fabs(point->g - point->slack)) / point->gradient_norm;
    if (point->is_provisional ? radius > 0
                              : space->reach > 0 && bsc_point_beta(space, point) > space->reach)
        return 0;
    if (space->is_level)
        return fmax(gap / (LEVEL_DISTANCE_FACTOR * space->level_error),
                    across / sqrt(space->level_error)) /
               unit;
    return fmax(gap / space->distance_tolerance, across / space->alignment_tolerance) / unit;
}
