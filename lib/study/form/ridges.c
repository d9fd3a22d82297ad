/* Spots that are alike form a class, and its station is where most of its probability lies. The
 * mode at another spot of the class has the station's probability times (σ/σ_station)^m, with the
 * stress σ averaged as the mode averages it, and m = d ln P/d ln σ of the station. Sharp
 * concentrations each get a station. reliability/system/envelope.c then joins them all. */
#include "study/form/ridges.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "probability/normal.h"
#include "study/adapt/at_means.h"

/* The error that the survey's stress may have. It is then taken with its elements halved. */
static const double SURVEY_TOLERANCE = 0.005;

/* Stations count this much further out than modes do, since each stands for many. */
static const double EXTRA_MARGIN = 0.5;

/* Spots are alike if `inner` differs by less than the first number; ends also only if their normals
 * have the second cosine, since each is held in its own way. */
static const double SAME_INNER = 0.1, SAME_DIRECTION = 0.9;

/* A class gets no station if another's puts it below this share of all so far. */
static const double MINOR_SHARE = 0.03;

/* The logarithm of the factor by which two modes' probabilities may differ for one to stand in. */
static const double NEARLY_TYPICAL = 1;

/* No place has a β that is lower than the nearest point's by more than this. */
static const double LEAST_GAIN = 0.2;

/* A tip within so many damage widths of a station is that one. */
static const double SAME_TIP = 4;

/* Stresses that differ by less than this share are equal. A spot is left out where its mode is less
 * likely than its station's by the second factor's logarithm. */
static const double EQUAL_STRESS = 2e-3, LEAST_LOG_RATIO = -14;

/* An inner station may be less likely than the median of its class by the first number's
 * exponential. Spots with the second share of the greatest depth are as deep. */
static const double DEEPER = 2, AS_DEEP = 0.9;

/* Of the central difference by the logarithm of a mode's extent. */
static const double EXTENT_STEP = 0.2;

#define NO_STATION SIZE_MAX

typedef struct {
    Analysis *analysis;
    Pool *pool;
    MeshHistory *history;
    Ridges *ridges;
    Survey survey;
    bool *is_settled; /* of each spot: it has been given a station, or needs none */
    double reach, least_stress;
    double clumps; /* about V, of the stations so far */
} RidgeSearch;

/* The first station that stands for more than itself; or their count. */
static size_t first_ridge(const Ridges *ridges) {
    size_t k = 0;
    while (k < ridges->count && ridges->stations[k].spot.kind == AT_TIP)
        k++;
    return k;
}

static bool is_alike(const RidgeSearch *self, const Spot *a, const Spot *b) {
    const FieldSpec *field = &self->analysis->instance->spec.fields[self->ridges->stations->field];
    if (a->kind != b->kind || a->region != b->region)
        return false;
    if (a->kind == AT_TIP)
        return point_distance(a->at, b->at) < SAME_TIP * a->width;
    if (field->log_aspect[1] != 0 && fabs(point_dot(a->along, b->along)) < SAME_DIRECTION)
        return false;
    return fabs(a->inner - b->inner) < SAME_INNER &&
           (a->kind != ON_END || point_dot(a->inward, b->inward) > SAME_DIRECTION);
}

static bool is_open(const RidgeSearch *self, const Spot *spot, const Spot *like) {
    return spot->is_even && !self->is_settled[spot - self->survey.spots] &&
           (like ? is_alike(self, spot, like) : spot->stress > self->least_stress);
}

/* Σ measure (σ/reference)^m over the open spots of a class whose stress is below a limit. */
static double class_weight(const RidgeSearch *self, const Spot *top, double reference,
                           double modulus, double limit) {
    double sum = 0;
    for (const Spot *spot = self->survey.spots; spot < self->survey.spots + self->survey.count;
         spot++)
        if (spot->stress <= limit && is_open(self, spot, top))
            sum += spot->measure * pow(spot->stress / reference, modulus);
    return sum;
}

static double median_stress(const RidgeSearch *self, const Spot *top, double modulus) {
    const double half = class_weight(self, top, top->stress, modulus, INFINITY) / 2;
    double low = 0, high = top->stress;
    while (high - low > EQUAL_STRESS * high / 4) {
        const double middle = (low + high) / 2;
        *(class_weight(self, top, top->stress, modulus, middle) < half ? &low : &high) = middle;
    }
    return high;
}

/* A triangle, moved to whichever of its middle and its corners is furthest from the sides. */
static Spot deepest_of(const Survey *survey, Spot spot) {
    for (size_t i = 0; i < spot.corner_count; i++)
        if (bsc_clearance(survey, spot.region, spot.corners[i]) >
            bsc_clearance(survey, spot.region, spot.at)) {
            spot.at = spot.corners[i];
            spot.stress = spot.stresses[i];
        }
    return spot;
}

