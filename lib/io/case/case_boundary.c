/* A model's supports, loads, platens and gauge. */
#include "io/case/item.h"

/* In a solid, `rotation` is about all three axes. */
static const char *const freedoms[FREEDOM_COUNT + 1] = {
    "x", "y", "z", "rotation_x", "rotation_y", "rotation_z", "rotation"};
static const char *const plane_freedoms[FREEDOM_COUNT + 1] = {"x",
                                                              "y", [FREEDOM_COUNT] = "rotation"};

enum { MAX_BOUNDARY_KEYS = 16 };

typedef struct {
    const char *section;
    bool holds, loads, rigid;
} BoundaryKind;

static const BoundaryKind kinds[] = {
    {"platens", true, true, true}, {"supports", true, false, false}, {"loads", false, true, false}};

static bsc_status read_range(const Reader *reader, Item item, Quantity *ends) {
    const size_t count = bsc_item_several_count(item);
    if (item.node && (count < 1 || count > 2))
        return REFUSE(reader, item, "expected a coordinate, or a range such as [0, 10]");
    for (size_t end = 0; item.node && end < 2; end++)
        TRY(bsc_item_quantity(reader, bsc_item_several_at(reader, item, end % count), 0,
                              &ends[end]));
    return BSC_OK;
}

/* [x, y] is a node. {x: 0} and {x: [0, 10], y: 5} are lines, or in a solid faces. */
static bsc_status read_coordinates(const Reader *reader, Item item, Selection *selection) {
    const bool point = item.node->kind == NODE_LIST;
    bool is_line = false;
    selection->location = item.location;
    if (item.node->kind == NODE_MAP)
        TRY(bsc_item_keys(reader, item, CHOICES_IN(freedoms, reader_dimension(reader))));
    for (size_t axis = 0; axis < reader_dimension(reader) &&
                          (!point || item_count(item) == reader_dimension(reader));
         axis++) {
        const Item range =
            point ? bsc_item_at(reader, item, axis) : bsc_item_key(reader, item, freedoms[axis]);
        TRY(read_range(reader, range, selection->ranges[axis]));
        is_line = is_line || bsc_item_several_count(range) == 1;
    }
    if (!is_line)
        return REFUSE(
            reader, item, "expected %s",
            reader_dimension(reader) == 3
                ? "a node such as [0, 50, 0], a line such as {x: 0, y: 50}, or a face such as {z: "
                  "0} or {x: [10, 20], z: 0}"
                : "a node such as [0, 50], or a line such as {y: 0} or {x: [10, 20], y: 0}");
    return BSC_OK;
}

static bsc_status read_name(const Reader *reader, Item item, Selection *selection) {
    selection->location = item.location;
    return bsc_item_text(reader, item, &selection->name);
}

static bsc_status read_place(const Reader *reader, Item map, Selection *selection) {
    const Item group = bsc_item_key(reader, map, "group"), at = bsc_item_key(reader, map, "at");
    if (group.node && at.node)
        return REFUSE(reader, at, "give group or at, not both");
    return at.node ? read_coordinates(reader, at, selection) : read_name(reader, group, selection);
}

static bsc_status read_holds(const Reader *reader, Item map, BoundaryEntry *entry) {
    const Choices names = CHOICES_IN(reader_dimension(reader) == 3 ? freedoms : plane_freedoms,
                                     entry->boundary.rigid ? FREEDOM_COUNT + 1 : AXES);
    const Item fix = bsc_item_key(reader, map, "fix");
    const Item displacement = bsc_item_key(reader, map, "displacement");
    for (size_t i = 0, freedom = 0; i < bsc_item_several_count(fix); i++) {
        TRY(bsc_item_choice(reader, bsc_item_several_at(reader, fix, i), names, &freedom));
        for (size_t f = 0; f < FREEDOM_COUNT; f++)
            entry->boundary.held[f] |= f == freedom || (freedom == FREEDOM_COUNT && f >= AXES);
    }
    TRY(bsc_item_keys(reader, displacement, CHOICES_IN(freedoms, reader_dimension(reader))));
    for (size_t freedom = 0; freedom < reader_dimension(reader); freedom++) {
        const Item item = bsc_item_key(reader, displacement, freedoms[freedom]);
        if (item.node && entry->boundary.held[freedom])
            return REFUSE(reader, item, "%s is under fix too: keep one", freedoms[freedom]);
        entry->boundary.held[freedom] = entry->boundary.held[freedom] || item.node;
        TRY(bsc_item_optional_quantity(reader, item, 0, &entry->displacement[freedom]));
    }
    return BSC_OK;
}

