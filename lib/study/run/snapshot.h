/* What the plots and the field files need to know of a model's state.
 *
 * The result's "_snapshot" has arrays: "x", "y", "ux" and "uy" for each node, at the result's size,
 * and for a solid "z" and "uz";
 * "type" (Gmsh's) for each element and "nodes" for all of them in turn; and in the map "cells" one
 * value for each element, which is 0 where it does not apply. The pieces of the bars follow the
 * elements, as lines and points. */
#ifndef BSC_STUDY_RUN_SNAPSHOT_H
#define BSC_STUDY_RUN_SNAPSHOT_H

#include "study/run/verb.h"

/* Records the last path and the fields at its peak, if the results are going to be saved. */
bsc_status bsc_record_snapshot(const Instance *instance, const Options *options, Record *result);

#endif
