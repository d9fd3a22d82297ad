/* The sides of the elements, sorted so that those which two elements share follow each other. */
#ifndef BSC_MECHANICS_MESH_SIDES_H
#define BSC_MECHANICS_MESH_SIDES_H

#include "mechanics/mesh/mesh.h"

#define NO_NODE UINT32_MAX

typedef struct {
    uint32_t corners[MAX_SIDE_CORNERS]; /* the distinct ones, rising, and then NO_NODE */
    uint32_t cell, side;
    int turn; /* 1 or −1, by the sense in which they run; 0 for a side that has collapsed */
} MeshSide;

typedef struct {
    size_t count;
    MeshSide *of;
} MeshSides;

/* Of a line or a face, or of a side of a cell. */
MeshSide bsc_side_of_nodes(size_t count, const uint32_t *corners);
MeshSide bsc_side_of_cell(const Cell *cell, size_t side);

int bsc_compare_sides(const MeshSide *a, const MeshSide *b);

/* Leaves out sides that have collapsed. */
bsc_status bsc_mesh_sides(Pool *pool, const Mesh *mesh, MeshSides *sides, Error *error);

/* Those with the corners of a side, of which there may be none. */
MeshSides bsc_sides_like(MeshSides all, const MeshSide *side);

/* Whether no other element has the side, so that it is on the surface. */
static inline bool is_free_side(MeshSides all, size_t k) {
    return (k == 0 || bsc_compare_sides(&all.of[k - 1], &all.of[k]) != 0) &&
           (k + 1 == all.count || bsc_compare_sides(&all.of[k], &all.of[k + 1]) != 0);
}

#endif
