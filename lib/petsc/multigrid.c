/* The cycle smooths on the elements as they are, and passes the rest to linear ones. On those it is
 * PETSc's smoothed aggregation (Vaněk, Mandel and Brezina 1996), with the rigid motions. */
#include "petsc/multigrid.h"

/* An element's unknowns of one kind: PETSc's numbers, or −1 for those of another. */
static void list_field(const Partition *partition, size_t e, FieldKind kind, PetscInt *numbers) {
    const BlockPattern *pattern = &partition->body->pattern;
    for (size_t i = 0; i < block_order(pattern, e); i++) {
        const uint32_t unknown = block_unknowns(pattern, e)[i];
        numbers[i] = field_of(partition->body, unknown) == kind ? partition->in_field[unknown] : -1;
    }
}

static PetscErrorCode add_element(const Partition *partition, const Jacobian *secant, size_t e,
                                  Mat blocks[2][2]) {
    static const size_t most = MAX_BLOCK_ORDER;
    const PetscInt order = (PetscInt)block_order(&partition->body->pattern, e);
    PetscScalar entries[MAX_BLOCK_ORDER * MAX_BLOCK_ORDER];
    PetscInt numbers[2][MAX_BLOCK_ORDER];
    if (secant)
        bsc_jacobian_block(secant, e, entries);
    else
        PetscCall(PetscArrayzero(entries, most * (size_t)order));
    for (FieldKind row = MOTION_FIELD; row <= NONLOCAL_FIELD; row++) {
        list_field(partition, e, row, numbers[row]);
        for (FieldKind column = MOTION_FIELD; column <= row; column++)
            PetscCall(MatSetValues(blocks[row][column], order, numbers[row], order, numbers[column],
                                   entries, ADD_VALUES));
    }
    return 0;
}

/* With no matrix, only the places of the entries. */
static PetscErrorCode assemble(const Partition *partition, const Jacobian *secant,
                               Mat blocks[2][2]) {
    for (const ElementSet *run = partition->share.runs;
         run < partition->share.runs + partition->share.count; run++)
        for (size_t e = run->first; e < run->end; e++)
            PetscCall(add_element(partition, secant, e, blocks));
    for (size_t k = 0; k < 4; k++)
        if (blocks[k / 2][k % 2]) {
            PetscCall(MatAssemblyBegin(blocks[k / 2][k % 2], MAT_FINAL_ASSEMBLY));
            PetscCall(MatAssemblyEnd(blocks[k / 2][k % 2], MAT_FINAL_ASSEMBLY));
        }
    return 0;
}

static PetscErrorCode new_blocks(const Partition *partition, MatType type, Mat blocks[2][2]) {
    for (FieldKind row = MOTION_FIELD; row <= NONLOCAL_FIELD; row++)
        for (FieldKind column = MOTION_FIELD; column <= row; column++) {
            PetscCall(MatCreate(PETSC_COMM_WORLD, &blocks[row][column]));
            PetscCall(MatSetSizes(blocks[row][column], partition->counts[row],
                                  partition->counts[column], partition->totals[row],
                                  partition->totals[column]));
            PetscCall(MatSetType(blocks[row][column], type));
        }
    return 0;
}

static PetscErrorCode allocate_blocks(Multigrid *self) {
    Mat patterns[2][2] = {{NULL}};
    PetscCall(new_blocks(self->partition, MATPREALLOCATOR, patterns));
    PetscCall(new_blocks(self->partition, MATAIJ, self->blocks));
    for (size_t k = 0; k < 4; k++)
        if (patterns[k / 2][k % 2])
            PetscCall(MatSetUp(patterns[k / 2][k % 2]));
    PetscCall(assemble(self->partition, NULL, patterns));
    for (size_t k = 0; k < 4; k++)
        if (patterns[k / 2][k % 2]) {
            PetscCall(MatPreallocatorPreallocate(patterns[k / 2][k % 2], PETSC_FALSE,
                                                 self->blocks[k / 2][k % 2]));
            PetscCall(MatDestroy(&patterns[k / 2][k % 2]));
        }
    return 0;
}

static PetscErrorCode create(Multigrid *self) {
    const Partition *partition = self->partition;
    PetscCall(allocate_blocks(self));
    PetscCall(bsc_corner_space_new(partition, &self->corners));
    PetscCall(MatDuplicate(self->corners.interpolation, MAT_COPY_VALUES, &self->interpolation));
    for (FieldKind kind = MOTION_FIELD; kind <= NONLOCAL_FIELD; kind++) {
        PetscCall(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, partition->counts[kind],
                                        partition->totals[kind], NULL, &self->in[kind]));
        PetscCall(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, partition->counts[kind],
                                        partition->totals[kind], NULL, &self->out[kind]));
        PetscCall(VecCreateMPI(PETSC_COMM_WORLD, partition->counts[kind], partition->totals[kind],
                               &self->work[kind]));
    }
    return 0;
}

