/* Draws a plot as SVG. The legend goes below it, so that it hides no data. */
#include "io/figure/axis.h"
#include "io/figure/plot.h"

#include <math.h>

/* In pixels: the edges of the plot, and the least gaps between ticks. */
enum { LEFT = 84, RIGHT = FIGURE_WIDTH - 22, TOP = 12, BOTTOM = 322, LEGEND_TOP = BOTTOM + 62 };
enum { X_TICK_GAP = 56, Y_TICK_GAP = 30, WEIBULL_TICK_GAP = 17 };

/* A longer series gets hollow marks, which hide less of each other. */
enum { MAX_FILLED_MARKS = 40 };

static const Colour INK = {"#222222"}, GRID = {"#e4e4e4"};

/* Half the length of a tangent, in pixels. */
static const double TANGENT_HALF_LENGTH = 27;

/* The step in x, relative to x, that gives the direction of a tangent on any scale. */
static const double TANGENT_STEP = 1e-6;

typedef struct {
    const Plot *plot;
    const Canvas *canvas;
    Axis x, y;
} Drawing;

typedef struct {
    Colour colour;
    const char *dash, *mark; /* SVG's dash array, and a path about the point */
    bool lined, marked, hollow;
    double width;
} Style;

static Style style_of(const Plot *plot, const PlotSeries *series) {
    static const char *const dashes[] = {"none", "7 4", "2 3", "9 3 2 3", "4 4"};
    static const char *const marks[] = {"m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z",
                                        "m-3-3h6v6h-6z", "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
                                        "m0-4l3.8 6.6h-7.6z"};
    const bool by_family = plot->family_count > 1, dashed = series->stroke == DASHED;
    const size_t dash = dashed ? 1 + (series->kind + 3) % 4 : series->kind % COUNT_OF(dashes);
    const size_t mark = plot->kind_count > 1 ? series->kind : series->family;
    const Colour of_kind = dashed ? INK : bsc_colour_of(series->kind, plot->kind_count);
    return (Style){.colour =
                       by_family ? bsc_colour_of(series->family, plot->family_count) : of_kind,
                   .dash = dashes[by_family || dashed ? dash : 0],
                   .mark = series->bounds ? "m0 4l3.8-6.6h-7.6z" : marks[mark % COUNT_OF(marks)],
                   .lined = series->stroke != MARKS,
                   .marked = series->stroke == MARKS || series->stroke == MARKED_CURVE,
                   .hollow = series->bounds || series->count > MAX_FILLED_MARKS,
                   .width = dashed ? 0.9 : 1.5};
}

static bool is_drawable(const Drawing *drawing, const PlotSeries *series, size_t i) {
    return bsc_axis_takes(&drawing->x, series->x[i]) && bsc_axis_takes(&drawing->y, series->y[i]);
}

static Pixel pixel_of(const Drawing *drawing, double x, double y) {
    return (Pixel){bsc_axis_pixel(&drawing->x, x), bsc_axis_pixel(&drawing->y, y)};
}

/* Widens the axes to hold a series and its error bars. A lone point with a tangent gets x ± 10 %,
 * so that the slope can be read. */
static void include_series(Drawing *drawing, const PlotSeries *series) {
    for (size_t i = 0; i < series->count; i++) {
        const double x = series->x[i], y = series->y[i];
        const double half_length = series->slopes && series->count == 1 ? x / 10 : 0;
        const double bar = series->spreads ? series->spreads[i] : 0;
        const double rise =
            series->slopes && series->count == 1 ? half_length * series->slopes[i] : bar;
        for (int side = -1; side <= 1 && is_drawable(drawing, series, i); side++) {
            bsc_axis_include(&drawing->x, x + side * half_length);
            bsc_axis_include(&drawing->y, y);
            bsc_axis_include(&drawing->y, y + side * rise);
        }
    }
}

/* Dashed series, which are asymptotes, count only if there is nothing else. */
static void fit_axes(Drawing *drawing) {
    const Plot *plot = drawing->plot;
    for (int pass = 0; pass < 2 && drawing->x.low > drawing->x.high; pass++)
        for (size_t k = 0; k < plot->series_count; k++)
            if (plot->series[k].stroke != DASHED || pass > 0)
                include_series(drawing, &plot->series[k]);
    bsc_axis_settle(&drawing->x);
    bsc_axis_settle(&drawing->y);
}

