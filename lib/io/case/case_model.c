/* The section `model`: its mesh or specimen, and how its path is followed. */
#include "core/fingerprint.h"
#include "io/case/item.h"
#include "io/mesh/mesh_reader.h"

/* The defaults of `accuracy`. An error of 0.02 in β is one of 7 % in p_f at β = 3.5. */
static const double DEFAULT_BETA_ERROR = 0.02, DEFAULT_PEAK_ERROR = 0.002,
                    DEFAULT_MAX_ELEMENTS = 200000;

static bsc_status read_mesh(const Reader *reader, Item item, Mesh *mesh) {
    const char *name = "";
    TRY(bsc_item_text(reader, item, &name));
    const char *path =
        bsc_pool_print(reader->pool, "%s%s", *name == '/' ? "" : reader->folder, name);
    TRY(POOL_STATUS(reader->pool, reader->error));
    return bsc_at_location(bsc_mesh_read(reader->pool, path, mesh, reader->error), item.location,
                           reader->error);
}

static bsc_status read_element(const Reader *reader, Item item, GeometryEntry *entry) {
    size_t index = 0;
    if (item.node)
        TRY(bsc_item_choice(reader, item, bsc_shapes(), &index));
    entry->element = !item.node && entry->geometry->is_round ? &bsc_hexahedron20
                                                             : bsc_choice_row(bsc_shapes(), index);
    return entry->geometry->is_round && !entry->element->section
               ? REFUSE(reader, item,
                        "a %s is a solid, and needs an element such as hex20 or tet10",
                        entry->geometry->name)
               : BSC_OK;
}

static bsc_status read_specimen(const Reader *reader, Item map, GeometryEntry *entry) {
    const char *keys[DIMENSION_COUNT + 3] = {[DIMENSION_COUNT] = "type", "element", "force"},
                                       *name = "";
    const Item type = bsc_item_key(reader, map, "type");
    entry->location = map.location;
    TRY(bsc_item_expect(reader, map, NODE_MAP));
    TRY(bsc_item_text(reader, type, &name));
    TRY(bsc_at_location(bsc_geometry_find(name, &entry->geometry, reader->error), type.location,
                        reader->error));
    const unsigned required = entry->geometry->required;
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
    TRY(read_element(reader, bsc_item_key(reader, map, "element"), entry));
    return bsc_item_optional_quantity(reader, bsc_item_key(reader, map, "force"), MAY_VARY,
                                      &entry->force);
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

/* `extrude: 50`, or `extrude: {length: 50, layers: 2}`. */
static bsc_status read_extrusion(const Reader *reader, Item item, ModelEntry *entry) {
    static const char *const keys[] = {"length", "layers"};
    if (!item.node)
        return BSC_OK;
    if (entry->specimen.geometry ? entry->specimen.geometry->is_round : entry->mesh.dimension == 3)
        return REFUSE(reader, item,
                      "this is a solid already; only a plane mesh or specimen can be extruded");
    if (entry->mesh.is_of_rings)
        return REFUSE(reader, item,
                      "%s has CAX elements, so it is axisymmetric, and cannot be extruded",
                      entry->mesh.file);
    if (item.node->kind != NODE_MAP)
        return bsc_item_quantity(reader, item, 0, &entry->extrusion);
    TRY(bsc_item_keys(reader, item, CHOICES(keys)));
    TRY(bsc_item_quantity(reader, bsc_item_key(reader, item, "length"), 0, &entry->extrusion));
    return bsc_item_optional_quantity(reader, bsc_item_key(reader, item, "layers"), MAY_USE_SIZE,
                                      &entry->layers);
}

static bool is_solid(const ModelEntry *entry) {
    return is_present(&entry->extrusion) || entry->mesh.dimension == 3 ||
           (entry->specimen.geometry && entry->specimen.geometry->is_round);
}

static bsc_status read_plane(const Reader *reader, Item model, ModelEntry *entry) {
    const Item plane = bsc_item_key(reader, model, "plane"),
               thickness = bsc_item_key(reader, model, "thickness");
    size_t index = 0;
    entry->element_type = &bsc_solid_element;
    if (is_solid(entry))
        return plane.node || thickness.node
                   ? REFUSE(
                         reader, thickness.node ? thickness : plane,
                         "a solid has no thickness and no plane: its mesh has all three dimensions")
                   : BSC_OK;
    if (entry->specimen.geometry && entry->specimen.element->section)
        return REFUSE(reader,
                      bsc_item_key(reader, bsc_item_key(reader, model, "specimen"), "element"),
                      "a plane specimen has this element only with `extrude`");
    TRY(bsc_item_choice(reader, plane, bsc_element_types(), &index));
    entry->element_type = bsc_choice_row(bsc_element_types(), index);
    if (entry->element_type->plane != AXISYMMETRIC)
        return entry->mesh.is_of_rings
                   ? REFUSE(reader, plane, "%s has CAX elements, so this must be axisymmetric",
                            entry->mesh.file)
                   : bsc_item_quantity(reader, thickness, 0, &entry->thickness);
    return thickness.node ? REFUSE(reader, thickness,
                                   "an axisymmetric body has no thickness: its forces and bar "
                                   "areas are totals round the ring")
                          : BSC_OK;
}

static bsc_status read_within(const Reader *reader, Item item, double least, double most,
                              double *value) {
    if (item.node)
        TRY(bsc_item_number(reader, item, value));
    if (*value < least || *value > most)
        return REFUSE(reader, item, "must be between %g and %g, not %g", least, most, *value);
    return BSC_OK;
}

static bsc_status read_until(const Reader *reader, Item item, bool has_gauge, PathEntry *path) {
    static const char *const ends[] = {
        [UNTIL_FIRST_PEAK] = "first-peak", [UNTIL_COLLAPSE] = "collapse"};
    static const char *const keys[] = {"gauge"};
    size_t until = UNTIL_FIRST_PEAK;
    if (item.node && item.node->kind == NODE_MAP) {
        TRY(bsc_item_keys(reader, item, CHOICES(keys)));
        TRY(bsc_item_quantity(reader, bsc_item_key(reader, item, "gauge"), MAY_VARY,
                              &path->opening));
        until = UNTIL_OPENING;
    } else if (item.node && bsc_item_choice(reader, item, CHOICES(ends), &until) != BSC_OK) {
        bsc_error_append(reader->error, "; an opening is given as {gauge: 0.3}");
        return BSC_BAD_INPUT;
    }
    path->until = (Until)until;
    return until == UNTIL_OPENING && !has_gauge
               ? REFUSE(reader, item,
                        "the model has no gauge: give it one, with from, to and direction")
               : BSC_OK;
}

static bsc_status read_path(const Reader *reader, Item map, ModelEntry *entry) {
    static const char *const keys[] = {"until", "drop", "tolerance"};
    PathEntry *path = &entry->path;
    *path = (PathEntry){.drop = DEFAULT_DROP, .tolerance = DEFAULT_HISTORY_TOLERANCE};
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_until(reader, bsc_item_key(reader, map, "until"),
                   entry->gauge || entry->specimen.geometry, path));
    TRY(read_within(reader, bsc_item_key(reader, map, "drop"), 1e-6, 0.999, &path->drop));
    return read_within(reader, bsc_item_key(reader, map, "tolerance"), 1e-10, 1e-4,
                       &path->tolerance);
}

