/* A structure as a function of the random values: its peak load factor λ_p(v, s).
 *
 * This is all that the rest of `study` sees of the mechanics. A model is made of elements, each
 * with material parameters, and it has numbers of its loads and bars. All are expressions in v.
 * What is here evaluates those and applies the chain rule; a ModelType turns the parameters into a
 * peak. Lengths are those of the mesh as given.
 */
#ifndef BSC_STUDY_MODEL_MODEL_H
#define BSC_STUDY_MODEL_MODEL_H

#include "core/record.h"

#include "study/case/case.h"

#define NO_VALUE SIZE_MAX

typedef struct Model Model;

typedef struct {
    const Cell *cell;
    size_t region;
    Vector3 centre;
    double measure, size; /* its area or volume, and the side of a square or cube as large */
} ModelElement;

/* A number of a load or a bar: an expression times a factor, or 0 if there is none. */
typedef struct {
    const Quantity *quantity;
    double factor;
    uint32_t wanted; /* the bits that ask for its derivative */
} ModelNumber;

/* The body a step before and a step beyond the value of a parameter that it depends on. */
typedef struct {
    const Reshaping *shape; /* NULL if it does not change smoothly */
    const Mesh *meshes[2];
    double step;
} ModelMotion;

/* An element as the last analysis left it. */
typedef struct {
    bool is_damaging;
    double young, poisson, kappa0;
    double length;         /* that its size effect's transition scales with, not scaled by s */
    double resolving_size; /* of the widest element that resolves its damage; or 0 */
    double width;          /* of a damage zone here: the internal length, or the element's own */
    /* ε̄/κ0 over λ_p: if the body stayed elastic up to its peak, and as it is there. */
    double utilisation, peak_utilisation;
    double influence; /* |∂λ_p/∂κ0| per measure, by the last gradient */
} ElementState;

/* Of the last load path. After a failure, it tells of the steps that were taken. */
typedef struct {
    bool has_peak;
    /* At or below 0 if the body cannot carry its constant loads: then the share of them that it
     * carries, less 1, or the λ at an opening that lies beyond its strength. */
    double peak;
    bool fails_under_constant_loads; /* the first of those */
    bool is_set_by_steel; /* a bar yields at the peak, so it hardly matters which cracks are open */
    double scale; /* that its errors are relative to: itself, with the constant loads' worth */
    double bifurcation; /* λ where another path branches off before the peak, or 0 */
    size_t step_count, peak_step;
    size_t critical_element; /* where damage grows fastest at the peak */
    double dip;           /* the largest share by which λ fell before it was last near the peak */
    size_t first_element; /* where damage starts */
    bool is_lower_bound;  /* the crack has left the fine elements of a graded mesh */
    Summits summits;      /* the peak first; their weights are those of the last gradient */
} PathSummary;

/* The load is 0 while the constant ones are applied. The opening is the gauge's, or with no gauge
 * the largest displacement, at the model's size. */
typedef struct {
    double load, opening;
} PathPoint;

/* With constant loads, the elastic state has a λ near failure in place of 1. */
typedef enum { ELASTIC_AT_UNIT_LOAD, AT_PEAK, AT_END_OF_PATH } Moment;

typedef struct {
    Vector3 at;
    double measure;
    size_t element;
    double strain[TENSOR_COUNT], stress[TENSOR_COUNT]; /* as in material/strain.h */
    double damage;
} PointState;

/* The part of a bar within one element; a hoop has both ends at one place. */
typedef struct {
    size_t bar;
    Vector3 ends[2], displacements[2];
    double stress, strain;
} BarPieceState;

/* The state at the integration points, for integrals over the body and for pictures of it. */
typedef struct {
    size_t count;
    PointState *points;
    size_t *first_point;    /* of each element, and then `count` */
    Vector3 *displacements; /* of each node of the mesh */
    /* Of the elastic state on a chosen mesh: ε_eq/κ0 at each element's corners, as a mean over
     * those that meet there. */
    CornerField *utilisations;
    size_t bar_count;
    BarPieceState *bars;
} FieldView;

