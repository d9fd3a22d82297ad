/* Turns Abaqus's sets and surfaces into the groups of a mesh. Abaqus puts loads and supports on
 * sets of nodes, but a force can be spread evenly only over lines or faces. So a set of nodes that
 * runs along the boundary becomes the group of the element sides that it lies on; in a solid,
 * failing that, of their edges. */
#include "io/mesh/abaqus_model.h"

#include "mechanics/mesh/sides.h"

#include <inttypes.h>

/* A side that only one element has, or an edge of such a face, in the list of those that start at
 * the same node. */
typedef struct {
    ListedCell cell;
    size_t next;
} FreeSide;

typedef struct {
    Deck *deck;
    Lookup nodes; /* their places in the builder */
    /* For each node: the first free side that starts at it, the mark of the last set that has it as
     * a member, and the last round in which that set had a whole free side through it. The mark of
     * a set is its index plus one. */
    size_t *first_side, *member_mark, *side_round;
    FreeSide *sides;
    size_t side_count, round;
} Grouping;

static size_t node_place(const Grouping *grouping, const ListedCell *cell, size_t i) {
    return bsc_lookup_find(&grouping->nodes, (LookupKey){cell->scope, cell->nodes[i]});
}

static ListedCell side_of(const ListedCell *cell, size_t side) {
    size_t nodes[MAX_NODES];
    ListedCell line = *cell;
    line.shape = bsc_side_nodes(cell->shape, side, nodes);
    for (size_t i = 0; i < line.shape->node_count; i++)
        line.nodes[i] = cell->nodes[nodes[i]];
    return line;
}

static bsc_status add_free_side(Grouping *grouping, const ListedCell *line, size_t from) {
    const MeshBuilder *builder = grouping->deck->builder;
    grouping->sides = GROW(builder->pool, FreeSide, grouping->sides, grouping->side_count);
    if (!grouping->sides)
        return NO_MEMORY(builder->error);
    grouping->sides[grouping->side_count] = (FreeSide){*line, grouping->first_side[from]};
    grouping->first_side[from] = grouping->side_count++;
    return BSC_OK;
}

/* False for a side that has collapsed, or lacks a node. */
static bool find_key(const Grouping *grouping, const ListedCell *side, LookupKey *key) {
    uint32_t corners[MAX_SIDE_CORNERS];
    for (size_t i = 0; i < side->shape->corners->node_count; i++) {
        if (node_place(grouping, side, i) == NOT_FOUND)
            return false;
        corners[i] = (uint32_t)node_place(grouping, side, i);
    }
    const MeshSide own = bsc_side_of_nodes(side->shape->corners->node_count, corners);
    *key = (LookupKey){(int64_t)((uint64_t)own.corners[0] << 32 | own.corners[1]),
                       (int64_t)((uint64_t)own.corners[2] << 32 | own.corners[3])};
    return own.turn != 0;
}

/* The first pass counts how many elements have each side. The second keeps those that one has, and
 * of a face each edge that has not been met. */
static bsc_status visit_side(Grouping *grouping, Lookup *uses, const ListedCell *side, bool first) {
    const MeshBuilder *builder = grouping->deck->builder;
    const bool is_edge = side->shape->dimension + 1 < builder->dimension;
    LookupKey key;
    if (!find_key(grouping, side, &key))
        return BSC_OK;
    const size_t known = bsc_lookup_find(uses, key);
    if (first || is_edge)
        TRY(bsc_lookup_put(builder->pool, uses, key, known == NOT_FOUND ? 1 : 2, builder->error));
    if (first || known != (is_edge ? NOT_FOUND : 1))
        return BSC_OK;
    for (size_t k = 0; side->shape->dimension == 2 && k < side->shape->corners->side_count; k++) {
        const ListedCell edge = side_of(side, k);
        TRY(visit_side(grouping, uses, &edge, false));
    }
    return add_free_side(grouping, side, node_place(grouping, side, 0));
}

static bsc_status find_free_sides(Grouping *grouping) {
    const MeshBuilder *builder = grouping->deck->builder;
    Lookup uses = {0};
    for (int pass = 0; pass < 2; pass++)
        for (size_t c = 0; c < builder->cell_count; c++) {
            const Shape *shape = builder->cells[c].shape;
            for (size_t k = 0;
                 shape->dimension == builder_dimension(builder) && k < shape->corners->side_count;
                 k++) {
                const ListedCell line = side_of(&builder->cells[c], k);
                TRY(visit_side(grouping, &uses, &line, pass == 0));
            }
        }
    return BSC_OK;
}

