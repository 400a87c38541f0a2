/* Finds what a cell does from its model, whichever library that comes from. One cell of each kind is placed in a draft
 * with a net of its own on each pin: the nets that get a driver are its outputs, and the gates behind them give its
 * function, or that of its next state. */
#include <string.h>

#include "formats/mapped/mapped.h"
#include "formats/yosys/placer.h"
#include "netlist/pads.h"

typedef struct {
    cell_instance cell; /* on nets of the draft */
    cell_profile *profile;
    name_id *pin_names; /* those of its nets, as the draft's ports; none for a constant pin */
} sample;

typedef struct {
    pool *scratch;
    const netlist *draft;
    const cell_note **note_of; /* for each node */
    const node_id *node_of;    /* for the name of each of the draft's ports */
    const name_table *pads;    /* of the draft */
    uint32_t *pin_of;          /* for each node: the pin that this input of the current sample is, from 1 */
    hash_map truths;           /* of the nodes that were met, as places in `tables` */
    VEC(truth_table) tables;
    node_id leaves[TABLE_PINS];
    size_t leaf_count;
    bool is_too_wide;
} prober;

enum { LARGEST_SMALL_MODEL = 10000 };

static truth_table truth_of(prober *r, node_id id) {
    const uint32_t *known = map_find(&r->truths, id);
    if (known) return r->tables.at[*known];
    const node *v = &r->draft->nodes.at[id];
    truth_table truth = v->start ? UINT64_MAX : 0;
    size_t slot = r->tables.count;
    vec_push(r->scratch, &r->tables, 0);
    r->is_too_wide |= slot > LARGEST_SMALL_MODEL;
    if (r->is_too_wide) return 0;
    if (is_gate(v)) {
        truth_table a = truth_of(r, v->a), b = truth_of(r, v->b);
        truth = v->kind == NODE_AND ? a & b : v->kind == NODE_OR ? a | b : v->kind == NODE_NOT ? ~a : a;
    } else if (v->kind != NODE_CONSTANT) {
        r->is_too_wide = r->leaf_count == TABLE_PINS;
        if (r->is_too_wide) return 0;
        truth = pin_truth[r->leaf_count];
        r->leaves[r->leaf_count++] = id;
    }
    map_at(&r->truths, id, (uint32_t)slot);
    return r->tables.at[slot] = truth;
}

static void forget_truths(prober *r) {
    map_clear(&r->truths);
    r->tables.count = r->leaf_count = 0;
    r->is_too_wide = false;
}

/* The cells and the inputs that are no pins behind the outputs: 0, 1, or 2 for more. *state is one of them, and
 * a cell if any was met. */
static size_t count_state(prober *r, const u32_vec *outputs, node_id *state) {
    u32_vec todo = {0};
    hash_map seen = {.pool = pool_new(r->scratch)};
    u32_append(seen.pool, &todo, outputs->at, outputs->count);
    size_t count = 0;
    while (todo.count && count < 2) {
        node_id id = vec_pop(&todo);
        const node *v = &r->draft->nodes.at[id];
        if ((*map_at(&seen, id, 0))++) continue;
        bool is_state = v->kind == NODE_CELL || (v->kind == NODE_INPUT && !r->pin_of[id]);
        if (is_state && (!count++ || v->kind == NODE_CELL)) *state = id;
        for (unsigned pin = 0; pin < node_arity(v); pin++) vec_push(seen.pool, &todo, node_operand(v, pin));
    }
    pool_free(seen.pool);
    return count;
}

/* The function with the pins of `fixed` at their `levels`, and `value` in place of the pin `replaced`, if any. */
static truth_table with_pins(truth_table truth, unsigned fixed, unsigned levels, size_t replaced, truth_table value) {
    truth_table operands[TABLE_PINS];
    for (size_t i = 0; i < TABLE_PINS; i++)
        operands[i] = i == replaced ? value : !(fixed >> i & 1) ? pin_truth[i] : levels >> i & 1 ? UINT64_MAX : 0;
    return truth_apply(truth, operands, TABLE_PINS);
}

/* Leaf 0 is the state, and `seen` the output. Tries to tie these pins, and to put the logic that they stood for in
 * front of the data pin. The other pins stay connected; at their `levels` they let the data through. */
