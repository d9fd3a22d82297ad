/* A model's stresses and strains as fields for Weibull's integrals. */
#ifndef BSC_STUDY_MODEL_SIMPLICES_H
#define BSC_STUDY_MODEL_SIMPLICES_H

#include "scaling/simplex_field.h"
#include "study/model/model.h"

/* The strains are multiplied by Young's modulus. The positive one is Mazars's, √Σ⟨ε_i⟩². */
typedef enum {
    MAJOR_STRESS, /* the principal ones in falling order; a plane has the first two */
    SECOND_STRESS,
    THIRD_STRESS,
    MAJOR_STRAIN,
    SECOND_STRAIN,
    THIRD_STRAIN,
    POSITIVE_STRAIN,
    AXIAL_STRESS /* along the field's axis */
} StressMeasure;

/* The elements cut into simplices, with the state at the Gauss points carried to their vertices. */
typedef struct {
    const Model *model;
    SimplexField field; /* of the major principal stress */
    PointState *states;
    const PointState *hot_spot; /* where that is largest */
} ModelSimplices;

/* Unless `whole`, elastic materials are left out of a body that has damaging ones. */
bsc_status bsc_model_simplices(Pool *pool, const Model *model, const FieldView *view, bool whole,
                               ModelSimplices *simplices, Error *error);

/* The same for the elastic state at λ = 1. Refuses a body with no tension. */
bsc_status bsc_elastic_simplices(Pool *pool, Model *model, const double *v, bool whole,
                                 ModelSimplices *simplices, Error *error);

/* Another measure, with the unit and the axis of simplices->field. */
bsc_status bsc_simplices_measure(Pool *pool, const ModelSimplices *simplices, StressMeasure measure,
                                 SimplexField *field, Error *error);

static inline const ElementState *hot_element(const ModelSimplices *simplices) {
    return &simplices->model->states[simplices->hot_spot->element];
}

/* The major stress at which the hot spot starts to damage; NaN in an elastic material. */
double bsc_hot_spot_strength(const ModelSimplices *simplices);

/* Whether the elements that meet at the hot spot disagree on its stress, as at a notch. */
bool bsc_hot_spot_is_singular(const ModelSimplices *simplices);

#endif
