#include "core/number.h"
#include "mechanics/fixture.h"
#include "mechanics/material/equivalent_strain.h"
#include "mechanics/material/interaction_metric.h"
#include "mechanics/solve/elastic_solution.h"

/* The largest ε̄ along a bar whose middle 10 has twice the strain of the rest, over that strain. */
static double averaged_step(const char *law) {
    const Instance *instance = fixture_instance(
        fixture_read(bsc_pool_print(
            pool,
            "model:\n"
            "  specimen: {type: bar, length: 100, width: 0.5, weak_length: 10, element_size: 0.5,\n"
            "    force: 0.5}\n"
            "  plane: stress\n"
            "  thickness: 1\n"
            "  materials:\n"
            "    concrete: &m {young: 1, poisson: 0, kappa0: 1, %s,\n"
            "      softening: {type: linear, kappa_u: 9}, equivalent_strain: {type: rankine}}\n"
            "    weak: {<<: *m, young: 0.5}\n",
            law)),
        2);
    Continuum *continuum = continuum_of(instance->model);
    const Discretisation *body = &continuum->body;
    double *x = NEW(pool, double, body->order), largest = 0;
    REQUIRE_OK(bsc_continuum_set_materials(instance->model, error));
    REQUIRE_OK(bsc_elastic_solution(&continuum->tangent, 1, x, error));
    for (size_t i = 0; i < body->order; i++)
        largest = fmax(largest, body->nonlocal[i] ? x[i] : 0);
    return largest;
}

/* At s = 2 the middle is 20 long. */
TEST(a_step_of_strain_is_averaged_as_the_closed_forms_say) {
    CHECK_NEAR(averaged_step("law: nonlocal-damage, length: 24"), 1 + erf(20. / 24), 5e-4);
    CHECK_NEAR(averaged_step("law: gradient-damage, length: 12"), 2 - exp(-10 * sqrt(2) / 12),
               5e-4);
}

TEST(stress_based_interaction_is_an_ellipse_along_the_stress) {
    const MaterialParameters parameters = {
        {[YOUNG] = 30000, [KAPPA0] = 1e-4, [INTERNAL_LENGTH] = 30}};
    const Material material = fixture_material("nonlocal-damage", 0, RANKINE, 1, parameters);
    const double c = cos(0.3), s = sin(0.3), stresses[] = {1.5, 3, -9}, shares[] = {0.25, 1, 1};
    for (size_t k = 0; k < COUNT_OF(stresses); k++) {
        const InteractionMetric interaction = bsc_interaction_metric(
            &material,
            (double[TENSOR_COUNT]){stresses[k] * c * c, stresses[k] * s * s, stresses[k] * c * s},
            2);
        const double *q = interaction.q;
        CHECK_RELATIVE(leading_dot(PLANE_COMPONENTS, q, (double[]){c * c, s * s, c * s}),
                       1 / (4 + 896 * shares[k]), 1e-9);
        CHECK_RELATIVE(leading_dot(PLANE_COMPONENTS, q, (double[]){s * s, c * c, -c * s}),
                       1 / square(2), 1e-9);
    }
}
