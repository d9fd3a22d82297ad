/* Runs the unit tests: all, or those whose "file:name" has one of the arguments in it. With --list
 * it names the suites. */
#include "support/test.h"

#include <CUnit/CUnit.h>
#include <cblas.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TESTS = 2000 };

typedef struct {
    char suite[80], name[200];
    void (*run)(void);
} Registered;

static Registered tests[MAX_TESTS];
static size_t test_count;
static Pool test_pool;
static Error test_error;
static uint64_t random_state;

Pool *const pool = &test_pool;
Error *const error = &test_error;

void test_register(const char *file, const char *name, void (*run)(void)) {
    if (test_count == MAX_TESTS)
        abort();
    for (const char *at = strstr(file, "tests/"); at; at = strstr(file, "tests/"))
        file = at + strlen("tests/");
    Registered *test = &tests[test_count++];
    snprintf(test->suite, sizeof test->suite, "%s", file);
    snprintf(test->name, sizeof test->name, "%s:%s", file, name);
    test->run = run;
}

bool test_check(bool good, const char *file, int line, const char *format, ...) {
    if (!good) {
        va_list arguments;
        va_start(arguments, format);
        printf("%s:%d: %s: ", file, line, CU_get_current_test()->pName);
        vprintf(format, arguments);
        putchar('\n');
        va_end(arguments);
    }
    CU_assertImplementation(good, (unsigned)line, format, file, "", CU_FALSE);
    return good;
}

bool test_near(double got, double want, double tolerance, const char *text, const char *file,
               int line) {
    return test_check(fabs(got - want) <= tolerance, file, line,
                      "%s is %.12g, not %.12g within %.2g", text, got, want, tolerance);
}

bool test_refused(bsc_status got, bsc_status want, const char *words, const char *file, int line) {
    return test_check(got == want && strstr(error->message, words), file, line,
                      "expected status %d and '%s', not %d and '%s'", want, words, got,
                      error->message);
}

_Noreturn void test_abandon(const char *text, const char *file, int line) {
    test_check(false, file, line, "%s (last message: %s)", text, error->message);
    CU_FAIL_FATAL("abandoned");
    abort();
}

const char *test_path(const char *relative) {
    return bsc_pool_print(pool, "%s/%s", SOURCE_FOLDER, relative);
}

double test_random(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(random_state >> 12) + 0.5) / 0x1p52;
}

static void reset(void) {
    bsc_pool_release(pool);
    *error = (Error){""};
    random_state = 1;
}

static bool is_wanted(const Registered *test, char *const *patterns) {
    for (char *const *pattern = patterns; *pattern; pattern++)
        if (strstr(test->name, *pattern))
            return true;
    return !*patterns;
}

static int list_suites(void) {
    for (size_t i = 0; i < test_count; i++)
        if (i == 0 || strcmp(tests[i].suite, tests[i - 1].suite) != 0)
            puts(tests[i].suite);
    return 0;
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--list") == 0)
        return list_suites();
    setvbuf(stdout, NULL, _IOLBF, 0);
    openblas_set_num_threads(1);
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    CU_pSuite suite = CU_add_suite_with_setup_and_teardown("unit", NULL, NULL, reset, reset);
    for (size_t i = 0; i < test_count; i++)
        if (is_wanted(&tests[i], argv + 1))
            CU_add_test(suite, tests[i].name, tests[i].run);
    CU_run_all_tests();
    const unsigned run = CU_get_number_of_tests_run(), failed = CU_get_number_of_tests_failed();
    const bool good = run > 0 && CU_get_number_of_failure_records() == 0;
    printf("%u passed, %u failed\n", run - failed, failed);
    CU_cleanup_registry();
    return good ? 0 : 1;
}
