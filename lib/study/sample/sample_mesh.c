/* Pilot realisations say how fine a crack's elements must be, and the elastic stress says where
 * a crack may form. Further pilots are then run on that mesh and on its halved twin. Their mean
 * relative change d gives the factor 1 + 4d/3 on every peak, which is Richardson's extrapolation
 * with the finer mesh as a control variate. The pilots do not depend on the seed, so neither does
 * the mesh. */
#include "study/sample/sample_mesh.h"

#include "core/number.h"
#include "core/random.h"
#include "probability/field_sampler.h"
#include "probability/normal.h"
#include "study/adapt/at_means.h"
#include "study/adapt/converge.h"

enum { PILOTS = 4, PAIRS = 8 };

/* A crack may form where the stress is above a share of the highest. That is the ratio of these two
 * quantiles of the field, so that a place there is a hundred times less likely to be the first. */
static const double RARE = 1e-3, COMMON = 0.1;

/* Damage may start where the failure load reaches this quantile; elements there are no longer than
 * so many resolving sizes. */
static const double WEAKEST = 1e-5, DAMAGED_SIZES = 3;

/* The pilots' scatter adds to the error, so the mesh aims at this share of the tolerance. Their
 * mean indicator may exceed that by the second factor. */
static const double TOLERANCE_SHARE = 0.7, SLACK = 1.2;

/* The CoV of the peak, which turns its error into one of β, is taken as at least this. */
static const double LEAST_COV = 0.02;

typedef struct {
    Instance *instance;
    Pool *pool;
    MeshHistory *history;
    double crack_size; /* asked for wherever a crack may form; infinite at first */
    double change, cov, indicated;
} SampleMeshing;

typedef struct {
    FieldSampler sampler;
    double *xi, *work, *c, *v, *slope;
} MeshPilot;

static bsc_status pilot_init(Pool *pool, const Instance *instance, MeshPilot *pilot) {
    const size_t n = instance->joint.count;
    TRY(bsc_field_sampler_init(pool, &instance->joint, (RealisationOptions){0}, &pilot->sampler,
                               instance->error));
    pilot->xi = NEW(pool, double, pilot->sampler.normals);
    pilot->work = NEW(pool, double, pilot->sampler.work);
    pilot->c = NEW(pool, double, n);
    pilot->v = NEW(pool, double, n);
    pilot->slope = NEW(pool, double, n);
    return POOL_STATUS(pool, instance->error);
}

static void draw(const Instance *instance, uint64_t index, const MeshPilot *pilot) {
    Random random = random_stream(0, index);
    bsc_random_normals(&random, pilot->sampler.normals, pilot->xi);
    bsc_realise(&pilot->sampler, pilot->xi, pilot->work, pilot->c);
    bsc_joint_map(&instance->joint, pilot->c, pilot->v, pilot->slope);
}

/* The least over the fields; 1 with none. A field may weaken the body on either side. */
static double quantile_ratio(const Instance *instance, double rare, double common) {
    double least = 1;
    for (size_t f = 0; f < instance->problem->field_count; f++) {
        const Marginal *law = &instance->joint.fields[f].marginal;
        const double ratio = bsc_marginal_image(law, bsc_normal_quantile(rare)).value /
                             bsc_marginal_image(law, bsc_normal_quantile(common)).value;
        least = fmin(least, ratio > 0 ? fmin(ratio, 1 / ratio) : 0);
    }
    return least;
}

static double highest_at_corners(const FieldView *view, size_t e) {
    double highest = 0;
    for (size_t k = 0; k < COUNT_OF(view->utilisations[e].of); k++)
        highest = fmax(highest, view->utilisations[e].of[k]);
    return highest;
}

