#include "study/options.h"

const OptionSetter bsc_sample_setters[] = {{0}};
