#include "mechanics/material/isotropic_damage.h"

#include "core/number.h"
#include "mechanics/material/equivalent_strain.h"
#include "mechanics/material/principal.h"

#include <string.h>

/* A material's constants: the Cone of its equivalent strain, and its FittedCurve in tension. */
enum {
    CONE_ZETA,
    CONE_VOLUMETRIC,
    CONE_DEVIATORIC,
    CURVE_A,
    CURVE_B,
    B_BY_LOG,
    B_BY_KAPPA0,
    B_BY_A
};

static EquivalentStrain measure_of(const Material *material) {
    return (EquivalentStrain)material->law.variants[EQUIVALENT_STRAIN_CHOICE];
}

static Curve tension_curve(const Material *material) {
    return (Curve){material->parameters.of[KAPPA0], material->constants[CURVE_A],
                   material->constants[CURVE_B]};
}

static Invariants solid_invariants(const Material *material, const Principal *strain) {
    const double *p = material->parameters.of, *e = strain->values;
    return (Invariants){SOLID, e[0] + e[1], e[0] - e[1], e[2], p[POISSON], p[STRENGTH_RATIO]};
}

/* Sets the axes too, but only in a solid. */
static Invariants invariants(const Material *material, const double *e, Principal *axes) {
    const double *p = material->parameters.of;
    if (material->plane != SOLID)
        return (Invariants){
            material->plane, e[XX] + e[YY], sqrt(square(e[XX] - e[YY]) + square(e[XY])),
            e[ZZ],           p[POISSON],    p[STRENGTH_RATIO]};
    *axes = bsc_principal(e, AS_STRAIN, 3);
    return solid_invariants(material, axes);
}

void bsc_prepare_damage(Material *material, double diffusion) {
    const double *p = material->parameters.of;
    double *constant = material->constants;
    material->gradient = diffusion * square(p[INTERNAL_LENGTH] / material->size);
    material->has_mixing = softening_of(material) == MAZARS_SOFTENING;
    material->closes = material->law.variants[CLOSURE_CHOICE] == 1;
    if (p[FRACTURE_ENERGY] == 0)
        bsc_set_fitted_curve(material, (FittedCurve){.curve = {0, p[SOFTENING_A], p[SOFTENING_B]}});
    const Cone cone = bsc_equivalent_strain_cone(
        measure_of(material),
        (Invariants){material->plane, 0, 0, 0, p[POISSON], p[STRENGTH_RATIO]});
    constant[CONE_ZETA] = cone.zeta;
    constant[CONE_VOLUMETRIC] = cone.volumetric;
    constant[CONE_DEVIATORIC] = cone.deviatoric;
}

void bsc_set_fitted_curve(Material *material, FittedCurve fitted) {
    material->constants[CURVE_A] = fitted.curve.a;
    material->constants[CURVE_B] = fitted.curve.b;
    material->constants[B_BY_LOG] = fitted.b_by_log;
    material->constants[B_BY_KAPPA0] = fitted.b_by_kappa0;
    material->constants[B_BY_A] = fitted.b_by_a;
}

/* The chain rule from the invariants to the components of the strain. */
static void by_components(Dual measure, const double *e, Invariants at, const Principal *axes,
                          double *slopes) {
    const double *by = measure.by;
    if (at.plane == SOLID)
        bsc_on_axes(axes,
                    (const double[]){by[BY_TRACE] + by[BY_SHEAR], by[BY_TRACE] - by[BY_SHEAR],
                                     by[BY_ACROSS]},
                    slopes);
    else
        set_normal(0, e, by[BY_TRACE], at.shear > 0 ? by[BY_SHEAR] / at.shear : 0, by[BY_ACROSS],
                   slopes);
}

static double equivalent_strain(const Material *material, const double *e, double *normal) {
    const double *constant = material->constants;
    const Cone cone = {constant[CONE_ZETA], constant[CONE_VOLUMETRIC], constant[CONE_DEVIATORIC]};
    if (measure_of(material) == MODIFIED_VON_MISES)
        return on_mises_cone(cone, e, normal);
    if (measure_of(material) == RANKINE && material->plane != SOLID)
        return on_rankine_cone(cone, material->plane, e, normal);
    Principal axes;
    const Invariants at = invariants(material, e, &axes);
    const Dual measure = bsc_equivalent_strain(measure_of(material), at);
    by_components(measure, e, at, &axes, normal);
    return measure.value;
}

