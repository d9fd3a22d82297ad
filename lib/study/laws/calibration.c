/* The steps are those of the paper. An elastic analysis gives f_inf, the plastic ratio η_p and the
 * statistical length l_s. The energetic parameters are then fitted to the peaks at a few sizes. */
#include "study/laws/calibration.h"

#include "core/number.h"
#include "scaling/law_fit.h"
#include "study/adapt/at_means.h"
#include "study/laws/law_record.h"

/* Each peak comes with its exact slope, so three do the work of the paper's six. */
enum { OWN_SIZE_COUNT = 3 };

/* A section only a few internal lengths deep carries more than the plastic limit, which no law
 * follows, so the sizes stay close together.
 */
static const double SIZE_RATIO = 1.5;
static const double DEEPEST = 40;      /* the largest section, in internal lengths */
static const double PLAIN_BENDING = 3; /* η_p of a rectangle */

/* Bending counts as plain if the normal force is below the first share of the section's capacity,
 * and η_p is within the second share of a rectangle's. */
static const double PLAIN_FORCE = 0.02, PLAIN_RATIO = 0.1;

/* A cut is moved by this share of an element. η_p stays this far above 1. */
static const double CUT_OFFSET = 1e-6, LEAST_PLASTIC_RESERVE = 1e-6;

/* A size effect that is steeper than this, and still steepens, is taken for type 2. */
static const double TYPE2_SLOPE = -0.15;

/* Misfits that are warned of. A slope that is 0.04 off is 10 % in strength a decade further on. */
static const double NOTABLE_MISFIT = 0.03, NOTABLE_SLOPE_MISFIT = 0.04;

typedef struct {
    const Instance *given;
    Instance *instance; /* on the mesh of the elastic analysis */
    const SizedLaw *sized;
    Calibration *result;
    ModelSimplices elastic;
    Section section;
} Calibrator;

static bsc_status check_materials(const Calibrator *work) {
    const Case *problem = work->instance->problem;
    bool sized = bsc_materials_name(problem->model, SIZE_SLOT);
    for (size_t r = 0; r < random_count(problem); r++)
        sized = sized || (any_names(MARGINAL_KEY_COUNT, problem->randoms[r].numbers, SIZE_SLOT) &&
                          bsc_materials_name(problem->model, random_slot(problem, r)));
    if (sized || !hot_element(&work->elastic)->is_damaging)
        return BAD_INPUT_AT(work->instance->error, problem->law->location,
                            "to calibrate this law, the model needs a material that damages and "
                            "is the same at every size");
    return BSC_OK;
}

/* The section through the hot spot, normal to its stress. The spot may be on an edge that runs
 * along the cut, so the cut is moved to either side, and the deeper is kept. */
static bsc_status cut_section(Calibrator *work) {
    Instance *instance = work->instance;
    const Vector3 spot = work->elastic.hot_spot->at, axis = work->elastic.field.axis;
    const double offset =
        CUT_OFFSET * instance->model->elements[work->elastic.hot_spot->element].size;
    ModelSimplices whole;
    SimplexField normal;
    TRY(bsc_elastic_simplices(instance->pool, instance->model, instance->means, true, &whole,
                              instance->error));
    whole.field.axis = axis;
    TRY(bsc_simplices_measure(instance->pool, &whole, AXIAL_STRESS, &normal, instance->error));
    for (int side = -1; side <= 1; side += 2) {
        const Section section =
            bsc_simplices_section(&normal, point_moved(spot, side * offset, axis));
        work->section = section.depth > work->section.depth ? section : work->section;
    }
    return BSC_OK;
}

/* Step 2. At the plastic limit the crack carries the tensile strength over its whole depth, and the
 * compression is a force at the far face. */
static void take_plastic_ratio(const Calibrator *work) {
    const Section *section = &work->section;
    const double capacity = work->elastic.field.unit * section->area;
    const double ratio =
        capacity / fmax(section->force, section->moment * section->area / section->first_moment);
    const bool plain = fabs(section->force) < PLAIN_FORCE * capacity &&
                       fabs(ratio / PLAIN_BENDING - 1) < PLAIN_RATIO;
    put_number(&work->result->numbers, LAW_ETA_P,
               plain ? PLAIN_BENDING : fmax(ratio, 1 + LEAST_PLASTIC_RESERVE));
    if (!plain)
        bsc_record_warn(work->result->notes,
                        "this is not plain bending, so eta_p = %.3g was taken from a plastic cut "
                        "through the hot spot, which holds only if the structure is statically "
                        "determinate; give eta_p if you know it",
                        work->result->numbers.of[LAW_ETA_P]);
}

