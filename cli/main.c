/* The program ftx: finds the command, runs it within the limits, and prints its report or its failure. */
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
            report r = c->run(p, &args);
            out = args_has(&args, "--json") ? report_json(&r) : r.text;
            call->exit_status = r.status;
        }
    }
    if (out.count) print_text(&out);
}

int main(int count, char **words) {
    catch_signals();
    listen_on_stderr(&limits);
    pool *p = pool_root(&limits);
    if (!p || count < 1) return EXIT_UNDECIDED;
    invocation call = {.words = (const char *const *)words + 1};
    ftx_diag diag;
    ftx_status status = pool_try(p, dispatch, &call, &diag);
    pool_free(p);
    if (status == FTX_OK) return call.exit_status;
    print_diagnostic(status == FTX_BAD_INPUT  ? "error"
                     : status == FTX_INTERNAL ? "internal error"
                                              : "undecided",
                     &diag);
    return status == FTX_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_UNDECIDED;
}
