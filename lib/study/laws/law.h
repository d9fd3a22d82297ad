/* A case's `law` block: the law of mean strength against size. */
#ifndef BSC_STUDY_LAWS_LAW_H
#define BSC_STUDY_LAWS_LAW_H

#include "study/model/simplices.h"
#include "study/run/instance.h"

typedef struct {
    const Law *law;
    LawNumbers numbers;
    double reference_size, size; /* at s = 1, and at the instance's s */
    bool needs_model;            /* for its field, or for the parameters that are missing */
    bool varies;                 /* some number depends on s */
    double stress_per_load;      /* nominal stress at λ = 1, once that is known */
} SizedLaw;

/* The numbers as typed, at the instance's slots, checked and completed. The model is not run. */
bsc_status bsc_law_of(const Instance *instance, SizedLaw *sized);

/* Gives a volume law that needs the model its field, from an elastic analysis. */
bsc_status bsc_law_take_field(Pool *pool, const Instance *instance, SizedLaw *sized,
                              ModelSimplices *simplices);

/* f/f_ref = (V_ref/V_E)^(1/m) by the case's law, which must be wl2a. */
bsc_status bsc_law_wl2a_ratio(Instance *instance, double *ratio);

/* `nominal_stress` if the case has it; otherwise the largest elastic stress. */
static inline double nominal_stress_of(const SizedLaw *sized, const ModelSimplices *elastic) {
    return sized->stress_per_load > 0 ? sized->stress_per_load : elastic->field.unit;
}

/* The nonlocal Weibull integral at the instance's size. */
bsc_status bsc_record_nonlocal_weibull(Instance *instance, const SizedLaw *sized, Record *result);

#endif