static bool try_load(truth_table next, truth_table seen, size_t data, unsigned others, forced_load *load) {
    unsigned idle = others & ~(unsigned)load->tied;
    truth_table loaded = with_pins(next, others, load->levels, TABLE_PINS, 0);
    truth_table output = with_pins(seen, idle, load->levels, TABLE_PINS, 0);
    if (loaded != pin_truth[data] && loaded != ~pin_truth[data]) return false;
    if (output != pin_truth[0] && output != ~pin_truth[0]) return false;
    truth_table input = with_pins(next, idle, load->levels, 0, output) ^ loaded ^ pin_truth[data];
    truth_table tied = with_pins(next, load->tied, load->levels, TABLE_PINS, 0);
    load->input.truth = input;
    return !truth_depends_on(tied, 0) && with_pins(tied, 0, 0, data, with_pins(input, 0, 0, 0, seen)) == next;
}

/* Ties as few pins as it can, and no asynchronous one. */
static void find_load(const prober *r, truth_table next, truth_table seen, uint32_t output_pin, forced_load *load) {
    load->input = (pin_function){.count = r->leaf_count, .pins = {output_pin}};
    unsigned all = (1U << r->leaf_count) - 2, asynchronous = 0;
    for (size_t i = 1; i < r->leaf_count; i++) {
        load->input.pins[i] = r->pin_of[r->leaves[i]] - 1;
        asynchronous |= (unsigned)truth_depends_on(seen, i) << i;
    }
    for (int fewest = 1; fewest < TABLE_PINS; fewest++)
        for (size_t data = 1; data < r->leaf_count; data++) {
            unsigned others = all & ~(1U << data);
            for (unsigned tied = 0; tied <= others && !(asynchronous >> data & 1); tied++) {
                if (__builtin_popcount(tied) != fewest || tied & ~others || tied & asynchronous) continue;
                for (unsigned levels = 0; levels <= others; levels++) {
                    load->tied = (uint8_t)tied;
                    load->levels = (uint8_t)levels;
                    if (levels & ~others || !try_load(next, seen, data, others, load)) continue;
                    load->data_pin = load->input.pins[data];
                    return;
                }
            }
        }
}

static void probe_flip_flop(prober *r, node_id state, node_id output, uint32_t output_pin, cell_profile *profile) {
    profile->class = CELL_FLIP_FLOP;
    truth_of(r, r->note_of[state]->clock);
    if (r->leaf_count == 1) profile->clock_pin = r->pin_of[r->leaves[0]] - 1;
    forget_truths(r);
    truth_of(r, state);
    truth_table next = truth_of(r, r->draft->nodes.at[state].a), seen = truth_of(r, output);
    profile->holds = r->is_too_wide || truth_depends_on(next, 0);
    if (profile->holds && !r->is_too_wide) find_load(r, next, seen, output_pin, &profile->load);
}

static void probe_logic(prober *r, node_id output, cell_profile *profile) {
    profile->function.truth = truth_of(r, output);
    profile->function.count = r->leaf_count;
    for (size_t i = 0; i < r->leaf_count; i++) profile->function.pins[i] = r->pin_of[r->leaves[i]] - 1;
    profile->has_function = !r->is_too_wide;
}

static void probe(prober *r, const sample *s) {
    cell_profile *profile = s->profile;
    u32_vec outputs = {0};
    uint32_t output_pin = NO_PIN;
    for (uint32_t pin = 0; pin < s->cell.pins.count; pin++) {
        if (!s->pin_names[pin]) continue;
        node_id id = r->node_of[s->pin_names[pin]];
        if (profile->directions[pin] == PORT_INPUT) r->pin_of[id] = pin + 1;
        if (profile->directions[pin] != PORT_OUTPUT) continue;
        profile->floats[pin] = is_pad(r->pads, names_text(r->draft->names, s->pin_names[pin]));
        vec_push(r->scratch, &outputs, id);
        if (output_pin == NO_PIN) output_pin = pin;
    }
    forget_truths(r);
    node_id state = NO_NODE;
    size_t states = count_state(r, &outputs, &state);
    profile->class = states || !outputs.count ? CELL_MACRO : CELL_LOGIC;
    profile->has_register = states && r->draft->nodes.at[state].kind == NODE_CELL;
    if (!states && outputs.count == 1) probe_logic(r, outputs.at[0], profile);
    if (states == 1 && outputs.count && r->note_of[state] && r->note_of[state]->clock != NO_NODE)
        probe_flip_flop(r, state, outputs.at[0], output_pin, profile);
    pool_release(outputs.at);
}

