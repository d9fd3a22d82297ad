#include "core/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_DIGITS = 40, MAX_EXPONENT = 100000, WHOLE_DIGITS = 19, WIDE_EXPONENT = 27 };

/* digits × 10^exponent */
typedef struct {
    char digits[MAX_DIGITS + 24]; /* with room to append the exponent */
    int count;
    long exponent;
    bool any;
} Decimal;

static const char *scan_digits(const char *at, bool fraction, Decimal *decimal) {
    for (; is_digit(*at); at++) {
        const bool kept = decimal->count < MAX_DIGITS;
        if (kept && (decimal->count > 0 || *at != '0'))
            decimal->digits[decimal->count++] = *at;
        decimal->exponent += (kept ? 0 : 1) - (fraction ? 1 : 0);
        decimal->any = true;
    }
    return at;
}

static const char *scan_exponent(const char *start, Decimal *decimal) {
    if (*start != 'e' && *start != 'E')
        return start;
    const char *at = start + 1;
    const long sign = *at == '-' ? -1 : 1;
    if (*at == '-' || *at == '+')
        at++;
    if (!is_digit(*at))
        return start;
    long exponent = 0;
    for (; is_digit(*at); at++)
        if (exponent < MAX_EXPONENT)
            exponent = 10 * exponent + (*at - '0');
    decimal->exponent += sign * exponent;
    return at;
}

/* One correctly rounded operation on exact numbers of 64 bits. Rounding once more, to a double, can
 * go wrong only from the very middle between two doubles. */
static bool convert_quickly(const Decimal *decimal, double *value) {
    if (LDBL_MANT_DIG < 64 || decimal->count > WHOLE_DIGITS ||
        labs(decimal->exponent) > WIDE_EXPONENT)
        return false;
    uint64_t whole = 0;
    long double power = 1;
    for (int i = 0; i < decimal->count; i++)
        whole = 10 * whole + (uint64_t)(decimal->digits[i] - '0');
    for (long i = 0; i < labs(decimal->exponent); i++)
        power *= 10;
    const long double wide = decimal->exponent < 0 ? whole / power : whole * power;
    *value = (double)wide;
    const long double mirrored = wide + (wide - *value);
    return mirrored == wide || mirrored != (double)mirrored;
}

/* strtod is given no decimal point, which is all of a number that the locale changes. */
static double to_double(Decimal *decimal) {
    double value = 0;
    if (convert_quickly(decimal, &value))
        return value;
    snprintf(decimal->digits + decimal->count, 24, "e%ld", decimal->exponent);
    return decimal->count > 0 ? strtod(decimal->digits, NULL) : 0;
}

const char *bsc_number_scan(const char *text, double *value) {
    Decimal decimal = {0};
    const char *at = scan_digits(*text == '-' || *text == '+' ? text + 1 : text, false, &decimal);
    if (*at == '.')
        at = scan_digits(at + 1, true, &decimal);
    if (!decimal.any)
        return NULL;
    at = scan_exponent(at, &decimal);
    *value = (*text == '-' ? -1 : 1) * to_double(&decimal);
    return isfinite(*value) ? at : NULL;
}

bool bsc_number_parse(const char *text, double *value) {
    const char *end = bsc_number_scan(text, value);
    return end && *end == '\0';
}
