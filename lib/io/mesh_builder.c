#include "io/mesh_builder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GROUPS = 10000 };

static Origin at_line(const MeshBuilder *builder, size_t line) {
    return (Origin){builder->file, line, NULL};
}

bsc_status bsc_builder_node(MeshBuilder *builder, ListedNode node) {
    builder->nodes = GROW(builder->pool, ListedNode, builder->nodes, builder->node_count);
    if (!builder->nodes)
        return NO_MEMORY(builder->error);
    builder->nodes[builder->node_count++] = node;
    return BSC_OK;
}

bsc_status bsc_builder_cell(MeshBuilder *builder, const ListedCell *cell) {
    builder->cells = GROW(builder->pool, ListedCell, builder->cells, builder->cell_count);
    if (!builder->cells)
        return NO_MEMORY(builder->error);
    builder->cells[builder->cell_count++] = *cell;
    return BSC_OK;
}

bsc_status bsc_builder_group(MeshBuilder *builder, int dimension, long tag, size_t *group) {
    for (*group = builder->group_count; (*group)-- > 0;)
        if (builder->groups[*group].dimension == dimension && builder->groups[*group].tag == tag)
            return BSC_OK;
    if (builder->group_count == MAX_GROUPS)
        return BAD_INPUT(builder->error, "%s: more than %d groups", builder->file, MAX_GROUPS);
    builder->groups = GROW(builder->pool, Group, builder->groups, builder->group_count);
    if (!builder->groups)
        return NO_MEMORY(builder->error);
    *group = builder->group_count++;
    builder->groups[*group] = (Group){.dimension = dimension, .tag = tag};
    return BSC_OK;
}

bsc_status bsc_builder_join(MeshBuilder *builder, size_t group, size_t cell) {
    builder->memberships =
        GROW(builder->pool, Membership, builder->memberships, builder->membership_count);
    if (!builder->memberships)
        return NO_MEMORY(builder->error);
    builder->memberships[builder->membership_count++] = (Membership){group, cell};
    return BSC_OK;
}

