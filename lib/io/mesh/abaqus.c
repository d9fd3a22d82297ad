/* The keywords of an Abaqus file that give nodes, elements, parts and instances. */
#include "io/mesh/abaqus.h"

#include "core/number.h"
#include "io/mesh/abaqus_model.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MAX_PARTS = 10000 };

static bool starts_with(Text type, const char *start) {
    return type.length >= strlen(start) && bsc_deck_is((Text){type.bytes, strlen(start)}, start);
}

/* meshio calls every 4-node quadrilateral CAX4P. */
static bool is_ring(Text type) {
    return starts_with(type, "cax") && !bsc_deck_is(type, "cax4p");
}

/* A type is known by how it starts; letters for the integration and the like may follow. The case
 * file says whether stress or strain is plane. */
static const Shape *shape_of(Text type) {
    for (size_t k = 0; k < bsc_shapes().count; k++) {
        const Shape *shape = bsc_choice_row(bsc_shapes(), k);
        for (const char *const *start = shape->abaqus_types; *start; start++)
            if (starts_with(type, *start))
                return shape;
    }
    return NULL;
}

/* A cubic beam has two nodes, but meshio gives its name to lines of three. */
static const Shape *shape_on_line(Text type, Fields line) {
    size_t count = 0;
    while (bsc_deck_field(&line).length > 0)
        count++;
    return count == 3 ? &bsc_line3 : shape_of(type);
}

static bsc_status refuse(const Keyword *keyword, const char *why) {
    return BAD_INPUT_AT(keyword->parameters.error, keyword->parameters.location, "*%.*s %s",
                        EXCERPT(keyword->name), why);
}

/* Applies an instance's translation, and then its rotation, by Rodrigues' formula. */
static ListedNode placed_node(const Placement *placement, const double *position) {
    const Vector3 shifted = point_moved(vector_of(position, AXES), 1, placement->shift);
    const Vector3 side = point_cross(placement->axis, point_minus(shifted, placement->centre));
    const Vector3 at = point_moved(point_moved(shifted, sin(placement->angle), side),
                                   1 - cos(placement->angle), point_cross(placement->axis, side));
    return (ListedNode){.x = at.x, .y = at.y, .z = at.z};
}

static bsc_status read_nodes(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    const Text system = bsc_deck_parameter(keyword, "system");
    size_t set = 0;
    if (system.bytes && !bsc_deck_is(system, "r"))
        return refuse(keyword, "is read in rectangular coordinates only");
    TRY(bsc_deck_open_set(deck, keyword, "nset", NODE_SET, &set));
    for (Fields line; bsc_deck_line(scanner, &line);) {
        double numbers[6] = {0}; /* a shell's normal may follow the position */
        int64_t tag = 0;
        TRY(bsc_deck_tag(&line, "a node's number", &tag));
        TRY(bsc_deck_numbers(&line, COUNT_OF(numbers), numbers));
        ListedNode node = placed_node(&deck->instances[deck->scope], numbers);
        node.tag = tag;
        node.scope = deck->scope;
        node.line = (uint32_t)line.location.line;
        TRY(bsc_builder_node(deck->builder, node));
        TRY(bsc_deck_add(deck, set, (Member){.tag = tag, .scope = deck->scope}));
    }
    return BSC_OK;
}

/* A line that ends in a comma may go on in the next.  */
static bsc_status read_connections(Scanner *scanner, Fields *line, ListedCell *cell) {
    const size_t count = cell->shape->node_count;
    const uint8_t *order = cell->shape->abaqus_order;
    for (size_t i = 0; i < count; i++) {
        if (line->rest.length == 0 && line->rest.bytes[-1] == ',')
            bsc_deck_line(scanner, line);
        TRY(bsc_deck_tag(line, "an element's node", &cell->nodes[order ? order[i] : i]));
    }
    if (bsc_deck_field(line).length > 0)
        return BAD_INPUT_AT(line->error, line->location,
                            "element %" PRId64 " has more nodes than a %s", cell->tag,
                            cell->shape->name);
    return BSC_OK;
}

