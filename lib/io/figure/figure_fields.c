/* Pictures of strength, damage and the bars' stress over the mesh, with one colour to an element.
 */
#include "io/figure/axis.h"
#include "io/figure/drawing.h"
#include "io/figure/figure.h"

#include <math.h>
#include <string.h>

/* The limits on snapshots, and on their elements in all, keep the report small enough for a
 * browser. Values are drawn in LEVELS colours, and elastic elements in grey. */
enum { MAX_SNAPSHOTS = 16, ELEMENT_BUDGET = 150000, LEVELS = 40, UNCOLOURED = LEVELS };

/* In pixels. */
enum {
    BODY_WIDTH = 450,
    BODY_HEIGHT = 330,
    MIN_HEIGHT = 140,
    TICK_GAP = 26,
    BORDER = 8,
    BAR_WIDTH = 12,
    COLOUR_BAR_SPACE = 102,
    STEEL_WIDTH = 3,
    HOOP_WIDTH = 7
};

static const Colour STEEL_COLOUR = {"#d62728"};

/* The edges of a face that is seen squarely are fainter by this share. */
static const double FAINTEST_EDGE = 0.8;

/* Paths are written in whole tenths of a pixel, which keeps them short. */
static const double UNITS_PER_PIXEL = 10;

/* A strength that varies by less than this share is uniform but for rounding, and is not drawn. */
static const double UNIFORM_STRENGTH = 1e-6;

typedef struct {
    CellDrawing drawing;
    const double *values, *shown; /* a cell is coloured if the second is positive */
    const char *label;
    double low, high;
    bool dark_is_high;
} Picture;

typedef struct {
    Pixel least, most;
    double scale;
} PictureFrame;

static PictureFrame frame_of(const Picture *picture) {
    PictureFrame frame = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (size_t k = 0; k < picture->drawing.count; k++)
        for (size_t i = 0; i < picture->drawing.outlines[k].count; i++) {
            const double x = picture->drawing.outlines[k].points[i].x,
                         y = picture->drawing.outlines[k].points[i].y;
            frame.least = (Pixel){fmin(frame.least.x, x), fmin(frame.least.y, y)};
            frame.most = (Pixel){fmax(frame.most.x, x), fmax(frame.most.y, y)};
        }
    frame.scale = fmin(BODY_WIDTH / (frame.most.x - frame.least.x),
                       BODY_HEIGHT / (frame.most.y - frame.least.y));
    return frame;
}

static size_t level_of(const Picture *picture, size_t element) {
    const double share = (picture->values[element] - picture->low) / (picture->high - picture->low);
    return picture->shown[element] > 0 ? (size_t)fmin(fmax(share * LEVELS, 0), LEVELS - 1)
                                       : UNCOLOURED;
}

static Colour colour_of(const Picture *picture, size_t level) {
    const double share = ((double)level + 0.5) / LEVELS;
    return level == UNCOLOURED ? (Colour){"#cccccc"}
                               : bsc_colour_ramp(picture->dark_is_high ? 1 - share : share);
}

static Pixel place_of(const PictureFrame *frame, Pixel at) {
    const double scale = UNITS_PER_PIXEL * frame->scale;
    return (Pixel){round(scale * (at.x - frame->least.x)), round(scale * (frame->most.y - at.y))};
}

/* A point is left out where it lies in the middle between its neighbours. */
static void write_outline(const PictureFrame *frame, const CellOutline *outline, FILE *stream) {
    for (size_t i = 0; i < outline->count; i++) {
        const Pixel from = place_of(frame, outline->points[i > 0 ? i - 1 : 0]),
                    at = place_of(frame, outline->points[i]),
                    to = place_of(frame, outline->points[(i + 1) % outline->count]);
        if (i % 2 == 0 ||
            fabs(from.x + to.x - 2 * at.x) + fabs(from.y + to.y - 2 * at.y) > UNITS_PER_PIXEL / 2)
            fprintf(stream, "%c%ld %ld", i == 0 ? 'M' : ' ', lround(at.x), lround(at.y));
    }
    fputc('z', stream);
}

