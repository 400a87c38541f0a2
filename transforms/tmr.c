/* Triple modular redundancy: three copies of the core, each with its own cells, and its own voter behind each cell. */
#include <string.h>

#include "netlist/pads.h"
#include "netlist/resets.h"
#include "transforms/wrapper.h"

static const char *const copy_names[COPIES] = {"r0", "r1", "r2"};
static const char *const vote_roles[COPIES] = {"vote0", "vote1", "vote2"};
static const char *const cell_check_roles[COPIES] = {"differs0", "differs1", "differs2"};
static const char *const output_check_roles[COPIES] = {"out_differs0", "out_differs1", "out_differs2"};
static const char error_port[] = "tmr_error";

typedef struct {
    wrapper *wrapper;
    bool *single;
    const name_table *pads;
    triple *cells;
    core_wires reads[COPIES], *computes;
    u32_vec disagreements[COPIES];
} tmr;

static bool *single_cells(const wrapper *w) {
    const netlist *n = w->source;
    bool *single = NEW_ARRAY(w->pool, bool, n->cells.count);
    vec_each (glob, &w->options->except) {
        bool matched = false;
        for (size_t i = 0; i < n->cells.count; i++)
            if (glob_matches(*glob, node_name(n, n->cells.at[i]))) single[i] = matched = true;
        if (!matched) fail_at(w->pool, NOWHERE, "--except '%s' matches no cell of '%s'", *glob, n->name);
    }
    return single;
}

static void compare(tmr *t, const char *owner, const char *const *roles, size_t copy, node_id own, node_id voted) {
    vec_push(t->wrapper->pool, &t->disagreements[copy], add_xor(t->wrapper, owner, roles[copy], own, voted));
}

static void read_input(tmr *t, size_t i) {
    triple ports;
    const netlist *n = t->wrapper->source;
    node_id input = n->inputs.at[i];
    /* A pad is one pin, so it is single if the outputs are. */
    bool is_data_pad =
        is_pad(t->pads, node_name(n, input)) && !netlist_reset_at(n, input) && !n->nodes.at[input].clock_level;
    if (is_data_pad ? t->wrapper->options->vote_outputs : !input_is_tripled(t->wrapper, input))
        ports.at[0] = ports.at[1] = ports.at[2] = add_input(t->wrapper, i);
    else
        ports = add_input_triple(t->wrapper, i);
    const char *name = node_name(t->wrapper->source, input);
    bool is_voted = t->wrapper->is_memory_pin[t->wrapper->source->nodes.at[input].name] && ports.at[0] != ports.at[1];
    for (size_t j = 0; j < COPIES; j++) {
        t->reads[j].ports[i] = is_voted ? add_voter(t->wrapper, name, vote_roles[j], ports) : ports.at[j];
        if (is_voted && t->wrapper->options->error_output)
            compare(t, name, cell_check_roles, j, ports.at[j], t->reads[j].ports[i]);
    }
}

static void read_cell(tmr *t, size_t i) {
    wrapper *w = t->wrapper;
    const node *source = &w->source->nodes.at[w->source->cells.at[i]];
    const char *name = node_name(w->source, w->source->cells.at[i]);
    if (t->single[i]) {
        t->cells[i].at[0] = netlist_cell(w->added, source->name, source->start);
        vec_push(w->pool, &w->roles, (cell_role){.is_copy = true, .source_cell = (uint32_t)i});
        for (size_t j = 0; j < COPIES; j++) t->reads[j].cells[i] = t->cells[i].at[0];
        return;
    }
    for (size_t j = 0; j < COPIES; j++) {
        t->cells[i].at[j] = add_cell(w, copy_names[j], name, source->start);
        vec_last(&w->roles) = (cell_role){.is_copy = true, .copy = (uint8_t)j, .source_cell = (uint32_t)i};
        w->added->nodes.at[t->cells[i].at[j]].block = names_add(w->added->names, copy_names[j]);
    }
    bool is_voted = !w->options->unvoted || !w->options->unvoted[i];
    for (size_t j = 0; j < COPIES; j++) {
        t->reads[j].cells[i] = is_voted ? add_voter(w, name, vote_roles[j], t->cells[i]) : t->cells[i].at[j];
        if (is_voted && w->options->error_output)
            compare(t, name, cell_check_roles, j, t->cells[i].at[j], t->reads[j].cells[i]);
    }
}

