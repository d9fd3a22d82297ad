#include "linalg/dense.h"
#include "mechanics/fem/element.h"
#include "mechanics/fixture.h"
#include "mechanics/solve/jacobian.h"
#include "mechanics/solve/tangent.h"

#include <string.h>

/* Moves the inner corners at random, and the other nodes with them. */
static void distort(Mesh *mesh, double reach, Vector3 edge) {
    for (size_t i = 0; i < mesh->node_count; i++) {
        Vector3 *at = &mesh->nodes[i];
        at->x += fabs(at->x) < edge.x ? reach * (2 * test_random() - 1) : 0;
        at->y += fabs(at->y) < edge.y ? reach * (2 * test_random() - 1) : 0;
        at->z += at->z > 0 && at->z < edge.z ? reach * (2 * test_random() - 1) : 0;
    }
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        Cell straight = *cell;
        straight.shape = cell->shape->corners;
        for (size_t i = straight.shape->node_count; i < cell->shape->node_count; i++)
            mesh->nodes[cell->nodes[i]] =
                bsc_cell_position(mesh, &straight, cell->shape->places[i]);
    }
}

/* A 12 × 8 × 50 block under a stress of 1. */
static Instance *distorted_patch(const char *element, const char *plane, const char *law) {
    Case *problem = fixture_case(
        bsc_pool_print(
            pool,
            "  specimen: {type: bar, length: 12, width: 8, element_size: 4, element: %s}\n"
            "  plane: %s\n"
            "  supports: [{at: {x: -6}, fix: x}, {at: [-6, -4], fix: y}]\n"
            "  loads: [{group: right, force: [400, 0]}]\n",
            element, plane),
        law);
    ModelEntry *entry = problem->model;
    const GeometrySpec spec = {entry->specimen.geometry,
                               entry->specimen.element,
                               {[SIZE_ELEMENT] = 4, [SIZE_LENGTH] = 12, [SIZE_WIDTH] = 8},
                               {0, 0}};
    REQUIRE_OK(bsc_geometry_mesh(pool, &spec, &entry->mesh, &(Setup){0}, error));
    distort(&entry->mesh, 0.9, (Vector3){5.9, 3.9, 0});
    entry->specimen.geometry = NULL;
    return fixture_instance(problem, 1);
}

static FieldView elastic_fields(const Instance *instance) {
    FieldView fields;
    REQUIRE_OK(bsc_model_elastic_view(pool, instance->model, instance->means, &fields, error));
    return fields;
}

TEST(patch_test_for_every_element_and_law) {
    for (size_t k = 0; k < (size_t)ELEMENT_KINDS * LAW_KINDS; k++) {
        const Instance *instance =
            distorted_patch(fixture_elements[k / LAW_KINDS], "stress", fixture_laws[k % LAW_KINDS]);
        const FieldView fields = elastic_fields(instance);
        for (size_t g = 0; g < fields.count; g++) {
            const PointState *point = &fields.points[g];
            CHECK_NEAR(point->stress[XX], 1, 1e-7);
            CHECK_NEAR(hypot(point->stress[YY], point->stress[XY]), 0, 1e-7);
            CHECK_RELATIVE(point->strain[YY], -0.2 / 18000, 1e-6);
            CHECK_RELATIVE(continuum_of(instance->model)->system.at.strains[g].of[NONLOCAL],
                           1. / 18000, 1e-6);
        }
    }
}

TEST(patch_test_in_plane_strain) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        const FieldView fields =
            elastic_fields(distorted_patch(fixture_elements[k], "strain", fixture_laws[0]));
        for (size_t g = 0; g < fields.count; g++) {
            CHECK_RELATIVE(fields.points[g].strain[XX], (1 - 0.2 * 0.2) / 18000, 1e-6);
            CHECK_RELATIVE(fields.points[g].strain[YY], -0.2 * 1.2 / 18000, 1e-6);
        }
    }
}

/* A 12 × 8 × 10 block under stresses of 1, −2 and 3 along the axes, by a force and two pressures.
 */
static Instance *solid_patch(const char *element, const char *law) {
    Case *problem = fixture_case(
        bsc_pool_print(
            pool,
            "  specimen: {type: bar, length: 12, width: 8, element_size: 4, element: %s}\n"
            "  extrude: 10\n"
            "  supports: [{group: left, fix: x}, {at: {y: -4}, fix: y}, {group: front, fix: z}]\n"
            "  loads: [{group: right, force: [80, 0, 0]}, {at: {y: 4}, pressure: 2}, {group: back, "
            "pressure: -3}]\n",
            element),
        law);
    ModelEntry *entry = problem->model;
    const GeometrySpec spec = {entry->specimen.geometry,
                               entry->specimen.element,
                               {[SIZE_ELEMENT] = 4, [SIZE_LENGTH] = 12, [SIZE_WIDTH] = 8},
                               {10, 2}};
    REQUIRE_OK(bsc_geometry_mesh(pool, &spec, &entry->mesh, &(Setup){0}, error));

    distort(&entry->mesh, 0.6, (Vector3){5.9, 3.9, 9.9});
    entry->specimen.geometry = NULL;
    entry->extrusion = (Quantity){0};
    return fixture_instance(problem, 1);
}

