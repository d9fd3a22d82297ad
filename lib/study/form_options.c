#include "study/options.h"

static bsc_status set_optimizer(Options *options, const char *value, Error *error) {
    return bsc_optimizer_find(value, &options->form.optimizer, error);
}

static bsc_status set_dv_ds(Options *options, const char *value, Error *error) {
    return bsc_option_switch(value, &options->form.dv_ds, error);
}

const OptionSetter bsc_form_setters[] = {{"optimizer", set_optimizer}, {"dv-ds", set_dv_ds}, {0}};
