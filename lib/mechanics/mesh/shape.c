/* The table of shapes. */
#include "mechanics/mesh/shape.h"

extern const Shape bsc_triangle3, bsc_quadrilateral4, bsc_quadrilateral9;

static const Shape *const shapes[] = {&bsc_quadrilateral8, &bsc_quadrilateral4, &bsc_quadrilateral9,
                                      &bsc_triangle3,      &bsc_triangle6,      &bsc_line2,
                                      &bsc_line3,          &bsc_point};

Choices bsc_shapes(void) {
    return CHOICES_BY_POINTER(shapes);
}

const Shape *bsc_shape_of_gmsh_type(long type) {
    for (size_t k = 0; k < bsc_shapes().count; k++)
        if (shapes[k]->gmsh_type == type)
            return shapes[k];
    return NULL;
}

double bsc_gauss_basis(const Shape *shape, size_t point, double xi, double eta) {
    const QuadraturePoint own = shape->points[point];
    if (shape->corners->node_count == 3)
        return shape->corners->basis(2 * xi - 1. / 3, 2 * eta - 1. / 3).value[point];
    double value = 1;
    for (const QuadraturePoint *other = shape->points; other < shape->points + shape->point_count;
         other++)
        if (other->eta == own.eta && other->xi != own.xi)
            value *= (xi - other->xi) / (own.xi - other->xi);
        else if (other->xi == own.xi && other->eta != own.eta)
            value *= (eta - other->eta) / (own.eta - other->eta);
    return value;
}
