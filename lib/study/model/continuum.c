/* The ModelType of a continuum: a load path by mechanics/path, and its derivatives. */
#include "study/model/continuum.h"

#include "linalg/dense.h"

#include "mechanics/path/sensitivity.h"

/* The damage that a step misses is a mean over the damaged zone, and moves λ by about a fiftieth as
 * much. */
static const double HISTORY_BY_PRECISION = 50;

/* A crack may be arrested after this many times the drop that ends other paths. */
static const double ARREST_FACTOR = 3;

/* For the estimate of memory, as measured. */
static const double BYTES_BY_POINT = 1000, BYTES_BY_ELEMENT = 3000, KEPT_STEPS = 80;

static bsc_status list_elements(Model *model, const Discretisation *body, Error *error) {
    model->element_count = body->element_count;
    model->elements = NEW(model->pool, ModelElement, body->element_count);
    TRY(POOL_STATUS(model->pool, error));
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        double measure = 0;
        for (size_t g = element->first_point; g < end_point(element); g++)
            measure += bsc_point_measure(body, g);
        model->elements[e] = (ModelElement){element->cell, element->region,
                                            bsc_cell_centroid(model->mesh, element->cell), measure,
                                            side_of_measure(measure, body_dimension(body))};
    }
    return BSC_OK;
}

static bool is_plain(const Discretisation *body) {
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Load load = body->spec.boundaries[b].load;
        if (load.is_constant || (load.type && load.type->grows_with_size))
            return false;
    }
    return !is_ring(body) && body->spec.bar_count == 0;
}

static bsc_status create(Model *model, Error *error) {
    Pool *pool = model->pool;
    Continuum *self = model->self = NEW(pool, Continuum, 1);
    if (!self)
        return NO_MEMORY(error);
    const Discretisation *body = &self->body;
    TRY(bsc_continuum_body(pool, model->problem->model, model->scope, &self->body, error));
    TRY(bsc_loads_init(pool, body, &self->loads, error));
    TRY(bsc_bars_init(pool, body, &self->bars, error));
    TRY(bsc_continuum_list_numbers(model, error));
    self->energies = NEW(pool, EnergyTable, body->spec.region_count);
    self->band_widths = NEW(pool, double, body->element_count);
    self->path_pool = bsc_pool_child(pool);
    self->previous_pool = bsc_pool_child(pool);
    self->scratch = bsc_pool_child(pool);
    model->mesh = body->spec.mesh;
    model->plane = body->spec.element_type->plane;
    model->thickness = body->spec.thickness;
    model->has_gauge = body->spec.gauge.from != NULL;
    model->equation_count = load_factor_index(body);
    model->is_plain = is_plain(body);
    return list_elements(model, body, error);
}

/* The mean of ε̄ over the element's corners, over κ0 λ. */
static double utilisation(const Continuum *self, const double *x, size_t e) {
    const Element *element = &self->body.elements[e];
    double sum = 0;
    if (element->corner_count == 0 || x[load_factor_index(&self->body)] <= 0)
        return 0;
    for (size_t k = 0; k < element->corner_count; k++)
        sum += x[corner_unknowns(element)[k]];
    return fmax(sum, 0) / (double)element->corner_count / x[load_factor_index(&self->body)] /
           self->system.at.materials[e].parameters.of[KAPPA0];
}

static bool is_set_by_steel(const Model *model) {
    const Path *path = &continuum_of(model)->path;
    return model->problem->model->path.until != UNTIL_OPENING && path->step_count > 0 &&
           path->steps[path->peak_step].yields;
}

/* A body that fails at the share t of its constant loads gets the peak t − 1, which goes on from 0.
 */
static void summarise_path(Model *model, bool has_answer) {
    const Continuum *self = continuum_of(model);
    const Path *path = &self->path;
    const double shift = path->step_count > 0 && path->steps->loading == CONSTANT_STAGE ? 1 : 0;
    const size_t before = steps_before(path);
    model->path = (PathSummary){.peak = path->peak - shift,
                                .has_peak = has_answer || path->peak > 0,
                                .fails_under_constant_loads = shift > 0,
                                .is_set_by_steel = is_set_by_steel(model),
                                .scale = peak_scale(path),
                                .bifurcation = is_set_by_steel(model) ? 0 : path->bifurcation,
                                .step_count = before + path->step_count,
                                .peak_step = before + path->peak_step,
                                .is_lower_bound = path->has_outrun};
    if (path->step_count == 0)
        return;
    const Step *top = &path->steps[path->peak_step];
    model->path.summits = bsc_path_summits(path, model->options.expects_arrest);
    for (size_t k = 0; k < model->path.summits.count; k++)
        model->path.summits.loads[k] -= shift;
    model->path.first_element = path->steps->front;
    model->path.dip = bsc_path_dip(path);
    model->path.critical_element = self->body.points[top->control.points[0]].element;
    bsc_elastic_at_peak(path, self->body.order, self->tangent.work);
    for (size_t e = 0; e < model->element_count; e++) {
        model->states[e].utilisation = utilisation(self, self->tangent.work, e);
        model->states[e].peak_utilisation = utilisation(self, top->x, e);
    }
}

