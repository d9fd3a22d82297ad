/* The outline, supports and fine zone of each plane specimen. Its defaults are shares of its
 * dimensions.
 */
#include "mechanics/specimens/outline.h"

#include "core/number.h"

#include <math.h>

/* The dog-bone of van Vliet and van Mier (2000), in widths. */
static const double DOG_BONE_LENGTH = 1.5, DOG_BONE_RADIUS = 0.725, DOG_BONE_NECK = 0.6;

/* By default a notch is so many times as deep as wide, and a beam so many bearings deep. */
static const double NOTCH_ASPECT = 10, BEARINGS_IN_DEPTH = 5;

/* The fine zone is meant to hold the damage at the peak. It covers these shares of a dog-bone's
 * half bay; of the ligament, in a plate, a notched beam and a plain beam; and of a beam's shear
 * spans. */
static const double FINE_BAY = 1.2, FINE_LIGAMENT = 0.6, FINE_NOTCHED_BEAM = 0.7,
                    FINE_PLAIN_BEAM = 0.4, FINE_SHEAR_SPAN = 0.3;

/* It starts behind a notch's tip, and is wider than the notch, by the depth over these. */
static const double FINE_BEHIND = 10, FINE_BESIDE = 4;

/* For a feature that is neither held nor loaded. */
static const Boundary UNUSED = {.rigid = false};

static Cuboid rectangle(double left, double low, double right, double high) {
    return (Cuboid){{left, low, 0}, {right, high, 0}};
}

static Cuboid point(double x, double y) {
    return rectangle(x, y, x, y);
}

static Cuboid along_x(double middle, double width, double y) {
    return rectangle(middle - width / 2, y, middle + width / 2, y);
}

static void mark_both_sides(GridAxis *axis, double x) {
    mark(axis, -x);
    mark(axis, x);
}

double bsc_given_or(Outline *outline, Dimension dimension, double otherwise) {
    if (outline->size[dimension] == 0)
        outline->size[dimension] = otherwise;
    return outline->size[dimension];
}

static void centre_fine_zone(Outline *outline, GridAxis *axis, double usual_width) {
    axis->fine_to = bsc_given_or(outline, SIZE_FINE_WIDTH, usual_width) / 2;
    axis->fine_from = -axis->fine_to;
}

bsc_status bsc_require_below(const char *what, double value, const char *bound, double limit,
                             Error *error) {
    return value < limit
               ? BSC_OK
               : BAD_INPUT(error, "%s (%g) must be below %s (%g)", what, value, bound, limit);
}

/* Pulled along y between platens that are free to turn. */
static void add_platens(Outline *outline, double middle) {
    const double width = outline->size[SIZE_WIDTH], end = outline->size[SIZE_LENGTH] / 2;
    add_feature(outline, "bottom", along_x(middle, width, -end),
                (Boundary){.rigid = true, .held = {true, true}});
    add_feature(outline, "top", along_x(middle, width, end),
                (Boundary){.rigid = true, .held = {true}, .load = {&bsc_force, false, {0, 1}}});
    outline->grid.axes[ALONG_X] = (GridAxis){
        2, {middle - width / 2, middle + width / 2}, middle - width / 2, middle + width / 2};
    mark_both_sides(&outline->grid.axes[ALONG_Y], end);
    outline->breadth = fmin(width, 2 * end);
    outline->gauge_direction = ALONG_Y;
}

bsc_status bsc_draw_bar(Outline *outline, Error *error) {
    const double length = outline->size[SIZE_LENGTH], side = outline->size[SIZE_WIDTH] / 2;
    const double weak = outline->size[SIZE_WEAK_LENGTH] / 2;
    GridAxis *x = &outline->grid.axes[ALONG_X];
    mark_both_sides(x, length / 2);
    if (weak > 0) {
        mark_both_sides(x, weak);
        outline->weak = rectangle(-weak, -side, weak, side);
    }
    centre_fine_zone(outline, x, length);
    outline->grid.axes[ALONG_Y] = (GridAxis){2, {-side, side}, -side, side};
    outline->breadth = length;
    add_feature(outline, "left", rectangle(-length / 2, -side, -length / 2, side),
                (Boundary){.held = {true}});
    add_feature(outline, "right", rectangle(length / 2, -side, length / 2, side),
                (Boundary){.load = {&bsc_force, false, {1, 0}}});
    add_feature(outline, "pin", point(-length / 2, -side), (Boundary){.held = {false, true}});
    return bsc_require_below("weak_length", 2 * weak, "length", length, error);
}

