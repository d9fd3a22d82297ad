/* Importance sampling from a mixture of normals centred on the β-points, on its own or as a check
 * of subset simulation. */
#include "study/sample/sample_centres.h"

#include "study/form/form.h"

#include <math.h>

enum { CHECK_SAMPLES = 4000, EXPENSIVE_CHECK_SAMPLES = 400 };

/* Subset simulation is too low if it is below the check by the first number of standard errors of
 * their difference. It is grossly so if the second number of each does not close the gap. */
static const double NOTABLE_ERRORS = 3.5, GROSS_ERRORS = 4;

static const char INCOMPLETE_SEARCH[] =
    "the search for other ways of failing could not cover every direction";

/* The name of the search in a checkpoint. No work list of the sampling has it. */
static const uint64_t SEARCH_LIST = UINT64_MAX;

typedef struct {
    Instance *instance;
    const Options *options;
} CentreSearch;

typedef struct {
    KnownPoints points;
    size_t evaluations;
    const char *reason; /* why there are no points */
    bool is_unchecked;
} Centres;

/* A search that fails leaves no points and its reason. It has an instance of its own, so that the
 * one which does the samples is the same on every process. */
static bsc_status search(Pool *scratch, const CentreSearch *self, WorkItem *item) {
    Instance own;
    BetaPoints found = {0};
    TRY(bsc_instance_init(scratch, self->instance->problem, self->instance->scope.slots, &own,
                          &item->error));
    own.observer = self->instance->observer;
    size_t evaluations = 0;
    bool succeeded = false;
    ATTEMPT(succeeded, bsc_failure_points(&own, self->options, &found, &evaluations));
    const size_t count = succeeded ? found.count : 0;
    item->doubtful = !succeeded;
    bsc_pack_count(&item->result, evaluations);
    bsc_pack_count(&item->result, count);
    bsc_pack_text(&item->result, succeeded ? "" : item->error.message);
    for (size_t k = 0; k < count; k++)
        PACK(&item->result, found.points[k].beta);
    for (size_t k = 0; k < count; k++)
        bsc_pack(&item->result, found.points[k].point.u, own.joint.count * sizeof(double));
    PACK(&item->result, (uint8_t){found.is_unchecked});
    return BSC_OK;
}

static bsc_status run_search(void *self, WorkItem *item) {
    Pool scratch = {0};
    const bsc_status status = search(&scratch, self, item);
    bsc_pool_release(&scratch);
    return status;
}

/* The search is a work item, so that one process does it and it is saved. What release 0.1.0 saved
 * lacks the last byte. */
static bsc_status find_centres(Instance *instance, const Options *options, Centres *found) {
    KnownPoints *points = &found->points;
    const WorkList list = {.name = SEARCH_LIST,
                           .count = 1,
                           .data = &(CentreSearch){instance, options},
                           .work = run_search};
    const size_t n = instance->joint.count;
    Bytes *from = NULL;
    TRY(bsc_scheduler_run(instance->pool, &instance->scheduler, &list, &from, instance->error));
    if (!bsc_unpack_count(from, &found->evaluations) || !bsc_unpack_count(from, &points->count) ||
        !bsc_unpack_text(from, &found->reason) ||
        points->count != from->size / sizeof(double) / (n + 1))
        return DAMAGED_BUFFER(instance->error);
    points->betas = COPY(instance->pool, double, from->at, points->count *(n + 1));
    TRY(POOL_STATUS(instance->pool, instance->error));
    points->ys = points->betas + points->count;
    found->is_unchecked = from->size % sizeof(double) == 1 && from->at[from->size - 1] != 0;
    return BSC_OK;
}

bsc_status bsc_sample_around_beta_points(Instance *instance, const Options *options,
                                         const Sampler *sampler, PfEstimate *estimate,
                                         size_t *extra_runs, Record *result) {
    Centres found = {0};
    Mixture mixture;
    size_t pilot_runs = 0;
    TRY(find_centres(instance, options, &found));
    TRY(bsc_choose_mixture(instance->pool, sampler, found.points, true, &mixture, &pilot_runs));
    *extra_runs = found.evaluations + pilot_runs;
    Record *centres = bsc_record_map(result, "importance_sampling");
    bsc_record_count(centres, "beta_points", found.points.count);
    if (found.points.count > 0)
        bsc_record_number(centres, "beta_form", found.points.betas[0]);
    else
        bsc_record_warn(result, "no β-point was found, so the samples are %s: %s",
                        mixture.count > 1 ? "drawn around the failures of a pilot run"
                                          : "plain ones",
                        found.reason);
    bsc_record_count(centres, "centres", mixture.count - 1);
    if (found.is_unchecked && mixture.count > 1)
        bsc_record_warn(result, "%s, so pf may be too low", INCOMPLETE_SEARCH);
    return mixture.count > 1 ? bsc_sample_mixture(instance->pool, sampler, &mixture, estimate)
                             : bsc_sample_plain(instance->pool, sampler, estimate);
}

