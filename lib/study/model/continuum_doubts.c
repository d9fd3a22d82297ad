/* Doubts about the last peak. */
#include "mechanics/fem/topology.h"
#include "mechanics/material/principal.h"
#include "mechanics/path/point_force.h"
#include "study/model/continuum.h"

/* ∫ Σ σ_i over ∫ Σ |σ_i| is −1 in pure compression, about −0.7 in a splitting test, and 0
 * in pure bending. */
static const double MOSTLY_COMPRESSED = -0.4;

/* A path that is lost above the first share of its peak has shown little of what follows. One that
 * has regained the second share is on its way up, and not on a ripple. */
static const double STILL_HIGH = 0.7, REGAINED = 0.15;

/* Rough steps miss the bottom of a dip, so the drop that is advised goes this share further to 0.
 */
static const double DIP_ALLOWANCE = 0.25;

static bool is_mostly_compressed(Continuum *self) {
    double trace = 0, total = 0;
    bsc_return_to(&self->system, self->path.steps);
    for (size_t g = 0; g < self->body.point_count; g++) {
        const double *stress = self->system.at.stresses[g].of, weight = self->body.points[g].weight;
        const Principal own = bsc_principal(stress, AS_STRESS, body_dimension(&self->body));
        for (size_t i = 0; i < body_dimension(&self->body); i++) {
            trace += weight * own.values[i];
            total += weight * fabs(own.values[i]);
        }
    }
    return trace < MOSTLY_COMPRESSED * total;
}

/* To carry more after a crack, a body needs another way for the load: a second material, a ring, a
 * redundant support, or struts in compression. Others are spared the cost of looking. */
static bsc_status look_ahead(Continuum *self, Outlook *outlook, Error *error) {
    Topology topology;
    *outlook = (Outlook){0};
    TRY(bsc_body_topology(self->scratch, &self->body, &topology, error));
    if (topology.is_determinate && self->body.spec.region_count == 1 && !self->closes &&
        !is_mostly_compressed(self))
        return BSC_OK;
    return bsc_look_ahead(self->scratch, &self->tangent, &self->path, outlook, error);
}

static bsc_status doubt_later_peak(Pool *pool, Continuum *self, Doubts *doubts, Error *error) {
    const double peak = self->path.peak;
    Outlook outlook;
    TRY(look_ahead(self, &outlook, error));
    if (outlook.highest > peak)
        doubts->of[LATER_PEAK] =
            bsc_pool_print(pool,
                           "the body can carry more: after the peak of %.4g, which is the one "
                           "used, the load factor "
                           "falls by %.0f %% or more and then recovers to %s %.3g; to count the "
                           "higher peak, raise "
                           "path.drop to %.2f, say",
                           peak, floor(100 * outlook.dip), outlook.is_rising ? "at least" : "about",
                           outlook.highest, outlook.dip + DIP_ALLOWANCE * (1 - outlook.dip));
    else if (outlook.is_lost && outlook.last > fmin(STILL_HIGH, 1 - outlook.dip + REGAINED) * peak)
        doubts->of[POSSIBLE_LATER_PEAK] =
            bsc_pool_print(pool,
                           "the body may recover, but its load path was lost at %.0f %% of the "
                           "peak, so a later, higher peak is not ruled out",
                           100 * outlook.last / peak);
    return BSC_OK;
}

bsc_status bsc_continuum_doubts(Pool *pool, Model *model, bool looks_ahead, Doubts *doubts,
                                Error *error) {
    Continuum *self = continuum_of(model);
    const Path *path = &self->path;

    *doubts = (Doubts){0};
    if (!is_adaptive(model->problem) || path->has_outrun)
        doubts->of[COARSE_MESH] = bsc_continuum_mesh_doubt(pool, self);
    bsc_pool_release(self->scratch);
    const Vector3 *crushed = bsc_crushed_point(&self->system, path);
    if (crushed)
        doubts->of[CRUSHED_POINT] = bsc_pool_print(
            pool,
            "the body fails under the %s load or support at %s, where the stress is "
            "singular, so the peak says little of the structure; spread that force over a %s, a "
            "platen or an elastic pad",
            model->plane == SOLID ? "point or line" : "point",
            bsc_place_text(model_dimension(model), 6, *crushed).text,
            model->plane == SOLID ? "face" : "line");
    doubts->of[CRUSHED_CONCRETE] = bsc_continuum_crushing_doubt(pool, model);
    doubts->of[IDLE_BARS] = bsc_continuum_steel_doubt(pool, model);
    if (model->path.bifurcation > 0)
        doubts->of[BRANCHED_PATH] = bsc_pool_print(
            pool,
            "another load path branches off at a load factor of %.4g, before the peak, as happens "
            "in "
            "a symmetric or evenly stressed body; the peak found is an upper bound, and a small "
            "imperfection will give the lower one",
            model->path.bifurcation);
    if (!path->is_complete)
        doubts->of[UNFINISHED_PATH] =
            bsc_pool_print(pool,
                           "the load path could be followed only to %.2g %% below the peak, so a "
                           "later, higher peak is not ruled out",
                           100 * path->drop);
    else if (looks_ahead && self->bars.count == 0 && model->path.peak > 0 &&
             model->problem->model->path.until == UNTIL_FIRST_PEAK)
        TRY(doubt_later_peak(pool, self, doubts, error));
    return POOL_STATUS(pool, error);
}
