/* What follows from the way a β-point's gradient by a field is spread over the body. */
#ifndef BSC_STUDY_FORM_MODE_SHAPE_H
#define BSC_STUDY_FORM_MODE_SHAPE_H

#include "reliability/search/search.h"
#include "study/run/instance.h"

typedef struct {
    Vector3 centre;
    double spread;  /* the standard deviation along the direction given */
    double turn[2]; /* of the normal, per length that the mode moves along it and across it */
} ModeShape;

bsc_status bsc_mode_shape(const Instance *instance, size_t field, const BetaPoint *point,
                          Vector3 along, ModeShape *shape);

/* In a large body the two parts of dβ/ds nearly cancel, and each errs in proportion to the residual
 * e = y + β g/‖∇z‖ that a search leaves. This term, to be added to the probabilistic part, is zero
 * with e. It makes their sum the change of β with the weak spot held in true lengths around the
 * place x0 where it starts, in which that error cancels too:
 *
 *     s dβ/ds = (s ∂z/∂s + Σ g_j (x_j − x0)·∇c(x_j))/‖∇z‖.
 *
 * The model must have been left at the point. */
bsc_status bsc_rate_by_misalignment(const Instance *instance, const BetaPoint *point, double *rate);

#endif
