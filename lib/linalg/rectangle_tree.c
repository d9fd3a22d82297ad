/* A k-d tree (Bentley 1975) that is implicit in the order of the items: the middle one of a range
 * is its root. It is searched by branch and bound. */
#include "linalg/rectangle_tree.h"

#include <stdbool.h>

typedef struct {
    Rectangle from;
    double slope, limit;
    const TreeItem *best;
    TreeShapes shapes;
} TreeSearch;

static RectangleTree subtree(RectangleTree tree, bool upper) {
    const size_t middle = tree.count / 2;
    return upper ? (RectangleTree){tree.count - middle - 1, tree.items + middle + 1}
                 : (RectangleTree){middle, tree.items};
}

static double position(const TreeItem *item, bool along_x) {
    return along_x ? item->box.low.x + item->box.high.x : item->box.low.y + item->box.high.y;
}

/* Hoare's selection: puts the median in the middle, with none beyond it on either side. */
static void select_median(RectangleTree tree, bool along_x) {
    const ptrdiff_t middle = (ptrdiff_t)(tree.count / 2);
    TreeItem *items = tree.items;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)tree.count - 1; low < high;) {
        const double pivot = position(&items[middle], along_x);
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (position(&items[i], along_x) < pivot)
                i++;
            while (position(&items[j], along_x) > pivot)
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

void bsc_tree_build(RectangleTree tree) {
    Rectangle bounds = NO_RECTANGLE;
    double least = INFINITY;
    if (tree.count == 0)
        return;
    for (const TreeItem *item = tree.items; item < tree.items + tree.count; item++) {
        bounds = rectangle_union(bounds, item->box);
        least = smaller(least, item->value);
    }
    select_median(tree, rectangle_sides(bounds).x > rectangle_sides(bounds).y);
    tree.items[tree.count / 2].bounds = bounds;
    tree.items[tree.count / 2].least = least;
    bsc_tree_build(subtree(tree, false));
    bsc_tree_build(subtree(tree, true));
}

static double lower_bound(RectangleTree tree, const TreeSearch *search) {
    if (tree.count == 0)
        return INFINITY;
    const TreeItem *root = &tree.items[tree.count / 2];
    return root->least + search->slope * rectangle_distance(root->bounds, search->from);
}

static void descend(RectangleTree tree, TreeSearch *search) {
    const TreeItem *root = &tree.items[tree.count / 2];
    double own = root->value + search->slope * rectangle_distance(root->box, search->from);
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

const TreeItem *bsc_tree_least(RectangleTree tree, Rectangle from, double slope, double limit) {
    TreeSearch search = {from, slope, limit, NULL, {0}};
    if (lower_bound(tree, &search) < limit)
        descend(tree, &search);
    return search.best;
}

size_t bsc_tree_nearest(RectangleTree tree, Vector2 from, TreeShapes shapes) {
    TreeSearch search = {rectangle_around(from, 0), 1, INFINITY, tree.items, shapes};
    descend(tree, &search);
    return search.best->index;
}
