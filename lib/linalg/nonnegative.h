/* Small quadratic programs with nonnegative unknowns. */
#ifndef BSC_LINALG_NONNEGATIVE_H
#define BSC_LINALG_NONNEGATIVE_H

#include <stddef.h>

enum { MAX_NONNEGATIVE_ORDER = 64 };

/* The x ≥ 0 that minimises ½ xᵀA x − bᵀx, for a positive semidefinite A with a unit diagonal. */
void bsc_nonnegative_minimum(size_t n, const double *a, const double *b, double *x);

#endif
