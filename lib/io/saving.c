#include "io/saving.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bsc_status cannot_write(const char *path, Error *error) {
    return FAIL(error, BSC_SYSTEM_ERROR, "%s: cannot be written: %s", path, strerror(errno));
}

bsc_status bsc_saving_start(Pool *pool, const char *folder, Saving *saving, Error *error) {
    *saving = (Saving){.pool = pool, .folder = folder, .error = error};
    if (!*folder)
        return BAD_INPUT(error, "the folder's name is empty");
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

static bool is_same_file(const char *one, const char *other) {
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bsc_status bsc_saving_open(Saving *saving, const char *name, const char *suffix) {
    TRY(POOL_STATUS(saving->pool, saving->error));
    saving->path = bsc_pool_print(saving->pool, "%s/%s%s", saving->folder, name, suffix);
    saving->draft =
        bsc_pool_print(saving->pool, "%s/.%s%s.%ld", saving->folder, name, suffix, (long)getpid());
    TRY(POOL_STATUS(saving->pool, saving->error));
    if (saving->input && is_same_file(saving->input, saving->path))
        return BAD_INPUT(saving->error,
                         "%s is the input, and is left as it is: save to another folder",
                         saving->path);
    saving->stream = fopen(saving->draft, "wb");
    return saving->stream ? BSC_OK : cannot_write(saving->path, saving->error);
}

bsc_status bsc_saving_close(const Saving *saving, bool written) {
    const bool faulty = ferror(saving->stream) != 0, closed = fclose(saving->stream) == 0;
    if (written && !faulty && closed && rename(saving->draft, saving->path) == 0)
        return BSC_OK;
    const bsc_status status =
        written || faulty ? cannot_write(saving->path, saving->error) : NO_MEMORY(saving->error);
    remove(saving->draft);
    return status;
}
