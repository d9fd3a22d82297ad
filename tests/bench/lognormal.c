/* FORM on n correlated lognormal values through the C API: mean 1, std 0.2, on [0, 1] with the
 * correlation exp(−d/0.2), and the limit state mean(x) − 0.7. Prints β. */
#include "betascale.h"

#include <stdio.h>
#include <stdlib.h>

static const char CASE[] = "fields:\n"
                           "  x:\n"
                           "    distribution: lognormal\n"
                           "    mean: 1\n"
                           "    std: 0.2\n"
                           "    correlation: {type: exponential, length: 0.2}\n";

static bsc_status margin(void *data, size_t count, const double *v, double s, double *z,
                         double *dz_dv, double *dz_ds) {
    (void)data;
    (void)s;
    *z = -0.7;
    for (size_t i = 0; i < count; i++) {
        *z += v[i] / (double)count;
        if (dz_dv)
            dz_dv[i] = 1 / (double)count;
    }
    if (dz_ds)
        *dz_ds = 0;
    return BSC_OK;
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 2000;
    double *points = calloc(count, sizeof *points);
    bsc_study *study = bsc_study_new();
    bsc_results *results = NULL;
    for (size_t i = 0; points && i < count; i++)
        points[i] = (double)i / (double)(count - 1);
    const int failed = !points || !study || bsc_study_read_text(study, CASE) ||
                       bsc_study_set_field_points(study, "x", count, 1, points) ||
                       bsc_study_set_limit_state(study, margin, NULL) ||
                       bsc_study_run(study, "form", &results);
    if (failed)
        fprintf(stderr, "%s\n", study ? bsc_study_message(study) : "out of memory");
    else
        printf("%.8f\n", bsc_results_number(results, 0, "beta"));
    bsc_results_free(results);
    bsc_study_free(study);
    free(points);
    return failed;
}
