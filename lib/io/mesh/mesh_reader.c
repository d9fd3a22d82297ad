#include "io/mesh/mesh_reader.h"

#include "core/fingerprint.h"
#include "io/mesh/abaqus.h"
#include "io/mesh/abaqus_include.h"
#include "io/mesh/gmsh.h"
#include "io/mesh/mesh_sides.h"

bool bsc_is_mesh_path(const char *path) {
    return bsc_has_suffix(path, ".msh") || bsc_has_suffix(path, ".msh2") ||
           bsc_has_suffix(path, ".msh4") || bsc_has_suffix(path, ".inp");
}

static bsc_status finish(MeshBuilder *builder, Pool *pool, Mesh *mesh) {
    TRY(bsc_builder_finish(builder, pool, mesh));
    bsc_pool_release(builder->pool);
    TRY(bsc_mesh_check(mesh, builder->error));
    return bsc_mesh_check_sides(builder->pool, mesh, builder->error);
}

static bsc_status parse_abaqus(MeshBuilder *builder, Pool *scratch, Pool *pool, Text text,
                               Mesh *mesh) {
    SplicedDeck deck;
    TRY(bsc_abaqus_splice(scratch, builder->file, text, &deck, builder->error));
    bsc_status status = bsc_abaqus_parse(builder, deck.text);
    if (status == BSC_OK)
        status = finish(builder, pool, mesh);
    if (status == BSC_BAD_INPUT)
        bsc_abaqus_relocate(&deck, builder->error);
    mesh->fingerprint = deck.fingerprint;
    return status;
}

static bsc_status parse(Pool *pool, Pool *scratch, const char *path, Text text, Mesh *mesh,
                        Error *error) {
    MeshBuilder builder = {.pool = bsc_pool_child(scratch), .file = path, .error = error};
    TRY(POOL_STATUS(scratch, error));
    if (bsc_has_suffix(path, ".inp"))
        return parse_abaqus(&builder, scratch, pool, text, mesh);
    TRY(bsc_gmsh_parse(&builder, text));
    TRY(finish(&builder, pool, mesh));
    mesh->fingerprint = bsc_fingerprint(0, text.bytes, text.length);
    return BSC_OK;
}

bsc_status bsc_mesh_parse(Pool *pool, const char *path, Text text, Mesh *mesh, Error *error) {
    Pool scratch = {0};
    const bsc_status status = parse(pool, &scratch, path, text, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}

bsc_status bsc_mesh_read(Pool *pool, const char *path, Mesh *mesh, Error *error) {
    Pool scratch = {0};
    Text text;
    bsc_status status = bsc_read_file(&scratch, path, MAX_MESH_MEGABYTES, &text, error);
    if (status == BSC_OK)
        status = bsc_mesh_parse(pool, path, text, mesh, error);
    bsc_pool_release(&scratch);
    return status;
}