static void warn_unchecked(const char *cause, Record *result) {
    bsc_record_warn(result,
                    "subset simulation can be led astray, and this result was not checked, so it "
                    "may be too low: %s",
                    cause);
}

/* The most that the subsets' own error allows. That error is taken as lognormal. */
static double upper_limit(const PfEstimate *subsets) {
    return subsets->pf > 0 ? subsets->pf * exp(GROSS_ERRORS * estimate_cov(subsets))
                           : subsets->upper_bound;
}

static bool is_too_low(const PfEstimate *subsets, const PfEstimate *check) {
    const double claimed = subsets->pf > 0 ? subsets->pf : subsets->upper_bound;
    return check->pf - claimed > NOTABLE_ERRORS * sqrt(subsets->variance + check->variance);
}

/* Where runs are cheap, a gross error is a failure, and the user repeats them by importance
 * sampling. Otherwise the check's estimate replaces that of the subsets. */
static bsc_status compare(const Sampler *sampler, const PfEstimate *check, PfEstimate *subsets,
                          Record *result) {
    if (!sampler->expensive &&
        check->pf - GROSS_ERRORS * sqrt(check->variance) > upper_limit(subsets))
        return NO_ANSWER(
            sampler->error,
            "the levels have led away from the likeliest failure: they give %.2g, "
            "which is too low, as samples around the β-points give %.2g; use --method is",
            subsets->pf, check->pf);
    if (!is_too_low(subsets, check))
        return BSC_OK;
    bsc_record_number(bsc_record_map(result, "subset"), "rejected_pf", subsets->pf);
    bsc_record_warn(
        result,
        "the levels went astray: they give %.2g, which is too low, so pf is that of the "
        "%zu samples around the β-points that checked them; use --method is for more",
        subsets->pf, check->samples);
    subsets->pf = check->pf;
    subsets->variance = check->variance;
    subsets->failures = check->failures;
    subsets->largest_share = check->largest_share;
    subsets->lost_probability = fmax(subsets->lost_probability, check->lost_probability);
    return BSC_OK;
}

static bsc_status check_at(const Sampler *sampler, Pool *pool, KnownPoints points,
                           PfEstimate *estimate, size_t *extra_runs, Record *result) {
    Mixture mixture;
    PfEstimate check;
    Sampler brief = *sampler;
    brief.samples = sampler->expensive ? EXPENSIVE_CHECK_SAMPLES : CHECK_SAMPLES;
    brief.target_cov = 0;
    brief.keeps_responses = false;
    TRY(bsc_choose_mixture(pool, &brief, points, false, &mixture, &(size_t){0}));
    if (mixture.count == 1 && points.count > 0 && sampler->expensive)
        warn_unchecked("the β-point is too near the median to check it by", result);
    if (mixture.count == 1)
        return BSC_OK;
    TRY(bsc_sample_mixture(pool, &brief, &mixture, &check));
    *extra_runs += check.samples;
    if (check.lost > check.samples / 2)
        warn_unchecked("most runs around the β-points gave no value", result);
    return compare(sampler, &check, estimate, result);
}

bsc_status bsc_check_by_beta_points(Instance *instance, const Options *options,
                                    const Sampler *sampler, PfEstimate *estimate,
                                    size_t *extra_runs, Record *result) {
    const bool is_plain = estimate->levels == 1 && estimate->failures > 0;
    Centres found = {0};
    if (sampler->expensive && is_plain)
        return BSC_OK;
    if (sampler->expensive && options->form.scope == LOCAL_SEARCH) {
        warn_unchecked("--search local leaves out the search for the β-points", result);
        return BSC_OK;
    }
    TRY(find_centres(instance, options, &found));
    *extra_runs = found.evaluations;
    if (found.points.count == 0 && !is_plain && (sampler->expensive || estimate->failures > 0))
        warn_unchecked("no β-point was found to check it by", result);
    else if (found.is_unchecked && !is_plain)
        warn_unchecked(INCOMPLETE_SEARCH, result);
    return check_at(sampler, instance->pool, found.points, estimate, extra_runs, result);
}
