/* The text is read with each separator in turn. All readings that succeed must agree. */
#include "io/table_reader.h"

#include "core/number.h"
#include "io/table_layout.h"

#include <math.h>
#include <string.h>

enum { QUOTED_LENGTH = 40 };

static const char SEPARATORS[] = {';', '\t', ',', BLANKS};

/* How the numbers of a column are written: the first line with each kind, or 0. */
typedef struct {
    size_t point, comma, bare;
    size_t decimal; /* a mark that cannot be grouping thousands */
} Marks;

typedef struct {
    Pool *pool;
    const TableRequest *request;
    Row *row;
    TableLayout layout;
    Marks marks[TABLE_COLUMN_COUNT];
    Table table;
    size_t line; /* that a refusal is about */
    Error error;
} Reading;

static int quoted_length(Word word) {
    return word.length < QUOTED_LENGTH ? (int)word.length : QUOTED_LENGTH;
}

static bsc_status check_value(TableColumn column, double value, Error *error) {
    if (column >= FIRST_INPUT_COLUMN)
        return bsc_law_number_check(bsc_table_columns[column].input, value, error);
    if (column == COUNT_COLUMN && (value != floor(value) || value < 1 || value > 1e9))
        return BAD_INPUT(error, "a count must be a whole number from 1 to 1e9, not %g", value);
    if (column == STD_COLUMN && value < 0)
        return BAD_INPUT(error, "a deviation cannot be negative, but is %g", value);
    if (column != STD_COLUMN && !(value > 0))
        return BAD_INPUT(error, "a %s must be positive, not %g", bsc_table_columns[column].name,
                         value);
    return BSC_OK;
}

static void note_first(size_t *first_line, bool applies, size_t line) {
    if (applies && *first_line == 0)
        *first_line = line;
}

static bsc_status read_cell(Reading *reading, TableColumn column) {
    const Word word = bsc_row_cell(reading->row, reading->layout.places[column]);
    const char *name = bsc_table_columns[column].name, decimal = reading->request->decimal;
    Table *table = &reading->table;
    Marks *marks = &reading->marks[column];
    Numeral numeral;
    if (word.length == 0)
        return BAD_INPUT(&reading->error, "the %s, in column %zu, is missing", name,
                         reading->layout.places[column] + 1);
    if (!bsc_word_numeral(word, &numeral) || (decimal && numeral.mark && numeral.mark != decimal))
        return BAD_INPUT(&reading->error,
                         "expected a number for the %s, not '%.*s' (a line that is no test must "
                         "start with '# ')",
                         name, quoted_length(word), word.start);
    TRY(check_value(column, numeral.value, &reading->error));
    note_first(&marks->point, numeral.mark == '.', reading->line);
    note_first(&marks->comma, numeral.mark == ',', reading->line);
    note_first(&marks->bare, numeral.mark == 0, reading->line);
    note_first(&marks->decimal, numeral.mark != 0 && !numeral.thousands, reading->line);
    table->columns[column] = GROW(reading->pool, double, table->columns[column], table->count);
    if (!table->columns[column])
        return NO_MEMORY(&reading->error);
    table->columns[column][table->count] = numeral.value;
    return BSC_OK;
}

static bsc_status refuse_summary(Reading *reading) {
    static const char *const labels[] = {
        "mean", "average", "avg", "median", "std", "stdev", "sd",
        "cov",  "cv",      "sum", "total",  "min", "max",   "standard deviation"};
    Word label = bsc_row_cell(reading->row, 0);
    label.length -= label.length > 0 && strchr(":.", label.start[label.length - 1]);
    if (reading->table.count == 0 || label.length == 0 || is_digit(label.start[0]))
        return BSC_OK;
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (bsc_word_is(label, labels[i]))
            return BAD_INPUT(&reading->error,
                             "the row '%s' sums up others and is no test: delete it, or start its "
                             "line with '# '",
                             labels[i]);
    return BSC_OK;
}

static bsc_status check_width(Reading *reading) {
    const Row *row = reading->row;
    const TableLayout *layout = &reading->layout;
    if (row->count >= layout->filled && row->filled <= layout->width)
        return BSC_OK;
    bsc_error_set(&reading->error, "this row has %zu cell%s, but the %s has %zu", row->count,
                  row->count > 1 ? "s" : "", layout->header_line > 0 ? "header" : "last row",
                  layout->filled);
    if (row->separator == ',' && row->filled > layout->width)
        bsc_error_append(&reading->error, "; with decimal commas, put semicolons between cells");
    else if (reading->table.count == 0 && layout->header_line > 0)
        bsc_error_append(&reading->error, "; columns may be given by number, as with --column "
                                          "strength=2");
    else
        bsc_error_append(&reading->error, "; a line that is no test must start with '# '");
    return BSC_BAD_INPUT;
}

