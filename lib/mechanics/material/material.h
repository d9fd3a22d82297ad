/* What the finite elements know of a material.
 *
 * A material maps a generalised strain (ε, ε̄, ∇ε̄) and its history κ to a generalised stress
 * (σ, ε̄ − ε_eq, c ∇ε̄). The regularised strain ε̄ drives the nonlinearity, and κ is the largest ε̄ so
 * far, starting from κ0. The path therefore has a kink wherever ε̄ reaches κ.
 *
 * Lengths, displacements and forces all grow with the size s, so on the mesh as given the
 * material's own lengths are divided by s. */
#ifndef BSC_MECHANICS_MATERIAL_MATERIAL_H
#define BSC_MECHANICS_MATERIAL_MATERIAL_H

#include "core/choice.h"

#include "mechanics/material/strain.h"

#include <math.h>
#include <stdint.h>

/* As a history κ, this keeps a point elastic. */
#define NEVER_DAMAGES INFINITY

/* The places of a material's parameters. The first four mean the same in every material, and are 0
 * where it has no such thing. The rest are the material's own. */
enum { YOUNG, POISSON, KAPPA0, INTERNAL_LENGTH, FIRST_OWN_PARAMETER, MAX_PARAMETERS = 10 };

enum { MAX_PARAMETER_KEYS = 5, MAX_MATERIAL_CHOICES = 4, MAX_MATERIAL_CONSTANTS = 8 };

typedef struct {
    double of[MAX_PARAMETERS];
} MaterialParameters;

/* How a parameter stands to the others of its material. */
typedef enum {
    NEEDED,
    SUBSTITUTE,        /* optional, and may be typed in the map of a choice too */
    SUBSTITUTED,       /* required without the substitute, and refused with it */
    ONE_IF_SUBSTITUTED /* required without the substitute; with it, 1 by default */
} Presence;

typedef struct {
    const char *key; /* in the case file */
    size_t place;
    /* NULL if the value is admissible, or else what it must be; parameters in earlier places are
     * set. With no such function, it must be positive. */
    const char *(*demand)(const MaterialParameters *parameters, double value);
    Presence presence;
} ParameterSpec;

/* A softening law, say, with the parameters that it brings. */
typedef struct {
    const char *name;
    ParameterSpec parameters[MAX_PARAMETER_KEYS];
} MaterialVariant;

/* In the case file, `key: {type: NAME, …}`. An optional one is `key: NAME`, by default the first.
 */
typedef struct {
    const char *key;
    size_t count;
    const MaterialVariant *variants;
    bool is_optional;
} MaterialChoice;

/* How ε̄ is discretised, which is what keeps damage from collapsing into a line. */
typedef enum {
    NOT_REGULARISED, /* there is no ε̄ */
    BY_GRADIENT,     /* on the corner nodes, from ε̄ − c ∇²ε̄ = ε_eq */
    BY_ELEMENT_MEAN, /* one in each element */
    BY_INTEGRAL      /* on the corner nodes, as a weighted mean; see fem/averaging.h */
} Regularisation;

enum { ENERGY_ROWS = 7, ENERGY_COLUMNS = 17 };

/* What bars of one law have been found to dissipate; see fracture_energy.c. It starts as zeros. */
typedef struct {
    double of[ENERGY_ROWS][ENERGY_COLUMNS];
} EnergyTable;

typedef struct MaterialType MaterialType;

typedef struct {
    const MaterialType *type;
    size_t variants[MAX_MATERIAL_CHOICES]; /* the one chosen in each of the type's choices */
} ConstitutiveLaw;

/* The material of one element, in numbers. */
typedef struct {
    double lame, shear, gradient; /* of the undamaged material: λ in the plane, μ and c */
    bool has_mixing, closes;      /* see PointTangent */
    ConstitutiveLaw law;
    Plane plane;
    double size, band_width; /* s, and the element's width across a crack on the mesh as given */
    MaterialParameters parameters;
    double constants[MAX_MATERIAL_CONSTANTS]; /* whatever the type derives from them */
    EnergyTable *energies; /* shared by a region, for a softening that follows from G_f */
} Material;

/* The consistent tangent at a point: the elastic D, scaled, and a term of rank one.
 *
 *     dσ = integrity · D dε + softened · (slope dε̄ + mixing · dε),    dε_eq = normal · dε
 *
 * Cracks that close add (1 − integrity) times their own stiffness, and have no mixing. */
typedef struct {
    double integrity, slope, softened[TENSOR_COUNT], normal[TENSOR_COUNT];
    union {
        double mixing[TENSOR_COUNT];
        double closed_at[TENSOR_COUNT]; /* the strain */
    };
} PointTangent;

/* The Gauss points of consecutive elements of one type of material. Arrays over elements and over
 * points are those of the whole body. */
typedef struct {
    const Material *materials;
    size_t first_element, end_element, first_point, points_per_element;
    const GeneralisedStrain *strains;
    const double *history; /* κ before this step; with NULL, nothing damages */
    bool is_frozen;        /* the damage stays that of the history */
} PointBatch;

typedef struct Reshaping Reshaping;

/* A direction of change of all that the equations depend on besides their unknowns, or a gradient
 * by it. A material has to do with the first four. */
typedef struct {
    double size;
    MaterialParameters *elements;
    double *history;
    uint32_t wanted;        /* a bit for each place. Derivatives by the others may be left out. */
    double *numbers;        /* of the loads and the bars; see fem/numbers.h */
    const Reshaping *shape; /* of a direction that changes the body itself; or NULL */
} Variation;

