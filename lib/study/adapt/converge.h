/* A result at the limit of fine meshes, and its error. */
#ifndef BSC_STUDY_ADAPT_CONVERGE_H
#define BSC_STUDY_ADAPT_CONVERGE_H

#include "study/adapt/meshing.h"

/* One answer on a mesh that was chosen for it, and one on the same mesh with its elements halved.
 */
typedef struct {
    Record *coarse, *fine;
    size_t elements;  /* of the finer mesh */
    double value;     /* that is judged, on the finer mesh */
    double change;    /* from the coarser, in the units of the tolerance */
    double indicated; /* the coarser mesh's error by its indicators, in the same units */
    double tolerance; /* set before the call, which may lower it */
    double noise;     /* the scatter that sampling or the search leaves, in the same units */
    double per_peak;  /* those units for a relative change of the peak */
} MeshPair;

typedef struct {
    void *self;
    const char *name; /* of the value */
    bool is_beta;     /* otherwise its tolerance is the peak's, which is relative */
    /* With the history's strictness, and from the last call's mesh if there was one. The two
     * records are there, and empty. */
    bsc_status (*answer)(void *self, MeshHistory *history, MeshPair *pair);
} ConvergenceGoal;

/* Adds the extrapolated answer and its `discretization` to the result. */
bsc_status bsc_converge(const Instance *instance, ConvergenceGoal goal, Record *result);

#endif
