/* Results as text. Each writer returns false when memory runs out. */
#ifndef BSC_IO_WRITER_H
#define BSC_IO_WRITER_H

#include "study/sweep.h"

#include <stdio.h>

enum { RESULT_FORMAT = 1 };

bool bsc_write_json(const bsc_results *results, FILE *stream);
bool bsc_write_table(const bsc_results *results, FILE *stream);
bool bsc_write_csv(const bsc_results *results, FILE *stream);

/* The text in the format of that name, for the caller to free; NULL on failure. */
char *bsc_write_text(const bsc_results *results, const char *format);

/* results.json and results.csv, each written whole or not at all. */
bsc_status bsc_write_folder(const bsc_results *results, const char *folder, Error *error);

#endif
