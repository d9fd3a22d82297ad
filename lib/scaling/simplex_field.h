/* A scalar field over a body, linear on each of many small triangles or tetrahedra, and Weibull's
 * integrals of it. They are exact for such a field however large the modulus, where quadrature at
 * the Gauss points would miss the thin layer that dominates them. */
#ifndef BSC_SCALING_SIMPLEX_FIELD_H
#define BSC_SCALING_SIMPLEX_FIELD_H

#include "core/error.h"
#include "core/pool.h"
#include "linalg/cuboid.h"

#include <stdint.h>

typedef struct {
    uint32_t corners[AXES + 1]; /* one more than the dimension */
    double measure;             /* the area or volume that it stands for */
} Simplex;

typedef struct {
    size_t dimension, vertex_count, simplex_count;
    Vector3 *vertices;
    Simplex *simplices;
    double *values; /* at the vertices */
    double unit;    /* what the values are measured against: as a rule, the largest */
    Vector3 axis;   /* the direction of the tension where it is largest */
} SimplexField;

/* That of its straight sides. */
double bsc_simplex_measure(const SimplexField *field, const Simplex *simplex);

/* The vertex with the largest value. */
size_t bsc_simplices_argmax(const SimplexField *field);

/* ∫ ⟨value/unit⟩^m over the area or the volume */
double bsc_effective_measure(const SimplexField *field, double modulus);

/* The area or volume in which the value exceeds this share of the unit. */
double bsc_highly_stressed_measure(const SimplexField *field, double share);

/* ∫ ⟨value/unit⟩^m ψ, with ψ = exp(−x²/2l²) along the axis, centred where that gives most. */
double bsc_weighted_effective_measure(const SimplexField *field, double modulus,
                                      double scale_length);

/* The nonlocal field of Bažant and Xi (1991): the average around each vertex with the weight
 * (1 − r²/R²)², taken over what lies within the body. Its unit is its largest value. */
bsc_status bsc_simplices_average(Pool *pool, const SimplexField *field, double length,
                                 SimplexField *averaged, Error *error);

/* The cut through a point, at right angles to the axis, with the normal stress on it. That of a
 * plane body is for a unit of thickness. */
typedef struct {
    double depth; /* from the point to the far face, in the direction in which the stress falls */
    double area, force;
    double first_moment, moment; /* of those two, about that face */
} Section;

Section bsc_simplices_section(const SimplexField *normal_stress, Vector3 point);

#endif
