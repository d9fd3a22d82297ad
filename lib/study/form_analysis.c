#include "study/form.h"
#include "study/limit.h"

_Static_assert((int)SIZE_SLOT == (int)SIZE_PARAMETER, "a limit state's parameters are the slots");

/* The earlier β-point, with its y carried over to this correlation. */
static const double *carried_over(const Analysis *analysis, const Analysis *earlier) {
    const Space *space = &analysis->space;
    double *start = bsc_vector_new(analysis->instance->pool, space);
    if (!start || !earlier || earlier->space.n != space->n)
        return NULL;
    bsc_vector_set(space, 1, earlier->found.points[0].point.u, start);
    bsc_joint_correlate(space->joint, start, start + space->n);
    return start;
}

bsc_status bsc_analyse(Instance *instance, const Options *options, const Analysis *earlier,
                       Analysis *analysis) {
    LimitState limit_state;
    SearchOptions search = bsc_search_options(options);
    TRY(bsc_limit_state_of(instance, options, &limit_state));
    TRY(bsc_joint_prepare(instance->pool, &instance->joint, instance->error));
    *analysis = (Analysis){.instance = instance,
                           .options = options,
                           .space = bsc_space(&instance->joint, limit_state, instance->error)};
    analysis->space.observer = instance->observer;
    const double *start = carried_over(analysis, earlier);
    search.start_count = start != NULL;
    search.starts = &start;
    TRY(bsc_beta_points(instance->pool, &analysis->space, search, &analysis->found));
    analysis->beta = analysis->found.points[0].beta;
    return BSC_OK;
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
