/* The sizes that a mesh is to have. */
#ifndef BSC_MECHANICS_MESH_SIZE_ZONES_H
#define BSC_MECHANICS_MESH_SIZE_ZONES_H

#include "linalg/cuboid_tree.h"
#include "mechanics/mesh/mesh.h"

/* The elements that meet the box are no longer than this along each axis. Further away the limits
 * grow in proportion to the distance. */
typedef struct {
    Cuboid box;
    Vector3 size;
} SizeZone;

typedef struct {
    size_t count;
    SizeZone *zones;
} SizeZones;

typedef struct {
    SizeZones sizes;
    /* Afterwards each element is cut into four or eight, so many times. Its children follow each
     * other. */
    size_t halvings;
    size_t max_elements; /* 0 for as many as any mesh may have */
} MeshPlan;

/* The zones, by their size along each axis. */
typedef struct {
    CuboidTree along[AXES];
} SizeLimits;

/* These three set pool->failed if memory runs out. */
void bsc_zones_add(Pool *pool, SizeZones *list, SizeZone zone);
void bsc_zones_append(Pool *pool, SizeZones *list, SizeZones more);
SizeLimits bsc_size_limits(Pool *pool, SizeZones sizes, size_t dimension);

/* Whether a side of an element with these bounds is longer than the zones allow. */
bool bsc_is_too_long(const SizeLimits *limits, Cuboid bounds, Vector3 side);

static inline size_t most_before_halving(const MeshPlan *plan, size_t dimension) {
    return (plan->max_elements > 0 ? plan->max_elements : MAX_MADE_ELEMENTS) >>
           dimension * plan->halvings;
}

#endif
