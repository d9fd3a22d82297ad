/* `form --sensitivities`: the rates of β with every number of the case, and partial factors as
 * ratios of design values (those at the β-point) and characteristic values. */
#include "probability/normal.h"
#include "study/form/form.h"

#include <math.h>

/* The characteristic value is the 5 % fractile of a resistance, and the 95 % fractile of a load. */
static const double DEFAULT_FRACTILE = 0.05;

typedef struct {
    const Analysis *analysis;
    Pool *scratch;
    JointSpec rates; /* all zero, but for one number at a time */
    Record *result;
} SensitivityProbe;

static bsc_status record_rate(SensitivityProbe *probe, double *number, double number_rate,
                              Record *map, const char *key) {
    const Instance *instance = probe->analysis->instance;
    NatafDerivative derivative;
    bool known = false;
    *number = number_rate;
    ATTEMPT(known, bsc_nataf_derivative_init(probe->scratch, &instance->joint, &probe->rates,
                                             &derivative, instance->error));
    const double rate =
        known ? bsc_probabilistic_rate(probe->analysis->found.points, &derivative) : NAN;
    if (isfinite(rate))
        bsc_record_number(map, key, rate + 0.0);
    else
        bsc_record_warn(probe->result, "the sensitivity to a number '%s' is left out: %s", key,
                        known ? "it is not finite" : instance->error->message);
    *number = 0;
    bsc_pool_release(probe->scratch);
    return BSC_OK;
}

static bsc_status record_laws(SensitivityProbe *probe, Record *all) {
    const Instance *instance = probe->analysis->instance;
    const Case *problem = instance->problem;
    for (size_t r = 0; r < random_count(problem); r++) {
        FieldSpec *field =
            r < problem->variable_count ? NULL : &probe->rates.fields[r - problem->variable_count];
        MarginalSpec *law = field ? &field->marginal : &probe->rates.variables[r];
        Record *map = bsc_record_map(all, problem->randoms[r].name);
        for (MarginalKey key = 0; key < MARGINAL_KEY_COUNT; key++)
            if (is_present(&problem->randoms[r].numbers[key]))
                TRY(record_rate(probe, &law->number[key], 1, map, bsc_marginal_keys[key]));
        if (field)
            TRY(record_rate(probe, &field->length, 1 / instance_size(instance), map,
                            "correlation_length"));
    }
    return BSC_OK;
}

static bsc_status record_pairs(SensitivityProbe *probe, Record *all) {
    const Case *problem = probe->analysis->instance->problem;
    for (size_t k = 0; k < problem->pair_count; k++) {
        const PairEntry *pair = &problem->pairs[k];
        Record *map = bsc_record_map(all, problem->randoms[pair->first].name);
        TRY(record_rate(probe, &probe->rates.pairs[k].rho, 1, map,
                        problem->randoms[pair->second].name));
    }
    return BSC_OK;
}

static bsc_status record_parameters(Analysis *analysis, Record *map, Record *result) {
    const Case *problem = analysis->instance->problem;
    for (size_t p = 0; p < problem->parameter_count; p++) {
        Rates rates = {NAN, NAN};
        bool known = false;
        ATTEMPT(known, bsc_nearest_rates(analysis, FIRST_PARAMETER_SLOT + p, &rates));
        if (known && isfinite(rates.deterministic + rates.probabilistic))
            bsc_record_number(map, problem->parameters[p].name,
                              rates.deterministic + rates.probabilistic + 0.0);
        else
            bsc_record_warn(
                result, "the sensitivity to %s is left out: %s", problem->parameters[p].name,
                known ? "the limit state has no exact derivative for it; sweep it instead"
                      : analysis->instance->error->message);
    }
    return BSC_OK;
}

/* A resistance is divided by its factor, and a load multiplied. */
static void record_partial_factors(const Analysis *analysis, Record *all) {
    const Instance *instance = analysis->instance;
    const Point *point = &analysis->found.points[0].point;
    const double fractile = analysis->options->form.characteristic;
    const double c = bsc_normal_quantile(fractile > 0 ? fractile : DEFAULT_FRACTILE);
    for (size_t i = 0; i < instance->problem->variable_count; i++) {
        if (point->gradient[i] == 0)
            continue;
        const bool resists = point->dz_dv[i] > 0;
        const double characteristic =
            bsc_marginal_image(bsc_joint_marginal(&instance->joint, i), resists ? c : -c).value;
        Record *map = bsc_record_map(all, instance->problem->randoms[i].name);
        bsc_record_text(map, "role", resists ? "resistance" : "load");
        bsc_record_number(map, "design", point->v[i]);
        bsc_record_number(map, "characteristic", characteristic);
        if (characteristic > 0 && point->v[i] > 0)
            bsc_record_number(map, "factor",
                              resists ? characteristic / point->v[i]
                                      : point->v[i] / characteristic);
    }
}

bsc_status bsc_record_sensitivities(Analysis *analysis, Record *result) {
    const Instance *instance = analysis->instance;
    SensitivityProbe probe = {
        .analysis = analysis, .scratch = bsc_pool_child(instance->pool), .result = result};
    Record *all = bsc_record_map(result, "sensitivities");
    TRY(bsc_joint_spec_zero(instance->pool, &instance->spec, &probe.rates, instance->error));
    TRY(record_laws(&probe, bsc_record_map(all, "distributions")));
    TRY(record_pairs(&probe, bsc_record_map(all, "correlation")));
    TRY(record_parameters(analysis, bsc_record_map(all, "parameters"), result));
    record_partial_factors(analysis, bsc_record_map(result, "partial_factors"));
    return BSC_OK;
}
