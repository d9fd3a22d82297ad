/* Multifrontal LU (Duff and Reid 1983) on a nested dissection, that is, recursive static
 * condensation. Each node of the tree assembles its children's Schur complements, eliminates its
 * interior unknowns i, and leaves S = A_bb − A_bi A_ii⁻¹ A_ib on its boundary b.
 *
 * The larger nodes store S, so after a local change only the nodes above it and a few small
 * subtrees are factored again. UMFPACK has no such partial update.
 *
 * The root's two subtrees are independent, in the factorisation and in both substitutions. */
#include "linalg/substructure.h"

#include "core/halves.h"
#include "core/simd.h"
#include "linalg/dissection.h"
#include "linalg/front.h"

#include <string.h>

/* A node stores its Schur complement if it has KEPT_BLOCKS blocks or more. From
 * LARGE_BLOCK_COUNT blocks in all, only every other level does, to bound the memory. In a solid
 * the many small ones would take more than the factors, so a node needs one of SOLID_PARTS parts of
 * the blocks. Cuts are no
 * more uneven than 3:1, so no tree of 2^32 blocks reaches MAX_DEPTH. */
enum { KEPT_BLOCKS = 12, LARGE_BLOCK_COUNT = 20000, SOLID_PARTS = 64, MAX_DEPTH = 100 };

/* Boundary unknowns that follow each other in the parent's front too. */
typedef struct {
    uint32_t from, to, length;
} IndexRun;

/* A frontal matrix. Its rows are the pivots and then the boundary, each padded to whole lanes. */
typedef struct {
    const DissectionNode *node;
    FrontSize size;
    size_t run_count;
    IndexRun *runs;
    Lane *factors, *kept; /* `kept` is the stored Schur complement, or NULL */
    bool outdated;
    int negative; /* the number of negative pivots in the node's subtree */
} Front;

/* Stored by rows that are `stride` numbers apart. */
typedef struct {
    const float *entries;
    size_t stride;
} SchurComplement;

/* The memory of one of the root's subtrees. The root uses the first's. */
typedef struct {
    Lane *matrices[MAX_DEPTH], *local;
    double *block;
} SubtreeMemory;

struct Substructure {
    const BlockPattern *pattern;
    Dissection dissection;
    Front *fronts;
    uint32_t *leaf_of; /* each block */
    uint32_t *places;  /* in its leaf's front, of each entry of the pattern */
    SubtreeMemory memory[2];
    float *vector; /* and after it, what the second subtree adds to the root's unknowns */
};

static size_t lanes_for(size_t count) {
    return (count + LANE - 1) / LANE;
}

static Front *front_of(const Substructure *self, const DissectionNode *node) {
    return node ? &self->fronts[node - self->dissection.nodes] : NULL;
}

static Front *root_of(const Substructure *self) {
    return &self->fronts[self->dissection.node_count - 1];
}

static bool is_large(const Substructure *self) {
    return is_worth_sharing(self->pattern);
}

static size_t boundary_lanes(const Front *front) {
    return front->size.order - front->size.pivots;
}

static size_t kept_lanes(const Substructure *self, const Front *front) {
    const DissectionNode *node = front->node;
    const size_t blocks = node->end_block - node->first_block, all = self->pattern->block_count;
    const bool kept =
        blocks >= KEPT_BLOCKS &&
        (self->pattern->dimension == 3 ? SOLID_PARTS * blocks >= all
                                       : all < LARGE_BLOCK_COUNT || node->depth % 2 == 0);
    return kept ? front->node->boundary_count * boundary_lanes(front) : 0;
}

/* Sets place[rank] for every unknown of the front. */
static void number_locally(const Front *front, uint32_t *place) {
    const DissectionNode *node = front->node;
    for (size_t i = 0; i < node->pivot_count; i++)
        place[node->first_pivot + i] = (uint32_t)i;
    for (size_t i = 0; i < node->boundary_count; i++)
        place[node->boundary[i]] = (uint32_t)(LANE * front->size.pivots + i);
}

static void find_runs(Pool *pool, Front *child, const uint32_t *place, IndexRun *runs) {
    for (uint32_t i = 0; i < child->node->boundary_count; i++) {
        const uint32_t to = place[child->node->boundary[i]];
        if (i == 0 || to != place[child->node->boundary[i - 1]] + 1)
            runs[child->run_count++] = (IndexRun){i, to, 0};
        runs[child->run_count - 1].length++;
    }
    child->runs = COPY(pool, IndexRun, runs, child->run_count);
}

