/* Isoparametric elements in plane stress, in plane strain and round an axis, with ε̄ interpolated on
 * the corners:
 *
 *     ε = sym(∇N u),    ε̄ = N̄ e,    ∇ε̄ = ∇N̄ e,    and in a ring ε_zz = N u_x/x.
 *
 * The first two differ only in the material. The loops are vector code over four nodes at a time.
 */
#include "core/number.h"
#include "core/simd.h"
#include "mechanics/fem/element.h"

#include <string.h>

enum { PADDED_NODES = 12, MAX_QUARTETS = PADDED_NODES / 4, ROW_LENGTH = 24 };

/* Its rows are a whole number of quartets, filled up with zeros, so one loop serves all shapes. */
typedef struct {
    double slope[2][PADDED_NODES];              /* ∇N of the displacement */
    double corner_value[4], corner_slope[2][4]; /* N and ∇N of ε̄ */
} PlanePoint;

typedef struct {
    PlanePoint *points;
    double (*hoops)[PADDED_NODES]; /* N/x of the displacement at each point of a ring; or NULL */
} PlaneGeometry;

static inline const PlaneGeometry *geometry_of(const Discretisation *body) {
    return body->geometry;
}

/* Values, or forces, at an element's nodes. */
typedef struct {
    Quartet along[2][MAX_QUARTETS], nonlocal;
} Nodal;

/* The counts that an element's loops run over. The usual element has them as constants, so that
 * its values stay in registers. */
typedef struct {
    size_t nodes, corners;
    bool plain;
} NodalLayout;

static const NodalLayout USUAL_LAYOUT = {8, 4, true};

static inline NodalLayout layout_of(const Element *element) {
    return (NodalLayout){element->node_count, element->corner_count, element->plain};
}

static inline bool is_usual(const Element *element) {
    return element->node_count == USUAL_LAYOUT.nodes &&
           element->corner_count == USUAL_LAYOUT.corners && element->plain;
}

static inline size_t quartet_count(NodalLayout layout) {
    return (layout.nodes + 3) / 4;
}

static inline const Quartet *quartets(const double *row) {
    return (const Quartet *)row;
}

/* 0 beyond the last node. */
static inline double displacement(const Discretisation *body, const Element *element,
                                  NodalLayout layout, const double *x, size_t node, size_t axis) {
    if (node >= layout.nodes)
        return 0;
    return layout.plain ? x[element->unknowns[2 * node + axis]]
                        : dof_value(element_dof(body, element, 2 * node + axis), x);
}

static inline Nodal gather(const Discretisation *body, const Element *element, NodalLayout layout,
                           const double *x) {
    Nodal values = {0};
    double of[4];
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t q = 0; q < MAX_QUARTETS; q++) {
            for (size_t k = 0; k < 4; k++)
                of[k] = displacement(body, element, layout, x, 4 * q + k, axis);
            values.along[axis][q] = (Quartet){of[0], of[1], of[2], of[3]};
        }
    for (size_t k = 0; k < 4; k++)
        of[k] = k < layout.corners ? x[corner_unknowns(element)[k]] : 0;
    values.nonlocal = (Quartet){of[0], of[1], of[2], of[3]};
    return values;
}

static inline void scatter(const Discretisation *body, const Element *element, NodalLayout layout,
                           const Nodal *forces, double *vector) {
    for (size_t i = 0; i < layout.nodes; i++)
        for (size_t axis = 0; axis < 2; axis++)
            if (layout.plain)
                vector[element->unknowns[2 * i + axis]] += forces->along[axis][i / 4][i % 4];
            else
                add_to_dof(element_dof(body, element, 2 * i + axis),
                           forces->along[axis][i / 4][i % 4], vector);
    for (size_t i = 0; i < layout.corners; i++)
        vector[corner_unknowns(element)[i]] += forces->nonlocal[i];
}

/* A point's N/x, or NULL. */
static inline const Quartet *hoop_of(const Discretisation *body, size_t point) {
    return geometry_of(body)->hoops ? quartets(geometry_of(body)->hoops[point]) : NULL;
}

/* The sums of two quartets. */
static inline void sum_pair(const Quartet *a, const Quartet *b, double *sums) {
    const Quartet pairs =
        __builtin_shufflevector(*a, *b, 0, 4, 2, 6) + __builtin_shufflevector(*a, *b, 1, 5, 3, 7);
    sums[0] = pairs[0] + pairs[2];
    sums[1] = pairs[1] + pairs[3];
}

