#include "mechanics/material/interaction_metric.h"

#include "core/number.h"

/* Principal values of σ/f_t that are closer than this count as equal. */
static const double LEAST_GAP = 1e-7;

static double strength(const Material *material) {
    return material->parameters.of[YOUNG] * material->parameters.of[KAPPA0];
}

static double length_squared(const Material *material) {
    return square(material->parameters.of[INTERNAL_LENGTH] / material->size);
}

static void double_shears(double *tensor) {
    tensor[XY] *= 2;
    tensor[YZ] *= 2;
    tensor[XZ] *= 2;
}

/* A function of a tensor changes by the divided differences of its values (Daleckii and Krein
 * 1965). */
InteractionMetric bsc_interaction_metric(const Material *material, const double *stress,
                                         double element_size) {
    const double longest = length_squared(material), shortest = square(element_size);
    InteractionMetric metric = {.follows_stress =
                                    has_stress_based_weights(material->law) && longest > shortest};
    double values[AXES], by_length[AXES], by_stress[AXES], *y = metric.stress.values;
    if (!metric.follows_stress) {
        metric.q[XX] = metric.q[YY] = metric.q[ZZ] = 1 / longest;
        metric.by_length[XX] = metric.by_length[YY] = metric.by_length[ZZ] = -2 / longest;
        return metric;
    }
    metric.stress = bsc_principal(stress, AS_STRESS, dimension_of(material->plane));
    for (size_t i = 0; i < AXES; i++) {
        y[i] /= strength(material);
        const double share = smaller(square(y[i]), 1);
        values[i] = 1 / (shortest + (longest - shortest) * share);
        by_length[i] = -2 * longest * share * square(values[i]);
        by_stress[i] = share < 1 ? -2 * y[i] * (longest - shortest) * square(values[i]) : 0;
    }
    for (size_t i = 0; i < AXES; i++)
        for (size_t j = 0; j < AXES; j++)
            metric.slopes.of[i][j] = fabs(y[i] - y[j]) > LEAST_GAP
                                         ? (values[i] - values[j]) / (y[i] - y[j])
                                         : by_stress[i];
    bsc_on_axes(&metric.stress, values, metric.q);
    bsc_on_axes(&metric.stress, by_length, metric.by_length);
    double_shears(metric.q);
    double_shears(metric.by_length);
    return metric;
}

/* The change of Q with one of σ. The map is its own transpose. */
static void metric_change(const InteractionMetric *metric, const Material *material,
                          const double *stress_change, double *change) {
    TurnedTensor turned = bsc_to_axes(&metric->stress, stress_change, AS_STRESS);
    for (size_t i = 0; i < AXES; i++)
        for (size_t j = 0; j < AXES; j++)
            turned.of[i][j] *= metric->slopes.of[i][j] / strength(material);
    bsc_from_axes(&metric->stress, &turned, change);
    double_shears(change);
}

MetricScales bsc_metric_scales(const Material *material, const Variation *direction, size_t e) {
    const double *p = material->parameters.of, *rates = direction->elements[e].of;
    return (MetricScales){rates[YOUNG] / p[YOUNG] + rates[KAPPA0] / p[KAPPA0],
                          rates[INTERNAL_LENGTH] / p[INTERNAL_LENGTH] -
                              direction->size / material->size};
}

void bsc_add_metric_scales(const Material *material, MetricScales work, Variation *gradient,
                           size_t e) {
    const double *p = material->parameters.of;
    double *by_parameter = gradient->elements[e].of;
    by_parameter[YOUNG] += work.strength / p[YOUNG];
    by_parameter[KAPPA0] += work.strength / p[KAPPA0];
    by_parameter[INTERNAL_LENGTH] += work.length / p[INTERNAL_LENGTH];
    gradient->size -= work.length / material->size;
}

void bsc_metric_rate(const InteractionMetric *metric, const Material *material,
                     const double *stress, const double *stress_rate, MetricScales rates,
                     double *metric_rate) {
    double relative[TENSOR_COUNT], by_stress[TENSOR_COUNT] = {0};
    for (size_t k = 0; k < TENSOR_COUNT; k++)
        relative[k] = stress_rate[k] - rates.strength * stress[k];
    if (metric->follows_stress)
        metric_change(metric, material, relative, by_stress);
    for (size_t k = 0; k < TENSOR_COUNT; k++)
        metric_rate[k] = by_stress[k] + metric->by_length[k] * rates.length;
}

MetricScales bsc_metric_work(const InteractionMetric *metric, const Material *material,
                             const double *stress, const double *multiplier, double *on_stress) {
    double work[TENSOR_COUNT] = {0};
    if (metric->follows_stress)
        metric_change(metric, material, multiplier, work);
    for (size_t k = 0; k < TENSOR_COUNT; k++)
        on_stress[k] += work[k];
    return (MetricScales){-tensor_dot(work, stress), tensor_dot(multiplier, metric->by_length)};
}
