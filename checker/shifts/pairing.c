/* Pairs each cell of a core with its shadow, by register correspondence between two times: the cells now, and the cells
 * `delay` cycles later. Runs from the initial state give the first classes, but leave most of a processor idle. So
 * states are then drawn from the classes. The circuit runs on from the earlier one, which fills the delay lines; the
 * later one is laid over it; and one more cycle of each splits the classes that are not inductive. The SAT solver adds
 * the states that chance does not give. */
#include "checker/shifts/pairing.h"

#include <string.h>

#include "checker/shifts/delay.h"
#include "netlist/cones.h"

enum { REAL_CYCLES = 32, QUIET_DRAWS = 4, GLANCE_CONFLICTS = 30 };

typedef struct {
    pool *pool;
    const problem *problem; /* after the real runs, only the logic of the cells that are still in question */
    uint32_t delay;
    size_t cells;
    classes both;  /* of the cells now, and then of the cells later */
    lanes *sample; /* likewise */
    simulator *simulator;
    rng random;
} matcher;

static void copy_state(const matcher *m, lanes *to, const lanes *from) { memcpy(to, from, m->cells * sizeof *to); }

static void run_on(matcher *m, uint32_t cycles) {
    for (uint32_t t = 0; t < cycles; t++) {
        draw_without_resets(m->simulator, m->problem, &m->random);
        simulate_cycle(m->simulator, m->problem);
    }
}

/* Completes the sample, whose first half is set. */
static void look_ahead(matcher *m) {
    copy_state(m, m->simulator->state, m->sample);
    run_on(m, m->delay);
    copy_state(m, m->sample + m->cells, m->simulator->state);
}

static bool step_really(matcher *m, simulator *real) {
    simulator_draw_inputs(real, m->problem, &m->random);
    return simulate_cycle(real, m->problem);
}

static bool refine_by_real_runs(matcher *m, uint32_t warmup) {
    netlist *twice = netlist_new(m->pool, "two times");
    for (size_t i = 0; i < 2 * m->cells; i++) netlist_delay(twice, CONSTANT_0, false);
    simulator *real = simulator_new(m->pool, m->problem->net);
    for (uint32_t t = 0; t < warmup; t++)
        if (!step_really(m, real)) return false;
    for (uint32_t t = 0; t < REAL_CYCLES; t++) {
        copy_state(m, m->sample, real->state);
        look_ahead(m);
        if (!t) m->both = classes_new(m->pool, twice, &twice->cells, m->sample);
        classes_refine_by_lanes(&m->both, m->sample);
        if (!step_really(m, real)) return false;
    }
    return true;
}

static bool is_constant_member(const matcher *m, size_t member) { return m->both.leaders[member] / 2 == CONSTANT_0; }

static size_t leader_of(const matcher *m, size_t member) { return m->both.position[m->both.leaders[member] / 2]; }

static bool follows_a_cell_now(const matcher *m, size_t member) {
    return !is_constant_member(m, member) && leader_of(m, member) < m->cells;
}

/* The problem with the same cells, and only the gates and inputs that the wanted ones depend on. */
static problem logic_behind(pool *p, const problem *q, const u32_vec *wanted) {
    const netlist *n = q->net;
    const bool *is_needed = netlist_cone(p, n, wanted->at, wanted->count);
    netlist *lean = netlist_new(p, n->name);
    node_id *image = NEW_ARRAY(p, node_id, n->nodes.count);
    image[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (v->kind == NODE_BUF)
            image[id] = image[v->a];
        else if (is_needed[id] || v->kind == NODE_CELL)
            image[id] = netlist_add(lean, (node){image[v->a], image[v->b], .kind = v->kind});
    }
    vec_each (cell, &n->cells) netlist_latch(lean, image[*cell], image[n->nodes.at[*cell].a]);
    problem behind = {.net = lean};
    uint32_t position = 0;
    vec_each (input, &q->rare_inputs) {
        node_id reset = image[n->inputs.at[*input]];
        while (position < lean->inputs.count && lean->inputs.at[position] < reset) position++;
        if (reset) vec_push(p, &behind.rare_inputs, position);
    }
    return behind;
}

static void drop_settled_logic(matcher *m) {
    const u32_vec *cells = &m->problem->net->cells;
    u32_vec wanted = {0};
    for (size_t i = 0; i < 2 * m->cells; i++) {
        if (leads_class(&m->both, i)) continue;
        vec_push(m->pool, &wanted, cells->at[i % m->cells]);
        if (!is_constant_member(m, i)) vec_push(m->pool, &wanted, cells->at[leader_of(m, i) % m->cells]);
    }
    problem lean = logic_behind(m->pool, m->problem, &wanted);
    m->problem = pool_copy(m->pool, &lean, 1, sizeof lean);
    m->simulator = simulator_new(m->pool, lean.net);
}

/* For a member that is constant or follows a cell now: that, as a node literal of the netlist. */
static uint32_t leading_literal(const matcher *m, const netlist *n, size_t member) {
    node_id id = is_constant_member(m, member) ? CONSTANT_0 : n->cells.at[leader_of(m, member)];
    return 2 * id + (m->both.leaders[member] & 1);
}

static lanes leading_lanes(const matcher *m, size_t member) {
    lanes leader = is_constant_member(m, member) ? lanes_all(false) : m->sample[leader_of(m, member)];
    return lanes_xor(leader, lanes_all(m->both.leaders[member] & 1));
}

