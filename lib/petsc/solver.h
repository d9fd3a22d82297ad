/* The solver for large solids, on PETSc. All processes of MPI_COMM_WORLD, which must have been
 * joined, make the same analysis. Each holds its whole state, but only a share of the matrices and
 * of the work on them. These files are linked into betascale-mpi alone. */
#ifndef BSC_PETSC_SOLVER_H
#define BSC_PETSC_SOLVER_H

#include "mechanics/solve/linear_solver.h"

extern const LinearSolver bsc_petsc_solver;

/* Before MPI is left. */
void bsc_petsc_finish(void);

#endif
