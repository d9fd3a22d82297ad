/* Isoparametric solids, with ε̄ interpolated on the corners:
 *
 *     ε = sym(∇N u),    ε̄ = N̄ e,    ∇ε̄ = ∇N̄ e,    ∇ = J⁻ᵀ ∂/∂ξ.
 *
 * A point keeps only J⁻¹, and the sums over the nodes are made on the reference cell, whose
 * functions stay in the cache. The loops are vector code over a node's displacement. */
#include "mechanics/fem/element.h"

#include "core/number.h"
#include "core/simd.h"

#include <string.h>

/* Displacements or forces at an element's nodes, with the last entry of each unused; and ε̄ or what
 * works on it. */
typedef struct {
    Quartet at[MAX_NODES];
    double nonlocal[MAX_CORNERS];
} SolidValues;

static inline const CellMap *inverse_at(const Discretisation *body, size_t point) {
    return (const CellMap *)body->geometry + point;
}

/* N and its three slopes. */
static inline const Quartet *as_quartet(const ShapeFunction *function) {
    _Static_assert(sizeof *function == sizeof(Quartet), "a shape function is four numbers");
    return (const Quartet *)function;
}

static inline void gather(const Discretisation *body, const Element *element, const double *x,
                          SolidValues *values) {
    for (size_t i = 0; i < element->node_count; i++) {
        const uint32_t *own = element->unknowns + AXES * i;
        const Vector3 u = element->plain ? (Vector3){x[own[0]], x[own[1]], x[own[2]]}
                                         : node_displacement(body, element->cell->nodes[i], x);
        values->at[i] = (Quartet){u.x, u.y, u.z, 0};
    }
    for (size_t i = 0; i < element->corner_count; i++)
        values->nonlocal[i] = x[corner_unknowns(element)[i]];
}

static inline void scatter(const Discretisation *body, const Element *element,
                           const SolidValues *forces, double *vector) {
    for (size_t i = 0; i < element->node_count; i++)
        for (size_t axis = 0; axis < AXES; axis++)
            if (element->plain)
                vector[element->unknowns[AXES * i + axis]] += forces->at[i][axis];
            else
                add_to_dof(element_dof(body, element, AXES * i + axis), forces->at[i][axis],
                           vector);
    for (size_t i = 0; i < element->corner_count; i++)
        vector[corner_unknowns(element)[i]] += forces->nonlocal[i];
}

static inline void point_strain(const Discretisation *body, const Element *element, size_t g,
                                const SolidValues *values, GeneralisedStrain *strain) {
    const PointBasis *basis = point_basis(element, g);
    const Vector3 *by = inverse_at(body, g)->along;
    Quartet a = {0}, b = {0}, c = {0}, nonlocal = {0};
    for (size_t i = 0; i < element->node_count; i++) {
        a += basis->own.of[i].slope.x * values->at[i];
        b += basis->own.of[i].slope.y * values->at[i];
        c += basis->own.of[i].slope.z * values->at[i];
    }
    for (size_t i = 0; i < element->corner_count; i++)
        nonlocal += *as_quartet(&basis->nonlocal.of[i]) * values->nonlocal[i];
    const Quartet by_x = by[0].x * a + by[1].x * b + by[2].x * c,
                  by_y = by[0].y * a + by[1].y * b + by[2].y * c,
                  by_z = by[0].z * a + by[1].z * b + by[2].z * c;
    const Vector3 slope =
        map_times(inverse_at(body, g), (Vector3){nonlocal[1], nonlocal[2], nonlocal[3]});
    *strain = (GeneralisedStrain){{by_x[0], by_y[1], by_x[1] + by_y[0], by_z[2], by_y[2] + by_z[1],
                                   by_x[2] + by_z[0], nonlocal[0], slope.x, slope.y, slope.z}};
}

