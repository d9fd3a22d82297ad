/* The mesh, the regions and the boundaries of a case, in numbers. */
#include "mechanics/fem/discretise.h"
#include "mechanics/mesh/pick.h"
#include "mechanics/mesh/refine.h"
#include "study/model/continuum.h"

#include <math.h>

enum { MAX_REFINEMENTS = 10 }; /* which make a million plane elements of one */
enum { MAX_LAYERS = 10000 };

typedef struct {
    Pool *pool;
    const ModelEntry *entry;
    Scope scope;
    Mesh *mesh;
    Setup setup; /* of a specimen that has a force; otherwise empty */
    Error *error;
} BodyBuilder;

/* Both leave the value as it is if the quantity is absent. */
static bsc_status take_positive(const BodyBuilder *builder, const Quantity *quantity,
                                double *value) {
    return evaluate_positive(quantity, builder->scope, value, builder->error);
}

static bsc_status take_finite(const BodyBuilder *builder, const Quantity *quantity, double *value) {
    if (is_present(quantity))
        *value = bsc_expression_value(&quantity->expression, builder->scope);
    if (!isfinite(*value) && is_present(quantity))
        return BAD_INPUT_AT(builder->error, quantity->location,
                            "must be a finite number, but is %g", *value);
    return BSC_OK;
}

/* Where the library chooses the sizes, those of the case count only if a support, a load or a gauge
 * is picked by its coordinates, which may be those of a node that only they make. */
static bool needs_given_sizes(const ModelEntry *entry) {
    bool needs = !entry->accuracy.is_asked ||
                 (entry->gauge && (!entry->gauge->from.name || !entry->gauge->to.name));
    for (size_t b = 0; b < entry->boundary_count; b++)
        needs = needs || !entry->boundaries[b].where.name;
    return needs;
}

/* An optional notch may be 0, so that a sweep can leave it out. Its width is then not read. */
static bool is_no_notch(const BodyBuilder *builder, Dimension d) {
    const GeometryEntry *entry = &builder->entry->specimen;
    const Quantity *notch = &entry->dimensions[SIZE_NOTCH];
    return (d == SIZE_NOTCH || d == SIZE_NOTCH_WIDTH) &&
           (entry->geometry->optional & DIMENSION_BIT(SIZE_NOTCH)) != 0 && is_present(notch) &&
           bsc_expression_value(&notch->expression, builder->scope) == 0;
}

static bsc_status take_whole_number(const BodyBuilder *builder, const Quantity *quantity, int least,
                                    int most, size_t *number) {
    double value = 0;
    TRY(take_finite(builder, quantity, &value));
    if (is_present(quantity) && (value < least || value > most || value != floor(value)))
        return BAD_INPUT_AT(builder->error, quantity->location,
                            "must be a whole number from %d to %d, but is %g", least, most, value);
    *number = (size_t)value;
    return BSC_OK;
}

static bsc_status take_layers(const BodyBuilder *builder, EvenLayers *layers) {
    TRY(take_positive(builder, &builder->entry->extrusion, &layers->length));
    return take_whole_number(builder, &builder->entry->layers, 1, MAX_LAYERS, &layers->count);
}

static bsc_status take_dimensions(const BodyBuilder *builder, GeometrySpec *spec) {
    const GeometryEntry *entry = &builder->entry->specimen;
    *spec = (GeometrySpec){.geometry = entry->geometry, .element = entry->element};
    for (Dimension d = 0; d < DIMENSION_COUNT; d++)
        if (!is_no_notch(builder, d))
            TRY(take_positive(builder, &entry->dimensions[d], &spec->dimensions[d]));
    return take_layers(builder, &spec->extrusion);
}

static bsc_status make_specimen(BodyBuilder *builder) {
    const GeometryEntry *entry = &builder->entry->specimen;
    GeometrySpec spec;
    Setup *setup = &builder->setup;
    TRY(take_dimensions(builder, &spec));
    if (spec.dimensions[SIZE_ELEMENT] == 0 && !builder->entry->accuracy.is_asked)
        return BAD_INPUT_AT(builder->error, entry->location,
                            "element_size is missing: give it, or let the mesh be chosen with "
                            "--adapt or an accuracy block");
    if (!needs_given_sizes(builder->entry))
        spec.dimensions[SIZE_ELEMENT] = 0;
    if (spec.geometry->is_round && builder->entry->accuracy.is_asked) /* so that it stays round */
        spec.element = spec.element->corners->quadratic;

    TRY(bsc_at_location(
        bsc_geometry_mesh(builder->pool, &spec, builder->mesh, setup, builder->error),
        entry->location, builder->error));
    if (!is_present(&entry->force))
        setup->boundary_count = 0;
    for (size_t b = 0; b < setup->boundary_count; b++)
        setup->boundaries[b].location = entry->location;
    return BSC_OK;
}