static void write_cell(tmr *t, size_t i) {
    wrapper *w = t->wrapper;
    triple next = {{t->computes[0].cells[i], t->computes[1].cells[i], t->computes[2].cells[i]}};
    if (t->single[i])
        netlist_latch(w->added, t->cells[i].at[0],
                      add_voter(w, node_name(w->source, w->source->cells.at[i]), "next_vote", next));
    else
        for (size_t j = 0; j < COPIES; j++) netlist_latch(w->added, t->cells[i].at[j], next.at[j]);
}

/* What a single macro reads: the vote, unless the copies only pass on one port or a constant. A voter would delay a
 * clock, so it gets the first copy's. */
static node_id single_value(tmr *t, size_t output, triple values) {
    wrapper *w = t->wrapper;
    const netlist *n = w->source;
    node_id origin = n->outputs.at[output].node;
    while (n->nodes.at[origin].kind == NODE_BUF) origin = n->nodes.at[origin].a;
    for (size_t i = 0; i < n->inputs.count; i++)
        if (n->inputs.at[i] == origin && (!w->is_tripled[origin] || n->nodes.at[origin].clock_level))
            return t->reads[0].ports[i];
    return origin <= CONSTANT_1 ? origin : add_voter(w, output_name(n, output), "out_vote", values);
}

static void write_output(tmr *t, size_t i) {
    wrapper *w = t->wrapper;
    const char *name = output_name(w->source, i);
    triple values = {{t->computes[0].ports[i], t->computes[1].ports[i], t->computes[2].ports[i]}};
    uint8_t macro_copies = w->macro_copies[w->source->outputs.at[i].name];
    bool is_memory_pin = w->is_memory_pin[w->source->outputs.at[i].name];
    if (macro_copies == 1)
        add_output(w, i, is_memory_pin ? add_voter(w, name, "in_vote", values) : single_value(t, i, values));
    if (macro_copies == COPIES) add_output_triple(w, i, values);
    if (macro_copies) return;
    node_id voted =
        w->options->vote_outputs || w->options->error_output ? add_voter(w, name, "out_vote", values) : NO_NODE;
    if (w->options->vote_outputs)
        add_output(w, i, voted);
    else
        add_output_triple(w, i, values);
    for (size_t j = 0; j < COPIES && w->options->error_output; j++)
        compare(t, name, output_check_roles, j, values.at[j], voted);
}

static void write_errors(tmr *t) {
    wrapper *w = t->wrapper;
    if (source_has_port(w, error_port))
        fail_at(w->pool, NOWHERE, "--error-output adds the port '%s', but the circuit already has one", error_port);
    uint32_t names[COPIES], nodes[COPIES];
    for (size_t j = 0; j < COPIES; j++) {
        names[j] = names_add(w->added->names, pool_printf(w->pool, "%s[%zu]", error_port, j));
        nodes[j] =
            add_or_tree(w, pool_printf(w->pool, "error%zu", j), t->disagreements[j].at, t->disagreements[j].count);
    }
    w->extra_names = bus_of_labels(w->pool, &w->result->buses, names, COPIES);
    w->extra_nodes = bus_of_labels(w->pool, &w->result->buses, nodes, COPIES);
}

void wrap_tmr(wrapper *w) {
    const netlist *n = w->source;
    tmr t = {.wrapper = w,
             .single = single_cells(w),
             .pads = netlist_pads(w->pool, n),
             .cells = NEW_ARRAY(w->pool, triple, n->cells.count)};
    for (size_t j = 0; j < COPIES; j++) t.reads[j] = core_inputs_new(w);
    for (size_t i = 0; i < n->inputs.count; i++) read_input(&t, i);
    for (size_t i = 0; i < n->cells.count; i++) read_cell(&t, i);
    t.computes = NEW_ARRAY(w->pool, core_wires, COPIES);
    wrap_core(w, COPIES, t.reads, t.computes);
    for (size_t i = 0; i < n->cells.count; i++) write_cell(&t, i);
    for (size_t i = 0; i < n->outputs.count; i++) write_output(&t, i);
    if (w->options->error_output) write_errors(&t);
}
