/* The lines of a table in text, cut into cells. */
#ifndef BSC_IO_CELLS_H
#define BSC_IO_CELLS_H

#include "core/pool.h"

enum { MAX_CELLS = 1000, BLANKS = ' ' /* as a separator, any run of spaces and tabs */ };

/* With no quotes or blanks around it, and no NUL after it. */
typedef struct {
    const char *start;
    size_t length;
} Word;

typedef struct {
    const char *next; /* the text that is left, up to a NUL */
    char separator;
    size_t line, next_line;
    bool comment;         /* the line starts with '#' and a blank or a small letter */
    size_t count, filled; /* of cells, and up to the last that is not empty; may pass MAX_CELLS */
    Word cells[MAX_CELLS];
} Row;

void bsc_rows_start(Row *row, const char *text, char separator);

/* Moves to the next line that is not empty. False at the end. */
bool bsc_rows_next(Row *row);

/* An empty word if the row is too short. */
Word bsc_row_cell(const Row *row, size_t index);

Word bsc_word_trim(Word word);

/* Whether it is this text, in any letter case. */
bool bsc_word_is(Word word, const char *text);

bool bsc_word_has_digit(Word word);

/* A unit of length or stress, or anything in brackets. */
bool bsc_word_is_unit(Word word);

/* Whether a heading is this name, perhaps with a unit: "Size (mm)", "size_mm", "size in mm". */
bool bsc_word_is_heading(Word word, const char *name, Word *unit);

typedef struct {
    double value;
    char mark;      /* '.', ',' or 0 */
    bool thousands; /* the mark could as well group thousands, as in 1,250 */
} Numeral;

/* False unless the whole word is one number, with a decimal point or comma. */
bool bsc_word_numeral(Word word, Numeral *numeral);

#endif
