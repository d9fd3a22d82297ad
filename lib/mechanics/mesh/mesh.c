/* The isoparametric map x(ξ) = Σ N_i(ξ) x_i of a cell, integrals over it, and the lookup of groups.
 */
#include "mechanics/mesh/mesh.h"

#include "core/choice.h"
#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* An element is flat where det J is below this share of a square or a cube on J's norm. */
static const double FLAT = 1e-10;

CellMap bsc_cell_map(const Mesh *mesh, const Cell *cell, const Basis *basis) {
    const Vector3 first = mesh->nodes[cell->nodes[0]];
    CellMap map = {0};
    for (size_t i = 1; i < cell->shape->node_count; i++) {
        const Vector3 arm = point_minus(mesh->nodes[cell->nodes[i]], first);
        for (size_t axis = 0; axis < AXES; axis++)
            map.along[axis] =
                point_moved(map.along[axis], coordinate(basis->of[i].slope, axis), arm);
    }
    return map;
}

Vector3 bsc_interpolate(const Vector3 *vectors, const Cell *cell, const Basis *basis) {
    Vector3 sum = ZERO_VECTOR;
    for (size_t i = 0; i < cell->shape->node_count; i++)
        sum = point_moved(sum, basis->of[i].value, vectors[cell->nodes[i]]);
    return sum;
}

Vector3 bsc_cell_position(const Mesh *mesh, const Cell *cell, Vector3 place) {
    Basis basis;
    shape_basis(cell->shape, place, &basis);
    return bsc_interpolate(mesh->nodes, cell, &basis);
}

Vector3 bsc_true_position(const Mesh *mesh, const Cell *cell, Vector3 place) {
    const Warp *warp = mesh->warp;
    return warp ? warp->place(warp->self,
                              bsc_cell_position(&(Mesh){.nodes = warp->grid_nodes}, cell, place))
                : bsc_cell_position(mesh, cell, place);
}

double bsc_map_measure(CellMap map, size_t dimension) {
    const Vector3 normal = point_cross(map.along[0], map.along[1]);
    if (dimension == 3)
        return point_dot(normal, map.along[2]);
    if (dimension == 2)
        return normal.x == 0 && normal.y == 0 ? normal.z : point_length(normal);
    return dimension == 1 ? point_length(map.along[0]) : 1;
}

CellMap bsc_map_inverse(CellMap map, size_t dimension) {
    const double factor = 1 / bsc_map_measure(map, dimension);
    const Vector3 a = map.along[0], b = map.along[1],
                  c = dimension == 3 ? map.along[2] : unit_vector(ALONG_Z);
    return (CellMap){{point_scaled(factor, point_cross(b, c)),
                      point_scaled(factor, point_cross(c, a)),
                      point_scaled(factor, point_cross(a, b))}};
}

void bsc_cell_gradients(const Mesh *mesh, const Cell *cell, Vector3 place, Vector3 *gradients) {
    Basis basis;
    shape_basis(cell->shape, place, &basis);
    const CellMap inverse = bsc_map_inverse(bsc_cell_map(mesh, cell, &basis), mesh->dimension);
    for (size_t i = 0; i < cell->shape->node_count; i++)
        gradients[i] = map_times(&inverse, basis.of[i].slope);
}

static double integrate_basis(const Mesh *mesh, const Cell *cell, size_t count,
                              const QuadraturePoint *rule, double *weights) {
    const Shape *shape = cell->shape;
    double total = 0;
    bsc_zero(shape->node_count, weights);
    for (const QuadraturePoint *point = rule; point < rule + count; point++) {
        Basis basis;
        shape_basis(shape, point->at, &basis);
        const double weight = point->weight * fabs(bsc_map_measure(bsc_cell_map(mesh, cell, &basis),
                                                                   shape->dimension));
        for (size_t i = 0; i < shape->node_count; i++)
            weights[i] += weight * basis.of[i].value;
        total += weight;
    }
    return total;
}

double bsc_cell_node_weights(const Mesh *mesh, const Cell *cell, double *weights) {
    return integrate_basis(mesh, cell, cell->shape->point_count, cell->shape->points, weights);
}

double bsc_cell_measure(const Mesh *mesh, const Cell *cell) {
    double weights[MAX_NODES];
    return bsc_cell_node_weights(mesh, cell, weights);
}

