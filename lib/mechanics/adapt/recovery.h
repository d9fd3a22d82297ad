/* Recovery by nodal averaging (Zienkiewicz and Zhu 1987). A quantity at the Gauss points is
 * extrapolated to each element's corners. Its mean over the elements of one region that meet at a
 * node is the better value, and an element's difference from that measures its error. */
#ifndef BSC_MECHANICS_ADAPT_RECOVERY_H
#define BSC_MECHANICS_ADAPT_RECOVERY_H

#include "mechanics/fem/discretisation.h"

typedef struct {
    const Discretisation *body;
    size_t corner_room; /* for each element in `slots` */
    uint32_t *slots;    /* of each corner of each element: one for each node and region */
    size_t slot_count;
    double *sums, *counts;
} Recovery;

bsc_status bsc_recovery_init(Pool *scratch, const Discretisation *body, Recovery *recovery,
                             Error *error);

/* `values` has one for each point, `stride` numbers apart. `means` may be NULL. */
void bsc_recover(const Recovery *recovery, const double *values, size_t stride, CornerField *means,
                 CornerField *errors);

#endif
