/* An LU factorisation by substructures (linalg/substructure.h), which does not pivot. K is singular
 * at the peak, so a multiple of the control's row g is first added to the rows of ε̄ around the
 * control point. That leaves the solution and the determinant as they are, and turns K into
 * K + α g gᵀ, which is regular. */
#include "mechanics/solve/preconditioner.h"

#include "linalg/dense.h"

#include <math.h>
#include <string.h>

static const double SPRING = 30; /* α: large beside the scaled diagonal, which is near 1 */

/* Where a whole element softens at once, stability depends on the small difference between the
 * secant and the softening term, so the change that is tolerated is smaller by this factor. */
static const double SHARP_SLACK = 0.03;

/* Entries of f below this share of a typical one hardly matter. */
static const double SMALL_LOAD = 0.1;

static const size_t NO_CONTROL = SIZE_MAX;

/* What an element's undamaged matrix depends on. */
typedef struct {
    double lame, shear, gradient;
} ElasticConstants;

struct Preconditioner {
    Jacobian jacobian; /* with one control point at most */
    Substructure *factors;
    size_t control;
    PointTangent *tangents; /* as they are in the factors */
    ElasticConstants *stiffnesses;
    double *bar_stiffnesses; /* of each element */
    double *load;            /* f, scaled */
    LoadStage stage;
    int negative_pivots;
};

static size_t control_block(const Preconditioner *self) {
    return self->jacobian.system->body->points[self->control].element;
}

/* An entry of g, scaled. */
static double control_entry(const Preconditioner *self, size_t unknown) {
    const NonlinearSystem *system = self->jacobian.system;
    return system->row_scale[load_factor_index(system->body)] *
           self->jacobian.control_row[unknown] * system->column_scale[unknown];
}

bsc_status bsc_preconditioner_new(Pool *pool, const NonlinearSystem *system, Preconditioner **made,
                                  Error *error) {
    const Discretisation *body = system->body;
    const Preconditioner blank = {.control = NO_CONTROL,
                                  .tangents = NEW(pool, PointTangent, body->point_count),
                                  .bar_stiffnesses = NEW(pool, double, body->element_count),
                                  .load = NEW(pool, double, body->order),
                                  .stiffnesses = NEW(pool, ElasticConstants, body->element_count)};
    Preconditioner *self = *made = COPY(pool, Preconditioner, &blank, 1);
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_jacobian_init(pool, system, &self->jacobian, error));

    return bsc_substructure_new(pool, &body->pattern, &self->factors, error);
}

static void fill(void *preconditioner, size_t block, double *matrix) {
    const Preconditioner *self = preconditioner;
    const NonlinearSystem *system = self->jacobian.system;
    const Element *element = &system->body->elements[block];
    bsc_jacobian_block(&self->jacobian, block, matrix);
    memcpy(self->tangents + element->first_point, system->at.tangents + element->first_point,
           element->point_count * sizeof(PointTangent));
    self->bar_stiffnesses[block] = bsc_bars_stiffness(system->bars, block);
    if (self->control == NO_CONTROL || block != control_block(self))
        return;
    const uint32_t *unknowns = block_unknowns(&system->body->pattern, block);
    const size_t n = block_order(&system->body->pattern, block);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] +=
                SPRING * control_entry(self, unknowns[i]) * control_entry(self, unknowns[j]);
}

static void outdate_control(const Preconditioner *self) {
    const Discretisation *body = self->jacobian.system->body;
    bsc_substructure_outdate(self->factors, self->jacobian.owner[load_factor_index(body)]);
    if (self->control == NO_CONTROL)
        return;
    const size_t block = control_block(self);
    bsc_substructure_outdate(self->factors, block);
    for (size_t i = 0; i < block_order(&body->pattern, block); i++)
        bsc_substructure_outdate(self->factors,
                                 self->jacobian.owner[block_unknowns(&body->pattern, block)[i]]);
}

/* The factor on the equation of λ follows the scales, so that row is set every time. */
static bool take_control(Preconditioner *self, Control control) {
    const size_t point = control.count > 0 ? control.points[0] : NO_CONTROL;
    if (point == NO_CONTROL && self->control == NO_CONTROL)
        bsc_jacobian_set_control(&self->jacobian, control);
    if (point == self->control)
        return false;
    outdate_control(self);
    self->control = point;
    bsc_jacobian_set_control(&self->jacobian, (Control){control.count > 0, &point});
    outdate_control(self);
    return true;
}

/* True if any element's elastic constants have changed, which changes the scales of all. */
static bool take_stiffnesses(const Preconditioner *self) {
    const NonlinearSystem *system = self->jacobian.system;
    bool changed = false;
    for (size_t e = 0; e < system->body->element_count; e++) {
        const Material *now = &system->at.materials[e];
        const ElasticConstants then = self->stiffnesses[e];
        changed = changed || then.lame != now->lame || then.shear != now->shear ||
                  then.gradient != now->gradient;
        self->stiffnesses[e] = (ElasticConstants){now->lame, now->shear, now->gradient};
    }
    return changed;
}

