/* Cuts a netlist into one instance per block, and lets blocks of the same structure share a module. */
#include "formats/core/instances.h"

#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "netlist/clocks.h"

enum { SMALL_BLOCK = 8, MOST_PLAIN_INPUTS = 3 };

/* Small blocks are named after their function. */
static const struct {
    size_t inputs;
    uint8_t truth;
    const char *name, *pins[MOST_PLAIN_INPUTS];
} functions[] = {
    {3, 0xe8, "voter", {"a", "b", "c"}},
    {3, 0xe4, "multiplexer", {"select", "if_0", "if_1"}},
    {2, 0x66, "comparator", {"a", "b"}},
    {2, 0x88, "and_gate", {"a", "b"}},
};

typedef struct {
    pool *pool;
    const netlist *netlist;
    hierarchy result;
    uint32_t *instance_of; /* by node */
    uint32_t *local;       /* for the nodes and inputs of the instance at hand, from 2; otherwise 0 */
    name_table *signatures;
    text signature;
    u32_vec operands;
} cutter;

const char *local_name(const netlist *n, node_id id) {
    const node *v = &n->nodes.at[id];
    const char *name = node_name(n, id), *block = names_text(n->names, v->block);
    size_t length = strlen(block);
    if (v->name && v->name == v->block) return v->kind == NODE_CELL ? "q" : "y";
    return length && strncmp(name, block, length) == 0 && name[length] == '.' ? name + length + 1 : name;
}

/* A cell's include the signals at its pins. They last until the next call. */
static const u32_vec *operands_of(cutter *c, node_id id) {
    const node *v = &c->netlist->nodes.at[id];
    control_vec controls = v->kind == NODE_CELL ? netlist_controls_of(c->netlist, id) : (control_vec){0};
    c->operands.count = 0;
    if (v->kind == NODE_CELL && c->netlist->domains.count)
        vec_push(c->pool, &c->operands, cell_clock_wire(c->netlist, id));
    if (has_operand(v)) vec_push(c->pool, &c->operands, v->a);
    if (is_binary(v)) vec_push(c->pool, &c->operands, v->b);
    vec_each (pin, &controls) u32_append(c->pool, &c->operands, (node_id[]){pin->node, pin->value}, 2);
    return &c->operands;
}

static void group_nodes(cutter *c) {
    const netlist *n = c->netlist;
    hierarchy *h = &c->result;
    hash_map numbers = {.pool = c->pool};
    vec_push(c->pool, &h->instances, (instance){0});
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!has_operand(v)) continue;
        uint32_t number = c->instance_of[id] = v->block ? *map_at(&numbers, v->block, (uint32_t)h->instances.count) : 0;
        if (number == h->instances.count) vec_push(c->pool, &h->instances, (instance){.block = v->block});
        vec_push(c->pool, &h->instances.at[number].nodes, id);
        h->instances.at[number].has_cells |= v->kind == NODE_CELL;
    }
    for (node_id id = 0; id < netlist_size(n); id++) {
        const u32_vec *operands = operands_of(c, id);
        vec_each (operand, operands) {
            h->readers[*operand]++;
            h->exported[*operand] |= c->instance_of[*operand] != c->instance_of[id];
        }
    }
    vec_each (pin, &n->controls) h->readers[pin->node]++; /* the list of events */
    vec_each (output, &n->outputs) {
        h->readers[output->node]++;
        h->exported[output->node] = true;
    }
}

static void describe_cell(cutter *c, node_id cell) {
    control_vec controls = netlist_controls_of(c->netlist, cell);
    text_char(&c->signature, c->netlist->nodes.at[cell].unknown ? '?' : '=');
    text_char(&c->signature, cell_takes_falling_edge(c->netlist, cell) ? '-' : '+');
    vec_each (pin, &controls) text_char(&c->signature, (char)('a' + 2 * pin->synchronous + pin->level));
}

/* Finds the instance's ports, and describes it so that equal ones have equal descriptions. */
static void describe(cutter *c, instance *own) {
    uint32_t count = CONSTANT_1 + 1;
    c->signature.count = 0;
    vec_each (id, &own->nodes) c->local[*id] = count++;
    vec_each (id, &own->nodes) {
        const node *v = &c->netlist->nodes.at[*id];
        const char *name = local_name(c->netlist, *id);
        if (c->result.exported[*id]) vec_push(c->pool, &own->outputs, *id);
        text_char(&c->signature, (char)('A' + 4 * v->kind + 2 * v->start + c->result.exported[*id]));
        if (v->kind == NODE_CELL) describe_cell(c, *id);
        const u32_vec *operands = operands_of(c, *id);
        vec_each (operand, operands) {
            if (*operand > CONSTANT_1 && !c->local[*operand]) {
                c->local[*operand] = count++;
                vec_push(c->pool, &own->inputs, *operand);
            }
            text_number(&c->signature, *operand > CONSTANT_1 ? c->local[*operand] : *operand);
            text_char(&c->signature, ' ');
        }
        text_number(&c->signature, strlen(name));
        text_char(&c->signature, ' ');
        text_put(&c->signature, name);
    }
}

