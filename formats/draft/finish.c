/* Turns the collected nets into nodes, operands first, and refuses loops and nets with no driver. */
#include <string.h>

#include "formats/core/statements.h"
#include "formats/draft/state.h"
#include "formats/draft/tristates.h"

enum { LOOP_NAMES_SHOWN = 8 };

typedef struct {
    net_id net;
    uint32_t next_pin;
} visit;

typedef struct {
    builder *builder;
    pool *scratch;
    netlist *netlist;
    net_record *nets;
    const net_id *pins;
    net_id *origins;
    VEC(visit) path;
    u32_vec operands;
    table_cache tables;
    circuit_notes *notes;
    net_id root_reader; /* of the first net on the path */
} finisher;

static const char *name_of(const finisher *f, net_id net) { return builder_net_name(f->builder, net); }

static net_id pin_of(const finisher *f, net_id net, uint32_t pin) { return f->pins[f->nets[net].first_pin + pin]; }

/* What drives a net, behind any buffers; one of the buffers if they form a loop. */
static net_id origin(finisher *f, net_id net) {
    net_id end = net;
    f->operands.count = 0;
    while (f->nets[end].driver == BY_BUFFER && !f->origins[end]) {
        f->origins[end] = end;
        vec_push(f->scratch, &f->operands, end);
        end = pin_of(f, end, 0);
    }
    if (f->origins[end]) end = f->origins[end];
    vec_each (buffer, &f->operands) f->origins[*buffer] = end;
    return end;
}

/* A file may name a clock without declaring it as an input. */
static void declare_clocks(finisher *f) {
    builder_state *s = f->builder->state;
    u32_vec clocks = {0};
    u32_append(f->scratch, &clocks, s->clocks.at, s->clocks.count);
    vec_each (cell, &s->cells)
        if (pin_of(f, *cell, 1) && !f->builder->lets_nets_float) vec_push(f->scratch, &clocks, pin_of(f, *cell, 1));
    vec_each (clock, &clocks) {
        net_id own = origin(f, *clock);
        if (f->nets[own].driver != BY_NOTHING) continue;
        f->nets[own].driver = BY_INPUT;
        vec_push(f->scratch, &s->inputs, own);
    }
}

/* The net itself if it has a name, or else the nearest one that reads it. */
static net_id named_reader(const finisher *f, net_id net) {
    for (size_t i = f->path.count; i-- > 0 && !f->nets[net].name;) net = f->path.at[i].net;
    return f->nets[net].name ? net : f->root_reader;
}

static node_id add_gap(finisher *f, net_id net, gap_kind kind) {
    netlist *n = f->netlist;
    const net_record *r = &f->nets[net];
    gap_note gap = {netlist_buf(n, CONSTANT_0), kind, r->name != NO_NAME, name_of(f, named_reader(f, net)),
                    net_place(f->builder, net)};
    if (kind == GAP_REFUSED) gap.text = pool_printf(n->pool, "%s", f->builder->state->rows.at + r->function);
    if (kind == GAP_REFUSED && !gap.named)
        gap.text = pool_printf(n->pool, "%s (read by '%s')", gap.text, name_of(f, named_reader(f, net)));
    vec_push(n->pool, &f->notes->gaps, gap);
    return gap.node;
}

static node_id lower_incidental(finisher *f, const net_record *r, const node_id *pins) {
    truth_table operands[TABLE_PINS];
    for (size_t i = 0; i < r->pin_count; i++)
        operands[i] = pins[i] == CONSTANT_0 ? 0 : pins[i] == CONSTANT_1 ? UINT64_MAX : pin_truth[i];
    return table_lower(&f->tables, f->netlist, truth_apply(r->function, operands, r->pin_count), pins);
}

static node_id join(netlist *n, node_kind kind, node_id so_far, node_id next) {
    return so_far == NO_NODE ? next : netlist_add(n, (node){.kind = (uint8_t)kind, .a = so_far, .b = next});
}

