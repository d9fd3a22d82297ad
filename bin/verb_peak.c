#include "command.h"

const Command peak_command = {
    .name = "peak",
    .question = "The peak load factor and its rate with size, with everything random at its mean.",
    .example = "betascale peak examples/plate/plate.yaml --sizes 1,2,4"};
