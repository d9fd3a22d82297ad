/* The finite-element model of a damaging continuum, as its own files share it. */
#ifndef BSC_STUDY_MODEL_CONTINUUM_H
#define BSC_STUDY_MODEL_CONTINUUM_H

#include "mechanics/path/tracer.h"
#include "study/model/model.h"

typedef struct {
    Discretisation body;
    double *numbers; /* room for those of fem/numbers.h */
    Loads loads;
    Bars bars;
    bool damages, closes;   /* some material does */
    EnergyTable *energies;  /* of each region */
    NonlinearSystem system; /* this and the tangent are made at first use */
    Tangent tangent;
    double *band_widths; /* of each element, across its largest elastic strain */
    double *prepared;    /* the v at which those were taken; NULL before that */
    Path path;
    Pool *path_pool, *previous_pool; /* of this path, and of the one that it may start from */
    Pool *scratch;
} Continuum;

static inline Continuum *continuum_of(const Model *model) {
    return model->self;
}

/* continuum_materials.c */
bsc_status bsc_continuum_prepare(Model *model, Error *error);
bsc_status bsc_continuum_material(const Model *model, size_t element, Material *material,
                                  Error *error);
/* Gives the system the materials, the loads and the bars at model->v. */
bsc_status bsc_continuum_set_materials(Model *model, Error *error);

/* The first set of elements that is a crack band, or NULL. */
const ElementSet *bsc_first_band(const Discretisation *body);

/* A crack band runs across the elastic strain of the multiplied loads. Leaves the widths alone if
 * there is none. */
bsc_status bsc_continuum_measure_bands(Pool *scratch, const Model *model,
                                       const Discretisation *body, double *widths, Error *error);

/* continuum_body.c. Evaluates the case's mesh, regions and boundaries. */
bsc_status bsc_continuum_body(Pool *pool, const ModelEntry *entry, Scope scope,
                              Discretisation *body, Error *error);

/* The same body, with the same elements, after a slot has changed a little. */
bsc_status bsc_continuum_moved_body(Pool *pool, const ModelEntry *entry, Scope scope, size_t slot,
                                    double change, const Discretisation *body,
                                    Discretisation *moved, Error *error);

/* continuum_numbers.c. Lists the model's numbers, and gives their values to the loads and the bars.
 */
bsc_status bsc_continuum_list_numbers(Model *model, Error *error);
bsc_status bsc_continuum_set_numbers(const Model *model, Loads *loads, Bars *bars, Error *error);

/* continuum_verdicts.c. A sentence, or NULL. */
const char *bsc_continuum_steel_doubt(Pool *pool, const Model *model);
const char *bsc_continuum_crushing_doubt(Pool *pool, const Model *model);

/* continuum_resolution.c. NULL if the elements around the last peak suit their material; otherwise
 * a sentence. */
const char *bsc_continuum_mesh_doubt(Pool *pool, Continuum *self);

/* continuum_view.c. The elastic state under the constant loads and a λ near failure. */
bsc_status bsc_continuum_elastic_state(Pool *pool, Model *model, double **x, Error *error);

/* Members of the ModelType, from continuum_view.c, continuum_mistakes.c, continuum_doubts.c and
 * continuum_shape.c. */
bsc_status bsc_continuum_reshape(Pool *pool, Model *model, size_t slot, ModelMotion *motion,
                                 Error *error);
PathPoint bsc_continuum_path_point(const Model *model, size_t step);
bsc_status bsc_continuum_view(Pool *pool, Model *model, Moment moment, FieldView *view,
                              Error *error);
bsc_status bsc_continuum_warn_of_setup(Model *model, Record *result, Error *error);
bsc_status bsc_continuum_doubts(Pool *pool, Model *model, bool looks_ahead, Doubts *doubts,
                                Error *error);

/* Members of the ModelType, from continuum_advice.c. */
bsc_status bsc_continuum_advise_elastic(Model *model, const MeshDemand *demand, MeshAdvice *advice,
                                        Error *error);
bsc_status bsc_continuum_advise(Model *model, const MeshDemand *demand, MeshAdvice *advice,
                                Error *error);
bsc_status bsc_continuum_peak_error(Model *model, double *estimate, Error *error);

static inline const LinearSolver *solver_of(const Model *model) {
    const LinearSolver *solver = model->problem->model->resources.solver;
    return solver ? solver : &bsc_iterative_solver;
}

#endif
