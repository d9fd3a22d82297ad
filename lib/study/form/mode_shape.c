/* A mode that moves by δ takes its gradient g along, so the two have the correlation
 *
 *     ρ(δ) = Σ g_i g_j ρ0(x_i − x_j − δ) / Σ g_i g_j ρ0(x_i − x_j),
 *
 * and its normal turns by ω = arccos(ρ)/δ per length. δ is taken where β ω δ = 1, which is the
 * distance over which failures come together. */
#include "study/form/mode_shape.h"
#include "core/number.h"
#include "study/run/field_spec.h"

#include <stdlib.h>

/* The sums are over squares or cubes that are this share of the gradient's spread, or of the
 * correlation length if that is less. Entries below the second share of the largest are left out.
 */
static const double BIN_SHARE = 0.2, NEGLIGIBLE = 1e-4;

/* A field that is nearly constant over the body still turns by this much over a spread. */
static const double LEAST_TURN = 1e-3;

static const double DILATION = 1e-3;

enum { SHIFT_ITERATIONS = 3 };

typedef struct {
    Vector3 at, bin;
    double gradient, residual, weight;
} Lump;

typedef struct {
    const Coupling *coupling;
    size_t count;
    Lump *lumps;
    double extent; /* the gradient's, in all directions */
} LumpedMode;

static int compare_bins(const void *first, const void *second) {
    const Lump *a = first, *b = second;
    if (a->bin.x != b->bin.x)
        return a->bin.x < b->bin.x ? -1 : 1;
    if (a->bin.y != b->bin.y)
        return a->bin.y < b->bin.y ? -1 : 1;
    return (a->bin.z > b->bin.z) - (a->bin.z < b->bin.z);
}

static void merge_lumps(LumpedMode *mode, Vector3 centre, double side) {
    size_t kept = 0;
    for (Lump *lump = mode->lumps; lump < mode->lumps + mode->count; lump++)
        lump->bin =
            (Vector3){floor((lump->at.x - centre.x) / side), floor((lump->at.y - centre.y) / side),
                      floor((lump->at.z - centre.z) / side)};
    qsort(mode->lumps, mode->count, sizeof(Lump), compare_bins);
    for (const Lump *lump = mode->lumps; lump < mode->lumps + mode->count; lump++) {
        Lump *last = &mode->lumps[kept > 0 ? kept - 1 : 0];
        if (kept == 0 || compare_bins(last, lump) != 0) {
            mode->lumps[kept++] = *lump;
            continue;
        }
        last->weight += lump->weight;
        last->gradient += lump->gradient;
        last->residual += lump->residual;
        last->at =
            point_moved(last->at, lump->weight / last->weight, point_moved(lump->at, -1, last->at));
    }
    mode->count = kept;
}

static double correlation(const LumpedMode *mode, Vector3 a, Vector3 b) {
    const double *per_length = mode->coupling->fields[0]->per_length;
    return bsc_coupling_at(mode->coupling, point_length((Vector3){(a.x - b.x) * per_length[0],
                                                                  (a.y - b.y) * per_length[1],
                                                                  (a.z - b.z) * per_length[2]}));
}

static double covariance(const LumpedMode *mode, double distance, Vector3 direction) {
    double sum = 0;
    for (const Lump *a = mode->lumps; a < mode->lumps + mode->count; a++)
        for (const Lump *b = mode->lumps; b < mode->lumps + mode->count; b++)
            sum += a->gradient * b->gradient *
                   correlation(mode, point_moved(a->at, distance, direction), b->at);
    return sum;
}

static double turn_along(const LumpedMode *mode, Vector3 direction, double beta, double spread) {
    const double variance = covariance(mode, 0, direction);
    double turn = 1 / spread;
    for (int k = 0; k < SHIFT_ITERATIONS; k++) {
        const double distance = 1 / (fmax(beta, 1) * turn);
        turn = acos(fmin(covariance(mode, distance, direction) / variance, 1)) / distance;
        turn = fmax(turn, LEAST_TURN / spread);
    }
    return turn;
}

/* The centre and the spreads are weighted by g² over the measure, so that a faint influence of the
 * whole body does not count; for a Gaussian bump that halves the variance. */
