/* A straight segment through a mesh, cut into pieces at the sides of the elements. */
#ifndef BSC_MECHANICS_MESH_SEGMENT_H
#define BSC_MECHANICS_MESH_SEGMENT_H

#include "mechanics/mesh/mesh.h"

typedef struct {
    Vector3 from, to;
} LineSegment;

/* Where a piece ends: on a side, near a given place in it, or with no side at an end of the
 * segment. */
typedef struct {
    Cell side; /* its shape is NULL for none */
    Vector3 place;
    double share; /* of the way along the segment */
} SideCrossing;

typedef struct {
    size_t cell;
    SideCrossing ends[2];
} SegmentPiece;

/* A piece along a side that elements share belongs to one of them. A segment of no length has one
 * piece. BSC_NO_ANSWER, with a message that reads on from the segment's name, if it leaves the
 * mesh.
 */
bsc_status bsc_cut_segment(Pool *pool, const Mesh *mesh, LineSegment segment, size_t *count,
                           SegmentPiece **pieces, Error *error);

/* The share of a crossing, once the segment or the nodes have moved a little. */
double bsc_crossing_share(const Mesh *mesh, LineSegment segment, const SideCrossing *crossing);

/* ξ, η and ζ of a point in or near an element. */
Vector3 bsc_cell_coordinates(const Mesh *mesh, const Cell *cell, Vector3 at);

static inline Vector3 segment_point(LineSegment segment, double share) {
    return point_moved(segment.from, share, point_moved(segment.to, -1, segment.from));
}

#endif
