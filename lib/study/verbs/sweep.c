/* Checks every result's input, shares the results out among threads and processes, and collects
 * their rows. */
#include "study/verbs/sweep.h"

#include "core/machine.h"
#include "linalg/dense.h"
#include "study/adapt/meshing.h"
#include "study/verbs/crossover.h"
#include "study/verbs/run_scheduler.h"

#include <stdio.h>

enum { MAX_RESULTS = 100000 };

typedef struct Job Job;

typedef struct {
    const Case *problem;
    const Options *options;
    bsc_results *results;
    Job *jobs;
    Scheduler scheduler;
    size_t done;
} Sweep;

/* One result. Jobs share nothing that changes, so their numbers do not depend on the threads. */
struct Job {
    Sweep *sweep;
    double *settings;
    const void *prepared;
    size_t most_threads; /* that have room for a model like its own; 0 until that is known */
    Scheduler scheduler;
    bsc_status status;
    Error error;
};

static bsc_status count_results(const Case *problem, size_t *count, Error *error) {
    *count = problem->size_count;
    for (size_t p = 0; p < problem->parameter_count && *count <= MAX_RESULTS; p++)
        *count *= problem->parameters[p].count;
    if (*count > MAX_RESULTS)
        return BAD_INPUT(error, "%s: the sizes and the swept parameters make more than %d results",
                         problem->file, MAX_RESULTS);
    return BSC_OK;
}

/* The size varies fastest, then the last parameter. */
static void choose_settings(const Case *problem, size_t index, double *settings) {
    settings[SIZE_SLOT] = problem->sizes[index % problem->size_count];
    index /= problem->size_count;
    for (size_t p = problem->parameter_count; p-- > 0;) {
        const Parameter *parameter = &problem->parameters[p];
        settings[FIRST_PARAMETER_SLOT + p] = parameter->values[index % parameter->count];
        index /= parameter->count;
    }
}

static void append_settings(const Job *job, Error *text) {
    const Case *problem = job->sweep->problem;
    bsc_error_append(text, "s = %g", job->settings[SIZE_SLOT]);
    for (size_t p = 0; p < problem->parameter_count; p++)
        if (problem->parameters[p].count > 1)
            bsc_error_append(text, ", %s = %g", problem->parameters[p].name,
                             job->settings[FIRST_PARAMETER_SLOT + p]);
}

static void report(const Job *job, const char *detail, size_t finished) {
    Sweep *sweep = job->sweep;
    if (!sweep->options->progress)
        return;
    Error activity = {""};
    append_settings(job, &activity);
    bsc_error_append(&activity, "%s%s", *detail ? ": " : "", detail);
#pragma omp critical(bsc_progress)
    {
        sweep->done = finished > sweep->done ? finished : sweep->done;
        sweep->options->progress(sweep->options->progress_data, sweep->done, sweep->results->count,
                                 activity.message);
    }
}

static void report_activity(void *job, const char *activity) {
    report(job, activity, 0);
}

static void report_iteration(void *job, size_t evaluations, double beta) {
    char detail[80];
    snprintf(detail, sizeof detail, "beta near %.3f after %zu evaluations", beta, evaluations);
    report(job, detail, 0);
}

/* Each thread makes analyses of its own. */
static size_t threads_that_fit(const Instance *instance, size_t threads) {
    const Model *model = instance->model;
    if (!model || model->memory == 0)
        return threads;
    return (size_t)fmax(
        1, fmin((double)threads, model->problem->model->resources.memory / model->memory));
}

static bsc_status start_instance(Pool *scratch, Job *job, Instance *instance) {
    const Sweep *sweep = job->sweep;
    TRY(bsc_instance_init(scratch, sweep->problem, job->settings, instance, &job->error));
    instance->observer = (Observer){job, report_iteration};
    instance->prepared = job->prepared;
    instance->scheduler = job->scheduler;
    if (instance->model && sweep->results->verb != &bsc_verb_check)
        TRY(bsc_model_require_memory(instance->model, &job->error));
    job->most_threads = threads_that_fit(instance, sweep->options->threads);
    instance->scheduler.threads =
        job->most_threads < job->scheduler.threads ? job->most_threads : job->scheduler.threads;
    return sweep->results->verb->check(instance, sweep->options);
}