static bsc_status refine(const BodyBuilder *builder) {
    const Quantity *quantity = &builder->entry->refine;
    size_t times = 0;
    TRY(take_whole_number(builder, quantity, 0, MAX_REFINEMENTS, &times));
    for (size_t k = 0; k < times && needs_given_sizes(builder->entry); k++)
        TRY(bsc_at_location(bsc_mesh_refine(builder->pool, builder->mesh, builder->error),
                            quantity->location, builder->error));
    return BSC_OK;
}

/* A mesh that is refined gets new groups, in the same order. */
static void follow_groups(Setup *setup, const Group *coarse, const Group *fine) {
    for (size_t b = 0; b < setup->boundary_count; b++)
        setup->boundaries[b].group = fine + (setup->boundaries[b].group - coarse);
    if (setup->gauge.from) {
        setup->gauge.from = fine + (setup->gauge.from - coarse);
        setup->gauge.to = fine + (setup->gauge.to - coarse);
    }
}

static bsc_status extrude(const BodyBuilder *builder) {
    EvenLayers layers = {0};
    TRY(take_layers(builder, &layers));
    return bsc_at_location(
        bsc_mesh_extrude_evenly(builder->pool, layers, NULL, builder->mesh, builder->error),
        builder->entry->extrusion.location, builder->error);
}

static bsc_status make_mesh(BodyBuilder *builder) {
    const ModelEntry *entry = builder->entry;
    if (entry->specimen.geometry)
        TRY(make_specimen(builder));
    else if (is_present(&entry->extrusion))
        TRY(extrude(builder));
    const Group *coarse = builder->mesh->groups;
    TRY(refine(builder));
    if (entry->accuracy.is_asked)
        TRY(bsc_mesh_grade(builder->pool, &entry->meshing.plan, builder->mesh, builder->error));
    else if (entry->meshing.plan.halvings > 0)
        TRY(bsc_mesh_refine(builder->pool, builder->mesh, builder->error));
    follow_groups(&builder->setup, coarse, builder->mesh->groups);
    return BSC_OK;
}

static bsc_status pick(const BodyBuilder *builder, const Selection *selection,
                       const Group **group) {
    Cuboid span = {even_vector(-INFINITY), even_vector(INFINITY)};
    double *const ends[AXES][2] = {
        {&span.low.x, &span.high.x}, {&span.low.y, &span.high.y}, {&span.low.z, &span.high.z}};
    for (size_t axis = 0; axis < AXES; axis++)
        for (size_t end = 0; end < 2; end++)
            TRY(take_finite(builder, &selection->ranges[axis][end], ends[axis][end]));
    if (span.low.x > span.high.x || span.low.y > span.high.y || span.low.z > span.high.z)
        return BAD_INPUT_AT(builder->error, selection->location, "give a range's lower end first");
    Group *picked = NEW(builder->pool, Group, 1);
    TRY(POOL_STATUS(builder->pool, builder->error));
    *group = picked;
    return bsc_at_location(
        bsc_mesh_pick(builder->pool, builder->mesh, span, "at", picked, builder->error),
        selection->location, builder->error);
}

static bsc_status find_group(const BodyBuilder *builder, const Selection *selection,
                             bool of_elements, const Group **group) {
    if (!selection->name)
        return pick(builder, selection, group);
    return bsc_at_location(
        bsc_mesh_group(builder->mesh, selection->name, of_elements, group, builder->error),
        selection->location, builder->error);
}

static bsc_status take_displacements(const BodyBuilder *builder, const BoundaryEntry *entry,
                                     Boundary *boundary) {
    for (size_t f = 0; f < AXES; f++)
        TRY(take_finite(builder, &entry->displacement[f], &boundary->displacement[f]));
    return BSC_OK;
}

static bsc_status take_boundary(const BodyBuilder *builder, const BoundaryEntry *entry,
                                Boundary *boundary) {
    const LoadType *type = entry->boundary.load.type;
    *boundary = entry->boundary;
    TRY(find_group(builder, &entry->where, type && type->carrier == ON_ELEMENTS, &boundary->group));
    return take_displacements(builder, entry, boundary);
}

