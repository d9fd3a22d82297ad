#include "study/form/survey.h"

#include "core/number.h"
#include "mechanics/mesh/sides.h"
#include "study/form/weak_spots.h"

#include <stdlib.h>

/* The stress is even if it changes by less than the first share within so many damage widths: along
 * a side, and inside, where the material must go on that far too. */
static const double EVEN_CHANGE = 0.15, SIDE_WIDTHS = 2, INSIDE_WIDTHS = 2.5;

/* `inner` is taken at this depth, in widths. */
static const double INNER_WIDTHS = 1.5;

/* The cosine between an edge and the major stress is above this. */
static const double ALONG_STRESS = 0.7;

/* An edge is weaker than the inside at the same stress, and is preferred down to the first share of
 * the highest. Stresses within the second share are equal. */
static const double EDGE_SHARE = 0.9, EQUAL_STRESS = 2e-3;

/* Around a tip the stress falls by more than this factor for each doubling of the distance; around
 * that of a crack, by √2. */
static const double POWER_FALL = 1.15;

/* The first mesh is fine within this many damage widths of a weak spot. */
static const double SEED_WIDTHS = 2.5;

static const double ROUNDING = 1e-9;

/* A side of an element. */
typedef struct {
    MeshSide ends;
    size_t region, element, side;
} ElementSide;

typedef struct {
    Pool *pool;
    const Model *model;
    const FieldView *view;
    Survey *survey;
} Surveyor;

/* The distance to a triangle, and the stress at its nearest point. */
static double nearest_in(const Spot *triangle, Vector3 at, double *stress) {
    const Vector3 *c = triangle->corners;
    double least = INFINITY, inside = 0;
    bool is_inside = true;
    for (size_t i = 0; i < 3; i++) {
        const size_t j = (i + 1) % 3, k = (i + 2) % 3;
        const Vector3 side = point_moved(c[j], -1, c[i]), to = point_moved(at, -1, c[i]);
        const double share = point_cross(side, to).z / point_cross(side, point_minus(c[k], c[i])).z;
        const double t = fmin(fmax(point_dot(side, to) / point_dot(side, side), 0), 1);
        const double distance = point_distance(at, point_moved(c[i], t, side));
        is_inside = is_inside && share >= -ROUNDING;
        inside += share * triangle->stresses[k];
        if (distance < least)
            *stress = (1 - t) * triangle->stresses[i] + t * triangle->stresses[j];
        least = fmin(least, distance);
    }
    *stress = is_inside ? inside : *stress;
    return is_inside ? 0 : least;
}

static double distance_to_triangle(const void *spots, size_t index, Vector3 from) {
    return nearest_in((const Spot *)spots + index, from, &(double){0});
}

static double probe(const Survey *survey, size_t region, Vector3 at, double *stress) {
    const size_t index = bsc_tree_nearest(survey->triangles[region], at,
                                          (TreeShapes){survey->spots, distance_to_triangle});
    return nearest_in(&survey->spots[index], at, stress);
}

double bsc_stress_near(const Survey *survey, size_t region, Vector3 at) {
    double stress = 0;
    probe(survey, region, at, &stress);
    return stress;
}

static bool has_field(const Model *model, size_t e) {
    for (size_t r = model->problem->variable_count; r < random_count(model->problem); r++)
        if (bsc_model_value_index(model, e, r) != NO_VALUE)
            return model->states[e].is_damaging;
    return false;
}

static Spot spot_of(const Surveyor *self, size_t e, SpotKind kind, size_t count,
                    const size_t *corners) {
    const Model *model = self->model;
    Spot spot = {.kind = kind,
                 .region = model->elements[e].region,
                 .corner_count = count,
                 .along = bsc_principal_direction(model, self->view, e),
                 .width = model->states[e].resolving_size};
    for (size_t i = 0; i < count; i++) {
        spot.corners[i] = model->mesh->nodes[model->elements[e].cell->nodes[corners[i]]];
        spot.stresses[i] = fmax(0, self->view->utilisations[e].of[corners[i]]);
        spot.at = point_moved(spot.at, 1 / (double)count, spot.corners[i]);
        spot.stress += spot.stresses[i] / (double)count;
    }
    return spot;
}

