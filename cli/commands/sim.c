#include <stdlib.h>
#include <string.h>

#include "base/csv.h"
#include "base/file.h"
#include "base/random.h"
#include "cli/circuit_io.h"
#include "cli/output.h"
#include "faultsem/waveform.h"
#include "formats/vectors/vectors.h"

enum { DEFAULT_CYCLES = 16 };
typedef enum { LATCH_WRONG, LATCH_RIGHT, LATCH_0, LATCH_1, LATCH_COUNT } latching;

static const option sim_options[] = {
    {"--inputs", "FILE", "the inputs of each cycle, as a table or a VCD (default: random ones)", false},
    {"--cycles", "N", "how many cycles to run (default: all of the file's, or 16)", false},
    {"--seed", "N", "for the random inputs", false},
    {"--fault", "SITE@CYCLE", "strike that site in that cycle", true},
    {"--model", "set|flip|seu", "a fault is a glitch (default), an inverted value, or that of a cell", false},
    {"--latch", "wrong|right|0|1", "what a cell stores when a glitch reaches it (default: wrong)", false},
    {"--show", "GLOB", "put these cells and gates in the table too", true},
    {"--vcd", "FILE", "write all named signals as VCD, with the fault-free run beside a struck one", false},
    {0},
};

static trace read_inputs(const arguments *args, const netlist *n) {
    pool *p = args->pool;
    const char *path = args->operands.count > 1 ? args->operands.at[1] : args_value(args, "--inputs");
    if (args->operands.count > 1 && args_has(args, "--inputs")) fail_at(p, NOWHERE, "the inputs are given twice");
    input_vectors given = path ? vectors_read(p, n, path) : (input_vectors){0};
    size_t cycles = args_number(args, "--cycles", 1, MOST_CYCLES, path ? given.count : DEFAULT_CYCLES);
    if (path && cycles > given.count)
        fail_at(p, NOWHERE, "--cycles asks for %zu, and '%s' has %zu", cycles, path, given.count);
    rng random = {.seed = args_number(args, "--seed", 0, UINT64_MAX, 0)};
    trace t = {0};
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        bool *inputs = trace_extend(p, &t, n)->inputs;
        for (size_t i = 0; i < n->inputs.count; i++) inputs[i] = path ? given.at[cycle][i] : random_word(&random) & 1;
    }
    return t;
}

static void add_fault(pool *p, const netlist *n, const node_id *by_name, fault_kind model, const char *given,
                      trace *t) {
    const char *at = strrchr(given, '@');
    if (!at || !at[1] || at[1 + strspn(at + 1, "0123456789")])
        fail_at(p, NOWHERE, "--fault takes a site and a cycle, such as q.d1@3, not '%s'", given);
    int length = (int)(at - given);
    node_id site = by_name[names_find(n->names, given, (size_t)length)];
    if (site == NO_NODE) fail_at(p, NOWHERE, "--fault: the circuit has no site '%.*s'", length, given);
    const node *v = &n->nodes.at[site];
    if (!v->site && v->kind != NODE_INPUT)
        fail_at(p, NOWHERE, "--fault: '%.*s' is a buffer, an alias or a constant, and so no site", length, given);
    if (model == FAULT_SEU && v->kind != NODE_CELL)
        fail_at(p, NOWHERE, "--model seu strikes cells only, and '%.*s' is none", length, given);
    unsigned long long cycle = strtoull(at + 1, NULL, 10);
    if (cycle >= t->count) fail_at(p, NOWHERE, "--fault %s: the run ends with cycle %zu", given, t->count - 1);
    if (t->at[cycle].site != NO_NODE) fail_at(p, NOWHERE, "--fault %s: that cycle has a fault already", given);
    t->at[cycle].site = site;
}

/* Right and wrong are meant of the same cycle without its fault. */
static void choose_latchings(pool *p, const netlist *n, latching how, trace *t) {
    replay struck = replay_start(p, n, FAULT_SET), spared = replay_start(p, n, FAULT_SET);
    vec_each (cycle, t) {
        if (cycle->site != NO_NODE) {
            memcpy(spared.state, struck.state, n->cells.count);
            replay_step_fault_free(&spared, cycle);
        }
        for (size_t i = 0; i < n->cells.count && cycle->site != NO_NODE; i++)
            if (how >= LATCH_0 ? how == LATCH_1 : spared.state[i] == (how == LATCH_RIGHT))
                vec_push(p, &cycle->latch_1, n->cells.at[i]);
        replay_step(&struck, cycle);
    }
}

