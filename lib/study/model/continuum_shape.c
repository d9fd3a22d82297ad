/* How the body changes with a parameter that its dimensions, its thickness or its prescribed
 * displacements name. It is made again a little to either side, with the same elements. */
#include "study/model/continuum.h"

/* Of the parameter, or absolute if that is 0. */
static const double STEP = 1e-5;

/* A range and the nodes that it picks move alike if their rates differ by less than this share. */
static const double SAME_RATE = 1e-4;

typedef struct {
    Discretisation body;
    Loads loads;
    Bars bars;
    NonlinearSystem system;
} Twin;

/* Whether each end of the selection's ranges that lies on its nodes moves with them. Otherwise the
 * case would pick other nodes, or none. */
static bool follows_nodes(const Model *model, const Selection *selection, const Group *group,
                          size_t slot, const ModelMotion *motion) {
    const Cuboid boxes[] = {bsc_group_bounds(motion->meshes[0], group),
                            bsc_group_bounds(motion->meshes[1], group)};
    const double extent = side_of_measure(bsc_mesh_measure(model->mesh), model_dimension(model));
    for (size_t k = 0; k < (size_t)2 * AXES; k++) {
        const Quantity *end = &selection->ranges[k / 2][k % 2];
        const double from = coordinate(k % 2 ? boxes[0].high : boxes[0].low, k / 2),
                     to = coordinate(k % 2 ? boxes[1].high : boxes[1].low, k / 2);
        if (!is_present(end) || fabs(bsc_expression_value(&end->expression, model->scope) -
                                     (from + to) / 2) > SAME_RATE * extent)
            continue;
        const double change =
            2 * motion->step * bsc_expression_derivative(&end->expression, model->scope, slot);
        if (fabs(change - (to - from)) > SAME_RATE * STEP * extent)
            return false;
    }
    return true;
}

static bool picks_follow(const Model *model, size_t slot, const ModelMotion *motion) {
    const DiscretisationSpec *spec = &continuum_of(model)->body.spec;
    const ModelEntry *entry = model->problem->model;
    const Boundary *typed = spec->boundaries + spec->boundary_count - entry->boundary_count;
    bool follow = !entry->gauge ||
                  (follows_nodes(model, &entry->gauge->from, spec->gauge.from, slot, motion) &&
                   follows_nodes(model, &entry->gauge->to, spec->gauge.to, slot, motion));
    for (size_t b = 0; b < entry->boundary_count; b++)
        follow = follow &&
                 follows_nodes(model, &entry->boundaries[b].where, typed[b].group, slot, motion);
    return follow;
}

/* As the model's own were measured, but on the twin and with the slot changed. */
static bsc_status measure_twin(Pool *pool, const Model *model, size_t slot, double change,
                               const Twin *twin, double *widths, Error *error) {
    const double value = model->scope.slots[slot];
    Model prepared = *model;
    prepared.v = continuum_of(model)->prepared;
    model->scope.slots[slot] += change;
    const bsc_status status =
        bsc_continuum_measure_bands(pool, &prepared, &twin->body, widths, error);
    model->scope.slots[slot] = value;
    return status;
}

static bsc_status equip_twin(Pool *pool, const Model *model, size_t slot, double change, Twin *twin,
                             Error *error) {
    const Continuum *self = continuum_of(model);
    double *widths = NEW(pool, double, model->element_count);
    TRY(bsc_loads_init(pool, &twin->body, &twin->loads, error));
    TRY(bsc_bars_init(pool, &twin->body, &twin->bars, error));
    TRY(bsc_nonlinear_init(pool, &twin->loads, &twin->bars, &twin->system, error));
    TRY(measure_twin(pool, model, slot, change, twin, widths, error));
    bsc_loads_set(&twin->loads, self->loads.numbers, self->loads.size);
    for (size_t e = 0; e < model->element_count; e++) {
        Material *material = &twin->system.at.materials[e];
        *material = self->system.at.materials[e];
        material->band_width = widths[e];
        if (widths[e] > 0)
            TRY(bsc_material_prepare(material, &(size_t){0}, error));
    }
    return bsc_nonlinear_prepare(&twin->system, error);
}

/* A step that takes the case out of what is admissible only means that there is no derivative. */
bsc_status bsc_continuum_reshape(Pool *pool, Model *model, size_t slot, ModelMotion *motion,
                                 Error *error) {
    const Continuum *self = continuum_of(model);
    const double value = model->scope.slots[slot], step = STEP * (value != 0 ? fabs(value) : 1);
    Twin *twins = NEW(pool, Twin, 2);
    Reshaping *shape = NEW(pool, Reshaping, 1);
    TRY(POOL_STATUS(pool, error));
    *motion = (ModelMotion){.step = shape->step = step};
    for (size_t side = 0; side < 2; side++) {
        const bsc_status status = bsc_continuum_moved_body(
            pool, model->problem->model, model->scope, slot, side == 0 ? -step : step, &self->body,
            &twins[side].body, error);
        if (status != BSC_OK)
            return status == BSC_SYSTEM_ERROR ? status : BSC_OK;
        motion->meshes[side] = twins[side].body.spec.mesh;
        shape->sides[side] = &twins[side].system;
    }
    if (!picks_follow(model, slot, motion))
        return BSC_OK;
    if (!self->tangent.state)
        TRY(bsc_continuum_set_materials(model, error));
    for (size_t side = 0; side < 2; side++)
        TRY(equip_twin(pool, model, slot, side == 0 ? -step : step, &twins[side], error));
    motion->shape = shape;
    return BSC_OK;
}
