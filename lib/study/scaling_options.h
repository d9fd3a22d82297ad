/* The options of `tail`, `fit` and `predict`. */
#ifndef BSC_STUDY_SCALING_OPTIONS_H
#define BSC_STUDY_SCALING_OPTIONS_H

#include "study/option.h"

/* All zero is the default. */
typedef struct {
    bool unused;
} ScalingOptions;

extern const OptionSetter bsc_scaling_setters[];

#endif
