#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_DIGITS = 40, MAX_EXPONENT = 100000, EXACT_DIGITS = 15, EXACT_EXPONENT = 22 };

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

/* Short numbers are one correctly rounded operation on exact doubles. The others go to strtod with
 * no decimal point, which is all of a number that the locale changes. */
static double to_double(Decimal *decimal) {
    if (decimal->count <= EXACT_DIGITS && labs(decimal->exponent) <= EXACT_EXPONENT) {
        double whole = 0, power = 1;
        for (int i = 0; i < decimal->count; i++)
            whole = 10 * whole + (decimal->digits[i] - '0');
        for (long i = 0; i < labs(decimal->exponent); i++)
            power *= 10;
        return decimal->exponent < 0 ? whole / power : whole * power;
    }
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