/* By what closed cracks make of one arbitrary strain, relative to the undamaged stiffness. */
static double change_of_closure(const double *then, const double *now, const Material *material) {
    const bool is_solid = material->plane == SOLID;
    const GeneralisedStrain probe = {
        {1, -0.6, 1.4, material->plane == PLANE_STRESS ? 0 : 0.4, -1.1 * is_solid, 0.8 * is_solid}};
    const GeneralisedStress before = bsc_closed_rate(material, then, probe),
                            after = bsc_closed_rate(material, now, probe);
    double change = 0;
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        change += fabs(after.of[i] - before.of[i]);
    return change / (2 * material->shear);
}

/* The normal to ε_eq is left out: where nothing is damaging it does not act back on the stress. */
static bool has_changed(const PointTangent *then, const PointTangent *now, const Material *material,
                        double slack) {
    double change = fabs(now->integrity - then->integrity), of_rank_one = 0;
    if (now->integrity == 1 && then->integrity == 1)
        return false;
    for (size_t i = 0; i < (material->plane >= AXISYMMETRIC ? TENSOR_COUNT : PLANE_COMPONENTS);
         i++) {
        of_rank_one += fabs(now->slope * now->softened[i] - then->slope * then->softened[i]);
        if (material->has_mixing)
            of_rank_one += fabs(now->mixing[i] - then->mixing[i]) *
                           (fabs(now->softened[XX]) + fabs(now->softened[YY]) +
                            (material->plane == SOLID ? fabs(now->softened[ZZ]) : 0));
    }
    change += of_rank_one / material->parameters.of[YOUNG];
    if (material->closes)
        change +=
            (1 - now->integrity) * change_of_closure(then->closed_at, now->closed_at, material);
    return change >
           slack * now->integrity * (material->law.type->has_sharp_kinks ? SHARP_SLACK : 1);
}

/* Where a bar has yielded or unloaded, or is another bar. */
static bool outdate_bars(const Preconditioner *self, double slack) {
    const Bars *bars = self->jacobian.system->bars;
    bool any = false;
    for (size_t e = 0; bars->count > 0 && e < bars->body->element_count; e++) {
        const double now = bsc_bars_stiffness(bars, e);
        if (fabs(now - self->bar_stiffnesses[e]) > slack * now) {
            bsc_substructure_outdate(self->factors, e);
            any = true;
        }
    }
    return any;
}

/* Where f has changed, as it does with random loads and with an imposed strain. Its length is
 * near 1.
 */
static bool outdate_load(const Preconditioner *self, double slack) {
    const NonlinearSystem *system = self->jacobian.system;
    const size_t last = load_factor_index(system->body);
    const double least = SMALL_LOAD / sqrt((double)last);
    bool any = false;
    for (size_t i = 0; i < last; i++) {
        const double now = system->row_scale[i] * system->load[i] * system->column_scale[last];
        if (fabs(now - self->load[i]) > slack * (fabs(now) + least)) {
            bsc_substructure_outdate(self->factors, self->jacobian.owner[i]);
            self->load[i] = now;
            any = true;
        }
    }
    return any;
}

bool bsc_preconditioner_renew(Preconditioner *preconditioner, Control control, double slack) {
    const NonlinearSystem *system = preconditioner->jacobian.system;
    const bool everywhere =
        take_stiffnesses(preconditioner) || slack < 0 || system->stage != preconditioner->stage;
    bool any = take_control(preconditioner, control);
    any = outdate_bars(preconditioner, slack) || any;
    any = outdate_load(preconditioner, everywhere ? RENEW_EVERYWHERE : slack) || any;
    preconditioner->stage = system->stage;
    for (size_t g = 0; g < system->body->point_count; g++) {
        const size_t e = system->body->points[g].element;
        if (everywhere || has_changed(&preconditioner->tangents[g], &system->at.tangents[g],
                                      &system->at.materials[e], slack)) {
            bsc_substructure_outdate(preconditioner->factors, e);
            any = true;
        }
    }
    preconditioner->negative_pivots =
        bsc_substructure_update(preconditioner->factors, (BlockSource){preconditioner, fill});
    return any;
}

void bsc_preconditioner_forget(Preconditioner *preconditioner) {
    preconditioner->stiffnesses[0] = (ElasticConstants){0};
}

FactorCost bsc_preconditioner_cost(const Preconditioner *preconditioner) {
    return bsc_substructure_cost(preconditioner->factors);
}

int bsc_preconditioner_negative_pivots(const Preconditioner *preconditioner) {
    return preconditioner->negative_pivots;
}

/* x += α g x_last, or transposed, x_last += α g·x. */
static void add_control_row(const Preconditioner *self, bool transposed, double *x) {
    const Discretisation *body = self->jacobian.system->body;
    const size_t last = load_factor_index(body);
    if (self->control == NO_CONTROL)
        return;
    const uint32_t *unknowns = block_unknowns(&body->pattern, control_block(self));
    for (size_t i = 0; unknowns[i] != last; i++)
        x[transposed ? last : unknowns[i]] +=
            SPRING * control_entry(self, unknowns[i]) * x[transposed ? unknowns[i] : last];
}

void bsc_preconditioner_apply(const Preconditioner *preconditioner, bool transposed,
                              const double *b, double *x) {
    bsc_copy(preconditioner->jacobian.system->body->order, b, x);
    if (!transposed)
        add_control_row(preconditioner, false, x);
    bsc_substructure_solve(preconditioner->factors, transposed, x, x);
    if (transposed)
        add_control_row(preconditioner, true, x);
}
