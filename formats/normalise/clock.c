/* Finds the clock. Traces clock pins and asynchronous pins back to ports, through buffers, inverters and gates that
 * ties make into such. */
#include <string.h>

#include "formats/normalise/steps.h"

/* Twice an input or the constant 0, plus one if it is inverted; or one of these. */
typedef uint32_t origin;
enum { LOW, HIGH };
#define RESETS_ONLY (UINT32_MAX - 1)
#define LOGIC UINT32_MAX

static origin inverse(origin o) { return o >= RESETS_ONLY ? o : o ^ 1; }

static bool of_resets(const normaliser *s, origin o) { return o == RESETS_ONLY || (o != LOGIC && hold_of(s, o / 2)); }

static origin both(const normaliser *s, origin a, origin b) {
    if (a == LOW || b == HIGH || a == b) return a;
    if (b == LOW || a == HIGH) return b;
    if (a == inverse(b)) return LOW;
    return of_resets(s, a) && of_resets(s, b) ? RESETS_ONLY : LOGIC;
}

/* While `low` is 0; LOW says nothing. */
static origin *find_origins(const normaliser *s, origin low) {
    origin *of = NEW_ARRAY(s->scratch, origin, s->draft->nodes.count);
    for (node_id id = 0; id < netlist_size(s->draft); id++) {
        const node *v = &s->draft->nodes.at[id];
        const hold *h = hold_of(s, id);
        switch (v->kind) {
        case NODE_CONSTANT: of[id] = v->start; break;
        case NODE_INPUT: of[id] = h && !h->is_reset ? h->value : id == low / 2 ? low % 2 : 2 * id; break;
        case NODE_BUF: of[id] = of[v->a]; break;
        case NODE_NOT: of[id] = inverse(of[v->a]); break;
        case NODE_AND: of[id] = both(s, of[v->a], of[v->b]); break;
        case NODE_OR: of[id] = inverse(both(s, inverse(of[v->a]), inverse(of[v->b]))); break;
        default: of[id] = LOGIC;
        }
    }
    return of;
}

/* The name of what drives a node, behind any aliases. */
static const char *driver_name(const netlist *n, node_id id) {
    node_id named = id;
    for (;; id = n->nodes.at[id].a) {
        if (n->nodes.at[id].name) named = id;
        if (n->nodes.at[id].kind != NODE_BUF && (n->nodes.at[id].kind != NODE_NOT || n->nodes.at[id].name))
            return node_name(n, named);
    }
}

/* The name without its replica's suffix; NULL if it has none. */
static const char *stem_of(const normaliser *s, const char *name) {
    for (size_t end = strlen(name); end; end = earlier_position(name, end))
        for (unsigned j = 0; j < REPLICAS; j++) {
            size_t length = strlen(s->suffixes.at[j]);
            if (end > length && strncmp(name + end - length, s->suffixes.at[j], length) == 0)
                return pool_printf(s->scratch, "%.*s%s", (int)(end - length), name, name + end);
        }
    return NULL;
}

static bool differ_in_last_character(const char *a, const char *b) {
    size_t length = strlen(a);
    return length > 1 && length == strlen(b) && strncmp(a, b, length - 1) == 0;
}

static void require_replicas(normaliser *s, node_id first, node_id second, place where) {
    const char *a = node_name(s->draft, first), *b = node_name(s->draft, second);
    const char *stem = stem_of(s, a), *other = stem_of(s, b);
    if (!stem || !other || strcmp(stem, other) != 0)
        fail_at(s->scratch, where, "there are two clocks, '%s' and '%s'; a circuit must have one%s", a, b,
                differ_in_last_character(a, b) ? " (if they are copies of one, give their suffixes with --replicas)"
                                               : "");
    assume(s, "%s and %s are the same clock", a, b);
}

