/* Fuzzes the Abaqus reader on one file. The target `includes` covers *Include. */
#include "io/mesh/abaqus.h"
#include "io/mesh/mesh_sides.h"
#include "target.h"

bsc_status fuzz_one(Pool *pool, Text text, Error *error) {
    MeshBuilder builder = {.pool = pool, .file = "fuzz.inp", .error = error};
    Mesh mesh;
    TRY(bsc_decode_text(pool, builder.file, &text, error));
    TRY(bsc_abaqus_parse(&builder, text));
    TRY(bsc_builder_finish(&builder, pool, &mesh));
    TRY(bsc_mesh_check(&mesh, error));
    return bsc_mesh_check_sides(pool, &mesh, error);
}
