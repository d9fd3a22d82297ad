#include "progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const double TERMINAL_INTERVAL = 0.1, LOG_INTERVAL = 5;

/* What is done within this time was taken over from an earlier run, and says nothing of the pace.
 */
static const double SETTLING_TIME = 0.05;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

Progress start_progress(void) {
    const char *terminal = getenv("TERM");
    const double start = now();
    return (Progress){.terminal = isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb")),
                      .start = start,
                      .last = start};
}

/* A long result says how far it is, as in "1200 of 100000 samples". */
static double share_within(const char *activity) {
    const char *of = strstr(activity, " of "), *start = of;
    if (!of)
        return 0;
    while (start > activity && start[-1] != ' ')
        start--;
    const double whole = strtod(of + strlen(" of "), NULL);
    return whole > 0 ? fmin(strtod(start, NULL) / whole, 1) : 0;
}

static void describe_time_left(double seconds, size_t size, char *text) {
    if (seconds < 100)
        snprintf(text, size, ", %.0f s left", ceil(seconds));
    else if (seconds < 6000)
        snprintf(text, size, ", %.0f min left", seconds / 60);
    else
        snprintf(text, size, ", %.1f h left", seconds / 3600);
}

static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void show_progress(void *progress, size_t done, size_t total, const char *activity) {
    Progress *state = progress;
    const double time = now();
    state->share = fmax(state->share, ((double)done + share_within(activity)) / (double)total);
    if (time - state->start < SETTLING_TIME)
        state->head_start = state->share;
    if (state->terminal ? state->shown && time - state->last < TERMINAL_INTERVAL
                        : time - state->last < LOG_INTERVAL)
        return;
    char left[40] = "", line[200];
    if (state->share > state->head_start && state->share < 1)
        describe_time_left((time - state->start) * (1 - state->share) /
                               (state->share - state->head_start),
                           sizeof left, left);
    snprintf(line, sizeof line, "[%zu/%zu%s] %s", done, total, left, activity);
    if (state->terminal)
        fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
    else
        fprintf(stderr, "%s\n", line);
    state->last = time;
    state->shown = true;
}

void end_progress(const Progress *progress) {
    if (progress->terminal && progress->shown)
        fputs("\r\033[K", stderr);
}
