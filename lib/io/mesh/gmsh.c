/* Reads the header of a Gmsh file, and passes each section to the reader for its version. */
#include "io/mesh/gmsh.h"

#include "io/mesh/gmsh_stream.h"

#include <inttypes.h>
#include <string.h>

static const char CONVERSION[] = "convert it with 'gmsh FILE -save -format msh41 -o NEW.msh'";

static bsc_status read_name(GmshStream *stream) {
    MeshBuilder *builder = stream->builder;
    Scanner *scanner = &stream->scanner;
    int64_t dimension = 0, tag = 0;
    size_t group = 0;
    TRY(bsc_scan_integer(scanner, "a group's dimension", &dimension));
    if (dimension < 0 || dimension > 3)
        return BAD_INPUT_AT(builder->error, scanner->location,
                            "a group's dimension is from 0 to 3");
    TRY(bsc_scan_integer(scanner, "a group's number", &tag));
    Text name = bsc_text_unquoted(bsc_scan_line(scanner));
    name.bytes = bsc_pool_text(builder->pool, name.bytes, name.length);
    TRY(POOL_STATUS(builder->pool, builder->error));
    if (stream->binary)
        TRY(bsc_decode_text(builder->pool, builder->file, &name, builder->error));
    TRY(bsc_builder_group(builder, (size_t)dimension, imaxabs(tag), &group));
    return bsc_builder_name(builder, group, name);
}

/* This section is text in a binary file too. */
static bsc_status read_names(GmshStream *stream) {
    int64_t count = 0;
    bsc_scan_more(&stream->scanner);
    TRY(bsc_scan_integer(&stream->scanner, "the number of names", &count));
    while (bsc_scan_more(&stream->scanner) && *stream->scanner.at != '$')
        TRY(read_name(stream));
    return BSC_OK;
}

static const struct {
    const char *title;
    int version; /* 0 for any */
    bsc_status (*read)(GmshStream *stream);
} sections[] = {{"$PhysicalNames", 0, read_names},
                {"$Nodes", 2, bsc_gmsh2_nodes},
                {"$ParametricNodes", 2, bsc_gmsh2_parametric_nodes},
                {"$Elements", 2, bsc_gmsh2_elements},
                {"$Entities", 4, bsc_gmsh4_entities},
                {"$PartitionedEntities", 4, bsc_gmsh4_partitioned_entities},
                {"$Nodes", 4, bsc_gmsh4_nodes},
                {"$Elements", 4, bsc_gmsh4_elements}};

/* Moves past the $End line of a section. With `at_once` that must be the next line, as after a
 * section that has been read; otherwise all before it is skipped. */
static bsc_status end_section(GmshStream *stream, Text title, SourceLocation start, bool at_once) {
    Scanner *scanner = &stream->scanner;
    while (bsc_scan_more(scanner)) {
        const SourceLocation here = builder_location(stream->builder, bsc_gmsh_line(stream));
        const Text line = bsc_scan_line(scanner);
        const size_t length = title.length + strlen("End");
        const char *last = line.bytes + (line.length > length ? line.length - length : 0);
        if (line.length >= length && strncmp(last, "$End", 4) == 0 &&
            memcmp(last + 4, title.bytes + 1, title.length - 1) == 0 &&
            (line.length == length || !at_once))
            return BSC_OK;
        if (at_once)
            return BAD_INPUT_AT(scanner->error, here,
                                "the section %.*s should end here: more follows than is announced",
                                EXCERPT(title));
    }
    return BAD_INPUT_AT(scanner->error, start, "the section %.*s has no end: the file is cut short",
                        EXCERPT(title));
}

static bsc_status read_section(GmshStream *stream, int version) {
    const SourceLocation start = builder_location(stream->builder, bsc_gmsh_line(stream));
    const Text title = bsc_scan_line(&stream->scanner);
    if (title.bytes[0] != '$') /* Gmsh, too, passes over text between sections */
        return BSC_OK;
    for (size_t k = 0; k < COUNT_OF(sections); k++)
        if (bsc_text_is(title, sections[k].title) &&
            (sections[k].version == 0 || sections[k].version == version)) {
            TRY(sections[k].read(stream));
            return end_section(stream, title, start, true);
        }
    return end_section(stream, title, start, false);
}

static bool find_format(Scanner *scanner) {
    while (bsc_scan_more(scanner))
        if (bsc_text_is(bsc_scan_line(scanner), "$MeshFormat"))
            return bsc_scan_more(scanner);
    return false;
}

/* A binary file has the integer 1 after its format line, to show the byte order. */
static bsc_status read_byte_order(GmshStream *stream, SourceLocation format) {
    int64_t one = 0;
    TRY(bsc_gmsh_int(stream, "the number 1", &one));
    stream->big_endian = one == 1 << 24;
    if (one != 1 && !stream->big_endian)
        return BAD_INPUT_AT(
            stream->scanner.error, format,
            "the file says it is binary, but is not, or a text editor has changed it");
    return BSC_OK;
}

static bsc_status read_format(GmshStream *stream, int *version) {
    Scanner *scanner = &stream->scanner;
    const SourceLocation format = scanner->location;
    double number = 0;
    int64_t binary = 0, size = 0;
    TRY(bsc_scan_number(scanner, "the format's version", &number));
    TRY(bsc_scan_integer(scanner, "0 for ASCII or 1 for binary", &binary));
    TRY(bsc_scan_integer(scanner, "the size of a number", &size));
    TRY(bsc_scan_end_of_line(scanner));
    if (number != 4.1 && !(number >= 2 && number < 3))
        return BAD_INPUT_AT(scanner->error, format,
                            "this is Gmsh's format %.1f, and 2.2 and 4.1 are read: %s", number,
                            CONVERSION);
    *version = (int)number;
    stream->binary = binary != 0;
    stream->size_bytes = *version == 2 || size == 4 ? 4 : 8;
    if (stream->binary && size != 8 && !(size == 4 && *version == 4))
        return BAD_INPUT_AT(scanner->error, format, "numbers of %" PRId64 " bytes are not read",
                            size);
    if (stream->binary)
        TRY(read_byte_order(stream, format));
    return end_section(stream, (Text){"$MeshFormat", strlen("$MeshFormat")}, format, false);
}

static bool is_binary(Text text) {
    Error unused;
    Scanner scanner = bsc_scanner("", text, &unused);
    int64_t binary = 0;
    return find_format(&scanner) && bsc_scan_any_word(&scanner, "") == BSC_OK &&
           bsc_scan_integer(&scanner, "", &binary) == BSC_OK && binary != 0;
}

bsc_status bsc_gmsh_parse(MeshBuilder *builder, Text text) {
    int version = 0;
    if (!is_binary(text))
        TRY(bsc_decode_text(builder->pool, builder->file, &text, builder->error));
    GmshStream stream = {.builder = builder,
                         .scanner = bsc_scanner(builder->file, text, builder->error)};
    if (!find_format(&stream.scanner))
        return BAD_INPUT(builder->error, "%s:1: this is not a Gmsh mesh: it has no $MeshFormat%s%s",
                         builder->file, text.bytes[0] == '$' ? "; if it is in format 1, " : "",
                         text.bytes[0] == '$' ? CONVERSION : "");
    TRY(read_format(&stream, &version));
    while (bsc_scan_more(&stream.scanner))
        TRY(read_section(&stream, version));
    return BSC_OK;
}
