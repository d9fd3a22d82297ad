/* Where to analyse a body that can break anywhere. Spots that are alike form a class, and its
 * station is where most of its probability lies. Sharp concentrations each get a station. V is the
 * expected number of separate failures; see reliability/system/envelope.c. */
#include "core/number.h"
#include "probability/normal.h"
#include "study/form/ridges.h"

/* Stations count this much further out than modes do, since each stands for many. */
static const double EXTRA_MARGIN = 0.5;

/* Spots are alike if `inner` differs by less than the first number; ends also only if their normals
 * have the second cosine, since each is held in its own way. */
static const double SAME_INNER = 0.1, SAME_DIRECTION = 0.9;

/* A class gets no station if another's puts it below this share of all so far. */
static const double MINOR_SHARE = 0.03;

/* The logarithm of the factor by which two modes' probabilities may differ for one to stand in. */
static const double NEARLY_TYPICAL = 1;

/* An end counts if it has this share of an edge's stress. */
static const double STRESSED_END = 0.7;

/* No place has a β that is lower than the nearest point's by more than this. */
static const double LEAST_GAIN = 0.2;

/* A tip within so many damage widths of a station is that one. */
static const double SAME_TIP = 4;

/* Stresses that differ by less than this share are equal. */
static const double EQUAL_STRESS = 2e-3;

/* An inner station may be less likely than the median of its class by the first number's
 * exponential. Spots with the second share of the greatest depth are as deep. */
static const double DEEPER = 2, AS_DEEP = 0.9;

typedef struct {
    Analysis *analysis;
    MeshHistory *history;
    Ridges *ridges;
    const Survey *survey;
    bool *is_settled; /* of each spot: it has been given a station, or needs none */
    double reach, least_stress;
    double clumps; /* about V, of the stations so far */
} RidgeSearch;

bool bsc_are_alike(const Ridges *ridges, const Spot *a, const Spot *b) {
    const Station *nearest = ridges->stations;
    const FieldSpec *field = &nearest->analysis.instance->spec.fields[nearest->field];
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
    return spot->is_even && !self->is_settled[spot - self->survey->spots] &&
           (like ? bsc_are_alike(self->ridges, spot, like) : spot->stress > self->least_stress);
}

/* Σ measure (σ/reference)^m over the open spots of a class whose stress is below a limit. */
static double class_weight(const RidgeSearch *self, const Spot *top, double reference,
                           double modulus, double limit) {
    double sum = 0;
    for (const Spot *spot = self->survey->spots; spot < self->survey->spots + self->survey->count;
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
    const Survey *survey = self->survey;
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
static Vector3 held_direction(const Survey *survey, const Spot *spot) {
    const Vector3 across = {-spot->along.y, spot->along.x, 0};
    double rise[2];
    if (spot->kind != INSIDE)
        return spot->kind == AT_TIP ? ZERO_VECTOR : spot->along;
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

bool bsc_is_at_end(const Survey *survey, const Station *station, const Spot *side) {
    for (const Spot *spot = survey->spots; spot < survey->spots + survey->count; spot++)
        if (spot->kind == ON_END && spot->stress > STRESSED_END * side->stress &&
            point_distance(spot->at, station->centre) < 2 * (side->width + station->spread))
            return true;
    return false;
}

/* The nearest β-point serves if it lies on an edge of the class, at a stress that is nearly the
 * typical one. */
static bsc_status adopt_nearest(RidgeSearch *self, const Spot *top, const Spot *typical,
                                bool *is_adopted) {
    Station *nearest = self->ridges->stations;
    *is_adopted = false;
    if (top->kind != ON_EDGE || nearest->spot.kind != AT_TIP || !nearest->has_place)
        return BSC_OK;
    const Model *model = self->analysis->instance->model;
    const ModelElement *first = &model->elements[model->path.first_element];
    const Spot *side = bsc_nearest_side(self->survey, top->region, first->centre);
    *is_adopted =
        is_open(self, side, top) && !bsc_is_at_end(self->survey, nearest, side) &&
        bsc_clearance(self->survey, top->region, nearest->centre) <
            SAME_TIP * (top->width + nearest->spread) &&
        first->region == top->region &&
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
                  .held = held_direction(self->survey, spot),
                  .field = field,
                  .weakening = field == ridges->stations->field && ridges->stations->has_place
                                   ? ridges->stations->weakening
                                   : -1};
    TRY(bsc_station_find(self->analysis, reach, self->history, station, &is_mode));
    if (!is_mode || !station->has_place ||
        (spot->kind == INSIDE && bsc_clearance(self->survey, spot->region, station->centre) <
                                     bsc_clearance(self->survey, spot->region, spot->at) / 2))
        return BSC_OK; /* an inner mode that has gone to a side is that side's */
    self->clumps += bsc_normal_cdf(-station->family.beta) +
                    (top->kind == AT_TIP ? 0 : class_clumps(self, top, station));
    ridges->count++;
    return BSC_OK;
}

/* The classes of one kind, the most stressed first. */
static bsc_status add_stations(RidgeSearch *self, SpotKind kind) {
    const Spot *spots = self->survey->spots, *end = spots + self->survey->count;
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
            self->is_settled[spot - spots] |= bsc_are_alike(self->ridges, spot, top);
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
    return ratio / fmax(instance->model->path.peak,
                        bsc_has_fixed_pattern(instance->model) ? 0 : self->analysis->failure_load);
}

/* Tips matter only beside a ridge: by themselves they are the modes of a plain system. */
bsc_status bsc_find_stations(Analysis *analysis, const Survey *survey, MeshHistory *history,
                             Ridges *ridges) {
    Pool *pool = analysis->instance->pool;
    RidgeSearch self = {.analysis = analysis,
                        .history = history,
                        .ridges = ridges,
                        .survey = survey,
                        .is_settled = NEW(pool, bool, survey->count),
                        .reach = analysis->beta + bsc_mode_margin(analysis) + EXTRA_MARGIN,
                        .clumps = bsc_normal_cdf(-analysis->beta)};
    TRY(POOL_STATUS(pool, analysis->space.error));
    self.least_stress = least_stress(&self);
    TRY(add_stations(&self, ON_EDGE));
    TRY(add_stations(&self, ON_END));
    TRY(add_stations(&self, INSIDE));
    return first_ridge(ridges) < ridges->count ? add_stations(&self, AT_TIP) : BSC_OK;
}
