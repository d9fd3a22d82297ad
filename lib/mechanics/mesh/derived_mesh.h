/* A mesh whose cells each come from one of another's, and take its place in the groups. */
#ifndef BSC_MECHANICS_MESH_DERIVED_MESH_H
#define BSC_MECHANICS_MESH_DERIVED_MESH_H

#include "mechanics/mesh/mesh.h"

typedef struct {
    size_t count;
    Cell *cells;
    uint32_t *roots; /* the cell that each comes from */
} CellList;

/* Sets scratch->failed if memory runs out. */
void bsc_list_cell(Pool *scratch, CellList *list, Cell cell, uint32_t root);

/* Copies the nodes and the cells, of which the first must be an element. Fails if the scratch pool
 * has. `made` may not be `old`. */
bsc_status bsc_derived_mesh(Pool *pool, Pool *scratch, const Mesh *old, const CellList *list,
                            size_t node_count, const Vector3 *nodes, Mesh *made, Error *error);

#endif
