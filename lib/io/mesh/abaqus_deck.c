#include "io/mesh/abaqus_deck.h"

#include "core/number.h"

#include <string.h>

enum { MAX_NUMBER_LENGTH = 63, MAX_TAG_DIGITS = 18 };

/* The parameters of a set that take no value. */
static bool is_set_flag(Text field) {
    return bsc_deck_abbreviates(field, "generate") || bsc_deck_abbreviates(field, "internal") ||
           bsc_deck_abbreviates(field, "unsorted");
}

/* A keyword may be abbreviated: *Nod is *Node, though *Node Output starts with those letters
 * too. */
static KeywordKind kind_of(Text name) {
    static const struct {
        const char *name;
        KeywordKind kind;
    } keywords[] = {{"node", NODE_KEYWORD},
                    {"element", ELEMENT_KEYWORD},
                    {"nset", NSET_KEYWORD},
                    {"elset", ELSET_KEYWORD},
                    {"surface", SURFACE_KEYWORD},
                    {"solidsection", SECTION_KEYWORD},
                    {"beamsection", SECTION_KEYWORD},
                    {"shellsection", SECTION_KEYWORD},
                    {"membranesection", SECTION_KEYWORD},
                    {"include", INCLUDE_KEYWORD},
                    {"ngen", GENERATION_KEYWORD},
                    {"nfill", GENERATION_KEYWORD},
                    {"ncopy", GENERATION_KEYWORD},
                    {"nmap", GENERATION_KEYWORD},
                    {"elgen", GENERATION_KEYWORD},
                    {"elcopy", GENERATION_KEYWORD},
                    {"system", SYSTEM_KEYWORD},
                    {"part", PART_KEYWORD},
                    {"endpart", END_PART_KEYWORD},
                    {"instance", INSTANCE_KEYWORD},
                    {"endinstance", END_INSTANCE_KEYWORD}};
    KeywordKind kind = OTHER_KEYWORD;
    if (bsc_deck_is(name, "end")) /* some writers close the file with it */
        return kind;
    for (size_t k = 0; k < COUNT_OF(keywords); k++)
        if (bsc_deck_abbreviates(name, keywords[k].name))
            kind = kind == OTHER_KEYWORD ? keywords[k].kind : AMBIGUOUS_KEYWORD;
    return kind;
}

/* Passes over empty lines and comments. */
static bool has_more(Scanner *scanner) {
    while (bsc_scan_more(scanner) && scanner->at[0] == '*' && scanner->at[1] == '*')
        bsc_scan_line(scanner);
    return scanner->at < scanner->end;
}

bool bsc_deck_line(Scanner *scanner, Fields *line) {
    if (!has_more(scanner) || *scanner->at == '*')
        return false;
    *line = (Fields){.location = scanner->location, .error = scanner->error};
    line->rest = bsc_scan_line(scanner);
    return true;
}

/* A keyword line that ends in a comma goes on in the next, though some writers leave a stray one
 * before the data. */
static bool is_continued(Scanner *scanner, Text line) {
    if (line.bytes[line.length - 1] != ',' || !bsc_scan_more(scanner) || *scanner->at == '*')
        return false;
    Scanner ahead = *scanner;
    Fields next = {.rest = bsc_scan_line(&ahead)};
    const Text first = bsc_deck_field(&next);
    return memchr(first.bytes, '=', first.length) || (first.length >= 3 && is_set_flag(first));
}

bool bsc_deck_keyword(Scanner *scanner, Keyword *keyword) {
    while (has_more(scanner) && *scanner->at != '*')
        bsc_scan_line(scanner);
    if (scanner->at == scanner->end)
        return false;
    const SourceLocation location = scanner->location;
    const char *start = scanner->at + 1;
    Text line = bsc_scan_line(scanner);
    while (is_continued(scanner, line))
        line = bsc_scan_line(scanner);
    keyword->parameters =
        (Fields){{start, (size_t)(line.bytes + line.length - start)}, location, scanner->error};
    keyword->name = bsc_deck_field(&keyword->parameters);
    keyword->kind = kind_of(keyword->name);
    keyword->start = start - 1;
    return true;
}

