/* Matches the source's cells with the hardened circuit's, by partition refinement. Both circuits are simulated from
 * one state after a reset, and then from random states in which the cells of each class agree. Where a don't-care has
 * reached a cell of the source, the cell takes the value of a hardened cell that agrees with it elsewhere. Names only
 * break ties. Nothing here is trusted: a wrong match makes a proof fail. */
#include "checker/witness/matching.h"

#include <string.h>

#include "checker/core/classes.h"
#include "checker/witness/ternary.h"
#include "netlist/resets.h"

enum { QUIET_PERIODS = 24, QUIET_DRAWS = 24, PERIODS_PER_DRAW = 2, MOST_TRIED = 256, CONFLICTS = 100 };
#define NO_MEMBER UINT32_MAX

/* The members of the classes are the source's cells, and then the hardened circuit's. */
typedef struct {
    pool *pool;
    const contract *contract;
    size_t sources; /* cells */
    monitored monitor;
    simulator *simulator;
    rng random;
    u32_vec members;
    uint32_t *position; /* by member: its place among the problem's cells; a source's high rail is the next */
    uint32_t *namesake; /* by hardened member: the source cell that it is named after */
    uint32_t *named;    /* by source cell: one of those */
    lanes *values;      /* by member */
    bool *is_unset;     /* by member: nothing gives it a start value */
    bool *is_matched;   /* by member: for good */
    classes classes;
} matcher;

/* The source's cells by their names, which are spelled as plain identifiers. */
typedef struct {
    name_table *names;
    u32_vec cell_of; /* by name_id */
} cell_index;

/* Where brackets and dots are not allowed, `u.q[3]` becomes `u_q_3`. */
static char *as_identifier(pool *p, const char *name, size_t length) {
    char *plain = NEW_ARRAY(p, char, length + 1), *end = plain;
    for (const char *c = name; c < name + length; c++)
        if (*c != ']') *end++ = (char)(*c == '[' || *c == '.' ? '_' : *c);
    return plain;
}

/* A copy of `q` may be called `r0.q`, `q.d1` or just `q`. */
static void note_name(matcher *m, const cell_index *index, const char *name, uint32_t member) {
    const char *last_dot = strrchr(name, '.');
    for (const char *tail = name; tail && m->namesake[member] == NO_MEMBER;
         tail = strchr(tail, '.') ? strchr(tail, '.') + 1 : NULL) {
        size_t lengths[] = {strlen(tail), last_dot && last_dot > tail ? (size_t)(last_dot - tail) : 0};
        for (size_t i = COUNT_OF(lengths); i--;) {
            char *plain = as_identifier(m->pool, tail, lengths[i]);
            name_id found = names_find(index->names, plain, strlen(plain));
            if (found) m->namesake[member] = index->cell_of.at[found];
            pool_release(plain);
        }
    }
    if (m->namesake[member] != NO_MEMBER && m->named[m->namesake[member]] == NO_MEMBER)
        m->named[m->namesake[member]] = member;
}

static uint32_t *no_members(pool *p, size_t count) {
    return memset(NEW_ARRAY(p, uint32_t, count), 0xff, count * sizeof(uint32_t));
}

/* For each node that is a cell or an alias of one, its position among the cells. */
static uint32_t *cell_positions(pool *p, const netlist *n) {
    uint32_t *at = no_members(p, n->nodes.count);
    for (uint32_t i = 0; i < n->cells.count; i++) at[n->cells.at[i]] = i;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].kind == NODE_BUF) at[id] = at[n->nodes.at[id].a];
    return at;
}

static void match_names(matcher *m) {
    const netlist *source = m->contract->source, *hardened = m->contract->hardened;

    const uint32_t *source_at = cell_positions(m->pool, source), *hardened_at = cell_positions(m->pool, hardened);
    m->namesake = no_members(m->pool, m->sources + hardened->cells.count);
    m->named = no_members(m->pool, m->sources);
    cell_index index = {.names = names_new(m->pool)};
    vec_push(m->pool, &index.cell_of, NO_MEMBER);
    for (node_id id = 0; id < netlist_size(source); id++) {
        if (source_at[id] == NO_MEMBER) continue;
        const char *name = node_name(source, id);
        if (*name && names_add(index.names, as_identifier(m->pool, name, strlen(name))) == index.cell_of.count)
            vec_push(m->pool, &index.cell_of, source_at[id]);
    }
    for (node_id id = 0; id < netlist_size(hardened); id++)
        if (hardened_at[id] != NO_MEMBER)
            note_name(m, &index, node_name(hardened, id), (uint32_t)m->sources + hardened_at[id]);
}

