/* Gathers the bits of a netlist's ports into the vectors of a module. */
#include "formats/core/port_groups.h"

#include <string.h>

#include "formats/core/net_names.h"
#include "netlist/bus.h"

typedef struct {
    declared_port shape;
    bool declared;
    size_t bits;
    uint32_t number; /* among those that have bits */
} module_port;

typedef struct {
    const char *name;
    port_member *member;
    bool is_output;
    const char *base; /* NULL if the name ends in no index */
    int32_t index;
    uint32_t port;
} port_bit;

typedef struct {
    pool *pool;
    VEC(port_bit) bits;
    VEC(module_port) ports;
    name_table *keys; /* a port's number is that of its key, less 1 */
} gatherer;

static void add_bit(gatherer *g, const char *name, bool is_output, port_member *member) {
    port_bit bit = {.name = name, .member = member, .is_output = is_output};
    size_t length = bus_split(name, strlen(name), &bit.index);
    /* Verilog would not give a[07] its name back. */
    if (length && strcmp(name + length, bus_bit_name(g->pool, "", bit.index)) == 0)
        bit.base = pool_printf(g->pool, "%.*s", (int)length, name);
    vec_push(g->pool, &g->bits, bit);
}

static const char *key_of(gatherer *g, const char *name, bool is_output, bool is_vector) {
    return pool_printf(g->pool, "%d%d%s", is_output, is_vector, name);
}

static const module_port *find_port(gatherer *g, const char *name, bool is_output, bool is_vector) {
    const char *key = key_of(g, name, is_output, is_vector);
    name_id id = names_find(g->keys, key, strlen(key));
    return id ? &g->ports.at[id - 1] : NULL;
}

static uint32_t port_for(gatherer *g, declared_port shape, bool declared) {
    uint32_t number = names_add(g->keys, key_of(g, shape.name, shape.is_output, shape.is_vector)) - 1;
    vec_reserve(g->pool, &g->ports, number + 1);
    if (number == g->ports.count) vec_push(g->pool, &g->ports, (module_port){.shape = shape, .declared = declared});
    return number;
}

static uint32_t scalar_for(gatherer *g, const port_bit *bit) {
    return port_for(g, (declared_port){.name = bit->name, .is_output = bit->is_output}, false);
}

static void assign_port(gatherer *g, port_bit *bit) {
    if (!bit->base || find_port(g, bit->name, bit->is_output, false)) {
        bit->port = scalar_for(g, bit);
    } else {
        bit->port = port_for(
            g, (declared_port){bit->base, bit->index, bit->index, .is_vector = true, .is_output = bit->is_output},
            false);
        declared_port *shape = &g->ports.at[bit->port].shape;
        if (!g->ports.at[bit->port].declared && bit->index > shape->left) shape->left = bit->index;
        if (!g->ports.at[bit->port].declared && bit->index < shape->right) shape->right = bit->index;
        if ((int64_t)(bit->index - (int64_t)shape->left) * (bit->index - (int64_t)shape->right) > 0)
            bit->port = scalar_for(g, bit);
    }
    g->ports.at[bit->port].bits++;
}

/* A guessed vector must have no gaps, and its name to itself. A lone bit would be read back without its index. */
static bool holds_together(gatherer *g, const module_port *p) {
    if (p->declared || !p->shape.is_vector) return true;
    if (p->bits == 1) return false;
    const char *name = p->shape.name;
    return (int64_t)p->bits == (int64_t)p->shape.left - p->shape.right + 1 && !find_port(g, name, false, false) &&
           !find_port(g, name, true, false) && !find_port(g, name, !p->shape.is_output, true);
}

static void split_bad_vectors(gatherer *g) {
    bool *split = NEW_ARRAY(g->pool, bool, g->ports.count);
    for (size_t i = 0; i < g->ports.count; i++) split[i] = !holds_together(g, &g->ports.at[i]);
    vec_each (bit, &g->bits) {
        if (!split[bit->port]) continue;
        g->ports.at[bit->port].bits--;
        bit->port = scalar_for(g, bit);
        g->ports.at[bit->port].bits++;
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

port_groups port_groups_new(pool *p, const netlist *n) {
    gatherer g = {.pool = p, .keys = names_new(p)};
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
    vec_each (bit, &g.bits) *bit->member = (port_member){g.ports.at[bit->port].number, bit->index};
    return groups;
}

const char **port_groups_names(pool *p, const port_groups *groups) {
    const char **names = NEW_ARRAY(p, const char *, groups->ports.count);
    name_table *inputs = names_new(p), *taken = names_new(p);
    vec_each (own, &groups->ports) {
        names_add(taken, own->name);
        if (!own->is_output) names_add(inputs, own->name);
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
