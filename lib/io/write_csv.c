/* One line per result, and a column for every single value that some result has. */
#include "io/writer.h"

#include <string.h>

typedef struct {
    Pool pool;
    size_t count, next; /* `next` is the likeliest match: results list their keys in one order */
    const char **paths;
} Header;

static void add_path(Header *header, const char *path) {
    for (size_t k = 0; k < header->count; k++) {
        const size_t index = (header->next + k) % header->count;
        if (strcmp(header->paths[index], path) == 0) {
            header->next = index + 1;
            return;
        }
    }
    const char **paths = GROW(&header->pool, const char *, header->paths, header->count);
    if (paths) {
        header->paths = paths;
        paths[header->count++] = path;
    }
}

static void gather_paths(Header *header, const Record *parent, const char *prefix) {
    size_t index = 0;
    for (const Record *child = parent->first; child; child = child->next, index++) {
        if (!*prefix && record_is_hidden(child))
            continue;
        const char *dot = *prefix ? "." : "";
        const char *path = child->key
                               ? bsc_pool_print(&header->pool, "%s%s%s", prefix, dot, child->key)
                               : bsc_pool_print(&header->pool, "%s%s%zu", prefix, dot, index);
        if (path && (child->kind == RECORD_MAP || child->kind == RECORD_LIST))
            gather_paths(header, child, path);
        else if (path && child->kind != RECORD_ARRAY)
            add_path(header, path);
    }
}

/* An apostrophe keeps a spreadsheet from taking a user's name for a formula. */
static void write_quoted(const char *text, FILE *stream) {
    fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputc('"', stream);
}

static void write_cell(const Record *value, FILE *stream) {
    if (value->kind == RECORD_TEXT)
        write_quoted(value->text, stream);
    else if (value->kind == RECORD_FLAG)
        fputs(value->number != 0 ? "true" : "false", stream);
    else
        fprintf(stream, "%.15g", value->number);
}

bool bsc_write_csv(const bsc_results *results, FILE *stream) {
    Header header = {0};
    for (size_t i = 0; i < results->count; i++)
        gather_paths(&header, results->rows[i], "");
    for (size_t k = 0; k < header.count; k++)
        fprintf(stream, "%s%c", header.paths[k], k + 1 < header.count ? ',' : '\n');
    for (size_t i = 0; i < results->count; i++)
        for (size_t k = 0; k < header.count; k++) {
            const Record *value = bsc_record_find(results->rows[i], header.paths[k]);
            if (value)
                write_cell(value, stream);
            fputc(k + 1 < header.count ? ',' : '\n', stream);
        }
    const bool written = !header.pool.failed;
    bsc_pool_release(&header.pool);
    return written;
}
