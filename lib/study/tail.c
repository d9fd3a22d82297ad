#include "study/tail.h"

#include <math.h>

/* The moments typed for the one resistance. For a grafted law those are a link's. */
static bsc_status resistance_moments(const Instance *instance, Moments *moments) {
    const Case *problem = instance->problem;
    size_t count = 0, random = 0;
    for (size_t r = 0; r < random_count(problem); r++)
        if (problem->tail->resistance[r]) {
            count++;
            random = r;
        }
    if (count != 1)
        return BAD_INPUT(instance->error, "give mean and cov: they have a default only when "
                                          "resistance has exactly one name");
    const MarginalSpec *spec =
        random < problem->variable_count
            ? &instance->spec.variables[random]
            : &instance->spec.fields[random - problem->variable_count].marginal;
    *moments = is_given(spec, KEY_MEAN) ? bsc_typed_moments(spec)
                                        : bsc_instance_marginal(instance, random)->moments;
    return BSC_OK;
}

static bsc_status link_of(const Instance *instance, LinkSpec *link) {
    const TailEntry *entry = instance->problem->tail;
    Moments typed = {0, 0};
    if (!is_typed(&entry->mean) || !is_typed(&entry->cov))
        TRY(resistance_moments(instance, &typed));
    *link = (LinkSpec){
        is_typed(&entry->mean) ? value_of(instance, &entry->mean) : typed.mean,
        is_typed(&entry->cov) ? value_of(instance, &entry->cov) : typed.std / typed.mean,
        value_of(instance, &entry->modulus), value_of(instance, &entry->graft_probability)};
    return BSC_OK;
}

static bsc_status take_chain(const Instance *instance, Tail *tail) {
    const TailEntry *entry = instance->problem->tail;
    LinkSpec link;
    TRY(link_of(instance, &link));
    TRY(bsc_chain_init(&tail->chain, link, value_of(instance, &entry->links), instance->error));
    tail->probability = value_of(instance, &entry->probability);
    if (!(tail->probability > 0 && tail->probability < 0.1))
        return BAD_INPUT(instance->error, "probability must be between 0 and 0.1, not %g",
                         tail->probability);
    tail->theta = bsc_chain_tail_offset(&tail->chain, tail->probability);
    return BSC_OK;
}

bsc_status bsc_tail_of(const Instance *instance, Tail *tail) {
    const TailEntry *entry = instance->problem->tail;
    *tail = (Tail){.has_chain = !is_typed(&entry->theta)};
    if (tail->has_chain)
        return bsc_blame(take_chain(instance, tail), entry->origin, instance->error);
    tail->theta = value_of(instance, &entry->theta);
    if (!(tail->theta > 0 && isfinite(tail->theta)))
        return BAD_INPUT_AT(instance->error, entry->theta.origin, "must be positive, but is %g",
                            tail->theta);
    return BSC_OK;
}
