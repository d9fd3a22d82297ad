/* Sparse, unsymmetric matrices given as a sum of small dense blocks. The last unknown is the
 * border: it is in every block, and most of its row and column are zero. */
#ifndef BSC_LINALG_BLOCKS_H
#define BSC_LINALG_BLOCKS_H

#include "core/pool.h"

#include "linalg/cuboid.h"

#include <stdbool.h>
#include <stdint.h>

enum { MAX_BLOCK_ORDER = 112 };

/* Block b couples the distinct unknowns unknowns[start[b]] … unknowns[start[b + 1] − 1]. */
typedef struct {
    size_t order, block_count;
    size_t *start;
    uint32_t *unknowns;
    Vector3 *centres; /* where each block is: blocks that share unknowns are close together */
    size_t dimension; /* of the space that they are in */
} BlockPattern;

/* Writes a block's matrix, by rows. Two threads may ask for different blocks at once. */
typedef struct {
    void *self;
    void (*fill)(void *self, size_t block, double *matrix);
} BlockSource;

static inline size_t block_order(const BlockPattern *pattern, size_t block) {
    return pattern->start[block + 1] - pattern->start[block];
}

static inline const uint32_t *block_unknowns(const BlockPattern *pattern, size_t block) {
    return pattern->unknowns + pattern->start[block];
}

/* A loop over fewer blocks is too short to hand half of it to another thread. */
static inline bool is_worth_sharing(const BlockPattern *pattern) {
    return pattern->block_count >= (pattern->dimension == 3 ? 250 : 2000);
}

static inline double block_entries(const BlockPattern *pattern) {
    double sum = 0;
    for (size_t b = 0; b < pattern->block_count; b++)
        sum += (double)(block_order(pattern, b) * block_order(pattern, b));
    return sum;
}

#endif
