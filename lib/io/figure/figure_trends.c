/* Plots of the results' numbers against the size or, with one size, against a swept parameter. */
#include "io/figure/plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The abscissa is logarithmic if its last value is more than this many times its first. */
static const double LOG_AXIS_RATIO = 10;

/* One curve: the key of its values, its label, and the keys of its derivative with respect to s and
 * of its error bar. Those two may be NULL. */
typedef struct {
    const char *key, *label, *slope, *spread;
    bool is_relative; /* the error bar */
} TrendLine;

typedef struct {
    const char *verb, *name, *title, *y_label;
    Scale scale;
    bool for_single;   /* worth drawing for a single result */
    const char *needs; /* a key without which it would repeat another plot */
    TrendLine lines[4];
} Trend;

static const Trend trends[] = {
    {"form",
     "beta",
     "Reliability index",
     "β",
     LINEAR_SCALE,
     true,
     NULL,
     {{"beta", "β", "dbeta_ds.total", "discretization.beta_error", false},
      {"system.beta", "β of the system", "system.dbeta_ds.total", "discretization.beta_error",
       false}}},
    {"form",
     "solved",
     "The value that gives the target β",
     "value for the target β",
     LOG_SCALE,
     false,
     "solved.slope",
     {{.key = "solved.value", .label = "value", .spread = "solved.error"}}},
    {"form",
     "slope",
     "Its slope on logarithmic axes",
     "d ln value/d ln s",
     LINEAR_SCALE,
     false,
     "solved.slope.local",
     {{.key = "solved.slope.total", .label = "total"},
      {.key = "solved.slope.local", .label = "local"},
      {.key = "solved.slope.weakest_link", .label = "weakest link"}}},
    {"form",
     "dbeta",
     "The two parts of dβ/ds",
     "dβ/ds",
     LINEAR_SCALE,
     true,
     NULL,
     {{.key = "dbeta_ds.total", .label = "total"},
      {.key = "dbeta_ds.deterministic", .label = "deterministic"},
      {.key = "dbeta_ds.probabilistic", .label = "probabilistic"}}},
    {"form",
     "indices",
     "β beside the tail-offset indices",
     "index",
     LINEAR_SCALE,
     false,
     "tail_offset",
     {{.key = "beta", .label = "β"},
      {.key = "tail_offset.beta_cornell", .label = "Cornell"},
      {.key = "tail_offset.beta_hasofer_lind", .label = "Hasofer–Lind"}}},
    {"form",
     "pf",
     "Probability of failure",
     "probability",
     LOG_SCALE,
     false,
     "sorm",
     {{.key = "pf", .label = "FORM"},
      {.key = "sorm.breitung", .label = "Breitung"},
      {.key = "sorm.hohenbichler", .label = "Hohenbichler"},
      {.key = "sorm.tvedt", .label = "Tvedt"}}},
    {"peak",
     "peak",
     "Peak load factor",
     "peak λ",
     LINEAR_SCALE,
     true,
     NULL,
     {{"peak", "peak", "dpeak_ds", "discretization.peak_error", true}}},
    {"sample",
     "pf",
     "Probability of failure ± its standard error",
     "probability",
     LOG_SCALE,
     true,
     NULL,
     {{"pf", "estimate", NULL, "pf_cov", true}}},
    {"sample",
     "peak",
     "Mean peak load factor ± its standard deviation",
     "peak λ",
     LINEAR_SCALE,
     false,
     NULL,
     {{"peak.mean", "mean", NULL, "peak.std", false}}},
    {"tail",
     "strength",
     "Mean strength and design quantile",
     "strength",
     LOG_SCALE,
     false,
     NULL,
     {{.key = "mean", .label = "mean"}, {.key = "quantile", .label = "quantile"}}},
    {"tail",
     "theta",
     "Tail offset ratio",
     "θ",
     LINEAR_SCALE,
     true,
     NULL,
     {{.key = "theta", .label = "θ"}}},
    {"tail",
     "safety",
     "Central safety factor",
     "factor",
     LINEAR_SCALE,
     false,
     NULL,
     {{.key = "safety.central_factor", .label = "grafted law"},
      {.key = "safety.gaussian.central_factor", .label = "Gaussian of the same moments"}}}};

typedef struct {
    double x;
    const Record *result;
} TrendPoint;

/* Results that differ only in the abscissa follow one another, in runs of one length. */
typedef struct {
    Gallery *gallery;
    const char *parameter; /* the abscissa, or NULL for the size */
    size_t length, count;
    TrendPoint *points;
} TrendRuns;

static int compare_points(const void *left, const void *right) {
    const TrendPoint *a = left, *b = right;
    return (a->x > b->x) - (a->x < b->x);
}

/* The label of a run: the swept parameters other than the abscissa. */
static const char *run_label(const TrendRuns *runs, size_t row) {
    Gallery others = *runs->gallery;
    others.swept_count -= runs->parameter != NULL;
    return bsc_gallery_label(&others, row, false);
}

static bool in_same_run(const TrendRuns *runs, size_t one, size_t other) {
    const Gallery *gallery = runs->gallery;
    const Record *first = bsc_record_find(gallery->results->rows[one], "parameters");
    const Record *own = bsc_record_find(gallery->results->rows[other], "parameters");
    for (size_t k = 0; k + (runs->parameter != NULL) < gallery->swept_count; k++)
        if (bsc_record_number_at(first, gallery->swept[k]) !=
            bsc_record_number_at(own, gallery->swept[k]))
            return false;
    return true;
}

