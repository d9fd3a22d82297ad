/* The entry to FORM's search: all the β-points that can be found, each of them verified. */
#ifndef BSC_RELIABILITY_SEARCH_BETA_POINTS_H
#define BSC_RELIABILITY_SEARCH_BETA_POINTS_H

#include "reliability/search/search.h"

/* By default the search is global for formulas, and local for all that may be expensive. A black
 * box is then screened for other modes, unless a local search is asked for. */
typedef enum { DEFAULT_SEARCH, LOCAL_SEARCH, GLOBAL_SEARCH } SearchScope;

typedef struct {
    const Optimizer *optimizer;
    SearchScope scope;
    size_t seed;
    /* How far beyond the nearest β-point others are wanted. At least 2 is searched. */
    double margin;
    /* Vectors of the space to descend from, before the origin. A local search stops at the first
     * start that leads to a β-point. */
    size_t start_count;
    const double *const *starts;
} SearchOptions;

typedef struct {
    size_t count;      /* at least 1 */
    BetaPoint *points; /* nearest first */
    size_t starts;     /* of descents */
    size_t saddles;    /* that were met and left */
    size_t probes;     /* of the screening */
    CutSets cut_sets;  /* that the points' `set` are among */
    bool has_cut_sets;
    bool is_global;
    bool is_smoothed;  /* the limit state is too rough for its exact gradient */
    bool is_unchecked; /* the screening could not be completed */
} BetaPoints;

/* `origin` is from bsc_search_origin. BSC_NO_ANSWER, with the reason, if no point can be verified
 * as the nearest. */
bsc_status bsc_find_beta_points(Pool *pool, Space *space, SearchOptions options,
                                const Point *origin, BetaPoints *found);

/* The nearest of the points that a similar limit state had, one for each start, with no new search
 * for others and no test for a saddle. The space has its sign. */
bsc_status bsc_follow_beta_points(Pool *pool, Space *space, SearchOptions options,
                                  const BetaPoints *earlier, BetaPoints *found);

/* Different cut sets can have the same nearest point, or one that lies inside another set. Such a
 * point adds to the probability, but is no further β-point of the whole. */
bool bsc_repeats_or_is_covered(const Space *space, const BetaPoints *found, size_t index);

#endif