static node_id lower_gate(finisher *f, gate_kind kind, const node_id *pins, size_t count) {
    netlist *n = f->netlist;
    node_kind joint = kind == GATE_AND || kind == GATE_NAND ? NODE_AND : NODE_OR;
    node_id result = pins[0];
    for (size_t i = 1; i < count; i++)
        result = kind == GATE_XOR || kind == GATE_XNOR
                     ? table_lower(&f->tables, n, pin_truth[0] ^ pin_truth[1], (node_id[]){result, pins[i]})
                     : join(n, joint, result, pins[i]);
    if (kind == GATE_NOT || kind == GATE_NAND || kind == GATE_NOR || kind == GATE_XNOR) return netlist_not(n, result);
    return count == 1 ? join(n, joint, result, result) : result;
}

static node_id lower_cover(finisher *f, const net_record *r, const node_id *pins) {
    netlist *n = f->netlist;
    const char *rows = text_string(&f->builder->state->rows) + r->function;
    size_t literals = 0, last = 0;
    for (size_t row = 0; row < r->row_count; row++) {
        size_t before = literals;
        for (size_t i = row * r->pin_count; i < (row + 1) * r->pin_count; i++)
            if (rows[i] != '-') literals++, last = i;
        if (literals == before) return r->detail ? CONSTANT_1 : CONSTANT_0;
    }
    if (!literals) return r->detail ? CONSTANT_0 : CONSTANT_1;
    if (literals == 1 && (rows[last] == '1') == r->detail) return pins[last];
    node_id sum = NO_NODE, *inverses = NEW_ARRAY(f->scratch, node_id, r->pin_count);
    for (size_t row = 0; row < r->row_count; row++) {
        node_id product = NO_NODE;
        for (size_t i = 0; i < r->pin_count; i++, rows++) {
            if (*rows == '0' && !inverses[i]) inverses[i] = netlist_not(n, pins[i]);
            if (*rows != '-') product = join(n, NODE_AND, product, *rows == '1' ? pins[i] : inverses[i]);
        }
        sum = join(n, NODE_OR, sum, product);
    }
    pool_release(inverses);
    return r->detail ? sum : netlist_not(n, sum);
}

/* Whether the net's first pin is a gate that has only a made-up name. */
static bool takes_name(const finisher *f, net_id net) {
    const net_record *pin = &f->nets[pin_of(f, net, 0)];
    return f->nets[net].name && pin->incidental && pin->name && f->netlist->nodes.at[pin->node].name == pin->name;
}

static void lower(finisher *f, net_id net) {
    net_record *r = &f->nets[net];
    netlist *n = f->netlist;
    vec_reserve(f->scratch, &f->operands, r->pin_count);
    node_id *pins = f->operands.at, first = netlist_size(n), result = CONSTANT_0;
    for (uint32_t i = 0; i < r->pin_count; i++) pins[i] = f->nets[pin_of(f, net, i)].node;
    switch (r->driver) {
    case BY_BUFFER: result = pins[0]; break;
    case BY_TABLE:
        result =
            r->incidental || r->hidden ? lower_incidental(f, r, pins) : table_lower(&f->tables, n, r->function, pins);
        break;
    case BY_GATE: result = lower_gate(f, r->detail, pins, r->pin_count); break;
    case BY_COVER: result = lower_cover(f, r, pins); break;
    case BY_REFUSAL: result = add_gap(f, net, GAP_REFUSED); break;
    default: result = add_gap(f, net, r->driver == BY_UNKNOWN ? GAP_UNKNOWN : GAP_UNDRIVEN);
    }
    if (r->hidden && result == pins[0] && takes_name(f, net)) {
        n->nodes.at[result].name = r->name;
    } else if (r->name && (result >= first || !r->incidental)) {
        if (r->incidental) net_claim_name(f->builder, net, r->name);
        bool is_site = r->instantiated || (result >= first && n->nodes.at[result].kind != NODE_BUF);
        if (result < first || (r->instantiated && r->driver == BY_UNKNOWN)) result = netlist_buf(n, result);
        n->nodes.at[result].name = r->name;
        n->nodes.at[result].site = is_site;
    }
    for (node_id id = first; id < netlist_size(n); id++) n->nodes.at[id].block = r->block;
    r->node = result;
}

