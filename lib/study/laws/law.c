/* Evaluates and checks a `law` block, and takes from the model what the law needs of it. */
#include "study/laws/law.h"

/* The reference strength of Rossi's law, in MPa. */
static const double ROSSI_STRENGTH = 6.5;

static bool uses_size(const Quantity *quantity) {
    return bsc_expression_uses(&quantity->expression, SIZE_SLOT, SIZE_SLOT + 1);
}

static bsc_status take_numbers(const Instance *instance, SizedLaw *sized) {
    const LawEntry *entry = instance->problem->law;
    for (LawNumber k = 0; k < LAW_NUMBER_COUNT; k++) {
        const Quantity *quantity = &entry->numbers[k];
        if (!is_present(quantity))
            continue;
        put_number(&sized->numbers, k, value_of(instance, quantity));
        sized->varies = sized->varies || uses_size(quantity);
        TRY(bsc_at_location(bsc_law_number_check(k, sized->numbers.of[k], instance->error),
                            quantity->location, instance->error));
    }
    TRY(positive_value(instance, &entry->reference_size, &sized->reference_size));
    return positive_value(instance, &entry->nominal_stress, &sized->stress_per_load);
}

static bsc_status check_body(const Instance *instance, const SizedLaw *sized) {
    const LawNumbers *numbers = &sized->numbers;
    const LawSet of_prism =
        LAW_BIT(LAW_SLENDERNESS) | LAW_BIT(LAW_WIDTH) | LAW_BIT(LAW_SHEAR_SHARE);
    if (sized->needs_model && !instance->model)
        return BAD_INPUT(instance->error, "the law %s needs %sa model", sized->law->name,
                         sized->law->kind == VOLUME_LAW ? "a loading, or " : "");
    if (sized->needs_model && ((numbers->given & of_prism) != 0 || numbers->from_end))
        return BAD_INPUT(instance->error, "slenderness, width, shear_share and origin go with a "
                                          "loading; without one the model gives the shape");
    if (!in_set(sized->law->options, LAW_TESTED_SIZE) || has_number(numbers, LAW_REFERENCE_VOLUME))
        return BSC_OK;
    if (!has_number(numbers, LAW_TESTED_SIZE))
        return BAD_INPUT(instance->error, "say what the reference strength was measured on: give "
                                          "reference_volume, or tested_size for the same shape");
    if (sized->varies)
        return BAD_INPUT(instance->error, "with a width or slenderness that depends on s, give "
                                          "reference_volume in place of tested_size");
    return BSC_OK;
}

/* Missing parameters may be calibrated on deterministic peaks, except Weibull's modulus. */
static bsc_status check_unknowns(const Instance *instance, SizedLaw *sized) {
    const Law *law = sized->law;
    const bool calibrates = instance->model && law->kind == ENERGETIC_LAW && law->inputs == 0;
    const size_t dimension = instance->model ? model_dimension(instance->model) : 2;
    const LawSet unknowns = bsc_law_unknowns(law, &sized->numbers);
    const LawSet missing = unknowns & (calibrates ? LAW_BIT(LAW_MODULUS) : ~(LawSet)0);
    if (missing != 0) {
        bsc_error_set(instance->error, "the law %s needs ", law->name);
        bsc_append_law_numbers(instance->error, missing);
        return BSC_BAD_INPUT;
    }
    if (in_set(unknowns, LAW_LS) && !(has_number(&sized->numbers, LAW_RVE_SIZE) &&
                                      sized->numbers.of[LAW_DIMENSIONS] == (double)dimension))
        return BAD_INPUT(instance->error,
                         "give ls, or with dimensions %zu give rve_size: the side of the %s whose "
                         "mean strength the model's material has",
                         dimension, dimension == 3 ? "cube" : "square");
    if (unknowns != 0 && law != &bsc_laws[TYPE1_STATISTICAL_LAW] &&
        has_number(&sized->numbers, LAW_MODULUS))
        return BAD_INPUT(instance->error,
                         "deterministic peaks cannot calibrate the law %s: give "
                         "all its parameters, or use type2",
                         law->name);
    sized->needs_model = sized->needs_model || unknowns != 0;
    return BSC_OK;
}

