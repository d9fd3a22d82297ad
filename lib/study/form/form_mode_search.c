/* The failure modes of a model with a random field. Each descent starts from a weak spot on a crest
 * of the elastic utilisation. From an isolated maximum, such as a notch, it runs freely to a
 * β-point. Along a ridge, such as the bottom of a beam, it is constrained to its position, and the
 * next spot is one spacing further on.
 *
 * The numbers here are working choices, which trade analyses against the chance of missing a mode.
 * A "width" is that of the damage zone. */
#include "study/adapt/transfer.h"
#include "study/form/form.h"

#include <math.h>

/* After so many spots in a row without a new mode, only local maxima of the utilisation are tried;
 * after the second number, none. */
enum { MISSES_BEFORE_PEAKS_ONLY = 3, MAX_MISSES = 24 };

/* A site is on a ridge if a crest between these distances from it, in widths, has a utilisation
 * that is lower by less than the share RIDGE_FALL. */
static const double LEAST_RIDGE_OFFSET = 0.8, NEIGHBOURHOOD = 2, RIDGE_FALL = 0.15;

/* The default of --margin. It is narrow where each mode costs nonlinear analyses. */
static const double DEFAULT_MARGIN = 3, DEFAULT_EXPENSIVE_MARGIN = 1;

/* The default of --ridge-step, which is β times the angle between neighbouring modes, and the least
 * β that it is taken with. */
static const double DEFAULT_RIDGE_STEP = 0.7, LEAST_STEP_BETA = 2;

/* The least extent of one mode, in widths. */
static const double MODE_WIDTHS = 3;

/* Ratios to a site's utilisation: a neighbour above the first shows that it is no local maximum; a
 * crest above the second is level with it; and sites below the third are skipped once its mode is
 * beyond the margin. */
static const double ABOVE_PEAK = 1.01, ON_PLATEAU = 0.98, BEYOND_MARGIN = 0.99;

/* The end of a ridge gets its own mode, unless one is within the spacing over this. */
static const double END_REFINEMENT = 4;

/* A mode's field is moved to start the next one, if that is within a spacing and so many
 * elements. */
static const double NEIGHBOUR_ELEMENTS = 2;

/* The angle per element is sampled up to so many widths to each side of a site. */
enum { ANGLE_OFFSETS = 2 };

typedef struct {
    const Site *site;
    const double *u; /* of its mode if that lies on a ridge, and otherwise NULL */
} Visit;

typedef struct {
    Analysis *analysis;
    const Sites *sites;
    Pool *pool, *scratch;
    double spacing;           /* of modes along a ridge */
    double least_utilisation; /* that can give a mode within the margin */
    size_t count, misses;
    Visit *visits;
} ModeSearch;

double bsc_mode_margin(const Analysis *analysis) {
    const double margin = analysis->options->form.margin;
    if (margin > 0)
        return margin;
    return analysis->space.limit_state.expensive ? DEFAULT_EXPENSIVE_MARGIN : DEFAULT_MARGIN;
}

static bool has_only_tips(const ModeSearch *search) {
    return search->analysis->options->form.has_only_tips;
}

static bool is_on_ridge(const ModeSearch *search, const Site *site) {
    const Sites *sites = search->sites;
    if (has_only_tips(search))
        return false;
    for (const Site *other = sites->sites; other < sites->sites + sites->count; other++) {
        const double offset = fabs(offset_along(site, other));
        if (other->is_crest && offset > LEAST_RIDGE_OFFSET * site->width &&
            site_distance(site, other) < NEIGHBOURHOOD * site->width &&
            other->utilisation > (1 - RIDGE_FALL) * site->utilisation)
            return true;
    }
    return false;
}

static bool is_peak(const Sites *sites, const Site *site) {
    for (const Site *other = sites->sites; other < sites->sites + sites->count; other++)
        if (other->utilisation > ABOVE_PEAK * site->utilisation &&
            site_distance(site, other) < NEIGHBOURHOOD * site->width)
            return false;
    return true;
}

static double reach_across(const ModeSearch *search, const Site *site) {
    return fmax(MODE_WIDTHS * site->width,
                search->analysis->instance->spec.fields[search->sites->field].length / 2);
}

/* Whether the crest is as even across the stress as along it, for further than one mode reaches. */
static bool is_on_plateau(const ModeSearch *search, const Site *site) {
    const double reach = reach_across(search, site);
    for (const Site *other = search->sites->sites;
         other < search->sites->sites + search->sites->count; other++)
        if (other->is_crest && other->utilisation > ON_PLATEAU * site->utilisation &&
            fabs(offset_along(site, other)) < site->size &&
            fabs(site_distance(site, other) - reach) < site->size)
            return true;
    return false;
}

