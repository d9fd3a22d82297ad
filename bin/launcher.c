/* Detects a launch by mpirun or srun, and starts the MPI build of the tool. */
#include "launcher.h"

#include "core/pool.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The variables of Open MPI, MPICH and Slurm. Slurm's size is that of the step, not of the job,
 * because the batch script itself is a single process. */
static const struct {
    const char *rank, *size;
} launchers[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                 {"PMI_RANK", "PMI_SIZE"},
                 {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};

Launch find_launch(void) {
    const char *wanted = getenv("BETASCALE_MPI");
    if (wanted && strcmp(wanted, "0") == 0)
        return (Launch){0, 1};
    for (size_t k = 0; k < COUNT_OF(launchers); k++) {
        const char *rank = getenv(launchers[k].rank), *size = getenv(launchers[k].size);
        if (rank && size)
            return (Launch){strtoul(rank, NULL, 10), strtoul(size, NULL, 10)};
    }
    return (Launch){0, 1};
}

void exec_mpi_tool(char *const *argv) {
    char own[PATH_MAX], other[PATH_MAX + 8];
    const ssize_t length = readlink("/proc/self/exe", own, sizeof own - 1);
    if (length > 0)
        own[length] = '\0';
    snprintf(other, sizeof other, "%s-mpi", length > 0 ? own : argv[0]);
    execvp(other, argv);
}

bool asks_for_petsc(char *const *argv) {
    for (char *const *word = argv; *word; word++)
        if (strcmp(*word, "--solver=petsc") == 0 ||
            (strcmp(*word, "--solver") == 0 && word[1] && strcmp(word[1], "petsc") == 0))
            return true;
    return false;
}
