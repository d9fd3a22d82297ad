#include "study/adapt/meshing.h"

#include <math.h>

/* From the first number of meshes on, no element grows again, so that the sizes cannot swing. */
enum { FREE_PASSES = 10, MAX_PASSES = 40 };

/* A mesh will be cut into four or eight, so it gets that part of the budget. A small one may use it
 * all, to give the message a value. */
enum { SMALL_MESH = 4000 };

/* An adequate mesh is replaced if it is large, and the next would have less than this share of its
 * elements. */
enum { LARGE_MESH = 300 };
static const double WASTEFUL = 0.65;

/* The error of the extrapolation is taken as an eighth of the coarser mesh's; see converge.c. The
 * indicators aim a little lower. */
static const double INDICATOR_SHARE = 6;

/* A stress concentration matters if it could damage this share of the strength. */
static const double WEAKEST = 0.7;

/* Damaged elements are no longer than this share of a correlation length. */
static const double CORRELATION_SHARE = 0.5;

/* An element may be longer than a block by rounding. */
static const double BLOCK_SLACK = 1.001;

/* The coarser mesh has shown what follows the peak, so the finer one need only fall by this much
 * more than any dip on the way. */
static const double CONFIRMING_DROP = 0.012;

/* Of the accuracy that is asked for. */
static const double PRECISION_SHARE = 0.025;

bsc_status bsc_copy_case(Pool *pool, const Case **problem, Error *error) {
    Case *copy = COPY(pool, Case, *problem, 1);
    ModelEntry *model = COPY(pool, ModelEntry, (*problem)->model, 1);
    TRY(POOL_STATUS(pool, error));
    copy->model = model;
    *problem = copy;
    return BSC_OK;
}

bsc_status bsc_ask_for_accuracy(Pool *pool, const Case **problem, Error *error) {
    if (!has_model(*problem))
        return BAD_INPUT(error, "%s: --adapt chooses the mesh of a model, but this case has none",
                         (*problem)->file);
    TRY(bsc_copy_case(pool, problem, error));
    (*problem)->model->accuracy.is_asked = true;
    return BSC_OK;
}

static size_t budget_for(AccuracyEntry accuracy, size_t dimension, size_t halvings) {
    const size_t small = accuracy.max_elements < SMALL_MESH ? accuracy.max_elements : SMALL_MESH;
    const size_t part = accuracy.max_elements >> dimension;
    return halvings > 0 ? accuracy.max_elements : (part > small ? part : small);
}

bsc_status bsc_instance_on_mesh(Pool *pool, const Instance *like, Meshing meshing,
                                MeshHistory *history, Instance **made) {
    const Case *problem = like->problem;
    SizeZones *sizes = &meshing.plan.sizes;
    Instance *instance = NEW(pool, Instance, 1);
    sizes->zones = sizes->count > 0 ? COPY(pool, SizeZone, sizes->zones, sizes->count) : NULL;
    meshing.plan.max_elements =
        budget_for(accuracy_of(like), model_dimension(like->model), meshing.plan.halvings);
    TRY(bsc_copy_case(pool, &problem, like->error));
    problem->model->meshing = meshing;
    const bsc_status status =
        bsc_instance_init(pool, problem, like->scope.slots, instance, like->error);
    /* Nothing else can differ from the instance that it is like. */
    history->is_over_budget = status == BSC_NO_ANSWER;
    if (history->is_over_budget)
        return NO_ANSWER(like->error, "the budget ran out: accuracy.max_elements is %zu",
                         accuracy_of(like).max_elements);
    TRY(status);
    history->is_over_budget = bsc_model_require_memory(instance->model, like->error) != BSC_OK;
    if (history->is_over_budget)
        return BSC_NO_ANSWER;
    instance->prepared = like->prepared;
    instance->scheduler = like->scheduler;
    instance->observer = like->observer;
    instance->model->options = like->model->options;
    *made = instance;
    return BSC_OK;
}

Meshing bsc_meshing_halved(const Instance *coarse, size_t halvings) {
    const PathSummary *path = &coarse->model->path;
    Meshing meshing = meshing_of(coarse);
    if (halvings > meshing.plan.halvings && path->peak > 0 && !path->is_lower_bound)
        meshing.drop = path->dip + CONFIRMING_DROP;
    meshing.plan.halvings = halvings;
    return meshing;
}

bsc_status bsc_instance_halved(Pool *pool, const Instance *coarse, MeshHistory *history,
                               Instance **fine) {
    TRY(bsc_instance_on_mesh(pool, coarse, bsc_meshing_halved(coarse, 1), history, fine));
    (*fine)->model->options.is_repeat = true;
    (*fine)->model->options.may_be_replaced = false;
    history->levels++;
    return BSC_OK;
}

static Meshing next_meshing(Meshing last, const MeshAdvice *advice, bool keeps_zones) {
    const SizeZones old = last.plan.sizes;
    SizeZones *sizes = &last.plan.sizes;
    *sizes = (SizeZones){0};
    bsc_zones_append(advice->pool, sizes, advice->lasting);
    bsc_zones_append(advice->pool, sizes,
                     (SizeZones){keeps_zones ? old.count : last.lasting_count, old.zones});
    bsc_zones_append(advice->pool, sizes, advice->renewed);
    last.lasting_count += advice->lasting.count;
    return last;
}

