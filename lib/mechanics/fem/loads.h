/* The loads of a body, which are applied in two stages. In the first, λ raises the constant loads
 * and the prestress from 0 to 1. In the second those stay, and λ multiplies the rest and moves the
 * prescribed displacements:
 *
 *     R(x, κ, λ) = f_int(x, κ) − f_constant − λ f = 0.
 *
 * In a body that is moved by displacements alone, an unknown before λ moves them, and f on that
 * unknown makes λ the reaction over the reference force. All is on the mesh as given, where
 * tractions do not change with the size. */
#ifndef BSC_MECHANICS_FEM_LOADS_H
#define BSC_MECHANICS_FEM_LOADS_H

#include "mechanics/fem/grips.h"
#include "mechanics/fem/numbers.h"

typedef enum { CONSTANT_STAGE, MULTIPLIED_STAGE, STAGE_COUNT } LoadStage;

/* What one stage adds for a unit of λ; or a rate of that, or a gradient by it. */
typedef struct {
    double *forces;  /* on each unknown */
    double *strains; /* imposed on each element; NULL if no load is of that kind */
} StageLoad;

typedef struct {
    /* In the first of these, λ moves no displacement. */
    const Discretisation *bodies[STAGE_COUNT];
    LoadedGroup *places; /* of each boundary's load */
    Grips grips;
    MeshLoad work;
    /* As bsc_loads_set left them: */
    double size, *numbers;
    StageLoad stages[STAGE_COUNT];
    bool has_constant; /* a load or a prestress */
} Loads;

/* Refuses a load on the wrong kind of group. */
bsc_status bsc_loads_init(Pool *pool, const Discretisation *body, Loads *loads, Error *error);

/* `numbers` are those of numbers.h. */
void bsc_loads_set(Loads *loads, const double *numbers, double size);

/* Refuses loads that leave λ nothing to do. */
bsc_status bsc_loads_check(const Loads *loads, Error *error);

/* Zeros for both stages. */
bsc_status bsc_stage_loads_new(Pool *pool, const Loads *loads, StageLoad *stages, Error *error);

/* Sets the rates of both stages as the numbers and the size change. */
void bsc_loads_rate(const Loads *loads, const double *number_rates, double size_rate,
                    StageLoad *rates);

/* The transpose: from a gradient by both stages, adds to those by the size and the numbers. `work`
 * has room for both stages. */
void bsc_loads_reverse(const Loads *loads, const StageLoad *by_stages, StageLoad *work,
                       Variation *gradient);

/* The force that one boundary's load puts on a node of the mesh, for a unit of λ in its stage. */
Vector3 bsc_load_on_node(const Loads *loads, size_t boundary, size_t node);

/* The factor on one stage's loads while another, or the same, is at λ. */
static inline double stage_factor(LoadStage stage, LoadStage present, double load) {
    return stage == present ? load : (double)(stage < present);
}

static inline LoadStage stage_of(Load load) {
    return load.is_constant ? CONSTANT_STAGE : MULTIPLIED_STAGE;
}

#endif
