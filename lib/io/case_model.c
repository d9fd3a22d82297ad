/* The section `model`: its mesh, its materials and how its path is followed. */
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

static bsc_status read_number(const Reader *reader, Item map, const char *key, Quantity *number) {
    return bsc_item_quantity(reader, bsc_item_key(reader, map, key),
                             MAY_USE_SIZE | MAY_USE_VARIABLES | MAY_USE_FIELDS, number);
}

/* A map with a `type`, of which one is known. */
static bsc_status expect_typed(const Reader *reader, Item map, const char *type, Choices keys) {
    size_t index = 0;
    TRY(bsc_item_require(reader, map));
    TRY(bsc_item_expect(reader, map, NODE_MAP));
    TRY(bsc_item_choice(reader, bsc_item_key(reader, map, "type"), CHOICES_IN(&type, 1), &index));
    return bsc_item_keys(reader, map, keys);
}

static bsc_status read_damage(const Reader *reader, Item map, Quantity *numbers) {
    static const char *const softening_keys[] = {"type", "a", "b"};
    static const char *const strain_keys[] = {"type", "ratio"};
    const Item softening = bsc_item_key(reader, map, "softening");
    const Item strain = bsc_item_key(reader, map, "equivalent_strain");
    TRY(read_number(reader, map, "kappa0", &numbers[KAPPA0]));
    TRY(expect_typed(reader, softening, "exponential", CHOICES(softening_keys)));
    TRY(read_number(reader, softening, "a", &numbers[SOFTENING_A]));
    TRY(read_number(reader, softening, "b", &numbers[SOFTENING_B]));
    TRY(expect_typed(reader, strain, "modified-von-mises", CHOICES(strain_keys)));
    TRY(read_number(reader, strain, "ratio", &numbers[STRENGTH_RATIO]));
    return read_number(reader, map, "length", &numbers[INTERNAL_LENGTH]);
}

static bsc_status read_material(const Reader *reader, Item map, MaterialEntry *entry) {
    Quantity *numbers = entry->numbers;
    static const char *const laws[] = {"elastic", "gradient-damage"};
    static const char *const keys[] = {"law",       "young",  "poisson",          "kappa0",
                                       "softening", "length", "equivalent_strain"};
    enum { ELASTIC_KEY_COUNT = 3 };
    size_t law = 0;
    entry->where = (Selection){.name = map.name, .origin = map.origin};
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(bsc_item_choice(reader, bsc_item_key(reader, map, "law"), CHOICES(laws), &law));
    TRY(read_number(reader, map, "young", &numbers[YOUNG]));
    TRY(read_number(reader, map, "poisson", &numbers[POISSON]));
    entry->law.regularisation = (Regularisation)law;
    return law != ELASTIC ? read_damage(reader, map, numbers)
                          : bsc_item_keys(reader, map, CHOICES_IN(keys, ELASTIC_KEY_COUNT));
}

static bsc_status read_materials(const Reader *reader, Item map, ModelEntry *model) {
    TRY(bsc_item_require(reader, map));
    TRY(bsc_item_expect(reader, map, NODE_MAP));
    model->region_count = item_count(map);
    if (model->region_count == 0)
        return REFUSE(reader, map, "give a material for each surface group of the mesh");

    model->materials = NEW(reader->pool, MaterialEntry, model->region_count);
    TRY(POOL_STATUS(reader->pool, reader->error));
    for (size_t r = 0; r < model->region_count; r++)
        TRY(read_material(reader, bsc_item_at(reader, map, r), &model->materials[r]));
    return BSC_OK;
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
    TRY(read_materials(reader, bsc_item_key(reader, model, "materials"), entry));
    TRY(bsc_read_boundaries(reader, model, entry));
    return read_path(reader, bsc_item_key(reader, model, "path"), &entry->path);
}
