/* Along each axis the element size is h(x) = min(h_fine + GROWTH · d, h_coarsest), at the distance
 * d from the fine zone. Grid lines are evenly spaced in t = ∫ dx/h, between the marks. */
#include "mechanics/specimens/grid.h"

#include "linalg/dense.h"

#include <math.h>

/* Outside the fine zone, elements grow by this share of their distance from it. */
static const double GROWTH = 0.3;

/* In elements: marks nearer than the first coincide, and a gap may exceed a whole number of
 * elements by the second before it gets one more. */
static const double SAME_MARK = 1e-9, OVERSIZE = 0.01;

/* The grid lines along one axis. Every other one runs through the middles of elements. */
typedef struct {
    size_t count;
    double *at;
} GridLines;

typedef struct {
    const Grid *grid;
    Mesh *mesh;
    GridLines lines[2];
    uint32_t *numbers; /* of the nodes where lines cross, from 1; 0 for none */
} Mesher;

/* ∫ dx/size(x), from the start of the fine zone: a coordinate that counts elements. */
static double stretched(const Grid *grid, const GridAxis *axis, double x) {
    const double inside = fmin(fmax(x, axis->fine_from), axis->fine_to), beyond = fabs(x - inside);
    const double growing = fmin(beyond, (grid->coarsest - grid->finest) / GROWTH);
    return (inside - axis->fine_from) / grid->finest +
           copysign(log1p(GROWTH * growing / grid->finest) / GROWTH +
                        (beyond - growing) / grid->coarsest,
                    x - inside);
}

static double unstretched(const Grid *grid, const GridAxis *axis, double t) {
    const double inside = fmin(fmax(t, 0), (axis->fine_to - axis->fine_from) / grid->finest);
    const double beyond = fabs(t - inside),
                 growing = fmin(beyond, log(grid->coarsest / grid->finest) / GROWTH);
    return axis->fine_from + inside * grid->finest +
           copysign(grid->finest * expm1(GROWTH * growing) / GROWTH +
                        (beyond - growing) * grid->coarsest,
                    t - inside);
}

/* No elements between two marks that coincide. */
static double elements_between(const Grid *grid, const GridAxis *axis, size_t k) {
    const double length =
        stretched(grid, axis, axis->marks[k + 1]) - stretched(grid, axis, axis->marks[k]);
    return length < SAME_MARK ? 0 : fmax(1, ceil(length - OVERSIZE));
}

static double sort_and_count(const Grid *grid, GridAxis *axis) {
    double count = 0;
    bsc_sort(axis->mark_count, axis->marks);
    for (size_t k = 0; k + 1 < axis->mark_count; k++)
        count += elements_between(grid, axis, k);
    return count;
}

static void draw_lines(const Grid *grid, const GridAxis *axis, GridLines *lines) {
    lines->at[lines->count++] = axis->marks[0];
    for (size_t k = 0; k + 1 < axis->mark_count; k++) {
        const double from = stretched(grid, axis, axis->marks[k]),
                     to = stretched(grid, axis, axis->marks[k + 1]);
        const size_t count = (size_t)elements_between(grid, axis, k);
        for (size_t i = 1; i <= count; i++, lines->count += 2) {
            double *next = lines->at + lines->count;
            next[1] = i == count
                          ? axis->marks[k + 1]
                          : unstretched(grid, axis, from + (to - from) * (double)i / (double)count);
            next[0] = (next[-1] + next[1]) / 2;
        }
    }
}

static uint32_t node_at(const Mesher *mesher, size_t i, size_t j) {
    uint32_t *number = &mesher->numbers[j * mesher->lines[0].count + i];
    if (*number == 0) {
        mesher->mesh->nodes[mesher->mesh->node_count] =
            (Vector3){mesher->lines[0].at[i], mesher->lines[1].at[j], 0};
        *number = (uint32_t)++mesher->mesh->node_count;
    }
    return *number - 1;
}

