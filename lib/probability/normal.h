/* The standard normal law, accurate in both tails. */
#ifndef BSC_PROBABILITY_NORMAL_H
#define BSC_PROBABILITY_NORMAL_H

double bsc_normal_log_density(double c);
double bsc_normal_density(double c);
double bsc_normal_cdf(double c);      /* Φ(c) */
double bsc_normal_quantile(double p); /* Φ⁻¹(p) */

/* H(c) = −ln(1 − Φ(c)). It keeps its digits in both tails: Φ(c) far left, about c²/2 far right. */
double bsc_normal_cumulative_hazard(double c);
double bsc_normal_hazard(double c); /* dH/dc */
double bsc_normal_from_cumulative_hazard(double hazard);

#endif
