/* Runs the stages of a search in order: the caller's starts, the origin, the global stages,
 * screening, and smoothing. If none gives a verified point, says why. */
#include "reliability/search/multistart.h"

#include <math.h>
#include <string.h>

/* Others are sought at least this far beyond the nearest β-point, so that a warning can name
 * them. */
static const double LEAST_MARGIN = 2;

/* Random starts if the origin leads to no β-point. An expensive limit state gets them only if the
 * origin has no gradient. */
enum { RANDOM_STARTS = 8, EXPENSIVE_RANDOM_STARTS = 2 };

/* The first of them is at a radius of 1, and each further one this much further out. */
static const double START_SPACING = 0.5;

static bool is_global(const Space *space, SearchScope scope) {
    const bool is_formula = space->limit_state.cut_sets && !space->limit_state.expensive;
    return scope == GLOBAL_SEARCH || (scope == DEFAULT_SEARCH && is_formula);
}

static bool has_verified_point(const Multistart *multistart) {
    return multistart->found->count > 0 && !bsc_multistart_is_refuted(multistart);
}

static bool is_futile(const Multistart *multistart) {
    return multistart->space->never_changes_sign && multistart->space->limit_state.expensive;
}

/* From the origin; and if it has no gradient, or leads nowhere, from points around it. */
static bsc_status search_locally(Multistart *multistart) {
    Space *space = multistart->space;
    const size_t tries = space->limit_state.expensive
                             ? EXPENSIVE_RANDOM_STARTS * (multistart->origin.gradient_norm == 0)
                             : RANDOM_STARTS;
    double *start = bsc_vector_new(multistart->pool, space);
    TRY(POOL_STATUS(multistart->pool, space->error));
    if (multistart->origin.gradient_norm > 0)
        TRY(bsc_multistart_from(multistart, NULL, multistart->origin.u));
    const bool has_failed = multistart->found->count == 0 && multistart->origin.gradient_norm > 0;
    if (has_failed && !is_futile(multistart))
        TRY(bsc_multistart_in_cut_sets(multistart, 0));
    for (size_t k = 0; k < tries && multistart->found->count == 0; k++) {
        bsc_draw_direction(&multistart->sampler, start);
        bsc_vector_set(space, 1 + START_SPACING * (double)k, start, start);
        TRY(bsc_multistart_from(multistart, NULL, start));
    }
    return multistart->found->count == 0 && !has_failed ? bsc_multistart_in_cut_sets(multistart, 0)
                                                        : BSC_OK;
}

/* There is no screening if no β-point was found and some runs have failed. */
static bool needs_screening(const Multistart *multistart, SearchScope scope) {
    return multistart->space->limit_state.is_black_box && scope != LOCAL_SEARCH &&
           (multistart->found->count > 0 || multistart->space->history.undefined_count == 0);
}

static bsc_status search(Multistart *multistart, SearchOptions options) {
    const bool global = multistart->found->is_global;
    const bool can_smooth = !multistart->space->limit_state.expensive &&
                            multistart->sampler.axis_count > 0 &&
                            multistart->optimizer->follows_kinks;
    for (size_t k = 0; k < options.start_count && (global || multistart->found->count == 0); k++)
        TRY(bsc_multistart_from(multistart, NULL, options.starts[k]));
    if (global || multistart->found->count == 0)
        TRY(search_locally(multistart));
    if (global && !is_futile(multistart)) {
        TRY(bsc_multistart_along_rays(multistart));
        TRY(bsc_multistart_around_best(multistart));
    } else if (options.scope == DEFAULT_SEARCH && multistart->cut_sets.count > 1) {
        /* Every branch of the formula is searched, even if it is expensive. */
        TRY(bsc_multistart_in_cut_sets(multistart, 0));
    }
    TRY(bsc_multistart_from_nearest_beyond(multistart));
    if (needs_screening(multistart, options.scope))
        TRY(bsc_multistart_by_screening(multistart));
    return can_smooth && (global || !has_verified_point(multistart))
               ? bsc_multistart_smoothed(multistart)
               : BSC_OK;
}

