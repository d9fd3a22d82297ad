/* What is wanted of a table of tests, and what its user has said about it. */
#ifndef BSC_STUDY_TABLE_REQUEST_H
#define BSC_STUDY_TABLE_REQUEST_H

#include "scaling/table.h"

typedef enum { UNWANTED, OPTIONAL, REQUIRED } Need;

typedef struct {
    Need wanted[TABLE_COLUMN_COUNT];
    /* A heading, or a number counted from 1. If it is empty, the column has its standard name. */
    char names[TABLE_COLUMN_COUNT][80];
    size_t skip;  /* lines at the top */
    char decimal; /* '.' or ',', or 0 to tell from the file */
} TableRequest;

#endif
