/* From the peak's derivatives by a model's parameters to those by the case's values:
 * ∂λ_p/∂v = Σ ∂λ_p/∂parameter · ∂parameter/∂v. */
#include "linalg/dense.h"
#include "study/model/model.h"

/* Leaves Σ weight_k ∂parameter_k/∂slot in slot_gradient. */
static void differentiate_parameters(Model *model, size_t element,
                                     const MaterialParameters *weights) {
    const Quantity *quantities = bsc_element_quantities(model, element);
    bsc_model_enter_element(model, model->v, element);
    bsc_zero(slot_count(model->problem), model->slot_gradient);
    for (size_t k = 0; k < MAX_PARAMETERS; k++)
        if (is_present(&quantities[k]) && weights->of[k] != 0)
            bsc_expression_add_gradient(&quantities[k].expression, model->scope, weights->of[k],
                                        model->slot_gradient);
}

static bool is_random(const Case *problem, const Quantity *quantity) {
    return bsc_expression_uses(&quantity->expression, random_slot(problem, 0), SIZE_MAX);
}

/* A bit for each place in which some material has a random parameter, and those of random numbers.
 */
static uint32_t random_places(const Model *model) {
    const Case *problem = model->problem;
    uint32_t places = 0;
    for (size_t k = 0; k < model->number_count; k++)
        places |= is_random(problem, model->numbers[k].quantity) ? model->numbers[k].wanted : 0;
    for (size_t r = 0; r < problem->model->region_count; r++)
        for (size_t k = 0; k < MAX_PARAMETERS; k++)
            places |= is_random(problem, &problem->model->materials[r].parameters[k]) ? 1U << k : 0;
    return places;
}

bool bsc_has_fixed_pattern(const Model *model) {
    return model->is_plain && !(random_places(model) & NUMBERS_WANTED);
}

/* Leaves ∂number/∂slot in slot_gradient. */
static void differentiate_number(Model *model, size_t k) {
    const ModelNumber *number = &model->numbers[k];
    bsc_model_enter_element(model, model->v, 0);
    bsc_zero(slot_count(model->problem), model->slot_gradient);
    if (is_present(number->quantity))
        bsc_expression_add_gradient(&number->quantity->expression, model->scope, number->factor,
                                    model->slot_gradient);
}

static void add_by_chain_rule(Model *model, const Variation *by_parameters, double weight,
                              double *gradient) {
    const Case *problem = model->problem;
    for (size_t k = 0; k < model->number_count; k++)
        if (is_random(problem, model->numbers[k].quantity)) {
            differentiate_number(model, k);
            bsc_axpy(problem->variable_count, weight * by_parameters->numbers[k],
                     model->slot_gradient + random_slot(problem, 0), gradient);
        }
    for (size_t e = 0; e < model->element_count; e++) {
        differentiate_parameters(model, e, &by_parameters->elements[e]);
        for (size_t r = 0; r < random_count(model->problem); r++)
            if (bsc_model_value_index(model, e, r) != NO_VALUE)
                gradient[bsc_model_value_index(model, e, r)] +=
                    weight * model->slot_gradient[random_slot(model->problem, r)];
    }
}

static bsc_status add_gradients(Model *model, size_t count, double weight, double *gradients,
                                Error *error) {
    const double to_limit = 1 + model->problem->model->meshing.correction;
    Variation *of_summits = model->gradients;
    for (size_t k = 0; k < count; k++) {
        of_summits[k].wanted = random_places(model);
        if (of_summits[k].elements)
            continue;
        of_summits[k].elements = NEW(model->pool, MaterialParameters, model->element_count);
        of_summits[k].numbers = NEW(model->pool, double, model->number_count);
    }
    TRY(POOL_STATUS(model->pool, error));
    model->gradient_count = 0;
    TRY(model->type->gradient(model, count, of_summits, error));
    model->gradient_count = count;
    for (size_t k = 0; k < count; k++)
        add_by_chain_rule(model, &of_summits[k], to_limit * weight,
                          gradients + k * model->value_count);
    for (size_t e = 0; e < model->element_count; e++)
        model->states[e].influence =
            fabs(of_summits->elements[e].of[KAPPA0]) / model->elements[e].measure;
    return BSC_OK;
}

bsc_status bsc_model_add_gradient(Model *model, double weight, double *gradient, Error *error) {
    return add_gradients(model, 1, weight, gradient, error);
}

