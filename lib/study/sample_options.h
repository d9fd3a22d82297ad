/* The options of `sample`. */
#ifndef BSC_STUDY_SAMPLE_OPTIONS_H
#define BSC_STUDY_SAMPLE_OPTIONS_H

#include "core/cluster.h"
#include "study/option.h"

/* All zero is the default. */
typedef struct {
    /* For every verb: */
    bool resume;
    const Cluster *cluster; /* NULL for a single process */
} SampleOptions;

extern const OptionSetter bsc_sample_setters[];

#endif
