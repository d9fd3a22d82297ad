#include "mechanics/fem/averaging.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "mechanics/fem/neighbours.h"
#include "mechanics/material/interaction_metric.h"

#include <string.h>

/* The weight exp(−q) is lowered so that it ends at this q, which is at 1.5 l. */
static const double LAST_EXPONENT = 9;
/* The points of a node's own elements weigh at least this, however coarse the mesh. */
static const double LEAST_WEIGHT = 1e-6;

/* A point sends out ε_eq and Q. These are Q, or its rate or multiplier. */
typedef struct {
    double of[TENSOR_COUNT];
} MetricEntries;

/* ∂a/∂ε_eq = share,    ∂a/∂Q = decay · (ε_eq − a) · r ⊗ r */
typedef struct {
    double share, decay;
} Pair;

struct Averaging {
    const Discretisation *body;
    PointStates at;
    Pool *pair_pool;
    Neighbours neighbours;
    Pair *pairs;
    bool follows_stress, weighed;
    /* For each point: */
    Vector3 *positions;
    InteractionMetric *metrics;
    double *equivalent, *sent; /* the second is its rate or multiplier */
    MetricEntries *sent_metrics;
    GeneralisedStrain *strains;
    GeneralisedStress *stresses;
    /* For each element, from its `first_entry`: ∫ N̄ N̄ᵀ and ∫ ∇N̄ ∇N̄ᵀ, whose sum with c is H. */
    size_t *first_entry;
    double *mass, *laplacian;
    /* For each unknown: */
    double *mean, *nodal, *forces;
};

static const Material *material_at(const Averaging *self, size_t point) {
    return &self->at.materials[self->body->points[point].element];
}

static bool is_averaged(const Averaging *self, size_t point) {
    return material_at(self, point)->law.type->regularisation == BY_INTEGRAL;
}

static void add_diffusion(const Averaging *self, size_t g) {
    const Discretisation *body = self->body;
    const Element *element = &body->elements[body->points[g].element];
    const CellMap inverse = bsc_map_inverse(point_map(body, element, g), body_dimension(body));
    const ShapeFunction *n = point_basis(element, g)->nonlocal.of;
    size_t entry = self->first_entry[body->points[g].element];
    for (size_t i = 0; i < element->corner_count; i++)
        for (size_t j = 0; j < element->corner_count; j++, entry++) {
            self->mass[entry] += body->points[g].weight * n[i].value * n[j].value;
            self->laplacian[entry] +=
                body->points[g].weight *
                point_dot(map_times(&inverse, n[i].slope), map_times(&inverse, n[j].slope));
        }
}

static bsc_status integrate_diffusion(Pool *pool, Averaging *self, Error *error) {
    const Discretisation *body = self->body;
    for (size_t e = 0; e < body->element_count; e++)
        self->first_entry[e + 1] =
            self->first_entry[e] + body->elements[e].corner_count * body->elements[e].corner_count;
    self->mass = NEW(pool, double, self->first_entry[body->element_count]);
    self->laplacian = NEW(pool, double, self->first_entry[body->element_count]);
    TRY(POOL_STATUS(pool, error));
    for (size_t g = 0; g < body->point_count; g++)
        add_diffusion(self, g);
    return BSC_OK;
}

