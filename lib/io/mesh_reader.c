#include "io/mesh_reader.h"

#include "core/fingerprint.h"
#include "io/abaqus.h"
#include "io/gmsh.h"
#include "io/mesh_edges.h"

bool bsc_is_mesh_path(const char *path) {
    return bsc_has_suffix(path, ".msh") || bsc_has_suffix(path, ".msh2") ||
           bsc_has_suffix(path, ".msh4") || bsc_has_suffix(path, ".inp");
}

static bsc_status parse(Pool *pool, Pool *scratch, const char *path, Text text, Mesh *mesh,
                        Error *error) {
    MeshBuilder builder = {.pool = scratch, .file = path, .error = error};
    TRY((bsc_has_suffix(path, ".inp") ? bsc_abaqus_parse : bsc_gmsh_parse)(&builder, text));
    TRY(bsc_builder_finish(&builder, pool, mesh));
    bsc_pool_release(scratch);
    mesh->fingerprint = bsc_fingerprint(0, text.bytes, text.length);
    TRY(bsc_mesh_check(mesh, error));
    return bsc_mesh_check_edges(scratch, mesh, error);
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
