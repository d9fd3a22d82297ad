/* How to compute, as against what: the settings that are not part of a case. */
#ifndef BSC_STUDY_OPTIONS_H
#define BSC_STUDY_OPTIONS_H

#include "mechanics/specimen.h"
#include "reliability/optimizer.h"

typedef struct {
    size_t threads;
    const Optimizer *optimizer;
    Solver solver;
    bool dv_ds;
    bsc_progress progress;
    void *progress_data;
} Options;

Options bsc_default_options(void);
bsc_status bsc_options_set(Options *options, const char *name, const char *value, Error *error);

#endif
