/* A binary tree of bounding boxes over a set of points. A box represents its points by a few
 * nodes: the points themselves in a leaf, and otherwise a tensor grid of Chebyshev points. */
#ifndef BSC_LINALG_BOX_TREE_H
#define BSC_LINALG_BOX_TREE_H

#include "core/pool.h"
#include "linalg/cuboid.h"

typedef struct {
    double of[AXES];
} Place;

typedef struct {
    size_t count;
    double *along[AXES];
} PlaceArray;

typedef struct Box Box;
struct Box {
    size_t first, count; /* its points, in the tree's order */
    Place low, high;
    Box *children; /* two, or NULL in a leaf */
    bool has_grid;
    size_t order[AXES];    /* of the grid */
    const double *weights; /* of its lines in the barycentric formula */
    PlaceArray nodes;
    double *x, *product; /* a number for each node */
};

typedef struct {
    PlaceArray points; /* in the tree's order */
    size_t *source;    /* the original index of each point */
    double *x, *product;
    size_t order, leaf_size;
    double *weights;
    double flat; /* a side up to this length counts as zero */
    Box root;
} BoxTree;

static inline Place place_at(const PlaceArray *places, size_t i) {
    return (Place){{places->along[0][i], places->along[1][i], places->along[2][i]}};
}

/* Up to `exact_count` points make a single box. */
bsc_status bsc_box_tree(Pool *pool, size_t count, const Place *points, size_t exact_count,
                        BoxTree *tree, Error *error);

/* The value at a place of the polynomial that has these values on the box's grid. */
double bsc_box_interpolate(const Box *box, Place at, const double *values);

/* The upward pass transfers tree->x to the nodes of every box, by the transpose of
 * interpolation, and zeroes the products. The downward pass interpolates the nodes' products and
 * adds them to tree->product. */
void bsc_box_tree_upward_pass(const BoxTree *tree);
void bsc_box_tree_downward_pass(const BoxTree *tree);

#endif
