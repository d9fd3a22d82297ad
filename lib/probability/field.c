#include "probability/field.h"

#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

static Image exponential_kernel(double r) {
    const double rho = exp(-r);
    return (Image){rho, -rho};
}

static Image gaussian_kernel(double r) {
    const double rho = exp(-square(r));
    return (Image){rho, -2 * r * rho};
}

static Image sinc_kernel(double r) {
    if (r < 1e-4)
        return (Image){1 - square(r) / 6, -r / 3};
    const double rho = sin(r) / r;
    return (Image){rho, (cos(r) - rho) / r};
}

static const Kernel kernels[] = {{"exponential", 0, exponential_kernel},
                                 {"gaussian", 0, gaussian_kernel},
                                 {"sinc", -0.21724, sinc_kernel}};

bsc_status bsc_kernel_find(const char *name, const Kernel **kernel, Error *error) {
    size_t index = 0;
    TRY(bsc_choose(CHOICES(kernels), "correlation type", name, &index, error));
    *kernel = &kernels[index];
    return BSC_OK;
}

/* A constant has no correlation to match; it borrows the identity from the normal law. */
static bsc_status tabulate(const FieldSpec *spec, const Marginal *marginal, NatafTable *table,
                           Error *error) {
    Marginal law = *marginal;
    if (law.moments.std == 0) {
        const MarginalSpec normal = bsc_gaussian_spec((Moments){0, 1});
        TRY(bsc_marginal_init(&law, &normal, error));
    }
    return bsc_blame(bsc_nataf_tabulate(&law, spec->kernel->least, table, error),
                     spec->marginal.origin, error);
}

bsc_status bsc_field_init(Field *field, const FieldSpec *spec, Error *error) {
    field->spec = spec;
    TRY(bsc_marginal_init(&field->marginal, &spec->marginal, error));
    return tabulate(spec, &field->marginal, &field->table, error);
}

static double reduced_distance(const FieldSpec *spec, size_t i, size_t j) {
    const size_t dimension = spec->points.dimension;
    const double *x = spec->points.coordinates;
    double sum = 0;
    for (size_t k = 0; k < dimension; k++)
        sum += square(x[i * dimension + k] - x[j * dimension + k]);
    return sqrt(sum) / spec->length;
}

double bsc_field_correlation(const Field *field, size_t i, size_t j) {
    const double rho = field->spec->kernel->at(reduced_distance(field->spec, i, j)).value;
    return bsc_nataf_look_up(&field->table, rho).value;
}

bsc_status bsc_field_prepare(Pool *pool, Field *field, Error *error) {
    const size_t n = field->spec->points.count;
    double *entry = field->matrix = NEW(pool, double, n *(n + 1) / 2);
    if (!entry)
        return NO_MEMORY(error);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++)
            *entry++ = bsc_field_correlation(field, i, j);
    return BSC_OK;
}

void bsc_field_correlate(const Field *field, const double *x, double *product) {
    const double *row = field->matrix;
    for (size_t i = 0; i < field->spec->points.count; row += ++i) {
        product[i] = bsc_dot(i + 1, row, x);
        bsc_axpy(i, x[i], row, product);
    }
}

bsc_status bsc_field_drift(const Field *field, const FieldSpec *rates, FieldDrift *drift,
                           Error *error) {
    const FieldSpec *spec = field->spec;
    drift->length_rate = rates->length;
    TRY(bsc_marginal_drift(&field->marginal, &spec->marginal, &rates->marginal, &drift->marginal,
                           error));
    if (!drift->marginal.moves)
        return BSC_OK;
    TRY(tabulate(spec, &drift->marginal.before, &drift->before, error));
    return tabulate(spec, &drift->marginal.after, &drift->after, error);
}

/* (dρ0/dρ)(dρ/dr) r′ with r′ = −r l′/l, plus the change of the map ρ0(ρ) with the law. */
double bsc_field_correlation_rate(const Field *field, const FieldDrift *drift, size_t i, size_t j) {
    const double r = reduced_distance(field->spec, i, j);
    const Image rho = field->spec->kernel->at(r);
    const double by_length = bsc_nataf_look_up(&field->table, rho.value).slope * rho.slope * -r *
                             drift->length_rate / field->spec->length;
    if (!drift->marginal.moves)
        return by_length;
    return by_length + (bsc_nataf_look_up(&drift->after, rho.value).value -
                        bsc_nataf_look_up(&drift->before, rho.value).value) /
                           drift->marginal.width;
}

double bsc_field_variance_rate(const Field *field, const FieldDrift *drift, const double *x) {
    if (!drift->marginal.moves && drift->length_rate == 0)
        return 0;
    double sum = 0;
    for (size_t i = 0; i < field->spec->points.count; i++)
        for (size_t j = 0; j < i; j++)
            sum += x[i] * x[j] * bsc_field_correlation_rate(field, drift, i, j);
    return 2 * sum;
}