static void find_clock(normaliser *s, const origin *origins, bool *clocked) {
    netlist *n = s->draft;
    node_id clock = NO_NODE, first_cell = NO_NODE;
    for (size_t i = 0; i < s->notes->cells.count; i++) {
        const cell_note *note = &s->notes->cells.at[i];
        node_id cell = n->cells.at[i];
        if (!s->live[cell] || note->clock == NO_NODE) continue;
        origin own = origins[note->clock];
        if (own <= HIGH || of_resets(s, own))
            fail_at(s->scratch, note->where, "the clock of '%s' never ticks: it is constant, held or not connected",
                    node_name(n, cell));
        if (own == LOGIC)
            fail_at(s->scratch, note->where,
                    "the clock '%s' of '%s' is made by logic; use an enable, not a gated clock",
                    driver_name(n, note->clock), node_name(n, cell));
        bool falling = note->falling_edge != (own % 2 == 1);
        if (clock == NO_NODE) {
            clock = own / 2;
            first_cell = cell;
            n->falling_edge = falling;
        } else if (!clocked[own / 2]) {
            require_replicas(s, clock, own / 2, note->where);
        }
        clocked[own / 2] = true;
        if (falling != n->falling_edge)
            fail_at(s->scratch, note->where,
                    "'%s' and '%s' take opposite edges of the clock '%s'; a circuit must use one",
                    node_name(n, first_cell), node_name(n, cell), node_name(n, clock));
    }
    vec_each (declared, &s->notes->clocks) {
        clocked[*declared] = true;
        if (clock == NO_NODE) clock = *declared;
    }
    if (clock != NO_NODE) n->clock = node_name(n, clock);
}

static _Noreturn void refuse_clock_as_data(const normaliser *s, const bool *clocked, node_id id, const char *reader,
                                           place where) {
    const netlist *n = s->draft;
    while (is_gate(&n->nodes.at[id])) {
        const node *v = &n->nodes.at[id];
        if (v->site) reader = node_name(n, id);
        id = clocked[v->a] ? v->a : v->b;
    }
    fail_at(s->scratch, where, "the clock '%s' is used as data by '%s'", node_name(n, id), reader);
}

static void drop_clock_tree(normaliser *s, bool *clocked) {
    const netlist *n = s->draft;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (is_gate(v)) clocked[id] = clocked[v->a] || clocked[v->b];
        if (clocked[id]) s->live[id] = false;
    }
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i], next = n->nodes.at[cell].a;
        if (s->live[cell] && clocked[next])
            refuse_clock_as_data(s, clocked, next, node_name(n, cell), s->notes->cells.at[i].where);
    }
    for (size_t i = 0; i < n->outputs.count; i++)
        if (clocked[n->outputs.at[i].node])
            refuse_clock_as_data(s, clocked, n->outputs.at[i].node, output_name(n, i), (place){.file = s->notes->file});
}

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
static origin origin_beside_other_pin(const normaliser *s, const origin *origins, const cell_note *note, size_t pin,
                                      origins_while_low *latest) {
    origin own = origins[note->asynchronous[pin].node];
    if (own != LOGIC || note->asynchronous_count != 2) return own;
    control_note other = note->asynchronous[!pin];
    origin acts = other.level ? origins[other.node] : inverse(origins[other.node]);
    if (acts <= HIGH || acts >= RESETS_ONLY) return own;
    if (latest->low != acts) {
        pool_release(latest->of);
        *latest = (origins_while_low){acts, find_origins(s, acts)};
    }
    origin alone = latest->of[note->asynchronous[pin].node];
    return alone > HIGH ? alone : own;
}

static void check_asynchronous_pins(normaliser *s, const origin *origins) {
    netlist *n = s->draft;
    bool *noted = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    origins_while_low latest = {0};
    for (size_t i = 0; i < s->notes->cells.count; i++) {
        const cell_note *note = &s->notes->cells.at[i];
        for (size_t j = 0; j < note->asynchronous_count && s->live[n->cells.at[i]]; j++) {
            control_note pin = note->asynchronous[j];
            origin own = origin_beside_other_pin(s, origins, note, j, &latest);
            if (own == LOGIC)
                fail_at(s->scratch, note->where,
                        "the asynchronous reset '%s' of '%s' is made by logic; it must come from one port, or from "
                        "ports that --reset and --tie name",
                        *driver_name(n, pin.node) ? driver_name(n, pin.node) : "(unnamed)",
                        node_name(n, n->cells.at[i]));
            if (own > HIGH)
                vec_push(
                    n->pool, &n->controls,
                    (cell_control){.cell = n->cells.at[i], .node = pin.node, .value = pin.value, .level = pin.level});
            if (own <= HIGH || of_resets(s, own) || noted[own / 2]) continue;
            noted[own / 2] = true;
            note_free_reset(s, own / 2, pin.level != (own % 2 == 1), note);
        }
    }
}

void normalise_clock(normaliser *s) {
    bool has_pins = s->notes->clocks.count > 0;
    vec_each (note, &s->notes->cells) has_pins |= note->clock != NO_NODE || note->asynchronous_count;
    if (!has_pins) return;
    const origin *origins = find_origins(s, LOW);
    bool *clocked = NEW_ARRAY(s->scratch, bool, s->draft->nodes.count);
    find_clock(s, origins, clocked);
    drop_clock_tree(s, clocked);
    check_asynchronous_pins(s, origins);
}
