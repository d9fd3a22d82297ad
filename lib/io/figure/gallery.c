/* Finds what varies among the results, and collects the figures of every kind. */
#include "io/figure/figure.h"

#include <string.h>

static const Record *first_parameter(const Record *row) {
    const Record *parameters =
        bsc_record_find(row, "s") ? bsc_record_find(row, "parameters") : NULL;
    return parameters ? parameters->first : NULL;
}

static bool is_solved_for(const bsc_results *results, const char *parameter) {
    for (size_t i = 0; i < results->count; i++) {
        const Record *name = bsc_record_find(results->rows[i], "solved.name");
        if (name)
            return strcmp(name->text, parameter) == 0;
    }
    return false;
}

/* All results list the same parameters in the same order. */
static void find_swept(Gallery *gallery) {
    const bsc_results *results = gallery->results;
    const Record *first = results->rows[0];
    size_t count = 0;
    for (const Record *p = first_parameter(first); p; p = p->next)
        count++;
    gallery->swept = NEW(gallery->pool, const char *, count);
    for (size_t i = 1; gallery->swept && i < results->count; i++) {
        const Record *p = first_parameter(first), *other = first_parameter(results->rows[i]);
        for (size_t k = 0; p && other; k++, p = p->next, other = other->next)
            gallery->swept[k] = p->number != other->number ? p->key : gallery->swept[k];
        gallery->sizes_vary |=
            bsc_record_number_at(results->rows[i], "s") != bsc_record_number_at(first, "s");
    }
    for (size_t k = 0; gallery->swept && k < count; k++)
        if (gallery->swept[k] && !is_solved_for(results, gallery->swept[k]))
            gallery->swept[gallery->swept_count++] = gallery->swept[k];
}

bsc_status bsc_gallery_init(Pool *pool, const bsc_results *results, Gallery *gallery,
                            Error *error) {
    static void (*const kinds[])(Gallery *) = {bsc_add_trends, bsc_add_charts, bsc_add_importance,
                                               bsc_add_fields};
    *gallery = (Gallery){.pool = pool, .results = results};
    find_swept(gallery);
    for (size_t k = 0; k < COUNT_OF(kinds) && !pool->failed; k++)
        kinds[k](gallery);
    return POOL_STATUS(pool, error);
}
