/* Constraints are imposed by elimination: each nodal value is a combination of unknowns. A fixed
 * one has none, a prescribed one follows the load factor, and one on a platen follows its rigid
 * motion. */
#include "mechanics/fem/constraints.h"

/* A placeholder for the unknown that moves the prescribed displacements, which is numbered last. */
static const uint32_t DRIVER = UINT32_MAX;

static const double ON_AXIS = 1e-9;  /* of the largest radius */
static const double STRAIGHT = 1e-6; /* of the length of a row of nodes */

typedef enum { UNUSED, FREE, SUPPORTED, ON_PLATEN } NodalUse;

typedef struct {
    Discretisation *body;
    const Mesh *mesh;
    NodalUse *use;                    /* of each nodal value */
    double *shares;                   /* of each node, in the group at hand */
    DofMap (*platens)[FREEDOM_COUNT]; /* the freedoms of each rigid boundary */
    Error *error;
} ConstraintBuilder;

static DofMap new_unknown(Discretisation *body) {
    return (DofMap){1, {(uint32_t)body->order++}, {1}};
}

static DofMap held_at(double displacement) {
    return displacement != 0 ? (DofMap){1, {DRIVER}, {displacement}} : (DofMap){0};
}

static DofMap joined(DofMap dof, DofMap other, double factor) {
    if (other.count > 0 && factor != 0) {
        dof.unknown[dof.count] = other.unknown[0];
        dof.weight[dof.count++] = factor * other.weight[0];
    }
    return dof;
}

static bool is_same(DofMap a, DofMap b) {
    return a.count == b.count && (a.count == 0 || (a.count == 1 && a.unknown[0] == b.unknown[0] &&
                                                   a.weight[0] == b.weight[0]));
}

static void mark_used(ConstraintBuilder *builder) {
    for (size_t e = 0; e < builder->body->element_count; e++) {
        const Element *element = &builder->body->elements[e];
        for (size_t local = 0; local < element_order(element); local++)
            builder->use[element_dof(builder->body, element, local) - builder->body->dof_maps] =
                FREE;
    }
}

/* Sets the shares of a group, all of whose nodes must belong to the body. */
static bsc_status take_group(ConstraintBuilder *builder, const Group *group,
                             SourceLocation location) {
    for (size_t k = 0; k < group->count; k++) {
        const Cell *cell = &builder->mesh->cells[group->cells[k]];
        for (size_t i = 0; i < cell->shape->node_count; i++) {
            const size_t node = cell->nodes[i];
            if (builder->use[NODAL_COUNT * node] == UNUSED)
                return BAD_INPUT_AT(builder->error, location,
                                    "group '%s' has a node at %s that is in no element",
                                    group->name, node_text(builder->mesh, node).text);
        }
    }
    bsc_group_shares(builder->mesh, group, builder->shares);
    return BSC_OK;
}

static bsc_status tie(ConstraintBuilder *builder, const Boundary *boundary, size_t node,
                      size_t axis, DofMap dof) {
    const size_t at = NODAL_COUNT * node + axis;
    if (builder->use[at] != FREE && !is_same(builder->body->dof_maps[at], dof) &&
        !(boundary->rigid && builder->use[at] == ON_PLATEN))
        return BAD_INPUT_AT(builder->error, boundary->location,
                            "the node at %s is already held along %c in another way",
                            node_text(builder->mesh, node).text, "xyz"[axis]);
    builder->use[at] = boundary->rigid ? ON_PLATEN : SUPPORTED;
    builder->body->dof_maps[at] = dof;
    return BSC_OK;
}

/* Under a platen, u = U + φ × (x − centroid). That of a ring can move only along the axis. */
static bsc_status tie_node(ConstraintBuilder *builder, size_t index, size_t node,
                           Vector3 centroid) {
    const Boundary *boundary = &builder->body->spec.boundaries[index];
    const DofMap *platen = builder->platens[index];
    const Vector3 at = builder->mesh->nodes[node];
    for (size_t axis = 0; axis < builder->mesh->dimension; axis++) {
        const Vector3 lever = point_cross(point_minus(at, centroid), unit_vector(axis));
        DofMap dof = boundary->rigid ? platen[axis] : held_at(boundary->displacement[axis]);
        for (size_t about = 0; boundary->rigid && about < AXES; about++)
            dof = joined(dof, platen[ABOUT_X + about], coordinate(lever, about));
        if (boundary->rigid || boundary->held[axis])
            TRY(tie(builder, boundary, node, axis, dof));
    }
    return BSC_OK;
}

/* A platen has no freedom to turn about an axis that all its nodes are on. */
static bool can_turn(const ConstraintBuilder *builder, const Group *group, Vector3 centroid,
                     size_t axis) {
    const Mesh *mesh = builder->mesh;
    Vector3 longest = ZERO_VECTOR;
    bool is_straight = true;
    for (int pass = 0; pass < 2; pass++)
        for (size_t k = 0; k < group->count; k++)
            for (size_t i = 0; i < mesh->cells[group->cells[k]].shape->node_count; i++) {
                const Vector3 arm =
                    point_minus(mesh->nodes[mesh->cells[group->cells[k]].nodes[i]], centroid);
                longest = point_length(arm) > point_length(longest) ? arm : longest;
                is_straight =
                    is_straight && (pass == 0 || point_length(point_cross(arm, longest)) <=
                                                     STRAIGHT * point_dot(longest, longest));
            }
    return (group->dimension > 0 || group->count > 1) &&
           !(is_straight && largest_axis(point_absolute(longest)) == axis);
}

