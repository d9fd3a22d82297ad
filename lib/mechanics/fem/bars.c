/* The bars' share of the equations: Σ A L σ row over their points, and its tangent. */
#include "mechanics/fem/bars.h"

double bsc_bar_strain(const Discretisation *body, size_t element, const BarGeometry *geometry,
                      const double *x) {
    const Element *own = &body->elements[element];
    double strain = 0;
    for (size_t local = 0; local < own->displacement_count; local++)
        strain += geometry->row[local] * dof_value(element_dof(body, own, local), x);
    return strain;
}

void bsc_bar_add_row(const Discretisation *body, size_t element, const BarGeometry *geometry,
                     double factor, double *vector) {
    const Element *own = &body->elements[element];
    for (size_t local = 0; local < own->displacement_count; local++)
        add_to_dof(element_dof(body, own, local), factor * geometry->row[local], vector);
}

static void add_stress(const Bars *bars, const BarPoint *point, double stress, double *forces) {
    bsc_bar_add_row(bars->body, point->element, &point->geometry, bar_volume(bars, point) * stress,
                    forces);
}

static double tensioning_at(const Bars *bars, const double *x) {
    return bars->tensioning_rate > 0 ? x[load_factor_index(bars->body)] : 1;
}

static SteelState state_at(const Bars *bars, size_t k, const double *x, double centre) {
    const BarPoint *point = &bars->points[k];
    return steel_state(steel_of(bar_numbers(bars, point), tensioning_at(bars, x)),
                       point_strain_at(bars, point, x), centre);
}

void bsc_bars_evaluate(Bars *bars, const double *x, const double *centres, double *residual) {
    bars->tensioning = tensioning_at(bars, x);
    for (size_t k = 0; k < bars->count; k++) {
        bars->points[k].state = state_at(bars, k, x, centres ? centres[k] : NAN);
        add_stress(bars, &bars->points[k], bars->points[k].state.stress, residual);
    }
}

bool bsc_bars_advance(const Bars *bars, const double *x, double *centres) {
    bool yields = false;
    for (size_t k = 0; k < bars->count; k++) {
        const SteelState state = state_at(bars, k, x, centres[k]);
        centres[k] = state.centre;
        yields = yields || state.flow != 0;
    }
    return yields;
}

bool bsc_bars_yield(const Bars *bars) {
    for (size_t k = 0; k < bars->count; k++)
        if (bars->points[k].state.flow != 0)
            return true;
    return false;
}

static double modulus_of(const Bars *bars, const BarPoint *point) {
    return steel_modulus(steel_of(bar_numbers(bars, point), 0), point->state);
}

void bsc_bars_add_product(const Bars *bars, const double *x, double *product) {
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        add_stress(bars, point, modulus_of(bars, point) * point_strain_at(bars, point, x), product);
    }
}

void bsc_bars_add_matrix(const Bars *bars, size_t element, ElementMatrix matrix) {
    const size_t count = bars->body->elements[element].displacement_count,
                 length = bars->body->spec.element_type->row_length;
    for (const BarPoint *point = bars->of_elements[element]; point; point = point->next) {
        const double stiffness = bar_volume(bars, point) * modulus_of(bars, point);
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < count; j++)
                matrix[i * length + j] +=
                    stiffness * point->geometry.row[i] * point->geometry.row[j];
    }
}

void bsc_bars_add_tensioning(const Bars *bars, double *load) {
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        const Steel steel = steel_of(bar_numbers(bars, point), bars->tensioning_rate);
        add_stress(bars, point, -modulus_of(bars, point) * steel.prestress / steel.young, load);
    }
}

double bsc_bars_energy(const Bars *bars) {
    double sum = 0;
    for (size_t k = 0; k < bars->count; k++) {
        const BarPoint *point = &bars->points[k];
        sum += bar_volume(bars, point) * square(point->state.stress) /
               bar_numbers(bars, point)[BAR_YOUNG];
    }
    return sum;
}

double bsc_bars_stiffness(const Bars *bars, size_t element) {
    double sum = 0;
    for (const BarPoint *point = bars->of_elements[element]; point; point = point->next)
        for (size_t i = 0; i < bars->body->elements[element].displacement_count; i++)
            sum +=
                bar_volume(bars, point) * modulus_of(bars, point) * square(point->geometry.row[i]);
    return sum;
}