/* The hardened circuit may have an initial value where the source has none. Such a source cell starts as its namesake
 * does, or without one as most cells do that have an initial value and no reset. */
static void adopt_initial_values(matcher *m, netlist *started) {
    const netlist *source = m->contract->source, *hardened = m->contract->hardened;
    const uint8_t *after = resets_simulate_x_as_0(m->pool, source).values,
                  *hardened_after = resets_simulate_x_as_0(m->pool, hardened).values;
    size_t starts[2] = {0};
    for (size_t i = 0; i < hardened->cells.count; i++) {
        const node *v = &hardened->nodes.at[hardened->cells.at[i]];
        bool is_stranger = m->namesake[m->sources + i] == NO_MEMBER;
        if (is_stranger && hardened_after[hardened->cells.at[i]] == RESET_UNKNOWN) starts[v->start && !v->unknown]++;
    }
    for (size_t i = 0; i < m->sources; i++) {
        node_id cell = source->cells.at[i];
        if (!source->nodes.at[cell].unknown || after[cell] != RESET_UNKNOWN) continue;
        const node *namesake =
            m->named[i] == NO_MEMBER ? NULL : &hardened->nodes.at[hardened->cells.at[m->named[i] - m->sources]];
        started->nodes.at[cell].start = namesake ? namesake->start && !namesake->unknown : starts[1] > starts[0];
    }
}

static void simulate(matcher *m, uint32_t cycles) {
    pool_poll(m->pool);
    for (uint32_t t = 0; t < cycles; t++) {
        simulator_draw_inputs(m->simulator, &m->monitor.problem, &m->random);
        simulator_evaluate(m->simulator, NULL, 0);
        simulator_latch(m->simulator, NULL);
    }
}

static void store_values(matcher *m) {
    for (size_t i = 0; i < m->members.count; i++)
        for (uint32_t rail = 0; rail <= (i < m->sources); rail++)
            m->simulator->state[m->position[i] + rail] = m->values[i];
}

/* Gives the source cell the other member's value, if they are in one class and agree wherever it is known. */
static bool adopt(matcher *m, size_t cell, uint32_t member, lanes unknown) {
    const uint32_t *leaders = m->classes.leaders;
    if (member == NO_MEMBER || leaders[member] / 2 != leaders[cell] / 2) return false;
    lanes offered = lanes_xor(m->values[member], lanes_all((leaders[member] ^ leaders[cell]) & 1));
    if (lanes_any(lanes_without(lanes_xor(offered, m->values[cell]), unknown))) return false;
    m->values[cell] = offered;
    return true;
}

/* The hardened members of each class as a list, whose head is at the leader's node. */
static void list_members(const matcher *m, const uint32_t *leaders, uint32_t *first, uint32_t *next) {
    for (size_t i = 0; i < m->members.count; i++) first[leaders[i] / 2] = NO_MEMBER;
    for (size_t i = m->members.count; i-- > m->sources;) {
        next[i] = first[leaders[i] / 2];
        first[leaders[i] / 2] = (uint32_t)i;
    }
}

static bool refine_by_state(matcher *m, uint32_t *first, uint32_t *next) {
    const lanes *state = m->simulator->state;
    for (size_t i = 0; i < m->members.count; i++) m->values[i] = state[m->position[i]];
    list_members(m, m->classes.leaders, first, next);
    for (size_t i = 0; i < m->sources; i++) {
        lanes unknown = lanes_xor(m->values[i], state[m->position[i] + 1]);
        bool done = !lanes_any(unknown) || adopt(m, i, m->named[i], unknown);
        uint32_t member = first[m->classes.leaders[i] / 2];
        for (unsigned tried = 0; !done && member != NO_MEMBER && tried < MOST_TRIED; tried++, member = next[member])
            done = adopt(m, i, member, unknown);
    }
    store_values(m);
    return classes_refine_by_lanes(&m->classes, m->values);
}

static bool refine(matcher *m, uint32_t *first, uint32_t *next) {
    simulate(m, m->monitor.problem.period);
    return refine_by_state(m, first, next);
}

