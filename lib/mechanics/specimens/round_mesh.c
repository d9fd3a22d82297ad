/* The section is a ring of elements between two curves, and is extruded. A cylinder's ring lies
 * around a square core. Places are counted in half elements. */
#include "mechanics/specimens/round_mesh.h"

#include "core/number.h"

/* Half the side of the core, in radii. */
static const double CORE = 0.5;

/* A quarter has at least this many elements around. A length may exceed a whole number of elements
 * by the second number before it gets one more. */
static const double LEAST_AROUND = 2, OVERSIZE = 0.01;

typedef struct {
    const Shape *shape;
    double inner, outer;
    size_t quarter, around, across; /* elements: around a quarter, around all, and along a radius */
    bool is_closed;
    uint32_t *ring, *core; /* the numbers of the nodes, from 1; 0 for none */
    Mesh *mesh;
} RoundMesher;

static uint32_t numbered(const RoundMesher *self, uint32_t *number, Vector3 at) {
    if (*number == 0) {
        self->mesh->nodes[self->mesh->node_count] = at;
        *number = (uint32_t)++self->mesh->node_count;
    }
    return *number - 1;
}

/* From the middle of the core, which reaches `quarter` places to each side. */
static uint32_t core_node(const RoundMesher *self, Vector3 place) {
    const double half = (double)self->quarter;
    const size_t index = (size_t)((place.y + half) * (2 * half + 1) + place.x + half);
    return numbered(self, &self->core[index], point_scaled(CORE * self->outer / half, place));
}

static Vector3 turned(Vector3 at, size_t quarters) {
    for (size_t k = 0; k < quarters; k++)
        at = (Vector3){-at.y, at.x, 0};
    return at;
}

/* At place r along a radius and k around, from the x axis. */
static uint32_t ring_node(const RoundMesher *self, size_t r, size_t k) {
    k %= self->is_closed ? 2 * self->around : SIZE_MAX;
    const size_t quarters = k / (2 * self->quarter);
    const double half = (double)self->quarter, t = (double)(k % (2 * self->quarter)),
                 angle = PI / 4 * t / half;
    const Vector3 out = turned((Vector3){cos(angle), sin(angle), 0}, quarters);
    const Vector3 on_core = turned((Vector3){fmin(half, 2 * half - t), fmin(t, half), 0}, quarters);
    const Vector3 from = self->inner > 0 ? point_scaled(self->inner, out)
                                         : point_scaled(CORE * self->outer / half, on_core);
    const double share = (double)r / (double)(2 * self->across);
    if (r == 0 && self->inner == 0)
        return core_node(self, on_core);
    return numbered(self, &self->ring[k * (2 * self->across + 1) + r],
                    point_moved(point_scaled(1 - share, from), share * self->outer, out));
}

/* Its middle is at (i, j), in the ring or in the core. The diagonals of triangles alternate. */
static void add_elements(const RoundMesher *self, bool in_core, size_t i, size_t j) {
    const Shape *shape = self->shape;
    for (size_t half = 0; half < (is_simplex(shape) ? 2 : 1); half++) {
        Cell *cell = &self->mesh->cells[self->mesh->cell_count++];
        *cell = (Cell){.shape = shape};
        for (size_t n = 0; n < shape->node_count; n++) {
            const Vector3 own = is_simplex(shape)
                                    ? turned(point_moved((Vector3){-1, -1, 0}, 2, shape->places[n]),
                                             (i + j) / 2 % 2 + 2 * half)
                                    : shape->places[n];
            const Vector3 at = {(double)i + own.x, (double)j + own.y, 0};
            cell->nodes[n] =
                in_core
                    ? core_node(self, point_moved(at, -(double)self->quarter, (Vector3){1, 1, 0}))
                    : ring_node(self, (size_t)at.x, (size_t)at.y);
        }
    }
}