/* A coarse element is refined a little at a time, since only part of it may be stressed. */
static bsc_status cover_stressed(const SampleMeshing *self, Instance *instance, double load,
                                 MeshAdvice *advice) {
    Model *model = instance->model;
    const double longest = bsc_demand_for(instance, 0, self->history).longest;
    FieldView view;
    double top = 0;
    TRY(bsc_model_elastic_view(advice->pool, model, instance->means, &view, instance->error));
    for (size_t e = 0; e < model->element_count; e++)
        top = fmax(top, highest_at_corners(&view, e));
    const double cracks = top * quantile_ratio(instance, RARE, COMMON);
    const double damages = quantile_ratio(instance, WEAKEST, 0.5) / load;
    for (size_t e = 0; e < model->element_count && instance->problem->field_count > 0; e++) {
        const double stress = highest_at_corners(&view, e), width = model->states[e].resolving_size;
        const double wanted =
            fmin(longest, stress >= cracks ? fmin(width, self->crack_size) : DAMAGED_SIZES * width);
        const double length = element_length(model->mesh, model->elements[e].cell);
        const double size = fmax(wanted, length / 4);
        if (stress < fmin(cracks, damages) || width == 0 || length <= wanted)
            continue;
        bsc_zones_add(advice->pool, &advice->renewed,
                      element_zone(model->mesh, model->elements[e].cell, even_vector(size)));
        advice->is_inadequate = advice->is_inadequate || length > 2 * wanted;
    }
    return BSC_OK;
}

static double tolerance_of(const SampleMeshing *self) {
    const AccuracyEntry accuracy = accuracy_of(self->instance);
    return fmin(accuracy.peak, accuracy.beta * self->cov);
}

/* The mesh is judged by the pilots' mean error. One that is lost shows nothing. */
static bsc_status criticise(void *meshing, Instance *instance, MeshAdvice *advice) {
    SampleMeshing *self = meshing;
    const MeshDemand demand =
        bsc_demand_for(instance, TOLERANCE_SHARE * tolerance_of(self), self->history);
    double count = 0, error = 0, log_size = 0, load = 0;
    MeshPilot pilot;
    TRY(pilot_init(advice->pool, instance, &pilot));
    for (size_t k = 0; k < PILOTS; k++) {
        bool has_peak = false;
        draw(instance, k, &pilot);
        ATTEMPT(has_peak, bsc_model_peak(instance->model, pilot.v, &(double){0}, instance->error));
        if (has_peak)
            ATTEMPT(has_peak, instance->model->type->advise(instance->model, &demand, advice,
                                                            instance->error));
        count += has_peak;
        error += has_peak ? advice->error : 0;
        log_size += has_peak ? log(advice->crack_size) : 0;
        load = fmax(load, instance->model->path.peak);
    }
    if (count == 0)
        return BSC_NO_ANSWER;
    self->history->value = load;
    self->history->error = self->indicated = advice->error = error / count;
    advice->is_inadequate = advice->error > SLACK * demand.tolerance || advice->lasting.count > 0;
    advice->keeps_zones = true;
    if (advice->is_inadequate && isfinite(advice->error))
        self->crack_size = fmin(self->crack_size, sqrt(2) * exp(log_size / count) *
                                                      sqrt(demand.tolerance / advice->error));
    return cover_stressed(self, instance, load, advice);
}

/* An element's normal is the mean of its four or eight children's. */
static void restrict_to(const Instance *coarse, const MeshPilot *fine, const MeshPilot *pilot) {
    const size_t variables = coarse->problem->variable_count;
    const size_t children = (size_t)1 << model_dimension(coarse->model);
    for (size_t i = 0; i < variables; i++)
        pilot->c[i] = fine->c[i];
    for (size_t i = variables; i < coarse->joint.count; i++) {
        const double *c = fine->c + variables + children * (i - variables);
        pilot->c[i] = 0;
        for (size_t k = 0; k < children; k++)
            pilot->c[i] += c[k] / (double)children;
    }
    bsc_joint_map(&coarse->joint, pilot->c, pilot->v, pilot->slope);
}

