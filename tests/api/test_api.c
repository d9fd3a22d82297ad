/* The public functions, as a program of the user's would call them. */
#include "support/test.h"

#include <string.h>

static const char CASE[] = "parameters: {load: 2.5}\n"
                           "variables: {R: {distribution: normal, mean: 6, std: 0.5}}\n"
                           "limit_state: R - load * s\n";

static void free_study(void *study) {
    bsc_study_free(*(bsc_study **)study);
}

static bsc_study *study_of(const char *text) {
    bsc_study **study = bsc_pool_resource(pool, sizeof(bsc_study *), free_study);
    REQUIRE(study && (*study = bsc_study_new()));
    if (text)
        REQUIRE_OK(bsc_study_read_text(*study, text));
    return *study;
}

static double beta_of(bsc_study *study) {
    bsc_results *results = NULL;
    const double beta = bsc_study_run(study, "form", &results) == BSC_OK
                            ? bsc_results_number(results, 0, "beta")
                            : NAN;
    bsc_results_free(results);
    return beta;
}

static bool is_refused(bsc_study *study, bsc_status status, const char *words) {
    return status == BSC_BAD_INPUT && strstr(bsc_study_message(study), words);
}

TEST(results_outlive_their_study) {
    bsc_study *study = bsc_study_new();
    bsc_results *results = NULL;
    size_t count = 1;
    REQUIRE_OK(bsc_study_read_text(study, CASE));
    REQUIRE_OK(bsc_study_set_sizes(study, 2, (double[]){1, 2}));
    REQUIRE_OK(bsc_study_set_parameter(study, "load", 2, (double[]){1, 2}));
    REQUIRE_OK(bsc_study_run(study, "form", &results));
    bsc_study_free(study);
    CHECK(bsc_results_count(results) == 4);
    CHECK_NEAR(bsc_results_number(results, 1, "beta"), 8, 1e-9);
    CHECK_NEAR(bsc_results_number(results, 2, "dbeta_ds.total"), -4, 1e-9);
    CHECK(bsc_results_number(results, 3, "converged") == 1);
    CHECK(isnan(bsc_results_number(results, 4, "beta")));
    CHECK(isnan(bsc_results_number(results, 0, "dbeta_ds")));
    CHECK(isnan(bsc_results_number(results, 0, "beta.more")));
    CHECK(!bsc_results_string(results, 0, "reason"));
    CHECK(!bsc_results_array(results, 0, "beta", &count) && count == 0);
    CHECK(!bsc_results_format(results, "xml"));
    bsc_results_free(results);
}

TEST(a_refused_call_changes_nothing) {
    bsc_study *study = study_of(NULL);
    bsc_results *results = NULL;
    CHECK(is_refused(study, bsc_study_run(study, "form", &results), "no case") && !results);
    REQUIRE_OK(bsc_study_read_text(study, CASE));
    CHECK(is_refused(study, bsc_study_read_text(study, "size: 1"), "sizes"));
    CHECK(is_refused(study, bsc_study_read_file(study, test_path("lost.yaml")), "lost.yaml"));
    CHECK(is_refused(study, bsc_study_set_sizes(study, 1, (double[]){-1}), "positive"));
    CHECK(is_refused(study, bsc_study_set_parameter(study, "load", 1, (double[]){NAN}), "finite"));
    CHECK(is_refused(study, bsc_study_set_option(study, "optimiser", "hlrf"), "'optimizer'"));
    CHECK(is_refused(study, bsc_study_run(study, "from", &results), "'form'") && !results);
    CHECK_NEAR(beta_of(study), 7, 1e-9);
}

static bsc_status give_up(void *status, size_t count, const double *v, double s, double *z,
                          double *dz_dv, double *dz_ds) {
    for (size_t i = 0; dz_dv && i < count; i++)
        dz_dv[i] = 1;
    if (dz_ds)
        *dz_ds = -1;
    *z = v[0] - s;
    return *(bsc_status *)status;
}

TEST(a_callback_may_fail_for_a_point_or_for_good) {
    bsc_study *study = study_of(CASE);
    bsc_results *results = NULL;
    bsc_status status = BSC_OK;
    REQUIRE_OK(bsc_study_set_limit_state(study, give_up, &status));
    CHECK_NEAR(beta_of(study), 10, 1e-9);
    status = BSC_SYSTEM_ERROR;
    CHECK(bsc_study_run(study, "form", &results) == BSC_SYSTEM_ERROR && !results);
    status = BSC_NO_ANSWER;
    REQUIRE(bsc_study_run(study, "form", &results) == BSC_NO_ANSWER && results);
    CHECK(bsc_results_string(results, 0, "reason"));
    CHECK(isnan(bsc_results_number(results, 0, "beta")));
    bsc_results_free(results);
}

static void note_progress(void *last, size_t done, size_t total, const char *activity) {
    CHECK(done >= *(size_t *)last && total == 3 && strstr(activity, "s = "));
    *(size_t *)last = done;
}

TEST(progress_rises_to_the_end) {
    bsc_study *study = study_of(CASE);
    size_t last = 0;
    REQUIRE_OK(bsc_study_set_sizes(study, 3, (double[]){1, 1.5, 2}));
    bsc_study_set_progress(study, note_progress, &last);
    CHECK_NEAR(beta_of(study), 7, 1e-9);
    CHECK(last == 3);
}

TEST(studies_in_different_threads_do_not_meet) {
    enum { COUNT = 8 };
    bsc_study *studies[COUNT];
    double betas[COUNT];
    for (int k = 0; k < COUNT; k++) {
        studies[k] = study_of(CASE);
        REQUIRE_OK(bsc_study_set_parameter(studies[k], "load", 1, (double[]){k}));
    }
#pragma omp parallel for num_threads(4)
    for (int k = 0; k < COUNT; k++)
        betas[k] = beta_of(studies[k]);
    for (int k = 0; k < COUNT; k++)
        CHECK_NEAR(betas[k], 12 - 2 * k, 1e-9);
}
