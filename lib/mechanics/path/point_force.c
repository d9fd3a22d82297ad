#include "mechanics/path/point_force.h"

#include <math.h>

/* Damage within this many element sizes of a node is beside it. */
static const double NEAR = 1.5;

/* A force counts if, spread over one element, it makes this share of the stress at the damage. A
 * pin that only stops a rigid motion has none. */
static const double LEAST_SHARE = 0.2;

/* Σ Bᵀσ over the node's elements and their bars, which balances the load or the reaction on it. */
static Vector3 nodal_force(const NonlinearSystem *system, uint32_t node) {
    const Discretisation *body = system->body;
    const size_t dimension = body_dimension(body);
    Vector3 force = ZERO_VECTOR;
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        size_t i = 0;
        while (i < element->node_count && element->cell->nodes[i] != node)
            i++;
        if (i == element->node_count)
            continue;
        for (size_t g = element->first_point; g < end_point(element); g++) {
            const double *stress = system->at.stresses[g].of, weight = body->points[g].weight;
            const ShapeFunction own = point_basis(element, g)->own.of[i];
            const CellMap inverse = bsc_map_inverse(point_map(body, element, g), dimension);
            force = point_moved(force, weight, traction_on(stress, map_times(&inverse, own.slope)));
            force.x +=
                is_ring(body) ? weight * stress[ZZ] * own.value / bsc_point_position(body, g).x : 0;
        }
        for (const BarPoint *at = system->bars->of_elements[e]; at; at = at->next)
            force = point_moved(force, bar_volume(system->bars, at) * at->state.stress,
                                vector_of(at->geometry.row + dimension * i, dimension));
    }
    return force;
}

/* A force on a line of a solid is as singular as one on a point of a section. */
static bool is_concentrated(const Group *group, const Mesh *mesh) {
    return group->dimension + 1 < mesh->dimension;
}

static bool is_in_group(const Mesh *mesh, const Group *group, uint32_t node) {
    for (size_t k = 0; k < group->count; k++)
        for (size_t i = 0; i < mesh->cells[group->cells[k]].shape->node_count; i++)
            if (mesh->cells[group->cells[k]].nodes[i] == node)
                return true;
    return false;
}

/* What is left of that without the node's share of the loads and reactions on faces and elements.
 */
static double point_force(const NonlinearSystem *system, uint32_t node) {
    const DiscretisationSpec *spec = &system->body->spec;

    Vector3 force = nodal_force(system, node);
    bool is_held[AXES] = {is_ring(system->body) && spec->mesh->nodes[node].x == 0};

    for (size_t k = 0; k < spec->boundary_count; k++) {
        const Boundary *b = &spec->boundaries[k];

        if (is_concentrated(b->group, spec->mesh) || !is_in_group(spec->mesh, b->group, node))
            continue;
        force = point_moved(force,
                            -stage_factor(stage_of(b->load), system->stage,
                                          system->x[load_factor_index(system->body)]),
                            bsc_load_on_node(system->loads, k, node));
        for (size_t axis = 0; axis < AXES; axis++)
            is_held[axis] = is_held[axis] || b->rigid || b->held[axis];
    }
    return point_length((Vector3){is_held[ALONG_X] ? 0 : force.x, is_held[ALONG_Y] ? 0 : force.y,
                                  is_held[ALONG_Z] ? 0 : force.z});
}

static bool is_crushed(NonlinearSystem *system, const Step *step, uint32_t node) {
    const Discretisation *body = system->body;
    const size_t point = step->control.points[0];
    const Vector3 at = bsc_point_position(body, point);
    const double size =
        cell_size(body->spec.mesh, body->elements[body->points[point].element].cell);
    if (point_distance(body->spec.mesh->nodes[node], at) >= NEAR * size)
        return false;
    bsc_return_to(system, step);
    const double *stress = system->at.stresses[point].of;
    const double area =
        size * (body_dimension(body) == 3 ? size : depth_at(body->spec.thickness, at));
    return point_force(system, node) > LEAST_SHARE * sqrt(tensor_dot(stress, stress)) * area;
}

const Vector3 *bsc_crushed_point(NonlinearSystem *system, const Path *path) {
    const DiscretisationSpec *spec = &system->body->spec;
    const Step *peak = &path->steps[path->peak_step];
    if (peak->control.count == 0) /* no damage grows there */
        return NULL;
    for (const Boundary *b = spec->boundaries; b < spec->boundaries + spec->boundary_count; b++)
        for (size_t k = 0; is_concentrated(b->group, spec->mesh) && k < b->group->count; k++) {
            const Cell *cell = &spec->mesh->cells[b->group->cells[k]];
            for (size_t i = 0; i < cell->shape->node_count; i++)
                if (is_crushed(system, peak, cell->nodes[i]))
                    return &spec->mesh->nodes[cell->nodes[i]];
        }
    return NULL;
}
