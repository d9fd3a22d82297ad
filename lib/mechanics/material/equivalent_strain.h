/* Scalar measures of a strain. Each is a function of the trace t = ε_xx + ε_yy, of
 * q = √((ε_xx − ε_yy)² + γ²), of ε_zz, of Poisson's ratio ν and of the strength ratio k. In a
 * solid, x and y are then its first two principal axes. */
#ifndef BSC_MECHANICS_MATERIAL_EQUIVALENT_STRAIN_H
#define BSC_MECHANICS_MATERIAL_EQUIVALENT_STRAIN_H

#include "core/number.h"
#include "mechanics/material/dual.h"
#include "mechanics/material/strain.h"

/* Equivalent strains. Under a uniaxial tensile stress each is the strain along it. */
typedef enum { MODIFIED_VON_MISES, RANKINE, MAZARS_STRAIN } EquivalentStrain;

/* What the dual numbers here carry derivatives by. */
enum { BY_TRACE, BY_SHEAR, BY_ACROSS, BY_POISSON };

typedef struct {
    Plane plane;
    double trace, shear, across, poisson, ratio;
} Invariants;

Dual bsc_equivalent_strain(EquivalentStrain measure, Invariants strain);
double bsc_equivalent_strain_by_ratio(EquivalentStrain measure, Invariants strain);

/* Mazars' α_t: the share of his equivalent strain that tensile stresses cause. */
Dual bsc_tension_share(Invariants strain);

/* The numbers of the first two measures in closed form, which is several times faster. The strain
 * across is z = ζ t + ε_zz, and I1 = t + z. */
typedef struct {
    double zeta, volumetric, deviatoric;
} Cone;

Cone bsc_equivalent_strain_cone(EquivalentStrain measure, Invariants material);

/* From the derivatives by t and z, and that by q over q, to those by the components. */
static inline void set_normal(double zeta, const double *e, double by_trace, double by_shear,
                              double by_across, double *normal) {
    normal[XX] = by_trace + zeta * by_across + by_shear * (e[XX] - e[YY]);
    normal[YY] = by_trace + zeta * by_across - by_shear * (e[XX] - e[YY]);
    normal[XY] = by_shear * e[XY];
    normal[ZZ] = by_across;
    normal[YZ] = by_shear * e[YZ];
    normal[XZ] = by_shear * e[XZ];
}

/* volumetric · I1 + √((volumetric · I1)² + deviatoric · (1.5 q² + 2 (t/2 − z)²)), on any axes, if
 * q² has the other two shears too */
static inline double on_mises_cone(Cone cone, const double *e, double *normal) {
    const double trace = e[XX] + e[YY], across = cone.zeta * trace + e[ZZ];
    const double linear = cone.volumetric * (trace + across), skew = trace / 2 - across;
    const double shear_squared =
        square(e[XX] - e[YY]) + square(e[XY]) + square(e[YZ]) + square(e[XZ]);
    const double root =
        sqrt(square(linear) + cone.deviatoric * (1.5 * shear_squared + 2 * square(skew)));
    const double inverse = root > 0 ? 1 / root : 0;
    const double by_volume = cone.volumetric * (linear + root) * inverse;
    const double by_skew = 2 * cone.deviatoric * skew * inverse;
    set_normal(cone.zeta, e, by_volume + by_skew / 2, 1.5 * cone.deviatoric * inverse,
               by_volume - by_skew, normal);
    return linear + root;
}

/* ⟨volumetric · I1 + deviatoric · ε_1⟩, with ε_1 = (t + q)/2 or, in a ring, z if that is larger.
 * Not for a solid. */
static inline double on_rankine_cone(Cone cone, Plane plane, const double *e, double *normal) {
    const double trace = e[XX] + e[YY], across = cone.zeta * trace + e[ZZ];
    const double shear = sqrt(square(e[XX] - e[YY]) + square(e[XY]));
    const bool is_hoop = plane == AXISYMMETRIC && across > (trace + shear) / 2;
    const double value = cone.volumetric * (trace + across) +
                         cone.deviatoric * (is_hoop ? across : (trace + shear) / 2);
    const double by_volume = value > 0 ? cone.volumetric : 0;
    const double by_major = value > 0 ? cone.deviatoric : 0, half = is_hoop ? 0 : by_major / 2;
    set_normal(cone.zeta, e, by_volume + half, shear > 0 ? half / shear : 0,
               by_volume + (is_hoop ? by_major : 0), normal);
    return value > 0 ? value : 0;
}

#endif
