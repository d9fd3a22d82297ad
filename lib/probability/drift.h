/* How the Nataf model changes with a parameter on which its typed numbers depend, such as the size.
 * A prime is the derivative with respect to that parameter. */
#ifndef BSC_PROBABILITY_DRIFT_H
#define BSC_PROBABILITY_DRIFT_H

#include "probability/joint.h"

typedef struct {
    const Joint *joint;
    MarginalDrift *laws; /* of the variables, then the fields */
    double *pairs;       /* ρ0′ of pairs of variables */
    CouplingDrift *couplings;
    CouplingMatrix **matrices; /* NULL where a coupling does not change */
    double *work;
} Drift;

bsc_status bsc_drift_init(Pool *pool, const Joint *joint, const JointSpec *rates, Drift *drift,
                          Error *error);

const MarginalDrift *bsc_drift_marginal(const Drift *drift, size_t index);

/* R0′ x and xᵀ R0′ x, for one thread at a time. */
void bsc_drift_correlate(const Drift *drift, const double *x, double *product);
double bsc_drift_variance(const Drift *drift, const double *x);

/* v′ at fixed independent normals w, where c = R0 y = S w and S is the symmetric root of R0. It
 * takes n × n matrices and an eigenvalue problem. */
bsc_status bsc_drift_at_fixed_w(Pool *scratch, const Drift *drift, const double *y, const double *c,
                                double *rate, Error *error);

#endif
