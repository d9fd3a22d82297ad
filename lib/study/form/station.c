/* A station's mode is the nearest failure point whose weak spot stays at its place. */
#include "study/form/station.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "probability/normal.h"
#include "study/adapt/transfer.h"
#include "study/form/form_mesh.h"
#include "study/form/mode_shape.h"
#include "study/run/limit.h"

/* The body fails elsewhere if the gradient's centre is further away than so many damage widths and
 * correlation lengths together. */
static const double ELSEWHERE_WIDTHS = 5, ELSEWHERE_LENGTHS = 1;

/* The two parts of a mode's dβ/ds nearly cancel in a large body, and each errs as the alignment
 * does. So that is held to this share of its usual tolerance. */
static const double ALIGNMENT_SHARE = 0.25;

/* A tangent plane on the way may overstate β by this much. */
static const double OVERSTATEMENT = 0.3;

/* A first moment below this share of its usual size is rounding. */
static const double NO_ROOM = 1e-5;

/* A field with less than this share of the variance gives a mode no place. */
static const double LEAST_FIELD_SHARE = 0.01;

typedef struct {
    Station *station;
    MeshHistory *history;
    const Options *options;
    Analysis earlier; /* with no instance at first */
    double reach;
    bool is_mode;
} StationSearch;

/* y of a Gaussian bump at the spot; or, with a direction, of its first moment about its own centre,
 * which a uniform weakening does not change. The vector has the length 1. It is NULL if the
 * elements leave the mode no room to move that way. */
static bsc_status weak_spot(const Analysis *analysis, const Station *station,
                            const Vector3 *direction, double **vector) {
    const Model *model = analysis->instance->model;
    const Space *space = &analysis->space;
    double *y = *vector = bsc_vector_new(model->pool, space), total = 0, moment = 0;
    TRY(POOL_STATUS(model->pool, space->error));
    for (int pass = 0; pass < 2; pass++)
        for (size_t e = 0; e < model->element_count; e++) {
            const size_t i =
                bsc_model_value_index(model, e, model->problem->variable_count + station->field);
            const Vector3 offset = point_moved(model->elements[e].centre, -1, station->spot.at);
            const double bump = model->elements[e].measure *
                                exp(-point_dot(offset, offset) / square(station->spot.width) / 2);
            if (i == NO_VALUE || model->elements[e].region != station->spot.region)
                continue;
            total += pass == 0 ? bump : 0;
            moment += pass == 0 && direction ? bump * point_dot(offset, *direction) : 0;
            y[i] = direction ? bump * (point_dot(offset, *direction) - moment / total) : bump;
        }
    bsc_joint_correlate(space->joint, y, y + space->n);
    const double length = bsc_length(space, y);
    if (direction && !(length > NO_ROOM * total * station->spot.width))
        *vector = NULL;
    else
        bsc_scale(2 * space->n, 1 / length, y);
    return BSC_OK;
}

bsc_status bsc_station_measure(Station *station, BetaPoint *point) {
    const Instance *instance = station->analysis.instance;
    const size_t variables = instance->problem->variable_count;
    double *shares = NEW(instance->pool, double, random_count(instance->problem)), slope = 0;
    ModeShape shape = {0};
    TRY(POOL_STATUS(instance->pool, instance->error));
    bsc_importance(&instance->joint, point, shares);
    for (size_t f = 0; f < instance->problem->field_count; f++)
        station->field =
            shares[variables + f] > shares[variables + station->field] ? f : station->field;
    for (size_t i = instance->joint.field_start[station->field];
         i < instance->joint.field_start[station->field + 1]; i++)
        slope += point->point.gradient[i];
    station->weakening = slope > 0 ? -1 : 1;
    station->has_place = shares[variables + station->field] > LEAST_FIELD_SHARE;
    if (station->has_place)
        TRY(bsc_mode_shape(instance, station->field, point, station->spot.along, &shape));
    station->centre = shape.centre;
    station->spread = shape.spread;
    station->depth =
        point_dot(point_moved(shape.centre, -1, station->spot.at), station->spot.inward);
    station->family =
        (ModeFamily){.beta = point->beta,
                     .modulus = station->analysis.per_peak * bsc_normal_hazard(point->beta),
                     .turn = {shape.turn[0], shape.turn[1]}};
    return BSC_OK;
}

static bool is_elsewhere(const Station *station) {
    const Instance *instance = station->analysis.instance;
    const Vector3 crack = instance->model->elements[instance->model->path.critical_element].centre;
    return point_distance(crack, station->spot.at) >
           ELSEWHERE_WIDTHS * station->spot.width +
               fmin(ELSEWHERE_LENGTHS * instance->spec.fields[station->field].length,
                    2 * ELSEWHERE_WIDTHS * station->spot.width);
}

/* From the last mesh's mode; or from a weak spot as far out as a mode can matter, where the body
 * must then fail. */
