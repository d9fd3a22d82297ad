/* A stationary random field, taken at given points. */
#ifndef BSC_PROBABILITY_FIELD_H
#define BSC_PROBABILITY_FIELD_H

#include "probability/nataf.h"

/* A correlation as a function of r = distance/length. */
typedef struct {
    const char *name;
    double least;          /* no value is below this */
    Image (*at)(double r); /* ρ and dρ/dr */
} Kernel;

typedef struct {
    size_t count, dimension;
    const double *coordinates;
} Points;

typedef struct {
    MarginalSpec marginal;
    const Kernel *kernel;
    double length; /* in the units of the points, so at size s it is the material's over s */
    Points points;
} FieldSpec;

typedef struct {
    const FieldSpec *spec;
    Marginal marginal;
    NatafTable table;
    double *matrix; /* the lower triangle of R0, by rows */
} Field;

/* How a field changes as its typed numbers move. */
typedef struct {
    MarginalDrift marginal;
    NatafTable before, after;
    double length_rate;
} FieldDrift;

bsc_status bsc_kernel_find(const char *name, const Kernel **kernel, Error *error);

bsc_status bsc_field_init(Field *field, const FieldSpec *spec, Error *error);
double bsc_field_correlation(const Field *field, size_t i, size_t j); /* an entry of R0 */

/* Must come before bsc_field_correlate, which gives R0 x. */
bsc_status bsc_field_prepare(Pool *pool, Field *field, Error *error);
void bsc_field_correlate(const Field *field, const double *x, double *product);

bsc_status bsc_field_drift(const Field *field, const FieldSpec *rates, FieldDrift *drift,
                           Error *error);
double bsc_field_correlation_rate(const Field *field, const FieldDrift *drift, size_t i, size_t j);

/* xᵀ R0′ x */
double bsc_field_variance_rate(const Field *field, const FieldDrift *drift, const double *x);

#endif
