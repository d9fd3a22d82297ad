/* Monte Carlo, Latin hypercube and importance sampling:
 *
 *     pf = (1/N) Σ w_i [z(ξ_i) < 0],      w = φ(ξ)/h(ξ),
 *
 * where h is the sampling density, so that w = 1 in the first two. With a target CoV, samples are
 * added in rounds until it is met. */
#include "core/number.h"
#include "linalg/dense.h"
#include "reliability/sampling/sampling_latin.h"
#include "reliability/sampling/sampling_run.h"

#include <math.h>

/* The variance of a Latin hypercube is estimated from independent replicates ("designs"). With too
 * few samples for these there is a single design, and the Monte Carlo variance is used as a
 * bound. */
enum { LATIN_DESIGNS = 20, LEAST_DESIGN = 10 };

/* An estimate of the CoV from less than this does not stop a run. */
enum { LEAST_FAILURES = 20, LEAST_EXPENSIVE_SAMPLES = 100, LEAST_CHEAP_SAMPLES = 2000 };

/* Bounds the memory for the results of a round. */
enum { MAX_ROUND_ITEMS = 1 << 14 };

/* The random streams of the designs' permutations, far from those of the samples. */
static const uint64_t DESIGN_STREAMS = UINT64_C(1) << 61;

/* Cheap samples are divided into at least so many work items, so that all threads have work. */
enum { CHEAP_ITEMS = 100, MAX_ITEM_SIZE = 1000 };

/* With a target CoV the designs are at most this large, since a run can stop only between them. */
enum { MAX_TARGET_DESIGN = 1000 };

/* A round adds at least this share of the samples so far. */
static const double LEAST_GROWTH = 0.125;

/* The samples are divided into independent designs, and each design into work items. */
typedef struct {
    const Sampler *sampler;
    const Mixture *mixture; /* NULL for none */
    double *log_peaks;      /* ln(share/σ^m) − ‖centre‖²/2σ² */
    bool latin;
    size_t design_size, item_size, items_per_design;
    Pool *pool;
    PfEstimate *estimate;
    Accumulator total;
    struct {
        double count, failures_squared, product, size_squared; /* sums over the designs */
    } designs;
} SamplingPlan;

