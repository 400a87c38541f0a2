/* What all schemes share: the ports, the copies of the core, and the term that joins them to the added blocks. */
#include "transforms/wrapper.h"

#include <string.h>

#include "lddl/lddl.h"
#include "netlist/bus.h"
#include "netlist/clocks.h"
#include "netlist/replicas.h"
#include "netlist/resets.h"

static bus_id pair(wrapper *w, bus_id left, bus_id right) { return bus_pair(w->pool, &w->result->buses, left, right); }

static bus_id bus_of(wrapper *w, const uint32_t *labels, size_t count) {
    return bus_of_labels(w->pool, &w->result->buses, labels, count);
}

static term_id compose(wrapper *w, term_kind kind, const term_id *operands, size_t count) {
    return term_add(w->result, (term){.kind = kind}, operands, count);
}

const char *replica_name(const wrapper *w, const char *name, size_t copy) {
    size_t length = strlen(name), stem = bus_split(name, length, &(int32_t){0});
    return with_suffix(w->pool, name, stem ? stem : length, default_suffixes.at[copy]);
}

static void note_port(wrapper *w, u32_vec *names, u32_vec *nodes, const name_id *own, const node_id *at, size_t count) {
    vec_push(w->pool, names, bus_of(w, own, count));
    vec_push(w->pool, nodes, bus_of(w, at, count));
}

static node_id add_port_node(wrapper *w, name_id name) {
    while (w->name_taken.count <= name) vec_push(w->pool, &w->name_taken, false);
    w->name_taken.at[name] = true;
    return netlist_input(w->added, name);
}

bool input_is_tripled(const wrapper *w, node_id input) {
    const node *v = &w->source->nodes.at[input];
    if (w->macro_copies[v->name]) return w->macro_copies[v->name] == COPIES;
    if (v->clock_level) return w->options->triple_clock;
    if (w->feeds_single_macro && w->feeds_single_macro[input]) return false;
    return netlist_reset_at(w->source, input) ? w->options->triple_reset : !w->options->shared_inputs;
}

bool is_macro_input(const wrapper *w, node_id input) { return w->macro_copies[w->source->nodes.at[input].name]; }

static bool is_or_is_bit_of(const char *own, const char *name) {
    size_t length = strlen(name);
    return strncmp(own, name, length) == 0 && (!own[length] || own[length] == '[');
}

bool source_has_port(const wrapper *w, const char *name) {
    const netlist *n = w->source;
    bool found = n->clock && is_or_is_bit_of(n->clock, name);
    vec_each (input, &n->inputs) found |= is_or_is_bit_of(node_name(n, *input), name);
    for (size_t i = 0; i < n->outputs.count; i++) found |= is_or_is_bit_of(output_name(n, i), name);
    vec_each (declared, &n->declared) found |= is_or_is_bit_of(declared->name, name);
    return found;
}

node_id add_input(wrapper *w, size_t input) {
    name_id name = w->source->nodes.at[w->source->inputs.at[input]].name;
    vec_push(w->pool, &w->first_ports, (uint32_t)w->added->inputs.count);
    node_id id = add_port_node(w, name);
    const reset_port *reset = netlist_reset_at(w->source, w->source->inputs.at[input]);
    if (reset) w->reset_ports[reset - w->source->resets.at] = id;
    note_port(w, &w->input_names, &w->input_nodes, &name, &id, 1);
    return id;
}

triple add_input_triple(wrapper *w, size_t input) {
    name_id names[COPIES];
    triple ports;
    vec_push(w->pool, &w->first_ports, (uint32_t)w->added->inputs.count);
    for (size_t j = 0; j < COPIES; j++) {
        names[j] = names_add(w->added->names, replica_name(w, node_name(w->source, w->source->inputs.at[input]), j));
        ports.at[j] = add_port_node(w, names[j]);
    }
    note_port(w, &w->input_names, &w->input_nodes, names, ports.at, COPIES);
    w->is_tripled[w->source->inputs.at[input]] = true;
    w->triple_inputs |= !is_macro_input(w, w->source->inputs.at[input]);
    return ports;
}