/* On a side, the spot at the weighted median of the stress; of equals, the most central. Inside,
 * one that is as far from the sides as its probability allows, or its mode would be that of an
 * edge. */
static Spot typical_spot(const RidgeSearch *self, const Spot *top) {
    const Survey *survey = &self->survey;
    const double modulus = fmax(1, self->ridges->stations->family.modulus);
    const double median = median_stress(self, top, modulus);
    const double least = top->kind == INSIDE ? exp(-DEEPER / modulus) : 1 - EQUAL_STRESS;
    double deepest = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t k = 0; k < survey->count; k++) {
            const Spot *spot = &survey->spots[k];
            survey->marks[k] = is_open(self, spot, top) && spot->stress >= least * median &&
                               spot->stress <= (1 + EQUAL_STRESS) * median;
            if (!survey->marks[k] || top->kind != INSIDE)
                continue;
            const double depth = bsc_clearance(survey, spot->region, spot->at);
            deepest = fmax(deepest, depth);
            survey->marks[k] = depth >= AS_DEEP * deepest;
        }
    const Spot *central = bsc_central_spot(survey, survey->marks);
    return top->kind == INSIDE ? deepest_of(survey, *central) : *central;
}

/* About V of a class, if it were like a station. */
static double class_clumps(const RidgeSearch *self, const Spot *top, const Station *station) {
    const ModeFamily *family = &station->family;
    const double per_length = bsc_normal_hazard(family->beta) / sqrt(2 * PI);
    return bsc_normal_cdf(-family->beta) *
           class_weight(self, top, station->spot.stress, family->modulus, INFINITY) * per_length *
           family->turn[0] * (top->kind == INSIDE ? per_length * family->turn[1] : 1);
}

/* The β beyond which a class is minor, by the number of places that an edge's station gives it. An
 * edge is weaker than the inside, so it is 0 if the class is minor even with that station's β. */
static double reach_of(const RidgeSearch *self, const Spot *top) {
    const Ridges *ridges = self->ridges;
    const double least = MINOR_SHARE * self->clumps;
    for (size_t k = 0; k < ridges->count && top->kind != AT_TIP; k++) {
        const Station *edge = &ridges->stations[k];
        if (edge->spot.kind != ON_EDGE || edge->spot.region != top->region)
            continue;
        const double one = bsc_normal_cdf(-edge->family.beta),
                     clumps = class_clumps(self, top, edge);
        if (top->kind == ON_END)
            return -bsc_normal_quantile(least / (1 + clumps / one));
        return clumps < least ? 0 : fmin(self->reach, -bsc_normal_quantile(least * one / clumps));
    }
    return top->kind == AT_TIP ? fmin(self->reach, -bsc_normal_quantile(least)) : self->reach;
}

static bool is_known_tip(const RidgeSearch *self, const Spot *top) {
    for (size_t k = 0; k < self->ridges->point_count && top->kind == AT_TIP; k++) {
        const Station *known = &self->ridges->stations[k];
        if (known->has_place &&
            point_distance(known->centre, top->at) < SAME_TIP * top->width + 2 * known->spread)
            return true;
    }
    return false;
}

/* Inside, a mode would drift towards the higher stress. */
static Vector2 held_direction(const Survey *survey, const Spot *spot) {
    const Vector2 across = {-spot->along.y, spot->along.x};
    double rise[2];
    if (spot->kind != INSIDE)
        return spot->kind == AT_TIP ? (Vector2){0, 0} : spot->along;
    for (int k = 0; k < 2; k++)
        rise[k] = bsc_stress_near(survey, spot->region,
                                  point_moved(spot->at, spot->width, k ? across : spot->along)) -
                  spot->stress;
    return fabs(rise[0]) > fabs(rise[1]) ? spot->along : across;
}

/* The field that the spot's material names, or the nearest point's if that is one of them. */
static size_t field_of(const RidgeSearch *self, const Spot *spot) {
    const Case *problem = self->analysis->instance->problem;
    const Quantity *parameters = problem->model->materials[spot->region].parameters;
    size_t field = self->ridges->stations->field;
    for (size_t f = 0; f < problem->field_count &&
                       !any_names(MAX_PARAMETERS, parameters, field_slot(problem, field));
         f++)
        field = f;
    return field;
}

/* The nearest β-point serves if it lies on an edge of the class, at a stress that is nearly the
 * typical one. */
