/* The sizes that spread the error of λ evenly over the elements. If an element's d sides shrink by
 * the factors f_i, its indicator η_i along one becomes η_i f_i², and is shared by 1/Π f elements.
 * With a share τ for each element and axis, and w = (Π η_i)^(1/(d + 2)),
 *
 *     Π f = τ^(d/(d + 2))/w,     Σ η = d τ^(2/(d + 2)) Σ w,
 *
 * and the second equation gives τ. Damage forces a size of its own, whatever the indicators say. */
#include "mechanics/adapt/advice.h"

#include "core/number.h"
#include "mechanics/adapt/indicator.h"

/* A mesh is adequate while its indicators are within the first factor of the tolerance, and those
 * of each summit within the second. */
static const double SLACK = 1.2, SUMMIT_SLACK = 2.5;

/* Limits on the factor by which a side changes, and on the ratio of two factors. */
static const double LEAST_FACTOR = 0.2, GREATEST_FACTOR = 4, GREATEST_ASPECT = 3;

/* The stress's indicator falls as h at a singularity and as h⁴ elsewhere. The cautious exponent is
 * taken in either direction. */
static const double SHRINK_EXPONENT = 0.4, GROW_EXPONENT = 1. / 6;

/* A step below the peak may have an error that is larger by this share of the difference. */
static const double BELOW_PEAK = 0.4;

/* An element counts as damaged from this share of κ0. */
static const double NEAR_ONSET = 0.98;

/* The core of the zone has a κ/κ0 above the first number, or the second share of the way to the
 * largest. On its flanks elements may be larger by the third. */
static const double CORE_SEVERITY = 6, CORE_SHARE = 0.3, FLANK_FACTOR = 3.2;

/* The indicators see only the cracks that grow at the peak. Where others have come before, the mesh
 * is refused at this many times the size that damage asks for. */
static const double WAKE_SLACK = 1.2;

/* The share τ is found in so many bisections of its logarithm, within this factor of the formula's.
 */
enum { BISECTIONS = 7 };
static const double SHARE_RANGE = 1000;

/* An element with less than this share of τ adds nothing to the prediction. */
static const double NEGLIGIBLE = 1e-4;

/* Ahead of a crack that has outrun the mesh, in resolving sizes: the least length of the new zone,
 * and its half width. That also grows by the third number with the distance. */
static const double AHEAD = 10, BESIDE = 0.9, SPREAD = 0.02;

/* Ahead of any other, for the next analysis, the zone is this share as long. */
static const double RESERVE = 0.2;

typedef struct {
    Pool *scratch;
    Tangent *tangent;
    const Discretisation *body;
    const Path *path;
    const Summits *summits;
    const MeshDemand *demand;
    MeshAdvice *advice;
    double *limits; /* that damage sets on each element */
    Error *error;
} Adviser;

static double damaged_size(const Adviser *self, size_t e, double factor) {
    return fmin(factor * resolving_size(&self->tangent->system->at.materials[e]),
                self->demand->longest);
}

static void add_zone(const Adviser *self, size_t e, Vector3 size) {
    bsc_zones_add(self->advice->pool, &self->advice->renewed,
                  element_zone(self->body->spec.mesh, self->body->elements[e].cell, size));
}

static Vector3 centre_of(const Adviser *self, size_t e) {
    return self->body->pattern.centres[e];
}

/* A tetrahedron can only shrink in all directions at once. */
static Vector3 extent_of(const Adviser *self, size_t e) {
    const Mesh *mesh = self->body->spec.mesh;
    const Cell *cell = self->body->elements[e].cell;
    return is_of_tetrahedra(self->body) ? even_vector(element_length(mesh, cell))
                                        : bsc_cell_extent(mesh, cell);
}

/* κ/κ0 at the end of the path, or ε̄/κ0 where there is no damage. */
static double severity(const Adviser *self, size_t e, const double *nonlocal) {
    const double *history = self->path->steps[self->path->step_count - 1].history;
    const double kappa0 = self->tangent->system->at.materials[e].parameters.of[KAPPA0];
    const Element *element = &self->body->elements[e];
    double kappa = 0;
    for (size_t g = element->first_point; g < end_point(element); g++)
        kappa = larger(kappa, larger(nonlocal[g], history[g] > kappa0 ? history[g] : 0));
    return kappa0 > 0 ? kappa / kappa0 : 0;
}

/* A very coarse element is refined a little at a time, since the damage may be in a small part of
 * it. Elements may be twice as large before the mesh is refused, which keeps the edge of the zone
 * from asking for one mesh after another. */
