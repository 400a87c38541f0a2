/* A block RAM reads on a clock's edge, so a register of the design has to move into it. There are three ways, of which
 * the first two keep flip-flops that equal the source's, and so are the quickest to prove.
 *
 * 1. The word, old or just written, goes to a register that loads it or holds: that register moves in.
 * 2. The address comes straight from flip-flops: the RAM gets a copy of them.
 * 3. Each flip-flop that the word reaches loads one bit of it, or something else. The RAM reads in every cycle, and
 *    beside it one flip-flop remembers whether the bit was chosen, and one the other value. */
#include "transforms/ram/editor.h"

enum { SEVERAL_BITS = UINT32_MAX };

/* A flip-flop whose next value is `(bit & passes) | other`. */
typedef struct {
    node_id cell, passes, other;
    uint32_t bit;
} loader;

typedef VEC(loader) loader_vec;

typedef struct {
    ram_editor *editor;
    array *array;
    array_read *read;
    ram_mode mode;
} read_site;

/* For each node, the bit of the word that it depends on, from 1. */
static uint32_t *bits_reached(const ram_editor *e, const u32_vec *word) {
    const netlist *n = e->netlist;
    uint32_t *bits = NEW_ARRAY(e->pool, uint32_t, n->nodes.count);
    for (uint32_t i = 0; i < word->count; i++) bits[word->at[i]] = i + 1;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        uint32_t a = is_gate(v) ? bits[v->a] : 0, b = is_gate(v) ? bits[v->b] : 0;
        if (a || b) bits[id] = a && b && a != b ? SEVERAL_BITS : a | b;
    }
    return bits;
}

static bool reaches_any(const uint32_t *bits, const u32_vec *nodes) {
    vec_each (id, nodes)
        if (bits[*id]) return true;
    return false;
}

/* Whether the word reaches anything but the data of flip-flops. */
static bool reaches_pins(const ram_editor *e, const uint32_t *bits) {
    bool reaches = false;
    vec_each (output, &e->netlist->outputs) reaches |= bits[output->node] != 0;
    vec_each (pin, &e->netlist->controls) reaches |= bits[pin->node] || bits[pin->value];
    vec_each (a, &e->arrays) {
        vec_each (own, &a->reads) reaches |= reaches_any(bits, &own->address) || bits[own->enable];
        vec_each (own, &a->writes)
            reaches |=
                reaches_any(bits, &own->address) || reaches_any(bits, &own->data) || reaches_any(bits, &own->enables);
    }
    return reaches;
}

static loader_vec cells_reached(const ram_editor *e, const uint32_t *bits) {
    loader_vec found = {0};
    vec_each (cell, &e->netlist->cells) {
        uint32_t bit = bits[e->netlist->nodes.at[*cell].a];
        if (bit && !is_replaced(e, *cell))
            vec_push(e->pool, &found, (loader){.cell = *cell, .bit = bit == SEVERAL_BITS ? bit : bit - 1});
    }
    return found;
}

/* For each of the first `size` nodes, its value if every bit of the word is `value`. */
static node_id *cofactors(ram_editor *e, const uint32_t *bits, node_id size, node_id value) {
    node_id *image = NEW_ARRAY(e->pool, node_id, size);
    for (node_id id = 0; id < size; id++) {
        node v = e->netlist->nodes.at[id];
        image[id] = !bits[id]            ? id
                    : !is_gate(&v)       ? value
                    : v.kind == NODE_BUF ? image[v.a]
                    : v.kind == NODE_NOT ? edit_not(e, image[v.a])
                    : v.kind == NODE_AND ? edit_and(e, image[v.a], image[v.b])
                                         : edit_or(e, image[v.a], image[v.b]);
    }
    return image;
}

static bool is_flip_flop(const netlist *n, const node *v) {
    return v->kind == NODE_CELL && !v->true_latch && (v->domain || n->clock);
}

