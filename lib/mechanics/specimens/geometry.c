/* The table of specimens, and the way from an outline to a mesh with its groups and boundaries. */
#include "core/choice.h"
#include "mechanics/specimens/outline.h"
#include "mechanics/specimens/round_mesh.h"

#include <math.h>
#include <string.h>

/* By default the coarsest elements are this many to the smaller side of the specimen. */
static const double COARSEST_ACROSS = 5;

/* Marks are one if they are closer than this share of their axis. */
static const double SAME_MARK = 1e-9;

const char *const bsc_dimension_keys[DIMENSION_COUNT] = {
    "element_size", "coarsest_size", "fine_width", "length",      "width",
    "depth",        "span",          "load_span",  "bearing",     "notch",
    "notch_width",  "neck",          "radius",     "weak_length", "diameter",
    "grip",         "wall",          "angle",      "lifts",       "lift_height"};

#define BIT(name) DIMENSION_BIT(SIZE_##name)
#define BEAM_OPTIONS (BIT(LENGTH) | BIT(BEARING) | BIT(NOTCH) | BIT(NOTCH_WIDTH))

static const Geometry geometries[] = {
    {"bar", BIT(LENGTH) | BIT(WIDTH), BIT(WEAK_LENGTH), bsc_draw_bar, false},
    {"dog-bone", BIT(WIDTH), BIT(LENGTH) | BIT(NECK) | BIT(RADIUS), bsc_draw_dog_bone, false},
    {"single-edge-notched", BIT(LENGTH) | BIT(WIDTH) | BIT(NOTCH), BIT(NOTCH_WIDTH),
     bsc_draw_single_notch, false},
    {"double-edge-notched", BIT(LENGTH) | BIT(WIDTH) | BIT(NOTCH), BIT(NOTCH_WIDTH),
     bsc_draw_double_notch, false},
    {"three-point-beam", BIT(SPAN) | BIT(DEPTH), BEAM_OPTIONS, bsc_draw_beam, false},
    {"four-point-beam", BIT(SPAN) | BIT(DEPTH) | BIT(LOAD_SPAN), BEAM_OPTIONS, bsc_draw_beam,
     false},
    {"cylinder", BIT(DIAMETER) | BIT(LENGTH), BIT(GRIP) | BIT(WEAK_LENGTH), bsc_draw_cylinder,
     true},
    {"tube", BIT(RADIUS) | BIT(WALL) | BIT(LENGTH),
     BIT(GRIP) | BIT(WEAK_LENGTH) | BIT(ANGLE) | BIT(LIFTS) | BIT(LIFT_HEIGHT), bsc_draw_tube,
     true}};

bsc_status bsc_geometry_find(const char *name, const Geometry **geometry, Error *error) {
    size_t index = 0;
    TRY(bsc_choose(CHOICES(geometries), "specimen", name, &index, error));
    *geometry = &geometries[index];
    return BSC_OK;
}

static bsc_status draw(const GeometrySpec *spec, Outline *outline, Error *error) {
    *outline =
        (Outline){.grid.shape = spec->element->section ? spec->element->section : spec->element,
                  .weak = NO_CUBOID};
    for (Dimension d = 0; d < DIMENSION_COUNT; d++)
        outline->size[d] = spec->dimensions[d];
    TRY(spec->geometry->draw(outline, error));
    const double coarsest = outline->size[SIZE_COARSEST];
    const double finest = outline->size[SIZE_ELEMENT];
    outline->grid.coarsest =
        fmax(finest, coarsest > 0 ? coarsest : outline->breadth / COARSEST_ACROSS);
    outline->grid.finest = finest > 0 ? finest : outline->grid.coarsest;
    return BSC_OK;
}

enum { CONCRETE_REGION, WEAK_REGION, GRIP_REGION, FIRST_LIFT };

static size_t region_at(const Outline *outline, Vector3 at) {
    const double *size = outline->size;
    if (cuboid_holds(outline->weak, at))
        return WEAK_REGION;
    if (size[SIZE_GRIP] > 0 && fmin(at.z, size[SIZE_LENGTH] - at.z) < size[SIZE_GRIP])
        return GRIP_REGION;
    return at.z < size[SIZE_LIFTS] * size[SIZE_LIFT_HEIGHT]
               ? FIRST_LIFT + (size_t)(at.z / size[SIZE_LIFT_HEIGHT])
               : CONCRETE_REGION;
}