/* The first half of the sample and the simulator's inputs are set. Returns whether a class was split. */
static bool refine_by_a_step(matcher *m) {
    simulator *s = m->simulator;
    lanes *later = m->sample + m->cells;
    pool_poll(m->pool);
    copy_state(m, s->state, m->sample);
    simulate_cycle(s, m->problem);
    copy_state(m, later, s->state);
    if (m->delay) {
        run_on(m, m->delay - 1);
        for (size_t i = 0; i < m->cells; i++)
            if (is_constant_member(m, m->cells + i) || follows_a_cell_now(m, m->cells + i))
                s->state[i] = leading_lanes(m, m->cells + i);
        run_on(m, 1);
    }
    copy_state(m, m->sample, later);
    copy_state(m, later, s->state);
    return classes_refine_by_lanes(&m->both, m->sample);
}

static void refine_by_draws(matcher *m, unsigned quiet_draws) {
    for (unsigned quiet = 0; quiet < quiet_draws; quiet = refine_by_a_step(m) ? 0 : quiet + 1) {
        classes_draw_state(&m->both, m->sample, &m->random);
        draw_without_resets(m->simulator, m->problem, &m->random);
    }
}

static bool learn_counterexample(matcher *m, const prover *pr, const literal *frame) {
    const netlist *n = m->problem->net;
    uint64_t seed = random_word(&m->random);
    for (size_t i = 0; i < m->cells; i++) m->sample[i] = around_counterexample(pr, frame[n->cells.at[i]], seed);
    for (size_t i = 0; i < n->inputs.count; i++)
        m->simulator->inputs[i] = around_counterexample(pr, frame[n->inputs.at[i]], seed);
    return refine_by_a_step(m);
}

/* It is enough to ask about the cells now: where two of them part, so do their shadows. */
static bool refine_by_solver(matcher *m, bool *is_hard) {
    const netlist *n = m->problem->net;
    pool *scratch = pool_new(m->pool);
    unroller r = unroller_new(scratch, n, m->simulator->forms, prover_new(scratch, aig_new(scratch), NULL));
    for (size_t i = 0; i < m->cells; i++)
        r.values[n->cells.at[i]] =
            leads_class(&m->both, i) ? aig_fresh(r.prover->aig, false) : value_of(r.values, leading_literal(m, n, i));
    unroller_enter(&r, NULL);
    vec_each (input, &m->problem->rare_inputs) r.values[n->inputs.at[*input]] = LITERAL_0;
    const literal *frame = pool_copy(scratch, r.values, n->nodes.count, sizeof *frame);
    unroller_next(&r, NULL);
    bool is_split = false;
    for (size_t i = 0; i < m->cells; i++) {
        if (is_hard[i]) continue;
        proof_outcome outcome =
            unroller_prove(&r, n->cells.at[i], value_of(r.values, leading_literal(m, n, i)), GLANCE_CONFLICTS);
        if (outcome == PROOF_REFUTED) is_split |= learn_counterexample(m, r.prover, frame);
        is_hard[i] = outcome == PROOF_UNKNOWN;
    }
    pool_free(scratch);
    return is_split;
}

/* A cell that only passes its leader's value on is no shadow: it agrees with it from any state. */
static void list_pairs(pool *p, matcher *m, const netlist *n, pairing *found, bool *is_paired) {
    classes_draw_state(&m->both, m->sample, &m->random);
    look_ahead(m);
    bool *has_shadow = NEW_ARRAY(m->pool, bool, m->cells);
    for (size_t i = 0, member = m->cells; i < m->cells; i++, member++) {
        if (!follows_a_cell_now(m, member) || !lanes_any(lanes_xor(m->sample[member], leading_lanes(m, member))))
            continue;
        size_t leader = leader_of(m, member);
        is_paired[i] = is_paired[leader] = true;
        if (has_shadow[leader]) continue;
        has_shadow[leader] = true;
        uint32_t now = leading_literal(m, n, member);
        vec_push(p, &found->pairs, (shifted_equality){now & ~1u, 2 * n->cells.at[i] + (now & 1), m->delay});
    }
}

pairing *pairing_guess(pool *p, const problem *q, uint32_t delay, uint32_t warmup) {
    pool *scratch = pool_new(p);
    size_t cells = q->net->cells.count;
    matcher m = {scratch,
                 q,
                 delay,
                 cells,
                 .sample = NEW_ARRAY(scratch, lanes, 2 * cells),
                 .simulator = simulator_new(scratch, q->net)};
    pairing *found = NULL;
    if (refine_by_real_runs(&m, warmup)) {
        const uint32_t *seen = pool_copy(scratch, m.both.leaders, cells, sizeof *seen);
        bool *is_hard = NEW_ARRAY(scratch, bool, cells), *is_paired = NEW_ARRAY(scratch, bool, cells);
        drop_settled_logic(&m);
        refine_by_draws(&m, QUIET_DRAWS);
        while (refine_by_solver(&m, is_hard)) refine_by_draws(&m, 1);
        found = NEW(p, pairing);
        *found = (pairing){.delay = delay, .warmup = warmup};
        list_pairs(p, &m, q->net, found, is_paired);
        for (size_t i = 0; i < cells; i++) {
            vec_push(p, &found->leaders, leading_literal(&m, q->net, i));
            if (seen[i] / 2 == CONSTANT_0 && leads_class(&m.both, i) && !is_paired[i])
                vec_push(p, &found->silent, 2 * q->net->cells.at[i] + seen[i]);
        }
    }
    pool_free(scratch);
    return found;
}
