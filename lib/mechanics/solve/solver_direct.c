/* The direct solver: UMFPACK's LU factorisation of the assembled tangent, at every update. With
 * integral averaging the assembled matrix is only an approximation, and preconditions GMRES. */
#include "linalg/dense.h"
#include "linalg/gmres.h"
#include "linalg/sparse.h"
#include "mechanics/solve/linear_solver.h"
#include "mechanics/solve/preconditioner.h"

/* About the bytes for each entry that nested dissection would give the factors, which UMFPACK's own
 * ordering exceeds; and for each entry of an element's matrix. */
static const double BY_FACTOR_ENTRY = 20, BY_BLOCK_ENTRY = 36;

typedef struct {
    Pool *pool;
    Jacobian jacobian; /* a view of the caller's */
    SparseLu *lu;
    Gmres gmres;
    /* UMFPACK's row exchanges hide the signs of the pivots, so this factorisation, which has none,
     * counts them. It is made when first needed. */
    Preconditioner *counter;
    Inertia inertia;
    bool transposed;
    size_t factorizations;
} DirectSolver;

static bsc_status create(Pool *pool, const Jacobian *jacobian, void **made, Error *error) {
    const Discretisation *body = jacobian->system->body;
    DirectSolver *self = *made = NEW(pool, DirectSolver, 1);
    if (!self)
        return NO_MEMORY(error);
    *self =
        (DirectSolver){.pool = pool,
                       .jacobian = *jacobian,
                       .gmres = {.pool = pool, .n = body->order, .limit = GMRES_MAX_ITERATIONS}};
    return bsc_sparse_new(pool, &body->pattern, &self->lu, error);
}

static void fill(void *jacobian, size_t block, double *matrix) {
    bsc_jacobian_block(jacobian, block, matrix);
}

static bsc_status update(void *solver, Control control, bool with_inertia, Error *error) {
    DirectSolver *self = solver;
    if (with_inertia && !self->counter)
        TRY(bsc_preconditioner_new(self->pool, self->jacobian.system, &self->counter, error));
    if (with_inertia) {
        bsc_preconditioner_renew(self->counter, control, INERTIA_SLACK);
        self->inertia.negative_pivots = bsc_preconditioner_negative_pivots(self->counter);
    }
    self->factorizations++;
    return bsc_sparse_factor(self->lu, (BlockSource){&self->jacobian, fill},
                             &self->inertia.determinant_sign, error);
}

static void multiply(void *solver, const double *x, double *product) {
    const DirectSolver *self = solver;
    bsc_jacobian_multiply(&self->jacobian, self->transposed, x, product);
}

static void precondition(void *solver, const double *b, double *x) {
    const DirectSolver *self = solver;
    bsc_copy(self->gmres.n, b, x);
    bsc_sparse_solve(self->lu, self->transposed, x);
}

static bsc_status solve(void *solver, bool transposed, double tolerance, double *b, Error *error) {
    DirectSolver *self = solver;
    self->transposed = transposed;
    if (self->jacobian.system->averaging)
        return bsc_gmres(&self->gmres, (LinearOperator){self, multiply, precondition}, b, tolerance,
                         b, error);
    bsc_sparse_solve(self->lu, transposed, b);
    return BSC_OK;
}

static Inertia inertia(void *solver) {
    return ((const DirectSolver *)solver)->inertia;
}

static void forget(void *solver) {
    const DirectSolver *self = solver;
    if (self->counter)
        bsc_preconditioner_forget(self->counter);
}

static size_t factorizations(const void *solver) {
    return ((const DirectSolver *)solver)->factorizations;
}

static bsc_status memory(const Discretisation *body, size_t processes, double *bytes,
                         Error *error) {
    FactorCost cost;
    (void)processes;
    TRY(bsc_predict_factor_cost(&body->pattern, &cost, error));
    *bytes = cost.bytes + BY_FACTOR_ENTRY * cost.entries +
             BY_BLOCK_ENTRY * block_entries(&body->pattern);
    return BSC_OK;
}

const LinearSolver bsc_direct_solver = {"direct", create,         update, solve, inertia,
                                        forget,   factorizations, memory, false};
