/* The one mesh on which all the samples of a size are run. */
#ifndef BSC_STUDY_SAMPLE_SAMPLE_MESH_H
#define BSC_STUDY_SAMPLE_SAMPLE_MESH_H

#include "study/run/instance.h"

/* Replaces the instance by one whose mesh is fine wherever a crack may form, and whose peaks are
 * corrected to the limit of fine meshes. Records the `discretization`. */
bsc_status bsc_choose_sample_mesh(Instance **instance, Record *result);

#endif
