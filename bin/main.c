/* betascale VERB CASE [options]: sets up the process, runs the verb and prints the results. */
#include "api/study.h"
#include "arguments.h"
#include "blas.h"
#include "heap.h"
#include "help.h"
#include "launcher.h"
#include "progress.h"
#include "study/verbs/sweep.h"

#ifdef WITH_MPI
#include "mpi/ranks.h"
#endif

#ifdef WITH_PETSC
#include "petsc/solver.h"
#endif

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The processes and threads that this process may use. */
typedef struct {
    const Cluster *cluster;           /* NULL for a single process */
    long threads;                     /* the default of --threads */
    bool forbids_threads;             /* the MPI library has no support for threads */
    const LinearSolver *petsc_solver; /* NULL if this program has none */
} Parallelism;

static bsc_status system_failure(const char *message) {
    fprintf(stderr, "betascale: %s\n", message);
    return BSC_SYSTEM_ERROR;
}

static void print_note(const bsc_results *results, size_t index, const char *kind,
                       const char *text) {
    fputs("betascale: ", stderr);
    if (bsc_results_count(results) > 1)
        fprintf(stderr, "result %zu (s = %g): ", index + 1,
                bsc_results_number(results, index, "s"));
    fprintf(stderr, "%s: %s\n", kind, text);
}

static void print_notes(const bsc_results *results, size_t index) {
    const char *text = bsc_results_string(results, index, "reason");
    if (text)
        print_note(results, index, "no answer", text);
    for (size_t k = 0;; k++) {
        char key[40];
        snprintf(key, sizeof key, "warnings.%zu", k);
        text = bsc_results_string(results, index, key);
        if (!text)
            return;
        print_note(results, index, "warning", text);
    }
}

/* The results are printed before they are saved, so that a bad folder loses nothing. A pipe that
 * its reader has closed, as `head` does, is no failure. */
static bsc_status print_and_save(const Arguments *arguments, bsc_study *study,
                                 const bsc_results *results) {
    char *text = bsc_results_format(results, arguments->json ? "json" : "table");
    if (!text)
        return system_failure("out of memory");
    const bool printed = fputs(text, stdout) != EOF && fflush(stdout) == 0;
    const bsc_status status = printed || errno == EPIPE ? BSC_OK : system_failure(strerror(errno));
    free(text);
    for (size_t i = 0; i < bsc_results_count(results); i++)
        print_notes(results, i);
    if (results->notice)
        fprintf(stderr, "betascale: warning: %s\n", results->notice);
    if (arguments->folder)
        TRY(report_failure(study, bsc_study_save(study, results, arguments->folder)));
    return status;
}

static bsc_status load_case(const Arguments *arguments, bsc_study *study) {
    TRY(report_failure(study, bsc_study_read_file(study, arguments->path)));
    return apply_settings(arguments, study);
}

static bsc_status limit_threads(Parallelism parallelism, size_t *threads) {
    const size_t allowed = reserve_blas_buffers(parallelism.forbids_threads ? 1 : *threads);
    if (allowed == 0)
        return system_failure("out of memory: the limit on this process (ulimit -v or -d) leaves "
                              "no room for the 128 MB that OpenBLAS needs");
    if (allowed < *threads)
        fprintf(stderr, "betascale: warning: only %zu of %zu threads can be used: %s\n", allowed,
                *threads,
                parallelism.forbids_threads ? "this MPI library allows no others"
                                            : "the limit on memory leaves no room for more");
    *threads = allowed;
    return BSC_OK;
}

static bsc_status run(const Arguments *arguments, Parallelism parallelism, bsc_study *study) {
    const bool is_root = !parallelism.cluster || parallelism.cluster->rank == 0;
    char processors[24];
    snprintf(processors, sizeof processors, "%ld", parallelism.threads);
    study->options.sample.cluster = parallelism.cluster;
    study->options.petsc_solver = parallelism.petsc_solver;
    bsc_study_set_option(study, "threads", processors);
    TRY((arguments->command->load ? arguments->command->load : load_case)(arguments, study));
    TRY(limit_threads(parallelism, &study->options.threads));
    Progress progress = start_progress();
    bsc_results *results = NULL;
    if (is_root && !arguments->quiet)
        bsc_study_set_progress(study, show_progress, &progress);
    const bsc_status status = bsc_study_run(study, arguments->command->name, &results);
    bsc_study_set_progress(study, NULL, NULL);
    end_progress(&progress);
    if (!results)
        return report_failure(study, status);
    const bsc_status output_status = is_root ? print_and_save(arguments, study, results) : BSC_OK;
    bsc_results_free(results);
    return output_status != BSC_OK ? output_status : status;
}