/* 1 − ω = α_t · tension + (1 − α_t) · compression. Outside Mazars' law the share α_t is 1. */
typedef struct {
    Dual tension, compression, share;
} Integrities;

/* An elastic material has κ0 = 0, but its history is always NEVER_DAMAGES. */
static bool is_damaged(const Material *material, double kappa) {
    return kappa > material->parameters.of[KAPPA0] && kappa != NEVER_DAMAGES;
}

/* With mixing it also sets the derivatives of 1 − ω by the strain. */
static Integrities integrities_at(const Material *material, const double *e, double kappa,
                                  double *mixing) {
    const double *p = material->parameters.of;
    const Dual tension = bsc_integrity(softening_of(material), tension_curve(material), kappa);
    if (!material->has_mixing)
        return (Integrities){tension, dual_constant(0), dual_constant(1)};
    const Curve compression = {p[KAPPA0], p[COMPRESSION_A], p[COMPRESSION_B]};
    Principal axes;
    const Invariants at = invariants(material, e, &axes);
    const Integrities parts = {tension, bsc_integrity(MAZARS_SOFTENING, compression, kappa),
                               bsc_tension_share(at)};
    by_components(dual_affine(0, tension.value - parts.compression.value, parts.share), e, at,
                  &axes, mixing);
    return parts;
}

static Dual blend(const Integrities *parts) {
    return dual_mix(parts->share.value, parts->tension, 1 - parts->share.value, parts->compression);
}

static void spare_closed_cracks(const Material *material, const double *e, PointTangent *tangent) {
    double carried[TENSOR_COUNT];
    bsc_closed_stress(material, e, carried);
    memcpy(tangent->closed_at, e, sizeof carried);
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        tangent->softened[i] -= carried[i];
}

static void soften(const Material *material, const double *e, double kappa, bool is_loading,
                   PointTangent *tangent) {
    const Integrities parts = integrities_at(material, e, kappa, tangent->mixing);
    const Dual integrity = blend(&parts);
    tangent->integrity = integrity.value;
    tangent->slope = is_loading ? integrity.by[BY_KAPPA] : 0;

    if (material->closes)
        spare_closed_cracks(material, e, tangent);
}

/* D ε */
static void effective_stress(const Material *material, const double *e, double *stress) {
    elastic_stress(material->lame, material->shear, e, stress);
    stress[ZZ] = material->plane == PLANE_STRESS ? 0 : stress[ZZ];
}

static void update_point(const Material *material, const double *e, double history, bool is_frozen,
                         double *stress, PointTangent *tangent) {
    const bool is_loading = !is_frozen && e[NONLOCAL] > history;
    const double kappa = is_loading ? e[NONLOCAL] : history;
    tangent->integrity = 1;
    tangent->slope = 0;
    for (size_t i = 0; (material->has_mixing || material->closes) && i < TENSOR_COUNT; i++)
        tangent->mixing[i] = 0;
    effective_stress(material, e, tangent->softened);
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        stress[i] = tangent->softened[i];
    if (is_damaged(material, kappa)) {
        soften(material, e, kappa, is_loading, tangent);
        for (size_t i = 0; i < TENSOR_COUNT; i++)
            stress[i] =
                (stress[i] - tangent->softened[i]) + tangent->integrity * tangent->softened[i];
    }
    stress[NONLOCAL] = e[NONLOCAL] - equivalent_strain(material, e, tangent->normal);
    for (size_t i = GRADIENT_X; i < STRAIN_COUNT; i++)
        stress[i] = material->gradient * e[i];
}

void bsc_damage_update(PointBatch batch, GeneralisedStress *stresses, PointTangent *tangents) {
    for (size_t e = batch.first_element; e < batch.end_element; e++)
        for (size_t g = batch_first_point(batch, e); g < batch_first_point(batch, e + 1); g++)
            update_point(&batch.materials[e], batch.strains[g].of, history_at(batch.history, g),
                         batch.is_frozen, stresses[g].of, &tangents[g]);
}

double bsc_damage_softening_rate(const Material *material, double kappa) {
    const Dual integrity = bsc_integrity(softening_of(material), tension_curve(material), kappa);
    return -integrity.by[BY_KAPPA] / integrity.value;
}

