/* The direct solver: an LU factorisation with pivoting, in double precision. */
#ifndef BSC_LINALG_SPARSE_H
#define BSC_LINALG_SPARSE_H

#include "linalg/blocks.h"

typedef struct SparseLu SparseLu;

bsc_status bsc_sparse_new(Pool *pool, const BlockPattern *pattern, SparseLu **lu, Error *error);

/* Gives the sign of the determinant too. A singular matrix is BSC_NO_ANSWER. */
bsc_status bsc_sparse_factor(SparseLu *lu, BlockSource source, int *sign, Error *error);

/* Overwrites the right-hand side with the solution. */
void bsc_sparse_solve(SparseLu *lu, bool transposed, double *x);

#endif
