/* `sample`: the probability of failure and the statistics of the response, by simulation. */
#include "core/number.h"
#include "probability/normal.h"
#include "study/run/limit.h"
#include "study/run/unused.h"
#include "study/sample/sample_centres.h"
#include "study/sample/sample_mesh.h"
#include "study/sample/sample_peaks.h"

#include <math.h>

/* The estimate is called rough with fewer failures, if one sample gives a larger share of pf, or
 * with a larger CoV. */
enum { FEW_FAILURES = 10 };
static const double LARGE_SHARE = 0.2, ROUGH_COV = 0.4;

/* In the correlation of a sampled field; above this the user is told. */
static const double NOTABLE_CORRELATION_ERROR = 0.03;

static const double Z_95 = 1.959963984540054; /* Φ⁻¹(0.975) */

enum { MAX_LEVEL_SAMPLES = 10000000 };

/* Default numbers of samples for a formula and for an analysis, which take seconds or minutes: in
 * all, in a level of subset simulation, and at most on the way to a target CoV. */
static const size_t SAMPLES[] = {100000, 200}, LEVEL_SAMPLES[] = {20000, 500},
                    MOST_SAMPLES[] = {100000000, 20000};

static bsc_status check(const Instance *instance, const Options *options) {
    const SampleOptions *own = &options->sample;
    if (own->realisation.terms > 0 && own->realisation.method != BY_KARHUNEN_LOEVE)
        return BAD_INPUT(instance->error, "--kl-terms goes with --realisation kl");
    if (own->realisation.spacing > 0 && own->realisation.method != BY_GRID)
        return BAD_INPUT(instance->error, "--grid-spacing goes with --realisation grid");
    if (own->method == SUBSET_SIMULATION && own->samples > MAX_LEVEL_SAMPLES)
        return BAD_INPUT(instance->error, "a level of subset simulation has at most %d samples",
                         MAX_LEVEL_SAMPLES);
    return bsc_limit_check(instance, options);
}

static size_t choose_samples(const SampleOptions *own, bool expensive) {
    if (own->samples > 0)
        return own->samples;
    if (own->method == SUBSET_SIMULATION)
        return LEVEL_SAMPLES[expensive];
    if (own->target_cov > 0)
        return MOST_SAMPLES[expensive];
    return SAMPLES[expensive];
}

/* The score interval of Wilson (1927) for a count. Weighted estimates are skewed, and taken as
 * lognormal. */
static void record_interval(const PfEstimate *estimate, bool counted, Record *map) {
    const double pf = estimate->pf, n = (double)estimate->samples, widening = square(Z_95) / n;
    const double middle = (pf + widening / 2) / (1 + widening);
    const double half = sqrt(widening * (pf * (1 - pf) + widening / 4)) / (1 + widening);
    const double factor = exp(Z_95 * sqrt(estimate->variance) / pf);
    bsc_record_number(map, "lower", fmin(1, counted ? middle - half : pf / factor));
    bsc_record_number(map, "upper", fmin(1, counted ? middle + half : pf * factor));
}

static void record_estimate(const PfEstimate *estimate, const SampleOptions *own, Record *result) {
    const double pf = fmin(estimate->pf, 1), cov = sqrt(estimate->variance) / estimate->pf;
    bsc_record_number(result, "pf", pf);
    bsc_record_number(result, "pf_cov", cov);
    bsc_record_flag(result, "pf_is_upper_bound", false);
    bsc_record_text(result, "_relation", "");
    record_interval(estimate, own->method == MONTE_CARLO, bsc_record_map(result, "pf_interval"));
    if (pf < 1)
        bsc_record_number(result, "beta", -bsc_normal_quantile(pf));
    if (estimate->failures < FEW_FAILURES)
        bsc_record_warn(result, "only %zu of the samples failed, so pf and its CoV are rough",
                        estimate->failures);
    else if (estimate->largest_share > LARGE_SHARE)
        bsc_record_warn(
            result,
            "one sample gives %.0f %% of pf, so pf and its CoV are rough: there may be a way of "
            "failing far from the β-points; take more samples, or try --method subset",
            100 * estimate->largest_share);
    else if (cov > ROUGH_COV)
        bsc_record_warn(
            result, "with a CoV of %.2g, pf gives only the order of magnitude: take more samples",
            cov);
    if (own->target_cov > 0 && cov > own->target_cov)
        bsc_record_warn(result,
                        "the CoV is %.2g, above the target of %g: allow more with --samples", cov,
                        own->target_cov);
}