/* What is left of the word after the text, or NULL if it does not start so. */
static const char *rest_of_word(Text text, const char *word) {
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.bytes[i] > ' ' && lower_case(text.bytes[i]) != *word++)
            return NULL;
    return word;
}

bool bsc_deck_is(Text text, const char *word) {
    const char *rest = rest_of_word(text, word);
    return rest && *rest == '\0';
}

bool bsc_deck_abbreviates(Text text, const char *word) {
    const char *rest = rest_of_word(text, word);
    return rest && rest > word;
}

Text bsc_deck_field(Fields *fields) {
    Text field = {fields->rest.bytes, 0};
    for (bool quoted = false;
         field.length < fields->rest.length && (quoted || field.bytes[field.length] != ',');)
        quoted ^= field.bytes[field.length++] == '"';
    const size_t taken = field.length + (field.length < fields->rest.length);
    fields->rest = (Text){field.bytes + taken, fields->rest.length - taken};
    return bsc_text_unquoted(bsc_text_trimmed(field));
}

Text bsc_deck_parameter(const Keyword *keyword, const char *name) {
    for (Fields fields = keyword->parameters; fields.rest.length > 0;) {
        const Text field = bsc_deck_field(&fields);
        const char *equals = memchr(field.bytes, '=', field.length);
        const size_t length = equals ? (size_t)(equals - field.bytes) : field.length;
        const size_t taken = length + (equals != NULL);
        const Text key = {field.bytes, length};
        if (equals ? bsc_deck_abbreviates(key, name) : bsc_deck_is(key, name))
            return bsc_text_unquoted(
                bsc_text_trimmed((Text){field.bytes + taken, field.length - taken}));
    }
    return (Text){NULL, 0};
}

bsc_status bsc_deck_generates(const Keyword *keyword, bool *ranges) {
    *ranges = bsc_deck_parameter(keyword, "generate").bytes != NULL;
    for (Fields fields = keyword->parameters; fields.rest.length > 0;) {
        const Text field = bsc_deck_field(&fields);
        if (field.length > 0 && !memchr(field.bytes, '=', field.length) && !is_set_flag(field))
            return BAD_INPUT_AT(fields.error, fields.location,
                                "*%.*s has no parameter '%.*s'; a range is marked by 'generate'",
                                EXCERPT(keyword->name), EXCERPT(field));
        *ranges = *ranges || bsc_deck_abbreviates(field, "generate");
    }
    return BSC_OK;
}

bool bsc_deck_is_tag(Text field, int64_t *tag) {
    size_t i = 0;
    for (*tag = 0; i < field.length && i < MAX_TAG_DIGITS && is_digit(field.bytes[i]); i++)
        *tag = 10 * *tag + (field.bytes[i] - '0');
    return i > 0 && i == field.length;
}

bsc_status bsc_deck_tag(Fields *fields, const char *what, int64_t *tag) {
    const Text field = bsc_deck_field(fields);
    if (bsc_deck_is_tag(field, tag))
        return BSC_OK;
    if (field.length == 0)
        return BAD_INPUT_AT(fields->error, fields->location, "%s is missing", what);
    return BAD_INPUT_AT(fields->error, fields->location, "expected %s, not '%.*s'", what,
                        EXCERPT(field));
}

/* As in Fortran, an exponent may start with D. */
static bool parse_number(Text field, double *number) {
    char text[MAX_NUMBER_LENGTH + 1] = "0";
    if (field.length > MAX_NUMBER_LENGTH)
        return false;
    for (size_t i = 0; i < field.length; i++)
        text[i] = (char)(lower_case(field.bytes[i]) == 'd' ? 'e' : field.bytes[i]);
    return bsc_number_parse(text, number);
}

bsc_status bsc_deck_numbers(Fields *fields, size_t most, double *numbers) {
    for (size_t i = 0; fields->rest.length > 0; i++) {
        const Text field = bsc_deck_field(fields);
        if (i >= most && field.length > 0)
            return BAD_INPUT_AT(fields->error, fields->location,
                                "this line has more than %zu numbers", most);
        if (i < most && !parse_number(field, &numbers[i]))
            return BAD_INPUT_AT(fields->error, fields->location, "expected a number, not '%.*s'",
                                EXCERPT(field));
    }
    return BSC_OK;
}