bsc_status bsc_averaging_new(Pool *pool, const Discretisation *body, PointStates at,
                             Averaging **averaging, Error *error) {
    const size_t points = body->point_count;
    bool needed = false, follows_stress = false;
    for (size_t r = 0; r < body->spec.region_count; r++) {
        needed = needed || body->spec.regions[r].law.type->regularisation == BY_INTEGRAL;
        follows_stress = follows_stress || has_stress_based_weights(body->spec.regions[r].law);
    }
    *averaging = NULL;
    if (!needed)
        return BSC_OK;
    const Averaging blank = {.body = body,
                             .at = at,
                             .pair_pool = bsc_pool_child(pool),
                             .follows_stress = follows_stress,
                             .positions = NEW(pool, Vector3, points),
                             .metrics = NEW(pool, InteractionMetric, points),
                             .equivalent = NEW(pool, double, points),
                             .sent = NEW(pool, double, points),
                             .sent_metrics = NEW(pool, MetricEntries, points),
                             .first_entry = NEW(pool, size_t, body->element_count + 1),
                             .strains = NEW(pool, GeneralisedStrain, points),
                             .stresses = NEW(pool, GeneralisedStress, points),
                             .mean = NEW(pool, double, body->order),
                             .nodal = NEW(pool, double, body->order),
                             .forces = NEW(pool, double, body->order)};
    *averaging = COPY(pool, Averaging, &blank, 1);
    TRY(POOL_STATUS(pool, error));
    for (size_t g = 0; g < points; g++)
        blank.positions[g] = bsc_point_position(body, g);
    return integrate_diffusion(pool, *averaging, error);
}

bsc_status bsc_averaging_prepare(Averaging *averaging, Error *error) {
    const Discretisation *body = averaging->body;
    double longest = 0;
    for (size_t e = 0; e < body->element_count; e++) {
        const Material *material = &averaging->at.materials[e];
        longest = fmax(longest, material->parameters.of[INTERNAL_LENGTH] / material->size);
    }
    const double radius = longest * sqrt(LAST_EXPONENT) / 2;
    averaging->weighed = false;
    if (averaging->pairs && radius == averaging->neighbours.radius)
        return BSC_OK;
    averaging->pairs = NULL;
    bsc_pool_release(averaging->pair_pool);
    TRY(bsc_find_neighbours(averaging->pair_pool, body, averaging->positions, radius,
                            &averaging->neighbours, error));
    averaging->pairs = NEW(averaging->pair_pool, Pair, averaging->neighbours.pair_count);
    return POOL_STATUS(averaging->pair_pool, error);
}

void bsc_averaging_take_body(Averaging *averaging, const Discretisation *body) {
    averaging->body = body;
}

bool bsc_averaging_follows_stress(const Averaging *averaging) {
    return averaging && averaging->follows_stress;
}

static double quadratic(const Averaging *self, const Receiver *receiver, size_t point,
                        const double *metric) {
    const Vector3 r = point_minus(self->positions[point], receiver->at);
    return r.x * (metric[XX] * r.x + metric[XY] * r.y + metric[XZ] * r.z) +
           r.y * (metric[YY] * r.y + metric[YZ] * r.z) + metric[ZZ] * r.z * r.z;
}

static void weigh_receiver(const Averaging *self, const Receiver *receiver) {
    const double end_value = exp(-LAST_EXPONENT);
    double total = 0;
    for (size_t k = receiver->first; k < receiver->end; k++) {
        const size_t g = self->neighbours.points[k];
        const double exponent = 4 * quadratic(self, receiver, g, self->sent_metrics[g].of);
        const double volume = self->body->points[g].weight;
        const double bell = exponent < LAST_EXPONENT ? exp(-exponent) : 0;
        const double weight =
            (bell > 0 ? bell - end_value : 0) + (k < receiver->adjacent_end ? LEAST_WEIGHT : 0);
        self->pairs[k] = (Pair){volume * weight, -4 * volume * bell};
        total += volume * weight;
    }
    for (size_t k = receiver->first; k < receiver->end; k++)
        self->pairs[k] = (Pair){self->pairs[k].share / total, self->pairs[k].decay / total};
}

static void weigh(Averaging *self) {
    const Discretisation *body = self->body;
    for (size_t g = 0; g < body->point_count; g++) {
        const Element *element = &body->elements[body->points[g].element];
        if (!is_averaged(self, g))
            continue;
        const double measure = bsc_point_measure(body, g) * (double)element->point_count;
        self->metrics[g] = bsc_interaction_metric(material_at(self, g), self->at.stresses[g].of,
                                                  side_of_measure(measure, body_dimension(body)));
        bsc_copy(TENSOR_COUNT, self->metrics[g].q, self->sent_metrics[g].of);
    }
    for (size_t i = 0; i < self->neighbours.receiver_count; i++)
        weigh_receiver(self, &self->neighbours.receivers[i]);
    self->weighed = !self->follows_stress;
}

