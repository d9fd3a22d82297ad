/* An approximate inverse of the bordered tangent. It is renewed only where damage has
 * changed the tangent, so the undamaged region stays condensed. */
#ifndef BSC_MECHANICS_SOLVE_PRECONDITIONER_H
#define BSC_MECHANICS_SOLVE_PRECONDITIONER_H

#include "linalg/substructure.h"
#include "mechanics/solve/jacobian.h"

typedef struct Preconditioner Preconditioner;

bsc_status bsc_preconditioner_new(Pool *pool, const NonlinearSystem *system, Preconditioner **made,
                                  Error *error);

/* Renewed with this slack or less, its pivots have the signs of the tangent's. */
#define INERTIA_SLACK 0.03
#define RENEW_EVERYWHERE (-1.0)

/* Renews it where the tangent has changed by more than the share `slack`. False if there was
 * nothing to do. */
bool bsc_preconditioner_renew(Preconditioner *preconditioner, Control control, double slack);

/* The next renewal will be everywhere. */
void bsc_preconditioner_forget(Preconditioner *preconditioner);
FactorCost bsc_preconditioner_cost(const Preconditioner *preconditioner);

int bsc_preconditioner_negative_pivots(const Preconditioner *preconditioner);

void bsc_preconditioner_apply(const Preconditioner *preconditioner, bool transposed,
                              const double *b, double *x);

#endif
