/* Checks that the elements of a mesh fit together along their sides. */
#ifndef BSC_IO_MESH_MESH_SIDES_H
#define BSC_IO_MESH_MESH_SIDES_H

#include "mechanics/mesh/mesh.h"

/* Refuses elements that overlap their neighbours or do not match them in order. A triangle that
 * has been turned over shows in no other way, since clockwise ones are allowed. */
bsc_status bsc_mesh_check_sides(Pool *scratch, const Mesh *mesh, Error *error);

#endif