void bsc_averaging_evaluate(Averaging *averaging) {
    const Neighbours *neighbours = &averaging->neighbours;
    if (!averaging->weighed)
        weigh(averaging);
    for (size_t g = 0; g < averaging->body->point_count; g++)
        if (is_averaged(averaging, g)) {
            averaging->equivalent[g] =
                averaging->at.strains[g].of[NONLOCAL] - averaging->at.stresses[g].of[NONLOCAL];
            averaging->at.stresses[g].of[NONLOCAL] = averaging->at.strains[g].of[NONLOCAL];
        }
    for (const Receiver *r = neighbours->receivers;
         r < neighbours->receivers + neighbours->receiver_count; r++) {
        double mean = 0;
        for (size_t k = r->first; k < r->end; k++)
            mean += averaging->pairs[k].share * averaging->equivalent[neighbours->points[k]];
        averaging->mean[r->unknown] = mean;
    }
}

/* result −= H x */
static void subtract_diffused(const Averaging *self, const double *x, double *result) {
    for (size_t e = 0; e < self->body->element_count; e++) {
        const Element *element = &self->body->elements[e];
        const size_t count = is_averaged(self, element->first_point) ? element->corner_count : 0;
        const uint32_t *corners = corner_unknowns(element);
        for (size_t i = 0, entry = self->first_entry[e]; i < count; i++) {
            double sum = 0;
            for (size_t j = 0; j < count; j++, entry++)
                sum +=
                    (self->mass[entry] + self->at.materials[e].gradient * self->laplacian[entry]) *
                    x[corners[j]];
            result[corners[i]] -= sum;
        }
    }
}

void bsc_averaging_add_residual(const Averaging *averaging, double *residual) {
    subtract_diffused(averaging, averaging->mean, residual);
}

static double pull_of_metric(const Averaging *self, const Receiver *receiver, size_t pair) {
    return self->pairs[pair].decay *
           (self->equivalent[self->neighbours.points[pair]] - self->mean[receiver->unknown]);
}

/* From the rates of the emissions to that of −H a. */
static void add_received(const Averaging *self, bool with_metric, double *result) {
    const Neighbours *neighbours = &self->neighbours;
    for (const Receiver *r = neighbours->receivers;
         r < neighbours->receivers + neighbours->receiver_count; r++) {
        double rate = 0;
        for (size_t k = r->first; k < r->end; k++) {
            const size_t g = neighbours->points[k];
            rate += self->pairs[k].share * self->sent[g];
            if (with_metric && self->pairs[k].decay != 0)
                rate +=
                    pull_of_metric(self, r, k) * quadratic(self, r, g, self->sent_metrics[g].of);
        }
        self->nodal[r->unknown] = rate;
    }
    subtract_diffused(self, self->nodal, result);
}

/* The transpose: from the multipliers of the equations to those of the emissions. */
static void send_back(const Averaging *self, bool with_metric, const double *multipliers) {
    const Neighbours *neighbours = &self->neighbours;
    bsc_zero(self->body->point_count, self->sent);
    memset(self->sent_metrics, 0, self->body->point_count * sizeof *self->sent_metrics);
    bsc_zero(self->body->order, self->nodal);
    subtract_diffused(self, multipliers, self->nodal);
    for (const Receiver *r = neighbours->receivers;
         r < neighbours->receivers + neighbours->receiver_count; r++)
        for (size_t k = r->first; k < r->end; k++) {
            const size_t g = neighbours->points[k];
            self->sent[g] += self->pairs[k].share * self->nodal[r->unknown];
            if (with_metric)
                add_dyad(pull_of_metric(self, r, k) * self->nodal[r->unknown],
                         point_minus(self->positions[g], r->at), self->sent_metrics[g].of);
        }
}