/* A circular bay is cut from each side. */
static Vector3 narrow_to_neck(const Outline *outline, Vector3 at) {
    const double *size = outline->size, radius = size[SIZE_RADIUS];
    const double rise = radius - sqrt(fmax(square(radius) - square(at.y), 0));
    return (Vector3){at.x * fmin(1, (size[SIZE_NECK] + 2 * rise) / size[SIZE_WIDTH]), at.y, at.z};
}

bsc_status bsc_draw_dog_bone(Outline *outline, Error *error) {
    const double width = outline->size[SIZE_WIDTH],
                 end = bsc_given_or(outline, SIZE_LENGTH, DOG_BONE_LENGTH * width) / 2;
    const double radius = bsc_given_or(outline, SIZE_RADIUS, DOG_BONE_RADIUS * width);
    const double bay_depth = (width - bsc_given_or(outline, SIZE_NECK, DOG_BONE_NECK * width)) / 2;
    const double bay_end = sqrt(bay_depth * (2 * radius - bay_depth));
    TRY(bsc_require_below("neck", outline->size[SIZE_NECK], "width", width, error));
    TRY(bsc_require_below("width - neck", 2 * bay_depth, "radius", radius, error));
    TRY(bsc_require_below("the length of the bays", 2 * bay_end, "length", 2 * end, error));
    add_feature(outline, "bay_low", point(-width / 2, -bay_end), UNUSED);
    add_feature(outline, "bay_high", point(-width / 2, bay_end), UNUSED);
    add_platens(outline, 0);
    mark_both_sides(&outline->grid.axes[ALONG_Y], bay_end);
    centre_fine_zone(outline, &outline->grid.axes[ALONG_Y], FINE_BAY * bay_end);
    outline->warp = narrow_to_neck;
    return BSC_OK;
}

bsc_status bsc_draw_single_notch(Outline *outline, Error *error) {
    const double width = outline->size[SIZE_WIDTH], notch = outline->size[SIZE_NOTCH];
    const double lip = bsc_given_or(outline, SIZE_NOTCH_WIDTH, notch / NOTCH_ASPECT) / 2;
    Grid *grid = &outline->grid;
    add_feature(outline, "mouth_low", point(0, -lip), UNUSED);
    add_feature(outline, "mouth_high", point(0, lip), UNUSED);
    add_platens(outline, width / 2);
    mark(&grid->axes[ALONG_X], notch);
    grid->axes[ALONG_X].fine_from = notch - width / FINE_BEHIND;
    grid->axes[ALONG_X].fine_to = notch + (width - notch) * FINE_LIGAMENT;
    mark_both_sides(&grid->axes[ALONG_Y], lip);
    centre_fine_zone(outline, &grid->axes[ALONG_Y], 2 * lip + width / FINE_BESIDE);
    grid->cuts[grid->cut_count++] = rectangle(0, -lip, notch, lip);
    TRY(bsc_require_below("notch", notch, "width", width, error));
    return bsc_require_below("notch_width", 2 * lip, "length", outline->size[SIZE_LENGTH], error);
}

bsc_status bsc_draw_double_notch(Outline *outline, Error *error) {
    TRY(bsc_draw_single_notch(outline, error));
    const double width = outline->size[SIZE_WIDTH], notch = outline->size[SIZE_NOTCH];
    const double lip = outline->size[SIZE_NOTCH_WIDTH] / 2;
    Grid *grid = &outline->grid;
    mark(&grid->axes[ALONG_X], width - notch);
    grid->axes[ALONG_X].fine_to = width - grid->axes[ALONG_X].fine_from;
    grid->cuts[grid->cut_count++] = rectangle(width - notch, -lip, width, lip);
    return bsc_require_below("notch", notch, "half the width", width / 2, error);
}

