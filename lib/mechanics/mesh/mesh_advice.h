/* What is asked of a mesh, and what an analysis on it says of the next. Lengths are those of the
 * mesh as given. */
#ifndef BSC_MECHANICS_MESH_MESH_ADVICE_H
#define BSC_MECHANICS_MESH_MESH_ADVICE_H

#include "core/number.h"
#include "mechanics/mesh/grading.h"

typedef struct {
    double tolerance; /* on the indicators' sum, which is relative to λ */
    double longest;   /* of a damaged element, whatever its material allows */
    /* Stress concentrations are resolved if they could damage a material with this share of its
     * strength. 0 to leave them alone. */
    double weakest;
    /* The error of the elastic stress, over its largest value, wherever it is above the second
     * share of that. 0 for no such demand. */
    double stress_tolerance, stressed;
} MeshDemand;

/* Each call adds to it. Start with the pool, and the rest zero. */
typedef struct {
    Pool *pool;
    SizeZones lasting; /* to be kept for all later meshes */
    SizeZones renewed; /* in place of the last mesh's */
    bool is_inadequate;
    bool keeps_zones;  /* the analysis shows too little to make any element coarser */
    double error;      /* the indicators' sum at the last peak; infinite if it outran the mesh */
    double crack_size; /* of the elements that count most for the peak */
    Vector3 worst;     /* the place that is least resolved */
} MeshAdvice;

/* A zone that covers one element and none of its neighbours. */
static inline SizeZone element_zone(const Mesh *mesh, const Cell *cell, Vector3 size) {
    return (SizeZone){cuboid_scaled(bsc_cell_bounds(mesh, cell), 0.8), size};
}

static inline double element_length(const Mesh *mesh, const Cell *cell) {
    const Vector3 extent = bsc_cell_extent(mesh, cell);
    return coordinate(extent, largest_axis(extent));
}

#endif
