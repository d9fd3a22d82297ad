#include "command.h"

const Command check_command = {"check", "Is the case (or a mesh) valid, and what does it mean?",
                               "betascale check examples/sen/sen.yaml --sizes 1 --set lc=30", NULL};
