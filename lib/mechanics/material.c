#include "mechanics/material.h"

#include "core/number.h"

#include <math.h>
#include <string.h>

/* A point keeps this much of its stiffness, so that an open crack leaves the matrix regular. */
static const double LEAST_INTACT = 1e-10;

const char *bsc_material_number_fault(MaterialNumber number, double value) {
    if (!isfinite(value))
        return "a finite number";
    switch (number) {
    case POISSON:
        return value > -1 && value < 0.5 ? NULL : "above -1 and below 0.5";
    case SOFTENING_A:
        return value >= 0 && value <= 1 ? NULL : "between 0 and 1";
    case SOFTENING_B:
        return value >= 0 ? NULL : "zero or positive";
    case STRENGTH_RATIO:
        return value >= 1 ? NULL : "at least 1";
    default:
        return value > 0 ? NULL : "positive";
    }
}

/* The modified von Mises strain (de Vree et al. 1995), for the strength ratio k:
 *
 *     ε_eq = (B I1 + √(B² I1² + C J2))/(2k),    B = (k − 1)/(1 − 2ν),    C = 2k/(1 + ν)².
 *
 * With ε_zz = ζ t, the invariants are I1 = (1 + ζ) t and J2 = 1.5 q² + 2 (½ − ζ)² t². */
typedef struct {
    double zeta, p, c; /* ζ, B/(2k) and C/(2k)², or the rates of these */
} MisesTerms;

static MisesTerms mises_terms(const Material *material) {
    const double nu = material->numbers.of[POISSON], k = material->numbers.of[STRENGTH_RATIO];
    return (MisesTerms){material->plane == PLANE_STRESS ? -nu / (1 - nu) : 0,
                        (k - 1) / (2 * k * (1 - 2 * nu)), 1 / (2 * k * square(1 + nu))};
}

static StrainMeasure mises_measure(MisesTerms m) {
    const double linear = m.p * (1 + m.zeta);
    return (StrainMeasure){linear, square(linear) + 2 * m.c * square(0.5 - m.zeta), 1.5 * m.c};
}

static StrainMeasure mises_measure_rate(const Material *material, MaterialNumber number) {
    const double nu = material->numbers.of[POISSON], k = material->numbers.of[STRENGTH_RATIO];
    const MisesTerms m = mises_terms(material);
    const double zeta_rate = material->plane == PLANE_STRESS ? -1 / square(1 - nu) : 0;
    const MisesTerms rate =
        number == POISSON ? (MisesTerms){zeta_rate, 2 * m.p / (1 - 2 * nu), -2 * m.c / (1 + nu)}
                          : (MisesTerms){0, 1 / (2 * k * k * (1 - 2 * nu)), -m.c / k};
    const double linear = rate.p * (1 + m.zeta) + m.p * rate.zeta, lever = 0.5 - m.zeta;
    return (StrainMeasure){linear,
                           2 * material->measure.linear * linear +
                               2 * lever * (rate.c * lever - 2 * m.c * rate.zeta),
                           1.5 * rate.c};
}

Material bsc_material(MaterialNumbers numbers, bool damaging, Plane plane, double size) {
    const double nu = numbers.of[POISSON], shear = numbers.of[YOUNG] / (2 * (1 + nu));
    Material material = {.numbers = numbers, .damaging = damaging, .plane = plane, .size = size};
    material.shear = shear;
    material.lame = 2 * shear * nu / (plane == PLANE_STRESS ? 1 - nu : 1 - 2 * nu);
    if (damaging) {
        material.gradient = square(numbers.of[INTERNAL_LENGTH] / size) / 2;
        material.measure = mises_measure(mises_terms(&material));
    }
    return material;
}

/* ω = 1 − (κ0/κ)(1 − a + a exp(−b(κ − κ0))). At κ0 the slope is the one beyond it. */
Damage bsc_material_damage(const Material *material, double kappa) {
    const double *n = material->numbers.of, a = n[SOFTENING_A], b = n[SOFTENING_B];
    const double decay = a * exp(-b * (kappa - n[KAPPA0]));
    const double intact = n[KAPPA0] / kappa * (1 - a + decay);
    if (intact < LEAST_INTACT)
        return (Damage){LEAST_INTACT, 0};
    return (Damage){intact, (intact + n[KAPPA0] * b * decay) / kappa};
}

static bool is_damaged(const Material *material, double kappa) {
    return material->damaging && kappa > material->numbers.of[KAPPA0] && kappa != NEVER_DAMAGES;
}

static double measure_root(StrainMeasure measure, const double *e) {
    return sqrt(measure.volumetric * square(e[XX] + e[YY]) +
                measure.deviatoric * (square(e[XX] - e[YY]) + square(e[XY])));
}

