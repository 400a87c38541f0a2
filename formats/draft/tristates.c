/* Turns tristates into two-valued logic. Nets that buffers and inout ports connect are one wire. A driver that may
 * float becomes its value, with 0 in place of z, and an enable that the same multiplexers choose. The readers of its
 * wire then read the wire's level: the input of a pad, or the value of the one driver that is enabled. */
#include "formats/draft/tristates.h"

#include <string.h>

#include "formats/draft/state.h"
#include "netlist/bus.h"
#include "netlist/pads.h"

enum { DATA_PINS = 2 }; /* of a multiplexer */

/* What is known of a net, and of its wire if it is the wire's root. */
typedef struct {
    net_id parent;
    net_id enable, next_driver;
    bool floats, is_multiplexer, has_own_enable, is_resolved;
    /* Of the wire: */
    bool is_output, is_inout, has_level;
    net_id first_driver, level;
    net_id out, oe;
} net_facts;

typedef struct {
    builder *builder;
    builder_state *state;
    pool *pool;
    net_facts *facts;
    net_id net_count; /* before this step added any */
    size_t pin_count;
    u32_vec unresolved;      /* multiplexers whose enables have no definition yet */
    VEC(net_pair) kept_pins; /* positions in the state's pins, with the drivers that they must go on reading */
    name_table *pad_ports;
    net_id *holders; /* for each name, the net that has it */
} resolver;

net_id builder_shared(builder *b, net_id net) {
    if (!builder_is_driven(b, net)) return net;
    net_id own = builder_inner_net(b);
    builder_join(b, own, net);
    return own;
}

void builder_join(builder *b, net_id inside, net_id outside) {
    vec_push(b->state->scratch, &b->state->joins, (net_pair){inside, outside});
}

void builder_inout(builder *b, net_id net) {
    vec_push(b->state->scratch, &b->state->inouts, (port){b->state->nets.at[net].name, net});
}

static const char *floating_refusal(builder *b, net_id net) {
    pool *p = b->state->scratch;
    return pool_printf(p, "%s may be z, but a tristate must drive a port or share its wire; use a multiplexer",
                       builder_has_name(b, net) ? pool_printf(p, "'%s'", builder_net_name(b, net)) : "a value");
}

void builder_float(builder *b, net_id net) {
    builder_refuse(b, net, floating_refusal(b, net));
    vec_push(b->state->scratch, &b->state->floating, net);
}

void builder_may_pass_z(builder *b, net_id net) { vec_push(b->state->scratch, &b->state->multiplexers, net); }

void builder_tristate(builder *b, net_id net, net_id value, net_id enable) {
    net_id z = builder_inner_net(b);
    builder_float(b, z);
    builder_table(b, net, (pin_truth[0] & ~pin_truth[2]) | (pin_truth[1] & pin_truth[2]), (net_id[]){z, value, enable},
                  DATA_PINS + 1);
    builder_may_pass_z(b, net);
}

void builder_enable(builder *b, net_id net, net_id enable) {
    vec_push(b->state->scratch, &b->state->enables, (net_pair){net, enable});
}

static net_record *record_of(const resolver *r, net_id net) { return &r->state->nets.at[net]; }

static net_id *pins_of(const resolver *r, net_id net) { return &r->state->pins.at[record_of(r, net)->first_pin]; }

static net_id root_of(resolver *r, net_id net) {
    while (r->facts[net].parent != net) net = r->facts[net].parent = r->facts[r->facts[net].parent].parent;
    return net;
}

static net_facts *wire_of(resolver *r, net_id net) { return &r->facts[root_of(r, net)]; }

static bool is_alias(const net_record *own) { return own->driver == BY_BUFFER && !own->instantiated; }

/* BLIF has an inout port as an input and an output of one name. */
static void find_blif_inouts(builder_state *s) {
    hash_map is_shared = {.pool = s->scratch};
    vec_each (join, &s->joins) map_at(&is_shared, join->second, 1);
    size_t outputs = 0, inputs = 0;
    vec_each (output, &s->outputs) {
        net_record *own = &s->nets.at[output->node];
        if (own->driver == BY_INPUT && own->name == output->name && map_find(&is_shared, output->node)) {
            own->driver = BY_NOTHING;
            vec_push(s->scratch, &s->inouts, *output);
        } else {
            s->outputs.at[outputs++] = *output;
        }
    }
    vec_each (input, &s->inputs)
        if (s->nets.at[*input].driver == BY_INPUT) s->inputs.at[inputs++] = *input;
    s->outputs.count = outputs;
    s->inputs.count = inputs;
}