static bsc_status resolve_damage(const Adviser *self) {
    const Discretisation *body = self->body;
    double *nonlocal = NEW(self->scratch, double, body->point_count), top = 1;
    TRY(POOL_STATUS(self->scratch, self->error));
    bsc_body_nonlocal(body, self->path->steps[self->path->step_count - 1].x, nonlocal);
    for (size_t e = 0; e < body->element_count; e++)
        top = larger(top, severity(self, e, nonlocal));
    const double core = fmin(CORE_SEVERITY, NEAR_ONSET + CORE_SHARE * (top - 1));
    for (size_t e = 0; e < body->element_count; e++) {
        const double own = severity(self, e, nonlocal);
        const double length = element_length(body->spec.mesh, body->elements[e].cell);
        self->limits[e] = INFINITY;
        if (own < NEAR_ONSET)
            continue;
        const double size = damaged_size(self, e, own < core ? FLANK_FACTOR : 1);
        self->limits[e] = fmax(size, LEAST_FACTOR * length);
        add_zone(self, e, even_vector(self->limits[e]));
        self->advice->is_inadequate = self->advice->is_inadequate ||
                                      length > (self->path->passes_falls ? WAKE_SLACK : 2) * size;
    }
    return BSC_OK;
}

static void add_square(const Adviser *self, Vector3 middle, double radius, double size) {
    bsc_zones_add(self->advice->pool, &self->advice->renewed,
                  (SizeZone){cuboid_around(middle, radius), even_vector(size)});
}

/* A narrow wedge beyond the crack, in the direction of its later half. It is a share of the way
 * that the crack has run. One that has not yet moved gets a square around it. */
static void extend_ahead(const Adviser *self, double share) {
    const Step *first = self->path->steps, *last = first + self->path->step_count - 1;
    const Step *middle = first;
    while (2 * middle->stage < last->stage)
        middle++;
    const double unit = damaged_size(self, last->front, 1);
    const Vector3 front = centre_of(self, last->front), from = centre_of(self, middle->front);
    const double run = point_distance(from, front);
    const double length =
        share * fmax(AHEAD * unit, point_distance(centre_of(self, first->front), front));
    if (unit == 0) /* nothing damages there */
        return;
    if (run <= unit)
        add_square(self, front, share * AHEAD * unit / 3, unit);
    for (size_t k = 0; run > unit && (double)k * unit <= length; k++) {
        const double ahead = (double)k * unit;
        add_square(self, point_moved(front, ahead / run, point_moved(front, -1, from)),
                   BESIDE * unit + SPREAD * ahead, unit);
    }
}

static Indicator largest_of(Indicator a, double factor, Indicator b) {
    return (Indicator){point_larger(a.nonlocal, point_scaled(factor, b.nonlocal)),
                       larger(a.stress, factor * b.stress)};
}

/* Each axis gets its part of the stress's indicator, and no less than a set share of any other
 * axis's. */
static Vector3 by_axis(size_t dimension, Indicator indicator) {
    const Vector3 own =
        point_moved(indicator.nonlocal, indicator.stress / (double)dimension, even_vector(1));
    return point_larger(own,
                        even_vector(coordinate(own, largest_axis(own)) / square(GREATEST_ASPECT)));
}

static double weight_of(size_t dimension, Indicator indicator) {
    const Vector3 own = by_axis(dimension, indicator);
    return dimension == 3 ? pow(own.x * own.y * own.z, 1. / 5) : sqrt(sqrt(own.x * own.y));
}

/* Bisection changes a side by a power of two. It takes three to halve a tetrahedron. */
static double size_step(const Adviser *self) {
    return is_of_tetrahedra(self->body) ? 1. / 3 : 1;
}

static double nearest_factor(const Adviser *self, double factor) {
    return exp2(size_step(self) *
                round(log2(fmin(fmax(factor, LEAST_FACTOR), GREATEST_FACTOR)) / size_step(self)));
}

/* Along an axis that the body lacks, the factor is the greatest. */
static Vector3 factors_for(const Adviser *self, Indicator indicator, double share) {
    const size_t dimension = body_dimension(self->body);
    const Vector3 own = by_axis(dimension, indicator);
    const double product =
        (dimension == 3 ? pow(share, 3. / 5) : sqrt(share)) / weight_of(dimension, indicator);
    const double ratio = (double)dimension * share / indicator.stress;
    const double limit = pow(ratio, ratio < 1 ? SHRINK_EXPONENT : GROW_EXPONENT);
    Vector3 factors = even_vector(GREATEST_FACTOR);
    for (size_t axis = 0; axis < dimension && own.x > 0; axis++)
        factors = with_coordinate(
            factors, axis,
            nearest_factor(self, smaller(limit, sqrt(share / coordinate(own, axis) / product))));
    return factors;
}

/* The indicators' sum on the next mesh. Its neighbours seldom let an element grow by more than 2.
 */
static double predicted_error(const Adviser *self, const Indicator *indicators, double share) {
    const size_t dimension = body_dimension(self->body);
    double sum = 0;
    for (size_t e = 0; e < self->body->element_count; e++) {
        const Indicator own = indicators[e];
        if (indicator_sum(own) < NEGLIGIBLE * share)
            continue;
        const Vector3 extent = extent_of(self, e);
        const Vector3 factors = factors_for(self, own, share);
        double product = 1;
        for (size_t axis = 0; axis < dimension; axis++) {
            const double f =
                smaller(smaller(coordinate(factors, axis), 2),
                        nearest_factor(self, self->limits[e] / coordinate(extent, axis) /
                                                 exp2(size_step(self) / 2)));
            sum += coordinate(own.nonlocal, axis) * square(f);
            product *= f;
        }
        sum += own.stress * (dimension == 3 ? square(cbrt(product)) : product);
    }
    return sum;
}

