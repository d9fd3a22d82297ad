#include "command.h"

static const Flag flags[] = {
    {"target-beta", "B", "add the safety factors that give this beta at each size"},
    {"target-pf", "P", "the same, for a probability of failure"},
    {0}};

const Command tail_command = {
    .name = "tail",
    .question = "The distribution of strength, theta and safety factors against size.",
    .example = "betascale tail examples/safety-factors/safety-factors.yaml --target-beta 4.7",
    .flags = flags};
