/* TMR of a mapped netlist. Each cell is copied three times as it is, so carry chains, RAMs and multipliers survive, and
 * each copy reads all state through voters of its own. A flip-flop with an enable would keep an upset for as long as it
 * holds, so its enable is tied on, and a multiplexer in front of it feeds the vote back. */
#include "transforms/keep_cells.h"

#include <string.h>

#include "netlist/replicas.h"
#include "transforms/single_cells.h"
#include "transforms/target_gates.h"

typedef struct {
    net_id driven[REPLICAS], read[REPLICAS]; /* by each copy's cell, and by its readers */
    net_id shared;                           /* by a single reader; NO_NET until there is one */
} net_copies;

typedef struct {
    pool *pool;
    const mapped_netlist *source;
    kept_cells result;
    target_gates *gates;
    single_parts single;
    bool *unvoted; /* for each cell */
    bool keeps_enables;
    net_id ties[REPLICAS][2]; /* each copy's own 0 and 1; NO_NET until it needs one */
    net_copies *nets;
} hardening;

static const char *net_name(const hardening *h, net_id net) {
    const char *name = h->source->net_names.at[net];
    return name ? name : pool_printf(h->pool, "net%u", net);
}

static void copy_nets(hardening *h) {
    for (net_id net = 0; net < h->source->net_names.count; net++) {
        net_copies *own = &h->nets[net];
        const char *name = h->source->net_names.at[net];
        if (h->single.nets[net]) own->shared = mapped_is_constant(net) ? net : mapped_net(h->result.netlist, name);
        for (size_t j = 0; j < REPLICAS; j++)
            own->driven[j] = own->read[j] =
                h->single.nets[net]
                    ? own->shared
                    : mapped_net(h->result.netlist, name ? pool_printf(h->pool, "r%zu.%s", j, name) : NULL);
    }
}

static net_id add_voter(hardening *h, const char *name, const net_id *votes) {
    const truth_table a = pin_truth[0], b = pin_truth[1], c = pin_truth[2];
    h->result.voters++;
    return target_function(h->gates, name, (a & b) | (b & c) | (a & c), votes, REPLICAS);
}

static net_id shared_net(hardening *h, net_id net) {
    net_copies *own = &h->nets[net];
    if (!own->shared) own->shared = add_voter(h, pool_printf(h->pool, "%s.out_vote", net_name(h, net)), own->driven);
    return own->shared;
}

/* A voter can glitch, so none may stand before a clock pin. */
static bool makes_clock(const hardening *h, size_t cell, size_t pin) {
    return h->single.clock_logic[cell] || h->source->cells.at[cell].profile->clock_pin == pin;
}

/* Not a pad's register, since no logic can stand between that and its pin of the package. */
static bool is_made_to_load(const hardening *h, size_t cell) {
    return h->source->cells.at[cell].profile->load.data_pin != NO_PIN && !h->keeps_enables && !h->unvoted[cell] &&
           !h->single.cells[cell] && !h->single.pads[cell];
}

/* Only the nets that something reads get voters. A macro's output that goes only to macros of its type may be a
 * cascade, which no other cell can be connected to. */
static bool *nets_to_vote(const hardening *h) {
    const mapped_netlist *m = h->source;
    const mapped_cell **drivers = NEW_ARRAY(h->pool, const mapped_cell *, m->net_names.count);
    bool *voted = NEW_ARRAY(h->pool, bool, m->net_names.count);
    for (size_t c = 0; c < m->cells.count; c++) {
        const mapped_cell *own = &m->cells.at[c];
        bool has_state = h->single.pads[c] ? own->profile->has_register : own->profile->class != CELL_LOGIC;
        has_state &= !h->single.cells[c] && !h->unvoted[c];
        for (size_t i = 0; i < own->cell.pins.count && has_state; i++)
            if (own->profile->directions[i] == PORT_OUTPUT) drivers[own->cell.pins.at[i].net] = own;
        if (has_state && is_made_to_load(h, c)) voted[own->cell.pins.at[own->profile->load.input.pins[0]].net] = true;
    }
    for (size_t c = 0; c < m->cells.count; c++) {
        const mapped_cell *own = &m->cells.at[c];
        for (size_t i = 0; i < own->cell.pins.count && !h->single.cells[c]; i++) {
            const mapped_cell *driver = drivers[own->cell.pins.at[i].net];
            if (!driver || own->profile->directions[i] == PORT_OUTPUT || makes_clock(h, c, i)) continue;
            voted[own->cell.pins.at[i].net] |= driver->profile->class != CELL_MACRO || h->single.pads[c] ||
                                               strcmp(driver->cell.type, own->cell.type) != 0;
        }
    }
    return voted;
}

