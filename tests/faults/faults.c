/* faults VERB FILE FOLDER [OPTION VALUE]...
 *
 * Reads, runs, formats and saves, again and again, with one allocation failing each time: the
 * first, then the second, and so on. Each run must end in BSC_SYSTEM_ERROR or give the right
 * answer, and must free what it took. The linker sends the library's calls here (--wrap). */
#include "betascale.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long calls, doomed, live;

static bool is_doomed(void) {
    return ++calls == doomed;
}

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
FILE *real_open_memstream(char **text, size_t *length) __asm__("__real_open_memstream");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *wrap_realloc(void *old, size_t size) __asm__("__wrap_realloc");
void wrap_free(void *block) __asm__("__wrap_free");
char *wrap_strdup(const char *text) __asm__("__wrap_strdup");
FILE *wrap_open_memstream(char **text, size_t *length) __asm__("__wrap_open_memstream");

static void *counted(void *block) {
    live += block != NULL;
    return block;
}

void *wrap_calloc(size_t count, size_t size) {
    return is_doomed() ? NULL : counted(real_calloc(count, size));
}

void *wrap_malloc(size_t size) {
    return is_doomed() ? NULL : counted(real_malloc(size));
}

void *wrap_realloc(void *old, size_t size) {
    if (!old)
        return wrap_malloc(size);
    return is_doomed() ? NULL : real_realloc(old, size);
}

void wrap_free(void *block) {
    live -= block != NULL;
    real_free(block);
}

char *wrap_strdup(const char *text) {
    char *copy = wrap_malloc(strlen(text) + 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

FILE *wrap_open_memstream(char **text, size_t *length) {
    return is_doomed() ? NULL : counted(real_open_memstream(text, length));
}

/* FOLDER may be empty, to save nothing. */
static bsc_status work(bsc_study *study, char **words, bsc_results **results, char **json) {
    const char *verb = words[1], *folder = words[3];
    bsc_status status = *folder ? bsc_study_set_option(study, "output", folder) : BSC_OK;
    for (char **option = words + 4; status == BSC_OK && option[0] && option[1]; option += 2)
        status = bsc_study_set_option(study, option[0], option[1]);
    if (status == BSC_OK)
        status =
            (strcmp(verb, "fit") ? bsc_study_read_file : bsc_study_read_tests)(study, words[2]);
    if (status == BSC_OK)
        status = bsc_study_run(study, verb, results);
    if (status == BSC_OK && *folder)
        status = bsc_study_save(study, *results, folder);
    *json = status == BSC_OK ? bsc_results_format(*results, "json") : NULL;
    return status == BSC_OK && !*json ? BSC_SYSTEM_ERROR : status;
}

/* The first call, in which nothing fails, sets the right answer. */
static bool run_is_sound(char **words, char **right) {
    bsc_results *results = NULL;
    char *json = NULL;
    calls = live = 0;
    bsc_study *study = bsc_study_new();
    const bsc_status status = study ? work(study, words, &results, &json) : BSC_SYSTEM_ERROR;
    if (doomed == 0 && json && (*right = real_malloc(strlen(json) + 1)))
        memcpy(*right, json, strlen(json) + 1);
    const bool sound =
        json ? *right && strcmp(json, *right) == 0 : status == BSC_SYSTEM_ERROR && doomed > 0;
    if (!sound)
        printf("allocation %ld: status %d, %s\n", doomed, status,
               json ? "another answer" : bsc_study_message(study));
    wrap_free(json);
    bsc_results_free(results);
    bsc_study_free(study);
    if (live != 0)
        printf("allocation %ld: %ld blocks are left\n", doomed, live);
    return sound && live == 0;
}

int main(int argc, char **argv) {
    char *right = NULL;
    json_set_alloc_funcs(wrap_malloc, wrap_free);
    bool sound = argc >= 4 && run_is_sound(argv, &right);
    const long count = calls;
    for (doomed = 1; sound && doomed <= count; doomed++)
        sound = run_is_sound(argv, &right);
    real_free(right);
    printf("%ld allocations\n", count);
    return sound ? 0 : 1;
}