static bool can_move(const netlist *n, const loader *own, uint16_t domain) {
    const node *v = &n->nodes.at[own->cell];
    control_vec pins = netlist_controls_of(n, own->cell);
    vec_each (pin, &pins)
        if (pin->value > CONSTANT_1) return false;
    return own->bit != SEVERAL_BITS && v->domain == domain && is_flip_flop(n, v);
}

/* None unless the word goes only to loaders, all on one clock. */
static loader_vec find_loaders(const read_site *s) {
    ram_editor *e = s->editor;
    const netlist *n = e->netlist;
    node_id size = netlist_size(n);
    uint32_t *bits = bits_reached(e, &s->read->data);
    loader_vec found = reaches_pins(e, bits) ? (loader_vec){0} : cells_reached(e, bits);
    vec_each (own, &found)
        if (!can_move(n, own, n->nodes.at[found.at->cell].domain)) found.count = 0;
    node_id *if_0 = found.count ? cofactors(e, bits, size, CONSTANT_0) : NULL,
            *if_1 = found.count ? cofactors(e, bits, size, CONSTANT_1) : NULL;
    vec_each (own, &found) {
        node_id next = n->nodes.at[own->cell].a;
        own->other = if_0[next];
        own->passes = edit_and(e, if_1[next], edit_not(e, own->other));
        if (own > found.at && always_equal(e, own->passes, own[-1].passes)) own->passes = own[-1].passes;
        if (!always_equal(e, edit_and(e, own->other, edit_not(e, if_1[next])), CONSTANT_0)) found.count = 0;
    }
    pool_release(bits);
    pool_release(if_0);
    pool_release(if_1);
    return found;
}

/* Whether the flip-flop takes a new value, whatever its own is. */
static node_id enable_of(ram_editor *e, const loader *own) {
    node_id size = netlist_size(e->netlist), cell = own->cell;
    uint32_t *bits = bits_reached(e, &(u32_vec){&cell, 1, 1});
    node_id *if_0 = cofactors(e, bits, size, CONSTANT_0), *if_1 = cofactors(e, bits, size, CONSTANT_1);
    node_id enable = edit_or(e, if_0[own->other], edit_not(e, if_1[own->other]));
    pool_release(bits);
    pool_release(if_0);
    pool_release(if_1);
    return enable;
}

/* Whether each loader is `if (enable) q <= word`. `write` is NULL, or the port whose data take the old word's place. */
static bool is_register(const read_site *s, const loader_vec *loaders, node_id enable, const array_write *write) {
    ram_editor *e = s->editor;
    node_id meet = write ? edit_equal(e, &write->address, &s->read->address) : CONSTANT_0;
    vec_each (own, loaders) {
        node_id hit = write ? edit_and(e, meet, write->enables.at[own->bit]) : CONSTANT_0;
        node_id written = write ? edit_and(e, hit, write->data.at[own->bit]) : CONSTANT_0;
        if (!always_equal(e, own->passes, edit_and(e, enable, edit_not(e, hit))) ||
            !always_equal(e, own->other, edit_mux(e, enable, own->cell, written)))
            return false;
    }
    return true;
}

static bool has_one_cell_for_each_bit(const read_site *s, const loader_vec *loaders) {
    bool *is_taken = NEW_ARRAY(s->editor->pool, bool, s->array->width);
    vec_each (own, loaders) {
        if (is_taken[own->bit] || netlist_controls_of(s->editor->netlist, own->cell).count) return false;
        is_taken[own->bit] = true;
    }
    return loaders->count > 0;
}

/* A register that holds would keep an upset from the scrubber. Its copies would also stay as unlike as they power up,
 * so it gets an initial value. Synthesis may read new data through flip-flops, which one RAM would leave single. */