void add_output(wrapper *w, size_t output, node_id driver) {
    note_port(w, &w->output_names, &w->output_nodes, &w->source->outputs.at[output].name, &driver, 1);
}

void add_output_triple(wrapper *w, size_t output, triple drivers) {
    name_id names[COPIES];
    for (size_t j = 0; j < COPIES; j++)
        names[j] = names_add(w->added->names, replica_name(w, output_name(w->source, output), j));
    note_port(w, &w->output_names, &w->output_nodes, names, drivers.at, COPIES);
    w->triple_outputs |= !w->macro_copies[w->source->outputs.at[output].name];
}

core_wires core_inputs_new(wrapper *w) {
    return (core_wires){NEW_ARRAY(w->pool, node_id, w->source->inputs.count),
                        NEW_ARRAY(w->pool, node_id, w->source->cells.count)};
}

static bus_id core_bus(wrapper *w, core_wires wires, size_t ports) {
    bus_id left = bus_of(w, wires.ports, ports);
    return pair(w, left, bus_of(w, wires.cells, w->source->cells.count));
}

/* Stand-ins for what a copy computes, which the leaf after the core takes as its inputs. */
static core_wires core_results(wrapper *w, const char *suffix) {
    const netlist *n = w->source;
    core_wires results = {NEW_ARRAY(w->pool, node_id, n->outputs.count), NEW_ARRAY(w->pool, node_id, n->cells.count)};
    const char *value = pool_printf(w->pool, "value%s", suffix), *next = pool_printf(w->pool, "next%s", suffix);
    for (size_t i = 0; i < n->outputs.count; i++)
        results.ports[i] = netlist_input(w->added, role_name(w, output_name(n, i), value));
    for (size_t i = 0; i < n->cells.count; i++)
        results.cells[i] = netlist_input(w->added, role_name(w, node_name(n, n->cells.at[i]), next));
    return results;
}

void wrap_core(wrapper *w, size_t copies, const core_wires *inputs, core_wires *outputs) {
    leaf core = lddl_core(w->result, w->source);
    w->first_after = netlist_size(w->added);
    for (size_t j = 0; j < copies; j++) {
        const char *copy = copies == 1 ? "core" : pool_printf(w->pool, "r%zu", j);
        core.block = names_add(w->added->names, copy);
        core.prefix = copies == 1 ? NULL : pool_printf(w->pool, "%s.", copy);
        outputs[j] = core_results(w, copies == 1 ? "" : copy + 1);
        term_id own = term_add(w->result, (term){.kind = TERM_LOGIC, .leaf = core}, NULL, 0);
        bus_id in = core_bus(w, inputs[j], w->source->inputs.count),
               out = core_bus(w, outputs[j], w->source->outputs.count);
        w->cores = j ? compose(w, TERM_PARALLEL, (term_id[]){w->cores, own}, 2) : own;
        w->core_inputs = j ? pair(w, w->core_inputs, in) : in;
        w->core_outputs = j ? pair(w, w->core_outputs, out) : out;
    }
}

/* The source's bus of ports, with each wire replaced by the next of `parts`. */
static bus_id rewrite_ports(wrapper *w, const bus_vec *buses, bus_id id, const bus_id **parts) {
    const bus *b = &buses->at[id];
    if (b->kind != BUS_PAIR) return b->kind == BUS_WIRE ? *(*parts)++ : EMPTY_BUS;
    bus_id left = rewrite_ports(w, buses, b->left, parts);
    bus_id whole = pair(w, left, rewrite_ports(w, buses, b->right, parts));
    w->result->buses.at[whole].listed = b->listed;
    return whole;
}

static bus_id ports_like(wrapper *w, const lddl_circuit *shape, bus_id ports, u32_vec parts, bus_id extra) {
    const bus_id *next = parts.at;
    bus_id rewritten = rewrite_ports(w, &shape->buses, ports, &next);
    return extra ? pair(w, rewritten, extra) : rewritten;
}

