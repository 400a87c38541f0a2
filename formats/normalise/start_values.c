/* Checks the resets' levels, and decides how the cells start. */
#include "formats/normalise/steps.h"
#include "netlist/resets.h"

static size_t cells_reset(pool *p, const netlist *n) {
    reset_state state = resets_simulate_x_as_0(p, n);
    pool_release(state.values);
    return state.known_cells;
}

/* The netlist's resets are in the order of their holds. */
static void invert_levels(const normaliser *s, netlist *n, const setting *named) {
    reset_port *reset = n->resets.at;
    vec_each (h, &s->holds)
        if (h->is_reset) reset++->level ^= h->setting == named;
}

/* With the wrong level the circuit would be held in reset for ever, and would mask nearly anything. */
static void refuse_wrong_levels(const normaliser *s, netlist *n) {
    size_t asserted = cells_reset(s->scratch, n);
    vec_each (reset, &s->options->resets) {
        invert_levels(s, n, reset);
        size_t inverted = cells_reset(s->scratch, n);
        invert_levels(s, n, reset);
        if (inverted > 2 * asserted)
            fail_at(s->scratch, (place){.file = s->notes->file},
                    "--reset %s=%s resets %zu cell%s, and the other level resets %zu; give the level that asserts it",
                    reset->name, reset->value, asserted, plural(asserted), inverted);
    }
}

static place *places_of_live_cells(const normaliser *s) {
    place *places = NEW_ARRAY(s->scratch, place, s->draft->cells.count), *next = places;
    for (size_t i = 0; i < s->draft->cells.count; i++)
        if (s->live[s->draft->cells.at[i]])
            *next++ = s->notes->cells.count ? s->notes->cells.at[i].where : (place){.file = s->notes->file};
    return places;
}

static void warn_of_start_values(normaliser *s, const netlist *n, const place *places) {
    const uint8_t *reset = n->resets.count ? resets_simulate_x_as_0(s->scratch, n).values : NULL;
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id id = n->cells.at[i];
        const node *cell = &n->nodes.at[id];
        bool is_open = reset ? reset[id] == RESET_UNKNOWN : cell->unknown;
        if (!is_open || !should_warn_of(s, node_name(n, id))) continue;
        if (cell->unknown)
            warn_at(s->scratch, places[i], "the start value of '%s' is unknown%s; taking 0", node_name(n, id),
                    reset ? " even after the reset" : "");
        else
            warn_at(s->scratch, places[i], "the reset does not set '%s'; taking its initial value, %d",
                    node_name(n, id), cell->start);
    }
}

static void assume_zeros(netlist *n, const place *places, bool is_asked_for) {
    for (size_t i = 0; i < n->cells.count; i++) {
        if (!n->nodes.at[n->cells.at[i]].unknown) continue;
        const char *phrase =
            pool_printf(n->pool, "%s starts at 0 (unknown in %s)", node_name(n, n->cells.at[i]), places[i].file);
        vec_push(n->pool, &n->start_assumptions, (uint32_t)n->assumptions.count);
        if (is_asked_for)
            vec_push(n->pool, &n->assumptions, phrase);
        else
            netlist_make_up(n, phrase);
    }
}

netlist *normalise_start_values(normaliser *s, netlist *n) {
    const read_options *o = s->options;
    const place *places = places_of_live_cells(s);
    bool fixes_start = o->start_zero || o->needs_start_values || o->as_version_1;
    n->reset_once = o->reset_once || o->as_version_1;
    n->powers_up = n->resets.count > 0;
    if (n->resets.count) {
        refuse_wrong_levels(s, n);
        n->reset_cycles = resets_simulate(s->scratch, n).cycles;
    } else {
        assume_zeros(n, places, o->start_zero || o->as_version_1);
    }
    /* A circuit is read whole for assertions, most of which use no start values. */
    bool chooses_start = !o->start_zero && (fixes_start || !n->resets.count);
    if (chooses_start && !o->whole) warn_of_start_values(s, n, places);
    if (fixes_start) netlist_start_zero_at(n, places);
    bool holds_resets = fixes_start && n->reset_once && n->resets.count;
    return holds_resets ? netlist_hold_resets(n->pool, n, (hold_options){o->strike_inputs, o->whole}) : n;
}
