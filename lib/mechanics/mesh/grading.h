/* Local refinement to given sizes. The result conforms and is quadratic, whatever the coarse mesh's
 * elements are; it has that mesh's shape and groups. */
#ifndef BSC_MECHANICS_MESH_GRADING_H
#define BSC_MECHANICS_MESH_GRADING_H

#include "mechanics/mesh/size_zones.h"

/* What the mesh pointed to is left as it is. BSC_NO_ANSWER if there would be too many elements. */
bsc_status bsc_mesh_grade(Pool *pool, const MeshPlan *plan, Mesh *mesh, Error *error);

#endif
