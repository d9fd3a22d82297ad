/* An added element: the eight-node quadrilateral with full integration, at 3 × 3 points. */
#include "mechanics/mesh/shape.h"

static const QuadraturePoint rule[] = {
    {{-G3, -G3, 0}, 25. / 81}, {{0, -G3, 0}, 40. / 81}, {{G3, -G3, 0}, 25. / 81},
    {{-G3, 0, 0}, 40. / 81},   {{0, 0, 0}, 64. / 81},   {{G3, 0, 0}, 40. / 81},
    {{-G3, G3, 0}, 25. / 81},  {{0, G3, 0}, 40. / 81},  {{G3, G3, 0}, 25. / 81}};
static const Vector3 places[] = {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0},
                                 {0, -1, 0},  {1, 0, 0},  {0, 1, 0}, {-1, 0, 0}};

static void basis(const Shape *self, Vector3 at, Basis *functions) {
    bsc_quadrilateral8.basis(self, at, functions);
}

const Shape full_quadrilateral = {.name = "fully integrated 8-node quadrilateral",
                                  .key = "quad8-full",
                                  .gmsh_type = 16,
                                  .vtk_type = 23,
                                  .dimension = 2,
                                  .node_count = 8,
                                  .point_count = COUNT_OF(rule),
                                  .points = rule,
                                  .basis = basis,
                                  .places = places,
                                  .corners = &bsc_quadrilateral4};
