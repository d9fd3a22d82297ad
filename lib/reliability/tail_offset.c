#include "reliability/tail_offset.h"

#include <math.h>

static bsc_status make_gaussian(const Marginal *marginal, double factor, MarginalSpec *spec,
                                Error *error) {
    if (!isfinite(marginal->moments.std))
        return BAD_INPUT_AT(
            error, spec->origin,
            "the tail-offset indices need a finite deviation, which this law lacks");
    *spec = bsc_gaussian_spec((Moments){marginal->moments.mean, factor * marginal->moments.std});
    return BSC_OK;
}

static bsc_status gaussian_joint(Pool *pool, const Joint *nataf, const bool *resistance,
                                 double theta, Joint *joint, Error *error) {
    JointSpec *spec = COPY(pool, JointSpec, nataf->spec, 1);
    TRY(POOL_STATUS(pool, error));
    spec->variables = COPY(pool, MarginalSpec, spec->variables, spec->variable_count);
    spec->fields = COPY(pool, FieldSpec, spec->fields, spec->field_count);
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < spec->variable_count; i++)
        TRY(make_gaussian(&nataf->variables[i], resistance[i] ? theta : 1, &spec->variables[i],
                          error));
    for (size_t f = 0; f < spec->field_count; f++)
        TRY(make_gaussian(&nataf->fields[f].marginal,
                          resistance[spec->variable_count + f] ? theta : 1,
                          &spec->fields[f].marginal, error));
    TRY(bsc_joint_init(pool, spec, joint, error));
    return bsc_joint_prepare(pool, joint, error);
}

/* Cornell's z(mean)/√(∇zᵀ Σ ∇z) is the first HL-RF step in the Gaussian space. */
bsc_status bsc_tail_offset_indices(Pool *scratch, const Space *nataf, const Optimizer *optimizer,
                                   const bool *resistance, double theta,
                                   TailOffsetIndices *indices) {
    Joint joint;
    Point origin;
    BetaPoint found;
    TRY(gaussian_joint(scratch, nataf->joint, resistance, theta, &joint, nataf->error));
    Space space = bsc_space(&joint, nataf->limit_state, nataf->error);
    space.observer = nataf->observer;
    TRY(bsc_search_origin(scratch, &space, &origin));
    if (origin.steepness == 0)
        return NO_ANSWER(space.error, "Cornell's index needs a gradient at the means");
    TRY(bsc_search(scratch, &space, optimizer, &origin, &found));
    *indices = (TailOffsetIndices){space.sign * bsc_point_beta(&space, &origin), found.beta};
    return BSC_OK;
}
