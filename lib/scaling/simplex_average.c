/* The nonlocal average ∫ w f / ∫ w with w = ⟨1 − r²/R²⟩² (Bažant and Xi 1991), by
 * one-point quadrature on a tree of simplices, in the manner of Barnes and Hut (1986). A cluster
 * that is small beside R counts as one point, and a simplex that is large beside it is
 * bisected. So the work at a vertex is bounded, whether R is far above or far below the size of
 * the elements. */
#include "scaling/simplex_field.h"

#include "core/number.h"

#include <math.h>
#include <stdlib.h>

/* R/l in a plane and in a solid. The weight then has the integral l³ in space: (105/32π)^(1/3). The
 * plane's is (3/4)^(1/3), as in Bažant and Xi (1991). */
static const double RADIUS_PER_LENGTH[] = {0.9086, 1.0146};

/* A cluster counts as one point if its radius is below this share of R. The error falls as its
 * square, and the work grows as its square or its cube. */
static const double POINT_SHARE[] = {0.15, 0.3};

/* With R below this share of the body's radius, the average is taken as the value itself. */
static const double LEAST_RADIUS_SHARE = 1e-7;

typedef struct {
    Vector3 at;
    double value;
} AveragingPoint;

typedef struct {
    AveragingPoint mean;
    double measure, reach; /* all of it lies within `reach` of the mean's place */
    size_t simplex;        /* of a leaf */
    double key;            /* for sorting */
} SimplexCluster;

/* The root of `count` leaves is followed by the subtree of the first half, then of the rest. */
typedef struct {
    const SimplexField *field;
    SimplexCluster *nodes;
    double radius;
} SimplexTree;

typedef struct {
    Vector3 centre;
    size_t dimension;
    double radius, weight, sum;
} WeightedSum;

static AveragingPoint interpolate(AveragingPoint a, AveragingPoint b, double t) {
    return (AveragingPoint){point_moved(a.at, t, point_minus(b.at, a.at)),
                            a.value + t * (b.value - a.value)};
}

typedef struct {
    AveragingPoint corners[AXES + 1];
    double measure;
} SimplexPiece;

static SimplexPiece piece_of(const SimplexField *field, size_t simplex) {
    const Simplex *own = &field->simplices[simplex];
    SimplexPiece piece = {.measure = own->measure};
    for (size_t k = 0; k <= field->dimension; k++)
        piece.corners[k] =
            (AveragingPoint){field->vertices[own->corners[k]], field->values[own->corners[k]]};
    return piece;
}

static SimplexCluster cluster_of(size_t dimension, const SimplexPiece *piece) {
    SimplexCluster cluster = {.mean = piece->corners[0], .measure = piece->measure};
    for (size_t k = 1; k <= dimension; k++)
        cluster.mean = interpolate(cluster.mean, piece->corners[k], 1 / (double)(k + 1));
    for (size_t k = 0; k <= dimension; k++)
        cluster.reach =
            larger(cluster.reach, point_distance(cluster.mean.at, piece->corners[k].at));
    return cluster;
}

static int by_key(const void *a, const void *b) {
    const SimplexCluster *first = a, *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return first->simplex < second->simplex ? -1 : 1;
}

static void sort_along_longer_side(SimplexCluster *leaves, size_t count) {
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < count; i++)
        bounds = cuboid_with(bounds, leaves[i].mean.at);
    for (size_t i = 0; i < count; i++)
        leaves[i].key = coordinate(leaves[i].mean.at, largest_axis(cuboid_sides(bounds)));
    qsort(leaves, count, sizeof *leaves, by_key);
}

static void build(SimplexCluster *root, SimplexCluster *leaves, size_t count) {
    *root = leaves[0];
    if (count == 1)
        return;
    const size_t half = count / 2;
    SimplexCluster *first = root + 1, *second = root + 2 * half;
    sort_along_longer_side(leaves, count);
    build(first, leaves, half);
    build(second, leaves + half, count - half);
    root->measure = first->measure + second->measure;
    root->mean = interpolate(first->mean, second->mean, second->measure / root->measure);
    root->reach = 0;
    for (size_t i = 0; i < count; i++)
        root->reach =
            fmax(root->reach, point_distance(root->mean.at, leaves[i].mean.at) + leaves[i].reach);
}

/* Adds a small cluster as one point, or skips one that lies beyond R. False if it must be
 * subdivided. */
static bool add_if_resolved(WeightedSum *average, const SimplexCluster *cluster) {
    const double apart = point_distance(cluster->mean.at, average->centre);
    if (apart - cluster->reach >= average->radius)
        return true;
    if (cluster->reach > POINT_SHARE[average->dimension == 3] * average->radius)
        return false;
    const double weight = cluster->measure * square(fmax(1 - square(apart / average->radius), 0));
    average->weight += weight;
    average->sum += weight * cluster->mean.value;
    return true;
}

static void add_simplex(WeightedSum *average, SimplexPiece piece) {
    const SimplexCluster whole = cluster_of(average->dimension, &piece);
    const AveragingPoint *c = piece.corners;
    size_t ends[] = {0, 1};
    if (add_if_resolved(average, &whole))
        return;
    for (size_t j = 2; j <= average->dimension; j++)
        for (size_t i = 0; i < j; i++)
            if (point_distance(c[i].at, c[j].at) > point_distance(c[ends[0]].at, c[ends[1]].at)) {
                ends[0] = i;
                ends[1] = j;
            }
    piece.measure /= 2;
    for (size_t k = 0; k < 2; k++) {
        SimplexPiece half = piece;
        half.corners[ends[k]] = interpolate(c[ends[0]], c[ends[1]], 0.5);
        add_simplex(average, half);
    }
}

static void add_subtree(WeightedSum *average, const SimplexField *field, const SimplexCluster *root,
                        size_t count) {
    if (add_if_resolved(average, root))
        return;
    if (count == 1) {
        add_simplex(average, piece_of(field, root->simplex));
        return;
    }
    add_subtree(average, field, root + 1, count / 2);
    add_subtree(average, field, root + 2 * (count / 2), count - count / 2);
}

static double average_at(const SimplexTree *tree, size_t vertex) {
    WeightedSum average = {.centre = tree->field->vertices[vertex],
                           .dimension = tree->field->dimension,
                           .radius = tree->radius};
    if (tree->radius > LEAST_RADIUS_SHARE * tree->nodes[0].reach)
        add_subtree(&average, tree->field, tree->nodes, tree->field->simplex_count);
    return average.weight > 0 ? average.sum / average.weight : tree->field->values[vertex];
}

bsc_status bsc_simplices_average(Pool *pool, const SimplexField *field, double length,
                                 SimplexField *averaged, Error *error) {
    const size_t count = field->simplex_count;
    const SimplexTree tree = {field, NEW(pool, SimplexCluster, 2 * count),
                              RADIUS_PER_LENGTH[field->dimension == 3] * length};
    SimplexCluster *leaves = NEW(pool, SimplexCluster, count);
    double *values = NEW(pool, double, field->vertex_count);
    TRY(POOL_STATUS(pool, error));
    for (size_t k = 0; k < count; k++) {
        const SimplexPiece piece = piece_of(field, k);
        leaves[k] = cluster_of(field->dimension, &piece);
        leaves[k].simplex = k;
    }
    build(tree.nodes, leaves, count);
    for (size_t vertex = 0; vertex < field->vertex_count; vertex++)
        values[vertex] = average_at(&tree, vertex);
    *averaged = *field;
    averaged->values = values;
    averaged->unit = values[bsc_simplices_argmax(averaged)];
    return BSC_OK;
}
