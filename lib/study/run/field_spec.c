/* A field's values are correlated only within a zone: a block, a material's region, or both. With
 * blocks that hold n RVEs each, a value is the weakest of n links. */
#include "study/run/field_spec.h"

#include <math.h>
#include <stdlib.h>

/* A zone's number holds the region and the block's place along each axis, in this many bits each.
 */
enum { ZONE_BITS = 16 };

/* Keeps a point on the edge of a block, or a block of exactly one RVE, from being rounded down. */
static const double ROUNDING = 1e-9;

/* The share of a dimension by which the points are moved, for the rate of their correlation. It is
 * well above the error of a large field's matrix. */
static const double SMALL_CHANGE = 3e-3;

static const RandomEntry *entry_of(const Instance *instance, size_t field) {
    return &instance->problem->randoms[instance->problem->variable_count + field];
}

static const Quantity *length_along(const RandomEntry *entry, size_t axis) {
    return &entry->lengths[axis < entry->length_count ? axis : 0];
}

static bsc_status check_lengths(const Instance *instance, const RandomEntry *entry, Points points) {
    for (size_t k = 0; k < entry->length_count; k++)
        TRY(positive_value(instance, &entry->lengths[k], &(double){0}));
    if (entry->length_count > 1 && points.count > 0 && entry->length_count != points.dimension)
        return BAD_INPUT_AT(instance->error, entry->lengths[0].location,
                            "expected one length, or one for each of the %zu axes, not %zu",
                            points.dimension, entry->length_count);
    return positive_value(instance, &entry->rve_size, &(double){0});
}

/* Starts each point's zone as its region, or 0, and returns the measure of the field's elements. */
static double mark_regions(const Instance *instance, size_t field, size_t *zones) {
    const Model *model = instance->model;
    double total = 0;
    for (size_t e = 0; e < model->element_count; e++) {
        const ModelElement *element = &model->elements[e];
        if (bsc_model_value_index(model, e, instance->problem->variable_count + field) == NO_VALUE)
            continue;
        *zones++ = entry_of(instance, field)->by_region ? element->region : 0;
        total += element->measure;
    }
    return total;
}

/* Blocks are laid from the lower left corner of the whole mesh, so that all fields share them. */
static double first_block_edge(const Instance *instance, Points points, size_t axis) {
    double least = INFINITY;
    const Mesh *mesh = instance->model ? instance->model->mesh : NULL;
    for (size_t i = 0; mesh && i < mesh->node_count; i++)
        least = fmin(least, coordinate(mesh->nodes[i], axis));
    for (size_t i = 0; i < points.count; i++)
        least = fmin(least, points.coordinates[i * points.dimension + axis]);
    return least;
}

static bsc_status mark_blocks(const Instance *instance, const RandomEntry *entry, Points points,
                              size_t *zones) {
    for (size_t k = 0; k < points.dimension; k++) {
        const double edge = first_block_edge(instance, points, k);
        const double side = value_of(instance, length_along(entry, k));
        for (size_t i = 0; i < points.count; i++) {
            const double place =
                (points.coordinates[i * points.dimension + k] - edge) / side + ROUNDING;
            if (!(place < 1 << ZONE_BITS))
                return BAD_INPUT_AT(instance->error, length_along(entry, k)->location,
                                    "this makes more than %d blocks along an axis", 1 << ZONE_BITS);
            zones[i] = zones[i] << ZONE_BITS | (size_t)place;
        }
    }
    return BSC_OK;
}

static int compare_zones(const void *first, const void *second) {
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    return (a > b) - (a < b);
}

static size_t count_distinct(size_t count, size_t *zones) {
    size_t distinct = 1;
    qsort(zones, count, sizeof *zones, compare_zones);
    for (size_t i = 1; i < count; i++)
        distinct += zones[i] != zones[i - 1];
    return distinct;
}

/* Also gives the mean length, area or volume of a block. */
static bsc_status find_zones(const Instance *instance, size_t field, FieldSpec *spec,
                             double *measure) {
    const Points *points = &spec->points;
    const RandomEntry *entry = entry_of(instance, field);
    const bool blocks = entry->kernel == &bsc_block_kernel;
    if (!blocks && !entry->by_region)
        return BSC_OK;
    size_t *zones = NEW(instance->pool, size_t, points->count);
    TRY(POOL_STATUS(instance->pool, instance->error));
    spec->zones = zones;
    const double total = instance->model ? mark_regions(instance, field, zones) : 0;
    if (!blocks)
        return BSC_OK;
    TRY(mark_blocks(instance, entry, *points, zones));
    size_t *sorted = COPY(instance->pool, size_t, zones, points->count);
    TRY(POOL_STATUS(instance->pool, instance->error));
    for (size_t k = 0; k < points->dimension; k++)
        *measure *= value_of(instance, length_along(entry, k));
    if (total > 0) /* blocks are cut by the boundary, and none is smaller than an element */
        *measure = total / (double)count_distinct(points->count, sorted);
    return BSC_OK;
}