static void find_wires(resolver *r) {
    builder_state *s = r->state;
    for (net_id net = 0; net < r->net_count; net++) r->facts[net].parent = net;
    for (net_id net = 1; net < r->net_count; net++)
        if (is_alias(record_of(r, net))) wire_of(r, net)->parent = root_of(r, *pins_of(r, net));
    vec_each (join, &s->joins) wire_of(r, join->first)->parent = root_of(r, join->second);
    for (net_id net = r->net_count; net-- > 1;) {
        if (record_of(r, net)->driver == BY_NOTHING || is_alias(record_of(r, net))) continue;
        r->facts[net].next_driver = wire_of(r, net)->first_driver;
        wire_of(r, net)->first_driver = net;
    }
    vec_each (output, &s->outputs) wire_of(r, output->node)->is_output = true;
    vec_each (inout, &s->inouts) {
        if (wire_of(r, inout->node)->is_inout && !wire_of(r, inout->node)->first_driver)
            fail_at(r->pool, net_place(r->builder, inout->node),
                    "the inout port '%s' is joined to another; drive one of them",
                    builder_net_name(r->builder, inout->node));
        wire_of(r, inout->node)->is_inout = true;
    }
}

/* The driver whose z the multiplexer's pin passes on, if any. A cell of a netlist passes only its own. */
static net_id floating_operand(resolver *r, net_id multiplexer, unsigned pin) {
    const net_facts *wire = wire_of(r, pins_of(r, multiplexer)[pin]);
    const net_facts *driver = &r->facts[wire->first_driver];
    if (!driver->floats || driver->next_driver || wire->is_output || wire->is_inout) return NO_NET;
    bool is_constant = !driver->is_multiplexer && !driver->has_own_enable;
    return is_constant || !record_of(r, multiplexer)->instantiated ? wire->first_driver : NO_NET;
}

static void find_floating_drivers(resolver *r) {
    vec_each (z, &r->state->floating) r->facts[*z].floats = true;
    vec_each (own, &r->state->enables) {
        r->facts[own->first].floats = r->facts[own->first].has_own_enable = true;
        r->facts[own->first].enable = own->second;
    }
    for (bool grows = r->state->floating.count > 0; grows; pool_poll(r->pool)) {
        grows = false;
        vec_each (net, &r->state->multiplexers) {
            net_facts *own = &r->facts[*net];
            if (own->floats || !(floating_operand(r, *net, 0) || floating_operand(r, *net, 1))) continue;
            own->floats = own->is_multiplexer = grows = true;
        }
    }
}

static net_id add_table(resolver *r, truth_table truth, const net_id *pins, size_t count) {
    net_id net = builder_inner_net(r->builder);
    builder_table(r->builder, net, truth, pins, count);
    builder_hide(r->builder, net);
    return net;
}

static net_id add_constant(resolver *r, start_value value) {
    net_id net = builder_inner_net(r->builder);
    builder_constant(r->builder, net, value);
    return net;
}

static net_id add_or(resolver *r, net_id so_far, net_id next) {
    return so_far ? add_table(r, pin_truth[0] | pin_truth[1], (net_id[]){so_far, next}, 2) : next;
}

/* From here on the driver is 0 while it floats, unless it has its own enable. */
static net_id enable_of(resolver *r, net_id driver) {
    net_facts *own = &r->facts[driver];
    if (own->is_resolved) return own->enable;
    own->is_resolved = true;
    if (own->has_own_enable) return own->enable;
    if (own->is_multiplexer) {
        vec_push(r->pool, &r->unresolved, driver);
        return own->enable = builder_inner_net(r->builder);
    }
    record_of(r, driver)->driver = BY_TABLE;
    record_of(r, driver)->function = 0;
    return own->enable = add_constant(r, START_0);
}

static net_id value_of(resolver *r, net_id driver) {
    const net_facts *own = &r->facts[driver];
    return own->has_own_enable ? add_table(r, pin_truth[0] & pin_truth[1], (net_id[]){driver, own->enable}, 2) : driver;
}

static void set_level(resolver *r, net_id net, net_id level) {
    wire_of(r, net)->level = level;
    wire_of(r, net)->has_level = true;
}

