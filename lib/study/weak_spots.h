/* Where a model may fail, other than where one search finds that it does. */
#ifndef BSC_STUDY_WEAK_SPOTS_H
#define BSC_STUDY_WEAK_SPOTS_H

#include "study/model.h"

/* After a gradient: whether the peak hangs on places far apart, as it does on a saddle. */
bool bsc_model_may_be_on_saddle(const Model *model);

#endif
