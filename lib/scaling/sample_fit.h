/* Fitting a distribution to strengths of one size, by greatest likelihood. */
#ifndef BSC_SCALING_SAMPLE_FIT_H
#define BSC_SCALING_SAMPLE_FIT_H

#include "scaling/fit.h"

typedef struct {
    size_t count;
    const double *values; /* positive, in rising order, and not all equal */
} Strengths;

/* The law WEIBULL_LAW. With both parameters free, the intervals are exact. */
bsc_status bsc_weibull_fit(Strengths sample, Fit *fit, Error *error);

/* The law GRAFTED_LAW. */
bsc_status bsc_graft_fit(Pool *pool, Strengths sample, Fit *fit, Error *error);
bsc_status bsc_chain_of_numbers(const LawNumbers *numbers, Chain *chain, Error *error);

Moments bsc_strength_moments(Strengths sample);

/* The slope on Weibull paper. */
double bsc_modulus_by_regression(Strengths sample);

/* Anderson and Darling's A², from the cumulative hazard −ln(1 − P) at each value in order. */
double bsc_anderson_darling(size_t count, const double *hazards);

#endif
