/* The cylinder and the tube, which stand on z = 0 and are usually pulled along z. */
#include "mechanics/specimens/outline.h"

/* By default the coarsest elements are as for a plane specimen that is so many radii broad. */
static const double BREADTH_IN_RADII = 4;

static Cuboid at_foot(double x, double y) {
    return cuboid_around((Vector3){x, y, 0}, 0);
}

/* The pull is a traction, and the foot is free to contract, so that the stress is even. */
static void add_pull(Outline *outline) {
    add_feature(outline, "bottom", NO_CUBOID, (Boundary){.held[ALONG_Z] = true});
    add_feature(outline, "top", NO_CUBOID, (Boundary){.load = {&bsc_force, false, {0, 0, 1}}});
    outline->gauge_direction = ALONG_Z;
}

/* A sector is held by its planes of symmetry, and a whole ring at three points of its foot. */
static void add_supports(Outline *outline, double radius) {
    const double angle = outline->size[SIZE_ANGLE];
    const Boundary along_x = {.held[ALONG_X] = true}, along_y = {.held[ALONG_Y] = true};
    add_feature(outline, angle < 360 ? "start" : "east",
                angle < 360 ? NO_CUBOID : at_foot(radius, 0), along_y);
    add_feature(outline, angle < 360 ? "end" : "west",
                angle < 360 ? NO_CUBOID : at_foot(-radius, 0), angle == 90 ? along_x : along_y);
    if (angle > 90)
        add_feature(outline, "north", at_foot(0, radius), along_x);
}

static bsc_status draw_round(Outline *outline, double inner, double outer, Error *error) {
    const double *size = outline->size, length = size[SIZE_LENGTH], grip = size[SIZE_GRIP],
                 weak = size[SIZE_WEAK_LENGTH];
    const double angle = bsc_given_or(outline, SIZE_ANGLE, 360),
                 fine = bsc_given_or(outline, SIZE_FINE_WIDTH, length);
    GridAxis *z = &outline->grid.axes[1];
    outline->grid.axes[0] = (GridAxis){2, {inner, outer}, inner, outer};
    *z = (GridAxis){6,
                    {0, length, grip, length - grip, weak > 0 ? (length - weak) / 2 : 0,
                     weak > 0 ? (length + weak) / 2 : 0},
                    (length - fine) / 2,
                    (length + fine) / 2};
    if (weak > 0)
        outline->weak = (Cuboid){{-outer, -outer, z->marks[4]}, {outer, outer, z->marks[5]}};
    outline->breadth = BREADTH_IN_RADII * outer;
    add_pull(outline);
    add_supports(outline, outer);
    if (angle != 90 && angle != 180 && angle != 360)
        return BAD_INPUT(error, "angle must be 90, 180 or 360, but is %g", angle);
    return bsc_require_below("weak_length + 2 grip", weak + 2 * grip, "length", length, error);
}

bsc_status bsc_draw_cylinder(Outline *outline, Error *error) {
    return draw_round(outline, 0, outline->size[SIZE_DIAMETER] / 2, error);
}

bsc_status bsc_draw_tube(Outline *outline, Error *error) {
    const double *size = outline->size, lifts = size[SIZE_LIFTS], length = size[SIZE_LENGTH];
    TRY(draw_round(outline, size[SIZE_RADIUS], size[SIZE_RADIUS] + size[SIZE_WALL], error));
    if (lifts == 0)
        return size[SIZE_LIFT_HEIGHT] > 0 ? BAD_INPUT(error, "there is a lift_height but no lifts")
                                          : BSC_OK;
    if (lifts != floor(lifts) || lifts > MAX_LIFTS)
        return BAD_INPUT(error, "lifts must be a whole number up to %d, but is %g", MAX_LIFTS,
                         lifts);
    const double given = size[SIZE_LIFT_HEIGHT] * lifts,
                 height = bsc_given_or(outline, SIZE_LIFT_HEIGHT, length / lifts);
    for (size_t k = 1; k <= (size_t)lifts; k++)
        mark(&outline->grid.axes[1], fmin((double)k * height, length));
    return given <= length
               ? BSC_OK
               : bsc_require_below("lifts * lift_height", given, "length", length, error);
}