static bsc_status complete(const Instance *instance, SizedLaw *sized) {
    const Law *law = sized->law;
    LawNumbers *numbers = &sized->numbers;
    sized->needs_model = law->kind != ENERGETIC_LAW && !numbers->has_loading;
    if (law == &bsc_laws[ROSSI_LAW] && !has_number(numbers, LAW_STRENGTH0))
        put_number(numbers, LAW_STRENGTH0, ROSSI_STRENGTH);
    if (instance->model && in_set(law->options, LAW_DIMENSIONS) &&
        !has_number(numbers, LAW_DIMENSIONS))
        put_number(numbers, LAW_DIMENSIONS, (double)model_dimension(instance->model));
    TRY(check_body(instance, sized));
    TRY(bsc_law_complete(law, sized->needs_model ? LAW_BIT(LAW_YOUNG) : 0, numbers,
                         instance->error));
    TRY(check_unknowns(instance, sized));
    if (!sized->needs_model &&
        (sized->stress_per_load > 0 || instance->problem->law->calibration_count > 0))
        return BAD_INPUT(instance->error, "nominal_stress and calibration_sizes are for a law that "
                                          "takes something from the model");
    return BSC_OK;
}

bsc_status bsc_law_of(const Instance *instance, SizedLaw *sized) {
    const LawEntry *entry = instance->problem->law;
    *sized = (SizedLaw){.law = entry->law, .numbers = entry->loading, .reference_size = 1};
    TRY(take_numbers(instance, sized));
    sized->size = sized->reference_size * instance_size(instance);
    return bsc_at_location(complete(instance, sized), entry->location, instance->error);
}

bsc_status bsc_law_take_field(Pool *pool, const Instance *instance, SizedLaw *sized,
                              ModelSimplices *simplices) {
    LawNumbers *numbers = &sized->numbers;
    const bool of_strain = sized->law == &bsc_laws[MAZARS_LAW];
    SimplexField *field = NEW(pool, SimplexField, 1);
    TRY(POOL_STATUS(pool, instance->error));
    TRY(bsc_elastic_simplices(pool, instance->model, instance->means, false, simplices,
                              instance->error));
    TRY(bsc_simplices_measure(pool, simplices, of_strain ? POSITIVE_STRAIN : MAJOR_STRESS, field,
                              instance->error));
    numbers->field = field;
    numbers->field_size = sized->reference_size;
    put_number(numbers, LAW_WIDTH, instance->model->thickness);
    if (of_strain && has_number(numbers, LAW_YOUNG))
        return BAD_INPUT_AT(instance->error, instance->problem->law->numbers[LAW_YOUNG].location,
                            "leave this out: the model's material gives it");
    if (of_strain)
        put_number(numbers, LAW_YOUNG, hot_element(simplices)->young);
    return BSC_OK;
}

bsc_status bsc_law_wl2a_ratio(Instance *instance, double *ratio) {
    const LawEntry *entry = instance->problem->law;
    SizedLaw sized;
    ModelSimplices simplices;
    if (!entry || entry->law != &bsc_laws[WL2A_LAW])
        return BAD_INPUT(instance->error, "this needs a block 'law' of the type wl2a");
    Pool *scratch = bsc_pool_child(instance->pool);
    TRY(POOL_STATUS(instance->pool, instance->error));
    TRY(bsc_law_of(instance, &sized));
    if (sized.needs_model)
        TRY(bsc_law_take_field(scratch, instance, &sized, &simplices));
    *ratio =
        sized.law->strength(&sized.numbers, sized.size) / sized.numbers.of[LAW_REFERENCE_STRENGTH];
    bsc_pool_release(scratch);
    return BSC_OK;
}