static bsc_status run_command(char *const *words, Parallelism parallelism, Arguments *arguments) {
    TRY(parse_arguments(words, arguments));
    if (parallelism.cluster && parallelism.cluster->rank > 0 &&
        (arguments->help || arguments->command->act))
        return BSC_OK;
    if (arguments->help) {
        print_help(arguments->command, stdout);
        return BSC_OK;
    }
    if (arguments->command->act)
        return arguments->command->act(arguments);
    bsc_study *study = bsc_study_new();
    if (!study)
        return system_failure("out of memory");
    Pool lock = {0}; /* on the output folder, from before the run until its results are saved */
    study->options.lock_holder = &lock;
    const bsc_status status = run(arguments, parallelism, study);
    bsc_pool_release(&lock);
    bsc_study_free(study);
    return status;
}

static bsc_status run_without_command(const char *word) {
    if (word && strcmp(word, "--version") == 0) {
        printf("betascale %s\n", bsc_version());
        return BSC_OK;
    }
    const bool asked = word && (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 ||
                                strcmp(word, "help") == 0);
    if (word && !asked)
        fprintf(stderr, "betascale: unknown verb '%s'\n\n", word);
    print_help(NULL, asked ? stdout : stderr);
    return asked ? BSC_OK : BSC_BAD_INPUT;
}

/* A closed pipe or a limit on the size of files then makes a write fail, and does not end the
 * process. Some job launchers leave SIGCHLD ignored, which would lose an outside solver's exit
 * status. */
static void set_signals(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
}

/* If a standard stream is closed, the next file opened takes its number and gets what is printed.
 */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
}

static bsc_status run_words(int argc, char *const *argv, Parallelism parallelism) {
    Arguments arguments = {.command = find_command(argv[1]),
                           .settings = calloc((size_t)argc, sizeof(Setting))};
    set_signals();
    const bsc_status status = arguments.settings ? run_command(argv + 2, parallelism, &arguments)
                                                 : system_failure("out of memory");
    free(arguments.settings);
    return status;
}

/* Without MPI only the first of the launched processes runs. Otherwise each would do all the work,
 * and they would overwrite each other's files. */
static bsc_status run_alone(int argc, char *const *argv, Launch launch, Parallelism parallelism,
                            const char *cause) {
    if (launch.rank > 0)
        return BSC_OK;
    if (launch.size > 1)
        fprintf(stderr, "betascale: warning: one of the %zu processes does all the work: %s\n",
                launch.size, cause);
    return run_words(argc, argv, parallelism);
}

#ifdef WITH_MPI
static int run_launched(int argc, char *const *argv, Launch launch) {
    Ranks ranks;
    join_ranks(&ranks);
    Parallelism parallelism = {NULL, omp_get_max_threads(), !ranks.allows_threads, NULL};
#ifdef WITH_PETSC
    parallelism.petsc_solver = &bsc_petsc_solver;
#endif
    ranks.share_analyses = asks_for_petsc(argv);
    if (ranks.cluster.size == 1)
        return leave_ranks(&ranks,
                           run_alone(argc, argv, launch, parallelism,
                                     "MPI has not joined them (with srun, try --mpi=pmix)"));
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / (long)ranks.cluster.local_size;
    parallelism.cluster = &ranks.cluster;
    if (!getenv("OMP_NUM_THREADS") && share < parallelism.threads)
        parallelism.threads = share > 1 ? share : 1;
    return leave_ranks(&ranks, run_words(argc, argv, parallelism));
}
#else
static int run_launched(int argc, char *const *argv, Launch launch) {
    if (launch.size > 1 || asks_for_petsc(argv))
        exec_mpi_tool(argv);
    return (int)run_alone(argc, argv, launch,
                          (Parallelism){NULL, omp_get_max_threads(), false, NULL},
                          "there is no betascale-mpi beside this program; build with --with-mpi");
}
#endif

int main(int argc, char **argv) {
    if (argc < 2 || !find_command(argv[1]))
        return (int)run_without_command(argc > 1 ? argv[1] : NULL);
    fill_closed_streams();
    use_one_blas_thread();
    prepare_heap();
    return run_launched(argc, argv, find_launch());
}
