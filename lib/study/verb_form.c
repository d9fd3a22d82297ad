/* `form`: β, the β-point, dβ/ds in two parts, and the tail-offset indices. */
#include "probability/normal.h"
#include "reliability/beta_rate.h"
#include "reliability/tail_offset.h"
#include "study/limit.h"
#include "study/snapshot.h"
#include "study/tail.h"
#include "study/verb.h"

static bsc_status check(const Instance *instance, const Options *options) {
    TRY(bsc_limit_check(instance, options));
    return instance->problem->tail ? bsc_tail_of(instance, &(Tail){0}) : BSC_OK;
}

static bsc_status record_dv_ds(const Instance *instance, const Drift *drift, const Point *point,
                               Record *result) {
    const size_t n = instance->joint.count;
    double *rates = NEW(instance->pool, double, n);
    Pool *scratch = bsc_pool_child(instance->pool);
    TRY(POOL_STATUS(instance->pool, instance->error));
    TRY(bsc_drift_at_fixed_w(scratch, drift, point->u, point->u + n, rates, instance->error));
    bsc_pool_release(scratch);
    bsc_record_by_name(instance, bsc_record_map(result, "dv_ds"), rates);
    return BSC_OK;
}

static bsc_status record_size_rates(const Instance *instance, const Options *options, Space *space,
                                    BetaPoint *found, Record *result) {
    Drift drift;
    double deterministic = 0;
    TRY(bsc_deterministic_rate(space, found, &deterministic));
    TRY(bsc_instance_drift(instance, SIZE_SLOT, &drift));
    const double probabilistic = bsc_probabilistic_rate(found, &drift);
    Record *rates = bsc_record_map(result, "dbeta_ds");
    bsc_record_number(rates, "total", deterministic + probabilistic);
    bsc_record_number(rates, "deterministic", deterministic);
    bsc_record_number(rates, "probabilistic", probabilistic);
    return options->form.dv_ds ? record_dv_ds(instance, &drift, &found->point, result) : BSC_OK;
}

static bsc_status record_importance(const Instance *instance, const BetaPoint *found,
                                    Record *result) {
    double *shares = NEW(instance->pool, double, random_count(instance->problem));
    TRY(POOL_STATUS(instance->pool, instance->error));
    bsc_importance(&instance->joint, found, shares);
    Record *map = bsc_record_map(result, "importance");
    for (size_t r = 0; r < random_count(instance->problem); r++)
        bsc_record_number(map, instance->problem->randoms[r].name, shares[r]);
    return BSC_OK;
}

static bsc_status record_tail_offset(const Instance *instance, const Options *options,
                                     const Space *space, Record *result) {
    Tail tail;
    TailOffsetIndices indices = {0, 0};
    bool found = false;
    TRY(bsc_tail_of(instance, &tail));
    ATTEMPT(found,
            bsc_tail_offset_indices(instance->pool, space, options->form.optimizer,
                                    instance->problem->tail->resistance, tail.theta, &indices));
    if (!found)
        return NO_ANSWER(instance->error,
                         "the tail-offset indices fail, though β does not (without the tail block "
                         "it is reported): %s",
                         instance->error->message);
    Record *map = bsc_record_map(result, "tail_offset");
    if (tail.has_chain)
        bsc_record_number(map, "links", tail.chain.links);
    bsc_record_number(map, "theta", tail.theta);
    bsc_record_number(map, "beta_cornell", indices.cornell);
    bsc_record_number(map, "beta_hasofer_lind", indices.hasofer_lind);
    return BSC_OK;
}

static bsc_status answer(Instance *instance, const Options *options, Record *result) {
    LimitState limit_state;
    Point origin;
    BetaPoint found;
    TRY(bsc_limit_state_of(instance, options, &limit_state));
    TRY(bsc_joint_prepare(instance->pool, &instance->joint, instance->error));
    Space space = bsc_space(&instance->joint, limit_state, instance->error);
    space.observer = instance->observer;
    TRY(bsc_search_origin(instance->pool, &space, &origin));
    TRY(bsc_search(instance->pool, &space, options->form.optimizer, &origin, &found));
    bsc_record_number(result, "beta", found.beta);
    bsc_record_number(result, "pf", bsc_normal_cdf(-found.beta));
    TRY(record_size_rates(instance, options, &space, &found, result));
    bsc_record_path_warnings(instance, result);
    TRY(bsc_record_snapshot(instance, options, result));
    bsc_record_count(result, "evaluations", space.evaluations);
    bsc_record_count(result, "gradients", space.gradients);
    if (instance->problem->tail)
        TRY(record_tail_offset(instance, options, &space, result));
    TRY(record_importance(instance, &found, result));
    bsc_record_by_name(instance, bsc_record_map(result, "design_point"), found.point.v);
    return BSC_OK;
}

static const Column columns[] = {{"beta", "beta", FIXED, 4},
                                 {"pf", "pf", SCIENTIFIC, 3},
                                 {"dbeta_ds.total", "dbeta/ds", FIXED, 4},
                                 {"dbeta_ds.deterministic", "determ.", FIXED, 4},
                                 {"dbeta_ds.probabilistic", "probab.", FIXED, 4},
                                 {"tail_offset.links", "links", GENERAL, 4},
                                 {"tail_offset.theta", "theta", FIXED, 3},
                                 {"tail_offset.beta_cornell", "Cornell", FIXED, 3},
                                 {"tail_offset.beta_hasofer_lind", "Hasofer-Lind", FIXED, 3},
                                 {0}};

const Verb bsc_verb_form = {.name = "form", .check = check, .answer = answer, .columns = columns};