/* A mistake in the model is told with any answer, and with the reason where there is none. */
static bsc_status answer_and_warn(const Sweep *sweep, Instance *instance, Record *answer) {
    Record *mistakes = bsc_record_new(instance->pool);
    if (instance->model)
        TRY(bsc_warn_of_model(instance->model, instance->means, mistakes, instance->error));
    TRY(POOL_STATUS(instance->pool, instance->error));
    const bsc_status status = sweep->results->verb->answer(instance, sweep->options, answer);
    const Record *warnings = bsc_record_find(mistakes, "warnings");
    for (const Record *each = warnings ? warnings->first : NULL; each; each = each->next)
        if (status == BSC_OK)
            bsc_record_warn(answer, "%s", each->text);
        else if (status != BSC_SYSTEM_ERROR)
            bsc_error_append(instance->error, "; %s", each->text);
    return status;
}

static bsc_status answer_job(Pool *scratch, Job *job, Record *answer) {
    const Sweep *sweep = job->sweep;
    Instance instance;
    TRY(start_instance(scratch, job, &instance));
    TRY(answer_and_warn(sweep, &instance, answer));
    /* The verb may have solved for one of the settings. */
    bsc_copy(random_slot(sweep->problem, 0), instance.scope.slots, job->settings);
    const Record *faulty = bsc_record_find_nonfinite(answer);
    if (faulty)
        return NO_ANSWER(&job->error, "'%s' came out as no finite number",
                         faulty->key ? faulty->key : "a result");
    return BSC_OK;
}

static void record_settings(const Job *job, Record *row) {
    const Case *problem = job->sweep->problem;
    bsc_record_number(row, "s", job->settings[SIZE_SLOT]);
    Record *parameters = bsc_record_map(row, "parameters");
    for (size_t p = 0; p < problem->parameter_count; p++)
        bsc_record_number(parameters, problem->parameters[p].name,
                          job->settings[FIRST_PARAMETER_SLOT + p]);
}

static Record *run_job(Pool *pool, Job *job) {
    Pool scratch = {0};
    Record *row = bsc_record_new(pool), *answer = bsc_record_new(pool);
    report(job, "", 0);
    if (job->status == BSC_OK)
        job->status = answer ? answer_job(&scratch, job, answer) : NO_MEMORY(&job->error);
    bsc_pool_release(&scratch);
    if (!job->sweep->problem->tests)
        record_settings(job, row);
    bsc_record_flag(row, "converged", job->status == BSC_OK);
    if (job->status == BSC_OK)
        bsc_record_absorb(row, answer);
    else
        bsc_record_text(row, "reason", job->error.message);
    if (pool->failed)
        job->status = NO_MEMORY(&job->error);
    return row;
}

/* Then a process that fails cannot go on to the next row, since the others are still in this one.
 */
static bool shares_analyses(const Sweep *sweep) {
    return has_model(sweep->problem) && sweep->problem->model->resources.processes > 0;
}

static bsc_status pack_row(void *self, WorkItem *item) {
    Job *job = &((Sweep *)self)->jobs[item->index];
    Pool scratch = {0};
    const Record *row = run_job(&scratch, job);
    const bsc_status status = job->status == BSC_SYSTEM_ERROR && shares_analyses(job->sweep)
                                  ? FAIL(&item->error, job->status, "%s", job->error.message)
                                  : POOL_STATUS(&scratch, &item->error);
    item->doubtful = job->status != BSC_OK;
    PACK(&item->result, job->status);
    bsc_pack_text(&item->result, job->error.message);
    if (status == BSC_OK)
        bsc_pack_children(&item->result, row);
    bsc_pool_release(&scratch);
    return status;
}

