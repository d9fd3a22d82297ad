#include "study/options.h"

static bsc_status set_resume(Options *options, const char *value, Error *error) {
    return bsc_option_switch(value, &options->sample.resume, error);
}

const OptionSetter bsc_sample_setters[] = {{"resume", set_resume}, {0}};
