/* The equations R(x, κ) = 0 of a body with given materials, loads and bars, in one stage of
 * loading, and their derivatives by the unknowns. */
#ifndef BSC_MECHANICS_FEM_NONLINEAR_SYSTEM_H
#define BSC_MECHANICS_FEM_NONLINEAR_SYSTEM_H

#include "mechanics/fem/averaging.h"
#include "mechanics/fem/bars.h"
#include "mechanics/fem/loads.h"

typedef struct {
    const Discretisation *body; /* that of the stage */
    const Loads *loads;
    Bars *bars;
    LoadStage stage;
    bool is_frozen; /* no damage grows */
    /* Call bsc_nonlinear_prepare after changing the materials or the loads. The rest of `at`, and
     * the next four, are as bsc_nonlinear_evaluate left them. */
    PointStates at;
    const double *x, *history;
    double *residual; /* its last entry, the control's, is 0 */
    double *load; /* f = −∂R/∂λ, but for what acts through the prescribed displacements */
    /* With these the equations and the unknowns are all square roots of an energy. */
    double *row_scale, *column_scale;
    double *second_sum;       /* of the second half of the elements */
    GeneralisedStress *rates; /* room for each point, if a strain is imposed */
    Averaging *averaging;     /* NULL with no integral averaging */
} NonlinearSystem;

bsc_status bsc_nonlinear_init(Pool *pool, const Loads *loads, Bars *bars, NonlinearSystem *system,
                              Error *error);
bsc_status bsc_nonlinear_prepare(NonlinearSystem *system, Error *error);
void bsc_nonlinear_set_stage(NonlinearSystem *system, LoadStage stage);

/* A history has κ at each Gauss point, and then the centre of each bar point's elastic range. */
static inline size_t history_count(const NonlinearSystem *system) {
    return system->body->point_count + system->bars->count;
}

/* Before any damage or yield. */
void bsc_initial_history(const NonlinearSystem *system, double *history);

/* With no history, nothing damages or yields. x and the history must last while the state is used.
 */
void bsc_nonlinear_evaluate(NonlinearSystem *system, const double *x, const double *history);

/* The rest is at the state last evaluated. */

/* K x or Kᵀ x */
void bsc_nonlinear_product(const NonlinearSystem *system, bool transposed, const double *x,
                           double *product);

/* Runs of the elements, which are one process's share of a body. What is no sum over the elements
 * belongs to one of the shares. */
typedef struct {
    size_t count;
    ElementSet *runs;
    bool has_rest;
} BodyShare;

/* That share's part of the product. */
void bsc_share_product(const NonlinearSystem *system, const BodyShare *share, bool transposed,
                       const double *x, double *product);

/* Adds to the rates of the stresses those that a multiple of these imposed strains causes, if there
 * are any. */
void bsc_add_imposed_rates(const NonlinearSystem *system, double factor, const double *strains,
                           GeneralisedStress *rates);

/* From the rates of the stresses, which it spoils, to that of R. The direction is NULL if no
 * material changes. */
void bsc_forces_of_rates(const NonlinearSystem *system, const Variation *direction,
                         GeneralisedStress *rates, double *rate);

static inline PointBatch point_batch(const NonlinearSystem *system, const ElementSet *set) {
    const Element *first = &system->body->elements[set->first];
    return (PointBatch){system->at.materials, set->first,         set->end,
                        first->first_point,   first->point_count, system->at.strains,
                        system->history,      system->is_frozen};
}

/* The scaled norm of a vector over the equations, or over the unknowns. */
double bsc_force_norm(const NonlinearSystem *system, const double *forces);
double bsc_motion_norm(const NonlinearSystem *system, const double *x);

/* √(∫ σ·ε): what a residual is measured against. */
double bsc_energy_norm(const NonlinearSystem *system);

#endif
