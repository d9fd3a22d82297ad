/* The nodes are kept in a hash table with open addressing, by their labels. */
#include "mechanics/mesh/solid_subdivision.h"

#include "mechanics/mesh/derived_mesh.h"

#include <string.h>

static const uint64_t PRIME = ((uint64_t)1 << 61) - 1;

enum { FIRST_SLOT_COUNT = 1024 };

struct LabelledNode {
    NodeLabel label;
    uint32_t node; /* from 1; 0 in an empty slot */
    bool is_corner;
};

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014). */
static NodeLabel label_of(uint32_t node) {
    NodeLabel label;
    for (size_t k = 0; k < COUNT_OF(label.of); k++) {
        uint64_t z = (2 * (uint64_t)node + k + 1) * 0x9e3779b97f4a7c15U;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
        z = (z ^ z >> 27) * 0x94d049bb133111ebU;
        label.of[k] = (z ^ z >> 31) % PRIME;
    }
    return label;
}

PieceCorner bsc_piece_middle(PieceCorner a, PieceCorner b) {
    PieceCorner middle = {.local = point_between(a.local, b.local)};
    for (size_t k = 0; k < COUNT_OF(middle.label.of); k++) {
        const uint64_t sum = (a.label.of[k] + b.label.of[k]) % PRIME;
        middle.label.of[k] = (sum + sum % 2 * PRIME) / 2;
    }
    return middle;
}

/* One, two, four or eight corners have equal shares in such a place. */
PieceCorner bsc_piece_corner_at(const CellPiece *piece, Vector3 place) {
    PieceCorner shares[MAX_CORNERS];
    size_t count = 0;
    Basis basis;
    shape_basis(piece->shape, place, &basis);
    shares[0] = piece->corners[0];
    for (size_t i = 0; i < piece->shape->node_count; i++)
        if (basis.of[i].value != 0)
            shares[count++] = piece->corners[i];
    for (; count > 1; count /= 2)
        for (size_t i = 0; i < count / 2; i++)
            shares[i] = bsc_piece_middle(shares[2 * i], shares[2 * i + 1]);
    return shares[0];
}

/* The number of slots is a power of two. */
static LabelledNode *slot_of(const SolidSubdivision *self, NodeLabel label) {
    size_t index = (size_t)label.of[0] & (self->slot_count - 1);
    while (self->slots[index].node != 0 &&
           memcmp(&self->slots[index].label, &label, sizeof label) != 0)
        index = (index + 1) & (self->slot_count - 1);
    return &self->slots[index];
}

static bool make_room(SolidSubdivision *self) {
    const SolidSubdivision old = *self;
    if (2 * self->label_count < self->slot_count)
        return true;
    LabelledNode *slots = NEW(self->pool, LabelledNode, 4 * old.slot_count);
    if (!slots)
        return false;
    self->slots = slots;
    self->slot_count *= 4;
    for (const LabelledNode *slot = old.slots; slot < old.slots + old.slot_count; slot++)
        if (slot->node != 0)
            *slot_of(self, slot->label) = *slot;
    return true;
}

static void name_node(SolidSubdivision *self, NodeLabel label, size_t node) {
    if (slot_of(self, label)->node == 0 && make_room(self)) {
        *slot_of(self, label) = (LabelledNode){label, (uint32_t)node + 1, false};
        self->label_count++;
    }
}

static void append_node(SolidSubdivision *self, Vector3 at) {
    Vector3 *nodes = GROW(self->pool, Vector3, self->nodes, self->node_count);
    if (nodes) {
        self->nodes = nodes;
        nodes[self->node_count++] = at;
    }
}

uint32_t bsc_piece_node(SolidSubdivision *self, const CellPiece *piece, PieceCorner corner) {
    if (slot_of(self, corner.label)->node == 0) {
        name_node(self, corner.label, self->node_count);
        append_node(
            self, bsc_true_position(self->coarse, &self->coarse->cells[piece->root], corner.local));
    }
    return self->pool->failed ? 0 : slot_of(self, corner.label)->node - 1;
}

