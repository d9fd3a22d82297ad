/* The processes of a run, joined by MPI. Only the first prints and saves. */
#ifndef BSC_BIN_MPI_RANKS_H
#define BSC_BIN_MPI_RANKS_H

#include "core/cluster.h"

#include <stdio.h>

typedef struct {
    Cluster cluster;

    bool allows_threads; /* beside the one that calls MPI */
    bool broken;         /* one has left, so there are no more exchanges */
    bool share_analyses; /* so the others may be waiting in the solver */
    FILE *captured;      /* the standard error of a rank other than 0 */
    int real_stderr;     /* the descriptor that it had before */
} Ranks;

void join_ranks(Ranks *ranks);

/* Waits for the others, and gives this process's exit code. */
int leave_ranks(Ranks *ranks, bsc_status status);

#endif
