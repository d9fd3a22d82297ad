/* PETSc's GMRES on the matrix-free tangent J = [K, −f; gᵀ, 0]. Its preconditioner has the same
 * border around the multigrid's M, and is applied by block elimination:
 *
 *     x = M⁻¹ b + λ M⁻¹ f,    λ = (b_last − gᵀ M⁻¹ b)/|gᵀ M⁻¹ f|.
 *
 * It has no unstable mode, so those of J are its negative Ritz values. */
#include "petsc/solver.h"

#include "core/fingerprint.h"
#include "linalg/dense.h"
#include "mechanics/solve/stability_probe.h"
#include "petsc/multigrid.h"

enum { RESTART = 200, MAX_ITERATIONS = 1500 };

/* The multigrid is renewed once some point's stiffness has changed by this factor. */
static const double RENEWAL_FACTOR = 1.6;

/* PETSC_OPTIONS in the environment goes before these. The prefix u_ is the displacements', and e_
 * that of ε̄. */
static const char *const defaults[][2] = {{"-u_mg_levels_ksp_type", "richardson"},
                                          {"-u_mg_levels_ksp_max_it", "1"},
                                          {"-u_mg_levels_pc_type", "sor"},
                                          {"-u_mg_coarse_ksp_type", "preonly"},
                                          {"-u_mg_coarse_pc_type", "gamg"},

                                          {"-u_mg_coarse_pc_gamg_coarse_eq_limit", "2000"},
                                          {"-e_pc_type", "sor"},
                                          {"-e_pc_sor_its", "3"}};

typedef struct {
    Jacobian jacobian; /* a view of the caller's, on this process's share */
    const Jacobian *whole;
    Partition partition;
    Multigrid multigrid;
    Mat product;
    KSP krylov;
    Vec right, left;
    /* The border's column and row, which change places in the transpose; and M⁻¹ of the first. */
    Vec column, row, response;
    PetscScalar pivot;
    bool transposed, has_border, is_outdated;
    PointTangent *secants; /* as they are in the multigrid */
    double *moduli;        /* likewise: of each element's material, and of its bars */
    double *x, *y;
    size_t renewals;
} PetscSolver;

static bsc_status status_of(PetscErrorCode code, Error *error) {
    const char *text = "";
    if (code == 0 || code == PETSC_ERR_MEM)
        return code == 0 ? BSC_OK : NO_MEMORY(error);
    PetscErrorMessage(code, &text, NULL);
    return FAIL(error, BSC_SYSTEM_ERROR, "PETSc failed: %s", text ? text : "for no known reason");
}

static PetscErrorCode start_petsc(void) {
    if (PetscInitializeCalled)
        return 0;
    PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
    PetscCall(PetscInitializeNoArguments());
    for (size_t k = 0; k < COUNT_OF(defaults); k++) {
        PetscBool is_set = PETSC_FALSE;
        PetscCall(PetscOptionsHasName(NULL, NULL, defaults[k][0], &is_set));
        if (!is_set)
            PetscCall(PetscOptionsSetValue(NULL, defaults[k][0], defaults[k][1]));
    }
    return 0;
}

void bsc_petsc_finish(void) {
    if (PetscInitializeCalled)
        PetscFinalize();
}

static PetscErrorCode multiply(Mat matrix, Vec x, Vec product) {
    PetscSolver *self = NULL;
    PetscCall(MatShellGetContext(matrix, &self));
    PetscCall(bsc_gather_parts(&self->partition, x, self->x));
    bsc_jacobian_multiply(&self->jacobian, self->transposed, self->x, self->y);
    return bsc_sum_into_parts(&self->partition, self->y, product);
}

/* x = M⁻¹ b, with 0 for λ. Gives b's last entry to all processes. */
static PetscErrorCode apply_multigrid(const PetscSolver *self, Vec b, Vec x, PetscScalar *last) {
    const Partition *partition = &self->partition;
    const PetscScalar *in = NULL;
    PetscScalar *out = NULL;
    PetscCall(VecGetArrayRead(b, &in));
    PetscCall(VecGetArrayWrite(x, &out));
    PetscCall(bsc_multigrid_apply(&self->multigrid, self->transposed, in, out));
    if (partition->counts[LOAD_FIELD] > 0) {
        *last = in[partition->lengths[partition->rank] - 1];
        out[partition->lengths[partition->rank] - 1] = 0;
    }
    PetscCallMPI(MPI_Bcast(last, 1, MPIU_SCALAR, partition->size - 1, PETSC_COMM_WORLD));
    PetscCall(VecRestoreArrayRead(b, &in));
    return VecRestoreArrayWrite(x, &out);
}

