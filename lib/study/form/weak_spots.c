/* Starting points for the search for a model's modes. A crack starts on a crest of the elastic
 * utilisation: a line or a surface of elements that no neighbour across the principal stress
 * exceeds. A start weakens the field there by a Gaussian bump, exp(−r²/2w²), with w the width of a
 * damage zone. */
#include "study/form/weak_spots.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "mechanics/material/principal.h"

#include <math.h>

/* Utilisations that differ by less than this share are equal. */
static const double EVEN = 2e-3;

/* A field with less than this share of the gradient is there by rounding. */
static const double LEAST_GRADIENT_SHARE = 1e-4;

/* Offsets along the stress, in element sizes. Elements within the first lie on the same crack, and
 * those beyond the second on another, parallel one. They overlap, to allow for irregular meshes. */
static const double SAME_CRACK = 0.75, OTHER_CRACK = 0.3;

/* Distances in damage widths. A more utilised element within the first draws the crack to itself.
 * A crest goes on across gaps of the second, plus as many elements. A gradient's main lobe has the
 * third as its radius. */
static const double CREST_RADIUS = 3, CREST_GAP = 2, LOBE_RADIUS = 2;

/* A point more than this many element sizes from every element's centre is outside the field. */
static const double OUTSIDE = 2;

const Sites *bsc_governing_sites(Sites *of_fields, const Point *point) {
    const Sites *governing = NULL;
    double most = 0;
    if (!of_fields || point->gradient_norm == 0)
        return NULL;
    const Joint *joint = of_fields->space->joint;
    for (size_t f = 0; f < joint->spec->field_count; f++) {
        double slope = 0;
        for (size_t i = joint->field_start[f]; i < joint->field_start[f + 1]; i++)
            slope += point->gradient[i];
        of_fields[f].weakening = slope > 0 ? -1 : 1;
        if (fabs(slope) > fmax(most, LEAST_GRADIENT_SHARE * point->gradient_norm)) {
            most = fabs(slope);
            governing = &of_fields[f];
        }
    }
    return governing;
}

/* Of its two senses, the one towards x. */
Vector3 bsc_principal_direction(const Model *model, const FieldView *view, size_t e) {
    double stress[TENSOR_COUNT] = {0};
    for (size_t g = view->first_point[e]; g < view->first_point[e + 1]; g++)
        bsc_axpy(TENSOR_COUNT, 1, view->points[g].stress, stress);
    const Vector3 axis = bsc_principal(stress, AS_STRESS, model_dimension(model)).axes[0];
    return point_scaled(axis.x < 0 ? -1 : 1, axis);
}

static bool is_crest(const Sites *sites, const Site *site) {
    for (size_t k = 0; k < sites->count; k++) {
        const Site *other = &sites->sites[k];
        if (other->utilisation > (1 + EVEN) * site->utilisation &&
            fabs(offset_along(site, other)) < SAME_CRACK * site->size &&
            site_distance(site, other) < CREST_RADIUS * site->width)
            return false;
    }
    return site->utilisation > 0;
}

static bool is_end(const Sites *sites, const Site *site) {
    const double element = site->size;
    bool goes_on[2] = {false, false};
    for (const Site *other = sites->sites; other < sites->sites + sites->count; other++) {
        const double offset = offset_along(site, other);
        if (other->is_crest && fabs(offset) > OTHER_CRACK * element &&
            site_distance(site, other) < CREST_GAP * site->width + CREST_GAP * element)
            goes_on[offset > 0] = true;
    }
    return !goes_on[0] || !goes_on[1];
}

static void list_sites(const Model *model, const FieldView *elastic, Sites *sites) {
    for (size_t e = 0; e < model->element_count; e++) {
        const size_t value =
            bsc_model_value_index(model, e, model->problem->variable_count + sites->field);
        if (value != NO_VALUE)
            sites->sites[sites->count++] =
                (Site){.at = model->elements[e].centre,
                       .along = bsc_principal_direction(model, elastic, e),
                       .measure = model->elements[e].measure,
                       .size = model->elements[e].size,
                       .utilisation = model->states[e].utilisation,
                       .width = model->states[e].width,
                       .value = value};
    }
    for (size_t k = 0; k < sites->count; k++)
        sites->sites[k].is_crest = is_crest(sites, &sites->sites[k]);
    for (size_t k = 0; k < sites->count; k++)
        sites->sites[k].is_end = sites->sites[k].is_crest && is_end(sites, &sites->sites[k]);
}