/* Whether a mode at one site stands for another site too. The modes of a ridge are free to move
 * across it. */
static bool covers(const ModeSearch *search, const Site *visited, const Site *site) {
    const double across = reach_across(search, visited);
    const double along = search->spacing / (site->is_end ? END_REFINEMENT : 1);
    return (has_only_tips(search) || fabs(offset_along(visited, site)) < along) &&
           site_distance(visited, site) < hypot(search->spacing, across);
}

static bool is_candidate(const ModeSearch *search, const Site *site) {
    bool candidate = site->is_crest && site->utilisation > search->least_utilisation;
    for (size_t k = 0; k < search->count && candidate; k++)
        candidate = !covers(search, search->visits[k].site, site);
    return candidate;
}

/* The next site along a ridge, with the visit that it follows; or else the remaining site with the
 * highest utilisation. */
static const Site *next_site(const ModeSearch *search, const Visit **neighbour) {
    const Site *best = NULL;
    double least = INFINITY;
    *neighbour = NULL;
    for (const Site *site = search->sites->sites;
         site < search->sites->sites + search->sites->count; site++) {
        if (!is_candidate(search, site))
            continue;
        if (!*neighbour && (!best || site->utilisation > best->utilisation) &&
            ((search->misses < MISSES_BEFORE_PEAKS_ONLY && !has_only_tips(search)) ||
             is_peak(search->sites, site)))
            best = site;
        for (const Visit *visit = search->visits; visit < search->visits + search->count; visit++) {
            const double distance = visit->u ? site_distance(visit->site, site) : INFINITY;
            if (distance < fmin(least, search->spacing + NEIGHBOUR_ELEMENTS * site->size)) {
                least = distance;
                best = site;
                *neighbour = visit;
            }
        }
    }
    return best;
}

static bsc_status note_visit(ModeSearch *search, const Site *site, const Mode *mode) {
    const Space *space = &search->analysis->space;
    const double *u = mode && mode->constraint_normal
                          ? COPY(search->pool, double, mode->point.point.u, 2 * space->n)
                          : NULL;
    search->visits = GROW(search->pool, Visit, search->visits, search->count);
    TRY(POOL_STATUS(search->pool, space->error));
    search->visits[search->count++] = (Visit){site, u};
    return mode ? bsc_modes_add(search->pool, space, &search->analysis->modes, mode) : BSC_OK;
}

static const double *constraint_for(const ModeSearch *search, const Site *site) {
    double *constraint_normal = is_on_ridge(search, site)
                                    ? bsc_vector_new(search->scratch, &search->analysis->space)
                                    : NULL;
    if (constraint_normal)
        bsc_site_constraint(search->sites, site, constraint_normal);
    return constraint_normal;
}

static double reach_of(const Analysis *analysis) {
    return analysis->found.points[0].beta + bsc_mode_margin(analysis);
}

/* A weak spot whose descent fails is a mode that may be missing, so the system has no answer. */
static bsc_status descend_or_explain(Analysis *analysis, Pool *scratch, const double *start,
                                     Mode *mode, bool *is_new) {
    bool converged = false;
    ATTEMPT(converged,
            bsc_mode_descend(scratch, &analysis->space, analysis->options->form.optimizer,
                             &analysis->modes, start, reach_of(analysis), mode, is_new));
    if (!converged)
        bsc_error_prepend(analysis->space.error, "a mode may be missing: from one weak spot, ");
    return converged ? BSC_OK : BSC_NO_ANSWER;
}

static bsc_status visit(ModeSearch *search, const Site *site, const Visit *neighbour) {
    Analysis *analysis = search->analysis;
    bsc_pool_release(search->scratch);
    double *start = bsc_vector_new(search->scratch, &analysis->space);
    Mode mode = {.constraint_normal = constraint_for(search, site)};
    bool is_new = false;
    TRY(POOL_STATUS(search->scratch, analysis->space.error));
    if (neighbour)
        bsc_translate(search->sites, neighbour->u, neighbour->site, site, start);
    else
        bsc_weaken_site(search->sites, site, fmax(analysis->found.points[0].beta, 1), start);
    TRY(descend_or_explain(analysis, search->scratch, start, &mode, &is_new));
    if (!is_new && mode.point.beta > reach_of(analysis) && neighbour)
        search->least_utilisation =
            fmax(search->least_utilisation, BEYOND_MARGIN * site->utilisation);
    analysis->is_coarse = analysis->is_coarse || (is_new && is_on_plateau(search, site));
    search->misses = is_new ? 0 : search->misses + 1;
    return note_visit(search, site, is_new ? &mode : NULL);
}