Vector3 bsc_cell_centroid(const Mesh *mesh, const Cell *cell) {
    double weights[MAX_NODES] = {0};
    const double total = bsc_cell_node_weights(mesh, cell, weights);
    Vector3 centroid = ZERO_VECTOR;
    for (size_t i = 0; i < cell->shape->node_count; i++)
        centroid = point_moved(centroid, weights[i] / total, mesh->nodes[cell->nodes[i]]);
    return centroid;
}

Cuboid bsc_cell_bounds(const Mesh *mesh, const Cell *cell) {
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < cell->shape->corners->node_count; i++)
        bounds = cuboid_with(bounds, mesh->nodes[cell->nodes[i]]);
    return bounds;
}

Cuboid bsc_group_bounds(const Mesh *mesh, const Group *group) {
    Cuboid bounds = NO_CUBOID;
    for (size_t k = 0; k < group->count; k++)
        bounds = cuboid_union(bounds, bsc_cell_bounds(mesh, &mesh->cells[group->cells[k]]));
    return bounds;
}

Vector3 bsc_cell_extent(const Mesh *mesh, const Cell *cell) {
    const Shape *corners = cell->shape->corners;
    Vector3 extent = ZERO_VECTOR;
    if (corners->simplex_axes > 0)
        return cuboid_sides(bsc_cell_bounds(mesh, cell));
    for (size_t axis = 0; axis < corners->dimension; axis++) {
        Vector3 sum = ZERO_VECTOR;
        for (size_t i = 0; i < corners->node_count; i++)
            sum =
                point_moved(sum, coordinate(corners->places[i], axis), mesh->nodes[cell->nodes[i]]);
        extent = point_larger(extent, point_absolute(sum));
    }
    return point_scaled(2 / (double)corners->node_count, extent);
}

/* bsc_mesh_check has shown that det J has one sign in each element. */
double bsc_cell_orientation(const Mesh *mesh, const Cell *cell) {
    Basis basis;
    shape_basis(cell->shape, cell->shape->points->at, &basis);
    return copysign(1, bsc_map_measure(bsc_cell_map(mesh, cell, &basis), mesh->dimension));
}

size_t bsc_mesh_element_count(const Mesh *mesh) {
    size_t count = 0;
    for (size_t c = 0; c < mesh->cell_count; c++)
        count += is_element(mesh, &mesh->cells[c]);
    return count;
}

/* A plane element's own rule is exact for its area. */
double bsc_mesh_measure(const Mesh *mesh) {
    QuadraturePoint rule[MAX_POINTS];
    double sum = 0, weights[MAX_NODES];
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        if (is_element(mesh, cell))
            sum +=
                mesh->dimension == 2
                    ? bsc_cell_measure(mesh, cell)
                    : integrate_basis(mesh, cell, bsc_fine_rule(cell->shape, rule), rule, weights);
    return sum;
}

Cell bsc_cell_side(const Cell *cell, size_t side) {
    size_t nodes[MAX_NODES];
    Cell own = {
        .shape = bsc_side_nodes(cell->shape, side, nodes), .tag = cell->tag, .line = cell->line};
    for (size_t i = 0; i < own.shape->node_count; i++)
        own.nodes[i] = cell->nodes[nodes[i]];
    return own;
}

PlaceText bsc_place_text(size_t dimension, int digits, Vector3 at) {
    PlaceText place;
    if (dimension == 3)
        snprintf(place.text, sizeof place.text, "(%.*g, %.*g, %.*g)", digits, at.x, digits, at.y,
                 digits, at.z);
    else
        snprintf(place.text, sizeof place.text, "(%.*g, %.*g)", digits, at.x, digits, at.y);
    return place;
}

/* The Jacobian must keep one sign, and not vanish, at the points of integration. */
static bool is_sound(const Mesh *mesh, const Cell *cell) {
    const Shape *shape = cell->shape;
    size_t positive = 0, negative = 0;
    for (size_t p = 0; p < shape->point_count; p++) {
        Basis basis;
        double squares = 0;
        shape_basis(shape, shape->points[p].at, &basis);
        const CellMap j = bsc_cell_map(mesh, cell, &basis);
        const double measure = bsc_map_measure(j, shape->dimension);
        for (size_t axis = 0; axis < AXES; axis++)
            squares += point_dot(j.along[axis], j.along[axis]);
        const double least =
            is_element(mesh, cell) ? FLAT * measure_of_side(sqrt(squares), mesh->dimension) : 0;
        positive += (is_element(mesh, cell) ? measure : fabs(measure)) > least;
        negative += measure < -least;
    }
    return positive == shape->point_count ||
           (mesh->dimension == 2 && negative == shape->point_count);
}

