#include "command.h"

static const Flag flags[] = {
    {"optimizer", "NAME", "the search for the beta-point: ihlrf (default), hlrf or nlopt"},
    {"dv-ds", NULL, "add the rate of the beta-point's values with size, at fixed normals"},
    {0}};

const Command form_command = {
    .name = "form",
    .question = "Beta, the probability of failure, dbeta/ds in two parts, the tail-offset indices.",
    .example = "betascale form examples/sen/sen.yaml --sizes 1,2 --set lc=30",
    .flags = flags};
