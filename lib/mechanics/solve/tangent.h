/* A nonlinear system together with a solver for its bordered tangent J (see jacobian.h). Vectors
 * here are in the system's own units. */
#ifndef BSC_MECHANICS_SOLVE_TANGENT_H
#define BSC_MECHANICS_SOLVE_TANGENT_H

#include "mechanics/solve/linear_solver.h"

typedef struct {
    NonlinearSystem *system;
    Jacobian jacobian;
    const LinearSolver *solver;
    void *state; /* the solver's */
    double *work;
    bool is_stiff;       /* the body is known to have no mechanism */
    double updates_left; /* after which there is no answer; usually infinite */
} Tangent;

/* The tangent must stay where it is afterwards. */
bsc_status bsc_tangent_init(Pool *pool, NonlinearSystem *system, const LinearSolver *solver,
                            Tangent *tangent, Error *error);

/* Takes J at the state that the system last evaluated, which must stay as it is while J is used.
 * Its inertia is known only if that is asked for here. */
bsc_status bsc_tangent_update(Tangent *tangent, Control control, bool with_inertia, Error *error);

/* Overwrites b with J⁻¹ b, or J⁻ᵀ b, leaving at most that share of b as residual. */
bsc_status bsc_tangent_solve(Tangent *tangent, bool transposed, double tolerance, double *b,
                             Error *error);

/* The path's direction: the solution for a unit change of the control. It starts from what is
 * there, which may have any scale, or be zero. */
bsc_status bsc_tangent_direction(Tangent *tangent, double tolerance, double *direction,
                                 Error *error);

static inline Inertia tangent_inertia(const Tangent *tangent) {
    return tangent->solver->inertia(tangent->state);
}

#endif
