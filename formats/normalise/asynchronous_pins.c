/* Records the flip-flops' asynchronous pins, and what must be assumed of the signals that drive them. */
#include "formats/normalise/tracer.h"

static void note_free_reset(normaliser *s, node_id input, bool level, const cell_note *note) {
    const char *name = node_name(s->draft, input);
    assume(s, "%s, an asynchronous reset, changes only with the clock", name);
    warn_at(s->scratch, note->where,
            "the asynchronous reset '%s' is taken as a data input; give --reset %s=%d to start from reset", name, name,
            level);
}

typedef struct {
    origin low;
    origin *of;
} origins_while_low;

/* Verilog gives one of a set and a clear the priority, and Yosys builds that as a gate before the other's pin. The gate
 * is idle while the stronger pin is inactive, and then shows the port. */
static origin origin_beside_other_pin(const tracer *t, const cell_note *note, size_t pin, origins_while_low *latest) {
    origin own = t->origins[note->asynchronous[pin].node];
    if (origin_kind(t, own) <= NODE_CELL || note->asynchronous_count != 2) return own;
    control_note other = note->asynchronous[!pin];
    origin acts = t->origins[other.node] ^ !other.level;
    if (origin_kind(t, acts) != NODE_INPUT) return own;
    if (!latest->of || latest->low != acts) {
        pool_release(latest->of);
        *latest = (origins_while_low){acts, find_origins(t, acts)};
    }
    origin alone = latest->of[note->asynchronous[pin].node];
    return alone > HIGH ? alone : own;
}

/* For each node, whether only constants and ports that --reset or --tie names make it. */
static bool *made_of_resets(const tracer *t) {
    bool *is = NEW_ARRAY(t->normaliser->scratch, bool, t->size);
    for (node_id id = 0; id < t->size; id++) {
        const node *v = &t->draft->nodes.at[id];
        is[id] = t->origins[id] <= HIGH || (is_gate(v) ? is[v->a] && is[v->b] : hold_of(t->normaliser, id) != NULL);
    }
    return is;
}

void note_asynchronous_pins(const tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    bool *needs_no_note = made_of_resets(t);
    origins_while_low latest = {0};
    bool has_logic = false;
    for (size_t i = 0; i < s->notes->cells.count; i++) {
        const cell_note *note = &s->notes->cells.at[i];
        for (size_t j = 0; j < note->asynchronous_count && s->live[n->cells.at[i]]; j++) {
            control_note pin = note->asynchronous[j];
            origin own = origin_beside_other_pin(t, note, j, &latest);
            if (own > HIGH)
                vec_push(
                    n->pool, &n->controls,
                    (cell_control){.cell = n->cells.at[i], .node = pin.node, .value = pin.value, .level = pin.level});
            if (needs_no_note[pin.node] || needs_no_note[own / 2] || origin_kind(t, own) == NODE_CELL) continue;
            needs_no_note[own / 2] = true;
            if (origin_kind(t, own) == NODE_INPUT)
                note_free_reset(s, own / 2, pin.level != (own % 2 == 1), note);
            else if (!has_logic)
                assume(s, "logic that drives an asynchronous reset, as that of %s, does not glitch by itself",
                       node_name(n, n->cells.at[i]));
            has_logic |= origin_kind(t, own) != NODE_INPUT;
        }
    }
}
