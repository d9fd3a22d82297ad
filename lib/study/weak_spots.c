#include "study/weak_spots.h"

bool bsc_model_may_be_on_saddle(const Model *model) {
    return model->path.bifurcation > 0;
}
