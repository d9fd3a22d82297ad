/* What the end of a reinforced body's path means. */
#include "mechanics/material/isotropic_damage.h"
#include "mechanics/material/principal.h"
#include "study/model/continuum.h"

/* The compressive strength over the tensile one, where the equivalent strain names none. */
static const double USUAL_RATIO = 10;

const char *bsc_continuum_steel_doubt(Pool *pool, const Model *model) {
    const Continuum *self = continuum_of(model);
    const Until until = model->problem->model->path.until;
    if (self->bars.count == 0 || self->path.has_yielded || until == UNTIL_OPENING)
        return NULL;
    if (until == UNTIL_FIRST_PEAK)
        return bsc_pool_print(
            pool, "the path ends at the cracking load, with no bar yielded: the bars may carry "
                  "much more after the fall; for that, set path.until to collapse");
    return bsc_pool_print(
        pool,
        "the collapse ends with no bar yielded, so the concrete has failed first; damage "
        "destroys its %s too, so the peak may be far below the section's true capacity%s",
        self->closes ? "shear" : "compression and shear",
        self->closes ? "" : "; try crack_closure: true, and anchor the bars in elastic ends");
}

/* The stress of an element is the mean over its points, which is steadier than theirs. */
static double crushing_of(const NonlinearSystem *system, size_t e) {
    const Element *element = &system->body->elements[e];
    const double *p = system->at.materials[e].parameters.of;
    double stress[TENSOR_COUNT] = {0};
    for (size_t g = element->first_point; g < end_point(element); g++)
        for (size_t i = 0; i < TENSOR_COUNT; i++)
            stress[i] += system->at.stresses[g].of[i] / (double)element->point_count;
    return -bsc_principal(stress, AS_STRESS, 3).values[2] /
           ((p[STRENGTH_RATIO] > 0 ? p[STRENGTH_RATIO] : USUAL_RATIO) * p[YOUNG] * p[KAPPA0]);
}

const char *bsc_continuum_crushing_doubt(Pool *pool, const Model *model) {
    Continuum *self = continuum_of(model);
    size_t worst = 0;
    double most = 0;
    if (!self->closes)
        return NULL;
    bsc_return_to(&self->system, &self->path.steps[self->path.peak_step]);
    for (size_t e = 0; e < model->element_count; e++) {
        const double crushing =
            self->system.at.materials[e].closes ? crushing_of(&self->system, e) : 0;
        if (crushing > most) {
            most = crushing;
            worst = e;
        }
    }
    if (most <= 1)
        return NULL;
    return bsc_pool_print(
        pool,
        "with crack_closure the concrete never crushes, but at the peak it has %.2g times "
        "its compressive strength near %s, so the peak may be too high",
        most, place_text(model, model->elements[worst].centre).text);
}