/* From the rate of a point's stress to that of its emission. */
static void emit_rate(const Averaging *self, size_t point, MetricScales scales,
                      GeneralisedStress *rate) {
    self->sent[point] = -rate->of[NONLOCAL];
    bsc_metric_rate(&self->metrics[point], material_at(self, point), self->at.stresses[point].of,
                    rate->of, scales, self->sent_metrics[point].of);
    rate->of[NONLOCAL] = rate->of[GRADIENT_X] = rate->of[GRADIENT_Y] = rate->of[GRADIENT_Z] = 0;
}

/* The transpose of emit_rate. */
static MetricScales absorb_multiplier(const Averaging *self, size_t point,
                                      GeneralisedStrain *multiplier) {
    multiplier->of[NONLOCAL] = -self->sent[point];
    multiplier->of[GRADIENT_X] = multiplier->of[GRADIENT_Y] = multiplier->of[GRADIENT_Z] = 0;
    return bsc_metric_work(&self->metrics[point], material_at(self, point),
                           self->at.stresses[point].of, self->sent_metrics[point].of,
                           multiplier->of);
}

void bsc_averaging_forward(Averaging *averaging, const Variation *direction,
                           GeneralisedStress *rates) {
    const Discretisation *body = averaging->body;
    for (size_t g = 0; g < body->point_count; g++)
        if (is_averaged(averaging, g))
            emit_rate(averaging, g,
                      direction ? bsc_metric_scales(material_at(averaging, g), direction,
                                                    body->points[g].element)
                                : (MetricScales){0, 0},
                      &rates[g]);
}

void bsc_averaging_add_rate(Averaging *averaging, double *residual_rate) {
    add_received(averaging, true, residual_rate);
}

void bsc_averaging_reverse(Averaging *averaging, const double *multipliers,
                           GeneralisedStrain *of_points, Variation *gradient) {
    const Discretisation *body = averaging->body;
    send_back(averaging, true, multipliers);
    for (size_t g = 0; g < body->point_count; g++)
        if (is_averaged(averaging, g))
            bsc_add_metric_scales(material_at(averaging, g),
                                  absorb_multiplier(averaging, g, &of_points[g]), gradient,
                                  body->points[g].element);
}

/* The change of σ and of −ε_eq alone, or the transposed map. */
static GeneralisedStress local_rate(const Averaging *self, size_t point, bool transposed,
                                    const GeneralisedStrain *strain) {
    GeneralisedStress rate =
        stress_rate(material_at(self, point), &self->at.tangents[point], transposed, true, strain);
    rate.of[NONLOCAL] -= strain->of[NONLOCAL];
    return rate;
}

static void add_transposed_product(Averaging *self, const double *x, double *product) {
    const Discretisation *body = self->body;
    send_back(self, self->follows_stress, x);
    for (size_t g = 0; g < body->point_count; g++) {
        GeneralisedStrain multiplier = {{0}};
        if (is_averaged(self, g))
            absorb_multiplier(self, g, &multiplier);
        self->stresses[g] = local_rate(self, g, true, &multiplier);
        for (size_t i = 0; i < STRAIN_COUNT; i++)
            self->stresses[g].of[i] /= body->points[g].weight;
    }
    bsc_body_forces(body, self->stresses, self->forces);
    bsc_axpy(body->order, 1, self->forces, product);
}

void bsc_averaging_add_product(Averaging *averaging, bool transposed, const double *x,
                               double *product) {
    if (transposed) {
        add_transposed_product(averaging, x, product);
        return;
    }
    bsc_body_strains(averaging->body, x, averaging->strains);
    for (size_t g = 0; g < averaging->body->point_count; g++)
        if (is_averaged(averaging, g)) {
            GeneralisedStress rate = local_rate(averaging, g, false, &averaging->strains[g]);
            emit_rate(averaging, g, (MetricScales){0, 0}, &rate);
        }
    add_received(averaging, averaging->follows_stress, product);
}
