/* A benchmark that takes one case file gets its main from driver.c. */
#ifndef BSC_TESTS_BENCH_DRIVER_H
#define BSC_TESTS_BENCH_DRIVER_H

#include "study/run/instance.h"

/* The case at s = 1, with the first value of each parameter. */
bsc_status bench_instance(Pool *pool, const char *path, Instance *instance, Error *error);

bsc_status bench_run(Pool *pool, const char *path, Error *error);

#endif
