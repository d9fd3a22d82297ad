#include "mechanics/element.h"

#include "linalg/dense.h"

#include <string.h>

static double linked_value(const Link *link, const double *x) {
    double value = 0;
    for (size_t t = 0; t < link->count; t++)
        value += link->weight[t] * x[link->unknown[t]];
    return value;
}

static void add_linked(const Link *link, double value, double *vector) {
    for (size_t t = 0; t < link->count; t++)
        vector[link->unknown[t]] += link->weight[t] * value;
}

static Strain point_strain(const Element *element, const GaussPoint *point, const double *values) {
    const double *nonlocal = values + 2 * element->node_count;
    Strain e = {0};
    for (size_t i = 0; i < element->node_count; i++) {
        e.of[XX] += point->slope[0][i] * values[2 * i];
        e.of[YY] += point->slope[1][i] * values[2 * i + 1];
        e.of[XY] += point->slope[1][i] * values[2 * i] + point->slope[0][i] * values[2 * i + 1];
    }
    for (size_t i = 0; i < element->corner_count; i++) {
        e.of[NONLOCAL] += point->corner_value[i] * nonlocal[i];
        e.of[GRADIENT_X] += point->corner_slope[0][i] * nonlocal[i];
        e.of[GRADIENT_Y] += point->corner_slope[1][i] * nonlocal[i];
    }
    return e;
}

static void add_point_forces(const Element *element, const GaussPoint *point, const Strain *flux,
                             double *forces) {
    const double *f = flux->of, w = point->weight;
    double *nonlocal = forces + 2 * element->node_count;
    for (size_t i = 0; i < element->node_count; i++) {
        forces[2 * i] += w * (point->slope[0][i] * f[XX] + point->slope[1][i] * f[XY]);
        forces[2 * i + 1] += w * (point->slope[1][i] * f[YY] + point->slope[0][i] * f[XY]);
    }
    for (size_t i = 0; i < element->corner_count; i++)
        nonlocal[i] +=
            w * (point->corner_value[i] * f[NONLOCAL] + point->corner_slope[0][i] * f[GRADIENT_X] +
                 point->corner_slope[1][i] * f[GRADIENT_Y]);
}

void bsc_body_strains(const Body *body, const double *x, Strain *strains) {
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        double values[MAX_ELEMENT_ORDER] = {0};
        for (size_t local = 0; local < element_order(element); local++)
            values[local] = linked_value(element_link(body, element, local), x);
        for (size_t g = element->first_point; g < element->first_point + element->point_count; g++)
            strains[g] = point_strain(element, &body->points[g], values);
    }
}

void bsc_body_forces(const Body *body, const Strain *fluxes, double *forces) {
    bsc_zero(body->order, forces);
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        double values[MAX_ELEMENT_ORDER] = {0};
        for (size_t g = element->first_point; g < element->first_point + element->point_count; g++)
            add_point_forces(element, &body->points[g], &fluxes[g], values);
        for (size_t local = 0; local < element_order(element); local++)
            add_linked(element_link(body, element, local), values[local], forces);
    }
}

static const Link *corner_link(const Body *body, const Element *element, size_t corner) {
    return element_link(body, element, 2 * element->node_count + corner);
}

void bsc_body_nonlocal(const Body *body, const double *x, double *nonlocal) {
    for (size_t g = 0; g < body->point_count; g++) {
        const Element *element = &body->elements[body->points[g].element];
        nonlocal[g] = 0;
        for (size_t i = 0; i < element->corner_count; i++)
            nonlocal[g] +=
                body->points[g].corner_value[i] * x[corner_link(body, element, i)->unknown[0]];
    }
}

void bsc_body_add_nonlocal_row(const Body *body, size_t point, double factor, double *vector) {
    const Element *element = &body->elements[body->points[point].element];
    for (size_t i = 0; i < element->corner_count; i++)
        add_linked(corner_link(body, element, i), factor * body->points[point].corner_value[i],
                   vector);
}

/* The change of the flux for a unit change of each of the element's values. */
static void flux_rates(const Element *element, const GaussPoint *point, const Material *material,
                       const PointTangent *tangent, double rates[][MAX_ELEMENT_ORDER]) {
    const size_t moving = 2 * element->node_count;
    for (size_t j = 0; j < moving; j++) {
        const double by_x = point->slope[0][j / 2], by_y = point->slope[1][j / 2];
        const double e[3] = {j % 2 ? 0 : by_x, j % 2 ? by_y : 0, j % 2 ? by_x : by_y};
        double stress[3];
        elastic_stress(material->lame, material->shear, e, stress);
        for (size_t i = XX; i <= XY; i++) {
            rates[i][j] = tangent->intact * stress[i];
            rates[NONLOCAL][j] -= tangent->normal[i] * e[i];
        }
    }
    for (size_t j = 0; j < element->corner_count; j++) {
        for (size_t i = XX; i <= XY; i++)
            rates[i][moving + j] = -tangent->softening[i] * point->corner_value[j];
        rates[NONLOCAL][moving + j] = point->corner_value[j];
        rates[GRADIENT_X][moving + j] = material->gradient * point->corner_slope[0][j];
        rates[GRADIENT_Y][moving + j] = material->gradient * point->corner_slope[1][j];
    }
}

static void add_rows(double *row, double a, const double *x, double b, const double *y) {
    for (size_t j = 0; j < MAX_ELEMENT_ORDER; j++)
        row[j] += a * x[j] + b * y[j];
}

void bsc_element_tangent(const Body *body, const Element *element, const Material *material,
                         const PointTangent *tangents, double matrix[][MAX_ELEMENT_ORDER]) {
    memset(matrix, 0, element_order(element) * sizeof *matrix);
    for (size_t g = element->first_point; g < element->first_point + element->point_count; g++) {
        const GaussPoint *point = &body->points[g];
        const double w = point->weight;
        double rates[STRAIN_COUNT][MAX_ELEMENT_ORDER] = {0};
        flux_rates(element, point, material, &tangents[g], rates);
        for (size_t i = 0; i < element->node_count; i++) {
            const double by_x = w * point->slope[0][i], by_y = w * point->slope[1][i];
            add_rows(matrix[2 * i], by_x, rates[XX], by_y, rates[XY]);
            add_rows(matrix[2 * i + 1], by_y, rates[YY], by_x, rates[XY]);
        }
        for (size_t i = 0; i < element->corner_count; i++) {
            double *row = matrix[2 * element->node_count + i];
            add_rows(row, w * point->corner_value[i], rates[NONLOCAL], 0, rates[NONLOCAL]);
            add_rows(row, w * point->corner_slope[0][i], rates[GRADIENT_X],
                     w * point->corner_slope[1][i], rates[GRADIENT_Y]);
        }
    }
}
