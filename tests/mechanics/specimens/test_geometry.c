#include "core/number.h"
#include "mechanics/fixture.h"
#include "mechanics/mesh/refine.h"

static Instance *specimen(const char *dimensions, const char *element, int refine) {
    return fixture_instance(
        fixture_case(
            bsc_pool_print(
                pool,
                "  specimen: {type: %s, element: %s, force: 1000}\n  plane: stress\n  refine: %d\n",
                dimensions, element, refine),
            fixture_laws[0]),
        1);
}

TEST(specimens_have_their_area) {
    const double angle = acos(1 - 20 / 72.5), bays = square(72.5) * (2 * angle - sin(2 * angle));
    const struct {
        const char *dimensions;
        double area, tolerance;
    } cases[] = {
        {"bar, length: 30, width: 7, element_size: 4", 210, 1e-12},
        {"single-edge-notched, length: 200, width: 100, notch: 25, element_size: 9", 19937.5,
         1e-12},
        {"double-edge-notched, length: 90, width: 60, notch: 10, notch_width: 4, element_size: 9",
         5320, 1e-12},
        {"three-point-beam, span: 125, depth: 50, length: 175, notch: 25, element_size: 9", 8687.5,
         1e-12},
        {"four-point-beam, span: 300, load_span: 100, depth: 100, element_size: 19", 34000, 1e-12},
        {"dog-bone, width: 100, element_size: 6, coarsest_size: 6", 15000 - bays, 2e-3}};
    for (size_t k = 0; k < COUNT_OF(cases) * ELEMENT_KINDS; k++) {
        const Instance *instance =
            specimen(cases[k / ELEMENT_KINDS].dimensions, fixture_elements[k % ELEMENT_KINDS], 0);
        CHECK_RELATIVE(bsc_mesh_measure(instance->model->mesh), cases[k / ELEMENT_KINDS].area,
                       cases[k / ELEMENT_KINDS].tolerance);
    }
}

/* σ = M y/I, with M = (F/2)(span − load_span)/2. */
TEST(four_point_beam_is_in_pure_bending) {
    const Instance *instance = specimen(
        "four-point-beam, span: 600, load_span: 300, depth: 40, element_size: 10", "quad8", 0);
    FieldView fields;
    size_t checked = 0;
    REQUIRE_OK(bsc_model_elastic_view(pool, instance->model, instance->means, &fields, error));
    for (const PointState *point = fields.points; point < fields.points + fields.count; point++)
        if (fabs(point->at.x) < 50)
            checked += CHECK_NEAR(point->stress[XX],
                                  75000 * (20 - point->at.y) / (50 * pow(40, 3) / 12), 1e-4);
    CHECK(checked > 50);
}

/* Refining a uniform grid gives the grid of half the element size. */
TEST(refinement_shares_nodes_and_keeps_groups) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        const Instance *refined =
            specimen("bar, length: 12, width: 8, element_size: 4", fixture_elements[k], 2);
        const Instance *fine =
            specimen("bar, length: 12, width: 8, element_size: 1", fixture_elements[k], 0);
        const Model *a = refined->model, *b = fine->model;
        CHECK(a->element_count == b->element_count && a->equation_count == b->equation_count);
        CHECK(a->mesh->node_count == b->mesh->node_count);
        CHECK_RELATIVE(fixture_peak(refined, refined->means), 18000 * 2e-4 * 400 / 1000, 1e-6);
    }
}

TEST(refinement_keeps_curved_edges) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        Mesh mesh = *specimen("dog-bone, width: 100, element_size: 20", fixture_elements[k], 0)
                         ->model->mesh;
        const double area = bsc_mesh_measure(&mesh);
        REQUIRE_OK(bsc_mesh_refine(pool, &mesh, error));
        CHECK_RELATIVE(bsc_mesh_measure(&mesh), area, 1e-12);
        CHECK(bsc_mesh_check(&mesh, error) == BSC_OK);
    }
}