/* τ, from the peak's indicators. The formula's is corrected for the steps and the limits of sizes.
 */
static double even_share(const Adviser *self, const Indicator *indicators) {
    const size_t dimension = body_dimension(self->body);
    double weights = 0, range = SHARE_RANGE;
    for (size_t e = 0; e < self->body->element_count; e++)
        weights += weight_of(dimension, indicators[e]);
    double low =
        pow(self->demand->tolerance / ((double)dimension * weights), 1 + (double)dimension / 2) /
        sqrt(range);
    for (int k = 0; k < BISECTIONS; k++) {
        range = sqrt(range);
        if (predicted_error(self, indicators, low * range) <= self->demand->tolerance)
            low *= range;
    }
    return low;
}

static void note_what_counts(const Adviser *self, const Indicator *indicators) {
    double total = 0, sizes = 0, worst = 0;

    for (size_t e = 0; e < self->body->element_count; e++) {
        const double own = indicator_sum(indicators[e]);
        const Vector3 extent = extent_of(self, e);

        total += own - indicators[e].stress;
        for (size_t axis = 0; axis < body_dimension(self->body); axis++)
            sizes += coordinate(indicators[e].nonlocal, axis) * log(coordinate(extent, axis));
        self->advice->worst = own > worst ? centre_of(self, e) : self->advice->worst;
        worst = larger(worst, own);
    }
    self->advice->crack_size = total > 0 ? exp(sizes / total) : INFINITY;
}

/* Bisection gives sizes between half of a limit and the limit, so that is √2 of the size wanted. A
 * tetrahedron comes closer to its limit, but meets the zones of more of its neighbours. */
static void size_element(const Adviser *self, size_t e, Vector3 factor) {
    const Vector3 extent = extent_of(self, e);
    if (smaller(factor.x, smaller(factor.y, factor.z)) < GREATEST_FACTOR)
        add_zone(self, e,
                 point_scaled(sqrt(2), (Vector3){factor.x * extent.x, factor.y * extent.y,
                                                 factor.z * extent.z}));
}

/* The other summits count too, since their errors could lift them above the peak. */
static bsc_status spread_error(const Adviser *self) {
    const size_t count = self->body->element_count;
    const Summits summits = *self->summits;
    const double tolerance = self->demand->tolerance;
    Indicator *own = NEW(self->scratch, Indicator, count);
    Indicator *largest = NEW(self->scratch, Indicator, count);
    Pool *work = bsc_pool_child(self->scratch);
    Recovery recovery;
    double share = 0, mean = 0, worst = 0;
    TRY(bsc_recovery_init(self->scratch, self->body, &recovery, self->error));
    for (size_t j = 0; j < summits.count; j++) {
        const Step *step = &self->path->steps[summits.steps[j]];
        const double gap = (self->path->peak - step->load) / peak_scale(self->path);
        const double weight = tolerance / (tolerance + BELOW_PEAK * gap);
        double total = 0;
        bsc_pool_release(work);
        TRY(bsc_indicators(work, self->tangent, &recovery, self->path, summits.steps[j], own,
                           self->error));
        if (j == 0) {
            share = even_share(self, own);
            note_what_counts(self, own);
        }
        for (size_t e = 0; e < count; e++) {
            largest[e] = largest_of(largest[e], weight, own[e]);
            total += indicator_sum(own[e]);
        }

        mean += summits.weights[j] * total;
        worst = larger(worst, weight * total);
    }
    self->advice->error = mean;
    if (mean > SLACK * tolerance || worst > SUMMIT_SLACK * tolerance)
        self->advice->is_inadequate = true;
    for (size_t e = 0; e < count; e++)
        size_element(self, e, factors_for(self, largest[e], share));
    return BSC_OK;
}

bsc_status bsc_advise_on_path(Pool *scratch, Tangent *tangent, const Path *path,
                              const Summits *summits, const MeshDemand *demand, MeshAdvice *advice,
                              Error *error) {
    const Adviser self = {scratch,
                          tangent,
                          tangent->system->body,
                          path,
                          summits,
                          demand,
                          advice,
                          NEW(scratch, double, tangent->system->body->element_count),
                          error};
    TRY(resolve_damage(&self));
    extend_ahead(&self, path->has_outrun ? 1 : RESERVE);
    if (path->has_outrun) {
        advice->is_inadequate = advice->keeps_zones = true;
        advice->worst = centre_of(&self, path->steps[path->step_count - 1].front);
        advice->error = INFINITY;
    } else {
        TRY(spread_error(&self));
    }
    return POOL_STATUS(advice->pool, error);
}
