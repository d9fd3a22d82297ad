/* Pressures on the undeformed faces: a uniform one, and that of a liquid at rest. A face that the
 * liquid's level cuts is integrated up to that level. */
#include "mechanics/fem/load.h"
#include "mechanics/mesh/segment.h"

#include "linalg/dense.h"

enum { UNIT_WEIGHT, LEVEL };

/* A face is taken in so many parts along each axis, on each of which the depth below the level is
 * taken as linear to find where it ends. On a straight face that is exact. */
enum { PARTS = 3 };

/* p = at_level + by_depth · (level − height), below the level */
typedef struct {
    double level, at_level, by_depth;
} Pressure;

typedef struct {
    LoadedGroup on;
    const Cell *cell;
    double turn;
    Pressure pressure;
    Vector3 *forces;
} PressedFace;

static double depth_below(const PressedFace *face, Vector3 at) {
    return face->pressure.level - coordinate(at, face->cell->shape->dimension);
}

/* ∫ p N_i n dA over a line, a triangle or a quadrilateral of the reference cell. */
static void add_part(const PressedFace *face, size_t count, Vector3 *corners) {
    const Mesh *mesh = face->on.mesh;
    const Cell *cell = face->cell;
    const bool is_line = cell->shape->dimension == 1;
    const Shape *linear =
        is_line ? &bsc_line2 : (count == 3 ? &bsc_triangle3 : &bsc_quadrilateral4);
    const Cell part = {.shape = linear, .nodes = {0, 1, 2, 3}};

    QuadraturePoint rule[MAX_POINTS];
    for (size_t p = bsc_fine_rule(linear, rule); p-- > 0;) {
        Basis basis;
        shape_basis(linear, rule[p].at, &basis);
        const double share = fabs(bsc_map_measure(
            bsc_cell_map(&(Mesh){.nodes = corners}, &part, &basis), linear->dimension));
        shape_basis(cell->shape, bsc_interpolate(corners, &part, &basis), &basis);
        const Vector3 at = bsc_interpolate(mesh->nodes, cell, &basis);
        const CellMap map = bsc_cell_map(mesh, cell, &basis);
        const Vector3 normal = is_line ? point_cross(unit_vector(ALONG_Z), map.along[0])
                                       : point_cross(map.along[0], map.along[1]);
        const double pressure =
            face->pressure.at_level +
            (face->pressure.by_depth != 0 ? face->pressure.by_depth * depth_below(face, at) : 0);
        const double push =
            face->turn * share * rule[p].weight * depth_at(face->on.thickness, at) * pressure;
        for (size_t i = 0; i < cell->shape->node_count; i++)
            face->forces[cell->nodes[i]] =
                point_moved(face->forces[cell->nodes[i]], push * basis.of[i].value, normal);
    }
}

/* What is below the level of a line, a triangle or a square of the reference cell. */
static void add_clipped(const PressedFace *face, size_t count, const Vector3 *corners) {
    Vector3 kept[2 * MAX_SIDE_CORNERS];
    double depths[MAX_SIDE_CORNERS];
    size_t wet = 0;
    for (size_t i = 0; i < count; i++)
        depths[i] = depth_below(face, bsc_cell_position(face->on.mesh, face->cell, corners[i]));
    for (size_t i = 0; i < count; i++) {
        const size_t j = (i + 1) % count;
        if (depths[i] > 0)
            kept[wet++] = corners[i];
        if ((depths[i] > 0) != (depths[j] > 0) && (count > 2 || i == 0))
            kept[wet++] = point_moved(corners[i], depths[i] / (depths[i] - depths[j]),
                                      point_minus(corners[j], corners[i]));
    }
    if (wet == count)
        add_part(face, count, kept);
    for (size_t k = 2; wet != count && k < wet; k++)
        add_part(face, 3, (Vector3[]){kept[0], kept[k - 1], kept[k]});
}

static void add_face(const PressedFace *face) {
    const Shape *shape = face->cell->shape;
    const bool is_triangle = is_simplex(shape);
    const double start = is_triangle ? 0 : -1, step = (1 - start) / PARTS;
    for (size_t i = 0; i < PARTS; i++)
        for (size_t j = 0; j < (shape->dimension == 1 ? 1 : PARTS - is_triangle * i); j++) {
            const double x = start + (double)i * step, y = start + (double)j * step;
            const Vector3 tile[] = {
                {x, y + step, 0}, {x, y, 0}, {x + step, y, 0}, {x + step, y + step, 0}};
            if (shape->dimension == 1)
                add_clipped(face, 2, tile + 1);
            else
                add_clipped(face, is_triangle && i + j + 1 == PARTS ? 3 : 4, tile);
        }
}

static void add_pressure(LoadedGroup on, Pressure pressure, Vector3 *forces) {
    for (size_t k = 0; k < on.group->count; k++)
        add_face(
            &(PressedFace){on, &on.mesh->cells[on.group->cells[k]], on.turns[k], pressure, forces});
}

static void add_uniform(LoadedGroup on, const double *pressure, MeshLoad load) {
    add_pressure(on, (Pressure){INFINITY, *pressure, 0}, load.forces);
}

static void add_liquid(LoadedGroup on, const double *numbers, MeshLoad load) {
    add_pressure(on, (Pressure){numbers[LEVEL], 0, numbers[UNIT_WEIGHT]}, load.forces);
}

static void add_liquid_rate(LoadedGroup on, const double *numbers, const double *rates,
                            MeshLoad load) {
    add_pressure(
        on, (Pressure){numbers[LEVEL], numbers[UNIT_WEIGHT] * rates[LEVEL], rates[UNIT_WEIGHT]},
        load.forces);
}

const LoadType bsc_pressure = {.key = "pressure",
                               .count = 1,
                               .example = "one number, which is positive for a push",
                               .carrier = ON_FACES,
                               .add = add_uniform};

const LoadType bsc_hydrostatic = {.key = "hydrostatic",
                                  .count = 2,
                                  .example = "{unit_weight: 1e-5, level: 900}, say",
                                  .names = {"unit_weight", "level"},
                                  .carrier = ON_FACES,
                                  .grows_with_size = true,
                                  .add = add_liquid,
                                  .add_rate = add_liquid_rate};