static bsc_status start_grouping(Deck *deck, Grouping *grouping) {
    const MeshBuilder *builder = deck->builder;
    *grouping = (Grouping){.deck = deck,
                           .first_side = NEW(builder->pool, size_t, builder->node_count),
                           .member_mark = NEW(builder->pool, size_t, builder->node_count),
                           .side_round = NEW(builder->pool, size_t, builder->node_count)};
    TRY(POOL_STATUS(builder->pool, builder->error));
    for (size_t n = 0; n < builder->node_count; n++) {
        const LookupKey key = {builder->nodes[n].scope, builder->nodes[n].tag};
        grouping->first_side[n] = NOT_FOUND;
        TRY(bsc_lookup_put(builder->pool, &grouping->nodes, key, n, builder->error));
    }
    return find_free_sides(grouping);
}

/* With several instances, a part's set is known as INSTANCE.SET. */
static bsc_status add_group(const Deck *deck, const Set *set, size_t dimension, const char *suffix,
                            size_t *group) {
    MeshBuilder *builder = deck->builder;
    const Text instance = set->scope > 0 && deck->instance_count > 2
                              ? deck->instances[set->scope].name
                              : (Text){"", 0};
    TRY(bsc_builder_group(builder, dimension, 0, group));
    builder->groups[*group].name = bsc_pool_print(
        builder->pool, "%.*s%s%.*s%s", (int)(instance.length < 200 ? instance.length : 200),
        instance.bytes, instance.length > 0 ? "." : "", (int)set->name.length, set->name.bytes,
        suffix);
    return POOL_STATUS(builder->pool, builder->error);
}

static bsc_status join_new(MeshBuilder *builder, size_t group, ListedCell cell) {
    TRY(bsc_builder_cell(builder, &cell));
    return bsc_builder_join(builder, group, builder->cell_count - 1);
}

static bsc_status group_sides(const Deck *deck, const Set *set) {
    size_t group = 0;
    TRY(add_group(deck, set, builder_dimension(deck->builder) - 1, "", &group));
    for (size_t k = 0; k < set->count; k++) {
        const Member *member = &set->members[k];
        const ListedCell *cell = NULL;
        TRY(bsc_deck_cell(deck, set, *member, &cell));
        if (cell->shape->dimension != builder_dimension(deck->builder) ||
            member->side > cell->shape->corners->side_count)
            return BAD_INPUT_AT(deck->builder->error, set->location,
                                "element %" PRId64 " has no side %d", cell->tag, member->side);
        TRY(join_new(deck->builder, group, side_of(cell, member->side - 1U)));
    }
    return BSC_OK;
}

/* Lines and faces serve only to mark sides, so a set keeps its cells of the highest dimension. */
static bsc_status group_elements(const Deck *deck, const Set *set, const char *suffix) {
    const ListedCell *cell = NULL;
    size_t dimension = set->count > 0 ? 1 : builder_dimension(deck->builder);
    size_t group = 0;
    for (size_t k = 0; k < set->count; k++) {
        TRY(bsc_deck_cell(deck, set, set->members[k], &cell));
        dimension = cell->shape->dimension > dimension ? cell->shape->dimension : dimension;
        if (set->has_section && cell->shape->dimension < builder_dimension(deck->builder))
            return BAD_INPUT_AT(
                deck->builder->error, builder_location(deck->builder, cell->line),
                "element %" PRId64 " is %s with a section; these are "
                "not supported, and it would carry nothing: give reinforcement as the model's bars",
                cell->tag, cell->shape->dimension == 1 ? "a truss or a beam" : "a shell");
    }
    TRY(add_group(deck, set, dimension, suffix, &group));
    for (size_t k = 0; k < set->count; k++) {
        TRY(bsc_deck_cell(deck, set, set->members[k], &cell));
        if (cell->shape->dimension == dimension)
            TRY(bsc_builder_join(deck->builder, group, (size_t)(cell - deck->builder->cells)));
    }
    return BSC_OK;
}

static bool has_all_nodes(const Grouping *grouping, size_t mark, const ListedCell *cell) {
    for (size_t i = 0; i < cell->shape->node_count; i++) {
        const size_t place = node_place(grouping, cell, i);
        if (place == NOT_FOUND || grouping->member_mark[place] != mark)
            return false;
    }
    return true;
}

static size_t member_place(const Grouping *grouping, Member member) {
    return bsc_lookup_find(&grouping->nodes, (LookupKey){member.scope, member.tag});
}

/* Marks the set's nodes, and drops those it lists again. */
static bsc_status mark_nodes(Grouping *grouping, Set *set, size_t mark) {
    const size_t listed = set->count;
    set->count = 0;
    for (size_t k = 0; k < listed; k++) {
        const size_t place = member_place(grouping, set->members[k]);
        if (place == NOT_FOUND && set->members[k].optional)
            continue;
        if (place == NOT_FOUND)
            return bsc_deck_refuse_member(grouping->deck, set, "node", set->members[k].tag);
        if (grouping->member_mark[place] != mark)
            set->members[set->count++] = set->members[k];
        grouping->member_mark[place] = mark;
    }
    return BSC_OK;
}

