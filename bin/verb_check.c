#include "command.h"

const Command check_command = {.name = "check",
                               .question = "Is the case (or a mesh) valid, and what does it mean?",
                               .example =
                                   "betascale check examples/sen/sen.yaml --sizes 1 --set lc=30"};