/* The CoV of 1 says that pf may be anywhere from 0 to the bound. */
static void record_bound(double bound, Record *result) {
    bsc_record_number(result, "pf", bound);
    bsc_record_number(result, "pf_cov", 1);
    bsc_record_flag(result, "pf_is_upper_bound", true);
    bsc_record_text(result, "_relation", "<");
    Record *interval = bsc_record_map(result, "pf_interval");
    bsc_record_number(interval, "lower", 0);
    bsc_record_number(interval, "upper", bound);
    bsc_record_warn(
        result,
        "no failure was seen, so pf is no estimate but an upper bound, at 95 %% confidence");
}

static bsc_status record_losses(const PfEstimate *estimate, double upper, Record *result,
                                Error *error) {
    const double lower = fmin(estimate->pf, 1);
    bsc_record_count(result, "failed_runs", estimate->lost);
    if (estimate->lost == 0)
        return BSC_OK;
    Error account;
    bsc_error_set(&account,
                  "%zu of %zu runs gave no value: pf is %.3g if they are all safe, and %.3g if "
                  "they all fail; the first: %s",
                  estimate->lost, estimate->samples, lower, upper, estimate->first_loss.message);
    if (estimate->lost > estimate->samples / 2)
        return NO_ANSWER(error, "%s", account.message);
    Record *bounds = bsc_record_map(result, "pf_bounds");
    bsc_record_number(bounds, "lower", lower);
    bsc_record_number(bounds, "upper", upper);
    bsc_record_warn(result, "%s", account.message);
    return BSC_OK;
}

static void record_zeros(const PfEstimate *estimate, Record *result) {
    if (estimate->zeros == 0)
        return;
    if (estimate->lacks_zeros) {
        bsc_record_warn(result,
                        "the limit state is exactly zero at %zu samples or more, which count as "
                        "safe; to count those of the saved work too, run without --resume",
                        estimate->zeros);
        return;
    }
    bsc_record_count(result, "zero_samples", estimate->zeros);
    bsc_record_warn(result,
                    "the limit state is exactly zero at %zu of %zu samples, which count as safe, "
                    "since failure is below zero; as failures they would make pf about %.3g",
                    estimate->zeros, estimate->samples,
                    fmin(1, estimate->pf + estimate->zero_probability));
}

static bsc_status record_probability(const PfEstimate *estimate, const SampleOptions *own,
                                     Record *result, Error *error) {
    const bool seen = estimate->failures > 0 && estimate->pf > 0;
    const double upper =
        fmin(1, (seen ? estimate->pf : estimate->upper_bound) + estimate->lost_probability);
    if (seen && !(estimate->variance > 0))
        return NO_ANSWER(error, "pf is near %.0e, too small for its error to be computed",
                         estimate->pf);
    if (seen)
        record_estimate(estimate, own, result);
    else
        record_bound(upper, result);
    bsc_record_count(result, "samples", estimate->samples);
    bsc_record_count(result, "failures", estimate->failures);
    record_zeros(estimate, result);
    return record_losses(estimate, upper, result, error);
}

static void record_limit_state(Scatter z, Record *result) {
    if (!isfinite(z.mean) || !isfinite(z.squares / z.weight))
        return;
    Record *map = bsc_record_map(result, "limit_state");
    bsc_record_number(map, "mean", z.mean);
    bsc_record_number(map, "std", sqrt(z.squares / z.weight));
}

static void record_realisation(const FieldSampler *field_sampler, Record *result) {
    if (field_sampler->method == BEST_REALISATION)
        return;
    Record *map = bsc_record_map(result, "realisation");
    bsc_record_text(map, "method", bsc_realisation_methods[field_sampler->method]);
    bsc_record_count(map, "normals", field_sampler->normals);
    bsc_record_number(map, "correlation_error", field_sampler->error);
    if (field_sampler->error > NOTABLE_CORRELATION_ERROR)
        bsc_record_warn(result,
                        "the sampled fields' correlation is off by up to %.2g: more terms, a finer "
                        "grid or a weaker cross-correlation would lessen that",
                        field_sampler->error);
}

