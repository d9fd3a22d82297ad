#include "mechanics/mesh/extrusion.h"

#include "mechanics/mesh/derived_mesh.h"
#include "mechanics/mesh/solid_grading.h"

typedef struct {
    const Extrusion *extrusion;
    const Mesh *plane;
    Pool *scratch;
    bool has_middles; /* the solids have nodes within their layers */
    bool has_centres; /* and in the middles of their faces */
    /* Of each plane node on each level and between two; from 1, and 0 for none. */
    uint32_t *numbers;
    size_t node_count;
    Vector3 *nodes, *grid_nodes;
    CellList cells;
} Extruder;

static const Shape *solid_of(const Extruder *self, const Shape *section) {
    const Shape *wanted = self->extrusion->solid;
    if (wanted && !is_simplex(wanted))
        return wanted;
    for (size_t k = 0;; k++) {
        const Shape *shape = bsc_choice_row(bsc_shapes(), k);
        if (shape->section && shape->section->gmsh_type == section->gmsh_type)
            return shape;
    }
}

/* A step is half a layer. */
static uint32_t node_at(Extruder *self, uint32_t plane_node, size_t step) {
    const double *levels = self->extrusion->levels + step / 2;
    const Warp *warp = self->plane->warp;
    const double z = step % 2 ? (levels[0] + levels[1]) / 2 : levels[0];
    uint32_t *number = &self->numbers[step * self->plane->node_count + plane_node];
    if (*number == 0) {
        self->nodes[self->node_count] = with_coordinate(self->plane->nodes[plane_node], ALONG_Z, z);
        self->grid_nodes[self->node_count] =
            with_coordinate((warp ? warp->grid_nodes : self->plane->nodes)[plane_node], ALONG_Z, z);
        *number = (uint32_t)++self->node_count;
    }
    return *number - 1;
}

/* The cell's last reference axis runs along z. It runs down if the section is clockwise. */
static void add_layer(Extruder *self, uint32_t root, size_t layer, const Shape *shape) {
    const Cell *section = &self->plane->cells[root];
    const size_t axis = section->shape->dimension;
    const double sense = axis == 2 ? bsc_cell_orientation(self->plane, section) : 1;
    Cell cell = {.shape = shape, .tag = self->cells.count + 1, .line = section->line};
    for (size_t i = 0; i < shape->node_count; i++) {
        const Vector3 place = shape->places[i];
        const size_t own = bsc_node_at(section->shape, with_coordinate(place, axis, 0));
        cell.nodes[i] = node_at(self, section->nodes[own],
                                2 * layer + (size_t)(1 + sense * coordinate(place, axis)));
    }
    bsc_list_cell(self->scratch, &self->cells, cell, root);
}

static const Shape *shape_for(const Extruder *self, const Shape *section) {
    if (section->dimension == 2)
        return solid_of(self, section);
    if (section->dimension == 0)
        return self->has_middles ? &bsc_line3 : &bsc_line2;
    if (section == &bsc_line2)
        return &bsc_quadrilateral4;
    return self->has_centres ? &bsc_quadrilateral9 : &bsc_quadrilateral8;
}

static void add_cells(Extruder *self, bool of_elements) {
    for (uint32_t c = 0; c < self->plane->cell_count; c++) {
        const Cell *section = &self->plane->cells[c];
        if (is_element(self->plane, section) != of_elements)
            continue;
        const Shape *shape = shape_for(self, section->shape);
        self->has_middles = self->has_middles || shape != shape->corners;
        self->has_centres = self->has_centres ||
                            (of_elements && shape->node_count == 3 * section->shape->node_count);
        for (size_t layer = 0; layer < self->extrusion->layer_count; layer++)
            add_layer(self, c, layer, shape);
    }
}

