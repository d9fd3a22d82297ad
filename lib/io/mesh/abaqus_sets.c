/* The keywords *Nset, *Elset and *Surface, which list nodes, elements or sides under a name. */
#include "io/mesh/abaqus_model.h"

#include "core/fingerprint.h"
#include "core/number.h"

#include <inttypes.h>
#include <string.h>

LookupKey bsc_deck_key(NameKind kind, uint32_t scope, Text name) {
    uint64_t hash = 0;
    for (size_t i = 0; i < name.length; i++)
        hash = bsc_fingerprint(hash, &(char){(char)lower_case(name.bytes[i])}, 1);
    return (LookupKey){(int64_t)scope * NAME_KINDS + kind, (int64_t)hash};
}

bsc_status bsc_deck_open_set(Deck *deck, const Keyword *keyword, const char *parameter,
                             NameKind kind, size_t *set) {
    const MeshBuilder *builder = deck->builder;
    const Text name = bsc_deck_parameter(keyword, parameter);
    const LookupKey key = bsc_deck_key(kind, deck->scope, name);
    *set = bsc_lookup_find(&deck->names, key);
    if (*set != NOT_FOUND || name.length == 0)
        return BSC_OK;
    if (deck->set_count == MAX_MESH_GROUPS)
        return BAD_INPUT_AT(builder->error, keyword->parameters.location,
                            "there are more than the limit of %d sets", MAX_MESH_GROUPS);
    deck->sets = GROW(builder->pool, Set, deck->sets, deck->set_count);
    if (!deck->sets)
        return NO_MEMORY(builder->error);
    *set = deck->set_count++;
    deck->sets[*set] = (Set){
        .kind = kind, .name = name, .scope = deck->scope, .location = keyword->parameters.location};
    return bsc_lookup_put(builder->pool, &deck->names, key, *set, builder->error);
}

/* The limit bounds the work as well as the memory. */
static bsc_status count_member(Deck *deck, SourceLocation location) {
    if (deck->members++ < MAX_MEMBERSHIPS)
        return BSC_OK;
    return BAD_INPUT_AT(deck->builder->error, location,
                        "the sets have more than the limit of %d members", MAX_MEMBERSHIPS);
}

bsc_status bsc_deck_add(Deck *deck, size_t set, Member member) {
    if (set == NOT_FOUND)
        return BSC_OK;
    Set *target = &deck->sets[set];
    TRY(count_member(deck, target->location));
    target->members = GROW(deck->builder->pool, Member, target->members, target->count);
    if (!target->members)
        return NO_MEMORY(deck->builder->error);
    target->members[target->count++] = member;
    return BSC_OK;
}

bsc_status bsc_deck_refuse_member(const Deck *deck, const Set *set, const char *thing,
                                  int64_t tag) {
    return BAD_INPUT_AT(deck->builder->error, set->location,
                        "the set '%.*s' names %s %" PRId64 ", which is not there",
                        EXCERPT(set->name), thing, tag);
}

bool bsc_deck_lacks(const Deck *deck, Member member) {
    return member.optional &&
           bsc_lookup_find(&deck->cells, (LookupKey){member.scope, member.tag}) == NOT_FOUND;
}

bsc_status bsc_deck_cell(const Deck *deck, const Set *set, Member member, const ListedCell **cell) {
    const size_t place = bsc_lookup_find(&deck->cells, (LookupKey){member.scope, member.tag});
    if (place == NOT_FOUND)
        return bsc_deck_refuse_member(deck, set, "element", member.tag);
    *cell = &deck->builder->cells[place];
    return BSC_OK;
}

/* Where the entries of a data line go, and what they refer to. */
typedef struct {
    Deck *deck;
    size_t set;
    NameKind kind;
    uint32_t scope;
    uint16_t side;
} SetTarget;

/* In an assembly, "beam-1.top" is the set "top" of an instance. */
static void split_instance(const Deck *deck, Text *entry, uint32_t *scope) {
    const char *dot = memchr(entry->bytes, '.', entry->length);
    const size_t length = dot ? (size_t)(dot - entry->bytes) : 0;
    const size_t instance =
        bsc_lookup_find(&deck->names, bsc_deck_key(INSTANCE, 0, (Text){entry->bytes, length}));
    if (dot && instance != NOT_FOUND) {
        *scope = (uint32_t)instance;
        *entry = bsc_text_unquoted((Text){dot + 1, entry->length - length - 1});
    }
}

/* Adds one entry of a data line: a number, or the members of an earlier set. */
static bsc_status gather(SetTarget into, Text entry, SourceLocation location) {
    Deck *deck = into.deck;
    int64_t tag = 0;
    split_instance(deck, &entry, &into.scope);
    if (bsc_deck_is_tag(entry, &tag))
        return bsc_deck_add(deck, into.set, (Member){tag, into.scope, into.side, false});
    const size_t source = bsc_lookup_find(&deck->names, bsc_deck_key(into.kind, into.scope, entry));
    if (source == NOT_FOUND)
        return BAD_INPUT_AT(deck->builder->error, location,
                            "'%.*s' is neither a number nor an earlier set of %s", EXCERPT(entry),
                            into.kind == NODE_SET ? "nodes" : "elements");
    for (size_t i = 0, count = source == into.set ? 0 : deck->sets[source].count; i < count; i++) {
        const Member member = deck->sets[source].members[i];
        TRY(bsc_deck_add(deck, into.set,
                         (Member){member.tag, member.scope, into.side, member.optional}));
    }
    return BSC_OK;
}

static bsc_status gather_list(SetTarget into, Fields *line) {
    while (line->rest.length > 0) {
        const Text entry = bsc_deck_field(line);
        if (entry.length > 0)
            TRY(gather(into, entry, line->location));
    }
    return BSC_OK;
}