/* Draws all elements of one colour as one path. Its thin stroke hides the seams between them. */
static void draw_level(const Picture *picture, const PictureFrame *frame, size_t level,
                       FILE *stream) {
    const CellDrawing *drawing = &picture->drawing;
    const Colour colour = colour_of(picture, level);
    bool any = false;
    for (const CellOutline *each = drawing->outlines; each < drawing->outlines + drawing->count;
         each++)
        if (each->count > 2 && level_of(picture, each->cell) == level) {
            if (!any)
                fprintf(stream, "<path fill=\"%s\" stroke=\"%s\" d=\"", colour.hex, colour.hex);
            write_outline(frame, each, stream);
            any = true;
        }
    fputs(any ? "\"/>\n" : "", stream);
}

/* One by one, with their edges, which show the shape. The colours stay those of the scale. */
static void draw_faces(const Picture *picture, const PictureFrame *frame, FILE *stream) {
    const CellDrawing *drawing = &picture->drawing;
    for (const CellOutline *each = drawing->outlines; each < drawing->outlines + drawing->count;
         each++)
        if (each->count > 2) {
            fprintf(stream, "<path fill=\"%s\" stroke=\"#555\" stroke-opacity=\"%.1f\" d=\"",
                    colour_of(picture, level_of(picture, each->cell)).hex,
                    1 - FAINTEST_EDGE * each->light);
            write_outline(frame, each, stream);
            fputs("\"/>\n", stream);
        }
}

/* Over the elements. In a picture of those, the bars have a colour that is not on the scale. */
static void draw_bars(const Picture *picture, const PictureFrame *frame, FILE *stream) {
    const CellDrawing *drawing = &picture->drawing;
    for (const CellOutline *each = drawing->outlines; each < drawing->outlines + drawing->count;
         each++) {
        const Pixel from = place_of(frame, each->points[0]),
                    to = place_of(frame, each->points[each->count - 1]);
        const size_t level = level_of(picture, each->cell);
        if (each->count <= 2)
            fprintf(stream,
                    "<path stroke=\"%s\" stroke-width=\"%g\" stroke-linecap=\"round\" d=\"M%ld %ld "
                    "%ld %ld\"/>\n",
                    level == UNCOLOURED ? STEEL_COLOUR.hex : colour_of(picture, level).hex,
                    (each->count == 1 ? HOOP_WIDTH : STEEL_WIDTH) * UNITS_PER_PIXEL, lround(from.x),
                    lround(from.y), lround(to.x), lround(to.y));
    }
}

static void draw_colour_bar(const Picture *picture, double left, double height,
                            const Canvas *canvas) {
    const Axis axis = {LINEAR_SCALE, picture->low, picture->high, BORDER + height, BORDER};
    const double pitch = height / LEVELS, right = left + BAR_WIDTH;
    double ticks[MAX_TICKS];
    for (size_t level = 0; level < LEVELS; level++)
        bsc_svg_box(canvas, (Pixel){left, axis.start - pitch * (double)(level + 1)},
                    (Pixel){BAR_WIDTH, pitch + 0.4}, colour_of(picture, level));
    for (size_t k = bsc_axis_ticks(&axis, TICK_GAP, ticks); k-- > 0;) {
        const double y = bsc_axis_pixel(&axis, ticks[k]);
        bsc_svg_line(canvas, (Pixel){right, y}, (Pixel){right + 4, y}, (Colour){"#222222"}, 1);
        bsc_svg_number(canvas, (Pixel){right + 6, y}, AT_START, ticks[k]);
    }
    bsc_svg_upright_text(canvas, (Pixel){left - 11, BORDER + height / 2}, picture->label);
}

static void draw_picture(const void *subject, const Canvas *canvas) {
    const Picture *picture = subject;
    const PictureFrame frame = frame_of(picture);
    const double width = frame.scale * (frame.most.x - frame.least.x);
    const double body_height = frame.scale * (frame.most.y - frame.least.y);
    const double height = fmax(body_height, MIN_HEIGHT);
    bsc_svg_open(canvas, BORDER + width + COLOUR_BAR_SPACE, height + 2 * BORDER);
    fprintf(canvas->stream,
            "<g transform=\"translate(%d %.1f) scale(%g)\" stroke-width=\"%g\" "
            "stroke-linejoin=\"round\">\n",
            BORDER, BORDER + (height - body_height) / 2, 1 / UNITS_PER_PIXEL,
            0.6 * UNITS_PER_PIXEL);
    if (picture->drawing.overlaps)
        draw_faces(picture, &frame, canvas->stream);
    for (size_t level = 0; !picture->drawing.overlaps && level <= UNCOLOURED; level++)
        draw_level(picture, &frame, level, canvas->stream);
    draw_bars(picture, &frame, canvas->stream);
    fputs("</g>\n", canvas->stream);
    draw_colour_bar(picture, BORDER + width + 28, height, canvas);
    bsc_svg_close(canvas);
}

