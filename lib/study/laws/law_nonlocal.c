/* The nonlocal Weibull integral of Bažant and Xi (1991), Eq. 3 and 33, over all principal values:
 *
 *     −ln(1 − P_f) = Σ_i ∫ ⟨σ̄_i/σ_0⟩^m dA / l²,    or in a solid dV / l³
 *
 * The mean strength is their Eq. 17, for which the field keeps its shape as the load changes. */
#include "study/laws/law.h"

#include "core/number.h"

typedef struct {
    double links;   /* the integral with σ_0 at the largest σ̄ */
    double largest; /* σ̄ */
} WeibullIntegral;

static bsc_status integrate(const Instance *instance, const SizedLaw *sized,
                            const ModelSimplices *simplices, WeibullIntegral *integral) {
    const bool of_strain = instance->problem->law->field == PEAK_STRAIN;
    const double *p = sized->numbers.of, length = p[LAW_RVE_SIZE] / instance_size(instance);
    const size_t dimension = simplices->field.dimension;
    double unit = 0;
    integral->links = 0;
    for (unsigned i = 0; i < dimension; i++) {
        SimplexField local, averaged;
        TRY(bsc_simplices_measure(instance->pool, simplices,
                                  (of_strain ? MAJOR_STRAIN : MAJOR_STRESS) + i, &local,
                                  instance->error));
        TRY(bsc_simplices_average(instance->pool, &local, length, &averaged, instance->error));
        unit = averaged.unit = i == 0 ? averaged.unit : unit;
        if (!(unit > 0))
            return NO_ANSWER(instance->error, "averaged over one RVE, nothing is in tension");
        integral->links +=
            bsc_effective_measure(&averaged, p[LAW_MODULUS]) / measure_of_side(length, dimension);
    }
    integral->largest = p[LAW_STRAIN_FACTOR] * unit;
    return BSC_OK;
}

static bsc_status peak_simplices(Instance *instance, double *peak, ModelSimplices *simplices) {
    FieldView view;
    *peak = instance->model->path.peak;
    if (*peak == 0)
        TRY(bsc_model_peak(instance->model, instance->means, peak, instance->error));
    TRY(instance->model->type->view(instance->pool, instance->model, AT_PEAK, &view,
                                    instance->error));
    return bsc_model_simplices(instance->pool, instance->model, &view, false, simplices,
                               instance->error);
}

bsc_status bsc_record_nonlocal_weibull(Instance *instance, const SizedLaw *sized, Record *result) {
    const LawEntry *entry = instance->problem->law;
    const double *p = sized->numbers.of, modulus = p[LAW_MODULUS];
    ModelSimplices simplices;
    WeibullIntegral integral;
    double load = 1;
    TRY(bsc_elastic_simplices(instance->pool, instance->model, instance->means, false, &simplices,
                              instance->error));
    const double nominal = nominal_stress_of(sized, &simplices);
    const double reference = has_number(&sized->numbers, LAW_REFERENCE_STRENGTH)
                                 ? p[LAW_REFERENCE_STRENGTH]
                                 : bsc_hot_spot_strength(&simplices);
    if (isnan(reference))
        return BAD_INPUT_AT(instance->error, entry->location,
                            "give reference_strength, since the model is elastic");
    if (sized->stress_per_load == 0 && bsc_hot_spot_is_singular(&simplices))
        bsc_record_warn(result, "the strength is stated as the largest elastic stress, which here "
                                "depends on the mesh: go by load_factor, or give nominal_stress");
    if (entry->field != ELASTIC_STRESS)
        TRY(peak_simplices(instance, &load, &simplices));
    TRY(integrate(instance, sized, &simplices, &integral));
    const double mean = load * reference / integral.largest * pow(integral.links, -1 / modulus);
    bsc_record_number(result, "strength", nominal * mean);
    bsc_record_number(result, "load_factor", mean);
    bsc_record_number(result, "links", integral.links);
    if (entry->field == ELASTIC_STRESS)
        return BSC_OK;
    bsc_record_number(result, "deterministic", nominal * load);
    bsc_record_number(result, "pf_at_peak",
                      -expm1(-pow(load / mean * tgamma(1 + 1 / modulus), modulus)));
    return bsc_warn_of_peak(instance->model, FIRST_DOUBT, result, instance->error);
}