static bsc_status unpack_row(Bytes from, Job *job, Record *row, Error *error) {
    const char *message = "";
    const bool whole = UNPACK(&from, job->status) && bsc_unpack_text(&from, &message) &&
                       bsc_unpack_children(&from, row);
    TRY(POOL_STATUS(&job->sweep->results->pool, error));
    bsc_error_set(&job->error, "%s", message);
    return whole ? BSC_OK : DAMAGED_BUFFER(error);
}

static void count_row(void *self, size_t index, size_t finished) {
    report(&((const Sweep *)self)->jobs[index], "", finished);
}

static bsc_status share_rows(Pool *scratch, Sweep *sweep, Error *error) {
    bsc_results *results = sweep->results;
    const WorkList list = {.count = results->count,
                           .has_halves = has_model(sweep->problem) && !sweep->problem->command,
                           .data = sweep,
                           .work = pack_row,
                           .advance = count_row};
    Bytes *packed = NULL;
    TRY(bsc_scheduler_run(scratch, &sweep->scheduler, &list, &packed, error));
    for (size_t i = 0; i < results->count; i++) {
        results->rows[i] = bsc_record_new(&results->pool);
        TRY(unpack_row(packed[i], &sweep->jobs[i], results->rows[i], error));
    }
    return BSC_OK;
}

/* One row after another, each of which shares its own work among all threads and processes. */
static void share_within_rows(Sweep *sweep) {
    for (size_t i = 0; i < sweep->results->count; i++) {
        Job *job = &sweep->jobs[i];
        job->scheduler.threads = sweep->scheduler.threads;
        job->scheduler.cluster = sweep->scheduler.cluster;
        job->scheduler.checkpoint = sweep->scheduler.checkpoint;
        sweep->results->rows[i] = run_job(&sweep->results->pool, job);
        report(job, "", i + 1);
        if (job->status == BSC_SYSTEM_ERROR)
            return;
    }
}

static bsc_status pass_on(const Job *job, Error *error) {
    *error = job->error;
    if (job->sweep->results->count > 1) {
        bsc_error_append(error, " [");
        append_settings(job, error);
        bsc_error_append(error, "]");
    }
    return job->status;
}

/* Finds bad input before any work is done, and before an earlier run's saved work is replaced. */
static bsc_status check_jobs(const Sweep *sweep, Error *error) {
    const size_t count = sweep->results->count;
    if (count == 1 && !sweep->options->output[0])
        return BSC_OK;
    for (Job *job = sweep->jobs; job < sweep->jobs + count; job++) {
        Pool scratch = {0};
        Instance instance;
        job->status = start_instance(&scratch, job, &instance);
        bsc_pool_release(&scratch);
        if (job->status != BSC_OK && job->status != BSC_NO_ANSWER)
            return pass_on(job, error);
    }
    return BSC_OK;
}

static bsc_status prepare_job(Pool *lasting, Pool *scratch, Job *job) {
    const Sweep *sweep = job->sweep;
    Instance instance;
    job->settings = COPY(scratch, double, job->settings, random_slot(sweep->problem, 0));
    TRY(POOL_STATUS(scratch, &job->error));
    job->settings[SIZE_SLOT] = 1;
    TRY(start_instance(scratch, job, &instance));
    return sweep->results->verb->prepare(&instance, sweep->options, lasting, &job->prepared);
}

static void prepare_jobs(Pool *lasting, const Sweep *sweep) {
    const size_t sizes = sweep->problem->size_count;
    for (Job *set = sweep->jobs; set < sweep->jobs + sweep->results->count; set += sizes) {
        Pool scratch = {0};
        Job shared = *set;
        const bsc_status status = prepare_job(lasting, &scratch, &shared);
        bsc_pool_release(&scratch);
        for (Job *job = set; job < set + sizes; job++) {
            job->prepared = shared.prepared;
            if (status != BSC_OK) {
                job->status = status;
                job->error = shared.error;
            }
        }
    }
}

