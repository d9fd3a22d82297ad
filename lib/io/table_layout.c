#include "io/table_layout.h"

#include "core/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

size_t bsc_column_number(const TableRequest *request, TableColumn column) {
    const char *name = request->names[column];
    return strspn(name, "0123456789") == strlen(name) ? strtoul(name, NULL, 10) : 0;
}

const char *bsc_column_heading(const TableRequest *request, TableColumn column) {
    return request->names[column][0] ? request->names[column] : bsc_table_columns[column].name;
}

static size_t stored(const Row *row) {
    return row->filled < MAX_CELLS ? row->filled : MAX_CELLS;
}

bool bsc_row_is_decoration(const Row *row) {
    size_t strokes = 0;
    for (size_t i = 0; i < stored(row) && !row->comment; i++)
        for (size_t k = 0; k < row->cells[i].length; k++, strokes++)
            if (!strchr("-=_+| ", row->cells[i].start[k]))
                return false;
    return row->comment || strokes >= 3;
}

static size_t numeral_count(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < stored(row); i++)
        count += bsc_word_numeral(row->cells[i], &(Numeral){0});
    return count;
}

static bool has_no_number(const Row *row) {
    for (size_t i = 0; i < stored(row); i++)
        if (bsc_word_has_digit(row->cells[i]) && !bsc_word_is_unit(row->cells[i]))
            return false;
    return true;
}

static bool is_ruled_off(const Row *row) {
    const char *below = row->next + strspn(row->next, " \t");
    return strncmp(below, "---", 3) == 0 || strncmp(below, "===", 3) == 0;
}

/* Under a header: a rule, units, or one more word that is ruled off from a single column. Other
 * words might be a test that failed, or the true header below a title. */
static bool is_subheading(const Row *row, const TableLayout *layout) {
    const Word strength = bsc_row_cell(row, layout->places[STRENGTH_COLUMN]);
    return bsc_row_is_decoration(row) ||
           (has_no_number(row) && (bsc_word_is_unit(strength) || bsc_word_is_unit(row->cells[0]) ||
                                   (layout->width > 1 && bsc_word_is(strength, "-")) ||
                                   (layout->width == 1 && is_ruled_off(row))));
}

static bool looks_like_data(const Row *row, const TableLayout *layout) {
    const size_t numerals = numeral_count(row);
    const Word strength = bsc_row_cell(row, layout->places[STRENGTH_COLUMN]);
    return numerals == stored(row) ||
           (row->count >= layout->filled && row->filled <= layout->width &&
            (2 * numerals >= stored(row) || bsc_word_numeral(strength, &(Numeral){0})));
}

typedef struct {
    size_t place, matches;
    Word unit;
} Match;

static Match find_heading(const Row *row, const char *name) {
    Match match = {ABSENT, 0, {"", 0}};
    for (size_t i = 0; i < stored(row); i++) {
        Word unit;
        if (bsc_word_is_heading(row->cells[i], name, &unit))
            match = (Match){i, match.matches + 1, unit};
    }
    return match;
}

static Match find_column(const Row *row, const TableRequest *request, TableColumn column) {
    static const char *const deviations[] = {"sd", "stdev", "std dev", "standard deviation"};
    const size_t number = bsc_column_number(request, column);
    if (request->wanted[column] == UNWANTED || number > 0)
        return (Match){request->wanted[column] == UNWANTED ? ABSENT : number - 1, 1, {"", 0}};
    Match match = find_heading(row, bsc_column_heading(request, column));
    for (size_t i = 0; i < COUNT_OF(deviations) && column == STD_COLUMN; i++)
        if (match.matches == 0 && !request->names[column][0])
            match = find_heading(row, deviations[i]);
    return match;
}

/* False unless the row names every column that must be there. */
static bool match_header(const Row *row, const TableRequest *request, Match *matches) {
    for (size_t i = 0; i < stored(row) && row->separator == BLANKS; i++)
        if (bsc_word_is(row->cells[i], "=") || bsc_word_is(row->cells[i], "of"))
            return false; /* a sentence */
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++) {
        matches[c] = find_column(row, request, c);
        if (matches[c].matches == 0 && request->wanted[c] == REQUIRED)
            return false;
    }
    return true;
}

