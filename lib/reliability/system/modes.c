/* First-order system reliability (Hohenbichler and Rackwitz 1983). Each tangent plane is a
 * component with its β_k and unit normal α_k, the correlations are ρ_kl = α_k·α_l, and the system's
 * index is −Φ⁻¹ of the probability of the union of the cut sets. */
#include "reliability/system/modes.h"

#include "linalg/dense.h"
#include "probability/normal.h"

#include <math.h>

/* A condition whose β is below this holds for certain. */
static const double CERTAIN = -6;

/* Modes whose β differ by less than this stay in the order in which they were added. */
static const double SAME_BETA = 1e-9;

/* Tolerances are this much wider on a ridge: any tangent plane of it serves, and the error is of
 * second order in them. */
static const double RIDGE_RELAXATION = 10;

/* The tangent plane at a start may overstate the β of its mode by this much. */
static const double REACH_ALLOWANCE = 1;

/* Replaces the cuts made at a kink by their weighted mean. The conditions of a cut set are kept. */
static void keep_one_constraint(const Space *space, BetaPoint *point) {
    ActiveSet *active = &point->active;
    if (point->set || active->count == 1)
        return;
    swap_points(&active->points[0], &active->points[active->count - 1]);
    bsc_vector_set(space, space->sign, point->point.gradient, active->points[0].gradient);
    bsc_copy(space->n, point->point.dz_dv, active->points[0].dz_dv);
    active->points[0].gradient_norm = point->point.gradient_norm;
    active->weights[0] = 1;
    active->count = 1;
    point->is_on_kink = true;
}

bsc_status bsc_modes_add(Pool *pool, const Space *space, Modes *modes, const Mode *mode) {
    modes->modes = GROW(pool, Mode, modes->modes, modes->count);
    if (!modes->modes)
        return NO_MEMORY(space->error);
    Mode *place = &modes->modes[modes->count++];
    for (; place > modes->modes && fabs(place[-1].point.beta) > fabs(mode->point.beta) + SAME_BETA;
         place--)
        *place = place[-1];
    place->constraint_normal =
        mode->constraint_normal ? COPY(pool, double, mode->constraint_normal, 2 * space->n) : NULL;
    TRY(bsc_beta_point_copy(pool, space, &mode->point, &place->point));
    keep_one_constraint(space, &place->point);
    return BSC_OK;
}

static bool is_known(const Space *space, const Modes *known, const Point *point) {
    for (size_t k = 0; k < known->count; k++)
        if (bsc_normals_cosine(space, &known->modes[k].point.active.points[0], point) > SAME_NORMAL)
            return true;
    return false;
}

static bsc_status descend_constrained(Pool *pool, Space *space, const Optimizer *optimizer,
                                      double relaxation, Point *point, Mode *mode) {
    const double tolerance = space->alignment_tolerance, distance = space->distance_tolerance;
    space->constraint_normal = mode->constraint_normal;
    space->alignment_tolerance *= relaxation;
    space->distance_tolerance *= relaxation;
    bsc_status status = bsc_point_map_gradient(space, point);
    if (status == BSC_OK)
        status = bsc_descend(pool, space, optimizer, point, &mode->point);
    space->constraint_normal = NULL;
    space->alignment_tolerance = tolerance;
    space->distance_tolerance = distance;
    TRY(status);
    for (size_t i = 0; i < mode->point.active.count; i++)
        TRY(bsc_point_map_gradient(space, &mode->point.active.points[i]));
    return bsc_beta_point_summarise(pool, space, &mode->point);
}

static bsc_status start_constrained(Pool *pool, Space *space, const double *start, const Mode *mode,
                                    Point *point) {
    TRY(bsc_point_init(pool, space, point));
    bsc_vector_set(space, 1, start, point->u);
    if (mode->constraint_normal)
        bsc_vector_add(space, -bsc_inner(space, mode->constraint_normal, start),
                       mode->constraint_normal, point->u);
    return bsc_point_evaluate(space, point);
}

bsc_status bsc_mode_converge(Pool *pool, Space *space, const Optimizer *optimizer,
                             const double *start, Mode *mode) {
    Point point;
    TRY(start_constrained(pool, space, start, mode, &point));
    return descend_constrained(pool, space, optimizer, 1, &point, mode);
}

bsc_status bsc_mode_descend(Pool *pool, Space *space, const Optimizer *optimizer,
                            const Modes *known, const double *start, double reach, Mode *mode,
                            bool *is_new) {
    Point point;
    TRY(start_constrained(pool, space, start, mode, &point));
    mode->point.beta = bsc_point_beta(space, &point);
    *is_new = !is_known(space, known, &point) && mode->point.beta < reach + REACH_ALLOWANCE;
    if (!*is_new)
        return BSC_OK;
    TRY(descend_constrained(pool, space, optimizer, mode->constraint_normal ? RIDGE_RELAXATION : 1,
                            &point, mode));
    *is_new = !is_known(space, known, &mode->point.point) && mode->point.beta < reach;
    return BSC_OK;
}

static bool is_plane(const Space *space, const Point *constraint) {
    return constraint->gradient_norm > 0 && bsc_point_beta(space, constraint) > CERTAIN;
}

static bsc_status list_planes(Pool *pool, const Space *space, Modes *modes) {
    System *system = &modes->system;
    *system = (System){.set_count = modes->count,
                       .beta = NEW(pool, double, MAX_PLANES),
                       .set = NEW(pool, size_t, MAX_PLANES)};
    modes->planes = NEW(pool, Point *, MAX_PLANES);
    TRY(POOL_STATUS(pool, space->error));
    for (size_t k = 0; k < modes->count; k++) {
        ActiveSet *active = &modes->modes[k].point.active;
        for (size_t i = 0; i < active->count; i++) {
            if (!is_plane(space, &active->points[i]))
                continue;
            if (system->count == MAX_PLANES)
                return NO_ANSWER(space->error,
                                 "the modes within the margin have more than %d planes: narrow "
                                 "--margin, or use `sample`",
                                 MAX_PLANES);
            modes->planes[system->count] = &active->points[i];
            system->beta[system->count] = bsc_point_beta(space, &active->points[i]);
            system->set[system->count++] = k;
        }
    }
    return BSC_OK;
}

bsc_status bsc_modes_combine(Pool *pool, const Space *space, double margin, Modes *modes) {
    System *system = &modes->system;
    while (fabs(modes->modes[modes->count - 1].point.beta) >
           fabs(modes->modes[0].point.beta) + margin)
        modes->count--;
    TRY(list_planes(pool, space, modes));
    const size_t m = system->count;
    system->rho = NEW(pool, double, m *m);
    modes->shares = NEW(pool, double, modes->count);
    TRY(POOL_STATUS(pool, space->error));
    for (size_t k = 0; k < m; k++)
        for (size_t l = 0; l <= k; l++)
            system->rho[k * m + l] = system->rho[l * m + k] =
                k == l ? 1 : bsc_normals_cosine(space, modes->planes[k], modes->planes[l]);
    TRY(bsc_system_probability(pool, system, modes->shares, &modes->beyond, space->error));
    if (!(modes->beyond > 0 && modes->beyond < 1))
        return NO_ANSWER(space->error, "the system's probability is too near 0 or 1 for a β");
    modes->beta = -space->sign * bsc_normal_quantile(modes->beyond);
    return BSC_OK;
}
