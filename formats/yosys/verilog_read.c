/* Reads Verilog and SystemVerilog. Yosys first only parses, which tells the modules and their parameters and what
 * formats/hdl must amend, and then elaborates the top. */
#include <stdlib.h>
#include <string.h>

#include "formats/cells/io_cells.h"
#include "formats/hdl/netlists.h"
#include "formats/hdl/parameters.h"
#include "formats/hdl/source.h"
#include "formats/hdl/syntax_tree.h"
#include "formats/yosys/elaborate.h"
#include "formats/yosys/sources.h"
#include "formats/yosys/yosys.h"
#include "netlist/macros.h"
#include "netlist/ram_modes.h"

enum { DEEPEST_SEARCH = 1000 };

typedef struct {
    const char *path, *copy, *log, *preprocessed;
    const syntax_node *tree;
} source_file;

typedef struct {
    string_vec parameters;
    const syntax_node *tree;
    size_t file;
    bool is_defined, is_used, is_marked;
    bool is_open, is_finite; /* in the search for a module that contains itself */
    bool has_interface_port, is_connected_by_position, is_in_array;
} module_facts;

typedef struct {
    pool *pool;
    const circuit_file *file;
    yosys_job *job;
    hdl_facts *facts;
    VEC(source_file) sources;
    const char *macros, *includes;
    const char *stubs;  /* a script line that reads the empty modules, or NULL */
    bool plain_verilog; /* a .v file uses a keyword of SystemVerilog as a name */
    name_table *names;
    VEC(module_facts) modules; /* by name */
} reader;

static const char *reading_script(const reader *r, bool only_parse) {
    text script = {.pool = r->pool};
    text_put(&script, r->macros);
    vec_each (source, &r->sources) {
        bool is_system_verilog = !r->plain_verilog || is_system_verilog_name(source->path);
        if (only_parse) text_printf(&script, "tee -q -o %s ", source->log);
        const char *preprocessing = r->facts && only_parse ? " -ppdump" : "";
        text_printf(&script, "read_verilog -defer -mem2reg%s%s%s%s%s %s\n", is_system_verilog ? " -sv" : "",
                    preprocessing, only_parse ? " -dump_ast1 -no_dump_ptr" : "",
                    r->sources.count > 1 ? " -overwrite" : "", r->includes, source->copy);
    }
    if (r->stubs) text_put(&script, r->stubs);
    return script.at;
}

static name_id module_named(reader *r, const char *name) {
    name_id id = names_add(r->names, name);
    while (r->modules.count <= id) vec_push(r->pool, &r->modules, (module_facts){0});
    return id;
}

/* Two files may define one module only if the second is the main file, whose definition then counts. */
static name_id define_module(reader *r, const char *name, size_t file) {
    name_id id = module_named(r, name);
    module_facts *m = &r->modules.at[id];
    if (m->is_defined && (m->file == file || file + 1 < r->sources.count) && r->sources.count > 1)
        warn_at(r->pool, (place){.file = r->sources.at[file].path},
                "the module '%s' is defined again; this definition replaces the one in %s", name,
                r->sources.at[m->file].path);
    m->file = file;
    m->is_defined = true;
    m->parameters.count = 0;
    return id;
}

static void note_instance(reader *r, name_id user, const syntax_node *cell, bool in_array) {
    const syntax_node *type = cell ? syntax_find_child(cell, "CELLTYPE") : NULL;
    if (!type) return;
    name_id used = module_named(r, type->name);
    r->modules.at[used].is_used |= used != user;
    r->modules.at[used].is_in_array |= in_array;
    each_child (pin, cell) r->modules.at[used].is_connected_by_position |= syntax_is(pin, "ARGUMENT") && !*pin->name;
}

