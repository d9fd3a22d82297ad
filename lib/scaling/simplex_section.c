/* The resultants on a cross-section. Each simplex that it cuts gives a line, or one or two
 * triangles, on which the stress is linear. */
#include "scaling/simplex_field.h"

/* Below this share of the force times the depth, the stress has no direction in which it falls. */
static const double LEAST_MOMENT = 1e-6;

/* Where the cut crosses an edge, from the point that it runs through. */
typedef struct {
    Vector3 arm;
    double stress;
} Crossing;

typedef struct {
    Vector3 across; /* the direction of the depth, once it is known */
    double depth, area, force;
    Vector3 first_moment, moment; /* about the point */
} SectionSums;

/* ∫ a b = measure · (Σ a Σ b + Σ a_i b_i)/(n (n + 1)), for n corners */
static void add_piece(size_t count, const Crossing *corners, SectionSums *sums) {
    const Vector3 first = point_minus(corners[1].arm, corners[0].arm);
    const double n = (double)count;
    const double measure =
        count == 2
            ? point_length(first)
            : point_length(point_cross(first, point_minus(corners[2].arm, corners[0].arm))) / 2;
    double total = 0;
    for (size_t k = 0; k < count; k++)
        total += corners[k].stress;
    sums->area += measure;
    sums->force += measure * total / n;
    for (size_t k = 0; k < count; k++) {
        sums->depth = larger(sums->depth, point_dot(corners[k].arm, sums->across));
        sums->first_moment = point_moved(sums->first_moment, measure / n, corners[k].arm);
        sums->moment = point_moved(
            sums->moment, measure * (total + corners[k].stress) / (n * (n + 1)), corners[k].arm);
    }
}

/* The crossings come in an order in which each run of `dimension` of them is one piece. */
static void add_simplex(const SimplexField *field, const Simplex *simplex, Vector3 point,
                        SectionSums *sums) {
    Crossing crossings[AXES + 1];
    size_t count = 0;
    for (const uint32_t *i = simplex->corners; i <= simplex->corners + field->dimension; i++)
        for (const uint32_t *j = simplex->corners; j <= simplex->corners + field->dimension; j++) {
            const Vector3 a = point_minus(field->vertices[*i], point),
                          b = point_minus(field->vertices[*j], point);
            const double ahead = point_dot(field->axis, a), behind = point_dot(field->axis, b),
                         t = ahead / (ahead - behind);
            if (ahead > 0 && behind <= 0)
                crossings[count++] =
                    (Crossing){point_moved(a, t, point_minus(b, a)),
                               (1 - t) * field->values[*i] + t * field->values[*j]};
        }
    for (size_t k = 0; k + field->dimension <= count; k++)
        add_piece(field->dimension, crossings + k, sums);
}

static SectionSums sum_section(const SimplexField *field, Vector3 point, Vector3 across) {
    SectionSums sums = {.across = across};
    for (size_t k = 0; k < field->simplex_count; k++)
        add_simplex(field, &field->simplices[k], point, &sums);
    return sums;
}

/* The stress falls against its moment about the centroid. If that is nil, or does not lead away
 * from the point, the depth is taken towards the centroid. */
Section bsc_simplices_section(const SimplexField *normal_stress, Vector3 point) {
    SectionSums sums = sum_section(normal_stress, point, ZERO_VECTOR);
    if (!(point_length(sums.first_moment) > 0))
        return (Section){0};
    const Vector3 centroid = point_scaled(1 / sums.area, sums.first_moment);
    const Vector3 falling = point_moved(point_scaled(sums.force, centroid), -1, sums.moment);
    const Vector3 across = point_dot(falling, centroid) >
                                   LEAST_MOMENT * fabs(sums.force) * point_dot(centroid, centroid)
                               ? falling
                               : centroid;
    sums = sum_section(normal_stress, point, point_scaled(1 / point_length(across), across));
    return (Section){sums.depth, sums.area, sums.force,
                     sums.depth * sums.area - point_dot(sums.first_moment, sums.across),
                     sums.depth * sums.force - point_dot(sums.moment, sums.across)};
}