static bsc_status outcome(size_t count, const Job *jobs, Error *error) {
    const Job *worst = NULL;
    for (size_t i = 0; i < count; i++)
        if (jobs[i].status != BSC_OK && (!worst || jobs[i].status < worst->status))
            worst = &jobs[i];
    return worst ? pass_on(worst, error) : BSC_OK;
}

static bsc_status make_jobs(Pool *pool, Sweep *sweep, Error *error) {
    const size_t count = sweep->results->count, slots = random_slot(sweep->problem, 0);
    double *settings = NEW(pool, double, count *slots);
    sweep->jobs = NEW(pool, Job, count);
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < count; i++) {
        Job *job = &sweep->jobs[i];
        *job =
            (Job){.sweep = sweep,
                  .settings = settings + i * slots,
                  .scheduler = {
                      .threads = 1, .context = i + 1, .report = report_activity, .listener = job}};
        choose_settings(sweep->problem, i, job->settings);
    }
    return BSC_OK;
}

static bsc_status run_jobs(Pool *scratch, Sweep *sweep, Error *error) {
    bsc_results *results = sweep->results;
    TRY(make_jobs(scratch, sweep, error));
    TRY(check_jobs(sweep, error));
    TRY(bsc_run_scheduler(scratch, sweep->problem, results->verb, sweep->options, &sweep->scheduler,
                          error));
    for (const Job *job = sweep->jobs; job < sweep->jobs + results->count; job++)
        if (job->most_threads > 0 && job->most_threads < sweep->scheduler.threads)
            sweep->scheduler.threads = job->most_threads;
    if (shares_analyses(sweep)) {
        sweep->scheduler.threads = 1;
        sweep->scheduler.cluster = NULL;
    }
    if (results->verb->prepare)
        prepare_jobs(scratch, sweep);
    if (results->verb == &bsc_verb_sample)
        share_within_rows(sweep);
    else
        TRY(share_rows(scratch, sweep, error));
    if (results->verb == &bsc_verb_form)
        bsc_record_crossover(results->count, sweep->problem->size_count, results->rows);
    const bsc_status status = outcome(results->count, sweep->jobs, error);
    if (status != BSC_SYSTEM_ERROR)
        results->notice =
            bsc_run_scheduler_finish(&results->pool, &sweep->scheduler, sweep->options);
    TRY(POOL_STATUS(&results->pool, error));
    return status;
}

static bsc_status give_resources(Pool *pool, const Options *options, const Case **problem,
                                 Error *error) {
    const LinearSolver *solver =
        options->solver == &bsc_absent_petsc_solver ? options->petsc_solver : options->solver;
    const Cluster alone = {.size = 1, .local_size = 1},
                  *cluster = options->sample.cluster ? options->sample.cluster : &alone;
    if (options->solver && !solver)
        return BAD_INPUT(error, "--solver petsc needs the program betascale-mpi, built with PETSc: "
                                "run ./bootstrap petsc");
    if (!has_model(*problem))
        return BSC_OK;
    TRY(bsc_copy_case(pool, problem, error));
    (*problem)->model->resources =
        (Resources){solver, solver && solver->is_shared ? cluster->size : 0,
                    bsc_available_memory(cluster->local_size)};
    return BSC_OK;
}

bsc_status bsc_sweep(const Case *problem, const char *verb, const Options *options,
                     bsc_results *results, Error *error) {
    Sweep sweep = {.problem = problem, .options = options, .results = results};
    results->fingerprint = problem->fingerprint;
    results->seed = options->seed;
    TRY(bsc_verb_find(verb, &results->verb, error));
    TRY(count_results(problem, &results->count, error));
    results->rows = NEW(&results->pool, Record *, results->count);
    TRY(POOL_STATUS(&results->pool, error));
    Pool scratch = {0};
    bsc_status status =
        options->adapt ? bsc_ask_for_accuracy(&scratch, &sweep.problem, error) : BSC_OK;
    if (status == BSC_OK)
        status = give_resources(&scratch, options, &sweep.problem, error);
    if (status == BSC_OK)
        status = run_jobs(&scratch, &sweep, error);
    bsc_pool_release(&scratch);
    return status;
}
