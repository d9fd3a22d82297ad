/* Whether the mesh suits the damage that the last peak has. */
#include "study/model/continuum.h"

#include "mechanics/material/principal.h"

/* A band that is this much wider or narrower than assumed dissipates that much more or less. */
static const double BAND_SLACK = 0.15;

/* An element this many times too wide hints at a length in m on a mesh in mm. */
static const double MISTAKEN_WIDTH = 50;

/* Linear elements must be half as wide as quadratic ones. */
static double widest_element(const Material *material, const Element *element) {
    const double length = material->parameters.of[INTERNAL_LENGTH];
    const bool quadratic = element->node_count > element->corner_count;
    return material->law.type->widest_element * length * (quadratic ? 1 : 0.5);
}

static const char *check_resolution(Pool *pool, const Continuum *self, size_t e,
                                    const GeneralisedStrain *strains) {
    const Material *material = &self->system.at.materials[e];
    const Element *element = &self->body.elements[e];
    const double width = material->size * bsc_element_width(&self->body, element, strains);
    if (width <= widest_element(material, element))
        return NULL;
    return bsc_pool_print(
        pool,
        "the mesh is too coarse at this size: element %zu in the damage zone is %.3g wide, and the "
        "internal length %g needs at most %.3g; use --adapt, or refine it until the result "
        "settles%s",
        element->cell->tag, width, material->parameters.of[INTERNAL_LENGTH],
        widest_element(material, element),
        width > MISTAKEN_WIDTH * widest_element(material, element)
            ? ", or check that the mesh and the case have the same units"
            : "");
}

/* The elements count by the strain that they have beyond κ0. */
static const char *check_bands(Pool *pool, const Continuum *self,
                               const GeneralisedStrain *strains) {
    double found = 0, assumed = 0;
    for (size_t e = 0; e < self->body.element_count; e++) {
        const Element *element = &self->body.elements[e];
        const Material *material = &self->system.at.materials[e];
        const double excess =
            strains[element->first_point].of[NONLOCAL] - material->parameters.of[KAPPA0];
        if (material->law.type->regularisation == BY_ELEMENT_MEAN && excess > 0) {
            found += excess * bsc_element_width(&self->body, element, strains);
            assumed += excess * material->band_width;
        }
    }
    if (fabs(found - assumed) <= BAND_SLACK * assumed)
        return NULL;
    return bsc_pool_print(
        pool,
        "the crack does not run as the elastic strains suggest, so its band dissipates %.2f times "
        "the fracture energy; use elements that are about square",
        found / assumed);
}

static bool cracks_radially(const double *strain) {
    return strain[ZZ] > bsc_principal(strain, AS_STRAIN, 2).values[0];
}

const char *bsc_continuum_mesh_doubt(Pool *pool, Continuum *self) {
    const Step *step = &self->path.steps[self->path.peak_step];
    const size_t e = self->body.points[step->control.points[0]].element;
    const GeneralisedStrain *strains = self->system.at.strains;
    const bool is_band = self->system.at.materials[e].law.type->regularisation == BY_ELEMENT_MEAN;
    if (!self->damages || (step->is_frozen && step->stop.kind != NO_STOP))
        return NULL;
    bsc_return_to(&self->system, step);
    if (is_band && is_ring(&self->body) && cracks_radially(strains[step->control.points[0]].of))
        return "the hoop strain cracks this ring, and its radial cracks lie in no band of the "
               "mesh, so "
               "the crack band's peak depends on the elements' size; use gradient-damage";
    return is_band ? check_bands(pool, self, strains) : check_resolution(pool, self, e, strains);
}
