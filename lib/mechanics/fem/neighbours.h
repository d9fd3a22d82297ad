/* For integral averaging: the Gauss points around each corner node. */
#ifndef BSC_MECHANICS_FEM_NEIGHBOURS_H
#define BSC_MECHANICS_FEM_NEIGHBOURS_H

#include "mechanics/fem/discretisation.h"

/* A corner node, whose ε̄ is the mean over its points. */
typedef struct {
    uint32_t unknown;
    Vector3 at;
    size_t first, adjacent_end, end; /* in `points`: those of its own elements come first */
} Receiver;

typedef struct {
    double radius;
    size_t receiver_count, pair_count;
    Receiver *receivers;
    uint32_t *points;
} Neighbours;

/* `positions` has every Gauss point of the body. Only elements with integral averaging take part.
 */
bsc_status bsc_find_neighbours(Pool *pool, const Discretisation *body, const Vector3 *positions,
                               double radius, Neighbours *neighbours, Error *error);

#endif
