/* The steel is differentiated in closed form. A point's length and row are smooth in the ends of
 * its bar and in the nodes while it keeps its element, so their rates are central differences, good
 * to about nine digits. */
#include "mechanics/fem/bar_rates.h"

#include "linalg/dense.h"

/* An end moves by this share of the size of the point's element. */
static const double STEP = 1e-5;

/* A point before and beyond, with the weights of the difference; none if it does not move. */
typedef struct {
    size_t count;
    const Discretisation *bodies[2];
    BarGeometry geometries[2];
    double weights[2];
} MovedPoint;

static MovedPoint moved_point(const Bars *bars, const BarPoint *point, const double *rates,
                              const BodyMotion *motion) {
    const double speed = bsc_norm(BAR_AREA, rates);
    MovedPoint moved = {.count = motion || speed > 0 ? 2 : 0};
    for (size_t side = 0; side < moved.count; side++) {
        const Cell *cell = bars->body->elements[point->element].cell;
        const double step =
            (side == 0 ? -1 : 1) *
            (motion ? motion->step : STEP * cell_size(bars->body->spec.mesh, cell) / speed);
        double ends[BAR_AREA];
        bsc_copy(BAR_AREA, bar_numbers(bars, point), ends);
        bsc_axpy(BAR_AREA, step, rates, ends);
        moved.bodies[side] = motion ? motion->sides[side] : bars->body;
        moved.geometries[side] = bsc_bar_geometry(moved.bodies[side], point, segment_of(ends));
        moved.weights[side] = 1 / (2 * step);
    }
    return moved;
}

/* The rate of row · x, or of length × row · x. */
static double moved_strain(const MovedPoint *moved, size_t element, bool with_length,
                           const double *x) {
    double rate = 0;
    for (size_t side = 0; side < moved->count; side++)
        rate += moved->weights[side] * (with_length ? moved->geometries[side].length : 1) *
                bsc_bar_strain(moved->bodies[side], element, &moved->geometries[side], x);
    return rate;
}

double bsc_bar_strain_rate(const Bars *bars, size_t point, const double *x,
                           const double *number_rates, const BodyMotion *motion) {
    const MovedPoint moved = moved_point(bars, &bars->points[point], number_rates, motion);
    return moved_strain(&moved, bars->points[point].element, false, x);
}

/* The rates of the axial force A σ and of the history. */
typedef struct {
    double force, centre;
} BarRate;

static BarRate point_rate(const Bars *bars, const BarPoint *point, const double *rates,
                          double strain_rate, double centre_rate) {
    const double *numbers = bar_numbers(bars, point);
    const SteelState rate = steel_rate(steel_of(numbers, bars->tensioning), point->state,
                                       steel_of(rates, bars->tensioning), strain_rate, centre_rate);
    return (BarRate){rates[BAR_AREA] * point->state.stress + numbers[BAR_AREA] * rate.stress,
                     rate.centre};
}

static double axial_force(const Bars *bars, const BarPoint *point) {
    return bar_numbers(bars, point)[BAR_AREA] * point->state.stress;
}

void bsc_bars_forward(const Bars *bars, const double *x, const Variation *direction,
                      const BodyMotion *motion, double *rate) {
    double *centres = direction->history + bars->body->point_count;
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        const double *rates = direction->numbers + bar_place(bars->body, point->bar);
        const MovedPoint moved = moved_point(bars, point, rates, motion);
        const BarRate own = point_rate(bars, point, rates,
                                       moved_strain(&moved, point->element, false, x), centres[k]);
        bsc_bar_add_row(bars->body, point->element, &point->geometry,
                        point->geometry.length * own.force, rate);
        for (size_t side = 0; side < moved.count; side++)
            bsc_bar_add_row(moved.bodies[side], point->element, &moved.geometries[side],
                            moved.weights[side] * moved.geometries[side].length *
                                axial_force(bars, point),
                            rate);
        centres[k] = own.centre;
    }
}

/* ∂η/∂λ */
static double prestrain_rate(const Bars *bars, const BarPoint *point) {
    const Steel steel = steel_of(bar_numbers(bars, point), bars->tensioning_rate);
    return steel.prestress / steel.young;
}

void bsc_bars_follow(const Bars *bars, double factor, const double *x_rate, double *history_rates) {
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        if (point->state.flow != 0)
            history_rates[bars->body->point_count + k] +=
                factor * (point_strain_at(bars, point, x_rate) +
                          prestrain_rate(bars, point) * x_rate[load_factor_index(bars->body)]);
    }
}

double bsc_bars_add_history_rows(const Bars *bars, double factor, const double *by_history,
                                 double *vector) {
    double size = 0;
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        const double weight =
            point->state.flow != 0 ? factor * by_history[bars->body->point_count + k] : 0;
        bsc_bar_add_row(bars->body, point->element, &point->geometry, weight, vector);
        vector[load_factor_index(bars->body)] += weight * prestrain_rate(bars, point);
        size += fabs(weight * point->state.strain);
    }
    return size;
}

/* The rates are linear, so a unit rate of each number in turn gives the transpose. */
void bsc_bars_reverse(const Bars *bars, const double *x, const double *multipliers,
                      Variation *gradient) {
    const size_t first = gradient->wanted & BAR_ENDS_WANTED ? BAR_FROM : BAR_AREA;
    double *centres = gradient->history + bars->body->point_count;
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        const double on_force = point->geometry.length * point_strain_at(bars, point, multipliers);
        double unit[BAR_NUMBERS] = {0};
        for (size_t place = first; gradient->wanted & NUMBERS_WANTED && place < BAR_NUMBERS;
             place++) {
            if (place < BAR_AREA && place % AXES >= body_dimension(bars->body))
                continue;
            unit[place] = 1;
            const MovedPoint moved = moved_point(bars, point, unit, NULL);
            const BarRate own =
                point_rate(bars, point, unit, moved_strain(&moved, point->element, false, x), 0);
            gradient->numbers[bar_place(bars->body, point->bar) + place] +=
                on_force * own.force + centres[k] * own.centre +
                axial_force(bars, point) * moved_strain(&moved, point->element, true, multipliers);
            unit[place] = 0;
        }
        const BarRate by_centre = point_rate(bars, point, unit, 0, 1);
        centres[k] = on_force * by_centre.force + centres[k] * by_centre.centre;
    }
}
