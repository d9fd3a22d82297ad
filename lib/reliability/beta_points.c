#include "reliability/beta_points.h"

bsc_status bsc_beta_points(Pool *pool, Space *space, SearchOptions options, BetaPoints *found) {
    Point origin;
    *found = (BetaPoints){1, NEW(pool, BetaPoint, 1)};
    TRY(bsc_search_origin(pool, space, &origin));
    return bsc_search(pool, space, options.optimizer, &origin, found->points);
}