static uint8_t truth_of(const cutter *c, const instance *own) {
    static const uint8_t pins[MOST_PLAIN_INPUTS] = {0xaa, 0xcc, 0xf0};
    uint8_t values[2 + SMALL_BLOCK + MOST_PLAIN_INPUTS] = {0, UINT8_MAX};
    memcpy(values + 2 + own->nodes.count, pins, sizeof pins);
    vec_each (id, &own->nodes) {
        const node *v = &c->netlist->nodes.at[*id];
        uint8_t a = values[v->a > CONSTANT_1 ? c->local[v->a] : v->a],
                b = values[v->b > CONSTANT_1 ? c->local[v->b] : v->b];
        values[c->local[*id]] = (uint8_t)(v->kind == NODE_NOT ? ~a : v->kind == NODE_OR ? a | b : a & b);
    }
    return values[c->local[own->outputs.at[0]]];
}

static void name_flip_flop(const cutter *c, const instance *own, shared_module *m) {
    const node *cell = &c->netlist->nodes.at[own->nodes.at[0]];
    control_vec controls = netlist_controls_of(c->netlist, own->nodes.at[0]);
    m->name = cell->unknown ? pool_printf(c->pool, "flip_flop") : pool_printf(c->pool, "flip_flop_%d", cell->start);
    for (size_t i = 0; i < own->inputs.count; i++) {
        m->input_names[i] =
            pool_printf(c->pool, own->inputs.at[i] == cell_clock_wire(c->netlist, own->nodes.at[0]) ? "clk" : "d");
        vec_each (pin, &controls)
            if (pin->node == own->inputs.at[i])
                m->input_names[i] = pool_printf(c->pool, "%s%s", pin->value ? "set" : "clear", pin->level ? "" : "_n");
    }
}

static bool name_by_function(const cutter *c, const instance *own, shared_module *m) {
    if (own->has_cells && own->nodes.count == 1) {
        name_flip_flop(c, own, m);
        return true;
    }
    if (own->nodes.count > SMALL_BLOCK || own->inputs.count > MOST_PLAIN_INPUTS) return false;
    for (size_t i = 0; i < COUNT_OF(functions) && !own->has_cells && own->outputs.count == 1; i++) {
        if (functions[i].inputs != own->inputs.count || functions[i].truth != truth_of(c, own)) continue;
        m->name = pool_printf(c->pool, "%s", functions[i].name);
        for (size_t pin = 0; pin < own->inputs.count; pin++)
            m->input_names[pin] = pool_printf(c->pool, "%s", functions[i].pins[pin]);
        return true;
    }
    return false;
}

/* Blanks out where two names differ, so that a module shared by r0 and r1 speaks of neither. */
static void keep_common(char *name, const char *other) {
    for (; *name; name++) {
        if (*name != *other) *name = ' ';
        if (*other) other++;
    }
}

static void find_module(cutter *c, uint32_t number, bool *by_function) {
    const netlist *n = c->netlist;
    instance *own = &c->result.instances.at[number];
    describe(c, own);
    own->module = names_add(c->signatures, c->signature.at) - 1;
    if (own->module == c->result.modules.count) {
        shared_module m = {number, pool_printf(c->pool, "%s", names_text(n->names, own->block)),
                           NEW_ARRAY(c->pool, char *, own->inputs.count)};
        by_function[own->module] = name_by_function(c, own, &m);
        for (size_t i = 0; i < own->inputs.count && !by_function[own->module]; i++)
            m.input_names[i] = pool_printf(c->pool, "%s", node_name(n, own->inputs.at[i]));
        vec_push(c->pool, &c->result.modules, m);
    } else if (!by_function[own->module]) {
        shared_module *m = &c->result.modules.at[own->module];
        keep_common(m->name, names_text(n->names, own->block));
        for (size_t i = 0; i < own->inputs.count; i++) keep_common(m->input_names[i], node_name(n, own->inputs.at[i]));
    }
    vec_each (id, &own->nodes) c->local[*id] = 0;
    vec_each (id, &own->inputs) c->local[*id] = 0;
}

hierarchy hierarchy_of(pool *p, const netlist *n) {
    size_t count = n->nodes.count;
    cutter c = {.pool = p,
                .netlist = n,
                .instance_of = NEW_ARRAY(p, uint32_t, count),
                .local = NEW_ARRAY(p, uint32_t, count),
                .signatures = names_new(p),
                .signature.pool = p};
    c.result = (hierarchy){.exported = NEW_ARRAY(p, bool, count), .readers = NEW_ARRAY(p, uint32_t, count)};
    group_nodes(&c);
    bool *by_function = NEW_ARRAY(p, bool, c.result.instances.count);
    for (uint32_t i = 1; i < c.result.instances.count; i++) find_module(&c, i, by_function);
    return c.result;
}
