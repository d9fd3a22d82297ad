/* Records a model's load path and its state at the peak. */
#include "study/run/snapshot.h"

#include "study/run/chart.h"

/* The components that a body lacks are not written, and the last three only with bars. */
enum {
    DAMAGE,
    STRENGTH,
    THRESHOLD,
    MODULUS,
    STRESS,
    STRAIN = STRESS + TENSOR_COUNT,
    REGION = STRAIN + TENSOR_COUNT,
    TAG,
    BAR,
    STEEL_STRESS,
    STEEL_STRAIN,
    CELL_VALUE_COUNT
};

static const char *const cell_names[CELL_VALUE_COUNT] = {
    "damage",    "strength",  "kappa0",    "young",     "stress_xx", "stress_yy",  "stress_xy",
    "stress_zz", "stress_yz", "stress_xz", "strain_xx", "strain_yy", "strain_xy",  "strain_zz",
    "strain_yz", "strain_xz", "material",  "element",   "bar",       "bar_stress", "bar_strain"};

static const char *cell_name(Plane plane, size_t k) {
    const size_t component = k >= STRESS && k < REGION ? (k - STRESS) % TENSOR_COUNT : XX;
    if (plane == AXISYMMETRIC && component == ZZ)
        return k < STRAIN ? "stress_hoop" : "strain_hoop";
    return plane == SOLID || component < PLANE_COMPONENTS ? cell_names[k] : NULL;
}

static bsc_status record_path(Pool *pool, const Instance *instance, Record *result) {
    const Model *model = instance->model;
    const size_t count = model->path.step_count + 1, peak = model->path.peak_step + 1;
    double *loads = NEW(pool, double, count), *openings = NEW(pool, double, count);
    TRY(POOL_STATUS(pool, instance->error));
    for (size_t k = 1; k < count; k++) {
        const PathPoint point = model->type->path_point(model, k - 1);
        loads[k] = point.load;
        openings[k] = point.opening;
    }
    Record *chart =
        bsc_chart(result, (ChartSpec){"load-opening", "Load against opening",
                                      model->has_gauge ? "gauge opening" : "largest displacement",
                                      "load factor λ", LINEAR_SCALE, LINEAR_SCALE});
    bsc_chart_series(chart, "path", CURVE, count, openings, loads);
    bsc_chart_series(chart, "peak", MARKS, 1, openings + peak, loads + peak);
    return BSC_OK;
}

enum { NODE_VALUE_COUNT = 2 * AXES };

/* The cells and their nodes so far. */
typedef struct {
    size_t node_count, cell_count, listed, room;
    double *columns; /* the coordinates and then the displacements, each with `room` */
    double *types, *nodes;
    double size;
} SnapshotGrid;

static size_t add_node(SnapshotGrid *grid, Vector3 at, Vector3 moved) {
    const double values[NODE_VALUE_COUNT] = {at.x, at.y, at.z, moved.x, moved.y, moved.z};
    for (size_t k = 0; k < NODE_VALUE_COUNT; k++)
        grid->columns[k * grid->room + grid->node_count] = grid->size * values[k];
    return grid->node_count++;
}

/* A piece of a bar is a line with nodes of its own, and a hoop is a point. */
static void add_bar_piece(SnapshotGrid *grid, const BarPieceState *piece) {
    const Shape *shape =
        point_distance(piece->ends[0], piece->ends[1]) > 0 ? &bsc_line2 : &bsc_point;
    grid->types[grid->cell_count++] = shape->gmsh_type;
    for (size_t end = 0; end < shape->node_count; end++)
        grid->nodes[grid->listed++] =
            (double)add_node(grid, piece->ends[end], piece->displacements[end]);
}

