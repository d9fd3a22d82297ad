/* The public functions on results. */
#include "io/writer.h"

#include <math.h>
#include <stdlib.h>

void bsc_results_free(bsc_results *results) {
    if (results)
        bsc_pool_release(&results->pool);
    free(results);
}

size_t bsc_results_count(const bsc_results *results) {
    return results->count;
}

static const Record *find(const bsc_results *results, size_t index, const char *key) {
    return index < results->count ? bsc_record_find(results->rows[index], key) : NULL;
}

double bsc_results_number(const bsc_results *results, size_t index, const char *key) {
    const Record *value = find(results, index, key);
    const bool is_number = value && (value->kind == RECORD_NUMBER || value->kind == RECORD_COUNT ||
                                     value->kind == RECORD_FLAG);
    return is_number ? value->number : NAN;
}

const double *bsc_results_array(const bsc_results *results, size_t index, const char *key,
                                size_t *count) {
    const Record *value = find(results, index, key);
    *count = value && value->array ? value->length : 0;
    return value ? value->array : NULL;
}

const char *bsc_results_string(const bsc_results *results, size_t index, const char *key) {
    const Record *value = find(results, index, key);
    return value ? value->text : NULL;
}

char *bsc_results_format(const bsc_results *results, const char *format) {
    return bsc_write_text(results, format);
}
