/* Reads Verilog and SystemVerilog. Yosys runs twice: once only to parse, which tells the modules and their parameters,
 * and once to elaborate the top. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "formats/yosys/elaborate.h"
#include "formats/yosys/yosys.h"

/* Keeps the user's own signals, but for the latches that a loop variable leaves behind. */
static const char keep_named_signals[] = "setattr -set keep 1 w:[!$]* w:*$func$* %d t:$*latch* %co:+[Q] %d\n";

/* Yosys would join the two sides of `assign a = b` into one net, and a fault on one would be a fault on both. */
static const char keep_assignments[] = "insbuf w:[!$]* w:*$func$* %d\nsetattr -set keep 1 t:$_BUF_\n";

typedef struct {
    const char *path, *copy, *syntax_tree;
} source_file;

typedef struct {
    string_vec parameters;
    size_t file;
    bool is_defined, is_used, is_marked;
    bool has_interface_port, is_connected_by_position;
} module_facts;

typedef struct {
    pool *pool;
    const circuit_file *file;
    yosys_job *job;
    VEC(source_file) sources; /* the main one last, so that it sees the others' macros and packages */
    const char *macros, *includes;
    bool plain_verilog; /* a .v file uses a keyword of SystemVerilog as a name */
    name_table *names;
    VEC(module_facts) modules; /* by name */
} reader;

