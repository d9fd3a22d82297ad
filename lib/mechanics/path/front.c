/* Follows the process zone along a path. Its place is the pattern of the dissipation over the Gauss
 * points, so it needs no crack tip, and there may be several cracks. A new stage begins when the
 * overlap Σ √(p q) of that pattern with the stage's first (Bhattacharyya 1943) has fallen. */
#include "mechanics/path/continuation.h"

#include "linalg/dense.h"
#include "mechanics/mesh/mesh_advice.h"

/* The overlap at which a stage ends. The zone moves by its own length in about three stages. */
static const double STAGE_OVERLAP = 0.95;
/* A zone that only widens or narrows stays in its stage: its front must move by so many resolving
 * sizes. */
static const double STAGE_TRAVEL = 0.7;
enum { ZONE_STAGES = 3 };

/* The crack has outrun the mesh in an element that is this many times too wide. */
static const double TOO_WIDE = 1.5;

/* A crack runs if λ is within the first share of the peak a zone's length away from it. So it does
 * if it was arrested on the way. The summits are then those within the second share, which a step
 * of a search may bring to the top. */
static const double RUNNING_MARGIN = 0.02, SUMMIT_MARGIN = 0.4;

void bsc_follow_front(Continuation *run, Step *step) {
    const Discretisation *body = run->body;
    const double *rates = run->trial.dissipation;
    const size_t count = run->path->step_count;
    double total = 0, overlap = 0, densest = 0;
    step->front = body->points[run->trial.control].element;
    step->stage = count > 0 ? run->path->steps[count - 1].stage : 0;
    for (size_t g = 0; g < body->point_count; g++) {
        if (rates[g] == 0)
            continue;
        total += rates[g];
        overlap += run->pattern[g] * sqrt(rates[g]);
        if (rates[g] > densest * body->points[g].weight) {
            densest = rates[g] / body->points[g].weight;
            step->front = body->points[g].element;
        }
    }
    const Vector3 front = body->pattern.centres[step->front];
    const double least =
        STAGE_TRAVEL * resolving_size(&run->tangent->system->at.materials[step->front]);
    if (count == 0)
        bsc_zero(body->point_count, run->pattern);
    if (overlap > 0 &&
        (overlap > STAGE_OVERLAP * sqrt(total) || point_distance(front, run->stage_front) < least))
        return;
    step->stage += overlap > 0 && least > 0;
    run->stage_front = front;
    for (size_t g = 0; g < body->point_count; g++)
        run->pattern[g] = rates[g] > 0 ? sqrt(rates[g] / total) : 0;
}

static const Step *last_step(const Continuation *run) {
    return &run->path->steps[run->path->step_count - 1];
}

bool bsc_has_outrun(const Continuation *run) {
    const size_t front = last_step(run)->front;
    return element_length(run->body->spec.mesh, run->body->elements[front].cell) >
           TOO_WIDE * resolving_size(&run->tangent->system->at.materials[front]);
}

/* The most that λ could gain if the front had another material of its region. It grows at most in
 * proportion to the strength; of other parameters nothing is known. */
static double contrast(const Continuation *run, size_t front) {
    const Material *materials = run->tangent->system->at.materials;
    const double *own = materials[front].parameters.of;
    double most = 1;
    for (size_t e = 0; e < run->body->element_count; e++) {
        const double *other = materials[e].parameters.of;
        if (run->body->elements[e].region != run->body->elements[front].region)
            continue;
        most = larger(most, larger(1, other[YOUNG] / own[YOUNG]) * other[KAPPA0] / own[KAPPA0]);
        for (size_t k = INTERNAL_LENGTH; k < MAX_PARAMETERS; k++)
            if (other[k] != own[k])
                return INFINITY;
    }
    return most;
}

bool bsc_may_recover(const Continuation *run) {
    return contrast(run, last_step(run)->front) * run->here.load > run->path->peak;
}

/* Bars can arrest a crack, and so can constant loads that press it shut. Whoever has raised the
 * drop expects that too. */
bool bsc_is_past_recovery(const Continuation *run) {
    const Path *path = run->path;
    const NonlinearSystem *system = run->tangent->system;
    if (system->loads->has_constant || system->bars->count > 0 || run->tracer.drop > DEFAULT_DROP)
        return false;
    return path->peak > 0 &&
           last_step(run)->stage >= path->steps[path->peak_step].stage + ZONE_STAGES &&
           !bsc_may_recover(run);
}

/* Whether λ has a maximum at a step or soon after. */
static bool is_hilltop(const Path *path, const Step *step) {
    return step > path->steps && step + 1 < path->steps + path->step_count &&
           step->load >= step[-1].load && step->load > step[1].load;
}

static bool is_running(const Path *path) {
    const size_t own = path->steps[path->peak_step].stage;
    if (own > 0 && path->precision > 0)
        return true;
    for (const Step *step = path->steps; step < path->steps + path->step_count; step++) {
        const size_t apart = step->stage > own ? step->stage - own : own - step->stage;
        if (step->load > (1 - RUNNING_MARGIN) * path->peak && apart >= ZONE_STAGES)
            return true;
        if (step->load > (1 - SUMMIT_MARGIN) * path->peak && apart > 0 && is_hilltop(path, step))
            return true;
    }
    return false;
}

/* Where there are too many stages, several in a row count as one. */
Summits bsc_path_summits(const Path *path, bool is_known_to_run) {
    const size_t joined = path->steps[path->step_count - 1].stage / (MAX_SUMMITS - 1) + 1;
    const size_t own = path->steps[path->peak_step].stage / joined;
    Summits summits = peak_alone(path);
    if (path->monotonic || path->steps[path->peak_step].stop.kind == AT_OPENING ||
        !(is_known_to_run || is_running(path)))
        return summits;
    for (size_t k = 1; k < path->step_count; k++) {
        const Step *step = &path->steps[k], *last = &path->steps[summits.steps[summits.count - 1]];
        if (step->stage / joined == own || step->load < (1 - SUMMIT_MARGIN) * path->peak)
            continue;
        if (step->stage / joined != last->stage / joined)
            summits.steps[summits.count++] = k;
        else if (step->load > last->load)
            summits.steps[summits.count - 1] = k;
        summits.loads[summits.count - 1] = path->steps[summits.steps[summits.count - 1]].load;
    }
    return summits;
}

double bsc_path_dip(const Path *path) {
    double highest = 0, deepest = 0, dip = 0;
    for (const Step *step = path->steps; step < path->steps + path->step_count; step++) {
        if (step->load > (1 - RUNNING_MARGIN) * path->peak && step > path->steps &&
            step->load > step[-1].load)
            dip = deepest;
        highest = larger(highest, step->load);
        deepest = highest > 0 ? larger(deepest, 1 - step->load / highest) : 0;
    }
    return dip;
}
