/* Forces that are spread evenly: a total one, and one per volume. */
#include "mechanics/fem/load.h"

double bsc_add_spread_force(LoadedGroup on, Vector3 density, Vector3 *forces) {
    double total = 0;
    for (size_t k = 0; k < on.group->count; k++) {
        const Cell *cell = &on.mesh->cells[on.group->cells[k]];
        const Shape *shape = cell->shape;
        for (const QuadraturePoint *at = shape->points; at < shape->points + shape->point_count;
             at++) {
            Basis basis;
            shape_basis(shape, at->at, &basis);
            const double volume =
                at->weight *
                fabs(bsc_map_measure(bsc_cell_map(on.mesh, cell, &basis), shape->dimension)) *
                depth_at(on.thickness, bsc_interpolate(on.mesh->nodes, cell, &basis));
            for (size_t i = 0; forces && i < shape->node_count; i++)
                forces[cell->nodes[i]] =
                    point_moved(forces[cell->nodes[i]], volume * basis.of[i].value, density);
            total += volume;
        }
    }
    return total;
}

/* As a traction that is uniform over the true area. Points take equal shares, and so does a line on
 * the axis of a ring, which has no area. */
static void add_total(LoadedGroup on, const double *total, MeshLoad load) {
    double area = on.group->dimension == 0 ? 0 : bsc_add_spread_force(on, ZERO_VECTOR, NULL);
    if (area == 0) {
        on.thickness = 1;
        area = bsc_add_spread_force(on, ZERO_VECTOR, NULL);
    }
    bsc_add_spread_force(on, point_scaled(1 / area, vector_of(total, AXES)), load.forces);
}

static void add_weight(LoadedGroup on, const double *density, MeshLoad load) {
    bsc_add_spread_force(on, vector_of(density, AXES), load.forces);
}

const LoadType bsc_force = {.key = "force",
                            .count = ONE_PER_AXIS,
                            .example = "two components, as in [0, -2000]",
                            .solid_example = "three components, as in [0, 0, -2000]",
                            .add = add_total};

const LoadType bsc_body_force = {.key = "body_force",
                                 .count = ONE_PER_AXIS,
                                 .example = "two components per volume, as in [0, -2.4e-5]",
                                 .solid_example =
                                     "three components per volume, as in [0, 0, -2.4e-5]",
                                 .carrier = ON_ELEMENTS,
                                 .grows_with_size = true,
                                 .add = add_weight};
