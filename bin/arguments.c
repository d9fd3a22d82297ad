#include "arguments.h"

#include "core/number.h"
#include "core/pool.h"

#include <string.h>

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

/* --name, --name VALUE or --name=VALUE. Moves *words to the last word used. */
static bsc_status parse_flag(char *const **words, Arguments *arguments) {
    const char *word = long_form(**words), *equals = strchr(word, '=');
    const Flag *flag =
        word[1] == '-' ? find_flag(arguments->command, word + 2, strcspn(word + 2, "=")) : NULL;
    if (!flag)
        return misuse(arguments, "unknown option", word);
    if (!flag->value && equals)
        return misuse(arguments, "this option takes no value:", word);
    const char *value = equals ? equals + 1 : "true";
    if (flag->value && !equals)
        value = *++*words;
    if (!value)
        return misuse(arguments, "a value must follow", word);
    take(arguments, flag, value);
    return BSC_OK;
}

bsc_status parse_arguments(char *const *words, Arguments *arguments) {
    for (; *words; words++)
        if (**words == '-')
            TRY(parse_flag(&words, arguments));
        else if (arguments->command->operands && !arguments->subject)
            arguments->subject = *words;
        else if (arguments->path)
            return misuse(arguments, "only one case is taken, but there is also", *words);
        else
            arguments->path = *words;
    if (!arguments->path && !arguments->help)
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
