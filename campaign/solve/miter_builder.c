/* The two copies of a campaign's testbench that every question on a fault compares. */
#include "campaign/solve/miter_builder.h"

#include "base/hash.h"
#include "logic/aig/words.h"

static void enter(unroller *r, const literal *state, const literal *inputs) {
    for (size_t i = 0; i < r->net->cells.count; i++) r->values[r->net->cells.at[i]] = state[i];
    unroller_enter(r, inputs);
}

/* With new inputs. */
static void enter_fault_free(miter *m) {
    const testbench *s = m->testbench;
    enter(&m->good, m->good_state, NULL);
    vec_each (input, &s->monitor.problem.rare_inputs) {
        literal *asserted = &m->good.values[s->net->inputs.at[*input]];
        vec_push(m->circuit.pool, &m->resets, *asserted / 2);
        if (m->bars_resets) *asserted = LITERAL_0;
    }
}

bool group_bars_resets(const testbench *s, fault_group who) {
    for (const fault *f = who.faults; f < who.faults + who.count; f++)
        if (!testbench_bars_resets(s, f->kind)) return false;
    return true;
}

/* A site is listed for each of its faults, as stored bundles have it; a cell only once for all its multiple upsets. */
static void list_sites(pool *p, miter *m) {
    hash_map upset = {.pool = p};
    for (const fault *f = m->faults.faults; f < m->faults.faults + m->faults.count; f++) {
        m->glitches |= f->kind == FAULT_SET;
        for (uint32_t i = 0; i < fault_site_count(f); i++) {
            uint32_t position = (uint32_t)m->sites.count;
            if (f->kind != FAULT_MCU || *map_at(&upset, f->cells[i], position) == position)
                vec_push(p, &m->sites, fault_site(f, i));
        }
    }
    u32_sort(m->sites.at, m->sites.count);
}

miter miter_start(pool *p, const testbench *s, fault_group faults) {
    const netlist *n = s->net;
    aig *g = aig_new(p);
    prover *pr = prover_new(p, g, NULL);
    const and_form *forms = and_forms_of(p, n);
    miter m = {s,
               faults,
               .bars_resets = group_bars_resets(s, faults),
               .circuit = sequential_new(p, g),
               .aig = g,
               .good = unroller_new(p, n, forms, pr),
               .faulty = unroller_new(p, n, forms, pr),
               .good_state = NEW_ARRAY(p, literal, n->cells.count)};
    list_sites(p, &m);

    for (size_t i = 0; i < n->cells.count; i++)
        m.good_state[i] = sequential_latch(&m.circuit, n->nodes.at[n->cells.at[i]].start);
    enter_fault_free(&m);
    unroller_evaluate(&m.good, netlist_size(n), NULL);
    if (s->monitor.problem.offered.nodes.count)
        m.first_frame = pool_copy(p, m.good.values, n->nodes.count, sizeof(literal));
    m.powered = m.may_act = m.good.values[s->monitor.powering] ^ 1;
    for (size_t i = 0; i < n->cells.count; i++)
        sequential_feed(&m.circuit, m.good_state[i], m.good.values[n->nodes.at[n->cells.at[i]].a]);
    m.faulty_state = pool_copy(p, m.good_state, n->cells.count, sizeof(literal));
    return m;
}

/* A bridge closes no loop, so its drivers have the values that they have without it. */
static saboteur exact_saboteur(miter *m) {
    const fault *f = m->faults.faults;
    fault_effect effect = fault_effects[f->kind];
    if (kind_in(f->kind, BRIDGE_KINDS)) unroller_evaluate(&m->faulty, netlist_size(m->faulty.net), m->good.values);
    unroller_again(&m->faulty);
    literal own = m->faulty.values[f->site], other = m->faulty.values[f->other];
    const literal forced[FORCED_VALUES] = {
        LITERAL_0, LITERAL_1, m->value, other, aig_and(m->aig, own, other), aig_or(m->aig, own, other)};
    return (saboteur){effect.does, m->active, forced[effect.value]};
}

/* Unlike the unroller's saboteurs, these may meet the glitch of another fault. */
static void apply_placed(miter *m) {
    unroller *r = &m->faulty;
    vec_each (one, &m->placed) {
        unroller_evaluate(r, one->site + 1, m->good.values);
        saboteur s = one->saboteur;
        literal low = r->values[one->site], high = r->high[one->site], new_low = s.value, new_high = s.value;
        if (s.does != SABOTAGE_FORCE) {
            new_low = s.does == SABOTAGE_FLIP ? high ^ 1 : LITERAL_0;
            new_high = s.does == SABOTAGE_FLIP ? low ^ 1 : LITERAL_1;
        }
        r->values[one->site] = bit_choice(m->aig, s.when, new_low, low);
        r->high[one->site] = bit_choice(m->aig, s.when, new_high, high);
    }
}