static bsc_status read_elements(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    MeshBuilder *builder = deck->builder;
    const Text type = bsc_deck_parameter(keyword, "type");
    ListedCell cell = {.shape = shape_of(type), .scope = deck->scope};
    const bool cubic = bsc_deck_is(type, "b33") || bsc_deck_is(type, "b33h");
    size_t set = 0;
    if (!type.bytes)
        return refuse(keyword, "needs a type");
    builder->is_of_rings |= is_ring(type);
    TRY(bsc_deck_open_set(deck, keyword, "elset", ELEMENT_SET, &set));
    for (Fields line; bsc_deck_line(scanner, &line);) {
        cell.line = (uint32_t)line.location.line;
        TRY(bsc_deck_tag(&line, "an element's number", &cell.tag));
        const LookupKey key = {deck->scope, cell.tag};
        if (cubic)
            cell.shape = shape_on_line(type, line);
        if (!cell.shape)
            return BAD_INPUT_AT(
                line.error, line.location,
                "element %" PRId64
                " has the type %.*s; only triangles and quadrilaterals (CPS3 to CAX8R), "
                "tetrahedra, wedges and hexahedra (C3D4 to C3D27) and lines are supported",
                cell.tag, EXCERPT(type));
        if (bsc_lookup_find(&deck->cells, key) != NOT_FOUND)
            return BAD_INPUT_AT(line.error, line.location, "element %" PRId64 " is listed twice",
                                cell.tag);
        TRY(read_connections(scanner, &line, &cell));
        TRY(bsc_lookup_put(builder->pool, &deck->cells, key, builder->cell_count, line.error));
        TRY(bsc_builder_cell(builder, &cell));
        TRY(bsc_deck_add(deck, set, (Member){.tag = cell.tag, .scope = deck->scope}));
    }
    return BSC_OK;
}

static bsc_status note_section(Deck *deck, const Keyword *keyword) {
    size_t set = 0;
    TRY(bsc_deck_open_set(deck, keyword, "elset", ELEMENT_SET, &set));
    if (set != NOT_FOUND)
        deck->sets[set].has_section = true;
    return BSC_OK;
}

static bsc_status read_keyword(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    static const char unsupported[] = "is not supported: list every node and element";
    switch (keyword->kind) {
    case NODE_KEYWORD:
        return read_nodes(deck, keyword, scanner);
    case ELEMENT_KEYWORD:
        return read_elements(deck, keyword, scanner);
    case NSET_KEYWORD:
        return bsc_deck_node_set(deck, keyword, scanner);
    case ELSET_KEYWORD:
        return bsc_deck_element_set(deck, keyword, scanner);
    case SURFACE_KEYWORD:
        return bsc_deck_surface(deck, keyword, scanner);
    case SECTION_KEYWORD:
        return note_section(deck, keyword);
    case SYSTEM_KEYWORD: /* with no data it returns to the global axes, which is harmless */
        return bsc_deck_line(scanner, &(Fields){0}) ? refuse(keyword, unsupported) : BSC_OK;
    case GENERATION_KEYWORD:
        return refuse(keyword, unsupported);
    case AMBIGUOUS_KEYWORD:
        return refuse(keyword, "is ambiguous: write more of the keyword");
    default:
        return BSC_OK;
    }
}

/* Enters the name of a part or an instance. */
static bsc_status declare(Deck *deck, const Keyword *keyword, NameKind kind, size_t index) {
    const LookupKey key = bsc_deck_key(kind, 0, bsc_deck_parameter(keyword, "name"));
    if (index >= MAX_PARTS)
        return refuse(keyword, "comes more than the limit of 10000 times");
    if (bsc_lookup_find(&deck->names, key) != NOT_FOUND)
        return refuse(keyword, "has the name of an earlier one");
    return bsc_lookup_put(deck->builder->pool, &deck->names, key, index, deck->builder->error);
}

/* Keeps the extent of a part's text, which is then read once for each of its instances. */
static bsc_status note_part(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    Scanner part = *scanner;
    Keyword inner = *keyword;
    TRY(declare(deck, keyword, PART, deck->part_count));
    while (inner.kind != END_PART_KEYWORD)
        if (!bsc_deck_keyword(scanner, &inner))
            return refuse(keyword, "has no *End Part: the file is cut short");
    part.end = scanner->at;
    deck->parts = GROW(deck->builder->pool, Scanner, deck->parts, deck->part_count);
    if (!deck->parts)
        return NO_MEMORY(deck->builder->error);
    deck->parts[deck->part_count++] = part;
    return BSC_OK;
}

