#include "mechanics/fem/loads.h"

#include "linalg/dense.h"
#include "mechanics/fem/faces.h"

#include <string.h>

/* Forces on the unknowns below this share of those on the nodes are rounding. */
static const double ROUNDING = 1e-12;

static const Discretisation *body_of(const Loads *loads) {
    return loads->bodies[MULTIPLIED_STAGE];
}

static bsc_status place_load(Pool *pool, const DiscretisationSpec *spec, const Boundary *boundary,
                             LoadedGroup *on, Error *error) {
    const LoadType *type = boundary->load.type;
    *on = (LoadedGroup){spec->mesh, boundary->group, spec->thickness, NULL};
    if (!type || type->carrier == ON_ANY_CELLS)
        return BSC_OK;
    if (on->group->dimension != spec->mesh->dimension - (type->carrier == ON_FACES))
        return BAD_INPUT(error, "%s acts on %s, which group '%s' does not hold", type->key,
                         type->carrier == ON_ELEMENTS
                             ? "elements"
                             : (spec->mesh->dimension == 3 ? "faces" : "lines"),
                         on->group->name);
    return type->carrier == ON_FACES ? bsc_face_turns(pool, on->mesh, on->group, &on->turns, error)
                                     : BSC_OK;
}

/* A copy whose prescribed displacements stay at 0. */
static const Discretisation *body_at_rest(Pool *pool, const Discretisation *body) {
    const size_t count = NODAL_COUNT * body->node_count, last = load_factor_index(body);
    Discretisation rest = *body;
    rest.dof_maps = COPY(pool, DofMap, body->dof_maps, count);
    rest.gauge = COPY(pool, double, body->gauge, body->order);
    if (pool->failed)
        return NULL;
    for (DofMap *dof = rest.dof_maps; dof < rest.dof_maps + count; dof++)
        dof->weight[0] = dof->unknown[0] == last ? 0 : dof->weight[0];
    rest.gauge[last] = 0;
    return COPY(pool, Discretisation, &rest, 1);
}

bsc_status bsc_stage_loads_new(Pool *pool, const Loads *loads, StageLoad *stages, Error *error) {
    const Discretisation *body = body_of(loads);
    for (LoadStage stage = 0; stage < STAGE_COUNT; stage++)
        stages[stage] = (StageLoad){NEW(pool, double, body->order), NULL};
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Load load = body->spec.boundaries[b].load;
        if (load.type && load.type->is_strain && !stages[stage_of(load)].strains)
            stages[stage_of(load)].strains = NEW(pool, double, body->element_count);
    }
    return POOL_STATUS(pool, error);
}

bsc_status bsc_loads_init(Pool *pool, const Discretisation *body, Loads *loads, Error *error) {
    const DiscretisationSpec *spec = &body->spec;
    Pool *scratch = bsc_pool_child(pool);
    *loads = (Loads){.bodies = {body, body},
                     .places = NEW(pool, LoadedGroup, spec->boundary_count),
                     .work = {NEW(pool, Vector3, spec->mesh->node_count),
                              NEW(pool, double, spec->mesh->cell_count)},
                     .numbers = NEW(pool, double, number_count(body))};
    TRY(bsc_stage_loads_new(pool, loads, loads->stages, error));
    bool moves = false;
    for (size_t b = 0; b < spec->boundary_count; b++) {
        const Boundary *boundary = &spec->boundaries[b];
        TRY(bsc_at_location(place_load(pool, spec, boundary, &loads->places[b], error),
                            boundary->location, error));
        moves = moves || bsc_norm(AXES, boundary->displacement) > 0;
    }
    if (moves && spec->reference_force == 0)
        loads->bodies[CONSTANT_STAGE] = body_at_rest(pool, body);
    TRY(bsc_find_grips(scratch, spec->mesh, spec->boundary_count, spec->boundaries, &loads->grips,
                       error));
    loads->grips.is_mixed = loads->grips.is_mixed && spec->reference_force > 0;
    bsc_pool_release(scratch);
    return POOL_STATUS(pool, error);
}