static inline void add_point_forces(const Discretisation *body, const Element *element, size_t g,
                                    const GeneralisedStress *stress, SolidValues *forces) {
    const PointBasis *basis = point_basis(element, g);
    const double *f = stress->of, w = body->points[g].weight;
    const Quartet on_x = {f[XX], f[XY], f[XZ], f[GRADIENT_X]},
                  on_y = {f[XY], f[YY], f[YZ], f[GRADIENT_Y]},
                  on_z = {f[XZ], f[YZ], f[ZZ], f[GRADIENT_Z]};
    Quartet on[AXES];
    for (size_t axis = 0; axis < AXES; axis++) {
        const Vector3 by = inverse_at(body, g)->along[axis];
        on[axis] = w * (by.x * on_x + by.y * on_y + by.z * on_z);
    }
    for (size_t i = 0; i < element->node_count; i++) {
        const Vector3 *slope = &basis->own.of[i].slope;
        forces->at[i] += slope->x * on[0] + slope->y * on[1] + slope->z * on[2];
    }
    for (size_t i = 0; i < element->corner_count; i++) {
        const ShapeFunction *n = &basis->nonlocal.of[i];
        forces->nonlocal[i] += w * f[NONLOCAL] * n->value +
                               point_dot(n->slope, (Vector3){on[0][3], on[1][3], on[2][3]});
    }
}

static const void *place_points(Pool *pool, Discretisation *body) {
    CellMap *inverses = NEW(pool, CellMap, body->point_count);
    for (uint32_t e = 0; inverses && e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        for (size_t p = 0, g = element->first_point; p < element->point_count; p++, g++) {
            const CellMap map = point_map(body, element, g);
            body->points[g] =
                (GaussPoint){element->cell->shape->points[p].weight * bsc_map_measure(map, 3), e};
            inverses[g] = bsc_map_inverse(map, 3);
        }
    }
    return inverses;
}

VECTORISED static void solid_strains(const Discretisation *body, const ElementSet *set,
                                     const double *x, GeneralisedStrain *strains) {
    for (const Element *element = body->elements + set->first; element < body->elements + set->end;
         element++) {
        SolidValues values;
        gather(body, element, x, &values);
        for (size_t g = element->first_point; g < end_point(element); g++)
            point_strain(body, element, g, &values, &strains[g]);
    }
}

VECTORISED static void add_forces(const Discretisation *body, const ElementSet *set,
                                  const GeneralisedStress *stresses, double *forces) {
    for (const Element *element = body->elements + set->first; element < body->elements + set->end;
         element++) {
        SolidValues sums = {0};
        for (size_t g = element->first_point; g < end_point(element); g++)
            add_point_forces(body, element, g, &stresses[g], &sums);
        scatter(body, element, &sums, forces);
    }
}

VECTORISED static void add_product(const Discretisation *body, const ElementSet *set,
                                   MaterialTangents of, bool transposed, const double *x,
                                   double *product) {
    const bool local = set->material->regularisation != BY_INTEGRAL;
    for (size_t e = set->first; e < set->end; e++) {
        const Element *element = &body->elements[e];
        SolidValues values, sums = {0};
        gather(body, element, x, &values);
        for (size_t g = element->first_point; g < end_point(element); g++) {
            GeneralisedStrain strain;
            point_strain(body, element, g, &values, &strain);
            const GeneralisedStress rate =
                stress_rate(&of.materials[e], &of.tangents[g], transposed, local, &strain);
            add_point_forces(body, element, g, &rate, &sums);
        }
        scatter(body, element, &sums, product);
    }
}

/* The components of the strain that a displacement along each axis enters, by its slope along x, y
 * and z. */
static const size_t components[AXES][AXES] = {{XX, XY, XZ}, {XY, YY, YZ}, {XZ, YZ, ZZ}};

