/* A case's variables, fields and correlations, as they were read. */
#ifndef BSC_STUDY_RANDOM_ENTRY_H
#define BSC_STUDY_RANDOM_ENTRY_H

#include "probability/field.h"
#include "study/quantity.h"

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

#endif
