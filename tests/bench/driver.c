/* The main function of the benchmarks that take one case file. BLAS runs on one thread, as in the
 * tool. */
#include "driver.h"

#include "io/case/case_reader.h"

#include <cblas.h>
#include <stdio.h>

bsc_status bench_instance(Pool *pool, const char *path, Instance *instance, Error *error) {
    Case *problem = NEW(pool, Case, 1);
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_case_read_file(pool, path, problem, error));
    double *settings = NEW(pool, double, slot_count(problem));
    TRY(POOL_STATUS(pool, error));
    settings[SIZE_SLOT] = 1;
    for (size_t p = 0; p < problem->parameter_count; p++)
        settings[FIRST_PARAMETER_SLOT + p] = problem->parameters[p].values[0];
    return bsc_instance_init(pool, problem, settings, instance, error);
}

int main(int argc, char **argv) {
    Pool pool = {0};
    Error error = {"give one case file"};
    openblas_set_num_threads(1);
    const bsc_status status = argc == 2 ? bench_run(&pool, argv[1], &error) : BSC_BAD_INPUT;
    if (status != BSC_OK)
        fprintf(stderr, "%s\n", error.message);
    bsc_pool_release(&pool);
    return (int)status;
}
