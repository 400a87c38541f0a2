/* Yosys pads ordinary Verilog with x constants that nothing ever selects. So that the mark means something, a gap is
 * reported only if the SAT solver cannot show that it never reaches a cell or an output. */
#include <string.h>

#include "base/random.h"
#include "formats/normalise/steps.h"
#include "logic/sat/solver.h"

enum { MOST_CONFLICTS = 2000, RANDOM_WORDS = 32 };

/* The gaps of one place in the source, which are reported as one. */
typedef struct {
    const gap_note *first;
    size_t count;
    bool matters;
} group;

typedef struct {
    normaliser *normaliser;
    aig *aig;
    solver *solver;
    literal *value;     /* for each node */
    literal *exposed;   /* for each node: a chosen gap reaches it */
    VEC(group) groups;  /* vertex i + 1 chooses group i */
    uint32_t *group_of; /* for each node, from 1 */
    u32_vec ends;       /* `exposed` of the outputs and of what cells latch */
    uint64_t *words;    /* for each vertex */
} gap_prover;

static void form_groups(gap_prover *pr) {
    normaliser *s = pr->normaliser;
    hash_map by_place = {.pool = s->scratch};
    vec_reserve(s->scratch, &pr->groups, s->notes->gaps.count);
    vec_each (gap, &s->notes->gaps) {
        if (!s->live[gap->node] || gap->kind == GAP_REFUSED) continue;
        const place *at = &gap->where;
        uint64_t key = hash_pair(hash_pair(at->line, at->column), hash_bytes(at->file, strlen(at->file)));
        uint32_t fresh = (uint32_t)pr->groups.count;
        uint32_t number = gap->named || gap->kind != GAP_UNKNOWN ? fresh : *map_at(&by_place, key, fresh);
        if (number == fresh) vec_push(s->scratch, &pr->groups, (group){.first = gap});
        pr->groups.at[number].count++;
        pr->group_of[gap->node] = number + 1;
    }
}

/* A gap's value is free, so that two which hide each other are both found. */
static void encode_node(gap_prover *pr, node_id id) {
    const node *v = &pr->normaliser->draft->nodes.at[id];
    const hold *h = hold_of(pr->normaliser, id);
    aig *g = pr->aig;
    if (pr->group_of[id] || !is_gate(v)) {
        pr->value[id] = v->kind == NODE_CONSTANT ? v->start : h && !h->is_reset ? h->value : aig_fresh(g, false);
        pr->exposed[id] = 2 * pr->group_of[id];
        return;
    }
    literal is_or = v->kind == NODE_OR, a = pr->value[v->a] ^ is_or, b = pr->value[v->b] ^ is_or;
    pr->value[id] = aig_and(g, a, b) ^ (is_or || v->kind == NODE_NOT);
    pr->exposed[id] = aig_or(g, pr->exposed[v->a], pr->exposed[v->b]);
    if (pr->exposed[id] == LITERAL_0 || !is_binary(v)) return;
    pr->exposed[id] = aig_and(g, pr->exposed[id], aig_or(g, pr->exposed[v->a], a));
    pr->exposed[id] = aig_and(g, pr->exposed[id], aig_or(g, pr->exposed[v->b], b));
}

typedef enum { WITHIN_LOGIC, ARRAY_INPUT, ARRAY_OUTPUT } border;

static uint8_t *find_borders(const normaliser *s) {
    uint8_t *borders = NEW_ARRAY(s->scratch, uint8_t, s->draft->nodes.count);
    vec_each (id, &s->notes->array_inputs) borders[*id] = s->live[*id] ? ARRAY_INPUT : WITHIN_LOGIC;
    vec_each (id, &s->notes->array_outputs) borders[*id] = s->live[*id] ? ARRAY_OUTPUT : WITHIN_LOGIC;
    return borders;
}

/* A large array counts as one cell, whose words may hold anything: a gap is followed only as far as its pins. */
static void encode(gap_prover *pr) {
    const normaliser *s = pr->normaliser;
    const netlist *n = s->draft;
    bool *exposed = NEW_ARRAY(s->scratch, bool, n->nodes.count), *needed = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    bool *is_end = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    const uint8_t *borders = find_borders(s);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        exposed[id] = pr->group_of[id] || (is_gate(v) && (exposed[v->a] || exposed[v->b]));
        if (!borders[id]) continue;
        is_end[id] = exposed[id];
        exposed[id] = false;
    }
    vec_each (output, &n->outputs) is_end[output->node] |= exposed[output->node];
    vec_each (cell, &n->cells)
        if (s->live[*cell]) is_end[n->nodes.at[*cell].a] |= exposed[n->nodes.at[*cell].a];
    for (node_id id = netlist_size(n); id-- > 0;) {
        needed[id] |= is_end[id];
        if (needed[id] && is_gate(&n->nodes.at[id]) && (is_end[id] || borders[id] != ARRAY_OUTPUT))
            needed[n->nodes.at[id].a] = needed[n->nodes.at[id].b] = true;
    }
    u32_vec ends = {0};
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (!needed[id]) continue;
        if (is_end[id] || borders[id] != ARRAY_OUTPUT) encode_node(pr, id);
        if (is_end[id]) vec_push(s->scratch, &ends, pr->exposed[id]);
        if (borders[id]) pr->exposed[id] = LITERAL_0;
        if (borders[id] == ARRAY_OUTPUT) pr->value[id] = aig_fresh(pr->aig, false);
    }
    solver_add_graph(pr->solver, pr->aig);
    solver_add(pr->solver, ends.at, ends.count);
    pr->ends = ends;
    pr->words = NEW_ARRAY(s->scratch, uint64_t, aig_size(pr->aig));
}