static bsc_status open_scope(Deck *deck, Placement placement) {
    deck->instances = GROW(deck->builder->pool, Placement, deck->instances, deck->instance_count);
    if (!deck->instances)
        return NO_MEMORY(deck->builder->error);
    deck->scope = (uint32_t)deck->instance_count++;
    deck->instances[deck->scope] = placement;
    return BSC_OK;
}

static bsc_status read_part(Deck *deck, Scanner scanner) {
    deck->bytes += (size_t)(scanner.end - scanner.at);
    if (deck->bytes >> 20 >= MAX_MESH_MEGABYTES)
        return BAD_INPUT_AT(scanner.error, scanner.location,
                            "the instances come to more than the limit of %d MB",
                            MAX_MESH_MEGABYTES);
    for (Keyword keyword; bsc_deck_keyword(&scanner, &keyword) && keyword.kind != END_PART_KEYWORD;)
        TRY(read_keyword(deck, &keyword, &scanner));
    return BSC_OK;
}

/* The line has two points of the axis, and the angle in degrees. */
static bsc_status read_rotation(Fields *line, Placement *placement) {
    double given[7] = {0};
    TRY(bsc_deck_numbers(line, COUNT_OF(given), given));
    const Vector3 axis = point_minus(vector_of(given + AXES, AXES), vector_of(given, AXES));
    if (given[6] == 0)
        return BSC_OK;
    if (!(point_length(axis) > 0))
        return BAD_INPUT_AT(line->error, line->location,
                            "the axis of a rotation needs two different points");
    placement->centre = vector_of(given, AXES);
    placement->axis = point_scaled(1 / point_length(axis), axis);
    placement->angle = PI / 180 * given[6];
    return BSC_OK;
}

static bsc_status read_instance(Deck *deck, const Keyword *keyword, Scanner *scanner) {
    Placement placement = {.name = bsc_deck_parameter(keyword, "name")};
    double shift[AXES] = {0};
    const size_t part =
        bsc_lookup_find(&deck->names, bsc_deck_key(PART, 0, bsc_deck_parameter(keyword, "part")));
    Fields line;
    if (part == NOT_FOUND || placement.name.length == 0)
        return refuse(keyword, "needs a name, and a part that comes before it");
    if (bsc_deck_line(scanner, &line))
        TRY(bsc_deck_numbers(&line, COUNT_OF(shift), shift));
    placement.shift = vector_of(shift, AXES);
    if (bsc_deck_line(scanner, &line))
        TRY(read_rotation(&line, &placement));
    TRY(declare(deck, keyword, INSTANCE, deck->instance_count));
    TRY(open_scope(deck, placement));
    return read_part(deck, deck->parts[part]);
}

/* A single part with no instance is read where it stands. */
static bsc_status read_model(Deck *deck, Scanner *scanner) {
    for (Keyword keyword; bsc_deck_keyword(scanner, &keyword);)
        if (keyword.kind == PART_KEYWORD)
            TRY(note_part(deck, &keyword, scanner));
        else if (keyword.kind == INSTANCE_KEYWORD)
            TRY(read_instance(deck, &keyword, scanner));
        else if (keyword.kind == END_INSTANCE_KEYWORD)
            deck->scope = 0;
        else
            TRY(read_keyword(deck, &keyword, scanner));
    if (deck->scope != 0)
        return BAD_INPUT_AT(scanner->error, scanner->location,
                            "*End Instance is missing: the file is cut short");
    if (deck->instance_count > 1 || deck->part_count == 0)
        return BSC_OK;
    if (deck->part_count > 1)
        return BAD_INPUT(scanner->error,
                         "%s: there are several parts, and no *Instance to place them",
                         scanner->location.file);
    return read_part(deck, deck->parts[0]);
}

bsc_status bsc_abaqus_parse(MeshBuilder *builder, Text text) {
    Deck deck = {.builder = builder};
    Scanner scanner = bsc_scanner(builder->file, text, builder->error);
    TRY(open_scope(&deck, (Placement){.angle = 0}));
    TRY(read_model(&deck, &scanner));
    if (builder->node_count == 0)
        return BAD_INPUT(builder->error, "%s:1: this is not an Abaqus mesh: it has no *Node",
                         builder->file);
    return bsc_deck_groups(&deck);
}
