/* The first coarse level of the multigrid: the displacements of linear elements on the same
 * corners. */
#ifndef BSC_PETSC_CORNER_SPACE_H
#define BSC_PETSC_CORNER_SPACE_H

#include "petsc/partition.h"

#include <petscmat.h>

/* Each corner node has a whole block of rows, as algebraic multigrid needs, and so has each other
 * unknown that is no node's, such as a platen's. A row that stands for nothing is idle. */
typedef struct {
    Mat interpolation; /* to all displacements */
    Vec idle;          /* 1 in the idle rows */
    MatNullSpace rigid_motions;
} CornerSpace;

PetscErrorCode bsc_corner_space_new(const Partition *partition, CornerSpace *space);

void bsc_corner_space_free(CornerSpace *space);

#endif
