/* A law's missing parameters from the model, with nothing random: steps 1 to 6 of Bažant,
 * Vořechovský and Novák (2007). */
#ifndef BSC_STUDY_LAWS_CALIBRATION_H
#define BSC_STUDY_LAWS_CALIBRATION_H

#include "study/laws/law.h"

typedef struct {
    LawNumbers numbers;
    double stress_per_load;
    double weibull_integral; /* C of their Eq. 2, or 0 */
    size_t dimension;
    Vector3 hot_spot;
    size_t count;
    double *sizes, *strengths, *slopes; /* of the peaks; a slope is d ln strength / d ln size */
    double misfit;                      /* the largest, as a share of the strength */
    double slope_misfit;
    Record *notes; /* has the warnings */
    /* On chosen meshes: the largest error of a peak, the last one's elements, and all their meshes.
     */
    double peak_error;
    size_t elements, levels;
} Calibration;

/* The instance is that at s = 1. */
bsc_status bsc_calibrate(Pool *lasting, Instance *instance, const SizedLaw *sized,
                         Calibration *calibration);

void bsc_record_calibration(const Calibration *calibration, Record *result);

#endif