static int compare_nodes(const void *left, const void *right) {
    const ListedNode *a = left, *b = right;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

static bsc_status finish_nodes(MeshBuilder *builder, Mesh *mesh) {
    const ListedNode *nodes = builder->nodes;
    double extent = 0;
    qsort(builder->nodes, builder->node_count, sizeof *nodes, compare_nodes);
    for (size_t i = 0; i < builder->node_count; i++) {
        mesh->nodes[i] = (Vector2){nodes[i].x, nodes[i].y};
        extent = fmax(extent, fabs(nodes[i].x - nodes[0].x) + fabs(nodes[i].y - nodes[0].y));
    }
    for (size_t i = 1; i < builder->node_count; i++) {
        if (nodes[i].tag == nodes[i - 1].tag)
            return BAD_INPUT_AT(builder->error, at_line(builder, nodes[i].line),
                                "node %ld is listed twice", nodes[i].tag);
        if (fabs(nodes[i].z - nodes[0].z) > 1e-9 * extent)
            return BAD_INPUT_AT(
                builder->error, at_line(builder, nodes[i].line),
                "node %ld has z = %g, but the mesh must lie in a plane z = constant", nodes[i].tag,
                nodes[i].z);
    }
    return BSC_OK;
}

static const ListedNode *find_node(const MeshBuilder *builder, long tag) {
    const size_t guess = (size_t)tag - (size_t)builder->nodes[0].tag; /* if there are no gaps */
    if (guess < builder->node_count && builder->nodes[guess].tag == tag)
        return &builder->nodes[guess];
    return bsearch(&(ListedNode){.tag = tag}, builder->nodes, builder->node_count,
                   sizeof(ListedNode), compare_nodes);
}

static bsc_status resolve_cell(const MeshBuilder *builder, const ListedCell *listed, Cell *cell) {
    *cell = (Cell){.shape = listed->shape, .tag = (size_t)listed->tag, .line = listed->line};
    for (size_t i = 0; i < listed->shape->node_count; i++) {
        const ListedNode *node = find_node(builder, listed->nodes[i]);
        if (!node)
            return BAD_INPUT_AT(builder->error, at_line(builder, listed->line),
                                "element %ld names node %ld, which is not among the nodes",
                                listed->tag, listed->nodes[i]);
        cell->nodes[i] = (uint32_t)(node - builder->nodes);
    }
    return BSC_OK;
}

/* A cell's nodes, each raised by one and in falling order: alike for all listings of that cell. */
typedef struct {
    uint32_t nodes[MAX_NODES], dimension, index;
} CellKey;

static CellKey key_of(const Cell *cell, size_t index) {
    CellKey key = {.dimension = (uint32_t)cell->shape->dimension, .index = (uint32_t)index};
    for (size_t i = 0; i < cell->shape->node_count; i++) {
        size_t j = i;
        for (; j > 0 && key.nodes[j - 1] < cell->nodes[i] + 1; j--)
            key.nodes[j] = key.nodes[j - 1];
        key.nodes[j] = cell->nodes[i] + 1;
    }
    return key;
}

static int compare_cells(const CellKey *a, const CellKey *b) {
    return memcmp(a, b, offsetof(CellKey, index));
}

static int compare_keys(const void *left, const void *right) {
    const CellKey *a = left, *b = right;
    const int order = compare_cells(a, b);
    return order != 0 ? order : (a->index > b->index) - (a->index < b->index);
}

/* Sets place[i] to where the i-th cell listed is in the mesh. */
static bsc_status finish_cells(const MeshBuilder *builder, Mesh *mesh, size_t *place) {
    CellKey *keys = NEW(builder->pool, CellKey, builder->cell_count);
    if (!keys)
        return NO_MEMORY(builder->error);
    for (size_t c = 0; c < builder->cell_count; c++) {
        TRY(resolve_cell(builder, &builder->cells[c], &mesh->cells[c]));
        keys[c] = key_of(&mesh->cells[c], c);
    }
    qsort(keys, builder->cell_count, sizeof *keys, compare_keys);
    for (size_t k = 0, first = 0; k < builder->cell_count; k++) {
        first = compare_cells(&keys[first], &keys[k]) == 0 ? first : k;
        place[keys[k].index] = keys[first].index;
    }
    for (size_t c = 0; c < builder->cell_count; c++)
        if (place[c] == c) {
            mesh->cells[mesh->cell_count] = mesh->cells[c];
            place[c] = mesh->cell_count++;
        } else {
            place[c] = place[place[c]];
        }
    return BSC_OK;
}

static int compare_memberships(const void *left, const void *right) {
    const Membership *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

static bsc_status finish_groups(MeshBuilder *builder, Pool *pool, const size_t *place, Mesh *mesh) {
    Membership *members = builder->memberships;
    uint32_t *cells = NEW(pool, uint32_t, builder->membership_count);
    if (!cells)
        return NO_MEMORY(builder->error);
    for (size_t k = 0; k < builder->membership_count; k++)
        members[k].cell = place[members[k].cell];
    if (members)
        qsort(members, builder->membership_count, sizeof *members, compare_memberships);
    for (size_t g = 0, k = 0; g < mesh->group_count; g++) {
        Group *group = &mesh->groups[g];
        group->name = group->name && *group->name ? bsc_pool_print(pool, "%s", group->name)
                                                  : bsc_pool_print(pool, "%ld", group->tag);
        group->cells = cells + k;
        for (; members && k < builder->membership_count && members[k].group == g; k++)
            if (group->count == 0 || group->cells[group->count - 1] != members[k].cell)
                group->cells[group->count++] = (uint32_t)members[k].cell;
    }
    return POOL_STATUS(pool, builder->error);
}

bsc_status bsc_builder_finish(MeshBuilder *builder, Pool *pool, Mesh *mesh) {
    if (builder->node_count == 0)
        return BAD_INPUT(builder->error, "%s: the mesh has no nodes", builder->file);
    *mesh = (Mesh){.file = builder->file,
                   .node_count = builder->node_count,
                   .group_count = builder->group_count,
                   .nodes = NEW(pool, Vector2, builder->node_count),
                   .cells = NEW(pool, Cell, builder->cell_count),
                   .groups = COPY(pool, Group, builder->groups, builder->group_count)};
    size_t *place = NEW(builder->pool, size_t, builder->cell_count);
    if (pool->failed || !place)
        return NO_MEMORY(builder->error);
    TRY(finish_nodes(builder, mesh));
    TRY(finish_cells(builder, mesh, place));
    return finish_groups(builder, pool, place, mesh);
}
