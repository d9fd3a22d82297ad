#include "io/writer.h"

#include "core/choice.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *name;
    bool (*write)(const bsc_results *results, FILE *stream);
    const char *file;
} formats[] = {{"json", bsc_write_json, "results.json"},
               {"csv", bsc_write_csv, "results.csv"},
               {"table", bsc_write_table, NULL}};

/* Numbers get a decimal point whatever locale the calling program has chosen. */
static bool write_in_c_locale(const bsc_results *results, size_t format, FILE *stream) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t callers = uselocale(plain);
    const bool written = formats[format].write(results, stream) && !ferror(stream);
    uselocale(callers);
    freelocale(plain);
    return written;
}

char *bsc_write_text(const bsc_results *results, const char *format) {
    const size_t index = bsc_choice_find(CHOICES(formats), format);
    char *text = NULL;
    size_t length = 0;
    FILE *stream = index < COUNT_OF(formats) ? open_memstream(&text, &length) : NULL;
    if (!stream)
        return NULL;
    const bool written = write_in_c_locale(results, index, stream);
    if (fclose(stream) == 0 && written)
        return text;
    free(text);
    return NULL;
}

static bsc_status cannot_write(const char *path, Error *error) {
    return FAIL(error, BSC_SYSTEM_ERROR, "%s: cannot be written: %s", path, strerror(errno));
}

static bsc_status make_folders(char *path, Error *error) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            return cannot_write(path, error);
        *slash = '/';
    }
    return BSC_OK;
}

static bsc_status write_file(Pool *scratch, const bsc_results *results, size_t format,
                             const char *folder, Error *error) {
    char *path = bsc_pool_print(scratch, "%s/%s", folder, formats[format].file);
    const char *draft =
        bsc_pool_print(scratch, "%s/.%s.%ld", folder, formats[format].file, (long)getpid());
    TRY(POOL_STATUS(scratch, error));
    TRY(make_folders(path, error));
    FILE *stream = fopen(draft, "wb");
    if (!stream)
        return cannot_write(path, error);
    const bool written = write_in_c_locale(results, format, stream);
    if (fclose(stream) == 0 && written && rename(draft, path) == 0)
        return BSC_OK;
    const bsc_status status = cannot_write(path, error);
    remove(draft);
    return status;
}

bsc_status bsc_write_folder(const bsc_results *results, const char *folder, Error *error) {
    Pool scratch = {0};
    bsc_status status = *folder ? BSC_OK : BAD_INPUT(error, "the folder's name is empty");
    for (size_t k = 0; k < COUNT_OF(formats) && status == BSC_OK; k++)
        if (formats[k].file)
            status = write_file(&scratch, results, k, folder, error);
    bsc_pool_release(&scratch);
    return status;
}
