/* Makes sites of the fan-out branches. A gate or flip-flop of the user's file, an element, has become several nodes, of
 * which only the last has a name. So the nameless nodes are first given to the element that reads them. All that an
 * element reads of one net is then one pin, and goes through one buffer. Trusted. */
#include "faultsem/branches.h"

#include <string.h>

#include "base/hash.h"
#include "netlist/clocks.h"

enum { UNREAD = 0, SHARED = 1 }; /* the constants are no elements */

typedef struct {
    pool *pool;
    const netlist *old;
    netlist *made;
    node_id *element; /* for each node, the last node of its element, or the cell */
    node_id *net;     /* and the node whose name its net has, or NO_NODE if that has no branches */
    node_id *image;
    hash_map pins; /* from an element and a node that it reads to their buffer */
} brancher;

static bool is_wire(const node *v) { return v->kind == NODE_BUF && !v->site; }
static bool is_inner(const node *v) { return is_gate(v) && !v->site && !v->name; }

static void note_reader(node_id *reader, node_id element) {
    *reader = *reader == UNREAD || *reader == element ? element : SHARED;
}

static void find_elements(brancher *b) {
    const netlist *n = b->old;
    node_id *reader = b->element;
    vec_each (output, &n->outputs) reader[output->node] = SHARED;
    vec_each (cell, &n->cells) note_reader(&reader[n->nodes.at[*cell].a], *cell);
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        if (!is_inner(v) || reader[id] <= SHARED) b->element[id] = id;
        for (unsigned pin = 0; is_gate(v) && pin < node_arity(v); pin++)
            note_reader(&reader[node_operand(v, pin)], b->element[id]);
    }
}

/* An asynchronous pin also acts on what the cell's readers see. Those gates are nameless, have many readers, and alone
 * read the cell. They belong to it, so that the pin is one site. */
static void adopt_asynchronous_gates(brancher *b) {
    const netlist *n = b->old;
    node_id *reader = NEW_ARRAY(b->pool, node_id, n->nodes.count),
            *cell_of = NEW_ARRAY(b->pool, node_id, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++)
        for (unsigned pin = 0; pin < node_arity(&n->nodes.at[id]); pin++) {
            node_id read = node_operand(&n->nodes.at[id], pin);
            if (b->element[id] != read) note_reader(&reader[read], b->element[id]);
        }
    vec_each (cell, &n->cells)
        if (reader[*cell] > SHARED && is_logic(&n->nodes.at[reader[*cell]]) && !n->nodes.at[reader[*cell]].site)
            note_reader(&cell_of[reader[*cell]], *cell);
    for (node_id id = 0; id < netlist_size(n); id++)
        if (cell_of[b->element[id]] > SHARED) b->element[id] = cell_of[b->element[id]];
}

static void find_nets(brancher *b) {
    const netlist *n = b->old;
    bool *is_clock = NEW_ARRAY(b->pool, bool, n->nodes.count),
         *is_edge_site = NEW_ARRAY(b->pool, bool, names_count(n->names));
    vec_each (site, &n->clock_sites) is_edge_site[names_find(n->names, site->name, strlen(site->name))] = true;
    is_edge_site[NO_NAME] = false;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        node_id element = b->element[id], driver = is_wire(v) ? b->net[v->a] : NO_NODE;
        is_clock[id] = is_of_clock(v) || (is_wire(v) && is_clock[v->a]) || is_edge_site[v->name];
        b->net[id] = is_clock[id]                ? NO_NODE
                     : driver != NO_NODE         ? driver
                     : n->nodes.at[element].name ? element
                                                 : NO_NODE;
    }
}

static node_id add_branch(brancher *b, node_id driver, name_id block, const char *wish) {
    name_table *names = b->made->names;
    const char *name = wish;
    for (unsigned number = 2; names_find(names, name, strlen(name)); number++)
        name = pool_printf(b->pool, "%s#%u", wish, number);
    return netlist_add(
        b->made,
        (node){.kind = NODE_BUF, .a = b->image[driver], .name = names_add(names, name), .block = block, .site = true});
}

/* What the node `reader` reads in the place of `operand`. */
static node_id through_pin(brancher *b, node_id reader, node_id operand) {
    const netlist *n = b->old;
    node_id element = b->element[reader], net = b->net[operand];
    const node *whole = &n->nodes.at[element];
    bool has_pins = whole->site && b->net[element] != NO_NODE;
    if (!has_pins || net == NO_NODE || net == element) return b->image[operand];
    uint32_t *pin = map_at(&b->pins, (uint64_t)element << 32 | operand, NO_NODE);
    if (*pin == NO_NODE)
        *pin = add_branch(b, operand, whole->block,
                          pool_printf(b->pool, "%s:pin(%s)", node_name(n, element), node_name(n, net)));
    return *pin;
}

static void copy_nodes(brancher *b) {
    const netlist *n = b->old;
    b->image[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        node v = n->nodes.at[id];
        if (is_gate(&v)) {
            v.a = through_pin(b, id, v.a);
            v.b = through_pin(b, id, v.b);
        }
        b->image[id] = netlist_add(b->made, v);
    }
    vec_each (cell, &n->cells) netlist_latch(b->made, b->image[*cell], through_pin(b, *cell, n->nodes.at[*cell].a));
}

netlist *netlist_with_branches(pool *p, const netlist *n) {
    pool *scratch = pool_new(p);
    size_t count = n->nodes.count;
    brancher b = {scratch,
                  n,
                  netlist_like(p, n),
                  NEW_ARRAY(scratch, node_id, count),
                  NEW_ARRAY(scratch, node_id, count),
                  NEW_ARRAY(scratch, node_id, count),
                  {.pool = scratch}};
    find_elements(&b);
    adopt_asynchronous_gates(&b);
    find_nets(&b);
    copy_nodes(&b);
    for (size_t i = 0; i < n->outputs.count; i++)
        netlist_output(
            b.made, n->outputs.at[i].name,
            add_branch(&b, n->outputs.at[i].node, NO_NAME, pool_printf(scratch, "%s:port", output_name(n, i))));
    vec_each (reset, &n->resets) vec_push(p, &b.made->resets, (reset_port){b.image[reset->node], reset->level});
    vec_each (control, &n->controls) {
        cell_control moved = *control;
        moved.cell = b.image[control->cell];
        moved.node = b.image[control->node];
        moved.value = b.image[control->value];
        vec_push(p, &b.made->controls, moved);
    }
    pool_free(scratch);
    return b.made;
}
