/* Groups of nodes, edges and faces, picked by their coordinates. */
#ifndef BSC_MECHANICS_MESH_PICK_H
#define BSC_MECHANICS_MESH_PICK_H

#include "mechanics/mesh/mesh.h"

/* The faces of elements that lie wholly in the span; if there are none, the edges; and failing that
 * its nodes. The span has no width along some axis, and its ends may be infinite. They become
 * new cells of the mesh; what the mesh pointed to is left as it is. */
bsc_status bsc_mesh_pick(Pool *pool, Mesh *mesh, Cuboid span, const char *name, Group *group,
                         Error *error);

#endif
