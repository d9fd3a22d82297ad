/* A mesh of hexahedra is refined by halving one across any of its three directions. The cut runs on
 * through the layer of its neighbours, so the mesh conforms, and can be fine in one direction
 * alone. Any other mesh is cut into tetrahedra, which are bisected at their longest edge (Rivara
 * and Levin 1992). A face or a line is cut by the same rules, and so follows its elements. */
#include "mechanics/mesh/solid_grading.h"

#include "mechanics/mesh/solid_subdivision.h"

#include <stdlib.h>

enum { MAX_PARTS = 8 };

typedef struct {
    SolidSubdivision parts;
    SizeLimits limits;
    size_t most; /* elements */
} SolidGrader;

/* Each rule gives the parts of a piece, or none if it stays whole. */
typedef size_t (*CuttingRule)(SolidGrader *self, const CellPiece *piece, CellPiece *parts);

static uint32_t node_of(SolidGrader *self, const CellPiece *piece, size_t corner) {
    return bsc_piece_node(&self->parts, piece, piece->corners[corner]);
}

static Vector3 position_of(SolidGrader *self, const CellPiece *piece, PieceCorner corner) {
    const uint32_t node = bsc_piece_node(&self->parts, piece, corner);
    return self->parts.nodes[node];
}

/* Halves a piece across a reference axis. */
static size_t halve_across(const CellPiece *piece, size_t axis, CellPiece *parts) {
    const CellPiece whole = *piece;
    parts[0] = parts[1] = whole;
    for (size_t i = 0; i < whole.shape->node_count; i++) {
        const Vector3 place = whole.shape->places[i];
        parts[coordinate(place, axis) < 0].corners[i] =
            bsc_piece_corner_at(&whole, with_coordinate(place, axis, 0));
    }
    return 2;
}

/* The octahedron inside a tetrahedron gives four more, around its shortest diagonal. */
static void cut_octahedron(SolidGrader *self, const CellPiece *piece, CellPiece *parts) {
    static const uint8_t turns[][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}};
    const PieceCorner *c = piece->corners;
    double least = INFINITY;
    for (size_t k = 0; k < COUNT_OF(turns); k++) {
        const uint8_t *t = turns[k];
        const PieceCorner from = bsc_piece_middle(c[t[0]], c[t[1]]),
                          to = bsc_piece_middle(c[t[2]], c[t[3]]);
        const PieceCorner ring[] = {
            bsc_piece_middle(c[t[0]], c[t[2]]), bsc_piece_middle(c[t[0]], c[t[3]]),
            bsc_piece_middle(c[t[1]], c[t[3]]), bsc_piece_middle(c[t[1]], c[t[2]])};
        const Vector3 start = position_of(self, piece, from);
        const double length = point_distance(start, position_of(self, piece, to));
        for (size_t i = 0; length < least && i < 4; i++)
            parts[i] =
                (CellPiece){piece->shape, piece->root, {from, to, ring[i], ring[(i + 1) % 4]}};
        least = smaller(least, length);
    }
}

/* Halves every edge. A simplex, or a wedge's triangle, has a part at each corner and the rest
 * between them. */
static size_t halve_evenly(SolidGrader *self, const CellPiece *piece, CellPiece *parts) {
    const Shape *shape = piece->shape;
    const size_t axes = shape->simplex_axes, corners = axes + 1;
    size_t count = axes == 0 ? 1 : (size_t)1 << axes;
    parts[0] = *piece;
    for (size_t k = 0; axes > 0 && k <= corners; k++) {
        parts[k] = *piece;
        for (size_t i = 0; i < shape->node_count; i++)
            parts[k].corners[i] = bsc_piece_middle(
                piece->corners[i],
                piece->corners[i - i % corners + (k < corners ? k : (i + 1) % corners)]);
    }
    if (axes == 3)
        cut_octahedron(self, piece, parts + corners);
    for (size_t axis = axes; axis < shape->dimension; axis++, count *= 2)
        for (size_t k = count; k-- > 0;)
            halve_across(&parts[k], axis, parts + 2 * k);
    return count;
}