TEST(patch_test_for_every_solid_and_law) {
    static const double stress[TENSOR_COUNT] = {1, -2, 0, 3};
    for (size_t k = 0; k < (size_t)SOLID_KINDS * LAW_KINDS; k++) {
        const Instance *instance =
            solid_patch(fixture_solids[k / LAW_KINDS], fixture_laws[k % LAW_KINDS]);
        const FieldView fields = elastic_fields(instance);
        for (size_t g = 0; g < fields.count; g++) {
            for (size_t i = 0; i < TENSOR_COUNT; i++)
                CHECK_NEAR(fields.points[g].stress[i], stress[i], 1e-6);
            CHECK_RELATIVE(fields.points[g].strain[ZZ], (3 + 0.2) / 18000, 1e-6);
            CHECK_RELATIVE(
                continuum_of(instance->model)->system.at.strains[g].of[NONLOCAL],
                instance->model->type->equivalent_strain(instance->model, 0, fields.points->strain),
                1e-6);
        }
    }
}

/* Only a lone 20-node hexahedron has others: six, from its reduced integration. */
TEST(a_solid_has_six_rigid_motions) {
    for (size_t k = 0; k < SOLID_KINDS; k++) {
        const Instance *instance = solid_patch(fixture_solids[k], fixture_laws[0]);
        const Continuum *model = continuum_of(instance->model);
        const size_t n = model->body.elements->displacement_count;
        double *block = NEW(pool, double, n *n), *values = NEW(pool, double, n);
        size_t free_motions = 0;
        ElementMatrix matrix;
        elastic_fields(instance);
        bsc_solid_element.matrix(&model->body, 0, material_tangents(model->system.at), matrix);
        for (size_t i = 0; i < n; i++)
            bsc_copy(n, matrix + i * bsc_solid_element.row_length, block + i * n);
        REQUIRE_OK(bsc_symmetric_eigen(n, block, values, error));
        while (values[free_motions] < 1e-10 * values[n - 1])
            free_motions++;
        CHECK_NEAR((double)free_motions, k == 0 ? 12.0 : 6.0, 0);
    }
}

static double *random_vector(size_t n) {
    double *x = NEW(pool, double, n);
    for (size_t i = 0; i < n; i++)
        x[i] = 2 * test_random() - 1;
    return x;
}

/* In the scaled units of the Jacobian, without the control's equation. */
static double *residual_difference(NonlinearSystem *system, const Step *step,
                                   const double *direction) {
    const size_t n = system->body->order;
    const double length = 1e-7 * bsc_motion_norm(system, step->x) / (double)n;
    double *x = NEW(pool, double, n), *rate = NEW(pool, double, n);
    for (int side = -1; side <= 1; side += 2) {
        for (size_t i = 0; i < n; i++)
            x[i] = step->x[i] + side * length * system->column_scale[i] * direction[i];
        bsc_nonlinear_evaluate(system, x, step->history);
        for (size_t i = 0; i < n; i++)
            rate[i] += side * system->row_scale[i] * system->residual[i] / (2 * length);
    }
    return rate;
}

static void check_tangent(NonlinearSystem *system, const Step *step) {
    const size_t n = system->body->order;
    const double *x = random_vector(n), *y = random_vector(n);
    double *difference = residual_difference(system, step, x);
    double *product = NEW(pool, double, n), *transposed = NEW(pool, double, n);
    Jacobian jacobian;
    REQUIRE_OK(bsc_jacobian_init(pool, system, &jacobian, error));
    bsc_nonlinear_evaluate(system, step->x, step->history);
    bsc_jacobian_set_control(&jacobian, step->control);
    bsc_jacobian_multiply(&jacobian, false, x, product);
    bsc_jacobian_multiply(&jacobian, true, y, transposed);
    bsc_axpy(n, -1, product, difference);
    CHECK_NEAR(bsc_norm(n - 1, difference) / bsc_norm(n - 1, product), 0, 1e-6);
    CHECK_NEAR(bsc_dot(n, y, product), bsc_dot(n, transposed, x), 1e-12 * (double)n);

    /* The assembled blocks invert what the matrix-free product gives. */
    Tangent direct;
    REQUIRE_OK(bsc_tangent_init(pool, system, &bsc_direct_solver, &direct, error));
    for (size_t i = 0; i < n; i++)
        product[i] /= system->row_scale[i];
    REQUIRE_OK(bsc_tangent_update(&direct, step->control, true, error));
    REQUIRE_OK(bsc_tangent_solve(&direct, false, 1e-12, product, error));
    for (size_t i = 0; i < n; i++)
        difference[i] = product[i] / system->column_scale[i] - x[i];
    CHECK_NEAR(bsc_norm(n, difference) / bsc_norm(n, x), 0, 1e-6);
}

