#include "mechanics/solve/jacobian.h"

#include "linalg/dense.h"

bsc_status bsc_jacobian_init(Pool *pool, const NonlinearSystem *system, Jacobian *jacobian,
                             Error *error) {
    const BlockPattern *pattern = &system->body->pattern;
    *jacobian = (Jacobian){system,
                           NEW(pool, double, pattern->order),
                           1,
                           NEW(pool, uint32_t, pattern->order),
                           NEW(pool, double, pattern->order),
                           NULL};
    TRY(POOL_STATUS(pool, error));
    for (uint32_t b = 0; b < pattern->block_count; b++)
        for (size_t k = pattern->start[b]; k < pattern->start[b + 1]; k++)
            jacobian->owner[pattern->unknowns[k]] = b;
    return BSC_OK;
}

void bsc_jacobian_set_control(Jacobian *jacobian, Control control) {
    const Discretisation *body = jacobian->system->body;
    bsc_zero(body->order, jacobian->control_row);
    const size_t last = load_factor_index(body);
    jacobian->control_factor =
        control.count > 0
            ? 1
            : 1 / (jacobian->system->row_scale[last] * jacobian->system->column_scale[last]);
    jacobian->control_row[last] = control.count > 0 ? 0 : jacobian->control_factor;
    for (size_t k = 0; k < control.count; k++)
        bsc_body_add_nonlocal_row(body, control.points[k], 1 / (double)control.count,
                                  jacobian->control_row);
}

/* One term of the map from a block's unknowns to its element's values. */
typedef struct {
    size_t local, place;
    double row_weight, column_weight; /* with the scales */
} DofTerm;

static size_t list_terms(const NonlinearSystem *system, size_t block, DofTerm *terms) {
    const Discretisation *body = system->body;
    const Element *element = &body->elements[block];
    const uint32_t *unknowns = block_unknowns(&body->pattern, block);
    size_t count = 0;
    for (size_t local = 0; local < element_order(element); local++) {
        const DofMap *dof = element_dof(body, element, local);
        for (size_t t = 0; t < dof->count; t++) {
            size_t place = element->plain ? local : 0;
            while (unknowns[place] != dof->unknown[t])
                place++;
            terms[count++] =
                (DofTerm){local, place, dof->weight[t] * system->row_scale[unknowns[place]],
                          dof->weight[t] * system->column_scale[unknowns[place]]};
        }
    }
    return count;
}

void bsc_jacobian_block(const Jacobian *jacobian, size_t block, double *matrix) {
    const NonlinearSystem *system = jacobian->system;
    const Discretisation *body = system->body;
    const uint32_t *unknowns = block_unknowns(&body->pattern, block);
    const size_t n = block_order(&body->pattern, block), last = n - 1;
    ElementMatrix stiffness;
    DofTerm terms[AXES * MAX_ELEMENT_ORDER];
    const size_t count = list_terms(system, block, terms);
    body->spec.element_type->matrix(body, block, material_tangents(system->at), stiffness);
    bsc_bars_add_matrix(system->bars, block, stiffness);
    bsc_zero(n * n, matrix);
    for (const DofTerm *i = terms; i < terms + count; i++) {
        double *row = matrix + i->place * n;
        const double *entries = stiffness + i->local * body->spec.element_type->row_length,
                     factor = i->row_weight;
        for (const DofTerm *j = terms; i->place != last && j < terms + count; j++)
            row[j->place] += factor * j->column_weight * entries[j->local];
    }
    const double *rows = system->row_scale, *columns = system->column_scale;
    for (size_t i = 0; i < n; i++) {
        const size_t own = unknowns[i], load = unknowns[last];
        if (jacobian->owner[own] == block) {
            matrix[i * n + last] -= rows[own] * system->load[own] * columns[load];
            matrix[last * n + i] += rows[load] * jacobian->control_row[own] * columns[own];
        }
    }
}

/* K has a column for λ, which also moves the prescribed displacements, but no row. */
void bsc_jacobian_multiply(const Jacobian *jacobian, bool transposed, const double *x,
                           double *product) {
    const NonlinearSystem *system = jacobian->system;
    const Discretisation *body = system->body;
    const size_t n = body->order, last = n - 1;
    const double *before = transposed ? system->row_scale : system->column_scale;
    const double *after = transposed ? system->column_scale : system->row_scale;
    double *plain = jacobian->work;
    for (size_t i = 0; i < n; i++)
        plain[i] = before[i] * x[i];
    const double border = plain[last];
    plain[last] = transposed ? 0 : border;
    const bool has_border = !jacobian->share || jacobian->share->has_rest;
    if (jacobian->share)
        bsc_share_product(system, jacobian->share, transposed, plain, product);
    else
        bsc_nonlinear_product(system, transposed, plain, product);
    if (transposed && has_border) {
        product[last] -= bsc_dot(last, system->load, plain);
        bsc_axpy(n, border, jacobian->control_row, product);
    } else if (!transposed) {
        bsc_axpy(last, has_border ? -border : 0, system->load, product);
        product[last] = has_border ? bsc_dot(n, jacobian->control_row, plain) : 0;
    }
    for (size_t i = 0; i < n; i++)
        product[i] *= after[i];
}
