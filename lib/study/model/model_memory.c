/* Whether a model fits in the memory that its run has. */
#include "study/model/model.h"

static const double GIGABYTE = 1e9;

/* An estimate takes an ordering of the unknowns. It is not made for fewer than these, in a plane
 * and in a solid, which take no more than about 100 MB. */
static const size_t LEAST_UNKNOWNS[] = {30000, 5000};

bsc_status bsc_model_memory(Model *model, double *bytes, Error *error) {
    if (model->memory == 0)
        TRY(model->type->memory(model, NULL, &model->memory, error));
    *bytes = model->memory;
    return BSC_OK;
}

bsc_status bsc_model_require_memory(Model *model, Error *error) {
    const Resources resources = model->problem->model->resources;
    double needed = 0, by_multigrid = 0;
    if (resources.memory == 0 || model->equation_count < LEAST_UNKNOWNS[model_dimension(model) - 2])
        return BSC_OK;
    TRY(bsc_model_memory(model, &needed, error));
    if (needed <= resources.memory)
        return BSC_OK;
    TRY(model->type->memory(model, &bsc_absent_petsc_solver, &by_multigrid, error));
    bsc_error_set(error,
                  "out of memory: the %zu unknowns of this model need about %.2g GB, and this "
                  "process can have %.2g GB; use a coarser mesh or the body's symmetry",
                  model->equation_count, needed / GIGABYTE, resources.memory / GIGABYTE);
    if (by_multigrid < needed)
        bsc_error_append(error,
                         ", or --solver petsc, which needs about %.2g GB and can share most of "
                         "that among machines",
                         by_multigrid / GIGABYTE);
    return BSC_SYSTEM_ERROR;
}
