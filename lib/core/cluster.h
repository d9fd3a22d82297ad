/* The processes of one run. Each runs the same program on the same case; they differ only in
 * which work items they compute. */
#ifndef BSC_CORE_CLUSTER_H
#define BSC_CORE_CLUSTER_H

#include "core/byte_buffer.h"

typedef struct {
    size_t rank, size;
    size_t local_size; /* the processes on this machine, this one included */
    void *self;
    /* All-gather: each process sends `own` and receives the bytes of all `size` processes, in
     * memory from the pool. Fails if a process has left the run. */
    bsc_status (*exchange)(void *self, Bytes own, Pool *pool, Bytes *all, Error *error);
} Cluster;

#endif
