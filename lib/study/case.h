/* A case as it was read: numbers are still expressions, to be evaluated for each result. */
#ifndef BSC_STUDY_CASE_H
#define BSC_STUDY_CASE_H

#include "core/expression.h"
#include "mechanics/path.h"
#include "probability/field.h"

typedef struct {
    Expression expression; /* with no terms if it was not given */
    Origin origin;
} Quantity;

static inline bool is_typed(const Quantity *quantity) {
    return quantity->expression.count > 0;
}

typedef struct {
    const char *name;
    size_t count; /* more than one value is a sweep */
    const double *values;
} Parameter;

/* A variable or a field. */
typedef struct {
    const char *name;
    const Family *family;
    Quantity numbers[MARGINAL_KEY_COUNT];
    Origin origin;
    /* A field's: */
    const Kernel *kernel;
    Quantity length;
    Points points; /* if they do not come from a model */
} RandomEntry;

typedef struct {
    size_t first, second;
    Quantity rho;
} PairEntry;

typedef struct {
    Quantity numbers[MATERIAL_NUMBER_COUNT];
} MaterialEntry;

typedef struct {
    Boundary boundary; /* but for its numbers */
    Quantity displacement[FREEDOM_COUNT], force[2];
} BoundaryEntry;

typedef struct {
    Mesh mesh;
    Plane plane;
    Quantity thickness, reference_force;
    size_t region_count, boundary_count;
    Region *regions;
    MaterialEntry *materials; /* of each region */
    BoundaryEntry *boundaries;
    Gauge gauge;
    PathOptions path;
    Origin origin;
} ModelEntry;

typedef struct {
    bool *resistance; /* for each variable and field */
    Quantity mean, cov, modulus, graft_probability, probability, links, theta;
    Origin origin;
} TailEntry;

/* The slots of a case's expressions: these two, the parameters, the variables and the fields. */
enum { SIZE_SLOT, PEAK_SLOT, FIRST_PARAMETER_SLOT };

typedef struct {
    const char *file;
    size_t size_count, parameter_count, variable_count, field_count, pair_count;
    const double *sizes;
    Parameter *parameters;
    RandomEntry *randoms; /* the variables, then the fields */
    PairEntry *pairs;
    Origin pairs_origin;
    ModelEntry *model; /* NULL if there is none; with no regions for a bare mesh */
    TailEntry *tail;
    Quantity limit_state;
    bsc_limit_state callback; /* in place of limit_state */
    void *callback_data;
    size_t longest_expression;
} Case;

static inline size_t random_count(const Case *problem) {
    return problem->variable_count + problem->field_count;
}

static inline size_t random_slot(const Case *problem, size_t index) {
    return FIRST_PARAMETER_SLOT + problem->parameter_count + index;
}

static inline size_t field_slot(const Case *problem, size_t field) {
    return random_slot(problem, problem->variable_count + field);
}

static inline size_t slot_count(const Case *problem) {
    return random_slot(problem, random_count(problem));
}

static inline bool has_model(const Case *problem) {
    return problem->model && problem->model->region_count > 0;
}

#endif
