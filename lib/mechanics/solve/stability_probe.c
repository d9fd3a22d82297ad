/* The load is noise on ε̄ wherever damage grows, since every unstable mode is there. */
#include "mechanics/solve/stability_probe.h"

#include "core/number.h"
#include "linalg/dense.h"

/* A mode has about 1/√n of noise on n unknowns. The tolerance is this share of that, which is also
 * about the chance that one state's probe misses it. */
static const double MISSED_SHARE = 0.01;

double bsc_stability_probe(const NonlinearSystem *system, double *load) {
    const Discretisation *body = system->body;
    double count = 0;
    bsc_zero(body->order, load);
    for (size_t g = 0; g < body->point_count; g++) {
        const Element *element = &body->elements[body->points[g].element];
        for (size_t i = 0; system->at.tangents[g].slope != 0 && i < element->corner_count; i++) {
            const size_t unknown = corner_unknowns(element)[i];
            count += load[unknown] == 0;
            load[unknown] = noise_at(unknown);
        }
    }
    return count > 0 ? MISSED_SHARE / sqrt(count) : 0;
}
