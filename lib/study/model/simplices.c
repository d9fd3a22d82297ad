/* Each element is cut into small triangles or tetrahedra, on which a field is linear. The values at
 * their vertices are extrapolated from the Gauss points, where stresses are most accurate (Barlow
 * 1976).
 */
#include "study/model/simplices.h"

#include "core/number.h"
#include "linalg/dense.h"
#include "mechanics/material/principal.h"

/* Along each edge of a plane element, and of a solid. */
enum { PLANE_CUTS = 4, SOLID_CUTS = 2, MAX_VERTICES = 27 };

/* Tension below this share of the largest compression is rounding. Vertices closer than this share
 * of an element's size are one point. */
static const double ROUNDING = 1e-6;

/* At a singularity, some element gives the hot spot less than this share of its largest stress. */
static const double AGREEING_STRESS = 0.9;

static size_t cuts_of(size_t dimension) {
    return dimension == 3 ? SOLID_CUTS : PLANE_CUTS;
}

static PointState state_at(const Model *model, const FieldView *view, size_t e, Vector3 place) {
    const Cell *cell = model->elements[e].cell;
    PointState state = {.at = bsc_cell_position(model->mesh, cell, place), .element = e};
    for (size_t g = 0; g < cell->shape->point_count; g++) {
        const PointState *known = &view->points[view->first_point[e] + g];
        const double share = bsc_gauss_basis(cell->shape, g, place);
        bsc_axpy(TENSOR_COUNT, share, known->stress, state.stress);
        bsc_axpy(TENSOR_COUNT, share, known->strain, state.strain);
    }
    return state;
}

/* An element on a lattice of cuts + 1 places along each axis. */
typedef struct {
    ModelSimplices *all;
    const FieldView *view;
    size_t element, cuts;
    uint32_t vertices[MAX_VERTICES]; /* from 1; 0 for none yet */
} ElementLattice;

/* On the lattice a simplex is the part of the cube where x ≥ y ≥ z. */
static Vector3 place_of(const Shape *shape, Vector3 share) {
    const size_t axes = shape->corners->simplex_axes;
    Vector3 place = ZERO_VECTOR;
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        const double own = coordinate(share, axis);
        place = with_coordinate(
            place, axis,
            axis >= axes ? 2 * own - 1 : own - (axis + 1 < axes ? coordinate(share, axis + 1) : 0));
    }
    return place;
}

static uint32_t vertex_at(ElementLattice *self, Vector3 step) {
    const Model *model = self->all->model;
    const double side = (double)self->cuts + 1;
    SimplexField *field = &self->all->field;
    uint32_t *number = &self->vertices[(size_t)(step.x + side * (step.y + side * step.z))];
    if (*number == 0) {
        const Vector3 place = place_of(model->elements[self->element].cell->shape,
                                       point_scaled(1 / (double)self->cuts, step));
        self->all->states[field->vertex_count] = state_at(model, self->view, self->element, place);
        field->vertices[field->vertex_count] = self->all->states[field->vertex_count].at;
        *number = (uint32_t)++field->vertex_count;
    }
    return *number - 1;
}

/* A cube of the lattice has one simplex for each order in which to step along the axes
 * (Freudenthal 1942). Gives the measure of those that are in the element. */
