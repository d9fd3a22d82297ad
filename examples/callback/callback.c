/* FORM on a limit state written in C: a bar whose strength falls with size by Bažant's law.
 *
 *     cc callback.c $(pkg-config --cflags --libs betascale) -lm */
#include <betascale.h>

#include <math.h>
#include <stdio.h>

static const char *const CASE = "sizes: [1, 2, 4]\n"
                                "variables:\n"
                                "  strength: {distribution: lognormal, mean: 4, cov: 0.1}\n"
                                "  stress: {distribution: lognormal, mean: 1.5, cov: 0.2}\n";

/* z = strength/√(1 + s/s0) − stress */
static bsc_status margin(void *data, size_t count, const double *v, double s, double *z,
                         double *dz_dv, double *dz_ds) {
    const double s0 = *(const double *)data, reduction = 1 / sqrt(1 + s / s0);
    (void)count;
    *z = reduction * v[0] - v[1];
    if (dz_dv) {
        dz_dv[0] = reduction;
        dz_dv[1] = -1;
    }
    if (dz_ds)
        *dz_ds = -reduction * v[0] / (2 * (s0 + s));
    return BSC_OK;
}

int main(void) {
    double transitional_size = 3;
    bsc_results *results = NULL;
    bsc_study *study = bsc_study_new();
    if (!study)
        return BSC_SYSTEM_ERROR;
    bsc_status status = bsc_study_read_text(study, CASE);
    if (status == BSC_OK)
        status = bsc_study_set_limit_state(study, margin, &transitional_size);
    if (status == BSC_OK)
        status = bsc_study_run(study, "form", &results);
    if (status != BSC_OK)
        fprintf(stderr, "%s\n", bsc_study_message(study));
    for (size_t i = 0; status == BSC_OK && i < bsc_results_count(results); i++)
        printf("s = %g: beta = %.6f, dbeta/ds = %.6f\n", bsc_results_number(results, i, "s"),
               bsc_results_number(results, i, "beta"),
               bsc_results_number(results, i, "dbeta_ds.total"));
    bsc_results_free(results);
    bsc_study_free(study);
    return (int)status;
}