bsc_status bsc_sites_init(const Instance *instance, const Space *space, const Point *origin,
                          Sites **of_fields) {
    Model *model = instance->model;
    FieldView elastic;
    if (instance->problem->field_count == 0)
        return BSC_OK;
    *of_fields = NEW(instance->pool, Sites, instance->problem->field_count);
    TRY(bsc_model_elastic_view(instance->pool, model, origin->v, &elastic, instance->error));
    for (size_t f = 0; f < instance->problem->field_count; f++) {
        Sites *sites = &(*of_fields)[f];
        *sites = (Sites){.space = space,
                         .field = f,
                         .sites = NEW(instance->pool, Site, model->field_points[f].count)};
        TRY(POOL_STATUS(instance->pool, instance->error));
        list_sites(model, &elastic, sites);
    }
    return BSC_OK;
}

static const Site *nearest_site(const Sites *sites, Vector3 to, double least_utilisation,
                                bool on_crest) {
    const Site *best = sites->sites;
    double least = INFINITY;
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++) {
        const double distance = point_dot(point_minus(site->at, to), point_minus(site->at, to));
        if (distance < least && site->utilisation >= least_utilisation &&
            (site->is_crest || !on_crest)) {
            least = distance;
            best = site;
        }
    }
    return best;
}

const Site *bsc_weakest_site(const Sites *sites) {
    double highest = 0, total = 0;
    Vector3 sum = ZERO_VECTOR;
    for (size_t k = 0; k < sites->count; k++)
        highest = fmax(highest, sites->sites[k].utilisation);
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++)
        if (site->utilisation >= (1 - EVEN) * highest) {
            sum = point_moved(sum, site->measure, site->at);
            total += site->measure;
        }
    return nearest_site(sites, point_scaled(1 / total, sum), (1 - EVEN) * highest, false);
}

const Site *bsc_site_at(const Sites *sites, Vector3 at) {
    return nearest_site(sites, at, -INFINITY, false);
}

static double bump(const Site *middle, const Site *near) {
    return near->measure * exp(-square(site_distance(middle, near) / middle->width) / 2);
}

const Site *bsc_site_of_gradient(const Sites *sites, const double *gradient) {
    const Site *top = sites->sites;
    Vector3 sum = ZERO_VECTOR;
    double total = 0;
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++)
        if (fabs(gradient[site->value]) / site->measure > fabs(gradient[top->value]) / top->measure)
            top = site;
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++) {
        const double weight =
            site_distance(top, site) < LOBE_RADIUS * top->width ? fabs(gradient[site->value]) : 0;
        sum = point_moved(sum, weight, site->at);
        total += weight;
    }
    return nearest_site(sites, point_scaled(1 / total, sum), 0, true);
}

/* Fills in the correlated half of a vector of the space, and scales both to a length. */
static void complete(const Space *space, double length, double *vector) {
    bsc_joint_correlate(space->joint, vector, vector + space->n);
    bsc_scale(2 * space->n, length / bsc_length(space, vector), vector);
}

void bsc_weaken_site(const Sites *sites, const Site *site, double radius, double *u) {
    bsc_zero(sites->space->n, u);
    for (size_t k = 0; k < sites->count; k++)
        u[sites->sites[k].value] = sites->weakening * bump(site, &sites->sites[k]);
    complete(sites->space, radius, u);
}

/* The first moment of the bump along the stress. Its weights sum to zero, so that a uniform
 * weakening does not change it. */
void bsc_site_constraint(const Sites *sites, const Site *site, double *constraint_normal) {
    double moment = 0, total = 0;
    bsc_zero(sites->space->n, constraint_normal);
    for (const Site *other = sites->sites; other < sites->sites + sites->count; other++) {
        moment += bump(site, other) * offset_along(site, other);
        total += bump(site, other);
    }
    for (const Site *other = sites->sites; other < sites->sites + sites->count; other++)
        constraint_normal[other->value] =
            bump(site, other) * (offset_along(site, other) - moment / total);
    complete(sites->space, 1, constraint_normal);
}

void bsc_translate(const Sites *sites, const double *u, const Site *from, const Site *to,
                   double *moved) {
    bsc_copy(sites->space->n, u, moved);
    for (const Site *site = sites->sites; site < sites->sites + sites->count; site++) {
        const Site back = {.at = point_moved(point_minus(site->at, to->at), 1, from->at)};
        const Site *source = bsc_site_at(sites, back.at);
        const bool is_inside = site_distance(source, &back) < OUTSIDE * source->size;
        moved[site->value] = is_inside ? u[source->value] * site->measure / source->measure : 0;
    }
    complete(sites->space, bsc_length(sites->space, u), moved);
}
