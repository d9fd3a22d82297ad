#include "probability/drift.h"

#include "linalg/dense.h"

#include <math.h>

static bsc_status underlying_correlation(const Marginal *first, const Marginal *second, double rho,
                                         double *rho0, Error *error) {
    Expansion a, b;
    Image solution;
    TRY(bsc_nataf_expand(first, &a, error));
    TRY(bsc_nataf_expand(second, &b, error));
    TRY(bsc_nataf_solve(&a, &b, rho, &solution, error));
    *rho0 = solution.value;
    return BSC_OK;
}

/* Adds the change of ρ0 that comes from one of the pair's two laws. */
static bsc_status add_change_by_law(const MarginalDrift *moving, const Marginal *other, double rho,
                                    double *rate, Error *error) {
    if (!moving->moves)
        return BSC_OK;
    double before = 0, after = 0;
    TRY(underlying_correlation(&moving->before, other, rho, &before, error));
    TRY(underlying_correlation(&moving->after, other, rho, &after, error));
    *rate += (after - before) / moving->width;
    return BSC_OK;
}

static bsc_status pair_rate(Drift *drift, size_t k, double rho_rate, Error *error) {
    const Joint *joint = drift->joint;
    const PairSpec *pair = &joint->spec->pairs[k];
    drift->pairs[k] = rho_rate == 0 ? 0 : joint->pairs[k].slope * rho_rate;
    if (joint->pairs[k].value == 0)
        return BSC_OK;
    const size_t ends[] = {pair->first, pair->second};
    for (size_t i = 0; i < 2; i++)
        if (add_change_by_law(&drift->variables[ends[i]], &joint->variables[ends[1 - i]], pair->rho,
                              &drift->pairs[k], error) != BSC_OK)
            return NO_ANSWER(error,
                             "%s is at the limit of what its laws allow, so it has no "
                             "derivative as they change",
                             pair->origin.key);
    return BSC_OK;
}

bsc_status bsc_drift_init(Pool *pool, const Joint *joint, const JointSpec *rates, Drift *drift,
                          Error *error) {
    const JointSpec *spec = joint->spec;
    *drift = (Drift){joint, NEW(pool, MarginalDrift, spec->variable_count),
                     NEW(pool, double, spec->pair_count), NEW(pool, FieldDrift, spec->field_count)};
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < spec->variable_count; i++)
        TRY(bsc_marginal_drift(&joint->variables[i], &spec->variables[i], &rates->variables[i],
                               &drift->variables[i], error));
    for (size_t k = 0; k < spec->pair_count; k++)
        TRY(pair_rate(drift, k, rates->pairs[k].rho, error));
    for (size_t f = 0; f < spec->field_count; f++)
        TRY(bsc_field_drift(&joint->fields[f], &rates->fields[f], &drift->fields[f], error));
    return BSC_OK;
}

const MarginalDrift *bsc_drift_marginal(const Drift *drift, size_t index) {
    if (index < drift->joint->spec->variable_count)
        return &drift->variables[index];
    size_t f = 0;
    while (index >= drift->joint->field_start[f + 1])
        f++;
    return &drift->fields[f].marginal;
}

double bsc_drift_variance(const Drift *drift, const double *x) {
    const Joint *joint = drift->joint;
    double sum = 0;
    for (size_t k = 0; k < joint->spec->pair_count; k++)
        sum +=
            2 * drift->pairs[k] * x[joint->spec->pairs[k].first] * x[joint->spec->pairs[k].second];
    for (size_t f = 0; f < joint->spec->field_count; f++)
        sum += bsc_field_variance_rate(&joint->fields[f], &drift->fields[f],
                                       x + joint->field_start[f]);
    return sum;
}

static void write_correlation_rate(const Drift *drift, double *matrix) {
    const Joint *joint = drift->joint;
    const size_t n = joint->count;
    for (size_t k = 0; k < joint->spec->pair_count; k++) {
        const size_t i = joint->spec->pairs[k].first, j = joint->spec->pairs[k].second;
        matrix[i * n + j] = matrix[j * n + i] = drift->pairs[k];
    }
    for (size_t f = 0; f < joint->spec->field_count; f++) {
        double *block = matrix + joint->field_start[f] * (n + 1);
        for (size_t i = 0; i < joint->spec->fields[f].points.count; i++)
            for (size_t j = 0; j < i; j++)
                block[i * n + j] = block[j * n + i] =
                    bsc_field_correlation_rate(&joint->fields[f], &drift->fields[f], i, j);
    }
}

/* S S′ + S′ S = R0′ gives S′_ij = R0′_ij/(√λ_i + √λ_j) in the eigenbasis of R0. With w = S y,
 * (S′w)_i = Σ_j R0′_ij y_j √λ_j/(√λ_i + √λ_j), which stays finite when R0 is singular. */
static bsc_status root_rate_times_w(Pool *scratch, const Drift *drift, const double *y,
                                    double *product, Error *error) {
    const size_t n = drift->joint->count;
    double *basis = NEW(scratch, double, n *n), *rate = NEW(scratch, double, n *n);
    double *root = NEW(scratch, double, n), *modal_y = NEW(scratch, double, n);
    double *row = NEW(scratch, double, n), *modal_row = NEW(scratch, double, n);
    TRY(POOL_STATUS(scratch, error));
    bsc_joint_matrix(drift->joint, basis);
    write_correlation_rate(drift, rate);
    TRY(bsc_symmetric_eigen(n, basis, root, error));
    for (size_t i = 0; i < n; i++)
        root[i] = sqrt(fmax(root[i], 0));
    bsc_multiply(n, n, basis, y, modal_y);
    bsc_zero(n, product);
    for (size_t i = 0; i < n; i++) {
        bsc_multiply(n, n, rate, basis + i * n, row);
        bsc_multiply(n, n, basis, row, modal_row);
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += modal_row[j] * modal_y[j] * (root[j] > 0 ? root[j] / (root[i] + root[j]) : 0);
        bsc_axpy(n, sum, basis + i * n, product);
    }
    return BSC_OK;
}

bsc_status bsc_drift_at_fixed_w(Pool *scratch, const Drift *drift, const double *y, const double *c,
                                double *rate, Error *error) {
    TRY(root_rate_times_w(scratch, drift, y, rate, error));
    for (size_t i = 0; i < drift->joint->count; i++)
        rate[i] = bsc_marginal_image(bsc_joint_marginal(drift->joint, i), c[i]).slope * rate[i] +
                  bsc_drift_of_value(bsc_drift_marginal(drift, i), c[i]);
    return BSC_OK;
}
