#include "command.h"

#include <string.h>

static const Command *const commands[] = {&check_command,  &peak_command, &form_command,
                                          &sample_command, &tail_command, &predict_command,
                                          &fit_command,    NULL};

static const Flag common_flags[] = {
    {"json", NULL, "print one JSON object in place of the table"},
    {"output", "DIR", "(or -o) also write a report, plots, fields, JSON and CSV into DIR"},
    {"sizes", "1,2", "scale factors, in place of the case's"},
    {"set", "NAME=VALUE", "a parameter's value, or several with commas; may be repeated"},
    {"threads", "N", "how many results to work on at once (default: all processors)"},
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

static const Flag *find_among(const Flag *flags, const char *name, size_t length) {
    for (const Flag *flag = flags; flag && flag->name; flag++)
        if (strlen(flag->name) == length && strncmp(flag->name, name, length) == 0)
            return flag;
    return NULL;
}

const Flag *find_flag(const Command *command, const char *name, size_t length) {
    const Flag *own = find_among(command->flags, name, length);
    return own ? own : find_among(common_flags, name, length);
}

static void print_flags(const Flag *flags, FILE *stream) {
    for (const Flag *flag = flags; flag && flag->name; flag++) {
        const int used = fprintf(stream, "  --%s %s", flag->name, flag->value ? flag->value : "");
        fprintf(stream, "%*s%s\n", used < 24 ? 24 - used : 1, "", flag->help);
    }
}

void print_help(const Command *command, FILE *stream) {
    if (command) {
        fprintf(stream, "usage: betascale %s %s [options]\n\n%s\n\n", command->name,
                command->operands ? command->operands : "CASE", command->question);
        print_flags(command->flags, stream);
        print_flags(common_flags, stream);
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
