/* The point, and Lagrange's lines on −1 ≤ ξ ≤ 1 with Gauss's rule of three points. */
#include "mechanics/mesh/shape.h"

#include "core/pool.h"

static const QuadraturePoint single[] = {{{0, 0, 0}, 1}};
static const QuadraturePoint rule[] = {
    {{-G3, 0, 0}, 5. / 9}, {{0, 0, 0}, 8. / 9}, {{G3, 0, 0}, 5. / 9}};
static const Vector3 places[] = {{-1, 0, 0}, {1, 0, 0}, {0, 0, 0}};
static const ShapeSide ends[] = {{1, {0}}, {1, {1}}};
static const uint8_t middle_second[] = {0, 2, 1};

static void point_basis(const Shape *self, Vector3 at, Basis *basis) {
    (void)self;
    (void)at;
    basis->of[0] = (ShapeFunction){1, ZERO_VECTOR};
}

static void line_basis(const Shape *self, Vector3 at, Basis *basis) {
    for (size_t i = 0; i < self->node_count; i++)
        basis->of[i] = line_function((int)self->node_count - 1, places[i].x, at, ALONG_X);
}

const Shape bsc_point = {.name = "point",
                         .gmsh_type = 15,
                         .vtk_type = 1,
                         .dimension = 0,
                         .node_count = 1,
                         .point_count = COUNT_OF(single),
                         .points = single,
                         .basis = point_basis,
                         .places = places + 2,
                         .corners = &bsc_point,
                         .quadratic = &bsc_point};

const Shape bsc_line2 = {.name = "2-node line",
                         .gmsh_type = 1,
                         .vtk_type = 3,
                         .abaqus_types = {"t2d2", "t3d2", "b21", "b23", "b31", "b33", "r2d2"},
                         .dimension = 1,
                         .node_count = 2,
                         .point_count = COUNT_OF(rule),
                         .points = rule,
                         .basis = line_basis,
                         .places = places,
                         .corners = &bsc_line2,
                         .side_count = COUNT_OF(ends),
                         .sides = ends,
                         .quadratic = &bsc_line3};

const Shape bsc_line3 = {.name = "3-node line",
                         .gmsh_type = 8,
                         .vtk_type = 21,
                         .abaqus_types = {"t2d3", "t3d3", "b22", "b32"},
                         .abaqus_order = middle_second,
                         .dimension = 1,
                         .node_count = 3,
                         .point_count = COUNT_OF(rule),
                         .points = rule,
                         .basis = line_basis,
                         .places = places,
                         .corners = &bsc_line2};
