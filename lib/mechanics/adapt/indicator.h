/* Each element's share in the discretisation error of λ. */
#ifndef BSC_MECHANICS_ADAPT_INDICATOR_H
#define BSC_MECHANICS_ADAPT_INDICATOR_H

#include "mechanics/adapt/recovery.h"
#include "mechanics/path/path.h"
#include "mechanics/solve/tangent.h"

/* Relative to λ, with the constant loads' worth. */
typedef struct {
    Vector3 nonlocal; /* from the interpolation of ε̄ along each axis */
    double stress;    /* from that of the displacements */
} Indicator;

/* For λ at one step of a path. */
bsc_status bsc_indicators(Pool *scratch, Tangent *tangent, const Recovery *recovery,
                          const Path *path, size_t k, Indicator *indicators, Error *error);

/* Their sum at the peak. It is a guide, good to a factor of about two. */
bsc_status bsc_peak_error(Pool *scratch, Tangent *tangent, const Path *path, double *estimate,
                          Error *error);

static inline double indicator_sum(Indicator indicator) {
    return indicator.nonlocal.x + indicator.nonlocal.y + indicator.nonlocal.z + indicator.stress;
}

/* A chosen mesh of solids has either these alone, or hexahedra alone. */
static inline bool is_of_tetrahedra(const Discretisation *body) {
    return body->elements->cell->shape->corners == &bsc_tetrahedron4;
}

#endif
