/* Flexible GMRES (Saad 1993). With z_j the preconditioned v_j, Arnoldi's process with modified
 * Gram–Schmidt gives V and H:
 *
 *     A Z_k = V_(k+1) H_k,   x = Z_k y,   y minimises ‖ ‖b‖ e_1 − H_k y ‖ */
#include "linalg/gmres.h"

#include "linalg/dense.h"

#include <lapacke.h>
#include <math.h>

/* The least-squares problem, kept triangular by Givens rotations. */
typedef struct {
    double columns[GMRES_MAX_ITERATIONS][GMRES_MAX_ITERATIONS + 1];
    double cosine[GMRES_MAX_ITERATIONS], sine[GMRES_MAX_ITERATIONS];
    double right_side[GMRES_MAX_ITERATIONS + 1];
} Hessenberg;

static bsc_status allocate_once(Gmres *gmres, double **vector, Error *error) {
    if (!*vector)
        *vector = NEW(gmres->pool, double, gmres->n);
    return *vector ? BSC_OK : NO_MEMORY(error);
}

static void apply_givens(const Hessenberg *h, size_t k, double *column) {
    const double upper = column[k], lower = column[k + 1];
    column[k] = h->cosine[k] * upper + h->sine[k] * lower;
    column[k + 1] = h->cosine[k] * lower - h->sine[k] * upper;
}

static void arnoldi_step(const Gmres *gmres, LinearOperator matrix, size_t k, Hessenberg *h) {
    double *next = gmres->basis[k + 1], *column = h->columns[k];
    matrix.precondition(matrix.self, gmres->basis[k], gmres->preconditioned[k]);
    matrix.multiply(matrix.self, gmres->preconditioned[k], next);
    for (size_t i = 0; i <= k; i++) {
        column[i] = bsc_dot(gmres->n, gmres->basis[i], next);
        bsc_axpy(gmres->n, -column[i], gmres->basis[i], next);
    }
    column[k + 1] = bsc_norm(gmres->n, next);
    bsc_scale(gmres->n, 1 / column[k + 1], next);
    if (gmres->hessenberg)
        bsc_copy(k + 2, column, gmres->hessenberg[k]);
    for (size_t i = 0; i < k; i++)
        apply_givens(h, i, column);
    const double length = hypot(column[k], column[k + 1]);
    h->cosine[k] = column[k] / length;
    h->sine[k] = column[k + 1] / length;
    h->right_side[k + 1] = 0;
    apply_givens(h, k, column);
    apply_givens(h, k, h->right_side);
}

static void form_solution(const Gmres *gmres, Hessenberg *h, double *x) {
    bsc_zero(gmres->n, x);
    for (size_t k = gmres->iterations; k-- > 0;) {
        const double weight = h->right_side[k] / h->columns[k][k];
        bsc_axpy(k, -weight, h->columns[k], h->right_side);
        bsc_axpy(gmres->n, weight, gmres->preconditioned[k], x);
    }
}

bsc_status bsc_gmres(Gmres *gmres, LinearOperator matrix, const double *b, double tolerance,
                     double *x, Error *error) {
    Hessenberg h;
    const double size = h.right_side[0] = bsc_norm(gmres->n, b);
    TRY(allocate_once(gmres, &gmres->basis[0], error));
    bsc_copy(gmres->n, b, gmres->basis[0]);
    bsc_scale(gmres->n, 1 / size, gmres->basis[0]);
    for (gmres->iterations = 0; !(fabs(h.right_side[gmres->iterations]) <= tolerance * size);) {
        const size_t k = gmres->iterations++;
        if (k == gmres->limit || !isfinite(h.right_side[k]))
            return NO_ANSWER(error, "GMRES does not converge");
        TRY(allocate_once(gmres, &gmres->preconditioned[k], error));
        TRY(allocate_once(gmres, &gmres->basis[k + 1], error));
        arnoldi_step(gmres, matrix, k, &h);
    }
    form_solution(gmres, &h, x);
    return BSC_OK;
}

double bsc_least_ritz_value(const Gmres *gmres) {
    const lapack_int n = (lapack_int)gmres->iterations;
    double real[GMRES_MAX_ITERATIONS], imaginary[GMRES_MAX_ITERATIONS], work[GMRES_MAX_ITERATIONS],
        least = INFINITY;
    if (LAPACKE_dhseqr_work(LAPACK_COL_MAJOR, 'E', 'N', n, 1, n, gmres->hessenberg[0],
                            GMRES_MAX_ITERATIONS + 1, real, imaginary, NULL, 1, work,
                            GMRES_MAX_ITERATIONS) != 0)
        return NAN;
    for (size_t k = 0; k < gmres->iterations; k++)
        least = fmin(least, real[k]);
    return least;
}
