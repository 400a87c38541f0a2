/* Writes each module of GHDL's netlist as Verilog: its ports, signals and instances. GHDL has an inout port as an
 * output, so the wire that such a port drives is joined to the signal that it is connected to. */
#include <stdlib.h>
#include <string.h>

#include "formats/vhdl/translator.h"
#include "formats/yosys/design.h"

enum { DEEPEST_HIERARCHY = 1000 };

static verilog_module *translation_of(const translator *t, const ghdl_module *m) {
    return &t->modules[m - t->netlist->modules.at];
}

/* A gate that GHDL gives no line of the user's takes that of the one before it. */
static void go_to(translator *t, const ghdl_gate *gate) {
    if (gate->where.line) t->here = gate->where;
}

static bool is_instance(const ghdl_gate *gate) { return gate->type[0] != '$'; }

static const ghdl_module *module_of(translator *t, const ghdl_gate *gate) {
    const ghdl_module *m = ghdl_find_module(t->netlist, gate->type);
    if (!m) translator_refuse(t, gate);
    if (m->has_namesake) {
        const declaration *declared;
        source_name(t, gate->name, &declared);
        m = namesake_for(t, m, declared);
    }
    if (m->inputs.count != gate->inputs.count || m->outputs.count != gate->outputs.count) translator_refuse(t, gate);
    return m;
}

static void add_port(translator *t, const ghdl_port *pin, const char *direction) {
    const declaration *declared;
    const char *name = source_name(t, pin->name, &declared), *member = strstr(pin->name, ".\\");
    if (!name) translator_refuse(t, t->module->gates.at);
    if (member) source_name(t, pool_printf(t->pool, "%.*s", (int)(member - pin->name), pin->name), &declared);
    port_wires own = {pin, direction, .first_wire = (uint32_t)t->wires.count, .order = declared ? declared->number : 0};
    own.bits = named_wires(t, name, declaration_fields(t->declared, declared, member ? member + 2 : NULL, pin->width));
    own.end_wire = (uint32_t)t->wires.count;
    vec_push(t->pool, &translation_of(t, t->module)->ports, own);
}

static int in_source_order(const void *a, const void *b) {
    const port_wires *x = a, *y = b;
    return x->order != y->order ? ORDER(x->order, y->order) : ORDER(x->first_wire, y->first_wire);
}

static void put_ports(translator *t) {
    const ghdl_module *m = t->module;
    const ghdl_gate *self = m->gates.at;
    verilog_module *own = translation_of(t, m);
    for (size_t i = 0; i < m->inputs.count; i++) {
        add_port(t, &m->inputs.at[i], "input");
        t->nets[gate_output(t, self, i)] = vec_last(&own->ports).bits;
    }
    for (size_t i = 0; i < m->outputs.count; i++) {
        const ghdl_gate *pad = net_driver(t, gate_input(t, self, i));
        add_port(t, &m->outputs.at[i], gate_is(pad, "$*inout") ? "inout" : "output");
        for (size_t j = 0; gate_is(pad, "$*inout") && j < pad->outputs.count; j++)
            t->nets[pad->outputs.at[j]] = vec_last(&own->ports).bits;
    }
    port_wires *sorted = pool_copy(t->pool, own->ports.at, own->ports.count, sizeof *sorted);
    items_sort(sorted, own->ports.count, sizeof *sorted, in_source_order);
    put_declaration(t, "module %s(", own->name);
    for (size_t i = 0, written = 0; i < own->ports.count; i++)
        for (uint32_t w = sorted[i].first_wire; w < sorted[i].end_wire; w++)
            put_declaration(t, "%s%s %s", written++ ? ", " : "", sorted[i].direction,
                            wire_declaration(t, &t->wires.at[w]));
    put_declaration(t, ");");
}

