/* The bordered tangent J = [K, −f; gᵀ, 0] of a specimen, with g the control. It is regular at the
 * peak, where K is not. */
#ifndef BSC_MECHANICS_TANGENT_H
#define BSC_MECHANICS_TANGENT_H

#include "mechanics/specimen.h"

bsc_status bsc_tangent_new(Pool *pool, const Specimen *specimen, Tangent **tangent, Error *error);

/* Takes J at the state that the specimen last evaluated. */
bsc_status bsc_tangent_update(Tangent *tangent, Control control, Error *error);

/* Overwrites b with J⁻¹ b, or J⁻ᵀ b. */
bsc_status bsc_tangent_solve(Tangent *tangent, bool transposed, double *b, Error *error);

/* The sign of det J. Along a path it changes only at a bifurcation. */
int bsc_tangent_orientation(const Tangent *tangent);

size_t bsc_tangent_factorizations(const Tangent *tangent);

#endif