/* The previous path is kept while this one is traced, for a warm start. */
static bsc_status solve(Model *model, Error *error) {
    Continuum *self = continuum_of(model);
    const PathEntry *entry = &model->problem->model->path;
    const Meshing *meshing = &model->problem->model->meshing;
    const double precision = meshing->precision;
    TRY(bsc_continuum_set_materials(model, error));
    if (!self->damages && entry->until != UNTIL_OPENING)
        return NO_ANSWER(error, "the load damages nothing, so there is no peak");
    const Path previous = self->path;
    const Tracer tracer = {.control = bsc_control_fastest_point,
                           .until = entry->until,
                           .drop = meshing->drop > 0 && entry->until == UNTIL_FIRST_PEAK
                                       ? fmin(meshing->drop, entry->drop)
                                       : entry->drop,
                           .tolerance = fmax(entry->tolerance, HISTORY_BY_PRECISION * precision),
                           .precision = precision,
                           .arrest_drop =
                               model->options.expects_arrest && entry->until == UNTIL_FIRST_PEAK
                                   ? fmin(ARREST_FACTOR * entry->drop, (1 + entry->drop) / 2)
                                   : 0,
                           .may_outrun = meshing->is_sampled,
                           .is_graded = is_adaptive(model->problem),
                           .cautious = model->options.cautious,
                           .warm_start = previous.monotonic ? &previous : NULL};
    Pool *const spare = self->previous_pool;
    self->previous_pool = self->path_pool;
    self->path_pool = spare;
    bsc_pool_release(spare);
    const bsc_status status =
        bsc_trace(self->path_pool, &self->tangent, &tracer, &self->path, error);
    if (status == BSC_OK || status == BSC_NO_ANSWER)
        summarise_path(model, status == BSC_OK);
    return status;
}

static bsc_status peak_gradient(Model *model, size_t count, Variation *gradients, Error *error) {
    Continuum *self = continuum_of(model);
    Summits summits = model->path.summits;
    summits.count = count;
    bsc_pool_release(self->scratch);
    return bsc_summit_gradients(self->scratch, &self->tangent, &self->path, &summits, gradients,
                                error);
}

static bsc_status peak_rate(Model *model, Variation direction, double *rate, Error *error) {
    Continuum *self = continuum_of(model);
    bsc_pool_release(self->scratch);
    const Summits summits =
        model->path.summits.weights[0] == 1 ? peak_alone(&self->path) : model->path.summits;
    return bsc_peak_rate(self->scratch, &self->tangent, &self->path, &summits, direction, rate,
                         error);
}

static void forget(Model *model) {
    Continuum *self = continuum_of(model);
    self->path.monotonic = false;
    if (self->tangent.state)
        self->tangent.solver->forget(self->tangent.state);
}

static size_t factorizations(const Model *model) {
    const Tangent *tangent = &continuum_of(model)->tangent;
    return tangent->state ? tangent->solver->factorizations(tangent->state) : 0;
}

/* With ε̄ = 0, the stress that works on it is −ε_eq. */
static double equivalent_strain(const Model *model, size_t element, const double *strain) {
    GeneralisedStrain local = {{0}};
    PointTangent tangent;
    bsc_copy(TENSOR_COUNT, strain, local.of);
    return -bsc_material_stress(&continuum_of(model)->system.at.materials[element], &local,
                                NEVER_DAMAGES, &tangent)
                .of[NONLOCAL];
}

static double fracture_energy(const Model *model, size_t element) {
    const Material *material = &continuum_of(model)->system.at.materials[element];
    return material->law.type->fracture_energy ? material->law.type->fracture_energy(material)
                                               : NAN;
}

/* Each point has its state, its geometry and the states of the tracer; and each step of this path
 * and of the last keeps its unknowns and its history. */
static bsc_status memory(const Model *model, const LinearSolver *solver, double *bytes,
                         Error *error) {
    const Discretisation *body = &continuum_of(model)->body;
    const size_t processes = model->problem->model->resources.processes;
    TRY((solver ? solver : solver_of(model))
            ->memory(body, processes > 0 ? processes : 1, bytes, error));
    *bytes += BYTES_BY_POINT * (double)body->point_count +
              BYTES_BY_ELEMENT * (double)body->element_count +
              KEPT_STEPS * (double)((body->order + body->point_count) * sizeof(double));
    return BSC_OK;
}

const ModelType bsc_continuum = {.create = create,
                                 .memory = memory,
                                 .prepare = bsc_continuum_prepare,
                                 .solve = solve,
                                 .gradient = peak_gradient,
                                 .rate = peak_rate,
                                 .reshape = bsc_continuum_reshape,
                                 .forget = forget,
                                 .fracture_energy = fracture_energy,
                                 .factorizations = factorizations,
                                 .path_point = bsc_continuum_path_point,
                                 .view = bsc_continuum_view,
                                 .equivalent_strain = equivalent_strain,
                                 .warn_of_setup = bsc_continuum_warn_of_setup,
                                 .doubts = bsc_continuum_doubts,
                                 .advise_elastic = bsc_continuum_advise_elastic,
                                 .advise = bsc_continuum_advise,
                                 .peak_error = bsc_continuum_peak_error};
