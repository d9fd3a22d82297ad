/* The options of `sample`. */
#ifndef BSC_STUDY_SAMPLE_OPTIONS_H
#define BSC_STUDY_SAMPLE_OPTIONS_H

#include "study/option.h"

/* All zero is the default. */
typedef struct {
    bool resume; /* for every verb */
} SampleOptions;

extern const OptionSetter bsc_sample_setters[];

#endif