static void resolve_multiplexer(resolver *r, net_id net) {
    builder *b = r->builder;
    b->here = net_place(b, net);
    b->block = record_of(r, net)->block;
    net_id pins[DATA_PINS + 1] = {[DATA_PINS] = pins_of(r, net)[DATA_PINS]};
    truth_table truth = record_of(r, net)->function, values[] = {pin_truth[0], pin_truth[1], pin_truth[DATA_PINS]};
    for (unsigned pin = 0; pin < DATA_PINS; pin++) {
        net_id operand = floating_operand(r, net, pin);
        pins[pin] = operand ? enable_of(r, operand) : add_constant(r, START_1);
        if (!operand) continue;
        if (!r->facts[operand].is_multiplexer && !r->facts[operand].has_own_enable) values[pin] = 0;
        vec_push(r->pool, &r->kept_pins, (net_pair){record_of(r, net)->first_pin + pin, value_of(r, operand)});
        if (wire_of(r, operand)->has_level) continue;
        set_level(r, operand, builder_inner_net(b));
        builder_refuse(b, wire_of(r, operand)->level, floating_refusal(b, operand));
    }
    record_of(r, net)->function = truth_apply(truth, values, COUNT_OF(values));
    builder_table(b, r->facts[net].enable, truth, pins, DATA_PINS + 1);
    builder_hide(b, r->facts[net].enable);
}

/* Whether some driver pulls the wire up, and whether some pulls it down. */
static net_pair pulls_of(resolver *r, const net_facts *wire) {
    net_pair pulls = {0};
    for (net_id driver = wire->first_driver; driver; driver = r->facts[driver].next_driver) {
        net_id pins[] = {enable_of(r, driver), value_of(r, driver)};
        pulls.first = add_or(r, pulls.first, pins[1]);
        pulls.second = add_or(r, pulls.second, add_table(r, pin_truth[0] & ~pin_truth[1], pins, 2));
    }
    return pulls;
}

/* Two drivers that fight make an unknown value. In a circuit that faults strike, they make the value 1 with the enable
 * 0, which no source delivers. */
static void resolve_pad(resolver *r, net_facts *wire) {
    net_id driver = wire->first_driver;
    if (wire->oe) return;
    if (!r->facts[driver].floats) {
        wire->out = driver ? driver : add_constant(r, START_0);
        wire->oe = add_constant(r, driver ? START_1 : START_0);
    } else if (!r->facts[driver].next_driver) {
        wire->oe = enable_of(r, driver);
        wire->out = value_of(r, driver);
    } else {
        net_pair pulls = pulls_of(r, wire);
        bool is_struck = r->builder->is_struck;
        net_id pins[] = {pulls.first, pulls.second, add_constant(r, is_struck ? START_1 : START_UNKNOWN)};
        wire->oe = add_table(r, is_struck ? pin_truth[0] ^ pin_truth[1] : pin_truth[0] | pin_truth[1], pins, 2);
        wire->out = add_table(r, pin_truth[0] & (~pin_truth[1] | pin_truth[2]), pins, COUNT_OF(pins));
    }
}

static net_id named_member(resolver *r, const net_facts *wire) {
    for (net_id net = 1; net < r->net_count; net++)
        if (wire_of(r, net) == wire && builder_has_name(r->builder, net) && !record_of(r, net)->incidental) return net;
    return wire->first_driver;
}

/* What a floating wire shows after a fault on an enable is no matter of logic, so only a source may have one. */
static void resolve_bus(resolver *r, net_facts *wire) {
    builder *b = r->builder;
    if (b->is_struck)
        fail_at(r->pool, b->here,
                "'%s' is a tristate bus inside the circuit, which a fault could leave floating; use a multiplexer",
                builder_net_name(b, named_member(r, wire)));
    net_pair pulls = pulls_of(r, wire);
    truth_table is_clear = pin_truth[0] ^ pin_truth[1];
    net_id pins[] = {pulls.first, pulls.second, add_constant(r, START_UNKNOWN)};
    set_level(r, wire->first_driver,
              add_table(r, (is_clear & pin_truth[0]) | (~is_clear & pin_truth[2]), pins, COUNT_OF(pins)));
    proviso as_logic = {PROVISO_ASSUMED, b->here, "a tristate bus inside the circuit is built as a multiplexer"};
    builder_proviso(b, &as_logic, UINT64_MAX, pins, 0, wire->level);
}

