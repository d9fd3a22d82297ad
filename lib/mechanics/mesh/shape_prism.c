/* Hexahedra and wedges: a plane section times a line −1 ≤ ζ ≤ 1. The 20-node hexahedron has reduced
 * integration, at 2 × 2 × 2 points. */
#include "mechanics/mesh/shape.h"

#include "core/pool.h"

/* The points of a section's rule in one layer, whose own weight is w. */
#define TWO_BY_TWO(z)                                                                              \
    {{-G2, -G2, z}, 1}, {{G2, -G2, z}, 1}, {{G2, G2, z}, 1}, {                                     \
        {-G2, G2, z}, 1                                                                            \
    }
#define THREE(y, z, w)                                                                             \
    {{-G3, y, z}, (w)*5 / 9}, {{0, y, z}, (w)*8 / 9}, {                                            \
        {G3, y, z}, (w)*5 / 9                                                                      \
    }
#define THREE_BY_THREE(z, w)                                                                       \
    THREE(-G3, z, (w)*5 / 9), THREE(0, z, (w)*8 / 9), THREE(G3, z, (w)*5 / 9)
#define TRIANGLE(z, w)                                                                             \
    {{1. / 6, 1. / 6, z}, (w) / 6}, {{2. / 3, 1. / 6, z}, (w) / 6}, {                              \
        {1. / 6, 2. / 3, z}, (w) / 6                                                               \
    }

static const QuadraturePoint eight_points[] = {TWO_BY_TWO(-G2), TWO_BY_TWO(G2)};
static const QuadraturePoint twenty_seven_points[] = {
    THREE_BY_THREE(-G3, 5. / 9), THREE_BY_THREE(0, 8. / 9), THREE_BY_THREE(G3, 5. / 9)};
static const QuadraturePoint six_points[] = {TRIANGLE(-G2, 1.), TRIANGLE(G2, 1.)};
static const QuadraturePoint nine_points[] = {TRIANGLE(-G3, 5. / 9), TRIANGLE(0, 8. / 9),
                                              TRIANGLE(G3, 5. / 9)};

static const Vector3 hexahedron_places[] = {
    {-1, -1, -1}, {1, -1, -1}, {1, 1, -1},  {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1},
    {-1, 1, 1},   {0, -1, -1}, {-1, 0, -1}, {-1, -1, 0}, {1, 0, -1},  {1, -1, 0}, {0, 1, -1},
    {1, 1, 0},    {-1, 1, 0},  {0, -1, 1},  {-1, 0, 1},  {1, 0, 1},   {0, 1, 1},  {0, 0, -1},
    {0, -1, 0},   {-1, 0, 0},  {1, 0, 0},   {0, 1, 0},   {0, 0, 1},   {0, 0, 0}};
static const Vector3 wedge_places[] = {
    {0, 0, -1},   {1, 0, -1},   {0, 1, -1},    {0, 0, 1},      {1, 0, 1},   {0, 1, 1},
    {0.5, 0, -1}, {0, 0.5, -1}, {0, 0, 0},     {0.5, 0.5, -1}, {1, 0, 0},   {0, 1, 0},
    {0.5, 0, 1},  {0, 0.5, 1},  {0.5, 0.5, 1}, {0.5, 0, 0},    {0, 0.5, 0}, {0.5, 0.5, 0}};

static const ShapeSide hexahedron_faces[] = {{4, {0, 1, 2, 3}}, {4, {4, 7, 6, 5}},
                                             {4, {0, 4, 5, 1}}, {4, {1, 5, 6, 2}},
                                             {4, {2, 6, 7, 3}}, {4, {3, 7, 4, 0}}};
static const ShapeSide wedge_faces[] = {
    {3, {0, 1, 2}}, {3, {3, 5, 4}}, {4, {0, 3, 4, 1}}, {4, {1, 4, 5, 2}}, {4, {2, 5, 3, 0}}};

/* VTK and Abaqus agree but for the last seven nodes of a hexahedron. */
static const uint8_t hexahedron_in_vtk[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                            19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26};
static const uint8_t hexahedron_in_abaqus[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,
                                               11, 13, 9,  16, 18, 19, 17, 10, 12,
                                               14, 15, 26, 20, 25, 21, 23, 24, 22};
static const uint8_t wedge_in_both[] = {0,  1,  2,  3, 4,  5,  6,  9,  7,
                                        12, 14, 13, 8, 10, 11, 15, 17, 16};

/* Lagrange's element is the product of the section's functions S and a line's. A serendipity
 * element has S times a linear function on its two ends, and between them the section's linear
 * functions C times 1 − ζ². Its corners give up half of those. */
