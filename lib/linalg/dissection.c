#include "linalg/dissection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAF_BLOCKS = 6, AXES = 2 };

typedef struct {
    double position;
    uint32_t block;
} Placed;

typedef struct {
    const BlockPattern *pattern;
    Dissection *result;
    Pool *pool;
    uint32_t *sorted[AXES]; /* each part's blocks, in order along each axis */
    uint32_t *spare;
    bool *in_first_half;     /* of each block */
    uint32_t *first, *last;  /* the places, in some order, of the blocks that hold each unknown */
    uint32_t *visit, visits; /* the pass in which each unknown was last met */
    int *change;             /* of a cut's size, from one place to the next */
    uint32_t next_rank;
} Cutter;

static int compare_placed(const void *left, const void *right) {
    const Placed *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return (a->block > b->block) - (a->block < b->block);
}

static void sort_along(const BlockPattern *pattern, size_t axis, Placed *placed, uint32_t *sorted) {
    for (uint32_t b = 0; b < pattern->block_count;
         b++) /* the slant keeps a straight row in order */
        placed[b] = (Placed){pattern->centres[b][axis] + 1e-7 * pattern->centres[b][1 - axis], b};
    qsort(placed, pattern->block_count, sizeof *placed, compare_placed);
    for (size_t k = 0; k < pattern->block_count; k++)
        sorted[k] = placed[k].block;
}

/* change[k] summed up to k is the number of unknowns that blocks before k share with the rest. */
static void measure_cuts(Cutter *cutter, const uint32_t *blocks, size_t begin, size_t end) {
    memset(cutter->change + begin, 0, (end - begin + 1) * sizeof *cutter->change);
    cutter->visits++;
    for (uint32_t k = (uint32_t)begin; k < end; k++) {
        const uint32_t *unknowns = block_unknowns(cutter->pattern, blocks[k]);
        for (size_t i = 0; i < block_order(cutter->pattern, blocks[k]); i++) {
            const uint32_t u = unknowns[i];
            if (cutter->visit[u] == cutter->visits) {
                cutter->change[cutter->last[u] + 1]++;
                cutter->change[k + 1]--;
            } else {
                cutter->first[u] = k;
            }
            cutter->visit[u] = cutter->visits;
            cutter->last[u] = k;
        }
    }
}

/* The cut with the fewest unknowns for its evenness. */
static size_t best_cut(Cutter *cutter, size_t begin, size_t end, size_t *axis) {
    size_t best = begin + (end - begin) / 2;
    double least = INFINITY;
    for (size_t a = 0; a < AXES; a++) {
        int size = 0;
        measure_cuts(cutter, cutter->sorted[a], begin, end);
        for (size_t k = begin + 1; k < end; k++) {
            const double share = (double)(k - begin) / (double)(end - begin);
            size += cutter->change[k];
            if (share > 0.25 && share < 0.75 && size / (share * (1 - share)) < least) {
                least = size / (share * (1 - share));
                best = k;
                *axis = a;
            }
        }
    }
    return best;
}

/* Brings the other axis's list into the same two halves, each still in order. */
static void split(Cutter *cutter, size_t axis, size_t begin, size_t cut, size_t end) {
    uint32_t *other = cutter->sorted[1 - axis];
    for (size_t k = begin; k < end; k++)
        cutter->in_first_half[cutter->sorted[axis][k]] = k < cut;
    size_t next[] = {cut, begin};
    for (size_t k = begin; k < end; k++)
        cutter->spare[next[cutter->in_first_half[other[k]]]++] = other[k];
    memcpy(other + begin, cutter->spare + begin, (end - begin) * sizeof *other);
}

static Part *divide(Cutter *cutter, size_t begin, size_t end, size_t depth) {
    Part made = {.depth = depth, .first_block = begin, .end_block = end};
    if (end - begin > LEAF_BLOCKS) {
        size_t axis = 0;
        const size_t cut = best_cut(cutter, begin, end, &axis);
        split(cutter, axis, begin, cut, end);
        made.halves[0] = divide(cutter, begin, cut, depth + 1);
        made.halves[1] = divide(cutter, cut, end, depth + 1);
    }
    Part *part = &cutter->result->parts[cutter->result->part_count++];
    *part = made;
    for (size_t h = 0; h < 2 && made.halves[h]; h++)
        made.halves[h]->parent = part;
    return part;
}