/* The reactions are applied as tractions, like the loads, so that nothing is crushed at a point.
 * The pin and the roller then carry no force. */
static void add_bearings(Outline *outline) {
    const double *size = outline->size, bearing = size[SIZE_BEARING], top = size[SIZE_DEPTH];
    const double support = size[SIZE_SPAN] / 2, load = size[SIZE_LOAD_SPAN] / 2;
    const Boundary up = {.load = {&bsc_force, false, {0, 0.5}}},
                   down = {.load = {&bsc_force, false, {0, -0.5}}};
    GridAxis *x = &outline->grid.axes[ALONG_X];
    add_feature(outline, "pin", point(-support, 0), (Boundary){.held = {true, true}});
    add_feature(outline, "roller", point(support, 0), (Boundary){.held = {false, true}});
    add_feature(outline, "support_left", along_x(-support, bearing, 0), up);
    add_feature(outline, "support_right", along_x(support, bearing, 0), up);
    if (load > 0) {
        add_feature(outline, "load_left", along_x(-load, bearing, top), down);
        add_feature(outline, "load_right", along_x(load, bearing, top), down);
    } else {
        add_feature(outline, "load", along_x(0, bearing, top),
                    (Boundary){.load = {&bsc_force, false, {0, -1}}});
    }
    mark_both_sides(x, support);
    for (int side = -1; side <= 1; side += 2) {
        mark_both_sides(x, support + side * bearing / 2);
        mark_both_sides(x, load + side * bearing / 2);
    }
}

/* With no notch, the gauge takes the stretch of the bottom face between the supports. */
static void add_beam_notch(Outline *outline) {
    const double notch = outline->size[SIZE_NOTCH], depth = outline->size[SIZE_DEPTH];
    const double lip =
        notch > 0 ? bsc_given_or(outline, SIZE_NOTCH_WIDTH, notch / NOTCH_ASPECT) / 2 : 0;
    Grid *grid = &outline->grid;
    grid->axes[ALONG_Y] =
        (GridAxis){3,
                   {0, notch, depth},
                   fmax(0, notch - depth / FINE_BEHIND),
                   notch + (depth - notch) * (notch > 0 ? FINE_NOTCHED_BEAM : FINE_PLAIN_BEAM)};
    if (notch == 0)
        return;
    add_feature(outline, "mouth_left", point(-lip, 0), UNUSED);
    add_feature(outline, "mouth_right", point(lip, 0), UNUSED);
    mark_both_sides(&grid->axes[ALONG_X], lip);
    grid->cuts[grid->cut_count++] = rectangle(-lip, 0, lip, notch);
}

bsc_status bsc_draw_beam(Outline *outline, Error *error) {
    const double *size = outline->size, span = size[SIZE_SPAN], depth = size[SIZE_DEPTH];
    const double bearing = bsc_given_or(outline, SIZE_BEARING, depth / BEARINGS_IN_DEPTH);
    const double length = bsc_given_or(outline, SIZE_LENGTH, span + 2 * bearing);
    GridAxis *x = &outline->grid.axes[ALONG_X];
    add_beam_notch(outline);
    add_bearings(outline);
    mark_both_sides(x, length / 2);
    centre_fine_zone(outline, x,
                     size[SIZE_NOTCH] > 0
                         ? size[SIZE_NOTCH_WIDTH] + depth / FINE_BESIDE
                         : size[SIZE_LOAD_SPAN] + FINE_SHEAR_SPAN * (span - size[SIZE_LOAD_SPAN]));
    outline->breadth = depth;
    if (size[SIZE_NOTCH] == 0 && size[SIZE_NOTCH_WIDTH] > 0)
        return BAD_INPUT(error, "there is a notch_width but no notch");
    TRY(bsc_require_below("notch", size[SIZE_NOTCH], "depth", depth, error));
    TRY(bsc_require_below("notch_width + bearing", size[SIZE_NOTCH_WIDTH] + bearing, "span", span,
                          error));
    TRY(bsc_require_below("load_span", size[SIZE_LOAD_SPAN], "span", span, error));
    return span + bearing <= length
               ? BSC_OK
               : bsc_require_below("span + bearing", span + bearing, "length", length, error);
}
