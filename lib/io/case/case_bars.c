/* A model's `bars`. */
#include "io/case/item.h"

/* The first two are points, and the last two are optional. */
static const char *const keys[] = {"from",  "to",        "area",     "young",
                                   "yield", "hardening", "prestress"};

static bsc_status read_end(const Reader *reader, Item item, Quantity *coordinates) {
    TRY(bsc_item_require(reader, item));
    if (bsc_item_several_count(item) != reader_dimension(reader))
        return REFUSE(reader, item, "expected a point such as [0, 30%s]",
                      reader_dimension(reader) == 3 ? ", 30" : "");
    for (size_t axis = 0; axis < reader_dimension(reader); axis++)
        TRY(bsc_item_quantity(reader, bsc_item_at(reader, item, axis), MAY_VARY,
                              &coordinates[axis]));
    return BSC_OK;
}

static bsc_status read_bar(const Reader *reader, Item map, BarEntry *bar) {
    bar->location = map.location;
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_end(reader, bsc_item_key(reader, map, keys[0]), bar->numbers + BAR_FROM));
    TRY(read_end(reader, bsc_item_key(reader, map, keys[1]), bar->numbers + BAR_TO));
    for (size_t place = BAR_AREA; place < BAR_NUMBERS; place++) {
        const Item item = bsc_item_key(reader, map, keys[2 + place - BAR_AREA]);
        if (item.node || place < BAR_HARDENING)
            TRY(bsc_item_quantity(reader, item, MAY_VARY, &bar->numbers[place]));
    }
    return BSC_OK;
}

bsc_status bsc_read_bars(const Reader *reader, Item list, ModelEntry *entry) {
    TRY(bsc_item_expect(reader, list, NODE_LIST));
    entry->bar_count = item_count(list);
    entry->bars = NEW(reader->pool, BarEntry, entry->bar_count);
    TRY(POOL_STATUS(reader->pool, reader->error));
    for (size_t k = 0; k < entry->bar_count; k++)
        TRY(read_bar(reader, bsc_item_at(reader, list, k), &entry->bars[k]));
    return BSC_OK;
}
