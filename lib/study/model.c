#include "study/model.h"

#include "linalg/dense.h"
#include "mechanics/equilibrium.h"

#include <math.h>

static const size_t NO_VALUE = SIZE_MAX;

static bsc_status fixed_number(const Quantity *quantity, Scope scope, bool positive, double *value,
                               Error *error) {
    *value = is_typed(quantity) ? bsc_expression_value(&quantity->expression, scope) : 0;
    if (is_typed(quantity) && !(isfinite(*value) && (*value > 0 || !positive)))
        return BAD_INPUT_AT(error, quantity->origin, "must be a %s number, but is %g",
                            positive ? "positive" : "finite", *value);
    return BSC_OK;
}

static bsc_status evaluate_boundary(const BoundaryEntry *entry, Scope scope, Boundary *boundary,
                                    Error *error) {
    *boundary = entry->boundary;
    for (size_t f = 0; f < FREEDOM_COUNT; f++)
        TRY(fixed_number(&entry->displacement[f], scope, false, &boundary->displacement[f], error));
    TRY(fixed_number(&entry->force[ALONG_X], scope, false, &boundary->force.x, error));
    return fixed_number(&entry->force[ALONG_Y], scope, false, &boundary->force.y, error);
}

static bsc_status build_body(Model *model, Error *error) {
    const ModelEntry *entry = model->problem->model;
    Boundary *boundaries = NEW(model->pool, Boundary, entry->boundary_count);
    TRY(POOL_STATUS(model->pool, error));
    BodySpec spec = {.mesh = &entry->mesh,
                     .plane = entry->plane,
                     .region_count = entry->region_count,
                     .boundary_count = entry->boundary_count,
                     .regions = entry->regions,
                     .boundaries = boundaries,
                     .gauge = entry->gauge,
                     .origin = entry->origin};
    TRY(fixed_number(&entry->thickness, model->scope, true, &spec.thickness, error));
    TRY(fixed_number(&entry->reference_force, model->scope, true, &spec.reference_force, error));
    for (size_t b = 0; b < entry->boundary_count; b++)
        TRY(evaluate_boundary(&entry->boundaries[b], model->scope, &boundaries[b], error));
    return bsc_body_init(model->pool, &spec, &model->body, error);
}

static const Quantity *element_numbers(const Model *model, size_t element) {
    return model->problem->model->materials[model->body.elements[element].region].numbers;
}

static bool names_field(const Model *model, size_t element, size_t field) {
    const size_t slot = field_slot(model->problem, field);
    for (size_t k = 0; k < MATERIAL_NUMBER_COUNT; k++)
        if (bsc_expression_uses(&element_numbers(model, element)[k].expression, slot, slot + 1))
            return true;
    return false;
}

static bsc_status place_fields(Model *model, Error *error) {
    const size_t fields = model->problem->field_count, elements = model->body.element_count;
    size_t next = model->problem->variable_count;
    for (size_t f = 0; f < fields; f++) {
        double *coordinates = NEW(model->pool, double, 2 * elements);
        TRY(POOL_STATUS(model->pool, error));
        Points *points = &model->field_points[f];
        *points = (Points){0, 2, coordinates};
        for (size_t e = 0; e < elements; e++) {
            model->value_index[e * fields + f] = names_field(model, e, f) ? next++ : NO_VALUE;
            if (model->value_index[e * fields + f] == NO_VALUE)
                continue;
            const Vector2 at =
                bsc_cell_centroid(model->body.spec.mesh, model->body.elements[e].cell);
            coordinates[2 * points->count] = at.x;
            coordinates[2 * points->count++ + 1] = at.y;
        }
    }
    model->value_count = next;
    model->v = NEW(model->pool, double, next);
    return POOL_STATUS(model->pool, error);
}

bsc_status bsc_model_init(Pool *pool, const Case *problem, Scope scope, Model *model,
                          Error *error) {
    *model = (Model){.problem = problem, .scope = scope, .pool = pool};
    TRY(build_body(model, error));
    const size_t elements = model->body.element_count;
    model->path_pool = bsc_pool_child(pool);
    model->scratch = bsc_pool_child(pool);
    model->field_points = NEW(pool, Points, problem->field_count);
    model->value_index = NEW(pool, size_t, elements * problem->field_count);
    model->variation.elements = NEW(pool, MaterialNumbers, elements);
    model->slot_gradient = NEW(pool, double, slot_count(problem));
    TRY(POOL_STATUS(pool, error));
    return place_fields(model, error);
}

/* Where in v the value of a random slot is, for one element. */
static size_t value_index(const Model *model, size_t element, size_t random) {
    const size_t variables = model->problem->variable_count;
    if (random < variables)
        return random;
    return model->value_index[element * model->problem->field_count + random - variables];
}

static void enter_element(const Model *model, size_t element) {
    for (size_t r = 0; r < random_count(model->problem); r++) {
        const size_t index = value_index(model, element, r);
        model->scope.slots[random_slot(model->problem, r)] =
            index == NO_VALUE ? NAN : model->v[index];
    }
}