static void mark_wires(const bus_vec *buses, bus_id id, bool *marked) {
    const bus *b = &buses->at[id];
    if (b->kind == BUS_WIRE) marked[b->left] = true;
    if (b->kind != BUS_PAIR) return;
    mark_wires(buses, b->left, marked);
    mark_wires(buses, b->right, marked);
}

/* The nodes from before the core that are needed after it. */
static bus_id bypass(wrapper *w, bus_id results) {
    const netlist *n = w->added;
    bool *needed = NEW_ARRAY(w->pool, bool, n->nodes.count);
    mark_wires(&w->result->buses, results, needed);
    for (const node *v = n->nodes.at + w->first_after; v < n->nodes.at + n->nodes.count; v++)
        if (is_gate(v)) needed[v->a] = needed[v->b] = true;
    u32_vec passing = {0};
    for (node_id id = CONSTANT_1 + 1; id < w->first_after; id++)
        if (needed[id]) vec_push(w->pool, &passing, id);
    return bus_of(w, passing.at, passing.count);
}

static bool is_threefold(const wrapper *w, const declared_port *declared) {
    const netlist *n = w->source;
    bool is_input = !declared->is_output && !declared->is_pad;
    domain_vec clocks = netlist_clocks(w->pool, n);
    vec_each (clock, &clocks)
        if (strcmp(clock->port, declared->name) == 0) return w->options->triple_clock;
    if (declared->is_vector) return is_input ? w->triple_inputs || w->options->triple_clock : w->triple_outputs;
    vec_each (held, &n->held)
        if (strcmp(held->name, declared->name) == 0) return false;
    vec_each (input, &n->inputs)
        if (!declared->is_output && strcmp(node_name(n, *input), declared->name) == 0) return w->is_tripled[*input];
    return is_input ? w->triple_inputs : w->triple_outputs;
}

/* A vector may hold the clock or a reset among its data; it is then declared both single and threefold. */
static void declare_ports(wrapper *w, netlist *about) {
    about->declared.count = 0;
    vec_each (declared, &w->source->declared) {
        bool tripled = is_threefold(w, declared);
        if (!tripled || declared->is_vector) vec_push(w->pool, &about->declared, *declared);
        for (size_t j = 0; tripled && j < COPIES; j++) {
            declared_port replica = *declared;
            replica.name =
                replica.is_vector ? pool_printf(w->pool, "%s_r%zu", replica.name, j) : replica_name(w, replica.name, j);
            vec_push(w->pool, &about->declared, replica);
        }
    }
}

/* For the reason that reset_plan.c gives. */
static void avoid_inverted_resets(netlist *about) {
    vec_each (held, &about->held) held->asynchronous &= !held->value;
}

typedef struct {
    wrapper *wrapper;
    const lddl_circuit *shape;
} assembly;

static void assemble(pool *p, void *argument) {
    wrapper *w = ((assembly *)argument)->wrapper;
    const lddl_circuit *shape = ((assembly *)argument)->shape;
    lddl_circuit *c = w->result;
    const netlist *n = w->added;
    u32_vec next = {0};
    vec_each (cell, &n->cells) vec_push(p, &next, n->nodes.at[*cell].a);
    c->inputs = ports_like(w, shape, shape->inputs, w->input_names, EMPTY_BUS);
    c->outputs = ports_like(w, shape, shape->outputs, w->output_names, w->extra_names);
    bus_id state = bus_of(w, n->cells.at, n->cells.count), next_state = bus_of(w, next.at, next.count);
    bus_id results = pair(w, ports_like(w, shape, shape->outputs, w->output_nodes, w->extra_nodes), next_state);
    bus_id passing = bypass(w, results);
    leaf before = {.store = n, .end = w->first_after},
         after = {.store = n, .first = w->first_after, .end = netlist_size(n), .outputs = results};
    before.inputs = pair(w, ports_like(w, shape, shape->inputs, w->input_nodes, EMPTY_BUS), state);
    before.outputs = pair(w, w->core_inputs, passing);
    after.inputs = pair(w, w->core_outputs, passing);
    term_id stages[3];
    stages[0] = term_add(c, (term){.kind = TERM_LOGIC, .leaf = before}, NULL, 0);
    stages[1] = compose(w, TERM_PARALLEL, (term_id[]){w->cores, compose(w, TERM_ID, NULL, 0)}, 2);
    stages[2] = term_add(c, (term){.kind = TERM_LOGIC, .leaf = after}, NULL, 0);
    term_id body = compose(w, TERM_SEQUENCE, stages, COUNT_OF(stages));
    c->body = term_add(c, (term){.kind = TERM_CELL, .leaf = {.store = n, .inputs = state}}, &body, 1);
}

