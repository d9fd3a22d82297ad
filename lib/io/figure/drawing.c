#include "io/figure/drawing.h"

#include "mechanics/mesh/sides.h"

#include <stdlib.h>

/* The eye looks along this, or its mirror images, with z or y upwards. */
static const double TOWARDS_SIDE = 0.5, TOWARDS_TOP = 0.35;

/* A cut is moved by this share of its element, so that it meets no node. */
static const double CUT_OFFSET = 0.013;

typedef struct {
    Pool *pool;
    Mesh mesh;
    size_t worst; /* the most damaged cell */
    Vector3 right, up, ahead;
    CellDrawing drawing;
} Draughtsman;

static Draughtsman start_drawing(Pool *pool, const Record *snapshot) {
    const Record *x = bsc_record_find(snapshot, "x"), *y = bsc_record_find(snapshot, "y"),
                 *z = bsc_record_find(snapshot, "z"), *types = bsc_record_find(snapshot, "type");
    const double *nodes = bsc_record_find(snapshot, "nodes")->array,
                 *damage = bsc_record_find(snapshot, "cells.damage")->array;
    Draughtsman self = {.pool = pool,
                        .right = {1, 0, 0},
                        .up = {0, 1, 0},
                        .ahead = {0, 0, -1},
                        .drawing.about = "",
                        .mesh = {.dimension = z ? 3 : 2,
                                 .node_count = x->length,
                                 .cell_count = types->length,
                                 .nodes = NEW(pool, Vector3, x->length),
                                 .cells = NEW(pool, Cell, types->length)}};
    for (size_t n = 0; n < x->length && !pool->failed; n++)
        self.mesh.nodes[n] = (Vector3){x->array[n], y->array[n], z ? z->array[n] : 0};
    for (size_t c = 0; c < types->length && !pool->failed; c++) {
        Cell *cell = &self.mesh.cells[c];
        cell->shape = bsc_shape_of_gmsh_type((long)types->array[c]);
        for (size_t i = 0; i < cell->shape->node_count; i++)
            cell->nodes[i] = (uint32_t)*nodes++;
        self.worst = damage[c] > damage[self.worst] ? c : self.worst;
    }
    return self;
}

static void add_point(const Draughtsman *self, Vector3 at, CellOutline *outline) {
    outline->points[outline->count++] =
        (Pixel){point_dot(at, self->right), point_dot(at, self->up)};
    outline->distance += (point_dot(at, self->ahead) - outline->distance) / (double)outline->count;
}

static void add_outline(Draughtsman *self, CellOutline outline) {
    CellOutline *outlines =
        GROW(self->pool, CellOutline, self->drawing.outlines, self->drawing.count);
    if (outlines) {
        self->drawing.outlines = outlines;
        outlines[self->drawing.count++] = outline;
    }
}

/* Round its corners, and the middles of its edges. */
static void add_cell(Draughtsman *self, const Cell *cell, size_t index, double light) {
    const size_t corners = cell->shape->corners->node_count;
    CellOutline outline = {.cell = index, .light = light};
    for (size_t i = 0; i < corners; i++) {
        add_point(self, self->mesh.nodes[cell->nodes[i]], &outline);
        if (cell->shape->node_count > corners)
            add_point(self, self->mesh.nodes[cell->nodes[corners + i]], &outline);
    }
    add_outline(self, outline);
}

/* Bars are seen through the concrete. */
static CellDrawing with_bars(Draughtsman *self) {
    for (size_t c = 0; c < self->mesh.cell_count && !self->pool->failed; c++)
        if (!is_element(&self->mesh, &self->mesh.cells[c]))
            add_cell(self, &self->mesh.cells[c], c, 1);
    return self->drawing;
}

static Cuboid bounds_of(const Mesh *mesh) {
    Cuboid bounds = NO_CUBOID;
    for (size_t n = 0; n < mesh->node_count; n++)
        bounds = cuboid_with(bounds, mesh->nodes[n]);
    return bounds;
}

/* A body that is thinnest along z is taken as extruded, with y upwards. */
static size_t upward_axis(Vector3 sides) {
    return sides.z < smaller(sides.x, sides.y) ? ALONG_Y : ALONG_Z;
}

static void look_along(Draughtsman *self, Vector3 ahead, size_t upward) {
    const Vector3 right = point_cross(ahead, unit_vector(upward));
    self->ahead = point_scaled(1 / point_length(ahead), ahead);
    self->right = point_scaled(1 / point_length(right), right);
    self->up = point_cross(self->right, self->ahead);
}

static void face_the_damage(Draughtsman *self) {
    const Cuboid bounds = bounds_of(&self->mesh);
    const Vector3 sides = cuboid_sides(bounds),
                  off = point_minus(bsc_cell_centroid(&self->mesh, &self->mesh.cells[self->worst]),
                                    point_between(bounds.low, bounds.high));
    const size_t upward = upward_axis(sides),
                 thin = largest_axis(with_coordinate(point_scaled(-1, sides), upward, -INFINITY));
    const Vector3 eye =
        with_coordinate(with_coordinate(even_vector(TOWARDS_SIDE), thin, 1), upward, TOWARDS_TOP);
    look_along(self,
               (Vector3){-copysign(eye.x, off.x), -copysign(eye.y, off.y), -copysign(eye.z, off.z)},
               upward);
}

