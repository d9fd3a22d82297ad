#include "mechanics/fixture.h"
#include "mechanics/mesh/grading.h"

static double side_length(const Mesh *mesh, const Cell *cell, size_t side) {
    const size_t next = (side + 1) % cell->shape->corners->node_count;
    return point_distance(mesh->nodes[cell->nodes[side]], mesh->nodes[cell->nodes[next]]);
}

static size_t sides_with_key(const Mesh *mesh, uint64_t key) {
    size_t count = 0;
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        for (size_t side = 0;
             cell->shape->dimension == 2 && side < cell->shape->corners->node_count; side++)
            count += cell_side_key(cell, side) == key;
    return count;
}

/* The length of the sides that only one element has. A hanging node would add to it. */
static double perimeter(const Mesh *mesh) {
    double sum = 0;
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        for (size_t side = 0;
             cell->shape->dimension == 2 && side < cell->shape->corners->node_count; side++)
            if (sides_with_key(mesh, cell_side_key(cell, side)) == 1)
                sum += side_length(mesh, cell, side);
    return sum;
}

static double group_measure(const Mesh *mesh, const Group *group) {
    double sum = 0;
    for (size_t k = 0; k < group->count; k++) {
        const Cell *cell = &mesh->cells[group->cells[k]];
        sum += group->dimension == 2   ? bsc_cell_area(mesh, cell)
               : group->dimension == 1 ? side_length(mesh, cell, 0)
                                       : 1;
    }
    return sum;
}

static Mesh beam_of(const char *element) {
    return *fixture_instance(fixture_case(fixture_beam(element), fixture_laws[0]), 1)->model->mesh;
}

TEST(a_graded_mesh_conforms_and_keeps_its_shape_and_groups) {
    for (size_t k = 0; k < ELEMENT_KINDS; k++) {
        const Mesh coarse = beam_of(fixture_elements[k]);
        SizeZone zones[] = {{rectangle_around((Vector2){2, 8}, 0.1), {0.1, 0.3}},
                            {rectangle_around((Vector2){-25 * test_random(), 23}, 1), {2, 0.7}}};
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
        SizeZone zone = {rectangle_around((Vector2){2, 8}, 0.01), {0.01, 0.01}};
        Mesh mesh = beam_of(fixture_elements[k]);
        size_t inside = 0;
        REQUIRE_OK(bsc_mesh_grade(pool, &(MeshPlan){{1, &zone}, 0, 0}, &mesh, error));
        for (const Cell *cell = mesh.cells; cell < mesh.cells + mesh.cell_count; cell++)
            if (cell->shape->dimension == 2 &&
                point_distance(bsc_cell_centroid(&mesh, cell), (Vector2){2, 8}) < 0.01) {
                const Vector2 extent = bsc_cell_extent(&mesh, cell);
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
