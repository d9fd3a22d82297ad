/* How far a point's strain acts in integral averaging. At the distance r its weight is
 * exp(−4 rᵀQ r), with the metric Q = (s/l)² I (Pijaudier-Cabot and Bažant 1987).
 *
 * With stress-based weights (Giry, Dufour and Mazars 2011) the length along each principal stress
 * is l |σ|/f_t, at most l. It is kept from falling below the element's size h smoothly, as
 * √(h² + (l² − h²) σ²/f_t²), and follows the present stress, not that of the step before. */
#ifndef BSC_MECHANICS_MATERIAL_INTERACTION_METRIC_H
#define BSC_MECHANICS_MATERIAL_INTERACTION_METRIC_H

#include "mechanics/material/material.h"
#include "mechanics/material/principal.h"

/* Which of an integral law's choices is that of its weights. The second variant is stress-based. */
enum { WEIGHTS_CHOICE = 3 };

static inline bool has_stress_based_weights(ConstitutiveLaw law) {
    return law.type->regularisation == BY_INTEGRAL && law.variants[WEIGHTS_CHOICE] == 1;
}

/* Q has the axes of σ. Its shears are doubled, as a strain's are. */
typedef struct {
    double q[TENSOR_COUNT], by_length[TENSOR_COUNT]; /* the second is by ln(l/s) */
    bool follows_stress;
    Principal stress;    /* over f_t */
    TurnedTensor slopes; /* of each component of Q on those axes, by that of σ/f_t */
} InteractionMetric;

InteractionMetric bsc_interaction_metric(const Material *material, const double *stress,
                                         double element_size);

/* The relative rates of f_t and of l/s, which is all that Q feels of the material; or the
 * derivatives of something by those. */
typedef struct {
    double strength, length;
} MetricScales;

MetricScales bsc_metric_scales(const Material *material, const Variation *direction, size_t e);
void bsc_add_metric_scales(const Material *material, MetricScales work, Variation *gradient,
                           size_t e);

/* The rate of Q with those of the stress and of the scales. */
void bsc_metric_rate(const InteractionMetric *metric, const Material *material,
                     const double *stress, const double *stress_rate, MetricScales rates,
                     double *metric_rate);

/* The transpose: from the multipliers of Q, adds to those of the stress, and gives the scales'. */
MetricScales bsc_metric_work(const InteractionMetric *metric, const Material *material,
                             const double *stress, const double *multiplier, double *on_stress);

#endif
