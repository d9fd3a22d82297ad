/* The bordered tangent J = [K, −f; gᵀ, 0] at the state that a system last evaluated, with g the
 * control. It is regular at the peak, where K is not. All here is in the system's scaled units.
 */
#ifndef BSC_MECHANICS_SOLVE_JACOBIAN_H
#define BSC_MECHANICS_SOLVE_JACOBIAN_H

#include "mechanics/fem/nonlinear_system.h"

/* The last equation holds the mean of ε̄ over these points; with no points, it holds λ. */
typedef struct {
    size_t count;
    const size_t *points;
} Control;

typedef struct {
    const NonlinearSystem *system;
    double *control_row;   /* not scaled */
    double control_factor; /* on that equation: 1, or for λ what makes its scaled entry 1 */
    uint32_t *owner;       /* the block that carries each unknown's entries of the border */
    double *work;
    const BodyShare *share; /* NULL, or what its products are limited to */
} Jacobian;

bsc_status bsc_jacobian_init(Pool *pool, const NonlinearSystem *system, Jacobian *jacobian,
                             Error *error);
void bsc_jacobian_set_control(Jacobian *jacobian, Control control);

/* One element's block, on the unknowns of the body's pattern. */
void bsc_jacobian_block(const Jacobian *jacobian, size_t block, double *matrix);

/* J x or Jᵀ x, with no matrix. */
void bsc_jacobian_multiply(const Jacobian *jacobian, bool transposed, const double *x,
                           double *product);

#endif
