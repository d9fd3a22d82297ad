/* The bytes as a saved result, and as what follows the sound start of a file for --resume. */
#include "core/journal.h"
#include "target.h"

#include <stdio.h>

static bsc_status start_journal(Pool *pool, JournalSpec spec, Bytes entry, Error *error) {
    Journal *journal = NULL;
    Pool *writer = bsc_pool_child(pool);
    TRY(POOL_STATUS(pool, error));
    remove("journal/resume.0");
    TRY(bsc_journal_open(writer, spec, &journal, error));
    bsc_journal_add(journal, (JournalKey){0, 0}, entry);
    bsc_pool_release(writer);
    return BSC_OK;
}

bsc_status fuzz_one(Pool *pool, Text text, Error *error) {
    const JournalSpec spec = {.folder = "journal"};
    Bytes bytes = {(const unsigned char *)text.bytes, text.length};
    Journal *journal = NULL;
    TRY(start_journal(pool, spec, bytes, error));
    FILE *file = fopen("journal/resume.0", "ab");
    if (!file)
        return FAIL(error, BSC_SYSTEM_ERROR, "no journal was written");
    fwrite(text.bytes, 1, text.length, file);
    fclose(file);
    TRY(bsc_journal_open(pool, spec, &journal, error));
    if (!bsc_journal_find(journal, (JournalKey){0, 0}, &bytes) || bytes.size != text.length)
        return NO_ANSWER(error, "a sound entry was lost");
    bsc_unpack_children(&bytes, bsc_record_new(pool));
    return BSC_OK;
}
