/* A solid made of a plane mesh, by drawing it out along z. */
#ifndef BSC_MECHANICS_MESH_EXTRUSION_H
#define BSC_MECHANICS_MESH_EXTRUSION_H

#include "mechanics/mesh/mesh.h"

typedef struct {
    size_t layer_count;
    const double *levels; /* z of the faces between the layers, rising, with both ends */
    const Shape *solid; /* for the elements; NULL for the hexahedron or wedge of each one's order */
    const char *end_names[2];
} Extrusion;

/* Elements become solids, lines faces and points lines, in their groups. Two more groups are the
 * faces at the two ends. What the mesh pointed to is left as it is. */
bsc_status bsc_mesh_extrude(Pool *pool, const Extrusion *extrusion, Mesh *mesh, Error *error);

typedef struct {
    double length;
    size_t count; /* 0 for layers about as thick as the elements are wide, and at least two */
} EvenLayers;

/* The same from z = 0, with the ends `front` and `back`. */
bsc_status bsc_mesh_extrude_evenly(Pool *pool, EvenLayers layers, const Shape *solid, Mesh *mesh,
                                   Error *error);

#endif
