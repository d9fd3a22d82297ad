/* Triangles and tetrahedra in barycentric coordinates. Their rules have an inner point towards each
 * corner, and are exact to degree 2. */
#include "mechanics/mesh/shape.h"

#include "core/pool.h"

/* (5 + 3√5)/20 and (5 − √5)/20 */
#define NEAR 0.58541019662496845446
#define FAR 0.13819660112501051518

static const QuadraturePoint triangle_rule[] = {
    {{1. / 6, 1. / 6, 0}, 1. / 6}, {{2. / 3, 1. / 6, 0}, 1. / 6}, {{1. / 6, 2. / 3, 0}, 1. / 6}};
static const QuadraturePoint tetrahedron_rule[] = {{{FAR, FAR, FAR}, 1. / 24},
                                                   {{NEAR, FAR, FAR}, 1. / 24},
                                                   {{FAR, NEAR, FAR}, 1. / 24},
                                                   {{FAR, FAR, NEAR}, 1. / 24}};

static const Vector3 triangle_places[] = {{0, 0, 0},   {1, 0, 0},     {0, 1, 0},
                                          {0.5, 0, 0}, {0.5, 0.5, 0}, {0, 0.5, 0}};
static const Vector3 tetrahedron_places[] = {{0, 0, 0},     {1, 0, 0},     {0, 1, 0},   {0, 0, 1},
                                             {0.5, 0, 0},   {0.5, 0.5, 0}, {0, 0.5, 0}, {0, 0, 0.5},
                                             {0, 0.5, 0.5}, {0.5, 0, 0.5}};

/* In the order of their nodes. A triangle has the first three. */
static const ShapeSide edges[] = {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}},
                                  {2, {0, 3}}, {2, {2, 3}}, {2, {1, 3}}};
static const ShapeSide faces[] = {{3, {0, 1, 2}}, {3, {0, 3, 1}}, {3, {1, 3, 2}}, {3, {2, 3, 0}}};
static const uint8_t last_two_swapped[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};

static void linear_basis(const Shape *self, Vector3 at, Basis *basis) {
    basis->of[0] = (ShapeFunction){1, ZERO_VECTOR};
    for (size_t axis = 0; axis < self->dimension; axis++) {
        basis->of[axis + 1] = (ShapeFunction){coordinate(at, axis), unit_vector(axis)};
        basis->of[0] = function_mix(1, basis->of[0], -1, basis->of[axis + 1]);
    }
}

/* 4 l_i l_j on an edge, and l_i (2 l_i − 1) at a corner */
static void quadratic_basis(const Shape *self, Vector3 at, Basis *basis) {
    const size_t corners = self->dimension + 1;
    ShapeFunction *n = basis->of;
    linear_basis(self, at, basis);
    for (size_t i = corners; i < self->node_count; i++) {
        const uint8_t *ends = edges[i - corners].corners;
        const ShapeFunction both = function_times(n[ends[0]], n[ends[1]]);
        n[i] = function_mix(4, both, 0, both);
    }
    for (size_t i = 0; i < corners; i++)
        n[i] = function_mix(2, function_times(n[i], n[i]), -1, n[i]);
}

const Shape bsc_triangle3 = {.name = "3-node triangle",
                             .key = "tri3",
                             .gmsh_type = 2,
                             .vtk_type = 5,
                             .abaqus_types = {"cps3", "cpe3", "cpeg3", "dc2d3", "m3d3", "s3",
                                              "stri3", "r3d3", "cax3", "sfm3d3"},
                             .dimension = 2,
                             .node_count = 3,
                             .point_count = COUNT_OF(triangle_rule),
                             .points = triangle_rule,
                             .basis = linear_basis,
                             .places = triangle_places,
                             .corners = &bsc_triangle3,
                             .simplex_axes = 2,
                             .side_count = 3,
                             .sides = edges,
                             .quadratic = &bsc_triangle6};

const Shape bsc_triangle6 = {
    .name = "6-node triangle",
    .key = "tri6",
    .gmsh_type = 9,
    .vtk_type = 22,
    .abaqus_types = {"cps6", "cpe6", "cpeg6", "dc2d6", "m3d6", "s6", "stri65", "cax6", "sfm3d6"},
    .dimension = 2,
    .node_count = 6,
    .point_count = COUNT_OF(triangle_rule),
    .points = triangle_rule,
    .basis = quadratic_basis,
    .places = triangle_places,
    .corners = &bsc_triangle3};

const Shape bsc_tetrahedron4 = {.name = "4-node tetrahedron",
                                .key = "tet4",
                                .gmsh_type = 4,
                                .vtk_type = 10,
                                .abaqus_types = {"c3d4", "dc3d4"},
                                .dimension = 3,
                                .node_count = 4,
                                .point_count = COUNT_OF(tetrahedron_rule),
                                .points = tetrahedron_rule,
                                .basis = linear_basis,
                                .places = tetrahedron_places,
                                .corners = &bsc_tetrahedron4,
                                .section = &bsc_triangle3,
                                .simplex_axes = 3,
                                .side_count = COUNT_OF(faces),
                                .sides = faces,
                                .quadratic = &bsc_tetrahedron10};

const Shape bsc_tetrahedron10 = {.name = "10-node tetrahedron",
                                 .key = "tet10",
                                 .gmsh_type = 11,
                                 .vtk_type = 24,
                                 .abaqus_types = {"c3d10", "dc3d10"},
                                 .vtk_order = last_two_swapped,
                                 .abaqus_order = last_two_swapped,
                                 .dimension = 3,
                                 .node_count = 10,
                                 .point_count = COUNT_OF(tetrahedron_rule),
                                 .points = tetrahedron_rule,
                                 .basis = quadratic_basis,
                                 .places = tetrahedron_places,
                                 .corners = &bsc_tetrahedron4,
                                 .section = &bsc_triangle6};
