/* `tail`: the distribution of strength, θ and safety factors against size. */
#include "probability/bundle.h"
#include "probability/normal.h"
#include "study/adapt/at_means.h"
#include "study/laws/law_record.h"
#include "study/laws/tail_load.h"
#include "study/run/verb.h"

/* The characteristic strength is the 5 % quantile, as in the Eurocodes. */
static const double CHARACTERISTIC = 0.05;

/* By default the bundle's far tail has the modulus of the graft. */
static bsc_status bundles_of(const Instance *instance, const Tail *tail, BundleChain *bundles) {
    const TailEntry *entry = instance->problem->tail;
    const double fibres = value_of(instance, &entry->fibres);
    if (!(fibres >= 1 && fibres <= MAX_FIBRES && fibres == floor(fibres)))
        return BAD_INPUT_AT(instance->error, entry->fibres.location,
                            "must be a whole number from 1 to %d, but is %g", MAX_FIBRES, fibres);
    *bundles = (BundleChain){(size_t)fibres, tail->link.modulus / fibres, tail->chain.links};
    if (bundles->links < 1)
        return BAD_INPUT_AT(instance->error, entry->fibres.location,
                            "a chain of bundles needs at least one link, not %g", bundles->links);
    return positive_value(instance, &entry->fibre_modulus, &bundles->modulus);
}

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    const TailEntry *entry = instance->problem->tail;
    const Marginal *load = NULL;
    Tail tail;
    if (!entry)
        return BAD_INPUT(instance->error,
                         "%s: this needs a block such as 'tail: {mean: 3, cov: 0.1, modulus: 24, "
                         "graft_probability: 1e-3, probability: 1e-6, links: s^2}'",
                         instance->problem->file);
    if (is_present(&entry->theta))
        return BAD_INPUT_AT(instance->error, entry->theta.location,
                            "the verb tail computes θ: give links or rve_size in its place");
    TRY(bsc_tail_draft(instance, &tail));
    if (is_present(&entry->fibres))
        TRY(bundles_of(instance, &tail, &(BundleChain){0}));
    return bsc_tail_load(instance, &load);
}

static void record_chain(const Tail *tail, Record *result) {
    const Chain *chain = &tail->chain;
    const Moments moments = bsc_chain_moments(chain);
    bsc_record_number(result, "links", chain->links);
    bsc_record_number(result, "mean", moments.mean);
    bsc_record_number(result, "std", moments.std);
    bsc_record_number(result, "cov", moments.std / moments.mean);
    bsc_record_number(result, "quantile", bsc_chain_quantile(chain, tail->probability));
    bsc_record_number(result, "theta", tail->theta);
    bsc_record_number(result, "characteristic", bsc_chain_quantile(chain, CHARACTERISTIC));
    bsc_record_number(result, "median", bsc_chain_quantile(chain, 0.5));
    Record *graft = bsc_record_map(result, "graft");
    bsc_record_number(graft, "strength", chain->graft);
    bsc_record_number(graft, "probability", -expm1(-chain->links * chain->graft_hazard));
    if (tail->stress_per_load == 0)
        return;
    bsc_record_number(result, "stress_per_load", tail->stress_per_load);
    if (tail->counted_links < 1)
        bsc_record_warn(
            result, "the stressed area or volume is only %.2g of one RVE; it counts as one link",
            tail->counted_links);
}

