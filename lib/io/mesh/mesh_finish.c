/* Finishes a MeshBuilder: turns tags into indices, merges repeated cells, and fills the groups. */
#include "io/mesh/mesh_builder.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far z may vary, relative to the mesh's extent. Coordinates may have been rounded to single
 * precision. */
static const double FLATNESS = 1e-6;

/* Keeps areas and other products of coordinates finite. */
static const double MAX_COORDINATE = 1e100;

typedef int (*Comparison)(const void *, const void *);

/* Most files are in order already. */
static void sort(void *items, size_t count, size_t size, Comparison compare) {
    size_t i = 1;
    while (i < count && compare((char *)items + (i - 1) * size, (char *)items + i * size) <= 0)
        i++;
    if (i < count)
        qsort(items, count, size, compare);
}

static int compare_nodes(const void *left, const void *right) {
    const ListedNode *a = left, *b = right;
    if (a->scope != b->scope)
        return a->scope < b->scope ? -1 : 1;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

static bsc_status finish_nodes(MeshBuilder *builder, Mesh *mesh) {
    const ListedNode *nodes = builder->nodes;
    sort(builder->nodes, builder->node_count, sizeof *nodes, compare_nodes);
    for (size_t i = 0; i < builder->node_count; i++) {
        const SourceLocation location = builder_location(builder, nodes[i].line);
        if (i > 0 && compare_nodes(&nodes[i - 1], &nodes[i]) == 0)
            return BAD_INPUT_AT(builder->error, location, "node %" PRId64 " is listed twice",
                                nodes[i].tag);
        if (!(fabs(nodes[i].x) + fabs(nodes[i].y) + fabs(nodes[i].z) < MAX_COORDINATE))
            return BAD_INPUT_AT(builder->error, location,
                                "node %" PRId64 " has a coordinate beyond 1e100", nodes[i].tag);
        mesh->nodes[i] = (Vector3){nodes[i].x, nodes[i].y, mesh->dimension == 3 ? nodes[i].z : 0};
    }
    return BSC_OK;
}

/* Nodes that are in no element may lie anywhere. */
static bsc_status check_plane(const MeshBuilder *builder, const Mesh *mesh) {
    const ListedNode *first = NULL, *farthest = NULL;
    double extent = 0;
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        for (size_t i = 0; cell->shape->dimension == 2 && i < cell->shape->node_count; i++) {
            const ListedNode *node = &builder->nodes[cell->nodes[i]];
            if (!first)
                first = farthest = node;
            const double distance = fabs(node->x - first->x) + fabs(node->y - first->y);
            extent = distance > extent ? distance : extent;
            farthest = fabs(node->z - first->z) > fabs(farthest->z - first->z) ? node : farthest;
        }
    if (!first || fabs(farthest->z - first->z) <= FLATNESS * extent)
        return BSC_OK;
    return BAD_INPUT_AT(builder->error, builder_location(builder, farthest->line),
                        "node %" PRId64 " has z = %g and node %" PRId64
                        " has z = %g, but the mesh must lie in a plane z = constant; if it is "
                        "meant as a solid, its volume needs a physical group",
                        farthest->tag, farthest->z, first->tag, first->z);
}

static const ListedNode *find_node(const MeshBuilder *builder, uint32_t scope, int64_t tag) {
    const ListedNode wanted = {.tag = tag, .scope = scope};
    const size_t guess = (size_t)tag - (size_t)builder->nodes[0].tag; /* if there are no gaps */
    if (guess < builder->node_count && compare_nodes(&builder->nodes[guess], &wanted) == 0)
        return &builder->nodes[guess];
    return bsearch(&wanted, builder->nodes, builder->node_count, sizeof wanted, compare_nodes);
}

static double separation(const ListedNode *a, const ListedNode *b) {
    return hypot(hypot(a->x - b->x, a->y - b->y), a->z - b->z);
}

/* Writers list the nodes of a 3-node line in different orders. Its ends are the two that lie
 * farthest apart, and the middle goes last. */
static void put_middle_last(const ListedNode *nodes, uint32_t *line) {
    for (size_t end = 0; end < 2; end++) {
        const uint32_t other = line[1 - end], middle = line[2];
        if (separation(&nodes[other], &nodes[middle]) >
            separation(&nodes[other], &nodes[line[end]])) {
            line[2] = line[end];
            line[end] = middle;
        }
    }
}

static bsc_status resolve_cell(const MeshBuilder *builder, const ListedCell *listed, Cell *cell) {
    *cell = (Cell){.shape = listed->shape, .tag = (size_t)listed->tag, .line = listed->line};
    for (size_t i = 0; i < listed->shape->node_count; i++) {
        const ListedNode *node = find_node(builder, listed->scope, listed->nodes[i]);
        if (!node)
            return BAD_INPUT_AT(builder->error, builder_location(builder, listed->line),
                                "element %" PRId64 " names node %" PRId64
                                ", which is not among the nodes",
                                listed->tag, listed->nodes[i]);
        cell->nodes[i] = (uint32_t)(node - builder->nodes);
    }
    if (cell->shape->dimension == 1 && cell->shape->node_count == 3)
        put_middle_last(builder->nodes, cell->nodes);
    return BSC_OK;
}

/* A cell's node indices plus one, in falling order and padded with zeros. They are the same for
 * every listing of that cell. */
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
        members[k].cell = (uint32_t)place[members[k].cell];
    sort(members, builder->membership_count, sizeof *members, compare_memberships);
    for (size_t g = 0, k = 0; g < mesh->group_count; g++) {
        Group *group = &mesh->groups[g];
        group->name = group->name && *group->name ? bsc_pool_print(pool, "%s", group->name)
                                                  : bsc_pool_print(pool, "%ld", group->tag);
        group->cells = cells + k;
        for (; members && k < builder->membership_count && members[k].group == g; k++)
            if (group->count == 0 || group->cells[group->count - 1] != members[k].cell)
                group->cells[group->count++] = members[k].cell;
    }
    return POOL_STATUS(pool, builder->error);
}

