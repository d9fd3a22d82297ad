/* Reference cells: their shape functions and quadrature. Nodes are in Gmsh's order. */
#ifndef BSC_MECHANICS_MESH_SHAPE_H
#define BSC_MECHANICS_MESH_SHAPE_H

#include "core/choice.h"

enum { MAX_NODES = 9, MAX_CORNERS = 4, MAX_POINTS = 9, MAX_ABAQUS_TYPES = 12 };

/* The abscissae of Gauss's rules of two and three points: 1/√3 and √(3/5). */
#define G2 0.57735026918962576451
#define G3 0.77459666924148337704

typedef struct {
    double xi, eta, weight;
} QuadraturePoint;

/* N_i, and its derivatives along the two axes. */
typedef struct {
    double value[MAX_NODES], slope[2][MAX_NODES];
} Basis;

/* A value at each corner of a cell. */
typedef struct {
    double of[MAX_CORNERS];
} CornerField;

typedef struct Shape Shape;
struct Shape {
    const char *key;  /* for a specimen's `element`; NULL if it cannot be one */
    const char *name; /* in messages */
    int gmsh_type, vtk_type;
    const char *abaqus_types[MAX_ABAQUS_TYPES]; /* how their names start, in lower case */
    int dimension;
    size_t node_count, point_count;
    const QuadraturePoint *points;
    Basis (*basis)(double xi, double eta);
    const double (*places)[2]; /* ξ and η of each node */
    const Shape *corners;      /* the linear shape on its corner nodes */
};

/* The table of all, by their keys. The first is a specimen's default. */
Choices bsc_shapes(void);

extern const Shape bsc_point, bsc_line2, bsc_line3, bsc_triangle6, bsc_quadrilateral8;

/* The polynomial that is 1 at one of an element's Gauss points and 0 at the others. */
double bsc_gauss_basis(const Shape *shape, size_t point, double xi, double eta);

/* NULL if that type is not supported. */
const Shape *bsc_shape_of_gmsh_type(long type);

#endif
