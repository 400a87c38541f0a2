/* Reads SystemVerilog through Yosys's read_slang. That elaborates at once, so the top and its parameters are found
 * among the tokens of the files, and the guards that look at text see it before the preprocessor. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/slang.h"
#include "formats/hdl/source.h"
#include "formats/yosys/elaborate.h"
#include "formats/yosys/job_state.h"
#include "formats/yosys/sources.h"

/* Delays and assertions are for slang_examine_tree to judge. */
static const char slang_options[] = "--single-unit --best-effort-hierarchy --no-proc --no-implicit-memories "
                                    "--empty-blackboxes --ignore-timing --unroll-limit 1000000 "
                                    "--timescale 1ns/1ps -D YOSYS --dump-ast ";

/* What simulators and synthesis tools take, and slang by default does not. A constant index out of range is x. */
static const char lenient_options[] = "--allow-use-before-declare --relax-enum-conversions --allow-genblk-reference "
                                      "-Wnone -Wno-index-oob -Wno-range-oob -Wno-range-width-oob "
                                      "-Wno-cannot-index-scalar -Wno-duplicate-definition";

typedef struct {
    const hdl_token *name;
    bool is_used, in_main_file;
} declared_module;

typedef struct {
    pool *pool;
    const circuit_file *file;
    yosys_job *job;
    VEC(const hdl_token *) files;
    name_table *names;
    VEC(declared_module) modules; /* numbered as the names, from 0 */
} reader;

static declared_module *module_named(const reader *r, const char *name, size_t length) {
    name_id id = names_find(r->names, name, length);
    return id ? &r->modules.at[id - 1] : NULL;
}

static place locate(const void *context, const char *name) {
    const reader *r = context;
    const declared_module *m = module_named(r, name, strlen(name));
    return m ? hdl_place(m->name) : (place){.file = ""};
}

/* Of two definitions, the later one counts. Two in one file are taken for the branches of an `ifdef. */
static void note_modules(reader *r, const hdl_token *t, bool in_main_file) {
    for (; t->kind; t++) {
        if (!hdl_is(t, "module macromodule interface")) continue;
        const hdl_token *name = t + 1 + hdl_is(t + 1, "automatic static");
        if (name->kind != HDL_NAME) continue;
        name_id id = names_intern(r->names, name->at, name->length);
        if (id > r->modules.count) vec_push(r->pool, &r->modules, (declared_module){.name = name});
        const char *earlier = r->modules.at[id - 1].name->file, *path = yosys_real_path(r->job, name->file);
        if (path && !in_main_file && strcmp(earlier, name->file) != 0)
            warn_at(r->pool, (place){.file = path}, "the module '%s' is defined again; this definition counts",
                    names_text(r->names, id));
        r->modules.at[id - 1] = (declared_module){name, hdl_is(t, "interface"), in_main_file};
    }
}

/* TYPE #( or TYPE NAME */
static void note_uses(const reader *r, const hdl_token *t) {
    for (; t->kind; t++) {
        declared_module *m = t->kind == HDL_NAME && t->module ? module_named(r, t->at, t->length) : NULL;
        bool is_instance = m && !hdl_is(t - 1, ": .") && (hdl_is(t + 1, "#") || t[1].kind == HDL_NAME);
        if (is_instance && (!m->name->module || strcmp(t->module, m->name->module) != 0)) m->is_used = true;
    }
}

/* Slang takes no pragma from a comment, where a synthesis tool does. */
static void doubt_case_comments(const reader *r, const hdl_token *t) {
    for (; t->kind; t++) {
        const char *gap = t->at + t->length;
        size_t length = (size_t)(t[1].at - gap);
        if (t->module && (memmem(gap, length, " full_case", strlen(" full_case")) ||
                          memmem(gap, length, " parallel_case", strlen(" parallel_case"))))
            hdl_doubt(r->job->facts, t->module, hdl_place(t), "full_case and parallel_case in a comment are ignored");
    }
}

static void examine_files(reader *r, const char *main_copy) {
    vec_each (link, &r->job->links) {
        if (!link->copy) continue;
        text source = yosys_read_result(r->job, link->copy);
        const hdl_token *tokens = hdl_tokens(r->pool, text_string(&source));
        vec_push(r->pool, &r->files, tokens);
        note_modules(r, tokens, link->copy == main_copy && r->file->bytes);
        hdl_examine_text(r->job->facts, r->pool, tokens);
        doubt_case_comments(r, tokens);
    }
    vec_each (tokens, &r->files) note_uses(r, *tokens);
}

static size_t find_top(const reader *r) {
    top_candidate *candidates = NEW_ARRAY(r->pool, top_candidate, r->modules.count);
    for (name_id i = 0; i < r->modules.count; i++)
        candidates[i] = (top_candidate){names_text(r->names, i + 1), !r->modules.at[i].is_used,
                                        .in_main_file = r->modules.at[i].in_main_file};
    return top_choose(r->pool, r->file, candidates, r->modules.count);
}