/* Steps 1, 2 and 6. With σ_st = f_inf (lⁿ/(C Dⁿ))^(1/m) from Eq. 3, Eq. 12 gives l_s = l/C^(1/n).
 */
static void take_elastic_numbers(const Calibrator *work) {
    Calibration *result = work->result;
    LawNumbers *numbers = &result->numbers;
    const LawSet unknowns = bsc_law_unknowns(work->sized->law, numbers);
    const SimplexField *field = &work->elastic.field;
    result->stress_per_load = nominal_stress_of(work->sized, &work->elastic);
    result->hot_spot = work->elastic.hot_spot->at;
    result->dimension = field->dimension;
    if (in_set(unknowns, LAW_F_INF))
        put_number(numbers, LAW_F_INF,
                   bsc_hot_spot_strength(&work->elastic) * result->stress_per_load / field->unit);
    if (in_set(unknowns, LAW_LP))
        take_plastic_ratio(work);
    if (!in_set(unknowns, LAW_LS))
        return;
    result->weibull_integral = bsc_effective_measure(field, numbers->of[LAW_MODULUS]) /
                               measure_of_side(work->sized->reference_size, field->dimension);
    put_number(numbers, LAW_LS,
               numbers->of[LAW_RVE_SIZE] /
                   side_of_measure(result->weibull_integral, field->dimension));
}

static bsc_status instance_at(Pool *pool, const Instance *instance, double s, Instance *other) {
    double *settings = COPY(pool, double, instance->scope.slots, random_slot(instance->problem, 0));
    TRY(POOL_STATUS(pool, instance->error));
    settings[SIZE_SLOT] = s;
    TRY(bsc_instance_init(pool, instance->problem, settings, other, instance->error));
    other->model->options = instance->model->options;
    return BSC_OK;
}

/* The side of the element nearest the hot spot, on the mesh as given. */
static double element_size_at(const Model *model, Vector3 spot) {
    double nearest = INFINITY, size = 0;
    for (size_t e = 0; e < model->element_count; e++) {
        const Vector3 centre = model->elements[e].centre;
        if (point_distance(centre, spot) < nearest) {
            nearest = point_distance(centre, spot);
            size = model->elements[e].size;
        }
    }
    return size;
}

/* The largest size is as far towards brittleness as elements of one internal length allow. */
static bsc_status choose_sizes(const Calibrator *work, double *scales) {
    const double length = hot_element(&work->elastic)->length;
    const double wanted = DEEPEST * length / work->section.depth;
    Instance largest;
    if (!(wanted > 0 && isfinite(wanted)))
        return BAD_INPUT_AT(work->instance->error, work->instance->problem->law->location,
                            "give calibration_sizes: the model has no length to choose them by");
    TRY(instance_at(work->instance->pool, work->given, wanted, &largest));
    const double top =
        is_adaptive(largest.problem)
            ? wanted
            : fmin(wanted, length / element_size_at(largest.model, work->result->hot_spot));
    for (size_t i = 0; i < OWN_SIZE_COUNT; i++)
        scales[i] = top / pow(SIZE_RATIO, (double)(OWN_SIZE_COUNT - 1 - i));
    return BSC_OK;
}

static void copy_warnings(const Record *from, const char *prefix, Record *to) {
    const Record *warnings = from ? bsc_record_find(from, "warnings") : NULL;
    for (const Record *warning = warnings ? warnings->first : NULL; warning;
         warning = warning->next)
        bsc_record_warn(to, "%s%s", prefix, warning->text ? warning->text : "");
}

static bsc_status record_peak(Instance *instance, const Options *options, Record *result) {
    double rate = 0;
    (void)options;
    TRY(bsc_model_size_rate(instance->model, NULL, &rate, instance->error));
    bsc_record_number(result, "peak", instance->model->path.peak);
    bsc_record_number(result, "rate", rate);
    return bsc_warn_of_peak(instance->model, FIRST_DOUBT, result, instance->error);
}