static bsc_status gather_range(SetTarget into, Fields *line) {
    int64_t first = 0, last = 0, step = 1;
    TRY(bsc_deck_tag(line, "the first number of a range", &first));
    TRY(bsc_deck_tag(line, "the last number of a range", &last));
    if (line->rest.length > 0)
        TRY(bsc_deck_tag(line, "the step of a range", &step));
    if (step == 0 || last < first || (last - first) / step >= MAX_MESH_NODES)
        return BAD_INPUT_AT(line->error, line->location,
                            "a range must rise, by a positive step, and has a limit of %d members",
                            MAX_MESH_NODES);
    for (int64_t tag = first; tag <= last; tag += step)
        TRY(bsc_deck_add(into.deck, into.set, (Member){tag, into.scope, 0, true}));
    return BSC_OK;
}

static bsc_status open_target(Deck *deck, const Keyword *keyword, const char *parameter,
                              NameKind kind, SetTarget *into) {
    const Text instance = bsc_deck_parameter(keyword, "instance");
    const size_t scope = instance.bytes
                             ? bsc_lookup_find(&deck->names, bsc_deck_key(INSTANCE, 0, instance))
                             : deck->scope;
    if (bsc_deck_parameter(keyword, "input").bytes && !instance.bytes)
        return BAD_INPUT_AT(deck->builder->error, keyword->parameters.location,
                            "*%.*s takes no input: put an *Include below it",
                            EXCERPT(keyword->name));
    *into = (SetTarget){.deck = deck, .kind = kind, .scope = (uint32_t)scope};
    if (scope == NOT_FOUND)
        return BAD_INPUT_AT(deck->builder->error, keyword->parameters.location,
                            "no instance '%.*s' comes before this", EXCERPT(instance));
    TRY(bsc_deck_open_set(deck, keyword, parameter, kind, &into->set));
    if (into->set == NOT_FOUND)
        return BAD_INPUT_AT(deck->builder->error, keyword->parameters.location,
                            "*%.*s needs a name, as in %s=top", EXCERPT(keyword->name), parameter);
    return BSC_OK;
}

static bsc_status gather_lines(SetTarget into, const Keyword *keyword, Scanner *scanner) {
    bool ranges = false;
    TRY(bsc_deck_generates(keyword, &ranges));
    for (Fields line; bsc_deck_line(scanner, &line);)
        TRY(ranges ? gather_range(into, &line) : gather_list(into, &line));
    return BSC_OK;
}

/* Adds the nodes of a set of elements, for *Nset with elset=. */
static bsc_status gather_nodes_of(SetTarget into, Text name, SourceLocation location) {
    Deck *deck = into.deck;
    split_instance(deck, &name, &into.scope);
    const size_t source =
        bsc_lookup_find(&deck->names, bsc_deck_key(ELEMENT_SET, into.scope, name));
    if (source == NOT_FOUND)
        return BAD_INPUT_AT(deck->builder->error, location,
                            "no element set '%.*s' comes before this", EXCERPT(name));
    for (size_t k = 0; k < deck->sets[source].count; k++) {
        const ListedCell *cell = NULL;
        if (bsc_deck_lacks(deck, deck->sets[source].members[k])) {
            TRY(count_member(deck, location));
            continue;
        }
        TRY(bsc_deck_cell(deck, &deck->sets[source], deck->sets[source].members[k], &cell));
        for (size_t i = 0; i < cell->shape->node_count; i++)
            TRY(bsc_deck_add(deck, into.set, (Member){cell->nodes[i], cell->scope, 0, false}));
    }
    return BSC_OK;
}

bsc_status bsc_deck_node_set(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    const Text elements = bsc_deck_parameter(keyword, "elset");
    SetTarget into;
    TRY(open_target(deck, keyword, "nset", NODE_SET, &into));
    if (elements.bytes)
        TRY(gather_nodes_of(into, elements, keyword->parameters.location));
    return gather_lines(into, keyword, scanner);
}

bsc_status bsc_deck_element_set(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    SetTarget into;
    TRY(open_target(deck, keyword, "elset", ELEMENT_SET, &into));
    return gather_lines(into, keyword, scanner);
}

/* S1 to S6, or for a shell E1 to E4. */
static bool names_side(Text label, uint16_t *side) {
    const bool known = label.length == 2 && strchr("SsEe", label.bytes[0]) &&
                       label.bytes[1] >= '1' && label.bytes[1] <= '6';
    *side = (uint16_t)(known ? label.bytes[1] - '0' : 0);
    return known;
}

/* A surface of any other sort, such as a rigid one for contact, becomes no group. */
static bool lists_sides(Scanner scanner) {
    uint16_t side = 0;
    for (Fields line; bsc_deck_line(&scanner, &line);)
        if (bsc_deck_field(&line).length == 0 || !names_side(bsc_deck_field(&line), &side))
            return false;
    return side > 0;
}

bsc_status bsc_deck_surface(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    const bool of_nodes = bsc_deck_abbreviates(bsc_deck_parameter(keyword, "type"), "node");
    SetTarget into;
    if (!of_nodes && !lists_sides(*scanner))
        return BSC_OK;
    TRY(open_target(deck, keyword, "name", of_nodes ? NODE_SET : SURFACE, &into));
    into.kind = of_nodes ? NODE_SET : ELEMENT_SET;
    for (Fields line; bsc_deck_line(scanner, &line);) {
        const Text entry = bsc_deck_field(&line);
        if (!of_nodes)
            names_side(bsc_deck_field(&line), &into.side);
        TRY(gather(into, entry, line.location));
    }
    return BSC_OK;
}
