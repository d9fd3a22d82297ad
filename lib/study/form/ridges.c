/* The system of a body that can break anywhere, from a few stations. The mode at another spot of a
 * station's class has the station's probability times (σ/σ_station)^m, with the stress σ averaged
 * as the mode averages it, and m = d ln P/d ln σ of the station. reliability/system/envelope.c then
 * joins them all. */
#include "study/form/ridges.h"

#include "linalg/dense.h"
#include "probability/normal.h"
#include "study/adapt/at_means.h"

/* The error that the survey's stress may have. It is then taken with its elements halved. */
static const double SURVEY_TOLERANCE = 0.005;

/* A spot is left out where its mode is less likely than its station's by this factor's logarithm.
 * A ratio of stresses is taken as at least the second number. */
static const double LEAST_LOG_RATIO = -14, LEAST_STRESS = 2e-3;

/* A station with less than this share of P is not followed to other settings. */
static const double NEGLIGIBLE_SHARE = 2e-3;

/* Of the central difference by the logarithm of a mode's extent. */
static const double EXTENT_STEP = 0.2;

#define NO_STATION SIZE_MAX

typedef struct {
    Analysis *analysis;
    Pool *pool;
    Ridges *ridges;
    Survey survey;
} RidgeSystem;

/* The stress that a mode feels behind a place, by Gauss and Hermite's three points. Its extent is
 * its spread and its depth. */
static double felt_stress(const Survey *survey, const Spot *spot, Vector3 at, Vector3 extent) {
    const Vector3 middle = point_moved(at, extent.y, spot->inward);
    double sum = 0;
    for (int k = -1; k <= 1; k++)
        sum += (k == 0 ? 4. : 1.) / 6 *
               bsc_stress_near(survey, spot->region,
                               point_moved(middle, k * sqrt(3) * extent.x, spot->along));
    return sum;
}

/* The station that is alike; or for an edge, any other of its region's edges. */
static size_t station_of(const RidgeSystem *self, const Spot *spot) {
    size_t found = NO_STATION;
    for (size_t k = self->ridges->count; k-- > 0 && spot->kind != AT_TIP;) {
        const Spot *own = &self->ridges->stations[k].spot;
        if (bsc_are_alike(self->ridges, spot, own) ||
            (found == NO_STATION && own->kind == ON_EDGE && spot->kind == ON_EDGE &&
             own->region == spot->region))
            found = k;
    }
    return found;
}

/* At a corner of a spot, if the station's extent were larger by these logarithms. Towards a
 * concentration, the stress counts only up to the highest even one. */
static double log_stress(const Survey *survey, const Station *station, const Spot *spot,
                         size_t corner, double highest, Vector3 growth) {
    const Vector3 extent = {station->spread * exp(growth.x), station->depth * exp(growth.y), 0};
    const Vector3 foot = point_moved(station->centre, -station->depth, station->spot.inward);
    const double ratio = felt_stress(survey, spot, spot->corners[corner], extent) /
                         felt_stress(survey, &station->spot, foot, extent);
    return log(fmax(fmin(ratio, fmax(1, highest / station->spot.stress)), LEAST_STRESS));
}

/* A mode lies as deep behind a side as the station's. Inside, the stress is too even for its extent
 * to matter. */
static Locus locus_of(const RidgeSystem *self, const Spot *spot, size_t k, double highest) {
    static const Vector3 axes[] = {{1, 0, 0}, {0, 1, 0}};
    const Station *station = &self->ridges->stations[k];
    const Vector3 none = ZERO_VECTOR;
    Locus locus = {.family = k,
                   .corner_count = spot->corner_count,
                   .depth = {station->depth * spot->inward.x, station->depth * spot->inward.y},
                   .axis = {spot->along.x, spot->along.y}};
    for (size_t i = 0; i < spot->corner_count; i++) {
        const Vector3 at = point_moved(spot->corners[i], station->depth, spot->inward);
        locus.corners[i][0] = at.x;
        locus.corners[i][1] = at.y;
        locus.log_stress[i] = log_stress(&self->survey, station, spot, i, highest, none);
        for (size_t a = 0; a < 2 && spot->kind != INSIDE; a++)
            for (int side = -1; side <= 1; side += 2)
                locus.by_extent[i][a] +=
                    side *
                    log_stress(&self->survey, station, spot, i, highest,
                               point_moved(none, side * EXTENT_STEP, axes[a])) /
                    (2 * EXTENT_STEP);
    }
    return locus;
}

