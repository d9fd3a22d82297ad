#include "reliability/verify.h"
#include "study/form.h"
#include "study/limit.h"

#include <math.h>

_Static_assert((int)SIZE_SLOT == (int)SIZE_PARAMETER, "a limit state's parameters are the slots");

double bsc_mode_margin(const Analysis *analysis) {
    const double margin = analysis->options->form.margin;
    if (margin > 0)
        return margin;
    return analysis->space.limit_state.costly ? 1 : 3;
}

/* Where a model has rival spots, the way from the median leads to a saddle between them, so the
 * search starts at the weakest. */
static bsc_status find_beta_points(Analysis *analysis, const Analysis *earlier, Sites *sites) {
    Instance *instance = analysis->instance;
    Space *space = &analysis->space;
    const bool modes = analysis->options->form.modes;
    SearchOptions search = bsc_search_options(analysis->options);
    double *start = bsc_vector_new(instance->pool, space);
    Point origin;
    TRY(bsc_search_origin(instance->pool, space, &origin));
    if (space->limit_state.is_suspect) {
        analysis->has_rivals = bsc_model_has_rival_spots(instance->model);
        if (space->sign > 0 && (analysis->has_rivals || modes))
            TRY(bsc_sites_init(instance, space, &origin, sites));
    }
    if (earlier)
        bsc_carry_over(space, 1, earlier->found.points[0].point.u, start);
    else if (sites->count > 0)
        bsc_weaken_site(sites, bsc_weakest_site(sites), fmin(bsc_point_beta(space, &origin), 3),
                        start);
    search.start_count = earlier || (sites->count > 0 && analysis->has_rivals);
    search.starts = &(const double *){start};
    search.margin = modes ? bsc_mode_margin(analysis) : 0;
    if (modes && sites->count == 0)
        search.scope = GLOBAL_SEARCH;
    if (modes && space->sign < 0 && space->limit_state.is_suspect)
        return NO_ANSWER(space->error, "the model fails with every value at its median, so it has "
                                       "no separate modes; use `sample`");
    return bsc_beta_points_from(instance->pool, space, search, &origin, &analysis->found);
}

/* A pinned mode is further than the β-point that it would slide to. If one is nearer than the
 * nearest known, the search goes on from it. */
static bsc_status promote_nearest_mode(Analysis *analysis) {
    Space *space = &analysis->space;
    const BetaPoint *mode = &analysis->modes.modes[0].point;
    Mode free = {0};
    bool is_new = false;
    if (mode->beta > analysis->found.points[0].beta - bsc_resolution(space, mode->beta))
        return BSC_OK;
    if (!analysis->modes.modes[0].pin)
        return bsc_beta_point_copy(analysis->instance->pool, space, mode, analysis->found.points);
    TRY(bsc_mode_descend(analysis->instance->pool, space, analysis->options->form.optimizer,
                         &(Modes){0}, mode->point.u, INFINITY, &free, &is_new));
    if (free.point.beta < analysis->found.points[0].beta)
        analysis->found.points[0] = free.point;
    return BSC_OK;
}

static bsc_status find_modes(Analysis *analysis, const Analysis *earlier, const Sites *sites) {
    Pool *pool = analysis->instance->pool;
    const BetaPoints *found = &analysis->found;
    for (size_t k = 0; sites->count == 0 && k < found->count; k++)
        TRY(bsc_modes_add(pool, &analysis->space, &analysis->modes,
                          &(Mode){found->points[k], NULL}));
    if (sites->count > 0 && found->has_cut_sets)
        return NO_ANSWER(analysis->space.error, "the modes of a field cannot be joined with min, "
                                                "max, abs or if in the limit state; use `sample`");
    if (sites->count > 0) {
        const bool is_close =
            earlier && earlier->modes.count > 0 &&
            instance_size(earlier->instance) == instance_size(analysis->instance) &&
            fabs(earlier->found.points[0].beta - found->points[0].beta) < 1;
        analysis->is_coarse = is_close && earlier->is_coarse;
        analysis->failure_load = analysis->instance->model->path.peak;
        TRY(is_close ? bsc_follow_modes(analysis, &earlier->modes)
                     : bsc_survey_modes(analysis, sites));
        TRY(promote_nearest_mode(analysis));
    }
    return bsc_modes_combine(pool, &analysis->space, bsc_mode_margin(analysis), &analysis->modes);
}

