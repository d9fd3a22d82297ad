/* Chooses the mesh of a FORM analysis. To first order an error δλ_p of the peak at the β-point is
 * one of δβ = (∂z/∂λ_p) δλ_p/‖∇z‖, so the tolerance on β becomes one on that peak. The mesh changes
 * only between searches, and each goes on from the last. */
#include "study/form/form_mesh.h"

#include "core/number.h"
#include "study/form/ridges.h"
#include "study/form/weak_spots.h"
#include "study/model/rival_spots.h"
#include "study/run/limit.h"

#include <math.h>

/* dβ/d ln λ_p for the precision of the paths, which is set before that is known. It is about 10 for
 * a specimen of concrete. */
static const double USUAL_PER_PEAK = 10;

/* However little the peak matters to β, it is found to this share. */
static const double LOOSEST_PEAK = 0.004;

/* A field's value stands for its whole element, which overstates the variance of their sum by about
 * the first number times h over the correlation length. The error of β that one element may cause
 * in that way is the second share of the tolerance. */
static const double VARIANCE_EXCESS = 0.5, ELEMENT_SHARE = 0.003;

/* A point that is further than the nearest may have an error that is larger by this share of the
 * difference. The median only shows the way, and may have this many times the error. */
static const double FURTHER_SHARE = 0.2, MEDIAN_ALLOWANCE = 1.5;

/* Another mode may have this share of the strength that the β-point leaves at its place. */
static const double WEAKENING = 0.5;

/* Other points are sought again if β has changed by this much since they were. */
static const double NOTABLE_CHANGE = 0.3;

/* Below this β of the median's plane, a safe point would need a strong field along the whole of a
 * crack, on ever larger meshes. */
static const double LEAST_BETA = -10;

/* The factor on the tolerances of a mesh that serves only for a first guess. */
static const double ROUGH_STRICTNESS = 4;

/* Sizes that differ by less than this share have the same stations. */
static const double SAME_STATIONS = 0.3;

typedef struct {
    const Options *options;
    MeshHistory *history;
    const Analysis *earlier;
    Analysis last;
    double searched_beta;
    size_t searches, evaluations, gradients;
    Point median; /* on the last mesh that was chosen for it, with its space in `last` */
} MeshedSearch;

bsc_status bsc_instance_for_search(const Instance *instance, const Options *options,
                                   const Instance *mesh_of, MeshHistory *history, Instance **made) {
    Meshing meshing = mesh_of ? meshing_of(mesh_of) : (Meshing){0};
    meshing.precision =
        options->form.sorm ? 0 : bsc_precision_for(accuracy_of(instance).beta / USUAL_PER_PEAK);
    TRY(bsc_instance_on_mesh(instance->pool, instance, meshing, history, made));
    (*made)->model->options.may_be_replaced = true;
    return BSC_OK;
}

/* An element's share g²/‖∇z‖² of the variance goes as h⁴, so its error as h⁵. */
static void resolve_fields(const Instance *instance, const Point *point, double beta,
                           double tolerance, MeshAdvice *advice) {
    const Model *model = instance->model;
    for (size_t f = 0; f < instance->problem->field_count; f++)
        for (size_t e = 0; e < model->element_count; e++) {
            const size_t i = bsc_model_value_index(model, e, instance->problem->variable_count + f);
            if (i == NO_VALUE || point->gradient[i] == 0)
                continue;
            const Cell *cell = model->elements[e].cell;
            const double length = element_length(model->mesh, cell);
            const double excess =
                fmin(1, VARIANCE_EXCESS * length / instance->spec.fields[f].length);
            const double error =
                beta / 2 * square(point->gradient[i] / point->gradient_norm) * excess;
            const double factor = pow(ELEMENT_SHARE * tolerance / error, 0.2);
            const double size = sqrt(2) * fmax(factor, 0.25) * length;
            if (factor < 2)
                bsc_zones_add(advice->pool, &advice->renewed,
                              element_zone(model->mesh, cell, even_vector(size)));
            advice->is_inadequate = advice->is_inadequate || factor < 0.5;
        }
}

static bsc_status advise(Analysis *analysis, const Point *point, double tolerance, double weakening,
                         const MeshHistory *history, MeshAdvice *advice) {
    Instance *instance = analysis->instance;
    analysis->per_peak = fabs(bsc_limit_rate_by_peak(instance)) / point->gradient_norm;
    MeshDemand demand =
        bsc_demand_for(instance, fmin(LOOSEST_PEAK, tolerance / analysis->per_peak), history);
    demand.weakest *= weakening;
    TRY(instance->model->type->advise(instance->model, &demand, advice, instance->error));
    analysis->indicated = analysis->per_peak * advice->error;
    return BSC_OK;
}