/* The group "all", of every element. */
static bsc_status add_whole(Pool *pool, Mesh *mesh, Error *error) {
    uint32_t *cells = NEW(pool, uint32_t, mesh->cell_count);
    mesh->whole = NEW(pool, Group, 1);
    TRY(POOL_STATUS(pool, error));
    *mesh->whole = (Group){.name = "all", .dimension = mesh->dimension, .cells = cells};
    for (uint32_t c = 0; c < mesh->cell_count; c++)
        if (is_element(mesh, &mesh->cells[c]))
            cells[mesh->whole->count++] = c;
    return BSC_OK;
}

bsc_status bsc_builder_finish(MeshBuilder *builder, Pool *pool, Mesh *mesh) {
    if (builder->node_count == 0)
        return BAD_INPUT(builder->error, "%s: the mesh has no nodes", builder->file);
    *mesh = (Mesh){.file = builder->file,
                   .dimension = builder_dimension(builder),
                   .is_of_rings = builder->is_of_rings,
                   .node_count = builder->node_count,
                   .group_count = builder->group_count,
                   .nodes = NEW(pool, Vector3, builder->node_count),
                   .cells = NEW(pool, Cell, builder->cell_count),
                   .groups = COPY(pool, Group, builder->groups, builder->group_count)};
    size_t *place = NEW(builder->pool, size_t, builder->cell_count);
    if (pool->failed || !place)
        return NO_MEMORY(builder->error);
    TRY(finish_nodes(builder, mesh));
    TRY(finish_cells(builder, mesh, place));
    if (mesh->dimension == 2)
        TRY(check_plane(builder, mesh));
    TRY(finish_groups(builder, pool, place, mesh));
    return add_whole(pool, mesh, builder->error);
}
