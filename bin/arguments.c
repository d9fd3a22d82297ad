#include "arguments.h"

#include "core/choice.h"
#include "core/number.h"

#include <string.h>

enum { MAX_FLAGS = 64 };

static bsc_status misuse(const Arguments *arguments, const char *problem, const char *word) {
    fprintf(stderr, "betascale: %s '%s'; see 'betascale %s --help'\n", problem, word,
            arguments->command->name);
    return BSC_BAD_INPUT;
}

bsc_status complain(const bsc_study *study, bsc_status status) {
    if (status != BSC_OK)
        fprintf(stderr, "betascale: %s\n", bsc_study_message(study));
    return status;
}

static void take(Arguments *arguments, const Flag *flag, const char *value) {
    if (strcmp(flag->name, "json") == 0)
        arguments->json = true;
    else if (strcmp(flag->name, "quiet") == 0)
        arguments->quiet = true;
    else if (strcmp(flag->name, "help") == 0)
        arguments->help = true;
    else
        arguments->settings[arguments->setting_count++] = (Setting){flag, value};
    if (strcmp(flag->name, "output") == 0)
        arguments->folder = value;
}

static const char *long_form(const char *word) {
    if (strcmp(word, "-o") == 0)
        return "--output";
    return strcmp(word, "-h") == 0 ? "--help" : word;
}

static bsc_status find_flag(const Command *command, const char *word, const Flag **flag) {
    char spellings[MAX_FLAGS][40], given[80];
    const char *names[MAX_FLAGS] = {0};
    size_t count = 0, index = 0;
    Error error;
    for (; count < MAX_FLAGS && flag_at(command, count); count++) {
        snprintf(spellings[count], sizeof spellings[0], "--%s", flag_at(command, count)->name);
        names[count] = spellings[count];
    }
    snprintf(given, sizeof given, "%.*s", (int)strcspn(word, "="), word);
    const bsc_status status = bsc_choose(CHOICES_IN(names, count), "option", given, &index, &error);
    if (status != BSC_OK)
        fprintf(stderr, "betascale: %s; see 'betascale %s --help'\n", error.message, command->name);
    *flag = flag_at(command, index);
    return status;
}

/* --name, --name VALUE or --name=VALUE. Moves *words to the last word used. */
static bsc_status parse_flag(char *const **words, Arguments *arguments) {
    const char *word = long_form(**words), *equals = strchr(word, '=');
    const Flag *flag = NULL;
    TRY(find_flag(arguments->command, word, &flag));
    if (!flag->value && equals)
        return misuse(arguments, "this option takes no value:", word);
    const char *value = equals ? equals + 1 : "true";
    if (flag->value && !equals)
        value = *++*words;
    if (!value || (!equals && strncmp(value, "--", 2) == 0))
        return misuse(arguments, "a value must follow", word);
    take(arguments, flag, value);
    return BSC_OK;
}

bsc_status parse_arguments(char *const *words, Arguments *arguments) {
    for (bool flags = true; *words; words++)
        if (flags && strcmp(*words, "--") == 0)
            flags = false;
        else if (flags && **words == '-')
            TRY(parse_flag(&words, arguments));
        else if (arguments->command->operands && !arguments->subject)
            arguments->subject = *words;
        else if (arguments->path)
            return misuse(arguments, "only one file is taken, but there is also", *words);
        else
            arguments->path = *words;
    if (!arguments->path && !arguments->help && !arguments->command->act)
        return misuse(arguments, "a file must follow", arguments->command->name);
    return BSC_OK;
}

/* Gives how many there are, or 0 if the text is not numbers with commas between. */
static size_t parse_numbers(const char *text, double *numbers) {
    for (size_t count = 1;; count++, text++) {
        text = bsc_number_scan(text + strspn(text, " "), &numbers[count - 1]);
        if (!text || (*text != ',' && *text != '\0'))
            return 0;
        if (*text == '\0')
            return count;
    }
}

static bsc_status apply(Pool *pool, const Arguments *arguments, Setting setting, bsc_study *study) {
    const bool sizes = strcmp(setting.flag->name, "sizes") == 0;
    if (!sizes && strcmp(setting.flag->name, "set") != 0)
        return complain(study, bsc_study_set_option(study, setting.flag->name, setting.value));
    const char *equals = strchr(setting.value, '=');
    if (!sizes && !equals)
        return misuse(arguments, "--set takes NAME=VALUE, not", setting.value);
    const char *list = sizes ? setting.value : equals + 1;
    double *numbers = NEW(pool, double, strlen(list) + 1);
    const char *name = bsc_pool_text(pool, setting.value, strcspn(setting.value, "="));
    if (pool->failed) {
        fputs("betascale: out of memory\n", stderr);
        return BSC_SYSTEM_ERROR;
    }
    const size_t count = parse_numbers(list, numbers);
    if (count == 0)
        return misuse(arguments, "expected numbers with commas between, not", list);
    return complain(study, sizes ? bsc_study_set_sizes(study, count, numbers)
                                 : bsc_study_set_parameter(study, name, count, numbers));
}

bsc_status apply_settings(const Arguments *arguments, bsc_study *study) {
    Pool pool = {0};
    bsc_status status = BSC_OK;
    for (size_t i = 0; i < arguments->setting_count && status == BSC_OK; i++)
        status = apply(&pool, arguments, arguments->settings[i], study);
    bsc_pool_release(&pool);
    return status;
}
