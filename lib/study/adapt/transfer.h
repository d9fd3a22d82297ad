/* Moves a point of the standard normal space from one mesh to another. */
#ifndef BSC_STUDY_ADAPT_TRANSFER_H
#define BSC_STUDY_ADAPT_TRANSFER_H

#include "study/adapt/meshing.h"

/* result = factor · (y, R0 y), from the y of a vector of the first instance's space. The second's
 * joint distribution must have been prepared. */
bsc_status bsc_transfer_vector(const Instance *from, double factor, const double *vector,
                               const Instance *to, double *result);

#endif
