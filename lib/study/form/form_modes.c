/* `form --modes`: records the modes, their system, and its rate with size. */
#include "probability/normal.h"
#include "study/form/ridges.h"

#include <math.h>

/* The correlation's share is left out if the probabilistic rate is below this, relative to max(1,
 * |deterministic rate|)/s: it would be a ratio of rounding errors. */
static const double LEAST_RATE = 1e-6;

/* Where each field is furthest from its median. */
static void record_places(const Instance *instance, const Point *point, Record *entry) {
    const Joint *joint = &instance->joint;
    for (size_t f = 0; f < joint->spec->field_count; f++) {
        const Points *points = &joint->spec->fields[f].points;
        const double *c = point->u + joint->count + joint->field_start[f];
        size_t extreme = 0;
        for (size_t i = 1; i < points->count; i++)
            if (fabs(c[i]) > fabs(c[extreme]))
                extreme = i;
        if (points->count > 0 && c[extreme] != 0)
            bsc_record_array(bsc_record_map(entry, "at"),
                             instance->problem->randoms[joint->spec->variable_count + f].name,
                             points->dimension, points->coordinates + extreme * points->dimension);
    }
}

static void record_mode(const Instance *instance, const Mode *mode, double shift, Rates rates,
                        double probability, Record *entry) {
    const Case *problem = instance->problem;
    bsc_record_number(entry, "beta", mode->point.beta + shift);
    bsc_record_number(entry, "dbeta_ds", rates.deterministic + rates.probabilistic + 0.0);
    bsc_record_number(entry, "deterministic", rates.deterministic + 0.0);
    bsc_record_number(entry, "probabilistic", rates.probabilistic + 0.0);
    bsc_record_number(entry, "probability", probability);
    bsc_record_flag(entry, "on_ridge", mode->constraint_normal != NULL);
    record_places(instance, &mode->point.point, entry);
    for (size_t i = 0; i < problem->variable_count; i++)
        bsc_record_number(bsc_record_map(entry, "design_point"), problem->randoms[i].name,
                          mode->point.point.v[i]);
}

/* The bounds are widened to contain the probability, since the two come from different
 * quadratures. */
static void record_probability(const Analysis *analysis, double beyond, const double bounds[2],
                               Record *system) {
    const double low = fmin(bounds[0], beyond), high = fmax(bounds[1], beyond);
    const bool fails = analysis->space.sign > 0;
    bsc_record_number(system, "beta", analysis->beta);
    bsc_record_number(system, "pf", fails ? beyond : 1 - beyond);
    Record *map = bsc_record_map(system, "pf_bounds");
    bsc_record_number(map, "lower", fails ? low : 1 - high);
    bsc_record_number(map, "upper", fails ? high : 1 - low);
}

static void record_slope(const Analysis *analysis, size_t count, Record *system) {
    const SystemRates *rates = &analysis->size_rates;
    Record *slope = bsc_record_map(system, "dbeta_ds");
    bsc_record_rates(slope, rates->rates);
    bsc_record_number(slope, "correlation", rates->by_correlation + 0.0);
    if (fabs(rates->rates.probabilistic) >
        LEAST_RATE * fmax(1, fabs(rates->rates.deterministic)) / instance_size(analysis->instance))
        bsc_record_number(slope, "correlation_share",
                          rates->by_correlation / rates->rates.probabilistic);
    bsc_record_by_cause(slope, 1, rates);
    bsc_record_count(system, "modes", count);
    bsc_record_number(system, "margin", bsc_mode_margin(analysis));
}

static bsc_status record_planes(Analysis *analysis, Record *system, Record *list, Record *result) {
    const Instance *instance = analysis->instance;
    const Modes *modes = &analysis->modes;
    double *of_sets = NEW(instance->pool, double, modes->count), bounds[2];
    TRY(bsc_system_bounds(instance->pool, &modes->system, of_sets, bounds, instance->error));
    record_probability(analysis,
                       analysis->shift == 0 ? modes->beyond : bsc_normal_cdf(-fabs(analysis->beta)),
                       bounds, system);
    record_slope(analysis, modes->count, system);
    if (analysis->is_coarse)
        bsc_record_warn(
            result,
            "the body is evenly stressed over an area, where modes are set closely only "
            "along the stress, so the system's pf may be too low and its rate too high; "
            "%s",
            is_adaptive(instance->problem) || instance->model->plane == SOLID
                ? "check it with `sample`"
                : "--adapt covers the area");
    if (is_nearly_spherical(&modes->modes[0].point) && !modes->modes[0].constraint_normal)
        bsc_record_warn(result,
                        "the surface stays almost as near all around the β-point, and the modes "
                        "found need not cover it, so the system's pf may be far off; use `sample`");
    for (size_t k = 0; k < modes->count; k++)
        record_mode(instance, &modes->modes[k], analysis->shift, analysis->size_rates.of_modes[k],
                    of_sets[k], bsc_record_map(list, NULL));
    return BSC_OK;
}

/* P is at least that of one mode, and at most the expected number of failures. */
static void record_stations(Analysis *analysis, Record *system, Record *list) {
    const Ridges *ridges = analysis->ridges;
    const double bounds[] = {bsc_normal_cdf(-ridges->families[ridges->nearest].beta),
                             fmin(1, ridges->value.clumps)};
    record_probability(analysis, bsc_normal_cdf(-analysis->beta), bounds, system);
    record_slope(analysis, ridges->count, system);
    for (size_t i = 0; i < ridges->count; i++) {
        const size_t k = i == 0 ? ridges->nearest : i - (i <= ridges->nearest);
        const Mode mode = {*station_point(ridges, k), ridges->stations[k].constraint_normal};
        Record *entry = bsc_record_map(list, NULL);
        record_mode(station_analysis(analysis, k)->instance, &mode, analysis->shift,
                    analysis->size_rates.of_modes[k],
                    bsc_normal_cdf(-mode.point.beta - analysis->shift), entry);
        bsc_record_number(entry, "places", bsc_station_places(ridges, k));
    }
}

bsc_status bsc_record_modes(Analysis *analysis, Record *result) {
    TRY(bsc_governing_rates(analysis, SIZE_SLOT, false, &analysis->size_rates));
    Record *system = bsc_record_map(result, "system"), *list = bsc_record_list(result, "modes");
    if (!analysis->ridges)
        return record_planes(analysis, system, list, result);
    record_stations(analysis, system, list);
    if (analysis->ridges->changes_shape)
        bsc_record_warn(result, "a mode changes its shape near this size, so the system's β may "
                                "jump here and its slope is rough; check it with `sample`");
    return BSC_OK;
}
