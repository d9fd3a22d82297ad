#include "io/cells.h"

#include "core/number.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_QUOTATION = 2000, LONGEST_NUMERAL = 80 };

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

/* Old editors end a file with the character 26. */
static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == 26;
}

static bool ends_line(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

static bool ends_cell(const Row *row, char c) {
    return ends_line(c) || (row->separator == BLANKS ? is_blank(c) : c == row->separator);
}

Word bsc_word_trim(Word word) {
    for (size_t before = word.length + 1; word.length < before;) {
        before = word.length;
        if (word.length > 0 && is_blank(word.start[0]))
            word = (Word){word.start + 1, word.length - 1};
        if (word.length > 0 && is_blank(word.start[word.length - 1]))
            word.length--;
        if (word.length > 1 && memcmp(word.start, NO_BREAK_SPACE, 2) == 0)
            word = (Word){word.start + 2, word.length - 2};
        if (word.length > 1 && memcmp(word.start + word.length - 2, NO_BREAK_SPACE, 2) == 0)
            word.length -= 2;
    }
    return word;
}

static const char *skip_padding(const Row *row, const char *at) {
    while (is_blank(*at) && (*at != row->separator || row->separator == BLANKS))
        at++;
    return at;
}

/* The quote that closes a cell, or NULL if this one is only a character of some prose. Only a cell
 * that starts with a word may go on to the next line, so stray quotes cannot swallow rows. */
static const char *closing_quote(const Row *row, const char *open) {
    for (const char *at = open + 1; *at && at < open + LONGEST_QUOTATION; at++) {
        if (ends_line(*at) && (row->separator == BLANKS || is_digit(at[1]) || at[1] == '"'))
            return NULL;
        if (*at == '"' && at[1] == '"')
            at++;
        else if (*at == '"')
            return ends_cell(row, at[1]) || ends_cell(row, *skip_padding(row, at + 1)) ? at : NULL;
    }
    return NULL;
}

static Word take_cell(Row *row) {
    const char *start = row->next, *end = *start == '"' ? closing_quote(row, start) : NULL;
    if (end) {
        for (const char *at = start; at < end; at++)
            row->next_line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        row->next = skip_padding(row, end + 1);
        return bsc_word_trim((Word){start + 1, (size_t)(end - start) - 1});
    }
    for (end = start; !ends_cell(row, *end);)
        end++;
    row->next = end;
    return bsc_word_trim((Word){start, (size_t)(end - start)});
}

/* Between blanks, the unit in "size (mm)" belongs to the name before it. */
static void add_cell(Row *row, Word word) {
    Word *last = row->count > 0 && row->count <= MAX_CELLS ? &row->cells[row->count - 1] : NULL;
    if (row->separator == BLANKS && last && last->length > 0 && !is_digit(last->start[0]) &&
        last->start[last->length] != '"' && word.length > 1 && bsc_word_is_unit(word)) {
        last->length = (size_t)(word.start - last->start) + word.length;
        return;
    }
    if (row->count < MAX_CELLS)
        row->cells[row->count] = word;
    row->count++;
    row->filled = word.length > 0 ? row->count : row->filled;
}

/* "#N/A" and "#12" are cells, not comments: to pass over them would lose a row. */
static void take_line(Row *row) {
    row->line = row->next_line++;
    row->count = row->filled = 0;
    row->next = skip_padding(row, row->next);
    const char *text = row->next;
    row->comment = text[0] == '#' &&
                   (is_blank(text[1]) || ends_line(text[1]) || (text[1] >= 'a' && text[1] <= 'z'));
    row->next = skip_padding(row, text + row->comment);
    for (bool more = !ends_line(*row->next); more;) {
        add_cell(row, take_cell(row));
        more = row->separator != BLANKS && *row->next == row->separator;
        row->next = skip_padding(row, row->next + more);
        more = more || !ends_line(*row->next);
    }
    row->next += *row->next == '\r';
    row->next += *row->next == '\n';
}

void bsc_rows_start(Row *row, const char *text, char separator) {
    row->next = text;
    row->separator = separator;
    row->next_line = 1;
}

bool bsc_rows_next(Row *row) {
    row->filled = 0;
    while (*row->next && row->filled == 0)
        take_line(row);
    return row->filled > 0;
}

Word bsc_row_cell(const Row *row, size_t index) {
    return index < row->count && index < MAX_CELLS ? row->cells[index] : (Word){"", 0};
}

bool bsc_word_is(Word word, const char *text) {
    return word.length == strlen(text) && strncasecmp(word.start, text, word.length) == 0;
}

bool bsc_word_has_digit(Word word) {
    for (size_t i = 0; i < word.length; i++)
        if (is_digit(word.start[i]))
            return true;
    return false;
}

static bool is_bracketed(Word word) {
    if (word.length < 2 || (word.start[0] != '(' && word.start[0] != '['))
        return false;
    const char close = word.start[0] == '(' ? ')' : ']';
    return memchr(word.start, close, word.length) == word.start + word.length - 1;
}

bool bsc_word_is_unit(Word word) {
    static const char *const units[] = {"mm",    "cm",     "m",     "in",     "inch",  "ft",
                                        "pa",    "kpa",    "mpa",   "gpa",    "psi",   "ksi",
                                        "n/mm2", "n/mm^2", "n/mm²", "kn/m2",  "kn/m²", "n/m2",
                                        "n/m²",  "mn/m2",  "mn/m²", "kg/cm2", "%"};
    for (size_t i = 0; i < COUNT_OF(units) && word.length > 0 && !is_digit(word.start[0]); i++)
        if (bsc_word_is(word, units[i]))
            return true;
    return is_bracketed(word);
}

static Word after(Word word, size_t count) {
    return (Word){word.start + count, word.length - count};
}

bool bsc_word_is_heading(Word word, const char *name, Word *unit) {
    const size_t length = strlen(name);
    if (word.length < length || !bsc_word_is((Word){word.start, length}, name))
        return false;
    Word rest = after(word, length);
    while (rest.length > 0 && strchr(" \t\r\n_/", rest.start[0]))
        rest = after(rest, 1);
    if (rest.length > 2 && strncmp(rest.start, ", ", 2) == 0)
        rest = after(rest, 2);
    if (rest.length > 3 && strncasecmp(rest.start, "in ", 3) == 0)
        rest = after(rest, 3);
    const bool set_apart = rest.start > word.start + length;
    rest = bsc_word_trim(rest);
    *unit = is_bracketed(rest) ? bsc_word_trim((Word){rest.start + 1, rest.length - 2}) : rest;
    return word.length == length || is_bracketed(rest) || (set_apart && bsc_word_is_unit(rest));
}

bool bsc_word_numeral(Word word, Numeral *numeral) {
    char text[LONGEST_NUMERAL + 1];
    if (word.length == 0 || word.length > LONGEST_NUMERAL)
        return false;
    memcpy(text, word.start, word.length);
    text[word.length] = '\0';
    const size_t whole = strcspn(text, ".,");
    *numeral = (Numeral){.mark = text[whole],
                         .thousands = whole >= 1 && whole <= 3 && text[0] != '0' &&
                                      word.length == whole + 4 && !strpbrk(text, "eE")};
    if (numeral->mark)
        text[whole] = '.';
    return bsc_number_parse(text, &numeral->value);
}