/* Elements that are too large make the peak rough, which may be why a search fails. */
static bsc_status blame_mesh(const Instance *instance, bsc_status status) {
    if (status != BSC_NO_ANSWER || !instance->model || instance->model->path.peak == 0)
        return status;
    const char *warning = bsc_model_mesh_warning(instance->pool, instance->model);
    if (warning)
        bsc_error_append(instance->error, "; %s", warning);
    return status;
}

bsc_status bsc_analyse(Instance *instance, const Options *options, const Analysis *earlier,
                       Analysis *analysis) {
    LimitState limit_state;
    Sites sites = {0};
    TRY(bsc_limit_state_of(instance, options, &limit_state));
    TRY(bsc_joint_prepare(instance->pool, &instance->joint, instance->error));
    *analysis = (Analysis){.instance = instance,
                           .options = options,
                           .space = bsc_space(&instance->joint, limit_state, instance->error)};
    analysis->space.observer = instance->observer;
    if (earlier && earlier->space.n != analysis->space.n)
        earlier = NULL;
    TRY(blame_mesh(instance, find_beta_points(analysis, earlier, &sites)));
    if (options->form.modes)
        TRY(find_modes(analysis, earlier, &sites));
    analysis->beta = options->form.modes ? analysis->modes.beta : analysis->found.points[0].beta;
    return BSC_OK;
}

bsc_status bsc_failure_points(Instance *instance, const Options *options, BetaPoints *points,
                              size_t *evaluations) {
    Options with_modes = *options;
    Analysis analysis = {0};
    bool has_modes = false;
    with_modes.form.modes = true;
    if (instance->model && instance->problem->field_count > 0)
        ATTEMPT(has_modes, bsc_analyse(instance, &with_modes, NULL, &analysis));
    *evaluations = analysis.space.evaluations;
    if (!has_modes) {
        const bsc_status status = bsc_analyse(instance, options, NULL, &analysis);
        *evaluations += analysis.space.evaluations;
        *points = analysis.found;
        return status;
    }
    *points = (BetaPoints){.count = analysis.modes.count,
                           .points = NEW(instance->pool, BetaPoint, analysis.modes.count)};
    for (size_t k = 0; points->points && k < points->count; k++)
        points->points[k] = analysis.modes.modes[k].point;
    return POOL_STATUS(instance->pool, instance->error);
}

bsc_status bsc_governing_rates(Analysis *analysis, size_t slot, bool rough, SystemRates *rates) {
    const double value = fabs(analysis->instance->scope.slots[slot]), scale = value > 0 ? value : 1;
    Drift drift;
    if (!analysis->options->form.modes)
        return bsc_nearest_rates(analysis, slot, &rates->rates);
    TRY(bsc_instance_drift(analysis->instance, slot, &drift));
    return bsc_modes_rates(analysis->instance->pool, &analysis->space, &analysis->modes, slot,
                           rough ? 0 : scale, &drift, rates);
}

bsc_status bsc_nearest_rates(Analysis *analysis, size_t slot, Rates *rates) {
    Drift drift;
    TRY(bsc_deterministic_rate(&analysis->space, analysis->found.points, slot,
                               &rates->deterministic));
    TRY(bsc_instance_drift(analysis->instance, slot, &drift));
    rates->probabilistic = bsc_probabilistic_rate(analysis->found.points, &drift);
    return BSC_OK;
}

/* Adding 0 turns −0 into 0. */
void bsc_record_rates(Record *map, Rates rates) {
    bsc_record_number(map, "total", rates.deterministic + rates.probabilistic + 0.0);
    bsc_record_number(map, "deterministic", rates.deterministic + 0.0);
    bsc_record_number(map, "probabilistic", rates.probabilistic + 0.0);
}