static double locate(const Model *model, size_t random, const double *gradient, Vector3 along,
                     ModeShape *shape) {
    double total = 0, squares[2] = {0, 0};
    *shape = (ModeShape){0};
    for (int pass = 0; pass < 2; pass++)
        for (size_t e = 0; e < model->element_count; e++) {
            const size_t i = bsc_model_value_index(model, e, random);
            const double weight =
                i == NO_VALUE ? 0 : square(gradient[i]) / model->elements[e].measure;
            const Vector3 offset = point_moved(model->elements[e].centre, -1, shape->centre);
            total += pass == 0 ? weight : 0;
            if (pass == 0 && weight > 0)
                shape->centre = point_moved(shape->centre, weight / total, offset);
            squares[0] += pass * weight *
                          (square(point_dot(offset, along)) + square(model->elements[e].size) / 24);
            squares[1] += pass * weight * point_dot(offset, offset);
        }
    shape->spread = sqrt(2 * squares[0] / total);
    return sqrt(squares[1] / total);
}

/* Also sets the shape's centre and spread. */
static bsc_status lump(Pool *scratch, const Instance *instance, size_t field,
                       const BetaPoint *point, Vector3 along, ModeShape *shape, LumpedMode *mode) {
    const Model *model = instance->model;
    const Points *points = &model->field_points[field];
    const double *gradient = point->point.gradient + instance->joint.field_start[field];
    const double *y = point->point.u + instance->joint.field_start[field];
    const double factor = point->beta / point->point.gradient_norm;
    double largest = 0;
    *mode =
        (LumpedMode){&instance->joint.couplings[field], 0, NEW(scratch, Lump, points->count), 0};
    TRY(POOL_STATUS(scratch, instance->error));
    for (size_t i = 0; i < points->count; i++)
        largest = fmax(largest, fabs(gradient[i]));
    if (largest == 0)
        return BSC_OK;
    mode->extent = fmax(locate(model, instance->problem->variable_count + field,
                               point->point.gradient, along, shape),
                        model->states[model->path.critical_element].resolving_size);
    for (size_t i = 0; i < points->count; i++) {
        const double weight = fabs(gradient[i]) + fabs(y[i] / factor);
        if (weight > NEGLIGIBLE * largest)
            mode->lumps[mode->count++] = (Lump){
                .at = vector_of(points->coordinates + points->dimension * i, points->dimension),
                .gradient = gradient[i],
                .residual = y[i] + factor * gradient[i],
                .weight = weight};
    }
    merge_lumps(mode, shape->centre,
                BIN_SHARE * fmin(mode->extent, instance->spec.fields[field].length));
    return BSC_OK;
}

bsc_status bsc_mode_shape(const Instance *instance, size_t field, const BetaPoint *point,
                          Vector3 along, ModeShape *shape) {
    Pool scratch = {0};
    LumpedMode mode;
    const bsc_status status = lump(&scratch, instance, field, point, along, shape, &mode);
    if (status == BSC_OK) {
        shape->turn[0] = turn_along(&mode, along, point->beta, mode.extent);
        shape->turn[1] =
            turn_along(&mode, (Vector3){-along.y, along.x, 0}, point->beta, mode.extent);
    }
    bsc_pool_release(&scratch);
    return status;
}

/* Σ g_j e_i (x_j − x0)·∇ρ0(x_j − x_i), by a central difference. */
static double dilation_product(const LumpedMode *mode, Vector3 origin) {
    double sum = 0;
    for (const Lump *a = mode->lumps; a < mode->lumps + mode->count; a++) {
        const Vector3 arm = point_moved(a->at, -1, origin);
        for (const Lump *b = mode->lumps; b < mode->lumps + mode->count; b++)
            sum += a->gradient * b->residual *
                   (correlation(mode, point_moved(a->at, DILATION, arm), b->at) -
                    correlation(mode, point_moved(a->at, -DILATION, arm), b->at));
    }
    return sum / (2 * DILATION);
}

bsc_status bsc_rate_by_misalignment(const Instance *instance, const BetaPoint *point,
                                    double *rate) {
    const Model *model = instance->model;
    const Meshing meshing = instance->problem->model->meshing;
    Pool scratch = {0};
    bsc_status status = BSC_OK;
    *rate = 0;
    for (size_t f = 0; f < instance->problem->field_count && status == BSC_OK && point->beta != 0;
         f++) {
        const FieldSpec *spec = &instance->spec.fields[f];
        LumpedMode mode;
        if (spec->zones)
            continue;
        status = lump(&scratch, instance, f, point, unit_vector(ALONG_X), &(ModeShape){0}, &mode);
        if (status == BSC_OK)
            *rate -=
                bsc_field_spec_rates(instance, f, SIZE_SLOT).length / spec->length *
                dilation_product(&mode, meshing.has_seed
                                            ? meshing.seed
                                            : model->elements[model->path.first_element].centre) /
                point->point.gradient_norm;
    }
    bsc_pool_release(&scratch);
    return status;
}
