/* Chooses what stays single in TMR of a mapped netlist: the ports that are no data or that the options share, their
 * pads, the clocks' trees with any PLL that feeds one, and the cells of --except. */
#include "transforms/single_cells.h"

#include <string.h>

#include "formats/cells/io_cells.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "netlist/resets.h"

typedef struct {
    pool *pool;
    const mapped_netlist *netlist;
    single_parts single;
    uint32_t *drivers;     /* for each net: a cell, from 1 */
    bool *is_clock;        /* for each net: a clock's port, or the output of a PLL */
    bool *is_reset;        /* for each net: a reset's port */
    const bool *feeds_pll; /* and nothing else: for each node of the circuit */
} chooser;

static void keep_single(chooser *c, size_t cell) {
    const mapped_cell *own = &c->netlist->cells.at[cell];
    c->single.cells[cell] = true;
    for (size_t i = 0; i < own->cell.pins.count; i++)
        c->single.nets[own->cell.pins.at[i].net] |= own->profile->directions[i] == PORT_OUTPUT;
}

static bool is_held(const netlist *circuit, const char *name) {
    vec_each (held, &circuit->held)
        if (strcmp(held->name, name) == 0) return true;
    return false;
}

/* Ties and the reference of a PLL stay single, and so do clocks and resets unless the options say otherwise. That
 * decides for the whole port. */
static bool input_stays_single(chooser *c, const mapped_port *own, const netlist *circuit, const node_id *by_name,
                               const tmr_options *options) {
    bool is_data = true, is_tripled = false;
    for (size_t i = 0; i < own->nets.count; i++) {
        const char *name = mapped_port_bit(c->pool, &own->declared, i);
        name_id known = names_find(circuit->names, name, strlen(name));
        node_id id = known ? by_name[known] : NO_NODE;
        bool is_input =
            id != NO_NODE && circuit->nodes.at[id].kind == NODE_INPUT && !is_of_clock(&circuit->nodes.at[id]);
        bool is_clock = !is_input && !is_held(circuit, name), is_reset = is_input && netlist_reset_at(circuit, id);
        bool is_reference = is_input && c->feeds_pll[id];
        c->is_clock[own->nets.at[i]] = is_clock;
        c->is_reset[own->nets.at[i]] = is_reset && !is_reference;
        is_data &= is_input && !is_reset && !is_reference;
        is_tripled |= is_clock ? options->triple_clock : is_reset && !is_reference && options->triple_reset;
    }
    return !is_tripled && (!is_data || options->shared_inputs);
}

static void choose_clock_sources(chooser *c, const netlist *circuit) {
    bool *gives_clock = NEW_ARRAY(c->pool, bool, macro_count(circuit));
    for (size_t i = 0; i < macro_count(circuit); i++) {
        const macro *own = &circuit->macros->cut.at[i];
        const char *name = macro_text(circuit, own->name);
        gives_clock[i] = macro_gives_clock(circuit, own);
        if (!gives_clock[i]) continue;
        warn_at(c->pool, (place){.file = circuit->file}, STAYS_SINGLE_WARNING, name);
        for (size_t cell = 0; cell < c->netlist->cells.count; cell++)
            if (strcmp(c->netlist->cells.at[cell].cell.name, name) == 0) keep_single(c, cell);
    }
    c->feeds_pll = macro_feeders(c->pool, circuit, gives_clock);
}

/* A pad goes with its port. So does any other tristate that drives one, since a voter cannot pass on a z. */
static void choose_pad(chooser *c, size_t cell, const uint32_t *port_of) {
    const mapped_cell *own = &c->netlist->cells.at[cell];
    for (size_t i = 0; i < own->cell.pins.count; i++) {
        const cell_pin *pin = &own->cell.pins.at[i];
        if (!port_of[pin->net] || !(own->profile->floats[i] || io_is_pad_pin(own->cell.type, pin->name))) continue;
        c->single.pads[cell] = true;
        if (!c->single.ports[port_of[pin->net] - 1]) continue;
        keep_single(c, cell);
        if (c->is_reset[pin->net])
            warn_at(c->pool, NOWHERE,
                    "the pad '%s' of a reset stays single, so a glitch there reaches all copies; give "
                    "--triple-reset, or check with --exclude",
                    own->cell.name);
    }
}

static void choose_ports(chooser *c, const netlist *circuit, const tmr_options *options) {
    const mapped_netlist *m = c->netlist;
    const node_id *by_name = netlist_nodes_by_name(c->pool, circuit);
    uint32_t *port_of = NEW_ARRAY(c->pool, uint32_t, m->net_names.count);
    for (uint32_t i = 0; i < m->ports.count; i++) {
        const mapped_port *own = &m->ports.at[i];
        bool is_single = c->single.ports[i] =
            own->direction == PORT_INPUT
                ? input_stays_single(c, own, circuit, by_name, options)
                : options->vote_outputs && (own->direction == PORT_OUTPUT || options->shared_inputs);
        vec_each (net, &own->nets) {
            c->single.nets[*net] |= is_single && own->direction != PORT_OUTPUT;
            if (!mapped_is_constant(*net)) port_of[*net] = i + 1;
        }
    }
    for (size_t i = 0; i < m->cells.count; i++) choose_pad(c, i, port_of);
}

