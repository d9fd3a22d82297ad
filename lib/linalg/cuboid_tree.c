/* A k-d tree (Bentley 1975) that is implicit in the order of the items: the middle one of a range
 * is its root. It is searched by branch and bound. */
#include "linalg/cuboid_tree.h"

#include <stdbool.h>

typedef struct {
    Cuboid from;
    double slope, limit;
    const TreeItem *best;
    TreeShapes shapes;
} TreeSearch;

static CuboidTree subtree(CuboidTree tree, bool upper) {
    const size_t middle = tree.count / 2;
    return upper ? (CuboidTree){tree.count - middle - 1, tree.items + middle + 1}
                 : (CuboidTree){middle, tree.items};
}

static double position(const TreeItem *item, size_t axis) {
    return coordinate(item->box.low, axis) + coordinate(item->box.high, axis);
}

/* Hoare's selection: puts the median in the middle, with none beyond it on either side. */
static void select_median(CuboidTree tree, size_t axis) {
    const ptrdiff_t middle = (ptrdiff_t)(tree.count / 2);
    TreeItem *items = tree.items;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)tree.count - 1; low < high;) {
        const double pivot = position(&items[middle], axis);
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (position(&items[i], axis) < pivot)
                i++;
            while (position(&items[j], axis) > pivot)
                j--;
            if (i > j)
                break;
            const TreeItem held = items[i];
            items[i++] = items[j];
            items[j--] = held;
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

void bsc_tree_build(CuboidTree tree) {
    Cuboid bounds = NO_CUBOID;
    double least = INFINITY;
    if (tree.count == 0)
        return;
    for (const TreeItem *item = tree.items; item < tree.items + tree.count; item++) {
        bounds = cuboid_union(bounds, item->box);
        least = smaller(least, item->value);
    }
    select_median(tree, largest_axis(cuboid_sides(bounds)));
    tree.items[tree.count / 2].bounds = bounds;
    tree.items[tree.count / 2].least = least;
    bsc_tree_build(subtree(tree, false));
    bsc_tree_build(subtree(tree, true));
}

static double lower_bound(CuboidTree tree, const TreeSearch *search) {
    if (tree.count == 0)
        return INFINITY;
    const TreeItem *root = &tree.items[tree.count / 2];
    return root->least + search->slope * cuboid_distance(root->bounds, search->from);
}

static void descend(CuboidTree tree, TreeSearch *search) {
    const TreeItem *root = &tree.items[tree.count / 2];
    double own = root->value + search->slope * cuboid_distance(root->box, search->from);
    if (own < search->limit && search->shapes.distance)
        own = search->shapes.distance(search->shapes.self, root->index, search->from.low);
    const double bounds[] = {lower_bound(subtree(tree, false), search),
                             lower_bound(subtree(tree, true), search)};
    const bool first = bounds[1] < bounds[0];
    if (own < search->limit) {
        search->limit = own;
        search->best = root;
    }
    if (bounds[first] < search->limit)
        descend(subtree(tree, first), search);
    if (bounds[!first] < search->limit)
        descend(subtree(tree, !first), search);
}

const TreeItem *bsc_tree_least(CuboidTree tree, Cuboid from, double slope, double limit) {
    TreeSearch search = {from, slope, limit, NULL, {0}};
    if (lower_bound(tree, &search) < limit)
        descend(tree, &search);
    return search.best;
}

size_t bsc_tree_nearest(CuboidTree tree, Vector3 from, TreeShapes shapes) {
    TreeSearch search = {cuboid_around(from, 0), 1, INFINITY, tree.items, shapes};
    descend(tree, &search);
    return search.best->index;
}
