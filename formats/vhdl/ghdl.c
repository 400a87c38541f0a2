/* Runs GHDL on copies of the sources, and restates its errors and warnings in terms of the user's files. */
#include "formats/vhdl/ghdl.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/process.h"

enum { WARNINGS_SHOWN = 10 };

#define SYNTHESISE "ghdl --synth --out=dump --no-formal --latches"
#define ELABORATE "ghdl -c"
#define COPY_STEM "/ftx-source-"
#define COPY_ENDING ".vhd"

typedef struct ghdl_runner {
    pool *pool;
    const vhdl_design *design;
    ghdl_request request;
    const char *scratch;
    string_vec files; /* with the options that name their libraries */
} runner;

typedef struct {
    place where;
    const char *text;
} message;

place ghdl_place(const vhdl_design *d, const char **rest) {
    const char *stem = strstr(*rest, COPY_STEM);
    if (!stem) return NOWHERE;
    char *end;
    size_t number = strtoul(stem + strlen(COPY_STEM), &end, 10);
    if (number >= d->sources.count || strncmp(end, COPY_ENDING ":", strlen(COPY_ENDING ":")) != 0) return NOWHERE;
    place where = {d->sources.at[number].path, strtoul(end + strlen(COPY_ENDING ":"), &end, 10), 0};
    if (*end == ':') where.column = strtoul(end + 1, &end, 10);
    vec_each (line, &d->sources.at[number].repaired_lines)
        if (*line == where.line) where.column = 0;
    *rest = end + (*end == ':');
    return where;
}

static void copy_sources(runner *r, vhdl_design *d) {
    r->scratch = file_scratch_folder(r->pool);
    for (size_t i = 0; i < d->sources.count; i++) {
        const vhdl_source *source = &d->sources.at[i];
        const char *copy = pool_printf(r->pool, "%s" COPY_STEM "%zu" COPY_ENDING, r->scratch, i);
        text repaired = vhdl_repair(d, i);
        file_write(r->pool, copy, repaired.at, repaired.count);
        vec_push(r->pool, &r->files, pool_printf(r->pool, "--work=%s", source->library));
        vec_push(r->pool, &r->files, copy);
    }
}

/* Runs in the user's folder, where the design may read the contents of a ROM. */
static process_result run(const runner *r, const char *command) {
    bool synthesises = strcmp(command, ELABORATE) != 0;
    pool *p = r->pool;
    const vhdl_source *main = &r->design->sources.at[r->request.top->source];
    string_vec words = strings_split(p, command, " ");
    string_vec common =
        strings_split(p, "-fsynopsys -fexplicit -frelaxed -fno-caret-diagnostics -Wno-hide -Wno-shared", " ");
    vec_each (word, &common) vec_push(p, &words, *word);
    vec_push(p, &words, pool_printf(p, "--std=%s", r->request.standard));
    vec_push(p, &words, pool_printf(p, "--workdir=%s", r->scratch));
    string_vec generics = {0};
    vec_each (generic, &r->request.generics) vec_push(p, &generics, pool_printf(p, "-g%s", *generic));
    for (size_t i = 0; synthesises && i < generics.count; i++) vec_push(p, &words, generics.at[i]);
    vec_each (word, &r->files) vec_push(p, &words, *word);
    vec_push(p, &words, pool_printf(p, "--work=%s", main->library));
    vec_push(p, &words, synthesises ? "-e" : "-r");
    vec_push(p, &words, r->request.top->name->word);
    const vhdl_unit *architecture = vhdl_last_architecture(r->design, r->request.top);
    if (architecture) vec_push(p, &words, vhdl_architecture_name(architecture)->word);
    for (size_t i = 0; !synthesises && i < generics.count; i++) vec_push(p, &words, generics.at[i]);
    string_vec ending = strings_split(p, synthesises ? "" : "--dump-rti --stop-time=0ns --stop-delta=1", " ");
    vec_each (word, &ending) vec_push(p, &words, *word);
    vec_push(p, &words, NULL);
    report_progress(p, "GHDL is reading %s", main->path);
    process_result result = process_run(p, words.at, NULL);
    if (!result.started)
        fail_at(p, (place){.file = main->path},
                "reading this file needs GHDL, which is not on the PATH; Debian's package is ghdl");
    return result;
}

static const char *in_users_terms(const runner *r, const char *line) {
    text out = {.pool = r->pool};
    for (const char *at; (at = strstr(line, r->scratch));) {
        text_bytes(&out, line, (size_t)(at - line));
        line = at;
        place where = ghdl_place(r->design, &line);
        if (where.file) text_printf(&out, "%s:%zu", where.file, where.line);
        if (!where.file) line += strlen(r->scratch);
    }
    text_put(&out, line);
    return out.at;
}

