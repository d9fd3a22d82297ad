/* The places where a plane model with a random field may break, by its elastic state: the sides and
 * the triangles of a mesh that resolves the stress, and its sharp concentrations. Lengths are those
 * of the mesh as given. */
#ifndef BSC_STUDY_FORM_SURVEY_H
#define BSC_STUDY_FORM_SURVEY_H

#include "linalg/cuboid_tree.h"
#include "study/run/instance.h"

/* An edge of a material lies along the major stress, and an end across it. */
typedef enum { AT_TIP, ON_EDGE, ON_END, INSIDE } SpotKind;

typedef struct {
    SpotKind kind;
    size_t region, corner_count;
    Vector3 corners[3];
    double stresses[3];     /* ε_eq/κ0 per unit load factor, with everything random at its mean */
    Vector3 at;             /* the middle */
    double stress, measure; /* there; and the length or the area */
    Vector3 along,
        inward;   /* a side's unit vectors; inside, the first is that of the major stress */
    double width; /* of a damage zone */
    /* The stress hardly changes over a damage zone, so a mode here is like those around it. */
    bool is_even;
    double inner; /* on a side, the stress a little further in, over its own */
} Spot;

typedef struct {
    size_t count;
    Spot *spots;
    CuboidTree *triangles, *sides; /* of each region */
    bool *marks;                   /* room for a flag on each spot */
} Survey;

/* Of the damaging elements that have a value of some field. */
bsc_status bsc_survey(Pool *pool, const Instance *instance, Survey *survey);

/* The most stressed, or an edge that is nearly so; of equals, the most central. NULL if there is no
 * spot. */
const Spot *bsc_weakest_spot(const Survey *survey);

/* Of the spots for which `counts` is true, the one that is nearest to their centroid. */
const Spot *bsc_central_spot(const Survey *survey, const bool *counts);

const Spot *bsc_nearest_side(const Survey *survey, size_t region, Vector3 at);

/* The distance to the nearest side of the region. */
double bsc_clearance(const Survey *survey, size_t region, Vector3 at);

/* The first mesh around a weak spot. */
SizeZone bsc_seed_zone(const Spot *spot);

/* At the point of the region that is nearest. */
double bsc_stress_near(const Survey *survey, size_t region, Vector3 at);

#endif