/* Cells with the same text share a profile. */
static const char *kind_of(text *buffer, const cell_instance *cell) {
    cell_variant(buffer, cell);
    vec_each (pin, &cell->pins)
        text_printf(buffer, " %s.%u=%u", pin->name, pin->position, mapped_is_constant(pin->net) ? pin->net : 0);
    return buffer->at;
}

static sample sample_of(pool *kept, builder *b, const cell_instance *cell, size_t number) {
    pool *p = b->netlist->pool;
    sample s = {*cell, NEW(kept, cell_profile), NEW_ARRAY(p, name_id, cell->pins.count)};
    *s.profile = (cell_profile){.directions = NEW_ARRAY(kept, port_direction, cell->pins.count),
                                .floats = NEW_ARRAY(kept, bool, cell->pins.count),
                                .clock_pin = NO_PIN,
                                .load.data_pin = NO_PIN};
    s.cell.pins.at = pool_copy(p, cell->pins.at, cell->pins.count, sizeof *cell->pins.at);
    b->here = cell->where;
    for (size_t i = 0; i < cell->pins.count; i++) {
        net_id own = cell->pins.at[i].net;
        const char *name = pool_printf(p, "%zu.%zu", number, i);
        s.cell.pins.at[i].net = builder_net(b, name, strlen(name));
        if (own == BIT_0 || own == BIT_1)
            builder_constant(b, s.cell.pins.at[i].net, own == BIT_1 ? START_1 : START_0);
        else
            s.pin_names[i] = names_add(b->netlist->names, name);
    }
    return s;
}

static void connect_sample(builder *b, const sample *s) {
    for (size_t i = 0; i < s->cell.pins.count; i++) {
        net_id net = s->cell.pins.at[i].net;
        bool is_output = s->pin_names[i] && builder_is_driven(b, net);
        s->profile->directions[i] = is_output ? PORT_OUTPUT : PORT_INPUT;
        if (is_output)
            builder_output(b, s->pin_names[i], net);
        else if (s->pin_names[i])
            builder_input(b, net);
    }
}

void mapped_find_profiles(mapped_netlist *m, const design *d, const circuit_file *file) {
    pool *p = pool_new(m->pool);
    builder *b = builder_new(p, file->name, m->name);
    b->lets_nets_float = true;
    read_options options = *file->options;
    options.cuts_models = true;
    cell_placer *placer = cell_placer_new(p, b, &options);
    cell_placer_declare(placer, d);
    name_table *kinds = names_new(p);
    text buffer = {.pool = p};
    VEC(sample) samples = {0};
    vec_reserve(p, &samples, 1);
    vec_each (own, &m->cells) {
        name_id kind = names_add(kinds, kind_of(&buffer, &own->cell));
        while (samples.count < kind) {
            vec_push(p, &samples, sample_of(m->pool, b, &own->cell, samples.count));
            cell_place(placer, &vec_last(&samples).cell);
        }
        own->profile = samples.at[kind - 1].profile;
    }
    cell_placer_finish(placer);
    vec_each (s, &samples) connect_sample(b, s);
    circuit_notes notes = {.file = file->name};
    const netlist *draft = builder_finish(b, &notes);
    node_id *node_of = netlist_nodes_by_name(p, draft);
    vec_each (output, &draft->outputs) node_of[output->name] = output->node;
    prober r = {p,
                draft,
                NEW_ARRAY(p, const cell_note *, draft->nodes.count),
                node_of,
                netlist_pads(p, draft),
                NEW_ARRAY(p, uint32_t, draft->nodes.count),
                .truths.pool = p};
    for (size_t i = 0; i < notes.cells.count; i++) r.note_of[draft->cells.at[i]] = &notes.cells.at[i];
    vec_each (s, &samples) probe(&r, s);
    pool_free(p);
}
