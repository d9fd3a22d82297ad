#include "petsc/corner_space.h"

/* A row of the interpolation has at most so many terms. */
enum { MOST_TERMS = MAX_CORNERS * AXES };

/* What an unknown is to the coarse space. */
typedef enum { NOT_MET, OF_A_CORNER, BETWEEN_CORNERS, OF_NO_NODE } UnknownRole;

typedef struct {
    UnknownRole role;
    uint32_t element, node, axis; /* where it was last met; the node is the element's */
    PetscInt row;                 /* in the coarse space */
} CoarseUnknown;

typedef struct {
    const Partition *partition;
    PetscInt width, first, count; /* of a block; and of this process's rows */
    CoarseUnknown *unknowns;
    Vector3 *places; /* of this process's blocks */
} CornerNumbering;

static uint32_t mesh_node(const Discretisation *body, const CoarseUnknown *unknown) {
    return body->elements[unknown->element].cell->nodes[unknown->node];
}

/* An unknown that moves several nodes, or one in a way of its own, is no node's. */
static void find_roles(const Discretisation *body, CoarseUnknown *unknowns) {
    const size_t width = body_dimension(body);
    for (uint32_t e = 0; e < body->element_count; e++)
        for (size_t local = 0; local < body->elements[e].displacement_count; local++) {
            const DofMap *dof = element_dof(body, &body->elements[e], local);
            CoarseUnknown met = {local / width < geometric_corners(&body->elements[e])
                                     ? OF_A_CORNER
                                     : BETWEEN_CORNERS,
                                 e, (uint32_t)(local / width), (uint32_t)(local % width), 0};
            for (size_t t = 0; t < dof->count; t++) {
                CoarseUnknown *known = &unknowns[dof->unknown[t]];
                if (dof->count > 1 || dof->weight[0] != 1 || known->role == OF_NO_NODE ||
                    (known->role != NOT_MET && mesh_node(body, known) != mesh_node(body, &met)))
                    met.role = OF_NO_NODE;
                *known = met;
            }
        }
}

/* The unknowns of a node follow each other, and belong to one process. */
static void number_rows(CornerNumbering *self) {
    const Partition *partition = self->partition;
    const Discretisation *body = partition->body;
    const CoarseUnknown *before = NULL;
    PetscInt end = 0;
    for (int rank = 0; rank < partition->size; rank++) {
        self->first = rank == partition->rank ? end : self->first;
        for (int k = partition->starts[rank];
             k < partition->starts[rank] + partition->lengths[rank]; k++) {
            CoarseUnknown *own = &self->unknowns[partition->listed[k]];
            if (field_of(body, partition->listed[k]) != MOTION_FIELD ||
                own->role == BETWEEN_CORNERS)
                continue;
            if (!before || own->role != OF_A_CORNER || before->role != OF_A_CORNER ||
                mesh_node(body, own) != mesh_node(body, before))
                end += self->width;
            own->row = end - self->width + (PetscInt)own->axis;
            before = own;
            if (rank == partition->rank) {
                self->count = end - self->first;
                self->places[self->count / self->width - 1] =
                    body->spec.mesh->nodes[mesh_node(body, own)];
            }
        }
    }
}

/* Gives the number of terms. Zeros for the rest of a block give its idle rows a diagonal. */
static PetscInt interpolate(const CornerNumbering *self, const CoarseUnknown *own,
                            PetscInt *columns, PetscScalar *values) {
    const Discretisation *body = self->partition->body;
    const Cell *cell = body->elements[own->element].cell;
    PetscInt count = 0;
    Basis linear;
    if (own->role != BETWEEN_CORNERS) {
        for (; count < self->width; count++) {
            columns[count] = own->row - (PetscInt)own->axis + count;
            values[count] = columns[count] == own->row;
        }
        return count;
    }
    shape_basis(cell->shape->corners, cell->shape->places[own->node], &linear);
    for (size_t i = 0; i < cell->shape->corners->node_count; i++) {
        const DofMap *dof = &body->dof_maps[(size_t)NODAL_COUNT * cell->nodes[i] + own->axis];
        for (size_t t = 0; linear.of[i].value != 0 && t < dof->count; t++)
            if (field_of(body, dof->unknown[t]) == MOTION_FIELD) {
                columns[count] = self->unknowns[dof->unknown[t]].row;
                values[count++] = linear.of[i].value * dof->weight[t];
            }
    }
    return count;
}

