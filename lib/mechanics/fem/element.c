/* The table of element types, and the loops over a body's sets. */
#include "mechanics/fem/element.h"

#include "linalg/dense.h"

extern const ElementType bsc_plane_stress_element, bsc_plane_strain_element, bsc_ring_element;

static const ElementType *const types[] = {&bsc_plane_stress_element, &bsc_plane_strain_element,
                                           &bsc_ring_element, &bsc_solid_element};

Choices bsc_element_types(void) {
    return CHOICES_BY_POINTER(types);
}

void bsc_body_strains(const Discretisation *body, const double *x, GeneralisedStrain *strains) {
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        set->type->strains(body, set, x, strains);
}

void bsc_body_forces(const Discretisation *body, const GeneralisedStress *stresses,
                     double *forces) {
    bsc_zero(body->order, forces);
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        set->type->add_forces(body, set, stresses, forces);
}