static void report_undriven(normaliser *s, const gap_note *gap) {
    const char *part = gap->named ? "" : "an operand of ";
    if (s->options->as_version_1) fail_at(s->scratch, gap->where, "nothing drives %s'%s'", part, gap->text);
    if (should_warn_of(s, gap->text))
        warn_at(s->scratch, gap->where, "nothing drives %s'%s'; its value is unknown", part, gap->text);
    assume(s, "%s%s, which nothing drives, is unknown (%s:%zu)", part, gap->text, gap->where.file, gap->where.line);
}

static void report(normaliser *s, group *g, bool proved) {
    const gap_note *gap = g->first;
    if (gap->kind == GAP_UNDRIVEN && (proved || !s->options->as_version_1)) {
        g->matters = true;
        report_undriven(s, gap);
        return;
    }
    const char *more = g->count > 1 ? pool_printf(s->scratch, " and %zu more", g->count - 1) : "";
    g->matters = !s->options->as_version_1;
    if (g->matters)
        assume(s, "an x in %s%s is unknown (%s:%zu)", gap->text, more, gap->where.file, gap->where.line);
    else if (gap->named)
        assume(s, "%s is 0 (unknown in %s)", gap->text, gap->where.file);
    else
        assume(s, "an x constant in %s%s is 0 (unknown in %s:%zu)", gap->text, more, gap->where.file, gap->where.line);
}

/* An assertion may read any signal, and its faults may select what nothing else does. */
static void mark_unknown(const gap_prover *pr) {
    netlist *n = pr->normaliser->draft;
    const read_options *options = pr->normaliser->options;
    bool all_matter = options->whole && !options->as_version_1;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (pr->group_of[id]) n->nodes.at[id].unknown = all_matter || pr->groups.at[pr->group_of[id] - 1].matters;
}

static uint64_t word_of(const gap_prover *pr, literal x) { return x & 1 ? ~pr->words[x / 2] : pr->words[x / 2]; }

/* Most gaps that matter show in random values, which costs far less than the solver. Half the words have few ones, as
 * a one-hot state does. */
static bool shows_at_random(const gap_prover *pr, size_t first, size_t end) {
    rng r = {0};
    for (unsigned word = 0; word < RANDOM_WORDS; word++) {
        for (uint32_t id = 1; id < aig_size(pr->aig); id++) {
            const vertex *v = aig_vertex(pr->aig, 2 * id);
            if (id <= pr->groups.count)
                pr->words[id] = first < id && id <= end ? UINT64_MAX : 0;
            else
                pr->words[id] = is_and(v) ? word_of(pr, v->left) & word_of(pr, v->right) : random_word(&r);
            if (id > pr->groups.count && !is_and(v) && word % 2) pr->words[id] &= random_word(&r);
        }
        vec_each (exposed, &pr->ends)
            if (word_of(pr, *exposed)) return true;
    }
    return false;
}

/* Whether one of these groups can reach a cell or an output. */
static solver_answer can_show(gap_prover *pr, size_t first, size_t end) {
    pool_poll(pr->normaliser->scratch);
    if (shows_at_random(pr, first, end)) return SOLVER_SATISFIABLE;
    for (size_t i = 0; i < pr->groups.count; i++)
        if (i < first || i >= end) solver_assume(pr->solver, 2 * (literal)(i + 1) + 1);
    return solver_solve(pr->solver, MOST_CONFLICTS);
}

static void examine(gap_prover *pr, size_t first, size_t end) {
    solver_answer answer = can_show(pr, first, end);
    if (answer == SOLVER_UNSATISFIABLE) return;
    if (end - first == 1) {
        report(pr->normaliser, &pr->groups.at[first], answer == SOLVER_SATISFIABLE);
    } else {
        examine(pr, first, first + (end - first) / 2);
        examine(pr, first + (end - first) / 2, end);
    }
}

void normalise_gaps(normaliser *s) {
    if (!s->notes->gaps.count) return;
    size_t size = s->draft->nodes.count;
    gap_prover pr = {.normaliser = s, .group_of = NEW_ARRAY(s->scratch, uint32_t, size)};
    form_groups(&pr);
    if (!pr.groups.count) return;
    pr.value = NEW_ARRAY(s->scratch, literal, size);
    pr.exposed = NEW_ARRAY(s->scratch, literal, size);
    pr.aig = aig_new(s->scratch);
    pr.solver = solver_new(s->scratch, false);
    for (size_t i = 0; i < pr.groups.count; i++) aig_fresh(pr.aig, false);
    encode(&pr);
    examine(&pr, 0, pr.groups.count);
    mark_unknown(&pr);
}
