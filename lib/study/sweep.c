#include "study/sweep.h"

#include "linalg/dense.h"

#include <stdio.h>

enum { MAX_RESULTS = 100000 };

typedef struct {
    const Case *problem;
    const Options *options;
    bsc_results *results;
    size_t done;
} Sweep;

/* One result. Jobs share nothing that changes, so their numbers do not depend on the threads. */
typedef struct {
    Sweep *sweep;
    Pool *pool; /* for its record */
    double *settings;
    bsc_status status;
    Error error;
} Job;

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
    bsc_error_append(&activity, "%s", detail);
#pragma omp critical(bsc_progress)
    {
        sweep->done += finished;
        sweep->options->progress(sweep->options->progress_data, sweep->done, sweep->results->count,
                                 activity.message);
    }
}

static void report_iteration(void *job, size_t evaluations, double beta) {
    char detail[80];
    snprintf(detail, sizeof detail, ": beta near %.3f after %zu evaluations", beta, evaluations);
    report(job, detail, 0);
}

static bsc_status check_job(Pool *scratch, Job *job) {
    const Sweep *sweep = job->sweep;
    Instance instance;
    TRY(bsc_instance_init(scratch, sweep->problem, job->settings, &instance, &job->error));
    return sweep->results->verb->check(&instance, sweep->options);
}

static bsc_status answer_job(Pool *scratch, Job *job, Record *answer) {
    const Sweep *sweep = job->sweep;
    Instance instance;
    TRY(POOL_STATUS(job->pool, &job->error));
    TRY(bsc_instance_init(scratch, sweep->problem, job->settings, &instance, &job->error));
    instance.observer = (Observer){job, report_iteration};
    if (instance.model)
        instance.model->solver = sweep->options->solver;
    TRY(sweep->results->verb->check(&instance, sweep->options));
    TRY(sweep->results->verb->answer(&instance, sweep->options, answer));
    bsc_copy(random_slot(sweep->problem, 0), instance.scope.slots,
             job->settings); /* if solved for */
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

static Record *run_job(Job *job) {
    const Case *problem = job->sweep->problem;
    Pool scratch = {0};
    Record *row = bsc_record_new(job->pool), *answer = bsc_record_new(job->pool);
    report(job, "", 0);
    job->status = answer_job(&scratch, job, answer);
    bsc_pool_release(&scratch);
    if (!problem->tests)
        record_settings(job, row);
    bsc_record_flag(row, "converged", job->status == BSC_OK);
    if (job->status == BSC_OK)
        bsc_record_absorb(row, answer);
    else
        bsc_record_text(row, "reason", job->error.message);
    if (job->pool->failed)
        job->status = NO_MEMORY(&job->error);
    report(job, "", 1);
    return row;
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

/* Bad input in a later result must not cost the work done on earlier ones. */
static bsc_status check_jobs(size_t count, Job *jobs, Error *error) {
    for (size_t i = count > 1 ? 0 : 1; i < count; i++) {
        Pool scratch = {0};
        jobs[i].status = check_job(&scratch, &jobs[i]);
        bsc_pool_release(&scratch);
        if (jobs[i].status != BSC_OK && jobs[i].status != BSC_NO_ANSWER)
            return pass_on(&jobs[i], error);
    }
    return BSC_OK;
}

static bsc_status outcome(size_t count, const Job *jobs, Error *error) {
    const Job *gravest = NULL;
    for (size_t i = 0; i < count; i++)
        if (jobs[i].status != BSC_OK && (!gravest || jobs[i].status < gravest->status))
            gravest = &jobs[i];
    return gravest ? pass_on(gravest, error) : BSC_OK;
}

bsc_status bsc_sweep(const Case *problem, const char *verb, const Options *options,
                     bsc_results *results, Error *error) {
    Pool *pool = &results->pool;
    Sweep sweep = {problem, options, results, 0};
    results->fingerprint = problem->fingerprint;
    results->seed = options->seed;
    TRY(bsc_verb_find(verb, &results->verb, error));
    TRY(count_results(problem, &results->count, error));
    const size_t count = results->count;
    Job *jobs = NEW(pool, Job, count);
    results->rows = NEW(pool, Record *, count);
    for (size_t i = 0; i < count && !pool->failed; i++)
        jobs[i] = (Job){.sweep = &sweep,
                        .pool = bsc_pool_child(pool),
                        .settings = NEW(pool, double, random_slot(problem, 0))};
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < count; i++)
        choose_settings(problem, i, jobs[i].settings);
    TRY(check_jobs(count, jobs, error));
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads((int)(options->threads < count ? options->threads : count))
    for (size_t i = 0; i < count; i++)
        results->rows[i] = run_job(&jobs[i]);
    return outcome(count, jobs, error);
}