bool bsc_is_piece_corner(const SolidSubdivision *self, PieceCorner corner) {
    return slot_of(self, corner.label)->is_corner;
}

static void put_piece(SolidSubdivision *self, size_t index, const CellPiece *piece) {
    CellPiece *pieces = index < self->piece_count
                            ? self->pieces
                            : GROW(self->pool, CellPiece, self->pieces, self->piece_count);
    if (!pieces)
        return;
    self->element_count += index == self->piece_count && piece->shape->dimension == 3;
    self->piece_count += index == self->piece_count;
    self->pieces = pieces;
    pieces[index] = *piece;
    for (size_t i = 0; piece->shape->dimension == 3 && i < piece->shape->node_count; i++) {
        bsc_piece_node(self, piece, piece->corners[i]);
        slot_of(self, piece->corners[i].label)->is_corner = !self->pool->failed;
    }
}

void bsc_replace_piece(SolidSubdivision *self, size_t index, size_t count, const CellPiece *parts) {
    for (size_t k = 0; k < count; k++)
        put_piece(self, k == 0 ? index : self->piece_count, &parts[k]);
}

/* A cell's own nodes are kept, since a group may name them. */
bsc_status bsc_solid_subdivision_init(Pool *scratch, const Mesh *coarse, SolidSubdivision *self,
                                      Error *error) {
    *self = (SolidSubdivision){.pool = scratch,
                               .coarse = coarse,
                               .slot_count = FIRST_SLOT_COUNT,
                               .slots = NEW(scratch, LabelledNode, FIRST_SLOT_COUNT)};
    for (size_t node = 0; node < coarse->node_count && !scratch->failed; node++)
        append_node(self, coarse->nodes[node]);
    for (uint32_t c = 0; c < coarse->cell_count && !scratch->failed; c++) {
        const Cell *cell = &coarse->cells[c];
        CellPiece piece = {.shape = cell->shape->corners, .root = c};
        for (size_t i = 0; i < piece.shape->node_count; i++)
            piece.corners[i] = (PieceCorner){label_of(cell->nodes[i]), piece.shape->places[i]};
        for (size_t i = 0; i < cell->shape->node_count; i++)
            name_node(self, bsc_piece_corner_at(&piece, cell->shape->places[i]).label,
                      cell->nodes[i]);
        put_piece(self, self->piece_count, &piece);
    }
    return POOL_STATUS(scratch, error);
}

static Cell cell_of(SolidSubdivision *self, const CellPiece *piece, bool is_quadratic) {
    Cell cell = self->coarse->cells[piece->root];
    if (piece->shape->dimension == 0)
        return cell;
    if (is_quadratic || piece->shape != cell.shape->corners)
        cell.shape = is_quadratic || cell.shape != cell.shape->corners ? piece->shape->quadratic
                                                                       : piece->shape;
    for (size_t i = 0; i < cell.shape->node_count; i++)
        cell.nodes[i] =
            bsc_piece_node(self, piece, bsc_piece_corner_at(piece, cell.shape->places[i]));
    return cell;
}

bsc_status bsc_solid_subdivision_mesh(Pool *pool, SolidSubdivision *self, bool is_quadratic,
                                      Mesh *fine, Error *error) {
    const Mesh coarse = *self->coarse;
    CellList list = {0};
    for (int elements = 1; elements >= 0; elements--)
        for (const CellPiece *piece = self->pieces; piece < self->pieces + self->piece_count;
             piece++)
            if ((piece->shape->dimension == 3) == elements)
                bsc_list_cell(self->pool, &list, cell_of(self, piece, is_quadratic), piece->root);
    return bsc_derived_mesh(pool, self->pool, &coarse, &list, self->node_count, self->nodes, fine,
                            error);
}
