#include "io/mesh/mesh_builder.h"

static bsc_status check_room(const MeshBuilder *builder, size_t count, size_t limit,
                             const char *things) {
    if (count < limit)
        return BSC_OK;
    return BAD_INPUT(builder->error, "%s: the mesh has more than the limit of %zu %s",
                     builder->file, limit, things);
}

bsc_status bsc_builder_node(MeshBuilder *builder, ListedNode node) {
    TRY(check_room(builder, builder->node_count, MAX_MESH_NODES, "nodes"));
    builder->nodes = GROW(builder->pool, ListedNode, builder->nodes, builder->node_count);
    if (!builder->nodes)
        return NO_MEMORY(builder->error);
    builder->nodes[builder->node_count++] = node;
    return BSC_OK;
}

bsc_status bsc_builder_cell(MeshBuilder *builder, const ListedCell *cell) {
    TRY(check_room(builder, builder->cell_count, MAX_MESH_CELLS, "elements"));
    builder->cells = GROW(builder->pool, ListedCell, builder->cells, builder->cell_count);
    if (!builder->cells)
        return NO_MEMORY(builder->error);
    builder->cells[builder->cell_count++] = *cell;
    builder->dimension =
        cell->shape->dimension > builder->dimension ? cell->shape->dimension : builder->dimension;
    return BSC_OK;
}

bsc_status bsc_builder_group(MeshBuilder *builder, size_t dimension, int64_t tag, size_t *group) {
    const LookupKey key = {(int64_t)dimension, tag};
    *group = bsc_lookup_find(&builder->numbered_groups, key);
    if (*group != NOT_FOUND && tag != 0)
        return BSC_OK;
    TRY(check_room(builder, builder->group_count, MAX_MESH_GROUPS, "groups"));
    builder->groups = GROW(builder->pool, Group, builder->groups, builder->group_count);
    if (!builder->groups)
        return NO_MEMORY(builder->error);
    *group = builder->group_count++;
    builder->groups[*group] = (Group){.dimension = dimension, .tag = (long)tag};
    return bsc_lookup_put(builder->pool, &builder->numbered_groups, key, *group, builder->error);
}

bsc_status bsc_builder_name(MeshBuilder *builder, size_t group, Text name) {
    builder->groups[group].name = bsc_pool_text(builder->pool, name.bytes, name.length);
    return POOL_STATUS(builder->pool, builder->error);
}

bsc_status bsc_builder_join(MeshBuilder *builder, size_t group, size_t cell) {
    TRY(check_room(builder, builder->membership_count, MAX_MEMBERSHIPS, "members of groups"));
    builder->memberships =
        GROW(builder->pool, Membership, builder->memberships, builder->membership_count);
    if (!builder->memberships)
        return NO_MEMORY(builder->error);
    builder->memberships[builder->membership_count++] =
        (Membership){(uint32_t)group, (uint32_t)cell};
    return BSC_OK;
}