/* A face's triangles fan out from its lowest node, so that its two elements agree. */
static size_t add_fan(SolidGrader *self, const CellPiece *piece, const ShapeSide *face,
                      const PieceCorner *apex, CellPiece *parts) {
    size_t first = 0;
    for (size_t i = 1; i < face->count; i++)
        first = node_of(self, piece, face->corners[i]) < node_of(self, piece, face->corners[first])
                    ? i
                    : first;
    for (size_t k = 0; k + 2 < face->count; k++) {
        parts[k] =
            (CellPiece){.shape = apex ? &bsc_tetrahedron4 : &bsc_triangle3, .root = piece->root};
        for (size_t i = 0; i < 3; i++)
            parts[k].corners[i] =
                piece->corners[face->corners[(first + (i > 0 ? k + i : 0)) % face->count]];
        parts[k].corners[3] = apex ? *apex : parts[k].corners[0];
    }
    return face->count - 2U;
}

/* The cones from the lowest node to the faces that do not have it (Dompierre et al. 1999). */
static size_t cut_into_simplices(SolidGrader *self, const CellPiece *piece, CellPiece *parts) {
    const Shape *shape = piece->shape;
    size_t apex = 0, count = 0;
    if (shape->dimension < 2 || is_simplex(shape))
        return 0;
    if (shape->dimension == 2)
        return add_fan(self, piece, &(ShapeSide){4, {0, 1, 2, 3}}, NULL, parts);
    for (size_t i = 1; i < shape->node_count; i++)
        apex = node_of(self, piece, i) < node_of(self, piece, apex) ? i : apex;
    for (const ShapeSide *face = shape->sides; face < shape->sides + shape->side_count; face++) {
        bool has_apex = false;
        for (size_t i = 0; i < face->count; i++)
            has_apex = has_apex || face->corners[i] == apex;
        count += has_apex ? 0 : add_fan(self, piece, face, &piece->corners[apex], parts + count);
    }
    return count;
}

static bool is_cut(const SolidGrader *self, const CellPiece *piece, size_t from, size_t to) {
    return bsc_is_piece_corner(&self->parts,
                               bsc_piece_middle(piece->corners[from], piece->corners[to]));
}

static Cuboid bounds_of(SolidGrader *self, const CellPiece *piece, Vector3 *positions) {
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < piece->shape->node_count; i++)
        bounds = cuboid_with(bounds, positions[i] = position_of(self, piece, piece->corners[i]));
    return bounds;
}

/* Of edges that are equally long, that with the higher label counts as longer. */
static size_t bisect_simplex(SolidGrader *self, const CellPiece *piece, CellPiece *parts) {
    Vector3 at[MAX_CORNERS];
    const Cuboid bounds = bounds_of(self, piece, at);
    bool must = piece->shape->dimension == 3 &&
                bsc_is_too_long(&self->limits, bounds, cuboid_sides(bounds));
    double longest = -1;
    uint64_t highest = 0;
    for (size_t i = 1; i < piece->shape->node_count; i++)
        for (size_t j = 0; j < i; j++) {
            const PieceCorner middle = bsc_piece_middle(piece->corners[i], piece->corners[j]);
            const double length = point_distance(at[i], at[j]);
            must = must || bsc_is_piece_corner(&self->parts, middle);
            if (length < longest || (length == longest && middle.label.of[0] < highest))
                continue;
            longest = length;
            highest = middle.label.of[0];
            parts[0] = parts[1] = *piece;
            parts[0].corners[i] = parts[1].corners[j] = middle;
        }
    return must ? 2 : 0;
}

static size_t bisect(SolidGrader *self, const CellPiece *piece, CellPiece *parts) {
    const Shape *shape = piece->shape;
    Vector3 at[MAX_CORNERS];
    if (shape->simplex_axes > 0)
        return bisect_simplex(self, piece, parts);
    const Cuboid bounds = bounds_of(self, piece, at);
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        Vector3 median = ZERO_VECTOR;
        bool must = false;
        for (size_t i = 0; i < shape->node_count; i++) {
            const Vector3 place = shape->places[i];
            median =
                point_moved(median, 2 * coordinate(place, axis) / (double)shape->node_count, at[i]);
            must = must ||
                   (coordinate(place, axis) < 0 &&
                    is_cut(self, piece, i, bsc_node_at(shape, with_coordinate(place, axis, 1))));
        }
        if (must || (shape->dimension == 3 && bsc_is_too_long(&self->limits, bounds, median)))
            return halve_across(piece, axis, parts);
    }
    return 0;
}

