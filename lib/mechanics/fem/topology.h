/* How a body hangs together. */
#ifndef BSC_MECHANICS_FEM_TOPOLOGY_H
#define BSC_MECHANICS_FEM_TOPOLOGY_H

#include "mechanics/fem/discretisation.h"

typedef struct {
    size_t part_count; /* a part's elements are joined along their sides */
    /* An element each of two parts that touch, or that no platen joins; otherwise NULL. */
    const Cell *apart[2];
    /* One part with no hole, held by no more than statics needs: a cut across it ends the load.
     */
    bool is_determinate;
} Topology;

bsc_status bsc_body_topology(Pool *scratch, const Discretisation *body, Topology *topology,
                             Error *error);

#endif
