/* The description of a specimen, which geometry.c makes a mesh of. */
#ifndef BSC_MECHANICS_SPECIMENS_OUTLINE_H
#define BSC_MECHANICS_SPECIMENS_OUTLINE_H

#include "mechanics/specimens/geometry.h"
#include "mechanics/specimens/grid.h"

enum { MAX_FEATURES = 12, MAX_LIFTS = 64 };

/* A named point, edge or face, and what the usual test does there. */
typedef struct {
    const char *name;
    Cuboid span;  /* NO_CUBOID if the mesh has the group already */
    Boundary use; /* its force is a share of the specimen's */
} Feature;

struct Outline {
    double size[DIMENSION_COUNT];
    Grid grid;      /* of a round specimen: along its radius, and along z */
    double breadth; /* the smaller overall dimension */
    Cuboid weak;    /* the region `weak`; it may be empty */
    Vector3 (*warp)(const Outline *outline, Vector3 at); /* from the grid to the body, or NULL */
    size_t feature_count;
    Feature features[MAX_FEATURES]; /* the gauge runs from the first to the second */
    size_t gauge_direction;
};

/* For the functions that draw. The first gives a dimension, and sets it if it was not given. */
double bsc_given_or(Outline *outline, Dimension dimension, double otherwise);
bsc_status bsc_require_below(const char *what, double value, const char *bound, double limit,
                             Error *error);

static inline void add_feature(Outline *outline, const char *name, Cuboid span, Boundary use) {
    outline->features[outline->feature_count++] = (Feature){name, span, use};
}

static inline void mark(GridAxis *axis, double x) {
    axis->marks[axis->mark_count++] = x;
}

bsc_status bsc_draw_bar(Outline *outline, Error *error);
bsc_status bsc_draw_dog_bone(Outline *outline, Error *error);
bsc_status bsc_draw_single_notch(Outline *outline, Error *error);
bsc_status bsc_draw_double_notch(Outline *outline, Error *error);
bsc_status bsc_draw_beam(Outline *outline, Error *error);

/* round_outline.c */
bsc_status bsc_draw_cylinder(Outline *outline, Error *error);
bsc_status bsc_draw_tube(Outline *outline, Error *error);

#endif
