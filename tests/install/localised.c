/* localised CASE FOLDER: `form` through the public header, in the locale "comma". */
#include <betascale.h>

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 3 || !setlocale(LC_NUMERIC, "comma"))
        return 1;
    bsc_study *study = bsc_study_new();
    bsc_results *results = NULL;
    const int failed = !study || bsc_study_read_file(study, argv[1]) ||
                       bsc_study_set_option(study, "output", argv[2]) ||
                       bsc_study_run(study, "form", &results) ||
                       bsc_study_save(study, results, argv[2]);
    char *table = failed ? NULL : bsc_results_format(results, "table");
    printf("%s%.1f\n", table ? table : "", 0.5); /* the caller's locale must be back */
    free(table);
    bsc_results_free(results);
    bsc_study_free(study);
    return failed;
}
