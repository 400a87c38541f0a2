/* Parses a leaf of LDDL. The gates of a leaf may come in any order: all are read first, and then stored with their
 * operands before them. */
#include "lddl/parser.h"

static const char *name_of(const parser *r, mention m) { return names_text(r->store->names, m.name); }

static void declare(parser *r, leaf_wire wire) {
    while (r->wire_of_name.count <= wire.self.name) vec_push(r->scratch, &r->wire_of_name, 0);
    if (r->wire_of_name.at[wire.self.name])
        fail_at(r->scratch, mention_place(r, wire.self), "'%s' is defined twice in this logic", name_of(r, wire.self));
    vec_push(r->scratch, &r->wires, wire);
    r->wire_of_name.at[wire.self.name] = (uint32_t)r->wires.count;
}

static leaf_wire *wire_named(parser *r, mention m) {
    uint32_t number = m.name < r->wire_of_name.count ? r->wire_of_name.at[m.name] : 0;
    if (!number)
        fail_at(r->scratch, mention_place(r, m), "'%s' is neither an input nor a gate of this logic", name_of(r, m));
    return &r->wires.at[number - 1];
}

static void parse_operands(parser *r, lddl_token function, leaf_wire *gate) {
    gate->kind = token_is(function, "NOT") ? NODE_NOT : token_is(function, "AND") ? NODE_AND : NODE_OR;
    if (gate->kind == NODE_OR && !token_is(function, "OR")) lexer_refuse(&r->lexer, function, "NOT, AND or OR");
    do vec_push(r->scratch, &r->mentions, parse_name(r, "the name of an operand"));
    while (gate->kind != NODE_NOT && lexer_accept(&r->lexer, ','));
    lexer_expect(&r->lexer, ')', gate->kind == NODE_NOT ? "')' after the one operand of NOT" : "',' or ')'");
}

static void parse_gate(parser *r) {
    lexer *l = &r->lexer;
    lddl_token first = l->token;
    leaf_wire gate = {.self = parse_name(r, "a gate or '}'"), .node = NO_NODE, .kind = NODE_BUF};
    bool is_wire = token_is(first, "wire") && l->token.kind != '=';
    if (is_wire) gate.self = parse_name(r, "the name of the wire");
    lexer_expect(l, '=', "'='");
    gate.first_operand = (uint32_t)r->mentions.count;
    lddl_token right = lexer_take(l);
    if (right.kind != TOKEN_WORD && right.kind != TOKEN_QUOTED) lexer_refuse(l, right, "a gate, a name, 0 or 1");
    if (lexer_accept(l, '('))
        parse_operands(r, right, &gate);
    else if (!token_is(right, "0") && !token_is(right, "1"))
        vec_push(r->scratch, &r->mentions, mention_of(r, right));
    gate.value = token_is(right, "1");
    gate.site = !is_wire && gate.kind != NODE_BUF;
    gate.operand_count = (uint32_t)r->mentions.count - gate.first_operand;
    declare(r, gate);
}

static node_id operand_node(parser *r, const leaf_wire *gate, uint32_t position) {
    return wire_named(r, r->mentions.at[gate->first_operand + position])->node;
}

static void store_gate(parser *r, leaf_wire *gate) {
    node_id a = gate->operand_count ? operand_node(r, gate, 0) : gate->value, b = a;
    for (uint32_t i = 1; i < gate->operand_count; i++) {
        if (i > 1) a = netlist_add(r->store, (node){.kind = gate->kind, .a = a, .b = b});
        b = operand_node(r, gate, i);
    }
    gate->node =
        netlist_add(r->store, (node){.kind = gate->kind, .a = a, .b = b, .name = gate->self.name, .site = gate->site});
}

static void store_with_operands(parser *r, uint32_t root) {
    size_t base = r->stack.count;
    vec_push(r->scratch, &r->stack, root);
    while (r->stack.count > base) {
        leaf_wire *gate = &r->wires.at[vec_last(&r->stack)];
        gate->open = true;
        if (gate->next_operand == gate->operand_count) {
            store_gate(r, gate);
            r->stack.count--;
            continue;
        }
        mention m = r->mentions.at[gate->first_operand + gate->next_operand++];
        const leaf_wire *operand = wire_named(r, m);
        if (operand->node != NO_NODE) continue;
        if (operand->open)
            fail_at(r->scratch, mention_place(r, m), "a combinational loop through '%s'; every loop must pass a cell",
                    name_of(r, m));
        vec_push(r->scratch, &r->stack, (uint32_t)(operand - r->wires.at));
    }
}

leaf parse_leaf(parser *r) {
    bus_vec *buses = &r->circuit->buses;
    size_t first_bus = buses->count;
    leaf result = {.store = r->store};
    r->mentions.count = r->wires.count = 0;
    result.inputs = parse_ports(r);
    vec_each (input, &r->mentions)
        declare(r, (leaf_wire){.self = *input, .node = netlist_input(r->store, input->name)});
    lexer_expect(&r->lexer, TOKEN_ARROW, "'->' and the outputs");
    result.outputs = parse_ports(r);
    lexer_expect(&r->lexer, '{', "'{' and the gates");
    while (!lexer_accept(&r->lexer, '}')) parse_gate(r);
    result.first = netlist_size(r->store);
    for (uint32_t i = 0; i < r->wires.count; i++)
        if (r->wires.at[i].node == NO_NODE) store_with_operands(r, i);
    result.end = netlist_size(r->store);
    for (size_t b = first_bus, ports = 0; b < buses->count; b++)
        if (buses->at[b].kind == BUS_WIRE) buses->at[b].left = wire_named(r, r->mentions.at[ports++])->node;
    vec_each (wire, &r->wires) r->wire_of_name.at[wire->self.name] = 0;
    return result;
}