/* The one net that the cell passes on, as a buffer, an inverter or an input's pad does; else NO_NET. */
static net_id buffered_net(const mapped_cell *own) {
    const cell_profile *profile = own->profile;
    return profile->has_function && profile->function.count == 1 ? own->cell.pins.at[profile->function.pins[0]].net
                                                                 : NO_NET;
}

/* For each net, where it comes from behind any buffers. */
static net_id root_of(const chooser *c, net_id net) {
    for (size_t steps = 0; c->drivers[net] && steps < c->netlist->cells.count; steps++) {
        net_id before = buffered_net(&c->netlist->cells.at[c->drivers[net] - 1]);
        if (!before) break;
        net = before;
    }
    return net;
}

static void choose_clock_trees(chooser *c) {
    const mapped_netlist *m = c->netlist;
    vec_each (own, &m->cells) {
        if (own->profile->clock_pin == NO_PIN) continue;
        net_id root = root_of(c, own->cell.pins.at[own->profile->clock_pin].net);
        c->is_clock[root] |= c->drivers[root] && c->single.cells[c->drivers[root] - 1];
    }
    for (size_t i = 0; i < m->cells.count; i++) {
        net_id before = buffered_net(&m->cells.at[i]);
        if (before && c->is_clock[root_of(c, before)] && c->single.nets[root_of(c, before)]) keep_single(c, i);
    }
    c->single.clocks = NEW_ARRAY(c->pool, bool, m->net_names.count);
    for (net_id net = FIRST_BIT; net < m->net_names.count; net++) c->single.clocks[net] = c->is_clock[root_of(c, net)];
}

/* Walks back from each flip-flop's clock pin, as far as ports and state. */
static void find_clock_logic(chooser *c) {
    const mapped_netlist *m = c->netlist;
    u32_vec nets = {0};
    vec_each (own, &m->cells)
        if (own->profile->clock_pin != NO_PIN) vec_push(c->pool, &nets, own->cell.pins.at[own->profile->clock_pin].net);
    while (nets.count) {
        uint32_t driver = c->drivers[vec_pop(&nets)];
        if (!driver || c->single.clock_logic[driver - 1]) continue;
        const mapped_cell *own = &m->cells.at[driver - 1];
        if (own->profile->class != CELL_LOGIC) continue;
        c->single.clock_logic[driver - 1] = true;
        vec_each (pin, &own->cell.pins) vec_push(c->pool, &nets, pin->net);
    }
}

static bool has_name_like(const chooser *c, const mapped_cell *own, const char *glob) {
    bool matches = glob_matches(glob, own->cell.name);
    for (size_t i = 0; i < own->cell.pins.count; i++) {
        const char *net = c->netlist->net_names.at[own->cell.pins.at[i].net];
        matches |= own->profile->directions[i] == PORT_OUTPUT && net && glob_matches(glob, net);
    }
    return matches;
}

static void choose_exceptions(chooser *c, const char *glob) {
    bool matched = false;
    for (size_t i = 0; i < c->netlist->cells.count; i++) {
        const mapped_cell *own = &c->netlist->cells.at[i];
        if (own->profile->class == CELL_LOGIC || !has_name_like(c, own, glob)) continue;
        keep_single(c, i);
        matched = true;
    }
    if (!matched)
        fail_at(c->pool, NOWHERE, "--except '%s' matches no flip-flop or macro of '%s'", glob, c->netlist->name);
}

single_parts single_parts_find(pool *p, const mapped_netlist *m, const netlist *circuit, const tmr_options *options) {
    size_t nets = m->net_names.count;
    chooser c = {p,
                 m,
                 {NEW_ARRAY(p, bool, m->ports.count), NEW_ARRAY(p, bool, m->cells.count), NEW_ARRAY(p, bool, nets),
                  NEW_ARRAY(p, bool, m->cells.count), NEW_ARRAY(p, bool, m->cells.count), NULL},
                 NEW_ARRAY(p, uint32_t, nets),
                 .is_clock = NEW_ARRAY(p, bool, nets),
                 .is_reset = NEW_ARRAY(p, bool, nets)};
    for (net_id net = 0; net < FIRST_BIT; net++) c.single.nets[net] = true;
    for (uint32_t i = 0; i < m->cells.count; i++) {
        const mapped_cell *own = &m->cells.at[i];
        for (size_t pin = 0; pin < own->cell.pins.count; pin++)
            if (own->profile->directions[pin] == PORT_OUTPUT) c.drivers[own->cell.pins.at[pin].net] = i + 1;
    }
    require_ports_to_triple(p, circuit, options);
    choose_clock_sources(&c, circuit);
    choose_ports(&c, circuit, options);
    choose_clock_trees(&c);
    find_clock_logic(&c);
    vec_each (glob, &options->except) choose_exceptions(&c, *glob);
    return c.single;
}