static bsc_status take_boundaries(const BodyBuilder *builder, DiscretisationSpec *spec) {
    const ModelEntry *entry = builder->entry;
    Boundary *boundaries = NEW(builder->pool, Boundary, MAX_FIXTURES + entry->boundary_count);
    TRY(POOL_STATUS(builder->pool, builder->error));
    spec->boundaries = boundaries;
    for (size_t b = 0; b < builder->setup.boundary_count; b++)
        boundaries[spec->boundary_count++] = builder->setup.boundaries[b];
    for (size_t b = 0; b < entry->boundary_count; b++)
        TRY(take_boundary(builder, &entry->boundaries[b], &boundaries[spec->boundary_count++]));
    spec->gauge = builder->setup.gauge;
    if (!entry->gauge)
        return BSC_OK;
    spec->gauge =
        (Gauge){.direction = entry->gauge->direction, .location = entry->gauge->from.location};
    TRY(find_group(builder, &entry->gauge->from, false, &spec->gauge.from));
    return find_group(builder, &entry->gauge->to, false, &spec->gauge.to);
}

static bsc_status take_regions(const BodyBuilder *builder, DiscretisationSpec *spec) {
    const ModelEntry *entry = builder->entry;
    Region *regions = NEW(builder->pool, Region, entry->region_count);
    TRY(POOL_STATUS(builder->pool, builder->error));
    spec->regions = regions;
    spec->region_count = entry->region_count;
    for (size_t r = 0; r < entry->region_count; r++) {
        const MaterialEntry *material = &entry->materials[r];
        regions[r] = (Region){.law = material->law, .location = material->where.location};
        TRY(find_group(builder, &material->where, true, &regions[r].group));
    }
    return BSC_OK;
}

bsc_status bsc_continuum_body(Pool *pool, const ModelEntry *entry, Scope scope,
                              Discretisation *body, Error *error) {
    BodyBuilder builder = {.pool = pool,
                           .entry = entry,
                           .scope = scope,
                           .mesh = COPY(pool, Mesh, &entry->mesh, 1),
                           .error = error};
    DiscretisationSpec spec = {.mesh = builder.mesh,
                               .element_type = entry->element_type,
                               .thickness = entry->element_type->plane == SOLID,
                               .bar_count = entry->bar_count,
                               .location = entry->location};
    TRY(POOL_STATUS(pool, error));
    TRY(make_mesh(&builder));
    TRY(take_positive(&builder, &entry->thickness, &spec.thickness));
    TRY(take_positive(&builder, &entry->reference_force, &spec.reference_force));
    TRY(take_regions(&builder, &spec));
    TRY(take_boundaries(&builder, &spec));
    return bsc_discretise(pool, &spec, body, error);
}

static bsc_status take_moved(const BodyBuilder *builder, const GeometrySpec *before,
                             Boundary *typed, DiscretisationSpec *spec) {
    const ModelEntry *entry = builder->entry;
    GeometrySpec after;
    TRY(take_dimensions(builder, &after));
    if (after.geometry)
        TRY(bsc_geometry_morph(before, &after, builder->mesh->node_count, builder->mesh->nodes,
                               builder->error));
    for (size_t node = 0; before->extrusion.length > 0 && node < builder->mesh->node_count; node++)
        builder->mesh->nodes[node].z *= after.extrusion.length / before->extrusion.length;
    for (size_t b = 0; b < entry->boundary_count; b++)
        TRY(take_displacements(builder, &entry->boundaries[b], &typed[b]));
    TRY(take_positive(builder, &entry->thickness, &spec->thickness));
    return take_positive(builder, &entry->reference_force, &spec->reference_force);
}

bsc_status bsc_continuum_moved_body(Pool *pool, const ModelEntry *entry, Scope scope, size_t slot,
                                    double change, const Discretisation *body,
                                    Discretisation *moved, Error *error) {
    DiscretisationSpec spec = body->spec;
    const BodyBuilder builder = {.pool = pool,
                                 .entry = entry,
                                 .scope = scope,
                                 .mesh = COPY(pool, Mesh, spec.mesh, 1),
                                 .error = error};
    Boundary *boundaries = COPY(pool, Boundary, spec.boundaries, spec.boundary_count);
    Vector3 *nodes = COPY(pool, Vector3, spec.mesh->nodes, spec.mesh->node_count);
    const double value = scope.slots[slot];
    GeometrySpec before;
    TRY(POOL_STATUS(pool, error));
    TRY(take_dimensions(&builder, &before));
    builder.mesh->nodes = nodes;
    spec.mesh = builder.mesh;
    spec.boundaries = boundaries;
    scope.slots[slot] += change;
    const bsc_status status = take_moved(
        &builder, &before, boundaries + spec.boundary_count - entry->boundary_count, &spec);
    scope.slots[slot] = value;
    return status == BSC_OK ? bsc_discretise(pool, &spec, moved, error) : status;
}
