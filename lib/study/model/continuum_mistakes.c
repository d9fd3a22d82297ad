/* Common mistakes in a model that still leave it a number. */
#include "mechanics/fem/topology.h"
#include "mechanics/material/isotropic_damage.h"
#include "study/model/continuum.h"

/* Mixed units are wrong by a factor of 1000 or more. Concrete, rock, ice and ceramics start to
 * damage at strains from 1e-5 to 5e-3, and their specimens are at least a tenth of the
 * characteristic length E G_f/f_t². */
static const double LEAST_KAPPA0 = 5e-7, GREATEST_KAPPA0 = 0.03, GREATEST_DUCTILITY = 100;
/* The thickness over the body's extent. A unit thickness is a convention, and always right. */
static const double GREATEST_THICKNESS = 50;

/* The diagonal of the body's bounding box, at s = 1. */
static double body_extent(const Discretisation *body) {
    Cuboid bounds = NO_CUBOID;
    for (const Element *e = body->elements; e < body->elements + body->element_count; e++)
        bounds = cuboid_union(bounds, bsc_cell_bounds(body->spec.mesh, e->cell));
    return point_length(cuboid_sides(bounds));
}

static bool warn_of_material(const Material *material, const char *name, double extent,
                             Record *result) {
    const double *number = material->parameters.of;
    const double characteristic =
        number[FRACTURE_ENERGY] / (number[YOUNG] * square(number[KAPPA0]));
    if (number[KAPPA0] < LEAST_KAPPA0 || number[KAPPA0] > GREATEST_KAPPA0)
        bsc_record_warn(result,
                        "'%s' starts to damage at a strain of %.3g, where concrete does at about "
                        "1e-4: kappa0 is the strength over young, both in the same units",
                        name, number[KAPPA0]);
    else if (number[INTERNAL_LENGTH] > extent)
        bsc_record_warn(result,
                        "the internal length of '%s', %g, is larger than the whole body, %.3g: "
                        "check that the mesh and the case have the same units",
                        name, number[INTERNAL_LENGTH], extent);
    else if (characteristic > GREATEST_DUCTILITY * extent)
        bsc_record_warn(result,
                        "the characteristic length of '%s', E G_f/f_t^2 = %.3g, is far larger than "
                        "the whole body, %.3g: check the units of fracture_energy and of the mesh",
                        name, characteristic, extent);
    else
        return false;
    return true;
}

/* A study of the size effect may scale a sound body down far, so sizes below 1 count as 1. */
static bsc_status warn_of_units(Model *model, Record *result, Error *error) {
    const Discretisation *body = &continuum_of(model)->body;
    const double extent = fmax(1, model->scope.slots[SIZE_SLOT]) * body_extent(body);
    bool *seen = NEW(continuum_of(model)->scratch, bool, body->spec.region_count);
    TRY(POOL_STATUS(continuum_of(model)->scratch, error));
    for (size_t e = 0; e < body->element_count; e++) {
        const size_t region = body->elements[e].region;
        Material material;
        if (seen[region])
            continue;
        seen[region] = true;
        TRY(bsc_continuum_material(model, e, &material, error));
        if (is_damaging(&material) &&
            warn_of_material(&material, body->spec.regions[region].group->name, extent, result))
            return BSC_OK;
    }
    if (body->spec.thickness != 1 && body->spec.thickness > GREATEST_THICKNESS * extent)
        bsc_record_warn(result,
                        "the thickness, %g, is far larger than the whole body, %.3g: check that "
                        "the mesh and the case have the same units",
                        body->spec.thickness, extent);
    return BSC_OK;
}

static void warn_of_prestress(const Model *model, Record *result) {
    const Continuum *self = continuum_of(model);
    for (size_t bar = 0; bar < self->body.spec.bar_count; bar++) {
        const Steel steel = steel_of(self->loads.numbers + bar_place(&self->body, bar), 1);
        if (fabs(steel.prestress) < steel.yield)
            continue;
        bsc_record_warn(result,
                        "the bar on line %zu yields under its prestress alone, %g against %g: the "
                        "prestress is a stress, not a force",
                        model->problem->model->bars[bar].location.line, steel.prestress,
                        steel.yield);
        return;
    }
}

bsc_status bsc_continuum_warn_of_setup(Model *model, Record *result, Error *error) {
    const Continuum *self = continuum_of(model);
    Topology topology;
    bsc_pool_release(self->scratch);
    TRY(bsc_body_topology(self->scratch, &self->body, &topology, error));
    if (topology.apart[0])
        bsc_record_warn(result,
                        "the mesh is in %zu separate parts: elements %zu and %zu, say, are not "
                        "joined by any chain of shared %s; if it is meant as one body, merge "
                        "its nodes (in Gmsh, by Coherence)",
                        topology.part_count, topology.apart[0]->tag, topology.apart[1]->tag,
                        model->plane == SOLID ? "faces" : "edges");
    if (self->loads.grips.is_mixed)
        bsc_record_warn(result,
                        "the prescribed displacements are neither one grip nor two that move "
                        "apart, so the reaction is a mean of several, weighted by their travel");
    warn_of_prestress(model, result);
    return warn_of_units(model, result, error);
}
