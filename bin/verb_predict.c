#include "command.h"

const Command predict_command = {
    .name = "predict", .question = "Not in this version.", .example = ""};
