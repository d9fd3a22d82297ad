/* The limit state function z(v) of the random values v; the structure fails where z < 0. This is
 * the only interface between reliability analysis and a structure.
 *
 * BSC_NO_ANSWER from any of the functions means that z cannot be computed at this point, and the
 * caller may try another. Any other failure ends the analysis. */
#ifndef BSC_RELIABILITY_LIMIT_STATE_H
#define BSC_RELIABILITY_LIMIT_STATE_H

#include "core/pool.h"

typedef struct LimitState LimitState;

enum { MAX_CONDITIONS = 64 };

/* An intersection: the points at which sign · z < 0 for every one of the conditions. */
typedef struct {
    size_t count;
    const LimitState *conditions;
} CutSet;

typedef struct {
    size_t count;
    const CutSet *sets;
} CutSets;

struct LimitState {
    void *self;
    bool expensive; /* each value is a nonlinear analysis, and has that analysis's noise */
    bool is_model; /* its modes are sought at the weak spots of a mesh, and its gradient is exact */
    bool is_black_box; /* no formula or mesh indicates where its failure modes are */
    bsc_status (*value)(void *self, const double *v, double *z, Error *error);
    /* These are taken at the point of the last value. */
    bsc_status (*gradient)(void *self, double *dz_dv, Error *error);
    bsc_status (*size_rate)(void *self, double *dz_ds, Error *error);

    /* The rest may be NULL. */

    /* ∂z/∂parameter, in the owner's numbering of parameters. NaN if it is not known. */
    bsc_status (*parameter_rate)(void *self, size_t parameter, double *rate, Error *error);
    /* Offsets the size or a parameter by `change` for the calls that follow; 0 restores it. */
    void (*shift)(void *self, size_t parameter, double change);
    /* Writes the domain sign · z < 0 as a union of cut sets, or gives none if it is smooth. */
    bsc_status (*cut_sets)(void *self, Pool *pool, double sign, CutSets *sets, Error *error);
    /* Whether the last gradient suggests a saddle. If given, the saddle test runs only when this is
     * true. */
    bool (*is_suspect)(void *self);
    /* z may be the largest of several smooth pieces, as where a crack runs at a nearly constant
     * load. The first function counts them at the last value. The second gives z − z_k for each,
     * and adds their gradients to arrays that follow each other. The third weighs them for the
     * rates, and tells whether several are level. */
    size_t (*piece_count)(void *self);
    bsc_status (*pieces)(void *self, double *gaps, double *dz_dv, Error *error);
    void (*weigh_pieces)(void *self, const double *weights, bool are_level);

    /* Whether the last value rests on a model that is about to be replaced, so that a search should
     * end where it is. */
    bool (*is_provisional)(void *self);

    bool ignores_size;   /* ∂z/∂s is 0 everywhere, and need not be asked for */
    const bool *matters; /* false for each value that z does not depend on */
};

#endif