static const vhdl_unit *component_of(const translator *t, const ghdl_module *m) {
    const vhdl_unit *component = vhdl_find_unit(t->design, UNIT_COMPONENT, m->name + 1);
    return component ? component : vhdl_find_unit(t->design, UNIT_ENTITY, m->name + 1);
}

static const vhdl_interface *interface_of(const translator *t, const ghdl_module *m, const char *name) {
    const vhdl_unit *component = component_of(t, m);
    return component ? vhdl_find_interface(component, name) : NULL;
}

static bool is_shared_output(translator *t, const ghdl_gate *gate, size_t position) {
    if (!is_instance(gate)) return gate_is(gate, "$resolver");
    const ghdl_module *m = module_of(t, gate);
    if (m->gates.count)
        return strcmp(translation_of(t, m)->ports.at[m->inputs.count + position].direction, "inout") == 0;
    const vhdl_interface *pin = interface_of(t, m, m->outputs.at[position].name + 1);
    return pin && pin->is_inout;
}

static bool is_signal(const ghdl_gate *gate) {
    const char *last = strrchr(gate->name, '.');
    return gate_is(gate, "$*signal") && (last ? last[1] : *gate->name) == '\\';
}

static void add_outputs(translator *t, const ghdl_gate *gate) {
    if (is_signal(gate)) {
        const declaration *declared;
        const char *name = source_name(t, gate->name, &declared);
        uint32_t net = gate_output(t, gate, 0);
        t->nets[net] = named_wires(t, name, declaration_fields(t->declared, declared, NULL, net_width(t, net)));
    }
    if (gate_is_wiring(gate) || gate_is(gate, "$???edge") || gate_is(gate, "$*inout")) return;
    bool is_register = gate_is(gate, "$*dff") || gate_is(gate, "$mem_rd_sync");
    for (size_t i = gate_is(gate, "$mem*"); i < gate->outputs.count; i++) {
        uint32_t net = gate->outputs.at[i], width = net_width(t, net);
        t->nets[net] = hidden_wire(t, is_register ? "reg" : "wire", width);
        if (width) vec_last(&t->wires).driver = gate;
        if (width && is_shared_output(t, gate, i)) vec_last(&t->wires).joined = NEW_ARRAY(t->pool, wire_bit, width);
    }
}

/* The nets that drive a signal, a resolved net or an inout port. */
static u32_vec drivers_of(const translator *t, const ghdl_gate *gate) {
    if (gate_is(gate, "$resolver")) return gate->inputs;
    if (!is_signal(gate) && !gate_is(gate, "$*inout")) return (u32_vec){0};
    bool keeps_initial_value = !gate_input(t, gate, 0) && gate_is(gate, "$isignal") && gate->inputs.count > 1;
    return (u32_vec){gate->inputs.at + keeps_initial_value, 1, 1};
}

static void join_shared_wires(translator *t, const ghdl_gate *gate) {
    u32_vec drivers = drivers_of(t, gate);
    vec_each (driver, &drivers) {
        bit_vec to = net_bits(t, gate_output(t, gate, 0)), from = net_bits(t, *driver);
        for (size_t i = 0; i < from.count && i < to.count; i++) {
            wire_bit *joined = t->wires.at[from.at[i].wire].joined;
            if (joined && !joined[from.at[i].index].wire && !bit_is(bit_joined(t, to.at[i]), from.at[i]))
                joined[from.at[i].index] = to.at[i];
        }
    }
}

static void put_assignment(translator *t, bit_vec to, bit_vec from, bool may_float) {
    bit_vec left = {0}, right = {0};
    for (size_t i = 0; i < to.count; i++) {
        wire_bit source = i < from.count ? from.at[i] : (wire_bit){0, may_float ? 'z' : 'x'};
        bool drives_nothing = may_float && bit_is(source, (wire_bit){0, 'z'});
        if (drives_nothing ||
            (t->wires.at[source.wire].joined && bit_is(bit_joined(t, source), bit_joined(t, to.at[i]))))
            continue;
        vec_push(t->pool, &left, to.at[i]);
        vec_push(t->pool, &right, source);
        if (t->wires.at[source.wire].is_named) t->wires.at[to.at[i].wire].copied = source.wire;
    }
    if (left.count) put_statement(t, "assign %s = %s;", bits_expression(t, left), bits_expression(t, right));
}

