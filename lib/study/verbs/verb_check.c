/* `check`: is the case valid, and what does it mean? */
#include "linalg/kernel_matrix.h"
#include "study/laws/law.h"
#include "study/laws/tail.h"
#include "study/run/unused.h"
#include "study/run/verb.h"

#include <math.h>

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    if (instance->problem->law)
        TRY(bsc_law_of(instance, &(SizedLaw){0}));
    return instance->problem->tail ? bsc_tail_draft(instance, &(Tail){0}) : BSC_OK;
}

static void record_if_finite(Record *map, const char *key, double value) {
    if (isfinite(value))
        bsc_record_number(map, key, value);
}

static void record_field(const Instance *instance, const FieldSpec *spec, Record *law) {
    bsc_record_count(law, "values", spec->points.count);
    if (spec->log_links > 0)
        bsc_record_number(law, "rves_per_block", exp(spec->log_links));
    if (spec->log_factor != 0)
        bsc_record_number(law, "reduction", exp(spec->log_factor));
    if (spec->kernel == &bsc_block_kernel)
        return;
    double lengths[AXES];
    for (size_t k = 0; k < AXES; k++)
        lengths[k] = spec->length * exp(spec->log_aspect[k]) * instance_size(instance);
    bsc_record_array(law, "correlation_lengths",
                     spec->points.dimension > 0 ? spec->points.dimension : 1, lengths);
    if (spec->points.count > EXACT_POINTS)
        bsc_record_number(law, "correlation_tolerance", KERNEL_MATRIX_ERROR);
}

static void record_randoms(const Instance *instance, Record *result) {
    const Case *problem = instance->problem;
    for (size_t r = 0; r < random_count(problem); r++) {
        const RandomEntry *entry = &problem->randoms[r];
        const Marginal *marginal = bsc_instance_marginal(instance, r);
        const bool field = r >= problem->variable_count;
        Record *law =
            bsc_record_map(bsc_record_map(result, field ? "fields" : "variables"), entry->name);
        bsc_record_text(law, "distribution", bsc_family_name(entry->family));
        record_if_finite(law, "mean", marginal->moments.mean);
        record_if_finite(law, "std", marginal->moments.std);
        record_if_finite(law, "median", bsc_marginal_image(marginal, 0).value);
        record_if_finite(law, "lower", marginal->lower);
        record_if_finite(law, "upper", marginal->upper);
        if (field)
            record_field(instance, &instance->spec.fields[r - problem->variable_count], law);
    }
}

static void record_pairs(const Instance *instance, Record *result) {
    for (size_t k = 0; k < instance->spec.pair_count; k++) {
        const PairSpec *pair = &instance->spec.pairs[k];
        Record *entry = bsc_record_map(bsc_record_list(result, "correlation"), NULL);
        bsc_record_text(entry, "first", instance->problem->randoms[pair->first].name);
        bsc_record_text(entry, "second", instance->problem->randoms[pair->second].name);
        bsc_record_number(entry, "rho", pair->rho);
        bsc_record_number(entry, "rho_nataf", instance->joint.pairs[k].value);
    }
}

static void record_mesh(const Mesh *mesh, Record *map) {
    bsc_record_count(map, "nodes", mesh->node_count);
    bsc_record_count(map, "elements", bsc_mesh_element_count(mesh));
    bsc_record_number(map, mesh->dimension == 3 ? "volume" : "area", bsc_mesh_measure(mesh));
    Record *groups = bsc_record_list(map, "groups");
    for (size_t g = 0; g < mesh->group_count; g++)
        bsc_record_text(groups, NULL, mesh->groups[g].name);
}

/* What the numbers of each material that damages imply, at the means. */
static void record_materials(const Model *model, Record *result) {
    const ModelEntry *entry = model->problem->model;
    for (size_t region = 0; region < entry->region_count; region++) {
        size_t e = 0;
        while (e < model->element_count && model->elements[e].region != region)
            e++;
        if (e == model->element_count || !model->states[e].is_damaging)
            continue;
        Record *map = bsc_record_map(bsc_record_map(result, "materials"),
                                     entry->materials[region].where.name);
        bsc_record_number(map, "strength", model->states[e].young * model->states[e].kappa0);
        record_if_finite(map, "fracture_energy", model->type->fracture_energy(model, e));
    }
}

static bsc_status answer(Instance *instance, const Options *options, Record *result) {
    (void)options;
    record_randoms(instance, result);
    record_pairs(instance, result);
    if (instance->problem->model)
        record_mesh(instance->model ? instance->model->mesh : &instance->problem->model->mesh,
                    bsc_record_map(result, "mesh"));
    TRY(bsc_report_unused_in_case(instance, result));
    if (!instance->model)
        return BSC_OK;
    bsc_record_count(result, "equations", instance->model->equation_count);
    double bytes = 0;
    TRY(bsc_model_memory(instance->model, &bytes, instance->error));
    bsc_record_number(result, "memory_gb", ceil(bytes / 1e7) / 100);
    if (bsc_model_require_memory(instance->model, instance->error) != BSC_OK) {
        bsc_record_warn(
            result, "no analysis can run here, so the model was not checked for a mechanism: %s",
            instance->error->message);
        return BSC_OK;
    }
    FieldView elastic; /* which shows a mechanism */
    TRY(bsc_model_elastic_view(instance->pool, instance->model, instance->means, &elastic,
                               instance->error));
    record_materials(instance->model, result);
    return BSC_OK;
}

const Verb bsc_verb_check = {.name = "check", .check = check, .answer = answer};
