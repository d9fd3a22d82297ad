/* For a solid: prints its unknowns; the seconds of a peak with its gradient by all random values
 * and by the size, on all threads; the megabytes that this took; and the seconds of CHOLMOD's
 * ordering and of one supernodal factorisation of the displacement block, on one thread. */
#include "driver.h"
#include "study/model/continuum.h"

#include <omp.h>
#include <stdio.h>
#include <sys/resource.h>

#include <cholmod.h>

/* The case has no platens, so each nodal value is one unknown or none. */
static void add_element(const NonlinearSystem *system, size_t e, const long *rows,
                        cholmod_triplet *sum) {
    const Discretisation *body = system->body;
    const Element *element = &body->elements[e];
    ElementMatrix matrix;
    body->spec.element_type->matrix(body, e, material_tangents(system->at), matrix);
    for (size_t i = 0; i < element->displacement_count; i++)
        for (size_t j = 0; j <= i; j++) {
            const DofMap *row = element_dof(body, element, i),
                         *column = element_dof(body, element, j);
            ((long *)sum->i)[sum->nnz] = rows[row->unknown[0]];
            ((long *)sum->j)[sum->nnz] = rows[column->unknown[0]];
            ((double *)sum->x)[sum->nnz] = matrix[i * body->spec.element_type->row_length + j];
            sum->nnz += row->count == 1 && column->count == 1;
        }
}

static bsc_status time_cholmod(Pool *pool, NonlinearSystem *system, Error *error) {
    const Discretisation *body = system->body;
    const size_t order = body->elements->displacement_count;
    long *rows = NEW(pool, long, body->order), n = 0;
    const double *unloaded = NEW(pool, double, body->order);
    cholmod_common common;
    TRY(POOL_STATUS(pool, error));
    for (size_t i = 0; i < load_factor_index(body); i++)
        rows[i] = body->nonlocal[i] ? -1 : n++;
    bsc_nonlinear_evaluate(system, unloaded, NULL);
    cholmod_l_start(&common);
    common.supernodal = CHOLMOD_SUPERNODAL;
    cholmod_triplet *entries = cholmod_l_allocate_triplet(
        (size_t)n, (size_t)n, body->element_count * order * order, 1, CHOLMOD_REAL, &common);
    for (size_t e = 0; entries && e < body->element_count; e++)
        add_element(system, e, rows, entries);
    cholmod_sparse *matrix = cholmod_l_triplet_to_sparse(entries, 0, &common);
    const double start = omp_get_wtime();
    cholmod_factor *factor = cholmod_l_analyze(matrix, &common);
    const double middle = omp_get_wtime();
    cholmod_l_factorize(matrix, factor, &common);
    printf("%.3f %.3f\n", middle - start, omp_get_wtime() - middle);
    const int status = common.status;
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_free_triplet(&entries, &common);
    cholmod_l_finish(&common);
    return status == CHOLMOD_OK ? BSC_OK : NO_ANSWER(error, "CHOLMOD failed");
}

static bsc_status peak_with_gradients(const Instance *instance, double *gradient, Error *error) {
    TRY(bsc_model_peak(instance->model, instance->means, &(double){0}, error));
    TRY(bsc_model_add_gradient(instance->model, 1, gradient, error));
    return bsc_model_size_rate(instance->model, NULL, &(double){0}, error);
}

bsc_status bench_run(Pool *pool, const char *path, Error *error) {
    Instance instance;
    struct rusage usage;
    bsc_status status = BSC_OK;
    TRY(bench_instance(pool, path, &instance, error));
    double *gradient = NEW(pool, double, instance.joint.count);
    TRY(POOL_STATUS(pool, error));
    const double start = omp_get_wtime();
#pragma omp parallel
#pragma omp single
    status = peak_with_gradients(&instance, gradient, error);
    TRY(status);
    getrusage(RUSAGE_SELF, &usage);
    printf("%zu %.3f %ld ", instance.model->equation_count, omp_get_wtime() - start,
           usage.ru_maxrss / 1024);
    return time_cholmod(pool, &continuum_of(instance.model)->system, error);
}
