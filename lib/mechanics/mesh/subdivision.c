/* The edges are kept in a hash table with open addressing, by their two end nodes. */
#include "mechanics/mesh/subdivision.h"

#include "mechanics/mesh/derived_mesh.h"

enum { FIRST_SLOT_COUNT = 1024 };

/* Never 0, which marks an empty slot. */
static uint64_t edge_key(uint32_t a, uint32_t b) {
    return (a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a) + 1;
}

/* Fibonacci hashing. The number of slots is a power of two. */
static EdgeEntry *slot_of(const Subdivision *self, uint64_t ends) {
    size_t index = (size_t)(ends * 0x9e3779b97f4a7c15U >> 32) & (self->slot_count - 1);
    while (self->edges[index].ends != 0 && self->edges[index].ends != ends)
        index = (index + 1) & (self->slot_count - 1);
    return &self->edges[index];
}

static bool make_room(Subdivision *self) {
    const Subdivision old = *self;
    if (2 * self->edge_count < self->slot_count)
        return true;
    EdgeEntry *edges = NEW(self->pool, EdgeEntry, 4 * old.slot_count);
    if (!edges)
        return false;
    self->edges = edges;
    self->slot_count *= 4;
    for (const EdgeEntry *edge = old.edges; edge < old.edges + old.slot_count; edge++)
        if (edge->ends != 0)
            *slot_of(self, edge->ends) = *edge;
    return true;
}

static void add_edge(Subdivision *self, uint64_t ends, uint32_t middle) {
    if (slot_of(self, ends)->ends == 0 && make_room(self)) {
        *slot_of(self, ends) = (EdgeEntry){ends, middle, false};
        self->edge_count++;
    }
}

static uint32_t append_node(Subdivision *self, Vector3 at) {
    Vector3 *nodes = GROW(self->pool, Vector3, self->nodes, self->node_count);
    if (!nodes)
        return 0;
    self->nodes = nodes;
    nodes[self->node_count] = at;
    return (uint32_t)self->node_count++;
}

static uint32_t new_node(Subdivision *self, const Patch *patch, Vector3 local) {
    return append_node(self,
                       bsc_true_position(self->coarse, &self->coarse->cells[patch->root], local));
}

void bsc_subdivision_add(Subdivision *self, Patch patch) {
    Patch *patches = GROW(self->pool, Patch, self->patches, self->patch_count);
    if (patches) {
        self->patches = patches;
        patches[self->patch_count++] = patch;
    }
}

/* An element's own midside nodes are kept, since a group may name them. */
static void add_element(Subdivision *self, uint32_t root) {
    const Cell *cell = &self->coarse->cells[root];
    const Shape *shape = cell->shape;
    Patch patch = {.root = root, .count = (uint32_t)shape->corners->node_count};
    for (size_t i = 0; i < patch.count; i++) {
        patch.corners[i] = (Vertex){cell->nodes[i], shape->places[i]};
        if (shape->node_count > patch.count)
            add_edge(self, edge_key(cell->nodes[i], cell->nodes[(i + 1) % patch.count]),
                     cell->nodes[patch.count + i]);
    }
    bsc_subdivision_add(self, patch);
}

bsc_status bsc_subdivision_init(Pool *scratch, const Mesh *coarse, Subdivision *self,
                                Error *error) {
    *self = (Subdivision){.pool = scratch,
                          .coarse = coarse,
                          .slot_count = FIRST_SLOT_COUNT,
                          .edges = NEW(scratch, EdgeEntry, FIRST_SLOT_COUNT)};
    for (size_t node = 0; node < coarse->node_count && !scratch->failed; node++)
        append_node(self, coarse->nodes[node]);
    for (uint32_t c = 0; c < coarse->cell_count && !scratch->failed; c++)
        if (coarse->cells[c].shape->dimension == 2)
            add_element(self, c);
    return POOL_STATUS(scratch, error);
}

uint32_t bsc_edge_cut(const Subdivision *self, uint32_t from, uint32_t to) {
    const EdgeEntry *edge = slot_of(self, edge_key(from, to));
    return edge->is_cut ? edge->middle : NO_NODE;
}

static Vertex middle_of(Subdivision *self, const Patch *patch, size_t side, bool cuts) {
    const Vertex a = patch_corner(patch, side), b = patch_corner(patch, side + 1);
    const Vector3 local = point_between(a.local, b.local);
    const uint64_t ends = edge_key(a.node, b.node);
    if (slot_of(self, ends)->ends == 0)
        add_edge(self, ends, new_node(self, patch, local));
    EdgeEntry *edge = slot_of(self, ends);
    edge->is_cut = edge->ends != 0 && (edge->is_cut || cuts);
    return (Vertex){edge->middle, local};
}

Vertex bsc_cut_side(Subdivision *self, const Patch *patch, size_t side) {
    return middle_of(self, patch, side, true);
}

Vertex bsc_patch_centre(Subdivision *self, const Patch *patch) {
    Vector3 local = ZERO_VECTOR;
    for (size_t i = 0; i < patch->count; i++)
        local = point_moved(local, 1. / patch->count, patch->corners[i].local);
    return (Vertex){new_node(self, patch, local), local};
}

static Cell element_of(Subdivision *self, const Patch *patch) {
    Cell cell = self->coarse->cells[patch->root];
    cell.shape = patch->count == 3 ? &bsc_triangle6 : &bsc_quadrilateral8;
    for (size_t i = 0; i < patch->count; i++) {
        cell.nodes[i] = patch->corners[i].node;
        cell.nodes[patch->count + i] = middle_of(self, patch, i, false).node;
    }
    return cell;
}

/* A line that is no element's edge stays as it is. */
static void add_lines(Subdivision *self, CellList *list, Cell line, uint32_t root) {
    const EdgeEntry *edge = slot_of(self, edge_key(line.nodes[0], line.nodes[1]));
    if (edge->ends != 0) {
        line.shape = &bsc_line3;
        line.nodes[2] = edge->middle;
    }
    for (size_t end = 2; edge->is_cut && end-- > 0;) {
        Cell half = line;
        half.nodes[end] = edge->middle;
        add_lines(self, list, half, root);
    }
    if (!edge->is_cut)
        bsc_list_cell(self->pool, list, line, root);
}

bsc_status bsc_subdivision_mesh(Pool *pool, Subdivision *self, Mesh *fine, Error *error) {
    const Mesh coarse = *self->coarse;
    CellList list = {0};
    for (const Patch *patch = self->patches; patch < self->patches + self->patch_count; patch++)
        bsc_list_cell(self->pool, &list, element_of(self, patch), patch->root);
    for (uint32_t c = 0; c < coarse.cell_count && !self->pool->failed; c++)
        if (coarse.cells[c].shape->dimension == 1)
            add_lines(self, &list, coarse.cells[c], c);
        else if (coarse.cells[c].shape->dimension == 0)
            bsc_list_cell(self->pool, &list, coarse.cells[c], c);
    return bsc_derived_mesh(pool, self->pool, &coarse, &list, self->node_count, self->nodes, fine,
                            error);
}
