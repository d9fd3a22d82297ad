#include "command.h"

#include <string.h>

enum { HELP_COLUMN = 24 };

static const Command *const commands[] = {&check_command,  &peak_command, &form_command,
                                          &sample_command, &tail_command, &predict_command,
                                          &fit_command,    &init_command, NULL};

static const Flag common_flags[] = {
    {"json", NULL, "print one JSON object in place of the table"},
    {"output", "DIR", "(or -o) also write a report, plots, fields, JSON and CSV into DIR"},
    {"sizes", "1,2", "scale factors, in place of the case's"},
    {"set", "NAME=VALUE", "a parameter's value, or several with commas; may be repeated"},
    {"threads", "N", "how many threads to work with (default: all processors)"},
    {"solver", "NAME", "for a model: iterative (default), or direct, the slow reference"},
    {"resume", NULL, "with -o: go on from what an interrupted run saved in DIR"},
    {"quiet", NULL, "show no progress"},
    {"help", NULL, "show this text"},
    {0}};

const Command *find_command(const char *name) {
    const Command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

/* A command that acts without a study has only the last of the common flags, which is --help. */
const Flag *flag_at(const Command *command, size_t index) {
    const size_t common = sizeof common_flags / sizeof(Flag) - 1;
    for (const Flag *own = command->flags; own && own->name; own++)
        if (index-- == 0)
            return own;
    index += command->act ? common - 1 : 0;
    return index < common ? &common_flags[index] : NULL;
}

static void print_flag(const Flag *flag, FILE *stream) {
    const int used = fprintf(stream, "  --%s %s", flag->name, flag->value ? flag->value : "");
    fprintf(stream, "%*s%s\n", used < HELP_COLUMN - 2 ? HELP_COLUMN - used : 2, "", flag->help);
}

void print_help(const Command *command, FILE *stream) {
    if (command) {
        fprintf(stream, "usage: betascale %s %s [options]\n\n%s\n\n", command->name,
                command->operands ? command->operands : "CASE", command->question);
        for (size_t k = 0; flag_at(command, k); k++)
            print_flag(flag_at(command, k), stream);
        fprintf(stream, "\nexample: %s\n", command->example);
        return;
    }
    fputs("usage: betascale VERB CASE [options]\n\n"
          "How the reliability of a concrete-like structure changes with its size.\n\n",
          stream);
    for (const Command *const *each = commands; *each; each++)
        fprintf(stream, "  %-8s %s\n", (*each)->name, (*each)->question);
    fputs("\n'betascale VERB --help' has the options, and 'betascale --version' the version.\n"
          "Exit codes: 0 done, 1 the system failed, 2 bad input, 3 no trustworthy answer.\n",
          stream);
}
