/* β-points on an edge or a corner of the failure domain, where no single gradient is the normal. */
#ifndef BSC_RELIABILITY_KINK_H
#define BSC_RELIABILITY_KINK_H

#include "reliability/space.h"

enum { MAX_FACETS = 16 };

/* Points close together on the smooth pieces that meet. The mean of their gradients under these
 * weights is the normal that passes through the origin. A smooth β-point has one facet. */
typedef struct {
    size_t count;
    Point points[MAX_FACETS];
    double weights[MAX_FACETS];
} Facets;

/* From a point near a kink. The last facet is the β-point. */
bsc_status bsc_settle_on_kink(Pool *pool, Space *space, const Point *start, Facets *facets);

#endif
