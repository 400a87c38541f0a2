/* Finds the multiplexers among gates. Synthesis infers an enable only where a flip-flop's value comes back to it
 * through nothing else, so a gate that clears or sets the result of one counts too. */
#include "formats/verilog/multiplexers.h"

enum { DEEPEST_CHOICE = 4 };

static bool is_inlined(const netlist *n, const char *const *names, node_id id, node_kind kind) {
    return !names[id] && n->nodes.at[id].kind == kind;
}

static bool is_inverse(const node *nodes, node_id id, node_id of) {
    return (nodes[id].kind == NODE_NOT && nodes[id].a == of) || (nodes[of].kind == NODE_NOT && nodes[of].a == id);
}

/* The select inverted; in a multiplexer without a hazard, or else the other choice. */
static bool passes_first_choice(const node *nodes, node_id id, const multiplexer *m) {
    const node *v = &nodes[id];
    for (unsigned pin = 0; v->kind == NODE_OR && pin < 2; pin++)
        if (node_operand(v, pin) == m->choices[1] && is_inverse(nodes, node_operand(v, !pin), m->select)) return true;
    return is_inverse(nodes, id, m->select);
}

static bool is_whole_multiplexer(const netlist *n, const char *const *names, node_id id, multiplexer *found) {
    const node *nodes = n->nodes.at, *v = &nodes[id];
    if (v->kind != NODE_OR || !is_inlined(n, names, v->a, NODE_AND) || !is_inlined(n, names, v->b, NODE_AND))
        return false;
    for (unsigned way = 0; way < 8; way++) {
        const node *low = &nodes[node_operand(v, way & 1)], *high = &nodes[node_operand(v, !(way & 1))];
        unsigned low_pin = way >> 1 & 1, high_pin = way >> 2;
        *found =
            (multiplexer){node_operand(high, high_pin), {node_operand(low, !low_pin), node_operand(high, !high_pin)}};
        if (passes_first_choice(nodes, node_operand(low, low_pin), found)) return true;
    }
    return false;
}

static bool is_choice(const netlist *n, const char *const *names, node_id id, unsigned depth, multiplexer *found) {
    const node *v = &n->nodes.at[id];
    if (is_whole_multiplexer(n, names, id, found)) return true;
    for (unsigned pin = 0; is_binary(v) && depth < DEEPEST_CHOICE && pin < 2; pin++) {
        node_id passed = node_operand(v, pin), behind = passed;
        while (n->nodes.at[behind].kind == NODE_BUF) behind = n->nodes.at[behind].a;
        if (!is_choice(n, names, behind, depth + 1, found)) continue;
        *found = v->kind == NODE_AND ? (multiplexer){node_operand(v, !pin), {CONSTANT_0, passed}}
                                     : (multiplexer){node_operand(v, !pin), {passed, CONSTANT_1}};
        return true;
    }
    return false;
}

bool multiplexer_at(const netlist *n, const char *const *names, node_id id, multiplexer *found) {
    return is_choice(n, names, id, 0, found);
}
