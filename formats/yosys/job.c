/* Runs Yosys in a scratch folder, and restates its errors and warnings in terms of the user's files. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "formats/hdl/parameters.h"
#include "formats/yosys/job_state.h"

enum { WARNINGS_SHOWN = 10, SIGNAL_STATUS = 128 };

/* About Yosys's own ways, or about things that ftx reports itself. */
static const char *const dull_warnings[] = {
    "Replacing memory",    "Replacing floating", "tri-state",     "translate_off", "Async reset value",
    "Complex async reset", "full_case",          "parallel_case", "System task",   "Could not find interface instance"};

static bool is_plain(const char *path) {
    return path[0] == '/' && !path[strspn(path, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-")];
}

/* Yosys runs in the user's folder where it can, since $readmemh looks there. */
yosys_job *yosys_job_new(pool *p, const char *file_name) {
    yosys_job *job = NEW(p, yosys_job);
    const char *scratch = file_scratch_folder(p);
    *job =
        (yosys_job){.pool = p, .file_name = file_name, .scratch = scratch, .prefix = is_plain(scratch) ? scratch : "."};
    return job;
}

hdl_facts *yosys_follow_standard(yosys_job *job, const read_options *options) {
    if (!job->facts && !options->as_version_1) job->facts = hdl_facts_new(job->pool);
    return job->facts;
}

static const char *own_path(const yosys_job *job, const char *word) {
    return pool_printf(job->pool, "%s%s", job->scratch, word + strlen(job->prefix));
}

const char *yosys_scratch_path(yosys_job *job) {
    return pool_printf(job->pool, "%s/file%u", job->prefix, job->files++);
}

void yosys_write(const yosys_job *job, const char *word, const char *bytes, size_t size) {
    file_write(job->pool, own_path(job, word), bytes, size);
}

const char *yosys_add_file(yosys_job *job, const char *bytes, size_t size) {
    const char *word = yosys_scratch_path(job);
    yosys_write(job, word, bytes, size);
    return word;
}

const char *yosys_add_log(yosys_job *job) {
    vec_push(job->pool, &job->logs, yosys_scratch_path(job));
    return vec_last(&job->logs);
}

text yosys_read_result(const yosys_job *job, const char *word) { return file_read(job->pool, own_path(job, word)); }

const char *yosys_link_path(const yosys_job *job, size_t position) {
    return pool_printf(job->pool, "%s/ftx-link%zu", job->prefix, position);
}

size_t yosys_link_folder(yosys_job *job, const char *folder, const char *file) {
    char *target = realpath(folder, NULL);
    if (target) pool_defer(job->pool, free, target);
    if (target && symlink(target, own_path(job, yosys_link_path(job, job->links.count))) != 0)
        fail_at(job->pool, (place){.file = job->scratch}, "cannot write in this scratch folder: %s", strerror(errno));
    vec_push(job->pool, &job->links, (folder_link){.folder = folder, .file = file});
    return job->links.count - 1;
}

/* The link that the path begins with, and in *rest what follows its slash. */
static const folder_link *link_at(const yosys_job *job, const char *path, const char **rest) {
    static const char stem[] = "/ftx-link";
    size_t length = strlen(job->prefix);
    if (strncmp(path, job->prefix, length) != 0 || strncmp(path + length, stem, sizeof stem - 1) != 0) return NULL;
    char *end;
    size_t position = strtoul(path + length + sizeof stem - 1, &end, 10);
    *rest = end + 1;
    return *end == '/' && position < job->links.count ? &job->links.at[position] : NULL;
}

const char *yosys_real_path(const yosys_job *job, const char *path) {
    const char *rest, *name = job->facts && job->facts->slang_top ? strstr(path, "ftx-link") : NULL;
    if (name) path = pool_printf(job->pool, "%s/%s", job->prefix, name); /* slang has made it relative */
    const folder_link *link = link_at(job, path, &rest);
    if (!link) return job->links.count ? NULL : path;
    return link->file && strcmp(rest, "-") == 0 ? link->file : pool_printf(job->pool, "%s/%s", link->folder, rest);
}

/* With the user's paths, and without the backslash that Yosys puts before a name. */
static const char *in_users_terms(const yosys_job *job, const char *message) {
    text result = {.pool = job->pool};
    for (const char *rest, *first = message; *message;) {
        const folder_link *link = link_at(job, message, &rest);
        if (link) {
            bool is_file = link->file && *rest == '-';
            text_put(&result, is_file ? link->file : link->folder);
            message = is_file ? rest + 1 : rest - 1;
        } else if (*message == '\\' && message > first && strchr("` .", message[-1])) {
            message++;
        } else {
            text_char(&result, *message++);
        }
    }
    return text_string(&result);
}

/* The text of a line "[FILE:LINE: ]MARK text", or NULL. */
static const char *marked_text(const yosys_job *job, const char *line, const char *mark, place *where) {
    const char *found = strstr(line, mark), *colon = strchr(line, ':');
    if (!found || *line == ' ') return NULL; /* an indented line is part of a dump */
    *where = (place){.file = job->file_name};
    const char *file =
        colon < found ? yosys_real_path(job, pool_printf(job->pool, "%.*s", (int)(colon - line), line)) : NULL;
    if (file) *where = (place){file, strtoul(colon + 1, NULL, 10), 0};
    return in_users_terms(job, found + strlen(mark));
}

/* Yosys says this of a hierarchical name, but of every member of an interface too. They are told apart later. */
static bool notes_dotted_name(const yosys_job *job, const char *warning) {
    if (!glob_matches("Identifier `*.*' is implicitly declared.", warning)) return false;
    const char *name = strchr(warning, '`') + 1;
    if (job->facts) names_intern(job->facts->implicit, name, (size_t)(strrchr(name, '\'') - name));
    return true;
}

/* Yosys takes a hierarchical name for one bit, and makes x of any other, so that nothing would depend on the name. */
static void refuse_foreign_select(const yosys_job *job, const char *warning, place where) {
    const char *name = strstr(warning, "out of bounds on signal `");
    if (!job->facts || !name) return;
    name = strchr(name, '`') + 1;
    name = pool_printf(job->pool, "%.*s", (int)strcspn(name, "'"), name);
    if (hdl_is_foreign(job->facts, name)) fail_at(job->pool, where, FOREIGN_REFUSAL, name);
}

/* A simulator runs such a block on edges alone, while a flip-flop's asynchronous pins act by their levels. */
static void doubt_asynchronous_pins(const yosys_job *job, const char *warning) {
    const char *name = strchr(warning, '`'), *end = strrchr(warning, '\'');
    if (!job->facts || !name || end < name || strstr(warning, "$ftx$")) return;
    const char *quoted = pool_printf(job->pool, "'%.*s", (int)(end - name), name + 1);
    if (strstr(warning, "Async reset value"))
        hdl_doubt(job->facts, NULL, (place){.file = ""},
                  pool_printf(job->pool, "an asynchronous load follows %s for as long as it lasts", quoted));
    if (strstr(warning, "Complex async reset"))
        hdl_doubt(job->facts, NULL, (place){.file = ""},
                  pool_printf(job->pool, "the set or the reset of %s acts as soon as the other ends", quoted));
}

static bool is_dull(const char *warning) {
    for (size_t i = 0; i < COUNT_OF(dull_warnings); i++)
        if (strstr(warning, dull_warnings[i])) return true;
    return false;
}

static void pass_on_warnings(const yosys_job *job, const string_vec *lines) {
    name_table *seen = names_new(job->pool);
    vec_each (line, lines) {
        place where;
        const char *warning = marked_text(job, *line, "Warning: ", &where);
        size_t before = names_count(seen);
        if (warning && strstr(warning, "Driver-driver conflict"))
            fail_at(job->pool, where, "a signal is driven twice: %s", warning);
        if (warning) refuse_foreign_select(job, warning, where);
        if (warning) doubt_asynchronous_pins(job, warning);
        if (warning && job->facts) hdl_doubt_real(job->facts, warning);
        if (!warning || notes_dotted_name(job, warning) || is_dull(warning)) continue;
        if (names_add(seen, *line) == before && before <= WARNINGS_SHOWN) warn_at(job->pool, where, "%s", warning);
    }
}

static void add_lines(const yosys_job *job, string_vec *lines, char *output) {
    for (char *rest, *line = strtok_r(output, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        vec_push(job->pool, lines, line);
}

static bool is_slangs_error(const yosys_job *job, const char *line) {
    return job->facts && job->facts->slang_top &&
           (glob_matches("*:*: error: *", line) || glob_matches("error: *", line));
}

/* The log that was open ends in the error. The logs go, so that no later run is blamed for it. */
static void add_logged_errors(const yosys_job *job, string_vec *lines) {
    vec_each (word, &job->logs) {
        if (access(own_path(job, *word), R_OK) != 0) continue;
        string_vec own = {0};
        text log = yosys_read_result(job, *word);
        if (log.count) add_lines(job, &own, log.at);
        vec_each (line, &own)
            if (line == &vec_last(&own) ? strstr(*line, "ERROR: ") != NULL : is_slangs_error(job, *line))
                vec_push(job->pool, lines, *line);
        unlink(own_path(job, *word));
    }
}

static void describe_failure(const yosys_job *job, const string_vec *lines, int status, ftx_diag *diag) {
    place where = {.file = job->file_name};
    const char *cause = NULL;
    vec_each (line, lines)
        if (!cause && is_slangs_error(job, *line)) cause = marked_text(job, *line, "error: ", &where);
    vec_each (line, lines)
        if (!cause) cause = marked_text(job, *line, "ERROR: ", &where);
    if (cause && (glob_matches("Assert `*' failed in *", cause) || glob_matches("Abort in *", cause)))
        cause = pool_printf(job->pool, "Yosys crashed: %s", cause);
    if (!cause && status > SIGNAL_STATUS)
        cause = pool_printf(job->pool, "Yosys %s: %s", status == SIGNAL_STATUS + SIGKILL ? "was stopped" : "crashed",
                            strsignal(status - SIGNAL_STATUS));
    if (!cause)
        cause = pool_printf(job->pool, "Yosys ended with status %d: %s", status,
                            lines->count ? in_users_terms(job, vec_last(lines)) : "it gave no reason");
    if (job->has_primitives && strstr(cause, "syntax error"))
        cause = pool_printf(job->pool, "%s; " PRIMITIVES_ADVICE, cause);
    *diag = (ftx_diag){.line = where.line};
    snprintf(diag->file, sizeof diag->file, "%s", where.file);
    snprintf(diag->text, sizeof diag->text, "%s", cause);
}

/* Slang is not asked either, since it would drop the strength. */
static void explain_strength(yosys_job *job, ftx_diag *diag) {
    if (job->has_primitives || !strstr(diag->text, "syntax error")) return;
    vec_each (use, &job->strengths) {
        if (use->where.line != diag->line || strcmp(use->where.file, diag->file) != 0) continue;
        snprintf(diag->text, sizeof diag->text,
                 "'%s': pull resistors, drive strengths and switches are not modelled; leave a pad's out, since its "
                 "level is free, and elsewhere use a multiplexer",
                 use->word);
        job->has_failed = false;
        return;
    }
}

void yosys_announce(yosys_job *job, const char *activity) {
    job->activity = pool_printf(job->pool, "Yosys is %s %s", activity, job->file_name);
}

bool yosys_try(yosys_job *job, const char *script, bool with_warnings, ftx_diag *diag) {
    const char *arguments[] = {"yosys", "-q", "-s", yosys_add_file(job, script, strlen(script)), NULL};
    process_result result =
        process_run_reporting(job->pool, arguments, job->prefix == job->scratch ? NULL : job->scratch, job->activity);
    if (!result.started)
        fail_at(job->pool, (place){.file = job->file_name},
                "reading this file needs Yosys, which is not on the PATH; Debian's package is yosys");
    string_vec lines = {0};
    job->output = result.output.at;
    job->has_failed = result.status != 0;
    add_lines(job, &lines, pool_printf(job->pool, "%s", job->output));
    if (result.status != 0) add_logged_errors(job, &lines);
    if (result.status != 0) describe_failure(job, &lines, result.status, diag);
    if (result.status != 0) explain_strength(job, diag);
    if (result.status == 0 && with_warnings) pass_on_warnings(job, &lines);
    return result.status == 0;
}

bool yosys_has_failed(const yosys_job *job) { return job->has_failed; }

void yosys_run(yosys_job *job, const char *script) {
    ftx_diag diag;
    if (!yosys_try(job, script, true, &diag)) fail_again(job->pool, FTX_BAD_INPUT, &diag);
}
