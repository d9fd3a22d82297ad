/* Groups of nodes and edges, picked by their coordinates. */
#ifndef BSC_MECHANICS_MESH_PICK_H
#define BSC_MECHANICS_MESH_PICK_H

#include "mechanics/mesh/mesh.h"

/* The edges of elements that lie wholly in the span or, if there are none, its nodes. The span is a
 * point, or a line along one axis whose ends may be infinite. They become
 * new cells of the mesh; what the mesh pointed to is left as it is. */
bsc_status bsc_mesh_pick(Pool *pool, Mesh *mesh, Rectangle span, const char *name, Group *group,
                         Error *error);

#endif