/* The loop is the path from `net` on. */
static void refuse_latch_in_loop(const finisher *f, net_id net) {
    bool *in_loop = NEW_ARRAY(f->scratch, bool, f->builder->state->nets.count), has_begun = false;
    vec_each (step, &f->path) {
        has_begun |= step->net == net;
        in_loop[step->net] = has_begun;
    }
    vec_each (cell, &f->builder->state->cells)
        if (f->nets[*cell].is_latch && in_loop[f->nets[*cell].seen])
            fail_at(f->scratch, net_place(f->builder, *cell),
                    "the latch '%s' closes a loop; every loop must pass a flip-flop", name_of(f, *cell));
}

static _Noreturn void refuse_loop(finisher *f, net_id net) {
    refuse_latch_in_loop(f, net);
    text names = {.pool = f->scratch};
    size_t shown = 0;
    net_id named = net;
    for (size_t i = f->path.count; i-- > 0;) {
        net_id member = f->path.at[i].net;
        if (f->nets[member].asynchronous)
            fail_at(f->scratch, net_place(f->builder, member),
                    "the asynchronous reset '%s' is made by logic that it resets; put a flip-flop between them",
                    name_of(f, origin(f, member)));
        bool repeats = shown && f->nets[member].name == f->nets[named].name;
        if (f->nets[member].name && !repeats && shown++ < LOOP_NAMES_SHOWN) {
            text_printf(&names, "%s'%s'", names.count ? " -> " : "", name_of(f, member));
            named = member;
        }
        if (member == net) break;
    }
    fail_at(f->scratch, net_place(f->builder, named), "a combinational loop: %s%s; every loop must pass a flip-flop",
            text_string(&names), shown > LOOP_NAMES_SHOWN ? " -> ..." : "");
}

static void enter(finisher *f, net_id net) {
    net_record *r = &f->nets[net];
    if (r->driver == BY_NOTHING && !f->builder->lets_nets_float)
        fail_at(f->scratch, net_place(f->builder, net), "nothing drives '%s'", name_of(f, net));
    if (r->open) refuse_loop(f, net);
    r->open = true;
    vec_push(f->scratch, &f->path, (visit){.net = net});
}

static node_id node_of(finisher *f, net_id root, net_id reader) {
    f->root_reader = reader;
    if (f->nets[root].node == NO_NODE) enter(f, root);
    while (f->path.count) {
        visit *top = &vec_last(&f->path);
        if (top->next_pin == f->nets[top->net].pin_count) {
            lower(f, vec_pop(&f->path).net);
            continue;
        }
        net_id pin = pin_of(f, top->net, top->next_pin++);
        if (f->nets[pin].node == NO_NODE) enter(f, pin);
    }
    return f->nets[root].node;
}

/* Files are full of aliases of nothing, which do no harm until something reads them. */
static bool waits_for_a_reader(finisher *f, net_id net) {
    if (!f->nets[net].name) return true;
    if (strstr(name_of(f, net), STATEMENT_PREFIX)) return false;
    driver_kind driver = f->nets[origin(f, net)].driver;
    return driver == BY_NOTHING || driver == BY_REFUSAL || driver == BY_UNKNOWN;
}

static void add_cell(finisher *f, net_id net) {
    net_record *r = &f->nets[net];
    r->node = netlist_cell(f->netlist, r->name, r->detail == START_1);
    f->netlist->nodes.at[r->node].block = r->block;
    f->netlist->nodes.at[r->node].site = r->name != NO_NAME;
}

