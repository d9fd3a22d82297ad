/* The reader of Abaqus input files. */
#include "io/mesh/mesh_reader.h"
#include "support/test.h"

#include <string.h>

/* Two by two unit squares. */
#define GRID                                                                                       \
    "*Node\n1, 0, 0\n2, 1., 0\n3, 2.D0,\n4, 0, 1\n5, 1, 1\n6, 2, 1\n7, 0, 2\n8, 1, 2\n9, 2, 2\n"   \
    "*Element, type=CPE4R, elset=body\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n3, 4, 5,\n8, 7\n"             \
    "4, 5, 6, 9, 8,\n"

static Mesh mesh;

static bsc_status parse(const char *text) {
    return bsc_mesh_parse(pool, "a.inp", (Text){text, strlen(text)}, &mesh, error);
}

/* Finds a group, and checks its dimension and its number of cells. */
static const Group *group(const char *name, size_t dimension, size_t count) {
    const Group *found = NULL;
    REQUIRE_OK(bsc_mesh_group(&mesh, name, dimension == 2, &found, error));
    CHECK(found->dimension == dimension);
    CHECK(found->count == count);
    return found;
}

static void check_at(const Group *points, size_t k, double x, double y) {
    const Vector3 node = mesh.nodes[mesh.cells[points->cells[k]].nodes[0]];
    CHECK_NEAR(node.x, x, 1e-14);
    CHECK_NEAR(node.y, y, 1e-14);
}

TEST(nodes_along_the_boundary_become_lines) {
    REQUIRE_OK(parse(GRID "*NSET, NSET=\"top edge\", GENERATE\n7, 9\n*Nset, nset=ends\n7, 9, 7\n"
                          "*nset,\n nset=middle\n4, 5, 6\n*Nset, nset=more\n\"top edge\", 6\n"
                          "*Step\n*Node Output\nU\n*Element Output\nS\n"));
    double shares[9];
    bsc_group_shares(&mesh, group("top edge", 1, 2), shares);
    CHECK_NEAR(shares[6], 0.25, 1e-15);
    CHECK_NEAR(shares[7], 0.5, 1e-15);
    group("ends", 0, 2);
    group("middle", 0, 3);
    group("more", 1, 3);
    CHECK_NEAR(bsc_mesh_measure(&mesh), 4, 1e-14);
}

TEST(a_region_is_written_as_both_nodes_and_elements) {
    REQUIRE_OK(parse(GRID "*Nset, nset=low\n1, 2, 3\n*Elset, elset=low\n1, 2\n"
                          "*Nset, nset=BODY, elset=body\n"));
    group("low", 1, 2);
    group("low.elements", 2, 2);
    group("body", 2, 4);
    CHECK(mesh.group_count == 3);
}

TEST(surfaces_are_sides_of_elements) {
    REQUIRE_OK(parse(GRID "*Elset, elset=_right, internal, generate\n2, 4, 2\n"
                          "*Surface, type=ELEMENT, name=right\n_right, S2\n"
                          "*Surface, type=SEGMENTS, name=punch\nSTART, 0., 0.\n"));
    const Group *right = group("right", 1, 2);
    check_at(right, 0, 2, 0);
    check_at(right, 1, 2, 1);
}

TEST(a_range_may_run_over_gaps) {
    REQUIRE_OK(parse(GRID
                     "*Elset, elset=upper, generate\n3, 100\n*Nset, nset=top, generate\n7, 100\n"
                     "*Nset, nset=corners, elset=upper\n*Nset, nset=none\n"));
    group("upper", 2, 2);
    group("top", 1, 2);
    CHECK(mesh.group_count == 5);
}

TEST(the_middle_of_a_line_is_the_node_between_the_others) {
    static const char *const types[] = {"T3D3", "B22", "B33", "B33H"};
    static const char *const orders[] = {"1,2,3", "1,3,2", "2,1,3", "2,3,1", "3,1,2", "3,2,1"};
    for (size_t k = 0; k < COUNT_OF(types) * COUNT_OF(orders); k++) {
        REQUIRE_OK(
            parse(bsc_pool_print(pool, GRID "*Element, type=%s, elset=low\n10,%s\n",
                                 types[k / COUNT_OF(orders)], orders[k % COUNT_OF(orders)])));
        double shares[9];
        bsc_group_shares(&mesh, group("low", 1, 1), shares);
        CHECK_NEAR(shares[0], 1.0 / 6, 1e-14);
        CHECK_NEAR(shares[1], 2.0 / 3, 1e-14);
    }
    REQUIRE_OK(parse(GRID "*Element, type=B33, elset=low\n10, 1, 2\n"));
    CHECK(mesh.cells[group("low", 1, 1)->cells[0]].shape->node_count == 2);
}

