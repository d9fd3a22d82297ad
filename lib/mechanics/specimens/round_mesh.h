/* The mesh of a cylinder or a tube. */
#ifndef BSC_MECHANICS_SPECIMENS_ROUND_MESH_H
#define BSC_MECHANICS_SPECIMENS_ROUND_MESH_H

#include "mechanics/specimens/outline.h"

/* With the groups `outer`, `bottom` and `top`; for a tube `inner`; and for a sector `start` and
 * `end`. */
bsc_status bsc_round_mesh(Pool *pool, const Outline *outline, const Shape *solid, Mesh *mesh,
                          Error *error);

#endif
