/* What ftx shows on its two streams: results, diagnostics with the line that they are about, and progress. */
#include "cli/output.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/hash.h"

enum { LONGEST_QUOTED_LINE = 200, PROGRESS_WIDTH = 78, REMEMBERED_WARNINGS = 4096 };
static const double progress_delay = 1, progress_interval = 0.1;
static _Atomic double next_progress;
static atomic_bool progress_is_shown;

static void erase_progress(void) {
    if (atomic_exchange(&progress_is_shown, false)) fputs("\r\033[K", stderr);
}

void print_text(const text *result) {
    erase_progress();
    file_write(result->pool, "-", text_string(result), result->count);
}

static void put_harmless(const char *string) {
    for (const unsigned char *c = (const unsigned char *)string; *c; c++)
        fputc((*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7f ? '?' : *c, stderr);
}

static void quote_line(const ftx_diag *diag) {
    struct stat about;
    FILE *file = stat(diag->file, &about) == 0 && S_ISREG(about.st_mode) ? fopen(diag->file, "re") : NULL;
    if (!file) return;
    char *line = NULL;
    size_t room = 0, number = 0;
    ssize_t length = 0;
    while (number < diag->line && (length = getline(&line, &room, file)) > 0) number++;
    if (line && number == diag->line && length <= LONGEST_QUOTED_LINE && strlen(line) == (size_t)length) {
        const char *shown = strncmp(line, "\xef\xbb\xbf", 3) == 0 ? line + 3 : line;
        line[strcspn(line, "\r\n")] = '\0';
        fprintf(stderr, "%5zu | ", number);
        put_harmless(shown);
        fputs("\n      | ", stderr);
        for (size_t i = 0; i + 1 < diag->column && shown[i]; i++)
            if ((shown[i] & 0xc0) != 0x80) fputc(shown[i] == '\t' ? '\t' : ' ', stderr);
        fputs("^\n", stderr);
    }
    free(line);
    fclose(file);
}

void print_diagnostic(const char *severity, const ftx_diag *diag) {
    erase_progress();
    put_harmless(!diag->file[0] ? "ftx" : strcmp(diag->file, "-") == 0 ? "<stdin>" : diag->file);
    if (diag->line) fprintf(stderr, ":%zu", diag->line);
    if (diag->line && diag->column) fprintf(stderr, ":%zu", diag->column);
    fprintf(stderr, ": %s: ", severity);
    put_harmless(diag->text);
    fputc('\n', stderr);
    if (diag->line && diag->column && strcmp(severity, "error") == 0) quote_line(diag);
}

/* A command may read a file twice, in two ways. */
static bool was_shown(const ftx_diag *warning) {
    static _Atomic uint64_t shown[REMEMBERED_WARNINGS];
    uint64_t words =
        hash_pair(hash_bytes(warning->file, strlen(warning->file)), hash_bytes(warning->text, strlen(warning->text)));
    uint64_t own = hash_pair(words, hash_pair(warning->line, warning->column));
    return atomic_exchange(&shown[own % REMEMBERED_WARNINGS], own) == own;
}

static void show_warning(void *listener, const ftx_diag *warning) {
    (void)listener;
    if (!was_shown(warning)) print_diagnostic("warning", warning);
}

static void show_error(const ftx_diag *error) { print_diagnostic("error", error); }

static void show_progress(void *listener, const char *line) {
    (void)listener;
    double now = clock_seconds();
    if (now < next_progress) return;
    next_progress = now + progress_interval;
    progress_is_shown = true;
    fprintf(stderr, "\r\033[K%.*s", PROGRESS_WIDTH, line);
}

void listen_on_stderr(supervisor *limits) {
    limits->on_warning = show_warning;
    limits->on_error = show_error;
    limits->on_progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    next_progress = clock_seconds() + progress_delay;
}
