/* Straight bars that are bonded to the elements they run through, and hoops in rings. A bar's
 * strain is the body's along it, and it adds to the body without displacing any of it. Each piece
 * of a bar within an element has two Gauss points, and a hoop has one. */
#ifndef BSC_MECHANICS_FEM_BARS_H
#define BSC_MECHANICS_FEM_BARS_H

#include "mechanics/fem/element.h"
#include "mechanics/fem/numbers.h"
#include "mechanics/material/steel.h"
#include "mechanics/mesh/segment.h"

/* The length that a point stands for, and its strain for a unit of each displacement of its
 * element.
 */
typedef struct {
    double length, row[AXES * MAX_NODES];
} BarGeometry;

typedef struct BarPoint {
    size_t bar, element;
    SegmentPiece piece;
    double xi; /* within the piece */
    BarGeometry geometry;
    const struct BarPoint *next; /* in the same element */
    SteelState state;            /* as last evaluated */
} BarPoint;

typedef struct {
    const Discretisation *body;
    double *numbers; /* those of numbers.h */
    size_t count;
    BarPoint *points;
    const BarPoint **of_elements; /* the first in each, or NULL */
    /* The share of the prestress that is applied, as last evaluated, and its rate with λ. */
    double tensioning, tensioning_rate;
    Pool *cut_pool;
} Bars;

/* bar_points.c. They have no points until they are set. */
bsc_status bsc_bars_init(Pool *pool, const Discretisation *body, Bars *bars, Error *error);

/* BSC_NO_ANSWER, with the place of the number at fault, for one that is not admissible, or a bar
 * that is not in the body. */
bsc_status bsc_bars_set(Bars *bars, const double *numbers, size_t *faulty, Error *error);

/* Of a point, with its bar's ends or the body's nodes moved a little. */
BarGeometry bsc_bar_geometry(const Discretisation *body, const BarPoint *point, LineSegment bar);

/* bars.c. row · x, and its transpose. */
double bsc_bar_strain(const Discretisation *body, size_t element, const BarGeometry *geometry,
                      const double *x);
void bsc_bar_add_row(const Discretisation *body, size_t element, const BarGeometry *geometry,
                     double factor, double *vector);

/* Adds their forces. `centres` is their history; with NULL, nothing yields. */
void bsc_bars_evaluate(Bars *bars, const double *x, const double *centres, double *residual);

/* Takes the state x into the history. True if that changes. */
bool bsc_bars_advance(const Bars *bars, const double *x, double *centres);

/* The rest is at the state last evaluated. */
bool bsc_bars_yield(const Bars *bars); /* whether any does */
void bsc_bars_add_product(const Bars *bars, const double *x, double *product);
void bsc_bars_add_matrix(const Bars *bars, size_t element, ElementMatrix matrix);
void bsc_bars_add_tensioning(const Bars *bars, double *load); /* −∂R/∂λ */
double bsc_bars_energy(const Bars *bars);                     /* ∫ σ²/E */
/* E A/L of an element's bars, with the tangent modulus. */
double bsc_bars_stiffness(const Bars *bars, size_t element);

static inline const double *bar_numbers(const Bars *bars, const BarPoint *point) {
    return bars->numbers + bar_place(bars->body, point->bar);
}

static inline LineSegment segment_of(const double *numbers) {
    return (LineSegment){vector_of(numbers + BAR_FROM, AXES), vector_of(numbers + BAR_TO, AXES)};
}

static inline Steel steel_of(const double *numbers, double tensioning) {
    return (Steel){numbers[BAR_YOUNG], numbers[BAR_YIELD], numbers[BAR_HARDENING],
                   tensioning * numbers[BAR_PRESTRESS]};
}

static inline double point_strain_at(const Bars *bars, const BarPoint *point, const double *x) {
    return bsc_bar_strain(bars->body, point->element, &point->geometry, x);
}

static inline double bar_volume(const Bars *bars, const BarPoint *point) {
    return bar_numbers(bars, point)[BAR_AREA] * point->geometry.length;
}

#endif
