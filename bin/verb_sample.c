#include "command.h"

const Command sample_command = {
    .name = "sample", .question = "Not in this version.", .example = ""};
