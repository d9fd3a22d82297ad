/* The section `model`: its mesh or specimen, and how its path is followed. */
#include "core/fingerprint.h"
#include "io/item.h"
#include "io/mesh_reader.h"

static bsc_status read_mesh(const Reader *reader, Item item, Mesh *mesh) {
    const char *name = "";
    TRY(bsc_item_text(reader, item, &name));
    const char *path =
        bsc_pool_print(reader->pool, "%s%s", *name == '/' ? "" : reader->folder, name);
    TRY(POOL_STATUS(reader->pool, reader->error));
    return bsc_blame(bsc_mesh_read(reader->pool, path, mesh, reader->error), item.origin,
                     reader->error);
}

static bsc_status read_element(const Reader *reader, Item item, const Shape **shape) {
    static const struct {
        const char *name;
        int type;
    } elements[] = {{"quad8", GMSH_QUAD8},
                    {"quad4", GMSH_QUAD4},
                    {"quad9", GMSH_QUAD9},
                    {"tri3", GMSH_TRIANGLE3},
                    {"tri6", GMSH_TRIANGLE6}};
    size_t index = 0;
    if (item.node)
        TRY(bsc_item_choice(reader, item, CHOICES(elements), &index));
    *shape = bsc_shape_of_gmsh_type(elements[index].type);
    return BSC_OK;
}

static bsc_status read_specimen(const Reader *reader, Item map, GeometryEntry *entry) {
    const char *keys[DIMENSION_COUNT + 3] = {[DIMENSION_COUNT] = "type", "element", "force"},
                                       *name = "";
    const Item type = bsc_item_key(reader, map, "type");
    entry->origin = map.origin;
    TRY(bsc_item_expect(reader, map, NODE_MAP));
    TRY(bsc_item_text(reader, type, &name));
    TRY(bsc_blame(bsc_geometry_find(name, &entry->geometry, reader->error), type.origin,
                  reader->error));
    const unsigned required = entry->geometry->required | DIMENSION_BIT(SIZE_ELEMENT);
    for (Dimension d = 0; d < DIMENSION_COUNT; d++)
        if (d <= SIZE_FINE_WIDTH || (required | entry->geometry->optional) & DIMENSION_BIT(d))
            keys[d] = bsc_dimension_keys[d];
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    for (Dimension d = 0; d < DIMENSION_COUNT; d++) {
        const Item item = bsc_item_key(reader, map, bsc_dimension_keys[d]);
        if (item.node || required & DIMENSION_BIT(d))
            TRY(bsc_item_quantity(reader, item, d <= SIZE_FINE_WIDTH ? MAY_USE_SIZE : 0,
                                  &entry->dimensions[d]));
    }
    TRY(read_element(reader, bsc_item_key(reader, map, "element"), &entry->element));
    return bsc_item_optional_quantity(reader, bsc_item_key(reader, map, "force"), 0, &entry->force);
}

static bsc_status read_shape(const Reader *reader, Item model, ModelEntry *entry) {
    const Item mesh = bsc_item_key(reader, model, "mesh"),
               specimen = bsc_item_key(reader, model, "specimen");
    if (!mesh.node == !specimen.node)
        return REFUSE(reader, model, "give either a mesh or a specimen");
    TRY(mesh.node ? read_mesh(reader, mesh, &entry->mesh)
                  : read_specimen(reader, specimen, &entry->specimen));
    uint64_t *fingerprint = &reader->problem->fingerprint;
    *fingerprint = bsc_fingerprint(*fingerprint, &entry->mesh.fingerprint, sizeof *fingerprint);
    return bsc_item_optional_quantity(reader, bsc_item_key(reader, model, "refine"), MAY_USE_SIZE,
                                      &entry->refine);
}

static bsc_status read_within(const Reader *reader, Item item, double least, double most,
                              double *value) {
    if (item.node)
        TRY(bsc_item_number(reader, item, value));
    if (*value < least || *value > most)
        return REFUSE(reader, item, "must be between %g and %g, not %g", least, most, *value);
    return BSC_OK;
}

static bsc_status read_path(const Reader *reader, Item map, PathOptions *path) {
    static const char *const keys[] = {"drop", "tolerance"};
    *path = DEFAULT_PATH_OPTIONS;
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_within(reader, bsc_item_key(reader, map, "drop"), 1e-6, 0.999, &path->drop));
    return read_within(reader, bsc_item_key(reader, map, "tolerance"), 1e-10, 1e-4,
                       &path->tolerance);
}

bsc_status bsc_read_model(const Reader *reader, Item model) {
    static const char *const keys[] = {"mesh",      "specimen",  "refine",          "plane",
                                       "thickness", "materials", "supports",        "loads",
                                       "platens",   "gauge",     "reference_force", "path"};
    static const char *const planes[] = {[PLANE_STRESS] = "stress", [PLANE_STRAIN] = "strain"};
    if (!model.node)
        return BSC_OK;
    ModelEntry *entry = reader->problem->model = NEW(reader->pool, ModelEntry, 1);
    if (!entry)
        return NO_MEMORY(reader->error);
    size_t plane = 0;
    entry->origin = model.origin;
    TRY(bsc_item_keys(reader, model, CHOICES(keys)));
    TRY(read_shape(reader, model, entry));
    TRY(bsc_item_choice(reader, bsc_item_key(reader, model, "plane"), CHOICES(planes), &plane));
    entry->plane = (Plane)plane;
    TRY(bsc_item_quantity(reader, bsc_item_key(reader, model, "thickness"), 0, &entry->thickness));
    TRY(bsc_read_materials(reader, bsc_item_key(reader, model, "materials"), entry));
    TRY(bsc_read_boundaries(reader, model, entry));
    return read_path(reader, bsc_item_key(reader, model, "path"), &entry->path);
}
