/* The state of the continuum along its path. */
#include "linalg/dense.h"
#include "mechanics/solve/elastic_solution.h"
#include "study/model/continuum.h"

#include "mechanics/adapt/advice.h"

static double largest_displacement(const Discretisation *body, const double *x) {
    double largest = 0;
    for (size_t node = 0; node < body->spec.mesh->node_count; node++) {
        const Vector2 moved = node_displacement(body, node, x);
        largest = fmax(largest, moved.x * moved.x + moved.y * moved.y);
    }
    return sqrt(largest);
}

PathPoint bsc_continuum_path_point(const Model *model, size_t step) {
    const Continuum *self = continuum_of(model);
    const Discretisation *body = &self->body;
    const double *x = self->path.steps[step].x;
    const double opening =
        model->has_gauge ? bsc_dot(body->order, body->gauge, x) : largest_displacement(body, x);
    return (PathPoint){x[load_factor_index(body)], model->scope.slots[SIZE_SLOT] * opening};
}

static PointState point_state(const NonlinearSystem *system, size_t g) {
    const Discretisation *body = system->body;
    PointState state = {.at = bsc_point_position(body, g),
                        .area = body->points[g].weight / body->spec.thickness,
                        .element = body->points[g].element,
                        .damage = 1 - system->at.tangents[g].integrity};
    bsc_copy(3, system->at.strains[g].of, state.strain);
    bsc_copy(3, system->at.stresses[g].of, state.stress);
    return state;
}

static bsc_status view_state(Pool *pool, NonlinearSystem *system, const double *x,
                             const double *history, FieldView *view, Error *error) {
    const Discretisation *body = system->body;
    *view = (FieldView){body->point_count, NEW(pool, PointState, body->point_count),
                        NEW(pool, size_t, body->element_count + 1),
                        NEW(pool, Vector2, body->spec.mesh->node_count), NULL};
    TRY(POOL_STATUS(pool, error));
    bsc_nonlinear_evaluate(system, x, history);
    for (size_t g = 0; g < body->point_count; g++)
        view->points[g] = point_state(system, g);
    for (size_t e = 0; e < body->element_count; e++)
        view->first_point[e + 1] = end_point(&body->elements[e]);
    for (size_t node = 0; node < body->spec.mesh->node_count; node++)
        view->displacements[node] = node_displacement(body, node, x);
    return BSC_OK;
}

static bsc_status view_elastic_state(Pool *pool, Model *model, FieldView *view, Error *error) {
    Continuum *self = continuum_of(model);
    double *x = NEW(pool, double, self->body.order);
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_continuum_set_materials(model, error));
    TRY(bsc_elastic_solution(&self->tangent, x, error));
    TRY(view_state(pool, &self->system, x, NULL, view, error));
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
    return view_state(pool, &self->system, step->x, step->history, view, error);
}
