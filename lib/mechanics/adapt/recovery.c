#include "mechanics/adapt/recovery.h"

#include "linalg/dense.h"

#include <string.h>

/* `latest` has 1 + the last slot that each node was given. */
static void number_region(Recovery *self, size_t region, uint32_t *latest) {
    const size_t first = self->slot_count;
    for (size_t e = 0; e < self->body->element_count; e++) {
        const Element *element = &self->body->elements[e];
        for (size_t i = 0; element->region == region && i < geometric_corners(element); i++) {
            uint32_t *slot = &latest[element->cell->nodes[i]];
            *slot = *slot > first ? *slot : (uint32_t)++self->slot_count;
            self->slots[self->corner_room * e + i] = *slot - 1;
            self->counts[*slot - 1]++;
        }
    }
}

bsc_status bsc_recovery_init(Pool *scratch, const Discretisation *body, Recovery *recovery,
                             Error *error) {
    const size_t room = (size_t)1 << body_dimension(body), corners = room * body->element_count;
    uint32_t *latest = NEW(scratch, uint32_t, body->node_count);
    *recovery = (Recovery){.body = body,
                           .corner_room = room,
                           .slots = NEW(scratch, uint32_t, corners),
                           .sums = NEW(scratch, double, corners),
                           .counts = NEW(scratch, double, corners)};
    TRY(POOL_STATUS(scratch, error));

    for (size_t region = 0; region < body->spec.region_count; region++)
        number_region(recovery, region, latest);
    return BSC_OK;
}

void bsc_recover(const Recovery *recovery, const double *values, size_t stride, CornerField *means,
                 CornerField *errors) {
    const Discretisation *body = recovery->body;
    bsc_zero(recovery->slot_count, recovery->sums);
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        CornerField own = {{0}};
        for (size_t g = element->first_point; g < end_point(element); g++)
            for (size_t i = 0; i < MAX_CORNERS; i++)
                own.of[i] += point_basis(element, g)->extrapolation.of[i] * values[stride * g];
        for (size_t i = 0; i < geometric_corners(element); i++)
            recovery->sums[recovery->slots[recovery->corner_room * e + i]] += own.of[i];
        errors[e] = own;
    }
    for (size_t e = 0; e < body->element_count; e++)
        for (size_t i = 0; i < geometric_corners(&body->elements[e]); i++) {
            const uint32_t slot = recovery->slots[recovery->corner_room * e + i];
            const double mean = recovery->sums[slot] / recovery->counts[slot];
            errors[e].of[i] -= mean;
            if (means)
                means[e].of[i] = mean;
        }
}