static void add_spot(const Surveyor *self, Spot spot) {
    Survey *survey = self->survey;
    Spot *spots = GROW(self->pool, Spot, survey->spots, survey->count);
    if (spots) {
        survey->spots = spots;
        spots[survey->count++] = spot;
    }
}

static void add_triangles(const Surveyor *self, size_t e) {
    for (size_t i = 2; i < self->model->elements[e].cell->shape->corners->node_count; i++) {
        Spot spot = spot_of(self, e, INSIDE, 3, (const size_t[]){0, i - 1, i});
        spot.measure = fabs(point_cross(point_moved(spot.corners[1], -1, spot.corners[0]),
                                        point_moved(spot.corners[2], -1, spot.corners[0]))
                                .z) /
                       2;
        add_spot(self, spot);
    }
}

static void add_side(const Surveyor *self, const ElementSide *side) {
    const ModelElement *element = &self->model->elements[side->element];
    const size_t ends[] = {side->side,
                           (side->side + 1) % element->cell->shape->corners->node_count};
    Spot spot = spot_of(self, side->element, ON_EDGE, 2, ends);
    spot.measure = point_distance(spot.corners[0], spot.corners[1]);
    const Vector3 along = point_moved(ZERO_VECTOR, 1 / spot.measure,
                                      point_moved(spot.corners[1], -1, spot.corners[0]));
    const double turn =
        point_cross(along, point_moved(element->centre, -1, spot.at)).z > 0 ? 1 : -1;
    spot.kind = fabs(point_dot(along, spot.along)) > ALONG_STRESS ? ON_EDGE : ON_END;
    spot.along = along;
    spot.inward = (Vector3){-turn * along.y, turn * along.x, 0};
    add_spot(self, spot);
}

static int compare_sides(const void *first, const void *second) {
    const ElementSide *a = first, *b = second;
    if (bsc_compare_sides(&a->ends, &b->ends) != 0)
        return bsc_compare_sides(&a->ends, &b->ends);
    return (a->region > b->region) - (a->region < b->region);
}

