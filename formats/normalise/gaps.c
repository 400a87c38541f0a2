/* Yosys pads ordinary Verilog with x constants that nothing ever selects. So that the mark means something, a gap is
 * reported only if the SAT solver cannot show that it never reaches a cell or an output. */
#include <ccadical.h>
#include <string.h>

#include "base/hash.h"
#include "formats/normalise/steps.h"

enum { MOST_CONFLICTS = 2000, SATISFIABLE = 10, UNSATISFIABLE = 20 };

/* The gaps of one place in the source, which are reported as one. */
typedef struct {
    const gap_note *first;
    size_t count;
    bool matters;
} group;

typedef struct {
    normaliser *normaliser;
    CCaDiCaL *solver;
    int variables;
    int *value;         /* for each node */
    int *exposed;       /* for each node, a variable that implies that a chosen gap reaches it; 0 if none can */
    VEC(group) groups;  /* variable i + 1 chooses group i */
    uint32_t *group_of; /* for each node, from 1 */
} prover;

static void release_solver(void *solver) { ccadical_release(solver); }

/* Literals that are 0 are left out. */
static void add_clause(const prover *pr, int a, int b, int c) {
    const int literals[] = {a, b, c};
    for (size_t i = 0; i < COUNT_OF(literals); i++)
        if (literals[i]) ccadical_add(pr->solver, literals[i]);
    ccadical_add(pr->solver, 0);
}

static void form_groups(prover *pr) {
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

static void encode_gate(prover *pr, node_id id, const node *v, bool is_exposed) {
    int sign = v->kind == NODE_AND ? 1 : -1, own = ++pr->variables;
    int a = sign * pr->value[v->a], b = sign * pr->value[v->b];
    pr->value[id] = sign * own;
    add_clause(pr, -own, a, 0);
    add_clause(pr, -own, b, 0);
    add_clause(pr, own, -a, -b);
    if (!is_exposed) return;
    int exposed = pr->exposed[id] = ++pr->variables;
    add_clause(pr, -exposed, pr->exposed[v->a], pr->exposed[v->b]);
    add_clause(pr, -exposed, pr->exposed[v->a], a);
    add_clause(pr, -exposed, pr->exposed[v->b], b);
}

/* A gap's value is free, so that two which hide each other are both found. */
static void encode_node(prover *pr, node_id id, bool is_exposed) {
    const node *v = &pr->normaliser->draft->nodes.at[id];
    if (pr->group_of[id] || !is_gate(v)) {
        const hold *h = hold_of(pr->normaliser, id);
        int own = pr->value[id] = ++pr->variables;
        pr->exposed[id] = (int)pr->group_of[id];
        if (v->kind == NODE_CONSTANT) add_clause(pr, v->start ? own : -own, 0, 0);
        if (h && !h->is_reset) add_clause(pr, h->value ? own : -own, 0, 0);
    } else if (v->kind <= NODE_NOT) {
        pr->value[id] = v->kind == NODE_NOT ? -pr->value[v->a] : pr->value[v->a];
        pr->exposed[id] = pr->exposed[v->a];
    } else {
        encode_gate(pr, id, v, is_exposed);
    }
}

static void encode(prover *pr) {
    const normaliser *s = pr->normaliser;
    const netlist *n = s->draft;
    bool *exposed = NEW_ARRAY(s->scratch, bool, n->nodes.count), *needed = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        exposed[id] = pr->group_of[id] || (is_gate(v) && (exposed[v->a] || exposed[v->b]));
    }
    u32_vec ends = {0};
    vec_each (output, &n->outputs) vec_push(s->scratch, &ends, output->node);
    vec_each (cell, &n->cells)
        if (s->live[*cell]) vec_push(s->scratch, &ends, n->nodes.at[*cell].a);
    vec_each (end, &ends) needed[*end] = exposed[*end];
    for (node_id id = netlist_size(n); id-- > 0;)
        if (needed[id] && is_gate(&n->nodes.at[id])) needed[n->nodes.at[id].a] = needed[n->nodes.at[id].b] = true;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (needed[id]) encode_node(pr, id, exposed[id]);
    vec_each (end, &ends)
        if (exposed[*end]) ccadical_add(pr->solver, pr->exposed[*end]);
    ccadical_add(pr->solver, 0);
}

static void report(normaliser *s, group *g, bool proved) {
    const gap_note *gap = g->first;
    if (gap->kind == GAP_UNDRIVEN && proved)
        fail_at(s->scratch, gap->where, gap->named ? "nothing drives '%s'" : "nothing drives an operand of '%s'",
                gap->text);
    const char *more = g->count > 1 ? pool_printf(s->scratch, " and %zu more", g->count - 1) : "";
    g->matters = !s->options->as_version_1;
    if (g->matters)
        assume(s, "an x in %s%s is unknown (%s:%zu)", gap->text, more, gap->where.file, gap->where.line);
    else if (gap->named)
        assume(s, "%s is 0 (unknown in %s)", gap->text, gap->where.file);
    else
        assume(s, "an x constant in %s%s is 0 (unknown in %s:%zu)", gap->text, more, gap->where.file, gap->where.line);
}

static void mark_unknown(const prover *pr) {
    netlist *n = pr->normaliser->draft;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (pr->group_of[id]) n->nodes.at[id].unknown = pr->groups.at[pr->group_of[id] - 1].matters;
}

static void examine(prover *pr, size_t first, size_t end) {
    pool_poll(pr->normaliser->scratch);
    for (size_t i = 0; i < pr->groups.count; i++)
        if (i < first || i >= end) ccadical_assume(pr->solver, -(int)(i + 1));
    ccadical_limit(pr->solver, "conflicts", MOST_CONFLICTS);
    int answer = ccadical_solve(pr->solver);
    if (answer == UNSATISFIABLE) return;
    if (end - first == 1) {
        report(pr->normaliser, &pr->groups.at[first], answer == SATISFIABLE);
    } else {
        examine(pr, first, first + (end - first) / 2);
        examine(pr, first + (end - first) / 2, end);
    }
}

void normalise_gaps(normaliser *s) {
    if (!s->notes->gaps.count) return;
    size_t size = s->draft->nodes.count;
    prover pr = {.normaliser = s, .group_of = NEW_ARRAY(s->scratch, uint32_t, size)};
    form_groups(&pr);
    if (!pr.groups.count) return;
    pr.value = NEW_ARRAY(s->scratch, int, size);
    pr.exposed = NEW_ARRAY(s->scratch, int, size);
    pr.variables = (int)pr.groups.count;
    pr.solver = ccadical_init();
    pool_defer(s->scratch, release_solver, pr.solver);
    ccadical_set_option(pr.solver, "quiet", 1);
    for (int chooser = 1; chooser <= pr.variables; chooser++) ccadical_freeze(pr.solver, chooser);
    encode(&pr);
    examine(&pr, 0, pr.groups.count);
    mark_unknown(&pr);
}