static bsc_status simulate(Instance *instance, const Options *options, const Sampler *sampler,
                           PfEstimate *estimate, Record *details) {
    const SampleMethod method = options->sample.method;
    size_t extra_runs = 0;
    if (method == IMPORTANCE_SAMPLING)
        TRY(bsc_sample_around_beta_points(instance, options, sampler, estimate, &extra_runs,
                                          details));
    else if (method == SUBSET_SIMULATION) {
        TRY(bsc_sample_subsets(instance->pool, sampler, estimate));
        bsc_record_count(bsc_record_map(details, "subset"), "levels", estimate->levels);
        bsc_record_count(bsc_record_map(details, "subset"), "runs", estimate->runs);
        TRY(bsc_check_by_beta_points(instance, options, sampler, estimate, &extra_runs, details));
    } else
        TRY((method == MONTE_CARLO ? bsc_sample_plain : bsc_sample_latin)(instance->pool, sampler,
                                                                          estimate));
    bsc_record_count(details, "evaluations", estimate->samples + estimate->retried + extra_runs);
    return BSC_OK;
}

static bsc_status sample_and_record(Instance *instance, const Options *options, Record *result) {
    const SampleOptions *own = &options->sample;
    FieldSampler field_sampler;
    PfEstimate estimate;
    Sampler sampler = {.field_sampler = &field_sampler,
                       .scheduler = &instance->scheduler,
                       .seed = options->seed,
                       .target_cov = own->target_cov,
                       .error = instance->error};
    RealisationOptions realisation = own->realisation;
    realisation.keeps_ties = bsc_checkpoint_is_of_first_release(instance->scheduler.checkpoint);
    TRY(bsc_field_sampler_init(instance->pool, &instance->joint, realisation, &field_sampler,
                               instance->error));
    TRY(bsc_sample_runner(instance, options, &sampler));
    TRY(bsc_sampler_prepare(instance->pool, &sampler));
    sampler.samples = choose_samples(own, sampler.expensive);
    bsc_record_text(result, "method", bsc_sample_methods[own->method]);
    bsc_record_count(result, "seed", options->seed);
    TRY(simulate(instance, options, &sampler, &estimate, result));
    TRY(record_probability(&estimate, own, result, instance->error));
    record_limit_state(estimate.z, result);
    record_realisation(&field_sampler, result);
    if (!instance->model)
        return BSC_OK;
    bsc_record_count(result, "retried_runs", estimate.retried);
    return bsc_record_peaks(instance, options, &estimate, result);
}

static bsc_status answer(Instance *instance, const Options *options, Record *result) {
    Record *limit = bsc_record_new(result->pool);
    if (is_adaptive(instance->problem))
        TRY(bsc_choose_sample_mesh(&instance, limit));
    const bsc_status status = sample_and_record(instance, options, result);
    bsc_record_absorb(result, limit);
    return bsc_report_unused(instance, status, result);
}

static const Column columns[] = {{"_relation", "", GENERAL, 0},
                                 {"pf", "pf", SCIENTIFIC, 3},
                                 {"pf_cov", "CoV", FIXED, 3},
                                 {"beta", "beta", FIXED, 3},
                                 {"discretization.beta_error", "mesh error", FIXED, 3},
                                 {"samples", "samples", FIXED, 0},
                                 {"failed_runs", "lost", FIXED, 0},
                                 {"pf_bounds.upper", "pf if lost fail", SCIENTIFIC, 3},
                                 {"peak.mean", "mean peak", GENERAL, 5},
                                 {"peak.std", "std", GENERAL, 4},
                                 {"crack.x.mean", "crack x", GENERAL, 4},
                                 {"crack.y.mean", "crack y", GENERAL, 4},
                                 {"crack.z.mean", "crack z", GENERAL, 4},
                                 {"discretization.elements", "elements", FIXED, 0},
                                 {0}};

const Verb bsc_verb_sample = {
    .name = "sample", .check = check, .answer = answer, .columns = columns};