/* The elements are the first cells. A region that has none gets no group. */
static bsc_status add_regions(Pool *pool, const Outline *outline, Mesh *mesh, Error *error) {
    static const char *const names[] = {"concrete", "weak", "grips"};
    const size_t count = bsc_mesh_element_count(mesh);
    uint32_t *regions = NEW(pool, uint32_t, count), *cells = NEW(pool, uint32_t, count);
    const Group whole = {.name = "all",
                         .dimension = mesh->dimension,
                         .count = count,
                         .cells = NEW(pool, uint32_t, count)};
    mesh->whole = COPY(pool, Group, &whole, 1);
    TRY(POOL_STATUS(pool, error));
    for (uint32_t c = 0; c < count; c++)
        regions[whole.cells[c] = c] =
            (uint32_t)region_at(outline, bsc_cell_centroid(mesh, &mesh->cells[c]));
    for (size_t r = 0; r < FIRST_LIFT + (size_t)outline->size[SIZE_LIFTS]; r++) {
        Group group = {.name = r < FIRST_LIFT ? names[r]
                                              : bsc_pool_print(pool, "lift%zu", r - FIRST_LIFT + 1),
                       .dimension = mesh->dimension,
                       .cells = cells};
        for (uint32_t c = 0; c < count; c++)
            if (regions[c] == r)
                cells[group.count++] = c;
        cells += group.count;
        if (group.count > 0)
            TRY(bsc_mesh_add_group(pool, mesh, group, error));
    }
    return BSC_OK;
}

static bsc_status pick_feature(Pool *pool, const Feature *feature, Mesh *mesh, Error *error) {
    Group group;
    if (feature->span.low.x > feature->span.high.x)
        return BSC_OK;
    TRY(bsc_mesh_pick(pool, mesh, feature->span, feature->name, &group, error));
    return bsc_mesh_add_group(pool, mesh, group, error);
}

/* The test is that of the plane specimen: its platens do not leave their plane. One with a pin in
 * place of platens is held along z at the front end of that. */
static bsc_status extrude(Pool *pool, const GeometrySpec *spec, Outline *outline, Mesh *mesh,
                          Error *error) {
    const Feature *pin = NULL;
    TRY(bsc_mesh_extrude_evenly(pool, spec->extrusion,
                                spec->element->section ? spec->element : NULL, mesh, error));
    for (Feature *feature = outline->features; feature < outline->features + outline->feature_count;
         feature++) {
        for (size_t freedom = ALONG_Z; feature->use.rigid && freedom < ABOUT_Z; freedom++)
            feature->use.held[freedom] = true;
        pin = strcmp(feature->name, "pin") == 0 ? feature : pin;
    }
    if (!pin)
        return BSC_OK;
    add_feature(outline, "anchor", pin->span, (Boundary){.held[ALONG_Z] = true});
    return pick_feature(pool, &outline->features[outline->feature_count - 1], mesh, error);
}

static bsc_status take_setup(const Outline *outline, const Mesh *mesh, Setup *setup, Error *error) {
    *setup = (Setup){.gauge.direction = outline->gauge_direction};
    for (size_t k = 0; k < outline->feature_count; k++) {
        Boundary use = outline->features[k].use;
        TRY(bsc_mesh_group(mesh, outline->features[k].name, false, &use.group, error));
        if (k < 2)
            *(k == 0 ? &setup->gauge.from : &setup->gauge.to) = use.group;
        if (holds_along_an_axis(&use) || use.load.type)
            setup->boundaries[setup->boundary_count++] = use;
    }
    return BSC_OK;
}

static Vector3 place_on_outline(const void *outline, Vector3 on_grid) {
    return ((const Outline *)outline)->warp(outline, on_grid);
}

