/* An approximate LU factorisation that can be updated in part, for use as a preconditioner. It
 * works in single precision with no pivoting: the matrix must be scaled, with regular leading
 * blocks. */
#ifndef BSC_LINALG_SUBSTRUCTURE_H
#define BSC_LINALG_SUBSTRUCTURE_H

#include "linalg/blocks.h"

typedef struct Substructure Substructure;

/* Every block starts as outdated. */
bsc_status bsc_substructure_new(Pool *pool, const BlockPattern *pattern, Substructure **made,
                                Error *error);

/* Of a whole factorisation. */
typedef struct {
    double entries, operations, bytes;
} FactorCost;

FactorCost bsc_substructure_cost(const Substructure *substructure);

/* The same, without taking that memory. */
bsc_status bsc_predict_factor_cost(const BlockPattern *pattern, FactorCost *cost, Error *error);

void bsc_substructure_outdate(Substructure *substructure, size_t block);

/* Refactors the fronts that depend on outdated blocks, for which it also reads some neighbouring
 * blocks. Returns the number of negative pivots. */
int bsc_substructure_update(Substructure *substructure, BlockSource source);

void bsc_substructure_solve(const Substructure *substructure, bool transposed, const double *b,
                            double *x);

#endif