static bsc_status check_header(const Match *matches, const TableRequest *request, Error *error) {
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        if (matches[c].matches > 1)
            return BAD_INPUT(error,
                             "%zu columns are called '%s': give the number of the right one, with "
                             "--column %s=NUMBER",
                             matches[c].matches, bsc_column_heading(request, c),
                             bsc_table_columns[c].name);
    const Word of_std = matches[STD_COLUMN].unit, of_strength = matches[STRENGTH_COLUMN].unit;
    const bool alike = of_std.length == of_strength.length &&
                       strncasecmp(of_std.start, of_strength.start, of_std.length) == 0;
    if (bsc_word_is(of_std, "%") || (of_std.length > 0 && of_strength.length > 0 && !alike))
        return BAD_INPUT(error, "the deviation must be in the unit of the strength, not in '%.*s'",
                         (int)of_std.length, of_std.start);
    return BSC_OK;
}

/* Such as "1.8x7" or "<2.5": a mistyped first row must not pass for a title. */
static bool starts_as_number(Word word) {
    return word.length > 0 &&
           (is_digit(word.start[0]) ||
            (word.length > 1 && strchr("+-.,<>~", word.start[0]) && is_digit(word.start[1])));
}

/* Prose may name the columns too, so the header is the last such line above the numbers. Any other
 * line below it is the first row, even if it will be refused. */
bsc_status bsc_layout_by_header(Row *row, const TableRequest *request, TableLayout *layout,
                                Error *error) {
    Match header[TABLE_COLUMN_COUNT] = {0}, matches[TABLE_COLUMN_COUNT];
    *layout = (TableLayout){0};
    while (bsc_rows_next(row)) {
        if (match_header(row, request, matches) && !(row->comment && layout->header_line > 0)) {
            *layout =
                (TableLayout){.width = row->count, .filled = row->filled, .header_line = row->line};
            memcpy(header, matches, sizeof header);
            for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
                layout->places[c] = matches[c].place;
        } else if (layout->header_line > 0 && !is_subheading(row, layout)) {
            layout->first_line = layout->first_line > 0 ? layout->first_line : row->line;
            if (looks_like_data(row, layout))
                break;
            if (row->separator == BLANKS && row->filled != layout->filled &&
                2 * numeral_count(row) <= stored(row))
                *layout = (TableLayout){0}; /* those were words of a sentence */
        }
    }
    return layout->header_line > 0 ? check_header(header, request, error) : BSC_OK;
}

/* A line above the numbers may still name the columns that are optional. */
static void place_columns(const Row *row, const TableRequest *request, TableLayout *layout) {
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++) {
        const Match match = find_column(row, request, c);
        if (match.matches == 1)
            layout->places[c] = match.place;
    }
}

/* The last row shows how many cells a row has. */
void bsc_layout_by_numbers(Row *row, const TableRequest *request, TableLayout *layout) {
    const char *start = row->next;
    const size_t start_line = row->next_line;
    *layout = (TableLayout){0};
    while (bsc_rows_next(row))
        if (!bsc_row_is_decoration(row) && numeral_count(row) > 0)
            layout->width = layout->filled = row->count;
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        layout->places[c] = bsc_column_number(request, c) - 1; /* which for none is ABSENT */
    row->next = start;
    row->next_line = start_line;
    while (layout->width > 0 && layout->first_line == 0 && bsc_rows_next(row)) {
        const Word strength = bsc_row_cell(row, layout->places[STRENGTH_COLUMN]);
        if (!row->comment && (looks_like_data(row, layout) ||
                              (row->count == layout->width && starts_as_number(strength))))
            layout->first_line = row->line;
        else if (row->count == layout->width)
            place_columns(row, request, layout);
    }
}
