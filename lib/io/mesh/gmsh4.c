/* The sections $Entities, $PartitionedEntities, $Nodes and $Elements of Gmsh's format 4.1. An
 * entity is a point, curve, surface or volume of the geometry. Nodes and elements come in blocks,
 * one to an entity. */
#include "io/mesh/gmsh_stream.h"

#include <inttypes.h>

enum { DIMENSIONS = 4, MAX_ENTITIES = 4000000 };

/* In ASCII, moves to the next value even across a line end: writers break these lists into lines in
 * different ways. */
static GmshStream *across_lines(GmshStream *stream) {
    if (!stream->binary)
        bsc_scan_more(&stream->scanner);
    return stream;
}

static bsc_status skip_list(GmshStream *stream, const char *what, int per_item) {
    int64_t count = 0, unused = 0;
    TRY(bsc_gmsh_size(across_lines(stream), what, &count));
    for (int64_t i = 0; i < count; i++)
        for (int k = 0; k < per_item; k++)
            TRY(bsc_gmsh_int(across_lines(stream), "an entity's or a partition's number", &unused));
    return BSC_OK;
}

static bsc_status add_entity(GmshStream *stream, LookupKey key, Entity entity) {
    MeshBuilder *builder = stream->builder;
    if (stream->entity_count == MAX_ENTITIES)
        return BAD_INPUT(builder->error, "%s: the mesh has more than the limit of %d entities",
                         builder->file, MAX_ENTITIES);
    stream->entities = GROW(builder->pool, Entity, stream->entities, stream->entity_count);
    if (!stream->entities)
        return NO_MEMORY(builder->error);
    stream->entities[stream->entity_count] = entity;
    return bsc_lookup_put(builder->pool, &stream->entity_places, key, stream->entity_count++,
                          builder->error);
}

/* Reads an entity's physical groups. The sign of a group's number gives only an orientation, and is
 * dropped. */
static bsc_status read_groups(GmshStream *stream, int dimension, int64_t tag) {
    MeshBuilder *builder = stream->builder;
    Entity entity = {0};
    int64_t count = 0, physical = 0;
    TRY(bsc_gmsh_size(stream, "an entity's number of groups", &count));
    for (int64_t i = 0; i < count; i++) {
        TRY(bsc_gmsh_int(stream, "a group's number", &physical));
        if (physical == 0)
            continue;
        entity.groups = GROW(builder->pool, size_t, entity.groups, entity.count);
        if (!entity.groups)
            return NO_MEMORY(builder->error);
        TRY(bsc_builder_group(builder, (size_t)dimension, imaxabs(physical),
                              &entity.groups[entity.count++]));
    }
    return entity.count > 0 ? add_entity(stream, (LookupKey){dimension, tag}, entity) : BSC_OK;
}

/* The border between two partitions lists the groups of the surface that it cuts. Those are of
 * another dimension, and are skipped. */
static bsc_status read_entity(GmshStream *stream, int dimension, bool partitioned) {
    int64_t tag = 0, parent_dimension = dimension, parent = 0;
    TRY(bsc_gmsh_int(across_lines(stream), "an entity's number", &tag));
    if (partitioned) {
        TRY(bsc_gmsh_int(stream, "the dimension of an entity's parent", &parent_dimension));
        TRY(bsc_gmsh_int(stream, "an entity's parent", &parent));
        TRY(skip_list(stream, "an entity's number of partitions", 1));
    }
    TRY(bsc_gmsh_skip_doubles(stream, "an entity's extent", dimension == 0 ? 3 : 6));
    TRY(parent_dimension == dimension ? read_groups(stream, dimension, tag)
                                      : skip_list(stream, "an entity's number of groups", 1));
    return dimension > 0 ? skip_list(stream, "an entity's number of boundaries", 1) : BSC_OK;
}

static bsc_status read_entities(GmshStream *stream, bool partitioned) {
    int64_t counts[DIMENSIONS] = {0};
    if (stream->builder->cell_count > 0)
        return BAD_INPUT_AT(stream->scanner.error,
                            builder_location(stream->builder, bsc_gmsh_line(stream)),
                            "the entities must come before the elements");
    for (int dimension = 0; dimension < DIMENSIONS; dimension++)
        TRY(bsc_gmsh_size(across_lines(stream), "a number of entities", &counts[dimension]));
    for (int dimension = 0; dimension < DIMENSIONS; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++)
            TRY(read_entity(stream, dimension, partitioned));
    return BSC_OK;
}

bsc_status bsc_gmsh4_entities(GmshStream *stream) {
    return read_entities(stream, false);
}

