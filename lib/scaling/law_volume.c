/* The laws in which strength is a power of a volume (Ghannoum 2017, chapters 2 and 3). */
#include "scaling/law.h"

#include "core/number.h"
#include "probability/normal.h"

#include <math.h>

/* The lognormal modulus is integrated by the trapezoidal rule in its standard normal, with
 * HALF_COUNT steps to each side. That cuts it off at 4.5 deviations. Without a cut, a body
 * smaller than the reference has no mean strength, for a^(1/m) outgrows the density of m. */
static const double NORMAL_STEP = 0.5;
enum { HALF_COUNT = 9 };

/* The size is the depth, or with no width the diameter. */
static Prism prism_of(const LawNumbers *numbers, double size) {
    const double *p = numbers->of;
    return (Prism){
        .loading = numbers->loading,
        .area = has_number(numbers, LAW_WIDTH) ? p[LAW_WIDTH] * size : PI * square(size) / 4,
        .length = has_number(numbers, LAW_SLENDERNESS) ? p[LAW_SLENDERNESS] * size : INFINITY,
        .shear_share = p[LAW_SHEAR_SHARE],
        .from_end = numbers->from_end};
}

static double volume_per_drawn_measure(const LawNumbers *numbers, double size) {
    return numbers->of[LAW_WIDTH] *
           measure_of_side(size / numbers->field_size, numbers->field->dimension);
}

double bsc_law_effective_volume(const LawNumbers *numbers, double size) {
    const double modulus = numbers->of[LAW_MODULUS];
    const double length =
        has_number(numbers, LAW_SCALE_LENGTH) ? numbers->of[LAW_SCALE_LENGTH] : INFINITY;
    if (!numbers->field)
        return bsc_effective_volume(prism_of(numbers, size), modulus, length);
    return volume_per_drawn_measure(numbers, size) *
           (isinf(length) ? bsc_effective_measure(numbers->field, modulus)
                          : bsc_weighted_effective_measure(numbers->field, modulus,
                                                           length * numbers->field_size / size));
}

double bsc_law_stressed_volume(const LawNumbers *numbers, double size) {
    const double share = numbers->of[LAW_STRESS_SHARE];
    if (!numbers->field)
        return bsc_highly_stressed_volume(prism_of(numbers, size), share);
    return volume_per_drawn_measure(numbers, size) *
           bsc_highly_stressed_measure(numbers->field, share);
}

/* Eq. 2.10, 2.12 and 3.6: f = f_ref (V_ref/V)^(1/m) */
static double referred_strength(LawFormula volume, const LawNumbers *numbers, double size) {
    const double *p = numbers->of;
    const double reference = has_number(numbers, LAW_REFERENCE_VOLUME)
                                 ? p[LAW_REFERENCE_VOLUME]
                                 : volume(numbers, p[LAW_TESTED_SIZE]);
    return p[LAW_REFERENCE_STRENGTH] * pow(reference / volume(numbers, size), 1 / p[LAW_MODULUS]);
}

double bsc_effective_volume_strength(const LawNumbers *numbers, double size) {
    return referred_strength(bsc_law_effective_volume, numbers, size);
}

double bsc_stressed_volume_strength(const LawNumbers *numbers, double size) {
    return referred_strength(bsc_law_stressed_volume, numbers, size);
}

/* The volume over that of the largest grain, taken as a sphere. */
static double volume_in_grains(const LawNumbers *numbers, double size) {
    return bsc_law_effective_volume(numbers, size) /
           (PI / 6 * pow(numbers->of[LAW_AGGREGATE_SIZE], 3));
}

/* Eq. 2.15 */
double bsc_rossi_strength(const LawNumbers *numbers, double size) {
    return numbers->of[LAW_STRENGTH0] *
           pow(volume_in_grains(numbers, size), -1 / numbers->of[LAW_MODULUS]);
}

double bsc_rossi_cov(const LawNumbers *numbers, double size) {
    return 0.35 * pow(volume_in_grains(numbers, size), -numbers->of[LAW_SCATTER_EXPONENT]);
}

/* Eq. 2.19 gives the threshold strain. */
double bsc_mazars_strength(const LawNumbers *numbers, double size) {
    const double *p = numbers->of;
    return p[LAW_YOUNG] *
           pow(p[LAW_W0] / bsc_law_effective_volume(numbers, size), 1 / p[LAW_MODULUS]);
}

Moments bsc_volume_law_scatter(const Law *law, const LawNumbers *numbers, double size) {
    const double *p = numbers->of, spread = sqrt(log1p(square(p[LAW_MODULUS_COV])));
    const double central = law->strength(numbers, size);
    LawNumbers varied = *numbers;
    double total = 0, shift = 0, shift_squared = 0;
    for (int i = -HALF_COUNT; i <= HALF_COUNT; i++) {
        const double c = NORMAL_STEP * i, weight = bsc_normal_density(c);
        varied.of[LAW_MODULUS] = p[LAW_MODULUS] * exp(spread * (c - spread / 2));
        const double change = law->strength(&varied, size) - central;
        total += weight;
        shift += weight * change;
        shift_squared += weight * square(change);
    }
    const double mean = central + shift / total;
    const double variance = fmax(shift_squared / total - square(shift / total), 0);
    return (Moments){mean,
                     sqrt(variance + square(p[LAW_REFERENCE_COV]) * (variance + square(mean)))};
}
