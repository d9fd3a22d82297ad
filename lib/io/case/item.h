/* Typed access to the items of a case file. An item is a YAML node with its path of keys and its
 * line, for messages. */
#ifndef BSC_IO_CASE_ITEM_H
#define BSC_IO_CASE_ITEM_H

#include "core/choice.h"
#include "io/case/yaml_tree.h"
#include "study/case/case.h"

typedef struct {
    Pool *pool;
    Case *problem;
    const char *folder; /* that paths are relative to, with its last slash */
    Symbols symbols;
    Error *error;
} Reader;

typedef struct {
    const Node *node; /* NULL if it is absent; the location then has its parent's line */
    const char *name; /* its key */
    SourceLocation location;
} Item;

/* What an expression may depend on, besides the parameters. */
enum { MAY_USE_SIZE = 1, MAY_USE_VARIABLES = 2, MAY_USE_FIELDS = 4, MAY_USE_PEAK = 8 };

/* The numbers of loads and bars. */
enum { MAY_VARY = MAY_USE_SIZE | MAY_USE_VARIABLES };

#define REFUSE(reader, item, ...) BAD_INPUT_AT((reader)->error, (item).location, __VA_ARGS__)

static inline size_t item_count(Item item) {
    return item.node ? item.node->count : 0;
}

/* A child by its position, or by its key in any letter case. */
Item bsc_item_at(const Reader *reader, Item parent, size_t index);
Item bsc_item_key(const Reader *reader, Item map, const char *key);

/* These check the kind of an item, and that a map has only known keys. An absent map or list
 * passes, as an empty one. */
bsc_status bsc_item_expect(const Reader *reader, Item item, NodeKind kind);
bsc_status bsc_item_keys(const Reader *reader, Item map, Choices known);

/* These need the item to be there. */
bsc_status bsc_item_require(const Reader *reader, Item item);
bsc_status bsc_item_text(const Reader *reader, Item item, const char **text);
bsc_status bsc_item_choice(const Reader *reader, Item item, Choices choices, size_t *index);
bsc_status bsc_item_number(const Reader *reader, Item item, double *value);
bsc_status bsc_item_numbers(const Reader *reader, Item item, size_t *count, const double **values);
bsc_status bsc_item_quantity(const Reader *reader, Item item, unsigned uses, Quantity *quantity);

/* The place of a name among the first `count` of the case's variables and fields. */
bsc_status bsc_item_random(const Reader *reader, Item item, size_t count, size_t *index);

/* A list, or a single value as a list of one. */
size_t bsc_item_several_count(Item item);
Item bsc_item_several_at(const Reader *reader, Item item, size_t index);

/* Leaves the quantity as it is if the item is absent. */
bsc_status bsc_item_optional_quantity(const Reader *reader, Item item, unsigned uses,
                                      Quantity *quantity);

/* Of the model that is being read. */
static inline size_t reader_dimension(const Reader *reader) {
    return entry_dimension(reader->problem->model);
}

/* The sections of a case, each read in a file of its own. */
bsc_status bsc_read_randoms(const Reader *reader, Item root);
bsc_status bsc_read_tail(const Reader *reader, Item map);
bsc_status bsc_read_law(const Reader *reader, Item map);
bsc_status bsc_read_limit_state(const Reader *reader, Item item);
bsc_status bsc_read_model(const Reader *reader, Item model);
bsc_status bsc_read_materials(const Reader *reader, Item map, ModelEntry *model);
bsc_status bsc_read_bars(const Reader *reader, Item list, ModelEntry *entry);
bsc_status bsc_read_boundaries(const Reader *reader, Item model, ModelEntry *entry);

#endif
