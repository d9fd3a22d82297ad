#include "probability/joint.h"

#include "linalg/dense.h"

#include <math.h>

/* An eigenvalue above this is zero but for rounding and quadrature. */
static const double LEAST_EIGENVALUE = -1e-8;

bsc_status bsc_joint_spec_zero(Pool *pool, const JointSpec *spec, JointSpec *zero, Error *error) {
    *zero = *spec;
    zero->variables = NEW(pool, MarginalSpec, spec->variable_count);
    zero->pairs = NEW(pool, PairSpec, spec->pair_count);
    zero->fields = NEW(pool, FieldSpec, spec->field_count);
    return POOL_STATUS(pool, error);
}

/* The variables that are in some pair, numbered among themselves. */
typedef struct {
    size_t count;
    size_t *place; /* from 1; 0 for the others */
    Expansion *expansions;
} Correlated;

static bool is_random_pair(const Joint *joint, const PairSpec *pair) {
    return joint->variables[pair->first].moments.std != 0 &&
           joint->variables[pair->second].moments.std != 0;
}

static bsc_status admit(Correlated *correlated, const Joint *joint, size_t variable, Error *error) {
    if (correlated->place[variable] > 0)
        return BSC_OK;
    correlated->place[variable] = ++correlated->count;
    return bsc_nataf_expand(&joint->variables[variable],
                            &correlated->expansions[correlated->count - 1], error);
}

static bsc_status solve_pair(Joint *joint, Correlated *correlated, size_t index, Error *error) {
    const PairSpec *pair = &joint->spec->pairs[index];
    if (!(fabs(pair->rho) <= 1))
        return BAD_INPUT(error, "a correlation lies between -1 and 1, but this is %g", pair->rho);
    if (!is_random_pair(joint, pair))
        return BSC_OK;
    TRY(admit(correlated, joint, pair->first, error));
    TRY(admit(correlated, joint, pair->second, error));
    return bsc_nataf_solve(&correlated->expansions[correlated->place[pair->first] - 1],
                           &correlated->expansions[correlated->place[pair->second] - 1], pair->rho,
                           &joint->pairs[index], error);
}

static bsc_status least_eigenvalue(Pool *scratch, const Joint *joint, const Correlated *correlated,
                                   bool as_typed, double *least, Error *error) {
    const size_t n = correlated->count;
    double *matrix = NEW(scratch, double, n *n), *values = NEW(scratch, double, n + 1);
    TRY(POOL_STATUS(scratch, error));
    for (size_t i = 0; i < n; i++)
        matrix[i * n + i] = 1;
    for (size_t k = 0; k < joint->spec->pair_count; k++) {
        const PairSpec *pair = &joint->spec->pairs[k];
        const size_t i = correlated->place[pair->first] - 1;
        const size_t j = correlated->place[pair->second] - 1;
        if (is_random_pair(joint, pair))
            matrix[i * n + j] = matrix[j * n + i] = as_typed ? pair->rho : joint->pairs[k].value;
    }
    TRY(bsc_symmetric_eigen(n, matrix, values, error));
    *least = values[0];
    return BSC_OK;
}

static bsc_status solve_pairs(Pool *scratch, Joint *joint, Error *error) {
    const JointSpec *spec = joint->spec;
    const size_t most =
        2 * spec->pair_count < spec->variable_count ? 2 * spec->pair_count : spec->variable_count;
    Correlated correlated = {0, NEW(scratch, size_t, spec->variable_count),
                             NEW(scratch, Expansion, most)};
    TRY(POOL_STATUS(scratch, error));
    for (size_t k = 0; k < spec->pair_count; k++)
        TRY(bsc_blame(solve_pair(joint, &correlated, k, error), spec->pairs[k].origin, error));
    double least = 0;
    TRY(least_eigenvalue(scratch, joint, &correlated, true, &least, error));
    if (least < LEAST_EIGENVALUE)
        return BAD_INPUT_AT(error, spec->pairs_origin,
                            "these correlations contradict each other: their matrix is not "
                            "positive semidefinite (it has the eigenvalue %.3g)",
                            least);
    TRY(least_eigenvalue(scratch, joint, &correlated, false, &least, error));
    if (least < LEAST_EIGENVALUE)
        return BAD_INPUT_AT(error, spec->pairs_origin,
                            "the Nataf model cannot give these distributions these correlations: "
                            "the matrix of the underlying normals is not positive semidefinite (it "
                            "has the eigenvalue %.3g); weaken the strongest correlations",
                            least);
    return BSC_OK;
}

