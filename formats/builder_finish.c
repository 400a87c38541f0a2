#include <string.h>

#include "formats/builder_state.h"

enum { LOOP_NAMES_SHOWN = 8, WARNINGS_SHOWN = 10 };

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
    size_t unknowns;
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

static void find_clock(finisher *f) {
    const builder_state *s = f->builder->state;
    net_id clock = NO_NET, first_cell = NO_NET;
    vec_each (cell, &s->cells) {
        if (!pin_of(f, *cell, 1)) continue;
        net_id own = origin(f, pin_of(f, *cell, 1));
        place where = net_place(f->builder, *cell);
        if (f->nets[own].driver > BY_CLOCK)
            fail_at(f->scratch, where, "the clock '%s' of '%s' is made by logic; use an enable, not a gated clock",
                    name_of(f, own), name_of(f, *cell));
        if (clock && own != clock)
            fail_at(f->scratch, where, "there are two clocks, '%s' and '%s'; a circuit must have one",
                    name_of(f, clock), name_of(f, own));
        if (clock && f->nets[*cell].falling_edge != f->nets[first_cell].falling_edge)
            fail_at(f->scratch, where, "'%s' and '%s' take opposite edges of the clock '%s'; a circuit must use one",
                    name_of(f, first_cell), name_of(f, *cell), name_of(f, clock));
        if (!clock) first_cell = *cell;
        clock = own;
    }
    vec_each (declared, &s->clocks) {
        net_id own = origin(f, *declared);
        if (f->nets[own].driver > BY_CLOCK) continue;
        f->nets[own].driver = BY_CLOCK;
        if (!clock) clock = own;
    }
    if (!clock) return;
    f->nets[clock].driver = BY_CLOCK;
    f->netlist->clock = names_text(f->netlist->names, f->nets[clock].name);
    f->netlist->falling_edge = f->nets[first_cell].falling_edge;
}

static void assume_zero(finisher *f, net_id net, const char *what, const char *verb) {
    place where = net_place(f->builder, net);
    pool *p = f->netlist->pool;
    if (f->unknowns++ < WARNINGS_SHOWN) warn_at(p, where, "%s '%s' is unknown; taking 0", what, name_of(f, net));
    vec_push(p, &f->netlist->assumptions, pool_printf(p, "%s %s 0 (unknown in %s)", name_of(f, net), verb, where.file));
}

static node_id join(netlist *n, node_kind kind, node_id so_far, node_id next) {
    return so_far == NO_NODE ? next : netlist_add(n, (node){.kind = (uint8_t)kind, .a = so_far, .b = next});
}