static bool can_go_on(const SolidGrader *self) {
    return self->parts.element_count <= self->most && !self->parts.pool->failed;
}

/* Cuts each piece, and its parts again, until the rule leaves them. False if it cuts none. */
static bool cut_by(SolidGrader *self, CuttingRule rule) {
    const size_t before = self->parts.piece_count;
    for (size_t k = 0; k < self->parts.piece_count && can_go_on(self);) {
        CellPiece parts[MAX_PARTS];
        const size_t count = rule(self, &self->parts.pieces[k], parts);
        bsc_replace_piece(&self->parts, k, count, parts);
        k += count == 0;
    }
    return self->parts.piece_count > before;
}

/* The parts of each piece follow each other. */
static void halve_all(SolidGrader *self) {
    const SolidSubdivision old = self->parts;
    self->parts.pieces = NULL;
    self->parts.piece_count = self->parts.element_count = 0;
    for (size_t k = 0; k < old.piece_count && !old.pool->failed; k++) {
        CellPiece parts[MAX_PARTS];
        const size_t count = halve_evenly(self, &old.pieces[k], parts);
        bsc_replace_piece(&self->parts, self->parts.piece_count, count, parts);
    }
}

/* Those of one coarse cell come together, so that regions stay in few sets. */
static int compare_pieces(const void *first, const void *second) {
    const CellPiece *a = first, *b = second;
    if (a->root != b->root)
        return a->root < b->root ? -1 : 1;
    for (size_t i = 0; i < a->shape->node_count; i++)
        if (a->corners[i].label.of[0] != b->corners[i].label.of[0])
            return a->corners[i].label.of[0] < b->corners[i].label.of[0] ? -1 : 1;
    return 0;
}

static bool has_only_hexahedra(const Mesh *mesh) {
    for (const Cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        if (is_element(mesh, cell) && cell->shape->corners != &bsc_hexahedron8)
            return false;
    return true;
}

typedef struct {
    bool makes_tetrahedra, is_graded;
    MeshPlan plan;
} SolidCutting;

static bsc_status cut_with(Pool *pool, Pool *scratch, SolidCutting how, Mesh *mesh, Error *error) {
    SolidGrader self = {.limits = bsc_size_limits(scratch, how.plan.sizes, 3),
                        .most = most_before_halving(&how.plan, 3)};
    TRY(bsc_solid_subdivision_init(scratch, mesh, &self.parts, error));
    if (how.makes_tetrahedra)
        cut_by(&self, cut_into_simplices);
    while (how.is_graded && cut_by(&self, bisect))
        continue;
    TRY(POOL_STATUS(scratch, error));
    if (!can_go_on(&self))
        return NO_ANSWER(error, "the mesh would have too many elements");
    qsort(self.parts.pieces, self.parts.piece_count, sizeof(CellPiece), compare_pieces);
    for (size_t k = 0; k < how.plan.halvings; k++)
        halve_all(&self);
    return bsc_solid_subdivision_mesh(pool, &self.parts, how.is_graded, mesh, error);
}

static bsc_status cut(Pool *pool, SolidCutting how, Mesh *mesh, Error *error) {
    Pool scratch = {0};
    const bsc_status status = cut_with(pool, &scratch, how, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}

bsc_status bsc_refine_solids(Pool *pool, Mesh *mesh, Error *error) {
    return cut(pool, (SolidCutting){.plan.halvings = 1}, mesh, error);
}

bsc_status bsc_grade_solids(Pool *pool, const MeshPlan *plan, Mesh *mesh, Error *error) {
    return cut(pool, (SolidCutting){!has_only_hexahedra(mesh), true, *plan}, mesh, error);
}

bsc_status bsc_cut_into_tetrahedra(Pool *pool, Mesh *mesh, Error *error) {
    return cut(pool, (SolidCutting){.makes_tetrahedra = true}, mesh, error);
}
