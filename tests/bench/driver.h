/* A benchmark that takes one case file gets its main from driver.c. */
#ifndef BSC_TESTS_BENCH_DRIVER_H
#define BSC_TESTS_BENCH_DRIVER_H

#include "core/pool.h"

bsc_status bench_run(Pool *pool, const char *path, Error *error);

#endif
