/* At any place x, the normal of a field is c(x) = Σ ρ0(x, x_j) y_j. So each y_j is shared out among
 * the new elements that take the place of its own, by their measures, and c hardly changes. */
#include "study/adapt/transfer.h"

#include "core/number.h"
#include "linalg/cuboid_tree.h"
#include "linalg/dense.h"

typedef struct {
    const Model *model;
    size_t random;
    double length;      /* of its correlation */
    CuboidTree centres; /* of the elements that have a value */
} FieldElements;

static size_t value_at(const FieldElements *field, size_t element) {
    return bsc_model_value_index(field->model, element, field->random);
}

static FieldElements elements_of(Pool *scratch, const Instance *instance, size_t random) {
    const Model *model = instance->model;
    FieldElements field = {model,
                           random,
                           instance->spec.fields[random - instance->problem->variable_count].length,
                           {0, NEW(scratch, TreeItem, model->element_count)}};
    for (size_t e = 0; field.centres.items && e < model->element_count; e++)
        if (value_at(&field, e) != NO_VALUE)
            field.centres.items[field.centres.count++] =
                (TreeItem){.box = cuboid_around(model->elements[e].centre, 0), .index = e};
    bsc_tree_build(field.centres);
    return field;
}

static size_t nearest(const FieldElements *field, Vector3 to) {
    return bsc_tree_nearest(field->centres, to, (TreeShapes){0});
}

/* An element that is nearest to no new one has been merged into a larger. One that is wide beside
 * the correlation length stands for its centre, and stays there. */
static void transfer_field(const FieldElements *old, const double *y, const FieldElements *new,
                           bool is_halved, size_t *parents, double *measures, double *result) {
    const ModelElement *elements = new->model->elements;
    for (size_t e = 0; e < new->model->element_count; e++)
        if (value_at(new, e) != NO_VALUE) {
            parents[e] =
                is_halved ? e >> model_dimension(new->model) : nearest(old, elements[e].centre);
            if (old->model->elements[parents[e]].size < old->length)
                measures[parents[e]] += elements[e].measure;
        }
    for (size_t e = 0; e < new->model->element_count; e++)
        if (value_at(new, e) != NO_VALUE)
            result[value_at(new, e)] =
                measures[parents[e]] > 0
                    ? y[value_at(old, parents[e])] * elements[e].measure / measures[parents[e]]
                    : 0;
    for (size_t e = 0; e < old->model->element_count; e++)
        if (value_at(old, e) != NO_VALUE && measures[e] == 0)
            result[value_at(new, nearest(new, old->model->elements[e].centre))] +=
                y[value_at(old, e)];
}

static bsc_status transfer_fields(Pool *scratch, const Instance *from, const double *y,
                                  const Instance *to, double *result) {
    const bool is_halved = meshing_of(to).plan.halvings == meshing_of(from).plan.halvings + 1 &&
                           to->model->element_count == from->model->element_count
                                                           << model_dimension(from->model);
    for (size_t r = from->problem->variable_count; r < random_count(from->problem); r++) {
        const FieldElements old = elements_of(scratch, from, r);
        const FieldElements new = elements_of(scratch, to, r);
        size_t *parents = NEW(scratch, size_t, to->model->element_count);
        double *measures = NEW(scratch, double, from->model->element_count);
        TRY(POOL_STATUS(scratch, to->error));
        transfer_field(&old, y, &new, is_halved, parents, measures, result);
    }
    return BSC_OK;
}

bsc_status bsc_transfer_vector(const Instance *from, double factor, const double *vector,
                               const Instance *to, double *result) {
    const bool is_same = !is_adaptive(to->problem) && to->joint.count == from->joint.count;
    Pool scratch = {0};
    bsc_copy(is_same ? to->joint.count : to->problem->variable_count, vector, result);
    const bsc_status status =
        is_same ? BSC_OK : transfer_fields(&scratch, from, vector, to, result);
    bsc_pool_release(&scratch);
    TRY(status);
    bsc_scale(to->joint.count, factor, result);
    bsc_joint_correlate(&to->joint, result, result + to->joint.count);
    return BSC_OK;
}
