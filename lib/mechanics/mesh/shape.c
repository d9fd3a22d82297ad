/* The table of shapes, and what follows from their nodes and sides. */
#include "mechanics/mesh/shape.h"

#include "core/pool.h"

extern const Shape bsc_hexahedron27, bsc_wedge6, bsc_wedge15, bsc_wedge18;

static const Shape *const shapes[] = {
    &bsc_quadrilateral8, &bsc_quadrilateral4, &bsc_quadrilateral9, &bsc_triangle3,
    &bsc_triangle6,      &bsc_hexahedron20,   &bsc_hexahedron8,    &bsc_hexahedron27,
    &bsc_wedge6,         &bsc_wedge15,        &bsc_wedge18,        &bsc_tetrahedron4,
    &bsc_tetrahedron10,  &bsc_line2,          &bsc_line3,          &bsc_point};

Choices bsc_shapes(void) {
    return CHOICES_BY_POINTER(shapes);
}

const Shape *bsc_shape_of_gmsh_type(long type) {
    for (size_t k = 0; k < bsc_shapes().count; k++)
        if (shapes[k]->gmsh_type == type)
            return shapes[k];
    return NULL;
}

Vector3 bsc_shape_centre(const Shape *shape) {
    const size_t axes = shape->corners->simplex_axes;
    Vector3 centre = ZERO_VECTOR;
    for (size_t axis = 0; axis < axes; axis++)
        centre = with_coordinate(centre, axis, 1 / (double)(axes + 1));
    return centre;
}

/* The barycentric coordinates of a place in the simplex of the first axes. */
static void barycentric(size_t axes, Vector3 place, double *shares) {
    shares[0] = 1;
    for (size_t axis = 0; axis < axes; axis++)
        shares[0] -= shares[axis + 1] = coordinate(place, axis);
}

double bsc_beyond_shape(const Shape *shape, Vector3 place) {
    const size_t axes = shape->corners->simplex_axes;
    double shares[AXES + 1], beyond = -1;
    barycentric(axes, place, shares);
    for (size_t k = 0; k <= axes; k++)
        beyond = larger(beyond, -shares[k]);
    for (size_t axis = axes; axis < shape->dimension; axis++)
        beyond = larger(beyond, fabs(coordinate(place, axis)) - 1);
    return beyond;
}

/* A simplex has a point towards each corner, whose share there is a while it is b at the others. */
static double simplex_gauss_basis(size_t axes, Vector3 own, Vector3 at) {
    double of_point[AXES + 1], of_place[AXES + 1];
    size_t corner = 0;
    barycentric(axes, own, of_point);
    barycentric(axes, at, of_place);
    for (size_t k = 1; k <= axes; k++)
        corner = of_point[k] > of_point[corner] ? k : corner;
    const double other = of_point[corner == 0 ? 1 : 0];
    return (of_place[corner] - other) / (of_point[corner] - other);
}

double bsc_gauss_basis(const Shape *shape, size_t point, Vector3 at) {
    const Vector3 own = shape->points[point].at;
    const size_t axes = shape->corners->simplex_axes;
    double value = axes > 0 ? simplex_gauss_basis(axes, own, at) : 1;
    for (size_t axis = axes; axis < shape->dimension; axis++)
        for (size_t p = 0; p < shape->point_count; p++) {
            const Vector3 other = shape->points[p].at;
            const double t = coordinate(other, axis);
            if (p != point && point_distance(with_coordinate(own, axis, t), other) == 0)
                value *= (coordinate(at, axis) - t) / (coordinate(own, axis) - t);
        }
    return value;
}

/* A simplex is a cube with sides collapsed (Duffy 1982). */
size_t bsc_fine_rule(const Shape *shape, QuadraturePoint points[MAX_POINTS]) {
    const size_t order = bsc_line3.point_count;
    size_t count = 1;
    for (size_t axis = 0; axis < shape->dimension; axis++)
        count *= order;
    for (size_t p = 0; p < count; p++) {
        double left = 1;
        points[p] = (QuadraturePoint){ZERO_VECTOR, 1};
        for (size_t axis = 0, digits = p; axis < shape->dimension; axis++, digits /= order) {
            const QuadraturePoint own = bsc_line3.points[digits % order];
            const bool collapses = axis < shape->corners->simplex_axes;
            const double t = collapses ? left * (1 + own.at.x) / 2 : own.at.x;
            points[p].at = with_coordinate(points[p].at, axis, t);
            points[p].weight *= own.weight * (collapses ? left / 2 : 1);
            left -= t;
        }
    }
    return count;
}

size_t bsc_node_at(const Shape *shape, Vector3 place) {
    size_t i = 0;
    while (i < shape->node_count &&
           (shape->places[i].x != place.x || shape->places[i].y != place.y ||
            shape->places[i].z != place.z))
        i++;
    return i;
}

/* The side takes the nodes of its fullest shape in turn, for as long as the cell has them. */
const Shape *bsc_side_nodes(const Shape *shape, size_t side, size_t nodes[MAX_NODES]) {
    static const Shape *const fullest[] = {&bsc_point, &bsc_line3, &bsc_triangle6,
                                           &bsc_quadrilateral9};
    const ShapeSide *own = &shape->corners->sides[side];
    const Shape *full = fullest[own->count - 1];
    for (size_t i = 0; i < full->node_count; i++) {
        Vector3 place = ZERO_VECTOR;
        Basis basis;
        shape_basis(full->corners, full->places[i], &basis);
        for (size_t k = 0; k < own->count; k++)
            place = point_moved(place, basis.of[k].value, shape->places[own->corners[k]]);
        nodes[i] = bsc_node_at(shape, place);
        if (nodes[i] == shape->node_count)
            return i == own->count ? full->corners : full->corners->quadratic;
    }
    return full;
}
