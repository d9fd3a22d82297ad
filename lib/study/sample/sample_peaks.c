/* Weighted moments and quantiles of the peak and of the crack's position, and the runs' warnings.
 */
#include "study/sample/sample_peaks.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "study/run/chart.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_MARKS = 400 };

/* The runs that were not lost, in the order of the samples. */
typedef struct {
    size_t count;
    bool weighted;
    double *weights; /* their sum is 1 */
    double *observed[OBSERVED_COUNT];
} PeakSample;

typedef struct {
    double value, probability;
} RankedPeak;

static bsc_status collect(Pool *pool, const PfEstimate *estimate, PeakSample *runs, Error *error) {
    *runs = (PeakSample){.weights = NEW(pool, double, estimate->response_count)};
    for (size_t k = 0; k < OBSERVED_COUNT; k++)
        runs->observed[k] = NEW(pool, double, estimate->response_count);
    TRY(POOL_STATUS(pool, error));
    double sum = 0;
    for (size_t i = 0; i < estimate->response_count; i++) {
        const SampleResponse *response = &estimate->responses[i];
        if (isnan(response->z))
            continue;
        for (size_t k = 0; k < OBSERVED_COUNT; k++)
            runs->observed[k][runs->count] = response->observed[k];
        sum += runs->weights[runs->count++] = response->weight;
        runs->weighted = runs->weighted || response->weight != 1;
    }
    bsc_scale(runs->count, 1 / sum, runs->weights);
    return BSC_OK;
}

/* 1 − Σw² is (n − 1)/n when the weights are equal. */
static Moments moments_of(const PeakSample *runs, const double *values, double *mean_error) {
    const double mean = bsc_dot(runs->count, runs->weights, values);
    const double freedom =
        fmax(1 - bsc_dot(runs->count, runs->weights, runs->weights), DBL_EPSILON);
    double squares = 0, of_mean = 0;
    for (size_t i = 0; i < runs->count; i++) {
        squares += runs->weights[i] * square(values[i] - mean);
        of_mean += square(runs->weights[i] * (values[i] - mean));
    }
    *mean_error = sqrt(of_mean / freedom);
    return (Moments){mean, sqrt(squares / freedom)};
}

static int compare_ranks(const void *first, const void *second) {
    const RankedPeak *a = first, *b = second;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (a->probability > b->probability) - (a->probability < b->probability);
}

/* Each peak stands at the middle of its step of the distribution function. */
static void rank_peaks(const PeakSample *runs, RankedPeak *ranks) {
    for (size_t i = 0; i < runs->count; i++)
        ranks[i] = (RankedPeak){runs->observed[OBSERVED_PEAK][i], runs->weights[i]};
    qsort(ranks, runs->count, sizeof *ranks, compare_ranks);
    double below = 0;
    for (size_t i = 0; i < runs->count; i++) {
        const double weight = ranks[i].probability;
        ranks[i].probability = below + weight / 2;
        below += weight;
    }
}

/* A quantile beyond the samples is left out. */
static void record_quantile(Record *map, const char *key, size_t count, const RankedPeak *ranks,
                            double p) {
    for (const RankedPeak *a = ranks, *b = ranks + 1; b < ranks + count; a++, b++)
        if (a->probability <= p && p < b->probability)
            bsc_record_number(map, key,
                              a->value + (b->value - a->value) * (p - a->probability) /
                                             (b->probability - a->probability));
}

static void record_peak(const PeakSample *runs, const RankedPeak *ranks, Record *peak) {
    double mean_error = 0;
    const Moments moments = moments_of(runs, runs->observed[OBSERVED_PEAK], &mean_error);
    bsc_record_number(peak, "mean", moments.mean);
    bsc_record_number(peak, "std", moments.std);
    bsc_record_number(peak, "mean_std_error", mean_error);
    record_quantile(peak, "q05", runs->count, ranks, 0.05);
    record_quantile(peak, "median", runs->count, ranks, 0.5);
    record_quantile(peak, "q95", runs->count, ranks, 0.95);
    bsc_record_array(peak, "values", runs->count, runs->observed[OBSERVED_PEAK]);
    if (runs->weighted)
        bsc_record_array(peak, "weights", runs->count, runs->weights);
}

static void record_crack(const PeakSample *runs, const double *places, Record *axis) {
    const Moments moments = moments_of(runs, places, &(double){0});
    bsc_record_number(axis, "mean", moments.mean);
    bsc_record_number(axis, "std", moments.std);
    bsc_record_array(axis, "values", runs->count, places);
}

/* At most MAX_MARKS peaks are drawn. They are thinned by a fourth power of their rank, which keeps
 * all of the lower tail. */
