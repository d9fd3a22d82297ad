/* Sparse, unsymmetric linear systems whose matrix is a sum of small dense blocks. */
#ifndef BSC_LINALG_SPARSE_H
#define BSC_LINALG_SPARSE_H

#include "core/pool.h"

#include <stdint.h>

enum { MAX_BLOCK_ORDER = 32 };

/* Block b couples the distinct unknowns unknowns[start[b]] … unknowns[start[b + 1] − 1]. */
typedef struct {
    size_t order, block_count;
    size_t *start;
    uint32_t *unknowns;
} BlockPattern;

/* Writes a block's matrix, by rows. */
typedef struct {
    const void *self;
    void (*fill)(const void *self, size_t block, double *matrix);
} BlockSource;

typedef struct SparseLu SparseLu;

bsc_status bsc_sparse_new(Pool *pool, const BlockPattern *pattern, SparseLu **lu, Error *error);

/* Gives the sign of the determinant too. A singular matrix is BSC_NO_ANSWER. */
bsc_status bsc_sparse_factor(SparseLu *lu, BlockSource source, int *sign, Error *error);

/* Overwrites the right-hand side with the solution. */
void bsc_sparse_solve(SparseLu *lu, bool transposed, double *x);

#endif