/* The angle between two weak spots an element apart. At an end of the body a spot is cut off and
 * turns less, so this is the largest angle near the site. */
static double angle_per_element(const ModeSearch *search, const Site *site, double *first,
                                double *second) {
    double largest = 0;
    for (int k = -ANGLE_OFFSETS; k <= ANGLE_OFFSETS; k++) {
        for (int side = 0; side < 2; side++) {
            const double offset = k * site->width + side * site->size;
            Site moved = *site;
            moved.at = point_moved(site->at, offset, site->along);
            bsc_weaken_site(search->sites, &moved, 1, side == 0 ? first : second);
        }
        largest = fmax(largest, bsc_separation(search->sites->space, first, second));
    }
    return largest;
}

/* The probability missed between neighbouring modes goes as the square of the ridge step. */
static bsc_status choose_spacing(ModeSearch *search, const Site *site) {
    const Space *space = &search->analysis->space;
    const double wanted = search->analysis->options->form.ridge_step;
    double *first = bsc_vector_new(search->scratch, space),
           *second = bsc_vector_new(search->scratch, space);
    TRY(POOL_STATUS(search->scratch, space->error));
    const double step = angle_per_element(search, site, first, second) *
                        fmax(LEAST_STEP_BETA, search->analysis->found.points[0].beta);
    const double elements = fmax(1, round((wanted > 0 ? wanted : DEFAULT_RIDGE_STEP) / step));
    search->spacing =
        is_on_ridge(search, site) ? (elements - 0.5) * site->size : MODE_WIDTHS * site->width;
    return BSC_OK;
}

/* No crack starts at a place that the failure load cannot damage, even with its field at the
 * weakest value within the margin. */
static double least_utilisation(const Analysis *analysis, const Sites *sites) {
    const Marginal *law = &analysis->instance->joint.fields[sites->field].marginal;
    const double ratio = bsc_marginal_image(law, sites->weakening * reach_of(analysis)).value /
                         bsc_marginal_image(law, 0).value;
    return ratio > 0 ? fmin(ratio, 1 / ratio) / analysis->failure_load : 0;
}

bsc_status bsc_search_modes(Analysis *analysis, const Sites *sites, const BetaPoint *first) {
    Pool *pool = analysis->instance->pool;
    ModeSearch search = {.analysis = analysis,
                         .sites = sites,
                         .pool = pool,
                         .scratch = bsc_pool_child(pool),
                         .least_utilisation = least_utilisation(analysis, sites)};
    const Site *site = bsc_site_of_gradient(sites, first->point.gradient);
    const Visit *neighbour = NULL;
    TRY(POOL_STATUS(pool, analysis->space.error));
    TRY(choose_spacing(&search, site));
    TRY(note_visit(&search, site, &(Mode){*first, constraint_for(&search, site)}));
    while (search.misses < MAX_MISSES && analysis->modes.count <= MAX_PLANES &&
           (site = next_site(&search, &neighbour)))
        TRY(visit(&search, site, neighbour));
    analysis->is_coarse = analysis->is_coarse || search.misses == MAX_MISSES;
    return BSC_OK;
}

bsc_status bsc_follow_modes(Analysis *analysis, const Analysis *before) {
    const Modes *earlier = &before->modes;
    Space *space = &analysis->space;
    Pool *pool = analysis->instance->pool, *scratch = bsc_pool_child(pool);
    double *start = bsc_vector_new(pool, space), *constraint_normal = bsc_vector_new(pool, space);
    const double growth = analysis->found.points[0].beta / earlier->modes[0].point.beta;
    TRY(POOL_STATUS(pool, space->error));
    for (const Mode *old = earlier->modes; old < earlier->modes + earlier->count; old++) {
        Mode mode = {.constraint_normal = old->constraint_normal ? constraint_normal : NULL};
        bool is_new = false;
        TRY(bsc_transfer_vector(before->instance, growth, old->point.point.u, analysis->instance,
                                start));
        if (old->constraint_normal) {
            TRY(bsc_transfer_vector(before->instance, 1, old->constraint_normal, analysis->instance,
                                    constraint_normal));
            bsc_vector_set(space, 1 / bsc_length(space, constraint_normal), constraint_normal,
                           constraint_normal);
        }
        TRY(descend_or_explain(analysis, scratch, start, &mode, &is_new));
        if (is_new)
            TRY(bsc_modes_add(pool, space, &analysis->modes, &mode));
        bsc_pool_release(scratch);
    }
    return analysis->modes.count > 0 ? BSC_OK
                                     : NO_ANSWER(space->error, "the modes were lost on the way");
}