/* A cell to which the reset gives an x is unset too, unless synthesis has made that x a constant. Returns how many. */
static size_t note_cells_reset_to_x(matcher *m) {
    const netlist *source = m->contract->source;
    const uint8_t *after = resets_simulate(m->pool, source).values;
    size_t count = 0;
    for (size_t i = 0; i < m->sources; i++) {
        bool gets_x = !m->is_unset[i] && after[source->cells.at[i]] == RESET_UNKNOWN;
        if (gets_x && m->named[i] != NO_MEMBER) count += m->is_unset[i] = m->is_unset[m->named[i]];
    }
    return count;
}

/* If both circuits have cells that nothing sets, these all start at 1 in some lanes, or a counter of them that is stuck
 * at 0 would pass for a constant. */
static void start_simulation(matcher *m, const contract *started) {
    const contract *c = m->contract;
    ternary_source t = ternary_source_of(m->pool, started);
    m->monitor = monitor_build(m->pool, &t.contract);
    const netlist *n = m->monitor.problem.net;
    vec_each (cell, &c->source->cells) vec_push(m->pool, &m->members, m->monitor.source_base + t.low[*cell]);
    vec_each (cell, &c->hardened->cells) vec_push(m->pool, &m->members, m->monitor.hardened_base + *cell);
    m->simulator = simulator_new(m->pool, n);
    simulate(m, m->monitor.loading);

    const uint32_t *cell_at = cell_positions(m->pool, n);
    m->position = NEW_ARRAY(m->pool, uint32_t, m->members.count);
    m->values = NEW_ARRAY(m->pool, lanes, m->members.count);
    for (size_t i = 0; i < m->members.count; i++) {
        m->position[i] = cell_at[m->members.at[i]];
        m->values[i] = lanes_all(n->nodes.at[m->members.at[i]].start);
    }
    m->classes = classes_new(m->pool, n, &m->members, m->values);
    const netlist *circuits[] = {c->source, c->hardened};
    size_t unset[COUNT_OF(circuits)] = {0};
    m->is_unset = NEW_ARRAY(m->pool, bool, m->members.count);
    m->is_matched = NEW_ARRAY(m->pool, bool, m->members.count);
    for (size_t side = 0; side < COUNT_OF(circuits) && c->start.cycles; side++) {
        const netlist *own = circuits[side];
        const uint8_t *after = resets_simulate_x_as_0(m->pool, own).values;
        for (size_t i = 0; i < own->cells.count; i++) {
            node_id cell = own->cells.at[i];
            unset[side] += m->is_unset[side * m->sources + i] =
                own->nodes.at[cell].unknown && after[cell] == RESET_UNKNOWN;
        }
    }
    if (unset[1] && started->start.dont_cares.count) unset[0] += note_cells_reset_to_x(m);
    lanes common = lanes_random(&m->random);
    for (size_t i = 0; i < m->members.count && unset[0] && unset[1]; i++) {
        bool has_set_namesake = i < m->sources && m->named[i] != NO_MEMBER && !m->is_unset[m->named[i]];
        if (m->is_unset[i] && !has_set_namesake && !lanes_any(m->values[i])) m->values[i] = common;
    }
    classes_refine_by_lanes(&m->classes, m->values);
    store_values(m);
}

static uint32_t hardened_literal(const matcher *m, uint32_t member, uint32_t inverted) {
    return 2 * m->contract->hardened->cells.at[member - m->sources] + inverted;
}

/* Where a class has several of the source's cells and no names help, the copies are taken to come one after another.
 * Returns whether the match leaves no doubt. */
static bool choose_literals(const matcher *m, const uint32_t *leaders, const uint32_t *first, const uint32_t *next,
                            size_t cell, uint32_t rank, uint32_t rivals, follower *chosen) {
    u32_vec all = {0}, named = {0};
    uint32_t leader = leaders[cell];
    bool is_constant_class = leader / 2 == CONSTANT_0;
    for (uint32_t i = first[leader / 2]; i != NO_MEMBER && (!is_constant_class || m->named[cell] != NO_MEMBER);
         i = next[i]) {
        uint32_t x = hardened_literal(m, i, (leaders[i] ^ leader) & 1);
        u32_vec *own = m->namesake[i] == cell ? &named : &all;
        vec_push(m->pool, own, x);
    }
    bool found = named.count || all.count || is_constant_class;
    for (uint32_t j = 0; j < REPLICAS && found; j++) {
        size_t stride = all.count % rivals ? 1 : rivals, offset = stride > 1 ? rank : 0;
        chosen->literals[j] = named.count         ? named.at[named.count < REPLICAS ? 0 : j]
                              : is_constant_class ? leader
                                                  : all.at[offset + (all.count < REPLICAS * stride ? 0 : j * stride)];
    }
    pool_release(all.at);
    pool_release(named.at);
    return named.count || (all.count && !is_constant_class && rivals == 1);
}