static void draw_axes(const Drawing *drawing) {
    const Canvas *canvas = drawing->canvas;
    double ticks[MAX_TICKS];
    for (size_t k = bsc_axis_ticks(&drawing->x, X_TICK_GAP, ticks); k-- > 0;) {
        const double x = bsc_axis_pixel(&drawing->x, ticks[k]);
        bsc_svg_line(canvas, (Pixel){x, TOP}, (Pixel){x, BOTTOM}, GRID, 0.7);
        bsc_svg_line(canvas, (Pixel){x, BOTTOM}, (Pixel){x, BOTTOM + 4}, INK, 1);
        bsc_svg_number(canvas, (Pixel){x, BOTTOM + 15}, AT_MIDDLE, ticks[k]);
    }
    const double gap = drawing->y.scale == WEIBULL_SCALE ? WEIBULL_TICK_GAP : Y_TICK_GAP;
    for (size_t k = bsc_axis_ticks(&drawing->y, gap, ticks); k-- > 0;) {
        const double y = bsc_axis_pixel(&drawing->y, ticks[k]);
        bsc_svg_line(canvas, (Pixel){LEFT, y}, (Pixel){RIGHT, y}, GRID, 0.7);
        bsc_svg_line(canvas, (Pixel){LEFT - 4, y}, (Pixel){LEFT, y}, INK, 1);
        bsc_svg_number(canvas, (Pixel){LEFT - 7, y}, AT_END, ticks[k]);
    }
    fprintf(canvas->stream, "<path d=\"M%d %dH%dV%dH%dz\" fill=\"none\" stroke=\"%s\"/>\n", LEFT,
            TOP, RIGHT, BOTTOM, LEFT, INK.hex);
    bsc_svg_text(canvas, (Pixel){(LEFT + RIGHT) / 2.0, BOTTOM + 37}, AT_MIDDLE,
                 drawing->plot->spec.x_label);
    bsc_svg_upright_text(canvas, (Pixel){13, (TOP + BOTTOM) / 2.0}, drawing->plot->spec.y_label);
}

static void close_curve(const Canvas *canvas, Style style) {
    fprintf(canvas->stream,
            "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" stroke-dasharray=\"%s\" "
            "stroke-linejoin=\"round\"/>\n",
            style.colour.hex, style.width, style.dash);
}

static void draw_mark(const Canvas *canvas, Style style, Pixel at) {
    fprintf(canvas->stream, "<path d=\"M%.2f %.2f%s\" fill=\"%s\" stroke=\"%s\"/>\n", at.x, at.y,
            style.mark, style.hollow ? "none" : style.colour.hex, style.colour.hex);
}

/* The curve is broken where a result has no answer. */
static void draw_curve(const Drawing *drawing, const PlotSeries *series, Style style) {
    bool joined = false;
    fputs("<path d=\"", drawing->canvas->stream);
    for (size_t i = 0; i < series->count; i++) {
        const Pixel at = pixel_of(drawing, series->x[i], series->y[i]);
        if (is_drawable(drawing, series, i))
            fprintf(drawing->canvas->stream, "%c%.2f %.2f", joined ? 'L' : 'M', at.x, at.y);
        joined = is_drawable(drawing, series, i);
    }
    close_curve(drawing->canvas, style);
}

static void draw_tangent(const Drawing *drawing, const PlotSeries *series, size_t i) {
    const double x = series->x[i], y = series->y[i], step = TANGENT_STEP * x;
    const Pixel at = pixel_of(drawing, x, y);
    const Pixel next = pixel_of(drawing, x + step, y + step * series->slopes[i]);
    const double half_length = series->count > 1 ? TANGENT_HALF_LENGTH : 4 * TANGENT_HALF_LENGTH;
    const double scale = half_length / hypot(next.x - at.x, next.y - at.y);
    const Pixel along = {scale * (next.x - at.x), scale * (next.y - at.y)};
    if (isfinite(series->slopes[i]) && isfinite(scale))
        bsc_svg_line(drawing->canvas, (Pixel){at.x - along.x, at.y - along.y},
                     (Pixel){at.x + along.x, at.y + along.y}, INK, 1.4);
}

