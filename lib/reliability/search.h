/* The β-point: the point of the limit surface nearest to the origin. */
#ifndef BSC_RELIABILITY_SEARCH_H
#define BSC_RELIABILITY_SEARCH_H

#include "reliability/kink.h"
#include "reliability/optimizer.h"

typedef struct {
    double beta; /* negative if the origin fails */
    Facets facets;
    /* The point itself, with the facets' mean gradient, and that of z rather than g. */
    Point point;
} BetaPoint;

/* Evaluates the origin, and sets the space's sign by it. Its steepness is 0 if it has no gradient.
 */
bsc_status bsc_search_origin(Pool *pool, Space *space, Point *origin);

bsc_status bsc_search(Pool *pool, Space *space, const Optimizer *optimizer, const Point *origin,
                      BetaPoint *found);

#endif