typedef struct {
    MeshCritic critic;
    MeshHistory *history;
    Pool *pools[2], *scratch; /* of the last instance and of the next */
    size_t pass;
    bool was_trimmed;
} Settling;

/* Gives the next instance, or NULL if this one will do. So it does if its advice changes nothing.
 */
static bsc_status criticise(Settling *self, Instance *instance, Instance **next) {
    MeshAdvice advice = {.pool = self->scratch};
    const size_t count = instance->model->element_count;
    bsc_pool_release(self->scratch);
    self->history->levels++;
    TRY(self->critic.analyse(self->critic.self, instance, &advice));
    self->history->worst = place_text(instance->model, advice.worst);
    const bool keeps_zones = advice.keeps_zones || self->pass >= FREE_PASSES;
    *next = NULL;
    if (!advice.is_inadequate && (keeps_zones || self->was_trimmed || count < LARGE_MESH))
        return BSC_OK;
    const Meshing meshing = next_meshing(meshing_of(instance), &advice, keeps_zones);
    TRY(POOL_STATUS(self->scratch, instance->error));
    bsc_pool_release(self->pools[1]);
    bool fits = false;
    ATTEMPT(fits, bsc_instance_on_mesh(self->pools[1], instance, meshing, self->history, next));
    if (!fits && advice.is_inadequate)
        return BSC_NO_ANSWER;
    const size_t wanted = fits ? (*next)->model->element_count : count;
    self->history->is_over_budget = false;
    self->was_trimmed = self->was_trimmed || !advice.is_inadequate;
    if (advice.is_inadequate ? wanted == count && keeps_zones && isfinite(advice.error)
                             : (double)wanted > WASTEFUL * (double)count)
        *next = NULL;
    return BSC_OK;
}

bsc_status bsc_settle_mesh(Pool *pool, MeshCritic critic, MeshHistory *history,
                           Instance **instance) {
    Settling self = {critic,
                     history,
                     {bsc_pool_child(pool), bsc_pool_child(pool)},
                     bsc_pool_child(pool),
                     0,
                     critic.is_preliminary};
    TRY(POOL_STATUS(pool, (*instance)->error));
    for (; self.pass < MAX_PASSES; self.pass++) {
        Instance *next = NULL;
        TRY(criticise(&self, *instance, &next));
        Pool *const spare = self.pools[1];
        if (!next) {
            bsc_pool_release(spare);
            bsc_pool_release(self.scratch);
            return BSC_OK;
        }
        self.pools[1] = self.pools[0];
        self.pools[0] = spare;
        *instance = next;
    }
    return NO_ANSWER((*instance)->error,
                     "after %d meshes, the elements near %s are still too coarse", MAX_PASSES,
                     history->worst.text);
}

/* The sides of a field's blocks are lengths on the mesh as given, where its correlation lengths are
 * true ones. */
static double shortest_length(const Instance *instance, const FieldSpec *field) {
    return field->length * exp(fmin(0, fmin(field->log_aspect[1], field->log_aspect[2]))) *
           (field->kernel == &bsc_block_kernel ? instance_size(instance) : 1);
}

/* A block exists only if an element has its centre there. */
static void resolve_blocks(const Instance *instance, MeshAdvice *advice) {
    const Model *model = instance->model;
    for (size_t f = 0; f < instance->spec.field_count; f++) {
        const FieldSpec *field = &instance->spec.fields[f];
        const double side = shortest_length(instance, field);
        for (size_t e = 0; field->kernel == &bsc_block_kernel && e < model->element_count; e++)
            if (bsc_model_value_index(model, e, instance->spec.variable_count + f) != NO_VALUE &&
                element_length(model->mesh, model->elements[e].cell) > BLOCK_SLACK * side) {
                bsc_zones_add(
                    advice->pool, &advice->lasting,
                    element_zone(model->mesh, model->elements[e].cell, even_vector(side)));
                advice->is_inadequate = true;
            }
    }
}

static bsc_status criticise_elastic(void *demand, Instance *instance, MeshAdvice *advice) {
    advice->keeps_zones = true;
    resolve_blocks(instance, advice);
    return instance->model->type->advise_elastic(instance->model, demand, advice, instance->error);
}

bsc_status bsc_settle_elastic_mesh(Pool *pool, MeshDemand demand, MeshHistory *history,
                                   Instance **instance) {
    const size_t levels = history->levels;
    const bsc_status status =
        bsc_settle_mesh(pool, (MeshCritic){&demand, criticise_elastic, true}, history, instance);
    history->levels = levels;
    return status == BSC_NO_ANSWER && history->is_over_budget ? BSC_OK : status;
}

MeshDemand bsc_demand_for(const Instance *instance, double peak_error, const MeshHistory *history) {
    MeshDemand demand = {.tolerance = INDICATOR_SHARE * history->strictness * peak_error,
                         .longest = INFINITY,
                         .weakest = WEAKEST};
    for (const FieldSpec *field = instance->spec.fields;
         field < instance->spec.fields + instance->spec.field_count; field++)
        demand.longest = fmin(demand.longest, CORRELATION_SHARE * shortest_length(instance, field));
    return demand;
}

double bsc_precision_for(double peak_error) {
    return PRECISION_SHARE * peak_error;
}
