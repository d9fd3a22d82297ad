/* Nested dissection (George 1973) by recursive coordinate bisection. The blocks are sorted along
 * each axis and cut where s/(t (1 − t)) is least, with s the number of unknowns in the separator
 * and t the share of the blocks on one side. */
#include "linalg/dissection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Most blocks in a leaf. Smaller leaves save arithmetic, but make more fronts to handle. */
enum { LEAF_BLOCKS = 6 };

/* Each side of a cut has more than this share of the blocks, which bounds the depth of the tree. */
static const double LEAST_SHARE = 0.25;

/* This multiple of the next coordinate, and its square of the third, is added to the sort key, so
 * that blocks in a straight row are ordered along it and not by rounding. */
static const double TIE_BREAK = 1e-7;

typedef struct {
    double position;
    uint32_t block;
} SortedBlock;

typedef struct {
    const BlockPattern *pattern;
    Dissection *result;
    Pool *pool;
    uint32_t *sorted[AXES]; /* each node's blocks, in order along each axis */
    uint32_t *spare;
    bool *in_first_half;     /* of each block */
    uint32_t *first, *last;  /* the range of positions of the blocks that hold each unknown */
    uint32_t *visit, visits; /* the pass in which each unknown was last met */
    int *change;             /* of a cut's size, from one place to the next */
    uint32_t next_rank;
} Dissector;

static int compare_positions(const void *left, const void *right) {
    const SortedBlock *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return (a->block > b->block) - (a->block < b->block);
}

static double sort_key(const BlockPattern *pattern, Vector3 at, size_t axis) {
    double key = 0;
    for (size_t k = pattern->dimension; k-- > 0;)
        key = coordinate(at, (axis + k) % pattern->dimension) + TIE_BREAK * key;
    return key;
}

static void sort_along(const BlockPattern *pattern, size_t axis, SortedBlock *placed,
                       uint32_t *sorted) {
    for (uint32_t b = 0; b < pattern->block_count; b++)
        placed[b] = (SortedBlock){sort_key(pattern, pattern->centres[b], axis), b};
    qsort(placed, pattern->block_count, sizeof *placed, compare_positions);
    for (size_t k = 0; k < pattern->block_count; k++)
        sorted[k] = placed[k].block;
}

/* change[k] summed up to k is the number of unknowns that blocks before k share with the rest. */
static void measure_cuts(Dissector *dissector, const uint32_t *blocks, size_t begin, size_t end) {
    memset(dissector->change + begin, 0, (end - begin + 1) * sizeof *dissector->change);
    dissector->visits++;
    for (uint32_t k = (uint32_t)begin; k < end; k++) {
        const uint32_t *unknowns = block_unknowns(dissector->pattern, blocks[k]);
        for (size_t i = 0; i < block_order(dissector->pattern, blocks[k]); i++) {
            const uint32_t u = unknowns[i];
            if (dissector->visit[u] == dissector->visits) {
                dissector->change[dissector->last[u] + 1]++;
                dissector->change[k + 1]--;
            } else {
                dissector->first[u] = k;
            }
            dissector->visit[u] = dissector->visits;
            dissector->last[u] = k;
        }
    }
}

/* The position and axis of the best cut. */
static size_t best_cut(Dissector *dissector, size_t begin, size_t end, size_t *axis) {
    size_t best = begin + (end - begin) / 2;
    double least = INFINITY;
    for (size_t a = 0; a < dissector->pattern->dimension; a++) {
        int size = 0;
        measure_cuts(dissector, dissector->sorted[a], begin, end);
        for (size_t k = begin + 1; k < end; k++) {
            const double share = (double)(k - begin) / (double)(end - begin);
            size += dissector->change[k];
            if (share > LEAST_SHARE && share < 1 - LEAST_SHARE &&
                size / (share * (1 - share)) < least) {
                least = size / (share * (1 - share));
                best = k;
                *axis = a;
            }
        }
    }
    return best;
}

/* Brings the other axes' lists into the same two halves, each still in order. */
static void split(Dissector *dissector, size_t axis, size_t begin, size_t cut, size_t end) {
    for (size_t k = begin; k < end; k++)
        dissector->in_first_half[dissector->sorted[axis][k]] = k < cut;
    for (size_t a = 1; a < dissector->pattern->dimension; a++) {
        uint32_t *other = dissector->sorted[(axis + a) % dissector->pattern->dimension];
        size_t next[] = {cut, begin};
        for (size_t k = begin; k < end; k++)
            dissector->spare[next[dissector->in_first_half[other[k]]]++] = other[k];
        memcpy(other + begin, dissector->spare + begin, (end - begin) * sizeof *other);
    }
}

