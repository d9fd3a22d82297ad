/* Reference cells: their shape functions and quadrature. Nodes are in Gmsh's order. */
#ifndef BSC_MECHANICS_MESH_SHAPE_H
#define BSC_MECHANICS_MESH_SHAPE_H

#include "core/choice.h"
#include "linalg/cuboid.h"

#include <stdint.h>

enum {
    MAX_NODES = 27,
    MAX_CORNERS = 8,
    MAX_POINTS = 27,
    MAX_SIDES = 6,
    MAX_SIDE_CORNERS = 4,
    MAX_ABAQUS_TYPES = 12
};

/* The abscissae of Gauss's rules of two and three points: 1/√3 and √(3/5). */
#define G2 0.57735026918962576451
#define G3 0.77459666924148337704

typedef struct {
    Vector3 at; /* ξ, η and ζ */
    double weight;
} QuadraturePoint;

/* N_i, and its derivatives along the reference axes. */
typedef struct {
    double value;
    Vector3 slope;
} ShapeFunction;

/* Only the functions of the shape's own nodes are set. */
typedef struct {
    ShapeFunction of[MAX_NODES];
} Basis;

/* A value at each corner of a cell. */
typedef struct {
    double of[MAX_CORNERS];
} CornerField;

/* An edge of a plane cell, or a face of a solid one. It runs so that the cell is on its left, or
 * on the side of its normal. */
typedef struct {
    uint8_t count, corners[MAX_SIDE_CORNERS];
} ShapeSide;

typedef struct Shape Shape;
struct Shape {
    const char *key;  /* for a specimen's `element`; NULL if it cannot be one */
    const char *name; /* in messages */
    int gmsh_type, vtk_type;
    const char *abaqus_types[MAX_ABAQUS_TYPES]; /* how their names start, in lower case */
    const uint8_t *vtk_order, *abaqus_order;    /* the nodes as those list them; NULL if as here */
    size_t dimension, node_count, point_count;
    const QuadraturePoint *points;
    void (*basis)(const Shape *self, Vector3 at, Basis *basis);
    const Vector3 *places; /* of the nodes */
    const Shape *corners;  /* the linear shape on its corner nodes */
    const Shape *section;  /* of a solid: the plane shape that it is extruded from */
    /* Of a linear shape only: */
    size_t simplex_axes; /* so many of the first axes span a triangle or a tetrahedron */
    size_t side_count;
    const ShapeSide *sides; /* in Abaqus's order */
    const Shape *quadratic; /* with a node on each edge too */
};

/* The table of all, by their keys. The first is a specimen's default. */
Choices bsc_shapes(void);

extern const Shape bsc_point, bsc_line2, bsc_line3, bsc_triangle3, bsc_triangle6,
    bsc_quadrilateral4, bsc_quadrilateral8, bsc_quadrilateral9, bsc_tetrahedron4, bsc_tetrahedron10,
    bsc_hexahedron8, bsc_hexahedron20;

/* NULL if that type is not supported. */
const Shape *bsc_shape_of_gmsh_type(long type);

/* The polynomial that is 1 at one of an element's Gauss points and 0 at the others. */
double bsc_gauss_basis(const Shape *shape, size_t point, Vector3 at);

/* A rule of three points along each axis, for integrals over a curved cell. Gives their number. */
size_t bsc_fine_rule(const Shape *shape, QuadraturePoint points[MAX_POINTS]);

/* The node at a place of the reference cell; node_count if there is none. */
size_t bsc_node_at(const Shape *shape, Vector3 place);

/* Gives the shape of a side, and sets which of the cell's nodes it has. */
const Shape *bsc_side_nodes(const Shape *shape, size_t side, size_t nodes[MAX_NODES]);

Vector3 bsc_shape_centre(const Shape *shape);

/* How far a place is outside the reference cell; negative inside. */
double bsc_beyond_shape(const Shape *shape, Vector3 place);

static inline void shape_basis(const Shape *shape, Vector3 at, Basis *basis) {
    shape->basis(shape, at, basis);
}

/* p a + q b, and a b */
static inline ShapeFunction function_mix(double p, ShapeFunction a, double q, ShapeFunction b) {
    return (ShapeFunction){p * a.value + q * b.value,
                           point_moved(point_scaled(p, a.slope), q, b.slope)};
}

static inline ShapeFunction function_times(ShapeFunction a, ShapeFunction b) {
    return (ShapeFunction){a.value * b.value,
                           point_moved(point_scaled(b.value, a.slope), a.value, b.slope)};
}

/* Lagrange's function of degree 1 or 2 along one axis, for the node at −1, 0 or 1. */
static inline ShapeFunction line_function(int degree, double node, Vector3 at, size_t axis) {
    const double t = coordinate(at, axis);
    if (degree == 1)
        return (ShapeFunction){(1 + node * t) / 2, with_coordinate(ZERO_VECTOR, axis, node / 2)};
    return node == 0 ? (ShapeFunction){1 - t * t, with_coordinate(ZERO_VECTOR, axis, -2 * t)}
                     : (ShapeFunction){t * (t + node) / 2,
                                       with_coordinate(ZERO_VECTOR, axis, t + node / 2)};
}

static inline bool is_simplex(const Shape *shape) {
    return shape->corners->simplex_axes == shape->dimension;
}

#endif