static bsc_status read_accuracy(const Reader *reader, Item map, AccuracyEntry *accuracy) {
    static const char *const keys[] = {"beta", "peak", "max_elements"};
    double most = DEFAULT_MAX_ELEMENTS;
    *accuracy = (AccuracyEntry){map.node != NULL, DEFAULT_BETA_ERROR, DEFAULT_PEAK_ERROR, 0};
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_within(reader, bsc_item_key(reader, map, "beta"), 1e-4, 0.5, &accuracy->beta));
    TRY(read_within(reader, bsc_item_key(reader, map, "peak"), 1e-5, 0.05, &accuracy->peak));
    const Item budget = bsc_item_key(reader, map, "max_elements");
    TRY(read_within(reader, budget, 1, MAX_MADE_ELEMENTS, &most));
    accuracy->max_elements = (size_t)most;
    return (double)accuracy->max_elements == most
               ? BSC_OK
               : REFUSE(reader, budget, "must be a whole number, not %g", most);
}

/* With Mesh.SaveAll, Gmsh's format 2 keeps the names of the groups but puts no element in any. */
static bool has_lost_its_groups(const Mesh *mesh) {
    for (size_t g = 0; g < mesh->group_count; g++)
        if (mesh->groups[g].count > 0 || mesh->groups[g].tag == 0)
            return false;
    return mesh->group_count > 0;
}

static bsc_status refuse_lost_group(const Mesh *mesh, const Selection *selection, Error *error) {
    const Group *group = NULL;
    if (!selection->name || bsc_mesh_group(mesh, selection->name, true, &group, error) == BSC_OK)
        return BSC_OK;
    bsc_error_append(error,
                     "; no element is in any group, which is what Gmsh's Mesh.SaveAll "
                     "(-save_all) does in format 2: save with Mesh.SaveAll = 0, or in format 4.1");
    return bsc_at_location(BSC_BAD_INPUT, selection->location, error);
}

static bsc_status check_groups_kept(const ModelEntry *entry, Error *error) {
    if (!has_lost_its_groups(&entry->mesh))
        return BSC_OK;
    for (size_t k = 0; k < entry->region_count; k++)
        TRY(refuse_lost_group(&entry->mesh, &entry->materials[k].where, error));
    for (size_t k = 0; k < entry->boundary_count; k++)
        TRY(refuse_lost_group(&entry->mesh, &entry->boundaries[k].where, error));
    if (!entry->gauge)
        return BSC_OK;
    TRY(refuse_lost_group(&entry->mesh, &entry->gauge->from, error));
    return refuse_lost_group(&entry->mesh, &entry->gauge->to, error);
}

bsc_status bsc_read_model(const Reader *reader, Item model) {
    static const char *const keys[] = {"mesh",      "specimen",  "refine",   "plane",
                                       "thickness", "materials", "supports", "loads",
                                       "platens",   "bars",      "gauge",    "reference_force",
                                       "path",      "accuracy",  "extrude"};
    if (!model.node)
        return BSC_OK;
    ModelEntry *entry = reader->problem->model = NEW(reader->pool, ModelEntry, 1);
    if (!entry)
        return NO_MEMORY(reader->error);
    entry->location = model.location;
    TRY(bsc_item_keys(reader, model, CHOICES(keys)));
    TRY(read_shape(reader, model, entry));
    TRY(read_extrusion(reader, bsc_item_key(reader, model, "extrude"), entry));
    TRY(read_plane(reader, model, entry));
    TRY(bsc_read_materials(reader, bsc_item_key(reader, model, "materials"), entry));
    TRY(bsc_read_boundaries(reader, model, entry));
    TRY(bsc_read_bars(reader, bsc_item_key(reader, model, "bars"), entry));
    TRY(check_groups_kept(entry, reader->error));
    TRY(read_accuracy(reader, bsc_item_key(reader, model, "accuracy"), &entry->accuracy));
    return read_path(reader, bsc_item_key(reader, model, "path"), entry);
}
