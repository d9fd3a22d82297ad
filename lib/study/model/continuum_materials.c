/* From the parameters of each element to its Material. */
#include "mechanics/solve/elastic_solution.h"
#include "study/model/continuum.h"

bsc_status bsc_continuum_material(const Model *model, size_t e, Material *material, Error *error) {
    const Continuum *self = continuum_of(model);
    const Element *element = &self->body.elements[e];
    size_t faulty = 0;
    *material = (Material){.law = element_law(&self->body, element),
                           .plane = model->plane,
                           .size = model->scope.slots[SIZE_SLOT],
                           .band_width = self->band_widths[e]};
    TRY(bsc_model_parameters(model, e, &material->parameters, error));
    if (bsc_material_prepare(material, &faulty, error) == BSC_OK)
        return BSC_OK;
    bsc_error_prepend(error, "element %zu ", element->cell->tag);
    bsc_error_locate(error, bsc_element_quantities(model, e)[faulty].location);
    return BSC_NO_ANSWER;
}

/* Makes the system and its tangent if need be, and gives it the materials. */
static bsc_status equip(Pool *pool, const Model *model, const LinearSolver *solver,
                        NonlinearSystem *system, Tangent *tangent, Error *error) {
    const Continuum *self = continuum_of(model);
    if (!tangent->state) {
        TRY(bsc_nonlinear_init(pool, &self->body, &self->stage, system, error));
        TRY(bsc_tangent_init(pool, system, solver, tangent, error));
    }
    for (size_t e = 0; e < model->element_count; e++)
        TRY(bsc_continuum_material(model, e, &system->at.materials[e], error));
    return bsc_nonlinear_prepare(system, error);
}

bsc_status bsc_continuum_set_materials(Model *model, Error *error) {
    Continuum *self = continuum_of(model);
    const LinearSolver *solver = model->options.solver;
    TRY(equip(model->pool, model, solver ? solver : &bsc_iterative_solver, &self->system,
              &self->tangent, error));
    for (size_t e = 0; e < model->element_count; e++) {
        const Material *material = &self->system.at.materials[e];
        const double *p = material->parameters.of;
        ElementState *state = &model->states[e];
        state->is_damaging = is_damaging(material);
        state->young = p[YOUNG];
        state->poisson = p[POISSON];
        state->kappa0 = p[KAPPA0];
        state->length = state->is_damaging ? material->law.type->length(material) : 0;
        state->resolving_size = resolving_size(material);
        state->width = fmax(p[INTERNAL_LENGTH] / material->size, sqrt(model->elements[e].area));
    }
    return BSC_OK;
}

/* A band runs across the elastic strain. Its width is fixed here, so that λ_p stays smooth in v. */
static bsc_status measure_bands(const Model *model, Error *error) {
    Continuum *self = continuum_of(model);
    const Discretisation *body = &self->body;
    NonlinearSystem system;
    Tangent tangent = {0};
    double *x = NEW(self->scratch, double, body->order);
    TRY(POOL_STATUS(self->scratch, error));
    TRY(equip(self->scratch, model, &bsc_iterative_solver, &system, &tangent, error));
    TRY(bsc_elastic_solution(&tangent, x, error));
    bsc_body_strains(body, x, system.at.strains);
    for (size_t e = 0; e < body->element_count; e++)
        self->band_widths[e] = bsc_element_width(body, &body->elements[e], system.at.strains);
    bsc_pool_release(self->scratch);
    return BSC_OK;
}

bsc_status bsc_continuum_prepare(Model *model, Error *error) {
    const Discretisation *body = &continuum_of(model)->body;
    bool has_bands = false;
    for (size_t k = 0; k < body->set_count; k++)
        has_bands = has_bands || body->sets[k].material->regularisation == BY_ELEMENT_MEAN;
    if (has_bands)
        TRY(measure_bands(model, error));
    for (size_t e = 0; e < model->element_count; e++) {
        Material material;
        TRY(bsc_continuum_material(model, e, &material, error));
    }
    return BSC_OK;
}
