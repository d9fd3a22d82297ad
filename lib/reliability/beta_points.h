/* All the β-points that a search can find, each of them verified. */
#ifndef BSC_RELIABILITY_BETA_POINTS_H
#define BSC_RELIABILITY_BETA_POINTS_H

#include "reliability/search.h"

/* By default the search is global, unless the limit state is costly. */
typedef enum { DEFAULT_SEARCH, LOCAL_SEARCH, GLOBAL_SEARCH } SearchScope;

typedef struct {
    const Optimizer *optimizer;
    SearchScope scope;
    size_t seed;
} SearchOptions;

typedef struct {
    size_t count;      /* at least 1 */
    BetaPoint *points; /* nearest first */
} BetaPoints;

/* BSC_NO_ANSWER, with the reason, if there is none that can be trusted. */
bsc_status bsc_beta_points(Pool *pool, Space *space, SearchOptions options, BetaPoints *found);

#endif