static bool take_data_register(const read_site *s) {
    ram_editor *e = s->editor;
    const netlist *n = e->netlist;
    loader_vec loaders = find_loaders(s);
    if (!has_one_cell_for_each_bit(s, &loaders)) return false;
    uint16_t domain = n->nodes.at[loaders.at->cell].domain;
    node_id enable = loaders.at->passes;
    bool reads_new = !is_register(s, &loaders, enable, NULL);
    if (reads_new) {
        if (s->array->writes.count != 1 || domain != s->array->domain || s->mode == RAM_ECC) return false;
        if (!is_register(s, &loaders, enable = enable_of(e, loaders.at), s->array->writes.at)) return false;
    }
    if (always_equal(e, enable, CONSTANT_1)) enable = CONSTANT_1;
    if (s->mode == RAM_SCRUB && enable != CONSTANT_1) return false;
    bool *start = NEW_ARRAY(e->pool, bool, s->array->width), has_start = enable != CONSTANT_1;
    s->read->names = NEW_ARRAY(e->pool, const char *, s->array->width);
    vec_each (own, &loaders) {
        s->read->names[own->bit] = node_name(n, own->cell);
        start[own->bit] = n->nodes.at[own->cell].start;
        has_start |= !n->nodes.at[own->cell].unknown;
        edit_replace(e, own->cell, s->read->data.at[own->bit]);
    }
    s->read->timing = READ_INTO_REGISTER;
    s->read->enable = enable;
    s->read->reads_new = reads_new;
    s->read->domain = domain;
    s->read->start = has_start ? start : NULL;
    s->read->avoids_writes =
        domain == s->array->domain && always_equal(e, edit_and(e, enable, edit_writes(e, s->array)), CONSTANT_0);
    return true;
}

/* One RAM would have one unprotected address. So it reads into its register, and what the same edge writes to that word
 * goes round it, through flip-flops that TMR copies. They also give the first cycle's word. */
static void bypass_writes(const read_site *s, const bool *first_address) {
    ram_editor *e = s->editor;
    const array *a = s->array;
    array_read *read = s->read;
    size_t index = 0, number = (size_t)(read - a->reads.at);
    for (size_t i = 0; i < read->address.count; i++) index |= (size_t)first_address[i] << i;
    u32_vec hits = {0}, stored = edit_inputs(e, a->width);
    vec_each (own, &a->writes) vec_push(e->pool, &hits, edit_equal(e, &own->address, &read->address));
    node_id is_bypassed = NO_NODE;
    for (size_t i = 0; i < a->width; i++) {
        node_id hit = CONSTANT_0, value = CONSTANT_0;
        for (size_t w = 0; w < hits.count; w++) {
            node_id own = edit_and(e, hits.at[w], a->writes.at[w].enables.at[i]);
            value = w ? edit_mux(e, own, value, a->writes.at[w].data.at[i]) : a->writes.at[w].data.at[i];
            hit = edit_or(e, hit, own);
        }
        if (!i || !always_equal(e, hit, e->netlist->nodes.at[is_bypassed].a))
            is_bypassed =
                edit_cell(e, pool_printf(e->pool, "%s.read%zu_hit%zu", a->name, number, i), read->domain, true, hit);
        bool start = index - a->low < a->size && a->contents[(index - a->low) * a->width + i];
        node_id written =
            edit_cell(e, pool_printf(e->pool, "%s.read%zu_new%zu", a->name, number, i), read->domain, start, value);
        edit_replace(e, read->data.at[i], edit_mux(e, is_bypassed, stored.at[i], written));
    }
    read->data = stored;
    read->timing = READ_INTO_REGISTER;
    read->start = NULL;
}