static wrapper wrap_source(pool *p, const netlist *source, const lddl_circuit *shape, scheme s,
                           const tmr_options *options) {
    static void (*const wrap[SCHEME_COUNT])(wrapper *) = {
        [SCHEME_TMR] = wrap_tmr, [SCHEME_TTR] = wrap_ttr, [SCHEME_DTR] = wrap_dtr};
    static const tmr_options full;
    wrapper w = {.pool = p,
                 .scheme = s,
                 .source = source,
                 .reset_ports = NEW_ARRAY(p, node_id, source->resets.count),
                 .is_tripled = NEW_ARRAY(p, bool, source->nodes.count),
                 .options = options ? options : &full,
                 .added = netlist_like(p, source),
                 .name.pool = p};
    w.added->gated_cells = w.added->divided_cells = 0; /* the copies have enables */
    w.result = lddl_new(p, w.added);
    w.name_taken.count = w.name_taken.capacity = names_count(source->names);
    w.name_taken.at = NEW_ARRAY(p, bool, w.name_taken.count);
    vec_each (v, &source->nodes) w.name_taken.at[v->name] = true;
    copy_macros(&w);
    if (s != SCHEME_TMR) plan_resets(&w);
    wrap[s](&w);
    if (s != SCHEME_TMR) avoid_inverted_resets(w.added);
    if (!shape) shape = lddl_of_netlist(p, source);
    declare_ports(&w, w.added);
    with_stack_for(p, lddl_depth(shape), assemble, &(assembly){&w, shape});
    return w;
}

lddl_circuit *harden_term(pool *p, const netlist *source, const lddl_circuit *shape, scheme s,
                          const tmr_options *options) {
    if (source->resets.count || source->domains.count)
        fail(p, FTX_INTERNAL, "a term cannot say the resets or clocks of '%s'", source->name);
    return wrap_source(p, source, shape, s, options).result;
}

static void require_hardenable(pool *p, const netlist *source, scheme s) {
    netlist_refuse_true_latches(p, source, "harden");
    if (s == SCHEME_TMR) return;
    netlist_require_one_clock(p, source, pool_printf(p, "--%s", schemes[s].name), WHY_ONE_CLOCK);
    if (netlist_reads_clock(source))
        fail_at(p, (place){.file = source->file}, "--%s cannot read the clock as data, since %s; use --tmr",
                schemes[s].name, WHY_ONE_CLOCK);
}

hardened_circuit harden_circuit(pool *p, const netlist *source, const lddl_circuit *shape, scheme s,
                                const tmr_options *options) {
    require_hardenable(p, source, s);
    if (options) require_ports_to_triple(p, source, options);
    if (source->domains.count) source = netlist_without_ticks(p, source);
    wrapper w = wrap_source(p, source, shape, s, options);
    netlist *flat = lddl_flatten(p, w.result);
    bool is_plain =
        !source->resets.count && !source->controls.count && !source->domains.count && !netlist_reads_clock(source);
    is_plain &= !w.options->triple_clock;
    vec_each (v, &source->nodes) is_plain &= !v->unknown;
    return is_plain ? (hardened_circuit){flat, w.result, 0, w.unprotected} : add_flip_flops(&w, flat);
}

netlist *harden_netlist(pool *p, const netlist *source, scheme s) {
    return s == SCHEME_NONE ? netlist_copy(p, source) : harden_circuit(p, source, NULL, s, NULL).netlist;
}
