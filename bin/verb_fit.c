#include "command.h"

const Command fit_command = {.name = "fit", .question = "Not in this version.", .example = ""};