/* Pᵀ A P, with a diagonal of the usual size in the idle rows. */
static PetscErrorCode renew_coarse_matrix(Multigrid *self, const double *scales) {
    const Partition *partition = self->partition;
    Vec diagonal = NULL;
    PetscScalar *inverse = NULL;
    PetscReal largest = 0;
    PetscCall(VecGetArrayWrite(self->work[MOTION_FIELD], &inverse));
    for (PetscInt k = 0; k < partition->counts[MOTION_FIELD]; k++)
        inverse[k] = 1 / scales[partition->listed[partition->starts[partition->rank] + k]];
    PetscCall(VecRestoreArrayWrite(self->work[MOTION_FIELD], &inverse));
    PetscCall(MatCopy(self->corners.interpolation, self->interpolation, SAME_NONZERO_PATTERN));
    PetscCall(MatDiagonalScale(self->interpolation, self->work[MOTION_FIELD], NULL));
    PetscCall(MatPtAP(self->blocks[MOTION_FIELD][MOTION_FIELD], self->interpolation,
                      self->coarse ? MAT_REUSE_MATRIX : MAT_INITIAL_MATRIX, PETSC_DEFAULT,
                      &self->coarse));
    PetscCall(MatCreateVecs(self->coarse, &diagonal, NULL));
    PetscCall(MatGetDiagonal(self->coarse, diagonal));
    PetscCall(VecNorm(diagonal, NORM_INFINITY, &largest));
    PetscCall(VecAXPY(diagonal, largest, self->corners.idle));
    PetscCall(MatDiagonalSet(self->coarse, diagonal, INSERT_VALUES));
    PetscCall(MatSetNearNullSpace(self->coarse, self->corners.rigid_motions));
    return VecDestroy(&diagonal);
}

/* The methods are set by the options in solver.c. */
static PetscErrorCode renew_cycle(Multigrid *self) {
    Mat fine = self->blocks[MOTION_FIELD][MOTION_FIELD];
    KSP coarse = NULL;
    PetscCall(PCDestroy(&self->cycle));
    PetscCall(PCCreate(PETSC_COMM_WORLD, &self->cycle));
    PetscCall(PCSetOptionsPrefix(self->cycle, "u_"));
    PetscCall(PCSetOperators(self->cycle, fine, fine));
    PetscCall(PCSetType(self->cycle, PCMG));
    PetscCall(PCMGSetLevels(self->cycle, 2, NULL));
    PetscCall(PCMGSetInterpolation(self->cycle, 1, self->interpolation));
    PetscCall(PCMGGetCoarseSolve(self->cycle, &coarse));
    PetscCall(KSPSetOperators(coarse, self->coarse, self->coarse));
    PetscCall(PCSetFromOptions(self->cycle));
    return PCSetUp(self->cycle);
}

static PetscErrorCode renew_diffusion(Multigrid *self) {
    Mat matrix = self->blocks[NONLOCAL_FIELD][NONLOCAL_FIELD];
    PetscCall(PCDestroy(&self->diffusion));
    if (self->partition->totals[NONLOCAL_FIELD] == 0)
        return 0;
    PetscCall(PCCreate(PETSC_COMM_WORLD, &self->diffusion));
    PetscCall(PCSetOptionsPrefix(self->diffusion, "e_"));
    PetscCall(PCSetOperators(self->diffusion, matrix, matrix));
    PetscCall(PCSetFromOptions(self->diffusion));
    return PCSetUp(self->diffusion);
}

PetscErrorCode bsc_multigrid_renew(Multigrid *self, const Jacobian *secant) {
    const bool is_new = !self->interpolation;
    if (is_new)
        PetscCall(create(self));
    for (size_t k = 0; k < 4 && !is_new; k++)
        if (self->blocks[k / 2][k % 2])
            PetscCall(MatZeroEntries(self->blocks[k / 2][k % 2]));
    PetscCall(assemble(self->partition, secant, self->blocks));
    PetscCall(renew_coarse_matrix(self, secant->system->column_scale));
    PetscCall(renew_cycle(self));
    return renew_diffusion(self);
}

static PetscErrorCode substitute(const Multigrid *self, bool transposed) {
    const FieldKind first = transposed ? NONLOCAL_FIELD : MOTION_FIELD,
                    second = transposed ? MOTION_FIELD : NONLOCAL_FIELD;
    const PC inverses[] = {self->cycle, self->diffusion};
    Mat coupling = self->blocks[NONLOCAL_FIELD][MOTION_FIELD];
    if (!self->diffusion)
        return PCApply(self->cycle, self->in[MOTION_FIELD], self->out[MOTION_FIELD]);
    PetscCall(PCApply(inverses[first], self->in[first], self->out[first]));
    PetscCall(
        (transposed ? MatMultTranspose : MatMult)(coupling, self->out[first], self->work[second]));
    PetscCall(VecAYPX(self->work[second], -1, self->in[second]));
    return PCApply(inverses[second], self->work[second], self->out[second]);
}

PetscErrorCode bsc_multigrid_apply(const Multigrid *self, bool transposed, const PetscScalar *b,
                                   PetscScalar *x) {
    for (FieldKind kind = MOTION_FIELD; kind <= NONLOCAL_FIELD; kind++) {
        const PetscInt start = kind == MOTION_FIELD ? 0 : self->partition->counts[MOTION_FIELD];
        PetscCall(VecPlaceArray(self->in[kind], b + start));
        PetscCall(VecPlaceArray(self->out[kind], x + start));
    }
    PetscCall(substitute(self, transposed));
    for (FieldKind kind = MOTION_FIELD; kind <= NONLOCAL_FIELD; kind++) {
        PetscCall(VecResetArray(self->in[kind]));
        PetscCall(VecResetArray(self->out[kind]));
    }
    return 0;
}

void bsc_multigrid_free(Multigrid *self) {
    PCDestroy(&self->cycle);
    PCDestroy(&self->diffusion);
    MatDestroy(&self->coarse);
    MatDestroy(&self->interpolation);
    bsc_corner_space_free(&self->corners);
    for (size_t k = 0; k < 2; k++) {
        MatDestroy(&self->blocks[k][0]);
        MatDestroy(&self->blocks[k][1]);
        VecDestroy(&self->in[k]);
        VecDestroy(&self->out[k]);
        VecDestroy(&self->work[k]);
    }
}
