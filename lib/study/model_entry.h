/* A case's model, as it was read. */
#ifndef BSC_STUDY_MODEL_ENTRY_H
#define BSC_STUDY_MODEL_ENTRY_H

#include "mechanics/path.h"
#include "study/quantity.h"

typedef struct {
    Quantity numbers[MATERIAL_NUMBER_COUNT];
} MaterialEntry;

typedef struct {
    Boundary boundary; /* but for its numbers */
    Quantity displacement[FREEDOM_COUNT], force[2];
} BoundaryEntry;

typedef struct {
    Mesh mesh;
    Plane plane;
    Quantity thickness, reference_force;
    size_t region_count, boundary_count;
    Region *regions;
    MaterialEntry *materials; /* of each region */
    BoundaryEntry *boundaries;
    Gauge gauge;
    PathOptions path;
    Origin origin;
} ModelEntry;

#endif
