/* Prints the seconds that a case's first peak takes, and then its gradient by all random values. */
#include "driver.h"

#include <omp.h>
#include <stdio.h>

bsc_status bench_run(Pool *pool, const char *path, Error *error) {
    Instance instance;
    TRY(bench_instance(pool, path, &instance, error));
    double *gradient = NEW(pool, double, instance.joint.count);
    TRY(POOL_STATUS(pool, error));
    const double start = omp_get_wtime();
    TRY(bsc_model_peak(instance.model, instance.means, &(double){0}, error));
    const double middle = omp_get_wtime();
    TRY(bsc_model_add_gradient(instance.model, 1, gradient, error));
    printf("%.6f %.6f\n", middle - start, omp_get_wtime() - middle);
    return BSC_OK;
}