/* The ends come from no cell of any group, so they have the one after the last as their root. */
static Group add_end(Pool *pool, Extruder *self, size_t end) {
    const Mesh *plane = self->plane;
    Group group = {.name = self->extrusion->end_names[end],
                   .dimension = 2,
                   .cells = NEW(pool, uint32_t, plane->cell_count)};
    for (const Cell *section = plane->cells;
         group.cells && section < plane->cells + plane->cell_count; section++) {
        Cell face = *section;
        if (!is_element(plane, section))
            continue;
        for (size_t i = 0; i < face.shape->node_count; i++)
            face.nodes[i] = node_at(self, face.nodes[i], 2 * end * self->extrusion->layer_count);
        group.cells[group.count++] = (uint32_t)self->cells.count;
        bsc_list_cell(self->scratch, &self->cells, face, (uint32_t)plane->cell_count);
    }
    return group;
}

static bsc_status finish(Pool *pool, const Extruder *self, const Group *ends, Mesh *mesh,
                         Error *error) {
    Mesh plane = *self->plane;
    plane.cell_count++;
    TRY(bsc_derived_mesh(pool, self->scratch, &plane, &self->cells, self->node_count, self->nodes,
                         mesh, error));

    if (plane.warp) {
        const Warp warp = {plane.warp->self, plane.warp->place,
                           COPY(pool, Vector3, self->grid_nodes, self->node_count)};
        mesh->warp = COPY(pool, Warp, &warp, 1);
    }
    TRY(bsc_mesh_add_group(pool, mesh, ends[0], error));
    return bsc_mesh_add_group(pool, mesh, ends[1], error);
}

static bsc_status extrude(Pool *pool, Pool *scratch, const Extrusion *extrusion, Mesh *mesh,
                          Error *error) {
    const Mesh plane = *mesh;
    const size_t room = (2 * extrusion->layer_count + 1) * plane.node_count;
    Extruder self = {.extrusion = extrusion,
                     .plane = &plane,
                     .scratch = scratch,
                     .numbers = NEW(scratch, uint32_t, room),
                     .nodes = NEW(scratch, Vector3, room),
                     .grid_nodes = NEW(scratch, Vector3, room)};
    Group ends[2];
    TRY(POOL_STATUS(scratch, error));
    add_cells(&self, true);
    add_cells(&self, false);
    for (size_t end = 0; end < 2; end++)
        ends[end] = add_end(pool, &self, end);
    TRY(finish(pool, &self, ends, mesh, error));
    return extrusion->solid && is_simplex(extrusion->solid)
               ? bsc_cut_into_tetrahedra(pool, mesh, error)
               : BSC_OK;
}

bsc_status bsc_mesh_extrude(Pool *pool, const Extrusion *extrusion, Mesh *mesh, Error *error) {
    const size_t parts = extrusion->solid && is_simplex(extrusion->solid) ? 3 : 1;
    if (parts * extrusion->layer_count * bsc_mesh_element_count(mesh) > MAX_MADE_ELEMENTS)
        return BAD_INPUT(error, "with %zu layers the mesh would have more than %d elements",
                         extrusion->layer_count, MAX_MADE_ELEMENTS);
    Pool scratch = {0};
    const bsc_status status = extrude(pool, &scratch, extrusion, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}

bsc_status bsc_mesh_extrude_evenly(Pool *pool, EvenLayers layers, const Shape *solid, Mesh *mesh,
                                   Error *error) {
    const double width = sqrt(bsc_mesh_measure(mesh) / (double)bsc_mesh_element_count(mesh));
    const size_t count =
        layers.count > 0 ? layers.count
                         : (size_t)fmin(fmax(round(layers.length / width), 2), MAX_MADE_ELEMENTS);
    double *levels = NEW(pool, double, count + 1);
    TRY(POOL_STATUS(pool, error));
    for (size_t k = 0; k <= count; k++)
        levels[k] = layers.length * ((double)k / (double)count);
    return bsc_mesh_extrude(pool, &(Extrusion){count, levels, solid, {"front", "back"}}, mesh,
                            error);
}