bsc_status bsc_gmsh4_partitioned_entities(GmshStream *stream) {
    int64_t partitions = 0;
    TRY(bsc_gmsh_size(across_lines(stream), "the number of partitions", &partitions));
    TRY(skip_list(stream, "the number of ghost entities", 2));
    return read_entities(stream, true);
}

typedef struct {
    int64_t dimension, entity, count;
    int64_t kind; /* of nodes, whether they are parametric; of elements, their type */
} EntityBlock;

static bsc_status read_node_block(GmshStream *stream, EntityBlock block) {
    MeshBuilder *builder = stream->builder;
    const size_t first = builder->node_count;
    for (int64_t i = 0; i < block.count; i++) {
        ListedNode node = {0};
        TRY(bsc_gmsh_start_row(stream, block.count, "nodes"));
        TRY(bsc_gmsh_size(stream, "a node's number", &node.tag));
        TRY(bsc_builder_node(builder, node));
    }
    for (size_t i = first; i < builder->node_count; i++) {
        TRY(bsc_gmsh_start_row(stream, block.count, "nodes"));
        TRY(bsc_gmsh_position(stream, &builder->nodes[i]));
        TRY(bsc_gmsh_skip_doubles(stream, "a parametric coordinate",
                                  block.kind != 0 && block.dimension < 3 ? block.dimension : 0));
        TRY(bsc_gmsh_end_row(stream));
    }
    return BSC_OK;
}

static bsc_status read_element_block(GmshStream *stream, EntityBlock block) {
    MeshBuilder *builder = stream->builder;
    const size_t place =
        bsc_lookup_find(&stream->entity_places, (LookupKey){block.dimension, block.entity});
    const Entity entity = place == NOT_FOUND ? (Entity){0} : stream->entities[place];
    for (int64_t i = 0; i < block.count; i++) {
        int64_t tag = 0;
        TRY(bsc_gmsh_start_row(stream, block.count, "elements"));
        TRY(bsc_gmsh_size(stream, "an element's number", &tag));
        TRY(bsc_gmsh_cell(stream, tag, block.kind));
        const ListedCell *cell = &builder->cells[builder->cell_count - 1];
        if (entity.count > 0 && (int64_t)cell->shape->dimension != block.dimension)
            return BAD_INPUT_AT(builder->error, builder_location(builder, cell->line),
                                "element %" PRId64 " is a %s, in an entity of dimension %" PRId64,
                                tag, cell->shape->name, block.dimension);
        for (size_t k = 0; k < entity.count; k++)
            TRY(bsc_builder_join(builder, entity.groups[k], builder->cell_count - 1));
    }
    return BSC_OK;
}

static bsc_status read_blocks(GmshStream *stream, const char *things,
                              bsc_status (*read_block)(GmshStream *, EntityBlock)) {
    int64_t blocks = 0, announced = 0, listed = 0, bound = 0;
    TRY(bsc_gmsh_size(across_lines(stream), "the number of blocks", &blocks));
    const SourceLocation header = builder_location(stream->builder, bsc_gmsh_line(stream));
    TRY(bsc_gmsh_size(stream, "the total number", &announced));
    for (int k = 0; k < 2; k++) /* in an empty section these two are arbitrary */
        TRY(stream->binary && stream->size_bytes == 4
                ? bsc_gmsh_int(stream, "the least and the greatest number", &bound)
                : bsc_gmsh_skip_doubles(stream, "the least and the greatest number", 1));
    for (int64_t b = 0; b < blocks; b++) {
        EntityBlock block = {0};
        TRY(bsc_gmsh_start_row(stream, blocks, "blocks"));
        TRY(bsc_gmsh_int(stream, "a block's dimension", &block.dimension));
        TRY(bsc_gmsh_int(stream, "a block's entity", &block.entity));
        TRY(bsc_gmsh_int(stream, "a block's type", &block.kind));
        TRY(bsc_gmsh_size(stream, "a block's size", &block.count));
        TRY(bsc_gmsh_end_row(stream));
        TRY(read_block(stream, block));
        listed += block.count;
    }
    if (listed != announced)
        return BAD_INPUT_AT(stream->scanner.error, header,
                            "%" PRId64 " %s are announced, but %" PRId64 " follow", announced,
                            things, listed);
    return BSC_OK;
}

bsc_status bsc_gmsh4_nodes(GmshStream *stream) {
    return read_blocks(stream, "nodes", read_node_block);
}

bsc_status bsc_gmsh4_elements(GmshStream *stream) {
    return read_blocks(stream, "elements", read_element_block);
}