static void connect(Pool *pool, Substructure *self, size_t index, uint32_t *place, IndexRun *runs) {
    const DissectionNode *node = self->fronts[index].node;
    number_locally(&self->fronts[index], place);
    for (size_t h = 0; h < 2 && node->children[h]; h++)
        find_runs(pool, front_of(self, node->children[h]), place, runs);
    for (size_t k = node->first_block; !node->children[0] && k < node->end_block; k++) {
        const size_t block = self->dissection.blocks[k];
        self->leaf_of[block] = (uint32_t)index;
        for (size_t i = self->pattern->start[block]; i < self->pattern->start[block + 1]; i++)
            self->places[i] = place[self->dissection.rank[self->pattern->unknowns[i]]];
    }
}

static Lane *take(Lane **memory, size_t lanes) {
    *memory += lanes;
    return lanes > 0 ? *memory - lanes : NULL;
}

/* In lanes. */
typedef struct {
    size_t at_depth[MAX_DEPTH], widest, total;
} FrontRoom;

static FrontRoom room_for_fronts(const Substructure *self) {
    FrontRoom room = {.total = 0};
    for (const Front *front = self->fronts; front < self->fronts + self->dissection.node_count;
         front++) {
        const size_t order = front->size.order;
        size_t *at_depth = &room.at_depth[front->node->depth];
        *at_depth = LANE * order * order > *at_depth ? LANE * order * order : *at_depth;
        room.widest = order > room.widest ? order : room.widest;
        room.total += bsc_front_factor_lanes(front->size) + kept_lanes(self, front);
    }
    for (size_t depth = 0; depth < MAX_DEPTH; depth++)
        room.total += (depth > 0 ? 2 : 1) * room.at_depth[depth];
    room.total += 2 * room.widest;
    return room;
}

/* One allocation, with the factors in the order in which a solution reads them. */
static bsc_status allocate_fronts(Pool *pool, Substructure *self, Error *error) {
    const size_t count = self->dissection.node_count;
    const FrontRoom room = room_for_fronts(self);
    Lane *memory = bsc_pool_aligned(pool, room.total, sizeof(Lane));
    if (!memory)
        return NO_MEMORY(error);
    for (Front *front = self->fronts; front < self->fronts + count; front++) {
        front->factors = memory;
        memory += bsc_front_factor_lanes(front->size);
    }
    for (Front *front = self->fronts; front < self->fronts + count; front++)
        front->kept = take(&memory, kept_lanes(self, front));
    for (size_t half = 0; half < 2; half++) {
        for (size_t depth = half; depth < MAX_DEPTH; depth++)
            self->memory[half].matrices[depth] = take(&memory, room.at_depth[depth]);
        self->memory[half].local = take(&memory, room.widest);
    }
    return BSC_OK;
}

static bsc_status plan_fronts(Pool *pool, const BlockPattern *pattern, Substructure *self,
                              Error *error) {
    TRY(bsc_dissect(pool, pattern, &self->dissection, error));
    self->pattern = pattern;
    self->fronts = NEW(pool, Front, self->dissection.node_count);
    TRY(POOL_STATUS(pool, error));
    for (size_t p = 0; p < self->dissection.node_count; p++) {
        const DissectionNode *node = &self->dissection.nodes[p];
        const size_t pivots = lanes_for(node->pivot_count);
        self->fronts[p] = (Front){.node = node,
                                  .size = {pivots, pivots + lanes_for(node->boundary_count)},
                                  .outdated = true};
    }
    return BSC_OK;
}

FactorCost bsc_substructure_cost(const Substructure *substructure) {
    FactorCost cost = {.bytes = (double)(room_for_fronts(substructure).total * sizeof(Lane))};
    for (const Front *front = substructure->fronts; front <= root_of(substructure); front++) {
        const double order = (double)(LANE * front->size.order),
                     rest = (double)(LANE * boundary_lanes(front));
        cost.entries += order * order - rest * rest;
        cost.operations += 2 * (order * order * order - rest * rest * rest) / 3;
    }
    return cost;
}

bsc_status bsc_predict_factor_cost(const BlockPattern *pattern, FactorCost *cost, Error *error) {
    Pool scratch = {0};
    Substructure plan = {0};
    const bsc_status status = plan_fronts(&scratch, pattern, &plan, error);
    if (status == BSC_OK)
        *cost = bsc_substructure_cost(&plan);
    bsc_pool_release(&scratch);
    return status;
}

