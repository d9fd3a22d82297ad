/* Makes a mesh of what a file lists, whatever the format. Tags may have gaps and come in any order.
 * Memory grows with what is added, never with what a header claims. */
#ifndef BSC_IO_MESH_BUILDER_H
#define BSC_IO_MESH_BUILDER_H

#include "mechanics/mesh.h"

typedef struct {
    long tag;
    size_t line;
    double x, y, z;
} ListedNode;

typedef struct {
    const Shape *shape;
    long tag, nodes[MAX_NODES];
    size_t line;
} ListedCell;

typedef struct {
    size_t group, cell;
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
} MeshBuilder;

bsc_status bsc_builder_node(MeshBuilder *builder, ListedNode node);
bsc_status bsc_builder_cell(MeshBuilder *builder, const ListedCell *cell);

/* Finds the group, or adds it with no name. */
bsc_status bsc_builder_group(MeshBuilder *builder, int dimension, long tag, size_t *group);
bsc_status bsc_builder_join(MeshBuilder *builder, size_t group, size_t cell);

/* A cell that is listed again, as Gmsh does for each group it is in, is kept once. */
bsc_status bsc_builder_finish(MeshBuilder *builder, Pool *pool, Mesh *mesh);

#endif
