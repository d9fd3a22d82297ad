/* Uniform refinement. Curved edges keep their shape, and groups their meaning. */
#ifndef BSC_MECHANICS_MESH_REFINE_H
#define BSC_MECHANICS_MESH_REFINE_H

#include "mechanics/mesh/mesh.h"

/* Splits every solid into eight, every surface into four and every line into two. What the mesh
 * pointed to is left as it is. */
bsc_status bsc_mesh_refine(Pool *pool, Mesh *mesh, Error *error);

#endif