/* A copy of another signal leaves that one the name of their driver. */
static void declare_signal(translator *t, const ghdl_gate *gate) {
    bit_vec bits = net_bits(t, gate_output(t, gate, 0));
    for (size_t i = 0; i < bits.count; i += t->wires.at[bits.at[i].wire].range.width) {
        const verilog_wire *wire = &t->wires.at[bits.at[i].wire];
        put_declaration(t, "%s%swire %s;", gate->kept ? "(* keep *) " : "",
                        wire->copied ? "(* " ALIAS_ATTRIBUTE " *) " : "", wire_declaration(t, wire));
    }
}

/* A VHDL literal as Verilog's libraries take it. */
static const char *generic_value(const translator *t, const declaration *generic) {
    const char *value = generic->value ? generic->value : "";
    size_t length = strlen(value);
    bool is_quoted = length >= 2 && strchr("'\"", *value) && value[length - 1] == *value;
    if (is_quoted && length > 2 && !glob_matches("string*", generic->detail) && strspn(value + 1, "01") == length - 2)
        return pool_printf(t->pool, "%zu'b%.*s", length - 2, (int)length - 2, value + 1);
    if (is_quoted && *value == '"' && strcspn(value + 1, "\"\\") == length - 2) return value;
    if (length && !value[strspn(value, "0123456789+-.e")] && *value != 'e') return value;
    if (strcmp(value, "true") == 0 || strcmp(value, "false") == 0) return *value == 't' ? "1'b1" : "1'b0";
    fail_at(t->pool, t->here, "the generic '%s' of a component without an entity must be a number, a string or bits",
            generic->name);
}

static const char *formal_name(const translator *t, const ghdl_module *m, const char *name) {
    const vhdl_interface *own = interface_of(t, m, name);
    return own ? vhdl_spelling(t->pool, own->name) : name;
}

/* An instance of a library cell or of a Verilog module, with the names as the component spells them. */
static void put_foreign_instance(translator *t, const ghdl_gate *gate, const char *name, const declaration *declared) {
    const ghdl_module *m = module_of(t, gate);
    const vhdl_unit *unit = component_of(t, m);
    const declaration *component = declaration_of_kind(declared, "component");
    if (m->has_generics && !component) fail_at(t->pool, t->here, "GHDL does not tell the generics of this instance");
    string_vec generics = {0}, pins = {0};
    for (size_t i = 0; component && i < component->children.count; i++) {
        const declaration *own = component->children.at[i];
        if (strcmp(own->kind, "generic") == 0)
            vec_push(t->pool, &generics,
                     pool_printf(t->pool, ".\\%s (%s)", formal_name(t, m, own->name), generic_value(t, own)));
    }
    for (size_t i = 0; i < m->inputs.count + m->outputs.count; i++) {
        bool is_input = i < m->inputs.count;
        const ghdl_port *pin = is_input ? &m->inputs.at[i] : &m->outputs.at[i - m->inputs.count];
        uint32_t net = is_input ? gate->inputs.at[i] : gate->outputs.at[i - m->inputs.count];
        if (net_width(t, net))
            vec_push(t->pool, &pins,
                     pool_printf(t->pool, ".\\%s (%s)", formal_name(t, m, pin->name + 1), net_expression(t, net)));
    }
    put_statement(t, "\\%s %s%s%s %s(%s);", unit ? vhdl_spelling(t->pool, unit->name) : m->name + 1,
                  generics.count ? "#(" : "", strings_joined(t->pool, generics, ", ", ", "), generics.count ? ")" : "",
                  name, strings_joined(t->pool, pins, ", ", ", "));
}

