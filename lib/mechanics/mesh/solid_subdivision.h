/* Pieces of the cells of a mesh of solids, cut from them by halving edges. New nodes are placed by
 * the map of the cell that they were cut from, so curved faces keep their shape. */
#ifndef BSC_MECHANICS_MESH_SOLID_SUBDIVISION_H
#define BSC_MECHANICS_MESH_SOLID_SUBDIVISION_H

#include "mechanics/mesh/mesh.h"

/* A node is known by a label. Those of the first corners are random, and that of a midpoint is the
 * mean of its ends' modulo a prime. So all pieces find one label for a place, in whatever order
 * they have cut their edges. */
typedef struct {
    uint64_t of[2];
} NodeLabel;

typedef struct {
    NodeLabel label;
    Vector3 local; /* its place in the cell that it was cut from */
} PieceCorner;

typedef struct {
    const Shape *shape; /* linear */
    uint32_t root;      /* that cell */
    PieceCorner corners[MAX_CORNERS];
} CellPiece;

typedef struct LabelledNode LabelledNode;

/* If memory runs out, pool->failed is set, and the functions here go on harmlessly. */
typedef struct {
    Pool *pool;
    const Mesh *coarse;
    size_t node_count, piece_count, element_count, slot_count, label_count;
    Vector3 *nodes;
    CellPiece *pieces;
    LabelledNode *slots;
} SolidSubdivision;

/* Starts with one piece for each cell. */
bsc_status bsc_solid_subdivision_init(Pool *scratch, const Mesh *coarse, SolidSubdivision *self,
                                      Error *error);

/* Puts its parts in the place of a piece: the first there, and the rest at the end. */
void bsc_replace_piece(SolidSubdivision *self, size_t index, size_t count, const CellPiece *parts);

PieceCorner bsc_piece_middle(PieceCorner a, PieceCorner b);

/* At a node's place in the piece's own shape, or in a quadratic one. */
PieceCorner bsc_piece_corner_at(const CellPiece *piece, Vector3 place);

/* The node at a corner, which is made if it is new. */
uint32_t bsc_piece_node(SolidSubdivision *self, const CellPiece *piece, PieceCorner corner);

/* Whether some piece has a corner there. */
bool bsc_is_piece_corner(const SolidSubdivision *self, PieceCorner corner);

/* The pieces, which must conform, in their order but with the elements first. They are quadratic
 * if that is asked for, and otherwise of the order of their cells. */
bsc_status bsc_solid_subdivision_mesh(Pool *pool, SolidSubdivision *self, bool is_quadratic,
                                      Mesh *fine, Error *error);

#endif
