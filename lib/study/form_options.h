/* The options of `form`. */
#ifndef BSC_STUDY_FORM_OPTIONS_H
#define BSC_STUDY_FORM_OPTIONS_H

#include "reliability/optimizer.h"
#include "study/option.h"

typedef struct {
    const Optimizer *optimizer;
    bool dv_ds;
} FormOptions;

extern const OptionSetter bsc_form_setters[];

#endif