static void resolve_shared_wire(resolver *r, net_facts *wire) {
    builder *b = r->builder;
    b->here = net_place(b, r->facts[wire->first_driver].next_driver);
    for (net_id driver = wire->first_driver; driver; driver = r->facts[driver].next_driver)
        if (!r->facts[driver].floats)
            fail_at(r->pool, b->here, "'%s' is driven twice: it is already %s on line %u",
                    builder_net_name(b, named_member(r, wire)),
                    record_of(r, wire->first_driver)->driver == BY_INPUT ? "an input" : "defined",
                    record_of(r, wire->first_driver)->line);
    if (!wire->is_output && !wire->is_inout) resolve_bus(r, wire);
}

static size_t path_length(const resolver *r, net_id net) {
    return strlen(names_text(r->builder->netlist->names, record_of(r, net)->block));
}

/* A tristate alone at the output of an instance, as in a RAM's model, is a bus with one driver. Within a module, a z
 * that a register reads is meant to float a pad later. */
static void resolve_lone_tristates(resolver *r) {
    for (net_id net = 1; !r->builder->is_struck && net < r->net_count; net++) {
        net_facts *wire = wire_of(r, net);
        const net_facts *driver = &r->facts[wire->first_driver];
        if (!driver->is_multiplexer || wire->has_level || wire->is_output || wire->is_inout) continue;
        if (!is_alias(record_of(r, net)) || path_length(r, net) >= path_length(r, wire->first_driver)) continue;
        r->builder->here = net_place(r->builder, wire->first_driver);
        resolve_bus(r, wire);
    }
}

static name_id port_of(resolver *r, name_id bit, bool add) {
    const char *name = names_text(r->builder->netlist->names, bit);
    size_t stem = bus_split(name, strlen(name), &(int32_t){0}), length = stem ? stem : strlen(name);
    return add ? names_intern(r->pad_ports, name, length) : names_find(r->pad_ports, name, length);
}

/* An output on the wire of an inout port shows that port's level. */
static bool floats_as_output(resolver *r, const net_facts *wire) {
    return r->facts[wire->first_driver].floats && !wire->is_inout;
}

/* A port has one direction, so if one of its bits is a pad, all are. */
static void find_pad_ports(resolver *r) {
    vec_each (output, &r->state->outputs)
        if (floats_as_output(r, wire_of(r, output->node))) port_of(r, output->name, true);
    vec_each (inout, &r->state->inouts)
        if (wire_of(r, inout->node)->first_driver) port_of(r, inout->name, true);
    vec_each (declared, &r->builder->netlist->declared) declared->is_pad = is_pad(r->pad_ports, declared->name);
}

static name_id prefixed(resolver *r, const char *prefix, name_id name) {
    name_table *names = r->builder->netlist->names;
    return names_add(names, pool_printf(r->pool, "%s%s", prefix, names_text(names, name)));
}

/* A driver that has the name so far takes that of the pad's value. */
static net_id add_input_named(resolver *r, name_id name) {
    builder *b = r->builder;
    net_id holder = r->holders[name];
    if (holder && record_of(r, holder)->driver != BY_INPUT) {
        net_record *own = record_of(r, holder);
        r->state->net_of_name.at[name] = own->name = NO_NAME;
        if (own->driver != BY_NOTHING && !is_alias(own)) net_claim_name(b, holder, prefixed(r, PAD_VALUE, name));
    }
    net_id input = builder_inner_net(b);
    net_claim_name(b, input, name);
    builder_input(b, input);
    return input;
}

/* Nothing outside drives an output, so there the circuit reads back its own value. */
static void add_pad(resolver *r, name_id name, net_id net, bool is_inout) {
    builder *b = r->builder;
    b->here = net_place(b, net);
    b->block = NO_NAME;
    net_facts *wire = wire_of(r, net);
    net_id input = add_input_named(r, name);
    if (wire->is_inout && !is_inout) {
        builder_output(b, prefixed(r, PAD_VALUE, name), net);
        builder_output(b, prefixed(r, PAD_ENABLE, name), add_constant(r, START_1));
        return;
    }
    resolve_pad(r, wire);
    if (!wire->first_driver && !is_inout) wire->out = wire->oe = add_constant(r, START_UNKNOWN);
    builder_output(b, prefixed(r, PAD_VALUE, name), add_table(r, pin_truth[0], &wire->out, 1));
    builder_output(b, prefixed(r, PAD_ENABLE, name), add_table(r, pin_truth[0], &wire->oe, 1));
    if (wire->has_level && is_inout)
        fail_at(r->pool, b->here, "the inout port '%s' is joined to another; give each its own driver",
                builder_net_name(b, input));
    if (wire->has_level || (wire->first_driver && !r->facts[wire->first_driver].floats)) return;
    truth_table read_back = pin_truth[0] | (~pin_truth[1] & pin_truth[2]);
    set_level(r, net, is_inout ? input : add_table(r, read_back, (net_id[]){wire->out, wire->oe, input}, 3));
}