/* Steps 3 and 4. */
static bsc_status run_peak(Pool *scratch, const Calibrator *work, size_t i, double s) {
    Calibration *result = work->result;
    Record *found = bsc_record_new(scratch);
    Instance scaled;
    Error place = {""};
    bool has_peak = false;
    bsc_error_set(&place, "at the calibration size s = %.4g: ", s);
    TRY(instance_at(scratch, work->given, s, &scaled));
    ATTEMPT(has_peak, bsc_answer_on_own_mesh(
                          &scaled, NULL, (MeshQuestion){AT_THE_PEAK, "peak", record_peak}, found));
    if (!has_peak) {
        bsc_error_prepend(scaled.error, "%s", place.message);
        return BSC_NO_ANSWER;
    }
    const double peak = bsc_record_number_at(found, "peak");
    result->sizes[i] = s * work->sized->reference_size;
    result->strengths[i] = peak * result->stress_per_load;
    result->slopes[i] = bsc_record_number_at(found, "rate") * s / peak;
    if (is_adaptive(scaled.problem) && !scratch->failed) {
        result->peak_error =
            fmax(result->peak_error, bsc_record_number_at(found, "discretization.peak_error"));
        result->elements = (size_t)bsc_record_number_at(found, "discretization.elements");
        result->levels += (size_t)bsc_record_number_at(found, "discretization.levels");
    }
    copy_warnings(found, place.message, result->notes);
    return POOL_STATUS(scratch, scaled.error);
}

/* For the elastic numbers: a mesh that resolves the stress, with its elements halved. */
static bsc_status resolve_stress(Calibrator *work) {
    MeshHistory history = {0};
    TRY(bsc_settle_for_stress(work->given->pool, accuracy_of(work->given).peak, &history,
                              &work->instance));
    return bsc_instance_halved(work->given->pool, work->instance, &history, &work->instance);
}

/* Step 5: the fit to the peaks and their slopes. */
static bsc_status match(const Calibrator *work, const Law *law, const LawNumbers *known, Fit *fit) {
    const Calibration *result = work->result;
    Pool *pool = work->instance->pool;
    const Series series = {.count = result->count,
                           .levels = NEW(pool, Level, result->count),
                           .slopes = result->slopes};
    TRY(POOL_STATUS(pool, work->instance->error));
    for (size_t i = 0; i < result->count; i++)
        series.levels[i] = (Level){result->sizes[i], 1, log(result->strengths[i]), 0};
    *fit = bsc_fit_begin(law, known);
    return bsc_law_match(pool, &series, fit, work->instance->error);
}

/* A body of type 1 levels off towards f_inf. One with a notch, or in which a crack grows before the
 * peak, keeps falling, at a slope that tends to −1/2. */
static bsc_status warn_of_type2(const Calibrator *work, const Fit *type1) {
    const Calibration *result = work->result;
    const size_t last = result->count - 1;
    const bool singular = bsc_hot_spot_is_singular(&work->elastic);
    Fit type2;
    TRY(match(work, &bsc_laws[TYPE2_LAW], &(LawNumbers){0}, &type2));
    const double secant = log(result->strengths[last] / result->strengths[last - 1]) /
                          log(result->sizes[last] / result->sizes[last - 1]);
    const bool steepens = result->slopes[last] < result->slopes[last - 1] && secant < TYPE2_SLOPE &&
                          type2.minimum.cost < type1->minimum.cost;
    if (singular || steepens)
        bsc_record_warn(result->notes,
                        "the geometry behaves as type 2 (%s, and the slope at the largest "
                        "calibration size is %.2f): this law levels off where the structure does "
                        "not, and may overstate the strength of large sizes. Use the law type2",
                        singular ? "its largest elastic stress is at a notch or a point load"
                                 : "that law follows its peaks better",
                        result->slopes[last]);
    return BSC_OK;
}

