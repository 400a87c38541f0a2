/* Collects the nets of a draft and their definitions, in whatever order a reader meets them. */
#include "formats/draft/state.h"

#include <string.h>

enum { POLL_INTERVAL = 1 << 16 };

builder *builder_new(pool *p, const char *file_name, const char *circuit_name) {
    pool *scratch = pool_new(p);
    builder_state *s = NEW(scratch, builder_state);
    *s = (builder_state){.scratch = scratch,
                         .output_nets.pool = scratch,
                         .name_uses.pool = scratch,
                         .supplies.pool = scratch,
                         .name.pool = scratch,
                         .rows.pool = scratch,
                         .files = names_new(p)};
    vec_push(scratch, &s->nets, (net_record){.node = NO_NODE});
    builder *b = NEW(scratch, builder);
    *b = (builder){.netlist = netlist_new(p, circuit_name), .here.file = file_name, .state = s};
    return b;
}

static void note_place(builder *b, net_record *net) {
    builder_state *s = b->state;
    if (b->here.file != s->latest_file) {
        s->latest_file = b->here.file;
        s->latest_file_id = b->here.file ? names_add(s->files, b->here.file) : NO_NAME;
    }
    net->file = s->latest_file_id;
    net->line = (uint32_t)b->here.line;
    net->column = (uint32_t)b->here.column;
}

place net_place(const builder *b, net_id net) {
    const net_record *r = &b->state->nets.at[net];
    return (place){names_text(b->state->files, r->file), r->line, r->column};
}

net_id builder_inner_net(builder *b) {
    builder_state *s = b->state;
    if (s->nets.count > MOST_NODES) fail_at(s->scratch, b->here, "too many signals: the limit is %d", MOST_NODES);
    if (s->nets.count % POLL_INTERVAL == 0) pool_poll(s->scratch);
    vec_push(s->scratch, &s->nets, (net_record){.node = NO_NODE});
    note_place(b, &vec_last(&s->nets));
    return (net_id)s->nets.count - 1;
}

static net_id *net_with_name(builder_state *s, name_id name) {
    while (s->net_of_name.count <= name) vec_push(s->scratch, &s->net_of_name, NO_NET);
    return &s->net_of_name.at[name];
}

net_id builder_net(builder *b, const char *name, size_t length) {
    builder_state *s = b->state;
    name_id id = names_intern(b->netlist->names, name, length);
    if (!id) fail_at(s->scratch, b->here, "a signal needs a name");
    if (!*net_with_name(s, id)) {
        s->net_of_name.at[id] = builder_inner_net(b);
        vec_last(&s->nets).name = id;
    }
    return s->net_of_name.at[id];
}

const char *builder_net_name(const builder *b, net_id net) {
    name_id name = b->state->nets.at[net].name;
    return name ? names_text(b->netlist->names, name) : "(unnamed)";
}

void net_claim_name(builder *b, net_id net, name_id wished) {
    builder_state *s = b->state;
    name_id name = wished;
    while (!name || *net_with_name(s, name)) {
        s->name.count = 0;
        text_printf(&s->name, "%s#%u", names_text(b->netlist->names, wished), ++*map_at(&s->name_uses, wished, 1));
        name = names_add(b->netlist->names, s->name.at);
    }
    *net_with_name(s, name) = net;
    s->nets.at[net].name = name;
}

void builder_name(builder *b, net_id net, const char *wish) {
    if (builder_has_name(b, net)) return;
    net_claim_name(b, net, names_add(b->netlist->names, wish));
    if (!builder_is_driven(b, net)) note_place(b, &b->state->nets.at[net]);
}

void builder_name_incidental(builder *b, net_id net, const char *wish) {
    if (builder_has_name(b, net)) return;
    b->state->nets.at[net].incidental = true;
    b->state->nets.at[net].name = names_add(b->netlist->names, wish);
}

void builder_hide(builder *b, net_id net) { b->state->nets.at[net].hidden = true; }

void builder_begin_instance(builder *b) {
    b->state->instance_count++;
    b->state->in_instance = true;
}

void builder_end_instance(builder *b) { b->state->in_instance = false; }

net_id builder_take_name(builder *b, net_id net) {
    if (builder_is_driven(b, net)) return net; /* so that defining it is refused by name */
    net_id heir = builder_inner_net(b);
    b->state->nets.at[heir].name = b->state->nets.at[net].name;
    b->state->nets.at[net].name = NO_NAME;
    return heir;
}

bool builder_has_name(const builder *b, net_id net) { return b->state->nets.at[net].name != NO_NAME; }

bool builder_is_driven(const builder *b, net_id net) { return b->state->nets.at[net].driver != BY_NOTHING; }

void builder_array_pin(builder *b, net_id net, bool is_output) {
    vec_push(b->state->scratch, is_output ? &b->state->array_outputs : &b->state->array_inputs, net);
}

void builder_keep(builder *b, net_id net) { vec_push(b->state->scratch, &b->state->kept, net); }