static double equivalent_strain(StrainMeasure measure, const double *e, double *normal) {
    const double root = measure_root(measure, e), inverse = root > 0 ? 1 / root : 0;
    const double by_trace = measure.linear + measure.volumetric * (e[XX] + e[YY]) * inverse;
    normal[XX] = by_trace + measure.deviatoric * (e[XX] - e[YY]) * inverse;
    normal[YY] = by_trace - measure.deviatoric * (e[XX] - e[YY]) * inverse;
    normal[XY] = measure.deviatoric * e[XY] * inverse;
    return measure.linear * (e[XX] + e[YY]) + root;
}

Strain bsc_material_flux(const Material *material, const Strain *strain, double history,
                         PointTangent *tangent) {
    const double *e = strain->of;
    const bool loading = e[NONLOCAL] > history;
    const double kappa = loading ? e[NONLOCAL] : history;
    const Damage damage =
        is_damaged(material, kappa) ? bsc_material_damage(material, kappa) : (Damage){1, 0};
    Strain flux;
    elastic_stress(material->lame, material->shear, e, flux.of);
    tangent->intact = damage.intact;
    for (size_t i = XX; i <= XY; i++) {
        tangent->softening[i] = loading ? damage.slope * flux.of[i] : 0;
        flux.of[i] *= damage.intact;
    }
    flux.of[NONLOCAL] = e[NONLOCAL] - equivalent_strain(material->measure, e, tangent->normal);
    flux.of[GRADIENT_X] = material->gradient * e[GRADIENT_X];
    flux.of[GRADIENT_Y] = material->gradient * e[GRADIENT_Y];
    return flux;
}

/* ∂(1 − ω) by each number. History counts only where the point is not loading. */
static void intact_partials(const Material *material, double kappa, bool loading, Damage damage,
                            double *partials) {
    const double *n = material->numbers.of, a = n[SOFTENING_A], b = n[SOFTENING_B];
    const double ratio = n[KAPPA0] / kappa, decay = exp(-b * (kappa - n[KAPPA0]));
    if (damage.intact <= LEAST_INTACT)
        return;
    partials[KAPPA0] = damage.intact / n[KAPPA0] + ratio * a * b * decay;
    partials[SOFTENING_A] = ratio * (decay - 1);
    partials[SOFTENING_B] = -ratio * a * decay * (kappa - n[KAPPA0]);
    partials[BY_HISTORY] = loading ? 0 : -damage.slope;
}

static void stress_partials(const Material *material, const double *e, double history,
                            Strain *partials) {
    const double nu = material->numbers.of[POISSON], kappa = fmax(e[NONLOCAL], history);
    double effective[3], factor[PARTIAL_COUNT] = {0};
    Damage damage = {1, 0};
    if (is_damaged(material, kappa)) {
        damage = bsc_material_damage(material, kappa);
        intact_partials(material, kappa, e[NONLOCAL] > history, damage, factor);
    }
    factor[YOUNG] = damage.intact / material->numbers.of[YOUNG];
    elastic_stress(material->lame, material->shear, e, effective);
    for (size_t k = 0; k < PARTIAL_COUNT; k++)
        for (size_t i = XX; i <= XY; i++)
            partials[k].of[i] = factor[k] * effective[i];
    const double denominator = material->plane == PLANE_STRESS ? 1 - nu : 1 - 2 * nu;
    const double lame_rate = 2 * material->shear / square(denominator) - material->lame / (1 + nu);
    elastic_stress(damage.intact * lame_rate, -damage.intact * material->shear / (1 + nu), e,
                   partials[POISSON].of);
}

static double equivalent_strain_partial(const Material *material, const double *e,
                                        MaterialNumber number) {
    const StrainMeasure rate = mises_measure_rate(material, number);
    const double root = measure_root(material->measure, e), trace = e[XX] + e[YY];
    const double radicand_rate =
        rate.volumetric * square(trace) + rate.deviatoric * (square(e[XX] - e[YY]) + square(e[XY]));
    return rate.linear * trace + (root > 0 ? radicand_rate / (2 * root) : 0);
}

void bsc_material_partials(const Material *material, const Strain *strain, double history,
                           Strain partials[PARTIAL_COUNT]) {
    const double *e = strain->of;
    memset(partials, 0, PARTIAL_COUNT * sizeof *partials);
    stress_partials(material, e, history, partials);
    if (!material->damaging)
        return;
    partials[POISSON].of[NONLOCAL] = -equivalent_strain_partial(material, e, POISSON);
    partials[STRENGTH_RATIO].of[NONLOCAL] = -equivalent_strain_partial(material, e, STRENGTH_RATIO);
    for (size_t i = GRADIENT_X; i <= GRADIENT_Y; i++) {
        const double twice_flux = 2 * material->gradient * e[i];
        partials[INTERNAL_LENGTH].of[i] = twice_flux / material->numbers.of[INTERNAL_LENGTH];
        partials[BY_SIZE].of[i] = -twice_flux / material->size;
    }
}