/* Marks the nodes of each free side of this dimension whose nodes are all in the set. Unless
 * `group` is NOT_FOUND, also adds those sides to it. */
static bsc_status mark_free_sides(Grouping *grouping, const Set *set, size_t mark, size_t dimension,
                                  size_t group) {
    grouping->round++;
    for (size_t k = 0; k < set->count; k++)
        for (size_t s = grouping->first_side[member_place(grouping, set->members[k])];
             s != NOT_FOUND; s = grouping->sides[s].next) {
            const ListedCell *side = &grouping->sides[s].cell;
            if (side->shape->dimension != dimension || !has_all_nodes(grouping, mark, side))
                continue;
            for (size_t i = 0; i < side->shape->node_count; i++)
                grouping->side_round[node_place(grouping, side, i)] = grouping->round;
            if (group != NOT_FOUND)
                TRY(join_new(grouping->deck->builder, group, *side));
        }
    return BSC_OK;
}

/* The group has faces, or else lines, if every node of the set is on such a side; otherwise
 * points. */
static bsc_status group_nodes(Grouping *grouping, const Set *set, size_t mark) {
    size_t group = 0;
    for (size_t dimension = builder_dimension(grouping->deck->builder) - 1; dimension > 0;
         dimension--) {
        bool is_covered = set->count > 0;
        TRY(mark_free_sides(grouping, set, mark, dimension, NOT_FOUND));
        for (size_t k = 0; k < set->count; k++)
            is_covered =
                is_covered &&
                grouping->side_round[member_place(grouping, set->members[k])] == grouping->round;
        if (!is_covered)
            continue;
        TRY(add_group(grouping->deck, set, dimension, "", &group));
        return mark_free_sides(grouping, set, mark, dimension, group);
    }
    TRY(add_group(grouping->deck, set, 0, "", &group));
    for (size_t k = 0; k < set->count; k++) {
        const Member *member = &set->members[k];
        TRY(join_new(grouping->deck->builder, group,
                     (ListedCell){&bsc_point,
                                  member->tag,
                                  {member->tag},
                                  member->scope,
                                  (uint32_t)set->location.line}));
    }
    return BSC_OK;
}

static const Set *set_of_same_name(const Deck *deck, const Set *set, NameKind kind) {
    const size_t place = bsc_lookup_find(&deck->names, bsc_deck_key(kind, set->scope, set->name));
    return place == NOT_FOUND ? NULL : &deck->sets[place];
}

/* Abaqus/CAE writes a region as a set of nodes and a set of elements, with one name. For a face
 * both describe the same elements, and make one group. For an edge the nodes keep the name, and the
 * elements, which only touch it, become NAME.elements. */
static bsc_status group_node_set(Grouping *grouping, Set *set, size_t mark) {
    const Deck *deck = grouping->deck;
    const Set *elements = set_of_same_name(deck, set, ELEMENT_SET);
    bool same = elements && elements->count > 0;
    TRY(mark_nodes(grouping, set, mark));
    for (size_t k = 0; same && k < elements->count; k++) {
        const ListedCell *cell = NULL;
        TRY(bsc_deck_cell(deck, elements, elements->members[k], &cell));
        same = has_all_nodes(grouping, mark, cell);
    }
    if (!same)
        TRY(group_nodes(grouping, set, mark));
    return elements ? group_elements(deck, elements, same ? "" : ".elements") : BSC_OK;
}

static void drop_missing_elements(const Deck *deck, Set *set) {
    const size_t listed = set->count;
    set->count = 0;
    for (size_t k = 0; k < listed; k++)
        if (set->kind == NODE_SET || !bsc_deck_lacks(deck, set->members[k]))
            set->members[set->count++] = set->members[k];
}

bsc_status bsc_deck_groups(Deck *deck) {
    Grouping grouping = {0};
    for (size_t k = 0; k < deck->set_count; k++)
        drop_missing_elements(deck, &deck->sets[k]);
    for (size_t k = 0; k < deck->set_count; k++) {
        Set *set = &deck->sets[k];
        if (set->kind == NODE_SET && !grouping.deck)
            TRY(start_grouping(deck, &grouping));
        if (set->kind == NODE_SET)
            TRY(group_node_set(&grouping, set, k + 1));
        else if (set->kind == SURFACE)
            TRY(group_sides(deck, set));
        else if (!set_of_same_name(deck, set, NODE_SET))
            TRY(group_elements(deck, set, ""));
    }
    return BSC_OK;
}
