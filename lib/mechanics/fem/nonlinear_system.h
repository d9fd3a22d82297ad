/* The equations R(x, κ, θ) = 0 of a body with given materials under one stage of loading, and their
 * derivatives by the history κ and the parameters θ. */
#ifndef BSC_MECHANICS_FEM_NONLINEAR_SYSTEM_H
#define BSC_MECHANICS_FEM_NONLINEAR_SYSTEM_H

#include "mechanics/fem/averaging.h"
#include "mechanics/fem/load_stage.h"

typedef struct {
    const Discretisation *body;
    const LoadStage *stage;
    /* Call bsc_nonlinear_prepare after changing the materials. The rest of it, and the residual,
     * are as bsc_nonlinear_evaluate left them. */
    PointStates at;
    double *residual; /* its last entry, the control's, is 0 */
    /* With these the equations and the unknowns are all square roots of an energy. */
    double *row_scale, *column_scale;
    double *second_sum;   /* of the second half of the elements */
    Averaging *averaging; /* NULL with no integral averaging */
} NonlinearSystem;

bsc_status bsc_nonlinear_init(Pool *pool, const Discretisation *body, const LoadStage *stage,
                              NonlinearSystem *system, Error *error);
bsc_status bsc_nonlinear_prepare(NonlinearSystem *system, Error *error);

/* κ before any damage. */
void bsc_initial_history(const NonlinearSystem *system, double *history);

/* With no history, nothing damages. */
void bsc_nonlinear_evaluate(NonlinearSystem *system, const double *x, const double *history);

/* The rest is at the state last evaluated, whose history is given again. */

/* K x or Kᵀ x */
void bsc_nonlinear_product(const NonlinearSystem *system, bool transposed, const double *x,
                           double *product);

/* ∂R/∂θ θ′ + ∂R/∂κ κ′. `work` has room for every point. */
void bsc_nonlinear_forward(const NonlinearSystem *system, const double *history,
                           const Variation *direction, GeneralisedStress *work, double *rate);

/* The transpose: adds μᵀ ∂R/∂θ and μᵀ ∂R/∂κ to the gradient, for the multipliers μ. */
void bsc_nonlinear_reverse(const NonlinearSystem *system, const double *history,
                           const double *multipliers, GeneralisedStrain *work, Variation *gradient);

/* The scaled norm of a vector over the equations, or over the unknowns. */
double bsc_force_norm(const NonlinearSystem *system, const double *forces);
double bsc_motion_norm(const NonlinearSystem *system, const double *x);

/* √(∫ σ·ε): what a residual is measured against. */
double bsc_energy_norm(const NonlinearSystem *system);

#endif