void miter_evaluate(miter *m, bool struck) {
    unroller *r = &m->faulty;
    unroller_evaluate(&m->good, netlist_size(r->net), NULL);
    enter(r, m->faulty_state, m->good.values);
    if (struck && m->glitches) unroller_allow_glitches(r);
    if (struck && m->placed.count) {
        apply_placed(m);
        struck = false;
    }
    saboteur loose = {.does = m->glitches ? SABOTAGE_GLITCH : SABOTAGE_FORCE, .when = m->may_act};
    saboteur s = struck && m->faults.exact ? exact_saboteur(m) : loose;
    for (size_t i = 0; struck && i < m->sites.count; i++) {
        if (!m->faults.exact && !m->glitches) s.value = aig_fresh(m->aig, false);
        unroller_evaluate(r, m->sites.at[i] + 1, m->good.values);
        unroller_sabotage(r, m->sites.at[i], s);
    }
    unroller_evaluate(r, netlist_size(r->net), m->good.values);
}

/* Cells that no fault can reach stay shared with the fault-free copy. */
void miter_latch_faulty(pool *p, miter *m, bool keeps_choices) {
    const netlist *n = m->testbench->net;
    const bool *reached = netlist_reached(p, n, &m->testbench->fanout, m->sites.at, m->sites.count);
    literal *choices = NEW_ARRAY(p, literal, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) {
        const node *v = &n->nodes.at[n->cells.at[i]];
        choices[i] = keeps_choices ? aig_fresh(m->aig, false) : NO_LITERAL;
        if (reached[v->a]) m->faulty_state[i] = sequential_latch(&m->circuit, v->start);
    }
    miter_evaluate(m, true);
    for (size_t i = 0; i < n->cells.count; i++)
        if (m->faulty_state[i] != m->good_state[i])
            sequential_feed(&m->circuit, m->faulty_state[i], unroller_latched(&m->faulty, n->cells.at[i], choices[i]));
}

/* A cell of the source may follow hardened ones, but only in the power-up, where no fault acts. */
void miter_advance(miter *m) {
    const u32_vec *cells = &m->testbench->net->cells;
    for (size_t i = 0; i < cells->count; i++) {
        m->good_state[i] = unroller_latched(&m->good, cells->at[i], NO_LITERAL);
        m->faulty_state[i] = cells->at[i] < m->testbench->base ? m->good_state[i]
                                                               : unroller_latched(&m->faulty, cells->at[i], NO_LITERAL);
    }
    enter_fault_free(m);
}

literal miter_differs(miter *m, node_id id) {
    literal good = m->good.values[id], either = aig_or(m->aig, m->faulty.high[id], good);
    return aig_and(m->aig, either, aig_and(m->aig, m->faulty.values[id], good) ^ 1);
}

literal miter_watches_differ(miter *m, const watch_vec *watches) {
    literal any = LITERAL_0;
    vec_each (w, watches) {
        literal wrong[REPLICAS] = {0};
        for (uint32_t j = 0; j < w->count; j++) wrong[j] = miter_differs(m, w->nodes[j]);
        any = aig_or(m->aig, any, w->count == REPLICAS ? bit_majority(m->aig, wrong[0], wrong[1], wrong[2]) : wrong[0]);
    }
    return any;
}

literal miter_cells_differ(miter *m, node_id end) {
    const u32_vec *cells = &m->testbench->net->cells;
    literal any = LITERAL_0;
    for (size_t i = 0; i < cells->count && cells->at[i] < end; i++)
        any = aig_or(m->aig, any, bit_xor(m->aig, m->faulty_state[i], m->good_state[i]));
    return any;
}

literal miter_counts(const miter *m) { return m->good.values[m->testbench->monitor.broken] ^ 1; }

literal miter_alarm(miter *m) {
    node_id alarm = m->testbench->alarm;
    literal may_be_false = m->testbench->alarms_are_silent ? miter_counts(m) ^ 1 : LITERAL_1;
    return aig_and(m->aig, m->faulty.values[alarm], aig_and(m->aig, may_be_false, m->good.values[alarm]) ^ 1);
}

literal miter_excuses_now(miter *m) {
    const testbench *s = m->testbench;
    return aig_or(m->aig, aig_or(m->aig, miter_alarm(m), m->faulty.values[s->safe]), m->good.values[s->restart]);
}
