/* Importance factors as a bar chart. A single result gets one bar for each variable or field;
 * several results get one stacked bar each. */
#include "io/figure/axis.h"
#include "io/figure/figure.h"

#include <math.h>
#include <stdlib.h>

/* Names beyond these counts are summed as "all others". */
enum { MAX_BARS = 16, MAX_STACKED = 6 };

/* In pixels. */
enum {
    BAR_PITCH = 22,
    BAR_HEIGHT = 16,
    TOP = 10,
    RIGHT = FIGURE_WIDTH - 22,
    TICK_GAP = 50,
    LEGEND_LEFT = 20,
    LEGEND_DROP = 58
};

typedef struct {
    const char *name;
    size_t place;
    double total;
} RankedName;

typedef struct {
    size_t bar_count, part_count;
    const char *labels[MAX_BARS + 1], *parts[MAX_STACKED + 1];
    double shares[MAX_BARS + 1][MAX_STACKED + 1];
} ImportanceBars;

/* Returns the y at which the legend ends. With no canvas it only measures. */
static double draw_legend(const ImportanceBars *bars, double top, const Canvas *canvas) {
    Pixel pen = {LEGEND_LEFT, top};
    for (size_t p = 0; p < bars->part_count && bars->parts[p]; p++) {
        const Pixel at = bsc_legend_place(&pen, LEGEND_LEFT, bars->parts[p]);
        if (!canvas)
            continue;
        bsc_svg_box(canvas, (Pixel){at.x + 14, at.y - 6}, (Pixel){12, 12},
                    bsc_colour_of(p, bars->part_count));
        bsc_svg_text(canvas, (Pixel){at.x + LEGEND_SAMPLE, at.y}, AT_START, bars->parts[p]);
    }
    return pen.y + (bars->parts[0] ? 12 : -8);
}

static void draw_bars(const void *subject, const Canvas *canvas) {
    const ImportanceBars *bars = subject;
    const double bottom = TOP + BAR_PITCH * (double)bars->bar_count;
    double left = 40, ticks[MAX_TICKS];
    for (size_t b = 0; b < bars->bar_count; b++)
        left = fmax(left, fmin(bsc_svg_text_width(bars->labels[b]) + 20, FIGURE_WIDTH / 2.0));
    const Axis axis = {LINEAR_SCALE, 0, 1, left, RIGHT};
    bsc_svg_open(canvas, FIGURE_WIDTH, draw_legend(bars, bottom + LEGEND_DROP, NULL));
    for (size_t k = bsc_axis_ticks(&axis, TICK_GAP, ticks); k-- > 0;) {
        const double x = bsc_axis_pixel(&axis, ticks[k]);
        bsc_svg_line(canvas, (Pixel){x, TOP}, (Pixel){x, bottom + 4}, (Colour){"#bbbbbb"}, 0.7);
        bsc_svg_number(canvas, (Pixel){x, bottom + 15}, AT_MIDDLE, ticks[k]);
    }
    for (size_t b = 0; b < bars->bar_count; b++) {
        Pixel at = {left, TOP + BAR_PITCH * (double)b + 3};
        bsc_svg_text(canvas, (Pixel){left - 7, at.y + 8}, AT_END, bars->labels[b]);
        for (size_t p = 0; p < bars->part_count; p++) {
            const double width = fmin(fmax(bars->shares[b][p], 0) * (RIGHT - left), RIGHT - at.x);
            bsc_svg_box(canvas, at, (Pixel){fmax(width, 0), BAR_HEIGHT},
                        bsc_colour_of(p, bars->part_count));
            at.x += width;
        }
    }
    bsc_svg_text(canvas, (Pixel){(left + RIGHT) / 2, bottom + 36}, AT_MIDDLE, "importance factor");
    draw_legend(bars, bottom + LEGEND_DROP, canvas);
    bsc_svg_close(canvas);
}

static int by_falling_total(const void *left, const void *right) {
    const RankedName *a = left, *b = right;
    if (a->total != b->total)
        return a->total > b->total ? -1 : 1;
    return a->place < b->place ? -1 : 1;
}

static const Record *shares_of(const Gallery *gallery, size_t row) {
    return bsc_record_find(gallery->results->rows[row], "importance");
}

/* Every result lists the same names in the same order. */
static RankedName *ranked_names(const Gallery *gallery, const size_t *rows, size_t row_count) {
    const size_t count = shares_of(gallery, rows[0])->length;
    RankedName *names = NEW(gallery->pool, RankedName, count);
    if (!names)
        return NULL;
    for (size_t r = 0; r < row_count; r++) {
        const Record *share = shares_of(gallery, rows[r])->first;
        for (size_t k = 0; share && k < count; k++, share = share->next)
            names[k] = (RankedName){share->key, k, names[k].total + share->number};
    }
    qsort(names, count, sizeof *names, by_falling_total);
    return names;
}

static void add_bar_per_name(const RankedName *names, size_t count, ImportanceBars *bars) {
    bars->part_count = 1;
    for (size_t k = 0; k < count; k++) {
        const size_t bar = k < MAX_BARS ? k : MAX_BARS;
        bars->labels[bar] = k <= MAX_BARS ? names[k].name : "all others";
        bars->shares[bar][0] += names[k].total;
        bars->bar_count = bar + 1;
    }
}

static void add_stacked_bar(const Record *shares, const RankedName *names, ImportanceBars *bars) {
    double *parts = bars->shares[bars->bar_count++];
    bars->part_count = shares->length <= MAX_STACKED ? shares->length : MAX_STACKED + 1;
    for (const Record *share = shares->first; share; share = share->next)
        parts[MAX_STACKED] += share->number;
    for (size_t p = 0; p < bars->part_count && p < MAX_STACKED; p++) {
        bars->parts[p] = names[p].name;
        parts[p] = bsc_record_number_at(shares, names[p].name);
        parts[MAX_STACKED] -= parts[p];
    }
    bars->parts[MAX_STACKED] = "all others";
}

void bsc_add_importance(Gallery *gallery) {
    size_t count = 0, *rows = NEW(gallery->pool, size_t, gallery->results->count);
    for (size_t i = 0; rows && i < gallery->results->count; i++)
        if (shares_of(gallery, i) && shares_of(gallery, i)->length > 0)
            rows[count++] = i;
    const RankedName *names = count > 0 ? ranked_names(gallery, rows, count) : NULL;
    ImportanceBars *bars = names ? NEW(gallery->pool, ImportanceBars, 1) : NULL;
    if (!bars)
        return;
    const size_t shown = count < MAX_BARS ? count : MAX_BARS;
    const size_t name_count = shares_of(gallery, rows[0])->length;
    if (gallery->results->count == 1)
        add_bar_per_name(names, name_count, bars);
    for (size_t b = 0; gallery->results->count > 1 && b < shown; b++) {
        const size_t row = rows[evenly_spaced(b, shown, count)];
        bars->labels[b] = bsc_gallery_label(gallery, row, true);
        add_stacked_bar(shares_of(gallery, row), names, bars);
    }
    bsc_gallery_add(gallery,
                    (Figure){"importance", "Importance factors", draw_bars, bars, SUMMARY_FIGURE});
}
