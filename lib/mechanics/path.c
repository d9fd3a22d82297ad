#include "mechanics/path.h"

#include "mechanics/tracer.h"

static const double FIRST_STRIDE = 0.5;

/* Small-strain theory has nothing to say beyond this ε̄. */
static const double GREATEST_STRAIN = 1;

static bsc_status start(Tracer *tracer) {
    *tracer->path = (Path){.steady = true};
    tracer->kind = STEP_FREE;
    tracer->stride = FIRST_STRIDE;
    tracer->rising = true;
    tracer->sloppy = tracer->lost = false;
    tracer->bifurcation = 0;
    bsc_specimen_thresholds(tracer->specimen, tracer->history);
    TRY(bsc_first_damage(tracer->specimen, tracer->history, KINK_MARGIN,
                         tracer->guide ? tracer->guide->steps[0].x : NULL, &tracer->trial,
                         tracer->error));
    TRY(bsc_step_commit(tracer));
    if (is_band_controlled(tracer))
        tracer->kink = tracer->here.control; /* a crack band starts with a sharp turn */
    return BSC_OK;
}

/* The guide is tried once. */
static bsc_status find_trial(Tracer *tracer) {
    const Path *guide = tracer->guide;
    bool leapt = false;
    tracer->guide = NULL;
    if (guide && !is_band_controlled(tracer) && tracer->longest == 1)
        ATTEMPT(leapt, bsc_leap(tracer, guide));
    if (guide && !leapt)
        tracer->stride = FIRST_STRIDE;
    return leapt ? BSC_OK : bsc_step_freely(tracer);
}

static bsc_status advance(Tracer *tracer) {
    if (tracer->here.nonlocal[tracer->here.control] > GREATEST_STRAIN)
        return NO_ANSWER(tracer->error,
                         "the load has no peak: its factor is %.6g and still rising when the "
                         "strain reaches 100 %%",
                         tracer->here.load);
    TRY(find_trial(tracer));
    if (tracer->rising && is_falling(&tracer->trial)) {
        TRY(bsc_locate_peak(tracer));
        if (!tracer->rising && tracer->path->steady)
            tracer->stride = 1; /* a single crack softens smoothly */
        return BSC_OK;
    }
    TRY(bsc_step_commit(tracer));
    tracer->rising = !is_falling(&tracer->here);
    return BSC_OK;
}

/* True if the peak came after a descent on which the history was not kept accurate. */
static bool needs_care(const Tracer *tracer, double earlier_peak, bool was_sloppy) {
    return was_sloppy && tracer->path->peak > earlier_peak;
}

static bsc_status follow(Tracer *tracer) {
    Path *path = tracer->path;
    TRY(start(tracer));
    while (path->drop < tracer->options.drop) {
        const double earlier_peak = path->peak;
        const bool was_sloppy = tracer->sloppy;
        bool advanced = false;
        ATTEMPT(advanced, advance(tracer));
        path->steady = path->steady && advanced && path->bifurcation == 0 &&
                       !(tracer->rising && path->peak > 0);
        if (!advanced) /* a peak stands if the path was on its way down from it */
            return path->peak > 0 && !tracer->rising ? BSC_OK : BSC_NO_ANSWER;
        if (needs_care(tracer, earlier_peak, was_sloppy)) {
            tracer->careful = true;
            TRY(start(tracer));
        }
        path->drop = path->peak > 0 ? fmax(0, 1 - tracer->here.load / path->peak) : 0;
    }
    return BSC_OK;
}

bsc_status bsc_trace(Pool *pool, Specimen *specimen, PathOptions options, const Path *guide,
                     Path *path, Error *error) {
    const Body *body = specimen->body;
    Tracer tracer = {.pool = pool,
                     .specimen = specimen,
                     .options = options,
                     .path = path,
                     .guide = guide,
                     .longest = options.cautious ? 0.05 : 1,
                     .history = NEW(pool, double, body->point_count),
                     .error = error};
    TRY(bsc_state_init(pool, body, &tracer.here, error));
    TRY(bsc_state_init(pool, body, &tracer.trial, error));
    TRY(bsc_state_init(pool, body, &tracer.ahead, error));
    TRY(bsc_state_init(pool, body, &tracer.beyond, error));
    const bsc_status status = follow(&tracer);
    if (status != BSC_NO_ANSWER || !tracer.lost)
        return status;
    tracer.longest *= 0.15; /* other steps seldom meet the same trouble */
    tracer.solves = 0;
    return follow(&tracer);
}
