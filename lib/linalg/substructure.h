/* An approximate LU factorisation that can be renewed in part, for use as a preconditioner.
 *
 * It condenses the parts of a nested dissection into each other and keeps what the larger parts
 * condense to, so that after a local change only the parts around it are done again. It works in
 * single precision with no pivoting: the matrix must be scaled, with regular leading blocks. No
 * library offers such a partial renewal. */
#ifndef BSC_LINALG_SUBSTRUCTURE_H
#define BSC_LINALG_SUBSTRUCTURE_H

#include "linalg/blocks.h"

typedef struct Substructure Substructure;

/* Every block starts as outdated. */
bsc_status bsc_substructure_new(Pool *pool, const BlockPattern *pattern, Substructure **made,
                                Error *error);

void bsc_substructure_outdate(Substructure *substructure, size_t block);

/* Takes in the outdated blocks and some of their neighbours. Gives the number of negative pivots.
 */
int bsc_substructure_renew(Substructure *substructure, BlockSource source);

void bsc_substructure_solve(const Substructure *substructure, bool transposed, const double *b,
                            double *x);

#endif
