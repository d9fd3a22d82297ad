/* What mpirun or srun has told this process through its environment. */
#ifndef BSC_BIN_LAUNCHER_H
#define BSC_BIN_LAUNCHER_H

#include <stddef.h>

typedef struct {
    size_t rank, size; /* 0 and 1 if neither has started it, or with BETASCALE_MPI=0 */
} Launch;

Launch find_launch(void);

/* Becomes betascale-mpi, which is looked for beside this program. Returns only if it cannot. */
void hand_over_to_mpi(char *const *argv);

#endif
