#include "core/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { CANNOT_START = 127, MAX_FOLDER_DEPTH = 64 };

static bool redirect(int stream, const char *path, int flags) {
    const int file = open(path, flags, 0600);
    return file == stream || (file >= 0 && dup2(file, stream) >= 0 && close(file) == 0);
}

/* In the child. Its own process group lets a time-out reach all that it starts, but hides it from
 * the terminal's interrupt, so it asks to be ended with its parent. */
static _Noreturn void become(ProcessSpec spec) {
    const int writing = O_WRONLY | O_CREAT | O_TRUNC;
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (chdir(spec.folder) == 0 && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
        redirect(STDOUT_FILENO, spec.output, writing) &&
        redirect(STDERR_FILENO, spec.errors, writing))
        execvp(spec.words[0], spec.words);
    _exit(CANNOT_START);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The child is left unreaped, so that its number cannot pass to another process group. */
static bool ends_in_time(pid_t child, double timeout) {
    const double start = seconds_now();
    for (;;) {
        siginfo_t info = {0};
        const int status = waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT);
        const double elapsed = seconds_now() - start;
        if (info.si_pid != 0 || (status != 0 && errno != EINTR))
            return true;
        if (elapsed > timeout)
            return false;
        nanosleep(&(struct timespec){0, (long)(1e9 * fmin(2e-4 + elapsed / 50, 0.1))}, NULL);
    }
}

bsc_status bsc_process_run(ProcessSpec spec, Error *error) {
    const pid_t child = fork();
    if (child < 0)
        return FAIL(error, BSC_SYSTEM_ERROR, "cannot start a process: %s", strerror(errno));
    if (child == 0)
        become(spec);
    setpgid(child, child);
    const bool in_time = ends_in_time(child, spec.timeout);
    int status = 0;
    kill(-child, SIGKILL);
    if (!in_time)
        kill(child, SIGKILL); /* it may have left the group */
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return FAIL(error, BSC_SYSTEM_ERROR, "cannot learn how a process ended: %s",
                        strerror(errno));
    if (!in_time)
        return NO_ANSWER(error, "was stopped at its timeout of %g s", spec.timeout);
    if (WIFSIGNALED(status))
        return NO_ANSWER(error, "was ended by signal %d", WTERMSIG(status));
    if (WEXITSTATUS(status) == CANNOT_START)
        return NO_ANSWER(error,
                         "could not be started (status 127): is it installed and executable?");
    return WEXITSTATUS(status) == 0
               ? BSC_OK
               : NO_ANSWER(error, "exited with status %d", WEXITSTATUS(status));
}

static void remove_tree(int parent, const char *name, int depth) {
    if (unlinkat(parent, name, 0) == 0 || depth > MAX_FOLDER_DEPTH)
        return;
    const int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder) {
        if (descriptor >= 0)
            close(descriptor);
        return;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            remove_tree(descriptor, entry->d_name, depth + 1);
    closedir(folder);
    unlinkat(parent, name, AT_REMOVEDIR);
}

void bsc_remove_folder(const char *path) {
    remove_tree(AT_FDCWD, path, 0);
}