/* A condition of a cut set that does not name the peak leaves the model where it was. */
bsc_status bsc_advise_on_point(Analysis *analysis, BetaPoint *point, double allowance,
                               bool is_local, const MeshHistory *history, MeshAdvice *advice) {
    const double tolerance = accuracy_of(analysis->instance).beta + allowance;
    Point *last = &point->active.points[point->active.count - 1], whole = *last;
    whole.part = NULL;
    TRY(last->part ? bsc_point_value(&analysis->space, &whole)
                   : bsc_point_revisit(&analysis->space, last));
    point->point.serial = last->serial;
    if (!last->is_provisional)
        resolve_fields(analysis->instance, &point->point, fabs(point->beta),
                       history->strictness * tolerance, advice);
    return advise(analysis, &point->point, tolerance, is_local ? 0 : WEAKENING, history, advice);
}

/* Of the field that governs. Its width is 0 if there is none. A solid has no survey, and goes by
 * the utilisation of its elements. */
static bsc_status find_weakest_spot(MeshedSearch *self, Instance *instance, Spot *spot) {
    Survey survey;
    Sites *of_fields = NULL;
    if (instance->model->plane != SOLID) {
        TRY(bsc_survey(instance->pool, instance, &survey));
        const Spot *weakest = bsc_weakest_spot(&survey);
        *spot = weakest ? *weakest : *spot;
        return BSC_OK;
    }
    TRY(bsc_sites_init(instance, &self->last.space, &self->median, &of_fields));
    const Sites *sites = bsc_governing_sites(of_fields, &self->median);
    if (sites)
        *spot = (Spot){
            .at = bsc_weakest_site(sites)->at,
            .width =
                instance->model->states[instance->model->path.critical_element].resolving_size};
    return BSC_OK;
}

/* The search will start at the weakest spot, so the elements there are made fine. */
static bsc_status seed_weakest_spot(MeshedSearch *self, Instance *instance, MeshAdvice *advice) {
    Meshing *meshing = &instance->problem->model->meshing;
    Spot spot = {.width = 0};
    if (!meshing->has_seed)
        TRY(find_weakest_spot(self, instance, &spot));
    if (spot.width == 0)
        return BSC_OK;
    meshing->has_seed = advice->is_inadequate = true;
    meshing->seed = spot.at;
    bsc_zones_add(advice->pool, &advice->renewed, bsc_seed_zone(&spot));
    return BSC_OK;
}

/* An evenly stressed body is safe at the median if it is so at first damage, and needs no more. */
static bsc_status criticise_median(void *search, Instance *instance, MeshAdvice *advice) {
    MeshedSearch *self = search;
    Analysis *median = &self->last;
    TRY(bsc_analysis_init(instance, self->options, median));
    TRY(bsc_search_origin(instance->pool, &median->space, &self->median));
    self->evaluations += median->space.evaluations;
    self->gradients += median->space.gradients;
    if (median->space.sign > 0 && bsc_model_has_rival_spots(instance->model) &&
        instance->problem->field_count > 0)
        return seed_weakest_spot(self, instance, advice);
    return advise(median, &self->median, MEDIAN_ALLOWANCE * accuracy_of(instance).beta, 1,
                  self->history, advice);
}

/* The nearest comes last, so that the analysis keeps its numbers. */
static bsc_status advise_on_all(MeshedSearch *self, MeshAdvice *advice) {
    Analysis *analysis = &self->last;
    BetaPoint *points = analysis->found.points;
    for (size_t k = analysis->modes.count; k-- > 1;) {
        BetaPoint *mode = &analysis->modes.modes[k].point;
        TRY(bsc_advise_on_point(analysis, mode,
                                FURTHER_SHARE / 2 * square(mode->beta - points->beta), false,
                                self->history, advice));
    }
    for (size_t k = analysis->modes.count > 0 ? 1 : bsc_points_that_matter(analysis); k-- > 0;)
        TRY(bsc_advise_on_point(analysis, &points[k],
                                FURTHER_SHARE * fabs(points[k].beta - points->beta), false,
                                self->history, advice));
    self->history->value = analysis->beta;
    self->history->error = analysis->indicated;
    return BSC_OK;
}

static bsc_status search(MeshedSearch *self, Instance *instance, bool is_whole) {
    Analysis next;
    TRY((is_whole ? bsc_analyse : bsc_reanalyse)(instance, self->options, self->earlier, &next));
    if (self->earlier == &self->last) {
        self->evaluations += self->last.space.evaluations;
        self->gradients += self->last.space.gradients;
    }
    self->last = next;
    self->earlier = &self->last;
    if (is_whole) {
        self->searched_beta =
            next.found.points->point.is_provisional ? NAN : next.found.points->beta;
        self->searches++;
    }
    return BSC_OK;
}

/* Where places are alike, one that is not resolved always seems the weakest, so there the first
 * search for others is the only one. */
static bool needs_whole_search(const MeshedSearch *self) {
    return self->searches == 1 && !self->last.has_rivals &&
           !(fabs(self->last.found.points->beta - self->searched_beta) < NOTABLE_CHANGE);
}