static void add_voters(hardening *h) {
    const bool *voted = nets_to_vote(h);
    for (net_id net = FIRST_BIT; net < h->source->net_names.count; net++)
        for (size_t j = 0; j < REPLICAS && voted[net]; j++)
            h->nets[net].read[j] =
                add_voter(h, pool_printf(h->pool, "%s.vote%zu", net_name(h, net), j), h->nets[net].driven);
}

static void load_always(hardening *h, const mapped_cell *original, size_t copy, cell_pin *pins) {
    const forced_load *load = &original->profile->load;
    net_id operands[TABLE_PINS] = {0};
    for (size_t i = 0; i < load->input.count; i++) {
        operands[i] = h->nets[original->cell.pins.at[load->input.pins[i]].net].read[copy];
        if (load->tied >> i & 1) pins[load->input.pins[i]].net = load->levels >> i & 1 ? BIT_1 : BIT_0;
    }
    const char *state = net_name(h, original->cell.pins.at[load->input.pins[0]].net);
    pins[load->data_pin].net = target_function(h->gates, pool_printf(h->pool, "r%zu.%s.next", copy, state),
                                               load->input.truth, operands, load->input.count);
}

static net_id own_tie(hardening *h, size_t copy, net_id constant) {
    bool level = constant == BIT_1;
    net_id *tie = &h->ties[copy][level];
    if (!*tie) *tie = target_tie(h->gates, pool_printf(h->pool, "r%zu.%s", copy, level ? "one" : "zero"), level);
    return *tie;
}

static void copy_cell(hardening *h, size_t cell, size_t copy) {
    const mapped_cell *original = &h->source->cells.at[cell];
    bool is_single = h->single.cells[cell];
    mapped_cell own = *original;
    if (!is_single) own.cell.name = pool_printf(h->pool, "r%zu.%s", copy, own.cell.name);
    cell_pin *pins = own.cell.pins.at = pool_copy(h->pool, own.cell.pins.at, own.cell.pins.count, sizeof *pins);
    for (size_t i = 0; i < own.cell.pins.count; i++) {
        const net_copies *net = &h->nets[pins[i].net];
        if (own.profile->directions[i] == PORT_OUTPUT)
            pins[i].net = net->driven[copy];
        else if (is_single)
            pins[i].net = h->single.clocks[pins[i].net] ? net->driven[0] : shared_net(h, pins[i].net);
        else
            pins[i].net = makes_clock(h, cell, i) ? net->driven[copy] : net->read[copy];
    }
    if (is_made_to_load(h, cell)) load_always(h, original, copy, pins);
    for (size_t i = 0; i < own.cell.pins.count && !is_single; i++)
        if (target_needs_tie(h->gates, &own, i)) pins[i].net = own_tie(h, copy, pins[i].net);
    vec_push(h->pool, &h->result.netlist->cells, own);
}

static void copy_port(hardening *h, name_table *taken, const mapped_port *original, size_t copy, bool is_single) {
    mapped_port own = {original->declared, original->direction, {0}};
    const char *name = own.declared.name;
    if (!is_single) {
        size_t position = earlier_position(name, strlen(name));
        own.declared.name = with_suffix(h->pool, name, position ? position : strlen(name), default_suffixes.at[copy]);
    }
    size_t known = names_count(taken);
    if (names_add(taken, own.declared.name) < known)
        fail_at(h->pool, NOWHERE, "the hardened netlist would have two ports named '%s'", own.declared.name);
    vec_each (net, &original->nets)
        vec_push(h->pool, &own.nets, is_single ? shared_net(h, *net) : h->nets[*net].driven[copy]);
    if (!is_single && target_shares_constants(h->gates))
        vec_each (net, &own.nets)
            if (*net == BIT_0 || *net == BIT_1) *net = own_tie(h, copy, *net);
    vec_push(h->pool, &h->result.netlist->ports, own);
}

