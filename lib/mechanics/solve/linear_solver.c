/* The table of linear solvers. */
#include "mechanics/solve/linear_solver.h"

/* Measured on beams of 20-node hexahedra: the bytes for each entry of an element's matrix, and for
 * each unknown. */
static const double MULTIGRID_BY_ENTRY = 5.5, MULTIGRID_BY_UNKNOWN = 1700;

bsc_status bsc_multigrid_memory(const Discretisation *body, size_t processes, double *bytes,
                                Error *error) {
    (void)error;
    *bytes = (MULTIGRID_BY_ENTRY * block_entries(&body->pattern) +
              MULTIGRID_BY_UNKNOWN * (double)body->order) /
             (double)processes;
    return BSC_OK;
}

const LinearSolver bsc_absent_petsc_solver = {.name = "petsc", .memory = bsc_multigrid_memory};

static const LinearSolver *const solvers[] = {&bsc_iterative_solver, &bsc_direct_solver,
                                              &bsc_absent_petsc_solver};

Choices bsc_linear_solvers(void) {
    return CHOICES_BY_POINTER(solvers);
}
