#include "mechanics/fixture.h"
#include "mechanics/material/equivalent_strain.h"
#include "mechanics/material/isotropic_damage.h"
#include "mechanics/material/principal.h"

static const double NU = 0.2, KAPPA = 1e-4;

static Material material(Softening softening, EquivalentStrain measure, double b) {
    const MaterialParameters parameters = {{[YOUNG] = 30000,
                                            [POISSON] = NU,
                                            [KAPPA0] = KAPPA,
                                            [INTERNAL_LENGTH] = 4,
                                            [SOFTENING_A] = 0.9,
                                            [SOFTENING_B] = b,
                                            [COMPRESSION_A] = 1.2,
                                            [COMPRESSION_B] = 1500,
                                            [STRENGTH_RATIO] = 10}};
    return fixture_material("gradient-damage", softening, measure, 0, parameters);
}

/* Under a uniaxial stress along a direction that is turned by 0.4. */
static GeneralisedStrain uniaxial(double strain, double nonlocal) {
    const double mean = strain * (1 - NU) / 2, radius = strain * (1 + NU) / 2;
    return (GeneralisedStrain){{mean + radius * cos(0.8), mean - radius * cos(0.8),
                                2 * radius * sin(0.8), [NONLOCAL] = nonlocal}};
}

static double equivalent(EquivalentStrain measure, GeneralisedStrain strain) {
    const Material law = material(EXPONENTIAL_SOFTENING, measure, 350);
    return -bsc_material_stress(&law, &strain, KAPPA, &(PointTangent){0}).of[NONLOCAL];
}

TEST(equivalent_strains_in_uniaxial_stress) {
    for (EquivalentStrain measure = MODIFIED_VON_MISES; measure <= MAZARS_STRAIN; measure++)
        CHECK_RELATIVE(equivalent(measure, uniaxial(3e-4, 0)), 3e-4, 1e-12);
    CHECK_RELATIVE(equivalent(MODIFIED_VON_MISES, uniaxial(-3e-4, 0)), 3e-5, 1e-12);
    CHECK_NEAR(equivalent(RANKINE, uniaxial(-3e-4, 0)), 0, 1e-18);
    CHECK_RELATIVE(equivalent(MAZARS_STRAIN, uniaxial(-3e-4, 0)), sqrt(2) * NU * 3e-4, 1e-12);
}

TEST(equivalent_strains_in_shear_and_biaxial_stress) {
    CHECK_RELATIVE(equivalent(RANKINE, (GeneralisedStrain){{0, 0, 2e-4}}), 1e-4 / (1 + NU), 1e-12);
    CHECK_RELATIVE(equivalent(MAZARS_STRAIN, (GeneralisedStrain){{0, 0, 2e-4}}), 1e-4, 1e-12);
    CHECK_RELATIVE(equivalent(RANKINE, (GeneralisedStrain){{1e-4, 1e-4}}), 1e-4 / (1 - NU), 1e-12);
    CHECK(equivalent(RANKINE, (GeneralisedStrain){{-1e-4, -1e-4}}) == 0);
    CHECK_RELATIVE(equivalent(MAZARS_STRAIN, (GeneralisedStrain){{-1e-4, -1e-4}}),
                   2e-4 * NU / (1 - NU), 1e-12);
}

static double uniaxial_stress(const Material *law, double strain, double nonlocal, double history) {
    const GeneralisedStrain state = uniaxial(strain, nonlocal);
    const GeneralisedStress stress = bsc_material_stress(law, &state, history, &(PointTangent){0});
    return stress.of[XX] + stress.of[YY];
}

TEST(softening_curves_and_secant_unloading) {
    const Material exponential = material(EXPONENTIAL_SOFTENING, RANKINE, 350);
    const Material linear = material(LINEAR_SOFTENING, RANKINE, 11e-4);
    CHECK_RELATIVE(uniaxial_stress(&exponential, 5e-4, 5e-4, KAPPA), 3 * (0.1 + 0.9 * exp(-0.14)),
                   1e-12);
    CHECK_RELATIVE(uniaxial_stress(&linear, 6e-4, 6e-4, KAPPA), 1.5, 1e-12);
    CHECK_RELATIVE(uniaxial_stress(&linear, 2e-4, 2e-4, 6e-4), 0.5, 1e-12);
    CHECK_NEAR(uniaxial_stress(&linear, 12e-4, 12e-4, KAPPA), 0, 1e-8);
}

