/* Which process has each element and each unknown, and PETSc's numbers for those. */
#ifndef BSC_PETSC_PARTITION_H
#define BSC_PETSC_PARTITION_H

#include "mechanics/solve/jacobian.h"

#include <petscvec.h>

/* A process's own unknowns come in this order. λ is the last process's. */
typedef enum { MOTION_FIELD, NONLOCAL_FIELD, LOAD_FIELD, FIELD_KINDS } FieldKind;

typedef struct {
    const Discretisation *body;
    int rank, size;
    BodyShare share;
    int *owners;        /* of each unknown */
    PetscInt *in_field; /* each unknown's number among those of its kind */
    PetscInt counts[FIELD_KINDS], totals[FIELD_KINDS]; /* of this process, and of all */
    uint32_t *listed;      /* the unknown at each place of a whole vector */
    int *lengths, *starts; /* of each process's part of that */
    double *buffer;
} Partition;

bsc_status bsc_partition_init(Pool *pool, const Discretisation *body, Partition *self,
                              Error *error);

static inline FieldKind field_of(const Discretisation *body, size_t unknown) {
    return unknown == load_factor_index(body)
               ? LOAD_FIELD
               : (body->nonlocal[unknown] ? NONLOCAL_FIELD : MOTION_FIELD);
}

/* Between a vector that every process has whole, and PETSc's. The last sums the processes' own. */
PetscErrorCode bsc_take_own_part(const Partition *self, const double *whole, Vec shared);
PetscErrorCode bsc_gather_parts(const Partition *self, Vec shared, double *whole);
PetscErrorCode bsc_sum_into_parts(const Partition *self, const double *whole, Vec shared);

#endif
