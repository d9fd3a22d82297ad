#include "mechanics/fixture.h"

static void check_rates(const char *shape, const char *law) {
    const Instance *instance = fixture_instance(fixture_case(shape, law), 1);
    const double *v = fixture_scatter(instance, 1);
    fixture_peak(instance, v);
    fixture_check_rates(instance, v);
}

TEST(gradients_against_differences_for_every_solid) {
    for (size_t k = 0; k < SOLID_KINDS; k++)
        check_rates(fixture_beam(fixture_solids[k]), fixture_laws[0]);
}

TEST(gradients_of_a_solid_against_differences_for_every_law) {
    for (size_t k = 1; k < LAW_KINDS; k++)
        check_rates(fixture_beam(k % 2 ? "wedge6" : "hex8"), fixture_laws[k]);
    check_rates(fixture_beam("hex8"),
                bsc_pool_print(pool, "crack_closure: true, %s", fixture_laws[1]));
}

TEST(gradient_by_the_loads_and_the_bar_of_a_solid) {
    const Instance *instance = fixture_instance(
        fixture_read(
            "variables:\n"
            "  side: &unit {distribution: normal, mean: 1, std: 0.03}\n"
            "  level: *unit\n  weight: *unit\n  shrinkage: *unit\n  end: *unit\n  area: *unit\n  "
            "prestress: *unit\n"
            "model:\n"
            "  specimen: {type: tube, radius: 10, wall: 8, length: 24, angle: 90, element_size: "
            "8}\n"
            "  materials:\n"
            "    all: {law: gradient-damage, young: 18000, poisson: 0.2, kappa0: 2e-4, length: 5,\n"
            "      softening: {type: exponential, a: 0.99, b: 2000}, equivalent_strain: {type: "
            "rankine}}\n"
            "  supports: [{group: bottom, fix: [x, y, z]}]\n"
            "  loads:\n"
            "    - {group: top, force: [0, 10 * side, 20]}\n"
            "    - {group: inner, hydrostatic: {unit_weight: 0.02, level: 19 * level}}\n"
            "    - {group: all, body_force: [0, 0, -0.02 * weight], constant: true}\n"
            "    - {group: all, strain: -4e-5 * shrinkage, constant: true}\n"
            "  bars:\n"
            "    - {from: [11 * end, 5, 0], to: [5, 13, 24], area: 2 * area, young: 2e5, yield: "
            "900, prestress: 100 * prestress}\n"
            "  path: {tolerance: 1e-8}\n"),
        1.2);
    const double *v = fixture_scatter(instance, 1);
    CHECK(fixture_check_each_variable(instance, v) == 7);
    fixture_peak(instance, v);
    fixture_check_rates(instance, v);
}
