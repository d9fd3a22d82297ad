/* Linux tells these in files. Elsewhere only the process's own limits are known. */
#include "core/machine.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { LINE_LENGTH = 512 };

/* What follows a key at the start of a line, without the line's end. False if there is none. */
static bool read_after(const char *path, const char *key, char *rest) {
    FILE *file = fopen(path, "re");
    bool found = false;
    for (char line[LINE_LENGTH]; file && !found && fgets(line, sizeof line, file);) {
        found = strncmp(line, key, strlen(key)) == 0;
        line[strcspn(line, "\n")] = '\0';
        snprintf(rest, LINE_LENGTH, "%s", found ? line + strlen(key) : "");
    }
    if (file)
        fclose(file);
    return found;
}

static double number_after(const char *path, const char *key) {
    char text[LINE_LENGTH], *end = text;
    const double number = read_after(path, key, text) ? (double)strtoull(text, &end, 10) : 0;
    return end > text ? number : INFINITY;
}

/* The least of the process's control group and of those above it. */
static double group_limit(void) {
    char group[LINE_LENGTH] = "", path[2 * LINE_LENGTH];
    double least = number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", "");
    read_after("/proc/self/cgroup", "0::", group);
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        least = fmin(least, number_after(path, ""));
    }
    return least;
}

static double process_limit(int resource, const char *used) {
    struct rlimit limit;
    const double taken = 1024 * number_after("/proc/self/status", used);
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
               ? (double)limit.rlim_cur - (isfinite(taken) ? taken : 0)
               : INFINITY;
}

double bsc_available_memory(size_t processes) {
    const double machine =
        fmin(1024 * number_after("/proc/meminfo", "MemAvailable:"), group_limit());
    return fmin(machine / (double)processes,
                fmin(process_limit(RLIMIT_AS, "VmSize:"), process_limit(RLIMIT_DATA, "VmData:")));
}
