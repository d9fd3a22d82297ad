#include "mechanics/mesh/sides.h"

#include <stdlib.h>

/* A line turns by which end is lower, and a face by which neighbour of its lowest corner is. */
MeshSide bsc_side_of_nodes(size_t count, const uint32_t *corners) {
    MeshSide side = {.corners = {NO_NODE, NO_NODE, NO_NODE, NO_NODE}};
    uint32_t ring[MAX_SIDE_CORNERS] = {0};
    size_t distinct = 0, lowest = 0;
    for (size_t i = 0; i < count; i++)
        if (corners[i] != corners[i + 1 < count ? i + 1 : 0])
            ring[distinct++] = corners[i];
    for (size_t i = 0; i < distinct; i++) {
        size_t j = i;
        for (; j > 0 && side.corners[j - 1] > ring[i]; j--)
            side.corners[j] = side.corners[j - 1];
        side.corners[j] = ring[i];
        lowest = j == 0 ? i : lowest;
    }
    if (count == 2 && distinct == 2)
        side.turn = lowest == 0 ? 1 : -1;
    else if (distinct > 2)
        side.turn =
            ring[(lowest + 1) % distinct] < ring[(lowest + distinct - 1) % distinct] ? 1 : -1;
    return side;
}

MeshSide bsc_side_of_cell(const Cell *cell, size_t side) {
    const ShapeSide *own = &cell->shape->corners->sides[side];
    uint32_t corners[MAX_SIDE_CORNERS];
    for (size_t i = 0; i < own->count; i++)
        corners[i] = cell->nodes[own->corners[i]];
    MeshSide made = bsc_side_of_nodes(own->count, corners);
    made.side = (uint32_t)side;
    return made;
}

int bsc_compare_sides(const MeshSide *a, const MeshSide *b) {
    for (size_t i = 0; i < MAX_SIDE_CORNERS; i++)
        if (a->corners[i] != b->corners[i])
            return a->corners[i] < b->corners[i] ? -1 : 1;
    return 0;
}

static int compare_with_cells(const void *first, const void *second) {
    const MeshSide *a = first, *b = second;
    const int order = bsc_compare_sides(a, b);
    return order != 0 ? order : (a->cell > b->cell) - (a->cell < b->cell);
}

/* Counts each side at its lowest corner; with room for them, puts it there instead. */
static void deal_sides(const Mesh *mesh, uint32_t *ends, MeshSide *room) {
    for (uint32_t c = 0; c < mesh->cell_count; c++) {
        const Cell *cell = &mesh->cells[c];
        for (size_t k = 0; is_element(mesh, cell) && k < cell->shape->corners->side_count; k++) {
            MeshSide side = bsc_side_of_cell(cell, k);
            side.cell = c;
            if (side.turn != 0 && room)
                room[ends[side.corners[0]]++] = side;
            else if (side.turn != 0)
                ends[side.corners[0] + 1]++;
        }
    }
}

/* A counting sort by the lowest corner leaves only short runs to sort. */
bsc_status bsc_mesh_sides(Pool *pool, const Mesh *mesh, MeshSides *sides, Error *error) {
    uint32_t *ends = NEW(pool, uint32_t, mesh->node_count + 1);
    TRY(POOL_STATUS(pool, error));
    deal_sides(mesh, ends, NULL);
    for (size_t n = 0; n < mesh->node_count; n++)
        ends[n + 1] += ends[n];
    *sides = (MeshSides){ends[mesh->node_count], NEW(pool, MeshSide, ends[mesh->node_count])};
    TRY(POOL_STATUS(pool, error));
    deal_sides(mesh, ends, sides->of);
    for (size_t n = 0, start = 0; n < mesh->node_count; start = ends[n++])
        qsort(sides->of + start, ends[n] - start, sizeof(MeshSide), compare_with_cells);
    return BSC_OK;
}

MeshSides bsc_sides_like(MeshSides all, const MeshSide *side) {
    size_t low = 0, count = 0;
    for (size_t high = all.count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (bsc_compare_sides(&all.of[middle], side) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (low + count < all.count && bsc_compare_sides(&all.of[low + count], side) == 0)
        count++;
    return (MeshSides){count, all.of + low};
}
