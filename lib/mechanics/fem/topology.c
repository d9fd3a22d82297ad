#include "mechanics/fem/topology.h"

#include "core/disjoint_sets.h"
#include "mechanics/mesh/sides.h"

#include <math.h>
#include <stdlib.h>

/* Parts are compared in pairs, so only this many are. More are never meant. */
enum { MAX_COMPARED = 1000 };

/* What statics needs. A solid on two lines has one more, since both resist its twisting. */
enum { PLANE_RESTRAINTS = 3, SOLID_RESTRAINTS = 7 };

/* A gap below this share of the parts' extent is rounding. */
static const double TOUCHING = 1e-6;

typedef struct {
    size_t element; /* that names its set */
    Cuboid bounds;
} PartBox;

/* Joins the elements that share a side, and gives the number of distinct sides. */
static size_t join_neighbours(const Discretisation *body, MeshSides sides, size_t *parts) {
    size_t shared = 0;
    for (const MeshSide *side = sides.of + 1; side < sides.of + sides.count; side++)
        if (bsc_compare_sides(side, side - 1) == 0) {
            join_sets(parts, bsc_element_of_cell(body, side->cell),
                      bsc_element_of_cell(body, side[-1].cell));
            shared++;
        }
    return sides.count - shared;
}

/* Gives the corners of a cell this mark, and counts those that did not have it. */
static size_t mark_corners(const Cell *cell, size_t mark, size_t *marks) {
    size_t count = 0;
    for (size_t i = 0; i < cell->shape->corners->node_count; i++) {
        count += marks[cell->nodes[i]] != mark;
        marks[cell->nodes[i]] = mark;
    }
    return count;
}

/* Euler's formula: vertices − edges + faces is 1 less the number of holes. A platen is a vertex
 * with an edge to each of its corners and a face on each of its lines. */
static bool has_holes(const Discretisation *body, size_t side_count, size_t *marks) {
    size_t vertices = 0, edges = side_count, faces = body->element_count;
    for (size_t e = 0; e < body->element_count; e++)
        vertices += mark_corners(body->elements[e].cell, 1, marks);
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Group *group = body->spec.boundaries[b].group;
        if (!body->spec.boundaries[b].rigid)
            continue;
        vertices++;
        faces += group->dimension == 1 ? group->count : 0;
        for (size_t k = 0; k < group->count; k++)
            edges += mark_corners(&body->spec.mesh->cells[group->cells[k]], b + 2, marks);
    }
    return vertices + faces != edges + 1;
}

/* The same on a solid's surface, where it is 2 less twice the number of holes through it. */
static bool has_handles(const Mesh *mesh, MeshSides sides, size_t *marks) {
    size_t vertices = 0, half_edges = 0, faces = 0;
    for (size_t k = 0; k < sides.count; k++) {
        if (!is_free_side(sides, k))
            continue;
        const Cell face = bsc_cell_side(&mesh->cells[sides.of[k].cell], sides.of[k].side);
        vertices += mark_corners(&face, 1, marks);
        half_edges += face.shape->corners->node_count;
        faces++;
    }
    return 2 * (vertices + faces) != half_edges + 4;
}

static bool is_along_an_axis(const Mesh *mesh, const Group *group) {
    const Vector3 sides = cuboid_sides(bsc_group_bounds(mesh, group));
    return point_length(with_coordinate(sides, largest_axis(sides), 0)) <=
           TOUCHING * point_length(sides);
}

/* A support along a side holds each of its nodes, so it can bridge a crack. A straight line under a
 * solid gives a force and a moment. */
static size_t count_restraints(const DiscretisationSpec *spec) {
    const Mesh *mesh = spec->mesh;
    size_t count = 0;
    for (const Boundary *b = spec->boundaries; b < spec->boundaries + spec->boundary_count; b++) {
        const Group *group = b->group;
        const bool is_hinge =
            mesh->dimension == 3 && group->dimension == 1 && is_along_an_axis(mesh, group);
        for (size_t freedom = 0; freedom < FREEDOM_COUNT; freedom++)
            if (b->held[freedom] && has_freedom(mesh->dimension, freedom))
                count += b->rigid ? 1 : (is_hinge ? 2 : group->count * (1 + group->dimension));
    }
    return count;
}

static void bound_part(const Discretisation *body, size_t *parts, PartBox *box) {
    box->bounds = NO_CUBOID;
    for (size_t e = 0; e < body->element_count; e++)
        for (size_t i = 0; i < body->elements[e].node_count && set_of(parts, e) == box->element;
             i++)
            box->bounds =
                cuboid_with(box->bounds, body->spec.mesh->nodes[body->elements[e].cell->nodes[i]]);
}

static bool may_touch(const PartBox *a, const PartBox *b) {
    return cuboid_distance(a->bounds, b->bounds) <=
           TOUCHING * point_length(cuboid_sides(a->bounds));
}

/* `owners` has an element of each node. */
static void join_by_platens(const Discretisation *body, size_t *owners, size_t *parts) {
    const Cell *cells = body->spec.mesh->cells;
    for (size_t e = 0; e < body->element_count; e++)
        for (size_t i = 0; i < body->elements[e].node_count; i++)
            owners[body->elements[e].cell->nodes[i]] = e;
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Group *group = body->spec.boundaries[b].group;
        for (size_t k = 1; body->spec.boundaries[b].rigid && k < group->count; k++)
            join_sets(parts, owners[cells[group->cells[k]].nodes[0]],
                      owners[cells[group->cells[0]].nodes[0]]);
    }
}

static void find_parts_apart(const Discretisation *body, size_t *parts, size_t *owners,
                             PartBox *boxes, Topology *topology) {
    size_t count = 0;
    for (size_t e = 0; e < body->element_count && count < MAX_COMPARED; e++)
        if (set_of(parts, e) == e) {
            boxes[count].element = e;
            bound_part(body, parts, &boxes[count++]);
        }
    join_by_platens(body, owners, parts);
    for (const PartBox *a = boxes; a < boxes + count; a++)
        for (const PartBox *b = a + 1; b < boxes + count; b++)
            if (may_touch(a, b) || set_of(parts, a->element) != set_of(parts, b->element)) {
                topology->apart[0] = body->elements[a->element].cell;
                topology->apart[1] = body->elements[b->element].cell;
                return;
            }
}

bsc_status bsc_body_topology(Pool *scratch, const Discretisation *body, Topology *topology,
                             Error *error) {
    size_t *parts = disjoint_sets(scratch, body->element_count);
    size_t *of_nodes = NEW(scratch, size_t, body->spec.mesh->node_count);
    MeshSides sides;
    PartBox *boxes = NEW(scratch, PartBox, MAX_COMPARED);
    TRY(bsc_mesh_sides(scratch, body->spec.mesh, &sides, error));
    const size_t side_count = join_neighbours(body, sides, parts);
    const bool is_solid = body_dimension(body) == 3;
    *topology = (Topology){0};
    for (size_t e = 0; e < body->element_count; e++)
        topology->part_count += set_of(parts, e) == e;
    topology->is_determinate =
        topology->part_count == 1 && !is_ring(body) &&
        !(is_solid ? has_handles(body->spec.mesh, sides, of_nodes)
                   : has_holes(body, side_count, of_nodes)) &&
        count_restraints(&body->spec) <= (is_solid ? SOLID_RESTRAINTS : PLANE_RESTRAINTS);
    if (topology->part_count > 1)
        find_parts_apart(body, parts, of_nodes, boxes, topology);
    return BSC_OK;
}