static node_id lower_gate(finisher *f, gate_kind kind, const node_id *pins, size_t count) {
    netlist *n = f->netlist;
    node_kind joint = kind == GATE_AND || kind == GATE_NAND ? NODE_AND : NODE_OR;
    node_id result = pins[0];
    for (size_t i = 1; i < count; i++)
        result = kind >= GATE_XOR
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

static void lower(finisher *f, net_id net) {
    net_record *r = &f->nets[net];
    netlist *n = f->netlist;
    vec_reserve(f->scratch, &f->operands, r->pin_count);
    node_id *pins = f->operands.at, first = netlist_size(n), result = CONSTANT_0;
    for (uint32_t i = 0; i < r->pin_count; i++) pins[i] = f->nets[pin_of(f, net, i)].node;
    switch (r->driver) {
    case BY_BUFFER: result = pins[0]; break;
    case BY_TABLE: result = table_lower(&f->tables, n, r->function, pins); break;
    case BY_GATE: result = lower_gate(f, r->detail, pins, r->pin_count); break;
    case BY_COVER: result = lower_cover(f, r, pins); break;
    default: assume_zero(f, net, "the constant", "is");
    }
    if (r->name) {
        bool is_site = result >= first;
        if (!is_site) result = netlist_buf(n, result);
        n->nodes.at[result].name = r->name;
        n->nodes.at[result].site = is_site;
    }
    for (node_id id = first; id < netlist_size(n); id++) n->nodes.at[id].block = r->block;
    r->node = result;
}

static _Noreturn void refuse_loop(finisher *f, net_id net) {
    text names = {.pool = f->scratch};
    size_t shown = 0;
    net_id named = net;
    for (size_t i = f->path.count; i-- > 0;) {
        net_id member = f->path.at[i].net;
        if (f->nets[member].name && shown++ < LOOP_NAMES_SHOWN) {
            text_printf(&names, "%s'%s'", names.count ? " -> " : "", name_of(f, member));
            named = member;
        }
        if (member == net) break;
    }
    fail_at(f->scratch, net_place(f->builder, named), "a combinational loop: %s%s; every loop must pass a flip-flop",
            text_string(&names), shown > LOOP_NAMES_SHOWN ? " -> ..." : "");
}

static void enter(finisher *f, net_id net, net_id reader) {
    net_record *r = &f->nets[net];
    if (r->driver == BY_NOTHING)
        fail_at(f->scratch, net_place(f->builder, net), "nothing drives '%s'", name_of(f, net));
    if (r->driver == BY_CLOCK)
        fail_at(f->scratch, net_place(f->builder, reader), "the clock '%s' is used as data by '%s'", name_of(f, net),
                name_of(f, reader));
    if (r->open) refuse_loop(f, net);
    r->open = true;
    vec_push(f->scratch, &f->path, (visit){.net = net});
}

static node_id node_of(finisher *f, net_id root, net_id reader) {
    if (f->nets[root].node == NO_NODE) enter(f, root, reader);
    while (f->path.count) {
        visit *top = &vec_last(&f->path);
        if (top->next_pin == f->nets[top->net].pin_count) {
            lower(f, vec_pop(&f->path).net);
            continue;
        }
        net_id pin = pin_of(f, top->net, top->next_pin++);
        if (f->nets[pin].node == NO_NODE) enter(f, pin, top->net);
    }
    return f->nets[root].node;
}

/* Files are full of aliases of the clock and of nothing, which do no harm until something reads them. */
static bool waits_for_a_reader(finisher *f, net_id net) {
    if (!f->nets[net].name) return true;
    driver_kind driver = f->nets[origin(f, net)].driver;
    return driver == BY_NOTHING || driver == BY_CLOCK || driver == BY_UNKNOWN;
}

netlist *builder_finish(builder *b) {
    builder_state *s = b->state;
    netlist *n = b->netlist;
    finisher f = {.builder = b, .scratch = s->scratch, .netlist = n, .nets = s->nets.at, .pins = s->pins.at};
    f.origins = NEW_ARRAY(s->scratch, net_id, s->nets.count);
    f.tables.known.pool = s->scratch;
    find_clock(&f);
    vec_each (input, &s->inputs)
        if (f.nets[*input].driver == BY_INPUT) f.nets[*input].node = netlist_input(n, f.nets[*input].name);
    vec_each (cell, &s->cells) {
        net_record *r = &f.nets[*cell];
        r->node = netlist_cell(n, r->name, r->detail == START_1);
        n->nodes.at[r->node].block = r->block;
        n->nodes.at[r->node].site = r->name != NO_NAME;
        if (r->detail == START_UNKNOWN) assume_zero(&f, *cell, "the start value of", "starts at");
    }
    vec_each (gate, &s->gates)
        if (!waits_for_a_reader(&f, *gate)) node_of(&f, *gate, *gate);
    vec_each (cell, &s->cells) netlist_latch(n, f.nets[*cell].node, node_of(&f, pin_of(&f, *cell, 0), *cell));
    vec_each (output, &s->outputs) netlist_output(n, output->name, node_of(&f, output->node, output->node));
    if (f.unknowns > WARNINGS_SHOWN)
        warn_at(n->pool, (place){.file = b->here.file}, "%zu more unknown values are taken as 0",
                f.unknowns - WARNINGS_SHOWN);
    pool_free(s->scratch);
    return n;
}
