#include "mechanics/mesh/size_zones.h"

/* The growth of a zone's sizes with the distance from it. */
static const double GRADATION = 1.2;

void bsc_zones_add(Pool *pool, SizeZones *list, SizeZone zone) {
    SizeZone *zones = GROW(pool, SizeZone, list->zones, list->count);
    if (zones) {
        list->zones = zones;
        zones[list->count++] = zone;
    }
}

void bsc_zones_append(Pool *pool, SizeZones *list, SizeZones more) {
    for (size_t k = 0; k < more.count; k++)
        bsc_zones_add(pool, list, more.zones[k]);
}

SizeLimits bsc_size_limits(Pool *pool, SizeZones sizes, size_t dimension) {
    SizeLimits limits = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        TreeItem *items = NEW(pool, TreeItem, sizes.count);
        for (size_t k = 0; items && k < sizes.count; k++)
            items[k] = (TreeItem){.box = sizes.zones[k].box,
                                  .value = coordinate(sizes.zones[k].size, axis),
                                  .index = k};
        limits.along[axis] = (CuboidTree){items ? sizes.count : 0, items};
        bsc_tree_build(limits.along[axis]);
    }
    return limits;
}

bool bsc_is_too_long(const SizeLimits *limits, Cuboid bounds, Vector3 side) {
    for (size_t axis = 0; axis < AXES; axis++)
        if (bsc_tree_least(limits->along[axis], bounds, GRADATION, fabs(coordinate(side, axis))))
            return true;
    return false;
}
