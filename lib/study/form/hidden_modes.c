/* Chooses the directions for a directed search. A place is tried only if it can start to damage
 * within reach of the origin, which takes no analysis to tell: its utilisation at the failure load
 * must exceed the share of its median strength f_t = E κ0 that it has there. */
#include "study/form/hidden_modes.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "reliability/search/directed_search.h"
#include "study/form/weak_spots.h"

#include <math.h>
#include <stdlib.h>

/* Cosines with a known β-point. Above the first, a change of variables leads to that point. Above
 * the second a weak spot does, since a β-point spreads wider than the spot. */
static const double SAME_VARIABLES = 0.95, SAME_SPOT = 0.6;

/* A value in a material has little influence below this. One that only the limit state's
 * formula names hides a mode only if it has none. */
static const double LITTLE_INFLUENCE = 0.3, NO_INFLUENCE = 1e-3;

/* A stiffness that changes by this factor may send the load another way. */
static const double STIFFNESS_FACTOR = 1.5;

/* The tolerance on a ratio of strengths. The peak of a brittle body is its first damage to about
 * 1e-7. */
static const double ROUNDING = 1e-5;

/* A more utilised element within this many damage widths draws the crack to itself. */
static const double SPOT_RADIUS = 2;

typedef struct {
    size_t element;
    double utilisation;
} RankedElement;

typedef struct {
    const Instance *instance;
    const Model *model;
    Space *space;
    const Point *origin;
    MedianState median;
    double failure_load;
    DirectedSearch search;
    double *direction; /* a vector of the space */
    double *v;         /* the origin's, but while one element's values are moved */
    RankedElement *spots;
    bool *is_passed;      /* of each element: no weak spot is tried there */
    bool is_within_reach; /* the region at hand can start to damage */
} HiddenModeSearch;

/* The elastic utilisation, or that at the peak if it is higher, since a crack may shed load onto
 * other regions. In the region that cracks, ε̄ at the peak shows only that crack, and is not used.
 */
bsc_status bsc_median_state(const Instance *instance, MedianState *median) {
    const Model *model = instance->model;
    const size_t cracked = model->elements[model->path.critical_element].region;
    *median = (MedianState){model->path.peak, NEW(instance->pool, double, model->element_count)};
    TRY(POOL_STATUS(instance->pool, instance->error));
    for (size_t e = 0; e < model->element_count; e++)
        median->utilisation[e] =
            fmax(model->states[e].utilisation,
                 model->elements[e].region == cracked ? 0 : model->states[e].peak_utilisation);
    return BSC_OK;
}

static bool names(const HiddenModeSearch *self, size_t e, size_t random, size_t place) {
    const Case *problem = self->instance->problem;
    return any_names(1, bsc_element_quantities(self->model, e) + place,
                     random_slot(problem, random));
}

static bool names_other_than_strength(const HiddenModeSearch *self, size_t e, size_t random) {
    for (size_t place = 0; place < MAX_PARAMETERS; place++)
        if (place != YOUNG && place != KAPPA0 && names(self, e, random, place))
            return true;
    return false;
}

/* The ratios of an element's E and f_t to their medians. */
typedef struct {
    double stiffness, strength;
} MaterialChange;

/* With its values at `scale` times the standard normals c. */
static MaterialChange change_at(const HiddenModeSearch *self, size_t e, double scale,
                                const double *c) {
    const Model *model = self->model;
    const double *median = self->origin->v;
    for (size_t r = 0; r < random_count(model->problem); r++) {
        const size_t i = bsc_model_value_index(model, e, r);
        if (i != NO_VALUE)
            self->v[i] =
                bsc_marginal_image(bsc_joint_marginal(self->space->joint, i), scale * c[i]).value;
    }
    const double stiffness = bsc_model_parameter(model, self->v, e, YOUNG) /
                             bsc_model_parameter(model, median, e, YOUNG);
    return (MaterialChange){stiffness, stiffness * bsc_model_parameter(model, self->v, e, KAPPA0) /
                                           bsc_model_parameter(model, median, e, KAPPA0)};
}

static MaterialChange change_at_reach(const HiddenModeSearch *self, size_t e) {
    return change_at(self, e, bsc_directed_search_reach(&self->search),
                     self->direction + self->space->n);
}

static bool can_damage(const HiddenModeSearch *self, size_t e, MaterialChange change) {
    return self->median.utilisation[e] > 0 &&
           !(self->median.utilisation[e] * self->failure_load < (1 - ROUNDING) * change.strength);
}

/* Adds to the direction's y: a variable's weight, or a field's spread over the damage zone that
 * would form around the element. An elastic region has no such zone, and takes it evenly. */
