/* Finds the start values that the resets give. Three-valued simulation with the resets asserted. From a wholly unknown
 * state a value can only become known, and then stays, so each node is visited once, however many cycles that takes. */
#include <string.h>

#include "formats/normalise/steps.h"
#include "netlist/cones.h"

enum { UNKNOWN = LEVEL_GLITCH };

typedef struct {
    const normaliser *normaliser;
    fanout fanout;
    level *values;
    size_t known_cells, cycles;
} simulation;

/* Asserts every reset but `spared`, which may be NULL. */
static void simulate(simulation *sim, const setting *spared) {
    const normaliser *s = sim->normaliser;
    const netlist *n = s->draft;
    memset(sim->values, UNKNOWN, n->nodes.count);
    sim->values[CONSTANT_0] = 0;
    sim->values[CONSTANT_1] = 1;
    sim->known_cells = sim->cycles = 0;
    u32_vec now = {0}, next_cycle = {0};
    u32_append(s->scratch, &now, (node_id[]){CONSTANT_0, CONSTANT_1}, 2);
    vec_each (h, &s->holds) {
        sim->values[h->node] = h->value != (h->is_reset && h->setting != spared);
        vec_push(s->scratch, &now, h->node);
    }
    while (now.count) {
        node_id known = vec_pop(&now);
        for (uint32_t i = sim->fanout.first[known]; i < sim->fanout.first[known + 1]; i++) {
            node_id id = sim->fanout.readers[i];
            if (!s->live[id] || sim->values[id] != UNKNOWN) continue;
            if (n->nodes.at[id].kind == NODE_CELL) {
                vec_push(s->scratch, &next_cycle, id);
                continue;
            }
            sim->values[id] = level_of_gate(&n->nodes.at[id], sim->values);
            if (sim->values[id] != UNKNOWN) vec_push(s->scratch, &now, id);
        }
        if (now.count || !next_cycle.count) continue;
        sim->cycles++;
        sim->known_cells += next_cycle.count;
        vec_each (cell, &next_cycle) sim->values[*cell] = sim->values[n->nodes.at[*cell].a];
        u32_append(s->scratch, &now, next_cycle.at, next_cycle.count);
        next_cycle.count = 0;
    }
}

/* With the wrong level the circuit would be held in reset for ever, and would mask nearly anything. */
static void refuse_wrong_levels(simulation *sim) {
    const normaliser *s = sim->normaliser;
    simulate(sim, NULL);
    size_t asserted = sim->known_cells;
    vec_each (reset, &s->options->resets) {
        simulate(sim, reset);
        if (sim->known_cells > 2 * asserted)
            fail_at(s->scratch, (place){.file = s->notes->file},
                    "--reset %s=%s resets %zu cell%s, and the other level resets %zu; give the level that asserts it",
                    reset->name, reset->value, asserted, plural(asserted), sim->known_cells);
    }
}

/* For each node, its value under reset; NULL if the circuit has none of the resets. */
static const level *values_under_reset(normaliser *s) {
    bool has_reset = false;
    vec_each (h, &s->holds) has_reset |= h->is_reset;
    if (!has_reset) return NULL;
    simulation sim = {s, netlist_fanout(s->scratch, s->draft),
                      .values = NEW_ARRAY(s->scratch, level, s->draft->nodes.count)};
    refuse_wrong_levels(&sim);
    simulate(&sim, NULL);
    size_t cycles = sim.cycles ? sim.cycles : 1;
    vec_each (h, &s->holds)
        if (h->is_reset)
            assume(s, "%s is %d for at least %zu cycle%s before cycle 0, and then stays %d",
                   node_name(s->draft, h->node), !h->value, cycles, plural(cycles), h->value);
    return sim.values;
}

/* A circuit is read whole for assertions, most of which use no start values. */
static bool should_warn(normaliser *s, const char *name) { return !s->options->whole && should_warn_of(s, name); }

void normalise_start_values(normaliser *s) {
    const level *reset = values_under_reset(s);
    for (size_t i = 0; i < s->draft->cells.count; i++) {
        node_id id = s->draft->cells.at[i];
        node *cell = &s->draft->nodes.at[id];
        const char *name = node_name(s->draft, id);
        cell_note note = s->notes->cells.count ? s->notes->cells.at[i] : (cell_note){.where.file = s->notes->file};
        if (!s->live[id]) continue;
        if (reset && reset[id] != UNKNOWN) {
            cell->start = reset[id];
            continue;
        }
        if (note.start_unknown || reset)
            vec_push(s->draft->pool, &s->draft->start_assumptions, (uint32_t)s->draft->assumptions.count);
        if (note.start_unknown) {
            if (should_warn(s, name))
                warn_at(s->scratch, note.where, "the start value of '%s' is unknown%s; taking 0", name,
                        reset ? " even after the reset" : "");
            assume(s, "%s starts at 0 (unknown in %s)", name, note.where.file);
        } else if (reset) {
            if (should_warn(s, name))
                warn_at(s->scratch, note.where, "the reset does not set '%s'; taking its initial value, %d", name,
                        cell->start);
            assume(s, "%s starts at %d (its initial value in %s; the reset does not set it)", name, cell->start,
                   note.where.file);
        }
    }
}