static void connect_cell(finisher *f, net_id net) {
    const net_record *r = &f->nets[net];
    netlist_latch(f->netlist, r->node, node_of(f, pin_of(f, net, 0), net));
    cell_note note = {.clock = pin_of(f, net, 1) ? node_of(f, pin_of(f, net, 1), net) : NO_NODE,
                      .seen = r->seen ? node_of(f, r->seen, net) : r->node,
                      .falling_edge = r->falling_edge,
                      .is_latch = r->is_latch,
                      .start_unknown = r->detail == START_UNKNOWN,
                      .where = net_place(f->builder, net)};
    for (uint32_t i = 0; i + 2 < r->pin_count; i += 2)
        note.asynchronous[note.asynchronous_count++] = (control_note){
            node_of(f, pin_of(f, net, i + 2), net), node_of(f, pin_of(f, net, i + 3), net), r->levels >> i & 1};
    vec_push(f->netlist->pool, &f->notes->cells, note);
}

/* An output that is left open is as good as x, and so is what buffer cells on its way read. */
static void close_open_outputs(finisher *f) {
    vec_each (output, &f->builder->state->outputs) {
        if (f->nets[origin(f, output->node)].driver != BY_NOTHING) continue;
        net_id open = output->node;
        for (net_id net = open; f->nets[net].driver == BY_BUFFER; net = pin_of(f, net, 0))
            if (f->nets[net].instantiated) open = pin_of(f, net, 0);
        f->nets[open].driver = BY_UNKNOWN;
        f->nets[open].pin_count = 0;
    }
}

/* A supply that nothing drives is as good as one that is not connected. */
static void note_proviso(finisher *f, proviso_note note) {
    for (size_t i = 0; i < note.pin_count; i++) {
        net_id source = note.pins[i] ? origin(f, note.pins[i]) : NO_NET;
        bool is_open = f->nets[source].driver == BY_NOTHING || f->nets[source].driver == BY_UNKNOWN;
        if (is_open && is_supply(&note.proviso)) return;
        note.pins[i] = is_open || f->nets[source].driver == BY_REFUSAL ? NO_NODE : node_of(f, source, source);
    }
    if (note.subject && f->nets[note.subject].node == NO_NODE) return;
    note.subject = f->nets[note.subject].node;
    vec_push(f->netlist->pool, &f->notes->provisos, note);
}

static void note_nodes(const finisher *f, const u32_vec *nets, u32_vec *nodes) {
    vec_each (net, nets)
        if (f->nets[*net].node != NO_NODE) vec_push(f->netlist->pool, nodes, f->nets[*net].node);
}

netlist *builder_finish(builder *b, circuit_notes *notes) {
    tristates_resolve(b);
    builder_state *s = b->state;
    netlist *n = b->netlist;
    finisher f = {
        .builder = b, .scratch = s->scratch, .netlist = n, .nets = s->nets.at, .pins = s->pins.at, .notes = notes};
    f.origins = NEW_ARRAY(s->scratch, net_id, s->nets.count);
    f.tables.known.pool = s->scratch;
    declare_clocks(&f);
    if (b->lets_nets_float) close_open_outputs(&f);
    vec_each (input, &s->inputs) f.nets[*input].node = netlist_input(n, f.nets[*input].name);
    vec_each (cell, &s->cells) add_cell(&f, *cell);
    vec_each (gate, &s->gates)
        if (!waits_for_a_reader(&f, *gate)) node_of(&f, *gate, *gate);
    vec_each (cell, &s->cells) connect_cell(&f, *cell);
    vec_each (output, &s->outputs) netlist_output(n, output->name, node_of(&f, output->node, output->node));
    vec_each (clock, &s->clocks) {
        const net_record *own = &f.nets[origin(&f, *clock)];
        if (own->driver == BY_INPUT) vec_push(n->pool, &notes->clocks, own->node);
    }
    vec_each (note, &s->provisos) note_proviso(&f, *note);
    note_nodes(&f, &s->kept, &notes->kept);
    note_nodes(&f, &s->array_inputs, &notes->array_inputs);
    note_nodes(&f, &s->array_outputs, &notes->array_outputs);
    notes->instance_count = s->instance_count;
    vec_each (part, &s->instances)
        vec_push(n->pool, &notes->instances, (instance_note){part->cell, f.nets[part->node].node});
    pool_free(s->scratch);
    return n;
}