static bsc_status explain_failure(const Multistart *multistart) {
    const Space *space = multistart->space;
    const EvaluationHistory *history = &space->history;
    const char *cause = multistart->first_failure.message;
    if (isfinite(history->beyond_radius) &&
        (multistart->found->count > 0 || !space->limit_state.expensive))
        bsc_error_set(
            space->error,
            "the limit state has changed sign at %.4g from the origin, but no β-point could be "
            "verified there, as at a pole, a jump or strong noise; `sample` needs none",
            history->beyond_radius);
    else if (multistart->found->is_global && !space->never_changes_sign &&
             !space->limit_state.expensive)
        bsc_error_set(
            space->error,
            "no point was found at which it %s, within %g standard deviations; from the median, %s",
            space->sign > 0 ? "fails" : "is safe", FAR_RADIUS, cause);
    else
        bsc_error_set(space->error, "%s", cause);
    if (history->undefined_count > 0 &&
        !strstr(space->error->message, history->undefined_reason.message))
        bsc_error_append(space->error, "; at %.4g from the origin, %s", history->undefined_radius,
                         history->undefined_reason.message);
    return BSC_NO_ANSWER;
}

static bsc_status begin(Pool *pool, Space *space, SearchOptions options, BetaPoints *found,
                        Multistart *multistart) {
    const LimitState *limit_state = &space->limit_state;
    *multistart = (Multistart){.pool = pool,
                               .scratch = bsc_pool_child(pool),
                               .space = space,
                               .optimizer = options.optimizer,
                               .margin = fmax(options.margin, LEAST_MARGIN),
                               .reach = INFINITY,
                               .found = found};
    space->history.beyond = bsc_vector_new(pool, space);
    TRY(bsc_direction_sampler_init(pool, space, options.seed, &multistart->sampler));
    if (limit_state->cut_sets)
        TRY(limit_state->cut_sets(limit_state->self, pool, space->sign, &multistart->cut_sets,
                                  space->error));
    found->cut_sets = multistart->cut_sets;
    found->has_cut_sets = multistart->cut_sets.count > 0;
    return BSC_OK;
}

bsc_status bsc_find_beta_points(Pool *pool, Space *space, SearchOptions options,
                                const Point *origin, BetaPoints *found) {
    Multistart multistart;
    *found = (BetaPoints){.is_global = is_global(space, options.scope)};
    TRY(begin(pool, space, options, found, &multistart));
    multistart.origin = *origin;
    bsc_multistart_limit_analyses(&multistart, 0, 1 + multistart.cut_sets.count);
    const bsc_status status = search(&multistart, options);
    space->evaluation_limit = 0;
    TRY(status);
    return has_verified_point(&multistart) ? BSC_OK : explain_failure(&multistart);
}

static bool is_never_suspect(void *self) {
    (void)self;
    return false;
}

bsc_status bsc_follow_beta_points(Pool *pool, Space *space, SearchOptions options,
                                  const BetaPoints *earlier, BetaPoints *found) {
    bool (*const is_suspect)(void *) = space->limit_state.is_suspect;
    Multistart multistart;
    *found = *earlier;
    found->count = 0;
    found->points = NULL;
    TRY(begin(pool, space, options, found, &multistart));
    space->limit_state.is_suspect = is_never_suspect;
    for (size_t k = options.start_count; k-- > 0;) {
        const CutSet *set = earlier->points[k].set;
        TRY(bsc_multistart_from(&multistart,
                                set ? found->cut_sets.sets + (set - earlier->cut_sets.sets) : NULL,
                                options.starts[k]));
    }
    space->limit_state.is_suspect = is_suspect;
    if (multistart.failures > 0 || found->count == 0)
        return NO_ANSWER(space->error, "%s", multistart.first_failure.message);
    found->starts = earlier->starts;
    found->points[0].is_minimum = earlier->points[0].is_minimum;
    found->points[0].least_curvature = earlier->points[0].least_curvature;
    return BSC_OK;
}