static inline void point_strain(size_t count, const PlanePoint *point, const Quartet *hoop,
                                const Nodal *values, GeneralisedStrain *strain) {
    const Quartet *by_x = quartets(point->slope[0]), *by_y = quartets(point->slope[1]);
    Quartet terms[STRAIN_COUNT] = {[NONLOCAL] = *quartets(point->corner_value) * values->nonlocal,
                                   *quartets(point->corner_slope[0]) * values->nonlocal,
                                   *quartets(point->corner_slope[1]) * values->nonlocal};
    Quartet across = {0, 0, 0, 0};
    for (size_t q = 0; q < count; q++) {
        terms[XX] += by_x[q] * values->along[0][q];
        terms[YY] += by_y[q] * values->along[1][q];
        terms[XY] += by_y[q] * values->along[0][q] + by_x[q] * values->along[1][q];
        if (hoop)
            across += hoop[q] * values->along[0][q];
    }
    double sums[2];
    sum_pair(&terms[XX], &terms[YY], strain->of + XX);
    sum_pair(&terms[XY], &terms[NONLOCAL], sums);
    sum_pair(&terms[GRADIENT_X], &terms[GRADIENT_Y], strain->of + GRADIENT_X);
    strain->of[XY] = sums[0];
    strain->of[NONLOCAL] = sums[1];
    strain->of[ZZ] = hoop ? (across[0] + across[1]) + (across[2] + across[3]) : 0;
    strain->of[YZ] = strain->of[XZ] = strain->of[GRADIENT_Z] = 0;
}

static inline void add_point_forces(size_t count, const PlanePoint *point, const Quartet *hoop,
                                    double w, const GeneralisedStress *stress, Nodal *forces) {
    const Quartet *by_x = quartets(point->slope[0]), *by_y = quartets(point->slope[1]);
    const double *f = stress->of;
    for (size_t q = 0; q < count; q++) {
        forces->along[0][q] += w * f[XX] * by_x[q] + w * f[XY] * by_y[q];
        forces->along[1][q] += w * f[YY] * by_y[q] + w * f[XY] * by_x[q];
        if (hoop)
            forces->along[0][q] += w * f[ZZ] * hoop[q];
    }
    forces->nonlocal += w * f[NONLOCAL] * *quartets(point->corner_value) +
                        w * f[GRADIENT_X] * *quartets(point->corner_slope[0]) +
                        w * f[GRADIENT_Y] * *quartets(point->corner_slope[1]);
}

static void set_slopes(const CellMap *inverse, const Basis *basis, size_t count, double *by_x,
                       double *by_y) {
    for (size_t i = 0; i < count; i++) {
        const Vector3 slope = map_times(inverse, basis->of[i].slope);
        by_x[i] = slope.x;
        by_y[i] = slope.y;
    }
}

static void place_point(Discretisation *body, size_t e, size_t g, const PlaneGeometry *geometry) {
    const Element *element = &body->elements[e];
    const PointBasis *basis = point_basis(element, g);
    const CellMap map = point_map(body, element, g), inverse = bsc_map_inverse(map, 2);
    PlanePoint *point = &geometry->points[g];
    body->points[g].element = (uint32_t)e;
    const Vector3 place = is_ring(body) ? bsc_point_position(body, g) : ZERO_VECTOR;
    body->points[g].weight = element->cell->shape->points[g - element->first_point].weight *
                             fabs(bsc_map_measure(map, 2)) * depth_at(body->spec.thickness, place);
    for (size_t i = 0; geometry->hoops && i < element->node_count; i++)
        geometry->hoops[g][i] = basis->own.of[i].value / place.x;
    set_slopes(&inverse, &basis->own, element->node_count, point->slope[0], point->slope[1]);
    set_slopes(&inverse, &basis->nonlocal, element->corner_count, point->corner_slope[0],
               point->corner_slope[1]);
    memcpy(point->corner_value, basis->corner_values.of, sizeof point->corner_value);
}

static const void *place_points(Pool *pool, Discretisation *body) {
    const PlaneGeometry geometry = {
        NEW(pool, PlanePoint, body->point_count),
        is_ring(body) ? bsc_pool_allocate(pool, body->point_count, sizeof *geometry.hoops) : NULL};
    for (size_t e = 0; e < body->element_count && !pool->failed; e++)
        for (size_t g = body->elements[e].first_point; g < end_point(&body->elements[e]); g++)
            place_point(body, e, g, &geometry);
    return COPY(pool, PlaneGeometry, &geometry, 1);
}

