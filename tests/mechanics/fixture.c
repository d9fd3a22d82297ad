#include "mechanics/fixture.h"

#include "io/case/case_reader.h"
#include "linalg/dense.h"

#include <string.h>

const char *const fixture_elements[ELEMENT_KINDS] = {"quad8", "quad4", "quad9", "tri3", "tri6"};
const char *const fixture_solids[SOLID_KINDS] = {"hex20", "hex8",   "hex27",   "tet4",
                                                 "tet10", "wedge6", "wedge15", "wedge18"};

#define EXPONENTIAL "softening: {type: exponential, a: 0.9 * a, b: 350 * b}, "
#define LINEAR "softening: {type: linear, kappa_u: 3e-3 * b}, "
#define MAZARS                                                                                     \
    "softening: {type: mazars, a_t: 0.9 * a, b_t: 4000 * b, a_c: 1.1 * a, b_c: 1300 * b}, "
#define MISES "equivalent_strain: {type: modified-von-mises, ratio: 10 * k}"

const char *const fixture_laws[LAW_KINDS] = {
    "law: gradient-damage, length: 4 * l, " EXPONENTIAL MISES,
    "law: gradient-damage, length: 4 * l, " LINEAR "equivalent_strain: {type: rankine}",
    "law: gradient-damage, length: 4 * l, " MAZARS "equivalent_strain: {type: mazars}",
    "law: crack-band, fracture_energy: 0.04 * b, softening: {type: exponential}, " MISES,
    "law: crack-band, fracture_energy: 0.04 * b, softening: {type: linear}, equivalent_strain: "
    "{type: rankine}",
    "law: nonlocal-damage, length: 11 * l, " EXPONENTIAL MISES,
    "law: nonlocal-damage, length: 11 * l, " MAZARS "equivalent_strain: {type: mazars}",
    "law: nonlocal-damage, weights: stress-based, length: 14 * l, " EXPONENTIAL
    "equivalent_strain: {type: mazars}"};

Case *fixture_read(const char *text) {
    Case *problem = NEW(pool, Case, 1);
    REQUIRE_OK(bsc_case_read_text(pool, text, problem, error));
    return problem;
}

Case *fixture_read_file(const char *relative) {
    Case *problem = NEW(pool, Case, 1);
    REQUIRE_OK(bsc_case_read_file(pool, test_path(relative), problem, error));
    return problem;
}

Case *fixture_case(const char *shape, const char *law) {
    return fixture_read(bsc_pool_print(
        pool,
        "variables:\n"
        "  e: &unit {distribution: normal, mean: 1, std: 0.03}\n"
        "  nu: *unit\n  a: *unit\n  b: *unit\n  k: *unit\n  l: *unit\n"
        "fields:\n"
        "  f: {distribution: normal, mean: 1, std: 0.1, correlation: {type: gaussian, length: 9}}\n"
        "model:\n%s%s"
        "  path: {tolerance: 1e-8}\n"
        "  materials: {all: {young: 18000 * e, poisson: 0.2 * nu, kappa0: 2e-4 * f, %s}}\n",
        shape, strstr(shape, "plane: s") ? "  thickness: 50\n" : "", law));
}

Instance *fixture_instance(const Case *problem, double size) {
    Instance *instance = NEW(pool, Instance, 1);
    double *settings = NEW(pool, double, random_slot(problem, 0));
    settings[SIZE_SLOT] = size;
    for (size_t p = 0; p < problem->parameter_count; p++)
        settings[FIRST_PARAMETER_SLOT + p] = problem->parameters[p].values[0];
    REQUIRE_OK(bsc_instance_init(pool, problem, settings, instance, error));
    return instance;
}

Material fixture_material(const char *law, size_t softening, size_t equivalent_strain,
                          size_t weights, MaterialParameters parameters) {
    const Choices types = bsc_material_types();
    Material material = {.law = {bsc_choice_row(types, bsc_choice_find(types, law)),
                                 {softening, equivalent_strain, 0, weights}},
                         .size = 1,
                         .parameters = parameters};
    REQUIRE_OK(bsc_material_prepare(&material, &(size_t){0}, error));
    return material;
}

