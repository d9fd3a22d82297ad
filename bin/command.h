/* The tool's verbs, as its user sees them. */
#ifndef BSC_BIN_COMMAND_H
#define BSC_BIN_COMMAND_H

#include "betascale.h"

#include <stdio.h>

typedef struct Arguments Arguments;

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* what it takes, or NULL for a switch */
    const char *help;
} Flag;

typedef struct {
    const char *name, *question, *example;
    const Flag *flags; /* its own, up to one with no name */
    /* For a verb that takes a word before its file: both as the help shows them, and what puts them
     * into the study along with the settings. */
    const char *operands;
    bsc_status (*load)(const Arguments *arguments, bsc_study *study);
    /* For a command that asks nothing of a study: all of its work. */
    bsc_status (*act)(const Arguments *arguments);
} Command;

extern const Command check_command, peak_command, form_command, sample_command, tail_command,
    predict_command, fit_command, init_command;

/* NULL if there is none. */
const Command *find_command(const char *name);

/* The command's own flags and then the common ones, by index; NULL beyond the last. */
const Flag *flag_at(const Command *command, size_t index);

/* For the tool as a whole if the command is NULL. */
void print_help(const Command *command, FILE *stream);

#endif