static inline void element_strains(const Discretisation *body, const Element *element,
                                   NodalLayout layout, const double *x,
                                   GeneralisedStrain *strains) {
    const Nodal values = gather(body, element, layout, x);
    for (size_t g = element->first_point; g < end_point(element); g++)
        point_strain(quartet_count(layout), &geometry_of(body)->points[g], hoop_of(body, g),
                     &values, &strains[g]);
}

VECTORISED static void plane_strains(const Discretisation *body, const ElementSet *set,
                                     const double *x, GeneralisedStrain *strains) {
    for (const Element *element = body->elements + set->first; element < body->elements + set->end;
         element++)
        if (is_usual(element))
            element_strains(body, element, USUAL_LAYOUT, x, strains);
        else
            element_strains(body, element, layout_of(element), x, strains);
}

static inline void add_element_forces(const Discretisation *body, const Element *element,
                                      NodalLayout layout, const GeneralisedStress *stresses,
                                      double *forces) {
    Nodal sums = {0};
    for (size_t g = element->first_point; g < end_point(element); g++)
        add_point_forces(quartet_count(layout), &geometry_of(body)->points[g], hoop_of(body, g),
                         body->points[g].weight, &stresses[g], &sums);
    scatter(body, element, layout, &sums, forces);
}

VECTORISED static void add_forces(const Discretisation *body, const ElementSet *set,
                                  const GeneralisedStress *stresses, double *forces) {
    for (const Element *element = body->elements + set->first; element < body->elements + set->end;
         element++)
        if (is_usual(element))
            add_element_forces(body, element, USUAL_LAYOUT, stresses, forces);
        else
            add_element_forces(body, element, layout_of(element), stresses, forces);
}

/* Bᵀ W C B x in one pass, so that the strains never leave the registers. A simple element is plane,
 * and its cracks do not close. */
static inline void add_element_product(const Discretisation *body, size_t e, NodalLayout layout,
                                       MaterialTangents of, bool is_simple, bool transposed,
                                       bool local, const double *x, double *product) {
    const Element *element = &body->elements[e];
    const Nodal values = gather(body, element, layout, x);
    Nodal sums = {0};
    for (size_t g = element->first_point; g < end_point(element); g++) {
        const Quartet *hoop = is_simple ? NULL : hoop_of(body, g);
        GeneralisedStrain strain;
        point_strain(quartet_count(layout), &geometry_of(body)->points[g], hoop, &values, &strain);
        const GeneralisedStress rate =
            is_simple ? open_rate(&of.materials[e], &of.tangents[g], PLANE_COMPONENTS, transposed,
                                  local, &strain)
                      : stress_rate(&of.materials[e], &of.tangents[g], transposed, local, &strain);
        add_point_forces(quartet_count(layout), &geometry_of(body)->points[g], hoop,
                         body->points[g].weight, &rate, &sums);
    }
    scatter(body, element, layout, &sums, product);
}

VECTORISED static void add_product(const Discretisation *body, const ElementSet *set,
                                   MaterialTangents of, bool transposed, const double *x,
                                   double *product) {
    const bool local = set->material->regularisation != BY_INTEGRAL;
    for (size_t e = set->first; e < set->end; e++) {
        const NodalLayout layout = layout_of(&body->elements[e]);
        if (is_ring(body) || of.materials[e].closes)
            add_element_product(body, e, layout, of, false, transposed, local, x, product);
        else if (is_usual(&body->elements[e]))
            add_element_product(body, e, USUAL_LAYOUT, of, true, transposed, local, x, product);
        else
            add_element_product(body, e, layout, of, true, transposed, local, x, product);
    }
}