static int compare_distances(const void *first, const void *second) {
    const CellOutline *a = first, *b = second;
    return a->distance != b->distance ? (a->distance < b->distance ? 1 : -1)
                                      : (a->cell > b->cell) - (a->cell < b->cell);
}

/* The painter's method, on the free faces that are turned to the eye. */
static void add_surface(Draughtsman *self) {
    MeshSides sides = {0};
    Error unused;
    face_the_damage(self);
    if (bsc_mesh_sides(self->pool, &self->mesh, &sides, &unused) != BSC_OK)
        return;
    for (size_t k = 0; k < sides.count; k++) {
        if (!is_free_side(sides, k))
            continue;
        const Cell face = bsc_cell_side(&self->mesh.cells[sides.of[k].cell], sides.of[k].side);
        Basis basis;
        shape_basis(face.shape, bsc_shape_centre(face.shape), &basis);
        const CellMap map = bsc_cell_map(&self->mesh, &face, &basis);
        const Vector3 inward = point_cross(map.along[0], map.along[1]);
        if (point_dot(inward, self->ahead) > 0)
            add_cell(self, &face, sides.of[k].cell,
                     point_dot(inward, self->ahead) / point_length(inward));
    }
    if (self->drawing.outlines)
        qsort(self->drawing.outlines, self->drawing.count, sizeof(CellOutline), compare_distances);
    self->drawing.overlaps = true;
    self->drawing.about = " on the surface";
}

CellDrawing bsc_draw_cells(Pool *pool, const Record *snapshot) {
    Draughtsman self = start_drawing(pool, snapshot);
    if (self.mesh.dimension == 3 && !pool->failed)
        add_surface(&self);
    for (size_t c = 0; self.mesh.dimension == 2 && c < self.mesh.cell_count && !pool->failed; c++)
        if (is_element(&self.mesh, &self.mesh.cells[c]))
            add_cell(&self, &self.mesh.cells[c], c, 1);
    return with_bars(&self);
}

/* Puts the points of a convex polygon in order, by their angles about its middle. */
static void sort_round(CellOutline *outline) {
    Pixel middle = {0, 0}, *p = outline->points;
    for (size_t i = 0; i < outline->count; i++)
        middle = (Pixel){middle.x + p[i].x / (double)outline->count,
                         middle.y + p[i].y / (double)outline->count};
    for (size_t i = 1; i < outline->count; i++)
        for (size_t j = i; j > 0 && atan2(p[j].y - middle.y, p[j].x - middle.x) <
                                        atan2(p[j - 1].y - middle.y, p[j - 1].x - middle.x);
             j--) {
            const Pixel held = p[j];
            p[j] = p[j - 1];
            p[j - 1] = held;
        }
}

/* Each edge is in two faces, and runs upwards through the cut in one of them. */
static void add_slice(Draughtsman *self, size_t c, size_t axis, double level) {
    const Cell *cell = &self->mesh.cells[c];
    const Shape *shape = cell->shape->corners;
    CellOutline outline = {.cell = c, .light = 1};
    for (const ShapeSide *face = shape->sides; face < shape->sides + shape->side_count; face++)
        for (size_t i = 0; i < face->count; i++) {
            const Vector3 from = self->mesh.nodes[cell->nodes[face->corners[i]]],
                          to = self->mesh.nodes[cell->nodes[face->corners[(i + 1) % face->count]]];
            const double below = level - coordinate(from, axis),
                         above = coordinate(to, axis) - level;
            if (below > 0 && above >= 0)
                add_point(self, point_moved(from, below / (below + above), point_minus(to, from)),
                          &outline);
        }
    sort_round(&outline);
    if (outline.count > 2)
        add_outline(self, outline);
}

/* The cut shows the crack from the side: it is not across the largest normal strain. Of the other
 * two axes, it is across that along which the body is thinner. */
CellDrawing bsc_draw_cut(Pool *pool, const Record *snapshot) {
    static const char *const keys[] = {"cells.strain_xx", "cells.strain_yy", "cells.strain_zz"};
    Draughtsman self = start_drawing(pool, snapshot);
    double strains[AXES];
    if (pool->failed)
        return self.drawing;
    for (size_t k = 0; k < AXES; k++)
        strains[k] = bsc_record_find(snapshot, keys[k])->array[self.worst];
    const Cell *worst = &self.mesh.cells[self.worst];
    const Vector3 sides = cuboid_sides(bounds_of(&self.mesh));
    const size_t axis = largest_axis(with_coordinate(
        point_scaled(-1, sides), largest_axis(vector_of(strains, AXES)), -INFINITY));
    const double level = coordinate(point_moved(bsc_cell_centroid(&self.mesh, worst), CUT_OFFSET,
                                                bsc_cell_extent(&self.mesh, worst)),
                                    axis);
    look_along(&self, point_scaled(axis == ALONG_Y ? 1 : -1, unit_vector(axis)),
               axis == ALONG_Z ? ALONG_Y : ALONG_Z);
    for (size_t c = 0; c < self.mesh.cell_count; c++)
        if (is_element(&self.mesh, &self.mesh.cells[c]))
            add_slice(&self, c, axis, level);
    self.drawing.about = bsc_pool_print(pool, " on the cut %c = %.4g", "xyz"[axis], level);
    return with_bars(&self);
}
