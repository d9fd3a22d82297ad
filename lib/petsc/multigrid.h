/* An approximate inverse of the secant matrix, which is triangular in its blocks:
 *
 *     M = [A, 0; C, H],    for the displacements and for ε̄, in the scaled units.
 *
 * A is symmetric and positive, and gets one V-cycle. H is a diffusion of short range. */
#ifndef BSC_PETSC_MULTIGRID_H
#define BSC_PETSC_MULTIGRID_H

#include "petsc/corner_space.h"

#include <petscksp.h>

typedef struct {
    const Partition *partition;
    Mat blocks[2][2]; /* by FieldKind; that of the motion by ε̄ is NULL */
    CornerSpace corners;
    Mat interpolation, coarse; /* the first is in the scaled units */
    PC cycle, diffusion;
    Vec in[2], out[2], work[2]; /* the first two have no arrays of their own */
} Multigrid;

/* Start with the partition, and the rest zero. `secant` is a tangent with no softening. */
PetscErrorCode bsc_multigrid_renew(Multigrid *self, const Jacobian *secant);

/* x = M⁻¹ b or M⁻ᵀ b, on this process's parts of two vectors. */
PetscErrorCode bsc_multigrid_apply(const Multigrid *self, bool transposed, const PetscScalar *b,
                                   PetscScalar *x);

void bsc_multigrid_free(Multigrid *self);

#endif