static message message_of(const runner *r, const char *line) {
    place where = strncmp(line, r->scratch, strlen(r->scratch)) == 0 ? ghdl_place(r->design, &line) : NOWHERE;
    if (!where.file) where.file = r->design->sources.at[r->request.top->source].path;
    const char *program = *line == '/' && strstr(line, "/ghdl") ? strchr(line, ':') : NULL;
    if (program) line = program + 1;
    if (strncmp(line, "error:", strlen("error:")) == 0) line += strlen("error:");
    return (message){where, in_users_terms(r, line + strspn(line, " "))};
}

static bool is_remark(const char *line) {
    return glob_matches("*:note:*", line) || glob_matches("*:(* note):*", line) || !isgraph((unsigned char)*line);
}

static bool is_warning(const char *line) { return strstr(line, ":warning:") || glob_matches("*:(* warning):*", line); }

static message first_error(const runner *r, const process_result *result) {
    const char *output = result->output.at;
    string_vec lines = strings_split(r->pool, output, "\n");
    vec_each (line, &lines) {
        if (is_remark(*line) || is_warning(*line)) continue;
        if (strstr(output, "GHDL Bug occurred") && !strstr(*line, COPY_STEM)) break;
        message m = message_of(r, *line);
        if (strstr(m.text, "cannot find resource library"))
            m.text = pool_printf(r->pool, "%s; give its files after --work NAME", m.text);
        if (strstr(m.text, "cannot be at the top of a design") && line < &vec_last(&lines)) {
            message cause = message_of(r, line[1]);
            const char *advice = strstr(cause.text, "generic") ? "; give it with --param NAME=VALUE" : "";
            m = (message){cause.where, pool_printf(r->pool, "%s %s%s", m.text, cause.text, advice)};
        }
        return m;
    }
    const char *cause = strstr(output, "raised ");
    if (!cause) cause = "it gave no reason";
    return message_of(r, pool_printf(r->pool, "GHDL crashed on this design: %.*s", (int)strcspn(cause, "\n"), cause));
}

static void pass_on_warnings(const runner *r, const char *said) {
    name_table *seen = names_new(r->pool);
    string_vec lines = strings_split(r->pool, said, "\n");
    vec_each (line, &lines) {
        if (is_remark(*line) || strstr(*line, "-Wbinding") || strstr(*line, "(in default configuration")) continue;
        if (strstr(*line, "unhandled attribute") || strstr(*line, "is not kept in the netlist")) continue;
        size_t before = names_count(seen);
        if (names_add(seen, *line) != before || before > WARNINGS_SHOWN) continue;
        message m = message_of(r, *line);
        const char *mark = strstr(m.text, "warning: ");
        warn_at(r->pool, m.where, "%s", mark == m.text ? mark + strlen("warning: ") : m.text);
    }
}

/* Older VHDL may have these as names. */
static bool is_about_new_keyword(const char *error) {
    static const char *const keywords[] = {"force",    "release", "context", "default",  "parameter", "property",
                                           "sequence", "assume",  "cover",   "restrict", "protected", "fairness",
                                           "strong",   "vunit",   "vmode",   "vprop",    NULL};
    return !strchr(error, '"') && has_any_word(error, keywords);
}

static text netlist_in(const runner *r, process_result synthesis) {
    char *gates = strstr(synthesis.output.at, "module {m");
    if (!gates || synthesis.status)
        fail_at(r->pool, message_of(r, "").where, "GHDL wrote no netlist that ftx knows; 2.0 is tested");
    return (text){.at = gates, .count = strlen(gates)};
}

text ghdl_with_dead_gates(const ghdl_result *result) {
    return netlist_in(result->runner, run(result->runner, SYNTHESISE " -dc -dm -de"));
}

bool ghdl_run_again(vhdl_design *d, ghdl_result *result) {
    runner r = {.pool = d->pool, .design = d, .request = result->runner->request};
    copy_sources(&r, d);
    process_result synthesis = run(&r, SYNTHESISE);
    if (synthesis.status) return false;
    result->gates = netlist_in(&r, synthesis);
    result->runner = pool_copy(r.pool, &r, 1, sizeof r);
    return true;
}

ghdl_result ghdl_run(vhdl_design *d, const ghdl_request *request) {
    runner r = {.pool = d->pool, .design = d, .request = *request};
    copy_sources(&r, d);
    if (!request->standard) r.request.standard = "08";
    process_result synthesis = run(&r, SYNTHESISE);
    if (synthesis.status) {
        message error = first_error(&r, &synthesis);
        if (!request->standard) {
            r.request.standard = "93c";
            synthesis = run(&r, SYNTHESISE);
        }
        if (synthesis.status && is_about_new_keyword(error.text)) error = first_error(&r, &synthesis);
        if (synthesis.status) fail_at(r.pool, error.where, "%s", error.text);
    }
    text gates = netlist_in(&r, synthesis);
    pass_on_warnings(&r, pool_printf(r.pool, "%.*s", (int)(gates.at - synthesis.output.at), synthesis.output.at));
    char *declarations = strstr(run(&r, ELABORATE).output.at, "DISP_RTI");
    return (ghdl_result){gates,
                         {.at = declarations, .count = declarations ? strlen(declarations) : 0},
                         pool_copy(r.pool, &r, 1, sizeof r)};
}
