// The header from C++: R − L with two normals has β = 5/√2.
#include <betascale.h>

#include <cmath>
#include <memory>

int main() {
    const std::unique_ptr<bsc_study, decltype(&bsc_study_free)> study(bsc_study_new(),
                                                                      bsc_study_free);
    bsc_results *results = nullptr;
    if (bsc_study_read_text(study.get(), "variables:\n"
                                         "  R: {distribution: normal, mean: 9, std: 1}\n"
                                         "  L: {distribution: normal, mean: 4, std: 1}\n"
                                         "limit_state: R - L") != BSC_OK ||
        bsc_study_run(study.get(), "form", &results) != BSC_OK)
        return 1;
    const double beta = bsc_results_number(results, 0, "beta");
    bsc_results_free(results);
    return std::fabs(beta - 5 / std::sqrt(2.0)) < 1e-9 ? 0 : 1;
}
