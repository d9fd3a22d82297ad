/* A new node is placed by its parent's isoparametric map. A hash table of places makes the cells
 * that share an edge share its new nodes. */
#include "mechanics/mesh/refine.h"

#include "mechanics/mesh/solid_grading.h"

#include <math.h>
#include <string.h>

/* A child's (ξ, η) lies at offset + scale · (ξ, η) in its parent. */
typedef struct {
    double scale, offset[2];
} ChildCell;

static const ChildCell halves[] = {{0.5, {-0.5, 0}}, {0.5, {0.5, 0}}};
static const ChildCell triangles[] = {
    {0.5, {0, 0}}, {0.5, {0.5, 0}}, {0.5, {0, 0.5}}, {-0.5, {0.5, 0.5}}};
static const ChildCell squares[] = {
    {0.5, {-0.5, -0.5}}, {0.5, {0.5, -0.5}}, {0.5, {0.5, 0.5}}, {0.5, {-0.5, 0.5}}};

/* A key that is the same in every cell that has the place. On an edge it is the two end nodes and
 * the number of quarters between them. Inside a cell it is the cell, and (ξ, η) on a 9 × 9 grid. */
typedef struct {
    uint32_t first, second, position;
} RefinedPlace;

typedef struct {
    RefinedPlace place;
    uint32_t node; /* from 1; 0 in an empty slot */
} Slot;

typedef struct {
    const Mesh *coarse;
    Mesh *fine;
    size_t slot_count;
    Slot *slots;
} Refiner;

static size_t child_count(const Shape *shape) {
    return (size_t)1 << shape->dimension;
}

static ChildCell child_of(const Shape *shape, size_t index) {
    if (shape->dimension < 2)
        return halves[index];
    return shape->corners->node_count == 3 ? triangles[index] : squares[index];
}

static RefinedPlace place_of(const Mesh *mesh, const Cell *cell, double xi, double eta) {
    const Shape *corners = cell->shape->corners;
    Basis basis;
    shape_basis(corners, (Vector3){xi, eta, 0}, &basis);
    RefinedPlace edge = {UINT32_MAX, 0, 0};
    size_t ends = 0;
    for (size_t i = 0; i < corners->node_count; i++) {
        if (basis.of[i].value == 0)
            continue;
        ends++;
        edge.second = cell->nodes[i] > edge.second ? cell->nodes[i] : edge.second;
        if (cell->nodes[i] < edge.first)
            edge = (RefinedPlace){cell->nodes[i], edge.second,
                                  (uint32_t)lround(4 * basis.of[i].value)};
    }
    if (ends <= 2)
        return edge;
    return (RefinedPlace){UINT32_MAX, (uint32_t)(cell - mesh->cells),
                          (uint32_t)lround(36 * (xi + 1) + 4 * (eta + 1))};
}

/* Open addressing. The multipliers are those of SplitMix64 (Steele, Lea and Flood 2014). */
static Slot *slot_of(const Refiner *refiner, RefinedPlace place) {
    const uint64_t mixed =
        (place.first * 0x9e3779b97f4a7c15U + place.second) * 0xbf58476d1ce4e5b9U + place.position;
    size_t index = (mixed ^ (mixed >> 29)) % refiner->slot_count;
    while (refiner->slots[index].node != 0 &&
           memcmp(&refiner->slots[index].place, &place, sizeof place) != 0)
        index = (index + 1) % refiner->slot_count;
    refiner->slots[index].place = place;
    return &refiner->slots[index];
}

static void keep_nodes(const Refiner *refiner, const Cell *cell) {
    for (size_t i = 0; i < cell->shape->node_count; i++) {
        const Vector3 at = cell->shape->places[i];
        slot_of(refiner, place_of(refiner->coarse, cell, at.x, at.y))->node = cell->nodes[i] + 1;
    }
}

static uint32_t node_at(const Refiner *refiner, const Cell *cell, double xi, double eta) {
    Slot *slot = slot_of(refiner, place_of(refiner->coarse, cell, xi, eta));
    if (slot->node == 0) {
        refiner->fine->nodes[refiner->fine->node_count] =
            bsc_cell_position(refiner->coarse, cell, (Vector3){xi, eta, 0});
        slot->node = (uint32_t)++refiner->fine->node_count;
    }
    return slot->node - 1;
}

static void split(const Refiner *refiner, const Cell *cell) {
    const Shape *shape = cell->shape;
    for (size_t k = 0; k < child_count(shape); k++) {
        const ChildCell child = child_of(shape, k);
        Cell *made = &refiner->fine->cells[refiner->fine->cell_count++];
        *made = *cell;
        for (size_t i = 0; shape->dimension > 0 && i < shape->node_count; i++)
            made->nodes[i] =
                node_at(refiner, cell, child.offset[0] + child.scale * shape->places[i].x,
                        child.offset[1] + child.scale * shape->places[i].y);
    }
}

static void refine_group(Pool *pool, const uint32_t *first_child, Group *group) {
    const Group coarse = *group;
    group->cells = NEW(pool, uint32_t, 4 * coarse.count);
    group->count = 0;
    for (size_t k = 0; group->cells && k < coarse.count; k++)
        for (uint32_t c = first_child[coarse.cells[k]]; c < first_child[coarse.cells[k] + 1]; c++)
            group->cells[group->count++] = c;
}

static bsc_status refine(Pool *pool, Pool *scratch, const Mesh *coarse, Mesh *fine, Error *error) {
    size_t most_nodes = coarse->node_count;
    for (size_t c = 0; c < coarse->cell_count; c++)
        most_nodes += 2 * coarse->cells[c].shape->node_count;
    const Refiner refiner = {coarse, fine, 2 * most_nodes + 1,
                             NEW(scratch, Slot, 2 * most_nodes + 1)};
    uint32_t *first_child = NEW(scratch, uint32_t, coarse->cell_count + 1);
    fine->nodes = NEW(pool, Vector3, most_nodes);
    fine->cells = NEW(pool, Cell, 4 * coarse->cell_count);
    fine->groups = COPY(pool, Group, coarse->groups, coarse->group_count);
    fine->cell_count = 0;
    fine->warp = NULL;
    if (pool->failed || scratch->failed)
        return NO_MEMORY(error);
    memcpy(fine->nodes, coarse->nodes, coarse->node_count * sizeof *fine->nodes);
    for (size_t c = 0; c < coarse->cell_count; c++)
        keep_nodes(&refiner, &coarse->cells[c]);
    for (size_t c = 0; c < coarse->cell_count; c++) {
        split(&refiner, &coarse->cells[c]);
        first_child[c + 1] = (uint32_t)fine->cell_count;
    }
    for (size_t g = 0; g < fine->group_count; g++)
        refine_group(pool, first_child, &fine->groups[g]);
    fine->whole = coarse->whole ? COPY(pool, Group, coarse->whole, 1) : NULL;
    if (fine->whole)
        refine_group(pool, first_child, fine->whole);
    return POOL_STATUS(pool, error);
}

bsc_status bsc_mesh_refine(Pool *pool, Mesh *mesh, Error *error) {
    if (bsc_mesh_element_count(mesh) << mesh->dimension > MAX_MADE_ELEMENTS)
        return BAD_INPUT(error, "the mesh would have more than %d elements", MAX_MADE_ELEMENTS);
    if (mesh->dimension == 3)
        return bsc_refine_solids(pool, mesh, error);
    Pool scratch = {0};
    const Mesh coarse = *mesh;
    const bsc_status status = refine(pool, &scratch, &coarse, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}
