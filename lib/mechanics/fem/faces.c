#include "mechanics/fem/faces.h"

#include "mechanics/mesh/sides.h"

static bsc_status find_turn(const Mesh *mesh, MeshSides all, const Group *group, size_t k,
                            double *turn, Error *error) {
    const Cell *face = &mesh->cells[group->cells[k]];
    const MeshSide own = bsc_side_of_nodes(face->shape->corners->node_count, face->nodes);
    const MeshSides like = bsc_sides_like(all, &own);
    if (like.count != 1)
        return BAD_INPUT(
            error, "a pressure acts on the body's surface, but the %s of group '%s' at %s is %s",
            mesh->dimension == 3 ? "face" : "line", group->name,
            bsc_place_text(mesh->dimension, 6, bsc_cell_centroid(mesh, face)).text,
            like.count == 0 ? "no element's side" : "inside the body");
    *turn = own.turn * like.of->turn * bsc_cell_orientation(mesh, &mesh->cells[like.of->cell]);
    return BSC_OK;
}

bsc_status bsc_face_turns(Pool *pool, const Mesh *mesh, const Group *group, const double **turns,
                          Error *error) {
    double *found = NEW(pool, double, group->count);
    Pool *scratch = bsc_pool_child(pool);
    MeshSides all;
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_mesh_sides(scratch, mesh, &all, error));
    *turns = found;
    for (size_t k = 0; k < group->count; k++)
        TRY(find_turn(mesh, all, group, k, &found[k], error));
    bsc_pool_release(scratch);
    return BSC_OK;
}
