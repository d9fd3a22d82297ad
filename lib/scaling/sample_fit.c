#include "scaling/sample_fit.h"

#include "scaling/line.h"
#include "scaling/weibull.h"

#include <math.h>

Moments bsc_strength_moments(Strengths sample) {
    const double largest = sample.values[sample.count - 1];
    Line line = {0};
    for (size_t i = 0; i < sample.count; i++)
        line_add(&line, sample.values[i] / largest, 0, 1);
    return (Moments){largest * line.x, largest * sqrt(line.xx / (line.weight - 1))};
}

double bsc_modulus_by_regression(Strengths sample) {
    Line line = {0};
    for (size_t i = 0; i < sample.count; i++)
        line_add(&line, log(sample.values[i]), log(-log1p(-plotting_position(i, sample.count))), 1);
    return line_slope(&line);
}

double bsc_anderson_darling(size_t count, const double *hazards) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (double)(2 * i + 1) *
               (log(fmax(-expm1(-hazards[i]), 1e-300)) - fmin(hazards[count - 1 - i], 690));
    return -(double)count - sum / (double)count;
}

bsc_status bsc_chain_of_numbers(const LawNumbers *numbers, Chain *chain, Error *error) {
    const double *p = numbers->of;
    const LinkSpec link = {p[LAW_MEAN], p[LAW_COV], p[LAW_MODULUS], p[LAW_GRAFT_PROBABILITY]};
    return bsc_chain_init(chain, link, p[LAW_LINKS], error);
}

typedef struct {
    const Fit *fit;
    Strengths sample;
} Likelihood;

/* The density is the hazard rate times exp(−H). */
static void surprises(const void *data, const double *values, double *terms) {
    const Likelihood *likelihood = data;
    const LawNumbers numbers = bsc_fit_numbers(likelihood->fit, values);
    Chain chain;
    Error unused;
    const bool exists = bsc_chain_of_numbers(&numbers, &chain, &unused) == BSC_OK;
    for (size_t i = 0; i < likelihood->sample.count; i++) {
        const double x = likelihood->sample.values[i];
        terms[i] = exists
                       ? bsc_chain_cumulative_hazard(&chain, x) - log(bsc_chain_hazard(&chain, x))
                       : NAN;
    }
}

static Range range_of(LawNumber number, Moments sample) {
    const double cov = sample.std / sample.mean;
    switch (number) {
    case LAW_MEAN:
        return (Range){sample.mean / 100, 100 * sample.mean, 0, {sample.mean}};
    case LAW_COV:
        return (Range){cov / 100, 5, 0, {cov, 2 * cov}};
    case LAW_MODULUS:
        return (Range){0.5, 1e4, 0, {1.2 / cov, 2.4 / cov}};
    default:
        return (Range){1e-12, 0.98, 0, {1e-3, 0.03, 0.3}};
    }
}

bsc_status bsc_graft_fit(Pool *pool, Strengths sample, Fit *fit, Error *error) {
    Range ranges[MAX_UNKNOWNS] = {0};
    for (size_t k = 0; k < fit->count; k++)
        ranges[k] = range_of(fit->which[k], bsc_strength_moments(sample));
    fit->objective = (Objective){.count = fit->count,
                                 .term_count = sample.count,
                                 .terms = surprises,
                                 .data = COPY(pool, Likelihood, (&(Likelihood){fit, sample}), 1)};
    TRY(bsc_fit_search(pool, ranges, fit, error));
    return bsc_fit_conclude((Noise){0, 0}, fit, error);
}
