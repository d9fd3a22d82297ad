/* The options of `form`. */
#ifndef BSC_STUDY_RUN_FORM_OPTIONS_H
#define BSC_STUDY_RUN_FORM_OPTIONS_H

#include "reliability/search/beta_points.h"
#include "study/run/option.h"

typedef struct {
    const Optimizer *optimizer;
    SearchScope scope;
    bool dv_ds, allow_command, sorm, sensitivities, modes;
    char solve[128]; /* the name to solve for, or empty */
    /* 0 stands for the default: */
    double margin;         /* modes count up to the least β plus this */
    double ridge_step;     /* β times the angle between neighbouring modes on a ridge */
    double characteristic; /* p: resistances take their p-fractile, loads their (1 − p) */
    bool has_only_tips;    /* no flag: a survey of the stress has found tips and no ridge */
} FormOptions;

extern const OptionGroup bsc_form_options;

SearchOptions bsc_search_options(const Options *options);

#endif
