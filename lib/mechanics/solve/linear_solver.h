/* Solvers for the bordered tangent J of jacobian.h, in its scaled units. */
#ifndef BSC_MECHANICS_SOLVE_LINEAR_SOLVER_H
#define BSC_MECHANICS_SOLVE_LINEAR_SOLVER_H

#include "mechanics/solve/jacobian.h"

/* Along a path the sign of det J changes only at a bifurcation. Before the peak the negative pivots
 * count the unstable modes, of which the sign shows only whether they are odd in number. */
typedef struct {
    int determinant_sign, negative_pivots;
} Inertia;

typedef struct {
    const char *name; /* for --solver */
    bsc_status (*create)(Pool *pool, const Jacobian *jacobian, void **self, Error *error);
    /* J has changed. Its inertia is known afterwards only if that is asked for here. */
    bsc_status (*update)(void *self, Control control, bool with_inertia, Error *error);
    /* Overwrites b with J⁻¹ b, or J⁻ᵀ b, leaving at most that share of b as residual. */
    bsc_status (*solve)(void *self, bool transposed, double tolerance, double *b, Error *error);
    Inertia (*inertia)(void *self); /* before the system's state changes */
    /* What follows will not depend on what has been solved so far. */
    void (*forget)(void *self);
    size_t (*factorizations)(const void *self); /* so far, whole or in part */
    /* About the bytes that it takes in each of so many processes. */
    bsc_status (*memory)(const Discretisation *body, size_t processes, double *bytes, Error *error);
    bool is_shared; /* all processes of a run make every analysis together */
} LinearSolver;

Choices bsc_linear_solvers(void); /* the table of all, by their names */

/* The first is the default. The second is the plain reference, which the first falls back on. */
extern const LinearSolver bsc_iterative_solver, bsc_direct_solver;

/* This row has only its name and its memory. A program that is linked to PETSc gives the solver of
 * petsc/solver.h in its place. */
extern const LinearSolver bsc_absent_petsc_solver;

bsc_status bsc_multigrid_memory(const Discretisation *body, size_t processes, double *bytes,
                                Error *error);

#endif