/* A header's list needs no keyword, and a `parameter` below such a list is local. */
static bool has_parameter(const hdl_token *module, const char *name) {
    const hdl_token *t = module + 1, *end = NULL;
    while (hdl_is(t, "import"))
        for (t++; t->kind && !hdl_is(t - 1, ";");) t++;
    if (hdl_is(t, "#")) end = hdl_closing(t + 1);
    for (bool declares = end != NULL; t->kind && t != end && !hdl_is(t, "endmodule"); t++) {
        declares = hdl_is(t, "parameter") || (declares && !hdl_is(t, "localparam ;"));
        bool is_name = t->kind == HDL_NAME && t->length == strlen(name) && hdl_begins(t, name);
        if (declares && is_name && hdl_is(t + 1, "=") && !hdl_is(t + 2, "=")) return true;
    }
    return false;
}

static void put_argument(text *out, const char *option, const char *value) {
    text_printf(out, "%s ", option);
    for (; *value; value++) {
        if (!isalnum((unsigned char)*value)) text_char(out, '\\');
        text_char(out, *value);
    }
    text_char(out, '\n');
}

/* The user's names and values go in a command file, which can quote anything. */
static const char *add_command_file(const reader *r, const char *top) {
    text commands = {.pool = r->pool};
    put_argument(&commands, "--top", top);
    vec_each (given, &r->file->options->parameters) {
        if (!has_parameter(module_named(r, top, strlen(top))->name, given->name)) continue;
        text assignment = {.pool = r->pool};
        text_printf(&assignment, "%s=", given->name);
        put_parameter_value(r->pool, &assignment, given);
        put_argument(&commands, "-G", assignment.at);
        given->used = true;
    }
    return yosys_add_file(r->job, commands.at, commands.count);
}

static void examine_tree(reader *r, name_table *used) {
    const char *dump = strstr(r->job->output, "{\n");
    json_t *root = dump ? json_loads(dump, JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, NULL) : NULL;
    if (root) slang_examine_tree(r->job->facts, json_owned(r->pool, root), locate, r, used);
    if (names_count(used) < 2)
        fail_at(r->pool, (place){.file = r->file->name},
                "slang's syntax tree cannot be read, so ftx cannot tell whether simulation and synthesis agree");
}

static void list_skipped_statements(const reader *r, const name_table *used) {
    vec_each (tokens, &r->files)
        for (const hdl_token *t = *tokens; t->kind; t++)
            if (hdl_is(t, "assert assume cover") && t->module && names_find(used, t->module, strlen(t->module)))
                vec_push(r->pool, &r->job->facts->statements, (design_statement){.where = hdl_place(t)});
}

static bool has_slang(yosys_job *job) {
    ftx_diag diag;
    return yosys_try(job, "slang_version\n", false, &diag);
}

netlist *slang_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    const read_options *options = file->options;
    reader r = {scratch, file, yosys_job_new(scratch, file->name), .names = names_new(scratch)};
    if (!has_slang(r.job)) {
        pool_free(scratch);
        return NULL;
    }
    hdl_facts *facts = yosys_follow_standard(r.job, options);
    source_vec sources = sources_add(scratch, r.job, file);
    facts->slang_top = "";
    facts->marks_arrays = true;
    facts->wants_statements = options->statements != NULL;
    examine_files(&r, vec_last(&sources).copy);
    const char *top = facts->slang_top = names_text(r.names, (name_id)find_top(&r) + 1);
    const char *includes = yosys_include_options(r.job, options), *macros = yosys_add_macros(r.job, options);
    text script = {.pool = scratch};
    text_printf(&script, "tee -q -o %s read_slang %s%s%s%s -f %s %s", yosys_add_log(r.job),
                options->statements ? "" : "--ignore-assertions ", slang_options, lenient_options, includes,
                add_command_file(&r, top), macros ? macros : "");
    vec_each (source, &sources) text_printf(&script, " %s", source->copy);
    text_char(&script, '\n');
    name_table *used = names_new(scratch);
    yosys_scripts loaded = yosys_load(scratch, r.job, script.at);
    examine_tree(&r, used);
    const design *d = yosys_finish(scratch, r.job, loaded,
                                   yosys_lowering(scratch, sources_early_lines(options), sources_extra_lines(options)));
    const design_module *module = design_find(d, top);
    if (!module) fail_at(p, (place){.file = file->name}, "the module '%s' is empty or a black box", top);
    netlist *n = design_flatten(p, d, module, file, true);
    sources_report_doubts(scratch, r.job, used, n);
    if (!options->statements) list_skipped_statements(&r, used);
    sources_report_statements(scratch, r.job, options, n);
    pool_free(scratch);
    return n;
}