static PetscErrorCode fill_space(const CornerNumbering *self, CornerSpace *space) {
    const Partition *partition = self->partition;
    PetscScalar *idle = NULL;
    PetscCall(VecSet(space->idle, 1));
    PetscCall(VecGetArray(space->idle, &idle));
    for (PetscInt k = 0; k < partition->counts[MOTION_FIELD]; k++) {
        const uint32_t unknown = partition->listed[partition->starts[partition->rank] + k];
        const CoarseUnknown *own = &self->unknowns[unknown];
        PetscInt columns[MOST_TERMS];
        PetscScalar values[MOST_TERMS];
        const PetscInt count = interpolate(self, own, columns, values);
        PetscCall(MatSetValues(space->interpolation, 1, &partition->in_field[unknown], count,
                               columns, values, ADD_VALUES));
        if (own->role != BETWEEN_CORNERS)
            idle[own->row - self->first] = 0;
    }
    PetscCall(VecRestoreArray(space->idle, &idle));
    PetscCall(MatAssemblyBegin(space->interpolation, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(space->interpolation, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode find_rigid_motions(const CornerNumbering *self, CornerSpace *space) {
    Vec places = NULL;
    PetscScalar *numbers = NULL;
    PetscCall(VecDuplicate(space->idle, &places));
    PetscCall(VecGetArrayWrite(places, &numbers));
    for (PetscInt k = 0; k < self->count; k++)
        numbers[k] = coordinate(self->places[k / self->width], (size_t)(k % self->width));
    PetscCall(VecRestoreArrayWrite(places, &numbers));
    PetscCall(MatNullSpaceCreateRigidBody(places, &space->rigid_motions));
    return VecDestroy(&places);
}

static PetscErrorCode make_space(CornerNumbering *self, CornerSpace *space) {
    find_roles(self->partition->body, self->unknowns);
    number_rows(self);
    PetscCall(MatCreate(PETSC_COMM_WORLD, &space->interpolation));
    PetscCall(MatSetSizes(space->interpolation, self->partition->counts[MOTION_FIELD], self->count,
                          PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetBlockSizes(space->interpolation, 1, self->width));
    PetscCall(MatSetType(space->interpolation, MATAIJ));
    PetscCall(MatSeqAIJSetPreallocation(space->interpolation, MOST_TERMS, NULL));
    PetscCall(MatMPIAIJSetPreallocation(space->interpolation, MOST_TERMS, NULL, MOST_TERMS, NULL));
    PetscCall(MatCreateVecs(space->interpolation, &space->idle, NULL));
    PetscCall(fill_space(self, space));
    return find_rigid_motions(self, space);
}

PetscErrorCode bsc_corner_space_new(const Partition *partition, CornerSpace *space) {
    Pool scratch = {0};
    CornerNumbering self = {.partition = partition,
                            .width = (PetscInt)body_dimension(partition->body),
                            .unknowns = NEW(&scratch, CoarseUnknown, partition->body->order),
                            .places =
                                NEW(&scratch, Vector3, (size_t)partition->counts[MOTION_FIELD])};
    const PetscErrorCode code = scratch.failed ? PETSC_ERR_MEM : make_space(&self, space);
    bsc_pool_release(&scratch);
    return code;
}

void bsc_corner_space_free(CornerSpace *space) {
    MatDestroy(&space->interpolation);
    VecDestroy(&space->idle);
    MatNullSpaceDestroy(&space->rigid_motions);
}
