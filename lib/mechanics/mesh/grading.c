/* Triangles are bisected across their longest side (Rivara 1984), and quadrilaterals across either
 * pair of sides, until they are small enough. Then neighbours are bisected until no side of a
 * triangle has a hanging node, and no side of a quadrilateral more than one. Last, a quadrilateral
 * that has any is replaced by three elements that conform. */
#include "mechanics/mesh/grading.h"

#include "linalg/cuboid_tree.h"
#include "mechanics/mesh/solid_grading.h"
#include "mechanics/mesh/subdivision.h"

#include <stdlib.h>

/* A hanging node on a side that is this many times as long as the element is wide would give a very
 * obtuse triangle, so that element is bisected instead. */
static const double SLIVER = 3;

enum { NO_SIDE = PATCH_CORNERS };

typedef struct {
    Subdivision parts;
    SizeLimits limits;
    size_t most;
} Grader;

static Vector3 side_vector(const Subdivision *parts, const Patch *patch, size_t side) {
    return point_moved(parts->nodes[patch_corner(patch, side + 1).node], -1,
                       parts->nodes[patch_corner(patch, side).node]);
}

static double side_length(const Subdivision *parts, const Patch *patch, size_t side) {
    return point_length(side_vector(parts, patch, side));
}

static size_t longest_side(const Subdivision *parts, const Patch *patch) {
    size_t longest = 0;
    for (size_t side = 1; side < patch->count; side++)
        if (side_length(parts, patch, side) > side_length(parts, patch, longest))
            longest = side;
    return longest;
}

static Patch triangle(const Patch *parent, Vertex a, Vertex b, Vertex c) {
    return (Patch){parent->root, 3, {a, b, c}};
}

static Patch quadrilateral(const Patch *parent, Vertex a, Vertex b, Vertex c, Vertex d) {
    return (Patch){parent->root, 4, {a, b, c, d}};
}

/* The corners, starting from a side. */
static Patch turned(const Patch *patch, size_t side) {
    Patch result = *patch;
    for (size_t i = 0; i < patch->count; i++)
        result.corners[i] = patch_corner(patch, side + i);
    return result;
}

static void bisect(Subdivision *parts, const Patch *patch, size_t side, Patch *halves) {
    const Patch p = turned(patch, side);
    const Vertex *c = p.corners, near = bsc_cut_side(parts, &p, 0);
    if (p.count == 3) {
        halves[0] = triangle(&p, c[0], near, c[2]);
        halves[1] = triangle(&p, near, c[1], c[2]);
        return;
    }
    const Vertex far = bsc_cut_side(parts, &p, 2);
    halves[0] = quadrilateral(&p, c[0], near, far, c[3]);
    halves[1] = quadrilateral(&p, near, c[1], c[2], far);
}

/* The longer direction of a quadrilateral is tried first. */
static size_t side_to_shorten(const Grader *self, const Patch *patch) {
    const Subdivision *parts = &self->parts;
    const size_t longest = longest_side(parts, patch);
    Cuboid bounds = NO_CUBOID;
    for (size_t i = 0; i < patch->count; i++)
        bounds = cuboid_with(bounds, parts->nodes[patch->corners[i].node]);
    if (patch->count == 3)
        return bsc_is_too_long(&self->limits, bounds, cuboid_sides(bounds)) ? longest : NO_SIDE;
    for (size_t side = longest; side < longest + 2; side++) {
        const Vector3 both =
            point_moved(side_vector(parts, patch, side), -1, side_vector(parts, patch, side + 2));
        if (bsc_is_too_long(&self->limits, bounds, point_scaled(0.5, both)))
            return side % 4;
    }
    return NO_SIDE;
}

static uint32_t hanging_node(const Subdivision *parts, const Patch *patch, size_t side) {
    return bsc_edge_cut(parts, patch_corner(patch, side).node, patch_corner(patch, side + 1).node);
}

static size_t side_to_conform(const Grader *self, const Patch *patch) {
    const Subdivision *parts = &self->parts;
    for (size_t side = 0; side < patch->count; side++) {
        const uint32_t middle = hanging_node(parts, patch, side);
        if (middle == NO_NODE)
            continue;
        if (patch->count == 3)
            return longest_side(parts, patch);
        if (hanging_node(parts, patch, side + 2) != NO_NODE ||
            bsc_edge_cut(parts, patch_corner(patch, side).node, middle) != NO_NODE ||
            bsc_edge_cut(parts, patch_corner(patch, side + 1).node, middle) != NO_NODE ||
            side_length(parts, patch, side) > SLIVER * side_length(parts, patch, side + 1))
            return side;
    }
    return NO_SIDE;
}

static bool can_go_on(const Grader *self) {
    return self->parts.patch_count <= self->most && !self->parts.pool->failed;
}