static bsc_status read_load(const Reader *reader, Item item, const LoadType *type,
                            BoundaryEntry *entry) {
    const size_t count = load_number_count(type, reader_dimension(reader));
    if (!item.node)
        return BSC_OK;
    if (entry->boundary.load.type)
        return REFUSE(reader, item, "give %s or %s, not both", entry->boundary.load.type->key,
                      type->key);
    if (type->names[0] ? item.node->kind != NODE_MAP
                       : item.node->kind == NODE_MAP || bsc_item_several_count(item) != count)
        return REFUSE(reader, item, "expected %s",
                      reader_dimension(reader) == 3 && type->solid_example ? type->solid_example
                                                                           : type->example);
    if (type->names[0])
        TRY(bsc_item_keys(reader, item, CHOICES(type->names)));
    entry->boundary.load.type = type;
    for (size_t k = 0; k < count; k++)
        TRY(bsc_item_quantity(reader,
                              type->names[0] ? bsc_item_key(reader, item, type->names[k])
                                             : bsc_item_several_at(reader, item, k),
                              MAY_VARY, &entry->load[k]));
    return BSC_OK;
}

static bsc_status read_constant(const Reader *reader, Item item, BoundaryEntry *entry) {
    static const char *const answers[] = {"false", "true"};
    size_t answer = 0;
    if (item.node)
        TRY(bsc_item_choice(reader, item, CHOICES(answers), &answer));
    entry->boundary.load.is_constant = answer == 1;
    if (answer == 1 && entry->boundary.rigid &&
        (!entry->boundary.load.type || is_present(&entry->displacement[ALONG_X]) ||
         is_present(&entry->displacement[ALONG_Y]) || is_present(&entry->displacement[ALONG_Z])))
        return REFUSE(reader, item,
                      "only a load can be constant, not a platen's displacement: give that load an "
                      "entry under loads");
    return BSC_OK;
}

static bsc_status check_boundary_keys(const Reader *reader, Item map, const BoundaryKind *kind) {
    const char *keys[MAX_BOUNDARY_KEYS] = {"group", kind->holds ? "fix" : NULL,
                                           kind->holds ? "displacement" : NULL};
    size_t count = 3;
    for (size_t k = 0; kind->loads && k < bsc_load_types().count && count + 2 < COUNT_OF(keys); k++)
        keys[count++] = bsc_choice_name(bsc_load_types(), k);
    keys[count++] = kind->loads ? "constant" : NULL;
    keys[count] = "at";
    return bsc_item_keys(reader, map, CHOICES(keys));
}

static bsc_status read_boundary(const Reader *reader, Item map, const BoundaryKind *kind,
                                BoundaryEntry *entry) {
    Boundary *boundary = &entry->boundary;
    *boundary = (Boundary){.rigid = kind->rigid, .location = map.location};
    TRY(check_boundary_keys(reader, map, kind));
    TRY(read_place(reader, map, &entry->where));
    TRY(read_holds(reader, map, entry));
    for (size_t k = 0; k < bsc_load_types().count; k++) {
        const LoadType *type = bsc_choice_row(bsc_load_types(), k);
        TRY(read_load(reader, bsc_item_key(reader, map, type->key), type, entry));
    }
    if (!kind->rigid && !holds_along_an_axis(boundary) && !boundary->load.type)
        return REFUSE(reader, map, "this does nothing without %s",
                      kind->holds ? "'fix'" : "'force', or another kind of load");
    return read_constant(reader, bsc_item_key(reader, map, "constant"), entry);
}

static bsc_status read_gauge_end(const Reader *reader, Item item, Selection *selection) {
    return item.node && item.node->kind != NODE_SCALAR ? read_coordinates(reader, item, selection)
                                                       : read_name(reader, item, selection);
}

static bsc_status read_gauge(const Reader *reader, Item map, ModelEntry *entry) {
    static const char *const keys[] = {"from", "to", "direction"};

    if (!map.node)
        return BSC_OK;
    GaugeEntry *gauge = entry->gauge = NEW(reader->pool, GaugeEntry, 1);
    if (!gauge)
        return NO_MEMORY(reader->error);
    TRY(bsc_item_keys(reader, map, CHOICES(keys)));
    TRY(read_gauge_end(reader, bsc_item_key(reader, map, "from"), &gauge->from));
    TRY(read_gauge_end(reader, bsc_item_key(reader, map, "to"), &gauge->to));
    TRY(bsc_item_choice(reader, bsc_item_key(reader, map, "direction"),
                        CHOICES_IN(freedoms, reader_dimension(reader)), &gauge->direction));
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
    return read_gauge(reader, bsc_item_key(reader, model, "gauge"), entry);
}