static net_record *define(builder *b, net_id net, driver_kind driver, const net_id *pins, size_t count) {
    builder_state *s = b->state;
    net_record *r = &s->nets.at[net];
    if (r->driver)
        fail_at(s->scratch, b->here, "'%s' is driven twice: it is already %s on line %u", builder_net_name(b, net),
                r->driver == BY_INPUT ? "an input" : "defined", r->line);
    if (s->pins.count + count > MOST_NODES * (size_t)4)
        fail_at(s->scratch, b->here, "the circuit is too large: the limit is %d gates", MOST_GATES);
    note_place(b, r);
    r->driver = (uint8_t)driver;
    r->block = b->block;
    r->instantiated = s->in_instance && r->name;
    if (r->instantiated) vec_push(s->scratch, &s->instances, (instance_note){s->instance_count, net});
    r->first_pin = (uint32_t)s->pins.count;
    r->pin_count = (uint32_t)count;
    u32_append(s->scratch, &s->pins, pins, count);
    u32_vec *list = driver == BY_INPUT ? &s->inputs : driver == BY_CELL ? &s->cells : &s->gates;
    vec_push(s->scratch, list, net);
    return r;
}

void builder_input(builder *b, net_id net) { define(b, net, BY_INPUT, NULL, 0); }

void builder_output(builder *b, name_id name, net_id net) {
    builder_state *s = b->state;
    uint32_t *known = map_at(&s->output_nets, name, NO_NET);
    if (*known == net) return;
    if (*known) fail_at(s->scratch, b->here, "two outputs are named '%s'", names_text(b->netlist->names, name));
    *known = net;
    vec_push(s->scratch, &s->outputs, (port){name, net});
}

void builder_cell(builder *b, net_id net, net_id next, start_value start, net_id clock, bool falling_edge) {
    net_record *r =
        define(b, net, BY_CELL, (net_id[2 + 2 * ASYNCHRONOUS_PINS]){next, clock}, 2 + 2 * ASYNCHRONOUS_PINS);
    r->pin_count = 2;
    r->detail = (uint8_t)start;
    r->falling_edge = falling_edge;
}

void builder_asynchronous(builder *b, net_id cell, net_id control, bool level, net_id value) {
    net_record *r = &b->state->nets.at[cell];
    r->levels |= (uint8_t)(level << (r->pin_count - 2));
    b->state->pins.at[r->first_pin + r->pin_count++] = control;
    b->state->pins.at[r->first_pin + r->pin_count++] = value;
    b->state->nets.at[control].asynchronous = true;
}

void builder_seen_as(builder *b, net_id cell, net_id seen, bool is_latch) {
    b->state->nets.at[cell].seen = seen;
    b->state->nets.at[cell].is_latch = is_latch;
}

void builder_refuse(builder *b, net_id net, const char *diagnostic) {
    define(b, net, BY_REFUSAL, NULL, 0)->function = b->state->rows.count;
    text_bytes(&b->state->rows, diagnostic, strlen(diagnostic) + 1);
}

static const char *lasting(builder *b, const char *string) {
    return names_text(b->state->files, names_add(b->state->files, string));
}

void builder_proviso(builder *b, const proviso *own, truth_table condition, const net_id *pins, size_t count,
                     net_id subject) {
    builder_state *s = b->state;
    /* Nearly every cell has the same supplies. */
    bool is_plain_supply = is_supply(own) && count == 1 && condition == pin_truth[0];
    if (is_plain_supply && (*map_at(&s->supplies, 2 * (uint64_t)pins[0] + (own->kind == PROVISO_POWER), 0))++) return;
    proviso_note note = {.proviso = *own, .condition = condition, .pin_count = count, .subject = subject};
    note.proviso.text = lasting(b, own->text);
    note.proviso.where.file = lasting(b, own->where.file);
    memcpy(note.pins, pins, count * sizeof *pins);
    vec_push(s->scratch, &s->provisos, note);
}

void builder_clock(builder *b, net_id net) { vec_push(b->state->scratch, &b->state->clocks, net); }

void builder_constant(builder *b, net_id net, start_value value) {
    if (value == START_UNKNOWN)
        define(b, net, BY_UNKNOWN, NULL, 0);
    else
        builder_table(b, net, value == START_1, NULL, 0);
}

void builder_gate(builder *b, net_id net, gate_kind kind, const net_id *pins, size_t count) {
    if ((kind == GATE_XOR || kind == GATE_XNOR) && count <= TABLE_PINS) {
        truth_table truth = kind == GATE_XNOR ? UINT64_MAX : 0;
        for (size_t i = 0; i < count; i++) truth ^= pin_truth[i];
        builder_table(b, net, truth, pins, count);
    } else {
        define(b, net, kind == GATE_BUF ? BY_BUFFER : BY_GATE, pins, count)->detail = (uint8_t)kind;
    }
}

void builder_table(builder *b, net_id net, truth_table truth, const net_id *pins, size_t count) {
    truth = truth_widen(truth, count);
    for (size_t i = 0; i < count; i++) {
        if (truth != pin_truth[i]) continue;
        define(b, net, BY_BUFFER, &pins[i], 1);
        return;
    }
    define(b, net, BY_TABLE, pins, count)->function = truth;
}

void builder_cover(builder *b, net_id net, const char *rows, size_t row_count, bool value, const net_id *pins,
                   size_t count) {
    if (count <= TABLE_PINS) {
        truth_table truth = cover_truth(rows, row_count, count);
        builder_table(b, net, value ? truth : ~truth, pins, count);
        return;
    }
    net_record *r = define(b, net, BY_COVER, pins, count);
    r->function = b->state->rows.count;
    r->row_count = (uint32_t)row_count;
    r->detail = value;
    text_bytes(&b->state->rows, rows, row_count * count);
}
