/* `predict`: mean strength against size, from a law or from deterministic runs. */
#include "scaling/weibull.h"
#include "study/adapt/at_means.h"
#include "study/laws/calibration.h"
#include "study/laws/law_record.h"
#include "study/laws/tail.h"
#include "study/run/verb.h"

/* Of the quantile, if no tail block gives one: what a structure is usually designed for. */
static const double USUAL_PROBABILITY = 1e-6;

/* The curves are drawn to this factor beyond the sizes. */
static const double CHART_MARGIN = 4;

static bool has_chain(const Case *problem) {
    return problem->tail && !is_present(&problem->tail->theta);
}

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    if (!instance->problem->law)
        return BAD_INPUT(
            instance->error, "%s: predict needs a block such as '%s'", instance->problem->file,
            instance->model ? "law: {type: type1-statistical, modulus: 24, rve_size: 30}"
                            : "law: {type: type2, reference_size: 100, strength0: 4, d0: 200}");
    if (has_chain(instance->problem))
        TRY(bsc_tail_draft(instance, &(Tail){0}));
    return bsc_law_of(instance, &(SizedLaw){0});
}

static bsc_status prepare(Instance *instance, const Options *options, Pool *lasting,
                          const void **prepared) {
    (void)options;
    SizedLaw sized;
    if (instance->problem->law->law->kind != ENERGETIC_LAW || !instance->model)
        return BSC_OK;
    TRY(bsc_law_of(instance, &sized));
    if (!sized.needs_model)
        return BSC_OK;
    Calibration *calibration = NEW(lasting, Calibration, 1);
    *prepared = calibration;
    return calibration ? bsc_calibrate(lasting, instance, &sized, calibration)
                       : NO_MEMORY(instance->error);
}

/* strength = (f_inf or strength0) × energetic × statistical, and the slopes add up likewise. */
static void record_parts(const SizedLaw *sized, double strength, Record *result) {
    const LawNumbers certain = bsc_deterministic_numbers(&sized->numbers);
    const double deterministic = sized->law->strength(&certain, sized->size);
    const double base = certain.of[has_number(&certain, LAW_F_INF) ? LAW_F_INF : LAW_STRENGTH0];
    bsc_record_number(result, "deterministic", deterministic);
    bsc_record_number(bsc_record_map(result, "parts"), "energetic", deterministic / base);
    bsc_record_number(bsc_record_map(result, "parts"), "statistical", strength / deterministic);
    if (sized->varies)
        return;
    const double total = bsc_law_slope(sized->law, &sized->numbers, sized->size);
    const double energetic = bsc_law_slope(sized->law, &certain, sized->size);
    Record *slope = bsc_record_map(result, "slope");
    bsc_record_number(slope, "total", total);
    bsc_record_number(slope, "energetic", energetic);
    bsc_record_number(slope, "statistical", total - energetic);
}

/* Step 8 of Bažant, Vořechovský and Novák (2007): the law gives the mean, and the chain of a tail
 * block, or else Weibull, the shape. */
static bsc_status record_distribution(const Instance *instance, const SizedLaw *sized, double mean,
                                      Record *chart, Record *result) {
    const double modulus = sized->numbers.of[LAW_MODULUS];
    Tail tail = {.probability = USUAL_PROBABILITY};
    if (has_chain(instance->problem)) {
        TRY(bsc_tail_of(instance, &tail));
        const Moments moments = bsc_chain_moments(&tail.chain);
        const double factor = mean / moments.mean;
        bsc_record_number(result, "std", factor * moments.std);
        bsc_record_number(result, "quantile",
                          factor * bsc_chain_quantile(&tail.chain, tail.probability));
        bsc_chart_chain(chart, "", &tail.chain, factor, tail.probability / 10);
    } else {
        bsc_record_number(result, "std", mean * bsc_weibull_cov(modulus));
        bsc_record_number(result, "quantile",
                          mean * bsc_weibull_quantile_ratio(modulus, tail.probability));
        bsc_chart_weibull(chart, "", modulus, mean / tgamma(1 + 1 / modulus),
                          tail.probability / 10);
    }
    bsc_record_number(result, "probability", tail.probability);
    bsc_record_text(result, "distribution", tail.has_chain ? "grafted" : "weibull");
    return BSC_OK;
}

/* The curves are those of all sizes, so only the first size draws them. */
static void chart_curves(const Instance *instance, const SizedLaw *sized, Record *result) {
    const Case *problem = instance->problem;
    const Calibration *calibration = instance->prepared;
    double first = sized->size, last = sized->size;
    if (instance_size(instance) != problem->sizes[0] || sized->varies)
        return;
    for (size_t i = 0; i < problem->size_count; i++) {
        first = fmin(first, sized->reference_size * problem->sizes[i]);
        last = fmax(last, sized->reference_size * problem->sizes[i]);
    }
    first = fmin(first, calibration ? calibration->sizes[0] : first) / CHART_MARGIN;
    last =
        CHART_MARGIN * fmax(last, calibration ? calibration->sizes[calibration->count - 1] : last);
    Record *chart = bsc_size_effect_chart(result);
    const LawNumbers certain = bsc_deterministic_numbers(&sized->numbers);
    bsc_chart_law(chart, sized->law->name, sized->law, &sized->numbers, first, last);
    if (has_number(&certain, LAW_MODULUS))
        bsc_chart_law(chart, "energetic part", sized->law, &certain, first, last);
    bsc_chart_asymptotes(chart, sized->law, &sized->numbers, first, last);
    if (calibration)
        bsc_chart_series(chart, "computed peaks", MARKS, calibration->count, calibration->sizes,
                         calibration->strengths);
}

