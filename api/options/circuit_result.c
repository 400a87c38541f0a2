/* For the commands whose result is a circuit: keeps an LDDL file's structure, and writes the result. */
#include "api/options/circuit_result.h"

#include <string.h>

#include "base/file.h"
#include "lddl/lddl.h"
#include "netlist/macros.h"
#include "report/results.h"
#include "transforms/cost.h"

circuit_forms args_read_forms(const arguments *args, const format *target) {
    return args_read_forms_with(args, target, NULL, NULL);
}

circuit_forms args_read_forms_with(const arguments *args, const format *target, const struct ram_choice *ram,
                                   struct design_observer *observer) {
    const char *path = args->operands.at[0], *from = args_value(args, "--from");
    const format *lddl = format_named("lddl");
    bool is_term = from ? format_named(from) == lddl : strcmp(path, "-") == 0 || format_of_path(path) == lddl;
    bool is_changed = args_given(args, input_options).count > (from != NULL);
    if (!is_term || is_changed) {
        bool keeps_resets = target->detail > SAYS_START_VALUES;
        circuit_files file = keeps_resets ? args_circuit_file(args) : args_started_circuit_file(args);
        file.options.cuts_models = format_has_instances(target) && !args_has(args, "--ttr") && !args_has(args, "--dtr");
        file.options.ram = ram;
        file.options.keeps_operators = args_has(args, "--keep-cells");
        file.options.observer = observer;
        netlist *n = circuits_read(args->pool, &file).source;
        return (circuit_forms){.netlist = keeps_resets ? n : circuit_for_format(args->pool, target, n)};
    }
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

bool deliver_text(report *r, const arguments *args, circuit_target target, const text *printed) {
    bool to_file = strcmp(target.path, "-") != 0, as_json = args_has(args, "--json");
    if (as_json && !to_file && target.format->binary)
        fail_at(args->pool, NOWHERE, "--json needs -o for a binary format");
    if (to_file || !as_json) file_write(args->pool, target.path, text_string(printed), printed->count);
    if (as_json)
        report_set(r, "{ss so}", "format", target.format->name, to_file ? "file" : "text",
                   json_text(to_file ? target.path : text_string(printed)));
    return !as_json && to_file && strncmp(target.path, "/dev/", strlen("/dev/")) != 0;
}

void deliver_circuit(report *r, const arguments *args, circuit_target target, const netlist *n, const text *printed) {
    pool *p = args->pool;
    const netlist outside = macro_ports_hidden(p, n);
    if (format_has_instances(target.format)) n = &outside;
    if (args_has(args, "--json")) {
        json_object_update_new(r->json, json_cost(p, n));
        report_set(r, "{so}", "assumptions", json_texts(n->assumptions));
    }
    if (deliver_text(r, args, target, printed)) {
        circuit_cost cost = cost_of(p, n);
        put_line(&r->text, "wrote %s: %zu input%s, %zu output%s, %zu cell%s, %zu gate%s", target.path, cost.inputs,
                 plural(cost.inputs), cost.outputs, plural(cost.outputs), cost.cells, plural(cost.cells), cost.gates,
                 plural(cost.gates));
    }
}

report write_circuit(const arguments *args, circuit_target target, circuit_forms circuit) {
    report r = report_new(args->pool, EXIT_YES);
    text printed = forms_print(args->pool, circuit, target.format);
    deliver_circuit(&r, args, target, circuit.netlist, &printed);
    return r;
}
