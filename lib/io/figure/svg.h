/* The SVG primitives that figures are drawn with. Lengths are in pixels, with y downwards. */
#ifndef BSC_IO_FIGURE_SVG_H
#define BSC_IO_FIGURE_SVG_H

#include "mechanics/mesh/mesh.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name, *caption;
    bool standalone; /* a file of its own, and not part of a page */
} Canvas;

typedef struct {
    double x, y;
} Pixel;

typedef struct {
    char hex[8];
} Colour;

typedef enum { AT_START, AT_MIDDLE, AT_END } Anchor;

enum { FIGURE_WIDTH = 560, LINE_HEIGHT = 18 };

void bsc_svg_open(const Canvas *canvas, double width, double height);
void bsc_svg_close(const Canvas *canvas);

/* `at.y` is the middle of the line. Long texts are cut short. */
void bsc_svg_text(const Canvas *canvas, Pixel at, Anchor anchor, const char *text);
void bsc_svg_upright_text(const Canvas *canvas, Pixel middle, const char *text);
double bsc_svg_text_width(const char *text);

/* With a true minus sign, and a raised power of ten if it is very large or small. */
void bsc_svg_number(const Canvas *canvas, Pixel at, Anchor anchor, double value);

void bsc_svg_line(const Canvas *canvas, Pixel from, Pixel to, Colour colour, double width);
void bsc_svg_box(const Canvas *canvas, Pixel corner, Pixel size, Colour fill);

/* The colour for one of `count` things, told apart by most colour-blind readers. */
Colour bsc_colour_of(size_t index, size_t count);
/* From dark at 0 to light at 1, so that it reads in grey too. */
Colour bsc_colour_ramp(double share);

/* Lays a legend's entries out in lines. Returns where the next one's sample goes; its label is
 * LEGEND_SAMPLE further on. Start with `pen` at the first line's left end. */
enum { LEGEND_SAMPLE = 32 };
Pixel bsc_legend_place(Pixel *pen, double left, const char *label);

#endif
