/* What a β-point asks of its mesh. */
#ifndef BSC_STUDY_FORM_FORM_MESH_H
#define BSC_STUDY_FORM_FORM_MESH_H

#include "study/form/form.h"

/* An instance on the coarsest mesh, or on that of another, with the precision that β needs. */
bsc_status bsc_instance_for_search(const Instance *instance, const Options *options,
                                   const Instance *mesh_of, MeshHistory *history, Instance **made);

/* Takes the model back to the point, and adds what its β needs, with the tolerance widened by
 * `allowance`. Sets the analysis's `per_peak` and `indicated`. With `is_local`, other places where
 * the body might fail are left as they are. */
bsc_status bsc_advise_on_point(Analysis *analysis, BetaPoint *point, double allowance,
                               bool is_local, const MeshHistory *history, MeshAdvice *advice);

#endif