/* The variables' part of the first ridge's normal is the one that all places share. */
ModeFamily bsc_station_family(const Ridges *ridges, const Station *station,
                              const BetaPoint *point) {
    const Point *ridge = &station_point(ridges, first_ridge(ridges))->point;
    const size_t variables = station->analysis.instance->problem->variable_count;
    const double *correlated =
        ridge->gradient + ridges->stations[first_ridge(ridges)].analysis.space.n;
    const double length = sqrt(bsc_dot(variables, ridge->gradient, correlated));
    ModeFamily family = station->family;
    family.shared = length > 0 ? bsc_dot(variables, point->point.gradient, correlated) / length /
                                     point->point.gradient_norm
                               : 0;
    return family;
}

static bsc_status join(const RidgeSystem *self) {
    Ridges *ridges = self->ridges;
    const Spot *spots = self->survey.spots, *end = spots + self->survey.count;
    Locus *loci = NEW(self->pool, Locus, self->survey.count + ridges->count);
    double highest[MAX_MODE_FAMILIES] = {0};
    size_t count = 0;
    TRY(POOL_STATUS(self->pool, self->analysis->space.error));
    for (size_t k = 0; k < ridges->count; k++) {
        const Station *station = &ridges->stations[k];
        ridges->families[k] = bsc_station_family(ridges, station, station_point(ridges, k));
        loci[count++] = (Locus){.family = k,
                                .corner_count = station->has_place,
                                .corners = {{station->centre.x, station->centre.y}},
                                .depth = {station->depth * station->spot.inward.x,
                                          station->depth * station->spot.inward.y},
                                .axis = {station->spot.along.x, station->spot.along.y}};
    }
    for (const Spot *spot = spots; spot < end; spot++)
        if (spot->is_even && station_of(self, spot) != NO_STATION)
            highest[station_of(self, spot)] = fmax(highest[station_of(self, spot)], spot->stress);
    for (const Spot *spot = spots; spot < end; spot++) {
        const size_t k = station_of(self, spot);
        const double top = fmax(spot->stresses[0], fmax(spot->stresses[1], spot->stresses[2]));
        if (k != NO_STATION &&
            ridges->families[k].modulus * log(top / ridges->stations[k].spot.stress) >
                LEAST_LOG_RATIO)
            loci[count++] = locus_of(self, spot, k, highest[k]);
    }
    TRY(bsc_envelope_init(self->pool, ridges->count, ridges->families, count, loci,
                          &ridges->envelope, self->analysis->space.error));
    ridges->value = bsc_envelope_value(&ridges->envelope, ridges->families);
    return BSC_OK;
}

/* The survey's instance is soon released, but its zones are kept for the next. */
static bsc_status take_survey(Pool *scratch, RidgeSystem *self, const Ridges *earlier) {
    const Instance *like = self->analysis->instance;
    Meshing meshing = earlier ? earlier->survey_mesh : meshing_of(like);
    MeshHistory unused = {0};
    Instance *instance = NULL;
    if (!earlier) {
        meshing.plan.sizes.count = meshing.lasting_count;
        TRY(bsc_instance_on_mesh(scratch, like, meshing, &unused, &instance));
        TRY(bsc_settle_for_stress(scratch, SURVEY_TOLERANCE, &unused, &instance));
        meshing = meshing_of(instance);
    }
    self->ridges->survey_mesh = meshing;
    self->ridges->survey_mesh.plan.sizes = (SizeZones){0};
    bsc_zones_append(self->pool, &self->ridges->survey_mesh.plan.sizes, meshing.plan.sizes);
    meshing.plan.halvings = 1;
    TRY(bsc_instance_on_mesh(scratch, like, meshing, &unused, &instance));
    return bsc_survey(self->pool, instance, &self->survey);
}