/* Ranks an unknown if it lies within the part, and otherwise lists it as boundary. The border stays
 * boundary even of the whole, until the end. */
static void classify(Cutter *cutter, Part *part, uint32_t unknown) {
    if (cutter->visit[unknown] == cutter->visits)
        return;
    cutter->visit[unknown] = cutter->visits;
    if (cutter->first[unknown] >= part->first_block && cutter->last[unknown] < part->end_block &&
        unknown + 1 < cutter->pattern->order)
        cutter->result->rank[unknown] = cutter->next_rank++;
    else
        cutter->spare[part->boundary_count++] = unknown;
}

static void find_unknowns(Cutter *cutter, Part *part) {
    cutter->visits++;
    part->first_pivot = cutter->next_rank;
    for (size_t h = 0; h < 2 && part->halves[h]; h++)
        for (size_t i = 0; i < part->halves[h]->boundary_count; i++)
            classify(cutter, part, part->halves[h]->boundary[i]);
    for (size_t k = part->first_block; !part->halves[0] && k < part->end_block; k++) {
        const size_t block = cutter->result->blocks[k];
        for (size_t i = 0; i < block_order(cutter->pattern, block); i++)
            classify(cutter, part, block_unknowns(cutter->pattern, block)[i]);
    }
    if (!part->parent) {
        cutter->result->rank[cutter->pattern->order - 1] = cutter->next_rank++;
        part->boundary_count = 0;
    }
    part->pivot_count = cutter->next_rank - part->first_pivot;
    part->boundary = COPY(cutter->pool, uint32_t, cutter->spare, part->boundary_count);
}

/* By insertion, since a boundary is a few runs that are in order already. */
static void rank_boundary(const uint32_t *rank, Part *part) {
    for (size_t i = 0; i < part->boundary_count; i++) {
        const uint32_t value = rank[part->boundary[i]];
        size_t j = i;
        for (; j > 0 && part->boundary[j - 1] > value; j--)
            part->boundary[j] = part->boundary[j - 1];
        part->boundary[j] = value;
    }
}

static bsc_status dissect(Pool *pool, Pool *scratch, const BlockPattern *pattern,
                          Dissection *result, Error *error) {
    const size_t blocks = pattern->block_count, n = pattern->order;
    *result = (Dissection){0, NEW(pool, Part, blocks + 1), NEW(pool, uint32_t, blocks),
                           NEW(pool, uint32_t, n)};
    Cutter cutter = {.pattern = pattern,
                     .result = result,
                     .pool = pool,
                     .sorted = {result->blocks, NEW(scratch, uint32_t, blocks)},
                     .spare = NEW(scratch, uint32_t, blocks + n),
                     .in_first_half = NEW(scratch, bool, blocks),
                     .first = NEW(scratch, uint32_t, n),
                     .last = NEW(scratch, uint32_t, n),
                     .visit = NEW(scratch, uint32_t, n),
                     .change = NEW(scratch, int, blocks + 1)};
    Placed *placed = NEW(scratch, Placed, blocks);
    if (pool->failed || scratch->failed)
        return NO_MEMORY(error);
    for (size_t axis = 0; axis < AXES; axis++)
        sort_along(pattern, axis, placed, cutter.sorted[axis]);
    divide(&cutter, 0, blocks, 0);
    measure_cuts(&cutter, result->blocks, 0, blocks);
    for (size_t p = 0; p < result->part_count && !pool->failed; p++)
        find_unknowns(&cutter, &result->parts[p]);
    TRY(POOL_STATUS(pool, error));
    for (size_t p = 0; p < result->part_count; p++)
        rank_boundary(result->rank, &result->parts[p]);
    return BSC_OK;
}

bsc_status bsc_dissect(Pool *pool, const BlockPattern *pattern, Dissection *dissection,
                       Error *error) {
    Pool scratch = {0};
    const bsc_status status = dissect(pool, &scratch, pattern, dissection, error);
    bsc_pool_release(&scratch);
    return status;
}
