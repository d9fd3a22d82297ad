/* All that reliability analysis knows of a structure: z(v), with failure below zero.
 *
 * BSC_NO_ANSWER from any of the functions means that z cannot be computed at this point, and the
 * caller may try another. Any other failure ends the analysis. */
#ifndef BSC_RELIABILITY_LIMIT_STATE_H
#define BSC_RELIABILITY_LIMIT_STATE_H

#include "core/error.h"

#include <stdbool.h>

typedef struct {
    void *self;
    bool costly; /* each value is a nonlinear analysis, and has that analysis's noise */
    bsc_status (*value)(void *self, const double *v, double *z, Error *error);
    /* These two are taken at the point of the last value. */
    bsc_status (*gradient)(void *self, double *dz_dv, Error *error);
    bsc_status (*size_rate)(void *self, double *dz_ds, Error *error);
} LimitState;

#endif
