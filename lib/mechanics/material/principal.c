/* Jacobi's (1846) method, which needs no care where values are equal. The tensor of a plane body
 * takes one rotation. */
#include "mechanics/material/principal.h"

#include "core/number.h"

#include <float.h>

/* It converges quadratically, and as a rule in four. */
enum { MAX_SWEEPS = 12 };

/* Makes the entry between the two axes other than k zero. */
static void rotate(size_t k, double *shears, Principal *self) {
    const size_t i = (k + 1) % AXES, j = (k + 2) % AXES;
    const double half = (self->values[j] - self->values[i]) / 2, shear = shears[k];
    const double t = shear / (half + copysign(sqrt(half * half + shear * shear), half));
    const double c = 1 / sqrt(1 + t * t), s = t * c, with_i = shears[j], with_j = shears[i];
    const Vector3 first = self->axes[i];
    self->values[i] -= t * shear;
    self->values[j] += t * shear;
    shears[k] = 0;
    shears[j] = c * with_i - s * with_j;
    shears[i] = s * with_i + c * with_j;
    self->axes[i] = point_moved(point_scaled(c, first), -s, self->axes[j]);
    self->axes[j] = point_moved(point_scaled(s, first), c, self->axes[j]);
}

static void put_in_order(size_t i, size_t j, Principal *self) {
    const Principal old = *self;
    if (!(old.values[j] > old.values[i]))
        return;
    self->values[i] = old.values[j];
    self->values[j] = old.values[i];
    self->axes[i] = old.axes[j];
    self->axes[j] = old.axes[i];
}

Principal bsc_principal(const double *tensor, double shear_share, size_t dimension) {
    Principal self = {{tensor[XX], tensor[YY], tensor[ZZ]}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    double shears[AXES] = {shear_share * tensor[YZ], shear_share * tensor[XZ],
                           shear_share * tensor[XY]};
    const double rounding = square(DBL_EPSILON) * tensor_dot(tensor, tensor) + DBL_MIN;
    for (size_t step = 0; step < (size_t)AXES * MAX_SWEEPS; step++) {
        const size_t k = largest_axis(point_absolute(vector_of(shears, AXES)));
        if (!(square(shears[k]) > rounding))
            break;
        rotate(k, shears, &self);
    }
    put_in_order(0, 1, &self);
    if (dimension == 3) {
        put_in_order(1, 2, &self);
        put_in_order(0, 1, &self);
    }
    return self;
}

TurnedTensor bsc_to_axes(const Principal *principal, const double *tensor, double shear_share) {
    const double own[TENSOR_COUNT] = {tensor[XX],
                                      tensor[YY],
                                      shear_share * tensor[XY],
                                      tensor[ZZ],
                                      shear_share * tensor[YZ],
                                      shear_share * tensor[XZ]};
    TurnedTensor turned;
    for (size_t i = 0; i < AXES; i++)
        for (size_t j = 0; j < AXES; j++)
            turned.of[i][j] = point_dot(traction_on(own, principal->axes[i]), principal->axes[j]);
    return turned;
}

void bsc_from_axes(const Principal *principal, const TurnedTensor *turned, double *stress) {
    static const size_t pairs[TENSOR_COUNT][2] = {{0, 0}, {1, 1}, {0, 1}, {2, 2}, {1, 2}, {0, 2}};
    Vector3 rows[AXES] = {{0}};
    for (size_t i = 0; i < AXES; i++)
        for (size_t j = 0; j < AXES; j++)
            rows[i] = point_moved(rows[i], turned->of[i][j], principal->axes[j]);
    for (size_t k = 0; k < TENSOR_COUNT; k++) {
        stress[k] = 0;
        for (size_t i = 0; i < AXES; i++)
            stress[k] +=
                coordinate(principal->axes[i], pairs[k][0]) * coordinate(rows[i], pairs[k][1]);
    }
}

void bsc_on_axes(const Principal *principal, const double *values, double *stress) {
    for (size_t k = 0; k < TENSOR_COUNT; k++)
        stress[k] = 0;
    for (size_t i = 0; i < AXES; i++)
        add_dyad(values[i], principal->axes[i], stress);
}