static PetscErrorCode precondition(PC preconditioner, Vec b, Vec x) {
    PetscSolver *self = NULL;
    PetscScalar last = 0, control = 0;
    PetscCall(PCShellGetContext(preconditioner, &self));
    PetscCall(apply_multigrid(self, b, x, &last));
    PetscCall(VecDot(x, self->row, &control));
    return VecAXPY(x, (last - control) / self->pivot, self->response);
}

/* The column and the row are the products of J and of Jᵀ with a unit of λ. The response has that
 * unit as its last entry. */
static PetscErrorCode take_border(PetscSolver *self) {
    const size_t n = self->partition.body->order;
    bsc_zero(n, self->x);
    self->x[n - 1] = 1;
    for (size_t k = 0; k < 2; k++) {
        bsc_jacobian_multiply(&self->jacobian, self->transposed != (k == 1), self->x, self->y);
        PetscCall(bsc_sum_into_parts(&self->partition, self->y, k == 0 ? self->column : self->row));
    }
    PetscCall(apply_multigrid(self, self->column, self->response, &(PetscScalar){0}));
    PetscCall(bsc_take_own_part(&self->partition, self->x, self->left));
    PetscCall(VecAYPX(self->response, -1, self->left));
    PetscCall(VecDot(self->response, self->row, &self->pivot));
    self->pivot = self->pivot != 0 ? fabs(self->pivot) : 1;
    self->has_border = true;
    return 0;
}

static PetscErrorCode make_objects(PetscSolver *self) {
    const PetscInt own = self->partition.lengths[self->partition.rank],
                   all = (PetscInt)self->partition.body->order;
    Vec *const vectors[] = {&self->right, &self->left, &self->column, &self->row, &self->response};
    PC preconditioner = NULL;
    PetscCall(MatCreateShell(PETSC_COMM_WORLD, own, own, all, all, self, &self->product));
    PetscCall(MatShellSetOperation(self->product, MATOP_MULT, (void (*)(void))multiply));
    for (size_t k = 0; k < COUNT_OF(vectors); k++)
        PetscCall(MatCreateVecs(self->product, vectors[k], NULL));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &self->krylov));
    PetscCall(KSPSetOperators(self->krylov, self->product, self->product));
    PetscCall(KSPSetType(self->krylov, KSPGMRES));
    PetscCall(KSPSetPCSide(self->krylov, PC_RIGHT));
    PetscCall(KSPGMRESSetRestart(self->krylov, RESTART));
    PetscCall(KSPSetComputeEigenvalues(self->krylov, PETSC_TRUE));
    PetscCall(KSPGetPC(self->krylov, &preconditioner));
    PetscCall(PCSetType(preconditioner, PCSHELL));
    PetscCall(PCShellSetContext(preconditioner, self));
    PetscCall(PCShellSetApply(preconditioner, precondition));
    return KSPSetFromOptions(self->krylov);
}

static void free_objects(void *solver) {
    PetscSolver *self = solver;
    Vec *const vectors[] = {&self->right, &self->left, &self->column, &self->row, &self->response};
    KSPDestroy(&self->krylov);
    MatDestroy(&self->product);
    for (size_t k = 0; k < COUNT_OF(vectors); k++)
        VecDestroy(vectors[k]);
    bsc_multigrid_free(&self->multigrid);
}

static bsc_status create(Pool *pool, const Jacobian *jacobian, void **made, Error *error) {
    const Discretisation *body = jacobian->system->body;
    TRY(status_of(start_petsc(), error));
    PetscSolver *self = *made = bsc_pool_resource(pool, sizeof *self, free_objects);
    if (!self)
        return NO_MEMORY(error);
    *self = (PetscSolver){.whole = jacobian,
                          .multigrid.partition = &self->partition,
                          .is_outdated = true,
                          .secants = NEW(pool, PointTangent, body->point_count),
                          .moduli = NEW(pool, double, 2 * body->element_count),
                          .x = NEW(pool, double, body->order),
                          .y = NEW(pool, double, body->order)};
    TRY(bsc_partition_init(pool, body, &self->partition, error));
    return status_of(make_objects(self), error);
}

static bool differ(double then, double now) {
    return larger(then, now) > RENEWAL_FACTOR * smaller(then, now);
}

static bool has_changed(const PetscSolver *self) {
    const NonlinearSystem *system = self->whole->system;
    for (size_t g = 0; g < system->body->point_count; g++)
        if (differ(self->secants[g].integrity, system->at.tangents[g].integrity))
            return true;
    for (size_t e = 0; e < system->body->element_count; e++)
        if (differ(self->moduli[2 * e], system->at.materials[e].shear) ||
            differ(self->moduli[2 * e + 1], bsc_bars_stiffness(system->bars, e)))
            return true;
    return false;
}