static double add_cube(ElementLattice *self, Vector3 low) {
    static const size_t orders[][AXES] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                          {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const Shape *shape = self->all->model->elements[self->element].cell->shape;
    SimplexField *field = &self->all->field;
    double total = 0;
    for (size_t k = 0; k < (shape->dimension == 3 ? 6 : 2); k++) {
        Vector3 steps[AXES + 1] = {low}, sum = low;
        for (size_t i = 0; i < shape->dimension; i++)
            sum = point_moved(sum, 1,
                              steps[i + 1] = point_moved(steps[i], 1, unit_vector(orders[k][i])));
        if (bsc_beyond_shape(
                shape,
                place_of(shape,
                         point_scaled(1 / (double)(self->cuts * (shape->dimension + 1)), sum))) > 0)
            continue;
        Simplex *simplex = &field->simplices[field->simplex_count++];
        for (size_t i = 0; i <= shape->dimension; i++)
            simplex->corners[i] = vertex_at(self, steps[i]);
        total += simplex->measure = bsc_simplex_measure(field, simplex);
    }
    return total;
}

/* The straight simplices share out the measure of the curved element. */
static void add_element(ModelSimplices *all, const FieldView *view, size_t e) {
    SimplexField *field = &all->field;
    ElementLattice lattice = {all, view, e, cuts_of(field->dimension), {0}};
    const size_t first = field->simplex_count, cuts = lattice.cuts;
    double total = 0;
    for (size_t k = 0; k < (field->dimension == 3 ? cuts : 1); k++)
        for (size_t j = 0; j < cuts; j++)
            for (size_t i = 0; i < cuts; i++)
                total += add_cube(&lattice, (Vector3){(double)i, (double)j, (double)k});
    for (size_t k = first; k < field->simplex_count; k++)
        field->simplices[k].measure *= all->model->elements[e].measure / total;
}

static double mazars_strain(const double *strain, double poisson, Plane plane) {
    Principal own = bsc_principal(strain, AS_STRAIN, dimension_of(plane));
    if (plane == PLANE_STRESS)
        own.values[ALONG_Z] = -poisson / (1 - poisson) * (strain[XX] + strain[YY]);
    return point_length(point_larger(vector_of(own.values, AXES), ZERO_VECTOR));
}

static double measure_at(const ModelSimplices *simplices, const PointState *state,
                         StressMeasure measure) {
    const ElementState *material = &simplices->model->states[state->element];
    const SimplexField *field = &simplices->field;
    if (measure <= THIRD_STRESS)
        return bsc_principal(state->stress, AS_STRESS, field->dimension)
            .values[measure - MAJOR_STRESS];
    if (measure <= THIRD_STRAIN)
        return material->young * bsc_principal(state->strain, AS_STRAIN, field->dimension)
                                     .values[measure - MAJOR_STRAIN];
    return measure == POSITIVE_STRAIN
               ? material->young *
                     mazars_strain(state->strain, material->poisson, simplices->model->plane)
               : point_dot(field->axis, traction_on(state->stress, field->axis));
}

bsc_status bsc_simplices_measure(Pool *pool, const ModelSimplices *simplices, StressMeasure measure,
                                 SimplexField *field, Error *error) {
    double *values = NEW(pool, double, simplices->field.vertex_count);
    if (!values)
        return NO_MEMORY(error);
    for (size_t i = 0; i < simplices->field.vertex_count; i++)
        values[i] = measure_at(simplices, &simplices->states[i], measure);
    *field = simplices->field;
    field->values = values;
    return BSC_OK;
}

bsc_status bsc_model_simplices(Pool *pool, const Model *model, const FieldView *view, bool whole,
                               ModelSimplices *simplices, Error *error) {
    const size_t elements = model->element_count, dimension = model->mesh->dimension,
                 room = elements * MAX_VERTICES;
    const size_t each =
        (dimension == 3 ? 6 : 2) * (size_t)measure_of_side((double)cuts_of(dimension), dimension);
    SimplexField *field = &simplices->field;
    *simplices = (ModelSimplices){.model = model,
                                  .field.dimension = dimension,
                                  .field.vertices = NEW(pool, Vector3, room),
                                  .field.simplices = NEW(pool, Simplex, elements * each),
                                  .states = NEW(pool, PointState, room)};
    TRY(POOL_STATUS(pool, error));
    bool any_damaging = false;
    for (size_t e = 0; e < elements; e++)
        any_damaging = any_damaging || model->states[e].is_damaging;
    for (size_t e = 0; e < elements; e++)
        if (whole || !any_damaging || model->states[e].is_damaging)
            add_element(simplices, view, e);
    TRY(bsc_simplices_measure(pool, simplices, MAJOR_STRESS, field, error));
    const size_t largest = bsc_simplices_argmax(field);

    simplices->hot_spot = &simplices->states[largest];
    field->unit = field->values[largest];
    field->axis = bsc_principal(simplices->hot_spot->stress, AS_STRESS, dimension).axes[0];
    return BSC_OK;
}

bsc_status bsc_elastic_simplices(Pool *pool, Model *model, const double *v, bool whole,
                                 ModelSimplices *simplices, Error *error) {
    FieldView view;
    if (!model->is_plain)
        return BAD_INPUT_AT(
            error, model->problem->model->location,
            "Weibull's integrals over a model need a plane body or a solid with no bars, whose "
            "stresses "
            "are in proportion to the load and the same at every size; this one is axisymmetric, "
            "or has bars, weight, water or constant loads: give the volume or the links as "
            "numbers");
    TRY(bsc_model_elastic_view(pool, model, v, &view, error));
    TRY(bsc_model_simplices(pool, model, &view, whole, simplices, error));
    double compression = 0;
    for (size_t i = 0; i < simplices->field.vertex_count; i++)
        compression =
            fmax(compression, -measure_at(simplices, &simplices->states[i],
                                          model->plane == SOLID ? THIRD_STRESS : SECOND_STRESS));
    if (!(simplices->field.unit > ROUNDING * compression))
        return BAD_INPUT_AT(error, model->problem->model->location,
                            "the loads put nothing in tension, so there is no weakest link");
    return BSC_OK;
}

double bsc_hot_spot_strength(const ModelSimplices *simplices) {
    const Model *model = simplices->model;
    const PointState *spot = simplices->hot_spot;
    if (!hot_element(simplices)->is_damaging)
        return NAN;
    return simplices->field.unit * hot_element(simplices)->kappa0 /
           model->type->equivalent_strain(model, spot->element, spot->strain);
}

bool bsc_hot_spot_is_singular(const ModelSimplices *simplices) {
    const SimplexField *field = &simplices->field;
    const Vector3 spot = simplices->hot_spot->at;
    const double rounding =
        ROUNDING * simplices->model->elements[simplices->hot_spot->element].size;
    for (size_t i = 0; i < field->vertex_count; i++)
        if (point_distance(field->vertices[i], spot) < rounding &&
            field->values[i] < AGREEING_STRESS * field->unit)
            return true;
    return false;
}
