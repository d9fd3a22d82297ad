/* The probability of failure by simulation, in the space of independent standard normals ξ.
 *
 * Every sample has a random stream of its own and the sums are taken in a fixed order, so no number
 * depends on how the scheduler divides the work. A run is "lost" if the limit state has no value at
 * its sample. */
#ifndef BSC_RELIABILITY_SAMPLING_SAMPLING_H
#define BSC_RELIABILITY_SAMPLING_SAMPLING_H

#include "core/scheduler.h"
#include "probability/field_sampler.h"

#include <math.h>

enum { OBSERVED_COUNT = 4 };

typedef struct {
    double z;                        /* NaN if the run was lost */
    double observed[OBSERVED_COUNT]; /* whatever else the caller wants to know of a sample */
    double weight;                   /* φ(ξ) over the sampling density */
    uint64_t remarks;                /* bits: RETRIED, and above it the caller's own */
} SampleResponse;

enum { RETRIED = 1 };

typedef struct Workspace Workspace;

typedef struct {
    const FieldSampler *field_sampler;
    const Scheduler *scheduler;
    void *self;
    /* BSC_NO_ANSWER means that the run is lost. */
    bsc_status (*respond)(void *self, size_t worker, const double *v, SampleResponse *response,
                          Error *error);
    bool expensive;       /* each run is a work item of its own */
    bool keeps_responses; /* for the estimate */
    uint64_t seed, first_stream;
    size_t samples;        /* at most */
    double target_cov;     /* or 0 */
    double least_pf;       /* subset simulation ends with a bound here; or 0 for its default */
    Workspace *workspaces; /* see bsc_sampler_prepare */
    Error *error;
} Sampler;

/* The moments of a weighted sample. */
typedef struct {
    double weight, mean, squares; /* the last about the mean */
} Scatter;

/* Lost runs are among the samples, and are not failures. */
typedef struct {
    double pf, variance;
    double upper_bound;      /* at 95 %, if no failure was seen */
    double lost_probability; /* what pf would gain if all lost runs were failures */
    double zero_probability; /* and if all samples with z = 0 were */
    double largest_share;    /* of one sample in pf */
    size_t samples, failures, zeros, lost, retried;
    bool lacks_zeros;    /* some batches were saved without their count of them */
    size_t levels, runs; /* of subset simulation */
    Error first_loss;
    Scatter z;
    size_t response_count;
    SampleResponse *responses;
} PfEstimate;

/* Infinite if no failure was seen, or if pf is too small for its variance to be computed. */
static inline double estimate_cov(const PfEstimate *estimate) {
    return estimate->pf > 0 && estimate->variance > 0 ? sqrt(estimate->variance) / estimate->pf
                                                      : INFINITY;
}

/* A mixture of isotropic normal densities. The first is the standard one, which bounds the weights
 * by the inverse of its share. */
typedef struct {
    size_t count;
    double *centres; /* one after another */
    double *shares, *deviations;
} Mixture;

/* Allocates a workspace for each of the scheduler's threads. */
bsc_status bsc_sampler_prepare(Pool *pool, Sampler *sampler);

bsc_status bsc_sample_plain(Pool *pool, const Sampler *sampler, PfEstimate *estimate);
bsc_status bsc_sample_latin(Pool *pool, const Sampler *sampler, PfEstimate *estimate);
bsc_status bsc_sample_mixture(Pool *pool, const Sampler *sampler, const Mixture *mixture,
                              PfEstimate *estimate);

/* `samples` is the number in each level. With a target CoV, whole runs are repeated. */
bsc_status bsc_sample_subsets(Pool *pool, const Sampler *sampler, PfEstimate *estimate);

/* The β-points as the search has them: β, and y with c = R0 y. */
typedef struct {
    size_t count;
    const double *betas, *ys;
} KnownPoints;

/* The density for importance sampling. Where runs are cheap, a pilot can add centres where failures
 * really are, which may be far from any β-point; `pilot_runs` counts its runs. If failure is not
 * rare, the mixture is the origin alone. */
bsc_status bsc_choose_mixture(Pool *pool, const Sampler *sampler, KnownPoints points,
                              bool with_pilot, Mixture *mixture, size_t *pilot_runs);

#endif
