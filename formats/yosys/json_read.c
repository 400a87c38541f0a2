/* Reads a Yosys JSON netlist, after Yosys has mapped any word-level cells to gates. */
#include <ctype.h>
#include <string.h>

#include "base/json.h"
#include "formats/cells/primitives.h"
#include "formats/yosys/elaborate.h"
#include "formats/yosys/yosys.h"

static bool has_word_cells(const design *d) {
    vec_each (m, &d->modules)
        vec_each (c, &m->cells) {
            const char *type = c->cell.type;
            if (!m->is_black_box && type[0] == '$' && islower((unsigned char)type[1]) &&
                !names_find(d->names, type, strlen(type)) && primitive_of(type).kind == PRIMITIVE_NONE)
                return true;
        }
    return false;
}

static void warn_of_statements(pool *p, const design *d, const circuit_file *file) {
    size_t count = 0;
    vec_each (m, &d->modules)
        vec_each (c, &m->cells)
            count += is_exactly_one_of(c->cell.type, (const char *[]){"$assert", "$assume", "$cover", "$check", NULL});
    statements_warn_ignored(p, (place){.file = file->name}, count, false);
}

static void drop_newer_cells(json_t *cells) {
    const char *name;
    json_t *cell;
    void *next;
    json_object_foreach_safe(cells, next, name, cell) {
        const char *type = json_string_value(json_object_get(cell, "type"));
        if (primitive_of(type).kind == PRIMITIVE_IGNORED) {
            json_object_del(cells, name);
        } else if (strcmp(type, WIRE_TYPE) == 0) {
            json_int_t width = (json_int_t)json_array_size(json_object_get(json_object_get(cell, "connections"), "Y"));
            json_object_set_new(cell, "type", json_string("$pos"));
            json_object_set_new(cell, "parameters",
                                json_pack("{si sI sI}", "A_SIGNED", 0, "A_WIDTH", width, "Y_WIDTH", width));
        }
    }
}

/* The Yosys that maps the file may be older than the one that wrote it. design_parse has accepted the file. */
static const char *add_for_any_version(pool *p, yosys_job *job, const circuit_file *file) {
    static const char *const newer[] = {("\"" WIRE_TYPE "\""), "\"$check\"", "\"$print\"", "\"$scopeinfo\"",
                                        "\"$input_port\""};
    bool is_newer = false;
    for (size_t i = 0; i < COUNT_OF(newer); i++)
        is_newer |= memmem(file->bytes, file->size, newer[i], strlen(newer[i])) != NULL;
    if (!is_newer) return yosys_add_file(job, file->bytes, file->size);
    json_t *root = json_parse(p, file->name, file->bytes, file->size, "this is not valid JSON"), *module;
    const char *name;
    json_object_foreach(json_object_get(root, "modules"), name, module)
        drop_newer_cells(json_object_get(module, "cells"));
    text older = {.pool = p};
    json_append(&older, root, 0);
    return yosys_add_file(job, older.at, older.count);
}

static const design *map_word_cells(pool *p, const circuit_file *file) {
    yosys_job *job = yosys_job_new(p, file->name);
    yosys_follow_standard(job, file->options);
    const char *loading = pool_printf(p, "read_json %s\n", add_for_any_version(p, job, file));
    return yosys_finish(p, job, yosys_load(p, job, loading), "");
}

/* Yosys leaves a module's default form beside the forms that parameters gave it. */
static void mark_used(const design *d, top_candidate *candidates, const char *name) {
    name_id id = names_find(d->names, name, strlen(name));
    if (id) candidates[id - 1].is_root = false;
}

static const design_module *find_top(pool *p, const design *d, const circuit_file *file) {
    top_candidate *candidates = NEW_ARRAY(p, top_candidate, d->modules.count);
    for (size_t i = 0; i < d->modules.count; i++) {
        const design_module *m = &d->modules.at[i];
        candidates[i] = (top_candidate){.name = m->name, .is_root = !m->is_black_box, .is_marked = m->is_marked_top};
    }
    vec_each (m, &d->modules)
        vec_each (c, &m->cells) {
            const design_module *child = design_find(d, c->cell.type);
            if (child && child != m) mark_used(d, candidates, child->name);
            if (child && child != m) mark_used(d, candidates, child->title);
        }
    const design_module *top = &d->modules.at[top_choose(p, file, candidates, d->modules.count)];
    if (top->is_black_box) fail_at(p, top->where, "the module '%s' is a black box", top->title);
    return top;
}

netlist *yosys_json_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    const design *d = design_parse(scratch, file->name, file->bytes, file->size, NULL);
    warn_of_statements(scratch, d, file);
    bool is_rtl = has_word_cells(d);
    if (is_rtl) d = map_word_cells(scratch, file);
    netlist *n = design_flatten(p, d, find_top(scratch, d, file), file, is_rtl);
    pool_free(scratch);
    return n;
}