static void note_module(reader *r, const syntax_node *module, size_t file) {
    name_id known = names_find(r->names, module->name, strlen(module->name));
    const syntax_node *earlier = r->facts && known ? r->modules.at[known].tree : NULL;
    if (earlier && hdl_is_stub(module)) return;
    if (earlier && hdl_is_stub(earlier)) r->modules.at[known].is_defined = false;
    name_id id = syntax_is(module, "MODULE") ? define_module(r, module->name, file) : module_named(r, "");
    r->modules.at[id].tree = module;
    if (r->facts) hdl_note_parameters(r->facts, module);
    r->modules.at[id].is_marked |= syntax_has_attribute(module, "top");
    each_child (n, module)
        if (syntax_is(n, "PARAMETER")) vec_push(r->pool, &r->modules.at[id].parameters, n->name);
    each_descendant (n, module) {
        r->modules.at[id].has_interface_port |= syntax_is(n, "INTERFACEPORT");
        if (syntax_is(n, "CELL")) note_instance(r, id, n, false);
        if (syntax_is(n, "CELLARRAY")) note_instance(r, id, syntax_find_child(n, "CELL"), true);
    }
}

/* The log has the text after the preprocessor, if that was asked for, and then the syntax tree. */
static void read_log(reader *r, size_t file) {
    static const char opening[] = "-- Verilog code after preprocessor --\n", closing[] = "-- END OF DUMP --\n";
    source_file *source = &r->sources.at[file];
    char *tree = yosys_read_result(r->job, source->log).at, *first = r->facts ? strstr(tree, opening) : NULL,
         *end = NULL;
    for (char *later = first; later && (later = strstr(later + 1, closing));) end = later;
    if (r->facts && !end) fail_at(r->pool, (place){.file = source->path}, "Yosys did not print the preprocessed text");
    if (end) {
        *end = '\0';
        source->preprocessed = first + strlen(opening);
        tree = end + strlen(closing);
    }
    source->tree = syntax_tree_parse(r->pool, tree);
    each_child (module, source->tree) note_module(r, module, file);
}

static void list_modules(reader *r) {
    ftx_diag first, second;
    yosys_announce(r->job, "parsing");
    r->plain_verilog = !yosys_try(r->job, reading_script(r, true), false, &first);
    if (r->plain_verilog && !yosys_try(r->job, reading_script(r, true), false, &second))
        fail_again(r->pool, FTX_BAD_INPUT,
                   strcmp(first.file, second.file) == 0 && second.line > first.line ? &second : &first);
    for (size_t i = 0; i < r->sources.count; i++) read_log(r, i);
    for (name_id id = 1; id < r->modules.count; id++)
        if (r->modules.at[id].has_interface_port && r->modules.at[id].is_connected_by_position)
            fail_at(r->pool, (place){.file = r->sources.at[r->modules.at[id].file].path},
                    "connect the ports of '%s' by name: Yosys loses an interface that is given by position",
                    names_text(r->names, id));
}

static name_id find_top(reader *r) {
    VEC(top_candidate) candidates = {0};
    vec_reserve(r->pool, &candidates, r->modules.count);
    bool has_bodies = false;
    vec_each (m, &r->modules) has_bodies |= m->is_defined && !hdl_is_stub(m->tree);
    vec_each (m, &r->modules) m->is_used |= has_bodies && r->facts && m->is_defined && hdl_is_stub(m->tree);
    for (name_id id = 1; id < r->modules.count; id++) {
        const module_facts *m = &r->modules.at[id];
        if (m->is_defined)
            vec_push(r->pool, &candidates,
                     (top_candidate){names_text(r->names, id), !m->is_used, m->is_marked,
                                     r->file->bytes && m->file + 1 == r->sources.count});
    }
    size_t top = top_choose(r->pool, r->file, candidates.at, candidates.count);
    return module_named(r, candidates.at[top].name);
}

/* Yosys would crash on it. An instance in a `generate` does not count, since a parameter may end the recursion. */
static void refuse_recursion(reader *r, name_id id, size_t depth) {
    module_facts *m = &r->modules.at[id];
    if (!m->is_defined || m->is_finite || depth > DEEPEST_SEARCH) return;
    if (m->is_open)
        fail_at(r->pool, (place){r->sources.at[m->file].path, m->tree->line, 0}, "the module '%s' contains itself",
                names_text(r->names, id));
    m->is_open = true;
    each_child (item, m->tree) {
        const syntax_node *type = syntax_is(item, "CELL") ? syntax_find_child(item, "CELLTYPE") : NULL;
        if (type) refuse_recursion(r, module_named(r, type->name), depth + 1);
    }
    m->is_finite = true;
}