static void add_ports(resolver *r) {
    builder_state *s = r->state;
    size_t count = s->outputs.count;
    port *outputs = pool_copy(r->pool, s->outputs.at, count, sizeof *outputs);
    s->outputs.count = 0;
    r->holders = NEW_ARRAY(r->pool, net_id, names_count(r->builder->netlist->names));
    for (net_id net = 1; net < r->net_count; net++)
        if (!record_of(r, net)->incidental) r->holders[record_of(r, net)->name] = net;
    vec_each (inout, &s->inouts) {
        name_id name = inout->name;
        if (port_of(r, name, false)) continue;
        r->builder->here = net_place(r->builder, inout->node);
        net_id input = builder_is_driven(r->builder, inout->node) ? add_input_named(r, name) : inout->node;
        if (input == inout->node) builder_input(r->builder, input);
        wire_of(r, inout->node)->first_driver = input == inout->node ? input : NO_NET;
        if (input != inout->node) set_level(r, inout->node, input);
    }
    for (const port *own = outputs; own < outputs + count; own++)
        if (port_of(r, own->name, false))
            add_pad(r, own->name, own->node, false);
        else
            vec_push(r->pool, &s->outputs, *own);
    vec_each (inout, &s->inouts)
        if (port_of(r, inout->name, false)) add_pad(r, inout->name, inout->node, true);
}

static void read_level(resolver *r, net_id *net) {
    if (*net < r->net_count && wire_of(r, *net)->has_level) *net = wire_of(r, *net)->level;
}

static void connect_end(resolver *r, net_id net, net_id other_end) {
    const net_facts *wire = wire_of(r, net);
    if (builder_is_driven(r->builder, net) || (!wire->has_level && !wire->first_driver)) return;
    net_id source = wire->has_level ? wire->level : wire->first_driver, behind = other_end;
    for (net_id steps = 0; !wire->has_level && is_alias(record_of(r, behind)) && steps < r->net_count; steps++)
        behind = *pins_of(r, behind);
    r->builder->here = net_place(r->builder, net);
    builder_gate(r->builder, net, GATE_BUF, behind == source ? &other_end : &source, 1);
}

static void redirect_readers(resolver *r) {
    builder_state *s = r->state;
    for (size_t i = 0; i < r->pin_count; i++) read_level(r, &s->pins.at[i]);
    vec_each (pin, &r->kept_pins) s->pins.at[pin->first] = pin->second;
    vec_each (output, &s->outputs) read_level(r, &output->node);
    vec_each (join, &s->joins) connect_end(r, join->first, join->second);
    for (net_id net = 1; net < r->net_count; net++) connect_end(r, net, net);
    size_t kept = 0;
    vec_each (note, &s->provisos)
        if (note->proviso.kind != PROVISO_FLOATING || !r->facts[note->subject].is_resolved)
            s->provisos.at[kept++] = *note;
    s->provisos.count = kept;
}

void tristates_resolve(builder *b) {
    builder_state *s = b->state;
    if (!s->joins.count && !s->inouts.count && !s->floating.count && !s->enables.count) return;
    find_blif_inouts(s);
    resolver r = {b,
                  s,
                  s->scratch,
                  NEW_ARRAY(s->scratch, net_facts, s->nets.count),
                  (net_id)s->nets.count,
                  s->pins.count,
                  .pad_ports = names_new(s->scratch)};
    find_wires(&r);
    find_floating_drivers(&r);
    for (net_id net = 1; net < r.net_count; net++)
        if (r.facts[net].parent == net && r.facts[r.facts[net].first_driver].next_driver)
            resolve_shared_wire(&r, &r.facts[net]);
    find_pad_ports(&r);
    add_ports(&r);
    resolve_lone_tristates(&r);
    u32_vec selects = {0};
    while (r.unresolved.count) {
        net_id net = vec_pop(&r.unresolved);
        resolve_multiplexer(&r, net);
        vec_push(r.pool, &selects, record_of(&r, r.facts[net].enable)->first_pin + DATA_PINS);
    }
    vec_each (position, &selects) read_level(&r, &s->pins.at[*position]);
    redirect_readers(&r);
    pool_release(r.facts);
}
