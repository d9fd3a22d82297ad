/* `fit` for the distribution of strength at one size. */
#include "study/fit_record.h"

#include "scaling/sample_fit.h"
#include "scaling/weibull.h"
#include "study/law_record.h"

/* Stephens's 1 % point of A² (1 + 0.2/√n), for Weibull's law with both parameters fitted. */
static const double POOR_WEIBULL_FIT = 1.038;

static bool differs(const Table *table, TableColumn column, double from) {
    for (size_t row = 0; row < table->count && table->columns[column]; row++)
        if (table->columns[column][row] != from)
            return true;
    return false;
}

static bsc_status check_sample(const Table *table, const Fit *fit, Error *error) {
    if (differs(table, STD_COLUMN, 0) || differs(table, COUNT_COLUMN, 1))
        return BAD_INPUT(error, "a distribution is fitted to single tests, but this table has "
                                "means, with a column of deviations or counts");
    if (table->count <= fit->count || table->count < 2)
        return BAD_INPUT(error, "this needs at least %zu tests, but there %s %zu",
                         fit->count > 1 ? fit->count + 1 : 2, table->count > 1 ? "are" : "is",
                         table->count);
    if (!differs(table, STRENGTH_COLUMN, table->columns[STRENGTH_COLUMN][0]))
        return BAD_INPUT(error, "all the strengths are equal, so they show no scatter to fit");
    return BSC_OK;
}

static bsc_status record_moduli(const Fit *fit, Strengths sample, Record *map, Error *error) {
    const Moments moments = bsc_strength_moments(sample);
    if (fit->count > 0 && fit->which[0] == LAW_SHAPE)
        bsc_record_number(map, "likelihood", fit->numbers.of[LAW_SHAPE]);
    bsc_record_number(map, "regression", bsc_modulus_by_regression(sample));
    bsc_record_if_known(map, "cov", bsc_modulus_from_cov(moments.std / moments.mean));
    if (!has_number(&fit->numbers, LAW_COMPRESSIVE_STRENGTH))
        return BSC_OK;
    double modulus = 0;
    TRY(bsc_rossi_modulus(fit->numbers.of[LAW_COMPRESSIVE_STRENGTH], &modulus, error));
    bsc_record_number(map, "rossi", modulus);
    return BSC_OK;
}

/* Each of these two fills in the fitted cumulative hazard at every strength. */
static bsc_status fit_weibull(Instance *instance, Strengths sample, Fit *fit, double *hazards,
                              Record *chart, Record *result) {
    TRY(bsc_weibull_fit(sample, fit, instance->error));
    const double shape = fit->numbers.of[LAW_SHAPE], scale = fit->numbers.of[LAW_SCALE];
    for (size_t i = 0; i < sample.count; i++)
        hazards[i] = pow(sample.values[i] / scale, shape);
    bsc_record_fit(fit, instance->problem->tests, result);
    bsc_chart_weibull(chart, "weibull", shape, scale, 0.1 / (double)sample.count);
    if (fit->count == 2 &&
        bsc_anderson_darling(sample.count, hazards) * (1 + 0.2 / sqrt((double)sample.count)) >
            POOR_WEIBULL_FIT)
        bsc_record_warn(result, "the tests do not follow Weibull's law (Anderson-Darling test, at "
                                "1 %%), so do not rely on its tail; try the law 'grafted'");
    return record_moduli(fit, sample, bsc_record_map(result, "modulus"), instance->error);
}

static bsc_status fit_graft(Instance *instance, Strengths sample, Fit *fit, double *hazards,
                            Record *chart, Record *result) {
    Chain chain;
    TRY(bsc_graft_fit(instance->pool, sample, fit, instance->error));
    TRY(bsc_chain_of_numbers(&fit->numbers, &chain, instance->error));
    size_t in_tail = 0;
    for (size_t i = 0; i < sample.count; i++) {
        hazards[i] = bsc_chain_cumulative_hazard(&chain, sample.values[i]);
        in_tail += sample.values[i] <= chain.graft;
    }
    bsc_record_fit(fit, instance->problem->tests, result);
    Record *graft = bsc_record_map(result, "graft");
    bsc_record_number(graft, "strength", chain.graft);
    bsc_record_count(graft, "tests_below", in_tail);
    bsc_chart_chain(chart, "grafted", &chain, 1, 0.1 / (double)sample.count);
    return BSC_OK;
}

bsc_status bsc_answer_with_distribution(Instance *instance, const Options *options,
                                        Record *result) {
    const Table *table = instance->problem->tests;
    const Law *law = options->scaling.law;
    const Strengths sample = {table->count, bsc_table_sorted_strengths(instance->pool, table)};
    double *hazards = NEW(instance->pool, double, sample.count),
           *positions = NEW(instance->pool, double, sample.count);
    Fit fit;
    TRY(POOL_STATUS(instance->pool, instance->error));
    TRY(bsc_fit_prepare(law, table, options->scaling.fixed, &fit, instance->error));
    TRY(check_sample(table, &fit, instance->error));
    Record *chart = options->output[0] ? bsc_distribution_chart(result) : NULL;
    for (size_t i = 0; i < sample.count; i++)
        positions[i] = plotting_position(i, sample.count);
    bsc_chart_series(chart, "tests", MARKS, sample.count, sample.values, positions);
    TRY((law == &bsc_laws[WEIBULL_LAW] ? fit_weibull : fit_graft)(instance, sample, &fit, hazards,
                                                                  chart, result));
    const Moments moments = bsc_strength_moments(sample);
    bsc_record_number(bsc_record_map(result, "sample"), "mean", moments.mean);
    bsc_record_number(bsc_record_map(result, "sample"), "std", moments.std);
    bsc_record_number(bsc_record_map(result, "goodness"), "anderson_darling",
                      bsc_anderson_darling(sample.count, hazards));
    if (table->columns[SIZE_COLUMN] && differs(table, SIZE_COLUMN, table->columns[SIZE_COLUMN][0]))
        bsc_record_warn(result, "the tests are of several sizes and were taken as one sample, so "
                                "the size effect is counted as scatter");
    return BSC_OK;
}