/* Leaves one boundary's load in `work`; or its rate, if those of its numbers are given. */
static void spread(const Loads *loads, size_t boundary, const double *rates) {
    const LoadedGroup on = loads->places[boundary];
    const LoadType *type = body_of(loads)->spec.boundaries[boundary].load.type;
    const double *numbers = loads->numbers + load_place(boundary);
    memset(loads->work.forces, 0, on.mesh->node_count * sizeof *loads->work.forces);
    bsc_zero(on.mesh->cell_count, loads->work.strains);
    if (rates && type->add_rate)
        type->add_rate(on, numbers, rates, loads->work);
    else
        type->add(on, rates ? rates : numbers, loads->work);
}

static double size_factor(const Loads *loads, const LoadType *type) {
    return type->grows_with_size ? loads->size : 1;
}

/* Adds a multiple of `work` to the stage of that boundary's load. */
static void collect(const Loads *loads, size_t boundary, double factor, StageLoad *stages) {
    const Discretisation *body = body_of(loads);
    const Load load = body->spec.boundaries[boundary].load;
    const StageLoad loading = stages[stage_of(load)];
    for (size_t node = 0; node < body->spec.mesh->node_count; node++)
        add_to_node(body, node, point_scaled(factor, loads->work.forces[node]), loading.forces);
    loading.forces[load_factor_index(body)] = 0;
    for (size_t e = 0; load.type->is_strain && e < body->element_count; e++)
        loading.strains[e] +=
            factor * loads->work.strains[body->elements[e].cell - body->spec.mesh->cells];
}

static void clear(const Discretisation *body, StageLoad *stages) {
    for (LoadStage stage = 0; stage < STAGE_COUNT; stage++) {
        bsc_zero(body->order, stages[stage].forces);
        if (stages[stage].strains)
            bsc_zero(body->element_count, stages[stage].strains);
    }
}

void bsc_loads_set(Loads *loads, const double *numbers, double size) {
    const Discretisation *body = body_of(loads);
    if (size == loads->size &&
        memcmp(numbers, loads->numbers, number_count(body) * sizeof *numbers) == 0)
        return;
    bsc_copy(number_count(body), numbers, loads->numbers);
    loads->size = size;
    loads->has_constant = false;
    clear(body, loads->stages);
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Load load = body->spec.boundaries[b].load;
        if (!load.type)
            continue;
        spread(loads, b, NULL);
        collect(loads, b, size_factor(loads, load.type), loads->stages);
        loads->has_constant = loads->has_constant || load.is_constant;
    }
    for (size_t bar = 0; bar < body->spec.bar_count; bar++)
        loads->has_constant =
            loads->has_constant || numbers[bar_place(body, bar) + BAR_PRESTRESS] != 0;
    if (body->spec.reference_force > 0)
        loads->stages[MULTIPLIED_STAGE].forces[load_factor_index(body) - 1] =
            body->spec.reference_force * loads->grips.travel;
}

Vector3 bsc_load_on_node(const Loads *loads, size_t boundary, size_t node) {
    const LoadType *type = body_of(loads)->spec.boundaries[boundary].load.type;
    if (!type)
        return ZERO_VECTOR;
    spread(loads, boundary, NULL);
    return point_scaled(size_factor(loads, type), loads->work.forces[node]);
}

/* The sizes of the multiplied forces and strains, before the supports have taken theirs. */
static void sum_multiplied(const Loads *loads, double *forces, double *strains) {
    const DiscretisationSpec *spec = &body_of(loads)->spec;
    for (size_t b = 0; b < spec->boundary_count; b++) {
        if (!spec->boundaries[b].load.type || spec->boundaries[b].load.is_constant)
            continue;
        spread(loads, b, NULL);
        for (size_t node = 0; node < spec->mesh->node_count; node++)
            *forces += point_length(loads->work.forces[node]);
        for (size_t c = 0; c < spec->mesh->cell_count; c++)
            *strains += fabs(loads->work.strains[c]);
    }
}