bsc_status bsc_field_spec(const Instance *instance, size_t field, FieldSpec *spec) {
    const RandomEntry *entry = entry_of(instance, field);
    const double along_x = value_of(instance, &entry->lengths[0]), s = instance_size(instance);
    double block_measure = 1;
    *spec = (FieldSpec){.kernel = entry->kernel,
                        .points =
                            instance->model ? instance->model->field_points[field] : entry->points};
    TRY(check_lengths(instance, entry, spec->points));
    TRY(find_zones(instance, field, spec, &block_measure));
    /* Distances grow with s, which is the same as the length l/s on the points as given. */
    spec->length = entry->length_factor * along_x / s;
    for (size_t k = 1; k < entry->length_count; k++)
        spec->log_aspect[k] = log(value_of(instance, &entry->lengths[k]) / along_x);
    if (!is_present(&entry->rve_size) || spec->points.count == 0)
        return BSC_OK;
    spec->log_links = log(block_measure) + (double)spec->points.dimension *
                                               log(s / value_of(instance, &entry->rve_size));
    if (spec->log_links < -ROUNDING)
        return BAD_INPUT_AT(
            instance->error, entry->rve_size.location,
            "a block must hold at least one RVE, but holds %.3g on average: make the blocks larger",
            exp(spec->log_links));
    spec->log_links = fmax(spec->log_links, 0);
    return BSC_OK;
}

static double relative_rate(const Instance *instance, const Quantity *quantity, size_t slot) {
    return bsc_expression_derivative(&quantity->expression, instance->scope, slot) /
           value_of(instance, quantity);
}

FieldSpec bsc_field_spec_rates(const Instance *instance, size_t field, size_t slot) {
    const RandomEntry *entry = entry_of(instance, field);
    const FieldSpec *spec = &instance->spec.fields[field];
    const double of_size = slot == SIZE_SLOT ? 1 / instance_size(instance) : 0;
    const double along_x = relative_rate(instance, &entry->lengths[0], slot);
    FieldSpec rates = {.length = spec->length * (along_x - of_size)};
    for (size_t k = 1; k < entry->length_count; k++)
        rates.log_aspect[k] = relative_rate(instance, &entry->lengths[k], slot) - along_x;
    if (is_present(&entry->rve_size))
        rates.log_links = (double)spec->points.dimension *
                          (of_size - relative_rate(instance, &entry->rve_size, slot));
    return rates;
}

/* The velocities of a field's points, and the relative rate of their elements' measure. */
static double move_field(const Instance *instance, size_t field, const ModelMotion *motion,
                         double *velocities) {
    const Model *model = instance->model;
    double total = 0, growth = 0;
    for (size_t e = 0; e < model->element_count; e++) {
        const Cell *cell = model->elements[e].cell;
        if (bsc_model_value_index(model, e, instance->problem->variable_count + field) == NO_VALUE)
            continue;
        const Vector3 shift = point_moved(bsc_cell_centroid(motion->meshes[1], cell), -1,
                                          bsc_cell_centroid(motion->meshes[0], cell));
        for (size_t axis = 0; axis < model_dimension(model); axis++)
            *velocities++ = coordinate(shift, axis) / (2 * motion->step);
        total += model->elements[e].measure;
        growth +=
            bsc_cell_measure(motion->meshes[1], cell) - bsc_cell_measure(motion->meshes[0], cell);
    }
    return total > 0 ? growth / total / (2 * motion->step) : 0;
}

static bsc_status add_motion(Pool *scratch, const Instance *instance, size_t slot,
                             FieldSpec *rates) {
    const double value = fabs(instance->scope.slots[slot]);
    ModelMotion motion;
    TRY(instance->model->type->reshape(scratch, instance->model, slot, &motion, instance->error));
    for (size_t f = 0; motion.shape && f < instance->problem->field_count; f++) {
        double *velocities =
            NEW(instance->pool, double,
                model_dimension(instance->model) * instance->spec.fields[f].points.count);
        TRY(POOL_STATUS(instance->pool, instance->error));
        const double growth = move_field(instance, f, &motion, velocities);
        rates[f].points.coordinates = velocities;
        rates[f].small_change = SMALL_CHANGE * (value > 0 ? value : 1);
        rates[f].log_links += is_present(&entry_of(instance, f)->rve_size) ? growth : 0;
    }
    return BSC_OK;
}

bsc_status bsc_add_field_motion(const Instance *instance, size_t slot, FieldSpec *rates) {
    Pool scratch = {0};
    if (!instance->model || instance->problem->field_count == 0 ||
        !(instance->problem->model->specimen.geometry ||
          is_present(&instance->problem->model->extrusion)) ||
        !bsc_body_names(instance->problem->model, slot))
        return BSC_OK;
    const bsc_status status = add_motion(&scratch, instance, slot, rates);
    bsc_pool_release(&scratch);
    return status;
}
