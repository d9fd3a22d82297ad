/* Points sorted into boxes within boxes. A box stands for its points through a few nodes: the
 * points themselves if they are few, or else a Chebyshev grid on which smooth functions of them are
 * interpolated. */
#ifndef BSC_LINALG_BOX_TREE_H
#define BSC_LINALG_BOX_TREE_H

#include "core/pool.h"

enum { AXES = 3 };

typedef struct {
    double of[AXES];
} Place;

typedef struct {
    size_t count;
    double *along[AXES];
} Places;

typedef struct Box Box;
struct Box {
    size_t first, count; /* its points, in the tree's order */
    Place low, high;
    Box *halves; /* two, or NULL if the nodes stand for the points exactly */
    bool has_grid;
    size_t order[AXES];    /* of the grid */
    const double *weights; /* of its lines in the barycentric formula */
    Places nodes;
    double *x, *product; /* a number for each node */
};

typedef struct {
    Places points;  /* in the tree's order */
    size_t *source; /* where each was among those given */
    double *x, *product;
    size_t order, leaf_size;
    double *weights;
    double flat; /* a side up to this long is only rounding */
    Box root;
} BoxTree;

static inline Place place_at(const Places *places, size_t i) {
    return (Place){{places->along[0][i], places->along[1][i], places->along[2][i]}};
}

/* Up to `exact_count` points make a single box. */
bsc_status bsc_box_tree(Pool *pool, size_t count, const Place *points, size_t exact_count,
                        BoxTree *tree, Error *error);

/* The value at a place of the polynomial that has these values on the box's grid. */
double bsc_box_interpolate(const Box *box, Place at, const double *values);

/* Moves tree->x to the nodes of every box, by the transpose of interpolation, and zeroes the
 * products. Later, adds what the nodes' products have become to tree->product. */
void bsc_box_tree_gather(const BoxTree *tree);
void bsc_box_tree_spread(const BoxTree *tree);

#endif