double bsc_internal_length(const Material *material) {
    return material->parameters.of[INTERNAL_LENGTH];
}

/* The derivatives of a point's stress at fixed strain. Most arguments only change 1 − ω, so for
 * those it keeps ∂σ = factor · softened. */
typedef struct {
    double softened[TENSOR_COUNT];
    double factor[MAX_PARAMETERS], factor_by_history, factor_by_size;
    double stress_by_young[TENSOR_COUNT], stress_by_poisson[TENSOR_COUNT];
    double equivalent_by_poisson, equivalent_by_ratio;
    double diffusion_by_length[AXES], length_by_size;
} StressPartials;

/* Where b follows from G_f/(E κ0² width), its derivative goes to those. */
static void chain_through_energy(const Material *material, StressPartials *partials) {
    const double *p = material->parameters.of;
    double *factor = partials->factor;
    const double by_b = factor[SOFTENING_B], by_log = by_b * material->constants[B_BY_LOG];
    factor[SOFTENING_A] += by_b * material->constants[B_BY_A];
    factor[SOFTENING_B] = 0;
    factor[FRACTURE_ENERGY] = by_log / p[FRACTURE_ENERGY];
    factor[YOUNG] = -by_log / p[YOUNG];
    factor[KAPPA0] += by_b * material->constants[B_BY_KAPPA0] - 2 * by_log / p[KAPPA0];
    if (p[INTERNAL_LENGTH] > 0)
        factor[INTERNAL_LENGTH] = -by_log / p[INTERNAL_LENGTH];
    else
        partials->factor_by_size = -by_log / material->size;
}

/* Gives 1 − ω, and sets its derivatives. The history counts only where the point is not loading. */
static double integrity_partials(const Material *material, const double *e, double history,
                                 StressPartials *partials) {
    double mixing[TENSOR_COUNT];
    const Integrities parts = integrities_at(material, e, fmax(e[NONLOCAL], history), mixing);
    const Dual integrity = blend(&parts);
    const double share = parts.share.value;
    double *factor = partials->factor;
    factor[POISSON] = parts.share.by[BY_POISSON] * (parts.tension.value - parts.compression.value);
    factor[KAPPA0] = integrity.by[BY_KAPPA0];
    factor[SOFTENING_A] = share * parts.tension.by[BY_A];
    factor[SOFTENING_B] = share * parts.tension.by[BY_B];
    factor[COMPRESSION_A] = (1 - share) * parts.compression.by[BY_A];
    factor[COMPRESSION_B] = (1 - share) * parts.compression.by[BY_B];
    partials->factor_by_history = e[NONLOCAL] > history ? 0 : integrity.by[BY_KAPPA];
    if (material->parameters.of[FRACTURE_ENERGY] > 0)
        chain_through_energy(material, partials);
    return integrity.value;
}

/* By ν and the strength ratio, which change the directions of σ and of the normal. */
static void directional_partials(const Material *material, const double *e,
                                 const PointTangent *secant, StressPartials *partials) {
    const double nu = material->parameters.of[POISSON];
    const double denominator = material->plane == PLANE_STRESS ? 1 - nu : 1 - 2 * nu;
    const double lame_rate = 2 * material->shear / square(denominator) - material->lame / (1 + nu);
    double carried[TENSOR_COUNT] = {0};
    elastic_stress(lame_rate, -material->shear / (1 + nu), e, partials->stress_by_poisson);
    if (material->closes)
        bsc_closed_stress_by_poisson(material, e, carried);
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        partials->stress_by_poisson[i] =
            carried[i] + secant->integrity * (partials->stress_by_poisson[i] - carried[i]);
    if (!is_damaging(material))
        return;
    Principal axes;
    const Invariants at = invariants(material, e, &axes);
    partials->equivalent_by_poisson =
        bsc_equivalent_strain(measure_of(material), at).by[BY_POISSON];
    partials->equivalent_by_ratio = bsc_equivalent_strain_by_ratio(measure_of(material), at);
}