static PetscErrorCode renew(PetscSolver *self) {
    NonlinearSystem system = *self->whole->system;
    Jacobian secant = *self->whole;
    for (size_t g = 0; g < system.body->point_count; g++) {
        self->secants[g] = system.at.tangents[g];
        bsc_zero(TENSOR_COUNT, self->secants[g].softened);
    }
    for (size_t e = 0; e < system.body->element_count; e++) {
        self->moduli[2 * e] = system.at.materials[e].shear;
        self->moduli[2 * e + 1] = bsc_bars_stiffness(system.bars, e);
    }
    system.at.tangents = self->secants;
    secant.system = &system;
    self->is_outdated = false;
    self->renewals++;
    return bsc_multigrid_renew(&self->multigrid, &secant);
}

static bsc_status update(void *solver, Control control, bool with_inertia, Error *error) {
    PetscSolver *self = solver;
    (void)control;
    (void)with_inertia;
    self->jacobian = *self->whole;
    self->jacobian.share = &self->partition.share;
    self->has_border = false;
    return self->is_outdated || has_changed(self) ? status_of(renew(self), error) : BSC_OK;
}

/* Each process takes its own decisions from its own copy of the state, so those must not differ. */
static bsc_status check_agreement(size_t n, const double *b, Error *error) {
    const uint64_t own = bsc_fingerprint_numbers(0, n, b);
    uint64_t ends[] = {own, ~own};
    MPI_Allreduce(MPI_IN_PLACE, ends, 2, MPI_UINT64_T, MPI_MAX, PETSC_COMM_WORLD);
    return ends[0] == ~ends[1]
               ? BSC_OK
               : FAIL(error, BSC_SYSTEM_ERROR,
                      "the processes have come to different states: --solver petsc needs the same "
                      "program, libraries and kind of processor for all");
}

static PetscErrorCode iterate(PetscSolver *self, bool transposed, double tolerance, const double *b,
                              bool *solved) {
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(bsc_take_own_part(&self->partition, b, self->right));
    self->has_border = self->has_border && transposed == self->transposed;
    self->transposed = transposed;
    if (!self->has_border)
        PetscCall(take_border(self));
    PetscCall(
        KSPSetTolerances(self->krylov, fmin(tolerance, 0.5), 0, PETSC_DEFAULT, MAX_ITERATIONS));
    PetscCall(KSPSolve(self->krylov, self->right, self->left));
    PetscCall(KSPGetConvergedReason(self->krylov, &reason));
    *solved = reason > 0;
    return 0;
}

static bsc_status solve(void *solver, bool transposed, double tolerance, double *b, Error *error) {
    PetscSolver *self = solver;
    bool solved = false;
    TRY(check_agreement(self->partition.body->order, b, error));
    if (tolerance >= 1 || bsc_norm(self->partition.body->order, b) == 0) {
        bsc_zero(self->partition.body->order, b);
        return BSC_OK;
    }
    TRY(status_of(iterate(self, transposed, tolerance, b, &solved), error));
    return solved
               ? status_of(bsc_gather_parts(&self->partition, self->left, b), error)
               : NO_ANSWER(
                     error,
                     "GMRES does not converge with multigrid, which needs elements that are about "
                     "as long as they are wide: change the mesh, or use the default solver");
}

/* A state whose probe fails counts as unstable, so that no path goes on through it unchecked. */
static Inertia inertia(void *solver) {
    PetscSolver *self = solver;
    const double tolerance = bsc_stability_probe(self->whole->system, self->y);
    PetscReal real[RESTART], imaginary[RESTART];
    PetscInt count = 0;
    bool solved = false;
    int unstable = 0;
    if (tolerance == 0)
        return (Inertia){1, 0};
    if (iterate(self, false, tolerance, self->y, &solved) != 0 || !solved ||
        KSPComputeEigenvalues(self->krylov, RESTART, real, imaginary, &count) != 0)
        return (Inertia){-1, 1};
    for (PetscInt k = 0; k < count; k++)
        unstable += real[k] < 0;
    MPI_Bcast(&unstable, 1, MPI_INT, 0, PETSC_COMM_WORLD);
    return (Inertia){unstable % 2 == 0 ? 1 : -1, unstable};
}

static void forget(void *solver) {
    ((PetscSolver *)solver)->is_outdated = true;
}

static size_t factorizations(const void *solver) {
    return ((const PetscSolver *)solver)->renewals;
}

const LinearSolver bsc_petsc_solver = {
    "petsc", create, update, solve, inertia, forget, factorizations, bsc_multigrid_memory, true};
