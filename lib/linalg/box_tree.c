#include "linalg/box_tree.h"

#include "core/number.h"
#include "linalg/dense.h"

#include <math.h>

enum { MAX_ORDER = 16 };

/* By the number of axes along which the points differ. */
static const size_t ORDERS[AXES + 1] = {1, MAX_ORDER, 9, 7},
                                  LEAF_SIZES[AXES + 1] = {1, 32, 81, 343};

static void enclose(const BoxTree *tree, Box *box) {
    for (size_t k = 0; k < AXES; k++) {
        const double *x = tree->points.along[k] + box->first;
        double low = x[0], high = x[0];
        for (size_t i = 1; i < box->count; i++) {
            low = x[i] < low ? x[i] : low;
            high = x[i] > high ? x[i] : high;
        }
        box->low.of[k] = low;
        box->high.of[k] = high;
    }
}

static double side(const Box *box, size_t axis) {
    return box->high.of[axis] - box->low.of[axis];
}

static bool make_places(Pool *pool, size_t count, Places *places) {
    double *numbers = NEW(pool, double, AXES *count);
    if (numbers)
        *places = (Places){count, {numbers, numbers + count, numbers + 2 * count}};
    return numbers != NULL;
}

static bool lay_grid(Pool *pool, const BoxTree *tree, Box *box) {
    size_t count = 1;
    for (size_t k = 0; k < AXES; k++)
        count *= box->order[k] = side(box, k) > tree->flat ? tree->order : 1;
    box->has_grid = true;
    box->weights = tree->weights;
    box->x = NEW(pool, double, count);
    box->product = NEW(pool, double, count);
    if (!make_places(pool, count, &box->nodes))
        return false;
    for (size_t k = 0, stride = 1; k < AXES; stride *= box->order[k++])
        for (size_t i = 0; i < count; i++) {
            const double angle =
                PI * ((double)(i / stride % box->order[k]) + 0.5) / (double)box->order[k];
            box->nodes.along[k][i] = box->low.of[k] + side(box, k) * (1 + cos(angle)) / 2;
        }
    return !pool->failed;
}

static void swap_points(BoxTree *tree, size_t i, size_t j) {
    const size_t source = tree->source[i];
    tree->source[i] = tree->source[j];
    tree->source[j] = source;
    for (size_t k = 0; k < AXES; k++) {
        const double x = tree->points.along[k][i];
        tree->points.along[k][i] = tree->points.along[k][j];
        tree->points.along[k][j] = x;
    }
}

/* Gives how many points are in the lower half of the box's longest side. */
static size_t halve(BoxTree *tree, const Box *box) {
    size_t axis = 0, lower = 0;
    for (size_t k = 1; k < AXES; k++)
        axis = side(box, k) > side(box, axis) ? k : axis;
    const double middle = box->low.of[axis] + side(box, axis) / 2;
    for (size_t i = box->first; i < box->first + box->count; i++)
        if (tree->points.along[axis][i] < middle)
            swap_points(tree, box->first + lower++, i);
    return lower;
}

static void be_leaf(const BoxTree *tree, Box *box) {
    box->nodes.count = box->count;
    for (size_t k = 0; k < AXES; k++)
        box->nodes.along[k] = tree->points.along[k] + box->first;
    box->x = tree->x + box->first;
    box->product = tree->product + box->first;
}

/* Points that coincide cannot be parted, and need only one node. */
static bool divide(Pool *pool, BoxTree *tree, Box *box) {
    enclose(tree, box);
    const size_t lower = box->count > tree->leaf_size ? halve(tree, box) : 0;
    if (lower == 0 && box->count > tree->leaf_size) {
        box->high = box->low;
        return lay_grid(pool, tree, box);
    }
    if (lower == 0) {
        be_leaf(tree, box);
        return true;
    }
    box->halves = NEW(pool, Box, 2);
    if (!box->halves || !lay_grid(pool, tree, box))
        return false;
    box->halves[0] = (Box){.first = box->first, .count = lower};
    box->halves[1] = (Box){.first = box->first + lower, .count = box->count - lower};
    return divide(pool, tree, &box->halves[0]) && divide(pool, tree, &box->halves[1]);
}

