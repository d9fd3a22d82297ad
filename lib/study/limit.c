#include "study/limit.h"

#include "linalg/dense.h"

typedef struct {
    const Instance *instance;
    const Case *problem;
    Model *model; /* NULL if the peak is not used */
    double *v;    /* of the last value */
    double *slot_gradient;
} Limit;

static bsc_status expression_value(void *self, const double *v, double *z, Error *error) {
    const Limit *limit = self;
    double *slots = limit->instance->scope.slots;
    if (limit->model)
        TRY(bsc_model_peak(limit->model, v, &slots[PEAK_SLOT], error));
    bsc_copy(limit->problem->variable_count, v, slots + random_slot(limit->problem, 0));
    *z = value_of(limit->instance, &limit->problem->limit_state);
    return BSC_OK;
}

static const double *slot_gradient(const Limit *limit) {
    bsc_zero(slot_count(limit->problem), limit->slot_gradient);
    bsc_expression_add_gradient(&limit->problem->limit_state.expression, limit->instance->scope, 1,
                                limit->slot_gradient);
    return limit->slot_gradient;
}

static bsc_status expression_gradient(void *self, double *dz_dv, Error *error) {
    const Limit *limit = self;
    const double *by_slot = slot_gradient(limit);
    bsc_copy(limit->problem->variable_count, by_slot + random_slot(limit->problem, 0), dz_dv);
    return limit->model ? bsc_model_add_gradient(limit->model, by_slot[PEAK_SLOT], dz_dv, error)
                        : BSC_OK;
}

static bsc_status expression_size_rate(void *self, double *dz_ds, Error *error) {
    const Limit *limit = self;
    const double *by_slot = slot_gradient(limit);
    double dpeak_ds = 0;
    if (limit->model)
        TRY(bsc_model_size_rate(limit->model, NULL, &dpeak_ds, error));
    *dz_ds = by_slot[SIZE_SLOT] + by_slot[PEAK_SLOT] * dpeak_ds;
    return BSC_OK;
}

static bsc_status call_user(const Limit *limit, double *z, double *dz_dv, double *dz_ds,
                            Error *error) {
    const bsc_status status =
        limit->problem->callback(limit->problem->callback_data, limit->instance->joint.count,
                                 limit->v, instance_size(limit->instance), z, dz_dv, dz_ds);
    if (status == BSC_NO_ANSWER)
        return NO_ANSWER(error, "the limit-state function has no value");
    return status == BSC_OK ? BSC_OK : FAIL(error, status, "the limit-state function failed");
}

static bsc_status callback_value(void *self, const double *v, double *z, Error *error) {
    const Limit *limit = self;
    bsc_copy(limit->instance->joint.count, v, limit->v);
    return call_user(limit, z, NULL, NULL, error);
}

static bsc_status callback_gradient(void *self, double *dz_dv, Error *error) {
    return call_user(self, &(double){0}, dz_dv, NULL, error);
}

static bsc_status callback_size_rate(void *self, double *dz_ds, Error *error) {
    *dz_ds = 0;
    return call_user(self, &(double){0}, NULL, dz_ds, error);
}

bsc_status bsc_limit_check(const Instance *instance, const Options *options) {
    (void)options;
    const Case *problem = instance->problem;
    if (!problem->callback && !is_typed(&problem->limit_state))
        return BAD_INPUT(instance->error, "%s: this needs a limit_state, or a model",
                         problem->file);
    for (size_t i = 0; i < instance->joint.count; i++)
        if (bsc_joint_marginal(&instance->joint, i)->moments.std != 0)
            return BSC_OK;
    return BAD_INPUT(instance->error,
                     "%s: nothing is random: declare variables, or a field that a material names",
                     problem->file);
}

bsc_status bsc_limit_state_of(const Instance *instance, const Options *options,
                              LimitState *limit_state) {
    (void)options;
    const Case *problem = instance->problem;
    const bool uses_peak =
        bsc_expression_uses(&problem->limit_state.expression, PEAK_SLOT, PEAK_SLOT + 1);
    const Limit made = {instance, problem, uses_peak ? instance->model : NULL,
                        NEW(instance->pool, double, instance->joint.count),
                        NEW(instance->pool, double, slot_count(problem))};
    Limit *limit = COPY(instance->pool, Limit, &made, 1);
    if (problem->callback)
        *limit_state =
            (LimitState){limit, false, callback_value, callback_gradient, callback_size_rate};
    else
        *limit_state = (LimitState){limit, uses_peak, expression_value, expression_gradient,
                                    expression_size_rate};
    return POOL_STATUS(instance->pool, instance->error);
}
