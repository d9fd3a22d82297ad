#include "command.h"

const Command tail_command = {.name = "tail", .question = "Not in this version.", .example = ""};