/* The circuit's cell that drives the net of that name, or NO_NODE. */
static node_id cell_named(pool *p, const netlist *circuit, const node_id *by_name, const char *name) {
    name_id known = name ? names_find(circuit->names, name, strlen(name)) : NO_NAME;
    for (node_id id = known ? by_name[known] : NO_NODE; id != NO_NODE; id = circuit->nodes.at[id].a) {
        const char *own = node_name(circuit, id), *suffix = strstr(own, AS_READ_SUFFIX);
        if (circuit->nodes.at[id].kind == NODE_CELL) return id;
        if (suffix) return cell_named(p, circuit, by_name, pool_printf(p, "%.*s", (int)(suffix - own), own));
        if (circuit->nodes.at[id].kind != NODE_BUF) break;
    }
    return NO_NODE;
}

/* For each cell of the circuit, the flip-flop of the mapped netlist that it is, from 1; or 0. */
static uint32_t *flip_flops_of(pool *p, const mapped_netlist *m, const netlist *circuit) {
    const node_id *by_name = netlist_nodes_by_name(p, circuit);
    uint32_t *of_node = NEW_ARRAY(p, uint32_t, circuit->nodes.count),
             *found = NEW_ARRAY(p, uint32_t, circuit->cells.count);
    for (uint32_t c = 0; c < m->cells.count; c++) {
        const mapped_cell *own = &m->cells.at[c];
        for (size_t i = 0; i < own->cell.pins.count && own->profile->class == CELL_FLIP_FLOP; i++) {
            if (own->profile->directions[i] != PORT_OUTPUT) continue;
            node_id id = cell_named(p, circuit, by_name, m->net_names.at[own->cell.pins.at[i].net]);
            if (id != NO_NODE) of_node[id] = c + 1;
        }
    }
    for (size_t i = 0; i < circuit->cells.count; i++) found[i] = of_node[circuit->cells.at[i]];
    return found;
}

bool *cells_in_macros(pool *p, const mapped_netlist *m, const netlist *circuit) {
    const uint32_t *flip_flops = flip_flops_of(p, m, circuit);
    bool *inside = NEW_ARRAY(p, bool, circuit->cells.count);
    for (size_t i = 0; i < circuit->cells.count; i++) inside[i] = !flip_flops[i];
    return inside;
}

static bool *unvoted_flip_flops(pool *p, const mapped_netlist *m, const netlist *circuit, const bool *unvoted) {
    bool *found = NEW_ARRAY(p, bool, m->cells.count);
    const uint32_t *flip_flops = unvoted ? flip_flops_of(p, m, circuit) : NULL;
    for (size_t i = 0; flip_flops && i < circuit->cells.count; i++)
        if (flip_flops[i]) found[flip_flops[i] - 1] = unvoted[i];
    return found;
}

kept_cells harden_cells(pool *p, const mapped_netlist *source, const netlist *circuit, const tmr_options *options) {
    mapped_netlist *m = mapped_new(p, circuit->name);
    m->stubs = source->stubs;
    m->as_read = circuit;
    hardening h = {p,
                   source,
                   {.netlist = m},
                   target_gates_new(p, source, m),
                   single_parts_find(p, source, circuit, options),
                   unvoted_flip_flops(p, source, circuit, options->unvoted),
                   options->keeps_enables,
                   {{NO_NET}},
                   NEW_ARRAY(p, net_copies, source->net_names.count)};
    copy_nets(&h);
    add_voters(&h);
    for (size_t c = 0; c < source->cells.count; c++) {
        const mapped_cell *own = &source->cells.at[c];
        const cell_profile *profile = own->profile;
        bool is_single = h.single.cells[c];
        for (size_t j = 0; j < (is_single ? 1 : REPLICAS); j++) copy_cell(&h, c, j);
        bool is_macro = profile->class == CELL_MACRO && !h.single.pads[c];
        bool may_hold = is_macro || (profile->holds && !h.unvoted[c] && !is_made_to_load(&h, c));
        h.result.single += is_single;
        h.result.unrepaired += may_hold && !is_single;
        pool_poll(p);
    }
    name_table *taken = names_new(p);
    for (size_t i = 0; i < source->ports.count; i++)
        for (size_t j = 0; j < (h.single.ports[i] ? 1 : REPLICAS); j++)
            copy_port(&h, taken, &source->ports.at[i], j, h.single.ports[i]);
    return h.result;
}