static size_t common_divisor(size_t a, size_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

static TrendRuns find_runs(Gallery *gallery) {
    const bsc_results *results = gallery->results;
    TrendRuns runs = {.gallery = gallery,
                      .length = results->count,
                      .points = NEW(gallery->pool, TrendPoint, results->count)};
    if (!gallery->sizes_vary && gallery->swept_count > 0)
        runs.parameter = gallery->swept[gallery->swept_count - 1];
    for (size_t i = 1; i < results->count; i++)
        if (!in_same_run(&runs, i - 1, i))
            runs.length = common_divisor(runs.length, i);
    runs.count = runs.points ? results->count / runs.length : 0;
    for (size_t i = 0; i < runs.count * runs.length; i++) {
        const Record *result = results->rows[i];
        const Record *holder = runs.parameter ? bsc_record_find(result, "parameters") : result;
        runs.points[i] = (TrendPoint){
            bsc_record_number_at(holder, runs.parameter ? runs.parameter : "s"), result};
    }
    for (size_t r = 0; r < runs.count; r++)
        qsort(runs.points + r * runs.length, runs.length, sizeof(TrendPoint), compare_points);
    return runs;
}

/* Adds the estimates of a curve, or with `bounds` its upper bounds: a simulation that saw no
 * failure gives only a bound, which gets a mark of its own. */
static void add_line(const TrendRuns *runs, size_t run, const TrendLine *line, bool bounds,
                     Plot *plot) {
    const size_t n = runs->length;
    double *x = NEW(runs->gallery->pool, double, 4 * n);
    if (!x)
        return;
    double *y = x + n, *slopes = y + n, *spreads = slopes + n;
    const bool is_pf = strcmp(line->key, "pf") == 0;
    bool any = false;
    for (size_t i = 0; i < n; i++) {
        const TrendPoint point = runs->points[run * n + i];
        const bool bound = is_pf && bsc_record_number_at(point.result, "pf_is_upper_bound") == 1;
        x[i] = point.x;
        y[i] = bound == bounds ? bsc_record_number_at(point.result, line->key) : NAN;
        slopes[i] = line->slope ? bsc_record_number_at(point.result, line->slope) : NAN;
        spreads[i] = line->spread ? fmax(0, bsc_record_number_at(point.result, line->spread)) : 0;
        spreads[i] *= line->is_relative ? y[i] : 1;
        any = any || isfinite(y[i]);
    }
    bsc_plot_add(runs->gallery->pool, plot,
                 bounds ? "95 % upper bound: no failure seen" : line->label,
                 (PlotSeries){.family = plot->family_count,
                              .stroke = bounds ? MARKS : MARKED_CURVE,
                              .count = any ? n : 0,
                              .x = x,
                              .y = y,
                              .slopes = line->slope && !runs->parameter ? slopes : NULL,
                              .spreads = bounds ? NULL : spreads,
                              .bounds = bounds});
}

static bool applies(const Trend *trend, const TrendRuns *runs) {
    const bsc_results *results = runs->gallery->results;
    bool has_key = !trend->needs;
    for (size_t i = 0; i < results->count && !has_key; i++)
        has_key = bsc_record_find(results->rows[i], trend->needs) != NULL;
    return has_key && strcmp(trend->verb, results->verb->name) == 0 &&
           (trend->for_single || results->count > 1);
}

static ChartSpec spec_of(const Trend *trend, const TrendRuns *runs) {
    Pool *pool = runs->gallery->pool;
    const double first = runs->points[0].x, last = runs->points[runs->length - 1].x;
    const bool tangents = trend->lines[0].slope && !runs->parameter;
    const bool has_mesh_errors = trend->lines[0].spread && strcmp(trend->verb, "sample") != 0 &&
                                 bsc_record_find(runs->points[0].result, "discretization");
    return (ChartSpec){
        .name = bsc_pool_print(pool, "%s-%s", trend->name, runs->parameter ? "sweep" : "size"),
        .title = bsc_pool_print(
            pool, "%s%s against %s%s", trend->title, has_mesh_errors ? " ± its mesh error" : "",
            runs->parameter ? runs->parameter : "size",
            tangents ? "; the black tangents are the computed derivatives" : ""),
        .x_label = runs->parameter ? runs->parameter : "size s",
        .y_label = trend->y_label,
        .x_scale = first > 0 && last > LOG_AXIS_RATIO * first ? LOG_SCALE : LINEAR_SCALE,
        .y_scale = trend->scale};
}

/* Whether the plot has several curves and all are zero, as the parts of dβ/ds are where nothing
 * depends on the size. */
static bool is_all_zero(const Plot *plot) {
    for (size_t k = 0; k < plot->series_count; k++)
        for (size_t i = 0; i < plot->series[k].count; i++)
            if (plot->series[k].y[i] != 0)
                return false;
    return plot->kind_count > 1;
}

static void add_trend(const Trend *trend, const TrendRuns *runs) {
    const size_t shown = runs->count < MAX_FAMILIES ? runs->count : MAX_FAMILIES;
    Plot plot = {.spec = spec_of(trend, runs)};
    for (; plot.family_count < shown; plot.family_count++) {
        const size_t run = evenly_spaced(plot.family_count, shown, runs->count);
        plot.families[plot.family_count] = run_label(runs, run * runs->length);
        for (size_t k = 0; k < COUNT_OF(trend->lines) && trend->lines[k].key; k++) {
            add_line(runs, run, &trend->lines[k], false, &plot);
            add_line(runs, run, &trend->lines[k], true, &plot);
        }
    }
    if (!is_all_zero(&plot))
        bsc_gallery_add_plot(runs->gallery, &plot, runs->count, SUMMARY_FIGURE);
}

void bsc_add_trends(Gallery *gallery) {
    const TrendRuns runs = find_runs(gallery);
    for (size_t k = 0; k < COUNT_OF(trends) && runs.count > 0; k++)
        if (applies(&trends[k], &runs))
            add_trend(&trends[k], &runs);
}
