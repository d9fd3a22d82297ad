#include "mechanics/fixture.h"
#include "mechanics/mesh/grading.h"
#include "mechanics/mesh/refine.h"
#include "mechanics/mesh/sides.h"

/* The measure of the sides that only one element has. A hanging node would add to it. */
static double perimeter(const Mesh *mesh) {
    MeshSides sides;
    double sum = 0;
    REQUIRE_OK(bsc_mesh_sides(pool, mesh, &sides, error));
    for (size_t k = 0; k < sides.count; k++) {
        const Cell side = bsc_cell_side(&mesh->cells[sides.of[k].cell], sides.of[k].side);
        sum += is_free_side(sides, k) ? bsc_cell_measure(mesh, &side) : 0;
    }
    return sum;
}

static double group_measure(const Mesh *mesh, const Group *group) {
    double sum = 0;
    for (size_t k = 0; k < group->count; k++)
        sum += bsc_cell_measure(mesh, &mesh->cells[group->cells[k]]);
    return sum;
}

static Mesh beam_of(const char *element) {
    return *fixture_instance(fixture_case(fixture_beam(element), fixture_laws[0]), 1)->model->mesh;
}

TEST(a_graded_mesh_conforms_and_keeps_its_shape_and_groups) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        const Mesh coarse = beam_of(fixture_elements[k]);
        SizeZone zones[] = {{cuboid_around((Vector3){2, 8, 0}, 0.1), {0.1, 0.3, 0}},
                            {cuboid_around((Vector3){-25 * test_random(), 23, 0}, 1), {2, 0.7, 0}}};
        Mesh mesh = coarse;
        REQUIRE_OK(bsc_mesh_grade(pool, &(MeshPlan){{2, zones}, k % 2, 0}, &mesh, error));
        REQUIRE_OK(bsc_mesh_check(&mesh, error));
        CHECK_RELATIVE(perimeter(&mesh), perimeter(&coarse), 1e-12);
        for (size_t g = 0; g < coarse.group_count; g++)
            CHECK_RELATIVE(group_measure(&mesh, &mesh.groups[g]),
                           group_measure(&coarse, &coarse.groups[g]), 1e-12);
    }
}

TEST(elements_are_small_in_a_zone_and_grow_away_from_it) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        SizeZone zone = {cuboid_around((Vector3){2, 8, 0}, 0.01), {0.01, 0.01, 0}};
        Mesh mesh = beam_of(fixture_elements[k]);
        size_t inside = 0;
        REQUIRE_OK(bsc_mesh_grade(pool, &(MeshPlan){{1, &zone}, 0, 0}, &mesh, error));
        for (const Cell *cell = mesh.cells; cell < mesh.cells + mesh.cell_count; cell++)
            if (cell->shape->dimension == 2 &&
                point_distance(bsc_cell_centroid(&mesh, cell), (Vector3){2, 8, 0}) < 0.01) {
                const Vector3 extent = bsc_cell_extent(&mesh, cell);
                CHECK(fmax(extent.x, extent.y) <= 0.01);
                inside++;
            }
        CHECK(inside >= 3 && bsc_mesh_element_count(&mesh) < 1000);
    }
}

TEST(a_halving_makes_four_of_each_within_the_budget) {
    Mesh mesh = beam_of("quad8"), other = mesh;
    const size_t count = bsc_mesh_element_count(&mesh);
    REQUIRE_OK(bsc_mesh_grade(pool, &(MeshPlan){{0}, 1, 4 * count}, &mesh, error));
    CHECK(bsc_mesh_element_count(&mesh) == 4 * count);
    CHECK(bsc_mesh_grade(pool, &(MeshPlan){{0}, 1, 4 * count - 1}, &other, error) == BSC_NO_ANSWER);
}

static void check_like(const Mesh *mesh, const Mesh *coarse) {
    REQUIRE_OK(bsc_mesh_check(mesh, error));
    CHECK_RELATIVE(bsc_mesh_measure(mesh), bsc_mesh_measure(coarse), 1e-11);
    CHECK_RELATIVE(perimeter(mesh), perimeter(coarse), 1e-11);
    for (size_t g = 0; g < coarse->group_count; g++)
        CHECK_RELATIVE(group_measure(mesh, &mesh->groups[g]),
                       group_measure(coarse, &coarse->groups[g]), 1e-11);
}

/* A face of a group that was cut in another way than its element would be no element's side. */
static void check_faces_are_sides(const Mesh *mesh) {
    MeshSides sides;
    REQUIRE_OK(bsc_mesh_sides(pool, mesh, &sides, error));
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        const MeshSide own = bsc_side_of_nodes(
            cell->shape->dimension == 2 ? cell->shape->corners->node_count : 0, cell->nodes);
        CHECK(cell->shape->dimension != 2 || bsc_sides_like(sides, &own).count == 1);
    }
}

TEST(a_graded_solid_conforms_and_keeps_its_shape_and_groups) {
    for (size_t k = 0; k < SOLID_KINDS; k++) {
        const Mesh coarse = beam_of(fixture_solids[k]);
        SizeZone zone = {cuboid_around((Vector3){2, 6, 0}, 0.1), {0.4, 0.8, 2}};
        Mesh mesh = coarse;
        REQUIRE_OK(bsc_mesh_grade(pool, &(MeshPlan){{1, &zone}, k % 2, 0}, &mesh, error));
        check_like(&mesh, &coarse);
        check_faces_are_sides(&mesh);
        for (const Cell *cell = mesh.cells; cell < mesh.cells + mesh.cell_count; cell++)
            if (is_element(&mesh, cell) &&
                cuboid_distance(bsc_cell_bounds(&mesh, cell), zone.box) == 0)
                CHECK(bsc_cell_extent(&mesh, cell).x <= 0.4 &&
                      cell->shape == cell->shape->corners->quadratic);
    }
}

TEST(a_refined_solid_has_eight_of_each_element) {
    for (size_t k = 0; k < SOLID_KINDS; k++) {
        const Mesh coarse = beam_of(fixture_solids[k]);
        Mesh mesh = coarse;
        REQUIRE_OK(bsc_mesh_refine(pool, &mesh, error));
        check_like(&mesh, &coarse);
        check_faces_are_sides(&mesh);
        CHECK(bsc_mesh_element_count(&mesh) == 8 * bsc_mesh_element_count(&coarse));
        CHECK(mesh.cells->shape == coarse.cells->shape);
    }
}
