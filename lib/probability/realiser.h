/* Realisations of all random values: the correlated normals c = L ξ from independent ones. Every
 * c_i has unit variance whatever the method, so the marginal laws are always exact. */
#ifndef BSC_PROBABILITY_REALISER_H
#define BSC_PROBABILITY_REALISER_H

#include "probability/factor.h"

typedef struct {
    const Joint *joint;
    size_t normals, work; /* the length of ξ, and the room that a thread needs */
    size_t factor_count;
    Factor *factors;
    RealisationMethod method; /* of the largest part of a field */
    double error;             /* the largest in the entries of L Lᵀ that were compared with R0 */
} Realiser;

bsc_status bsc_realiser_init(Pool *pool, const Joint *joint, RealisationOptions options,
                             Realiser *realiser, Error *error);

/* c = L ξ and ξ = Lᵀ y. Threads may share a realiser, but not `work`. */
void bsc_realise(const Realiser *realiser, const double *xi, double *work, double *c);
void bsc_realise_transposed(const Realiser *realiser, const double *y, double *work, double *xi);

#endif
