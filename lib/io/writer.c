#include "io/writer.h"

#include "core/choice.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Numbers get a decimal point whatever locale the calling program has chosen. Returns the caller's,
 * or 0 if memory has run out. */
static locale_t enter_c_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static void leave_c_locale(locale_t callers) {
    if (callers)
        freelocale(uselocale(callers));
}

char *bsc_write_text(const bsc_results *results, const char *format) {
    static const struct {
        const char *name;
        bool (*write)(const bsc_results *results, FILE *stream);
    } formats[] = {{"json", bsc_write_json}, {"csv", bsc_write_csv}, {"table", bsc_write_table}};
    const size_t index = bsc_choice_find(CHOICES(formats), format);
    char *text = NULL;
    size_t length = 0;
    FILE *stream = index < COUNT_OF(formats) ? open_memstream(&text, &length) : NULL;
    if (!stream)
        return NULL;
    locale_t callers = enter_c_locale();
    const bool written = callers && formats[index].write(results, stream) && !ferror(stream);
    leave_c_locale(callers);
    if (fclose(stream) == 0 && written)
        return text;
    free(text);
    return NULL;
}

/* A file is written under another name, and takes its own once it is whole. */
typedef struct {
    Pool *pool;
    const char *folder;
    Error *error;
    char *path, *draft;
    FILE *stream;
} Saving;

static bsc_status cannot_write(const char *path, Error *error) {
    return FAIL(error, BSC_SYSTEM_ERROR, "%s: cannot be written: %s", path, strerror(errno));
}

static bsc_status make_folders(Saving *saving) {
    char *path = bsc_pool_print(saving->pool, "%s/", saving->folder);
    TRY(POOL_STATUS(saving->pool, saving->error));
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            return cannot_write(path, saving->error);
        *slash = '/';
    }
    return BSC_OK;
}

static bsc_status open_draft(Saving *saving, const char *name, const char *suffix) {
    TRY(POOL_STATUS(saving->pool, saving->error));
    saving->path = bsc_pool_print(saving->pool, "%s/%s.%s", saving->folder, name, suffix);
    saving->draft =
        bsc_pool_print(saving->pool, "%s/.%s.%s.%ld", saving->folder, name, suffix, (long)getpid());
    TRY(POOL_STATUS(saving->pool, saving->error));
    saving->stream = fopen(saving->draft, "wb");
    return saving->stream ? BSC_OK : cannot_write(saving->path, saving->error);
}

static bsc_status close_draft(const Saving *saving, bool written) {
    const bool faulty = ferror(saving->stream) != 0, closed = fclose(saving->stream) == 0;
    if (written && !faulty && closed && rename(saving->draft, saving->path) == 0)
        return BSC_OK;
    const bsc_status status =
        written || faulty ? cannot_write(saving->path, saving->error) : NO_MEMORY(saving->error);
    remove(saving->draft);
    return status;
}

static bsc_status save_figure(Saving *saving, const Figure *figure) {
    TRY(open_draft(saving, figure->name, "svg"));
    figure->draw(figure->subject, &(Canvas){saving->stream, figure->name, figure->caption, true});
    TRY(close_draft(saving, true));
    if (figure->kind != CHART_FIGURE)
        return BSC_OK;
    TRY(open_draft(saving, figure->name, "csv"));
    bsc_write_plot_csv(figure->subject, saving->stream);
    return close_draft(saving, true);
}

static bsc_status save_fields(Saving *saving, const Gallery *gallery, size_t row) {
    const Record *snapshot = bsc_record_find(gallery->results->rows[row], "_snapshot");
    if (!snapshot)
        return BSC_OK;
    TRY(open_draft(saving, bsc_gallery_numbered(gallery, "fields", row), "vtu"));
    bsc_write_vtu(snapshot, saving->stream);
    return close_draft(saving, true);
}

/* The numbers go first, in case the disk fills up. */
static bsc_status save(Saving *saving, const bsc_results *results) {
    Gallery gallery;
    TRY(make_folders(saving));
    TRY(open_draft(saving, "results", "json"));
    TRY(close_draft(saving, bsc_write_saved_json(results, saving->stream)));
    TRY(open_draft(saving, "results", "csv"));
    TRY(close_draft(saving, bsc_write_csv(results, saving->stream)));
    TRY(bsc_gallery_init(saving->pool, results, &gallery, saving->error));
    TRY(open_draft(saving, "report", "html"));
    TRY(close_draft(saving, bsc_write_report(&gallery, saving->stream)));
    for (size_t k = 0; k < gallery.count; k++)
        TRY(save_figure(saving, &gallery.figures[k]));
    for (size_t i = 0; i < results->count; i++)
        TRY(save_fields(saving, &gallery, i));
    return BSC_OK;
}

bsc_status bsc_write_folder(const bsc_results *results, const char *folder, Error *error) {
    if (!*folder)
        return BAD_INPUT(error, "the folder's name is empty");
    Pool scratch = {0};
    locale_t callers = enter_c_locale();
    const bsc_status status =
        callers ? save(&(Saving){.pool = &scratch, .folder = folder, .error = error}, results)
                : NO_MEMORY(error);
    leave_c_locale(callers);
    bsc_pool_release(&scratch);
    return status;
}