/* Overwrites what an earlier partition left in doubt, wherever this one has a match. */
static void take_matches(matcher *m, uint32_t *first, uint32_t *next, cell_matching *result) {
    const uint32_t *leaders = m->classes.leaders;
    size_t nodes = m->monitor.problem.net->nodes.count;
    uint32_t *rivals = NEW_ARRAY(m->pool, uint32_t, nodes), *ranks = NEW_ARRAY(m->pool, uint32_t, nodes);
    list_members(m, leaders, first, next);
    for (size_t i = 0; i < m->sources; i++) rivals[leaders[i] / 2]++;
    for (size_t i = 0; i < m->sources; i++) {
        uint32_t rank = ranks[leaders[i] / 2]++;
        if (!m->is_matched[i])
            m->is_matched[i] =
                choose_literals(m, leaders, first, next, i, rank, rivals[leaders[i] / 2], &result->of_source[i]);
    }
    for (size_t i = m->sources; i < m->members.count; i++) {
        uint32_t leader = leaders[i], *own = &result->of_hardened[m->contract->hardened->cells.at[i - m->sources]];
        uint32_t cell = leader / 2 ? m->classes.position[leader / 2] : NO_MEMBER, named = m->namesake[i];
        if (m->is_matched[i]) continue;
        bool has_namesake = named != NO_MEMBER && leaders[named] / 2 == leader / 2;
        m->is_matched[i] = has_namesake || (cell < m->sources && rivals[leader / 2] == 1);
        if (has_namesake)
            *own = 2 * m->contract->source->cells.at[named] + ((leader ^ leaders[named]) & 1);
        else if (cell == NO_MEMBER || cell < m->sources)
            *own = (cell == NO_MEMBER ? 0 : 2 * m->contract->source->cells.at[cell]) + (leader & 1);
    }
}

/* For what simulation will not match. A state machine that is encoded anew keeps its names, and is reset. */
static cell_matching matching_by_names(pool *p, const matcher *m, const contract *started) {
    const netlist *source = started->source, *hardened = started->hardened;
    cell_matching result = {NEW_ARRAY(p, follower, m->sources), NEW_ARRAY(p, uint32_t, hardened->nodes.count)};
    for (size_t i = 0; i < m->sources; i++) {
        uint32_t x = m->named[i] == NO_MEMBER || !m->is_unset[i] ? source->nodes.at[source->cells.at[i]].start
                                                                 : hardened_literal(m, m->named[i], 0);
        result.of_source[i] = (follower){source->cells.at[i], {x, x, x}};
    }
    for (size_t i = 0; i < hardened->cells.count; i++) {
        uint32_t named = m->namesake[m->sources + i];
        result.of_hardened[hardened->cells.at[i]] =
            named == NO_MEMBER ? hardened->nodes.at[hardened->cells.at[i]].start : 2 * source->cells.at[named];
    }
    return result;
}

/* The other cells keep the values that a run has given them, so a state machine that is encoded anew stays in step. */
static void draw_unset_cells(matcher *m) {
    for (size_t i = 0; i < m->members.count; i++) {
        uint32_t leader = m->classes.leaders[i], position = leader / 2 ? m->classes.position[leader / 2] : NO_MEMBER;
        if (position >= m->sources || !m->is_unset[position]) continue;
        m->values[i] = position == i ? lanes_biased(&m->random) : lanes_xor(m->values[position], lanes_all(leader & 1));
    }
}

static void draw_all_cells(matcher *m) { classes_draw_state(&m->classes, m->values, &m->random); }

/* How many members share a class with one that is not matched yet. */
static size_t members_in_doubt(const matcher *m) {
    bool *is_doubted = NEW_ARRAY(m->pool, bool, m->members.count + 1);
    size_t count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < m->members.count; i++) {
            node_id leader = m->classes.leaders[i] / 2;
            bool *own = &is_doubted[leader ? m->classes.position[leader] : m->members.count];
            *own |= !m->is_matched[i];
            count += pass && *own;
        }
    pool_release(is_doubted);
    return count;
}

