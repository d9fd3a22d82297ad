#include "mechanics/fem/nonlinear_system.h"

#include "core/halves.h"
#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

bsc_status bsc_nonlinear_init(Pool *pool, const Discretisation *body, const LoadStage *stage,
                              NonlinearSystem *system, Error *error) {
    *system = (NonlinearSystem){.body = body,
                                .stage = stage,
                                .at = {NEW(pool, Material, body->element_count),
                                       NEW(pool, GeneralisedStrain, body->point_count),
                                       NEW(pool, GeneralisedStress, body->point_count),
                                       NEW(pool, PointTangent, body->point_count)},
                                .residual = NEW(pool, double, body->order),
                                .row_scale = NEW(pool, double, body->order),
                                .column_scale = NEW(pool, double, body->order),
                                .second_sum = NEW(pool, double, body->order)};
    TRY(POOL_STATUS(pool, error));
    return bsc_averaging_new(pool, body, system->at, &system->averaging, error);
}

static void add_diagonal(const NonlinearSystem *system, size_t e, double *diagonal) {
    const Discretisation *body = system->body;
    const Element *element = &body->elements[e];
    double entries[MAX_ELEMENT_ORDER] = {0};
    body->spec.element_type->diagonal(body, e, &system->at.materials[e], entries);
    for (size_t local = 0; local < element_order(element); local++) {
        const DofMap *dof = element_dof(body, element, local);
        for (size_t t = 0; t < dof->count; t++)
            diagonal[dof->unknown[t]] += square(dof->weight[t]) * entries[local];
    }
}

/* Jacobi's scaling, which gives the undamaged matrix a diagonal near 1. */
static void rescale(NonlinearSystem *system) {
    const Discretisation *body = system->body;
    const size_t last = load_factor_index(body);
    double *diagonal = system->residual, modulus = INFINITY;
    bsc_zero(body->order, diagonal);
    for (size_t e = 0; e < body->element_count; e++) {
        add_diagonal(system, e, diagonal);
        modulus = fmin(modulus, system->at.materials[e].parameters.of[YOUNG]);
    }
    double load = diagonal[last], nonlocal_scale = 0;
    for (size_t i = 0; i < last; i++) {
        const double factor = body->nonlocal[i] ? modulus : 1; /* makes an energy of ∫ε̄² */
        system->column_scale[i] = 1 / sqrt(factor * diagonal[i]);
        system->row_scale[i] = factor * system->column_scale[i];
        load += square(system->row_scale[i] * system->stage->scaled[i]);
        if (body->nonlocal[i])
            nonlocal_scale = fmax(nonlocal_scale, system->column_scale[i]);
    }
    system->column_scale[last] = 1 / sqrt(load);
    system->row_scale[last] = nonlocal_scale > 0 ? 1 / nonlocal_scale : 1;
}

bsc_status bsc_nonlinear_prepare(NonlinearSystem *system, Error *error) {
    rescale(system);
    return system->averaging ? bsc_averaging_prepare(system->averaging, error) : BSC_OK;
}

void bsc_initial_history(const NonlinearSystem *system, double *history) {
    for (size_t g = 0; g < system->body->point_count; g++) {
        const Material *material = &system->at.materials[system->body->points[g].element];
        history[g] = is_damaging(material) ? material->parameters.of[KAPPA0] : NEVER_DAMAGES;
    }
}

static PointBatch batch_of(const NonlinearSystem *system, const ElementSet *set,
                           const double *history) {
    const Element *first = &system->body->elements[set->first];
    return (PointBatch){system->at.materials, set->first,         set->end, first->first_point,
                        first->point_count,   system->at.strains, history};
}

/* A sum over the elements, of a vector over the unknowns. A large body's is made in two halves. */
typedef struct ElementSum {
    const NonlinearSystem *system;
    void (*add)(const struct ElementSum *self, const ElementSet *set, double *sum);
    const double *x, *history;
    bool transposed;
    double *sum;
} ElementSum;

static void add_elements(const ElementSum *self, size_t first, size_t end, double *sum) {
    const Discretisation *body = self->system->body;
    bsc_zero(body->order, sum);
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++) {
        const ElementSet part = {set->type, set->material, set->first > first ? set->first : first,
                                 set->end < end ? set->end : end};
        if (part.first < part.end)
            self->add(self, &part, sum);
    }
}