/* Nodes that are in no element are left out. */
static bsc_status record_geometry(Pool *pool, const Instance *instance, const FieldView *view,
                                  Record *snapshot) {
    static const char *const keys[NODE_VALUE_COUNT] = {"x", "y", "z", "ux", "uy", "uz"};
    const Model *model = instance->model;
    const Mesh *mesh = model->mesh;
    const size_t cells = model->element_count + view->bar_count,
                 room = mesh->node_count + 2 * view->bar_count;
    size_t *places = NEW(pool, size_t, mesh->node_count); /* from 1 */
    SnapshotGrid grid = {
        .room = room,
        .columns = NEW(pool, double, NODE_VALUE_COUNT *room),
        .types = NEW(pool, double, cells),
        .nodes = NEW(pool, double,
                     (mesh->dimension == 3 ? MAX_NODES : bsc_quadrilateral9.node_count) * cells),
        .size = instance_size(instance)};
    TRY(POOL_STATUS(pool, instance->error));
    for (size_t e = 0; e < model->element_count; e++) {
        const Cell *cell = model->elements[e].cell;
        grid.types[grid.cell_count++] = cell->shape->gmsh_type;
        for (size_t i = 0; i < cell->shape->node_count; i++) {
            const size_t node = cell->nodes[i];
            if (places[node] == 0)
                places[node] = 1 + add_node(&grid, mesh->nodes[node], view->displacements[node]);
            grid.nodes[grid.listed++] = (double)(places[node] - 1);
        }
    }
    for (size_t k = 0; k < view->bar_count; k++)
        add_bar_piece(&grid, &view->bars[k]);
    for (size_t k = 0; k < NODE_VALUE_COUNT; k++)
        if (k % AXES < mesh->dimension)
            bsc_record_array(snapshot, keys[k], grid.node_count, grid.columns + k * room);
    bsc_record_array(snapshot, "type", cells, grid.types);
    bsc_record_array(snapshot, "nodes", grid.listed, grid.nodes);
    return BSC_OK;
}

/* Means over the element's Gauss points. The strength E κ0 is the tension that starts damage. */
static void cell_values(const Model *model, const FieldView *view, size_t e, double *values) {
    const ModelElement *element = &model->elements[e];
    const double measure = element->measure;
    for (size_t g = view->first_point[e]; g < view->first_point[e + 1]; g++) {
        const PointState *point = &view->points[g];
        values[DAMAGE] += point->measure / measure * point->damage;
        for (size_t k = 0; k < TENSOR_COUNT; k++) {
            values[STRESS + k] += point->measure / measure * point->stress[k];
            values[STRAIN + k] += point->measure / measure * point->strain[k];
        }
    }
    values[THRESHOLD] = model->states[e].kappa0;
    values[MODULUS] = model->states[e].young;
    values[STRENGTH] = values[MODULUS] * values[THRESHOLD];
    values[REGION] = (double)element->region + 1;
    values[TAG] = (double)element->cell->tag;
}

static void bar_values(const BarPieceState *piece, double *values) {
    values[BAR] = (double)piece->bar + 1;
    values[STEEL_STRESS] = piece->stress;
    values[STEEL_STRAIN] = piece->strain;
}

static bsc_status record_cells(Pool *pool, const Instance *instance, const FieldView *view,
                               Record *cells) {
    const Model *model = instance->model;
    const Case *problem = instance->problem;
    const size_t count = model->element_count + view->bar_count;
    double *columns = NEW(pool, double, CELL_VALUE_COUNT *count);
    TRY(POOL_STATUS(pool, instance->error));
    for (size_t e = 0; e < count; e++) {
        double values[CELL_VALUE_COUNT] = {0};
        if (e < model->element_count)
            cell_values(model, view, e, values);
        else
            bar_values(&view->bars[e - model->element_count], values);
        for (size_t k = 0; k < CELL_VALUE_COUNT; k++)
            columns[k * count + e] = values[k];
    }
    for (size_t k = 0; k < (view->bar_count > 0 ? CELL_VALUE_COUNT : BAR); k++)
        if (cell_name(model->plane, k))
            bsc_record_array(cells, cell_name(model->plane, k), count, columns + k * count);
    for (size_t f = 0; f < problem->field_count; f++) {
        const char *key =
            bsc_pool_print(pool, "field_%s", problem->randoms[problem->variable_count + f].name);
        TRY(POOL_STATUS(pool, instance->error));
        for (size_t e = 0; e < model->element_count; e++) {
            const size_t index = bsc_model_value_index(model, e, problem->variable_count + f);
            columns[e] = index == NO_VALUE ? 0 : model->v[index];
        }
        bsc_record_array(cells, key, count, columns);
    }
    return BSC_OK;
}

static bsc_status record_state(Pool *pool, const Instance *instance, Record *result) {
    FieldView view;
    Record *snapshot = bsc_record_map(result, "_snapshot");
    TRY(record_path(pool, instance, result));
    TRY(instance->model->type->view(pool, instance->model, AT_PEAK, &view, instance->error));
    TRY(record_geometry(pool, instance, &view, snapshot));
    return record_cells(pool, instance, &view, bsc_record_map(snapshot, "cells"));
}

bsc_status bsc_record_snapshot(const Instance *instance, const Options *options, Record *result) {
    if (!options->output[0] || !instance->model || instance->model->path.step_count == 0)
        return BSC_OK;
    Pool scratch = {0};
    const bsc_status status = record_state(&scratch, instance, result);
    bsc_pool_release(&scratch);
    return status;
}