static void judge_match(const Fit *fit, Calibration *result) {
    for (size_t i = 0; i < result->count; i++) {
        const double strength = fit->law->strength(&fit->numbers, result->sizes[i]);
        const double slope = bsc_law_slope(fit->law, &fit->numbers, result->sizes[i]);
        result->misfit = fmax(result->misfit, fabs(strength / result->strengths[i] - 1));
        result->slope_misfit = fmax(result->slope_misfit, fabs(slope - result->slopes[i]));
    }
    if (result->misfit > NOTABLE_MISFIT || result->slope_misfit > NOTABLE_SLOPE_MISFIT)
        bsc_record_warn(result->notes,
                        "the calibrated law misses the computed peaks by up to %.1f %% and their "
                        "slopes by up to %.2f, so do not rely on it beyond their sizes; try larger "
                        "calibration_sizes, on a finer mesh",
                        100 * result->misfit, result->slope_misfit);
}

static bsc_status fit_peaks(const Calibrator *work) {
    const Law *own = work->sized->law;
    const Law *law = own == &bsc_laws[TYPE1_STATISTICAL_LAW] ? &bsc_laws[TYPE1_LAW] : own;
    Calibration *result = work->result;
    LawNumbers known = result->numbers;
    Fit fit;
    known.given &= law_keys(law);
    TRY(match(work, law, &known, &fit));
    for (size_t k = 0; k < fit.count; k++)
        put_number(&result->numbers, fit.which[k], fit.numbers.of[fit.which[k]]);
    judge_match(&fit, result);
    return in_set(law->parameters, LAW_F_INF) ? warn_of_type2(work, &fit) : BSC_OK;
}

bsc_status bsc_calibrate(Pool *lasting, Instance *instance, const SizedLaw *sized,
                         Calibration *calibration) {
    const LawEntry *entry = instance->problem->law;
    const size_t count = entry->calibration_count > 0 ? entry->calibration_count : OWN_SIZE_COUNT;
    Calibrator work = {
        .given = instance, .instance = instance, .sized = sized, .result = calibration};
    Pool *scratch = bsc_pool_child(instance->pool);
    double own_scales[OWN_SIZE_COUNT] = {0};
    *calibration = (Calibration){.numbers = sized->numbers,
                                 .count = count,
                                 .sizes = NEW(lasting, double, count),
                                 .strengths = NEW(lasting, double, count),
                                 .slopes = NEW(lasting, double, count),
                                 .notes = bsc_record_new(lasting)};
    TRY(POOL_STATUS(lasting, instance->error));
    if (is_adaptive(instance->problem))
        TRY(resolve_stress(&work));
    TRY(bsc_elastic_simplices(instance->pool, work.instance->model, work.instance->means, false,
                              &work.elastic, instance->error));
    TRY(check_materials(&work));
    TRY(cut_section(&work));
    take_elastic_numbers(&work);
    if (entry->calibration_count == 0)
        TRY(choose_sizes(&work, own_scales));
    for (size_t i = 0; i < count; i++) {
        TRY(run_peak(scratch, &work, i,
                     entry->calibration_count > 0 ? entry->calibration_sizes[i] : own_scales[i]));
        bsc_pool_release(scratch);
    }
    TRY(fit_peaks(&work));
    return POOL_STATUS(lasting, instance->error);
}

void bsc_record_calibration(const Calibration *calibration, Record *result) {
    Record *map = bsc_record_map(result, "calibration");
    bsc_record_law_numbers(&calibration->numbers, bsc_record_map(map, "law"));
    bsc_record_number(map, "stress_per_load", calibration->stress_per_load);
    bsc_record_array(map, "hot_spot", calibration->dimension,
                     (const double[]){calibration->hot_spot.x, calibration->hot_spot.y,
                                      calibration->hot_spot.z});
    if (calibration->weibull_integral > 0)
        bsc_record_number(map, "weibull_integral", calibration->weibull_integral);
    bsc_record_array(map, "size", calibration->count, calibration->sizes);
    bsc_record_array(map, "strength", calibration->count, calibration->strengths);
    bsc_record_array(map, "slope", calibration->count, calibration->slopes);
    bsc_record_number(map, "misfit", calibration->misfit);
    bsc_record_number(map, "slope_misfit", calibration->slope_misfit);
    if (calibration->levels > 0) {
        Record *mesh = bsc_record_map(result, "discretization");
        bsc_record_number(mesh, "peak_error", calibration->peak_error);
        bsc_record_count(mesh, "elements", calibration->elements);
        bsc_record_count(mesh, "levels", calibration->levels);
    }
    copy_warnings(calibration->notes, "", result);
}