/* A side that only one element of a region has is on that region's boundary. */
static void add_elements(const Surveyor *self, ElementSide *sides) {
    const Model *model = self->model;
    size_t count = 0;
    for (size_t e = 0; e < model->element_count; e++) {
        const Cell *cell = model->elements[e].cell;
        if (!has_field(model, e))
            continue;
        add_triangles(self, e);
        for (size_t i = 0; i < cell->shape->corners->node_count; i++)
            sides[count++] =
                (ElementSide){bsc_side_of_cell(cell, i), model->elements[e].region, e, i};
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    for (size_t k = 0; k < count; k++)
        if ((k == 0 || compare_sides(&sides[k], &sides[k - 1]) != 0) &&
            (k + 1 == count || compare_sides(&sides[k], &sides[k + 1]) != 0))
            add_side(self, &sides[k]);
}

static CuboidTree tree_of(Pool *pool, const Survey *survey, size_t region, size_t corner_count) {
    CuboidTree tree = {0, NEW(pool, TreeItem, survey->count)};
    for (size_t k = 0; tree.items && k < survey->count; k++) {
        const Spot *spot = &survey->spots[k];
        Cuboid box = NO_CUBOID;
        for (size_t i = 0; i < spot->corner_count; i++)
            box = cuboid_with(box, spot->corners[i]);
        if (spot->corner_count == corner_count && spot->region == region)
            tree.items[tree.count++] = (TreeItem){.box = box, .index = k};
    }
    bsc_tree_build(tree);
    return tree;
}

static bool is_even_at(const Survey *survey, const Spot *spot, Vector3 at, double own) {
    const bool is_inside = spot->kind == INSIDE;
    const double reach = (is_inside ? INSIDE_WIDTHS : SIDE_WIDTHS) * spot->width;
    Vector3 direction = spot->along;
    for (int k = 0; k < 4; k++, direction = (Vector3){-direction.y, direction.x, 0}) {
        double stress = own;
        const bool is_outside =
            (is_inside || k % 2 == 0) &&
            probe(survey, spot->region, point_moved(at, reach, direction), &stress) > 0;
        if ((is_outside && is_inside) || !(fabs(stress / own - 1) < EVEN_CHANGE))
            return false;
    }
    return true;
}

/* In a thin body only a corner of a triangle may be far enough inside, and then stands for it. */
static void describe(const Survey *survey, Spot *spot) {
    spot->is_even = is_even_at(survey, spot, spot->at, spot->stress);
    for (size_t i = 0; spot->kind == INSIDE && i < 3 && !spot->is_even; i++)
        if (is_even_at(survey, spot, spot->corners[i], spot->stresses[i])) {
            spot->is_even = true;
            spot->at = spot->corners[i];
            spot->stress = spot->stresses[i];
        }
    if (spot->kind != INSIDE && spot->stress > 0)
        spot->inner =
            bsc_stress_near(survey, spot->region,
                            point_moved(spot->at, INNER_WIDTHS * spot->width, spot->inward)) /
            spot->stress;
}

/* A corner of a side is a tip if the stress is lower by more than an even share all around it. */
static bool is_tip(const Survey *survey, const Spot *side, size_t corner) {
    enum { DIRECTIONS = 8 };
    for (int k = 0; k < DIRECTIONS; k++) {
        const Vector3 direction = {cos(2 * PI * k / DIRECTIONS), sin(2 * PI * k / DIRECTIONS), 0};
        const Vector3 at = point_moved(side->corners[corner], SIDE_WIDTHS * side->width, direction);
        double stress = 0;
        if (probe(survey, side->region, at, &stress) < side->width &&
            stress > (1 - EVEN_CHANGE) * side->stresses[corner])
            return false;
    }
    return true;
}

/* Where an end meets an edge, a weak spot has less material around it than on either. */
static bool meets_edge(const Survey *survey, const Spot *end, size_t corner) {
    const double step = sqrt(ROUNDING) * end->measure;
    const Vector3 beside = point_moved(end->corners[corner], step, end->inward);
    return end->kind == ON_END && bsc_nearest_side(survey, end->region, beside)->kind == ON_EDGE &&
           bsc_clearance(survey, end->region, beside) < step / 2;
}

static void add_tips(const Surveyor *self, size_t index) {
    for (size_t i = 0; i < 2; i++) {
        Spot tip = self->survey->spots[index];
        if (tip.corner_count != 2 ||
            !(meets_edge(self->survey, &tip, i) ||
              (tip.stresses[i] >= tip.stresses[1 - i] && is_tip(self->survey, &tip, i))))
            continue;
        tip.kind = AT_TIP;
        tip.corner_count = 1;
        tip.at = tip.corners[0] = tip.corners[i];
        tip.stress = tip.stresses[0] = tip.stresses[i];
        tip.is_even = true;
        add_spot(self, tip);
    }
}

/* Whether the stress falls from the tip to the spot, and beyond it, as a power of the distance. */
static bool is_in_field_of(const Survey *survey, const Spot *tip, const Spot *spot) {
    const Vector3 ray = point_moved(spot->at, -1, tip->at);
    double nearer = tip->stress;
    for (int k = -2; k <= 1; k++) {
        const double stress =
            bsc_stress_near(survey, spot->region, point_moved(tip->at, exp2(k), ray));
        if (nearer <= POWER_FALL * stress)
            return false;
        nearer = stress;
    }
    return true;
}

/* Far from the tip of a long crack its stress changes slowly, but a weak spot there only helps that
 * crack on. */
static void leave_to_tips(Survey *survey) {
    Spot *const end = survey->spots + survey->count;
    for (const Spot *tip = survey->spots; tip < end; tip++)
        for (Spot *spot = survey->spots; tip->kind == AT_TIP && spot < end; spot++)
            if (spot->is_even && spot->kind != AT_TIP &&
                tip->stress > pow(POWER_FALL, 3) * spot->stress &&
                is_in_field_of(survey, tip, spot))
                spot->is_even = false;
}

bsc_status bsc_survey(Pool *pool, const Instance *instance, Survey *survey) {
    Model *model = instance->model;
    const size_t regions = instance->problem->model->region_count;
    FieldView view;
    const Surveyor self = {pool, model, &view, survey};
    ElementSide *sides = NEW(pool, ElementSide, MAX_SIDE_CORNERS * model->element_count);
    *survey = (Survey){.triangles = NEW(pool, CuboidTree, regions),
                       .sides = NEW(pool, CuboidTree, regions)};
    TRY(bsc_model_elastic_view(pool, model, instance->means, &view, instance->error));
    add_elements(&self, sides);
    for (size_t r = 0; r < regions; r++) {
        survey->triangles[r] = tree_of(pool, survey, r, 3);
        survey->sides[r] = tree_of(pool, survey, r, 2);
    }
    TRY(POOL_STATUS(pool, instance->error));
    for (size_t k = survey->count; k-- > 0;) {
        describe(survey, &survey->spots[k]);
        add_tips(&self, k);
    }
    leave_to_tips(survey);
    survey->marks = NEW(pool, bool, survey->count);
    return POOL_STATUS(pool, instance->error);
}

const Spot *bsc_central_spot(const Survey *survey, const bool *counts) {
    const Spot *best = NULL;
    Vector3 middle = ZERO_VECTOR;
    double total = 0;
    for (size_t k = 0; k < survey->count; k++)
        if (counts[k]) {
            total += survey->spots[k].measure;
            middle = point_moved(middle, survey->spots[k].measure / total,
                                 point_moved(survey->spots[k].at, -1, middle));
        }
    for (size_t k = 0; k < survey->count; k++)
        if (counts[k] && (!best || point_distance(survey->spots[k].at, middle) <
                                       (1 - ROUNDING) * point_distance(best->at, middle)))
            best = &survey->spots[k];
    return best;
}

const Spot *bsc_weakest_spot(const Survey *survey) {
    double highest[INSIDE + 1] = {0};
    SpotKind kind = ON_EDGE;
    for (const Spot *spot = survey->spots; spot < survey->spots + survey->count; spot++)
        highest[spot->kind] = fmax(highest[spot->kind], spot->stress);
    for (SpotKind other = AT_TIP; other <= INSIDE; other++)
        kind = (kind == ON_EDGE ? EDGE_SHARE : 1) * highest[other] > highest[kind] ? other : kind;
    for (size_t k = 0; k < survey->count; k++)
        survey->marks[k] = survey->spots[k].kind == kind &&
                           survey->spots[k].stress >= (1 - EQUAL_STRESS) * highest[kind];
    return bsc_central_spot(survey, survey->marks);
}

static double distance_to_side(const void *spots, size_t index, Vector3 from) {
    const Spot *side = (const Spot *)spots + index;
    const double along = point_dot(point_moved(from, -1, side->corners[0]), side->along);
    return point_distance(
        from, point_moved(side->corners[0], fmin(fmax(along, 0), side->measure), side->along));
}

const Spot *bsc_nearest_side(const Survey *survey, size_t region, Vector3 at) {
    return &survey->spots[bsc_tree_nearest(survey->sides[region], at,
                                           (TreeShapes){survey->spots, distance_to_side})];
}

double bsc_clearance(const Survey *survey, size_t region, Vector3 at) {
    return distance_to_side(bsc_nearest_side(survey, region, at), 0, at);
}

SizeZone bsc_seed_zone(const Spot *spot) {
    return (SizeZone){cuboid_around(spot->at, SEED_WIDTHS * spot->width), even_vector(spot->width)};
}