/* A shear γ leaves a strut at 45°, whose strain is −γ/2. */
TEST(a_crack_that_closes_carries_compression_and_no_tension) {
    Material law = material(LINEAR_SOFTENING, RANKINE, 11e-4);
    law.law.variants[CLOSURE_CHOICE] = 1;
    REQUIRE_OK(bsc_material_prepare(&law, &(size_t){0}, error));
    CHECK_RELATIVE(uniaxial_stress(&law, -2e-4, 0, 12e-4), -6.0, 1e-8);
    const GeneralisedStrain opened = {{2e-4}};
    CHECK_NEAR(bsc_material_stress(&law, &opened, 12e-4, &(PointTangent){0}).of[XX], 0, 1e-8);
    CHECK_RELATIVE(bsc_material_stress(&law, &opened, 6e-4, &(PointTangent){0}).of[XX],
                   0.5 / (1 - NU * NU), 1e-12);
    const GeneralisedStress strut =
        bsc_material_stress(&law, &(GeneralisedStrain){{0, 0, 2e-4}}, 12e-4, &(PointTangent){0});
    CHECK_RELATIVE(strut.of[XX], -1.5, 1e-8);
    CHECK_RELATIVE(strut.of[YY], -1.5, 1e-8);
    CHECK_RELATIVE(strut.of[XY], 1.5, 1e-8);
}

TEST(mazars_takes_one_law_in_tension_and_the_other_in_compression) {
    const Material law = material(MAZARS_SOFTENING, MAZARS_STRAIN, 10000);
    CHECK_RELATIVE(uniaxial_stress(&law, 3e-4, 3e-4, KAPPA), 9 * (0.1 / 3 + 0.9 * exp(-2)), 1e-9);
    const double kappa = sqrt(2) * NU * 2e-3;
    CHECK_RELATIVE(uniaxial_stress(&law, -2e-3, kappa, KAPPA),
                   -60 * (-0.2 * KAPPA / kappa + 1.2 * exp(-1500 * (kappa - KAPPA))), 1e-9);
}

/* In pure shear ε_1 = σ(1 + ν)/E, of which the tension causes σ/E. */
TEST(tension_share_in_pure_shear) {
    CHECK_RELATIVE(bsc_tension_share((Invariants){PLANE_STRESS, 0, 2e-4, 0, NU, 0}).value,
                   1 / (1 + NU), 1e-12);
}

/* Principal strains on axes that are none of x, y and z. */
static GeneralisedStrain skew(double first, double second, double third) {
    const Principal axes = {
        {0}, {{1. / 3, 2. / 3, 2. / 3}, {2. / 3, 1. / 3, -2. / 3}, {2. / 3, -2. / 3, 1. / 3}}};
    GeneralisedStrain strain = {{0}};
    bsc_on_axes(&axes, (const double[]){first, second, third}, strain.of);
    strain.of[XY] *= 2;
    strain.of[YZ] *= 2;
    strain.of[XZ] *= 2;
    return strain;
}

static Material solid(Softening softening, EquivalentStrain measure, bool closes) {
    Material law = material(softening, measure, softening == LINEAR_SOFTENING ? 11e-4 : 1e4);
    law.plane = SOLID;
    law.law.variants[CLOSURE_CHOICE] = closes;
    REQUIRE_OK(bsc_material_prepare(&law, &(size_t){0}, error));
    return law;
}

static double in_solid(EquivalentStrain measure, GeneralisedStrain strain) {
    const Material law = solid(EXPONENTIAL_SOFTENING, measure, false);
    return -bsc_material_stress(&law, &strain, KAPPA, &(PointTangent){0}).of[NONLOCAL];
}

TEST(equivalent_strains_of_a_solid_on_skew_axes) {
    for (EquivalentStrain measure = MODIFIED_VON_MISES; measure <= MAZARS_STRAIN; measure++)
        CHECK_RELATIVE(in_solid(measure, skew(-NU * 3e-4, 3e-4, -NU * 3e-4)), 3e-4, 1e-12);
    CHECK_RELATIVE(in_solid(MODIFIED_VON_MISES, skew(NU * 3e-4, NU * 3e-4, -3e-4)), 3e-5, 1e-12);
    CHECK_RELATIVE(in_solid(RANKINE, skew(1e-4, 1e-4, 1e-4)), 1e-4 / (1 - 2 * NU), 1e-12);
    CHECK_RELATIVE(in_solid(MAZARS_STRAIN, skew(3e-4, -9e-4, 4e-4)), 5e-4, 1e-12);
}

/* Two open axes leave a strut, whose stress is E ε. */
TEST(a_solid_with_cracks_that_close_keeps_its_struts) {
    const Material law = solid(LINEAR_SOFTENING, RANKINE, true);
    const GeneralisedStrain strain = skew(5e-4, -2e-4, 3e-4);
    const Principal stress = bsc_principal(
        bsc_material_stress(&law, &strain, 12e-4, &(PointTangent){0}).of, AS_STRESS, 3);
    CHECK_NEAR(hypot(stress.values[0], stress.values[1]), 0, 1e-7);
    CHECK_RELATIVE(stress.values[2], -6.0, 1e-8);
    CHECK_RELATIVE(fabs(point_dot(stress.axes[2], (Vector3){2. / 3, 1. / 3, -2. / 3})), 1.0, 1e-8);
}
