/* Gathers the bits of a netlist's ports into the vectors of a module. */
#include "formats/core/port_groups.h"

#include <string.h>

#include "formats/core/net_names.h"
#include "netlist/bus.h"
#include "netlist/pads.h"

typedef enum { AN_INPUT, AN_OUTPUT, A_PAD } port_kind;

typedef struct {
    declared_port shape;
    bool declared;
    size_t bits;
    uint32_t number; /* among those that have bits */
} module_port;

typedef struct {
    const char *name;
    port_member *member;
    port_kind kind;
    bool is_second;   /* another bit stands for the same member */
    const char *base; /* NULL if the name ends in no index */
    int32_t index;
    uint32_t port;
} port_bit;

typedef struct {
    pool *pool;
    VEC(port_bit) bits;
    VEC(module_port) ports;
    const name_table *pads;
    name_table *keys; /* a port's number is that of its key, less 1 */
} gatherer;

static void add_bit(gatherer *g, const char *name, bool is_output, port_member *member) {
    const char *as_value = is_output ? pad_of_output(g->pads, name, PAD_VALUE) : NULL;
    const char *as_enable = is_output ? pad_of_output(g->pads, name, PAD_ENABLE) : NULL;
    bool is_second = is_output ? as_enable != NULL : is_pad(g->pads, name);
    if (as_value) name = as_value;
    if (as_enable) name = as_enable;
    port_bit bit = {name, member,
                    as_value || is_second ? A_PAD
                    : is_output           ? AN_OUTPUT
                                          : AN_INPUT,
                    .is_second = is_second};
    size_t length = bus_split(name, strlen(name), &bit.index);
    /* Verilog would not give a[07] its name back. */
    if (length && strcmp(name + length, bus_bit_name(g->pool, "", bit.index)) == 0)
        bit.base = pool_printf(g->pool, "%.*s", (int)length, name);
    vec_push(g->pool, &g->bits, bit);
}

static port_kind kind_of(const declared_port *own) {
    return own->is_pad ? A_PAD : own->is_output ? AN_OUTPUT : AN_INPUT;
}

static const char *key_of(gatherer *g, const char *name, port_kind kind, bool is_vector) {
    return pool_printf(g->pool, "%d%d%s", (int)kind, is_vector, name);
}

static const module_port *find_port(gatherer *g, const char *name, port_kind kind, bool is_vector) {
    const char *key = key_of(g, name, kind, is_vector);
    name_id id = names_find(g->keys, key, strlen(key));
    return id ? &g->ports.at[id - 1] : NULL;
}

static uint32_t port_for(gatherer *g, declared_port shape, bool declared) {
    uint32_t number = names_add(g->keys, key_of(g, shape.name, kind_of(&shape), shape.is_vector)) - 1;
    vec_reserve(g->pool, &g->ports, number + 1);
    if (number == g->ports.count) vec_push(g->pool, &g->ports, (module_port){.shape = shape, .declared = declared});
    return number;
}

static uint32_t scalar_for(gatherer *g, const port_bit *bit) {
    return port_for(
        g, (declared_port){.name = bit->name, .is_output = bit->kind == AN_OUTPUT, .is_pad = bit->kind == A_PAD},
        false);
}

static void assign_port(gatherer *g, port_bit *bit) {
    if (!bit->base || find_port(g, bit->name, bit->kind, false)) {
        bit->port = scalar_for(g, bit);
    } else {
        bit->port = port_for(g,
                             (declared_port){bit->base, bit->index, bit->index, .is_vector = true,
                                             .is_output = bit->kind == AN_OUTPUT, .is_pad = bit->kind == A_PAD},
                             false);
        declared_port *shape = &g->ports.at[bit->port].shape;
        if (!g->ports.at[bit->port].declared && bit->index > shape->left) shape->left = bit->index;
        if (!g->ports.at[bit->port].declared && bit->index < shape->right) shape->right = bit->index;
        if ((int64_t)(bit->index - (int64_t)shape->left) * (bit->index - (int64_t)shape->right) > 0)
            bit->port = scalar_for(g, bit);
    }
    g->ports.at[bit->port].bits += !bit->is_second;
}