static void check_tangent_at_end(const Instance *instance) {
    Continuum *model = continuum_of(instance->model);
    fixture_peak(instance, fixture_scatter(instance, 1));
    const Step *last = &model->path.steps[model->path.step_count - 1];
    /* Off the apex of ε_eq, where unstrained corners are. */
    for (size_t i = 0; i < model->body.order; i++)
        last->x[i] *= 1 + 1e-4 * test_random();
    bsc_return_to(&model->system, last);
    check_tangent(&model->system, last);
}

/* At the end of the path some points load and others unload. */
TEST(tangent_against_differences_for_every_element_and_law) {
    for (size_t k = 0; k < (size_t)ELEMENT_KINDS * LAW_KINDS; k++)
        check_tangent_at_end(
            fixture_instance(fixture_case(fixture_beam(fixture_elements[k / LAW_KINDS]),
                                          fixture_laws[k % LAW_KINDS]),
                             1));
}

/* A grooved rod, pulled and cooled, with a hoop and a prestressed bar that yields. In the second
 * half it fails under its constant loads, so the tangent is that of their stage. */
TEST(tangent_of_a_ring_with_bars_and_an_imposed_strain) {
    for (size_t k = 0; k < (size_t)2 * LAW_KINDS; k++) {
        const char *shape = bsc_pool_print(
            pool,
            "  specimen: {type: single-edge-notched, length: 40, width: 20, notch: 8, notch_width: "
            "4,\n"
            "    element_size: 4, element: %s}\n"
            "  plane: axisymmetric\n"
            "  supports: [{group: bottom, displacement: {y: 1e-4}}]\n"
            "  loads: [{group: top, force: [0, 1000]}, {group: top, pressure: %s, constant: "
            "true},\n"
            "    {group: all, strain: -2e-5}, {group: all, strain: -5e-5, constant: true}]\n"
            "  bars:\n"
            "    - {from: [15, 7], to: [15, 7], area: 3, young: 2e5, yield: 500, prestress: 100}\n"
            "    - {from: [12, -20], to: [17, 20], area: 2, young: 2e5, yield: 50, hardening: 1e4, "
            "prestress: 45}\n",
            fixture_elements[k % ELEMENT_KINDS], k < LAW_KINDS ? "-0.1" : "-9");
        const char *law =
            bsc_pool_print(pool, "crack_closure: %s, %s",
                           k % 3 || strstr(fixture_laws[k % LAW_KINDS], "a_t") ? "false" : "true",
                           fixture_laws[k % LAW_KINDS]);
        check_tangent_at_end(fixture_instance(fixture_case(shape, law), 1));
    }
}

/* Each element with another law, and then each law with cracks that close where it can. */
TEST(tangent_against_differences_for_every_solid_and_law) {
    for (size_t k = 0; k < (size_t)2 * SOLID_KINDS; k++) {
        const char *law = fixture_laws[(k + 3 * (k / SOLID_KINDS)) % LAW_KINDS];
        law = k < SOLID_KINDS || strstr(law, "a_t")
                  ? law
                  : bsc_pool_print(pool, "crack_closure: true, %s", law);
        check_tangent_at_end(fixture_instance(
            fixture_case(fixture_beam(fixture_solids[k < SOLID_KINDS ? k : 1]), law), 1));
    }
}

/* A platen that is free to turn, a skew bar that yields, and an imposed strain. */
TEST(tangent_of_a_solid_with_platens_and_bars) {
    check_tangent_at_end(fixture_instance(
        fixture_case("  specimen: {type: cylinder, diameter: 20, length: 30, element_size: 10}\n"
                     "  platens: [{group: bottom, fix: [x, y, z, rotation]}, {group: top, force: "
                     "[20, 0, 900]}]\n"
                     "  loads: [{group: all, strain: -2e-5}, {group: outer, pressure: 0.3, "
                     "constant: true}]\n"
                     "  bars: [{from: [3, -6, 0], to: [-5, 2, 30], area: 2, young: 2e5, yield: 50, "
                     "hardening: 1e4, prestress: 45}]\n",
                     fixture_laws[0]),
        1));
}
