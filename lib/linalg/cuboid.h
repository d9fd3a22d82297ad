/* Points in space, and cuboids along its axes. A plane body lies at z = 0. */
#ifndef BSC_LINALG_CUBOID_H
#define BSC_LINALG_CUBOID_H

#include <math.h>
#include <stddef.h>

enum { ALONG_X, ALONG_Y, ALONG_Z, AXES };

typedef struct {
    double x, y, z;
} Vector3;

typedef struct {
    Vector3 low, high;
} Cuboid;

#define ZERO_VECTOR ((Vector3){0, 0, 0})

/* The union of none. */
#define NO_CUBOID ((Cuboid){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

/* Faster than fmax and fmin, which are calls for the sake of NaNs. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

/* The area of a square or the volume of a cube, and the side of one. */
static inline double measure_of_side(double side, size_t dimension) {
    return dimension == 3 ? side * side * side : side * side;
}

static inline double side_of_measure(double measure, size_t dimension) {
    return dimension == 3 ? cbrt(measure) : sqrt(measure);
}

static inline double coordinate(Vector3 a, size_t axis) {
    return axis == ALONG_X ? a.x : (axis == ALONG_Y ? a.y : a.z);
}

static inline Vector3 with_coordinate(Vector3 a, size_t axis, double value) {
    return (Vector3){axis == ALONG_X ? value : a.x, axis == ALONG_Y ? value : a.y,
                     axis == ALONG_Z ? value : a.z};
}

static inline Vector3 unit_vector(size_t axis) {
    return with_coordinate(ZERO_VECTOR, axis, 1);
}

static inline Vector3 even_vector(double value) {
    return (Vector3){value, value, value};
}

/* From two numbers or three. */
static inline Vector3 vector_of(const double *numbers, size_t count) {
    return (Vector3){numbers[0], numbers[1], count > 2 ? numbers[2] : 0};
}

static inline double point_dot(Vector3 a, Vector3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vector3 point_cross(Vector3 a, Vector3 b) {
    return (Vector3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline Vector3 point_scaled(double factor, Vector3 a) {
    return (Vector3){factor * a.x, factor * a.y, factor * a.z};
}

/* a + share · b */
static inline Vector3 point_moved(Vector3 a, double share, Vector3 b) {
    return (Vector3){a.x + share * b.x, a.y + share * b.y, a.z + share * b.z};
}

static inline Vector3 point_minus(Vector3 a, Vector3 b) {
    return point_moved(a, -1, b);
}

static inline double point_length(Vector3 a) {
    return sqrt(point_dot(a, a));
}

static inline double point_distance(Vector3 a, Vector3 b) {
    return point_length(point_minus(a, b));
}

static inline Vector3 point_between(Vector3 a, Vector3 b) {
    return point_scaled(0.5, point_moved(a, 1, b));
}

/* Along each axis, the larger of the two; and the smaller. */
static inline Vector3 point_larger(Vector3 a, Vector3 b) {
    return (Vector3){larger(a.x, b.x), larger(a.y, b.y), larger(a.z, b.z)};
}

static inline Vector3 point_smaller(Vector3 a, Vector3 b) {
    return (Vector3){smaller(a.x, b.x), smaller(a.y, b.y), smaller(a.z, b.z)};
}

static inline Vector3 point_absolute(Vector3 a) {
    return (Vector3){fabs(a.x), fabs(a.y), fabs(a.z)};
}

/* That of the largest coordinate; of equals, the last. */
static inline size_t largest_axis(Vector3 a) {
    return a.z >= larger(a.x, a.y) ? ALONG_Z : (a.y >= a.x ? ALONG_Y : ALONG_X);
}

static inline Cuboid cuboid_around(Vector3 middle, double radius) {
    return (Cuboid){point_moved(middle, -1, even_vector(radius)),
                    point_moved(middle, 1, even_vector(radius))};
}

static inline Cuboid cuboid_union(Cuboid a, Cuboid b) {
    return (Cuboid){point_smaller(a.low, b.low), point_larger(a.high, b.high)};
}

/* The least that holds the point too. */
static inline Cuboid cuboid_with(Cuboid box, Vector3 at) {
    return cuboid_union(box, (Cuboid){at, at});
}

static inline Vector3 cuboid_sides(Cuboid box) {
    return point_minus(box.high, box.low);
}

/* About its middle. */
static inline Cuboid cuboid_scaled(Cuboid box, double factor) {
    const Vector3 middle = point_between(box.low, box.high), sides = cuboid_sides(box);
    return (Cuboid){point_moved(middle, -factor / 2, sides),
                    point_moved(middle, factor / 2, sides)};
}

/* Between their nearest points. */
static inline double cuboid_distance(Cuboid a, Cuboid b) {
    return point_length(point_larger(
        ZERO_VECTOR, point_larger(point_minus(a.low, b.high), point_minus(b.low, a.high))));
}

#endif