static bsc_status find_start(StationSearch *self, Point *start) {
    Analysis *analysis = &self->station->analysis;
    double *bump = NULL;
    TRY(bsc_point_init(analysis->instance->pool, &analysis->space, start));
    if (self->earlier.instance)
        return bsc_start_from(&self->earlier, self->earlier.found.points, analysis, start->u);
    TRY(weak_spot(analysis, self->station, NULL, &bump));
    bsc_vector_set(&analysis->space, self->station->weakening * self->reach, bump, start->u);
    TRY(bsc_point_evaluate(&analysis->space, start));
    self->is_mode = !is_elsewhere(self->station);
    if (!start->is_provisional)
        bsc_vector_set(&analysis->space,
                       -fmin(bsc_point_beta(&analysis->space, start), self->reach) /
                           start->gradient_norm,
                       start->gradient, start->u);
    return BSC_OK;
}

static bsc_status descend(StationSearch *self, Instance *instance) {
    Station *station = self->station;
    Analysis *analysis = &station->analysis;
    Mode *mode = NEW(instance->pool, Mode, 1);
    double *normal = NULL;
    Point start;
    TRY(bsc_analysis_init(instance, self->options, analysis));
    analysis->earlier_evaluations =
        self->earlier.earlier_evaluations + self->earlier.space.evaluations;
    analysis->earlier_gradients = self->earlier.earlier_gradients + self->earlier.space.gradients;
    analysis->space.alignment_tolerance *= ALIGNMENT_SHARE;
    bsc_take_level(&self->earlier, analysis);
    analysis->space.reach = self->reach + OVERSTATEMENT;
    TRY(find_start(self, &start));
    if (!self->is_mode)
        return BSC_OK;
    if (point_dot(station->held, station->held) > 0)
        TRY(weak_spot(analysis, station, &station->held, &normal));
    station->constraint_normal = mode->constraint_normal = normal;
    TRY(bsc_mode_converge(instance->pool, &analysis->space, self->options->form.optimizer, start.u,
                          mode));
    analysis->found = (BetaPoints){.count = 1, .points = &mode->point};
    analysis->beta = mode->point.beta;
    analysis->per_peak = fabs(bsc_limit_rate_by_peak(instance)) / mode->point.point.gradient_norm;
    analysis->indicated = self->earlier.indicated;
    self->earlier = *analysis;
    return BSC_OK;
}

static bsc_status criticise(void *search, Instance *instance, MeshAdvice *advice) {
    StationSearch *self = search;
    Analysis *analysis = &self->station->analysis;
    TRY(descend(self, instance));
    self->is_mode = self->is_mode &&
                    (analysis->beta < self->reach || analysis->found.points->point.is_provisional);
    if (!self->is_mode) {
        advice->keeps_zones = true;
        return BSC_OK;
    }
    return bsc_advise_on_point(analysis, analysis->found.points, 0, true, self->history, advice);
}

bsc_status bsc_station_find(const Analysis *nearest, double reach, MeshHistory *history,
                            Station *station, bool *is_mode) {
    StationSearch self = {station, history, nearest->options, {0}, reach, true};
    Pool *pool = nearest->instance->pool;
    Meshing meshing = meshing_of(nearest->instance);
    Instance *instance = NULL;
    meshing.plan.sizes = (SizeZones){0};
    bsc_zones_append(pool, &meshing.plan.sizes, meshing_of(nearest->instance).plan.sizes);
    bsc_zones_add(pool, &meshing.plan.sizes, bsc_seed_zone(&station->spot));
    meshing.has_seed = true;
    meshing.seed = station->spot.at;
    meshing.precision *= ALIGNMENT_SHARE;
    TRY(bsc_instance_on_mesh(pool, nearest->instance, meshing, history, &instance));
    TRY(bsc_settle_mesh(pool, (MeshCritic){&self, criticise, false}, history, &instance));
    *is_mode = self.is_mode;
    return self.is_mode ? bsc_station_measure(station, station->analysis.found.points) : BSC_OK;
}

bsc_status bsc_station_follow(const Instance *like, const Options *options, const Station *earlier,
                              MeshHistory *history, Station *station) {
    const Instance *before = earlier->analysis.instance;
    StationSearch self = {station, history, options, earlier->analysis, INFINITY, true};
    MeshHistory unused = {0};
    Instance *instance = NULL;
    self.earlier.earlier_evaluations = self.earlier.earlier_gradients =
        self.earlier.space.evaluations = self.earlier.space.gradients = 0;
    *station = *earlier;
    TRY(bsc_instance_on_mesh(like->pool, like,
                             bsc_meshing_halved(before, meshing_of(like).plan.halvings),
                             history ? history : &unused, &instance));
    instance->model->options.may_be_replaced = history != NULL;
    TRY(history
            ? bsc_settle_mesh(like->pool, (MeshCritic){&self, criticise, true}, history, &instance)
            : descend(&self, instance));
    return bsc_station_measure(station, station->analysis.found.points);
}