const char *fixture_beam(const char *element) {
    const Shape *shape = bsc_choice_row(bsc_shapes(), bsc_choice_find(bsc_shapes(), element));
    if (shape->section)
        return bsc_pool_print(pool,
                              "  specimen: {type: three-point-beam, span: 40, depth: 18, notch: 6, "
                              "notch_width: 4, bearing: 4,\n"
                              "    element_size: 6, coarsest_size: 14, force: 200, element: %s}\n"
                              "  extrude: {length: 10, layers: 2}\n"
                              "  loads: [{at: {x: [-2, 2], y: 18, z: [0, 5]}, force: [0, -20, 0]}, "
                              "{at: {x: [-22, -18], y: 0, z: [0, 5]}, force: [0, 10, 0]},\n"
                              "    {at: {x: [18, 22], y: 0, z: [0, 5]}, force: [0, 10, 0]}]\n",
                              element);
    return bsc_pool_print(
        pool,
        "  specimen: {type: three-point-beam, span: 60, depth: 24, notch: 8, notch_width: 4,\n"
        "    element_size: 4, coarsest_size: 12, force: 1000, element: %s}\n"
        "  plane: stress\n",
        element);
}

double *fixture_scatter(const Instance *instance, double deviations) {
    double *v = NEW(pool, double, instance->joint.count);
    for (size_t i = 0; i < instance->joint.count; i++)
        v[i] = instance->means[i] + deviations * (2 * test_random() - 1) *
                                        bsc_joint_marginal(&instance->joint, i)->moments.std;
    return v;
}

double fixture_peak(const Instance *instance, const double *v) {
    double peak = NAN;
    REQUIRE_OK(bsc_model_peak(instance->model, v, &peak, error));
    return peak;
}

static const double STEP = 1e-4;

double fixture_difference(const Instance *instance, const double *v, const double *direction,
                          double size_rate) {
    const size_t n = instance->joint.count;
    double *moved = NEW(pool, double, n), *size = &instance->scope.slots[SIZE_SLOT], rate = 0;
    const double middle = *size;
    for (int side = -1; side <= 1; side += 2) {
        bsc_copy(n, v, moved);
        bsc_axpy(n, side * STEP, direction, moved);
        *size = middle + side * STEP * size_rate;
        rate += side * fixture_peak(instance, moved) / (2 * STEP);
    }
    *size = middle;
    return rate;
}

void fixture_check_rates(const Instance *instance, const double *v) {
    Model *model = instance->model;
    const size_t n = instance->joint.count;
    double *gradient = NEW(pool, double, n), *direction = NEW(pool, double, n);
    double by_size = 0, by_both = 0;
    for (size_t i = 0; i < n; i++)
        direction[i] = test_random();
    REQUIRE_OK(bsc_model_size_rate(model, NULL, &by_size, error));
    REQUIRE_OK(bsc_model_size_rate(model, direction, &by_both, error));
    REQUIRE_OK(bsc_model_add_gradient(model, 1, gradient, error));
    const double along = bsc_dot(n, gradient, direction), scale = fabs(model->path.peak);
    /* The adjoint against direct differentiation, and both against differences. */
    CHECK_NEAR(model->gradients->size, by_size, 1e-6 * scale);
    CHECK_NEAR(along, by_both - by_size, 1e-6 * scale);
    CHECK_RELATIVE(along, fixture_difference(instance, v, direction, 0), 1e-3);
    bsc_zero(n, direction);
    CHECK_RELATIVE(by_size, fixture_difference(instance, v, direction, 1), 1e-3);
}

size_t fixture_check_each_variable(const Instance *instance, const double *v) {
    const size_t n = instance->joint.count;
    const double peak = fixture_peak(instance, v);
    double *gradient = NEW(pool, double, n);
    size_t count = 0;
    REQUIRE_OK(bsc_model_add_gradient(instance->model, 1, gradient, error));
    for (size_t i = 0; i < instance->problem->variable_count; i++) {
        double *direction = NEW(pool, double, n);
        direction[i] = 1;
        CHECK_NEAR(gradient[i], fixture_difference(instance, v, direction, 0),
                   1e-3 * fabs(gradient[i]) + 1e-5 * fabs(peak));
        count += fabs(gradient[i]) > 1e-3 * fabs(peak);
    }
    return count;
}
