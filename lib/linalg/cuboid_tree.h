/* A tree of cuboids that each carry a value. It finds the one for which the value plus a
 * multiple of the distance is least; with equal values, that is the nearest. */
#ifndef BSC_LINALG_CUBOID_TREE_H
#define BSC_LINALG_CUBOID_TREE_H

#include "linalg/cuboid.h"

#include <stddef.h>

typedef struct {
    Cuboid box;
    double value;
    size_t index; /* the caller's, and distinct */
    /* Of the subtree whose root it is: */
    Cuboid bounds;
    double least;
} TreeItem;

typedef struct {
    size_t count;
    TreeItem *items;
} CuboidTree;

/* Reorders the items, of which the first three members must be set. */
void bsc_tree_build(CuboidTree tree);

/* The item with the least value + slope · distance, or NULL if none is below `limit`. */
const TreeItem *bsc_tree_least(CuboidTree tree, Cuboid from, double slope, double limit);

/* What the cuboids enclose, by their indices. */
typedef struct {
    const void *self;
    double (*distance)(const void *self, size_t index, Vector3 from);
} TreeShapes;

/* The index of the nearest shape. There must be one, and the values must be 0. */
size_t bsc_tree_nearest(CuboidTree tree, Vector3 from, TreeShapes shapes);

#endif