/* The fibres' scale gives one bundle the mean of one link. */
static bsc_status record_bundles(const Instance *instance, const Tail *tail, Record *chart,
                                 Record *map) {
    BundleChain chain;
    TRY(bundles_of(instance, tail, &chain));
    const Moments one = bsc_bundle_moments(&(BundleChain){chain.fibres, chain.modulus, 1});
    const Moments all = chain.links == 1 ? one : bsc_bundle_moments(&chain);
    const Moments limit = bsc_bundle_limit(&chain);
    const double scale = tail->link.mean / one.mean;
    const double quantile = bsc_bundle_quantile(&chain, tail->probability);
    bsc_record_number(map, "mean", scale * all.mean);
    bsc_record_number(map, "std", scale * all.std);
    bsc_record_number(map, "quantile", scale * quantile);
    bsc_record_number(map, "theta",
                      (all.mean - quantile) / (all.std * -bsc_normal_quantile(tail->probability)));
    bsc_record_number(map, "link_cov", one.std / one.mean);
    bsc_record_number(map, "fibre_scale", scale);
    bsc_record_number(map, "fibre_modulus", chain.modulus);
    bsc_record_number(bsc_record_map(map, "daniels_limit"), "mean", scale * limit.mean);
    bsc_record_number(bsc_record_map(map, "daniels_limit"), "std", scale * limit.std);
    if (!chart)
        return BSC_OK;
    const double top = bsc_bundle_quantile(&chain, 0.999);
    double strengths[CURVE_POINTS], probabilities[CURVE_POINTS];
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        strengths[i] = scale * log_spaced(quantile, top, i);
        probabilities[i] = -expm1(-bsc_bundle_cumulative_hazard(&chain, strengths[i] / scale));
    }
    bsc_chart_series(chart, "bundles", DASHED, CURVE_POINTS, strengths, probabilities);
    return BSC_OK;
}

static bsc_status record_tail(Instance *instance, const Options *options, Record *result) {
    const Case *problem = instance->problem;
    const Marginal *load = NULL;
    Tail tail;
    TRY(bsc_tail_of(instance, &tail));
    TRY(bsc_tail_load(instance, &load));
    record_chain(&tail, result);
    Record *chart = options->output[0] ? bsc_distribution_chart(result) : NULL;
    bsc_chart_chain(chart, "", &tail.chain, 1, tail.probability / 10);
    if (is_present(&problem->tail->fibres))
        TRY(record_bundles(instance, &tail, chart, bsc_record_map(result, "bundle")));
    if (load)
        TRY(bsc_record_tail_indices(&tail, load, result, instance->error));
    if (isnan(options->target_beta))
        return BSC_OK;
    size_t others = problem->variable_count;
    for (size_t i = 0; i < problem->variable_count; i++)
        others -= problem->tail->resistance[i];
    if (!load && others > 0)
        bsc_record_warn(result, "the safety factors are for a load with no scatter: to take a "
                                "variable as the load, name it with 'load' in the tail block");
    return bsc_record_safety(&tail, load, options->target_beta, result, instance->error);
}

/* Only links that are counted on a model depend on a mesh. */
static bsc_status answer(Instance *instance, const Options *options, Record *result) {
    if (!is_present(&instance->problem->tail->rve_size))
        return record_tail(instance, options, result);
    return bsc_answer_on_own_mesh(instance, options,
                                  (MeshQuestion){OF_ELASTIC_STRESS, "mean", record_tail}, result);
}

static const Column columns[] = {{"links", "links", GENERAL, 5},
                                 {"mean", "mean", GENERAL, 5},
                                 {"std", "std", GENERAL, 4},
                                 {"quantile", "quantile", GENERAL, 5},
                                 {"graft.probability", "P(graft)", GENERAL, 3},
                                 {"theta", "theta", FIXED, 3},
                                 {"bundle.link_cov", "one bundle cov", FIXED, 3},
                                 {"bundle.mean", "bundle mean", GENERAL, 5},
                                 {"bundle.theta", "bundle theta", FIXED, 3},
                                 {"pf", "pf", SCIENTIFIC, 2},
                                 {"beta", "beta", FIXED, 3},
                                 {"plain.beta_cornell", "Cornell", FIXED, 3},
                                 {"tail_offset.beta_cornell", "with theta", FIXED, 3},
                                 {"theta_exact", "exact theta", FIXED, 3},
                                 {"safety.central_factor", "central", FIXED, 3},
                                 {"safety.understrength_factor", "understrength", FIXED, 3},
                                 {"safety.gaussian.central_factor", "if Gaussian", FIXED, 3},
                                 {0}};

const Verb bsc_verb_tail = {.name = "tail", .check = check, .answer = answer, .columns = columns};