static SourceLocation first_constant(const DiscretisationSpec *spec) {
    for (size_t b = 0; b < spec->boundary_count; b++)
        if (spec->boundaries[b].load.is_constant)
            return spec->boundaries[b].location;
    return spec->location;
}

bsc_status bsc_loads_check(const Loads *loads, Error *error) {
    const Discretisation *body = body_of(loads);
    const double travel = loads->grips.travel;
    double forces = 0, strains = 0, acting = 0;
    sum_multiplied(loads, &forces, &strains);
    for (size_t i = 0; i < load_factor_index(body); i++)
        acting += fabs(loads->stages[MULTIPLIED_STAGE].forces[i]);
    const bool is_loaded = forces > 0 || strains > 0;
    if (is_loaded && body->spec.reference_force > 0)
        return BAD_INPUT(error, "reference_force is for a model moved by displacements alone; this "
                                "one has forces, which the peak multiplies");
    if (!is_loaded && travel == 0 && loads->has_constant)
        return BAD_INPUT_AT(error, first_constant(&body->spec),
                            "every load is constant, or zero, so the peak has nothing to "
                            "multiply: leave `constant` off the load whose factor is sought");
    if (!is_loaded && travel == 0)
        return BAD_INPUT(error,
                         "nothing loads the body: give a force, or a displacement that strains it");
    if (!is_loaded && body->spec.reference_force == 0)
        return BAD_INPUT(error, "a model moved by displacements alone needs reference_force: the "
                                "peak is the reaction over it");
    if (strains == 0 && travel == 0 && acting <= ROUNDING * forces)
        return BAD_INPUT(error,
                         "every force acts where the body is fixed, or is cancelled by another");
    return BSC_OK;
}

/* Of one boundary's load. */
static void add_rate(const Loads *loads, size_t boundary, const double *number_rates,
                     double size_rate, StageLoad *rates) {
    const LoadType *type = body_of(loads)->spec.boundaries[boundary].load.type;
    if (type && number_rates && bsc_norm(MAX_LOAD_NUMBERS, number_rates) > 0) {
        spread(loads, boundary, number_rates);
        collect(loads, boundary, size_factor(loads, type), rates);
    }
    if (type && type->grows_with_size && size_rate != 0) {
        spread(loads, boundary, NULL);
        collect(loads, boundary, size_rate, rates);
    }
}

void bsc_loads_rate(const Loads *loads, const double *number_rates, double size_rate,
                    StageLoad *rates) {
    clear(body_of(loads), rates);
    for (size_t b = 0; b < body_of(loads)->spec.boundary_count; b++)
        add_rate(loads, b, number_rates ? number_rates + load_place(b) : NULL, size_rate, rates);
}

static double stage_loads_dot(const Discretisation *body, const StageLoad *a, const StageLoad *b) {
    double sum = 0;
    for (LoadStage stage = 0; stage < STAGE_COUNT; stage++)
        sum += bsc_dot(body->order, a[stage].forces, b[stage].forces) +
               (a[stage].strains ? bsc_dot(body->element_count, a[stage].strains, b[stage].strains)
                                 : 0);
    return sum;
}

void bsc_loads_reverse(const Loads *loads, const StageLoad *by_stages, StageLoad *work,
                       Variation *gradient) {
    const Discretisation *body = body_of(loads);
    bsc_loads_rate(loads, NULL, 1, work);
    gradient->size += stage_loads_dot(body, by_stages, work);
    for (size_t b = 0; gradient->wanted & NUMBERS_WANTED && b < body->spec.boundary_count; b++) {
        const LoadType *type = body->spec.boundaries[b].load.type;
        for (size_t k = 0; type && k < load_number_count(type, body_dimension(body)); k++) {
            double unit[MAX_LOAD_NUMBERS] = {0};
            unit[k] = 1;
            clear(body, work);
            add_rate(loads, b, unit, 0, work);
            gradient->numbers[load_place(b) + k] += stage_loads_dot(body, by_stages, work);
        }
    }
}