static bsc_status adopt_nearest(RidgeSearch *self, const Spot *top, const Spot *typical,
                                bool *is_adopted) {
    Station *nearest = self->ridges->stations;
    *is_adopted = false;
    if (top->kind != ON_EDGE || nearest->spot.kind != AT_TIP || !nearest->has_place)
        return BSC_OK;
    const Spot *side =
        bsc_nearest_side(&self->survey, top->region,
                         self->analysis->instance->model
                             ->elements[self->analysis->instance->model->path.first_element]
                             .centre);
    *is_adopted =
        is_open(self, side, top) &&
        bsc_clearance(&self->survey, top->region, nearest->centre) <
            SAME_TIP * (top->width + nearest->spread) &&
        self->analysis->instance->model
                ->elements[self->analysis->instance->model->path.first_element]
                .region == top->region &&
        fabs(nearest->family.modulus * log(side->stress / typical->stress)) < NEARLY_TYPICAL;
    if (!*is_adopted)
        return BSC_OK;
    nearest->spot = *side;
    nearest->spot.at = point_moved(
        side->at, point_dot(point_moved(nearest->centre, -1, side->at), side->along), side->along);
    TRY(bsc_station_measure(nearest, self->analysis->found.points));
    self->clumps += class_clumps(self, top, nearest);
    return BSC_OK;
}

static bsc_status add_station(RidgeSearch *self, const Spot *top, double reach) {
    Ridges *ridges = self->ridges;
    bool is_mode = false;
    if (ridges->count == MAX_MODE_FAMILIES)
        return NO_ANSWER(self->analysis->space.error,
                         "the body has more than %d kinds of place that may fail; use `sample`",
                         MAX_MODE_FAMILIES);
    Station *station = &ridges->stations[ridges->count];
    const Spot typical = top->kind == AT_TIP ? *top : typical_spot(self, top), *spot = &typical;
    const size_t field = field_of(self, spot);
    TRY(adopt_nearest(self, top, spot, &is_mode));
    if (is_mode)
        return BSC_OK;
    *station =
        (Station){.spot = *spot,
                  .held = held_direction(&self->survey, spot),
                  .field = field,
                  .weakening = field == ridges->stations->field && ridges->stations->has_place
                                   ? ridges->stations->weakening
                                   : -1};
    TRY(bsc_station_find(self->analysis, reach, self->history, station, &is_mode));
    if (!is_mode || !station->has_place ||
        (spot->kind == INSIDE && bsc_clearance(&self->survey, spot->region, station->centre) <
                                     bsc_clearance(&self->survey, spot->region, spot->at) / 2))
        return BSC_OK; /* an inner mode that has gone to a side is that side's */
    self->clumps += bsc_normal_cdf(-station->family.beta) +
                    (top->kind == AT_TIP ? 0 : class_clumps(self, top, station));
    ridges->count++;
    return BSC_OK;
}

/* The classes of one kind, the most stressed first. */
static bsc_status add_stations(RidgeSearch *self, SpotKind kind) {
    const Spot *spots = self->survey.spots, *end = spots + self->survey.count;
    for (;;) {
        const Spot *top = NULL;
        for (const Spot *spot = spots; spot < end; spot++)
            if (spot->kind == kind && is_open(self, spot, NULL) &&
                (!top || spot->stress > top->stress))
                top = spot;
        if (!top)
            return BSC_OK;
        const double reach = reach_of(self, top);
        if (reach > self->analysis->beta - LEAST_GAIN && !is_known_tip(self, top))
            TRY(add_station(self, top, reach));
        for (const Spot *spot = spots; spot < end; spot++)
            self->is_settled[spot - spots] |= is_alike(self, spot, top);
    }
}

/* No crack starts where the failure load cannot damage even the weakest material within reach. */
static double least_stress(const RidgeSearch *self) {
    const Instance *instance = self->analysis->instance;
    double ratio = 1;
    for (size_t f = 0; f < instance->problem->field_count; f++) {
        const Marginal *law = &instance->joint.fields[f].marginal;
        const Station *nearest = self->ridges->stations;
        const double sign = f == nearest->field && nearest->has_place ? nearest->weakening : -1;
        const double own = bsc_marginal_image(law, sign * self->reach).value / law->moments.mean;
        ratio = fmin(ratio, own > 0 ? fmin(own, 1 / own) : 0);
    }
    return ratio / instance->model->path.peak;
}

/* Tips matter only beside a ridge: by themselves they are the modes of a plain system. */
static bsc_status find_stations(RidgeSearch *self) {
    Ridges *ridges = self->ridges;
    self->is_settled = NEW(self->pool, bool, self->survey.count);
    TRY(POOL_STATUS(self->pool, self->analysis->space.error));
    self->reach = self->analysis->beta + bsc_mode_margin(self->analysis) + EXTRA_MARGIN;
    self->least_stress = least_stress(self);
    self->clumps = bsc_normal_cdf(-self->analysis->beta);
    TRY(add_stations(self, ON_EDGE));
    TRY(add_stations(self, ON_END));
    TRY(add_stations(self, INSIDE));
    return first_ridge(ridges) < ridges->count ? add_stations(self, AT_TIP) : BSC_OK;
}

