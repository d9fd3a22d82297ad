/* A cell list: the points are sorted into square or cubic bins no smaller than the radius, so that
 * those near a node are in its own bin and those around it. */
#include "mechanics/fem/neighbours.h"

#include "core/number.h"

/* These keep the bins to about 4 MB and the list of pairs within 1.6 GB. */
enum { MAX_BINS = 1000000, MAX_PAIRS = 400000000 };

static const uint32_t NONE = UINT32_MAX;

/* Linked lists of indices. */
typedef struct {
    uint32_t *head, *next;
} Lists;

typedef struct {
    const Discretisation *body;
    const Vector3 *positions;
    Vector3 low;
    double width;
    size_t side;
    Lists bins;    /* of points */
    Lists corners; /* for each unknown, of MAX_CORNERS · element + corner */
} NeighbourSearch;

static Lists new_lists(Pool *pool, size_t lists, size_t items) {
    const Lists made = {NEW(pool, uint32_t, lists), NEW(pool, uint32_t, items)};
    for (size_t i = 0; made.head && i < lists; i++)
        made.head[i] = NONE;
    return made;
}

static void push(Lists lists, size_t list, size_t item) {
    lists.next[item] = lists.head[list];
    lists.head[list] = (uint32_t)item;
}

/* The bins have an empty rim, so that each that is used has all its neighbours. */
static size_t bin_of(const NeighbourSearch *search, Vector3 at) {
    size_t bin = 0;
    for (size_t axis = body_dimension(search->body); axis-- > 0;)
        bin = bin * search->side +
              (size_t)(coordinate(point_minus(at, search->low), axis) / search->width + 1);
    return bin;
}

static bsc_status sort_into_bins(Pool *scratch, NeighbourSearch *search, double radius,
                                 Error *error) {
    const Discretisation *body = search->body;
    const Mesh *mesh = body->spec.mesh;
    const size_t dimension = mesh->dimension;
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < mesh->node_count + body->point_count; i++) {
        const Vector3 at =
            i < mesh->node_count ? mesh->nodes[i] : search->positions[i - mesh->node_count];
        bounds = cuboid_with(bounds, at);
    }
    const double extent = coordinate(cuboid_sides(bounds), largest_axis(cuboid_sides(bounds)));
    search->low = bounds.low;
    search->width = fmax(radius, extent / side_of_measure(MAX_BINS, dimension));
    search->side = (size_t)(extent / search->width) + 4;
    search->bins = new_lists(scratch, (size_t)measure_of_side((double)search->side, dimension),
                             body->point_count);
    search->corners = new_lists(scratch, body->order, MAX_CORNERS * body->element_count);
    TRY(POOL_STATUS(scratch, error));
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        if (element_law(body, element).type->regularisation != BY_INTEGRAL)
            continue;
        for (size_t g = element->first_point; g < end_point(element); g++)
            push(search->bins, bin_of(search, search->positions[g]), g);
        for (size_t i = 0; i < element->corner_count; i++)
            push(search->corners, corner_unknowns(element)[i], MAX_CORNERS * e + i);
    }
    return BSC_OK;
}

static bool is_adjacent(const NeighbourSearch *search, size_t point, uint32_t unknown) {
    const Element *element = &search->body->elements[search->body->points[point].element];
    for (size_t i = 0; i < element->corner_count; i++)
        if (corner_unknowns(element)[i] == unknown)
            return true;
    return false;
}

static void add_pair(Neighbours *neighbours, size_t point) {
    if (neighbours->points)
        neighbours->points[neighbours->pair_count] = (uint32_t)point;
    neighbours->pair_count++;
}

static Receiver gather(const NeighbourSearch *search, uint32_t unknown, Neighbours *neighbours) {
    Receiver receiver = {.unknown = unknown, .first = neighbours->pair_count};
    for (uint32_t k = search->corners.head[unknown]; k != NONE; k = search->corners.next[k]) {
        const Element *element = &search->body->elements[k / MAX_CORNERS];
        receiver.at = search->body->spec.mesh->nodes[element->cell->nodes[k % MAX_CORNERS]];
        for (size_t g = element->first_point; g < end_point(element); g++)
            add_pair(neighbours, g);
    }
    receiver.adjacent_end = neighbours->pair_count;
    const bool is_solid = body_dimension(search->body) == 3;
    const size_t side = search->side,
                 corner = bin_of(search, receiver.at) - (is_solid ? side * side : 0) - side - 1;
    for (size_t k = 0; k < (is_solid ? 27 : 9); k++)
        for (uint32_t g = search->bins.head[corner + (k / 9 * side + k / 3 % 3) * side + k % 3];
             g != NONE; g = search->bins.next[g])
            if (point_distance(search->positions[g], receiver.at) < neighbours->radius &&
                !is_adjacent(search, g, unknown))
                add_pair(neighbours, g);
    receiver.end = neighbours->pair_count;
    return receiver;
}

/* While neighbours->points is NULL, this only counts the pairs. */
static void list_pairs(const NeighbourSearch *search, Neighbours *neighbours) {
    neighbours->receiver_count = neighbours->pair_count = 0;
    for (uint32_t i = 0; i < search->body->order && neighbours->pair_count <= MAX_PAIRS; i++)
        if (search->corners.head[i] != NONE)
            neighbours->receivers[neighbours->receiver_count++] = gather(search, i, neighbours);
}

bsc_status bsc_find_neighbours(Pool *pool, const Discretisation *body, const Vector3 *positions,
                               double radius, Neighbours *neighbours, Error *error) {
    NeighbourSearch search = {.body = body, .positions = positions};
    Pool *scratch = bsc_pool_child(pool);
    *neighbours = (Neighbours){.radius = radius,
                               .receivers = NEW(pool, Receiver, body->spec.mesh->node_count)};
    TRY(POOL_STATUS(pool, error));
    TRY(sort_into_bins(scratch, &search, radius, error));
    list_pairs(&search, neighbours);
    if (neighbours->pair_count > MAX_PAIRS)
        return NO_ANSWER(error,
                         "the averaging links more than %d pairs of points: use a coarser mesh, or "
                         "the gradient model",
                         MAX_PAIRS);
    neighbours->points = NEW(pool, uint32_t, neighbours->pair_count);
    TRY(POOL_STATUS(pool, error));
    list_pairs(&search, neighbours);
    bsc_pool_release(scratch);
    return BSC_OK;
}