/* C B: the change of the stress for a unit change of each of the element's values. */
static void stress_columns(const Element *element, const PlanePoint *point, const double *hoop,
                           const Material *material, const PointTangent *tangent,
                           double rates[][ROW_LENGTH]) {
    const size_t moving = 2 * element->node_count;
    for (size_t j = 0; j < moving; j++) {
        const double by_x = point->slope[0][j / 2], by_y = point->slope[1][j / 2];
        const GeneralisedStrain unit =
            j % 2 ? (GeneralisedStrain){{0, by_y, by_x}}
                  : (GeneralisedStrain){{by_x, 0, by_y, hoop ? hoop[j / 2] : 0}};
        const GeneralisedStress rate =
            hoop || material->closes
                ? stress_rate(material, tangent, false, true, &unit)
                : open_rate(material, tangent, PLANE_COMPONENTS, false, true, &unit);
        for (size_t i = 0; i < RING_COMPONENTS; i++)
            rates[i][j] = rate.of[i];
        rates[NONLOCAL][j] = rate.of[NONLOCAL];
    }
    for (size_t j = 0; j < element->corner_count; j++) {
        for (size_t i = 0; i < RING_COMPONENTS; i++)
            rates[i][moving + j] = tangent->slope * tangent->softened[i] * point->corner_value[j];
        rates[NONLOCAL][moving + j] = point->corner_value[j];
        rates[GRADIENT_X][moving + j] = material->gradient * point->corner_slope[0][j];
        rates[GRADIENT_Y][moving + j] = material->gradient * point->corner_slope[1][j];
    }
}

static void add_rows(double *row, double a, const double *x, double b, const double *y) {
    for (size_t j = 0; j < ROW_LENGTH; j++)
        row[j] += a * x[j] + b * y[j];
}

VECTORISED static void element_matrix(const Discretisation *body, size_t e, MaterialTangents of,
                                      ElementMatrix entries) {
    double(*matrix)[ROW_LENGTH] = (double(*)[ROW_LENGTH])entries;
    const Element *element = &body->elements[e];
    memset(matrix, 0, element_order(element) * sizeof *matrix);
    for (size_t g = element->first_point; g < end_point(element); g++) {
        const PlanePoint *point = &geometry_of(body)->points[g];
        const double w = body->points[g].weight;
        double rates[STRAIN_COUNT][ROW_LENGTH] = {0};
        const double *hoop = (const double *)hoop_of(body, g);
        stress_columns(element, point, hoop, &of.materials[e], &of.tangents[g], rates);
        for (size_t i = 0; i < element->node_count; i++) {
            const double by_x = w * point->slope[0][i], by_y = w * point->slope[1][i];
            add_rows(matrix[2 * i], by_x, rates[XX], by_y, rates[XY]);
            add_rows(matrix[2 * i + 1], by_y, rates[YY], by_x, rates[XY]);
            if (hoop)
                add_rows(matrix[2 * i], w * hoop[i], rates[ZZ], 0, rates[ZZ]);
        }
        for (size_t i = 0; i < element->corner_count; i++) {
            double *row = matrix[2 * element->node_count + i];
            add_rows(row, w * point->corner_value[i], rates[NONLOCAL], 0, rates[NONLOCAL]);
            add_rows(row, w * point->corner_slope[0][i], rates[GRADIENT_X],
                     w * point->corner_slope[1][i], rates[GRADIENT_Y]);
        }
    }
}

static void diagonal(const Discretisation *body, size_t e, const Material *material,
                     double *entries) {
    const Element *element = &body->elements[e];
    const size_t moving = 2 * element->node_count;
    for (size_t g = element->first_point; g < end_point(element); g++) {
        const PlanePoint *at = &geometry_of(body)->points[g];
        for (size_t i = 0; i < moving; i++)
            entries[i] += body->points[g].weight * material->parameters.of[YOUNG] *
                          (square(at->slope[0][i / 2]) + square(at->slope[1][i / 2]));
        for (size_t i = 0; i < element->corner_count; i++)
            entries[moving + i] +=
                body->points[g].weight * (square(at->corner_value[i]) +
                                          material->gradient * (square(at->corner_slope[0][i]) +
                                                                square(at->corner_slope[1][i])));
    }
}

const ElementType bsc_plane_stress_element = {"stress",     PLANE_STRESS,   ROW_LENGTH,
                                              place_points, plane_strains,  add_forces,
                                              add_product,  element_matrix, diagonal};
const ElementType bsc_plane_strain_element = {"strain",     PLANE_STRAIN,   ROW_LENGTH,
                                              place_points, plane_strains,  add_forces,
                                              add_product,  element_matrix, diagonal};
const ElementType bsc_ring_element = {"axisymmetric", AXISYMMETRIC,   ROW_LENGTH,
                                      place_points,   plane_strains,  add_forces,
                                      add_product,    element_matrix, diagonal};
