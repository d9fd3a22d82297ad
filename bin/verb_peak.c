#include "command.h"

const Command peak_command = {
    "peak", "The peak load factor and its rate with size, with everything random at its mean.",
    "betascale peak examples/plate/plate.yaml --sizes 1,2,4", NULL};