/* Until the classes that matter stay as they are. */
static void refine_by_draws(matcher *m, void (*draw)(matcher *), uint32_t *first, uint32_t *next) {
    size_t in_doubt = members_in_doubt(m);
    for (unsigned quiet = 0; quiet < QUIET_DRAWS && in_doubt; quiet++) {
        draw(m);
        store_values(m);
        for (unsigned period = 0; period < PERIODS_PER_DRAW; period++) {
            if (!refine(m, first, next)) continue;
            size_t before = in_doubt;
            in_doubt = members_in_doubt(m);
            if (in_doubt < before) quiet = 0;
        }
    }
}

/* One cycle of the source alone, from the most general state of the classes. */
static unroller unroll_source(pool *p, const matcher *m) {
    const simulator *s = m->simulator;
    unroller r = unroller_new(p, s->net, s->forms, prover_new(p, aig_new(p), NULL));
    for (size_t i = 0; i < s->net->cells.count; i++) r.values[s->net->cells.at[i]] = lane_get(&s->state[i], 0);
    classes_enter(&m->classes, &r);
    for (size_t i = 0; i < m->sources; i++) r.values[s->net->cells.at[m->position[i] + 1]] = r.values[m->members.at[i]];
    unroller_evaluate(&r, m->monitor.hardened_base, NULL);
    return r;
}

static literal next_value(const unroller *r, uint32_t cell_literal) {
    node_id cell = cell_literal / 2;
    return (cell == CONSTANT_0 ? LITERAL_0 : r->values[r->net->nodes.at[cell].a]) ^ (cell_literal & 1);
}

static void simulate_counterexample(matcher *m, const unroller *r) {
    simulator *s = m->simulator;
    uint64_t seed = random_word(&m->random);
    for (size_t i = 0; i < s->net->cells.count; i++)
        s->state[i] = around_counterexample(r->prover, r->values[s->net->cells.at[i]], seed);
    for (size_t i = 0; i < s->net->inputs.count; i++)
        s->inputs[i] = around_counterexample(r->prover, r->values[s->net->inputs.at[i]], seed);
    simulator_evaluate(s, NULL, 0);
    simulator_latch(s, NULL);
}

/* Some cells change too seldom for random states. The solver finds one that parts two cells of the source, and their
 * copies part with them. Returns whether any did. */
static bool refine_by_solver(matcher *m, uint32_t *first, uint32_t *next) {
    pool *scratch = pool_new(m->pool);
    unroller r = unroll_source(scratch, m);
    bool refined = false;
    for (size_t i = 0; i < m->sources; i++) {
        literal own = next_value(&r, 2 * m->members.at[i]), leader = next_value(&r, m->classes.leaders[i]);
        if (own == leader ||
            prover_prove_between(r.prover, own, own, leader, CONFLICTS, &(equality){0}) != PROOF_REFUTED)
            continue;
        simulate_counterexample(m, &r);
        for (bool split = refine_by_state(m, first, next); split; split = refine(m, first, next)) refined = true;
    }
    pool_free(scratch);
    return refined;
}

cell_matching cells_match(pool *p, const contract *c, bool x_is_zero) {
    matcher m = {pool_new(p), c, .sources = c->source->cells.count};
    contract started = *c;
    netlist *source = netlist_start_zero(m.pool, c->source);
    match_names(&m);
    if (c->start.cycles) adopt_initial_values(&m, source);
    started.source = source;
    started.hardened = netlist_start_zero(m.pool, c->hardened);
    started.start = (start_terms){.again = true, .dont_cares = x_is_zero ? (u32_vec){0} : c->start.dont_cares};
    vec_each (reset, &c->start.resets) vec_push(m.pool, &started.start.resets, *reset);
    start_simulation(&m, &started);
    cell_matching result = matching_by_names(p, &m, &started);

    uint32_t *first = NEW_ARRAY(m.pool, uint32_t, m.monitor.problem.net->nodes.count),
             *next = NEW_ARRAY(m.pool, uint32_t, m.members.count);
    for (unsigned quiet = 0; quiet < QUIET_PERIODS;) quiet = refine(&m, first, next) ? 0 : quiet + 1;
    take_matches(&m, first, next, &result);
    /* Random states may be unreachable ones, and part cells that belong together, so the bolder draws come last. */
    void (*const draws[])(matcher *) = {draw_unset_cells, draw_all_cells};
    for (size_t stage = 0; stage < COUNT_OF(draws); stage++) {
        refine_by_draws(&m, draws[stage], first, next);
        take_matches(&m, first, next, &result);
    }
    while (m.monitor.problem.period == 1 && refine_by_solver(&m, first, next)) continue;
    take_matches(&m, first, next, &result);
    pool_free(m.pool);
    return result;
}
