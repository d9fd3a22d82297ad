/* Integrals of ⟨f⟩^m, where ⟨f⟩ = max(f, 0), in closed form on simplices with f linear: the
 * effective area or volume of Weibull's (1939) theory, and its weighted form (Ghannoum 2017). By
 * the formula of Hermite and Genocchi, the mean of g⁽ᵈ⁾(f) over a simplex is d! times the divided
 * difference of g on the values at its corners. */
#include "scaling/simplex_field.h"

#include "scaling/volume.h"

/* A divided difference would cancel if f^(m + d) changed by less than this share between its
 * values, and the derivative at their mean then takes its place. By the dimension, and by the order
 * of the difference. */
static const double LEAST_RISE[2][AXES] = {{1e-6, 1e-4}, {1e-5, 3e-3, 0.03}};

/* The weighted measure is summed over this many strips. The work grows as its square. */
enum { STRIPS = 1024 };

/* A linear function on a simplex, by its values at the corners in rising order. */
typedef struct {
    size_t dimension;
    double of[AXES + 1];
} CornerValues;

static void insert(CornerValues *f, size_t count, double value) {
    for (; count > 0 && f->of[count - 1] > value; count--)
        f->of[count] = f->of[count - 1];
    f->of[count] = value;
}

/* The mean of ⟨f − offset⟩^(m + d − order) over the face with so many corners beyond the first. */
static double face_mean(const CornerValues *f, size_t first, size_t order, double offset,
                        double m) {
    const double low = f->of[first] - offset, high = f->of[first + order] - offset;
    const double power = m + (double)(f->dimension - order);
    if (high <= 0)
        return 0;
    if (order > 0 &&
        (high - low) * (m + (double)f->dimension) > LEAST_RISE[f->dimension == 3][order - 1] * high)
        return (double)order *
               (face_mean(f, first + 1, order - 1, offset, m) -
                face_mean(f, first, order - 1, offset, m)) /
               ((power + 1) * (high - low));
    double mean = 0;
    for (size_t k = first; k <= first + order; k++)
        mean += (f->of[k] - offset) / (double)(order + 1);
    return pow(mean, power);
}

static double power_mean(const CornerValues *f, double offset, double m) {
    return face_mean(f, 0, f->dimension, offset, m);
}

double bsc_simplex_measure(const SimplexField *field, const Simplex *simplex) {
    Vector3 sides[AXES] = {[ALONG_Z] = {0, 0, 1}};
    for (size_t k = 0; k < field->dimension; k++)
        sides[k] = point_minus(field->vertices[simplex->corners[k + 1]],
                               field->vertices[simplex->corners[0]]);
    return fabs(point_dot(point_cross(sides[0], sides[1]), sides[2])) /
           (field->dimension == 3 ? 6 : 2);
}

size_t bsc_simplices_argmax(const SimplexField *field) {
    size_t largest = 0;
    for (size_t i = 1; i < field->vertex_count; i++)
        if (field->values[i] > field->values[largest])
            largest = i;
    return largest;
}

static double simplex_integral(const SimplexField *field, const Simplex *simplex, double offset,
                               double m) {
    CornerValues values = {field->dimension, {0}};
    for (size_t k = 0; k <= field->dimension; k++)
        insert(&values, k, field->values[simplex->corners[k]] / field->unit);
    return simplex->measure * power_mean(&values, offset, m);
}

static double integral(const SimplexField *field, double offset, double m) {
    double sum = 0;
    for (size_t k = 0; k < field->simplex_count; k++)
        sum += simplex_integral(field, &field->simplices[k], offset, m);
    return sum;
}

double bsc_effective_measure(const SimplexField *field, double modulus) {
    return integral(field, 0, modulus);
}

double bsc_highly_stressed_measure(const SimplexField *field, double share) {
    return integral(field, share, 0);
}

/* The effective measure in each of many equal strips across the axis. Returns their width. */
static double fill_strips(const SimplexField *field, double modulus, double *strips) {
    double start = INFINITY, end = -INFINITY;
    for (size_t i = 0; i < field->vertex_count; i++) {
        start = fmin(start, point_dot(field->axis, field->vertices[i]));
        end = fmax(end, point_dot(field->axis, field->vertices[i]));
    }
    const double width = (end - start) / STRIPS;
    for (const Simplex *simplex = field->simplices;
         simplex < field->simplices + field->simplex_count; simplex++) {
        const double whole = simplex_integral(field, simplex, 0, modulus);
        CornerValues places = {field->dimension, {0}};
        double beyond = 1;
        for (size_t k = 0; k <= field->dimension; k++)
            insert(&places, k,
                   (point_dot(field->axis, field->vertices[simplex->corners[k]]) - start) / width);
        for (size_t i = (size_t)places.of[0]; i < STRIPS && beyond * whole > 0; i++) {
            const double next = power_mean(&places, (double)i + 1, 0);
            strips[i] += whole * (beyond - next);
            beyond = next;
        }
    }
    return width;
}

double bsc_weighted_effective_measure(const SimplexField *field, double modulus,
                                      double scale_length) {
    double strips[STRIPS] = {0}, weights[STRIPS], most = 0;
    const double length = scale_length / fill_strips(field, modulus, strips);
    for (size_t apart = 0; apart < STRIPS; apart++)
        weights[apart] = bsc_weight_integral((double)apart + 0.5, length) -
                         bsc_weight_integral((double)apart - 0.5, length);
    for (size_t centre = 0; centre < STRIPS; centre++) {
        double sum = 0;
        for (size_t i = 0; i < STRIPS; i++)
            sum += strips[i] * weights[i > centre ? i - centre : centre - i];
        most = fmax(most, sum);
    }
    return most;
}
