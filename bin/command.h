/* The tool's verbs, as its user sees them. */
#ifndef BSC_BIN_COMMAND_H
#define BSC_BIN_COMMAND_H

#include <stdio.h>

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* what it takes, or NULL for a switch */
    const char *help;
} Flag;

typedef struct {
    const char *name, *question, *example;
    const Flag *flags; /* its own, up to one with no name */
} Command;

extern const Command check_command, peak_command, form_command;

/* NULL if there is none. */
const Command *find_command(const char *name);
const Flag *find_flag(const Command *command, const char *name, size_t length);

/* For the tool as a whole if the command is NULL. */
void print_help(const Command *command, FILE *stream);

#endif
