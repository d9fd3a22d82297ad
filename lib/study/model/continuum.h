/* The finite-element model of a damaging continuum, as its own files share it. */
#ifndef BSC_STUDY_MODEL_CONTINUUM_H
#define BSC_STUDY_MODEL_CONTINUUM_H

#include "mechanics/path/tracer.h"
#include "study/model/model.h"

typedef struct {
    Discretisation body;
    LoadStage stage;
    NonlinearSystem system; /* this and the tangent are made at first use */
    Tangent tangent;
    double *band_widths; /* of each element, across its largest elastic strain */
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
/* Gives the system the materials at model->v. */
bsc_status bsc_continuum_set_materials(Model *model, Error *error);

/* continuum_body.c. Evaluates the case's mesh, regions and boundaries. */
bsc_status bsc_continuum_body(Pool *pool, const ModelEntry *entry, Scope scope,
                              Discretisation *body, Error *error);

/* continuum_resolution.c. NULL if the elements around the last peak suit their material; otherwise
 * a sentence. */
const char *bsc_continuum_mesh_doubt(Pool *pool, const Continuum *self);

/* Members of the ModelType, from continuum_view.c, continuum_mistakes.c and continuum_doubts.c. */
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

#endif