TEST(keywords_and_parameters_may_be_cut_short) {
    REQUIRE_OK(parse("*Par, n=P\n*Nod, ns=every\n1,0,0\n2,1,0\n3,2,0\n4,0,1\n5,1,1\n6,2,1\n"
                     "*Elem, ty=CPS4, el=body\n1,1,2,5,4\n2,2,3,6,5\n*End Pa\n"
                     "*Inst, nam=a, pa=P\n*End Inst\n"
                     "*Ns, ns=low, ins=a, int, g\n1, 3, 1\n*Nse, nse=top, in=a,\n GENER\n4, 6\n"
                     "*Els, e=_right, inst=a, uns\n2\n*Surf, t=EL, na=right\n_right, S2\n"
                     "*Sur, typ=NO, nam=left\na.1\na.4\n"
                     "*Elas\n3e4, 0.2\n*Nod Out\nU\n*El Print\nS\n*End\n"));
    group("body", 2, 2);
    group("low", 1, 2);
    group("top", 1, 2);
    group("left", 1, 1);
    check_at(group("right", 1, 1), 0, 2, 0);
}

TEST(instances_are_moved_and_then_turned) {
    REQUIRE_OK(parse("*Part, name=P\n" GRID "*Nset, nset=tip\n9\n*End Part\n"
                     "*Part, name=unused\n*Element, type=C3D4\n1, 1, 2, 3, 4\n*End Part\n"
                     "*Assembly\n*Instance, name=a, part=p\n*End Instance\n"
                     "*Instance, name=b, part=P\n10, 0, 0\n10, 0, 0, 10, 0, 1, 90\n*End Instance\n"
                     "*Nset, nset=both, instance=A\n3\n*Nset, nset=both\nb.3\n*End Assembly\n"));
    CHECK(bsc_mesh_element_count(&mesh) == 8);
    check_at(group("a.tip", 0, 1), 0, 2, 2);
    check_at(group("b.tip", 0, 1), 0, 8, 2);
    check_at(group("both", 0, 2), 1, 10, 2);
}

TEST(unsupported_or_faulty_input_is_refused) {
    static const char *const faults[][2] = {
        {GRID "*Element, type=C3D5\n9, 1\n", "a.inp:18: element 9 has the type C3D5"},
        {GRID "*Element, type=CGAX4\n9, 1, 2, 5, 4\n", "CGAX4"},
        {GRID "*Element, type=CPS3\n9, 1, 2, 5, 4\n", "more nodes than a 3-node triangle"},
        {GRID "*Element, type=CPS4\n9, 1, 2, 5\n10, 1\n", "a.inp:18: an element's node is missing"},
        {GRID "4, 1, 2, 5, 4\n", "element 4 is listed twice"},
        {GRID "*Element, type=T2D2, elset=bar\n9, 1, 3\n*Solid Section, elset=bar\n", "truss"},
        {GRID "*Include, input=more.inp\n", "a.inp:17: more.inp: cannot be opened"},
        {GRID "*Node, input=more.inp\n", "a.inp:17: more.inp: cannot be opened"},
        {GRID "*Include\n", "a.inp:17: the file to include is not named"},
        {GRID "*Nset, nset=a, input=more.inp\n", "takes no input"},
        {GRID "*Nset, nset=a, genrate\n1, 3, 1\n", "no parameter 'genrate'"},
        {GRID "*El, elset=a\n1\n", "*El is ambiguous"},
        {GRID "*Nge\n1, 3\n", "*Nge is not supported"},
        {GRID "*Ele, t=T2D2, e=bar\n9, 1, 3\n*Solid Sec, els=bar\n", "truss"},
        {GRID "*Nset, nset=a\n77\n", "'a' names node 77"},
        {GRID "*Elset, elset=a\nb\n", "'b' is neither"},
        {GRID "*Nset, nset=a, generate\n1, 1000000000\n", "limit"},
        {GRID "*Surface, name=a\n1, S4\n*Node\n1, x\n", "a.inp:20: expected a number, not 'x'"},
        {"*Part, name=P\n" GRID, "cut short"}};
    for (size_t k = 0; k < COUNT_OF(faults); k++)
        CHECK_REFUSED(parse(faults[k][0]), BSC_BAD_INPUT, faults[k][1]);
}