static bool copy_address_register(const read_site *s) {
    ram_editor *e = s->editor;
    const netlist *n = e->netlist;
    array_read *read = s->read;
    bool *start = NEW_ARRAY(e->pool, bool, read->address.count), has_start = false;
    const node *last = NULL;
    for (size_t i = 0; i < read->address.count; i++) {
        node_id id = read->address.at[i];
        const node *v = &n->nodes.at[id];
        start[i] = v->start;
        if (id <= CONSTANT_1) continue;
        if (!is_flip_flop(n, v) || is_replaced(e, id) || (last && last->domain != v->domain)) return false;
        has_start |= !v->unknown;
        last = v;
    }
    if (!last) return false;
    if (s->mode == RAM_ECC && s->array->writes.count && last->domain != s->array->domain) return false;
    read->timing = READ_BEHIND_ADDRESS_REGISTER;
    read->domain = last->domain;
    vec_each (id, &read->address)
        if (*id > CONSTANT_1) *id = netlist_buf(e->netlist, n->nodes.at[*id].a);
    read->start = has_start ? start : NULL;
    if (s->mode == RAM_ECC) bypass_writes(s, start);
    return true;
}

static bool have_same_pins(const netlist *n, node_id first, node_id second) {
    control_vec a = netlist_controls_of(n, first), b = netlist_controls_of(n, second);
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++) same = a.at[i].node == b.at[i].node && a.at[i].level == b.at[i].level;
    return same;
}

/* A new cell with the asynchronous pins of the old one. */
static node_id add_beside(ram_editor *e, node_id old, const char *role, node_id next, bool is_value) {
    netlist *n = e->netlist;
    const node v = n->nodes.at[old];
    node_id cell =
        edit_cell(e, pool_printf(e->pool, "%s.%s", node_name(n, old), role), v.domain, is_value && v.start, next);
    n->nodes.at[cell].unknown = is_value && v.unknown;
    for (size_t i = 0; i < netlist_controls_of(n, old).count; i++) {
        cell_control pin = netlist_controls_of(n, old).at[i];
        pin.cell = cell;
        if (!is_value) pin.value = CONSTANT_0;
        vec_push(n->pool, &n->controls, pin);
    }
    return cell;
}

static bool split_loaders(const read_site *s) {
    if (s->array->size * s->array->width <= TINY_MEMORY) return false;
    ram_editor *e = s->editor;
    const netlist *n = e->netlist;
    loader_vec loaders = find_loaders(s);
    node_id chosen = NO_NODE;
    vec_each (own, &loaders) {
        if (own == loaders.at || own->passes != own[-1].passes || !have_same_pins(n, own->cell, own[-1].cell))
            chosen = add_beside(e, own->cell, "from_ram", own->passes, false);
        bool is_always_0 = !n->nodes.at[own->cell].start && always_equal(e, own->other, CONSTANT_0);
        node_id other = is_always_0 ? CONSTANT_0 : add_beside(e, own->cell, "other", own->other, true);
        edit_replace(e, own->cell, edit_or(e, edit_and(e, chosen, s->read->data.at[own->bit]), other));
        s->read->timing = READ_INTO_REGISTER;
        s->read->domain = n->nodes.at[own->cell].domain;
    }
    return loaders.count > 0;
}

static void drop_unused_reads(ram_editor *e, array *a) {
    for (size_t i = a->reads.count; i--;) {
        uint32_t *bits = bits_reached(e, &a->reads.at[i].data);
        if (!reaches_pins(e, bits) && !cells_reached(e, bits).count) {
            vec_each (input, &a->reads.at[i].data) edit_replace(e, *input, CONSTANT_0);
            vec_remove(&a->reads, i);
        }
        pool_release(bits);
    }
}

void absorb_read_registers(ram_editor *e, const ram_mode *modes) {
    static bool (*const ways[])(const read_site *) = {take_data_register, copy_address_register, split_loaders};
    vec_each (a, &e->arrays) drop_unused_reads(e, a);
    for (size_t way = 0; way < COUNT_OF(ways); way++)
        vec_each (a, &e->arrays)
            vec_each (read, &a->reads) {
                pool_poll(e->pool);
                if (read->timing == READ_AT_ONCE) ways[way](&(read_site){e, a, read, modes[a - e->arrays.at]});
            }
}