static Moments moments_of(size_t count, const double *values) {
    double mean = 0, squares = 0;
    for (size_t k = 0; k < count; k++)
        mean += values[k] / (double)count;
    for (size_t k = 0; k < count; k++)
        squares += square(values[k] - mean);
    return (Moments){mean, sqrt(squares / (double)(count - 1))};
}

static bsc_status compare_halved(Pool *scratch, SampleMeshing *self, MeshPair *pair) {
    Instance *coarse = self->instance, *fine = NULL;
    Meshing meshing = meshing_of(coarse);
    double peaks[PAIRS] = {0}, changes[PAIRS] = {0}, peak = 0, scale = 0;
    size_t count = 0;
    MeshPilot of_fine;
    meshing.plan.halvings = 1;
    meshing.is_sampled = true;
    TRY(bsc_instance_on_mesh(scratch, coarse, meshing, self->history, &fine));
    TRY(pilot_init(scratch, fine, &of_fine));
    MeshPilot of_coarse = of_fine;
    of_coarse.c = NEW(scratch, double, coarse->joint.count);
    TRY(POOL_STATUS(scratch, coarse->error));
    for (size_t k = 0; k < (size_t)2 * PAIRS && count < PAIRS; k++) {
        bool has_peak = false;
        draw(fine, PILOTS + k, &of_fine);
        ATTEMPT(has_peak, bsc_model_peak(fine->model, of_fine.v, &peaks[count], fine->error));
        restrict_to(coarse, &of_fine, &of_coarse);
        if (has_peak)
            ATTEMPT(has_peak, bsc_model_peak(coarse->model, of_coarse.v, &peak, coarse->error));
        if (!has_peak || coarse->model->path.is_lower_bound)
            continue;
        changes[count] = (peaks[count] - peak) / coarse->model->path.scale;
        scale += fine->model->path.scale;
        count++;
    }
    if (count < PAIRS / 2)
        return NO_ANSWER(coarse->error, "most of the pilot runs that judge the mesh have no peak");
    const Moments change = moments_of(count, changes), strength = moments_of(count, peaks);
    self->history->levels++;
    self->cov = fmax(LEAST_COV, strength.std * (double)count / scale);
    pair->value = strength.mean;
    pair->change = self->change = change.mean;
    pair->noise = 4. / 3 * change.std / sqrt((double)count);
    return BSC_OK;
}

static bsc_status answer(void *meshing, MeshHistory *history, MeshPair *pair) {
    SampleMeshing *self = meshing;
    Pool scratch = {0};
    self->history = history;
    if (history->levels == 0)
        TRY(bsc_settle_elastic_mesh(self->pool, bsc_demand_for(self->instance, 0, history), history,
                                    &self->instance));
    TRY(bsc_settle_mesh(self->pool, (MeshCritic){self, criticise, true}, history, &self->instance));
    pair->elements = self->instance->model->element_count;
    pair->indicated = self->indicated;
    pair->per_peak = 1;
    const bsc_status status = compare_halved(&scratch, self, pair);
    bsc_pool_release(&scratch);
    pair->tolerance = tolerance_of(self);
    return status;
}

bsc_status bsc_choose_sample_mesh(Instance **instance, Record *result) {
    const Instance *given = *instance;
    SampleMeshing self = {.pool = given->pool, .crack_size = INFINITY, .cov = 1};
    Meshing meshing = {.precision = bsc_precision_for(accuracy_of(given).peak)};
    MeshHistory unused = {0};

    TRY(bsc_instance_on_mesh(self.pool, given, meshing, &unused, &self.instance));
    TRY(bsc_converge(given, (ConvergenceGoal){&self, "the pilot runs' peak", false, answer},
                     result));
    bsc_record_number(bsc_record_map(result, "discretization"), "beta_error",
                      bsc_record_number_at(result, "discretization.peak_error") / self.cov);
    meshing = meshing_of(self.instance);
    meshing.is_sampled = true;
    meshing.correction = 4. / 3 * self.change;
    return bsc_instance_on_mesh(self.pool, self.instance, meshing, &unused, instance);
}