static void add_half(void *element_sum, size_t half) {
    const ElementSum *self = element_sum;
    const size_t count = self->system->body->element_count;
    add_elements(self, half * count / 2, (half + 1) * count / 2,
                 half == 0 ? self->sum : self->system->second_sum);
}

static void sum_elements(ElementSum self) {
    const Discretisation *body = self.system->body;
    if (body->element_count < SHARED_ELEMENTS) {
        add_elements(&self, 0, body->element_count, self.sum);
    } else {
        do_halves(true, add_half, &self);
        bsc_axpy(body->order, 1, self.system->second_sum, self.sum);
    }
}

/* With integral averaging the stresses are not final, so the forces have to wait. */
static void add_forces(const ElementSum *self, const ElementSet *set, double *sum) {
    const NonlinearSystem *system = self->system;
    set->type->strains(system->body, set, self->x, system->at.strains);
    set->material->update(batch_of(system, set, self->history), system->at.stresses,
                          system->at.tangents);
    if (!system->averaging)
        set->type->add_forces(system->body, set, system->at.stresses, sum);
}

static void add_product(const ElementSum *self, const ElementSet *set, double *sum) {
    set->type->add_product(self->system->body, set, material_tangents(self->system->at),
                           self->transposed, self->x, sum);
}

void bsc_nonlinear_evaluate(NonlinearSystem *system, const double *x, const double *history) {
    const Discretisation *body = system->body;
    const size_t last = load_factor_index(body);
    sum_elements((ElementSum){system, add_forces, x, history, false, system->residual});
    if (system->averaging) {
        bsc_averaging_evaluate(system->averaging);
        bsc_body_forces(body, system->at.stresses, system->residual);
        bsc_averaging_add_residual(system->averaging, system->residual);
    }
    bsc_axpy(last, -x[last], system->stage->scaled, system->residual);
    system->residual[last] = 0;
}

void bsc_nonlinear_product(const NonlinearSystem *system, bool transposed, const double *x,
                           double *product) {
    sum_elements((ElementSum){system, add_product, x, NULL, transposed, product});
    if (system->averaging)
        bsc_averaging_add_product(system->averaging, transposed, x, product);
}

void bsc_nonlinear_forward(const NonlinearSystem *system, const double *history,
                           const Variation *direction, GeneralisedStress *work, double *rate) {
    const Discretisation *body = system->body;
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        set->material->forward(batch_of(system, set, history), direction, work);
    if (system->averaging)
        bsc_averaging_forward(system->averaging, direction, work);
    bsc_body_forces(body, work, rate);
    if (system->averaging)
        bsc_averaging_add_rate(system->averaging, rate);
}

void bsc_nonlinear_reverse(const NonlinearSystem *system, const double *history,
                           const double *multipliers, GeneralisedStrain *work,
                           Variation *gradient) {
    const Discretisation *body = system->body;
    bsc_body_strains(body, multipliers, work);
    for (size_t g = 0; g < body->point_count; g++)
        bsc_scale(STRAIN_COUNT, body->points[g].weight, work[g].of);
    if (system->averaging)
        bsc_averaging_reverse(system->averaging, multipliers, work, gradient);
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        set->material->reverse(batch_of(system, set, history), work, gradient);
}

double bsc_force_norm(const NonlinearSystem *system, const double *forces) {
    double sum = 0;
    for (size_t i = 0; i < system->body->order; i++)
        sum += square(system->row_scale[i] * forces[i]);
    return sqrt(sum);
}

double bsc_motion_norm(const NonlinearSystem *system, const double *x) {
    double sum = 0;
    for (size_t i = 0; i < system->body->order; i++)
        sum += square(x[i] / system->column_scale[i]);
    return sqrt(sum);
}

double bsc_energy_norm(const NonlinearSystem *system) {
    double sum = 0;
    for (size_t g = 0; g < system->body->point_count; g++) {
        const double *e = system->at.strains[g].of, *f = system->at.stresses[g].of;
        sum += system->body->points[g].weight * (plane_dot(e, f));
    }
    return sqrt(sum);
}