static void prism_basis(const Shape *self, Vector3 at, Basis *basis) {
    const Shape *section = self->section;
    const int degree = self->node_count == 3 * section->node_count ? 2 : 1;
    const bool is_serendipity = degree == 1 && self != self->corners;
    const ShapeFunction bubble = line_function(2, 0, at, ALONG_Z);
    Basis own, linear;
    shape_basis(section, at, &own);
    shape_basis(section->corners, at, &linear);
    for (size_t i = 0; i < self->node_count; i++) {
        const Vector3 place = self->places[i];
        const size_t j = bsc_node_at(section, (Vector3){place.x, place.y, 0});
        basis->of[i] = function_times(own.of[j], line_function(degree, place.z, at, ALONG_Z));
        if (is_serendipity && j < section->corners->node_count)
            basis->of[i] = function_mix(place.z != 0, basis->of[i], place.z != 0 ? -0.5 : 1,
                                        function_times(linear.of[j], bubble));
    }
}

extern const Shape bsc_wedge15;

const Shape bsc_hexahedron8 = {.name = "8-node hexahedron",
                               .key = "hex8",
                               .gmsh_type = 5,
                               .vtk_type = 12,
                               .abaqus_types = {"c3d8", "dc3d8"},
                               .dimension = 3,
                               .node_count = 8,
                               .point_count = COUNT_OF(eight_points),
                               .points = eight_points,
                               .basis = prism_basis,
                               .places = hexahedron_places,
                               .corners = &bsc_hexahedron8,
                               .section = &bsc_quadrilateral4,
                               .side_count = COUNT_OF(hexahedron_faces),
                               .sides = hexahedron_faces,
                               .quadratic = &bsc_hexahedron20};

const Shape bsc_hexahedron20 = {.name = "20-node hexahedron",
                                .key = "hex20",
                                .gmsh_type = 17,
                                .vtk_type = 25,
                                .abaqus_types = {"c3d20", "dc3d20"},
                                .dimension = 3,
                                .node_count = 20,
                                .point_count = COUNT_OF(eight_points),
                                .points = eight_points,
                                .basis = prism_basis,
                                .places = hexahedron_places,
                                .corners = &bsc_hexahedron8,
                                .section = &bsc_quadrilateral8,
                                .vtk_order = hexahedron_in_vtk,
                                .abaqus_order = hexahedron_in_abaqus};

const Shape bsc_hexahedron27 = {.name = "27-node hexahedron",
                                .key = "hex27",
                                .gmsh_type = 12,
                                .vtk_type = 29,
                                .abaqus_types = {"c3d27", "dc3d27"},
                                .dimension = 3,
                                .node_count = 27,
                                .point_count = COUNT_OF(twenty_seven_points),
                                .points = twenty_seven_points,
                                .basis = prism_basis,
                                .places = hexahedron_places,
                                .corners = &bsc_hexahedron8,
                                .section = &bsc_quadrilateral9,
                                .vtk_order = hexahedron_in_vtk,
                                .abaqus_order = hexahedron_in_abaqus};

const Shape bsc_wedge6 = {.name = "6-node wedge",
                          .key = "wedge6",
                          .gmsh_type = 6,
                          .vtk_type = 13,
                          .abaqus_types = {"c3d6", "dc3d6"},
                          .dimension = 3,
                          .node_count = 6,
                          .point_count = COUNT_OF(six_points),
                          .points = six_points,
                          .basis = prism_basis,
                          .places = wedge_places,
                          .corners = &bsc_wedge6,
                          .section = &bsc_triangle3,
                          .simplex_axes = 2,
                          .side_count = COUNT_OF(wedge_faces),
                          .sides = wedge_faces,
                          .quadratic = &bsc_wedge15};

const Shape bsc_wedge15 = {.name = "15-node wedge",
                           .key = "wedge15",
                           .gmsh_type = 18,
                           .vtk_type = 26,
                           .abaqus_types = {"c3d15", "dc3d15"},
                           .dimension = 3,
                           .node_count = 15,
                           .point_count = COUNT_OF(nine_points),
                           .points = nine_points,
                           .basis = prism_basis,
                           .places = wedge_places,
                           .corners = &bsc_wedge6,
                           .section = &bsc_triangle6,
                           .vtk_order = wedge_in_both,
                           .abaqus_order = wedge_in_both};

const Shape bsc_wedge18 = {.name = "18-node wedge",
                           .key = "wedge18",
                           .gmsh_type = 13,
                           .vtk_type = 32,
                           .dimension = 3,
                           .node_count = 18,
                           .point_count = COUNT_OF(nine_points),
                           .points = nine_points,
                           .basis = prism_basis,
                           .places = wedge_places,
                           .corners = &bsc_wedge6,
                           .section = &bsc_triangle6,
                           .vtk_order = wedge_in_both};
