/* An added load: a force per area on faces. Its derivatives follow, since it is linear. */
#include "mechanics/fem/load.h"

static void add_traction(LoadedGroup on, const double *t, MeshLoad load) {
    bsc_add_spread_force(on, vector_of(t, AXES), load.forces);
}

const LoadType traction = {.key = "traction",
                           .count = ONE_PER_AXIS,
                           .example = "two components, as in [1.5, 0]",
                           .carrier = ON_FACES,
                           .add = add_traction};
