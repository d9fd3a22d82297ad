/* Quadrilaterals on −1 ≤ ξ, η ≤ 1, as products of lines. The eight-node serendipity element has
 * reduced integration, at 2 × 2 points. */
#include "mechanics/mesh/shape.h"

#include "core/pool.h"

static const QuadraturePoint two_by_two[] = {
    {{-G2, -G2, 0}, 1}, {{G2, -G2, 0}, 1}, {{G2, G2, 0}, 1}, {{-G2, G2, 0}, 1}};
static const QuadraturePoint three_by_three[] = {
    {{-G3, -G3, 0}, 25. / 81}, {{0, -G3, 0}, 40. / 81}, {{G3, -G3, 0}, 25. / 81},
    {{-G3, 0, 0}, 40. / 81},   {{0, 0, 0}, 64. / 81},   {{G3, 0, 0}, 40. / 81},
    {{-G3, G3, 0}, 25. / 81},  {{0, G3, 0}, 40. / 81},  {{G3, G3, 0}, 25. / 81}};

static const Vector3 places[] = {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0},  {-1, 1, 0}, {0, -1, 0},
                                 {1, 0, 0},   {0, 1, 0},  {-1, 0, 0}, {0, 0, 0}};
static const ShapeSide edges[] = {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 3}}, {2, {3, 0}}};

static inline ShapeFunction product(int degree, size_t node, Vector3 at) {
    return function_times(line_function(degree, places[node].x, at, ALONG_X),
                          line_function(degree, places[node].y, at, ALONG_Y));
}

static void lagrange_basis(const Shape *self, Vector3 at, Basis *basis) {
    for (size_t i = 0; i < self->node_count; i++)
        basis->of[i] = product(self->node_count == 4 ? 1 : 2, i, at);
}

/* The nine-node functions with the centre tied to the rest: ½ Σ sides − ¼ Σ corners. */
static void serendipity_basis(const Shape *self, Vector3 at, Basis *basis) {
    const ShapeFunction centre = product(2, 8, at);
    (void)self;
    for (size_t i = 0; i < 8; i++)
        basis->of[i] = function_mix(1, product(2, i, at), i < 4 ? -0.25 : 0.5, centre);
}

const Shape bsc_quadrilateral4 = {
    .name = "4-node quadrilateral",
    .key = "quad4",
    .gmsh_type = 3,
    .vtk_type = 9,
    .abaqus_types = {"cps4", "cpe4", "cpeg4", "dc2d4", "m3d4", "s4", "r3d4", "cax4", "sfm3d4"},
    .dimension = 2,
    .node_count = 4,
    .point_count = COUNT_OF(two_by_two),
    .points = two_by_two,
    .basis = lagrange_basis,
    .places = places,
    .corners = &bsc_quadrilateral4,
    .side_count = COUNT_OF(edges),
    .sides = edges,
    .quadratic = &bsc_quadrilateral8};

const Shape bsc_quadrilateral8 = {
    .name = "8-node quadrilateral",
    .key = "quad8",
    .gmsh_type = 16,
    .vtk_type = 23,
    .abaqus_types = {"cps8", "cpe8", "cpeg8", "dc2d8", "m3d8", "s8", "cax8", "sfm3d8"},
    .dimension = 2,
    .node_count = 8,
    .point_count = COUNT_OF(two_by_two),
    .points = two_by_two,
    .basis = serendipity_basis,
    .places = places,
    .corners = &bsc_quadrilateral4};

const Shape bsc_quadrilateral9 = {.name = "9-node quadrilateral",
                                  .key = "quad9",
                                  .gmsh_type = 10,
                                  .vtk_type = 28,
                                  .abaqus_types = {"cps9", "cpe9", "m3d9", "s9"},
                                  .dimension = 2,
                                  .node_count = 9,
                                  .point_count = COUNT_OF(three_by_three),
                                  .points = three_by_three,
                                  .basis = lagrange_basis,
                                  .places = places,
                                  .corners = &bsc_quadrilateral4};
