/* The segment is cut wherever its line crosses a side of an element near it. The middle of each
 * piece then tells its element. */
#include "mechanics/mesh/segment.h"

#include <stdlib.h>

/* A point may be outside an element by this share of its size, and cuts that are closer than the
 * second share of the segment are one. */
static const double TOLERANCE = 1e-6, SAME_CUT = 1e-9;

/* A curved side may bulge beyond the bounds of the nodes by this share of their extent. */
static const double BULGE = 0.15;

enum { NEWTON_STEPS = 20 };
static const double SETTLED = 1e-13;

typedef struct {
    Pool *pool;
    const Mesh *mesh;
    LineSegment segment;
    size_t near_count, cut_count;
    size_t *near; /* the elements that it may run through */
    SideCrossing *cuts;
} Cutter;

/* Newton's method for the place in a cell at which x(ξ) is a point. For a side, `along` is the
 * direction of a line through the point, and the next coordinate says how far along that it is. */
static Vector3 place_of(const Mesh *mesh, const Cell *cell, Vector3 at, Vector3 along,
                        Vector3 place) {
    const size_t own = cell->shape->dimension;
    double change = 1;
    for (int k = 0; k < NEWTON_STEPS && change > SETTLED; k++) {
        Basis basis;
        shape_basis(cell->shape, place, &basis);
        CellMap map = bsc_cell_map(mesh, cell, &basis);
        Vector3 gap = point_minus(at, bsc_interpolate(mesh->nodes, cell, &basis));
        if (!is_element(mesh, cell)) {
            map.along[own] = point_scaled(-1, along);
            gap = point_moved(gap, coordinate(place, own), along);
        }
        const CellMap inverse = bsc_map_inverse(map, mesh->dimension);
        const Vector3 step = {point_dot(inverse.along[0], gap), point_dot(inverse.along[1], gap),
                              point_dot(inverse.along[2], gap)};
        place = point_moved(place, 1, step);
        change = point_length(step);
    }
    return change <= TOLERANCE ? place : even_vector(NAN);
}

Vector3 bsc_cell_coordinates(const Mesh *mesh, const Cell *cell, Vector3 at) {
    return place_of(mesh, cell, at, ZERO_VECTOR, bsc_shape_centre(cell->shape));
}

static Cuboid reach_of(const Mesh *mesh, const Cell *cell) {
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < cell->shape->node_count; i++)
        bounds = cuboid_with(bounds, mesh->nodes[cell->nodes[i]]);
    return cuboid_scaled(bounds, 1 + 2 * BULGE);
}

static bool holds(const Mesh *mesh, const Cell *cell, Vector3 at) {
    if (cuboid_distance(reach_of(mesh, cell), (Cuboid){at, at}) > 0)
        return false;
    const Vector3 place = bsc_cell_coordinates(mesh, cell, at);
    return isfinite(place.x) && bsc_beyond_shape(cell->shape, place) <= TOLERANCE;
}

/* Where the segment's line meets a side, from a place near that. NaN if there is none. */
static SideCrossing crossing_from(const Mesh *mesh, LineSegment segment, const Cell *side,
                                  Vector3 start) {
    const Vector3 place =
        place_of(mesh, side, segment.from, point_minus(segment.to, segment.from), start);
    return (SideCrossing){*side, place, coordinate(place, side->shape->dimension)};
}

double bsc_crossing_share(const Mesh *mesh, LineSegment segment, const SideCrossing *crossing) {
    const double share = crossing->side.shape
                             ? crossing_from(mesh, segment, &crossing->side, crossing->place).share
                             : NAN;
    return isfinite(share) ? share : crossing->share;
}

static void add_cut(Cutter *self, SideCrossing cut) {
    SideCrossing *cuts = GROW(self->pool, SideCrossing, self->cuts, self->cut_count);
    if (cuts) {
        self->cuts = cuts;
        cuts[self->cut_count++] = cut;
    }
}

/* A side that lies along the segment does not cut it. */
static bool is_along(const Mesh *mesh, LineSegment segment, const SideCrossing *crossing) {
    const size_t own = crossing->side.shape->dimension;
    Basis basis;
    shape_basis(crossing->side.shape, crossing->place, &basis);
    CellMap map = bsc_cell_map(mesh, &crossing->side, &basis);
    const double measure = fabs(bsc_map_measure(map, own));
    map.along[own] = point_minus(segment.to, segment.from);
    return fabs(bsc_map_measure(map, own + 1)) <=
           TOLERANCE * measure * point_length(map.along[own]);
}

