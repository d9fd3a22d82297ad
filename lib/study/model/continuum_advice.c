/* What the continuum asks of its next mesh, and where no mesh will do. */
#include "mechanics/adapt/advice.h"
#include "mechanics/adapt/indicator.h"
#include "mechanics/path/point_force.h"
#include "study/model/continuum.h"

/* Of the elements that are a crack band, the one that is nearest to damage. */
static bsc_status refuse_crack_band(Continuum *self, const double *x, Error *error) {
    const Discretisation *body = &self->body;
    double *utilisations = NEW(self->scratch, double, body->point_count);
    size_t first = body->elements[bsc_first_band(body)->first].first_point;
    TRY(POOL_STATUS(self->scratch, error));
    bsc_point_utilisations(&self->system, x, utilisations);
    for (size_t g = 0; g < body->point_count; g++)
        if (body->elements[body->points[g].element].own_node > 0 &&
            utilisations[g] > utilisations[first])
            first = g;
    const Vector3 at = bsc_point_position(body, first);
    return NO_ANSWER(error,
                     "the crack band near %s is as wide as its elements, so its peak has "
                     "no limit that finer meshes could be trusted to approach, least of all at a "
                     "sharp tip; use gradient-damage or nonlocal-damage, or a fixed mesh",
                     bsc_place_text(body_dimension(body), 4, at).text);
}

bsc_status bsc_continuum_advise_elastic(Model *model, const MeshDemand *demand, MeshAdvice *advice,
                                        Error *error) {
    Continuum *self = continuum_of(model);
    bsc_pool_release(self->scratch);
    double *x = NULL;
    TRY(bsc_continuum_elastic_state(self->scratch, model, &x, error));
    if (demand->weakest > 0 && bsc_first_band(&self->body))
        return refuse_crack_band(self, x, error);
    return bsc_advise_on_stress(self->scratch, &self->system, x, 0, demand, advice, error);
}

bsc_status bsc_continuum_advise(Model *model, const MeshDemand *demand, MeshAdvice *advice,
                                Error *error) {
    Continuum *self = continuum_of(model);
    const Path *path = &self->path;

    bsc_pool_release(self->scratch);
    TRY(bsc_advise_on_path(self->scratch, &self->tangent, path, &model->path.summits, demand,
                           advice, error));
    double *elastic = NEW(self->scratch, double, self->body.order);
    TRY(POOL_STATUS(self->scratch, error));
    bsc_elastic_at_peak(path, self->body.order, elastic);
    bsc_nonlinear_set_stage(&self->system, path->steps->loading);
    if (demand->weakest > 0 && path->peak > 0)
        TRY(bsc_advise_on_stress(self->scratch, &self->system, elastic, path->peak, demand, advice,
                                 error));
    const Vector3 *crushed = path->has_outrun ? NULL : bsc_crushed_point(&self->system, path);
    if (crushed)
        return NO_ANSWER(error,
                         "the body fails under the %s load or support at %s, where the "
                         "stress is singular, so finer meshes have no limit that tells of the "
                         "structure; spread that force over a %s, a platen or an elastic pad",
                         model->plane == SOLID ? "point or line" : "point",
                         bsc_place_text(model_dimension(model), 6, *crushed).text,
                         model->plane == SOLID ? "face" : "line");
    return BSC_OK;
}

bsc_status bsc_continuum_peak_error(Model *model, double *estimate, Error *error) {
    Continuum *self = continuum_of(model);
    *estimate = NAN;
    bsc_pool_release(self->scratch);
    return bsc_first_band(&self->body)
               ? BSC_OK
               : bsc_peak_error(self->scratch, &self->tangent, &self->path, estimate, error);
}
