/* A tree of rectangles that each carry a value. It finds the one for which the value plus a
 * multiple of the distance is least; with equal values, that is the nearest. */
#ifndef BSC_LINALG_RECTANGLE_TREE_H
#define BSC_LINALG_RECTANGLE_TREE_H

#include "linalg/rectangle.h"

#include <stddef.h>

typedef struct {
    Rectangle box;
    double value;
    size_t index; /* the caller's, and distinct */
    /* Of the subtree whose root it is: */
    Rectangle bounds;
    double least;
} TreeItem;

typedef struct {
    size_t count;
    TreeItem *items;
} RectangleTree;

/* Reorders the items, of which the first three members must be set. */
void bsc_tree_build(RectangleTree tree);

/* The item with the least value + slope · distance, or NULL if none is below `limit`. */
const TreeItem *bsc_tree_least(RectangleTree tree, Rectangle from, double slope, double limit);

/* What the rectangles enclose, by their indices. */
typedef struct {
    const void *self;
    double (*distance)(const void *self, size_t index, Vector2 from);
} TreeShapes;

/* The index of the nearest shape. There must be one, and the values must be 0. */
size_t bsc_tree_nearest(RectangleTree tree, Vector2 from, TreeShapes shapes);

#endif
