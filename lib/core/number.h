/* Small numerical helpers, and decimal numbers that are read the same in every locale. The texts
 * nan and inf and hexadecimal numbers are refused. */
#ifndef BSC_CORE_NUMBER_H
#define BSC_CORE_NUMBER_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define PI 3.14159265358979323846

static inline double square(double x) {
    return x * x;
}

/* The fractional parts of multiples of the golden ratio: a low-discrepancy sequence on [0, 1)
 * that shares no symmetry with a mesh. */
static inline double scattered(size_t index) {
    return fmod(0.618033988749895 * (double)index, 1);
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Reads the number that `text` starts with and returns its end; NULL if there is no finite one. */
const char *bsc_number_scan(const char *text, double *value);

/* True if the whole text is one finite number. */
bool bsc_number_parse(const char *text, double *value);

/* Between −0.45 and 0.55, by Knuth's multiplicative hash. It is off centre, so that it has a part
 * of a uniform vector too. */
static inline double noise_at(size_t i) {
    return (double)((i * i * 2654435761U) % 1021) / 1021 - 0.45;
}

#endif
