/* Runs another program within the pool's limits, and collects its output. */
#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 50, SIGNAL_STATUS = 128 };

typedef struct {
    pid_t id; /* 0 once it has been waited for */
    int output;
} child;

static int wait_for(child *c) {
    int status = 0;
    while (waitpid(c->id, &status, 0) < 0 && errno == EINTR) continue;
    c->id = 0;
    return WIFSIGNALED(status) ? SIGNAL_STATUS + WTERMSIG(status) : WEXITSTATUS(status);
}

static void end_child(void *argument) {
    child *c = argument;
    close(c->output);
    if (!c->id) return;
    kill(c->id, SIGKILL);
    wait_for(c);
}

static int spawn(pid_t *id, const char *const *arguments, const char *folder, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    if (folder) posix_spawn_file_actions_addchdir_np(&actions, folder);
    int error = posix_spawnp(id, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void collect(pool *p, int descriptor, text *output, const char *activity) {
    double start = clock_seconds();
    for (unsigned reported = 0;;) {
        pool_poll(p);
        if (activity && clock_seconds() >= start + reported) report_progress(p, "%s (%u s)", activity, reported++);
        if (poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0) continue;
        char chunk[1 << 14];
        ssize_t got = read(descriptor, chunk, sizeof chunk);
        if (got == 0 || (got < 0 && errno != EINTR)) return;
        if (got > 0) text_bytes(output, chunk, (size_t)got);
    }
}

process_result process_run(pool *p, const char *const *arguments, const char *folder) {
    return process_run_reporting(p, arguments, folder, NULL);
}

process_result process_run_reporting(pool *p, const char *const *arguments, const char *folder, const char *activity) {
    process_result result = {.output = {.pool = p}};
    text_put(&result.output, "");
    pool *scratch = pool_new(p);
    child *c = NEW(scratch, child);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) fail(p, FTX_INTERNAL, "cannot run %s: %s", arguments[0], strerror(errno));
    c->output = ends[0];
    int error = spawn(&c->id, arguments, folder, ends[1]);
    close(ends[1]);
    if (error) c->id = 0;
    pool_defer(scratch, end_child, c);
    if (error && error != ENOENT) fail(p, FTX_INTERNAL, "cannot run %s: %s", arguments[0], strerror(error));
    if (!error) {
        collect(p, c->output, &result.output, activity);
        result.started = true;
        result.status = wait_for(c);
        pool_poll(p); /* Ctrl-C reaches the child too, and its death must not be taken for an answer */
    }
    pool_free(scratch);
    return result;
}

const char *process_own_folder(pool *p) {
    char *path = pool_alloc(p, PATH_MAX, 1);
    char *slash = readlink("/proc/self/exe", path, PATH_MAX - 1) > 0 ? strrchr(path, '/') : NULL;
    if (!slash) return ".";
    *slash = '\0';
    return path;
}
