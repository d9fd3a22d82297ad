/* The part of a model that is the same for every ModelType: the parameters of each element as
 * expressions in the random values, and the peak that they give. */
#include "study/model/model.h"

#include "core/number.h"
#include "linalg/dense.h"

extern const ModelType bsc_continuum;

static const MaterialEntry *material_of(const Model *model, size_t element) {
    return &model->problem->model->materials[model->elements[element].region];
}

const Quantity *bsc_element_quantities(const Model *model, size_t element) {
    return material_of(model, element)->parameters;
}

/* A field has one value in each element whose material names it. They follow the variables in v. */
static bsc_status place_fields(Model *model, Error *error) {
    const size_t fields = model->problem->field_count;
    size_t next = model->problem->variable_count;
    for (size_t f = 0; f < fields; f++) {
        double *coordinates =
            NEW(model->pool, double, model_dimension(model) * model->element_count);
        TRY(POOL_STATUS(model->pool, error));
        Points *points = &model->field_points[f];
        *points = (Points){0, model_dimension(model), coordinates};
        for (size_t e = 0; e < model->element_count; e++) {
            const bool is_named = any_names(MAX_PARAMETERS, bsc_element_quantities(model, e),
                                            field_slot(model->problem, f));
            model->value_index[e * fields + f] = is_named ? next++ : NO_VALUE;
            if (!is_named)
                continue;
            for (size_t axis = 0; axis < points->dimension; axis++)
                *coordinates++ = coordinate(model->elements[e].centre, axis);
            points->count++;
        }
    }
    model->value_count = next;
    model->v = NEW(model->pool, double, next);
    return POOL_STATUS(model->pool, error);
}

bsc_status bsc_model_init(Pool *pool, const Case *problem, Scope scope, Model *model,
                          Error *error) {
    *model = (Model){.type = &bsc_continuum, .problem = problem, .scope = scope, .pool = pool};
    TRY(model->type->create(model, error));
    model->field_points = NEW(pool, Points, problem->field_count);
    model->states = NEW(pool, ElementState, model->element_count);
    model->value_index = NEW(pool, size_t, model->element_count * problem->field_count);
    model->variation.elements = NEW(pool, MaterialParameters, model->element_count);
    model->variation.numbers = NEW(pool, double, model->number_count);
    model->slot_gradient = NEW(pool, double, slot_count(problem));
    TRY(POOL_STATUS(pool, error));
    return place_fields(model, error);
}

size_t bsc_model_value_index(const Model *model, size_t element, size_t random) {
    const size_t variables = model->problem->variable_count;
    if (random < variables)
        return random;
    return model->value_index[element * model->problem->field_count + random - variables];
}

void bsc_model_enter_element(const Model *model, const double *v, size_t element) {
    for (size_t r = 0; r < random_count(model->problem); r++) {
        const size_t index = bsc_model_value_index(model, element, r);
        model->scope.slots[random_slot(model->problem, r)] = index == NO_VALUE ? NAN : v[index];
    }
}

double bsc_model_parameter(const Model *model, const double *v, size_t element, size_t place) {
    const Quantity *quantity = &bsc_element_quantities(model, element)[place];
    bsc_model_enter_element(model, v, element);
    return is_present(quantity) ? bsc_expression_value(&quantity->expression, model->scope) : NAN;
}

bsc_status bsc_model_parameters(const Model *model, size_t element, MaterialParameters *parameters,
                                Error *error) {
    const MaterialEntry *entry = material_of(model, element);
    *parameters = (MaterialParameters){{0}};
    bsc_model_enter_element(model, model->v, element);
    for (size_t k = 0; k < MAX_PARAMETERS; k++) {
        if (!is_present(&entry->parameters[k]))
            continue;
        parameters->of[k] = bsc_expression_value(&entry->parameters[k].expression, model->scope);
        const char *demand = bsc_parameter_demand(entry->law, parameters, k);
        if (demand) {
            bsc_error_set(error, "must be %s, but is %g", demand, parameters->of[k]);
            bsc_error_locate(error, entry->parameters[k].location);
            return BSC_NO_ANSWER;
        }
    }
    if (model->options.imperfection > 0)
        parameters->of[KAPPA0] *= 1 - model->options.imperfection * scattered(element);
    return BSC_OK;
}