static void put_instance(translator *t, const ghdl_gate *gate) {
    const ghdl_module *m = module_of(t, gate);
    const declaration *declared;
    const char *given = source_name(t, gate->name, &declared), *name = new_identifier(t, given ? given : "instance");
    if (!m->gates.count) {
        put_foreign_instance(t, gate, name, declared);
        return;
    }
    const verilog_module *inner = translation_of(t, m);
    string_vec pins = {0};
    for (size_t i = 0; i < inner->ports.count; i++) {
        const port_wires *pin = &inner->ports.at[i];
        bit_vec bits = net_bits(t, i < m->inputs.count ? gate->inputs.at[i] : gate->outputs.at[i - m->inputs.count]);
        if (bits.count && bits.count != pin->bits.count) translator_refuse(t, gate);
        for (size_t first = 0, w = pin->first_wire; first < bits.count; first += t->wires.at[w++].range.width) {
            const verilog_wire *formal = &t->wires.at[w];
            bit_vec actual = bits_slice(bits, first, formal->range.width);
            vec_each (bit, &actual) t->wires.at[bit->wire].clock_delays |= formal->clock_delays;
            vec_push(t->pool, &pins, pool_printf(t->pool, ".%s(%s)", formal->name, bits_expression(t, actual)));
        }
    }
    put_statement(t, "%s %s(%s);", inner->name, name, strings_joined(t->pool, pins, ", ", ", "));
}

/* What follows a variable's write sees the new value at once, so only a signal gets its flip-flops back. */
static bit_vec stored_bits(translator *t, const ghdl_gate *gate, bit_vec from) {
    const declaration *declared = NULL;
    if (t->unclocked_bits && is_signal(gate)) source_name(t, gate->name, &declared);
    if (!declared || strcmp(declared->kind, "signal") != 0) return from;
    bit_vec own = net_bits(t, gate_output(t, gate, 0)), stored = {0};
    bit_vec start = gate_is(gate, "$isignal") ? net_bits(t, gate_input(t, gate, 1)) : (bit_vec){0};
    for (size_t i = 0; i < from.count && i < own.count; i++)
        vec_push(t->pool, &stored,
                 strobes_store(t, own.at[i], from.at[i], i < start.count ? start.at[i] : (wire_bit){0, 'x'}));
    return stored;
}

static void put_gate(translator *t, const ghdl_gate *gate) {
    u32_vec drivers = drivers_of(t, gate);
    vec_each (driver, &drivers)
        put_assignment(t, net_bits(t, gate_output(t, gate, 0)), stored_bits(t, gate, net_bits(t, *driver)),
                       !is_signal(gate));
    if (is_signal(gate)) declare_signal(t, gate);
    if (drivers.count || gate_is_wiring(gate)) return;
    if (strobes_put_lone_ring(t, gate) || rings_put_latches(t, gate)) return;
    if (is_instance(gate))
        put_instance(t, gate);
    else if (!put_storage(t, gate) && !put_operator(t, gate))
        translator_refuse(t, gate);
}

/* In a simulator `clk2 <= clk` takes a delta cycle, after which the flip-flops on clk2 see the new values of those on
 * clk. */
static void doubt_copied_clocks(translator *t, uint32_t first_wire) {
    enum { LONGEST_CHAIN = 32 };
    for (uint32_t w = first_wire; w < t->wires.count; w++) {
        const verilog_wire *copy = &t->wires.at[w];
        uint64_t delays = copy->clock_delays;
        for (uint32_t at = copy->copied, i = 0; delays && at && i < LONGEST_CHAIN; at = t->wires.at[at].copied, i++)
            t->wires.at[at].clock_delays |= delays <<= 1;
    }
    for (uint32_t w = first_wire; w < t->wires.count; w++) {
        verilog_wire *clock = &t->wires.at[w];
        if (!(clock->clock_delays & (clock->clock_delays - 1)) || !clock->is_named) continue;
        clock->clock_delays &= -clock->clock_delays;
        vec_push(t->pool, t->doubts,
                 (vhdl_doubt){clock->where,
                              pool_printf(t->pool, "the clock '%.*s' and the signals that copy it tick together",
                                          (int)strlen(clock->name) - 2, clock->name + 1),
                              false});
    }
}

