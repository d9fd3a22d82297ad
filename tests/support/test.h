/* Unit tests on CUnit. A TEST registers itself, in a suite named after its file. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include "core/pool.h"

#include <math.h>

/* Every test has these. The pool is released after it. */
extern Pool *const pool;
extern Error *const error;

void test_register(const char *file, const char *name, void (*run)(void));
PRINTF_LIKE(4) bool test_check(bool good, const char *file, int line, const char *format, ...);
bool test_near(double got, double want, double tolerance, const char *text, const char *file,
               int line);
bool test_refused(bsc_status got, bsc_status want, const char *words, const char *file, int line);
_Noreturn void test_abandon(const char *text, const char *file, int line);

/* The path of a file of the source tree. */
const char *test_path(const char *relative);
/* Uniform on (0, 1), from a stream that starts anew with every test. */
double test_random(void);

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        test_register(__FILE__, #name, name);                                                      \
    }                                                                                              \
    static void name(void)

#define CHECK(condition) test_check(condition, __FILE__, __LINE__, "%s", #condition)
#define CHECK_NEAR(got, want, tolerance) test_near(got, want, tolerance, #got, __FILE__, __LINE__)
#define CHECK_RELATIVE(got, want, share) CHECK_NEAR(got, want, fabs(want) * (share))
/* The call must give this status, with these words in `error`. */
#define CHECK_REFUSED(call, status, words) test_refused(call, status, words, __FILE__, __LINE__)

/* These two end the test if they fail. */
#define REQUIRE(condition) ((condition) ? (void)0 : test_abandon(#condition, __FILE__, __LINE__))
#define REQUIRE_OK(call) REQUIRE((call) == BSC_OK)

#endif