/* The stress that a mode feels behind a place, by Gauss and Hermite's three points. Its extent is
 * its spread and its depth. */
static double felt_stress(const Survey *survey, const Spot *spot, Vector2 at, Vector2 extent) {
    const Vector2 middle = point_moved(at, extent.y, spot->inward);
    double sum = 0;
    for (int k = -1; k <= 1; k++)
        sum += (k == 0 ? 4. : 1.) / 6 *
               bsc_stress_near(survey, spot->region,
                               point_moved(middle, k * sqrt(3) * extent.x, spot->along));
    return sum;
}

/* The station that is alike; or for an edge, any other of its region's edges. */
static size_t station_of(const RidgeSearch *self, const Spot *spot) {
    size_t found = NO_STATION;
    for (size_t k = self->ridges->count; k-- > 0 && spot->kind != AT_TIP;) {
        const Spot *own = &self->ridges->stations[k].spot;
        if (is_alike(self, spot, own) || (found == NO_STATION && own->kind == ON_EDGE &&
                                          spot->kind == ON_EDGE && own->region == spot->region))
            found = k;
    }
    return found;
}

/* At a corner of a spot, if the station's extent were larger by these logarithms. Towards a
 * concentration, the stress counts only up to the highest even one. */
static double log_stress(const Survey *survey, const Station *station, const Spot *spot,
                         size_t corner, double highest, Vector2 growth) {
    const Vector2 extent = {station->spread * exp(growth.x), station->depth * exp(growth.y)};
    const Vector2 foot = point_moved(station->centre, -station->depth, station->spot.inward);
    const double ratio = felt_stress(survey, spot, spot->corners[corner], extent) /
                         felt_stress(survey, &station->spot, foot, extent);
    return log(fmax(fmin(ratio, fmax(1, highest / station->spot.stress)), EQUAL_STRESS));
}

/* A mode lies as deep behind a side as the station's. Inside, the stress is too even for its extent
 * to matter. */
static Locus locus_of(const RidgeSearch *self, const Spot *spot, size_t k, double highest) {
    static const Vector2 axes[] = {{1, 0}, {0, 1}};
    const Station *station = &self->ridges->stations[k];
    const Vector2 none = {0, 0};
    Locus locus = {.family = k,
                   .corner_count = spot->corner_count,
                   .depth = {station->depth * spot->inward.x, station->depth * spot->inward.y},
                   .axis = {spot->along.x, spot->along.y}};
    for (size_t i = 0; i < spot->corner_count; i++) {
        const Vector2 at = point_moved(spot->corners[i], station->depth, spot->inward);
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

static bsc_status join(const RidgeSearch *self) {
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
static bsc_status take_survey(Pool *scratch, RidgeSearch *self, const Ridges *earlier) {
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
static bsc_status take_points(const RidgeSearch *self, const Ridges *earlier) {
    Ridges *ridges = self->ridges;
    ridges->point_count = bsc_points_that_matter(self->analysis);
    ridges->point_count = ridges->count =
        ridges->point_count < MAX_MODE_FAMILIES / 2 ? ridges->point_count : MAX_MODE_FAMILIES / 2;
    for (size_t k = 0; k < ridges->count; k++) {
        ridges->stations[k] =
            k == 0 && earlier ? earlier->stations[0] : (Station){.spot.along = {1, 0}};
        ridges->stations[k].analysis = *self->analysis;
        TRY(bsc_station_measure(&ridges->stations[k], station_point(ridges, k)));
    }
    return BSC_OK;
}

bsc_status bsc_add_ridges(Analysis *analysis, const Ridges *earlier, MeshHistory *history) {
    Pool *pool = analysis->instance->pool, *scratch = bsc_pool_child(pool);
    Ridges *ridges = NEW(pool, Ridges, 1);
    Station *stations = NEW(pool, Station, MAX_MODE_FAMILIES);
    RidgeSearch self = {.analysis = analysis, .pool = pool, .history = history, .ridges = ridges};
    TRY(POOL_STATUS(pool, analysis->space.error));
    ridges->stations = stations;
    TRY(take_points(&self, earlier));
    TRY(take_survey(scratch, &self, earlier));
    bsc_pool_release(scratch);
    for (size_t k = earlier ? earlier->point_count : 0;
         earlier && k < earlier->count && ridges->count < MAX_MODE_FAMILIES; k++)
        TRY(bsc_station_follow(analysis->instance, analysis->options, &earlier->stations[k],
                               history, &stations[ridges->count++]));
    if (!earlier)
        TRY(find_stations(&self));
    if (first_ridge(ridges) == ridges->count)
        return BSC_OK;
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
