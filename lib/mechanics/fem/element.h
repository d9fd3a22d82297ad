/* The kinematics of a set of elements: from the unknowns to the strains at the Gauss points (B),
 * and from the stresses back to forces (Bᵀ W). Arrays are those of the whole body. */
#ifndef BSC_MECHANICS_FEM_ELEMENT_H
#define BSC_MECHANICS_FEM_ELEMENT_H

#include "mechanics/fem/discretisation.h"

/* The tangent of every Gauss point, with the material of every element. */
typedef struct {
    const Material *materials;
    const PointTangent *tangents;
} MaterialTangents;

/* By rows, which are the type's `row_length` apart. */
typedef double ElementMatrix[MAX_ELEMENT_ORDER * MAX_ELEMENT_ORDER];

struct ElementType {
    const char *name; /* after `plane:`; NULL for solids */
    Plane plane;
    size_t row_length;
    /* Sets the body's points, and gives its `geometry`. Sets pool->failed if memory runs out. */
    const void *(*place_points)(Pool *pool, Discretisation *body);
    void (*strains)(const Discretisation *body, const ElementSet *set, const double *x,
                    GeneralisedStrain *strains);
    void (*add_forces)(const Discretisation *body, const ElementSet *set,
                       const GeneralisedStress *stresses, double *forces);
    /* Adds K x or Kᵀ x, without what acts through integral averaging. */
    void (*add_product)(const Discretisation *body, const ElementSet *set, MaterialTangents of,
                        bool transposed, const double *x, double *product);
    /* The derivative of one element's forces by its own values. Integral averaging is replaced by
     * its gradient approximation. */
    void (*matrix)(const Discretisation *body, size_t element, MaterialTangents of,
                   ElementMatrix matrix);
    /* Near enough the diagonal of that matrix with no damage, to scale the equations by. */
    void (*diagonal)(const Discretisation *body, size_t element, const Material *material,
                     double *entries);
};

Choices bsc_element_types(void); /* the table of all, by their names */

extern const ElementType bsc_solid_element;

/* These go through all sets. */
void bsc_body_strains(const Discretisation *body, const double *x, GeneralisedStrain *strains);
void bsc_body_forces(const Discretisation *body, const GeneralisedStress *stresses, double *forces);

#endif