static void add_random(const HiddenModeSearch *self, size_t e, size_t random, double weight) {
    const Model *model = self->model;
    double *y = self->direction, total = 0;
    if (random < model->problem->variable_count) {
        y[random] += weight;
        return;
    }
    const double width = self->median.utilisation[e] > 0 ? model->states[e].width : INFINITY;
    const size_t *start = self->space->joint->field_start + random - model->problem->variable_count;
    for (size_t other = 0; other < model->element_count; other++)
        if (model->elements[other].region == model->elements[e].region)
            total += y[bsc_model_value_index(model, other, random)] =
                model->elements[other].measure *
                exp(-square(element_distance(model, e, other) / width) / 2);
    bsc_scale(start[1] - start[0], weight / total, y + start[0]);
}

/* False if the direction changes nothing. */
static bool normalise(const HiddenModeSearch *self) {
    const Space *space = self->space;
    bsc_joint_correlate(space->joint, self->direction, self->direction + space->n);
    const double length = bsc_length(space, self->direction);
    if (length > 0)
        bsc_scale(2 * space->n, 1 / length, self->direction);
    return length > 0 && isfinite(length);
}

/* y = −∂f_t/∂c, by differences over ±1, which see a branch of min or max that is near. */
static bool aim_at_strength(const HiddenModeSearch *self, size_t e, bool *has_field) {
    const Model *model = self->model;
    double *unit = self->direction + self->space->n;
    bsc_zero(2 * self->space->n, self->direction);
    *has_field = false;
    for (size_t r = 0; r < random_count(model->problem); r++) {
        if (!names(self, e, r, YOUNG) && !names(self, e, r, KAPPA0))
            continue;
        const size_t i = bsc_model_value_index(model, e, r);
        unit[i] = 1;
        const double fall =
            change_at(self, e, -1, unit).strength - change_at(self, e, 1, unit).strength;
        unit[i] = 0;
        if (fabs(fall) > ROUNDING) {
            add_random(self, e, r, fall);
            *has_field = *has_field || r >= model->problem->variable_count;
        }
    }
    return normalise(self);
}

static int compare_spots(const void *first, const void *second) {
    const RankedElement *a = first, *b = second;
    if (a->utilisation != b->utilisation)
        return a->utilisation > b->utilisation ? -1 : 1;
    return (a->element > b->element) - (a->element < b->element);
}

/* A region's elements, the most utilised first. */
static size_t list_spots(const HiddenModeSearch *self, size_t region) {
    const Model *model = self->model;
    size_t count = 0;
    for (size_t e = 0; e < model->element_count; e++)
        if (model->elements[e].region == region)
            self->spots[count++] = (RankedElement){e, self->median.utilisation[e]};
    qsort(self->spots, count, sizeof(RankedElement), compare_spots);
    return count;
}

/* Whether no more utilised element is near enough to draw the crack to itself. */
static bool is_local_maximum(const HiddenModeSearch *self, size_t rank) {
    const size_t e = self->spots[rank].element;
    const double width = self->model->states[e].width;
    for (size_t k = rank; k-- > 0;) {
        const size_t other = self->spots[k].element;
        if (element_distance(self->model, e, other) <
            SPOT_RADIUS * fmax(width, self->model->states[other].width))
            return false;
    }
    return true;
}

/* With variables alone, weakening one place weakens the whole region. */
static bsc_status weaken_spots(HiddenModeSearch *self, size_t count, size_t places) {
    MaterialChange weakest = {1, 0};
    bool has_field = true;
    self->is_within_reach = can_damage(self, self->spots[0].element, (MaterialChange){1, 1});
    for (size_t k = 0, visits = 0; k < count && visits < places && has_field &&
                                   can_damage(self, self->spots[k].element, weakest);
         k++) {
        const size_t e = self->spots[k].element;
        if (!is_local_maximum(self, k) || self->is_passed[e])
            continue;
        if (!aim_at_strength(self, e, &has_field))
            break;
        visits++;
        weakest = change_at_reach(self, e);
        self->is_within_reach = self->is_within_reach || can_damage(self, e, weakest);
        if (can_damage(self, e, weakest) && bsc_cosine_to_found(&self->search, self->direction) <
                                                (has_field ? SAME_SPOT : SAME_VARIABLES))
            TRY(bsc_search_along(&self->search, self->direction));
    }
    return BSC_OK;
}

static bool may_take_part(const HiddenModeSearch *self, size_t e, size_t random) {
    const MaterialChange change = change_at_reach(self, e);
    if (!(change.stiffness < STIFFNESS_FACTOR && change.stiffness > 1 / STIFFNESS_FACTOR))
        return true;
    return (change.strength < 1 - ROUNDING && can_damage(self, e, change)) ||
           (self->is_within_reach && names_other_than_strength(self, e, random));
}