/* Reasons to doubt a peak. The last two take further steps along the path to find. */
typedef enum {
    FIRST_DOUBT,
    COARSE_MESH = FIRST_DOUBT,
    CRUSHED_POINT,
    BRANCHED_PATH,
    UNFINISHED_PATH,
    CRUSHED_CONCRETE,
    IDLE_BARS,
    LATER_PEAK,
    POSSIBLE_LATER_PEAK,
    DOUBT_COUNT
} Doubt;

/* A sentence for each that holds, or NULL. */
typedef struct {
    const char *of[DOUBT_COUNT];
} Doubts;

/* The functions after `create` take the random values from model->v. */
typedef struct {
    /* Sets the model's members from `self` to `numbers`. */
    bsc_status (*create)(Model *model, Error *error);
    /* About the bytes that its analyses take in each process, by a solver or with NULL its own. */
    bsc_status (*memory)(const Model *model, const LinearSolver *solver, double *bytes,
                         Error *error);
    /* Checks the materials, and fixes whatever must not vary with v from here on. */
    bsc_status (*prepare)(Model *model, Error *error);
    bsc_status (*solve)(Model *model, Error *error); /* sets `states` and `path` */
    /* At the last peak: the gradient by the parameters of each of its first `count` summits, and
     * the rate of their weighted mean along a direction. */
    bsc_status (*gradient)(Model *model, size_t count, Variation *gradients, Error *error);
    bsc_status (*rate)(Model *model, Variation direction, double *rate, Error *error);
    bsc_status (*reshape)(Pool *pool, Model *model, size_t slot, ModelMotion *motion, Error *error);
    /* A path starts from the one before it where it can, which skips steps and changes the last
     * bits. After this call the next is as on a new model. */
    void (*forget)(Model *model);

    size_t (*factorizations)(const Model *model); /* since it was made */
    PathPoint (*path_point)(const Model *model, size_t step);
    /* The elastic moment takes an analysis of its own, and sets the materials in `states`. */
    bsc_status (*view)(Pool *pool, Model *model, Moment moment, FieldView *view, Error *error);
    double (*equivalent_strain)(const Model *model, size_t element, const double *strain);
    double (*fracture_energy)(const Model *model, size_t element); /* NaN if it has none */

    /* Mistakes that show without any analysis. */
    bsc_status (*warn_of_setup)(Model *model, Record *result, Error *error);
    bsc_status (*doubts)(Pool *pool, Model *model, bool looks_ahead, Doubts *doubts, Error *error);

    /* For a model whose mesh can be chosen. The first two add the sizes that an analysis of its
     * own, or the last path, asks for. */
    bsc_status (*advise_elastic)(Model *model, const MeshDemand *demand, MeshAdvice *advice,
                                 Error *error);
    bsc_status (*advise)(Model *model, const MeshDemand *demand, MeshAdvice *advice, Error *error);
    /* The relative error of the last peak, to a factor of about two; NaN if it is not known. */
    bsc_status (*peak_error)(Model *model, double *estimate, Error *error);
} ModelType;

/* May be changed between analyses. */
typedef struct {
    bool cautious;        /* take smaller steps: for a second try at a path that was lost */
    bool expects_arrest;  /* the crack has been seen to run at a level load; see Tracer */
    bool may_be_replaced; /* by a finer mesh, if the crack outruns this one */
    bool is_repeat;       /* of an analysis on a coarser mesh, which has looked past the peak */
    double imperfection;  /* lowers each element's κ0 by up to this share, to break a symmetry */
} SolveOptions;

struct Model {
    const ModelType *type;
    const Case *problem;
    Scope scope; /* has the size and the parameters */
    Pool *pool;
    SolveOptions options;

    void *self;
    const Mesh *mesh;
    Plane plane;
    double thickness; /* 0 for a ring, and 1 for a solid */
    bool has_gauge;
    /* It is no ring and has no bars, and its elastic stresses are λ times the same ones at every
     * size. */
    bool is_plain;
    size_t equation_count, element_count, number_count;
    ModelElement *elements;
    ModelNumber *numbers;