/* C B: the change of the stress for a unit change of each of the element's values. */
static inline void stress_columns(const Discretisation *body, size_t e, size_t g,
                                  MaterialTangents of, double rates[][MAX_ELEMENT_ORDER]) {
    const Element *element = &body->elements[e];
    const PointBasis *basis = point_basis(element, g);
    GeneralisedStress units[NONLOCAL + 1];
    for (size_t k = 0; k <= NONLOCAL; k++) {
        GeneralisedStrain unit = {{0}};
        unit.of[k] = 1;
        units[k] = stress_rate(&of.materials[e], &of.tangents[g], false, true, &unit);
    }
    for (size_t j = 0; j < element->node_count; j++) {
        const Vector3 slope = map_times(inverse_at(body, g), basis->own.of[j].slope);
        for (size_t axis = 0; axis < AXES; axis++)
            for (size_t i = 0; i <= NONLOCAL; i++)
                rates[i][AXES * j + axis] = slope.x * units[components[axis][0]].of[i] +
                                            slope.y * units[components[axis][1]].of[i] +
                                            slope.z * units[components[axis][2]].of[i];
    }
    for (size_t j = 0, column = element->displacement_count; j < element->corner_count;
         j++, column++) {
        const Vector3 slope = map_times(inverse_at(body, g), basis->nonlocal.of[j].slope);
        for (size_t i = 0; i <= NONLOCAL; i++)
            rates[i][column] = units[NONLOCAL].of[i] * basis->nonlocal.of[j].value;
        for (size_t axis = 0; axis < AXES; axis++)
            rates[GRADIENT_X + axis][column] = of.materials[e].gradient * coordinate(slope, axis);
    }
}

/* row += factors · the three rows of `rates` that are named */
static inline void add_rows(size_t length, Vector3 factors, double rates[][MAX_ELEMENT_ORDER],
                            const size_t *named, double *row) {
    for (size_t j = 0; j < length; j += 4)
        *(Quartet *)(row + j) += factors.x * *(const Quartet *)(rates[named[0]] + j) +
                                 factors.y * *(const Quartet *)(rates[named[1]] + j) +
                                 factors.z * *(const Quartet *)(rates[named[2]] + j);
}

VECTORISED static void element_matrix(const Discretisation *body, size_t e, MaterialTangents of,
                                      ElementMatrix matrix) {
    const Element *element = &body->elements[e];
    const size_t order = element_order(element);
    double rates[STRAIN_COUNT][MAX_ELEMENT_ORDER] = {0};
    memset(matrix, 0, order * MAX_ELEMENT_ORDER * sizeof *matrix);
    for (size_t g = element->first_point; g < end_point(element); g++) {
        const PointBasis *basis = point_basis(element, g);
        const double w = body->points[g].weight;
        double *row = matrix;
        stress_columns(body, e, g, of, rates);
        for (size_t i = 0; i < element->node_count; i++) {
            const Vector3 slope =
                point_scaled(w, map_times(inverse_at(body, g), basis->own.of[i].slope));
            for (size_t axis = 0; axis < AXES; axis++, row += MAX_ELEMENT_ORDER)
                add_rows(order, slope, rates, components[axis], row);
        }
        for (size_t i = 0; i < element->corner_count; i++, row += MAX_ELEMENT_ORDER) {
            const ShapeFunction *n = &basis->nonlocal.of[i];
            add_rows(order, point_scaled(w, map_times(inverse_at(body, g), n->slope)), rates,
                     (const size_t[]){GRADIENT_X, GRADIENT_Y, GRADIENT_Z}, row);
            for (size_t j = 0; j < order; j++)
                row[j] += w * n->value * rates[NONLOCAL][j];
        }
    }
}

static void diagonal(const Discretisation *body, size_t e, const Material *material,
                     double *entries) {
    const Element *element = &body->elements[e];
    for (size_t g = element->first_point; g < end_point(element); g++) {
        const PointBasis *basis = point_basis(element, g);
        const double w = body->points[g].weight;
        for (size_t i = 0; i < element->node_count; i++) {
            const Vector3 slope = map_times(inverse_at(body, g), basis->own.of[i].slope);
            for (size_t axis = 0; axis < AXES; axis++)
                entries[AXES * i + axis] +=
                    w * material->parameters.of[YOUNG] * point_dot(slope, slope);
        }
        for (size_t i = 0; i < element->corner_count; i++) {
            const ShapeFunction *n = &basis->nonlocal.of[i];
            const Vector3 slope = map_times(inverse_at(body, g), n->slope);
            entries[element->displacement_count + i] +=
                w * (square(n->value) + material->gradient * point_dot(slope, slope));
        }
    }
}

const ElementType bsc_solid_element = {NULL,         SOLID,          MAX_ELEMENT_ORDER,
                                       place_points, solid_strains,  add_forces,
                                       add_product,  element_matrix, diagonal};
