#include "io/scanner.h"

#include "core/number.h"

#include <math.h>
#include <string.h>

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool ends_line(char c) {
    return c == '\n' || c == '\r';
}

Scanner bsc_scanner(const char *file, Text text, Error *error) {
    return (Scanner){text.bytes, text.bytes + text.length, {file, 1, NULL}, error};
}

static void skip_blanks(Scanner *scanner) {
    while (is_blank(*scanner->at))
        scanner->at++;
}

/* A line ends in LF, CR LF or CR. */
static void skip_line_end(Scanner *scanner) {
    scanner->at += *scanner->at == '\r';
    scanner->at += *scanner->at == '\n';
    scanner->origin.line++;
}

bool bsc_scan_more(Scanner *scanner) {
    for (skip_blanks(scanner); ends_line(*scanner->at); skip_blanks(scanner))
        skip_line_end(scanner);
    return scanner->at < scanner->end;
}

Text bsc_scan_line(Scanner *scanner) {
    skip_blanks(scanner);
    Text line = {scanner->at, 0};
    while (scanner->at < scanner->end && !ends_line(*scanner->at))
        if (!is_blank(*scanner->at++))
            line.length = (size_t)(scanner->at - line.bytes);
    skip_line_end(scanner);
    return line;
}

static bsc_status expected(const Scanner *scanner, const char *what) {
    const int length = (int)strcspn(scanner->at, " \t\r\n");
    if (length == 0)
        return BAD_INPUT_AT(scanner->error, scanner->origin, "expected %s, but the %s ends", what,
                            scanner->at < scanner->end ? "line" : "file");
    return BAD_INPUT_AT(scanner->error, scanner->origin, "expected %s, not '%.*s'", what,
                        length < 40 ? length : 40, scanner->at);
}

static bsc_status scan(Scanner *scanner, const char *what, bool whole, double *value) {
    skip_blanks(scanner);
    const char *end = bsc_number_scan(scanner->at, value);
    if (!end || !(is_blank(*end) || ends_line(*end) || end == scanner->end) ||
        (whole && (*value != floor(*value) || fabs(*value) > 1e15)))
        return expected(scanner, what);
    scanner->at = end;
    return BSC_OK;
}

bsc_status bsc_scan_number(Scanner *scanner, const char *what, double *value) {
    return scan(scanner, what, false, value);
}

bsc_status bsc_scan_integer(Scanner *scanner, const char *what, long *value) {
    double number = 0;
    TRY(scan(scanner, what, true, &number));
    *value = (long)number;
    return BSC_OK;
}

bsc_status bsc_scan_end_of_line(Scanner *scanner) {
    skip_blanks(scanner);
    if (scanner->at < scanner->end && !ends_line(*scanner->at))
        return expected(scanner, "the end of the line");
    skip_line_end(scanner);
    return BSC_OK;
}

bool bsc_text_is(Text text, const char *word) {
    return text.length == strlen(word) && memcmp(text.bytes, word, text.length) == 0;
}
