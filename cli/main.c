/* The program ftx: finds the command, runs it within the limits, and prints its report or its failure. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "api/options/command.h"
#include "cli/output.h"

#define COMMAND(name) extern const command command_##name;
#include "commands.inc"
#undef COMMAND

const command *const all_commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.inc"
    NULL,
};

static supervisor limits;

typedef struct {
    const char *const *words;
    int exit_status;
    bool owes_json; /* --json is given, and nothing is printed yet */
    ftx_diag failure;
} invocation;

/* The first signal asks for an orderly stop, which leaves no partial file, and a later one kills. One that follows at
 * once is the same request: `timeout` and batch systems signal both the process and its group. */
static void ask_to_stop(int signal_number) {
    static const double patience = 1;
    static _Atomic double first_asked;
    double now = clock_seconds(), asked = 0;
    limits.interrupted = true;
    if (atomic_compare_exchange_strong(&first_asked, &asked, now) || now - asked < patience) return;
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void catch_signals(void) {
    struct sigaction action = {.sa_handler = ask_to_stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

/* A file would take the number of a closed stream, and get what is written to that stream. Each stand-in is open the
 * wrong way round, so that using it fails as using the closed stream would. */
static bool reserve_standard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream)
            return false;
    return true;
}

static void overview(text *out) {
    text_put(out, "ftx hardens circuits against single-event transients, and proves that netlists mask them.\n\n"
                  "usage: ftx COMMAND [options] FILE...\n\ncommands:\n");
    for (const command *const *c = all_commands; *c; c++) text_printf(out, "  %-10s %s\n", (*c)->name, (*c)->summary);
    text_put(out,
             "\n'ftx COMMAND --help' lists a command's options.\n"
             "Exit status: 0 done, masked or valid; 1 not masked or invalid; 2 bad usage or input; 3 undecided.\n");
}

static const command *find_command(pool *p, const char *word) {
    for (const command *const *c = all_commands; *c; c++)
        if (strcmp(word, (*c)->name) == 0) return *c;
    fail_at(p, NOWHERE, "unknown command '%s'; see 'ftx --help'", word);
}

static void dispatch(pool *p, void *argument) {
    invocation *call = argument;
    const char *word = call->words[0];
    text out = {.pool = p};
    if (!word) fail_at(p, NOWHERE, "no command given; see 'ftx --help'");
    if (strcmp(word, "--version") == 0) {
        text_put(&out, "ftx " FTX_VERSION "\n");
    } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        if (call->words[1])
            command_help(&out, find_command(p, call->words[1]));
        else
            overview(&out);
    } else {
        const command *c = find_command(p, word);
        arguments args = arguments_parse(p, c, call->words + 1);
        if (args_has(&args, "--help")) {
            command_help(&out, c);
        } else {
            args_apply_limits(&args, &limits);
            call->owes_json = args_has(&args, "--json");
            report r = c->run(p, &args);
            out = args_has(&args, "--json") ? report_json(&r) : r.text;
            call->exit_status = r.status;
        }
    }
    call->owes_json = false;
    if (out.count) print_text(&out);
}

static void print_undecided(pool *p, void *argument) {
    const invocation *call = argument;
    report r = report_new(p, EXIT_UNDECIDED);
    report_set(&r, "{ss so}", "verdict", "undecided", "reason", json_text(call->failure.text));
    if (strcmp(call->words[0], "verify") == 0) report_set(&r, "{sn sb}", "valid", "accepted", false);
    text out = report_json(&r);
    print_text(&out);
}

/* In a pool without limits, since the command's have been reached. */
static void answer_in_json(invocation *call) {
    supervisor unlimited = {0};
    pool *p = pool_root(&unlimited);
    ftx_diag diag;
    if (p && pool_try(p, print_undecided, call, &diag) != FTX_OK) print_diagnostic("error", &diag);
    pool_free(p);
}

int main(int count, char **words) {
    if (!reserve_standard_streams()) return EXIT_BAD_INPUT;
    catch_signals();
    listen_on_stderr(&limits);
    pool *p = pool_root(&limits);
    if (!p || count < 1) return EXIT_UNDECIDED;
    invocation call = {.words = (const char *const *)words + 1};
    ftx_status status = pool_try(p, dispatch, &call, &call.failure);
    pool_free(p);
    if (status == FTX_OK) return call.exit_status;
    print_diagnostic(status == FTX_BAD_INPUT  ? "error"
                     : status == FTX_INTERNAL ? "internal error"
                                              : "undecided",
                     &call.failure);
    if (status != FTX_BAD_INPUT && call.owes_json) answer_in_json(&call);
    return status == FTX_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_UNDECIDED;
}
