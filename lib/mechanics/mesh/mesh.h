/* A mesh: nodes, cells of dimension 0 to 3, and named groups of cells. The cells of its own
 * dimension are its elements. */
#ifndef BSC_MECHANICS_MESH_MESH_H
#define BSC_MECHANICS_MESH_MESH_H

#include "core/pool.h"
#include "linalg/cuboid.h"
#include "mechanics/mesh/shape.h"

#include <stdint.h>

/* No mesh that the library makes has more elements. */
enum { MAX_MADE_ELEMENTS = 2000000 };

typedef struct {
    const Shape *shape;
    uint32_t nodes[MAX_NODES];
    size_t tag, line; /* in the file, for messages */
} Cell;

typedef struct {
    const char *name; /* its number, if the file gives no name */
    size_t dimension;
    long tag;
    size_t count;
    uint32_t *cells;
} Group;

/* The exact shape of a mesh that was drawn on a grid and then bent. */
typedef struct {
    const void *self;
    Vector3 (*place)(const void *self, Vector3 on_grid);
    Vector3 *grid_nodes;
} Warp;

typedef struct {
    const char *file;
    size_t dimension; /* 2 or 3 */
    size_t node_count, cell_count, group_count;
    Vector3 *nodes;
    Cell *cells;
    Group *groups;
    Group *whole;         /* every element, known as "all" unless a group has that name */
    const Warp *warp;     /* or NULL */
    uint64_t fingerprint; /* of its file */
    bool is_of_rings;     /* the file says that its elements are axisymmetric */
} Mesh;

/* The derivatives of (x, y, z) along the reference axes; or the gradients of ξ, η and ζ. */
typedef struct {
    Vector3 along[AXES];
} CellMap;

CellMap bsc_cell_map(const Mesh *mesh, const Cell *cell, const Basis *basis);

/* Σ N_i v_i, for a vector at each node of the mesh. */
Vector3 bsc_interpolate(const Vector3 *vectors, const Cell *cell, const Basis *basis);
Vector3 bsc_cell_position(const Mesh *mesh, const Cell *cell, Vector3 place);

/* The same on the exact shape, if the mesh knows that. */
Vector3 bsc_true_position(const Mesh *mesh, const Cell *cell, Vector3 place);

/* Length, area or volume per unit of the reference cell; 1 for a point. That of an element is
 * negative if its nodes run the other way. */
double bsc_map_measure(CellMap map, size_t dimension);

/* Of an element. With it, ∇N = map_times(inverse, ∂N/∂ξ). */
CellMap bsc_map_inverse(CellMap map, size_t dimension);

static inline Vector3 map_times(const CellMap *map, Vector3 a) {
    return point_moved(point_moved(point_scaled(a.x, map->along[0]), a.y, map->along[1]), a.z,
                       map->along[2]);
}

/* ∇N of each node at a place in an element. */
void bsc_cell_gradients(const Mesh *mesh, const Cell *cell, Vector3 place, Vector3 *gradients);

/* ∫ N_i over the cell for each of its nodes. Returns their sum: the cell's measure. */
double bsc_cell_node_weights(const Mesh *mesh, const Cell *cell, double *weights);

double bsc_cell_measure(const Mesh *mesh, const Cell *cell); /* its length, area or volume */
Vector3 bsc_cell_centroid(const Mesh *mesh, const Cell *cell);
Cuboid bsc_cell_bounds(const Mesh *mesh, const Cell *cell); /* of its corners */
Cuboid bsc_group_bounds(const Mesh *mesh, const Group *group);

/* An element's length along each axis: the largest of the medians of a quadrilateral or a
 * hexahedron, and otherwise its bounds. */
Vector3 bsc_cell_extent(const Mesh *mesh, const Cell *cell);

/* 1, or −1 if an element's nodes run the other way. */
double bsc_cell_orientation(const Mesh *mesh, const Cell *cell);

size_t bsc_mesh_element_count(const Mesh *mesh);
double bsc_mesh_measure(const Mesh *mesh); /* its area or volume, with curved sides taken exactly */

static inline bool is_element(const Mesh *mesh, const Cell *cell) {
    return cell->shape->dimension == mesh->dimension;
}

/* The side of a square or a cube as large as an element. */
static inline double cell_size(const Mesh *mesh, const Cell *cell) {
    return side_of_measure(bsc_cell_measure(mesh, cell), mesh->dimension);
}

/* A side as a cell of its own, which runs as in the element's shape. */
Cell bsc_cell_side(const Cell *cell, size_t side);

/* "(x, y)" or "(x, y, z)" to so many digits, for a message. */
typedef struct {
    char text[80];
} PlaceText;

PlaceText bsc_place_text(size_t dimension, int digits, Vector3 at);

/* Refuses elements that are folded or flat, and solids that are inside out. Clockwise plane ones
 * are fine. */
bsc_status bsc_mesh_check(const Mesh *mesh, Error *error);

/* By name or number. The group must have cells. Gmsh numbers each dimension on its own, so where
 * elements and other cells answer to one name, `of_elements` says which are meant. */
bsc_status bsc_mesh_group(const Mesh *mesh, const char *name, bool of_elements, const Group **group,
                          Error *error);

/* Each node's share of a load spread evenly over the group, for all nodes of the mesh. */
void bsc_group_shares(const Mesh *mesh, const Group *group, double *shares);

/* Σ share × position over all nodes. */
Vector3 bsc_weighted_centre(const Mesh *mesh, const double *shares);

static inline PlaceText node_text(const Mesh *mesh, size_t node) {
    return bsc_place_text(mesh->dimension, 6, mesh->nodes[node]);
}

/* What the mesh pointed to is left as it is. */
bsc_status bsc_mesh_add_group(Pool *pool, Mesh *mesh, Group group, Error *error);

#endif
