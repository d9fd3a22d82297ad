/* The tree is built from libyaml's events, because its own loader keeps duplicate keys, accepts
 * cycles of aliases and takes quadratic time on deep nesting. */
#include "io/yaml_tree.h"

#include "core/choice.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 32, MAX_ANCHORS = 1000, MAX_WEIGHT = 5000000 };

typedef struct {
    Pool *pool;
    const char *file;
    yaml_parser_t parser;
    yaml_event_t event; /* the one at hand */
    Child *anchors;     /* an anchor is listed once its node is whole, so there are no cycles */
    size_t anchor_count;
    Error *error;
} Builder;

static bsc_status build(Builder *builder, int depth, Child *child);

static void finish(void *resource) {
    Builder *builder = resource;
    yaml_event_delete(&builder->event);
    yaml_parser_delete(&builder->parser);
}

static Origin here(const Builder *builder) {
    return (Origin){builder->file, builder->event.start_mark.line + 1, NULL};
}

static bsc_status advance(Builder *builder) {
    const yaml_parser_t *parser = &builder->parser;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return BSC_OK;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        return NO_MEMORY(builder->error);
    bsc_error_set(builder->error, "not valid YAML: %s", parser->problem);
    if (parser->context)
        bsc_error_append(builder->error, " (%s, from line %zu)", parser->context,
                         parser->context_mark.line + 1);
    if (strstr(parser->problem, "cannot start any token"))
        bsc_error_append(builder->error, "; if it is a tab, indent with spaces");
    const size_t line = parser->error == YAML_READER_ERROR ? 0 : parser->problem_mark.line + 1;
    bsc_error_locate(builder->error, (Origin){builder->file, line, NULL});
    return BSC_BAD_INPUT;
}

static const char *keep(const Builder *builder, const yaml_char_t *text) {
    return text ? bsc_pool_text(builder->pool, (const char *)text, strlen((const char *)text))
                : NULL;
}

static int compare_children(const void *left, const void *right) {
    const Child *a = left, *b = right;
    const int order = strcmp(a->key, b->key);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

static bsc_status check_keys_differ(const Builder *builder, const Node *map) {
    Child *sorted = COPY(builder->pool, Child, map->children, map->count);
    if (!sorted)
        return NO_MEMORY(builder->error);
    qsort(sorted, map->count, sizeof *sorted, compare_children);
    for (size_t i = 1; i < map->count; i++)
        if (strcmp(sorted[i - 1].key, sorted[i].key) == 0)
            return BAD_INPUT_AT(builder->error, ((Origin){builder->file, sorted[i].line, NULL}),
                                "the key '%.80s' is already there, on line %zu", sorted[i].key,
                                sorted[i - 1].line);
    return BSC_OK;
}

static bsc_status build_child(Builder *builder, int depth, Node *parent) {
    Child child = {.line = here(builder).line};
    if (parent->kind == NODE_MAP) {
        if (builder->event.type != YAML_SCALAR_EVENT)
            return BAD_INPUT_AT(builder->error, here(builder), "a key must be a plain word");
        child.key = keep(builder, builder->event.data.scalar.value);
        TRY(advance(builder));
    }
    TRY(build(builder, depth + 1, &child));
    parent->children = GROW(builder->pool, Child, parent->children, parent->count);
    if (builder->pool->failed || !parent->children)
        return NO_MEMORY(builder->error);
    parent->children[parent->count++] = child;
    parent->weight += child.node->weight;
    if (parent->weight > MAX_WEIGHT)
        return BAD_INPUT_AT(builder->error, here(builder),
                            "there are more than %d values, counting what aliases stand for",
                            MAX_WEIGHT);
    return BSC_OK;
}

static bsc_status build_container(Builder *builder, int depth, Node *node) {
    if (depth > MAX_DEPTH)
        return BAD_INPUT_AT(builder->error, here(builder), "nested more than %d deep", MAX_DEPTH);
    TRY(advance(builder));
    while (builder->event.type != YAML_MAPPING_END_EVENT &&
           builder->event.type != YAML_SEQUENCE_END_EVENT)
        TRY(build_child(builder, depth, node));
    return node->kind == NODE_MAP ? check_keys_differ(builder, node) : BSC_OK;
}

static bsc_status follow_alias(Builder *builder, Child *child) {
    const char *name = (const char *)builder->event.data.alias.anchor;
    for (size_t i = builder->anchor_count; i-- > 0;)
        if (strcmp(builder->anchors[i].key, name) == 0) {
            child->node = builder->anchors[i].node;
            return advance(builder);
        }
    return BAD_INPUT_AT(builder->error, here(builder),
                        "*%.80s refers to no anchor that is complete before it", name);
}

static bsc_status add_anchor(Builder *builder, const char *name, const Node *node) {
    if (builder->anchor_count == MAX_ANCHORS)
        return BAD_INPUT_AT(builder->error, here(builder), "more than %d anchors", MAX_ANCHORS);
    builder->anchors = GROW(builder->pool, Child, builder->anchors, builder->anchor_count);
    if (!builder->anchors)
        return NO_MEMORY(builder->error);
    builder->anchors[builder->anchor_count++] = (Child){name, 0, node};
    return BSC_OK;
}

/* Takes the node that starts at the event at hand, and leaves the event after it. */
static bsc_status build(Builder *builder, int depth, Child *child) {
    const yaml_event_t *event = &builder->event;
    if (event->type == YAML_ALIAS_EVENT)
        return follow_alias(builder, child);
    Node *node = NEW(builder->pool, Node, 1);
    if (!node)
        return NO_MEMORY(builder->error);
    const char *anchor = NULL;
    child->node = node;
    node->weight = 1;
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = keep(builder, event->data.scalar.anchor);
        node->text = keep(builder, event->data.scalar.value);
    } else {
        node->kind = event->type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
        anchor = keep(builder, node->kind == NODE_MAP ? event->data.mapping_start.anchor
                                                      : event->data.sequence_start.anchor);
        TRY(build_container(builder, depth, node));
    }
    TRY(POOL_STATUS(builder->pool, builder->error));
    if (anchor)
        TRY(add_anchor(builder, anchor, node));
    return advance(builder);
}

bsc_status bsc_yaml_parse(Pool *pool, const char *file, Text text, Child *root, Error *error) {
    Builder *builder = bsc_pool_resource(pool, sizeof *builder, finish);
    if (!builder || !yaml_parser_initialize(&builder->parser))
        return NO_MEMORY(error);
    builder->pool = pool;
    builder->file = file;
    builder->error = error;
    yaml_parser_set_input_string(&builder->parser, (const unsigned char *)text.bytes, text.length);
    TRY(advance(builder)); /* the start of the stream */
    TRY(advance(builder));
    if (builder->event.type != YAML_DOCUMENT_START_EVENT)
        return BAD_INPUT(error, "%s: the case is empty", file);
    TRY(advance(builder));
    *root = (Child){.line = here(builder).line};
    TRY(build(builder, 0, root));
    TRY(advance(builder));
    if (builder->event.type != YAML_STREAM_END_EVENT)
        return BAD_INPUT_AT(error, here(builder), "a second document starts here; give one case");
    return BSC_OK;
}
