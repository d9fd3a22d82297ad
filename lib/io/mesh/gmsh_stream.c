#include "io/mesh/gmsh_stream.h"

#include <inttypes.h>
#include <string.h>

static bsc_status read_bits(GmshStream *stream, const char *what, size_t count, uint64_t *bits) {
    Scanner *scanner = &stream->scanner;
    if ((size_t)(scanner->end - scanner->at) < count)
        return BAD_INPUT(scanner->error, "%s: expected %s, but the file ends: it is cut short",
                         scanner->location.file, what);
    *bits = 0;
    for (size_t i = 0; i < count; i++)
        *bits = *bits << 8 | (unsigned char)scanner->at[stream->big_endian ? i : count - 1 - i];
    scanner->at += count;
    return BSC_OK;
}

bsc_status bsc_gmsh_int(GmshStream *stream, const char *what, int64_t *value) {
    uint64_t bits = 0;
    if (!stream->binary)
        return bsc_scan_integer(&stream->scanner, what, value);
    TRY(read_bits(stream, what, 4, &bits));
    *value = (int32_t)bits;
    return BSC_OK;
}

bsc_status bsc_gmsh_size(GmshStream *stream, const char *what, int64_t *value) {
    uint64_t bits = 0;
    TRY(stream->binary ? read_bits(stream, what, stream->size_bytes, &bits)
                       : bsc_scan_integer(&stream->scanner, what, value));
    *value = stream->binary ? (int64_t)bits : *value;
    if (*value < 0)
        return BAD_INPUT_AT(stream->scanner.error,
                            builder_location(stream->builder, bsc_gmsh_line(stream)),
                            "expected %s, not %" PRId64, what, *value);
    return BSC_OK;
}

static bsc_status read_double(GmshStream *stream, const char *what, double *value) {
    uint64_t bits = 0;
    if (!stream->binary)
        return bsc_scan_number(&stream->scanner, what, value);
    TRY(read_bits(stream, what, sizeof bits, &bits));
    memcpy(value, &bits, sizeof bits);
    return BSC_OK;
}

/* Unused values need not be finite: Gmsh gives an empty entity a box of rounded-up ±DBL_MAX. */
bsc_status bsc_gmsh_skip_doubles(GmshStream *stream, const char *what, int64_t count) {
    double unused = 0;
    for (int64_t i = 0; i < count; i++)
        TRY(stream->binary ? read_double(stream, what, &unused)
                           : bsc_scan_any_word(&stream->scanner, what));
    return BSC_OK;
}

bsc_status bsc_gmsh_start_row(GmshStream *stream, int64_t count, const char *things) {
    Scanner *scanner = &stream->scanner;
    if (stream->binary ? strncmp(scanner->at, "\n$End", 5) != 0
                       : bsc_scan_more(scanner) && *scanner->at != '$')
        return BSC_OK;
    return BAD_INPUT_AT(scanner->error, builder_location(stream->builder, bsc_gmsh_line(stream)),
                        "%" PRId64 " %s are announced, but fewer follow%s", count, things,
                        scanner->at < scanner->end ? "" : ": the file is cut short");
}

bsc_status bsc_gmsh_end_row(GmshStream *stream) {
    return stream->binary ? BSC_OK : bsc_scan_end_of_line(&stream->scanner);
}

uint32_t bsc_gmsh_line(const GmshStream *stream) {
    return stream->binary ? 0 : (uint32_t)stream->scanner.location.line;
}

bsc_status bsc_gmsh_position(GmshStream *stream, ListedNode *node) {
    node->line = bsc_gmsh_line(stream);
    TRY(read_double(stream, "a node's x", &node->x));
    TRY(read_double(stream, "a node's y", &node->y));
    return read_double(stream, "a node's z", &node->z);
}

static const char *describe_type(int64_t type) {
    return type == 7 || type == 14 || type == 19 ? "a pyramid"
                                                 : "of third or higher order, or unknown";
}

bsc_status bsc_gmsh_cell(GmshStream *stream, int64_t tag, int64_t type) {
    ListedCell cell = {
        .shape = bsc_shape_of_gmsh_type((long)type), .tag = tag, .line = bsc_gmsh_line(stream)};
    if (!cell.shape)
        return BAD_INPUT_AT(stream->scanner.error, builder_location(stream->builder, cell.line),
                            "element %" PRId64 " has the Gmsh type %" PRId64
                            " (%s); only points, lines, triangles, quadrilaterals, tetrahedra, "
                            "hexahedra and prisms of first or "
                            "second order are supported",
                            tag, type, describe_type(type));
    for (size_t i = 0; i < cell.shape->node_count; i++)
        TRY(bsc_gmsh_size(stream, "an element's node", &cell.nodes[i]));
    TRY(bsc_gmsh_end_row(stream));
    return bsc_builder_cell(stream->builder, &cell);
}
