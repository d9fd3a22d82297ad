/* Where a model may fail, by its elastic state and by the field that governs its strength. Lengths
 * are those of the mesh as given. */
#ifndef BSC_STUDY_FORM_WEAK_SPOTS_H
#define BSC_STUDY_FORM_WEAK_SPOTS_H

#include "reliability/space.h"
#include "study/model/rival_spots.h"
#include "study/run/instance.h"

/* An element that has a value of the field. */
typedef struct {
    Vector3 at, along; /* the second is the direction of the largest principal stress */
    double measure, size;
    double utilisation; /* its elastic ε̄ over κ0 at λ = 1, with the field at its median */
    double width;       /* of a damage zone here: the material's length, or the element's */
    size_t value;       /* in the space */
    bool is_crest;      /* no neighbour across `along` is more utilised: a crack can start here */
    bool is_end;        /* of a crest */
} Site;

typedef struct {
    const Space *space;
    size_t field, count;
    Site *sites;
    double weakening; /* the sign of a change of the field that weakens the body */
} Sites;

/* The sites of each field. Call it right after the model's analysis at the origin. */
bsc_status bsc_sites_init(const Instance *instance, const Space *space, const Point *origin,
                          Sites **of_fields);

/* The sites of the field to which z is most sensitive at the point, with their `weakening` set by
 * it. NULL if no field matters there. */
const Sites *bsc_governing_sites(Sites *of_fields, const Point *point);

/* Of the major stress in an element. */
Vector3 bsc_principal_direction(const Model *model, const FieldView *view, size_t element);

/* The most utilised; of equals, the most central. */
const Site *bsc_weakest_site(const Sites *sites);

const Site *bsc_site_at(const Sites *sites, Vector3 at);

/* The crest nearest to the middle of a gradient's main lobe. */
const Site *bsc_site_of_gradient(const Sites *sites, const double *gradient);

/* A vector of length `radius` that weakens the field around a site. */
void bsc_weaken_site(const Sites *sites, const Site *site, double radius, double *u);

/* A unit vector that measures on which side of a site, along the stress, the field is weaker. */
void bsc_site_constraint(const Sites *sites, const Site *site, double *constraint_normal);

/* The vector with its field moved from one site to another. */
void bsc_translate(const Sites *sites, const double *u, const Site *from, const Site *to,
                   double *moved);

static inline double site_distance(const Site *a, const Site *b) {
    return point_distance(a->at, b->at);
}

/* How far b is from a in the direction of a's stress. */
static inline double offset_along(const Site *a, const Site *b) {
    return point_dot(point_minus(b->at, a->at), a->along);
}

#endif