static void record_charts(const PeakSample *runs, const RankedPeak *ranks, Record *result) {
    double x[MAX_MARKS], y[MAX_MARKS];
    const size_t marks = runs->count < MAX_MARKS ? runs->count : MAX_MARKS;
    for (size_t k = 0; k < marks; k++) {
        const double share = (double)k / (double)(marks - 1);
        const RankedPeak *rank =
            &ranks[k + (size_t)((double)(runs->count - marks) * pow(share, 4))];
        x[k] = rank->value;
        y[k] = rank->probability;
    }
    const ChartSpec peaks = {"peak-distribution", "Distribution of the peak",
                             "peak load factor",  "probability",
                             LOG_SCALE,           WEIBULL_SCALE};
    const ChartSpec cracks = {"crack-positions", "Where the crack forms",
                              "x at s = 1",      "y at s = 1",
                              LINEAR_SCALE,      LINEAR_SCALE};
    bsc_chart_series(bsc_chart(result, peaks), "", MARKS, marks, x, y);
    if (!runs->weighted)
        bsc_chart_series(bsc_chart(result, cracks), "", MARKS, marks,
                         runs->observed[OBSERVED_CRACK_X], runs->observed[OBSERVED_CRACK_Y]);
}

static size_t count_remarks(const PfEstimate *estimate, uint64_t remark) {
    size_t count = 0;
    for (size_t i = 0; i < estimate->response_count; i++)
        count += !isnan(estimate->responses[i].z) && (estimate->responses[i].remarks & remark);
    return count;
}

static void warn_of_remarks(const PfEstimate *estimate, Record *result) {
    static const struct {
        uint64_t remark;
        const char *text;
    } warnings[] = {
        {MESH_TOO_COARSE,
         "the elements in the damage zone are too large for the internal length at "
         "this size: refine the mesh wherever the crack may form, or use --adapt"},
        {PATH_BRANCHED,
         "another load path branches off before the peak, so their peaks are upper bounds"},
        {PATH_CUT_SHORT, "the load path could not be followed as far below the peak as asked, so a "
                         "later, higher peak is not ruled out"},
        {POINT_CRUSHED,
         "the body fails under a point load or support, where the stress is singular: "
         "spread that force over a line, a platen or an elastic pad"},
        {OVERLOADED, "the body cannot carry its constant loads alone: they count as failures, with "
                     "a peak of 0"},
        {BARS_IDLE, "the path ends with no bar yielded, at the cracking load or where the concrete "
                    "fails: see path.until"},
        {CONCRETE_CRUSHED, "concrete with crack_closure is beyond its compressive strength, so "
                           "their peaks may be too high"},
        {BODY_RECOVERS, "that count as failures, the body can carry more after a fall: to count "
                        "the higher peak, raise path.drop"}};
    for (size_t k = 0; k < COUNT_OF(warnings); k++) {
        const size_t count = count_remarks(estimate, warnings[k].remark);
        if (count > 0)
            bsc_record_warn(result, "in %zu runs %s", count, warnings[k].text);
    }
}

/* The runs that do not fail are not followed past their end, so a run at the means is looked at in
 * their place.
 */
static bsc_status warn_of_recovery(const Instance *instance, const PfEstimate *estimate,
                                   Record *result) {
    Model *model = instance->model;
    bool has_peak = false;
    if (count_remarks(estimate, BODY_RECOVERS) > 0)
        return BSC_OK;
    model->type->forget(model);
    model->options.cautious = false;
    ATTEMPT(has_peak, bsc_model_prepare(model, instance->means, instance->error));
    if (has_peak)
        ATTEMPT(has_peak, bsc_model_peak(model, instance->means, &(double){0}, instance->error));
    return has_peak ? bsc_warn_of_peak(model, LATER_PEAK, result, instance->error) : BSC_OK;
}

bsc_status bsc_record_peaks(const Instance *instance, const Options *options,
                            const PfEstimate *estimate, Record *result) {
    PeakSample runs;
    RankedPeak *ranks = NEW(instance->pool, RankedPeak, estimate->response_count);
    TRY(collect(instance->pool, estimate, &runs, instance->error));
    if (runs.count < 2)
        return NO_ANSWER(instance->error, "fewer than two runs reached a peak: %s",
                         estimate->first_loss.message);
    rank_peaks(&runs, ranks);
    record_peak(&runs, ranks, bsc_record_map(result, "peak"));
    Record *crack = bsc_record_map(result, "crack");
    record_crack(&runs, runs.observed[OBSERVED_CRACK_X], bsc_record_map(crack, "x"));
    record_crack(&runs, runs.observed[OBSERVED_CRACK_Y], bsc_record_map(crack, "y"));
    if (instance->model->plane == SOLID)
        record_crack(&runs, runs.observed[OBSERVED_CRACK_Z], bsc_record_map(crack, "z"));
    if (options->output[0])
        record_charts(&runs, ranks, result);
    warn_of_remarks(estimate, result);
    return warn_of_recovery(instance, estimate, result);
}
