#include "mechanics/solve/tangent.h"

#include "linalg/dense.h"

#include <math.h>

bsc_status bsc_tangent_init(Pool *pool, NonlinearSystem *system, const LinearSolver *solver,
                            Tangent *tangent, Error *error) {
    *tangent = (Tangent){.system = system,
                         .solver = solver,
                         .work = NEW(pool, double, system->body->order),
                         .updates_left = INFINITY};
    TRY(bsc_jacobian_init(pool, system, &tangent->jacobian, error));
    return solver->create(pool, &tangent->jacobian, &tangent->state, error);
}

bsc_status bsc_tangent_update(Tangent *tangent, Control control, bool with_inertia, Error *error) {
    if (tangent->updates_left-- <= 0)
        return NO_ANSWER(error, "the work allowed is used up");
    bsc_jacobian_set_control(&tangent->jacobian, control);
    return tangent->solver->update(tangent->state, control, with_inertia, error);
}

static bsc_status check_finite(size_t n, const double *x, Error *error) {
    return bsc_all_finite(n, x) ? BSC_OK : NO_ANSWER(error, "the stiffness matrix is singular");
}

bsc_status bsc_tangent_solve(Tangent *tangent, bool transposed, double tolerance, double *b,
                             Error *error) {
    const NonlinearSystem *system = tangent->system;
    const size_t n = system->body->order;
    const double *before = transposed ? system->column_scale : system->row_scale;
    const double *after = transposed ? system->row_scale : system->column_scale;
    for (size_t i = 0; i < n; i++)
        b[i] *= before[i];
    b[n - 1] *= transposed ? 1 : tangent->jacobian.control_factor;
    TRY(tangent->solver->solve(tangent->state, transposed, tolerance, b, error));
    for (size_t i = 0; i < n; i++)
        b[i] *= after[i];
    b[n - 1] *= transposed ? tangent->jacobian.control_factor : 1;
    return check_finite(n, b, error);
}

/* The old direction d is scaled to fit J d = e by least squares, and only the rest is solved for.
 */
bsc_status bsc_tangent_direction(Tangent *tangent, double tolerance, double *direction,
                                 Error *error) {
    const NonlinearSystem *system = tangent->system;
    const size_t n = system->body->order;
    const double unit = system->row_scale[n - 1] * tangent->jacobian.control_factor;
    double *rest = tangent->work;
    for (size_t i = 0; i < n; i++)
        direction[i] /= system->column_scale[i];
    bsc_jacobian_multiply(&tangent->jacobian, false, direction, rest);
    const double fit = unit * rest[n - 1] / bsc_dot(n, rest, rest), share = isfinite(fit) ? fit : 0;
    for (size_t i = 0; i < n; i++)
        rest[i] = share != 0 ? -share * rest[i] : 0;
    rest[n - 1] += unit;
    TRY(tangent->solver->solve(tangent->state, false, tolerance * unit / bsc_norm(n, rest), rest,
                               error));
    for (size_t i = 0; i < n; i++)
        direction[i] =
            system->column_scale[i] * (rest[i] + (share != 0 ? share * direction[i] : 0));
    return check_finite(n, direction, error);
}
