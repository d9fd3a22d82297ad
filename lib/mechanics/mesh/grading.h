/* Local refinement to given sizes. The result conforms and is quadratic, whatever the coarse mesh's
 * elements are; it has that mesh's shape and groups. */
#ifndef BSC_MECHANICS_MESH_GRADING_H
#define BSC_MECHANICS_MESH_GRADING_H

#include "mechanics/mesh/mesh.h"

/* The elements that meet the box are no longer than this along x and along y. Further away the
 * limits grow in proportion to the distance. */
typedef struct {
    Rectangle box;
    Vector2 size;
} SizeZone;

typedef struct {
    size_t count;
    SizeZone *zones;
} SizeZones;

typedef struct {
    SizeZones sizes;
    /* Afterwards each element is cut into four, so many times. Its children follow each other. */
    size_t halvings;
    size_t max_elements; /* 0 for as many as any mesh may have */
} MeshPlan;

/* Sets pool->failed if memory runs out. */
void bsc_zones_add(Pool *pool, SizeZones *list, SizeZone zone);
void bsc_zones_append(Pool *pool, SizeZones *list, SizeZones more);

/* What the mesh pointed to is left as it is. BSC_NO_ANSWER if there would be too many elements. */
bsc_status bsc_mesh_grade(Pool *pool, const MeshPlan *plan, Mesh *mesh, Error *error);

#endif
