/* Meshes on a rectangular grid that is fine in one zone and grows coarser away from it. */
#ifndef BSC_MECHANICS_SPECIMENS_GRID_H
#define BSC_MECHANICS_SPECIMENS_GRID_H

#include "mechanics/mesh/pick.h"

enum { MAX_MARKS = 72, MAX_CUTS = 2 };

typedef struct {
    size_t mark_count;
    double marks[MAX_MARKS]; /* coordinates that must be grid lines, with both ends */
    double fine_from, fine_to;
} GridAxis;

typedef struct {
    const Shape *shape;
    double finest, coarsest; /* sizes of elements */
    GridAxis axes[2];
    size_t cut_count;
    Cuboid cuts[MAX_CUTS]; /* rectangles that are left out */
} Grid;

/* A mesh of elements only, with no groups. */
bsc_status bsc_grid_mesh(Pool *pool, const Grid *grid, Mesh *mesh, Error *error);

/* Refuses too many. */
bsc_status bsc_check_element_count(double count, Error *error);

/* The lines between the elements along one axis. */
bsc_status bsc_grid_levels(Pool *pool, const Grid *grid, size_t axis, size_t *count,
                           double **levels, Error *error);

static inline bool cuboid_holds(Cuboid span, Vector3 at) {
    return cuboid_distance(span, (Cuboid){at, at}) == 0;
}

#endif