static void draw_error_bar(const Drawing *drawing, const PlotSeries *series, size_t i,
                           Colour colour) {
    const double x = series->x[i], y = series->y[i], spread = series->spreads[i];
    for (int side = -1; side <= 1 && spread > 0; side += 2) {
        const Pixel end = pixel_of(drawing, x, y + side * spread);
        const Pixel tip = {end.x, bsc_axis_takes(&drawing->y, y + side * spread) ? end.y : BOTTOM};
        bsc_svg_line(drawing->canvas, pixel_of(drawing, x, y), tip, colour, 1);
        bsc_svg_line(drawing->canvas, (Pixel){tip.x - 3, tip.y}, (Pixel){tip.x + 3, tip.y}, colour,
                     1);
    }
}

static void draw_series(const Drawing *drawing, const PlotSeries *series) {
    const Style style = style_of(drawing->plot, series);
    if (style.lined)
        draw_curve(drawing, series, style);
    for (size_t i = 0; i < series->count; i++) {
        if (!is_drawable(drawing, series, i))
            continue;
        if (series->slopes)
            draw_tangent(drawing, series, i);
        if (series->spreads)
            draw_error_bar(drawing, series, i, style.colour);
        if (style.marked)
            draw_mark(drawing->canvas, style, pixel_of(drawing, series->x[i], series->y[i]));
    }
}

static void draw_entry(const Canvas *canvas, Pixel *pen, Style style, const char *label) {
    if (!*label)
        return;
    const Pixel at = bsc_legend_place(pen, LEFT, label);
    if (!canvas)
        return;
    if (style.lined) {
        fprintf(canvas->stream, "<path d=\"M%.1f %.1fh%d", at.x, at.y, LEGEND_SAMPLE - 6);
        close_curve(canvas, style);
    }
    if (style.marked)
        draw_mark(canvas, style, (Pixel){at.x + LEGEND_SAMPLE / 2.0 - 3, at.y});
    bsc_svg_text(canvas, (Pixel){at.x + LEGEND_SAMPLE, at.y}, AT_START, label);
}

static const PlotSeries *first_of(const Plot *plot, bool family, size_t index) {
    for (size_t k = 0; k < plot->series_count; k++)
        if ((family ? plot->series[k].family : plot->series[k].kind) == index)
            return &plot->series[k];
    return NULL;
}

/* Returns the y at which the legend ends. With no canvas it only measures. */
static double draw_legend(const Plot *plot, const Canvas *canvas) {
    Pixel pen = {LEFT, LEGEND_TOP};
    for (size_t k = 0; k < plot->kind_count && (plot->kind_count > 1 || plot->series->bounds);
         k++) {
        Style style = style_of(plot, first_of(plot, false, k));
        style.colour = plot->family_count > 1 ? INK : style.colour;
        draw_entry(canvas, &pen, style, plot->kinds[k]);
    }
    if (pen.x > LEFT)
        pen = (Pixel){LEFT, pen.y + LINE_HEIGHT};
    for (size_t f = 0; f < plot->family_count && plot->family_count > 1; f++)
        if (first_of(plot, true, f))
            draw_entry(canvas, &pen, style_of(plot, first_of(plot, true, f)), plot->families[f]);
    return pen.x > LEFT ? pen.y + 12 : pen.y - 8;
}

void bsc_draw_plot(const void *subject, const Canvas *canvas) {
    const Plot *plot = subject;
    Drawing drawing = {plot, canvas, bsc_axis(plot->spec.x_scale, LEFT, RIGHT),
                       bsc_axis(plot->spec.y_scale, BOTTOM, TOP)};
    fit_axes(&drawing);
    bsc_svg_open(canvas, FIGURE_WIDTH, draw_legend(plot, NULL));
    draw_axes(&drawing);
    fprintf(canvas->stream,
            "<clipPath id=\"%s\"><path d=\"M%d %dH%dV%dH%dz\"/></clipPath>\n"
            "<g clip-path=\"url(#%s)\">\n",
            canvas->name, LEFT, TOP, RIGHT, BOTTOM, LEFT, canvas->name);
    for (size_t k = 0; k < plot->series_count; k++)
        draw_series(&drawing, &plot->series[k]);
    fputs("</g>\n", canvas->stream);
    draw_legend(plot, canvas);
    bsc_svg_close(canvas);
}
