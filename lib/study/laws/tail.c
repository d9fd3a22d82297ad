/* The structure as a chain of N links with the grafted law of Bažant and Pang (2007). At the
 * probability P its tail offset is θ = (mean − quantile(P))/(−Φ⁻¹(P) std), which is 1 for a
 * Gaussian. */
#include "study/laws/tail.h"

#include "core/number.h"
#include "study/model/simplices.h"

/* θ describes the far tail, and is 0/0 near the median. */
static const double MAX_PROBABILITY = 0.1;

size_t bsc_tail_resistances(const Case *problem, size_t *random) {
    size_t count = 0;
    for (size_t r = 0; r < random_count(problem); r++)
        if (problem->tail->resistance[r]) {
            count++;
            *random = r;
        }
    return count;
}

/* The moments typed for the one resistance. For a grafted law those are a link's. */
static bsc_status resistance_moments(const Instance *instance, Moments *moments) {
    const Case *problem = instance->problem;
    size_t random = 0;
    if (bsc_tail_resistances(problem, &random) != 1)
        return BAD_INPUT(instance->error, "give mean and cov: they have a default only when "
                                          "resistance has exactly one name");
    const MarginalSpec *spec =
        random < problem->variable_count
            ? &instance->spec.variables[random]
            : &instance->spec.fields[random - problem->variable_count].marginal;
    *moments = is_given(spec, KEY_MEAN) ? bsc_given_moments(spec)
                                        : bsc_instance_marginal(instance, random)->moments;
    return BSC_OK;
}

static bsc_status link_of(const Instance *instance, LinkSpec *link) {
    const TailEntry *entry = instance->problem->tail;
    Moments typed = {0, 0};
    if (!is_present(&entry->mean) || !is_present(&entry->cov))
        TRY(resistance_moments(instance, &typed));
    *link = (LinkSpec){
        is_present(&entry->mean) ? value_of(instance, &entry->mean) : typed.mean,
        is_present(&entry->cov) ? value_of(instance, &entry->cov) : typed.std / typed.mean,
        value_of(instance, &entry->modulus), value_of(instance, &entry->graft_probability)};
    return BSC_OK;
}

static bsc_status take_chain(const Instance *instance, Tail *tail) {
    const TailEntry *entry = instance->problem->tail;
    const double links = is_present(&entry->links) ? value_of(instance, &entry->links) : 1;
    TRY(link_of(instance, &tail->link));
    TRY(bsc_chain_init(&tail->chain, tail->link, links, instance->error));
    tail->probability = value_of(instance, &entry->probability);
    if (!(tail->probability > 0 && tail->probability < MAX_PROBABILITY))
        return BAD_INPUT(instance->error, "probability must be between 0 and %g, not %g",
                         MAX_PROBABILITY, tail->probability);
    tail->theta = bsc_chain_tail_offset(&tail->chain, tail->probability);
    return BSC_OK;
}

bsc_status bsc_tail_draft(const Instance *instance, Tail *tail) {
    const TailEntry *entry = instance->problem->tail;
    *tail = (Tail){.has_chain = !is_present(&entry->theta)};
    if (!tail->has_chain)
        return positive_value(instance, &entry->theta, &tail->theta);
    TRY(positive_value(instance, &entry->rve_size, &(double){0}));
    return bsc_at_location(take_chain(instance, tail), entry->location, instance->error);
}

bsc_status bsc_tail_check(const Instance *instance) {
    if (bsc_tail_resistances(instance->problem, &(size_t){0}) == 0)
        return BAD_INPUT_AT(instance->error, instance->problem->tail->location,
                            "give resistance: the variables or fields that get θ");
    return bsc_tail_draft(instance, &(Tail){0});
}

/* N = ∫ ⟨σ̄/σ̄_max⟩^m dA / l², on the mesh as given, where the RVE has the size l/s. */
static bsc_status count_links(Pool *scratch, const Instance *instance, Tail *tail) {
    const Case *problem = instance->problem;
    const double length = value_of(instance, &problem->tail->rve_size) / instance_size(instance);
    const Scope scope = {COPY(scratch, double, instance->scope.slots, slot_count(problem)),
                         instance->scope.work};
    Model *model = NEW(scratch, Model, 1);
    ModelSimplices simplices;
    SimplexField averaged;
    TRY(POOL_STATUS(scratch, instance->error));
    TRY(bsc_model_init(scratch, problem, scope, model, instance->error));
    model->options = instance->model->options;
    TRY(bsc_elastic_simplices(scratch, model, instance->means, false, &simplices, instance->error));
    TRY(bsc_simplices_average(scratch, &simplices.field, length, &averaged, instance->error));
    tail->counted_links = bsc_effective_measure(&averaged, tail->link.modulus) /
                          measure_of_side(length, averaged.dimension);
    tail->stress_per_load = averaged.unit;
    if (!(averaged.unit > 0))
        return NO_ANSWER(instance->error, "averaged over one RVE, nothing is in tension");
    return BSC_OK;
}

bsc_status bsc_tail_of(const Instance *instance, Tail *tail) {
    TRY(bsc_tail_draft(instance, tail));
    if (!is_present(&instance->problem->tail->rve_size))
        return BSC_OK;
    Pool *scratch = bsc_pool_child(instance->pool);
    TRY(POOL_STATUS(instance->pool, instance->error));
    TRY(count_links(scratch, instance, tail));
    bsc_pool_release(scratch);
    tail->chain.links = fmax(tail->counted_links, 1);
    tail->theta = bsc_chain_tail_offset(&tail->chain, tail->probability);
    return BSC_OK;
}
