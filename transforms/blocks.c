/* The blocks that the schemes are made of: cells, multiplexers, comparators and voters. */
#include <stdio.h>

#include "transforms/wrapper.h"

name_id role_name(wrapper *w, const char *owner, const char *role) {
    w->name.count = 0;
    text_put(&w->name, owner);
    text_char(&w->name, '.');
    text_put(&w->name, role);
    for (size_t length = w->name.count, number = 2;; number++) {
        name_id name = names_intern(w->added->names, w->name.at, w->name.count);
        while (w->name_taken.count <= name) vec_push(w->pool, &w->name_taken, false);
        if (!w->name_taken.at[name]) {
            w->name_taken.at[name] = true;
            return name;
        }
        text_truncate(&w->name, length);
        text_printf(&w->name, "_%zu", number);
    }
}

static node_id add_site(wrapper *w, name_id name, node_kind kind, node_id a, node_id b) {
    return netlist_add(w->added,
                       (node){.kind = (uint8_t)kind, .a = a, .b = b, .name = name, .block = w->block, .site = true});
}

node_id add_gate(wrapper *w, const char *owner, const char *role, node_kind kind, node_id a, node_id b) {
    return add_site(w, role_name(w, owner, role), kind, a, b);
}

/* Returns the block's name, which its last gate takes too. */
static const char *open_block(wrapper *w, const char *owner, const char *role) {
    w->block = role_name(w, owner, role);
    return names_text(w->added->names, w->block);
}

node_id add_cell(wrapper *w, const char *owner, const char *role, bool start) {
    open_block(w, owner, role);
    node_id cell = netlist_cell(w->added, w->block, start);
    w->added->nodes.at[cell].block = w->block;
    vec_push(w->pool, &w->roles, (cell_role){0});
    return cell;
}

node_id add_copy(wrapper *w, size_t source_cell, const char *role) {
    node_id original = w->source->cells.at[source_cell];
    node_id cell = add_cell(w, node_name(w->source, original), role, w->source->nodes.at[original].start);
    vec_last(&w->roles) = (cell_role){.is_copy = true, .source_cell = (uint32_t)source_cell};
    return cell;
}

static node_id finish_mux(wrapper *w, const char *mux, node_id select, node_id if_0, node_id if_1) {
    node_id unselected = add_gate(w, mux, "not_select", NODE_NOT, select, select);
    node_id low = add_gate(w, mux, "if0", NODE_AND, unselected, if_0);
    node_id high = add_gate(w, mux, "if1", NODE_AND, select, if_1);
    return add_site(w, w->block, NODE_OR, low, high);
}

node_id add_mux(wrapper *w, const char *owner, const char *role, node_id select, node_id if_0, node_id if_1) {
    return finish_mux(w, open_block(w, owner, role), select, if_0, if_1);
}

/* Each multiplexer combines the resets for itself: a gate that several shared would spoil several copies. */
node_id add_reset_mux(wrapper *w, size_t source_cell, const char *role, node_id usual, node_id next) {
    const netlist *n = w->source;
    if (!w->registers || w->registers[source_cell].constant != NO_NODE) return usual;
    const char *mux = open_block(w, node_name(n, n->cells.at[source_cell]), role);
    bool level = n->resets.at[0].level;
    node_id select = NO_NODE;
    vec_each (reset, &n->resets) {
        node_id own = w->reset_ports[reset - n->resets.at];
        if (reset->level != level) own = add_gate(w, mux, "inverted", NODE_NOT, own, own);
        select = select == NO_NODE ? own : add_gate(w, mux, "any", level ? NODE_OR : NODE_AND, select, own);
    }
    return level ? finish_mux(w, mux, select, usual, next) : finish_mux(w, mux, select, next, usual);
}

node_id add_xor(wrapper *w, const char *owner, const char *role, node_id a, node_id b) {
    const char *comparator = open_block(w, owner, role);
    node_id either = add_gate(w, comparator, "either", NODE_OR, a, b);
    node_id both = add_gate(w, comparator, "both", NODE_AND, a, b);
    node_id not_both = add_gate(w, comparator, "not_both", NODE_NOT, both, both);
    return add_site(w, w->block, NODE_AND, either, not_both);
}

node_id add_voter(wrapper *w, const char *owner, const char *role, triple votes) {
    const char *voter = open_block(w, owner, role);
    node_id ab = add_gate(w, voter, "ab", NODE_AND, votes.at[0], votes.at[1]);
    node_id bc = add_gate(w, voter, "bc", NODE_AND, votes.at[1], votes.at[2]);
    node_id ac = add_gate(w, voter, "ac", NODE_AND, votes.at[0], votes.at[2]);
    node_id with_c = add_gate(w, voter, "with_c", NODE_OR, bc, ac);
    return add_site(w, w->block, NODE_OR, ab, with_c);
}

node_id add_or_tree(wrapper *w, const char *owner, node_id *terms, size_t count) {
    w->block = names_add(w->added->names, owner);
    for (unsigned gates = 0; count > 1; count = (count + 1) / 2) {
        for (size_t i = 0; i < count; i += 2) {
            char role[sizeof "or4294967295"];
            snprintf(role, sizeof role, "or%u", gates);
            gates += i + 1 < count;
            terms[i / 2] = i + 1 < count ? add_gate(w, owner, role, NODE_OR, terms[i], terms[i + 1]) : terms[i];
        }
    }
    return count ? terms[0] : CONSTANT_0;
}