static bool is_free(const ConstraintBuilder *builder, const Boundary *platen, Vector3 centroid,
                    size_t freedom) {
    return !platen->held[freedom] && has_freedom(builder->mesh->dimension, freedom) &&
           (freedom == ALONG_Y || !is_ring(builder->body)) &&
           (freedom < AXES || can_turn(builder, platen->group, centroid, freedom - AXES));
}

static bsc_status tie_boundary(ConstraintBuilder *builder, size_t index) {
    const Boundary *boundary = &builder->body->spec.boundaries[index];
    const Group *group = boundary->group;
    TRY(take_group(builder, group, boundary->location));
    const Vector3 centroid = bsc_weighted_centre(builder->mesh, builder->shares);

    for (size_t freedom = 0; boundary->rigid && freedom < FREEDOM_COUNT; freedom++)
        builder->platens[index][freedom] =
            is_free(builder, boundary, centroid, freedom)
                ? new_unknown(builder->body)
                : held_at(freedom < AXES ? boundary->displacement[freedom] : 0);
    for (size_t k = 0; k < group->count; k++) {
        const Cell *cell = &builder->mesh->cells[group->cells[k]];
        for (size_t i = 0; i < cell->shape->node_count; i++)
            TRY(tie_node(builder, index, cell->nodes[i], centroid));
    }
    /* A later boundary may not tie these nodes in another way. */
    for (size_t at = 0; at < NODAL_COUNT * builder->mesh->node_count; at++)
        if (builder->use[at] == ON_PLATEN)
            builder->use[at] = SUPPORTED;
    return BSC_OK;
}

/* The axis of a ring cannot move sideways. Its nodes may be off it by rounding. */
static bsc_status hold_axis(ConstraintBuilder *builder) {
    const Mesh *mesh = builder->mesh;
    double rounding = 0;
    for (size_t node = 0; node < mesh->node_count; node++)
        rounding = fmax(rounding, ON_AXIS * fabs(mesh->nodes[node].x));
    for (size_t node = 0; node < mesh->node_count; node++) {
        const Vector3 at = mesh->nodes[node];
        if (builder->use[NODAL_COUNT * node] == UNUSED || at.x > rounding)
            continue;
        if (at.x < -rounding)
            return BAD_INPUT_AT(builder->error, builder->body->spec.location,
                                "x is the radius of an axisymmetric body, and cannot be negative, "
                                "but %s has a node at (%g, %g)",
                                mesh->file, at.x, at.y);
        builder->use[NODAL_COUNT * node] = SUPPORTED;
    }
    return BSC_OK;
}

/* With forces, λ itself moves the prescribed displacements. Without, an unknown before it does. */
static void number_the_rest(ConstraintBuilder *builder) {
    Discretisation *body = builder->body;
    const size_t count = NODAL_COUNT * body->node_count;
    for (size_t at = 0; at < count; at++)
        if (builder->use[at] == FREE) {
            body->nonlocal[body->order] = at % NODAL_COUNT == NODAL_NONLOCAL;
            body->dof_maps[at] = new_unknown(body);
        }
    const uint32_t driver = (uint32_t)body->order;
    body->order += body->spec.reference_force > 0 ? 2 : 1;
    for (size_t at = 0; at < count; at++)
        if (body->dof_maps[at].count > 0 && body->dof_maps[at].unknown[0] == DRIVER)
            body->dof_maps[at].unknown[0] = driver;
}

/* Adds to the gauge the mean displacement of a group, along a direction. */
static bsc_status add_gauge_end(ConstraintBuilder *builder, const Group *group, Vector3 along) {
    Discretisation *body = builder->body;
    TRY(take_group(builder, group, body->spec.gauge.location));
    for (size_t node = 0; node < builder->mesh->node_count; node++) {
        const double share = builder->shares[node];
        add_to_node(body, node, point_scaled(share, along), body->gauge);
    }
    return BSC_OK;
}

static bsc_status place_gauge(ConstraintBuilder *builder) {
    const Gauge *gauge = &builder->body->spec.gauge;
    const Vector3 unit = unit_vector(gauge->direction);
    if (!gauge->from)
        return BSC_OK;
    TRY(add_gauge_end(builder, gauge->to, unit));
    return add_gauge_end(builder, gauge->from, point_scaled(-1, unit));
}

bsc_status bsc_constrain(Pool *pool, Pool *scratch, Discretisation *body, Error *error) {
    const Mesh *mesh = body->spec.mesh;
    const size_t boundaries = body->spec.boundary_count;
    const size_t most = NODAL_COUNT * body->node_count + FREEDOM_COUNT * boundaries + 2;
    ConstraintBuilder builder = {body,
                                 mesh,
                                 NEW(scratch, NodalUse, most),
                                 NEW(scratch, double, mesh->node_count),
                                 bsc_pool_allocate(scratch, boundaries, sizeof *builder.platens),
                                 error};
    body->dof_maps = NEW(pool, DofMap, most);
    body->nonlocal = NEW(pool, bool, most);
    body->gauge = NEW(pool, double, most);
    if (pool->failed || scratch->failed)
        return NO_MEMORY(error);
    mark_used(&builder);
    if (is_ring(body))
        TRY(hold_axis(&builder));
    for (size_t b = 0; b < boundaries; b++)
        TRY(tie_boundary(&builder, b));
    number_the_rest(&builder);
    return place_gauge(&builder);
}