bsc_status bsc_model_numbers(const Model *model, double *numbers, Error *error) {
    bsc_model_enter_element(model, model->v, 0);
    for (size_t k = 0; k < model->number_count; k++) {
        const Quantity *quantity = model->numbers[k].quantity;
        const double value =
            is_present(quantity) ? bsc_expression_value(&quantity->expression, model->scope) : 0;
        numbers[k] = model->numbers[k].factor * value;
        if (!isfinite(value)) {
            bsc_error_set(error, "must be a finite number, but is %g", value);
            bsc_error_locate(error, quantity->location);
            return BSC_NO_ANSWER;
        }
    }
    return BSC_OK;
}

bool bsc_numbers_name(const Model *model, size_t slot) {
    for (size_t k = 0; k < model->number_count; k++)
        if (any_names(1, model->numbers[k].quantity, slot))
            return true;
    return false;
}

bsc_status bsc_model_prepare(Model *model, const double *v, Error *error) {
    bsc_copy(model->value_count, v, model->v);
    return model->type->prepare(model, error);
}

bsc_status bsc_model_peak(Model *model, const double *v, double *peak, Error *error) {
    bsc_copy(model->value_count, v, model->v);
    model->gradient_count = 0;
    TRY(model->type->solve(model, error));
    const double correction = model->problem->model->meshing.correction * model->path.scale;
    model->path.peak += correction;
    for (size_t k = 0; k < model->path.summits.count; k++)
        model->path.summits.loads[k] += correction;
    *peak = model->path.peak;
    return BSC_OK;
}

bsc_status bsc_model_require_standing(const Model *model, Error *error) {
    const PathSummary *path = &model->path;
    const Vector3 at = model->elements[path->critical_element].centre;
    const ModelEntry *entry = model->problem->model;
    if (path->peak > 0)
        return BSC_OK;
    if (entry->path.until == UNTIL_OPENING)
        return path->fails_under_constant_loads
                   ? NO_ANSWER(error,
                               "the gauge reaches its opening under the constant loads alone, at "
                               "%.3g %% of them",
                               floor(1000 * (1 + path->peak)) / 10)
                   : NO_ANSWER(error,
                               "at that opening the body no longer carries its constant loads: the "
                               "load factor has fallen to %.3g",
                               path->peak);
    return NO_ANSWER(error,
                     "the body fails under its constant loads alone: it carries %.3g %% of them, "
                     "and breaks near %s%s",
                     floor(1000 * (1 + path->peak)) / 10, place_text(model, at).text,
                     entry->bar_count > 0 && entry->path.until == UNTIL_FIRST_PEAK
                         ? "; if it may crack under them, set path.until to collapse"
                         : "");
}

bsc_status bsc_model_elastic_view(Pool *pool, Model *model, const double *v, FieldView *view,
                                  Error *error) {
    bsc_copy(model->value_count, v, model->v);
    return model->type->view(pool, model, ELASTIC_AT_UNIT_LOAD, view, error);
}

bsc_status bsc_warn_of_model(Model *model, const double *v, Record *result, Error *error) {
    bsc_copy(model->value_count, v, model->v);
    return model->type->warn_of_setup(model, result, error);
}

bsc_status bsc_warn_of_peak(Model *model, Doubt first, Record *result, Error *error) {
    Doubts doubts;
    if (!model || !model->path.has_peak)
        return BSC_OK;
    TRY(model->type->doubts(model->pool, model, !model->options.is_repeat, &doubts, error));
    if (is_adaptive(model->problem) && !model->options.is_repeat)
        first = LATER_PEAK; /* the finer mesh that follows tells of the rest */
    for (Doubt doubt = first; doubt < DOUBT_COUNT; doubt++)
        if (doubts.of[doubt])
            bsc_record_warn(result, "%s", doubts.of[doubt]);
    return BSC_OK;
}

const char *bsc_model_mesh_doubt(Model *model) {
    Doubts doubts;
    Error ignored;
    const bsc_status status = model->type->doubts(model->pool, model, false, &doubts, &ignored);
    return status == BSC_OK ? doubts.of[COARSE_MESH] : NULL;
}
