/* The state of the continuum along its path. */
#include "linalg/dense.h"
#include "mechanics/adapt/advice.h"
#include "mechanics/solve/elastic_solution.h"
#include "study/model/continuum.h"

static double largest_displacement(const Discretisation *body, const double *x) {
    double largest = 0;
    for (size_t node = 0; node < body->spec.mesh->node_count; node++) {
        const Vector3 moved = node_displacement(body, node, x);
        largest = fmax(largest, point_dot(moved, moved));
    }
    return sqrt(largest);
}

PathPoint bsc_continuum_path_point(const Model *model, size_t step) {
    const Continuum *self = continuum_of(model);
    const size_t before = steps_before(&self->path);
    const Step *own =
        step < before ? &self->path.before->steps[step] : &self->path.steps[step - before];
    const Discretisation *body = self->loads.bodies[own->loading];
    const double *x = own->x;
    const double opening =
        model->has_gauge ? bsc_dot(body->order, body->gauge, x) : largest_displacement(body, x);
    return (PathPoint){own->loading == CONSTANT_STAGE ? 0 : x[load_factor_index(body)],
                       model->scope.slots[SIZE_SLOT] * opening};
}

static PointState point_state(const NonlinearSystem *system, size_t g) {
    const Discretisation *body = system->body;
    PointState state = {.at = bsc_point_position(body, g),
                        .measure = bsc_point_measure(body, g),
                        .element = body->points[g].element,
                        .damage = 1 - system->at.tangents[g].integrity};
    bsc_copy(TENSOR_COUNT, system->at.strains[g].of, state.strain);
    bsc_copy(TENSOR_COUNT, system->at.stresses[g].of, state.stress);
    return state;
}

/* A piece has the mean of its points, which follow each other. */
static void view_bars(const NonlinearSystem *system, FieldView *view) {
    const Discretisation *body = system->body;
    const Bars *bars = system->bars;
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        const double *numbers = bar_numbers(bars, point), share = point->xi == 0 ? 1 : 0.5;
        const Cell *cell = body->elements[point->element].cell;
        view->bar_count += point->xi <= 0;
        BarPieceState *piece = &view->bars[view->bar_count - 1];
        piece->bar = point->bar;
        piece->stress += share * point->state.stress;

        piece->strain += share * point_strain_at(bars, point, system->x);
        for (size_t end = 0; end < 2 && point->xi <= 0; end++) {
            piece->ends[end] = segment_point(segment_of(numbers), point->piece.ends[end].share);
            const Vector3 place = bsc_cell_coordinates(body->spec.mesh, cell, piece->ends[end]);
            piece->displacements[end] =
                bsc_cell_position(&(Mesh){.nodes = view->displacements}, cell, place);
        }
    }
}

/* Of the state last evaluated. */
static bsc_status view_state(Pool *pool, const NonlinearSystem *system, FieldView *view,
                             Error *error) {
    const Discretisation *body = system->body;
    *view = (FieldView){body->point_count,
                        NEW(pool, PointState, body->point_count),
                        NEW(pool, size_t, body->element_count + 1),
                        NEW(pool, Vector3, body->spec.mesh->node_count),
                        NULL,
                        0,
                        NEW(pool, BarPieceState, system->bars->count)};
    TRY(POOL_STATUS(pool, error));

    for (size_t g = 0; g < body->point_count; g++)
        view->points[g] = point_state(system, g);
    for (size_t e = 0; e < body->element_count; e++)
        view->first_point[e + 1] = end_point(&body->elements[e]);
    for (size_t node = 0; node < body->spec.mesh->node_count; node++)
        view->displacements[node] = node_displacement(body, node, system->x);
    view_bars(system, view);
    return BSC_OK;
}

/* With constant loads, the last peak is the best guess of that λ. */
bsc_status bsc_continuum_elastic_state(Pool *pool, Model *model, double **x, Error *error) {
    Continuum *self = continuum_of(model);
    double load = model->path.peak;
    *x = NEW(pool, double, self->body.order);
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_continuum_set_materials(model, error));
    if (!self->loads.has_constant || !(load > 0))
        TRY(bsc_typical_load(pool, &self->tangent, &load, error));
    return bsc_elastic_solution(&self->tangent, load, *x, error);
}

static bsc_status view_elastic_state(Pool *pool, Model *model, FieldView *view, Error *error) {
    Continuum *self = continuum_of(model);
    double *x = NULL;
    TRY(bsc_continuum_elastic_state(pool, model, &x, error));
    bsc_nonlinear_evaluate(&self->system, x, NULL);
    TRY(view_state(pool, &self->system, view, error));
    return is_adaptive(model->problem)
               ? bsc_corner_utilisations(pool, &self->system, x, &view->utilisations, error)
               : BSC_OK;
}

bsc_status bsc_continuum_view(Pool *pool, Model *model, Moment moment, FieldView *view,
                              Error *error) {
    Continuum *self = continuum_of(model);
    const Path *path = &self->path;
    if (moment == ELASTIC_AT_UNIT_LOAD)
        return view_elastic_state(pool, model, view, error);
    const Step *step = &path->steps[moment == AT_PEAK ? path->peak_step : path->step_count - 1];
    bsc_return_to(&self->system, step);
    return view_state(pool, &self->system, view, error);
}