/* Σ |∂g/∂c_i| over the direction's own values, as a share of ‖∇g‖, at the β-point where that is
 * largest. Unlike α, it gains nothing from correlation with other values. */
static double influence(const HiddenModeSearch *self) {
    const BetaPoints *found = self->search.multistart.found;
    double largest = 0;
    for (const BetaPoint *known = found->points; known < found->points + found->count; known++) {
        double sum = 0;
        for (size_t i = 0; i < self->space->n; i++)
            sum += self->direction[i] != 0 ? fabs(known->point.gradient[i]) : 0;
        largest = fmax(largest, sum / known->point.gradient_norm);
    }
    return largest;
}

/* Both ways along a value that has less influence than `limit`. `e` is the element whose material
 * names it, or NO_VALUE for a variable of a load, a bar or the limit state. */
static bsc_status try_random(HiddenModeSearch *self, size_t e, size_t random, double limit) {
    double *direction = self->direction;
    bsc_zero(self->space->n, direction);
    add_random(self, e, random, 1);
    if (influence(self) >= limit || !normalise(self))
        return BSC_OK;
    for (int side = 0; side < 2; side++) {
        bsc_scale(2 * self->space->n, -1, direction);
        if (e == NO_VALUE || may_take_part(self, e, random))
            TRY(bsc_search_along(&self->search, direction));
    }
    return BSC_OK;
}

static bool varies(const HiddenModeSearch *self, size_t random) {
    return bsc_instance_marginal(self->instance, random)->moments.std != 0;
}

static bsc_status explore_region(HiddenModeSearch *self, size_t region, size_t places) {
    const Case *problem = self->instance->problem;
    const size_t count = list_spots(self, region), e = self->spots[0].element;
    TRY(weaken_spots(self, count, places));
    for (size_t r = 0; r < random_count(problem); r++)
        if (varies(self, r) && any_names(MAX_PARAMETERS, bsc_element_quantities(self->model, e),
                                         random_slot(problem, r)))
            TRY(try_random(self, e, r, LITTLE_INFLUENCE));
    return BSC_OK;
}

/* Under a load that is not random, every mode fails at the peak that the known one has. Otherwise a
 * mode may fail at any peak up to the median's. One of several loads may cause a mode of its own.
 */
static bsc_status explore(HiddenModeSearch *self, size_t places) {
    const Case *problem = self->instance->problem;
    const Expression *formula = &problem->limit_state.expression;
    if (bsc_expression_uses(formula, random_slot(problem, 0), SIZE_MAX) ||
        !bsc_has_fixed_pattern(self->model))
        self->failure_load = fmax(self->failure_load, self->median.peak);
    for (size_t region = 0; region < problem->model->region_count; region++)
        TRY(explore_region(self, region, places));
    for (size_t r = 0; r < problem->variable_count; r++)
        if (varies(self, r) && bsc_numbers_name(self->model, random_slot(problem, r)))
            TRY(try_random(self, NO_VALUE, r, LITTLE_INFLUENCE));
        else if (varies(self, r) && any_names(1, &problem->limit_state, random_slot(problem, r)))
            TRY(try_random(self, NO_VALUE, r, NO_INFLUENCE));
    return BSC_OK;
}

/* A weak spot in the wake of a running crack only starts that crack. Among places that are alike,
 * one whose elements are coarse would always seem the weakest. */
static void mark_passed(const HiddenModeSearch *self, bool is_running) {
    const Model *model = self->model;
    const bool are_alike = model->problem->model->meshing.has_seed;
    const size_t cracked = model->elements[model->path.critical_element].region;
    for (size_t e = 0; e < model->element_count; e++)
        self->is_passed[e] =
            (is_running && model->states[e].peak_utilisation * self->failure_load > 1) ||
            (are_alike && model->elements[e].region == cracked);
}

bsc_status bsc_find_hidden_modes(const Instance *instance, Space *space, SearchOptions options,
                                 const Point *origin, MedianState median, size_t places,
                                 BetaPoints *found) {
    Pool *pool = instance->pool;
    HiddenModeSearch self = {.instance = instance,
                             .model = instance->model,
                             .space = space,
                             .origin = origin,
                             .median = median,
                             .failure_load = instance->model->path.peak,
                             .direction = bsc_vector_new(pool, space),
                             .v = COPY(pool, double, origin->v, space->n),
                             .spots = NEW(pool, RankedElement, instance->model->element_count),
                             .is_passed = NEW(pool, bool, instance->model->element_count)};
    TRY(bsc_directed_search_init(pool, space, options, origin, found, &self.search));
    mark_passed(&self, space->is_level);
    return explore(&self, places);
}