/* The directional ones are slow and seldom wanted. */
static StressPartials point_partials(const Material *material, const double *e, double history,
                                     uint32_t wanted) {
    const double *p = material->parameters.of;
    StressPartials partials = {.length_by_size = -p[INTERNAL_LENGTH] / material->size};
    PointTangent secant = {.integrity = 1};
    double effective[TENSOR_COUNT];
    effective_stress(material, e, effective);
    memcpy(secant.softened, effective, sizeof effective);
    if (is_damaged(material, fmax(e[NONLOCAL], history))) {
        secant.integrity = integrity_partials(material, e, history, &partials);
        if (material->closes)
            spare_closed_cracks(material, e, &secant);
    }
    for (size_t i = 0; i < TENSOR_COUNT; i++) {
        const double softened = partials.softened[i] = secant.softened[i];
        partials.stress_by_young[i] =
            ((effective[i] - softened) + secant.integrity * softened) / p[YOUNG];
    }
    for (size_t axis = 0; material->gradient > 0 && axis < AXES; axis++)
        partials.diffusion_by_length[axis] =
            2 * material->gradient * e[GRADIENT_X + axis] / p[INTERNAL_LENGTH];
    if (wanted & (1U << POISSON | 1U << STRENGTH_RATIO))
        directional_partials(material, e, &secant, &partials);
    return partials;
}

static GeneralisedStress point_rate(const StressPartials *partials, const double *rates,
                                    double history_rate, double size_rate) {
    const double length_rate = rates[INTERNAL_LENGTH] + partials->length_by_size * size_rate;
    GeneralisedStress rate = {{[NONLOCAL] = -partials->equivalent_by_poisson * rates[POISSON] -
                                            partials->equivalent_by_ratio * rates[STRENGTH_RATIO],
                               partials->diffusion_by_length[0] * length_rate,
                               partials->diffusion_by_length[1] * length_rate,
                               partials->diffusion_by_length[2] * length_rate}};
    double factor =
        partials->factor_by_history * history_rate + partials->factor_by_size * size_rate;
    for (size_t k = 0; k < MAX_PARAMETERS; k++)
        factor += partials->factor[k] * rates[k];
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        rate.of[i] = factor * partials->softened[i] + rates[YOUNG] * partials->stress_by_young[i] +
                     rates[POISSON] * partials->stress_by_poisson[i];
    return rate;
}

void bsc_damage_forward(PointBatch batch, const Variation *direction, GeneralisedStress *rates) {
    for (size_t e = batch.first_element; e < batch.end_element; e++)
        for (size_t g = batch_first_point(batch, e); g < batch_first_point(batch, e + 1); g++) {
            const StressPartials partials = point_partials(&batch.materials[e], batch.strains[g].of,
                                                           batch.history[g], direction->wanted);
            rates[g] = point_rate(&partials, direction->elements[e].of, direction->history[g],
                                  direction->size);
        }
}

/* The transpose of point_rate. */
static void add_point_work(const StressPartials *partials, const double *m, double *by_parameter,
                           double *by_history, double *by_size) {
    const double on_stress = tensor_dot(m, partials->softened);
    const double by_length = leading_dot(AXES, m + GRADIENT_X, partials->diffusion_by_length);
    for (size_t k = 0; k < MAX_PARAMETERS; k++)
        by_parameter[k] += on_stress * partials->factor[k];
    by_parameter[YOUNG] += tensor_dot(m, partials->stress_by_young);
    by_parameter[POISSON] +=
        tensor_dot(m, partials->stress_by_poisson) - m[NONLOCAL] * partials->equivalent_by_poisson;
    by_parameter[STRENGTH_RATIO] -= m[NONLOCAL] * partials->equivalent_by_ratio;
    by_parameter[INTERNAL_LENGTH] += by_length;
    *by_history += on_stress * partials->factor_by_history;
    *by_size += on_stress * partials->factor_by_size + by_length * partials->length_by_size;
}

void bsc_damage_reverse(PointBatch batch, const GeneralisedStrain *multipliers,
                        Variation *gradient) {
    for (size_t e = batch.first_element; e < batch.end_element; e++)
        for (size_t g = batch_first_point(batch, e); g < batch_first_point(batch, e + 1); g++) {
            const StressPartials partials = point_partials(&batch.materials[e], batch.strains[g].of,
                                                           batch.history[g], gradient->wanted);
            add_point_work(&partials, multipliers[g].of, gradient->elements[e].of,
                           &gradient->history[g], &gradient->size);
        }
}