bsc_status bsc_box_tree(Pool *pool, size_t count, const Place *points, size_t exact_count,
                        BoxTree *tree, Error *error) {
    *tree = (BoxTree){.source = NEW(pool, size_t, count),
                      .x = NEW(pool, double, count),
                      .product = NEW(pool, double, count),
                      .weights = NEW(pool, double, MAX_ORDER),
                      .root = {.count = count}};
    if (pool->failed || !make_places(pool, count, &tree->points))
        return NO_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        tree->source[i] = i;
        for (size_t k = 0; k < AXES; k++)
            tree->points.along[k][i] = points[i].of[k];
    }
    enclose(tree, &tree->root);
    size_t axes = 0;
    for (size_t k = 0; k < AXES; k++)
        tree->flat = fmax(tree->flat, 1e-12 * fmax(-tree->root.low.of[k], tree->root.high.of[k]));
    for (size_t k = 0; k < AXES; k++)
        axes += side(&tree->root, k) > tree->flat;
    tree->order = ORDERS[axes];
    for (size_t a = 0; a < tree->order; a++)
        tree->weights[a] = (a % 2 ? -1 : 1) * sin(PI * ((double)a + 0.5) / (double)tree->order);
    tree->leaf_size = count <= exact_count ? count : LEAF_SIZES[axes];
    return divide(pool, tree, &tree->root) ? BSC_OK : NO_MEMORY(error);
}

typedef struct {
    double along[AXES][MAX_ORDER];
} Cardinals;

/* Lagrange's polynomials of the grid's lines, by the barycentric formula. */
static void find_cardinals(const Box *box, Place at, Cardinals *cardinals) {
    for (size_t k = 0, stride = 1; k < AXES; stride *= box->order[k++]) {
        double *values = cardinals->along[k], sum = 0;
        values[0] = 1;
        if (box->order[k] == 1)
            continue;
        for (size_t a = 0; a < box->order[k]; a++) {
            const double offset = at.of[k] - box->nodes.along[k][a * stride];
            sum += values[a] = box->weights[a] / (offset == 0 ? 1e-200 : offset);
        }
        bsc_scale(box->order[k], 1 / sum, values);
    }
}

double bsc_box_interpolate(const Box *box, Place at, const double *values) {
    Cardinals cardinals = {0};
    find_cardinals(box, at, &cardinals);
    double sum = 0;
    for (size_t c = 0; c < box->order[2]; c++)
        for (size_t b = 0; b < box->order[1]; b++) {
            double line = 0;
            for (size_t a = 0; a < box->order[0]; a++)
                line += cardinals.along[0][a] * *values++;
            sum += line * cardinals.along[1][b] * cardinals.along[2][c];
        }
    return sum;
}

static void share_among_nodes(const Box *box, Place at, double x) {
    Cardinals cardinals = {0};
    find_cardinals(box, at, &cardinals);
    double *node = box->x;
    for (size_t c = 0; c < box->order[2]; c++)
        for (size_t b = 0; b < box->order[1]; b++) {
            const double line = x * cardinals.along[1][b] * cardinals.along[2][c];
            for (size_t a = 0; a < box->order[0]; a++)
                *node++ += line * cardinals.along[0][a];
        }
}

/* A box's polynomials are interpolated exactly on the grid of its half, so the half's nodes may
 * stand in for its points. */
static void gather(const BoxTree *tree, const Box *box) {
    bsc_zero(box->nodes.count, box->product);
    if (!box->has_grid)
        return;
    bsc_zero(box->nodes.count, box->x);
    for (size_t i = 0; !box->halves && i < box->count; i++)
        box->x[0] += tree->x[box->first + i];
    for (size_t h = 0; box->halves && h < 2; h++) {
        const Box *half = &box->halves[h];
        gather(tree, half);
        for (size_t i = 0; i < half->nodes.count; i++)
            share_among_nodes(box, place_at(&half->nodes, i), half->x[i]);
    }
}

static void spread(const BoxTree *tree, const Box *box) {
    for (size_t i = 0; box->has_grid && !box->halves && i < box->count; i++)
        tree->product[box->first + i] = box->product[0];
    for (size_t h = 0; box->halves && h < 2; h++) {
        const Box *half = &box->halves[h];
        for (size_t i = 0; i < half->nodes.count; i++)
            half->product[i] += bsc_box_interpolate(box, place_at(&half->nodes, i), box->product);
        spread(tree, half);
    }
}

void bsc_box_tree_gather(const BoxTree *tree) {
    gather(tree, &tree->root);
}

void bsc_box_tree_spread(const BoxTree *tree) {
    spread(tree, &tree->root);
}
