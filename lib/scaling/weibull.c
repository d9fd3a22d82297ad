#include "scaling/weibull.h"

#include "core/root.h"

#include <math.h>

double bsc_weibull_cov(double modulus) {
    const double mean = tgamma(1 + 1 / modulus);
    return sqrt(tgamma(1 + 2 / modulus) / (mean * mean) - 1);
}

static double cov_excess(const void *cov, double log_modulus) {
    return log(bsc_weibull_cov(exp(log_modulus)) / *(const double *)cov);
}

double bsc_modulus_from_cov(double cov) {
    return exp(bsc_root(cov_excess, &cov, log(0.05), log(1e5)));
}

bsc_status bsc_rossi_modulus(double compressive_strength, double *modulus, Error *error) {
    const double fc = compressive_strength;
    if (!(fc >= 30 && fc <= 130))
        return BAD_INPUT(error,
                         "Rossi's formula for the modulus holds for a compressive_strength from 30 "
                         "to 130 MPa, not %g",
                         fc);
    *modulus = 1 / (0.25 - 3.6e-3 * fc + 1.3e-5 * fc * fc);
    return BSC_OK;
}

double bsc_weibull_quantile_ratio(double modulus, double probability) {
    return pow(-log1p(-probability), 1 / modulus) / tgamma(1 + 1 / modulus);
}