static bsc_status evaluate_material(const Model *model, size_t element, Material *material,
                                    Error *error) {
    const Quantity *quantities = element_numbers(model, element);
    MaterialNumbers numbers = {0};
    enter_element(model, element);
    for (MaterialNumber k = 0; k < MATERIAL_NUMBER_COUNT; k++) {
        if (!is_typed(&quantities[k]))
            continue;
        numbers.of[k] = bsc_expression_value(&quantities[k].expression, model->scope);
        const char *demand = bsc_material_number_fault(k, numbers.of[k]);
        if (demand) {
            bsc_error_set(error, "must be %s, but is %g", demand, numbers.of[k]);
            bsc_error_locate(error, quantities[k].origin);
            return BSC_NO_ANSWER;
        }
    }
    *material = bsc_material(numbers, model->body.elements[element].corner_count > 0,
                             model->body.spec.plane, model->scope.slots[SIZE_SLOT]);
    return BSC_OK;
}

bsc_status bsc_model_check_materials(Model *model, const double *v, Error *error) {
    bsc_copy(model->value_count, v, model->v);
    for (size_t e = 0; e < model->body.element_count; e++)
        TRY(evaluate_material(model, e, &(Material){0}, error));
    return BSC_OK;
}

static bsc_status set_materials(Model *model, const double *v, Error *error) {
    if (!model->specimen.body)
        TRY(bsc_specimen_init(model->pool, &model->body, model->solver, &model->specimen, error));
    bsc_copy(model->value_count, v, model->v);
    for (size_t e = 0; e < model->body.element_count; e++)
        TRY(evaluate_material(model, e, &model->specimen.materials[e], error));
    bsc_specimen_rescale(&model->specimen);
    return BSC_OK;
}

bsc_status bsc_model_elastic(Model *model, const double *v, double *x, Error *error) {
    TRY(set_materials(model, v, error));
    return bsc_elastic_solution(&model->specimen, x, error);
}

bsc_status bsc_model_peak(Model *model, const double *v, double *peak, Error *error) {
    TRY(set_materials(model, v, error));
    bsc_pool_release(model->path_pool);
    TRY(bsc_trace(model->path_pool, &model->specimen, model->problem->model->path, &model->path,
                  error));
    *peak = model->path.peak;
    return BSC_OK;
}

/* Leaves Σ weight_k ∂number_k/∂slot in slot_gradient. */
static void differentiate_numbers(Model *model, size_t element, const MaterialNumbers *weights) {
    const Quantity *quantities = element_numbers(model, element);
    enter_element(model, element);
    bsc_zero(slot_count(model->problem), model->slot_gradient);
    for (size_t k = 0; k < MATERIAL_NUMBER_COUNT; k++)
        if (is_typed(&quantities[k]) && weights->of[k] != 0)
            bsc_expression_add_gradient(&quantities[k].expression, model->scope, weights->of[k],
                                        model->slot_gradient);
}

bsc_status bsc_model_add_gradient(Model *model, double weight, double *gradient, Error *error) {
    bsc_pool_release(model->scratch);
    TRY(bsc_peak_gradient(model->scratch, &model->specimen, &model->path, &model->variation,
                          error));
    for (size_t e = 0; e < model->body.element_count; e++) {
        differentiate_numbers(model, e, &model->variation.elements[e]);
        for (size_t r = 0; r < random_count(model->problem); r++)
            if (value_index(model, e, r) != NO_VALUE)
                gradient[value_index(model, e, r)] +=
                    weight * model->slot_gradient[random_slot(model->problem, r)];
    }
    return BSC_OK;
}

static double number_size_rate(Model *model, size_t element, MaterialNumber number,
                               const double *v_rates) {
    MaterialNumbers only = {0};
    only.of[number] = 1;
    differentiate_numbers(model, element, &only);
    double rate = model->slot_gradient[SIZE_SLOT];
    for (size_t r = 0; v_rates && r < random_count(model->problem); r++)
        if (value_index(model, element, r) != NO_VALUE)
            rate += model->slot_gradient[random_slot(model->problem, r)] *
                    v_rates[value_index(model, element, r)];
    return rate;
}

bsc_status bsc_model_size_rate(Model *model, const double *v_rates, double *rate, Error *error) {
    model->variation.size = 1;
    for (size_t e = 0; e < model->body.element_count; e++)
        for (MaterialNumber k = 0; k < MATERIAL_NUMBER_COUNT; k++)
            model->variation.elements[e].of[k] = number_size_rate(model, e, k, v_rates);
    bsc_pool_release(model->scratch);
    return bsc_peak_rate(model->scratch, &model->specimen, &model->path, model->variation, rate,
                         error);
}

double bsc_model_gauge(const Model *model, size_t step) {
    return model->scope.slots[SIZE_SLOT] *
           bsc_dot(model->body.order, model->body.gauge, model->path.steps[step].x);
}
