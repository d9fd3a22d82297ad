/* Refinement of a mesh of solids. What the mesh pointed to is left as it is, and its groups keep
 * their order and their meaning. */
#ifndef BSC_MECHANICS_MESH_SOLID_GRADING_H
#define BSC_MECHANICS_MESH_SOLID_GRADING_H

#include "mechanics/mesh/size_zones.h"

/* As bsc_mesh_refine and bsc_mesh_grade. */
bsc_status bsc_refine_solids(Pool *pool, Mesh *mesh, Error *error);
bsc_status bsc_grade_solids(Pool *pool, const MeshPlan *plan, Mesh *mesh, Error *error);

/* Cuts hexahedra into six tetrahedra, and wedges into three. */
bsc_status bsc_cut_into_tetrahedra(Pool *pool, Mesh *mesh, Error *error);

#endif
