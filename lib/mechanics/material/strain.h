/* Strains and stresses in Voigt's notation, with the regularised strain ε̄ beside them. */
#ifndef BSC_MECHANICS_MATERIAL_STRAIN_H
#define BSC_MECHANICS_MATERIAL_STRAIN_H

#include "linalg/cuboid.h"

#include <math.h>

typedef enum { PLANE_STRESS, PLANE_STRAIN, AXISYMMETRIC, SOLID } Plane;

/* In a section, z is across the plane or round the ring, and YZ and XZ stay 0. In plane stress ε_zz
 * is kept at 0 too, and the material finds the true one. */
enum {
    XX,
    YY,
    XY,
    ZZ,
    YZ,
    XZ,
    NONLOCAL,
    GRADIENT_X,
    GRADIENT_Y,
    GRADIENT_Z,
    STRAIN_COUNT,
    TENSOR_COUNT = NONLOCAL
};

/* So many of the first components can be other than 0: in a plane, and in a ring. */
enum { PLANE_COMPONENTS = ZZ, RING_COMPONENTS = YZ };

/* ε, with γ as its shears, ε̄ and ∇ε̄. Any imposed strain has been taken off. */
typedef struct {
    double of[STRAIN_COUNT];
} GeneralisedStrain;

/* What does work on them: σ, ε̄ − ε_eq and c ∇ε̄ */
typedef struct {
    double of[STRAIN_COUNT];
} GeneralisedStress;

/* Hooke's law: σ = λ tr(ε) I + 2 μ ε */
static inline void elastic_stress(double lame, double shear, const double *strain, double *stress) {
    const double pressure = lame * (strain[XX] + strain[YY] + strain[ZZ]);
    stress[XX] = pressure + 2 * shear * strain[XX];
    stress[YY] = pressure + 2 * shear * strain[YY];
    stress[XY] = shear * strain[XY];
    stress[ZZ] = pressure + 2 * shear * strain[ZZ];
    stress[YZ] = shear * strain[YZ];
    stress[XZ] = shear * strain[XZ];
}

static inline double leading_dot(size_t count, const double *a, const double *b) {
    double sum = a[XX] * b[XX];
    for (size_t i = YY; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double tensor_dot(const double *a, const double *b) {
    return (a[XX] * b[XX] + a[XY] * b[XY] + a[YZ] * b[YZ]) +
           (a[YY] * b[YY] + a[ZZ] * b[ZZ] + a[XZ] * b[XZ]);
}

/* σ n */
static inline Vector3 traction_on(const double *stress, Vector3 n) {
    return (Vector3){stress[XX] * n.x + stress[XY] * n.y + stress[XZ] * n.z,
                     stress[XY] * n.x + stress[YY] * n.y + stress[YZ] * n.z,
                     stress[XZ] * n.x + stress[YZ] * n.y + stress[ZZ] * n.z};
}

/* Adds a multiple of n ⊗ n to a tensor whose shears are as a stress's. */
static inline void add_dyad(double factor, Vector3 n, double *tensor) {
    const double dyad[TENSOR_COUNT] = {n.x * n.x, n.y * n.y, n.x * n.y,
                                       n.z * n.z, n.y * n.z, n.x * n.z};
    for (size_t i = 0; i < TENSOR_COUNT; i++)
        tensor[i] += factor * dyad[i];
}

static inline size_t dimension_of(Plane plane) {
    return plane == SOLID ? 3 : 2;
}

/* e I */
static inline GeneralisedStrain dilation(Plane plane, double e) {
    return (GeneralisedStrain){{[XX] = e, [YY] = e, [ZZ] = plane == PLANE_STRESS ? 0 : e}};
}

#endif
