/* A rigid motion is a vector (u, φ). Each held freedom is a row that it must be orthogonal
 * to, so a part is held when its rows have rank six.
 * A section has only three freedoms, and the others count as held. */
#include "mechanics/fem/rigid_motion.h"

#include "core/disjoint_sets.h"
#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

/* An eigenvalue of the Gram matrix below this share of the largest is rounding. */
static const double SINGULAR = 1e-13;

typedef struct {
    const Mesh *mesh;
    size_t *parent; /* a forest whose trees are the connected parts */
    double *shares;
} ConnectedParts;

/* Σ row rowᵀ, with levers taken from `centre` in units of `extent`. */
typedef struct {
    Vector3 centre;
    double extent;
    double gram[FREEDOM_COUNT * FREEDOM_COUNT];
} Restraint;

static void connect(const ConnectedParts *parts, const Cell *cell, uint32_t anchor) {
    for (size_t i = 0; i < cell->shape->node_count; i++)
        join_sets(parts->parent, cell->nodes[i], anchor);
}

static uint32_t first_node(const Mesh *mesh, const Group *group) {
    return mesh->cells[group->cells[0]].nodes[0];
}

static void find_parts(const ConnectedParts *parts, const Discretisation *body) {
    for (size_t e = 0; e < body->element_count; e++)
        connect(parts, body->elements[e].cell, body->elements[e].cell->nodes[0]);
    for (size_t b = 0; b < body->spec.boundary_count; b++) {
        const Group *group = body->spec.boundaries[b].group;
        for (size_t k = 0; body->spec.boundaries[b].rigid && k < group->count; k++)
            connect(parts, &parts->mesh->cells[group->cells[k]], first_node(parts->mesh, group));
    }
}

static void restrain_at(Restraint *restraint, const Boundary *boundary, Vector3 at) {
    const Vector3 arm = point_scaled(1 / restraint->extent, point_minus(at, restraint->centre));
    for (size_t f = 0; f < FREEDOM_COUNT; f++) {
        const Vector3 lever = f < AXES ? point_cross(arm, unit_vector(f)) : unit_vector(f - AXES);
        const double row[FREEDOM_COUNT] = {f == ALONG_X, f == ALONG_Y, f == ALONG_Z,
                                           lever.x,      lever.y,      lever.z};
        for (size_t i = 0; boundary->held[f] && i < FREEDOM_COUNT; i++)
            bsc_axpy(FREEDOM_COUNT, row[i], row, restraint->gram + FREEDOM_COUNT * i);
    }
}

static void add_boundary(Restraint *restraint, const ConnectedParts *parts,
                         const Boundary *boundary, size_t root) {
    const Mesh *mesh = parts->mesh;
    if (boundary->rigid && set_of(parts->parent, first_node(mesh, boundary->group)) == root) {
        bsc_group_shares(mesh, boundary->group, parts->shares);
        restrain_at(restraint, boundary, bsc_weighted_centre(mesh, parts->shares));
    }
    for (size_t k = 0;
         !boundary->rigid && holds_along_an_axis(boundary) && k < boundary->group->count; k++) {
        const Cell *cell = &mesh->cells[boundary->group->cells[k]];
        for (size_t i = 0; i < cell->shape->node_count; i++)
            if (set_of(parts->parent, cell->nodes[i]) == root)
                restrain_at(restraint, boundary, mesh->nodes[cell->nodes[i]]);
    }
}

static const char *free_motion(const Restraint *restraint) {
    static const char *const moves[] = {"move along x", "move along y", "move along z"};
    for (size_t axis = 0; axis < AXES; axis++)
        if (restraint->gram[(FREEDOM_COUNT + 1) * axis] == 0)
            return moves[axis];
    return "turn";
}

static bool is_whole(const ConnectedParts *parts, const Discretisation *body) {
    const size_t root = set_of(parts->parent, body->elements[0].cell->nodes[0]);
    for (size_t e = 1; e < body->element_count; e++)
        if (set_of(parts->parent, body->elements[e].cell->nodes[0]) != root)
            return false;
    return true;
}

static bsc_status check_part(const ConnectedParts *parts, const Discretisation *body, size_t root,
                             Error *error) {
    const Mesh *mesh = parts->mesh;
    Restraint restraint = {.centre = mesh->nodes[root]};
    for (uint32_t node = 0; node < mesh->node_count; node++)
        if (set_of(parts->parent, node) == root)
            restraint.extent =
                fmax(restraint.extent, point_distance(mesh->nodes[node], restraint.centre));
    Boundary absent = {.rigid = true};
    for (size_t f = 0; f < FREEDOM_COUNT; f++) /* hoops resist all but a motion along the axis */
        absent.held[f] = !has_freedom(mesh->dimension, f) || (is_ring(body) && f != ALONG_Y);
    restrain_at(&restraint, &absent, restraint.centre);
    for (size_t b = 0; b < body->spec.boundary_count; b++)
        add_boundary(&restraint, parts, &body->spec.boundaries[b], root);
    const char *motion = free_motion(&restraint);
    double values[FREEDOM_COUNT];
    TRY(bsc_symmetric_eigen(FREEDOM_COUNT, restraint.gram, values, error));
    if (values[0] > SINGULAR * values[FREEDOM_COUNT - 1])
        return BSC_OK;
    return BAD_INPUT_AT(error, body->spec.location,
                        "the body, or its part with the node at %s, is free to %s: fix that "
                        "with a support or a platen%s",
                        node_text(mesh, root).text, motion,
                        is_whole(parts, body)
                            ? ""
                            : "; the mesh is in separate parts, so if it is meant as one body, "
                              "merge its nodes (in Gmsh, by Coherence)");
}

static bsc_status check_parts(Pool *scratch, const Discretisation *body, Error *error) {
    const Mesh *mesh = body->spec.mesh;
    const ConnectedParts parts = {mesh, disjoint_sets(scratch, mesh->node_count),
                                  NEW(scratch, double, mesh->node_count)};
    bool *checked = NEW(scratch, bool, mesh->node_count);
    if (!parts.parent || scratch->failed)
        return NO_MEMORY(error);
    find_parts(&parts, body);
    for (size_t e = 0; e < body->element_count; e++) {
        const size_t root = set_of(parts.parent, body->elements[e].cell->nodes[0]);
        if (!checked[root])
            TRY(check_part(&parts, body, root, error));
        checked[root] = true;
    }
    return BSC_OK;
}

bsc_status bsc_check_held(const Discretisation *body, Error *error) {
    Pool scratch = {0};
    const bsc_status status = check_parts(&scratch, body, error);
    bsc_pool_release(&scratch);
    return status;
}
