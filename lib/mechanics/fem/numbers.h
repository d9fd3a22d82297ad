/* The numbers of a structure, besides its materials', that may change from one analysis to the
 * next. They are one array: those of each boundary's load, those of each bar, and the opening at
 * which the path may end. */
#ifndef BSC_MECHANICS_FEM_NUMBERS_H
#define BSC_MECHANICS_FEM_NUMBERS_H

#include "mechanics/fem/discretisation.h"

enum {
    BAR_FROM,
    BAR_TO = BAR_FROM + AXES,
    BAR_AREA = BAR_TO + AXES,
    BAR_YOUNG,
    BAR_YIELD,
    BAR_HARDENING,
    BAR_PRESTRESS,
    BAR_NUMBERS
};

/* In a Variation's `wanted`: any of these numbers, and the ends of bars, which cost more. */
#define NUMBERS_WANTED (1U << MAX_PARAMETERS)
#define BAR_ENDS_WANTED (2U << MAX_PARAMETERS)

static inline size_t load_place(size_t boundary) {
    return MAX_LOAD_NUMBERS * boundary;
}

static inline size_t bar_place(const Discretisation *body, size_t bar) {
    return load_place(body->spec.boundary_count) + BAR_NUMBERS * bar;
}

static inline size_t opening_place(const Discretisation *body) {
    return bar_place(body, body->spec.bar_count);
}

static inline size_t number_count(const Discretisation *body) {
    return opening_place(body) + 1;
}

#endif
