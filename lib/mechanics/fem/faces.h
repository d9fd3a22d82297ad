/* Which side of a face the body is on. */
#ifndef BSC_MECHANICS_FEM_FACES_H
#define BSC_MECHANICS_FEM_FACES_H

#include "mechanics/mesh/mesh.h"

/* For each face of the group: 1 if the body lies on its left, or where its normal points;
 * otherwise −1. Refuses one that is the side of no element, or of two. */
bsc_status bsc_face_turns(Pool *pool, const Mesh *mesh, const Group *group, const double **turns,
                          Error *error);

#endif
