/* One run of a circuit as the user describes it: inputs from a file or a seed, and faults by name and cycle. */
#include "faultsem/simulation.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/random.h"
#include "formats/vectors/vectors.h"
#include "netlist/clocks.h"
#include "netlist/resets.h"

enum { DEFAULT_CYCLES = 16 };

static trace read_inputs(pool *p, const netlist *n, const simulation_request *request) {
    const char *path = request->inputs;
    input_vectors given = path ? vectors_read(p, n, path) : (input_vectors){0};
    size_t cycles = request->cycles ? request->cycles : path ? given.count : DEFAULT_CYCLES;
    if (path && cycles > given.count)
        fail_at(p, NOWHERE, "--cycles asks for %zu, and '%s' has %zu", cycles, path, given.count);
    rng random = {.seed = request->seed};
    trace t = {0};
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        bool *inputs = trace_extend(p, &t, n)->inputs;
        for (size_t i = 0; i < n->inputs.count; i++) {
            const reset_port *reset = netlist_reset_at(n, n->inputs.at[i]);
            inputs[i] = path ? given.at[cycle][i] : reset ? !reset->level : random_word(&random) & 1;
        }
    }
    return t;
}

static void add_fault(pool *p, const netlist *n, const node_id *by_name, const simulation_request *request,
                      const char *given, trace *t) {
    const char *at = strrchr(given, '@');
    if (!at || !at[1] || at[1 + strspn(at + 1, "0123456789")])
        fail_at(p, NOWHERE, "--fault takes a site and a cycle, such as q.d1@3, not '%s'", given);
    int length = (int)(at - given);
    node_id site = by_name[names_find(n->names, given, (size_t)length)];
    if (site == NO_NODE) fail_at(p, NOWHERE, "--fault: the circuit has no site '%.*s'", length, given);
    const node *v = &n->nodes.at[site];
    if (is_of_clock(v)) fail_at(p, NOWHERE, "--fault: '%.*s' is a clock, and so no site", length, given);
    if (!v->site && v->kind != NODE_INPUT)
        fail_at(p, NOWHERE, "--fault: '%.*s' is a buffer, an alias or a constant, and so no site", length, given);
    if (request->model == FAULT_SEU && v->kind != NODE_CELL)
        fail_at(p, NOWHERE, "--model seu strikes cells only, and '%.*s' is none", length, given);
    unsigned long long cycle = strtoull(at + 1, NULL, 10);
    if (cycle >= t->count) fail_at(p, NOWHERE, "--fault %s: the run ends with cycle %zu", given, t->count - 1);
    size_t struck = cycle_site_count(&t->at[cycle]);
    if (cycle_strikes(&t->at[cycle], site))
        fail_at(p, NOWHERE, "--fault %s: that cycle strikes this site already", given);
    if (struck && struck >= request->at_once)
        fail_at(p, NOWHERE, "--fault %s: that cycle has %s already; --at-once allows more", given,
                struck > 1 ? pool_printf(p, "%zu faults", struck) : "a fault");
    cycle_add_site(p, &t->at[cycle], site);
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
            if (how == LATCH_0 || how == LATCH_1 ? how == LATCH_1 : spared.state[i] == (how == LATCH_RIGHT))
                vec_push(p, &cycle->latch_1, n->cells.at[i]);
        replay_step(&struck, cycle);
    }
}

static bool is_idle_reset(const netlist *n, const trace *t, size_t input) {
    const reset_port *reset = netlist_reset_at(n, n->inputs.at[input]);
    for (size_t cycle = 0; reset && cycle < t->count; cycle++)
        if (t->at[cycle].inputs[input] == reset->level) return false;
    return reset != NULL;
}

static waveform table_columns(pool *p, const netlist *n, const trace *t, string_vec globs) {
    waveform w = {0};
    vec_each (input, &n->inputs)
        if (!is_idle_reset(n, t, (size_t)(input - n->inputs.at)))
            vec_push(p, &w.waves, (wave){"inputs", node_name(n, *input), *input, false, NULL});
    for (size_t i = 0; i < n->outputs.count; i++)
        vec_push(p, &w.waves, (wave){"outputs", output_name(n, i), n->outputs.at[i].node, false, NULL});
    vec_each (glob, &globs) {
        size_t before = w.waves.count;
        for (node_id id = 0; id < netlist_size(n); id++)
            if (n->nodes.at[id].name && glob_matches(*glob, node_name(n, id)))
                vec_push(p, &w.waves, (wave){"shown", node_name(n, id), id, false, NULL});
        if (w.waves.count == before) fail_at(p, NOWHERE, "--show '%s' matches no signal", *glob);
    }
    return w;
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

simulation_result simulation_run(pool *p, const netlist *n, const simulation_request *request) {
    trace t = read_inputs(p, n, request);
    const node_id *by_name = netlist_nodes_by_name(p, n);
    vec_each (given, &request->faults) add_fault(p, n, by_name, request, *given, &t);
    if (request->faults.count && request->model == FAULT_SET) choose_latchings(p, n, request->latching, &t);
    waveform w = table_columns(p, n, &t, request->shown);
    if (request->vcd) draw(p, request->vcd, n, request->model, &t);
    waveform_record(p, &w, n, request->model, &t);
    return (simulation_result){t, w};
}
