#include "command.h"

const Command predict_command = {
    .name = "predict",
    .question = "Mean strength against size, from a law or from deterministic runs.",
    .example = "betascale predict examples/malpasset/malpasset.yaml --set m=24"};
