#include "cli/circuit_result.h"

#include <string.h>

#include "base/file.h"
#include "lddl/lddl.h"
#include "transforms/cost.h"

circuit_forms args_read_forms(const arguments *args, const char *path) {
    const char *from = args_value(args, "--from");
    const format *lddl = format_named("lddl");
    bool is_term = from ? format_named(from) == lddl : strcmp(path, "-") == 0 || format_of_path(path) == lddl;
    for (const option *o = input_options; o->name; o++)
        is_term &= strcmp(o->name, "--from") == 0 || !args_has(args, o->name);
    if (!is_term)
        return (circuit_forms){.netlist = args_after_reset(args, args_read_started_circuit(args, path), false)};
    text content = file_read_text(args->pool, path);
    const lddl_circuit *parsed = lddl_parse(args->pool, path, content.at, content.count);
    pool_release(content.at);
    return (circuit_forms){lddl_flatten(args->pool, parsed), parsed};
}

text forms_print(pool *p, circuit_forms circuit, const format *f) {
    if (!circuit.term || f != format_named("lddl")) return circuit_print(p, f, circuit.netlist);
    text out = {.pool = p};
    lddl_print(&out, circuit.term);
    return out;
}

json_t *json_cost(pool *p, const netlist *n) {
    circuit_cost cost = cost_of(p, n);
    return json_pack("{so sI sI sI sI sI sI sI}", "name", json_text(n->name), "inputs", (json_int_t)cost.inputs,
                     "outputs", (json_int_t)cost.outputs, "cells", (json_int_t)cost.cells, "gates",
                     (json_int_t)cost.gates, "basic_gates", (json_int_t)cost.basic_gates, "sites",
                     (json_int_t)cost.gates + (json_int_t)cost.cells, "depth", (json_int_t)cost.depth);
}

void deliver_circuit(const arguments *args, circuit_target target, const netlist *n, const text *printed,
                     json_t *facts) {
    pool *p = args->pool;
    bool to_file = strcmp(target.path, "-") != 0, as_json = args_has(args, "--json");
    if (as_json && !to_file && target.format->binary) fail_at(p, NOWHERE, "--json needs -o for a binary format");
    if (to_file || !as_json) file_write(p, target.path, text_string(printed), printed->count);
    if (as_json) {
        json_object_update_new(facts, json_cost(p, n));
        json_object_set_new(facts, "assumptions", json_texts(n->assumptions));
        json_object_set_new(facts, "format", json_string(target.format->name));
        json_object_set_new(facts, to_file ? "file" : "text", json_text(to_file ? target.path : text_string(printed)));
        print_json(p, facts);
        return;
    }
    json_decref(facts);
    if (!to_file || strncmp(target.path, "/dev/", strlen("/dev/")) == 0) return;
    circuit_cost cost = cost_of(p, n);
    text line = {.pool = p};
    text_put(&line, "wrote ");
    text_printable(&line, target.path);
    text_printf(&line, ": %zu input%s, %zu output%s, %zu cell%s, %zu gate%s\n", cost.inputs, plural(cost.inputs),
                cost.outputs, plural(cost.outputs), cost.cells, plural(cost.cells), cost.gates, plural(cost.gates));
    print_text(&line);
}
