#include "io/gmsh.h"

#include "io/scanner.h"

#include <stdlib.h>
#include <string.h>

typedef bsc_status (*RowReader)(MeshBuilder *builder, Scanner *scanner);

static bsc_status read_name(MeshBuilder *builder, Scanner *scanner) {
    long dimension = 0, tag = 0;
    size_t group = 0;
    TRY(bsc_scan_integer(scanner, "a group's dimension", &dimension));
    TRY(bsc_scan_integer(scanner, "a group's number", &tag));
    Text name = bsc_scan_line(scanner);
    if (name.length >= 2 && name.bytes[0] == '"' && name.bytes[name.length - 1] == '"')
        name = (Text){name.bytes + 1, name.length - 2};
    TRY(bsc_builder_group(builder, (int)dimension, tag, &group));
    builder->groups[group].name = bsc_pool_text(builder->pool, name.bytes, name.length);
    return POOL_STATUS(builder->pool, builder->error);
}

static bsc_status read_node(MeshBuilder *builder, Scanner *scanner) {
    ListedNode node = {.line = scanner->origin.line};
    TRY(bsc_scan_integer(scanner, "a node's number", &node.tag));
    TRY(bsc_scan_number(scanner, "a node's x", &node.x));
    TRY(bsc_scan_number(scanner, "a node's y", &node.y));
    TRY(bsc_scan_number(scanner, "a node's z", &node.z));
    TRY(bsc_scan_end_of_line(scanner));
    return bsc_builder_node(builder, node);
}

/* number, type, how many tags, the tags (of which the first is the physical group), the nodes */
static bsc_status read_element(MeshBuilder *builder, Scanner *scanner) {
    ListedCell cell = {.line = scanner->origin.line};
    long type = 0, tag_count = 0, physical = 0, other = 0;
    size_t group = 0;
    TRY(bsc_scan_integer(scanner, "an element's number", &cell.tag));
    TRY(bsc_scan_integer(scanner, "an element's type", &type));
    cell.shape = bsc_shape_of_gmsh_type(type);
    if (!cell.shape)
        return BAD_INPUT_AT(builder->error, scanner->origin,
                            "element %ld has the Gmsh type %ld; only points, lines, triangles and "
                            "quadrilaterals of first or second order are supported",
                            cell.tag, type);
    TRY(bsc_scan_integer(scanner, "an element's number of tags", &tag_count));
    for (long k = 0; k < tag_count; k++)
        TRY(bsc_scan_integer(scanner, "an element's tag", k == 0 ? &physical : &other));
    for (size_t i = 0; i < cell.shape->node_count; i++)
        TRY(bsc_scan_integer(scanner, "an element's node", &cell.nodes[i]));
    TRY(bsc_scan_end_of_line(scanner));
    TRY(bsc_builder_cell(builder, &cell));
    if (physical == 0)
        return BSC_OK;
    TRY(bsc_builder_group(builder, cell.shape->dimension, labs(physical), &group));
    return bsc_builder_join(builder, group, builder->cell_count - 1);
}

static bsc_status read_rows(MeshBuilder *builder, Scanner *scanner, RowReader read_row) {
    long count = 0, listed = 0;
    bsc_scan_more(scanner);
    const Origin header = scanner->origin;
    TRY(bsc_scan_integer(scanner, "the number of rows", &count));
    TRY(bsc_scan_end_of_line(scanner));
    for (; bsc_scan_more(scanner) && *scanner->at != '$'; listed++)
        TRY(read_row(builder, scanner));
    if (listed != count)
        return BAD_INPUT_AT(builder->error, header, "%ld rows are announced, but %ld follow%s",
                            count, listed,
                            scanner->at < scanner->end ? "" : ": the file is cut short");
    return BSC_OK;
}

static bsc_status skip_to_end_of_section(Scanner *scanner, Text title, Origin start) {
    while (bsc_scan_more(scanner)) {
        const Text line = bsc_scan_line(scanner);
        if (line.length == title.length + 3 && strncmp(line.bytes, "$End", 4) == 0 &&
            strncmp(line.bytes + 4, title.bytes + 1, title.length - 1) == 0)
            return BSC_OK;
    }
    return BAD_INPUT_AT(scanner->error, start, "the section %.*s has no end: the file is cut short",
                        (int)(title.length < 40 ? title.length : 40), title.bytes);
}

static bsc_status read_section(MeshBuilder *builder, Scanner *scanner) {
    const Origin start = scanner->origin;
    const Text title = bsc_scan_line(scanner);
    if (title.bytes[0] != '$') /* Gmsh, too, passes over text between sections */
        return BSC_OK;
    if (bsc_text_is(title, "$PhysicalNames"))
        TRY(read_rows(builder, scanner, read_name));
    else if (bsc_text_is(title, "$Nodes"))
        TRY(read_rows(builder, scanner, read_node));
    else if (bsc_text_is(title, "$Elements"))
        TRY(read_rows(builder, scanner, read_element));
    return skip_to_end_of_section(scanner, title, start);
}

static bsc_status check_format(const char *file, Text text, Error *error) {
    Scanner scanner = bsc_scanner(file, text, error);
    double version = 0;
    long binary = 0;
    while (!bsc_text_is(bsc_scan_line(&scanner), "$MeshFormat"))
        if (!bsc_scan_more(&scanner))
            return BAD_INPUT(error, "%s:1: this is not a Gmsh mesh: it has no $MeshFormat", file);
    bsc_scan_more(&scanner);
    TRY(bsc_scan_number(&scanner, "the format's version", &version));
    TRY(bsc_scan_integer(&scanner, "0 for ASCII or 1 for binary", &binary));
    if (version < 2 || version >= 3 || binary != 0)
        return BAD_INPUT_AT(error, scanner.origin,
                            "this is Gmsh's %s format %g, and only 2.2 in ASCII is read: convert "
                            "it with 'gmsh FILE -save -format msh22 -o NEW.msh'",
                            binary != 0 ? "binary" : "ASCII", version);
    return BSC_OK;
}

bsc_status bsc_gmsh_parse(MeshBuilder *builder, Text text) {
    if (strncmp(text.bytes, "$MeshFormat", strlen("$MeshFormat")) == 0) /* it may be binary */
        TRY(check_format(builder->file, text, builder->error));
    TRY(bsc_decode_text(builder->pool, builder->file, &text, builder->error));
    TRY(check_format(builder->file, text, builder->error));
    Scanner scanner = bsc_scanner(builder->file, text, builder->error);
    while (bsc_scan_more(&scanner))
        TRY(read_section(builder, &scanner));
    return BSC_OK;
}
