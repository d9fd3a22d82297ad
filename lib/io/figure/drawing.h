/* What a picture shows of a snapshot's cells: flat outlines, in the order in which to paint them.
 * Places are in the body's own lengths, with y upwards. */
#ifndef BSC_IO_FIGURE_DRAWING_H
#define BSC_IO_FIGURE_DRAWING_H

#include "core/record.h"
#include "io/figure/svg.h"

enum { MAX_OUTLINE_POINTS = 12 };

/* A polygon; or with two points or one, a piece of a bar or a hoop. */
typedef struct {
    size_t cell, count;
    Pixel points[MAX_OUTLINE_POINTS];
    double distance; /* from the eye */
    double light;    /* 1 for a face that is seen squarely */
} CellOutline;

typedef struct {
    size_t count;
    CellOutline *outlines;
    bool overlaps;     /* so that the order matters */
    const char *about; /* for the caption; may be empty */
} CellDrawing;

/* These set pool->failed if memory runs out. A section is seen along z. A solid is seen from the
 * side on which it is most damaged, or is cut across an axis at the most damaged element. */
CellDrawing bsc_draw_cells(Pool *pool, const Record *snapshot);
CellDrawing bsc_draw_cut(Pool *pool, const Record *snapshot);

#endif
