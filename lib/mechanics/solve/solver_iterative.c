/* The iterative solver: matrix-free GMRES, with a preconditioner that is renewed only where damage
 * has changed the tangent, and only when that pays. Where GMRES fails, the direct solver takes
 * over.
 *
 * In a large solid a renewal costs dozens of iterations. It is then put off until as many have been
 * lost for want of it, and stability is checked by a probe. The direct solver would cost hundreds
 * of times more there, so a failure stands. */
#include "linalg/gmres.h"
#include "mechanics/solve/linear_solver.h"
#include "mechanics/solve/preconditioner.h"
#include "mechanics/solve/stability_probe.h"

#include <math.h>

/* GMRES is slow if, after two iterations to start, it gains less than this factor in each. The
 * preconditioner is then renewed wherever the tangent has changed by more than the second share. */
static const double SLOW_RATE = 0.25, SLOW_SLACK = 0.1;

/* Beyond this many iterations a whole renewal is cheaper. Integral averaging needs more, since its
 * preconditioner is that of another equation. */
enum { USUAL_LIMIT = 30 };

/* After this many failures in a row, the matrix is taken to be too hard for GMRES. */
enum { MAX_FAILURES = 5 };

/* A renewal costs as many iterations as there are operations for each entry of the factors, over
 * the first number. From the second number of iterations it is put off, and from the third there is
 * no direct solver. */
static const double OPERATIONS_BY_ITERATION = 33, COSTLY_RENEWAL = 10, TOO_LARGE_FOR_DIRECT = 25;

/* No mode has changed its stability while the Ritz values stay above this. */
static const double SAFE_RITZ_VALUE = 0.05;

/* About the vectors that GMRES comes to take. */
enum { USUAL_VECTORS = 80 };

typedef struct {
    Pool *pool;
    const Jacobian *jacobian;
    Control control;
    Preconditioner *preconditioner;
    Gmres gmres;
    void *direct;     /* made when first needed */
    bool is_factored; /* the direct solver has the present tangent */
    bool transposed, is_slow;
    int determinant_sign, failures;
    size_t renewals;
    /* In iterations: what a renewal costs, and what has been lost since the last. */
    double renewal_cost, lost;
    double fresh_pace; /* the iterations for a factor e, just after it; 0 until that is known */
    double *probe;     /* NULL unless renewals are put off */
} IterativeSolver;

static bsc_status create(Pool *pool, const Jacobian *jacobian, void **made, Error *error) {
    const NonlinearSystem *system = jacobian->system;
    IterativeSolver *self = *made = NEW(pool, IterativeSolver, 1);
    if (!self)
        return NO_MEMORY(error);
    *self = (IterativeSolver){
        .pool = pool,
        .jacobian = jacobian,
        .gmres = {.pool = pool,
                  .n = system->body->order,
                  .limit = system->averaging ? GMRES_MAX_ITERATIONS : USUAL_LIMIT}};
    TRY(bsc_preconditioner_new(pool, system, &self->preconditioner, error));
    const FactorCost cost = bsc_preconditioner_cost(self->preconditioner);
    self->renewal_cost = system->body->pattern.dimension == 3
                             ? cost.operations / cost.entries / OPERATIONS_BY_ITERATION
                             : 0;
    self->lost = INFINITY;
    if (self->renewal_cost < COSTLY_RENEWAL)
        return BSC_OK;
    self->probe = NEW(pool, double, system->body->order);
    self->gmres.limit =
        (size_t)fmin(fmax(2 * self->renewal_cost, (double)self->gmres.limit), GMRES_MAX_ITERATIONS);
    self->gmres.hessenberg =
        bsc_pool_allocate(pool, GMRES_MAX_ITERATIONS, sizeof *self->gmres.hessenberg);
    return POOL_STATUS(pool, error);
}

static bool has_given_up(const IterativeSolver *self) {
    return self->failures >= MAX_FAILURES;
}

static void renew(IterativeSolver *self, double slack) {
    const bool renewed = bsc_preconditioner_renew(self->preconditioner, self->control, slack);
    self->renewals += renewed && !has_given_up(self);
    self->determinant_sign =
        bsc_preconditioner_negative_pivots(self->preconditioner) % 2 == 0 ? 1 : -1;
    self->is_slow = false;
    self->lost = self->fresh_pace = 0;
}

static bsc_status factor(IterativeSolver *self, Error *error) {
    if (!self->direct)
        TRY(bsc_direct_solver.create(self->pool, self->jacobian, &self->direct, error));
    TRY(bsc_direct_solver.update(self->direct, self->control, false, error));
    self->determinant_sign = bsc_direct_solver.inertia(self->direct).determinant_sign;
    self->is_factored = true;
    return BSC_OK;
}

static void multiply(void *solver, const double *x, double *product) {
    const IterativeSolver *self = solver;
    bsc_jacobian_multiply(self->jacobian, self->transposed, x, product);
}

