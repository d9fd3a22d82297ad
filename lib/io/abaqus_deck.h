/* The syntax of an Abaqus input file: keyword lines, each with data lines of fields below it. */
#ifndef BSC_IO_ABAQUS_DECK_H
#define BSC_IO_ABAQUS_DECK_H

#include "io/scanner.h"

/* What is left of a line's comma-separated fields. */
typedef struct {
    Text rest;
    Origin origin;
    Error *error;
} Fields;

typedef struct {
    Text name;
    Fields parameters;
} Keyword;

/* Passes over data and comments. False at the end of the text. */
bool bsc_deck_keyword(Scanner *scanner, Keyword *keyword);

/* False where a keyword or the end comes next. */
bool bsc_deck_line(Scanner *scanner, Fields *line);

/* Abaqus ignores letter case and blanks in keywords. `word` has neither capitals nor blanks. */
bool bsc_deck_is(Text text, const char *word);

/* The value, which may be empty; its bytes are NULL if the parameter is not there. */
Text bsc_deck_parameter(const Keyword *keyword, const char *name);

/* The next field, with no blanks or quotes around it. */
Text bsc_deck_field(Fields *fields);

/* Whether the field is a node's or an element's number. */
bool bsc_deck_is_tag(Text field, int64_t *tag);
bsc_status bsc_deck_tag(Fields *fields, const char *what, int64_t *tag);

/* Takes up to `most` numbers, which must be all the line has. An empty field is 0. */
bsc_status bsc_deck_numbers(Fields *fields, size_t most, double *numbers);

#endif