static waveform table_columns(const arguments *args, const netlist *n) {
    pool *p = args->pool;
    waveform w = {0};
    vec_each (input, &n->inputs) vec_push(p, &w.waves, (wave){"inputs", node_name(n, *input), *input, false, NULL});
    for (size_t i = 0; i < n->outputs.count; i++)
        vec_push(p, &w.waves, (wave){"outputs", output_name(n, i), n->outputs.at[i].node, false, NULL});
    string_vec globs = args_values(args, "--show");
    vec_each (glob, &globs) {
        size_t before = w.waves.count;
        for (node_id id = 0; id < netlist_size(n); id++)
            if (n->nodes.at[id].name && glob_matches(*glob, node_name(n, id)))
                vec_push(p, &w.waves, (wave){"shown", node_name(n, id), id, false, NULL});
        if (w.waves.count == before) fail_at(p, NOWHERE, "--show '%s' matches no signal", *glob);
    }
    return w;
}

/* In the form that --inputs reads, so that a table can be edited and run again. */
static void print_table(pool *p, const netlist *n, const waveform *w, const trace *t) {
    text out = {.pool = p};
    int *widths = NEW_ARRAY(p, int, w->waves.count);
    text_put(&out, "cycle");
    for (size_t i = 0; i < w->waves.count; i++) {
        text_put(&out, i && w->waves.at[i].scope == w->waves.at[i - 1].scope ? " " : " | ");
        size_t start = out.count;
        csv_put_free_form(&out, w->waves.at[i].name);
        widths[i] = (int)(out.count - start);
    }
    for (size_t cycle = 0; cycle < t->count; cycle++) {
        text_printf(&out, "\n%5zu", cycle);
        for (size_t i = 0; i < w->waves.count; i++)
            text_printf(&out, "%s%*c", i && w->waves.at[i].scope == w->waves.at[i - 1].scope ? " " : " | ", widths[i],
                        level_char(w->waves.at[i].values[cycle]));
        if (t->at[cycle].site == NO_NODE) continue;
        text_put(&out, "  # fault at ");
        text_printable(&out, node_name(n, t->at[cycle].site));
    }
    text_char(&out, '\n');
    print_text(&out);
}

static void print_columns(pool *p, const netlist *n, const waveform *w, const trace *t) {
    json_t *result =
        json_pack("{sI s{} s{} s{} s[]}", "cycles", (json_int_t)t->count, "inputs", "outputs", "shown", "faults");
    char *values = pool_alloc(p, t->count + 1, 1);
    vec_each (column, &w->waves) {
        for (size_t cycle = 0; cycle < t->count; cycle++) values[cycle] = level_char(column->values[cycle]);
        json_t *name = json_text(column->name);
        json_object_set_new(json_object_get(result, column->scope), json_string_value(name), json_string(values));
        json_decref(name);
    }
    for (size_t cycle = 0; cycle < t->count; cycle++)
        if (t->at[cycle].site != NO_NODE)
            json_array_append_new(
                json_object_get(result, "faults"),
                json_pack("{so sI}", "site", json_text(node_name(n, t->at[cycle].site)), "cycle", (json_int_t)cycle));
    print_json(p, result);
}

static void draw(pool *p, const char *path, const netlist *n, fault_kind model, const trace *t) {
    waveform w = {0};
    bool struck = trace_fault_count(t) > 0;
    waveform_watch(p, &w, n, 0, struck ? "struck" : n->name, false, true);
    if (struck) waveform_watch(p, &w, n, 0, "fault_free", true, true);
    waveform_record(p, &w, n, model, t);
    text out = {.pool = p};
    waveform_write_vcd(&out, &w);
    file_write(p, path, out.at, out.count);
}

static int run_sim(pool *p, const arguments *args) {
    static const char *const latchings[LATCH_COUNT] = {"wrong", "right", "0", "1"};
    const char *drawing = args_output(args, "--vcd");
    fault_kind model = model_at(args_choice(args, "--model", MODEL_NAMES, MODEL_COUNT, 0));
    latching how = (latching)args_choice(args, "--latch", latchings, LATCH_COUNT, LATCH_WRONG);
    const netlist *n = args_read_circuit(args, args->operands.at[0]);
    trace t = read_inputs(args, n);
    string_vec faults = args_values(args, "--fault");
    const node_id *by_name = netlist_nodes_by_name(p, n);
    vec_each (each, &faults) add_fault(p, n, by_name, model, *each, &t);
    if (faults.count && model == FAULT_SET) choose_latchings(p, n, how, &t);
    waveform w = table_columns(args, n);
    if (drawing) draw(p, drawing, n, model, &t);
    if (drawing && strcmp(drawing, "-") == 0) return EXIT_YES;
    waveform_record(p, &w, n, model, &t);
    (args_has(args, "--json") ? print_columns : print_table)(p, n, &w, &t);
    return EXIT_YES;
}

const command command_sim = {
    "sim",
    "IN [INPUTS]",
    "simulate a circuit, with or without faults",
    "The table has a row for each cycle, with the inputs, the outputs and what --show asks for; x is a glitch.\n\n"
    "  ftx sim hardened.lddl --inputs vectors.txt --fault q.d1@3 --show 'q.*' --vcd run.vcd\n",
    1,
    2,
    {sim_options, input_options, limit_options},
    run_sim,
};