static size_t fewer(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t divide_up(size_t whole, size_t part) {
    return (whole + part - 1) / part;
}

/* Draws ξ, and returns φ(ξ) over the mixture's density. */
static double draw_from_mixture(const SamplingPlan *plan, Random random, double *xi) {
    const Mixture *mixture = plan->mixture;
    const size_t m = plan->sampler->field_sampler->normals;
    bsc_random_normals(&random, m, xi);
    size_t chosen = 0;
    for (double left = bsc_random_uniform(&random);
         chosen + 1 < mixture->count && left > mixture->shares[chosen];)
        left -= mixture->shares[chosen++];
    bsc_scale(m, mixture->deviations[chosen], xi);
    bsc_axpy(m, 1, mixture->centres + chosen * m, xi);
    const double half_square = bsc_dot(m, xi, xi) / 2;
    double ratio = 0;
    for (size_t k = 0; k < mixture->count; k++)
        ratio += exp(plan->log_peaks[k] + half_square +
                     (bsc_dot(m, mixture->centres + k * m, xi) - half_square) /
                         square(mixture->deviations[k]));
    return 1 / ratio;
}

static double draw(const SamplingPlan *plan, size_t index, double *xi) {
    const Sampler *sampler = plan->sampler;
    const size_t m = sampler->field_sampler->normals;
    Random random = random_stream(sampler->seed, sampler->first_stream + index);
    if (plan->mixture)
        return draw_from_mixture(plan, random, xi);
    if (plan->latin) {
        const size_t design = index / plan->design_size, start = design * plan->design_size;
        bsc_latin_point(random_stream(sampler->seed, DESIGN_STREAMS + design), random,
                        fewer(plan->design_size, sampler->samples - start), index - start, m, xi);
    } else
        bsc_random_normals(&random, m, xi);
    return 1;
}

static size_t first_sample(const SamplingPlan *plan, size_t item) {
    return fewer(item / plan->items_per_design * plan->design_size +
                     item % plan->items_per_design * plan->item_size,
                 plan->sampler->samples);
}

static bsc_status run_item(void *self, WorkItem *item) {
    const SamplingPlan *plan = self;
    double *xi = plan->sampler->workspaces[item->worker].xi;
    BatchWriter writer = start_batch(plan->sampler, item);
    for (size_t i = first_sample(plan, item->index), end = first_sample(plan, item->index + 1);
         i < end; i++) {
        SampleResponse response = {.weight = draw(plan, i, xi)};
        TRY(bsc_batch_run(&writer, xi, &response));
        if (plan->sampler->keeps_responses)
            bsc_response_pack(&writer.responses, &response);
    }
    bsc_batch_pack(&writer);
    return BSC_OK;
}

static void report(void *self, size_t index, size_t finished) {
    const SamplingPlan *plan = self;
    const PfEstimate *estimate = plan->estimate;
    const Sampler *sampler = plan->sampler;
    const size_t done = fewer(estimate->samples + finished * plan->item_size, sampler->samples);
    (void)index;
    if (sampler->target_cov > 0 && estimate->pf > 0)
        bsc_scheduler_report(sampler->scheduler, "%zu samples, pf near %.2g with CoV %.2g", done,
                             estimate->pf, sqrt(estimate->variance) / estimate->pf);
    else if (sampler->target_cov > 0)
        bsc_scheduler_report(sampler->scheduler, "%zu samples", done);
    else
        bsc_scheduler_report(sampler->scheduler, "%zu of %zu samples", done, sampler->samples);
}

static bsc_status keep_responses(const SamplingPlan *plan, Bytes responses) {
    PfEstimate *estimate = plan->estimate;
    for (SampleResponse response; bsc_response_unpack(&responses, &response);) {
        estimate->responses =
            GROW(plan->pool, SampleResponse, estimate->responses, estimate->response_count);
        if (!estimate->responses)
            return NO_MEMORY(plan->sampler->error);
        estimate->responses[estimate->response_count++] = response;
    }
    return BSC_OK;
}

static bsc_status take_design(SamplingPlan *plan, const Bytes *results) {
    Accumulator design = {0};
    for (size_t k = 0; k < plan->items_per_design; k++) {
        Batch batch;
        TRY(bsc_batch_unpack(results[k], &batch, plan->sampler->error));
        TRY(keep_responses(plan, batch.responses));
        bsc_estimate_count(plan->estimate, &batch);
        bsc_accumulator_add(&design, &batch.accumulator);
    }
    bsc_accumulator_add(&plan->total, &design);
    plan->designs.count++;
    plan->designs.failures_squared += square(design.sum);
    plan->designs.product += design.sum * (double)design.samples;
    plan->designs.size_squared += square((double)design.samples);
    return BSC_OK;
}

/* From Σ (failures − pf · size)² over the independent units: the designs, or else the samples. The
 * standard error is at least the contribution of one failure. */
static double variance_of(const SamplingPlan *plan, double pf) {
    const double n = (double)plan->total.samples;
    const bool by_design = plan->latin && plan->designs.count >= LATIN_DESIGNS / 2.0;
    const double count = by_design ? plan->designs.count : n;
    const double squares = by_design
                               ? plan->designs.failures_squared - 2 * pf * plan->designs.product +
                                     square(pf) * plan->designs.size_squared
                               : plan->total.squares - n * square(pf);
    const double one_failure = plan->total.sum / fmax(1, (double)plan->total.failures);
    return fmax(squares * count / fmax(1, count - 1), square(one_failure)) / square(n);
}

static void summarise(const SamplingPlan *plan) {
    const Accumulator *total = &plan->total;
    const double n = (double)total->samples;
    PfEstimate *estimate = plan->estimate;
    estimate->pf = total->sum / n;
    estimate->variance = variance_of(plan, estimate->pf);
    estimate->failures = total->failures;
    estimate->upper_bound =
        fmin(1, bsc_zero_failure_bound(n) / (plan->mixture ? plan->mixture->shares[0] : 1));
    estimate->lost_probability = total->lost_weight / n;
    estimate->zero_probability = total->zero_weight / n;
    estimate->largest_share = total->sum > 0 ? total->largest / total->sum : 0;
    estimate->z = total->z;
}

static bsc_status run_round(Pool *scratch, SamplingPlan *plan, size_t first_design,
                            size_t designs) {
    const WorkList list = {.name = plan->sampler->first_stream,
                           .first = first_design * plan->items_per_design,
                           .count = designs * plan->items_per_design,
                           .data = plan,
                           .work = run_item,
                           .advance = report};
    Bytes *results = NULL;
    TRY(bsc_scheduler_run(scratch, plan->sampler->scheduler, &list, &results,
                          plan->sampler->error));
    for (size_t d = 0; d < designs; d++)
        TRY(take_design(plan, results + d * plan->items_per_design));
    summarise(plan);
    return BSC_OK;
}

static bool is_precise(const SamplingPlan *plan) {
    const PfEstimate *estimate = plan->estimate;
    return plan->sampler->target_cov > 0 && estimate->failures >= LEAST_FAILURES &&
           sqrt(estimate->variance) <= plan->sampler->target_cov * estimate->pf;
}

/* With a target, half of the estimated remainder, but at most as many as are done. */
static size_t round_designs(const SamplingPlan *plan, size_t done) {
    const Sampler *sampler = plan->sampler;
    const PfEstimate *estimate = plan->estimate;
    const size_t most = divide_up(MAX_ROUND_ITEMS, plan->items_per_design);
    if (sampler->target_cov == 0)
        return most;
    if (done == 0)
        return plan->latin
                   ? LATIN_DESIGNS
                   : divide_up(sampler->expensive ? LEAST_EXPENSIVE_SAMPLES : LEAST_CHEAP_SAMPLES,
                               plan->design_size);
    const double growth = estimate->variance / square(sampler->target_cov * estimate->pf) - 1;
    return fewer(most, (size_t)ceil((double)done * fmax(LEAST_GROWTH, fmin(growth / 2, 1))));
}

static void divide(SamplingPlan *plan) {
    const Sampler *sampler = plan->sampler;
    plan->design_size = plan->item_size =
        sampler->expensive ? 1 : fewer(MAX_ITEM_SIZE, divide_up(sampler->samples, CHEAP_ITEMS));
    if (plan->latin && sampler->samples < (size_t)LATIN_DESIGNS * LEAST_DESIGN)
        plan->design_size = sampler->samples;
    else if (plan->latin)
        plan->design_size = divide_up(sampler->samples, LATIN_DESIGNS);
    if (plan->latin && sampler->target_cov > 0)
        plan->design_size =
            fewer(plan->design_size, sampler->expensive ? LEAST_DESIGN : MAX_TARGET_DESIGN);
    plan->items_per_design = divide_up(plan->design_size, plan->item_size);
}

static bsc_status run(SamplingPlan plan) {
    *plan.estimate = (PfEstimate){0};
    divide(&plan);
    const size_t all = divide_up(plan.sampler->samples, plan.design_size);
    bsc_status status = BSC_OK;
    for (size_t done = 0; done < all && status == BSC_OK && !is_precise(&plan);) {
        Pool scratch = {0};
        const size_t designs = fewer(round_designs(&plan, done), all - done);
        status = run_round(&scratch, &plan, done, designs);
        bsc_pool_release(&scratch);
        done += designs;
    }
    return status;
}

bsc_status bsc_sample_plain(Pool *pool, const Sampler *sampler, PfEstimate *estimate) {
    return run((SamplingPlan){.sampler = sampler, .pool = pool, .estimate = estimate});
}

bsc_status bsc_sample_latin(Pool *pool, const Sampler *sampler, PfEstimate *estimate) {
    return run(
        (SamplingPlan){.sampler = sampler, .latin = true, .pool = pool, .estimate = estimate});
}

bsc_status bsc_sample_mixture(Pool *pool, const Sampler *sampler, const Mixture *mixture,
                              PfEstimate *estimate) {
    const size_t m = sampler->field_sampler->normals;
    double *log_peaks = NEW(pool, double, mixture->count);
    TRY(POOL_STATUS(pool, sampler->error));
    for (size_t k = 0; k < mixture->count; k++)
        log_peaks[k] = log(mixture->shares[k]) - (double)m * log(mixture->deviations[k]) -
                       square(bsc_norm(m, mixture->centres + k * m) / mixture->deviations[k]) / 2;
    return run((SamplingPlan){.sampler = sampler,
                              .mixture = mixture,
                              .log_peaks = log_peaks,
                              .pool = pool,
                              .estimate = estimate});
}