static bsc_status criticise(void *meshed, Instance *instance, MeshAdvice *advice) {
    MeshedSearch *self = meshed;
    TRY(search(self, instance,
               !self->earlier || self->earlier->options->form.modes != self->options->form.modes));

    TRY(advise_on_all(self, advice));
    if (advice->lasting.count > 0)
        self->searched_beta = NAN; /* a concentration was hidden from that search */
    if (advice->is_inadequate || !needs_whole_search(self))
        return BSC_OK;
    TRY(search(self, instance, true));
    return advise_on_all(self, advice);
}

static bsc_status settle_for_median(MeshedSearch *self, Pool *pool, Instance **own) {
    TRY(bsc_settle_elastic_mesh(pool, bsc_demand_for(*own, 0, self->history), self->history, own));
    return bsc_settle_mesh(pool, (MeshCritic){self, criticise_median, true}, self->history, own);
}

/* The β of the tangent plane at the median. */
static double median_beta(const MeshedSearch *self) {
    return self->last.space.sign * self->median.g / self->median.gradient_norm;
}

bsc_status bsc_median_plane(Pool *scratch, const Instance *instance, const Options *options,
                            size_t slot, double *beta, double *rate) {
    MeshHistory history = {.strictness = ROUGH_STRICTNESS};
    MeshedSearch self = {.options = options, .history = &history};
    Instance like = *instance, *own = NULL;
    like.pool = scratch;
    TRY(bsc_instance_for_search(&like, options, NULL, &history, &own));
    TRY(settle_for_median(&self, scratch, &own));
    const LimitState *limit_state = &self.last.space.limit_state;
    TRY(limit_state->parameter_rate(limit_state->self, slot, rate, instance->error));
    *rate /= self.median.gradient_norm;
    *beta = median_beta(&self);
    return BSC_OK;
}

static bsc_status analyse_points(Instance *instance, const Options *options,
                                 const Analysis *earlier, MeshHistory *history,
                                 Analysis *analysis) {
    MeshedSearch self = {.options = options,
                         .history = history,
                         .earlier = earlier,
                         .searched_beta = earlier ? earlier->searched_beta : NAN,
                         .searches =
                             earlier && earlier->options->form.modes == options->form.modes};
    Pool *pool = instance->pool;
    Instance *own = NULL;
    TRY(bsc_instance_for_search(instance, options, earlier ? earlier->instance : NULL, history,
                                &own));
    if (!earlier)
        TRY(settle_for_median(&self, pool, &own));
    if (!earlier && median_beta(&self) < LEAST_BETA)
        return NO_ANSWER(instance->error,
                         "failure is as good as certain: with every value at its median the limit "
                         "state is %.3g standard deviations below zero",
                         -median_beta(&self));
    TRY(bsc_settle_mesh(pool, (MeshCritic){&self, criticise, false}, history, &own));
    *analysis = self.last;
    analysis->searched_beta = self.searched_beta;
    analysis->earlier_evaluations = self.evaluations;
    analysis->earlier_gradients = self.gradients;
    return BSC_OK;
}

/* Blocks make no continuum of modes, and the conditions of a formula are no places. Stations
 * stand for places in a plane, so a solid has each of its modes analysed. */
static bool may_have_ridges(const Instance *instance, const Options *options,
                            const Analysis *earlier) {
    bool may = options->form.modes && instance->model->plane != SOLID &&
               instance->problem->field_count > 0 && !(earlier && earlier->modes.count > 0);
    for (size_t f = 0; f < instance->problem->field_count; f++)
        may = may && instance->spec.fields[f].kernel != &bsc_block_kernel;
    return may;
}

/* The stations of another size may not be the ones that this size needs. */
static const Ridges *ridges_to_follow(const Instance *instance, const Analysis *earlier) {
    return earlier && fabs(instance_size(instance) / instance_size(earlier->instance) - 1) <
                          SAME_STATIONS
               ? earlier->ridges
               : NULL;
}

bsc_status bsc_analyse_on_own_mesh(Instance *instance, const Options *options,
                                   const Analysis *earlier, MeshHistory *history,
                                   Analysis *analysis) {
    if (!may_have_ridges(instance, options, earlier))
        return analyse_points(instance, options, earlier, history, analysis);
    Options *single = COPY(instance->pool, Options, options, 1);
    Options *separate = COPY(instance->pool, Options, options, 1);
    Analysis before = earlier ? *earlier : (Analysis){0};
    TRY(POOL_STATUS(instance->pool, instance->error));
    single->form.modes = false;

    before.options = single;
    before.ridges = NULL;
    TRY(analyse_points(instance, single, earlier ? &before : NULL, history, analysis));
    before = *analysis;
    analysis->options = options;
    if (analysis->space.sign > 0 && !analysis->found.has_cut_sets)
        TRY(bsc_add_ridges(analysis, ridges_to_follow(instance, earlier), history));
    if (analysis->ridges)
        return BSC_OK;
    separate->form.has_only_tips = analysis->has_sharp_tip;
    TRY(analyse_points(instance, separate, &before, history, analysis));
    analysis->options = options;
    analysis->earlier_evaluations += before.earlier_evaluations + before.space.evaluations;
    analysis->earlier_gradients += before.earlier_gradients + before.space.gradients;
    return BSC_OK;
}