static void put_contents(translator *t) {
    const ghdl_module *m = t->module;
    const ghdl_gate *self = m->gates.at, *end = self + m->gates.count;
    uint32_t first_wire = (uint32_t)t->wires.count;
    t->taken = names_new(t->pool);
    t->head.count = t->body.count = 0;
    t->head_place = t->body_place = NOWHERE;
    go_to(t, self);
    put_ports(t);
    strobes_find(t);
    void (*const passes[])(translator *, const ghdl_gate *) = {add_outputs, join_shared_wires, put_gate};
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        if (passes[i] == put_gate) rings_find(t);
        for (const ghdl_gate *gate = self + 1; gate < end; gate++) {
            go_to(t, gate);
            passes[i](t, gate);
        }
    }
    go_to(t, self);
    for (size_t i = 0; i < m->outputs.count; i++) {
        const port_wires *pin = &translation_of(t, m)->ports.at[m->inputs.count + i];
        if (strcmp(pin->direction, "output") == 0) put_assignment(t, pin->bits, net_bits(t, self->inputs.at[i]), false);
    }
    strobes_require_stored(t);
    doubt_copied_clocks(t, first_wire);
    variables_doubt_early_reads(t);
    put_statement(t, "endmodule");
    text_bytes(&t->out, t->head.at, t->head.count);
    text_bytes(&t->out, t->body.at, t->body.count);
}

/* Its instances' modules come first. All instances of a module have the same generics, so any one gives its scope. */
static void put_module(translator *t, const ghdl_module *m, const declaration *scope, const char *name, size_t depth) {
    verilog_module *own = translation_of(t, m);
    pool_poll(t->pool);
    if (own->is_written || !m->gates.count) return;
    if (own->name || depth > DEEPEST_HIERARCHY)
        fail_at(t->pool, t->here, "the entity '%s' contains itself", m->name + 1);
    own->name = pool_printf(t->pool, "\\%s ", name);
    for (size_t i = 1; i < m->gates.count; i++) {
        const ghdl_gate *gate = &m->gates.at[i];
        if (!is_instance(gate)) continue;
        const declaration *declared;
        t->scope = scope;
        go_to(t, gate);
        source_name(t, gate->name, &declared);
        const ghdl_module *inner = module_of(t, gate);
        put_module(t, inner, declaration_bound(declared),
                   pool_printf(t->pool, "%.*s#%td", (int)strcspn(inner->name + 1, " "), inner->name + 1,
                               inner - t->netlist->modules.at),
                   depth + 1);
    }
    t->module = m;
    t->scope = scope;
    put_contents(t);
    own->is_written = true;
}

text vhdl_translate(const vhdl_design *d, const ghdl_netlist *n, const declarations *declared, const char *top,
                    vhdl_doubts *doubts) {
    pool *p = d->pool;
    translator t = {.pool = p,
                    .design = d,
                    .netlist = n,
                    .declared = declared,
                    .doubts = doubts,
                    .nets = NEW_ARRAY(p, bit_vec, n->nets.count),
                    .edges = NEW_ARRAY(p, const ghdl_gate *, n->nets.count),
                    .modules = NEW_ARRAY(p, verilog_module, n->modules.count),
                    .spellings.pool = p,
                    .out.pool = p,
                    .head.pool = p,
                    .body.pool = p,
                    .here = {vec_last(&d->sources).path, 1, 0}};
    vec_push(p, &t.wires, (verilog_wire){0});
    put_module(&t, n->modules.at, declared->top, top, 0);
    text_char(&t.out, '\n');
    return t.out;
}