bsc_status bsc_mesh_check(const Mesh *mesh, Error *error) {
    for (size_t c = 0; c < mesh->cell_count; c++) {
        const Cell *cell = &mesh->cells[c];
        if (!is_sound(mesh, cell))
            return BAD_INPUT_AT(error, ((SourceLocation){mesh->file, cell->line, NULL}),
                                "element %zu (%s) is inverted or flat: check the order and the "
                                "positions of its nodes",
                                cell->tag, cell->shape->name);
    }
    if (bsc_mesh_element_count(mesh) == 0)
        return BAD_INPUT(error,
                         "%s: there are no triangles or quadrilaterals, and no solids; Gmsh saves "
                         "only what is in "
                         "a physical group, so the surface or the volume needs one too",
                         mesh->file);
    return BSC_OK;
}

/* Counts the groups that match and are of the kind wanted, or failing that of the other kind. */
static size_t match_groups(const Mesh *mesh, const char *name, bool by_number, bool of_elements,
                           const Group **group) {
    double number = 0;
    size_t wanted = 0, others = 0;
    if (by_number && !(bsc_number_parse(name, &number) && number > 0))
        return 0;
    for (size_t g = 0; g < mesh->group_count; g++) {
        const Group *each = &mesh->groups[g];
        if (by_number ? (double)each->tag != number : strcmp(each->name, name) != 0)
            continue;
        const bool is_wanted = (each->dimension == mesh->dimension) == of_elements;
        *group = is_wanted || wanted == 0 ? each : *group;
        ++*(is_wanted ? &wanted : &others);
    }
    return wanted > 0 ? wanted : others;
}

bsc_status bsc_mesh_group(const Mesh *mesh, const char *name, bool of_elements, const Group **group,
                          Error *error) {
    size_t matches = match_groups(mesh, name, false, of_elements, group);
    if (matches == 0)
        matches = match_groups(mesh, name, true, of_elements, group);
    if (matches == 0 && mesh->whole && strcmp(name, mesh->whole->name) == 0) {
        *group = mesh->whole;
        return BSC_OK;
    }
    if (matches == 0) {
        bsc_choose(CHOICES_IN(mesh->groups, mesh->group_count), "group", name, &matches, error);
        bsc_error_append(error, " in %s%s", mesh->file,
                         of_elements ? "; 'all' is every element" : "");
        return BSC_BAD_INPUT;
    }
    if (matches > 1)
        return BAD_INPUT(error, "%zu groups of %s are called '%s': give them different names",
                         matches, mesh->file, name);
    if ((*group)->count == 0)
        return BAD_INPUT(error, "group '%s' of %s is empty", name, mesh->file);
    return BSC_OK;
}

void bsc_group_shares(const Mesh *mesh, const Group *group, double *shares) {
    double total = 0, weights[MAX_NODES] = {0};
    bsc_zero(mesh->node_count, shares);
    for (size_t k = 0; k < group->count; k++) {
        const Cell *cell = &mesh->cells[group->cells[k]];
        total += bsc_cell_node_weights(mesh, cell, weights);
        for (size_t i = 0; i < cell->shape->node_count; i++)
            shares[cell->nodes[i]] += weights[i];
    }
    bsc_scale(mesh->node_count, 1 / total, shares);
}

Vector3 bsc_weighted_centre(const Mesh *mesh, const double *shares) {
    Vector3 centre = ZERO_VECTOR;
    for (size_t node = 0; node < mesh->node_count; node++)
        centre = point_moved(centre, shares[node], mesh->nodes[node]);
    return centre;
}

bsc_status bsc_mesh_add_group(Pool *pool, Mesh *mesh, Group group, Error *error) {
    Group *groups = NEW(pool, Group, mesh->group_count + 1);
    TRY(POOL_STATUS(pool, error));
    for (size_t g = 0; g < mesh->group_count; g++)
        groups[g] = mesh->groups[g];
    groups[mesh->group_count++] = group;
    mesh->groups = groups;
    return BSC_OK;
}