static bsc_status bend(Pool *pool, const Outline *outline, Mesh *mesh, Error *error) {
    const Warp warp = {COPY(pool, Outline, outline, 1), place_on_outline,
                       COPY(pool, Vector3, mesh->nodes, mesh->node_count)};
    mesh->warp = COPY(pool, Warp, &warp, 1);
    for (size_t node = 0; node < mesh->node_count; node++)
        mesh->nodes[node] = outline->warp(outline, mesh->nodes[node]);
    return POOL_STATUS(pool, error);
}

bsc_status bsc_geometry_mesh(Pool *pool, const GeometrySpec *spec, Mesh *mesh, Setup *setup,
                             Error *error) {
    Outline outline;
    TRY(draw(spec, &outline, error));
    TRY(spec->geometry->is_round ? bsc_round_mesh(pool, &outline, spec->element, mesh, error)
                                 : bsc_grid_mesh(pool, &outline.grid, mesh, error));
    TRY(add_regions(pool, &outline, mesh, error));
    for (size_t k = 0; k < outline.feature_count; k++)
        TRY(pick_feature(pool, &outline.features[k], mesh, error));
    if (outline.warp)
        TRY(bend(pool, &outline, mesh, error));
    if (spec->extrusion.length > 0)
        TRY(extrude(pool, spec, &outline, mesh, error));
    TRY(take_setup(&outline, mesh, setup, error));
    return bsc_mesh_check(mesh, error);
}

static bool keeps_marks(const GridAxis *from, const GridAxis *to) {
    const double least = SAME_MARK * fabs(from->marks[from->mark_count - 1] - from->marks[0]);
    for (size_t i = 0; i < from->mark_count; i++)
        for (size_t j = 0; j < i; j++)
            if ((fabs(from->marks[i] - from->marks[j]) <= least) !=
                (fabs(to->marks[i] - to->marks[j]) <= least))
                return false;
    return from->mark_count == to->mark_count;
}

/* Linearly between the marks on either side. */
static double between_marks(const GridAxis *from, const GridAxis *to, double x) {
    double below = INFINITY, above = INFINITY, shifts[2] = {0, 0};
    for (size_t k = 0; k < from->mark_count; k++) {
        const double gap = fabs(x - from->marks[k]);
        double *nearest = from->marks[k] <= x ? &below : &above;
        if (gap < *nearest) {
            *nearest = gap;
            shifts[nearest == &above] = to->marks[k] - from->marks[k];
        }
    }
    const double share = isinf(below) ? 1 : below / (below + above);
    return x + (1 - share) * shifts[0] + share * shifts[1];
}

/* A warp scales x by a factor that depends on y. */
static Vector3 moved_in_plane(const Outline *from, const Outline *to, Vector3 at) {
    const double x = from->warp ? at.x / from->warp(from, (Vector3){1, at.y, 0}).x : at.x;
    const Vector3 moved = {between_marks(&from->grid.axes[0], &to->grid.axes[0], x),
                           between_marks(&from->grid.axes[1], &to->grid.axes[1], at.y), at.z};
    return to->warp ? to->warp(to, moved) : moved;
}

static Vector3 moved_round(const Outline *from, const Outline *to, Vector3 at) {
    const double radius = hypot(at.x, at.y);
    const double factor =
        radius > 0 ? between_marks(&from->grid.axes[0], &to->grid.axes[0], radius) / radius : 1;
    return (Vector3){factor * at.x, factor * at.y,
                     between_marks(&from->grid.axes[1], &to->grid.axes[1], at.z)};
}

bsc_status bsc_geometry_morph(const GeometrySpec *from, const GeometrySpec *to, size_t count,
                              Vector3 *nodes, Error *error) {
    Outline first, second;
    TRY(draw(from, &first, error));
    TRY(draw(to, &second, error));
    const GridAxis *a = first.grid.axes, *b = second.grid.axes;
    if (!keeps_marks(&a[ALONG_X], &b[ALONG_X]) || !keeps_marks(&a[ALONG_Y], &b[ALONG_Y]))
        return NO_ANSWER(error, "the specimen's outline changes");
    for (size_t node = 0; node < count; node++)
        nodes[node] =
            (from->geometry->is_round ? moved_round : moved_in_plane)(&first, &second, nodes[node]);
    return BSC_OK;
}