/* Bisects each patch, and each half again, while the rule names a side. False if it names none. */
static bool bisect_by(Grader *self, size_t (*rule)(const Grader *, const Patch *)) {
    Subdivision *parts = &self->parts;
    const size_t before = parts->patch_count;
    for (size_t k = 0; k < parts->patch_count && can_go_on(self);) {
        const size_t side = rule(self, &parts->patches[k]);
        Patch halves[2];
        if (side == NO_SIDE) {
            k++;
            continue;
        }
        bisect(parts, &parts->patches[k], side, halves);
        parts->patches[k] = halves[0];
        bsc_subdivision_add(parts, halves[1]);
    }
    return parts->patch_count > before;
}

/* One hanging node gives three triangles; two, which are on adjacent sides, three quadrilaterals.
 */
static void close_patch(Subdivision *parts, size_t index) {
    const Patch whole = parts->patches[index];
    size_t side = 0;
    while (side < whole.count && (hanging_node(parts, &whole, side) == NO_NODE ||
                                  hanging_node(parts, &whole, side + 3) != NO_NODE))
        side++;
    if (side == whole.count)
        return;
    const Patch p = turned(&whole, side);
    const Vertex *c = p.corners, first = bsc_cut_side(parts, &p, 0);
    if (hanging_node(parts, &p, 1) == NO_NODE) {
        parts->patches[index] = triangle(&p, first, c[2], c[3]);
        bsc_subdivision_add(parts, triangle(&p, c[0], first, c[3]));
        bsc_subdivision_add(parts, triangle(&p, first, c[1], c[2]));
        return;
    }
    const Vertex second = bsc_cut_side(parts, &p, 1), centre = bsc_patch_centre(parts, &p);
    parts->patches[index] = quadrilateral(&p, first, c[1], second, centre);
    bsc_subdivision_add(parts, quadrilateral(&p, c[0], first, centre, c[3]));
    bsc_subdivision_add(parts, quadrilateral(&p, centre, second, c[2], c[3]));
}

/* Like shapes come together, for the vector code, and then those of one coarse element. */
static int compare_patches(const void *first, const void *second) {
    const Patch *a = first, *b = second;
    const uint32_t keys[][2] = {{b->count, a->count},
                                {a->root, b->root},
                                {a->corners[0].node, b->corners[0].node},
                                {a->corners[1].node, b->corners[1].node}};
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        if (keys[k][0] != keys[k][1])
            return keys[k][0] < keys[k][1] ? -1 : 1;
    return 0;
}

static void quarter(Subdivision *parts, const Patch *patch, Patch *children) {
    Vertex middles[PATCH_CORNERS] = {0};
    for (size_t side = 0; side < patch->count; side++)
        middles[side] = bsc_cut_side(parts, patch, side);
    const Vertex centre = patch->count == 4 ? bsc_patch_centre(parts, patch) : middles[0];
    children[3] = triangle(patch, middles[0], middles[1], middles[2]);
    for (size_t i = 0; i < patch->count; i++) {
        const Vertex corner = patch->corners[i], before = middles[(i > 0 ? i : patch->count) - 1];
        children[i] = patch->count == 3 ? triangle(patch, corner, middles[i], before)
                                        : quadrilateral(patch, corner, middles[i], centre, before);
    }
}

static void halve(Subdivision *parts) {
    Patch *children = NEW(parts->pool, Patch, 4 * parts->patch_count);
    if (!children)
        return;
    for (size_t k = 0; k < parts->patch_count; k++)
        quarter(parts, &parts->patches[k], children + 4 * k);
    parts->patches = children;
    parts->patch_count *= 4;
}

static bsc_status grade(Pool *pool, Pool *scratch, const MeshPlan *plan, Mesh *mesh, Error *error) {
    Grader self = {.limits = bsc_size_limits(scratch, plan->sizes, 2),
                   .most = most_before_halving(plan, 2)};
    Subdivision *parts = &self.parts;
    TRY(bsc_subdivision_init(scratch, mesh, parts, error));
    bisect_by(&self, side_to_shorten);
    while (bisect_by(&self, side_to_conform))
        continue;
    for (size_t k = parts->patch_count; k-- > 0 && can_go_on(&self);)
        close_patch(parts, k);
    TRY(POOL_STATUS(scratch, error));
    if (!can_go_on(&self))
        return NO_ANSWER(error, "the mesh would have too many elements");
    qsort(parts->patches, parts->patch_count, sizeof(Patch), compare_patches);
    for (size_t k = 0; k < plan->halvings; k++)
        halve(parts);
    return bsc_subdivision_mesh(pool, parts, mesh, error);
}

bsc_status bsc_mesh_grade(Pool *pool, const MeshPlan *plan, Mesh *mesh, Error *error) {
    if (mesh->dimension == 3)
        return bsc_grade_solids(pool, plan, mesh, error);
    Pool scratch = {0};
    const bsc_status status = grade(pool, &scratch, plan, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}