/* Where sizes are not needed, a column of that name may hold labels. */
static void pass_over_size_labels(Reading *reading) {
    size_t *place = &reading->layout.places[SIZE_COLUMN];
    if (reading->request->wanted[SIZE_COLUMN] == OPTIONAL &&
        !bsc_word_numeral(bsc_row_cell(reading->row, *place), &(Numeral){0}))
        *place = ABSENT;
}

static bsc_status read_row(Reading *reading) {
    Table *table = &reading->table;
    reading->line = reading->row->line;
    if (table->count == MAX_TABLE_ROWS)
        return BAD_INPUT(&reading->error, "a table may have at most %d rows", MAX_TABLE_ROWS);
    if (reading->row->filled > MAX_CELLS)
        return BAD_INPUT(&reading->error, "a row may have at most %d cells", MAX_CELLS);
    TRY(check_width(reading));
    TRY(refuse_summary(reading));
    if (table->count == 0)
        pass_over_size_labels(reading);
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        if (reading->layout.places[c] != ABSENT)
            TRY(read_cell(reading, c));
    table->count++;
    table->last_line = reading->line;
    return BSC_OK;
}

/* Semicolons between cells go with decimal commas. So 1,250 is in doubt without them, and with them
 * 1.250 is, where it stands among whole numbers. */
static bsc_status check_marks(Reading *reading) {
    const bool semicolons = reading->row->separator == ';' && reading->layout.width > 1;
    Marks all = {0};
    size_t doubtful = 0;
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++) {
        const Marks *marks = &reading->marks[c];
        note_first(&all.point, true, marks->point);
        note_first(&all.comma, true, marks->comma);
        note_first(&all.decimal, true, marks->decimal);
        note_first(&doubtful, !semicolons, marks->comma);
        note_first(&doubtful, semicolons && marks->bare > 0, marks->point);
    }
    if (all.point > 0 && all.comma > 0) {
        reading->line = all.point > all.comma ? all.point : all.comma;
        return BAD_INPUT(&reading->error,
                         "numbers are written with a point on line %zu and with a comma on line "
                         "%zu: use one decimal mark, and none for thousands",
                         all.point, all.comma);
    }
    if (doubtful == 0 || all.decimal > 0 || reading->request->decimal)
        return BSC_OK;
    reading->line = doubtful;
    return BAD_INPUT(&reading->error,
                     "the %s here may mark decimals or thousands: give --decimal %s, or write the "
                     "numbers with no mark for thousands",
                     all.comma ? "comma" : "point", all.comma ? "comma" : "point");
}

static bsc_status check_places(Reading *reading) {
    const size_t *places = reading->layout.places;
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        for (TableColumn other = 0; other < c && places[c] != ABSENT; other++)
            if (places[other] == places[c])
                return BAD_INPUT(&reading->error, "column %zu cannot be both the %s and the %s",
                                 places[c] + 1, bsc_table_columns[other].name,
                                 bsc_table_columns[c].name);
    return BSC_OK;
}

static void rewind_rows(const Reading *reading, const char *text, char separator) {
    for (size_t line = 0; line < reading->request->skip && *text; line++) {
        text += strcspn(text, "\r\n");
        text += *text == '\r';
        text += *text == '\n';
    }
    bsc_rows_start(reading->row, text, separator);
    reading->row->next_line += reading->request->skip;
}

static bool goes_by_header(const TableRequest *request) {
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        if (request->wanted[c] == REQUIRED && bsc_column_number(request, c) == 0)
            return true;
    return false;
}

/* Leaves the line at 0 if it finds no table at all. */
static bsc_status read_with(Reading *reading, const char *text, char separator) {
    TableLayout *layout = &reading->layout;
    bsc_status status = BSC_OK;
    rewind_rows(reading, text, separator);
    if (goes_by_header(reading->request))
        status = bsc_layout_by_header(reading->row, reading->request, layout, &reading->error);
    else
        bsc_layout_by_numbers(reading->row, reading->request, layout);
    reading->line = layout->header_line > 0 ? layout->header_line : layout->first_line;
    TRY(status);
    if (layout->first_line == 0)
        return BAD_INPUT(&reading->error, "there are no rows of numbers");
    TRY(check_places(reading));
    rewind_rows(reading, text, separator);
    reading->table.first_line = layout->first_line;
    while (bsc_rows_next(reading->row))
        if (reading->row->line >= layout->first_line && !bsc_row_is_decoration(reading->row))
            TRY(read_row(reading));
    return check_marks(reading);
}

