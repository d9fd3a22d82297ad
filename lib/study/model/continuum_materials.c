/* From the parameters of each element to its Material. */
#include "linalg/dense.h"
#include "mechanics/fem/rigid_motion.h"
#include "mechanics/solve/elastic_solution.h"
#include "study/model/continuum.h"

bsc_status bsc_continuum_material(const Model *model, size_t e, Material *material, Error *error) {
    const Continuum *self = continuum_of(model);
    const Element *element = &self->body.elements[e];
    size_t faulty = 0;
    *material = (Material){.law = element_law(&self->body, element),
                           .plane = model->plane,
                           .size = model->scope.slots[SIZE_SLOT],
                           .band_width = self->band_widths[e],
                           .energies = &self->energies[element->region]};
    TRY(bsc_model_parameters(model, e, &material->parameters, error));
    if (bsc_material_prepare(material, &faulty, error) == BSC_OK)
        return BSC_OK;
    bsc_error_prepend(error, "element %zu ", element->cell->tag);
    bsc_error_locate(error, bsc_element_quantities(model, e)[faulty].location);
    return BSC_NO_ANSWER;
}

static bsc_status take_materials(const Model *model, NonlinearSystem *system, Error *error) {
    for (size_t e = 0; e < model->element_count; e++)
        TRY(bsc_continuum_material(model, e, &system->at.materials[e], error));
    return bsc_nonlinear_prepare(system, error);
}

bsc_status bsc_continuum_set_materials(Model *model, Error *error) {
    Continuum *self = continuum_of(model);

    TRY(bsc_continuum_set_numbers(model, &self->loads, &self->bars, error));
    if (!self->tangent.state) {
        TRY(bsc_nonlinear_init(model->pool, &self->loads, &self->bars, &self->system, error));
        TRY(bsc_tangent_init(model->pool, &self->system, solver_of(model), &self->tangent, error));
    }
    TRY(take_materials(model, &self->system, error));
    for (size_t e = 0; e < model->element_count; e++) {
        const Material *material = &self->system.at.materials[e];
        const double *p = material->parameters.of;
        ElementState *state = &model->states[e];
        state->is_damaging = is_damaging(material);
        self->damages = self->damages || state->is_damaging;
        self->closes = self->closes || material->closes;
        state->young = p[YOUNG];
        state->poisson = p[POISSON];
        state->kappa0 = p[KAPPA0];
        state->length = state->is_damaging ? material->law.type->length(material) : 0;
        state->resolving_size = resolving_size(material);
        state->width = fmax(p[INTERNAL_LENGTH] / material->size, model->elements[e].size);
    }
    return BSC_OK;
}

const ElementSet *bsc_first_band(const Discretisation *body) {
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        if (set->material->regularisation == BY_ELEMENT_MEAN)
            return set;
    return NULL;
}

bsc_status bsc_continuum_measure_bands(Pool *scratch, const Model *model,
                                       const Discretisation *body, double *widths, Error *error) {
    Loads loads;
    Bars bars;
    NonlinearSystem system;
    Tangent tangent;

    if (!bsc_first_band(body))
        return BSC_OK;
    double *x = NEW(scratch, double, body->order);
    GeneralisedStrain *strains = NEW(scratch, GeneralisedStrain, body->point_count);
    TRY(bsc_loads_init(scratch, body, &loads, error));
    TRY(bsc_bars_init(scratch, body, &bars, error));
    TRY(bsc_continuum_set_numbers(model, &loads, &bars, error));
    TRY(bsc_nonlinear_init(scratch, &loads, &bars, &system, error));
    TRY(bsc_tangent_init(scratch, &system, solver_of(model), &tangent, error));
    TRY(take_materials(model, &system, error));
    for (int load = !loads.has_constant; load <= 1; load++) {
        TRY(bsc_elastic_solution(&tangent, load, x, error));
        bsc_nonlinear_evaluate(&system, x, NULL);
        for (size_t g = 0; g < body->point_count; g++)
            bsc_axpy(TENSOR_COUNT, load > 0 ? 1 : -1, system.at.strains[g].of, strains[g].of);
    }
    for (size_t e = 0; e < body->element_count; e++)
        widths[e] = bsc_element_width(body, &body->elements[e], strains);
    return BSC_OK;
}

/* The bands' widths are fixed here, so that λ_p stays smooth in v. */
bsc_status bsc_continuum_prepare(Model *model, Error *error) {
    Continuum *self = continuum_of(model);
    const Discretisation *body = &self->body;
    const bool is_first = !self->prepared;
    if (is_first)
        self->prepared = NEW(model->pool, double, model->value_count);
    TRY(POOL_STATUS(model->pool, error));
    bsc_copy(model->value_count, model->v, self->prepared);
    TRY(bsc_continuum_set_numbers(model, &self->loads, &self->bars, error));
    if (is_first) {
        TRY(bsc_at_location(bsc_loads_check(&self->loads, error), body->spec.location, error));
        TRY(bsc_check_held(body, error));
    }
    if (bsc_first_band(body)) /* which takes an analysis */
        TRY(bsc_model_require_memory(model, error));
    TRY(bsc_continuum_measure_bands(self->scratch, model, body, self->band_widths, error));
    bsc_pool_release(self->scratch);
    for (size_t e = 0; e < model->element_count; e++) {
        Material material;
        TRY(bsc_continuum_material(model, e, &material, error));
    }
    return BSC_OK;
}
