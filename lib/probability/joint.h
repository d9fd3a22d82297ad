/* The Nataf model of all random values: each v_i is the image of a standard normal c_i, and the
 * c_i have the correlation R0. The variables come first, then the values of each field. */
#ifndef BSC_PROBABILITY_JOINT_H
#define BSC_PROBABILITY_JOINT_H

#include "probability/field.h"

typedef struct {
    size_t first, second; /* variables */
    double rho;
    Origin origin;
} PairSpec;

/* The same structure also holds the rates at which its numbers change with some parameter. */
typedef struct {
    size_t variable_count, pair_count, field_count;
    MarginalSpec *variables;
    PairSpec *pairs;
    FieldSpec *fields;
    Origin pairs_origin;
} JointSpec;

typedef struct {
    const JointSpec *spec;
    size_t count; /* of random values */
    Marginal *variables;
    Image *pairs; /* ρ0 and dρ0/dρ */
    Field *fields;
    size_t *field_start; /* the index of each field's first value, and then `count` */
} Joint;

/* Rates that are all zero, in the shape of `spec`. */
bsc_status bsc_joint_spec_zero(Pool *pool, const JointSpec *spec, JointSpec *zero, Error *error);

/* Refuses laws that do not exist, and correlations that they cannot have together. */
bsc_status bsc_joint_init(Pool *pool, const JointSpec *spec, Joint *joint, Error *error);

const Marginal *bsc_joint_marginal(const Joint *joint, size_t index);

/* v and dv/dc. False if any is not finite. */
bool bsc_joint_map(const Joint *joint, const double *c, double *v, double *slope);

/* Must come before bsc_joint_correlate, which gives R0 x. */
bsc_status bsc_joint_prepare(Pool *pool, Joint *joint, Error *error);
void bsc_joint_correlate(const Joint *joint, const double *x, double *product);

/* Writes out the n × n matrix R0, into zeroed memory. */
void bsc_joint_matrix(const Joint *joint, double *matrix);

#endif
