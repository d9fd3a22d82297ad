/* A mesh made ready for analysis: its elements and unknowns. Nothing here depends on the
 * size or on the materials' parameters. The last unknown is the load factor λ. */
#ifndef BSC_MECHANICS_FEM_DISCRETISATION_H
#define BSC_MECHANICS_FEM_DISCRETISATION_H

#include "linalg/blocks.h"
#include "mechanics/fem/boundary.h"
#include "mechanics/material/material.h"

/* A node has u_x, u_y, u_z and ε̄, in that order. A section does not use u_z. */
enum { NODAL_NONLOCAL = AXES, NODAL_COUNT };

/* The values of any element, rounded up for vector code. */
enum { MAX_ELEMENT_ORDER = (AXES * MAX_NODES + MAX_CORNERS + 3) / 4 * 4 };

typedef struct {
    const Group *group;
    ConstitutiveLaw law;
    SourceLocation location;
} Region;

typedef struct {
    const Group *from, *to; /* NULL for no gauge */
    size_t direction;
    SourceLocation location;
} Gauge;

typedef struct ElementType ElementType;

typedef struct {
    const Mesh *mesh;
    const ElementType *element_type;
    double thickness; /* 0 for a ring, and 1 for a solid */
    size_t region_count, boundary_count, bar_count;
    const Region *regions;
    const Boundary *boundaries;
    /* With displacements and no force, λ is the reaction over this force; otherwise it is 0. */
    double reference_force;
    Gauge gauge;
    SourceLocation location;
} DiscretisationSpec;

/* What all elements of one shape and regularisation have at one Gauss point. */
typedef struct {
    Basis own, nonlocal;       /* of the displacement and of ε̄ */
    CornerField corner_values; /* those of the second, and then zeros */
    CornerField extrapolation; /* the point's share in the value at each corner */
} PointBasis;

typedef struct {
    const Cell *cell;
    const PointBasis *bases; /* of its points */
    uint32_t
        *unknowns; /* behind each of its values: always for ε̄, and for the rest if it is plain */
    size_t region, first_point;
    size_t own_node; /* after those of the mesh, for its one ε̄, if it has only one; otherwise 0 */
    size_t node_count, corner_count, point_count; /* no corners carry ε̄ in an elastic region */
    size_t displacement_count;                    /* two or three for each node */
    bool plain; /* its values are distinct unknowns, in the order of its block */
} Element;

typedef struct {
    double weight; /* the volume it stands for */
    uint32_t element;
} GaussPoint;

/* A nodal value is Σ weight × unknown: no term if fixed, one if free, and on a platen one more for
 * each axis that turns it. */
typedef struct {
    uint32_t count, unknown[AXES];
    double weight[AXES];
} DofMap;

/* Consecutive elements of one shape, kinematics and type of material. Calls through the interfaces
 * are made once for each set, so that the loops within stay vector code. */
typedef struct {
    const ElementType *type;
    const MaterialType *material;
    size_t first, end;
} ElementSet;

typedef struct {
    DiscretisationSpec spec;
    size_t set_count, element_count, point_count, order;
    size_t node_count; /* the mesh's, and the elements' own */
    ElementSet *sets;
    Element *elements;
    GaussPoint *points;
    const void *geometry; /* what the element type keeps of each point */
    DofMap *dof_maps;     /* NODAL_COUNT per node */
    bool *nonlocal;       /* which unknowns are values of ε̄ */
    double *gauge;        /* the opening at s = 1 is gauge · x */
    BlockPattern pattern; /* a block per element, which ends with λ */
} Discretisation;

/* The width of an element along the principal strain that is largest in size. */
double bsc_element_width(const Discretisation *body, const Element *element,
                         const GeneralisedStrain *strains);

size_t bsc_element_of_cell(const Discretisation *body, size_t cell);

Vector3 bsc_point_position(const Discretisation *body, size_t point);

/* ε̄ at every Gauss point. */
void bsc_body_nonlocal(const Discretisation *body, const double *x, double *nonlocal);

/* Adds factor × ∂ε̄/∂x at one point to a vector over the unknowns. */
void bsc_body_add_nonlocal_row(const Discretisation *body, size_t point, double factor,
                               double *vector);

/* The area of a section, or the volume of a solid, that a point stands for. */
double bsc_point_measure(const Discretisation *body, size_t point);

static inline size_t body_dimension(const Discretisation *body) {
    return body->spec.mesh->dimension;
}

static inline bool is_ring(const Discretisation *body) {
    return body->spec.thickness == 0;
}

static inline size_t load_factor_index(const Discretisation *body) {
    return body->order - 1;
}

static inline double dof_value(const DofMap *dof, const double *x) {
    return dof->weight[0] * x[dof->unknown[0]] + dof->weight[1] * x[dof->unknown[1]] +
           dof->weight[2] * x[dof->unknown[2]];
}

static inline void add_to_dof(const DofMap *dof, double value, double *vector) {
    for (size_t t = 0; t < dof->count; t++)
        vector[dof->unknown[t]] += dof->weight[t] * value;
}

static inline Vector3 node_displacement(const Discretisation *body, size_t node, const double *x) {
    const DofMap *dofs = &body->dof_maps[NODAL_COUNT * node];
    return (Vector3){dof_value(&dofs[ALONG_X], x), dof_value(&dofs[ALONG_Y], x),
                     dof_value(&dofs[ALONG_Z], x)};
}

/* The transpose: adds a force on a node to a vector over the unknowns. */
static inline void add_to_node(const Discretisation *body, size_t node, Vector3 force,
                               double *vector) {
    for (size_t axis = 0; axis < AXES; axis++)
        add_to_dof(&body->dof_maps[NODAL_COUNT * node + axis], coordinate(force, axis), vector);
}

static inline ConstitutiveLaw element_law(const Discretisation *body, const Element *element) {
    return body->spec.regions[element->region].law;
}

/* What an element's ε̄ is interpolated on. */
static inline const Shape *nonlocal_shape(const Element *element) {
    return element->own_node > 0 ? &bsc_point : element->cell->shape->corners;
}

static inline size_t end_point(const Element *element) {
    return element->first_point + element->point_count;
}

/* An element's values: the displacements of each node, then ε̄ of each corner. */
static inline size_t element_order(const Element *element) {
    return element->displacement_count + element->corner_count;
}

static inline const uint32_t *corner_unknowns(const Element *element) {
    return element->unknowns + element->displacement_count;
}

static inline const DofMap *element_dof(const Discretisation *body, const Element *element,
                                        size_t local) {
    const size_t moving = element->displacement_count;
    if (local < moving) {
        const size_t node = body_dimension(body) == 3 ? local / 3 : local / 2;
        return &body->dof_maps[(size_t)NODAL_COUNT * element->cell->nodes[node] + local -
                               node * body_dimension(body)];
    }
    const size_t node =
        element->own_node > 0 ? element->own_node : element->cell->nodes[local - moving];
    return &body->dof_maps[NODAL_COUNT * node + NODAL_NONLOCAL];
}

/* The corners of its cell, whether they carry ε̄ or not. */
static inline size_t geometric_corners(const Element *element) {
    return element->cell->shape->corners->node_count;
}

static inline const PointBasis *point_basis(const Element *element, size_t point) {
    return &element->bases[point - element->first_point];
}

/* The derivatives of x by ξ at a point of an element. */
static inline CellMap point_map(const Discretisation *body, const Element *element, size_t point) {
    return bsc_cell_map(body->spec.mesh, element->cell, &point_basis(element, point)->own);
}

#endif
