/* A chain of Daniels' bundles, the model behind the graft. A bundle's n fibres have Weibull
 * strengths of modulus m and share the load equally, so its core is nearly Gaussian and its far
 * tail is Weibull's with the modulus n·m. */
#ifndef BSC_PROBABILITY_BUNDLE_H
#define BSC_PROBABILITY_BUNDLE_H

#include "probability/graft.h"

enum { MAX_FIBRES = 200 };

/* Strengths are loads per fibre, in units of the fibres' Weibull scale. */
typedef struct {
    size_t fibres;
    double modulus, links;
} BundleChain;

/* −ln(1 − P(x)) of the chain */
double bsc_bundle_cumulative_hazard(const BundleChain *chain, double x);

/* These give NaN where the numbers leave the range of a double. */
double bsc_bundle_quantile(const BundleChain *chain, double probability);
Moments bsc_bundle_moments(const BundleChain *chain);

/* Daniels' Gaussian limit for one bundle of many fibres. */
Moments bsc_bundle_limit(const BundleChain *chain);

#endif
