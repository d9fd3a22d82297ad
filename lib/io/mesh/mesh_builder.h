/* Makes a mesh of what a file lists, whatever the format. A tag is the number of a node or element
 * in the file; tags may have gaps and come in any order. A cell is an element of any dimension.
 * Memory grows with what is added, never with what a header claims. */
#ifndef BSC_IO_MESH_MESH_BUILDER_H
#define BSC_IO_MESH_MESH_BUILDER_H

#include "io/text/lookup.h"
#include "io/text/text.h"
#include "mechanics/mesh/mesh.h"

enum {
    MAX_MESH_MEGABYTES = 512,
    MAX_MESH_NODES = 8000000,
    MAX_MESH_CELLS = 4000000,
    MAX_MESH_GROUPS = 100000,
    MAX_MEMBERSHIPS = 16000000
};

/* Tags are unique within a scope: an instance of an Abaqus part, and otherwise 0. */
typedef struct {
    int64_t tag;
    uint32_t scope, line;
    double x, y, z;
} ListedNode;

typedef struct {
    const Shape *shape;
    int64_t tag, nodes[MAX_NODES];
    uint32_t scope, line;
} ListedCell;

typedef struct {
    uint32_t group, cell;
} Membership;

/* Start with the first three members set and the rest zero. */
typedef struct {
    Pool *pool;
    const char *file;
    Error *error;
    size_t node_count, cell_count, group_count, membership_count;
    ListedNode *nodes;
    ListedCell *cells;
    Group *groups;
    Membership *memberships;
    Lookup numbered_groups;
    size_t dimension; /* the highest of any cell so far */
    bool is_of_rings;
} MeshBuilder;

/* Of the elements, once all cells are there. */
static inline size_t builder_dimension(const MeshBuilder *builder) {
    return builder->dimension == 3 ? 3 : 2;
}

static inline SourceLocation builder_location(const MeshBuilder *builder, size_t line) {
    return (SourceLocation){builder->file, line, NULL};
}

bsc_status bsc_builder_node(MeshBuilder *builder, ListedNode node);
bsc_status bsc_builder_cell(MeshBuilder *builder, const ListedCell *cell);

/* Finds the group, or adds it with no name. The tag 0 always makes a new one. */
bsc_status bsc_builder_group(MeshBuilder *builder, size_t dimension, int64_t tag, size_t *group);
bsc_status bsc_builder_name(MeshBuilder *builder, size_t group, Text name);
/* Puts a cell into a group. Both are given by their indices in the builder. */
bsc_status bsc_builder_join(MeshBuilder *builder, size_t group, size_t cell);

/* A cell that is listed again, as Gmsh does for each group it is in, is kept once. */
bsc_status bsc_builder_finish(MeshBuilder *builder, Pool *pool, Mesh *mesh);

#endif