static bsc_status answer_by_formula(const Instance *instance, const Options *options,
                                    SizedLaw *sized, Record *result) {
    const Calibration *calibration = instance->prepared;
    if (calibration)
        sized->numbers = calibration->numbers;
    const double strength = sized->law->strength(&sized->numbers, sized->size);
    bsc_record_number(result, "strength", strength);
    if (calibration)
        bsc_record_number(result, "load_factor", strength / calibration->stress_per_load);
    record_parts(sized, strength, result);
    bsc_warn_of_lambda(&sized->numbers, result);
    if (options->output[0])
        chart_curves(instance, sized, result);
    if (has_number(&sized->numbers, LAW_MODULUS) || has_chain(instance->problem))
        TRY(record_distribution(instance, sized, strength,
                                options->output[0] ? bsc_distribution_chart(result) : NULL,
                                result));
    if (calibration)
        bsc_record_calibration(calibration, result);
    return BSC_OK;
}

static void record_volume_law(const SizedLaw *sized, double factor, Record *result) {
    const LawNumbers *numbers = &sized->numbers;
    const double strength = factor * sized->law->strength(numbers, sized->size);
    bsc_record_number(result, "strength", strength);
    if (sized->needs_model)
        bsc_record_number(result, "load_factor", strength / sized->stress_per_load);
    bsc_record_number(result, "volume", sized->law->volume(numbers, sized->size));
    bsc_record_number(result, "modulus", numbers->of[LAW_MODULUS]);
    if (has_number(numbers, LAW_SCATTER_EXPONENT))
        bsc_record_number(result, "std", strength * bsc_rossi_cov(numbers, sized->size));
    if (!has_number(numbers, LAW_REFERENCE_COV) && !has_number(numbers, LAW_MODULUS_COV))
        return;
    const Moments scatter = bsc_volume_law_scatter(sized->law, numbers, sized->size);
    bsc_record_number(result, "mean", factor * scatter.mean);
    bsc_record_number(result, "std", factor * scatter.std);
}

/* These laws give the largest elastic stress at failure. */
static bsc_status answer_by_volume(const Instance *instance, SizedLaw *sized, Record *result) {
    ModelSimplices simplices;
    if (!sized->needs_model) {
        record_volume_law(sized, 1, result);
        return BSC_OK;
    }
    TRY(bsc_law_take_field(instance->pool, instance, sized, &simplices));
    sized->stress_per_load = nominal_stress_of(sized, &simplices);
    record_volume_law(sized, sized->stress_per_load / simplices.field.unit, result);
    const Vector3 spot = simplices.hot_spot->at;
    bsc_record_array(result, "hot_spot", simplices.field.dimension,
                     (const double[]){spot.x, spot.y, spot.z});
    if (bsc_hot_spot_is_singular(&simplices))
        bsc_record_warn(result,
                        "the mesh does not resolve the largest stress, at %s, so this local "
                        "integral depends on the mesh: refine it, or at a notch or a point load "
                        "use the law nonlocal-weibull",
                        bsc_place_text(simplices.field.dimension, 6, spot).text);
    return BSC_OK;
}

static bsc_status record_prediction(Instance *instance, const Options *options, Record *result) {
    SizedLaw sized;
    TRY(bsc_law_of(instance, &sized));
    bsc_record_number(result, "size", sized.size);
    if (sized.law->kind == ENERGETIC_LAW)
        return answer_by_formula(instance, options, &sized, result);
    return sized.law->kind == VOLUME_LAW ? answer_by_volume(instance, &sized, result)
                                         : bsc_record_nonlocal_weibull(instance, &sized, result);
}

static bsc_status answer(Instance *instance, const Options *options, Record *result) {
    SizedLaw sized;
    TRY(bsc_law_of(instance, &sized));
    if (!sized.needs_model || sized.law->kind == ENERGETIC_LAW || !is_adaptive(instance->problem))
        return record_prediction(instance, options, result);
    const bool is_elastic =
        sized.law->kind == VOLUME_LAW || instance->problem->law->field == ELASTIC_STRESS;
    return bsc_answer_on_own_mesh(instance, options,
                                  (MeshQuestion){is_elastic ? OF_ELASTIC_STRESS : AT_THE_PEAK,
                                                 "load_factor", record_prediction},
                                  result);
}

static const Column columns[] = {{"size", "size", GENERAL, 6},
                                 {"strength", "strength", GENERAL, 5},
                                 {"load_factor", "load factor", GENERAL, 5},
                                 {"discretization.peak_error", "rel. error", SCIENTIFIC, 1},
                                 {"deterministic", "deterministic", GENERAL, 5},
                                 {"parts.energetic", "energetic", FIXED, 3},
                                 {"parts.statistical", "statistical", FIXED, 3},
                                 {"slope.total", "slope", FIXED, 3},
                                 {"volume", "volume", GENERAL, 4},
                                 {"modulus", "modulus", GENERAL, 4},
                                 {"links", "links", GENERAL, 4},
                                 {"pf_at_peak", "pf at peak", GENERAL, 3},
                                 {"mean", "mean", GENERAL, 4},
                                 {"std", "std", GENERAL, 3},
                                 {"quantile", "quantile", GENERAL, 4},
                                 {.key = "calibration"},
                                 {0}};

const Verb bsc_verb_predict = {
    .name = "predict", .check = check, .answer = answer, .columns = columns, .prepare = prepare};
