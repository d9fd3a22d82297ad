/* A case as it was read: numbers are still expressions, to be evaluated for each result. */
#ifndef BSC_STUDY_CASE_CASE_H
#define BSC_STUDY_CASE_CASE_H

#include "study/case/command_entry.h"
#include "study/case/law_entry.h"
#include "study/case/model_entry.h"
#include "study/case/random_entry.h"
#include "study/case/tail_entry.h"

typedef struct {
    const char *name;
    size_t count; /* more than one value is a sweep */
    const double *values;
} Parameter;

typedef struct Table Table; /* the tests that a law is fitted to */

/* A slot is the place of a name's value in the Scope of a case's expressions. The order is: these
 * two, the parameters, the variables and the fields. */
enum { SIZE_SLOT, PEAK_SLOT, FIRST_PARAMETER_SLOT };

typedef struct {
    const char *file;
    const char *text; /* as it was typed, for the report; or NULL */
    size_t size_count, parameter_count, variable_count, field_count, pair_count;
    const double *sizes;
    Parameter *parameters;
    RandomEntry *randoms; /* the variables, then the fields */
    PairEntry *pairs;
    SourceLocation pairs_location;
    ModelEntry *model; /* NULL if there is none; with no regions for a bare mesh */
    TailEntry *tail;
    LawEntry *law;
    const Table *tests;
    Quantity limit_state;
    CommandEntry *command;    /* in place of limit_state */
    bsc_limit_state callback; /* in place of either */
    void *callback_data;
    size_t longest_expression;
    uint64_t fingerprint; /* of the bytes of every file that was read */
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

static inline bool is_adaptive(const Case *problem) {
    return problem->model && problem->model->accuracy.is_asked;
}

static inline bool has_model(const Case *problem) {
    return problem->model && problem->model->region_count > 0;
}

#endif