bsc_status bsc_model_add_summit_gradients(Model *model, double weight, double *gradients,
                                          Error *error) {
    return add_gradients(model, model->path.summits.count, weight, gradients, error);
}

/* The rate of one parameter with a slot, with v moving at the rates given. */
static double parameter_rate(Model *model, size_t element, size_t place, size_t slot,
                             const double *v_rates) {
    const Quantity *quantity = &bsc_element_quantities(model, element)[place];
    if (!any_names(1, quantity, slot) && !(v_rates && is_random(model->problem, quantity)))
        return 0;
    MaterialParameters only = {{0}};
    only.of[place] = 1;
    differentiate_parameters(model, element, &only);
    double rate = model->slot_gradient[slot];
    for (size_t r = 0; v_rates && r < random_count(model->problem); r++)
        if (bsc_model_value_index(model, element, r) != NO_VALUE)
            rate += model->slot_gradient[random_slot(model->problem, r)] *
                    v_rates[bsc_model_value_index(model, element, r)];
    return rate;
}

static double number_rate(Model *model, size_t k, size_t slot, const double *v_rates) {
    const Case *problem = model->problem;
    differentiate_number(model, k);
    return model->slot_gradient[slot] +
           (v_rates ? bsc_dot(problem->variable_count,
                              model->slot_gradient + random_slot(problem, 0), v_rates)
                    : 0);
}

static double along(const Model *model, const Variation *gradient, const Variation *direction) {
    double sum = gradient->size * direction->size +
                 bsc_dot(model->number_count, gradient->numbers, direction->numbers);
    for (size_t e = 0; direction->wanted != 0 && e < model->element_count; e++)
        sum += bsc_dot(MAX_PARAMETERS, gradient->elements[e].of, direction->elements[e].of);
    return sum;
}

/* By direct differentiation, unless a gradient at hand has all that is needed. */
static bsc_status peak_rate(Model *model, size_t slot, const double *v_rates,
                            const Reshaping *shape, double *rate, Error *error) {
    Variation *direction = &model->variation;
    direction->shape = shape;
    direction->size = slot == SIZE_SLOT ? 1 : 0;
    direction->wanted = 0;
    for (size_t e = 0; e < model->element_count; e++)
        for (size_t k = 0; k < MAX_PARAMETERS; k++) {
            direction->elements[e].of[k] = parameter_rate(model, e, k, slot, v_rates);
            direction->wanted |= direction->elements[e].of[k] != 0 ? 1U << k : 0;
        }
    for (size_t k = 0; k < model->number_count; k++) {
        direction->numbers[k] = number_rate(model, k, slot, v_rates);
        direction->wanted |= direction->numbers[k] != 0 ? model->numbers[k].wanted : 0;
    }
    if (shape || model->gradient_count == 0 || (direction->wanted & ~model->gradients->wanted) != 0)
        return model->type->rate(model, *direction, rate, error);
    *rate = 0;
    for (size_t k = 0; k < model->gradient_count; k++)
        *rate += model->path.summits.weights[k] * along(model, &model->gradients[k], direction);
    return BSC_OK;
}

bsc_status bsc_model_size_rate(Model *model, const double *v_rates, double *rate, Error *error) {
    return peak_rate(model, SIZE_SLOT, v_rates, NULL, rate, error);
}

static bsc_status rate_with_body(Pool *scratch, Model *model, size_t slot, double *rate,
                                 Error *error) {
    ModelMotion motion;
    TRY(model->type->reshape(scratch, model, slot, &motion, error));
    return motion.shape ? peak_rate(model, slot, NULL, motion.shape, rate, error) : BSC_OK;
}

bsc_status bsc_model_parameter_rate(Model *model, size_t slot, double *rate, Error *error) {
    const ModelEntry *entry = model->problem->model;
    const bool is_named = bsc_materials_name(entry, slot) || bsc_numbers_name(model, slot);
    Pool scratch = {0};
    *rate = bsc_body_names(entry, slot) || bsc_mesh_sizes_name(entry, slot) ? NAN : 0;
    if (!bsc_body_names(entry, slot))
        return is_named ? peak_rate(model, slot, NULL, NULL, rate, error) : BSC_OK;
    const bsc_status status = rate_with_body(&scratch, model, slot, rate, error);
    bsc_pool_release(&scratch);
    return status;
}