bsc_status bsc_joint_init(Pool *pool, const JointSpec *spec, Joint *joint, Error *error) {
    *joint = (Joint){.spec = spec,
                     .variables = NEW(pool, Marginal, spec->variable_count),
                     .pairs = NEW(pool, Image, spec->pair_count),
                     .fields = NEW(pool, Field, spec->field_count),
                     .field_start = NEW(pool, size_t, spec->field_count + 1)};
    Pool *scratch = bsc_pool_child(pool);
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < spec->variable_count; i++)
        TRY(bsc_marginal_init(&joint->variables[i], &spec->variables[i], error));
    joint->field_start[0] = spec->variable_count;
    for (size_t f = 0; f < spec->field_count; f++) {
        TRY(bsc_field_init(&joint->fields[f], &spec->fields[f], error));
        joint->field_start[f + 1] = joint->field_start[f] + spec->fields[f].points.count;
    }
    joint->count = joint->field_start[spec->field_count];
    TRY(solve_pairs(scratch, joint, error));
    bsc_pool_release(scratch);
    return BSC_OK;
}

const Marginal *bsc_joint_marginal(const Joint *joint, size_t index) {
    if (index < joint->spec->variable_count)
        return &joint->variables[index];
    size_t f = 0;
    while (index >= joint->field_start[f + 1])
        f++;
    return &joint->fields[f].marginal;
}

bool bsc_joint_map(const Joint *joint, const double *c, double *v, double *slope) {
    for (size_t i = 0; i < joint->count; i++) {
        const Image image = bsc_marginal_image(bsc_joint_marginal(joint, i), c[i]);
        v[i] = image.value;
        slope[i] = image.slope;
    }
    return bsc_all_finite(joint->count, v) && bsc_all_finite(joint->count, slope);
}

bsc_status bsc_joint_prepare(Pool *pool, Joint *joint, Error *error) {
    for (size_t f = 0; f < joint->spec->field_count; f++)
        TRY(bsc_field_prepare(pool, &joint->fields[f], error));
    return BSC_OK;
}

void bsc_joint_correlate(const Joint *joint, const double *x, double *product) {
    const JointSpec *spec = joint->spec;
    bsc_copy(spec->variable_count, x, product);
    for (size_t k = 0; k < spec->pair_count; k++) {
        product[spec->pairs[k].first] += joint->pairs[k].value * x[spec->pairs[k].second];
        product[spec->pairs[k].second] += joint->pairs[k].value * x[spec->pairs[k].first];
    }
    for (size_t f = 0; f < spec->field_count; f++)
        bsc_field_correlate(&joint->fields[f], x + joint->field_start[f],
                            product + joint->field_start[f]);
}

void bsc_joint_matrix(const Joint *joint, double *matrix) {
    const JointSpec *spec = joint->spec;
    const size_t n = joint->count;
    for (size_t i = 0; i < n; i++)
        matrix[i * n + i] = 1;
    for (size_t k = 0; k < spec->pair_count; k++) {
        const size_t i = spec->pairs[k].first, j = spec->pairs[k].second;
        matrix[i * n + j] = matrix[j * n + i] = joint->pairs[k].value;
    }
    for (size_t f = 0; f < spec->field_count; f++) {
        double *block = matrix + joint->field_start[f] * (n + 1);
        for (size_t i = 0; i < spec->fields[f].points.count; i++)
            for (size_t j = 0; j < i; j++)
                block[i * n + j] = block[j * n + i] =
                    bsc_field_correlation(&joint->fields[f], i, j);
    }
}
