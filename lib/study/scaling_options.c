#include "study/options.h"

const OptionSetter bsc_scaling_setters[] = {{0}};
