#include "target.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Pool pool = {0};
    Error error = {""};
    const Text text = {bsc_pool_text(&pool, (const char *)bytes, length), length};
    const bsc_status status = fuzz_one(&pool, text, &error);
    bsc_pool_release(&pool);
    if (status != BSC_OK && !(status == BSC_BAD_INPUT && error.message[0])) {
        fprintf(stderr, "status %d: %s\n", status, error.message);
        abort();
    }
    return 0;
}
