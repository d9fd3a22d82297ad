#include "mechanics/fem/grips.h"

#include <math.h>

/* Displacements that differ by less than this share are one number, typed in two ways. */
static const double SAME_DISPLACEMENT = 1e-9;

/* The distinct displacements along one axis, other than the shared translation. */
typedef struct {
    size_t count;
    double *values;
    size_t *of_node; /* 1 + the node's place among them, or 0 */
} Levels;

static bool are_equal(double a, double b) {
    return fabs(a - b) <= SAME_DISPLACEMENT * fmax(fabs(a), fabs(b));
}

/* If all supports move the same way, the least of their displacements strains nothing. */
static double shared_translation(size_t count, const Boundary *boundaries, size_t axis) {
    double least = INFINITY, most = -INFINITY;
    for (const Boundary *b = boundaries; b < boundaries + count; b++)
        if (b->held[axis]) {
            least = fmin(least, b->displacement[axis]);
            most = fmax(most, b->displacement[axis]);
        }
    return least > most ? 0 : fmax(least, 0) + fmin(most, 0);
}

static void add_level(const Mesh *mesh, const Group *group, double value, Levels *levels) {
    size_t level = 0;
    while (level < levels->count && !are_equal(levels->values[level], value))
        level++;
    if (level == levels->count)
        levels->values[levels->count++] = value;
    for (size_t k = 0; k < group->count; k++) {
        const Cell *cell = &mesh->cells[group->cells[k]];
        for (size_t i = 0; i < cell->shape->node_count; i++)
            levels->of_node[cell->nodes[i]] = level + 1;
    }
}

/* The level along one axis, y, that has just the nodes of this one along another, x; or none: the
 * count of those. */
static size_t partner_of(const Mesh *mesh, const Levels *x, size_t level, const Levels *y) {
    for (size_t partner = 0; partner < y->count; partner++) {
        size_t node = 0;
        while (node < mesh->node_count &&
               (x->of_node[node] == level + 1) == (y->of_node[node] == partner + 1))
            node++;
        if (node == mesh->node_count)
            return partner;
    }
    return y->count;
}

/* The displacement of each grip. Levels on the same nodes are one oblique grip. */
static size_t list_moves(const Mesh *mesh, Levels *levels, Vector3 *moves) {
    size_t count = 0;
    for (size_t axis = 0; axis < AXES; axis++)
        for (size_t level = 0; level < levels[axis].count; level++) {
            Vector3 move = with_coordinate(ZERO_VECTOR, axis, levels[axis].values[level]);
            if (levels[axis].values[level] == 0)
                continue;
            for (size_t later = axis + 1; later < AXES; later++) {
                const size_t partner = partner_of(mesh, &levels[axis], level, &levels[later]);
                move = with_coordinate(move, later, levels[later].values[partner]);
                levels[later].values[partner] = 0;
            }
            moves[count++] = move;
        }
    return count;
}

static bool are_opposed(Vector3 a, Vector3 b) {
    return are_equal(point_dot(a, b), -point_length(a) * point_length(b));
}

bsc_status bsc_find_grips(Pool *scratch, const Mesh *mesh, size_t count, const Boundary *boundaries,
                          Grips *grips, Error *error) {
    Levels levels[AXES];
    Vector3 *moves = NEW(scratch, Vector3, AXES * count);
    for (size_t axis = 0; axis < AXES; axis++) {
        const double shared = shared_translation(count, boundaries, axis);
        levels[axis] =
            (Levels){0, NEW(scratch, double, count + 1), NEW(scratch, size_t, mesh->node_count)};
        TRY(POOL_STATUS(scratch, error));
        for (const Boundary *b = boundaries; b < boundaries + count; b++)
            if (b->held[axis] && !are_equal(b->displacement[axis], shared))
                add_level(mesh, b->group, b->displacement[axis] - shared, &levels[axis]);
    }
    const size_t grip_count = list_moves(mesh, levels, moves);
    *grips = (Grips){0, grip_count > 2 || (grip_count == 2 && !are_opposed(moves[0], moves[1]))};
    for (size_t k = 0; k < grip_count; k++)
        grips->travel += point_length(moves[k]);
    return BSC_OK;
}