/* A guessed vector must have no gaps, and its name to itself. A lone bit would be read back without its index. */
static bool holds_together(gatherer *g, const module_port *p) {
    if (p->declared || !p->shape.is_vector) return true;
    if (p->bits == 1) return false;
    const char *name = p->shape.name;
    for (port_kind kind = AN_INPUT; kind <= A_PAD; kind++)
        if (find_port(g, name, kind, false) || (kind != kind_of(&p->shape) && find_port(g, name, kind, true)))
            return false;
    return (int64_t)p->bits == (int64_t)p->shape.left - p->shape.right + 1;
}

static void split_bad_vectors(gatherer *g) {
    bool *split = NEW_ARRAY(g->pool, bool, g->ports.count);
    for (size_t i = 0; i < g->ports.count; i++) split[i] = !holds_together(g, &g->ports.at[i]);
    vec_each (bit, &g->bits) {
        if (!split[bit->port]) continue;
        g->ports.at[bit->port].bits -= !bit->is_second;
        bit->port = scalar_for(g, bit);
        g->ports.at[bit->port].bits += !bit->is_second;
    }
}

static const char *new_clock_name(gatherer *g) {
    for (size_t number = 1;; number++) {
        const char *name = number == 1 ? "clk" : pool_printf(g->pool, "clk_%zu", number);
        bool taken = false;
        vec_each (bit, &g->bits) taken |= strcmp(bit->base ? bit->base : bit->name, name) == 0;
        if (!taken) return name;
    }
}

static void pair_enables(const gatherer *g, const netlist *n, port_member *outputs) {
    uint32_t *enables = NEW_ARRAY(g->pool, uint32_t, names_count(g->pads));
    for (unsigned pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < n->outputs.count; i++) {
            const char *pad = pad_of_output(g->pads, output_name(n, i), pass ? PAD_VALUE : PAD_ENABLE);
            if (!pad) continue;
            uint32_t *enable = &enables[names_find(g->pads, pad, strlen(pad))];
            if (pass)
                outputs[i].enable = *enable;
            else
                *enable = i + 1;
        }
}

port_groups port_groups_new(pool *p, const netlist *n) {
    gatherer g = {.pool = p, .pads = netlist_pads(p, n), .keys = names_new(p)};
    port_groups groups = {.inputs = NEW_ARRAY(p, port_member, n->inputs.count),
                          .outputs = NEW_ARRAY(p, port_member, n->outputs.count),
                          .held = NEW_ARRAY(p, port_member, n->held.count)};
    for (size_t i = 0; i < n->held.count; i++) add_bit(&g, n->held.at[i].name, false, &groups.held[i]);
    for (size_t i = 0; i < n->inputs.count; i++) add_bit(&g, node_name(n, n->inputs.at[i]), false, &groups.inputs[i]);
    for (size_t i = 0; i < n->outputs.count; i++) add_bit(&g, output_name(n, i), true, &groups.outputs[i]);
    vec_each (declared, &n->declared) port_for(&g, *declared, true);
    size_t others = g.bits.count;
    groups.has_clock = n->clock || (n->cells.count && !n->domains.count);
    if (groups.has_clock) {
        add_bit(&g, n->clock ? n->clock : new_clock_name(&g), false, &groups.clock);
        assign_port(&g, &vec_last(&g.bits));
    }
    for (size_t i = 0; i < others; i++) assign_port(&g, &g.bits.at[i]);
    split_bad_vectors(&g);
    vec_each (own, &g.ports) {
        own->number = (uint32_t)groups.ports.count;
        if (own->bits) vec_push(p, &groups.ports, own->shape);
    }
    vec_each (bit, &g.bits) *bit->member = (port_member){g.ports.at[bit->port].number, bit->index, 0};
    pair_enables(&g, n, groups.outputs);
    return groups;
}

const char **port_groups_names(pool *p, const port_groups *groups) {
    const char **names = NEW_ARRAY(p, const char *, groups->ports.count);
    name_table *inputs = names_new(p), *taken = names_new(p);
    vec_each (own, &groups->ports) {
        names_add(taken, own->name);
        if (!own->is_output && !own->is_pad) names_add(inputs, own->name);
    }
    for (size_t i = 0; i < groups->ports.count; i++) {
        const declared_port *own = &groups->ports.at[i];
        names[i] = own->name;
        if (!own->is_output || !names_find(inputs, own->name, strlen(own->name))) continue;
        names[i] = net_names_fresh(p, taken, own->name);
        warn_at(p, NOWHERE,
                "the output '%s' is written as '%s', since an input has its name; ftx reads it back as '%s'", own->name,
                names[i], own->name);
    }
    return names;
}
