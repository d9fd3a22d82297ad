/* A model's run that loses its path is tried once more with shorter steps. Each run leaves its
 * peak, the place of its crack, and a bit for each doubt about the peak. */
#include "study/sample/sample_runner.h"

#include "study/run/limit.h"

/* Values of 1 − ω that differ by less than this share are equal. */
static const double EQUAL_DAMAGE = 1e-4;

typedef struct {
    Pool *pool;
    Instance *instance; /* made at first use */
    LimitState limit_state;
    Error error;
} SampleWorker;

typedef struct {
    const Case *problem;
    const Options *options;
    const double *settings;
    SampleWorker *workers;
} SampleRunner;

static bsc_status start_worker(const SampleRunner *runner, SampleWorker *worker) {
    Instance *instance = NEW(worker->pool, Instance, 1);
    TRY(POOL_STATUS(worker->pool, &worker->error));
    TRY(bsc_instance_init(worker->pool, runner->problem, runner->settings, instance,
                          &worker->error));

    TRY(bsc_limit_state_of(instance, runner->options, &worker->limit_state));
    worker->instance = instance;
    return BSC_OK;
}

/* Looking past the end of the path costs about half a run, so only failures get it. */
static bsc_status remark(Pool *scratch, Model *model, SampleResponse *response, Error *error) {
    static const uint64_t remarks[DOUBT_COUNT] = {
        [COARSE_MESH] = MESH_TOO_COARSE,       [CRUSHED_POINT] = POINT_CRUSHED,
        [BRANCHED_PATH] = PATH_BRANCHED,       [UNFINISHED_PATH] = PATH_CUT_SHORT,
        [CRUSHED_CONCRETE] = CONCRETE_CRUSHED, [IDLE_BARS] = BARS_IDLE,
        [LATER_PEAK] = BODY_RECOVERS};
    Doubts doubts;
    TRY(model->type->doubts(scratch, model, response->z < 0, &doubts, error));
    for (Doubt doubt = FIRST_DOUBT; doubt < DOUBT_COUNT; doubt++)
        response->remarks |= doubts.of[doubt] ? remarks[doubt] : 0;
    return BSC_OK;
}

/* The crack is where the damage is largest at the end of the path. Of equal points it is the first,
 * so that rounding does not choose the side of a symmetric body. */
static bsc_status observe(Pool *scratch, Model *model, SampleResponse *response, Error *error) {
    FieldView view;
    TRY(model->type->view(scratch, model, AT_END_OF_PATH, &view, error));
    const PointState *worst = view.points;
    for (const PointState *point = view.points; point < view.points + view.count; point++)
        if (1 - point->damage < (1 - EQUAL_DAMAGE) * (1 - worst->damage))
            worst = point;
    response->observed[OBSERVED_PEAK] = fmax(model->path.peak, 0);
    response->remarks |= model->path.peak > 0 ? 0 : OVERLOADED;
    response->observed[OBSERVED_CRACK_X] = worst->at.x;
    response->observed[OBSERVED_CRACK_Y] = worst->at.y;
    response->observed[OBSERVED_CRACK_Z] = worst->at.z;
    return remark(scratch, model, response, error);
}

/* Drops the warm start and the preconditioner first, so that a sample gives the same bits
 * whichever thread runs it. */
static bsc_status run_model(const SampleWorker *worker, const double *v, bool cautious,
                            SampleResponse *response, Error *error) {
    Model *model = worker->instance->model;
    model->type->forget(model);
    model->options.cautious = cautious;
    if (!bsc_expression_uses(&model->problem->limit_state.expression, PEAK_SLOT, PEAK_SLOT + 1))
        TRY(bsc_model_peak(model, v, &(double){0}, error));
    TRY(worker->limit_state.value(worker->limit_state.self, v, &response->z, error));
    Pool scratch = {0};
    const bsc_status status = observe(&scratch, model, response, error);
    bsc_pool_release(&scratch);
    return status;
}

static bsc_status respond(void *self, size_t index, const double *v, SampleResponse *response,
                          Error *error) {
    const SampleRunner *runner = self;
    SampleWorker *worker = &runner->workers[index];
    const bsc_status started = worker->instance ? BSC_OK : start_worker(runner, worker);
    if (started != BSC_OK)
        return FAIL(error, started, "%s", worker->error.message);
    if (!worker->instance->model)
        return worker->limit_state.value(worker->limit_state.self, v, &response->z, error);
    TRY(bsc_model_prepare(worker->instance->model, v, error));
    const bsc_status first = run_model(worker, v, false, response, error);
    if (first != BSC_NO_ANSWER)
        return first;
    response->remarks |= RETRIED;
    return run_model(worker, v, true, response, error);
}

bsc_status bsc_sample_runner(Instance *instance, const Options *options, Sampler *sampler) {
    Pool *pool = instance->pool;
    const size_t threads = instance->scheduler.threads;
    const SampleRunner made = {
        instance->problem, options,
        COPY(pool, double, instance->scope.slots, random_slot(instance->problem, 0)),
        NEW(pool, SampleWorker, threads)};
    sampler->self = COPY(pool, SampleRunner, &made, 1);
    for (size_t i = 0; i < threads && !pool->failed; i++)
        made.workers[i].pool = bsc_pool_child(pool);
    TRY(POOL_STATUS(pool, instance->error));
    made.workers[0].instance = instance;
    TRY(bsc_limit_state_of(instance, options, &made.workers[0].limit_state));
    sampler->respond = respond;
    sampler->keeps_responses = instance->model != NULL;
    sampler->expensive = instance->model || made.workers[0].limit_state.expensive;
    return BSC_OK;
}