static const char *parameter_list(const reader *r, const module_facts *top) {
    text list = {.pool = r->pool};
    vec_each (given, &r->file->options->parameters)
        vec_each (name, &top->parameters) {
            if (strcmp(*name, given->name) != 0) continue;
            given->used = true;
            if (r->facts) names_add(r->facts->inexact, *name);
            text_put(&list, list.count ? ", ." : ".");
            put_escaped_name(&list, *name);
            text_char(&list, '(');
            put_parameter_value(r->pool, &list, given);
            text_char(&list, ')');
        }
    return text_string(&list);
}

/* Yosys must know the widths of a cell's pins to lay out an array of its instances. */
static void declare_arrayed_buffers(const reader *r, text *stubs) {
    for (name_id id = 1; id < r->modules.count; id++) {
        const module_facts *m = &r->modules.at[id];
        if (!m->is_in_array || m->is_defined || m->is_connected_by_position) continue;
        string_vec pins = io_cell_pins(r->pool, names_text(r->names, id));
        if (pins.count)
            text_printf(stubs, "(* blackbox *) module %s(inout %s); endmodule\n", names_text(r->names, id),
                        strings_joined(r->pool, pins, ", ", ", "));
    }
}

/* Replaces each copy by its text after the preprocessor, with marks. Returns a script line that reads what they need.
 */
static const char *mark_sources(reader *r) {
    if (!r->facts) return "";
    const syntax_node **trees = NEW_ARRAY(r->pool, const syntax_node *, r->sources.count);
    for (size_t i = 0; i < r->sources.count; i++) trees[i] = r->sources.at[i].tree;
    hdl_note_declarations(r->facts, trees, r->sources.count);
    hdl_stubs stubs = {r->pool, .defined = names_new(r->pool), .black_boxes = r->file->options->black_boxes};
    vec_each (source, &r->sources) {
        pool *scratch = pool_new(r->pool);
        const hdl_token *tokens = hdl_tokens(scratch, source->preprocessed);
        hdl_examine_text(r->facts, scratch, tokens);
        text marked = hdl_rewrite(r->facts, scratch, hdl_mend_netlist(scratch, tokens, source->tree, &stubs));
        source->copy = yosys_add_file(r->job, text_string(&marked), marked.count);
        pool_free(scratch);
    }
    text empty = hdl_stub_modules(&stubs);
    declare_arrayed_buffers(r, &empty);
    if (empty.count)
        r->stubs = pool_printf(r->pool, "read_verilog%s %s\n", r->plain_verilog ? "" : " -sv",
                               yosys_add_file(r->job, empty.at, empty.count));
    const text *gates = &r->facts->gate_modules;
    return gates->count ? pool_printf(r->pool, "read_verilog %s\n", yosys_add_file(r->job, gates->at, gates->count))
                        : "";
}

/* Of the modules that the top has instances of. */
static void report_doubts(reader *r, const design *d, name_id top, netlist *n) {
    name_table *used = names_new(r->pool);
    vec_each (m, &d->modules)
        if (!m->is_black_box) names_add(used, m->title);
    for (name_id id = 1; id < r->modules.count; id++) {
        const syntax_node *tree = r->modules.at[id].tree;
        if (!tree) continue;
        if (names_find(used, tree->name, strlen(tree->name)))
            hdl_examine_processes(r->facts, tree, id == top);
        else
            hdl_examine_outsider(r->facts, tree, names_text(r->names, top));
    }
    sources_report_doubts(r->pool, r->job, used, n);
}

static bool has_parameter(const netlist *n, const macro *m, const char *name) {
    vec_each (own, &m->parameters)
        if (strcmp(macro_text(n, own->name), name) == 0) return true;
    return false;
}

/* Instances that differ only in such a parameter would be taken for copies, and it would not be written. */
static void refuse_untold_parameters(const reader *r, const netlist *n, const macro *m) {
    const char *type = macro_text(n, m->type);
    const module_facts *module = &r->modules.at[names_find(r->names, type, strlen(type))];
    if (!module->is_defined || hdl_is_stub(module->tree)) return;
    for (size_t i = 0; i < module->parameters.count; i++) {
        const char *name = module->parameters.at[i];
        if (has_parameter(n, m, name)) continue;
        vec_each (user, &r->modules) {
            const syntax_node *given = user->is_defined ? hdl_find_override(user->tree, type, name, i) : NULL;
            if (given)
                fail_at(r->pool, (place){r->sources.at[user->file].path, given->line, 0},
                        "Yosys does not tell the real parameter %s of the black box '%s'; give %s as an empty module",
                        name, macro_text(n, m->name), type);
        }
    }
}

