/* Marks the nodes in a range, and makes cells of the faces or the edges between them. */
#include "mechanics/mesh/pick.h"

#include "mechanics/mesh/sides.h"

#include <math.h>
#include <string.h>

/* A node counts if it is off by no more than this share of the mesh's extent. */
static const double TOLERANCE = 1e-6;

typedef struct {
    Pool *scratch;
    const Mesh *mesh;
    bool *inside; /* each node of an element */
    size_t count;
    Cell *cells;
    MeshSide *keys; /* of those that are sides */
} Picker;

static double distance_to(Cuboid span, Vector3 at) {
    return cuboid_distance(span, cuboid_around(at, 0));
}

static bsc_status mark_nodes(const Picker *picker, Cuboid span, Error *error) {
    const Mesh *mesh = picker->mesh;
    double extent = 0, least = INFINITY;
    Vector3 nearest = ZERO_VECTOR;
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        for (size_t i = 0; is_element(mesh, cell) && i < cell->shape->node_count; i++)
            picker->inside[cell->nodes[i]] = true;
    for (size_t node = 0; node < mesh->node_count; node++)
        if (picker->inside[node] && distance_to(span, mesh->nodes[node]) < least) {
            nearest = mesh->nodes[node];
            least = distance_to(span, nearest);
        }
    for (size_t node = 0; node < mesh->node_count; node++)
        if (picker->inside[node])
            extent = larger(extent, point_distance(nearest, mesh->nodes[node]));
    for (size_t node = 0; node < mesh->node_count; node++)
        picker->inside[node] =
            picker->inside[node] && distance_to(span, mesh->nodes[node]) <= TOLERANCE * extent;
    if (least > TOLERANCE * extent)
        return BAD_INPUT(error, "no node lies there; the nearest is at %s",
                         bsc_place_text(mesh->dimension, 9, nearest).text);
    return BSC_OK;
}

static void add_cell(Picker *picker, Cell cell) {
    Cell *cells = GROW(picker->scratch, Cell, picker->cells, picker->count);
    if (cells) {
        picker->cells = cells;
        cells[picker->count++] = cell;
    }
}

/* An edge inside the body belongs to two elements, and is taken once. */
static size_t count_inside(const Picker *picker, const Cell *cell, size_t count) {
    size_t inside = 0;
    for (size_t i = 0; i < count; i++)
        inside += picker->inside[cell->nodes[i]];
    return inside;
}

static MeshSide corners_of(const Cell *cell) {
    return bsc_side_of_nodes(cell->shape->corners->node_count, cell->nodes);
}

/* Of a cell's sides and theirs, those of one dimension. One that elements share is taken once. */
static void add_sides(Picker *picker, const Cell *cell, size_t dimension) {
    const Shape *corners = cell->shape->corners;
    if (count_inside(picker, cell, corners->node_count) <= dimension)
        return;
    for (size_t k = 0; corners->dimension > dimension && k < corners->side_count; k++) {
        const Cell side = bsc_cell_side(cell, k);
        add_sides(picker, &side, dimension);
    }
    if (corners->dimension > dimension ||
        count_inside(picker, cell, cell->shape->node_count) < cell->shape->node_count)
        return;
    const MeshSide own = corners_of(cell);
    bool is_new = own.turn != 0;
    for (size_t k = picker->count; is_new && k-- > 0;)
        is_new = bsc_compare_sides(&own, &picker->keys[k]) != 0;
    MeshSide *keys = is_new ? GROW(picker->scratch, MeshSide, picker->keys, picker->count) : NULL;
    if (keys) {
        picker->keys = keys;
        keys[picker->count] = own;
        add_cell(picker, *cell);
    }
}

static bsc_status list_cells(Picker *picker, Cuboid span, Error *error) {
    const Mesh *mesh = picker->mesh;
    picker->inside = NEW(picker->scratch, bool, mesh->node_count);
    TRY(POOL_STATUS(picker->scratch, error));
    TRY(mark_nodes(picker, span, error));
    for (size_t dimension = mesh->dimension - 1; dimension > 0 && picker->count == 0; dimension--)
        for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
            if (is_element(mesh, cell))
                add_sides(picker, cell, dimension);
    const bool has_sides = picker->count > 0;
    for (uint32_t node = 0; !has_sides && node < mesh->node_count; node++)
        if (picker->inside[node])
            add_cell(picker, (Cell){.shape = &bsc_point, .nodes = {node}});
    return POOL_STATUS(picker->scratch, error);
}

static bsc_status append_cells(Pool *pool, const Picker *picker, Mesh *mesh, Group *group,
                               Error *error) {
    Cell *cells = NEW(pool, Cell, mesh->cell_count + picker->count);
    group->cells = NEW(pool, uint32_t, picker->count);
    TRY(POOL_STATUS(pool, error));
    mesh->cells = memcpy(cells, mesh->cells, mesh->cell_count * sizeof *cells);
    for (size_t k = 0; k < picker->count; k++) {
        group->dimension = picker->cells[k].shape->dimension;
        group->cells[group->count++] = (uint32_t)mesh->cell_count;
        cells[mesh->cell_count++] = picker->cells[k];
    }
    return BSC_OK;
}

bsc_status bsc_mesh_pick(Pool *pool, Mesh *mesh, Cuboid span, const char *name, Group *group,
                         Error *error) {
    Pool scratch = {0};
    Picker picker = {.scratch = &scratch, .mesh = mesh};
    *group = (Group){.name = name};
    bsc_status status = list_cells(&picker, span, error);
    if (status == BSC_OK)
        status = append_cells(pool, &picker, mesh, group, error);
    bsc_pool_release(&scratch);
    return status;
}
