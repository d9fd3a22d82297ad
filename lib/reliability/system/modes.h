/* Several failure modes as one system: each is a cut set of tangent planes at a β-point. */
#ifndef BSC_RELIABILITY_SYSTEM_MODES_H
#define BSC_RELIABILITY_SYSTEM_MODES_H

#include "reliability/indices/beta_rate.h"
#include "reliability/search/beta_points.h"
#include "reliability/system/system.h"

enum { MAX_PLANES = 400 };

/* Modes whose normals are closer than this cosine are one. */
#define SAME_NORMAL 0.997

/* A ridge is a line of almost equally near points, as along an evenly stressed bar. A mode on it is
 * a constrained minimum: the search may not move along `constraint_normal`, a unit vector. Its β is
 * that of its tangent plane. */
typedef struct {
    BetaPoint point;
    const double *constraint_normal; /* NULL for a β-point */
} Mode;

typedef struct {
    size_t count;
    Mode *modes;
    /* Set by bsc_modes_combine: */
    System system;
    Point **planes; /* for each component; their gradients are those of g */
    double *shares; /* of each mode in `beyond` */
    double beyond;  /* the probability of the side that the origin is not on */
    double beta;
} Modes;

typedef struct {
    Rates rates;
    double by_correlation; /* the part of the probabilistic rate that comes from the ρ′_kl */
    double by_shift;       /* Σ ∂β/∂β_k */
    Rates *of_modes;
} SystemRates;

/* Adds a copy, in the order of β. */
bsc_status bsc_modes_add(Pool *pool, const Space *space, Modes *modes, const Mode *mode);

/* Descends from the start, under the mode's constraint if it has one. BSC_NO_ANSWER if that fails.
 * `is_new` is false, and the descent may be skipped, if it leads to a known mode or stays further
 * than `reach`. */
bsc_status bsc_mode_descend(Pool *pool, Space *space, const Optimizer *optimizer,
                            const Modes *known, const double *start, double reach, Mode *mode,
                            bool *is_new);

/* The same descent to the space's own tolerances, wherever it leads. */
bsc_status bsc_mode_converge(Pool *pool, Space *space, const Optimizer *optimizer,
                             const double *start, Mode *mode);

/* Drops the modes that are further than the nearest by more than the margin, and computes the
 * system's probability and β. */
bsc_status bsc_modes_combine(Pool *pool, const Space *space, double margin, Modes *modes);

/* The rates of β with the size or a parameter, of which `scale` is a typical value. If that is 0,
 * the planes are taken not to turn, which costs no gradient. */
bsc_status bsc_modes_rates(Pool *pool, Space *space, Modes *modes, size_t parameter, double scale,
                           const NatafDerivative *derivative, SystemRates *rates);

/* The rate of the gradient of each of a mode's constraints, as its point follows the parameter.
 * `level_rates` has ∂g/∂parameter of each at fixed c, and `changes` a vector for each. */
bsc_status bsc_mode_movement(Pool *scratch, Space *space, const Mode *mode, size_t parameter,
                             double scale, const NatafDerivative *derivative,
                             const double *level_rates, double *const *changes);

#endif
