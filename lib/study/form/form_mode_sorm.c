/* `form --modes --sorm`. Each mode's planes are shifted until they have its second-order
 * probability, and the system is that of the shifted planes, with their correlations unchanged. */
#include "probability/normal.h"
#include "reliability/system/mode_sorm.h"
#include "study/form/ridges.h"

/* A mode with less than this share of the system's probability may stay first order in it. */
static const double NEGLIGIBLE_SHARE = 1e-3;

/* The system by one formula. */
typedef struct {
    System planes;
    size_t refusals, first_refused;
    Error reason; /* of the first refusal */
    bool is_refused;
} SecondOrder;

static bsc_status find_curvatures(Pool *pool, Analysis *analysis, const Mode *mode,
                                  Curvatures *curvatures) {
    if (mode->point.is_on_kink && !analysis->instance->model)
        return NO_ANSWER(analysis->space.error,
                         "its β-point is on a kink, which curvatures do not describe");
    return bsc_sorm_curvatures(pool, analysis, &mode->point.active, mode->constraint_normal,
                               curvatures);
}

static void note_refusal(const Analysis *analysis, size_t k, const Record *entry,
                         SecondOrder *system) {
    if (system->refusals++ == 0) {
        system->first_refused = k;
        system->reason = *analysis->space.error;
    }
    system->is_refused |=
        bsc_record_number_at(entry, "probability") > NEGLIGIBLE_SHARE * analysis->modes.beyond;
}

static void record_pf(const Analysis *analysis, SormFormula formula, double beyond, Record *map) {
    bsc_record_number(map, bsc_sorm_names[formula], analysis->space.sign > 0 ? beyond : 1 - beyond);
}

static bsc_status record_mode(Pool *scratch, Analysis *analysis, size_t k, SecondOrder *systems,
                              Record *entry) {
    Record *map = bsc_record_map(entry, "sorm");
    Curvatures curvatures = {0};
    bool is_smooth = false;
    ATTEMPT(is_smooth, find_curvatures(scratch, analysis, &analysis->modes.modes[k], &curvatures));
    for (SormFormula formula = 0; formula < SORM_FORMULA_COUNT; formula++) {
        double beyond = 0;
        bool valid = false;
        if (is_smooth)
            ATTEMPT(valid, bsc_mode_sorm(scratch, &analysis->space, &analysis->modes, k, formula,
                                         &curvatures, &systems[formula].planes, &beyond));
        if (valid)
            record_pf(analysis, formula, beyond, map);
        else
            note_refusal(analysis, k, entry, &systems[formula]);
    }
    if (is_smooth)
        bsc_record_curvatures(&curvatures, map);
    return BSC_OK;
}

static bsc_status record_system(const Analysis *analysis, SormFormula formula,
                                const SecondOrder *system, Record *result) {
    Pool *pool = analysis->instance->pool;
    Record *map = bsc_record_map(bsc_record_map(result, "system"), "sorm");
    double *shares = NEW(pool, double, analysis->modes.count), beyond = 0;
    TRY(POOL_STATUS(pool, analysis->space.error));
    if (system->refusals > 0)
        bsc_record_warn(
            result, "SORM's formula '%s' is refused for %zu of the %zu modes%s; for modes[%zu], %s",
            bsc_sorm_names[formula], system->refusals, analysis->modes.count,
            system->is_refused ? ", and so for the system"
                               : ", which add little to the system and stay first order in it",
            system->first_refused, system->reason.message);
    if (system->is_refused)
        return BSC_OK;
    TRY(bsc_system_probability(pool, &system->planes, shares, &beyond, analysis->space.error));
    record_pf(analysis, formula, beyond, map);
    return BSC_OK;
}

/* Each station's family gets the β of its second-order probability. */
static bsc_status record_ridges(Analysis *analysis, Record *result) {
    const Ridges *ridges = analysis->ridges;
    Curvatures curvatures[MAX_MODE_FAMILIES] = {{0}};
    bool are_smooth = true;
    for (size_t k = 0; k < ridges->count && are_smooth; k++)
        ATTEMPT(are_smooth,
                bsc_sorm_curvatures(analysis->instance->pool, station_analysis(analysis, k),
                                    &station_point(ridges, k)->active,
                                    ridges->stations[k].constraint_normal, &curvatures[k]));
    for (SormFormula formula = 0; formula < SORM_FORMULA_COUNT; formula++) {
        ModeFamily families[MAX_MODE_FAMILIES];
        bool valid = are_smooth;
        for (size_t k = 0; k < ridges->count && valid; k++) {
            double pf = 0;
            families[k] = ridges->families[k];
            ATTEMPT(valid, bsc_sorm(formula, families[k].beta, &curvatures[k], &pf,
                                    analysis->space.error));
            families[k].beta = -bsc_normal_quantile(pf);
        }
        if (valid)
            record_pf(analysis, formula,
                      bsc_normal_cdf(-bsc_envelope_value(&ridges->envelope, families).beta),
                      bsc_record_map(bsc_record_map(result, "system"), "sorm"));
        else
            bsc_record_warn(result, "SORM's formula '%s' is refused for the system: %s",
                            bsc_sorm_names[formula], analysis->space.error->message);
    }
    return BSC_OK;
}

bsc_status bsc_record_mode_sorm(Analysis *analysis, Record *result) {
    if (analysis->ridges)
        return record_ridges(analysis, result);
    Pool *pool = analysis->instance->pool, *scratch = bsc_pool_child(pool);
    const System *linear = &analysis->modes.system;
    const Record *list = bsc_record_list(result, "modes");
    SecondOrder systems[SORM_FORMULA_COUNT];
    for (SormFormula formula = 0; formula < SORM_FORMULA_COUNT; formula++) {
        systems[formula] = (SecondOrder){.planes = *linear};
        systems[formula].planes.beta = COPY(pool, double, linear->beta, linear->count);
    }
    TRY(POOL_STATUS(pool, analysis->space.error));
    size_t k = 0;
    for (Record *entry = list ? list->first : NULL; entry; entry = entry->next) {
        TRY(record_mode(scratch, analysis, k++, systems, entry));
        bsc_pool_release(scratch);
    }
    for (SormFormula formula = 0; formula < SORM_FORMULA_COUNT; formula++)
        TRY(record_system(analysis, formula, &systems[formula], result));
    return BSC_OK;
}
