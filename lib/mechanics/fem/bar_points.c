/* Where the bars' Gauss points are. They are placed anew whenever an end has moved. */
#include "mechanics/fem/bars.h"

#include "linalg/dense.h"

#include <string.h>

bsc_status bsc_bars_init(Pool *pool, const Discretisation *body, Bars *bars, Error *error) {
    *bars = (Bars){.body = body,
                   .numbers = NEW(pool, double, number_count(body)),
                   .of_elements = NEW(pool, const BarPoint *, body->element_count),
                   .cut_pool = bsc_pool_child(pool)};
    return POOL_STATUS(pool, error);
}

/* ε = t · ∇u t along the unit vector t, or in a hoop u_x/x. A hoop has ξ = 0. */
BarGeometry bsc_bar_geometry(const Discretisation *body, const BarPoint *point, LineSegment bar) {
    const Mesh *mesh = body->spec.mesh;
    const Cell *cell = body->elements[point->element].cell;
    const double start = bsc_crossing_share(mesh, bar, &point->piece.ends[0]);
    const double half = (bsc_crossing_share(mesh, bar, &point->piece.ends[1]) - start) / 2;
    const double length = point_distance(bar.from, bar.to);
    const Vector3 at = segment_point(bar, start + half * (1 + point->xi));
    const Vector3 place = bsc_cell_coordinates(mesh, cell, at);
    BarGeometry geometry = {point->xi == 0 ? 2 * PI * at.x : half * length, {0}};
    if (point->xi == 0) {
        Basis basis;
        shape_basis(cell->shape, place, &basis);
        for (size_t i = 0; i < cell->shape->node_count; i++)
            geometry.row[2 * i] = basis.of[i].value / at.x;
        return geometry;
    }
    const Vector3 t = point_scaled(1 / length, point_minus(bar.to, bar.from));
    Vector3 gradients[MAX_NODES];
    bsc_cell_gradients(mesh, cell, place, gradients);
    for (size_t i = 0; i < cell->shape->node_count; i++)
        for (size_t axis = 0; axis < mesh->dimension; axis++)
            geometry.row[mesh->dimension * i + axis] =
                coordinate(t, axis) * point_dot(t, gradients[i]);
    return geometry;
}

static bsc_status add_point(Bars *bars, BarPoint point, LineSegment segment, Error *error) {
    bars->points = GROW(bars->cut_pool, BarPoint, bars->points, bars->count);
    TRY(POOL_STATUS(bars->cut_pool, error));
    point.element = bsc_element_of_cell(bars->body, point.piece.cell);
    point.geometry = bsc_bar_geometry(bars->body, &point, segment);
    bars->points[bars->count++] = point;
    return BSC_OK;
}

static bsc_status add_bar(Pool *scratch, Bars *bars, size_t bar, Error *error) {
    const LineSegment segment = segment_of(bars->numbers + bar_place(bars->body, bar));
    const bool is_hoop = point_distance(segment.from, segment.to) == 0;
    SegmentPiece *pieces = NULL;
    size_t count = 0;
    if (is_hoop && !is_ring(bars->body))
        return NO_ANSWER(error, "has no length; only in an axisymmetric body is that a hoop");
    if (is_hoop && !(segment.from.x > 0))
        return NO_ANSWER(error, "is a hoop, so its radius x must be positive, but is %g",
                         segment.from.x);
    TRY(bsc_cut_segment(scratch, bars->body->spec.mesh, segment, &count, &pieces, error));
    for (size_t k = 0; k < count; k++)
        for (int side = is_hoop ? 0 : -1; side <= 1; side += 2)
            TRY(add_point(bars, (BarPoint){.bar = bar, .piece = pieces[k], .xi = side * G2},
                          segment, error));
    return BSC_OK;
}

static bsc_status place_points(Bars *bars, size_t *faulty, Error *error) {
    bsc_status status = BSC_OK;
    bsc_pool_release(bars->cut_pool);
    memset(bars->of_elements, 0, bars->body->element_count * sizeof(const BarPoint *));
    bars->points = NULL;
    bars->count = 0;
    for (size_t bar = 0; bar < bars->body->spec.bar_count && status == BSC_OK; bar++) {
        Pool scratch = {0};
        *faulty = bar_place(bars->body, bar);
        status = add_bar(&scratch, bars, bar, error);
        bsc_pool_release(&scratch);
    }
    if (status == BSC_NO_ANSWER)
        bsc_error_prepend(error, "the bar ");
    bars->count = status == BSC_OK ? bars->count : 0;
    for (size_t k = 0; k < bars->count; k++) {
        bars->points[k].next = bars->of_elements[bars->points[k].element];
        bars->of_elements[bars->points[k].element] = &bars->points[k];
    }
    return status;
}

static const char *demand(const double *numbers, size_t place) {
    if (place == BAR_HARDENING)
        return numbers[place] >= 0 && numbers[place] < numbers[BAR_YOUNG]
                   ? NULL
                   : "zero or positive, and below young";
    return numbers[place] > 0 ? NULL : "positive";
}

bsc_status bsc_bars_set(Bars *bars, const double *numbers, size_t *faulty, Error *error) {
    const Discretisation *body = bars->body;
    bool have_moved = bars->count == 0;
    for (size_t bar = 0; bar < body->spec.bar_count; bar++) {
        const size_t first = bar_place(body, bar);
        for (*faulty = first + BAR_AREA; *faulty < first + BAR_PRESTRESS; ++*faulty)
            if (demand(numbers + first, *faulty - first))
                return NO_ANSWER(error, "must be %s, but is %g",
                                 demand(numbers + first, *faulty - first), numbers[*faulty]);
        for (size_t k = first + BAR_FROM; k < first + BAR_AREA; k++)
            have_moved = have_moved || numbers[k] != bars->numbers[k];
    }
    bsc_copy(number_count(body), numbers, bars->numbers);
    return have_moved && body->spec.bar_count > 0 ? place_points(bars, faulty, error) : BSC_OK;
}
