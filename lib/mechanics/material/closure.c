/* Cracks that close. What damage leaves alone is the stress σ⁻ of a material that takes no tension
 * (Freddi and Royer-Carfagni 2010):
 *
 *     σ = σ⁻ + (1 − ω)(D ε − σ⁻).
 *
 * It has the axes of the strain. Along the k of them that are closed, σ⁻_i = λ_k Σ ε_j + 2 μ ε_i
 * with the sum over those and λ_k = 2 μ ν/(1 − (k − 1) ν); along the others it is 0. Its energy is
 * convex, so closing brings no instability of its own. */
#include "mechanics/material/material.h"

#include "core/number.h"
#include "mechanics/material/principal.h"

/* The axes of a strain, and those that are closed. */
typedef struct {
    Principal strain;
    bool is_closed[AXES];
    double denominator; /* 1 − (k − 1) ν */
    double stresses[AXES];
} Closure;

static double closed_lame(const Material *material, const Closure *closure) {
    return 2 * material->shear * material->parameters.of[POISSON] / closure->denominator;
}

static void hooke(double lame, double shear, const Closure *closure, const double *strains,
                  double *stresses) {
    double volume = 0;
    for (size_t i = 0; i < AXES; i++)
        volume += closure->is_closed[i] ? strains[i] : 0;
    for (size_t i = 0; i < AXES; i++)
        stresses[i] = closure->is_closed[i] ? lame * volume + 2 * shear * strains[i] : 0;
}

/* The axes open one by one, the most stressed first, for as long as that is in tension. */
static Closure closure_at(const Material *material, const double *e) {
    const double nu = material->parameters.of[POISSON];
    const bool is_thin = material->plane == PLANE_STRESS;
    Closure self = {bsc_principal(e, AS_STRAIN, dimension_of(material->plane)),
                    {true, true, !is_thin},
                    1 - (is_thin ? 1 : 2) * nu,
                    {0}};
    for (;;) {
        hooke(closed_lame(material, &self), material->shear, &self, self.strain.values,
              self.stresses);
        const size_t most = largest_axis(vector_of(self.stresses, AXES));
        if (!(self.stresses[most] > 0))
            return self;
        self.is_closed[most] = false;
        self.denominator += nu;
    }
}

void bsc_closed_stress(const Material *material, const double *e, double *stress) {
    const Closure closure = closure_at(material, e);
    bsc_on_axes(&closure.strain, closure.stresses, stress);
}

/* As the axes turn, the shear between two of them has twice the modulus (σ_i − σ_j)/(ε_i − ε_j). */
GeneralisedStress bsc_closed_rate(const Material *material, const double *e,
                                  GeneralisedStrain rate) {
    const Closure closure = closure_at(material, e);
    TurnedTensor turned = bsc_to_axes(&closure.strain, rate.of, AS_STRAIN);
    double normal[AXES];
    hooke(closed_lame(material, &closure), material->shear, &closure,
          (const double[]){turned.of[0][0], turned.of[1][1], turned.of[2][2]}, normal);
    for (size_t i = 0; i < AXES; i++)
        for (size_t j = 0; j < AXES; j++) {
            const double gap = closure.strain.values[i] - closure.strain.values[j];
            const double modulus =
                closure.is_closed[i] && closure.is_closed[j]
                    ? 2 * material->shear
                    : (gap != 0 ? (closure.stresses[i] - closure.stresses[j]) / gap : 0);
            turned.of[i][j] = i == j ? normal[i] : modulus * turned.of[i][j];
        }
    GeneralisedStress own = {{0}};
    bsc_from_axes(&closure.strain, &turned, own.of);
    return own;
}

void bsc_closed_stress_by_poisson(const Material *material, const double *e, double *rate) {
    const Closure closure = closure_at(material, e);
    const double nu = material->parameters.of[POISSON], mu = material->shear;
    const double lame_rate =
        2 * mu / square(closure.denominator) - closed_lame(material, &closure) / (1 + nu);
    double rates[AXES];
    hooke(lame_rate, -mu / (1 + nu), &closure, closure.strain.values, rates);
    bsc_on_axes(&closure.strain, rates, rate);
}
