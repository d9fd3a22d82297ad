/* Pieces of a plane mesh's elements, cut from them by bisecting edges. The pieces that share an
 * edge share its midpoint, which is placed by the map of the element that they were cut from. */
#ifndef BSC_MECHANICS_MESH_SUBDIVISION_H
#define BSC_MECHANICS_MESH_SUBDIVISION_H

#include "mechanics/mesh/sides.h"

typedef struct {
    uint32_t node;
    Vector3 local; /* ξ and η in the element */
} Vertex;

enum { PATCH_CORNERS = 4 };

/* A triangle or a quadrilateral. Side i runs from corner i to the next. */
typedef struct {
    uint32_t root; /* the cell that it was cut from */
    uint32_t count;
    Vertex corners[PATCH_CORNERS];
} Patch;

typedef struct {
    uint64_t ends;
    uint32_t middle;
    bool is_cut; /* some patch has the middle as a corner */
} EdgeEntry;

/* If memory runs out, pool->failed is set, and the functions here go on harmlessly. */
typedef struct {
    Pool *pool;
    const Mesh *coarse;
    size_t node_count, patch_count, edge_count, slot_count;
    Vector3 *nodes;
    Patch *patches;
    EdgeEntry *edges;
} Subdivision;

/* Starts with one patch for each element. */
bsc_status bsc_subdivision_init(Pool *scratch, const Mesh *coarse, Subdivision *self, Error *error);

void bsc_subdivision_add(Subdivision *self, Patch patch);

/* The node in the middle of an edge that has been cut; otherwise NO_NODE. */

uint32_t bsc_edge_cut(const Subdivision *self, uint32_t from, uint32_t to);

/* Cuts a side of a patch in two, and gives its middle. */
Vertex bsc_cut_side(Subdivision *self, const Patch *patch, size_t side);

Vertex bsc_patch_centre(Subdivision *self, const Patch *patch);

/* The patches, which must conform, as six-node triangles and eight-node quadrilaterals in their
 * order. Lines are cut with them, and groups keep their order and their meaning. */
bsc_status bsc_subdivision_mesh(Pool *pool, Subdivision *self, Mesh *fine, Error *error);

static inline Vertex patch_corner(const Patch *patch, size_t index) {
    return patch->corners[patch->count == 3 ? index % 3 : index % 4];
}

#endif
