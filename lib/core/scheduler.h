/* Shares independent work items among threads and processes, and skips those in the checkpoint.
 * The results and their order do not depend on the number of threads or processes. */
#ifndef BSC_CORE_SCHEDULER_H
#define BSC_CORE_SCHEDULER_H

#include "core/checkpoint.h"
#include "core/cluster.h"

typedef struct {
    size_t threads;
    const Cluster *cluster; /* or NULL */
    Checkpoint *checkpoint; /* or NULL */
    uint64_t context;       /* distinguishes schedulers that share a checkpoint */
    /* Receives progress messages, from any thread. May be NULL. */
    void (*report)(void *listener, const char *activity);
    void *listener;
} Scheduler;

typedef struct {
    size_t index;
    size_t worker; /* the thread's number, below Scheduler.threads */
    ByteBuffer result;
    bool doubtful; /* the machine may be at fault, as with a full disk: do not save it */
    Error error;
} WorkItem;

typedef struct {
    uint64_t name; /* with an item's index, it must determine that item's result */
    size_t first, count;
    bool has_halves; /* threads with no item stay to help: see core/halves.h */
    void *data;
    bsc_status (*work)(void *data, WorkItem *item);
    /* Called after each item with the number finished, by one thread at a time. May be NULL. */
    void (*advance)(void *data, size_t index, size_t finished);
} WorkList;

/* Gives the results of the items from `first` on. If one fails, all processes fail alike. */
bsc_status bsc_scheduler_run(Pool *pool, const Scheduler *scheduler, const WorkList *list,
                             Bytes **results, Error *error);

/* Waits for all processes, and gives them all the failure of the first that has one. They must
 * name the same `topic`, which shows that they are at the same point of the same run. */
bsc_status bsc_scheduler_agree(const Scheduler *scheduler, uint64_t topic, bsc_status status,
                               Error *error);

PRINTF_LIKE(2) void bsc_scheduler_report(const Scheduler *scheduler, const char *format, ...);

#endif