/* An element in the rectangle whose middle is (i, j), turned by quarters. A triangle takes the
 * half at one corner. */
static void add_element(const Mesher *mesher, size_t i, size_t j, size_t turns) {
    const Shape *shape = mesher->grid->shape;
    const bool triangle = shape->corners->node_count == 3;
    Cell *cell = &mesher->mesh->cells[mesher->mesh->cell_count++];
    *cell = (Cell){.shape = shape, .tag = mesher->mesh->cell_count};
    for (size_t k = 0; k < shape->node_count; k++) {
        Vector3 at =
            triangle ? point_moved((Vector3){-1, -1, 0}, 2, shape->places[k]) : shape->places[k];
        for (size_t turn = 0; turn < turns; turn++)
            at = (Vector3){-at.y, at.x, 0};
        cell->nodes[k] = node_at(mesher, i - 1 + (size_t)(at.x + 1), j - 1 + (size_t)(at.y + 1));
    }
}

/* The diagonals of triangles alternate, so that the mesh favours neither. */
static void fill_rectangle(const Mesher *mesher, size_t i, size_t j) {
    const Grid *grid = mesher->grid;
    for (size_t k = 0; k < grid->cut_count; k++)
        if (cuboid_holds(grid->cuts[k],
                         (Vector3){mesher->lines[0].at[i], mesher->lines[1].at[j], 0}))
            return;
    const bool triangles = grid->shape->corners->node_count == 3;
    const size_t turns = triangles ? (i + j) / 2 % 2 : 0;
    add_element(mesher, i, j, turns);
    if (triangles)
        add_element(mesher, i, j, turns + 2);
}

bsc_status bsc_check_element_count(double count, Error *error) {
    return count >= 1 && count <= MAX_MADE_ELEMENTS
               ? BSC_OK
               : BAD_INPUT(error, "this element_size makes %.3g elements; the limit is %d", count,
                           MAX_MADE_ELEMENTS);
}

bsc_status bsc_grid_levels(Pool *pool, const Grid *grid, size_t axis, size_t *count,
                           double **levels, Error *error) {
    GridAxis own = grid->axes[axis];
    const double elements = sort_and_count(grid, &own);
    TRY(bsc_check_element_count(elements, error));
    *count = (size_t)elements;
    GridLines lines = {0, *levels = NEW(pool, double, 2 * *count + 1)};
    TRY(POOL_STATUS(pool, error));
    draw_lines(grid, &own, &lines);
    for (size_t k = 1; k <= *count; k++)
        lines.at[k] = lines.at[2 * k];
    return BSC_OK;
}

bsc_status bsc_grid_mesh(Pool *pool, const Grid *grid, Mesh *mesh, Error *error) {
    GridAxis axes[] = {grid->axes[0], grid->axes[1]};
    const double counts[] = {sort_and_count(grid, &axes[0]), sort_and_count(grid, &axes[1])};
    const double elements = counts[0] * counts[1] * (grid->shape->corners->node_count == 3 ? 2 : 1);
    TRY(bsc_check_element_count(elements, error));
    const size_t columns = 2 * (size_t)counts[0] + 1, rows = 2 * (size_t)counts[1] + 1;
    Mesher mesher = {grid,
                     mesh,
                     {{0, NEW(pool, double, columns)}, {0, NEW(pool, double, rows)}},
                     NEW(pool, uint32_t, columns * rows)};
    *mesh = (Mesh){.file = "the specimen",
                   .dimension = 2,
                   .nodes = NEW(pool, Vector3, columns * rows),
                   .cells = NEW(pool, Cell, (size_t)elements)};
    TRY(POOL_STATUS(pool, error));
    draw_lines(grid, &axes[0], &mesher.lines[0]);
    draw_lines(grid, &axes[1], &mesher.lines[1]);
    for (size_t j = 1; j < rows; j += 2)
        for (size_t i = 1; i < columns; i += 2)
            fill_rectangle(&mesher, i, j);
    return BSC_OK;
}