static DissectionNode *divide(Dissector *dissector, size_t begin, size_t end, size_t depth) {
    DissectionNode made = {.depth = depth, .first_block = begin, .end_block = end};
    if (end - begin > LEAF_BLOCKS) {
        size_t axis = 0;
        const size_t cut = best_cut(dissector, begin, end, &axis);
        split(dissector, axis, begin, cut, end);
        made.children[0] = divide(dissector, begin, cut, depth + 1);
        made.children[1] = divide(dissector, cut, end, depth + 1);
    }
    DissectionNode *node = &dissector->result->nodes[dissector->result->node_count++];
    *node = made;
    for (size_t h = 0; h < 2 && made.children[h]; h++)
        made.children[h]->parent = node;
    return node;
}

/* Ranks an unknown if it is interior to the node, and otherwise lists it as boundary. The border
 * is ranked last of all, by find_unknowns at the root. */
static void classify(Dissector *dissector, DissectionNode *node, uint32_t unknown) {
    if (dissector->visit[unknown] == dissector->visits)
        return;
    dissector->visit[unknown] = dissector->visits;
    if (dissector->first[unknown] >= node->first_block &&
        dissector->last[unknown] < node->end_block && unknown + 1 < dissector->pattern->order)
        dissector->result->rank[unknown] = dissector->next_rank++;
    else
        dissector->spare[node->boundary_count++] = unknown;
}

static void find_unknowns(Dissector *dissector, DissectionNode *node) {
    dissector->visits++;
    node->first_pivot = dissector->next_rank;
    for (size_t h = 0; h < 2 && node->children[h]; h++)
        for (size_t i = 0; i < node->children[h]->boundary_count; i++)
            classify(dissector, node, node->children[h]->boundary[i]);
    for (size_t k = node->first_block; !node->children[0] && k < node->end_block; k++) {
        const size_t block = dissector->result->blocks[k];
        for (size_t i = 0; i < block_order(dissector->pattern, block); i++)
            classify(dissector, node, block_unknowns(dissector->pattern, block)[i]);
    }
    if (!node->parent) {
        dissector->result->rank[dissector->pattern->order - 1] = dissector->next_rank++;
        node->boundary_count = 0;
    }
    node->pivot_count = dissector->next_rank - node->first_pivot;
    node->boundary = COPY(dissector->pool, uint32_t, dissector->spare, node->boundary_count);
}

/* Replaces the boundary's unknowns by their ranks, sorted. Insertion sort suits a list that
 * consists of a few sorted runs. */
static void rank_boundary(const uint32_t *rank, DissectionNode *node) {
    for (size_t i = 0; i < node->boundary_count; i++) {
        const uint32_t value = rank[node->boundary[i]];
        size_t j = i;
        for (; j > 0 && node->boundary[j - 1] > value; j--)
            node->boundary[j] = node->boundary[j - 1];
        node->boundary[j] = value;
    }
}

static bsc_status dissect(Pool *pool, Pool *scratch, const BlockPattern *pattern,
                          Dissection *result, Error *error) {
    const size_t blocks = pattern->block_count, n = pattern->order;
    *result = (Dissection){0, NEW(pool, DissectionNode, blocks + 1), NEW(pool, uint32_t, blocks),
                           NEW(pool, uint32_t, n)};
    Dissector dissector = {
        .pattern = pattern,
        .result = result,
        .pool = pool,
        .sorted = {result->blocks, NEW(scratch, uint32_t, blocks), NEW(scratch, uint32_t, blocks)},
        .spare = NEW(scratch, uint32_t, blocks + n),
        .in_first_half = NEW(scratch, bool, blocks),
        .first = NEW(scratch, uint32_t, n),
        .last = NEW(scratch, uint32_t, n),
        .visit = NEW(scratch, uint32_t, n),
        .change = NEW(scratch, int, blocks + 1)};
    SortedBlock *placed = NEW(scratch, SortedBlock, blocks);
    if (pool->failed || scratch->failed)
        return NO_MEMORY(error);
    for (size_t axis = 0; axis < pattern->dimension; axis++)
        sort_along(pattern, axis, placed, dissector.sorted[axis]);
    divide(&dissector, 0, blocks, 0);
    measure_cuts(&dissector, result->blocks, 0, blocks);
    for (size_t p = 0; p < result->node_count && !pool->failed; p++)
        find_unknowns(&dissector, &result->nodes[p]);
    TRY(POOL_STATUS(pool, error));
    for (size_t p = 0; p < result->node_count; p++)
        rank_boundary(result->rank, &result->nodes[p]);
    return BSC_OK;
}

bsc_status bsc_dissect(Pool *pool, const BlockPattern *pattern, Dissection *dissection,
                       Error *error) {
    Pool scratch = {0};
    const bsc_status status = dissect(pool, &scratch, pattern, dissection, error);
    bsc_pool_release(&scratch);
    return status;
}