struct MaterialType {
    MaterialVariant law; /* its name after `law:`, and its parameters */
    const MaterialChoice *choices[MAX_MATERIAL_CHOICES];
    Regularisation regularisation;
    bool has_sharp_kinks; /* whole elements start to soften at once; see path/step_control.h */

    /* NULL if the variants that are chosen go together; otherwise why not. May be NULL. */
    const char *(*clash)(ConstitutiveLaw law);
    /* Called first, if there is one. Derives what may not exist, such as the softening that has a
     * given energy. Gives BSC_NO_ANSWER with the place of the parameter at fault, and a message
     * that reads on from the element's name. */
    bsc_status (*calibrate)(Material *material, size_t *faulty, Error *error);
    void (*prepare)(Material *material); /* sets `gradient`, the flags and the constants; or NULL */
    void (*update)(PointBatch batch, GeneralisedStress *stresses, PointTangent *tangents);
    /* The rates of the stresses along a direction, at fixed strain. */
    void (*forward)(PointBatch batch, const Variation *direction, GeneralisedStress *rates);
    /* The transpose: adds Σ multiplier · ∂stress to the gradient. */
    void (*reverse)(PointBatch batch, const GeneralisedStrain *multipliers, Variation *gradient);

    /* The rest is for materials that damage. */
    double (*softening_rate)(const Material *material, double kappa); /* −d ln(1 − ω)/dκ */
    double (*length)(const Material *material); /* that the size effect's transition scales with */
    double (*fracture_energy)(const Material *material); /* G_f; NULL, or NaN, if there is none */
    double widest_element; /* quadratic, in internal lengths, that resolves the damage; or 0 */
};

Choices bsc_material_types(void); /* the table of all, by their names */

/* NULL if the parameter in that place is admissible; otherwise what it must be. */
const char *bsc_parameter_demand(ConstitutiveLaw law, const MaterialParameters *parameters,
                                 size_t place);

/* Completes a material that has its law, plane, size, band width and parameters. Fails as the
 * type's `calibrate` does. */
bsc_status bsc_material_prepare(Material *material, size_t *faulty, Error *error);

/* The stress and the tangent at a single point. */
GeneralisedStress bsc_material_stress(const Material *material, const GeneralisedStrain *strain,
                                      double history, PointTangent *tangent);

/* closure.c. Sets the stress that closed cracks carry at a strain. The other two give its
 * derivatives: along a rate of strain,  and by ν. */
void bsc_closed_stress(const Material *material, const double *e, double *stress);
GeneralisedStress bsc_closed_rate(const Material *material, const double *e,
                                  GeneralisedStrain rate);
void bsc_closed_stress_by_poisson(const Material *material, const double *e, double *rate);

static inline bool is_damaging(const Material *material) {
    return material->law.type->regularisation != NOT_REGULARISED;
}

/* The widest quadratic element that resolves its damage, on the mesh as given; or 0. */
static inline double resolving_size(const Material *material) {
    return material->law.type->widest_element * material->parameters.of[INTERNAL_LENGTH] /
           material->size;
}

static inline double history_at(const double *history, size_t point) {
    return history ? history[point] : NEVER_DAMAGES;
}

static inline size_t batch_first_point(PointBatch batch, size_t element) {
    return batch.first_point + (element - batch.first_element) * batch.points_per_element;
}

/* The tangent times a rate of strain, or its transpose times one, with no regard to closed cracks.
 * Without `local`, the change of ε_eq is left out. Only the first `count` components of the
 * rate can be other than 0, and only those of the stress are wanted. */
static inline GeneralisedStress open_rate(const Material *material, const PointTangent *tangent,
                                          size_t count, bool transposed, bool local,
                                          const GeneralisedStrain *strain) {
    const double *e = strain->of;
    const bool mixed = material->has_mixing;
    GeneralisedStress rate = {{[NONLOCAL] = e[NONLOCAL],
                               material->gradient * e[GRADIENT_X],
                               material->gradient * e[GRADIENT_Y],
                               material->gradient * e[GRADIENT_Z]}};
    elastic_stress(tangent->integrity * material->lame, tangent->integrity * material->shear, e,
                   rate.of);
    if (transposed) {
        const double work = leading_dot(count, tangent->softened, e);
        rate.of[NONLOCAL] += tangent->slope * work;
        for (size_t i = 0; i < count; i++)
            rate.of[i] += (mixed ? tangent->mixing[i] * work : 0) -
                          (local ? tangent->normal[i] * e[NONLOCAL] : 0);
        return rate;
    }
    const double change =
        tangent->slope * e[NONLOCAL] + (mixed ? leading_dot(count, tangent->mixing, e) : 0);
    for (size_t i = 0; i < count; i++)
        rate.of[i] += tangent->softened[i] * change;
    rate.of[NONLOCAL] -= local ? leading_dot(count, tangent->normal, e) : 0;
    return rate;
}

/* The same in full. */
static inline GeneralisedStress stress_rate(const Material *material, const PointTangent *tangent,
                                            bool transposed, bool local,
                                            const GeneralisedStrain *strain) {
    GeneralisedStress rate = open_rate(material, tangent, TENSOR_COUNT, transposed, local, strain);
    if (material->closes && tangent->integrity < 1) {
        const GeneralisedStress closed = bsc_closed_rate(material, tangent->closed_at, *strain);
        for (size_t i = 0; i < TENSOR_COUNT; i++)
            rate.of[i] += (1 - tangent->integrity) * closed.of[i];
    }
    return rate;
}

#endif
