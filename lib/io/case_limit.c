/* The key `limit_state`. */
#include "io/item.h"

bsc_status bsc_read_limit_state(const Reader *reader, Item item) {
    Case *problem = reader->problem;
    if (item.node || !problem->model)
        return bsc_item_optional_quantity(
            reader, item, MAY_USE_SIZE | MAY_USE_VARIABLES | (problem->model ? MAY_USE_PEAK : 0),
            &problem->limit_state);
    /* The default means the model's peak, even if a declared name hides it. */
    Reader plain = *reader;
    plain.symbols = (Symbols){&(Symbol){"peak", PEAK_SLOT}, 1};
    item.node = &(Node){.kind = NODE_SCALAR, .text = "peak - 1"};
    return bsc_item_quantity(&plain, item, MAY_USE_PEAK, &problem->limit_state);
}
