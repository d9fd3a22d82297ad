#include "mechanics/fem/discretisation.h"

#include "mechanics/material/principal.h"

Vector3 bsc_point_position(const Discretisation *body, size_t point) {
    const Element *element = &body->elements[body->points[point].element];
    return bsc_interpolate(body->spec.mesh->nodes, element->cell,
                           &point_basis(element, point)->own);
}

double bsc_point_measure(const Discretisation *body, size_t point) {
    return body->points[point].weight /
           (is_ring(body) ? depth_at(0, bsc_point_position(body, point)) : body->spec.thickness);
}

double bsc_element_width(const Discretisation *body, const Element *element,
                         const GeneralisedStrain *strains) {
    const size_t last = body_dimension(body) - 1;
    double e[TENSOR_COUNT] = {0}, least = INFINITY, most = -INFINITY;
    for (size_t g = element->first_point; g < end_point(element); g++)
        for (size_t i = 0; i < TENSOR_COUNT; i++)
            e[i] += body->points[g].weight * strains[g].of[i];
    const Principal mean = bsc_principal(e, AS_STRAIN, body_dimension(body));
    const Vector3 across = mean.axes[mean.values[0] + mean.values[last] < 0 ? last : 0];
    for (size_t i = 0; i < geometric_corners(element); i++) {
        const double along = point_dot(body->spec.mesh->nodes[element->cell->nodes[i]], across);
        least = smaller(least, along);
        most = larger(most, along);
    }
    return most - least;
}

void bsc_body_nonlocal(const Discretisation *body, const double *x, double *nonlocal) {
    for (const Element *element = body->elements; element < body->elements + body->element_count;
         element++) {
        CornerField own = {{0}};
        for (size_t i = 0; i < element->corner_count; i++)
            own.of[i] = x[corner_unknowns(element)[i]];
        for (size_t p = 0; p < element->point_count; p++) {
            const double *n = element->bases[p].corner_values.of, *e = own.of;
            double sum = (n[0] * e[0] + n[1] * e[1]) + (n[2] * e[2] + n[3] * e[3]);
            for (size_t i = 4; i < element->corner_count; i++)
                sum += n[i] * e[i];
            nonlocal[element->first_point + p] = sum;
        }
    }
}

void bsc_body_add_nonlocal_row(const Discretisation *body, size_t point, double factor,
                               double *vector) {
    const Element *element = &body->elements[body->points[point].element];
    for (size_t i = 0; i < element->corner_count; i++)
        vector[corner_unknowns(element)[i]] +=
            factor * point_basis(element, point)->corner_values.of[i];
}

/* The elements are in the order of their cells. */
size_t bsc_element_of_cell(const Discretisation *body, size_t cell) {
    size_t low = 0, high = body->element_count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (body->elements[middle].cell < &body->spec.mesh->cells[cell])
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
