/* From an analysis on one mesh to the element sizes of the next. */
#ifndef BSC_MECHANICS_ADAPT_ADVICE_H
#define BSC_MECHANICS_ADAPT_ADVICE_H

#include "mechanics/adapt/recovery.h"
#include "mechanics/mesh/mesh_advice.h"
#include "mechanics/path/path.h"
#include "mechanics/solve/tangent.h"

/* ε_eq/κ0 at each Gauss point of the elastic state x, per unit load factor; in a body that cannot
 * damage, the major stress. */
void bsc_point_utilisations(NonlinearSystem *system, const double *x, double *utilisations);

/* The same at the corners, by recovery. */
bsc_status bsc_corner_utilisations(Pool *pool, NonlinearSystem *system, const double *x,
                                   CornerField **utilisations, Error *error);

/* For the elastic state x under the load factor given or, if that is 0, under an estimate of the
 * one at which damage starts. */
bsc_status bsc_advise_on_stress(Pool *scratch, NonlinearSystem *system, const double *x,
                                double load, const MeshDemand *demand, MeshAdvice *advice,
                                Error *error);

/* For the weighted mean of a path's summits. */
bsc_status bsc_advise_on_path(Pool *scratch, Tangent *tangent, const Path *path,
                              const Summits *summits, const MeshDemand *demand, MeshAdvice *advice,
                              Error *error);

#endif
