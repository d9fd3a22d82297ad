/* What mpirun or srun has told this process through its environment. */
#ifndef BSC_BIN_LAUNCHER_H
#define BSC_BIN_LAUNCHER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t rank, size; /* 0 and 1 if neither has started it, or with BETASCALE_MPI=0 */
} Launch;

Launch find_launch(void);

/* Replaces this process by betascale-mpi, from the same folder. Returns only on failure. */
void exec_mpi_tool(char *const *argv);

/* Whether the words have `--solver petsc`, which only the MPI build can have. */
bool asks_for_petsc(char *const *argv);

#endif