/* The β-points of the search stand for themselves alone, as tips do, unless the first is adopted.
 */
static bsc_status take_points(const RidgeSystem *self, const Ridges *earlier) {
    Ridges *ridges = self->ridges;
    ridges->point_count = bsc_points_that_matter(self->analysis);
    ridges->point_count = ridges->count =
        ridges->point_count < MAX_MODE_FAMILIES / 2 ? ridges->point_count : MAX_MODE_FAMILIES / 2;
    for (size_t k = 0; k < ridges->count; k++) {
        ridges->stations[k] =
            k == 0 && earlier ? earlier->stations[0] : (Station){.spot.along = {1, 0, 0}};
        ridges->stations[k].analysis = *self->analysis;
        TRY(bsc_station_measure(&ridges->stations[k], station_point(ridges, k)));
    }
    return BSC_OK;
}

static bool is_negligible(const Ridges *ridges, size_t k) {
    return bsc_station_places(ridges, k) * bsc_normal_cdf(-ridges->families[k].beta) <
           NEGLIGIBLE_SHARE * bsc_normal_cdf(-ridges->value.beta);
}

bsc_status bsc_add_ridges(Analysis *analysis, const Ridges *earlier, MeshHistory *history) {
    Pool *pool = analysis->instance->pool, *scratch = bsc_pool_child(pool);
    Ridges *ridges = NEW(pool, Ridges, 1);
    Station *stations = NEW(pool, Station, MAX_MODE_FAMILIES);
    RidgeSystem self = {.analysis = analysis, .pool = pool, .ridges = ridges};
    TRY(POOL_STATUS(pool, analysis->space.error));
    ridges->stations = stations;
    TRY(take_points(&self, earlier));
    TRY(take_survey(scratch, &self, earlier));
    bsc_pool_release(scratch);
    if (history && stations->spot.kind == ON_EDGE &&
        bsc_is_at_end(&self.survey, stations, &stations->spot)) {
        earlier = NULL; /* the nearest point stood for an edge, and has slid along it */
        TRY(take_points(&self, NULL));
    }
    for (size_t k = earlier ? earlier->point_count : 0;
         earlier && k < earlier->count && ridges->count < MAX_MODE_FAMILIES; k++)
        if (!history || !is_negligible(earlier, k))
            TRY(bsc_station_follow(analysis->instance, analysis->options, &earlier->stations[k],
                                   history, &stations[ridges->count++]));
    if (!earlier)
        TRY(bsc_find_stations(analysis, &self.survey, history, ridges));
    if (first_ridge(ridges) == ridges->count) {
        const Spot *weakest = bsc_weakest_spot(&self.survey);
        analysis->has_sharp_tip = weakest && weakest->kind == AT_TIP;
        return BSC_OK;
    }
    TRY(join(&self));
    for (size_t k = ridges->point_count; k < ridges->count; k++)
        if (earlier && !history ? k + earlier->point_count == earlier->nearest + ridges->point_count
                                : ridges->families[k].beta < ridges->families[ridges->nearest].beta)
            ridges->nearest = k;
    analysis->ridges = ridges;
    analysis->beta = ridges->value.beta;
    for (size_t k = ridges->point_count; k < ridges->count; k++) {
        const Analysis *own = &stations[k].analysis;
        analysis->earlier_evaluations += own->earlier_evaluations + own->space.evaluations;
        analysis->earlier_gradients += own->earlier_gradients + own->space.gradients;
        analysis->indicated = fmax(analysis->indicated, own->indicated);
    }
    return BSC_OK;
}