static Picture picture_of(const Record *snapshot, CellDrawing drawing, const char *key,
                          const char *shown) {
    Picture picture = {.drawing = drawing,
                       .values = bsc_record_find(snapshot, key)->array,
                       .shown = bsc_record_find(snapshot, shown)->array,
                       .low = INFINITY,
                       .high = -INFINITY};
    for (size_t e = 0; e < bsc_record_find(snapshot, key)->length; e++)
        if (picture.shown[e] > 0) {
            picture.low = fmin(picture.low, picture.values[e]);
            picture.high = fmax(picture.high, picture.values[e]);
        }
    return picture;
}

static void add_picture(Gallery *gallery, size_t row, const char *name, const char *title,
                        const Picture *picture) {
    const char *label = bsc_gallery_label(gallery, row, true);
    const bool at_beta = strcmp(gallery->results->verb->name, "form") == 0;
    bsc_gallery_add(
        gallery, (Figure){bsc_gallery_numbered(gallery, name, row),
                          bsc_pool_print(gallery->pool, "%s%s at the %s%s%s", title,
                                         picture->drawing.about ? picture->drawing.about : "",
                                         at_beta ? "β-point" : "peak", *label ? ", " : "", label),
                          draw_picture, COPY(gallery->pool, Picture, picture, 1), FIELD_FIGURE});
}

static void add_pictures(Gallery *gallery, size_t row) {
    const Record *snapshot = bsc_record_find(gallery->results->rows[row], "_snapshot");
    const CellDrawing drawing = bsc_draw_cells(gallery->pool, snapshot);
    Picture strength = picture_of(snapshot, drawing, "cells.strength", "cells.strength");
    Picture damage = picture_of(snapshot, drawing, "cells.damage", "cells.strength");
    strength.label = "strength E κ₀";
    if (strength.high > strength.low * (1 + UNIFORM_STRENGTH))
        add_picture(gallery, row, "strength", "Strength", &strength);
    damage.label = "damage ω";
    damage.low = 0;
    damage.high = 1;
    damage.dark_is_high = true;
    add_picture(gallery, row, "damage", "Damage", &damage);
    if (bsc_record_find(snapshot, "z")) {
        damage.drawing = bsc_draw_cut(gallery->pool, snapshot);
        add_picture(gallery, row, "damage-cut", "Damage", &damage);
    }
    if (!bsc_record_find(snapshot, "cells.bar"))
        return;
    Picture steel = picture_of(snapshot, drawing, "cells.bar_stress", "cells.bar");
    steel.drawing.about = "";
    steel.label = "stress in the bars";
    steel.low = fmin(steel.low, 0);
    steel.high = steel.high > steel.low ? fmax(steel.high, 0) : steel.low + 1;
    steel.dark_is_high = true;
    add_picture(gallery, row, "bar-stress", "Stress in the bars", &steel);
}

void bsc_add_fields(Gallery *gallery) {
    const bsc_results *results = gallery->results;
    size_t count = 0, largest = 1, *rows = NEW(gallery->pool, size_t, results->count);
    for (size_t i = 0; rows && i < results->count; i++) {
        const Record *types = bsc_record_find(results->rows[i], "_snapshot.type");
        if (!types)
            continue;
        rows[count++] = i;
        largest = types->length > largest ? types->length : largest;
    }
    size_t shown = count < MAX_SNAPSHOTS ? count : MAX_SNAPSHOTS;
    while (shown > 1 && shown * largest > ELEMENT_BUDGET)
        shown--;
    for (size_t k = 0; k < shown; k++)
        add_pictures(gallery, rows[evenly_spaced(k, shown, count)]);
}