typedef struct {
    pool *pool; /* the circuit's */
    const circuit_file *file;
    yosys_job *job;
    bool wants_memories;
    netlist *result;
} attempt;

static void read_with_yosys(pool *scratch, void *argument) {
    attempt *a = argument;
    const circuit_file *file = a->file;
    const read_options *options = file->options;
    reader r = {.pool = scratch, .file = file, .job = a->job, .names = names_new(scratch)};
    r.facts = yosys_follow_standard(r.job, options);
    if (r.facts) r.facts->wants_memories = a->wants_memories;
    if (r.facts) r.facts->wants_statements = options->statements != NULL;
    if (r.facts) r.facts->keeps_operators = options->keeps_operators;
    if (r.facts && options->ram)
        r.facts->array_use = ram_choice_has(options->ram, RAM_FLOPS) ? ARRAYS_CUT_OR_LOWERED : ARRAYS_CUT;
    source_vec sources = sources_add(scratch, r.job, file);
    vec_each (own, &sources)
        vec_push(scratch, &r.sources, (source_file){own->path, own->copy, .log = yosys_add_log(r.job)});
    r.includes = yosys_include_options(r.job, options);
    r.macros = yosys_define_macros(r.job, options);
    list_modules(&r);
    name_id top = find_top(&r);
    refuse_recursion(&r, top, 0);
    wanted_module wanted = {names_text(r.names, top), parameter_list(&r, &r.modules.at[top])};
    const design_module *module;
    const char *gates = mark_sources(&r), *reading = pool_printf(scratch, "%s%s", gates, reading_script(&r, false));
    const design *d = yosys_elaborate(scratch, r.job, reading, sources_early_lines(options),
                                      sources_extra_lines(options), &wanted, 1, &module);
    if (!module) fail_at(scratch, (place){.file = file->name}, "the module '%s' is empty or a black box", wanted.type);
    a->result = design_flatten(a->pool, d, module, file, true);
    for (size_t i = 0; i < macro_count(a->result); i++)
        refuse_untold_parameters(&r, a->result, &a->result->macros->cut.at[i]);
    if (r.facts) report_doubts(&r, d, top, a->result);
    if (r.facts) sources_report_statements(scratch, r.job, options, a->result);
}

/* A stream has no extension to tell. */
static bool has_system_verilog(const circuit_file *file) {
    vec_each (path, &file->options->verilog_files)
        if (is_system_verilog_name(*path)) return true;
    const char *dot = strrchr(file->name, '.');
    return !dot || strchr(dot, '/') || is_system_verilog_name(file->name);
}

/* Slang gets only what Yosys's own reader fails on. What ftx refuses stays refused. */
netlist *verilog_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    attempt a = {p, file, .job = yosys_job_new(scratch, file->name), .wants_memories = !file->options->whole};
    ftx_diag diag;
    ftx_status status = pool_try(scratch, read_with_yosys, &a, &diag);
    const hdl_facts *facts = yosys_follow_standard(a.job, file->options);
    if (status == FTX_BAD_INPUT && yosys_has_failed(a.job) && facts && facts->has_plain_arrays) {
        /* Some initial blocks work only on registers. */
        a = (attempt){p, file, .job = yosys_job_new(scratch, file->name)};
        status = pool_try(scratch, read_with_yosys, &a, &diag);
    }
    bool asks_slang = status == FTX_BAD_INPUT && yosys_has_failed(a.job) && has_system_verilog(file);
    pool_free(scratch);
    if (status == FTX_OK) return a.result;
    if (!asks_slang || file->options->as_version_1) fail_again(p, status, &diag);
    netlist *n = slang_read(p, file);
    if (n) return n;
    fail_at(p, (place){diag.file, diag.line, diag.column},
            "%s (this Yosys knows only a part of SystemVerilog; one with read_slang, such as 0.69, also takes "
            "packages, type parameters and structs)",
            diag.text);
}
