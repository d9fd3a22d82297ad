/* The options of `form`. */
#ifndef BSC_STUDY_FORM_OPTIONS_H
#define BSC_STUDY_FORM_OPTIONS_H

#include "reliability/beta_points.h"
#include "study/option.h"

typedef struct {
    const Optimizer *optimizer;
    SearchScope scope;
    bool dv_ds, allow_command;
} FormOptions;

extern const OptionSetter bsc_form_setters[];

SearchOptions bsc_search_options(const Options *options);

#endif