/* A curved side may be crossed twice, so the search starts from each corner. A side that lies along
 * the segment does not cut it. */
static void cut_at_side(Cutter *self, Cell side) {
    for (size_t i = 0; i < side.shape->corners->node_count; i++) {
        const SideCrossing cut =
            crossing_from(self->mesh, self->segment, &side, side.shape->places[i]);
        if (cut.share > SAME_CUT && cut.share < 1 - SAME_CUT &&
            bsc_beyond_shape(side.shape, cut.place) <= TOLERANCE &&
            !is_along(self->mesh, self->segment, &cut))
            add_cut(self, cut);
    }
}

/* Whether the segment comes within the sphere around a cuboid. */
static bool is_near(LineSegment segment, Cuboid reach) {
    const Vector3 along = point_minus(segment.to, segment.from),
                  middle = point_between(reach.low, reach.high);
    const double share =
        point_dot(point_minus(middle, segment.from), along) / point_dot(along, along);
    return point_distance(segment_point(segment, fmin(fmax(share, 0), 1)), middle) <=
           point_distance(reach.high, middle);
}

static int compare_cuts(const void *first, const void *second) {
    const SideCrossing *a = first, *b = second;
    return (a->share > b->share) - (a->share < b->share);
}

static void find_cuts(Cutter *self) {
    add_cut(self, (SideCrossing){.share = 0});
    for (size_t c = 0; c < self->mesh->cell_count; c++) {
        const Cell *cell = &self->mesh->cells[c];
        if (!is_element(self->mesh, cell) || !is_near(self->segment, reach_of(self->mesh, cell)))
            continue;
        self->near[self->near_count++] = c;
        for (size_t side = 0; side < cell->shape->corners->side_count; side++)
            cut_at_side(self, bsc_cell_side(cell, side));
    }
    add_cut(self, (SideCrossing){.share = 1});
}

static bool share_a_node(const Cell *a, const Cell *b) {
    for (size_t i = 0; i < a->shape->node_count; i++)
        for (size_t j = 0; j < b->shape->node_count; j++)
            if (a->nodes[i] == b->nodes[j])
                return true;
    return false;
}

/* Of the elements that hold the piece, one that is joined to the last piece's. */
static bsc_status place_piece(const Cutter *self, const Cell *last, SegmentPiece *piece,
                              Error *error) {
    const Vector3 at =
        segment_point(self->segment, (piece->ends[0].share + piece->ends[1].share) / 2);
    bool is_inside = false;
    for (size_t k = 0; k < self->near_count; k++) {
        const Cell *cell = &self->mesh->cells[piece->cell = self->near[k]];
        if (!holds(self->mesh, cell, at))
            continue;
        if (!last || share_a_node(cell, last))
            return BSC_OK;
        is_inside = true;
    }
    const Vector3 start = segment_point(self->segment, piece->ends[0].share);
    return is_inside ? NO_ANSWER(error, "crosses a cut in the mesh at %s, and would be cut with it",
                                 bsc_place_text(self->mesh->dimension, 6, start).text)
                     : NO_ANSWER(error, "lies outside the mesh at %s",
                                 bsc_place_text(self->mesh->dimension, 6, at).text);
}

bsc_status bsc_cut_segment(Pool *pool, const Mesh *mesh, LineSegment segment, size_t *count,
                           SegmentPiece **pieces, Error *error) {
    Cutter self = {pool, mesh, segment, 0, 0, NEW(pool, size_t, mesh->cell_count), NULL};
    TRY(POOL_STATUS(pool, error));
    find_cuts(&self);
    SegmentPiece *made = *pieces = NEW(pool, SegmentPiece, self.cut_count);
    if (pool->failed || !self.cuts)
        return NO_MEMORY(error);
    qsort(self.cuts, self.cut_count, sizeof *self.cuts, compare_cuts);
    *count = 0;
    for (const SideCrossing *start = self.cuts, *end = start + 1; end < self.cuts + self.cut_count;
         end++) {
        if (end->share - start->share < SAME_CUT)
            continue;
        made[*count] = (SegmentPiece){0, {*start, *end}};
        TRY(place_piece(&self, *count > 0 ? &mesh->cells[made[*count - 1].cell] : NULL,
                        &made[*count], error));
        ++*count;
        start = end;
    }
    return BSC_OK;
}