bsc_status bsc_substructure_new(Pool *pool, const BlockPattern *pattern, Substructure **made,
                                Error *error) {
    Substructure *self = *made = NEW(pool, Substructure, 1);
    Pool *scratch = bsc_pool_child(pool);
    TRY(POOL_STATUS(pool, error));
    TRY(plan_fronts(pool, pattern, self, error));
    self->leaf_of = NEW(pool, uint32_t, pattern->block_count);
    self->places = NEW(pool, uint32_t, pattern->start[pattern->block_count]);
    self->vector = NEW(pool, float, 2 * pattern->order);
    for (size_t half = 0; half < 2; half++)
        self->memory[half].block = NEW(pool, double, (size_t)MAX_BLOCK_ORDER *MAX_BLOCK_ORDER);
    uint32_t *place = NEW(scratch, uint32_t, pattern->order);
    IndexRun *runs = NEW(scratch, IndexRun, pattern->order);
    if (pool->failed || scratch->failed)
        return NO_MEMORY(error);
    for (size_t p = 0; p < self->dissection.node_count; p++)
        connect(pool, self, p, place, runs);
    bsc_pool_release(scratch);
    TRY(POOL_STATUS(pool, error));
    return allocate_fronts(pool, self, error);
}

void bsc_substructure_outdate(Substructure *substructure, size_t block) {
    for (Front *front = &substructure->fronts[substructure->leaf_of[block]];
         front && !front->outdated; front = front_of(substructure, front->node->parent))
        front->outdated = true;
}

static void add_block(const Substructure *self, BlockSource source, size_t block, double *entries,
                      size_t stride, float *matrix) {
    const uint32_t *places = self->places + self->pattern->start[block];
    const size_t n = block_order(self->pattern, block);
    source.fill(source.self, block, entries);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[places[i] * stride + places[j]] += (float)entries[i * n + j];
}

VECTORISED static void extend_add(const Front *child, SchurComplement schur, size_t stride,
                                  float *matrix) {
    const IndexRun *end = child->runs + child->run_count;
    for (const IndexRun *rows = child->runs; rows < end; rows++)
        for (const IndexRun *columns = child->runs; columns < end; columns++)
            for (size_t i = 0; i < rows->length; i++) {
                const float *restrict from =
                    schur.entries + (rows->from + i) * schur.stride + columns->from;
                float *restrict to = matrix + (rows->to + i) * stride + columns->to;
                for (size_t j = 0; j < columns->length; j++)
                    to[j] += from[j];
            }
}

/* The condensation of a front's children. */
typedef struct {
    const Substructure *substructure;
    BlockSource source;
    const DissectionNode *parent;
    const SubtreeMemory *memory[2];
    SchurComplement results[2];
} Condensation;

static SchurComplement condense(const Substructure *self, BlockSource source, Front *front,
                                const SubtreeMemory *memory);

static void condense_child(void *condensation, size_t h) {
    Condensation *work = condensation;
    work->results[h] =
        condense(work->substructure, work->source,
                 front_of(work->substructure, work->parent->children[h]), work->memory[h]);
}

/* Below the root both children have one memory, so each is added before the next is condensed. */
static void add_children(const Substructure *self, BlockSource source, Front *front,
                         const SubtreeMemory *memory, float *matrix) {
    const DissectionNode *node = front->node;
    Condensation work = {self, source, node, {memory, node->parent ? memory : memory + 1}, {{0}}};
    if (!node->parent)
        do_halves(is_large(self), condense_child, &work);
    for (size_t h = 0; h < 2; h++) {
        const Front *child = front_of(self, node->children[h]);
        if (node->parent)
            condense_child(&work, h);
        extend_add(child, work.results[h], LANE * front->size.order, matrix);
        front->negative += child->negative;
    }
}

