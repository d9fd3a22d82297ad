/* Prints the benchmarks' unit of time F, in seconds: one numeric factorisation, by UMFPACK with its
 * default settings, of a case's tangent stiffness at its peak. Also prints the number of equations.
 */
#include "core/number.h"
#include "driver.h"
#include "linalg/dense.h"
#include "study/model/continuum.h"

#include <omp.h>
#include <stdio.h>

#include <umfpack.h>

enum { REPEATS = 15 };

typedef struct {
    int order, count;
    int *rows, *columns;
    double *values;
} Entries;

/* The case has no platens, so each nodal value is one unknown or none. */
static void add_element(const NonlinearSystem *system, size_t e, Entries *entries) {
    const Discretisation *body = system->body;
    const Element *element = &body->elements[e];
    ElementMatrix matrix;
    body->spec.element_type->matrix(body, e, material_tangents(system->at), matrix);
    for (size_t i = 0; i < element_order(element); i++)
        for (size_t j = 0; j < element_order(element); j++) {
            const DofMap *row = element_dof(body, element, i),
                         *column = element_dof(body, element, j);
            entries->rows[entries->count] = (int)row->unknown[0];
            entries->columns[entries->count] = (int)column->unknown[0];
            entries->values[entries->count] = matrix[i * body->spec.element_type->row_length + j];
            entries->count += row->count == 1 && column->count == 1;
        }
}

static bsc_status time_factorisation(Pool *pool, const Entries *entries, Error *error) {
    const int n = entries->order;
    int *start = NEW(pool, int, (size_t)n + 1), *rows = NEW(pool, int, (size_t)entries->count);
    double *values = NEW(pool, double, (size_t)entries->count), times[REPEATS];
    void *symbolic = NULL, *numeric = NULL;
    TRY(POOL_STATUS(pool, error));
    int code = umfpack_di_triplet_to_col(n, n, entries->count, entries->rows, entries->columns,
                                         entries->values, start, rows, values, NULL);
    code |= umfpack_di_symbolic(n, n, start, rows, values, &symbolic, NULL, NULL);
    for (int k = 0; k < REPEATS; k++) {
        times[k] = -omp_get_wtime();
        code |= umfpack_di_numeric(start, rows, values, symbolic, &numeric, NULL, NULL);
        times[k] += omp_get_wtime();
        umfpack_di_free_numeric(&numeric);
    }
    umfpack_di_free_symbolic(&symbolic);
    bsc_sort(REPEATS, times);
    printf("%.6f %d\n", times[REPEATS / 2], n);
    return code == 0 ? BSC_OK : NO_ANSWER(error, "UMFPACK failed");
}

bsc_status bench_run(Pool *pool, const char *path, Error *error) {
    Instance instance;
    double peak = 0;
    TRY(bench_instance(pool, path, &instance, error));
    Continuum *model = continuum_of(instance.model);
    TRY(bsc_model_peak(instance.model, instance.means, &peak, error));
    const Step *step = &model->path.steps[model->path.peak_step];
    bsc_nonlinear_evaluate(&model->system, step->x, step->history);
    const size_t most = model->body.element_count *
                        (size_t)square((double)model->body.spec.element_type->row_length);
    Entries entries = {(int)load_factor_index(&model->body), 0, NEW(pool, int, most),
                       NEW(pool, int, most), NEW(pool, double, most)};
    TRY(POOL_STATUS(pool, error));
    for (size_t e = 0; e < model->body.element_count; e++)
        add_element(&model->system, e, &entries);
    return time_factorisation(pool, &entries, error);
}
