/* The library's Cluster interface on MPI: an all-gather of bytes, which also detects a process that
 * has left the run. */
#include "ranks.h"

#ifdef WITH_PETSC
#include "petsc/solver.h"
#endif

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* In place of a size: this process is leaving, or has more than MPI can count. */
enum { LEAVING = -1, TOO_LARGE = -2 };

/* The pause between polls: it leaves the processor to others, and delays an exchange little. */
enum { POLL_NANOSECONDS = 200000 };

/* A process that drops out of a collective call would leave the others waiting for ever. */
static void *abort_if_null(void *memory) {
    if (!memory) {
        MPI_Abort(MPI_COMM_WORLD, BSC_SYSTEM_ERROR);
        exit(BSC_SYSTEM_ERROR);
    }
    return memory;
}

/* Polls and sleeps, because MPI_Wait spins and would take a processor from ranks still at work. */
static int *gather_sizes(Pool *pool, const Ranks *ranks, int own) {
    int *sizes = abort_if_null(NEW(pool, int, ranks->cluster.size));
    MPI_Request request;
    MPI_Iallgather(&own, 1, MPI_INT, sizes, 1, MPI_INT, MPI_COMM_WORLD, &request);
    for (int arrived = 0; !arrived;) {
        MPI_Request_get_status(request, &arrived, MPI_STATUS_IGNORE);
        if (!arrived)
            nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return sizes;
}

static bsc_status exchange(void *self, Bytes own, Pool *pool, Bytes *all, Error *error) {
    Ranks *ranks = self;
    if (ranks->broken)
        return FAIL(error, BSC_SYSTEM_ERROR, "a process has left the run");
    const int *sizes = gather_sizes(pool, ranks, own.size <= INT_MAX ? (int)own.size : TOO_LARGE);
    int *starts = abort_if_null(NEW(pool, int, ranks->cluster.size + 1));
    for (size_t r = 0; r < ranks->cluster.size; r++)
        if (sizes[r] == LEAVING) {
            ranks->broken = true;
            return FAIL(error, BSC_SYSTEM_ERROR, "process %zu has left the run", r);
        }
    for (size_t r = 0; r < ranks->cluster.size; r++) {
        if (sizes[r] == TOO_LARGE || sizes[r] > INT_MAX - starts[r])
            return FAIL(error, BSC_SYSTEM_ERROR,
                        "the results are over 2 GB: ask for fewer at once");
        starts[r + 1] = starts[r] + sizes[r];
    }
    unsigned char *bytes =
        abort_if_null(NEW(pool, unsigned char, (size_t)starts[ranks->cluster.size]));
    MPI_Allgatherv(own.at, (int)own.size, MPI_BYTE, bytes, sizes, starts, MPI_BYTE, MPI_COMM_WORLD);
    for (size_t r = 0; r < ranks->cluster.size; r++)
        all[r] = (Bytes){bytes + starts[r], (size_t)sizes[r]};
    return BSC_OK;
}

static size_t count_local_ranks(void) {
    MPI_Comm machine;
    int count = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
    return (size_t)count;
}

void join_ranks(Ranks *ranks) {
    int rank = 0, size = 1, support = 0;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0); /* a lone process needs no daemon */
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    setenv("BETASCALE_MPI", "0", 1); /* an outside solver may be betascale too */
    *ranks = (Ranks){.cluster = {(size_t)rank, (size_t)size, count_local_ranks(), ranks, exchange},
                     .allows_threads = support >= MPI_THREAD_FUNNELED,
                     .captured = rank > 0 ? tmpfile() : NULL};
    if (ranks->captured) {
        ranks->real_stderr = dup(STDERR_FILENO);
        dup2(fileno(ranks->captured), STDERR_FILENO);
    }
}

static void print_captured(const Ranks *ranks) {
    dup2(ranks->real_stderr, STDERR_FILENO);
    rewind(ranks->captured);
    for (char line[1200]; fgets(line, sizeof line, ranks->captured);)
        fprintf(stderr, "process %zu: %s", ranks->cluster.rank, line);
}

/* Only rank 0 prints and sets the exit code. Another rank's messages are printed only if it leaves
 * while rank 0 is still running. */
int leave_ranks(Ranks *ranks, bsc_status status) {
    Pool pool = {0};
    if (ranks->share_analyses && status == BSC_SYSTEM_ERROR && ranks->cluster.size > 1) {
        if (ranks->captured)
            print_captured(ranks);
        MPI_Abort(MPI_COMM_WORLD, BSC_SYSTEM_ERROR);
    }
    const bool alone = !ranks->broken && gather_sizes(&pool, ranks, LEAVING)[0] != LEAVING;
    bsc_pool_release(&pool);
    if (alone && ranks->captured)
        print_captured(ranks);
#ifdef WITH_PETSC
    bsc_petsc_finish();
#endif
    MPI_Finalize();
    return ranks->cluster.rank == 0 ? (int)status : 0;
}
