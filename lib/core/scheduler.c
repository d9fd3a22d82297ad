/* Runs a work list: round robin among processes, and dynamically scheduled among OpenMP threads. */
#include "core/scheduler.h"

#include "core/fingerprint.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

/* In bytes; a longer progress message is cut short. */
enum { ACTIVITY_SIZE = 160 };

/* The state of one list in this process, which computes every `ranks`-th item. */
typedef struct {
    const Scheduler *scheduler;
    const WorkList *list;
    uint64_t name;
    size_t rank, ranks, finished;
    Bytes *results;
    Pool **pools; /* of each worker */
    bsc_status status;
    Error *error;
} ListRun;

static void record_outcome(ListRun *run, const WorkItem *item, bsc_status status, bool is_new) {
    const WorkList *list = run->list;
    if (status != BSC_OK && run->status == BSC_OK) {
        run->status = status;
        *run->error = item->error;
    }
    if (status != BSC_OK)
        return;
    if (is_new && !item->doubtful && run->scheduler->checkpoint)
        bsc_checkpoint_add(run->scheduler->checkpoint, (CheckpointKey){run->name, item->index},
                           buffer_bytes(&item->result));
    run->finished += run->ranks; /* for progress only: assumes that all processes are as fast */
    if (list->advance)
        list->advance(list->data, item->index,
                      run->finished < list->count ? run->finished : list->count);
}

/* Returns false once any item has failed. */
static bool do_item(ListRun *run, size_t i, size_t worker) {
    const Checkpoint *checkpoint = run->scheduler->checkpoint;
    WorkItem item = {
        .index = run->list->first + i, .worker = worker, .result = {.pool = run->pools[worker]}};
    const bool is_new =
        !checkpoint ||
        !bsc_checkpoint_find(checkpoint, (CheckpointKey){run->name, item.index}, &run->results[i]);
    bsc_status status = is_new ? run->list->work(run->list->data, &item) : BSC_OK;
    if (status == BSC_OK)
        status = POOL_STATUS(item.result.pool, &item.error);
    if (is_new)
        run->results[i] = buffer_bytes(&item.result);
    bool no_failure = true;
#pragma omp critical(bsc_scheduler)
    {
        record_outcome(run, &item, status, is_new);
        no_failure = run->status == BSC_OK;
    }
    return no_failure;
}

static int thread_count(const ListRun *run, size_t items) {
    const size_t useful = run->list->has_halves ? 2 * items : items;
    return (int)(useful < run->scheduler->threads ? useful : run->scheduler->threads);
}

static void do_own_items(ListRun *run) {
    const size_t own = (run->list->count + run->ranks - 1 - run->rank) / run->ranks;
    if (own == 0)
        return;

    bool no_failure = true;
#pragma omp parallel for schedule(dynamic) firstprivate(no_failure)                                \
    num_threads(thread_count(run, own))
    for (size_t k = 0; k < own; k++)
        no_failure =
            no_failure && do_item(run, run->rank + k * run->ranks, (size_t)omp_get_thread_num());
}

static bsc_status read_status(Bytes from, size_t rank, uint64_t topic, Error *error) {
    uint64_t its_topic = 0;
    bsc_status status = BSC_OK;
    const char *message = "";
    if (!UNPACK(&from, its_topic) || its_topic != topic || !UNPACK(&from, status) ||
        !bsc_unpack_text(&from, &message))
        return FAIL(error, BSC_SYSTEM_ERROR,
                    "process %zu is not doing the same work as the others: all need the same "
                    "case, options and version (for separate runs, set BETASCALE_MPI=0)",
                    rank);
    return status == BSC_OK ? BSC_OK : FAIL(error, status, "%s", message);
}

static bsc_status agree(Pool *scratch, const Cluster *cluster, uint64_t topic, bsc_status status,
                        Error *error) {
    ByteBuffer own_status = {.pool = scratch};
    PACK(&own_status, topic);
    PACK(&own_status, status);
    bsc_pack_text(&own_status, status == BSC_OK ? "" : error->message);
    Bytes *all = NEW(scratch, Bytes, cluster->size);
    TRY(POOL_STATUS(scratch, error));
    TRY(cluster->exchange(cluster->self, buffer_bytes(&own_status), scratch, all, error));
    for (size_t rank = 0; rank < cluster->size; rank++)
        TRY(read_status(all[rank], rank, topic, error));
    return BSC_OK;
}

bsc_status bsc_scheduler_agree(const Scheduler *scheduler, uint64_t topic, bsc_status status,
                               Error *error) {
    if (!scheduler->cluster)
        return status;
    Pool scratch = {0};
    const bsc_status agreed = agree(&scratch, scheduler->cluster, topic, status, error);
    bsc_pool_release(&scratch);
    return agreed;
}

static bsc_status exchange_results(Pool *pool, ListRun *run) {
    const Cluster *cluster = run->scheduler->cluster;
    const size_t count = run->list->count;
    ByteBuffer own = {.pool = pool};
    for (size_t i = run->rank; i < count; i += run->ranks)
        bsc_pack_sized(&own, run->results[i].at, run->results[i].size);
    Bytes *all = NEW(pool, Bytes, run->ranks);
    TRY(POOL_STATUS(pool, run->error));
    TRY(cluster->exchange(cluster->self, buffer_bytes(&own), pool, all, run->error));
    for (size_t i = 0; i < count; i++)
        if (!bsc_unpack_sized(&all[i % run->ranks], &run->results[i]))
            return DAMAGED_BUFFER(run->error);
    return BSC_OK;
}

bsc_status bsc_scheduler_run(Pool *pool, const Scheduler *scheduler, const WorkList *list,
                             Bytes **results, Error *error) {
    ListRun run = {.scheduler = scheduler,
                   .list = list,
                   .name = bsc_fingerprint(scheduler->context, &list->name, sizeof list->name),
                   .rank = scheduler->cluster ? scheduler->cluster->rank : 0,
                   .ranks = scheduler->cluster ? scheduler->cluster->size : 1,
                   .results = NEW(pool, Bytes, list->count),
                   .pools = NEW(pool, Pool *, scheduler->threads),
                   .error = error};
    for (size_t worker = 0; worker < scheduler->threads && !pool->failed; worker++)
        run.pools[worker] = bsc_pool_child(pool);
    TRY(POOL_STATUS(pool, error));
    *results = run.results;
    do_own_items(&run);
    TRY(bsc_scheduler_agree(scheduler, run.name + list->first + list->count, run.status, error));
    return scheduler->cluster ? exchange_results(pool, &run) : BSC_OK;
}

void bsc_scheduler_report(const Scheduler *scheduler, const char *format, ...) {
    if (!scheduler->report)
        return;
    char activity[ACTIVITY_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(activity, sizeof activity, format, arguments);
    va_end(arguments);
    scheduler->report(scheduler->listener, activity);
}
