/* Runs a case's limit state for the samples, on a copy of the instance for each thread. */
#ifndef BSC_STUDY_SAMPLE_SAMPLE_RUNNER_H
#define BSC_STUDY_SAMPLE_SAMPLE_RUNNER_H

#include "reliability/sampling/sampling.h"
#include "study/run/verb.h"

/* What is observed of a model. Saved runs hold these numbers, so new ones go at the end. */
enum { OBSERVED_PEAK, OBSERVED_CRACK_X, OBSERVED_CRACK_Y, OBSERVED_CRACK_Z };
enum {
    PATH_BRANCHED = RETRIED << 1,
    PATH_CUT_SHORT = RETRIED << 2,
    MESH_TOO_COARSE = RETRIED << 3,
    POINT_CRUSHED = RETRIED << 4,
    BODY_RECOVERS = RETRIED << 5,
    OVERLOADED = RETRIED << 6,
    BARS_IDLE = RETRIED << 7,
    CONCRETE_CRUSHED = RETRIED << 8
};

/* Fills in the sampler's `self`, `respond`, `expensive` and `keeps_responses`. */
bsc_status bsc_sample_runner(Instance *instance, const Options *options, Sampler *sampler);

#endif
