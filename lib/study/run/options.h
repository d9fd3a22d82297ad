/* The settings of a run that are not part of its case. An option is a field here or in one of the
 * groups' structures, and a row (see option.h) in the .c file of the same name. */
#ifndef BSC_STUDY_RUN_OPTIONS_H
#define BSC_STUDY_RUN_OPTIONS_H

#include "mechanics/solve/linear_solver.h"
#include "study/run/form_options.h"
#include "study/run/option_log.h"
#include "study/run/sample_options.h"
#include "study/run/scaling_options.h"

enum { MAX_PATH_LENGTH = 4096 };

struct Options {
    size_t threads, seed;
    const LinearSolver *solver;       /* NULL for the default */
    const LinearSolver *petsc_solver; /* set by a program that has it */
    bool adapt;
    double target_beta;           /* NaN if there is none */
    char output[MAX_PATH_LENGTH]; /* the folder that the results will be saved in, or empty */
    /* If not NULL, the run leaves that folder locked until this pool is released. */
    Pool *lock_holder;
    FormOptions form;
    SampleOptions sample;
    ScalingOptions scaling;
    OptionLog log;
    bsc_progress progress;
    void *progress_data;
};

/* The rows of all groups, of which there may be MAX_OPTIONS. NULL beyond the last. */
const Option *bsc_option_at(size_t index);

Options bsc_default_options(void);

/* Stores the value of the option of that name, and logs it. */
bsc_status bsc_options_set(Options *options, const char *name, const char *value, Error *error);

#endif
