/* Nested dissection: the blocks are halved again and again along short cuts. Each part eliminates
 * the unknowns that lie wholly inside it and hands the rest, its boundary, to its parent. */
#ifndef BSC_LINALG_DISSECTION_H
#define BSC_LINALG_DISSECTION_H

#include "linalg/blocks.h"

typedef struct Part Part;
struct Part {
    Part *halves[2], *parent; /* a leaf has no halves */
    size_t depth;
    size_t first_block, end_block; /* in `blocks` */
    /* Unknowns go by their rank in the order of elimination. */
    size_t first_pivot, pivot_count, boundary_count;
    uint32_t *boundary; /* rising */
};

typedef struct {
    size_t part_count;
    Part *parts; /* each after its halves, so the last is the whole */
    uint32_t *blocks;
    uint32_t *rank; /* of each unknown; the border is last */
} Dissection;

bsc_status bsc_dissect(Pool *pool, const BlockPattern *pattern, Dissection *dissection,
                       Error *error);

#endif
