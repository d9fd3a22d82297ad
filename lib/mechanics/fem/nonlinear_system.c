#include "mechanics/fem/nonlinear_system.h"

#include "core/halves.h"
#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>
#include <string.h>

/* A body that shrinks freely has no stress, so this share of the energy that restraint would give
 * it counts as its own. */
static const double IMPOSED_SHARE = 0.01;

bsc_status bsc_nonlinear_init(Pool *pool, const Loads *loads, Bars *bars, NonlinearSystem *system,
                              Error *error) {
    const Discretisation *body = loads->bodies[MULTIPLIED_STAGE];
    const bool imposes =
        loads->stages[CONSTANT_STAGE].strains || loads->stages[MULTIPLIED_STAGE].strains;
    *system =
        (NonlinearSystem){.body = body,
                          .loads = loads,
                          .bars = bars,
                          .stage = MULTIPLIED_STAGE,
                          .rates = imposes ? NEW(pool, GeneralisedStress, body->point_count) : NULL,
                          .load = NEW(pool, double, body->order),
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
    double entries[MAX_ELEMENT_ORDER];
    bsc_zero(element_order(element), entries);
    body->spec.element_type->diagonal(body, e, &system->at.materials[e], entries);
    for (size_t local = 0; local < element_order(element); local++) {
        const DofMap *dof = element_dof(body, element, local);
        for (size_t t = 0; t < dof->count; t++)
            diagonal[dof->unknown[t]] += square(dof->weight[t]) * entries[local];
    }
}

/* The strain that is imposed on an element at this λ. */
static double imposed_strain(const NonlinearSystem *system, size_t e, double load) {
    double sum = 0;
    for (LoadStage stage = 0; stage < STAGE_COUNT; stage++)
        if (system->loads->stages[stage].strains)
            sum +=
                stage_factor(stage, system->stage, load) * system->loads->stages[stage].strains[e];
    return sum;
}

/* ∫ E e² dV for the strains that are imposed between two values of λ; from none, if the first is
 * NaN.
 */
static double imposed_energy(const NonlinearSystem *system, double from, double to) {
    double sum = 0;
    for (size_t g = 0; system->rates && g < system->body->point_count; g++) {
        const size_t e = system->body->points[g].element;
        sum += system->body->points[g].weight * system->at.materials[e].parameters.of[YOUNG] *
               square(imposed_strain(system, e, to) -
                      (isnan(from) ? 0 : imposed_strain(system, e, from)));
    }
    return sum;
}

/* ∫ σ_0²/E dV of the prestress that a unit of λ adds. */
static double tensioning_energy(const Bars *bars) {
    double sum = 0;
    for (size_t k = 0; k < bars->count; k++) {
        const Steel steel = steel_of(bar_numbers(bars, &bars->points[k]), bars->tensioning_rate);
        sum += bar_volume(bars, &bars->points[k]) * square(steel.prestress) / steel.young;
    }
    return sum;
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
    bsc_copy(body->order, system->loads->stages[system->stage].forces, system->load);
    double load = diagonal[last] + imposed_energy(system, 0, 1) + tensioning_energy(system->bars),
           nonlocal_scale = 0;
    for (size_t i = 0; i < last; i++) {
        const double factor = body->nonlocal[i] ? modulus : 1; /* makes an energy of ∫ε̄² */
        system->column_scale[i] = 1 / sqrt(factor * diagonal[i]);
        system->row_scale[i] = factor * system->column_scale[i];
        load += square(system->row_scale[i] * system->load[i]);
        if (body->nonlocal[i])
            nonlocal_scale = fmax(nonlocal_scale, system->column_scale[i]);
    }
    system->column_scale[last] = load > 0 ? 1 / sqrt(load) : 1;
    system->row_scale[last] =
        nonlocal_scale > 0 ? 1 / nonlocal_scale : 1 / system->column_scale[last];
}

bsc_status bsc_nonlinear_prepare(NonlinearSystem *system, Error *error) {
    rescale(system);
    return system->averaging ? bsc_averaging_prepare(system->averaging, error) : BSC_OK;
}

void bsc_nonlinear_set_stage(NonlinearSystem *system, LoadStage stage) {
    if (stage == system->stage)
        return;
    system->stage = stage;
    system->body = system->bars->body = system->loads->bodies[stage];
    system->bars->tensioning_rate = stage == CONSTANT_STAGE;
    if (system->averaging)
        bsc_averaging_take_body(system->averaging, system->body);
    rescale(system);
}

void bsc_initial_history(const NonlinearSystem *system, double *history) {
    bsc_zero(history_count(system), history);
    for (size_t g = 0; g < system->body->point_count; g++) {
        const Material *material = &system->at.materials[system->body->points[g].element];
        history[g] = is_damaging(material) ? material->parameters.of[KAPPA0] : NEVER_DAMAGES;
    }
}

/* A sum over the elements, of a vector over the unknowns. A large body's is made in two halves. */
typedef struct ElementSum {
    const NonlinearSystem *system;
    void (*add)(const struct ElementSum *self, const ElementSet *set, double *sum);
    const double *x;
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
    if (!is_worth_sharing(&body->pattern)) {
        add_elements(&self, 0, body->element_count, self.sum);
    } else {
        do_halves(true, add_half, &self);
        bsc_axpy(body->order, 1, self.system->second_sum, self.sum);
    }
}

static void subtract_imposed(const NonlinearSystem *system, const ElementSet *set) {
    const double load = system->x[load_factor_index(system->body)];
    for (size_t e = set->first; e < set->end; e++) {
        const Element *element = &system->body->elements[e];
        const GeneralisedStrain imposed =
            dilation(set->type->plane, imposed_strain(system, e, load));
        for (size_t g = element->first_point; g < end_point(element); g++)
            for (size_t i = 0; i < TENSOR_COUNT; i++)
                system->at.strains[g].of[i] -= imposed.of[i];
    }
}

/* With integral averaging the stresses are not final, so the forces have to wait. */
static void add_forces(const ElementSum *self, const ElementSet *set, double *sum) {
    const NonlinearSystem *system = self->system;
    set->type->strains(system->body, set, self->x, system->at.strains);
    if (system->rates)
        subtract_imposed(system, set);
    set->material->update(point_batch(system, set), system->at.stresses, system->at.tangents);
    if (!system->averaging)
        set->type->add_forces(system->body, set, system->at.stresses, sum);
}

static void add_product(const ElementSum *self, const ElementSet *set, double *sum) {
    set->type->add_product(self->system->body, set, material_tangents(self->system->at),
                           self->transposed, self->x, sum);
}

void bsc_add_imposed_rates(const NonlinearSystem *system, double factor, const double *strains,
                           GeneralisedStress *rates) {
    for (size_t g = 0; strains && g < system->body->point_count; g++) {
        const size_t e = system->body->points[g].element;
        const Material *material = &system->at.materials[e];
        const GeneralisedStrain strain = dilation(material->plane, -factor * strains[e]);
        const GeneralisedStress rate =
            stress_rate(material, &system->at.tangents[g], false, true, &strain);
        for (size_t i = 0; i < STRAIN_COUNT; i++)
            rates[g].of[i] += rate.of[i];
    }
}

void bsc_forces_of_rates(const NonlinearSystem *system, const Variation *direction,
                         GeneralisedStress *rates, double *rate) {
    if (system->averaging)
        bsc_averaging_forward(system->averaging, direction, rates);
    bsc_body_forces(system->body, rates, rate);
    if (system->averaging)
        bsc_averaging_add_rate(system->averaging, rate);
}

/* An imposed strain and a prestress act through the tangent, so with them f changes with the state.
 */
static void update_load(NonlinearSystem *system) {
    const StageLoad loading = system->loads->stages[system->stage];
    const size_t n = system->body->order;
    bsc_zero(n, system->load);
    if (loading.strains) {
        memset(system->rates, 0, system->body->point_count * sizeof *system->rates);
        bsc_add_imposed_rates(system, -1, loading.strains, system->rates);
        bsc_forces_of_rates(system, NULL, system->rates, system->load);
    }
    bsc_axpy(n, 1, loading.forces, system->load);
    bsc_bars_add_tensioning(system->bars, system->load);
    system->load[n - 1] = 0;
}

void bsc_nonlinear_evaluate(NonlinearSystem *system, const double *x, const double *history) {
    const Discretisation *body = system->body;
    const size_t last = load_factor_index(body);
    system->x = x;
    system->history = history;
    sum_elements((ElementSum){system, add_forces, x, false, system->residual});
    if (system->averaging) {
        bsc_averaging_evaluate(system->averaging);
        bsc_body_forces(body, system->at.stresses, system->residual);
        bsc_averaging_add_residual(system->averaging, system->residual);
    }
    bsc_bars_evaluate(system->bars, x, history ? history + body->point_count : NULL,
                      system->residual);
    for (LoadStage stage = 0; stage <= system->stage; stage++)
        bsc_axpy(last, -stage_factor(stage, system->stage, x[last]),
                 system->loads->stages[stage].forces, system->residual);
    system->residual[last] = 0;
    if (system->stage == CONSTANT_STAGE || system->loads->stages[system->stage].strains)
        update_load(system);
}

static void add_rest_of_product(const NonlinearSystem *system, bool transposed, const double *x,
                                double *product) {
    if (system->averaging)
        bsc_averaging_add_product(system->averaging, transposed, x, product);
    bsc_bars_add_product(system->bars, x, product);
}

void bsc_nonlinear_product(const NonlinearSystem *system, bool transposed, const double *x,
                           double *product) {
    sum_elements((ElementSum){system, add_product, x, transposed, product});
    add_rest_of_product(system, transposed, x, product);
}

void bsc_share_product(const NonlinearSystem *system, const BodyShare *share, bool transposed,
                       const double *x, double *product) {
    bsc_zero(system->body->order, product);
    for (const ElementSet *run = share->runs; run < share->runs + share->count; run++)
        run->type->add_product(system->body, run, material_tangents(system->at), transposed, x,
                               product);
    if (share->has_rest)
        add_rest_of_product(system, transposed, x, product);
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
    double sum =
        bsc_bars_energy(system->bars) +
        IMPOSED_SHARE * imposed_energy(system, NAN, system->x[load_factor_index(system->body)]);
    for (size_t g = 0; g < system->body->point_count; g++) {
        const double *e = system->at.strains[g].of, *f = system->at.stresses[g].of;
        sum += system->body->points[g].weight * tensor_dot(e, f);
    }
    return sqrt(sum);
}
