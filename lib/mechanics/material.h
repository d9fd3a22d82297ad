/* Elasticity with implicit-gradient damage, at one point:
 *
 *     σ = (1 − ω(κ)) D ε,    ε̄ − c ∇²ε̄ = ε_eq(ε),    κ the largest ε̄ so far.
 *
 * The size s enters here and nowhere else. Lengths, displacements and forces all grow with s, so
 * on the mesh as given only the gradient term changes: c = l²/(2 s²). */
#ifndef BSC_MECHANICS_MATERIAL_H
#define BSC_MECHANICS_MATERIAL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* As a history κ, this keeps a point elastic. */
#define NEVER_DAMAGES INFINITY

typedef enum { PLANE_STRESS, PLANE_STRAIN } Plane;

/* What keeps damage from collapsing into a line. */
typedef enum { ELASTIC, GRADIENT } Regularisation;

typedef struct {
    Regularisation regularisation;
} Constitution;

typedef enum {
    YOUNG,
    POISSON,
    KAPPA0,
    SOFTENING_A,
    SOFTENING_B,
    STRENGTH_RATIO,
    INTERNAL_LENGTH,
    MATERIAL_NUMBER_COUNT,
    BY_HISTORY = MATERIAL_NUMBER_COUNT, /* the other two things that a flux depends on */
    BY_SIZE,
    PARTIAL_COUNT
} MaterialNumber;

typedef struct {
    double of[MATERIAL_NUMBER_COUNT];
} MaterialNumbers;

enum { XX, YY, XY, NONLOCAL, GRADIENT_X, GRADIENT_Y, STRAIN_COUNT };

/* As a strain: ε_xx, ε_yy, γ_xy, ε̄ and ∇ε̄. As the flux that works on it: σ, ε̄ − ε_eq and c ∇ε̄. */
typedef struct {
    double of[STRAIN_COUNT];
} Strain;

/* ε_eq = linear · t + √(volumetric · t² + deviatoric · q²), with t = ε_xx + ε_yy and
 * q² = (ε_xx − ε_yy)² + γ_xy². */
typedef struct {
    double linear, volumetric, deviatoric;
} StrainMeasure;

typedef struct {
    MaterialNumbers numbers;
    bool damaging;
    Plane plane;
    double size;
    double lame, shear, gradient; /* λ in the plane, μ and c */
    StrainMeasure measure;
} Material;

/* dσ = intact · D dε − softening · dε̄,    dε_eq = normal · dε */
typedef struct {
    double intact, softening[3], normal[3];
} PointTangent;

/* 1 − ω and dω/dκ */
typedef struct {
    double intact, slope;
} Damage;

/* NULL if the value is admissible; otherwise what it must be. */
const char *bsc_material_number_fault(MaterialNumber number, double value);

Material bsc_material(MaterialNumbers numbers, bool damaging, Plane plane, double size);

Damage bsc_material_damage(const Material *material, double kappa);

/* `history` is κ before this step: at least κ0. */
Strain bsc_material_flux(const Material *material, const Strain *strain, double history,
                         PointTangent *tangent);

/* The derivatives of the flux at fixed strain. */
void bsc_material_partials(const Material *material, const Strain *strain, double history,
                           Strain partials[PARTIAL_COUNT]);

static inline void elastic_stress(double lame, double shear, const double *strain, double *stress) {
    const double pressure = lame * (strain[XX] + strain[YY]);
    stress[XX] = pressure + 2 * shear * strain[XX];
    stress[YY] = pressure + 2 * shear * strain[YY];
    stress[XY] = shear * strain[XY];
}

#endif