    Points *field_points; /* the centres of the elements whose material names each field */
    size_t value_count;
    double *v;     /* of the last analysis */
    double memory; /* see bsc_model_memory; 0 until that is called */
    ElementState *states;
    PathSummary path;

    /* For the chain rule: */
    size_t *value_index; /* [element][field] */
    Variation variation;
    /* The gradients of the last peak's first summits, which also give any rate. */
    size_t gradient_count;
    Variation gradients[MAX_SUMMITS];
    double *slot_gradient;
};

bsc_status bsc_model_init(Pool *pool, const Case *problem, Scope scope, Model *model, Error *error);

/* About the bytes that its analyses take in this process. */
bsc_status bsc_model_memory(Model *model, double *bytes, Error *error);

/* BSC_SYSTEM_ERROR, with advice, if the run has less. */
bsc_status bsc_model_require_memory(Model *model, Error *error);

/* Where in v an element finds its value of a variable or a field; NO_VALUE if it has none. */
size_t bsc_model_value_index(const Model *model, size_t element, size_t random);

/* Puts an element's random values into the scope of the expressions. */
void bsc_model_enter_element(const Model *model, const double *v, size_t element);

/* An element's material parameters as typed, and one of them at v, admissible or not. */
const Quantity *bsc_element_quantities(const Model *model, size_t element);
double bsc_model_parameter(const Model *model, const double *v, size_t element, size_t place);

/* All of them at model->v. This and the next five are BSC_NO_ANSWER, with the place in the case, if
 * one is not admissible. */
bsc_status bsc_model_parameters(const Model *model, size_t element, MaterialParameters *parameters,
                                Error *error);

bsc_status bsc_model_numbers(const Model *model, double *numbers, Error *error);
bsc_status bsc_model_prepare(Model *model, const double *v, Error *error); /* first, at the means */
bsc_status bsc_model_peak(Model *model, const double *v, double *peak, Error *error);
bsc_status bsc_model_elastic_view(Pool *pool, Model *model, const double *v, FieldView *view,
                                  Error *error);
bsc_status bsc_warn_of_model(Model *model, const double *v, Record *result, Error *error);

/* At the last peak: adds weight × ∂λ_p/∂v to a gradient. */
bsc_status bsc_model_add_gradient(Model *model, double weight, double *gradient, Error *error);

/* The same for each summit, to gradients that follow each other. */
bsc_status bsc_model_add_summit_gradients(Model *model, double weight, double *gradients,
                                          Error *error);

/* At the last peak: dλ_p/ds, with v moving at the rates given, or fixed if they are NULL. */
bsc_status bsc_model_size_rate(Model *model, const double *v_rates, double *rate, Error *error);

/* At the last peak: ∂λ_p/∂parameter at fixed v. It is NaN for a parameter that only sizes the
 * elements, or with which the body does not change smoothly. */
bsc_status bsc_model_parameter_rate(Model *model, size_t slot, double *rate, Error *error);

/* BSC_NO_ANSWER if the last peak is at or below 0. */
bsc_status bsc_model_require_standing(const Model *model, Error *error);

/* Whether λ alone tells how hard the body is loaded: it is plain, and no load is random. */
bool bsc_has_fixed_pattern(const Model *model);

/* Whether a number of a load or a bar names a slot. */
bool bsc_numbers_name(const Model *model, size_t slot);

/* Warns of the doubts from `first` on about the last peak, if there is a model and a peak. */
bsc_status bsc_warn_of_peak(Model *model, Doubt first, Record *result, Error *error);

/* The doubt COARSE_MESH alone, or NULL. */
const char *bsc_model_mesh_doubt(Model *model);

static inline double element_distance(const Model *model, size_t e, size_t other) {
    return point_distance(model->elements[e].centre, model->elements[other].centre);
}

static inline size_t model_dimension(const Model *model) {
    return model->mesh->dimension;
}

static inline PlaceText place_text(const Model *model, Vector3 at) {
    return bsc_place_text(model_dimension(model), 4, at);
}

#endif
