/* What the plots and the field files need to know of a model's state. */
#ifndef BSC_STUDY_SNAPSHOT_H
#define BSC_STUDY_SNAPSHOT_H

#include "study/verb.h"

/* Records the last path and the fields at its peak, if the results are going to be saved. */
bsc_status bsc_record_snapshot(const Instance *instance, const Options *options, Record *result);

#endif