/* The lines of the ring at one place along a radius, or at one place around. */
static bsc_status add_lines(Pool *pool, const RoundMesher *self, const char *name, bool run_around,
                            size_t place, Error *error) {
    Mesh *mesh = self->mesh;
    const size_t count = run_around ? self->around : self->across;
    const Group group = {
        .name = name, .dimension = 1, .count = count, .cells = NEW(pool, uint32_t, count)};
    for (size_t k = 0; group.cells && k < count; k++) {
        Cell *line = &mesh->cells[group.cells[k] = (uint32_t)mesh->cell_count++];
        *line = (Cell){.shape = self->shape == self->shape->corners ? &bsc_line2 : &bsc_line3};
        for (size_t n = 0; n < line->shape->node_count; n++) {
            const size_t along = 2 * k + (size_t)(1 + line->shape->places[n].x);
            line->nodes[n] =
                run_around ? ring_node(self, place, along) : ring_node(self, along, place);
        }
    }
    return bsc_mesh_add_group(pool, mesh, group, error);
}

static bsc_status fill_section(Pool *pool, const RoundMesher *self, Error *error) {
    for (size_t j = 1; j < 2 * self->around; j += 2)
        for (size_t i = 1; i < 2 * self->across; i += 2)
            add_elements(self, false, i, j);
    for (size_t j = 1; self->inner == 0 && j < 2 * self->quarter; j += 2)
        for (size_t i = 1; i < 2 * self->quarter; i += 2)
            add_elements(self, true, i, j);
    TRY(add_lines(pool, self, "outer", true, 2 * self->across, error));
    if (self->inner > 0)
        TRY(add_lines(pool, self, "inner", true, 0, error));
    if (self->is_closed)
        return BSC_OK;
    TRY(add_lines(pool, self, "start", false, 0, error));
    return add_lines(pool, self, "end", false, 2 * self->around, error);
}

/* The corners of a core are corners of elements, so a quarter has an even number of those. */
bsc_status bsc_round_mesh(Pool *pool, const Outline *outline, const Shape *solid, Mesh *mesh,
                          Error *error) {
    const double inner = outline->grid.axes[0].marks[0], outer = outline->grid.axes[0].marks[1];
    const double size = outline->grid.finest, step = inner > 0 ? 1 : 2,
                 quarters = outline->size[SIZE_ANGLE] / 90;
    const double quarter = fmax(LEAST_AROUND, step * ceil(PI / 2 * outer / size / step - OVERSIZE));
    const double across =
        fmax(1, ceil((outer - (inner > 0 ? inner : CORE * outer)) / size - OVERSIZE));
    const double core = inner > 0 ? 0 : quarter, count = quarter * quarters * across + core * core;
    Extrusion extrusion = {.solid = solid, .end_names = {"bottom", "top"}};
    double *levels = NULL;
    TRY(bsc_check_element_count(count, error));
    TRY(bsc_grid_levels(pool, &outline->grid, 1, &extrusion.layer_count, &levels, error));
    const size_t ring_places = (size_t)((2 * quarter * quarters + 1) * (2 * across + 1)),
                 core_places = (size_t)square(2 * core + 1);
    const RoundMesher self = {solid->section,
                              inner,
                              outer,
                              (size_t)quarter,
                              (size_t)(quarter * quarters),
                              (size_t)across,
                              quarters == 4,
                              NEW(pool, uint32_t, ring_places),
                              NEW(pool, uint32_t, core_places),
                              mesh};
    *mesh = (Mesh){.file = "the specimen",
                   .dimension = 2,
                   .nodes = NEW(pool, Vector3, ring_places + core_places),
                   .cells = NEW(pool, Cell, 2 * ((size_t)count + self.around + self.across))};
    TRY(POOL_STATUS(pool, error));
    TRY(fill_section(pool, &self, error));
    extrusion.levels = levels;
    return bsc_mesh_extrude(pool, &extrusion, mesh, error);
}
