/* Where in a text the numbers of a table begin, and which cells are wanted. */
#ifndef BSC_IO_TABLE_LAYOUT_H
#define BSC_IO_TABLE_LAYOUT_H

#include "io/cells.h"
#include "study/table_request.h"

#define ABSENT SIZE_MAX

typedef struct {
    size_t places[TABLE_COLUMN_COUNT]; /* among the cells of a row, or ABSENT */
    size_t width, filled;              /* the cells that a row may have, and must have */
    size_t header_line;                /* 0 where columns go by number */
    size_t first_line;                 /* 0 if no table was found */
} TableLayout;

/* The column's number, counted from 1, or 0 if it goes by name. */
size_t bsc_column_number(const TableRequest *request, TableColumn column);
const char *bsc_column_heading(const TableRequest *request, TableColumn column);

/* Each reads on from where the row stands. */
bsc_status bsc_layout_by_header(Row *row, const TableRequest *request, TableLayout *layout,
                                Error *error);
void bsc_layout_by_numbers(Row *row, const TableRequest *request, TableLayout *layout);

/* A comment or a ruled line. */
bool bsc_row_is_decoration(const Row *row);

#endif
