/* The options that all verbs share, and the table of options as a whole. */
#include "study/run/options.h"

#include <math.h>

static void choose_solver(Options *options, size_t index) {
    options->solver = bsc_choice_row(bsc_linear_solvers(), index);
}

static const Option rows[] = {
    {"json", FOR_STUDIES, NULL, "print one JSON object in place of the table", .kind = TOOL_OPTION},
    {"output", FOR_STUDIES | FOR_INIT, "DIR",
     "also write a report, plots, fields, JSON and CSV into DIR", AS_TEXT(output), .letter = 'o',
     .other_help = {FOR_INIT, "the folder to copy into, as DIR above"}, .is_without_effect = true},
    {"sizes", FOR_CASES, "1,2", "scale factors, in place of the case's", .kind = CASE_OPTION},
    {"set", FOR_CASES, "NAME=VALUE", "a parameter's value, or several with commas; may be repeated",
     .kind = CASE_OPTION},
    {"adapt", FOR_CASES, NULL, "choose a model's mesh at each size, and report the error left",
     AS_SWITCH(adapt)},
    {"threads", FOR_STUDIES, "N", "how many threads to work with (default: all processors)",
     AS_COUNT(threads, 1, 1024), .is_without_effect = true},
    {"solver", FOR_STUDIES, "NAME",
     "for a model (default: iterative; direct is slow, petsc for large solids)",
     AS_ROW(choose_solver, bsc_linear_solvers)},
    {"resume", FOR_STUDIES, NULL, "with -o: go on from what an interrupted run saved in DIR",
     AS_SWITCH(sample.resume), .is_without_effect = true},
    {"quiet", FOR_STUDIES, NULL, "show no progress", .kind = TOOL_OPTION},
    {"help", FOR_STUDIES | FOR_INIT, NULL, "show this text", .kind = TOOL_OPTION, .letter = 'h'},
};

static const OptionGroup common_options = {rows, COUNT_OF(rows)};

/* In the order of the help. */
static const OptionGroup *const groups[] = {&bsc_sample_options, &bsc_form_options,
                                            &bsc_scaling_options, &common_options, NULL};

const Option *bsc_option_at(size_t index) {
    for (const OptionGroup *const *group = groups; *group; group++) {
        if (index < (*group)->count)
            return &(*group)->rows[index];
        index -= (*group)->count;
    }
    return NULL;
}

Options bsc_default_options(void) {
    return (Options){
        .threads = 1, .seed = 1, .target_beta = NAN, .form.optimizer = bsc_default_optimizer()};
}

bsc_status bsc_options_set(Options *options, const char *name, const char *value, Error *error) {
    const char *names[MAX_OPTIONS] = {0};
    size_t index = 0;
    for (size_t k = 0; k < MAX_OPTIONS && bsc_option_at(k); k++) {
        const Option *row = bsc_option_at(k);
        names[k] = row->kind == CASE_OPTION || row->kind == TOOL_OPTION ? NULL : row->name;
    }
    TRY(bsc_choose(CHOICES(names), "option", name, &index, error));
    const Option *option = bsc_option_at(index);
    TRY(bsc_at_location(bsc_option_store(option, value, options, error),
                        (SourceLocation){.key = name}, error));
    bsc_option_log_add(&options->log, option, value);
    return BSC_OK;
}
