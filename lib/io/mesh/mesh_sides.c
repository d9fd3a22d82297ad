#include "io/mesh/mesh_sides.h"

#include "mechanics/mesh/sides.h"

typedef struct {
    const Mesh *mesh;
    MeshSides sides;
    bool *clockwise; /* of each cell */
    bool mostly_clockwise;
    Error *error;
} SideCheck;

static SourceLocation location_of(const SideCheck *self, const Cell *cell) {
    return (SourceLocation){self->mesh->file, cell->line, NULL};
}

/* The side of its own that the element is on. */
static bool is_on_left(const SideCheck *self, const MeshSide *side) {
    return (side->turn > 0) != self->clockwise[side->cell];
}

/* Names first the element whose orientation differs from the majority's, as the likely fault. */
static bsc_status refuse_overlap(const SideCheck *self, size_t first, size_t second) {
    const bool first_is_odd = self->clockwise[first] != self->mostly_clockwise;
    const Cell *odd = &self->mesh->cells[first_is_odd ? first : second];
    const Cell *other = &self->mesh->cells[first_is_odd ? second : first];
    return BAD_INPUT_AT(self->error, location_of(self, odd),
                        "element %zu (%s) is inverted or overlaps element %zu: both lie on the "
                        "same side of the %s they share",
                        odd->tag, odd->shape->name, other->tag,
                        self->mesh->dimension == 3 ? "face" : "edge");
}

static bsc_status refuse_gap(const SideCheck *self, const MeshSide *a, const MeshSide *b,
                             const char *remedy) {
    const Cell *cell = &self->mesh->cells[a->cell], *other = &self->mesh->cells[b->cell];
    return BAD_INPUT_AT(self->error, location_of(self, cell),
                        "element %zu (%s) shares a side with element %zu (%s), so a gap would "
                        "open between them: %s",
                        cell->tag, cell->shape->name, other->tag, other->shape->name, remedy);
}

static bool is_quadratic(const Shape *shape) {
    return shape->corners != shape;
}

/* Only solids differ in whether a side has a node in its middle. */
static bool are_of_one_order(const Mesh *mesh, const MeshSide *a, const MeshSide *b) {
    const Shape *first = mesh->cells[a->cell].shape, *second = mesh->cells[b->cell].shape;
    size_t nodes[MAX_NODES];
    return is_quadratic(first) == is_quadratic(second) &&
           (first == second || mesh->dimension == 2 ||
            (bsc_side_nodes(first, a->side, nodes) == &bsc_quadrilateral9) ==
                (bsc_side_nodes(second, b->side, nodes) == &bsc_quadrilateral9));
}

/* A face of four corners does not fit two of three. */
static bsc_status check_free_face(const SideCheck *self, const MeshSide *face) {
    for (size_t left_out = 0; left_out < MAX_SIDE_CORNERS; left_out++) {
        MeshSide part = {.corners[MAX_SIDE_CORNERS - 1] = NO_NODE};
        for (size_t i = 0; i + 1 < MAX_SIDE_CORNERS; i++)
            part.corners[i] = face->corners[i + (i >= left_out)];
        const MeshSides like = bsc_sides_like(self->sides, &part);
        if (like.count > 0)
            return refuse_gap(
                self, face, like.of,
                "a face of four corners cannot meet one of three; join them by wedges");
    }
    return BSC_OK;
}

static bsc_status check_side(const SideCheck *self, size_t k) {
    const MeshSide *side = &self->sides.of[k];
    for (const MeshSide *other = side + 1;
         other < self->sides.of + self->sides.count && bsc_compare_sides(side, other) == 0;
         other++) {
        if (is_on_left(self, side) == is_on_left(self, other))
            return refuse_overlap(self, side->cell, other->cell);
        if (!are_of_one_order(self->mesh, side, other))
            return refuse_gap(self, side, other, "give them the same order");
    }
    return side->corners[MAX_SIDE_CORNERS - 1] != NO_NODE && is_free_side(self->sides, k)
               ? check_free_face(self, side)
               : BSC_OK;
}

bsc_status bsc_mesh_check_sides(Pool *scratch, const Mesh *mesh, Error *error) {
    SideCheck self = {
        .mesh = mesh, .clockwise = NEW(scratch, bool, mesh->cell_count), .error = error};
    size_t clockwise = 0;
    TRY(bsc_mesh_sides(scratch, mesh, &self.sides, error));
    for (const uint32_t *c = mesh->whole->cells; c < mesh->whole->cells + mesh->whole->count; c++)
        clockwise += self.clockwise[*c] = bsc_cell_orientation(mesh, &mesh->cells[*c]) < 0;
    self.mostly_clockwise = 2 * clockwise > mesh->whole->count;
    for (size_t k = 0; k < self.sides.count; k++)
        TRY(check_side(&self, k));
    return BSC_OK;
}