static bool same_file(const char *a, const char *b) {
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static void add_source(reader *r, const char *path, const text *content) {
    vec_each (earlier, &r->sources)
        if (same_file(earlier->path, path)) return;
    const char *copy = yosys_add_verilog(r->job, r->file->options, path, content);
    vec_push(r->pool, &r->sources, (source_file){path, copy, yosys_scratch_path(r->job)});
}

static const char *reading_script(const reader *r, bool only_parse) {
    text script = {.pool = r->pool};
    text_put(&script, r->macros);
    vec_each (source, &r->sources) {
        const char *dot = strrchr(source->path, '.');
        bool is_system_verilog = !r->plain_verilog || (dot && strncasecmp(dot, ".sv", strlen(".sv")) == 0);
        if (only_parse) text_printf(&script, "tee -q -o %s ", source->syntax_tree);
        text_printf(&script, "read_verilog -defer -mem2reg%s%s%s%s %s\n", is_system_verilog ? " -sv" : "",
                    only_parse ? " -dump_ast1 -no_dump_ptr" : "", r->sources.count > 1 ? " -overwrite" : "",
                    r->includes, source->copy);
    }
    return script.at;
}

static name_id module_named(reader *r, const char *name) {
    name_id id = names_add(r->names, name);
    while (r->modules.count <= id) vec_push(r->pool, &r->modules, (module_facts){0});
    return id;
}

static bool is_node(const char *line, const char *kind) { return strncmp(line, kind, strlen(kind)) == 0; }

/* The name in a line such as: AST_MODULE <a.v:1.1-9.10> str='$abstract\top' */
static const char *node_title(char *line, const char *kind) {
    char *name = is_node(line, kind) ? strstr(line, "> str='") : NULL;
    if (!name || !(name = strchr(name, '\\'))) return NULL;
    size_t length = strcspn(++name, " ");
    if (length) name[length - 1] = '\0';
    return name;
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

static void read_syntax_tree(reader *r, size_t file) {
    text tree = yosys_read_result(r->job, r->sources.at[file].syntax_tree);
    name_id current = module_named(r, ""), used = NO_NAME;
    size_t module_indent = 0;
    for (char *rest, *line = strtok_r(tree.at, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        size_t indent = strspn(line, " ");
        const char *name;
        if ((name = node_title(line + indent, "AST_MODULE "))) {
            current = define_module(r, name, file);
            module_indent = indent;
        } else if ((name = node_title(line + indent, "AST_CELLTYPE "))) {
            used = module_named(r, name);
            r->modules.at[used].is_used |= used != current;
        } else if (is_node(line + indent, "AST_ARGUMENT ")) {
            r->modules.at[used].is_connected_by_position |= !strstr(line, "> str='");
        } else if (is_node(line + indent, "AST_INTERFACEPORT ")) {
            r->modules.at[current].has_interface_port = true;
        } else if (is_node(line + indent, "AST_PRIMITIVE ")) {
            used = NO_NAME;
        } else if (indent == module_indent + 2 && (name = node_title(line + indent, "AST_PARAMETER "))) {
            vec_push(r->pool, &r->modules.at[current].parameters, pool_printf(r->pool, "%s", name));
        } else if (indent == module_indent + 2 && strcmp(line + indent, "ATTR \\top:") == 0) {
            r->modules.at[current].is_marked = true;
        } else if (indent == module_indent) {
            current = NO_NAME;
        }
    }
    pool_release(tree.at);
}

static void list_modules(reader *r) {
    ftx_diag first, second;
    r->plain_verilog = !yosys_try(r->job, reading_script(r, true), false, &first);
    if (r->plain_verilog && !yosys_try(r->job, reading_script(r, true), false, &second))
        fail_again(r->pool, FTX_BAD_INPUT,
                   strcmp(first.file, second.file) == 0 && second.line > first.line ? &second : &first);
    for (size_t i = 0; i < r->sources.count; i++) read_syntax_tree(r, i);
    for (name_id id = 1; id < r->modules.count; id++)
        if (r->modules.at[id].has_interface_port && r->modules.at[id].is_connected_by_position)
            fail_at(r->pool, (place){.file = r->sources.at[r->modules.at[id].file].path},
                    "connect the ports of '%s' by name: Yosys loses an interface that is given by position",
                    names_text(r->names, id));
}

static name_id find_top(reader *r) {
    VEC(top_candidate) candidates = {0};
    vec_reserve(r->pool, &candidates, r->modules.count);
    for (name_id id = 1; id < r->modules.count; id++) {
        const module_facts *m = &r->modules.at[id];
        if (m->is_defined)
            vec_push(
                r->pool, &candidates,
                (top_candidate){names_text(r->names, id), !m->is_used, m->is_marked, m->file + 1 == r->sources.count});
    }
    size_t top = top_choose(r->pool, r->file, candidates.at, candidates.count);
    return module_named(r, candidates.at[top].name);
}

/* A value is a number or a string; the shell has usually taken the quotes off the latter. */
static void put_parameter_value(pool *p, text *out, const setting *s) {
    static const char of_numbers[] = "0123456789abcdefABCDEFhHoOsSxXzZ_'+-.";
    size_t length = strlen(s->value);
    bool quoted = length > 1 && s->value[0] == '"' && s->value[length - 1] == '"';
    if (strncmp(s->value, "0x", 2) == 0 && !s->value[2 + strspn(s->value + 2, "0123456789abcdefABCDEF_")]) {
        text_printf(out, "'h%s", s->value + 2);
    } else if (!isdigit((unsigned char)s->value[0]) && !strchr("'-", s->value[0])) {
        text_char(out, '"');
        for (size_t i = quoted; i < length - quoted; i++) text_printf(out, "\\%03o", (unsigned char)s->value[i]);
        text_char(out, '"');
    } else if (!s->value[strspn(s->value, of_numbers)]) {
        text_put(out, s->value);
    } else {
        fail_at(p, NOWHERE, "--param %s=%s: the value is a Verilog number, or text in double quotes", s->name,
                s->value);
    }
}

static const char *parameter_list(const reader *r, const module_facts *top) {
    text list = {.pool = r->pool};
    vec_each (given, &r->file->options->parameters)
        vec_each (name, &top->parameters) {
            if (strcmp(*name, given->name) != 0) continue;
            given->used = true;
            text_put(&list, list.count ? ", ." : ".");
            put_escaped_name(&list, *name);
            text_char(&list, '(');
            put_parameter_value(r->pool, &list, given);
            text_char(&list, ')');
        }
    return text_string(&list);
}

netlist *verilog_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    const read_options *options = file->options;
    reader r = {.pool = scratch, .file = file, .job = yosys_job_new(scratch, file->name), .names = names_new(scratch)};
    vec_each (path, &options->verilog_files)
        if (!same_file(*path, file->name)) add_source(&r, *path, NULL);
    add_source(&r, file->name, &(text){.at = (char *)(file->size ? file->bytes : ""), .count = file->size});
    r.includes = yosys_include_options(r.job, options);
    r.macros = yosys_define_macros(r.job, options);
    list_modules(&r);
    name_id top = find_top(&r);
    wanted_module wanted = {names_text(r.names, top), parameter_list(&r, &r.modules.at[top])};
    const design_module *module;
    const design *d = yosys_elaborate(scratch, r.job, reading_script(&r, false), options->whole ? keep_assignments : "",
                                      options->whole ? keep_named_signals : "", &wanted, 1, &module);
    if (!module) fail_at(p, (place){.file = file->name}, "the module '%s' is empty or a black box", wanted.type);
    netlist *n = design_flatten(p, d, module, file, true);
    pool_free(scratch);
    return n;
}
