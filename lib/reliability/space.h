/* The limit state in the space of independent standard normals, without factoring the correlation
 * matrix R0 of the Nataf model (Liu and Der Kiureghian 1986).
 *
 * A vector of that space is stored as 2n numbers: y, and then R0 y. For a point, R0 y is the
 * correlated normals c; for a gradient, y is ∂z/∂c. Sums act on both halves alike, and
 *
 *     ⟨a, b⟩ = y_aᵀ R0 y_b,
 *
 * so only products with R0 are needed, and it may be singular. The origin is the point at which
 * every value is at its median. A point is "beyond" if the limit surface z = 0 lies between it and
 * the origin. */
#ifndef BSC_RELIABILITY_SPACE_H
#define BSC_RELIABILITY_SPACE_H

#include "probability/joint.h"
#include "reliability/limit_state.h"

/* Beyond this, Φ(−β) is zero in floating point. */
#define FAR_RADIUS 38.0

#define USUAL_LEVEL_ERROR 0.01

typedef struct {
    double *u, *gradient; /* vectors of the space */
    double *v, *slope;    /* the physical values, and dv/dc */
    double *dz_dv;
    double g;             /* ±z, with the sign that makes it positive at the origin */
    double gradient_norm; /* ‖gradient‖ of g */
    /* Where z has several pieces, the gradient is a weighted mean of theirs, and g is above the
     * same mean of their values by `slack`. */
    bool is_mixed;
    double slack;
    bool is_provisional;    /* see LimitState */
    size_t serial;          /* the number of the evaluation that gave g */
    const LimitState *part; /* evaluated in place of the whole limit state, or NULL */
} Point;

typedef struct {
    void *self;
    void (*iterated)(void *self, size_t evaluations, double beta);
} Observer;

/* Kept over all evaluations of the whole limit state, whatever their purpose. */
typedef struct {
    double *beyond; /* the nearest point beyond the surface; tracked only if not NULL */
    double beyond_radius;
    size_t undefined_count; /* points at which there was no value */
    double undefined_radius;
    Error undefined_reason; /* at the nearest of them */
} EvaluationHistory;

typedef struct {
    const Joint *joint;
    LimitState limit_state;
    size_t n;
    double sign; /* g = sign · z */
    /* Relative to max(1, β): how far a β-point may be from the surface, and from its normal. */
    double distance_tolerance, alignment_tolerance;
    double level_error;     /* of β, that a search among level pieces may leave */
    bool is_level;          /* several pieces have been active near the surface; see Point */
    bool noisy;             /* small differences of z are dominated by solver noise */
    const LimitState *part; /* for new points */
    /* A unit vector, or NULL. It is projected out of gradients, so that a search stays in the
     * hyperplane normal to it. */
    const double *constraint_normal;
    EvaluationHistory history;
    size_t evaluations, gradients;
    double reach; /* a search ends where its plane is further than this; 0 for no limit */
    size_t evaluation_limit;                 /* on `evaluations`; 0 for none */
    bool bounds_checked, never_changes_sign; /* see bsc_check_bounds */
    Observer observer;
    Error *error;
} Space;

Space bsc_space(const Joint *joint, LimitState limit_state, Error *error);

/* Also sets the tolerances. */
void bsc_space_set_noisy(Space *space, bool noisy);

double *bsc_vector_new(Pool *pool, const Space *space);
double bsc_inner(const Space *space, const double *a, const double *b);
double bsc_length(const Space *space, const double *a);
double bsc_separation(const Space *space, const double *a, const double *b);
void bsc_vector_add(const Space *space, double factor, const double *a, double *sum);
void bsc_vector_set(const Space *space, double factor, const double *a, double *result);

/* Projects `count` orthonormal vectors out of `vector`, and returns the remaining length. */
double bsc_orthogonalise(const Space *space, size_t count, double *const *basis, double *vector);

bsc_status bsc_point_init(Pool *pool, const Space *space, Point *point);
void bsc_point_copy(const Space *space, const Point *from, Point *to);

static inline void swap_points(Point *a, Point *b) {
    const Point held = *a;
    *a = *b;
    *b = held;
}

static inline const LimitState *limit_state_at(const Space *space, const Point *point) {
    return point->part ? point->part : &space->limit_state;
}

/* Whether the point is across the surface from the origin. The surface itself counts as safe. */
static inline bool is_beyond(const Space *space, const Point *point) {
    return point->g < 0 || (point->g == 0 && space->sign < 0);
}

/* Each is BSC_NO_ANSWER where the result is not finite, and a gradient also where it is zero. */
bsc_status bsc_point_value(Space *space, Point *point);
bsc_status bsc_point_gradient(Space *space, Point *point);
/* The gradient in the space, from the point's dz_dv and slope. */
bsc_status bsc_point_map_gradient(const Space *space, Point *point);
bsc_status bsc_point_evaluate(Space *space, Point *point); /* both */

/* pieces.c. Sets dz_dv and the slack of the point last evaluated, from its `count` pieces. */
bsc_status bsc_mix_pieces(Space *space, size_t count, Point *point);

/* Evaluates the point again unless it was the last one, since derivatives are taken there. */
bsc_status bsc_point_revisit(Space *space, Point *point);

/* The distance from the origin to the plane on which the linearisation at the point is zero. */
double bsc_point_beta(const Space *space, const Point *point);

/* The larger of the distances from the surface and from its normal through the origin, each over
 * its tolerance. At most 1 at a β-point. */
double bsc_point_residual(const Space *space, const Point *point);

/* Evaluates g with each value at the end of its range towards which g falls. If g is still positive
 * there, sets `never_changes_sign` and gives BSC_NO_ANSWER with the reason. */
bsc_status bsc_check_bounds(Space *space, const Point *point);

#endif