static SchurComplement condense(const Substructure *self, BlockSource source, Front *front,
                                const SubtreeMemory *memory) {
    const DissectionNode *node = front->node;
    const size_t stride = LANE * front->size.order, rest = boundary_lanes(front);
    if (front->kept && !front->outdated)
        return (SchurComplement){(const float *)front->kept, LANE * rest};
    Lane *lanes = memory->matrices[node->depth];
    float *matrix = (float *)lanes;
    memset(matrix, 0, stride * stride * sizeof *matrix);
    for (size_t i = node->pivot_count; i < LANE * front->size.pivots; i++)
        matrix[i * stride + i] = 1;
    front->negative = 0;
    if (node->children[0])
        add_children(self, source, front, memory, matrix);
    for (size_t k = node->first_block; !node->children[0] && k < node->end_block; k++)
        add_block(self, source, self->dissection.blocks[k], memory->block, stride, matrix);
    front->negative += bsc_front_eliminate(front->size, lanes, front->factors);
    front->outdated = false;
    const SchurComplement schur = {
        matrix + (rest > 0 ? LANE * front->size.pivots * (stride + 1) : 0), stride};
    for (size_t i = 0; front->kept && i < node->boundary_count; i++)
        memcpy(front->kept + i * rest, schur.entries + i * stride, rest * sizeof(Lane));
    return schur;
}

int bsc_substructure_update(Substructure *substructure, BlockSource source) {
    Front *root = root_of(substructure);
    if (root->outdated)
        condense(substructure, source, root, substructure->memory);
    return root->negative;
}

typedef struct {
    const Substructure *substructure;
    bool transposed;
} Substitution;

/* The root's unknowns are taken from `shift` places further on in the vector. */
static void substitute(const Substitution *work, const Front *front, bool is_forward, size_t shift,
                       Lane *local) {
    const DissectionNode *node = front->node;
    const size_t shared = root_of(work->substructure)->node->first_pivot;
    const uint32_t *ranks = node->boundary;
    float *vector = work->substructure->vector;
    float *pivots = (float *)local, *boundary = pivots + LANE * front->size.pivots;
    if (front->size.pivots > 0)
        local[front->size.pivots - 1] = (Lane){0};
    local[front->size.order - 1] = (Lane){0};
    memcpy(pivots, vector + node->first_pivot, node->pivot_count * sizeof *pivots);
    for (size_t i = 0; i < node->boundary_count; i++)
        boundary[i] = vector[ranks[i] + (ranks[i] < shared ? 0 : shift)];
    (is_forward ? bsc_front_forward : bsc_front_backward)(front->size, front->factors,
                                                          work->transposed, local);
    memcpy(vector + node->first_pivot, pivots, node->pivot_count * sizeof *pivots);
    for (size_t i = 0; is_forward && i < node->boundary_count; i++)
        vector[ranks[i] + (ranks[i] < shared ? 0 : shift)] = boundary[i];
}

/* In postorder, the fronts of the first subtree are followed by the second's, and then the root. */
static const Front *subtree_start(const Substructure *self, size_t half) {
    const DissectionNode *last = half > 0 ? root_of(self)->node->children[half - 1] : NULL;
    return last ? front_of(self, last) + 1 : self->fronts;
}

static void forward_subtree(void *substitution, size_t half) {
    const Substructure *self = ((const Substitution *)substitution)->substructure;
    const size_t shift = half * root_of(self)->node->pivot_count;
    const Front *end = subtree_start(self, half + 1);
    for (const Front *front = subtree_start(self, half); front < end; front++)
        substitute(substitution, front, true, shift, self->memory[half].local);
}

static void backward_subtree(void *substitution, size_t half) {
    const Substructure *self = ((const Substitution *)substitution)->substructure;
    const Front *start = subtree_start(self, half);
    for (const Front *front = subtree_start(self, half + 1); front > start; front--)
        substitute(substitution, front - 1, false, 0, self->memory[half].local);
}

void bsc_substructure_solve(const Substructure *substructure, bool transposed, const double *b,
                            double *x) {
    const Front *root = root_of(substructure);
    const size_t n = substructure->pattern->order, shared = root->node->pivot_count;
    const uint32_t *rank = substructure->dissection.rank;
    float *vector = substructure->vector;
    Substitution work = {substructure, transposed};
    for (size_t i = 0; i < n; i++)
        vector[rank[i]] = (float)b[i];
    memset(vector + n, 0, shared * sizeof *vector);
    do_halves(is_large(substructure), forward_subtree, &work);
    for (size_t i = n - shared; i < n; i++)
        vector[i] += vector[i + shared];
    substitute(&work, root, true, 0, substructure->memory->local);
    substitute(&work, root, false, 0, substructure->memory->local);
    do_halves(is_large(substructure), backward_subtree, &work);
    for (size_t i = 0; i < n; i++)
        x[i] = vector[rank[i]];
}
