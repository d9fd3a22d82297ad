/* An iterative solver of A x = b: preconditioned GMRES from x = 0, with no restart. */
#ifndef BSC_LINALG_GMRES_H
#define BSC_LINALG_GMRES_H

#include "core/pool.h"

enum { GMRES_MAX_ITERATIONS = 100 };

typedef struct {
    void *self;
    void (*multiply)(void *self, const double *x, double *product);
    void (*precondition)(void *self, const double *b, double *x);
} LinearOperator;

/* Start with the pool, the order and the limit set, and the rest zero. Vectors are allocated as
 * needed. */
typedef struct {
    Pool *pool;
    size_t n, limit; /* of iterations */
    double *basis[GMRES_MAX_ITERATIONS + 1], *preconditioned[GMRES_MAX_ITERATIONS];
    size_t iterations;                              /* of the last solution */
    double (*hessenberg)[GMRES_MAX_ITERATIONS + 1]; /* its H by columns, if this has room for it */
} Gmres;

/* Sets x so that ‖b − A x‖ ≤ tolerance · ‖b‖, or leaves it and gives BSC_NO_ANSWER. x may be b. */
bsc_status bsc_gmres(Gmres *gmres, LinearOperator matrix, const double *b, double tolerance,
                     double *x, Error *error);

/* The least real part of the eigenvalues of H, which approach the outermost of the preconditioned
 * matrix's. Spoils H. NaN if they are not found. */
double bsc_least_ritz_value(const Gmres *gmres);

#endif
