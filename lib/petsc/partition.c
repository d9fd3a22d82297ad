/* The elements are dealt out in equal runs of a nested dissection's order, which keeps each share
 * compact. An unknown goes with the first share that has it. */
#include "petsc/partition.h"

#include "linalg/dissection.h"

static void add_run(Pool *pool, const ElementSet *set, size_t e, BodyShare *share) {
    ElementSet *last = share->count > 0 ? &share->runs[share->count - 1] : NULL;
    if (last && last->end == e && e > set->first) {
        last->end++;
        return;
    }
    ElementSet *runs = GROW(pool, ElementSet, share->runs, share->count);
    if (runs) {
        share->runs = runs;
        runs[share->count++] = (ElementSet){set->type, set->material, e, e + 1};
    }
}

static bsc_status deal_elements(Pool *pool, Pool *scratch, Partition *self, Error *error) {
    const Discretisation *body = self->body;
    bool *is_own = NEW(scratch, bool, body->element_count);
    Dissection dissection;
    TRY(bsc_dissect(scratch, &body->pattern, &dissection, error));
    for (size_t k = body->element_count; k-- > 0;) {
        const size_t e = dissection.blocks[k];
        const int rank = (int)(k * (size_t)self->size / body->element_count);
        is_own[e] = rank == self->rank;
        for (size_t i = 0; i < block_order(&body->pattern, e); i++)
            self->owners[block_unknowns(&body->pattern, e)[i]] = rank;
    }
    self->owners[load_factor_index(body)] = self->size - 1;
    for (const ElementSet *set = body->sets; set < body->sets + body->set_count; set++)
        for (size_t e = set->first; e < set->end; e++)
            if (is_own[e])
                add_run(pool, set, e, &self->share);
    return POOL_STATUS(pool, error);
}

static void number_unknowns(Partition *self) {
    for (int rank = 0, place = 0; rank < self->size; rank++) {
        self->starts[rank] = place;
        for (FieldKind kind = 0; kind < FIELD_KINDS; kind++)
            for (uint32_t i = 0; i < self->body->order; i++)
                if (self->owners[i] == rank && field_of(self->body, i) == kind) {
                    self->listed[place++] = i;
                    self->in_field[i] = self->totals[kind]++;
                    self->counts[kind] += rank == self->rank;
                }
        self->lengths[rank] = place - self->starts[rank];
    }
}

bsc_status bsc_partition_init(Pool *pool, const Discretisation *body, Partition *self,
                              Error *error) {
    Pool *scratch = bsc_pool_child(pool);
    *self = (Partition){.body = body,
                        .owners = NEW(pool, int, body->order),
                        .in_field = NEW(pool, PetscInt, body->order),
                        .listed = NEW(pool, uint32_t, body->order),
                        .buffer = NEW(pool, double, body->order)};
    MPI_Comm_rank(PETSC_COMM_WORLD, &self->rank);
    MPI_Comm_size(PETSC_COMM_WORLD, &self->size);
    self->share.has_rest = self->rank == self->size - 1;
    self->lengths = NEW(pool, int, (size_t)self->size);
    self->starts = NEW(pool, int, (size_t)self->size);
    TRY(POOL_STATUS(pool, error));
    TRY(deal_elements(pool, scratch, self, error));
    bsc_pool_release(scratch);
    number_unknowns(self);
    return BSC_OK;
}

PetscErrorCode bsc_take_own_part(const Partition *self, const double *whole, Vec shared) {
    PetscScalar *own = NULL;
    PetscCall(VecGetArrayWrite(shared, &own));
    for (int k = 0; k < self->lengths[self->rank]; k++)
        own[k] = whole[self->listed[self->starts[self->rank] + k]];
    return VecRestoreArrayWrite(shared, &own);
}

PetscErrorCode bsc_gather_parts(const Partition *self, Vec shared, double *whole) {
    const PetscScalar *own = NULL;
    PetscCall(VecGetArrayRead(shared, &own));
    PetscCallMPI(MPI_Allgatherv(own, self->lengths[self->rank], MPI_DOUBLE, self->buffer,
                                self->lengths, self->starts, MPI_DOUBLE, PETSC_COMM_WORLD));
    for (size_t k = 0; k < self->body->order; k++)
        whole[self->listed[k]] = self->buffer[k];
    return VecRestoreArrayRead(shared, &own);
}

PetscErrorCode bsc_sum_into_parts(const Partition *self, const double *whole, Vec shared) {
    PetscScalar *own = NULL;
    for (size_t k = 0; k < self->body->order; k++)
        self->buffer[k] = whole[self->listed[k]];
    PetscCall(VecGetArrayWrite(shared, &own));
    PetscCallMPI(MPI_Reduce_scatter(self->buffer, own, self->lengths, MPI_DOUBLE, MPI_SUM,
                                    PETSC_COMM_WORLD));
    return VecRestoreArrayWrite(shared, &own);
}
