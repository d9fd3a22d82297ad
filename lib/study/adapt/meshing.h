/* The meshes of one result. Each has an instance of its own, of a copy of the case that holds the
 * mesh's plan; so whatever makes further instances of that case gets the same mesh. */
#ifndef BSC_STUDY_ADAPT_MESHING_H
#define BSC_STUDY_ADAPT_MESHING_H

#include "study/run/instance.h"

/* What is known of a result so far. */
typedef struct {
    double strictness; /* a factor on the tolerances; 1 at first */
    size_t levels;     /* meshes so far */
    bool is_over_budget;
    double value, error; /* on the last of them; NaN if there is none yet */
    PlaceText worst;     /* the place that is least resolved */
} MeshHistory;

/* An analysis that says what it needs of the mesh. The instance before this one is still there. */
typedef struct {
    void *self;
    bsc_status (*analyse)(void *self, Instance *instance, MeshAdvice *advice);
    bool is_preliminary; /* another follows, so a mesh that is too fine is left to that */
} MeshCritic;

/* Replaces a case that has a model by a copy, whose model may be changed. */
bsc_status bsc_copy_case(Pool *pool, const Case **problem, Error *error);

/* Replaces the case by a copy whose accuracy is asked for. Refuses one with no model. */
bsc_status bsc_ask_for_accuracy(Pool *pool, const Case **problem, Error *error);

static inline Meshing meshing_of(const Instance *instance) {
    return instance->problem->model->meshing;
}

static inline AccuracyEntry accuracy_of(const Instance *instance) {
    return instance->problem->model->accuracy;
}

/* An instance with the same settings on another mesh. The zones are copied. */
bsc_status bsc_instance_on_mesh(Pool *pool, const Instance *like, Meshing meshing,
                                MeshHistory *history, Instance **made);

/* An instance's mesh with so many halvings in all, to repeat its last analysis on. */
Meshing bsc_meshing_halved(const Instance *coarse, size_t halvings);

/* An instance on that mesh, with one. */
bsc_status bsc_instance_halved(Pool *pool, const Instance *coarse, MeshHistory *history,
                               Instance **fine);

/* Analyses and makes meshes in turn, from that of `*instance`, until one is adequate. The instance
 * that was analysed last replaces it, and belongs to the pool. */
bsc_status bsc_settle_mesh(Pool *pool, MeshCritic critic, MeshHistory *history,
                           Instance **instance);

/* The same for the elastic state at the means. It stops without failure at the budget, so that a
 * peak on the last mesh can still give the message a value. */
bsc_status bsc_settle_elastic_mesh(Pool *pool, MeshDemand demand, MeshHistory *history,
                                   Instance **instance);

/* The demand of a peak whose extrapolation is to have this relative error. */
MeshDemand bsc_demand_for(const Instance *instance, double peak_error, const MeshHistory *history);

/* The precision of the paths for that. */
double bsc_precision_for(double peak_error);

#endif
