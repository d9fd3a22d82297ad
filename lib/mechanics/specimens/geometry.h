/* The usual test specimens, meshed and loaded from a few dimensions. */
#ifndef BSC_MECHANICS_SPECIMENS_GEOMETRY_H
#define BSC_MECHANICS_SPECIMENS_GEOMETRY_H

#include "mechanics/fem/discretisation.h"
#include "mechanics/mesh/extrusion.h"

typedef enum {
    SIZE_ELEMENT,
    SIZE_COARSEST,
    SIZE_FINE_WIDTH,
    SIZE_LENGTH,
    SIZE_WIDTH,
    SIZE_DEPTH,
    SIZE_SPAN,
    SIZE_LOAD_SPAN,
    SIZE_BEARING,
    SIZE_NOTCH,
    SIZE_NOTCH_WIDTH,
    SIZE_NECK,
    SIZE_RADIUS,
    SIZE_WEAK_LENGTH,
    SIZE_DIAMETER,
    SIZE_GRIP,
    SIZE_WALL,
    SIZE_ANGLE,
    SIZE_LIFTS,
    SIZE_LIFT_HEIGHT,
    DIMENSION_COUNT
} Dimension;

#define DIMENSION_BIT(dimension) (1U << (dimension))

extern const char *const bsc_dimension_keys[DIMENSION_COUNT];

typedef struct Outline Outline;

typedef struct {
    const char *name;
    unsigned required, optional; /* dimensions, besides the three of the mesh */
    bsc_status (*draw)(Outline *outline, Error *error);
    bool is_round; /* a solid about the z axis; the others are plane */
} Geometry;

typedef struct {
    const Geometry *geometry;
    const Shape *element;
    double dimensions[DIMENSION_COUNT]; /* 0 where not given */
    EvenLayers extrusion;               /* of a plane one; with no length it stays plane */
} GeometrySpec;

enum { MAX_FIXTURES = 8 };

/* How such a specimen is usually tested. */
typedef struct {
    size_t boundary_count;
    Boundary boundaries[MAX_FIXTURES];
    Gauge gauge;
} Setup;

bsc_status bsc_geometry_find(const char *name, const Geometry **geometry, Error *error);

/* The setup's groups are among the mesh's. */
bsc_status bsc_geometry_mesh(Pool *pool, const GeometrySpec *spec, Mesh *mesh, Setup *setup,
                             Error *error);

/* Moves the nodes of a mesh of one specimen, however refined, to their places in another that
 * differs a little. BSC_NO_ANSWER if an edge appears or vanishes between the two. */
bsc_status bsc_geometry_morph(const GeometrySpec *from, const GeometrySpec *to, size_t count,
                              Vector3 *nodes, Error *error);

#endif