static void precondition(void *solver, const double *b, double *x) {
    const IterativeSolver *self = solver;
    bsc_preconditioner_apply(self->preconditioner, self->transposed, b, x);
}

/* Whether the tangent is stable like the factors, by a probe that costs less than renewing them. */
static bool is_still_stable(IterativeSolver *self) {
    const double tolerance = bsc_stability_probe(self->jacobian->system, self->probe);
    Error ignored;
    if (bsc_preconditioner_negative_pivots(self->preconditioner) > 0 || tolerance == 0)
        return bsc_preconditioner_negative_pivots(self->preconditioner) == 0;
    self->transposed = false;
    const size_t limit = self->gmres.limit;
    self->gmres.limit = (size_t)fmin(self->renewal_cost / 2, (double)limit);
    const bool solved = bsc_gmres(&self->gmres, (LinearOperator){self, multiply, precondition},
                                  self->probe, tolerance, self->probe, &ignored) == BSC_OK;
    self->gmres.limit = limit;
    self->lost += (double)self->gmres.iterations / 2;
    return solved && bsc_least_ritz_value(&self->gmres) > SAFE_RITZ_VALUE;
}

static bsc_status update(void *solver, Control control, bool with_inertia, Error *error) {
    IterativeSolver *self = solver;
    const bool damage_starts = self->control.count == 0 && control.count > 0;
    self->is_slow = self->is_slow || damage_starts;
    self->control = control;
    self->lost = self->is_factored ? INFINITY : self->lost; /* the sign is the direct solver's */
    self->is_factored = false;
    if (self->probe ? self->lost >= self->renewal_cost || (with_inertia && !is_still_stable(self))
                    : with_inertia)
        renew(self, INERTIA_SLACK);
    else if (!self->probe && self->is_slow && !has_given_up(self))
        renew(self, SLOW_SLACK);
    return has_given_up(self) ? factor(self, error) : BSC_OK;
}

/* Any solution takes one iteration, and then so many more for each factor e. */
static void count_lost_iterations(IterativeSolver *self, double tolerance) {
    const double more = (double)self->gmres.iterations - 1, factors = fmax(-log(tolerance), 1);
    if (self->fresh_pace == 0)
        self->fresh_pace = fmax(more, 1) / factors;
    self->lost += fmax(more - self->fresh_pace * factors, 0);
}

static bsc_status iterate(IterativeSolver *self, double tolerance, double *b, bool *solved,
                          Error *error) {
    const LinearOperator matrix = {self, multiply, precondition};
    ATTEMPT(*solved, bsc_gmres(&self->gmres, matrix, b, tolerance, b, error));
    if (!*solved) {
        renew(self, RENEW_EVERYWHERE);
        ATTEMPT(*solved, bsc_gmres(&self->gmres, matrix, b, tolerance, b, error));
    }
    self->is_slow = (double)self->gmres.iterations > 2 + log(tolerance) / log(SLOW_RATE);
    self->failures = *solved || self->renewal_cost > TOO_LARGE_FOR_DIRECT ? 0 : self->failures + 1;
    count_lost_iterations(self, tolerance);
    return BSC_OK;
}

static bsc_status solve(void *solver, bool transposed, double tolerance, double *b, Error *error) {
    IterativeSolver *self = solver;
    bool solved = false;
    self->transposed = transposed;
    if (!self->is_factored && !has_given_up(self))
        TRY(iterate(self, tolerance, b, &solved, error));
    if (solved || self->renewal_cost > TOO_LARGE_FOR_DIRECT)
        return solved ? BSC_OK : BSC_NO_ANSWER;
    if (!self->is_factored)
        TRY(factor(self, error));
    return bsc_direct_solver.solve(self->direct, transposed, tolerance, b, error);
}

static Inertia inertia(void *solver) {
    const IterativeSolver *self = solver;
    return (Inertia){self->determinant_sign,
                     bsc_preconditioner_negative_pivots(self->preconditioner)};
}

static void forget(void *solver) {
    IterativeSolver *self = solver;
    bsc_preconditioner_forget(self->preconditioner);
    self->failures = 0;
    self->lost = INFINITY;
}

static size_t factorizations(const void *solver) {
    const IterativeSolver *self = solver;
    return self->renewals + (self->direct ? bsc_direct_solver.factorizations(self->direct) : 0);
}

static bsc_status memory(const Discretisation *body, size_t processes, double *bytes,
                         Error *error) {
    FactorCost cost;
    (void)processes;
    TRY(bsc_predict_factor_cost(&body->pattern, &cost, error));
    *bytes = cost.bytes + (double)(USUAL_VECTORS * body->order * sizeof(double) +
                                   body->point_count * sizeof(PointTangent));
    return BSC_OK;
}

const LinearSolver bsc_iterative_solver = {"iterative", create,         update, solve, inertia,
                                           forget,      factorizations, memory, false};
