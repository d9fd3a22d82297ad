/* A model's supports, loads, platens and gauge. */
#include "io/item.h"

static const char *const freedoms[FREEDOM_COUNT] = {"x", "y", "rotation"};

typedef struct {
    const char *section;
    const char *keys[4];
    bool rigid;
} BoundaryKind;

static const BoundaryKind kinds[] = {{"platens", {"group", "fix", "displacement", "force"}, true},
                                     {"supports", {"group", "fix", "displacement"}, false},
                                     {"loads", {"group", "force"}, false}};

static bsc_status read_group(const Reader *reader, Item item, const Group **group) {
    const char *name = "";
    TRY(bsc_item_text(reader, item, &name));
    return bsc_blame(bsc_mesh_group(&reader->problem->model->mesh, name, group, reader->error),
                     item.origin, reader->error);
}

static bsc_status read_holds(const Reader *reader, Item map, BoundaryEntry *entry) {
    const Choices names = CHOICES_IN(freedoms, entry->boundary.rigid ? FREEDOM_COUNT : ROTATION);
    const Item fix = bsc_item_key(reader, map, "fix");
    const Item displacement = bsc_item_key(reader, map, "displacement");
    for (size_t i = 0, freedom = 0; i < bsc_item_several_count(fix); i++) {
        TRY(bsc_item_choice(reader, bsc_item_several_at(reader, fix, i), names, &freedom));
        entry->boundary.held[freedom] = true;
    }
    TRY(bsc_item_keys(reader, displacement, CHOICES_IN(freedoms, ROTATION)));
    for (size_t freedom = 0; freedom < ROTATION; freedom++) {
        const Item item = bsc_item_key(reader, displacement, freedoms[freedom]);
        if (item.node && entry->boundary.held[freedom])
            return REFUSE(reader, item, "%s is under fix too: keep one", freedoms[freedom]);
        entry->boundary.held[freedom] = entry->boundary.held[freedom] || item.node;
        TRY(bsc_item_optional_quantity(reader, item, 0, &entry->displacement[freedom]));
    }
    return BSC_OK;
}

static bsc_status read_force(const Reader *reader, Item item, Quantity *force) {
    if (!item.node)
        return BSC_OK;
    if (item.node->kind != NODE_LIST || item_count(item) != 2)
        return REFUSE(reader, item, "expected two components, as in [0, -2000]");
    TRY(bsc_item_quantity(reader, bsc_item_at(reader, item, ALONG_X), 0, &force[ALONG_X]));
    return bsc_item_quantity(reader, bsc_item_at(reader, item, ALONG_Y), 0, &force[ALONG_Y]);
}

static bsc_status read_boundary(const Reader *reader, Item map, const BoundaryKind *kind,
                                BoundaryEntry *entry) {
    Boundary *boundary = &entry->boundary;
    *boundary = (Boundary){.rigid = kind->rigid, .origin = map.origin};
    TRY(bsc_item_keys(reader, map, CHOICES(kind->keys)));
    TRY(read_group(reader, bsc_item_key(reader, map, "group"), &boundary->group));
    TRY(read_holds(reader, map, entry));
    TRY(read_force(reader, bsc_item_key(reader, map, "force"), entry->force));
    if (!kind->rigid && !boundary->held[ALONG_X] && !boundary->held[ALONG_Y] &&
        !is_typed(&entry->force[ALONG_X]))
        return REFUSE(reader, map, "this does nothing without '%s'", kind->keys[1]);
    return BSC_OK;
}

static bsc_status read_gauge(const Reader *reader, Item map, Gauge *gauge) {
    static const char *const keys[] = {"from", "to", "direction"};
    size_t direction = 0;
    if (!map.node)
        return BSC_OK;
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_group(reader, bsc_item_key(reader, map, "from"), &gauge->from));
    TRY(read_group(reader, bsc_item_key(reader, map, "to"), &gauge->to));
    TRY(bsc_item_choice(reader, bsc_item_key(reader, map, "direction"),
                        CHOICES_IN(freedoms, ROTATION), &direction));
    gauge->direction = (int)direction;
    gauge->origin = map.origin;
    return BSC_OK;
}

bsc_status bsc_read_boundaries(const Reader *reader, Item model, ModelEntry *entry) {
    for (const BoundaryKind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        const Item list = bsc_item_key(reader, model, kind->section);
        TRY(bsc_item_expect(reader, list, NODE_LIST));
        for (size_t i = 0; i < item_count(list); i++) {
            entry->boundaries =
                GROW(reader->pool, BoundaryEntry, entry->boundaries, entry->boundary_count);
            if (!entry->boundaries)
                return NO_MEMORY(reader->error);
            TRY(read_boundary(reader, bsc_item_at(reader, list, i), kind,
                              &entry->boundaries[entry->boundary_count++]));
        }
    }
    TRY(bsc_item_optional_quantity(reader, bsc_item_key(reader, model, "reference_force"), 0,
                                   &entry->reference_force));
    return read_gauge(reader, bsc_item_key(reader, model, "gauge"), &entry->gauge);
}
