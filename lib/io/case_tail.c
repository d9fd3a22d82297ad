/* The section `tail`. */
#include "io/item.h"
#include "study/tail.h"

static bsc_status read_resistance(const Reader *reader, Item names, bool *resistance) {
    if (bsc_item_several_count(names) == 0)
        return REFUSE(reader, names, "name the variables or fields that are resistances");
    for (size_t i = 0, random = 0; i < bsc_item_several_count(names); i++) {
        TRY(bsc_item_random(reader, bsc_item_several_at(reader, names, i),
                            random_count(reader->problem), &random));
        resistance[random] = true;
    }
    return BSC_OK;
}

static bsc_status read_tail_numbers(const Reader *reader, Item map, TailEntry *tail) {
    const struct {
        const char *key;
        Quantity *quantity;
        bool required;
    } numbers[] = {{"mean", &tail->mean, false},
                   {"cov", &tail->cov, false},
                   {"modulus", &tail->modulus, true},
                   {"graft_probability", &tail->graft_probability, true},
                   {"probability", &tail->probability, true},
                   {"links", &tail->links, true},
                   {"theta", &tail->theta, false}};
    const bool outright = bsc_item_key(reader, map, "theta").node != NULL;
    for (size_t k = 0; k < COUNT_OF(numbers); k++) {
        const Item item = bsc_item_key(reader, map, numbers[k].key);
        if (item.node || (numbers[k].required && !outright))
            TRY(bsc_item_quantity(reader, item, MAY_USE_SIZE, numbers[k].quantity));
    }
    if (outright && is_typed(&tail->links))
        return REFUSE(reader, tail->theta, "give theta or links, not both");
    return BSC_OK;
}

bsc_status bsc_read_tail(const Reader *reader, Item map) {
    static const char *const keys[] = {"resistance",        "mean",        "cov",   "modulus",
                                       "graft_probability", "probability", "links", "theta"};
    if (!map.node)
        return BSC_OK;
    const TailEntry blank = {.resistance = NEW(reader->pool, bool, random_count(reader->problem)),
                             .origin = map.origin};
    TailEntry *tail = reader->problem->tail = COPY(reader->pool, TailEntry, &blank, 1);
    TRY(POOL_STATUS(reader->pool, reader->error));
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_resistance(reader, bsc_item_key(reader, map, "resistance"), tail->resistance));
    return read_tail_numbers(reader, map, tail);
}
