#include "progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double TERMINAL_INTERVAL = 0.1, LOG_INTERVAL = 10;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

Progress start_progress(void) {
    const double start = now();
    return (Progress){isatty(STDERR_FILENO) != 0, false, start, start};
}

void show_progress(void *progress, size_t done, size_t total, const char *activity) {
    Progress *state = progress;
    const double time = now();
    if (state->terminal ? state->shown && time - state->last < TERMINAL_INTERVAL
                        : time - state->last < LOG_INTERVAL)
        return;
    char left[40] = "", line[200];
    if (done > 0 && done < total)
        snprintf(left, sizeof left, ", %.0f s left",
                 (time - state->start) * (double)(total - done) / (double)done);
    snprintf(line, sizeof line, "[%zu/%zu%s] %s", done, total, left, activity);
    fprintf(stderr, state->terminal ? "\r%.79s\033[K" : "%s\n", line);
    state->last = time;
    state->shown = true;
}

void end_progress(const Progress *progress) {
    if (progress->terminal && progress->shown)
        fputs("\r\033[K", stderr);
}
