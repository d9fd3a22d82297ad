/* Block elimination on a dense front, in single precision and with no pivoting.
 *
 * A lane is a SIMD vector of LANE numbers. A front is a square matrix by rows, whose order is a
 * whole number of lanes; so is its number of pivots. Each panel of LANE pivots leaves A11⁻¹, the
 * columns A21 and the rows A11⁻¹A12. Only large fronts make BLAS pay for its calls. */
#ifndef BSC_LINALG_FRONT_H
#define BSC_LINALG_FRONT_H

#include <stdbool.h>
#include <stddef.h>

enum { LANE = 8 };

typedef float Lane __attribute__((vector_size(LANE * sizeof(float)), may_alias, aligned(16)));

/* In lanes. */
typedef struct {
    size_t pivots, order;
} FrontSize;

size_t bsc_front_factor_lanes(FrontSize size);

/* Leaves the Schur complement in the front's last rows and columns. Gives the number of negative
 * pivots. */
int bsc_front_eliminate(FrontSize size, Lane *front, Lane *factors);

/* Forward and back substitution, on the front's part of the vector. */
void bsc_front_forward(FrontSize size, const Lane *factors, bool transposed, Lane *x);
void bsc_front_backward(FrontSize size, const Lane *factors, bool transposed, Lane *x);

#endif