static bool same_tests(const Table *a, const Table *b) {
    bool same = a->count == b->count;
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT && same; c++)
        same = !a->columns[c] || !b->columns[c] ||
               memcmp(a->columns[c], b->columns[c], a->count * sizeof(double)) == 0;
    return same;
}

/* Of two refusals, the one from the likelier separator: that which got further, or sees more
 * columns. */
static bool tells_more(const Reading *a, const Reading *b) {
    if (a->table.count != b->table.count)
        return a->table.count > b->table.count;
    return a->line > 0 && (b->line == 0 || a->layout.width > b->layout.width);
}

/* Leaves the reading that succeeded, or else the most telling refusal, in *best. */
static bsc_status read_any_way(const Reading *blank, const char *text, Reading *best) {
    bsc_status outcome = BSC_BAD_INPUT;
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        Reading reading = *blank;
        if (SEPARATORS[i] == blank->request->decimal && !strchr(text, '"'))
            continue;
        const bsc_status status = read_with(&reading, text, SEPARATORS[i]);
        if (status == BSC_OK && outcome == BSC_OK && !same_tests(&reading.table, &best->table)) {
            best->line = best->layout.first_line;
            return BAD_INPUT(&best->error,
                             "this can be read in two ways: give --decimal comma if the commas "
                             "mark decimals, and --decimal point if they part cells");
        }
        if (status == BSC_SYSTEM_ERROR ||
            (outcome != BSC_OK && (i == 0 || status == BSC_OK || tells_more(&reading, best)))) {
            *best = reading;
            outcome = status;
        }
        if (outcome == BSC_SYSTEM_ERROR || (outcome == BSC_OK && best->layout.header_line > 0))
            break;
    }
    return outcome;
}

static bool wants_strength_alone(const TableRequest *request) {
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        if (request->names[c][0] || (request->wanted[c] == REQUIRED) != (c == STRENGTH_COLUMN))
            return false;
    return true;
}

static bsc_status refuse_headless(const TableRequest *request, Error *error) {
    const char *joint = "";
    bsc_error_set(error, "found no header with ");
    for (TableColumn c = 0; c < TABLE_COLUMN_COUNT; c++)
        if (request->wanted[c] == REQUIRED && bsc_column_number(request, c) == 0) {
            bsc_error_append(error, "%s'%s'", joint, bsc_column_heading(request, c));
            joint = " and ";
        }
    bsc_error_append(error, "; give other columns by name or number, as with%s --column strength=2",
                     request->wanted[SIZE_COLUMN] == REQUIRED ? " --column size=depth" : "");
    return BSC_BAD_INPUT;
}

/* A single column of strengths needs no header. */
static bsc_status read_table(const Reading *blank, const char *text, Reading *best) {
    const bsc_status status = read_any_way(blank, text, best);
    if (status != BSC_BAD_INPUT || !goes_by_header(blank->request))
        return status;
    const bool unheaded = best->line == 0;
    if (unheaded && wants_strength_alone(blank->request)) {
        TableRequest first_column = *blank->request;
        first_column.names[STRENGTH_COLUMN][0] = '1';
        Reading again = *blank, single;
        again.request = &first_column;
        const bsc_status retried = read_any_way(&again, text, &single);
        if (retried == BSC_SYSTEM_ERROR || single.layout.width == 1) {
            *best = single;
            best->request = blank->request;
            return retried;
        }
    }
    return unheaded ? refuse_headless(blank->request, &best->error) : status;
}

bsc_status bsc_table_parse(Pool *pool, const char *name, Text bytes, const TableRequest *request,
                           Table *table, Error *error) {
    const Reading blank = {
        .pool = pool, .request = request, .row = NEW(pool, Row, 1), .table.file = name};
    Reading best = blank;
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_decode_text(pool, name, &bytes, error));
    const bsc_status status = read_table(&blank, bytes.bytes, &best);
    *table = best.table;
    if (status != BSC_OK)
        *error = best.error;
    return bsc_blame(status, (Origin){name, best.line, NULL}, error);
}
