#include "mechanics/mesh/derived_mesh.h"

void bsc_list_cell(Pool *scratch, CellList *list, Cell cell, uint32_t root) {
    Cell *cells = GROW(scratch, Cell, list->cells, list->count);
    uint32_t *roots = GROW(scratch, uint32_t, list->roots, list->count);
    list->cells = cells ? cells : list->cells;
    list->roots = roots ? roots : list->roots;
    if (cells && roots) {
        cells[list->count] = cell;
        roots[list->count++] = root;
    }
}

/* `is_member` has a flag for each old cell, and is left clear. */
static void carry_group(Pool *pool, const CellList *list, bool *is_member, Group *group) {
    const Group old = *group;
    size_t count = 0;
    for (size_t k = 0; k < old.count; k++)
        is_member[old.cells[k]] = true;
    for (size_t c = 0; c < list->count; c++)
        count += is_member[list->roots[c]];
    group->cells = NEW(pool, uint32_t, count);
    group->count = 0;
    for (uint32_t c = 0; group->cells && c < list->count; c++)
        if (is_member[list->roots[c]])
            group->cells[group->count++] = c;
    if (group->count > 0)
        group->dimension = list->cells[group->cells[0]].shape->dimension;
    for (size_t k = 0; k < old.count; k++)
        is_member[old.cells[k]] = false;
}

bsc_status bsc_derived_mesh(Pool *pool, Pool *scratch, const Mesh *old, const CellList *list,
                            size_t node_count, const Vector3 *nodes, Mesh *made, Error *error) {
    bool *is_member = NEW(scratch, bool, old->cell_count);
    if (scratch->failed || !list->cells)
        return NO_MEMORY(error);
    *made = (Mesh){.file = old->file,
                   .dimension = list->cells->shape->dimension,
                   .node_count = node_count,
                   .cell_count = list->count,
                   .group_count = old->group_count,
                   .nodes = COPY(pool, Vector3, nodes, node_count),
                   .cells = COPY(pool, Cell, list->cells, list->count),
                   .groups = COPY(pool, Group, old->groups, old->group_count),
                   .whole = old->whole ? COPY(pool, Group, old->whole, 1) : NULL};
    TRY(POOL_STATUS(pool, error));
    for (size_t g = 0; g < made->group_count; g++)
        carry_group(pool, list, is_member, &made->groups[g]);
    if (made->whole)
        carry_group(pool, list, is_member, made->whole);
    return POOL_STATUS(pool, error);
}
