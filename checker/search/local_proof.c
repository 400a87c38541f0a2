/* Abstraction and refinement. A fault is caught by the comparisons near it, but the alarm and the count of faults tie
 * each query to the whole circuit, which makes every conflict slow. So the solver starts with no gates. Each model that
 * it finds is evaluated on the whole graph, and unless it is a real counterexample, the solver is shown why: a proved
 * fact that the model breaks, or the way from the alarm to a comparison that is raised, and all that this compares.
 * Only if that brings nothing new does it see the gates behind a cut, or how many sites of one region are hit. */
#include "checker/search/local_proof.h"

#include <string.h>

enum { SABOTEUR_DEPTH = 3 };
/* A model is carried over to the whole graph twice at once, in the bits of a byte. */
enum { WITH_HITS = 1, WITHOUT_HITS = 2, BOTH_WAYS = 3 };

typedef struct {
    obligation proved;
    bool is_premise, is_shown;
} fact;

struct local_prover {
    pool *pool;
    const step_map *map;
    prover *prover;
    VEC(fact) facts;
    size_t first_size; /* what the solver saw when it ended its first proof */
    bool counts;       /* the solver sees the tally of the regions that it knows */
    /* By vertex. */
    uint8_t *values;
    bool *is_shown, *is_counted, *visited;
    u32_vec stack, reasons;
};

static void forget(local_prover *l) {
    prover_focus_on_nothing(l->prover);
    memset(l->is_shown, 0, aig_size(l->prover->aig));
    memset(l->is_counted, 0, aig_size(l->prover->aig));
    vec_each (f, &l->facts) f->is_shown = false;
    l->counts = false;
    l->first_size = 0;
}

local_prover *local_prover_new(pool *p, const step_map *map) {
    local_prover *l = NEW(p, local_prover);
    prover *pr = map->system.run.prover;
    *l = (local_prover){p, map, pr, .values = NEW_ARRAY(p, uint8_t, aig_size(pr->aig))};
    bool **marks[] = {&l->is_shown, &l->is_counted, &l->visited};
    for (size_t i = 0; i < COUNT_OF(marks); i++) *marks[i] = NEW_ARRAY(p, bool, aig_size(pr->aig));
    for (size_t at = 0; at < pr->premises.count; at += 2 + pr->premises.at[at + 1]) {
        vec_push(p, &l->facts, (fact){.proved.proof = pr->premises.at[at], .is_premise = true});
        u32_append(p, &vec_last(&l->facts).proved.clause, &pr->premises.at[at + 2], pr->premises.at[at + 1]);
    }
    forget(l);
    return l;
}

void local_prover_trim(local_prover *l, size_t most_vertices) {
    if (prover_shown(l->prover) >= l->first_size + most_vertices) forget(l);
}

bool local_prover_sees(const local_prover *l, literal x) {
    const vertex *v = aig_vertex(l->prover->aig, x);
    if (!is_constant(x) && prover_knows(l->prover, x)) return true;
    for (unsigned depth = 0; depth < SABOTEUR_DEPTH && is_and(v) && l->map->roles[x / 2] != VERTEX_CUT; depth++)
        v = aig_vertex(l->prover->aig, x = v->right);
    return l->map->roles[x / 2] == VERTEX_CUT && prover_knows(l->prover, x);
}

void local_prover_learn(local_prover *l, const obligation *proved) {
    vec_push(l->pool, &l->facts, (fact){.proved = *proved});
}

/* Shows data, and what it reads as far as the cuts or through them. */
static void show_data(local_prover *l, literal root, bool through_cuts) {
    vec_push(l->pool, &l->stack, root);
    while (l->stack.count) {
        literal x = vec_pop(&l->stack);
        const vertex *v = aig_vertex(l->prover->aig, x);
        bool is_closed = l->map->roles[x / 2] == VERTEX_CUT && !through_cuts;
        if (l->is_shown[x / 2] || !is_and(v) || !is_data(l->map, x) || is_closed) continue;
        l->is_shown[x / 2] = true;
        prover_show(l->prover, x, 1);
        u32_append(l->pool, &l->stack, (literal[]){v->left, v->right}, 2);
    }
}

/* The hits and the regions that the solver sees are counted, and the others are not. */
static void show_tally(local_prover *l) {
    const step_map *m = l->map;
    for (size_t i = 0; i < m->system.sites.count; i++)
        l->is_counted[m->step.hits[i] / 2] = prover_knows(l->prover, m->step.hits[i]);
    vec_each (id, &m->tally) {
        const vertex *v = &l->prover->aig->vertices.at[*id];
        if (l->is_shown[*id] || !(l->is_counted[v->left / 2] || l->is_counted[v->right / 2])) continue;
        if (m->roles[*id] == VERTEX_TALLY && !l->counts) continue;
        l->is_counted[*id] = l->is_shown[*id] = true;
        prover_show(l->prover, 2 * *id, 1);
    }
}

static void show_clause(local_prover *l, const u32_vec *clause, bool through_cuts) {
    vec_each (x, clause) {
        l->is_counted[*x / 2] |= l->map->roles[*x / 2] == VERTEX_HITS;
        show_data(l, *x, through_cuts);
    }
}

static void show_fact(local_prover *l, fact *f) {
    f->is_shown = true;
    prover_recall(l->prover, f->proved.clause.at, f->proved.clause.count, f->proved.proof);
    show_clause(l, &f->proved.clause, false);
}

/* A cell that is no guard is related to few others, so its premises cost little. So does a fact that brings no data. */
static bool is_near(const local_prover *l, const fact *f) {
    bool has_known = false, has_unknown = false;
    vec_each (x, &f->proved.clause)
        if (!l->map->is_guard[*x / 2]) *(prover_knows(l->prover, *x) ? &has_known : &has_unknown) = true;
    return has_known && (f->is_premise || !has_unknown);
}

static void show_surroundings(local_prover *l) {
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        vec_each (f, &l->facts) {
            if (f->is_shown || !is_near(l, f)) continue;
            show_fact(l, f);
            has_grown = true;
        }
    }
    show_tally(l);
}

static uint8_t both_values(const local_prover *l, literal x) { return l->values[x / 2] ^ (x & 1 ? BOTH_WAYS : 0); }

bool local_counterexample(const local_prover *l, literal x) { return both_values(l, x) & WITH_HITS; }

static uint8_t believed(const local_prover *l, uint32_t id) {
    bool value = prover_knows(l->prover, 2 * id) ? prover_value(l->prover, 2 * id) : l->map->usual[id];
    return value ? BOTH_WAYS : 0;
}

/* Unless `exactly`, the tally and each closed cut are as the solver has them, and a cut that it does not know is spared
 * by the hits. */
static void evaluate(local_prover *l, bool exactly) {
    const vertex *vertices = l->prover->aig->vertices.at;
    for (uint32_t id = 1, size = aig_size(l->prover->aig); id < size; id++) {
        const vertex *v = &vertices[id];
        uint8_t value = both_values(l, v->left) & both_values(l, v->right), role = l->map->roles[id];
        bool is_closed = role == VERTEX_CUT && !l->is_shown[id];
        if (!is_and(v))
            value = believed(l, id) & (v->tainted ? WITH_HITS : BOTH_WAYS);
        else if (!exactly && (is_closed || role >= VERTEX_HITS) && prover_knows(l->prover, 2 * id))
            value = believed(l, id);
        else if (!exactly && is_closed)
            value = value & WITHOUT_HITS ? BOTH_WAYS : 0;
        l->values[id] = value;
    }
}

static bool is_true(const local_prover *l, literal x) { return local_counterexample(l, x); }

/* The vertices on which the literal's value rests, as far as the solver has them wrong or would. */
static void find_reasons(local_prover *l, literal root) {
    vec_push(l->pool, &l->stack, root);
    while (l->stack.count) {
        literal x = vec_pop(&l->stack) & ~1u;
        const vertex *v = aig_vertex(l->prover->aig, x);
        if (l->visited[x / 2] || !is_and(v)) continue;
        l->visited[x / 2] = true;
        vec_push(l->pool, &l->reasons, x);
        bool needs_both = is_true(l, x), is_new_data = is_data(l->map, x) && !l->is_shown[x / 2];
        literal operands[] = {v->left, v->right};
        for (size_t i = 0; i < COUNT_OF(operands) && !is_new_data; i++) {
            bool is_misjudged = (believed(l, operands[i] / 2) ^ l->values[operands[i] / 2]) & WITH_HITS;
            if (is_true(l, operands[i]) != needs_both || !is_misjudged) continue;
            vec_push(l->pool, &l->stack, operands[i]);
            if (!needs_both) break;
        }
    }
}

/* These return whether the model goes against what they show. */
static bool show_broken_facts(local_prover *l) {
    bool has_news = false;
    vec_each (f, &l->facts) {
        bool holds = f->is_shown;
        for (size_t i = 0; i < f->proved.clause.count && !holds; i++) holds = is_true(l, f->proved.clause.at[i]);
        if (!holds) show_fact(l, f);
        has_news |= !holds;
    }
    return has_news;
}

static bool show_reasons(local_prover *l, const u32_vec *clause) {
    memset(l->visited, 0, aig_size(l->prover->aig));
    l->reasons.count = 0;
    if (!is_true(l, l->map->step.legal)) find_reasons(l, l->map->step.legal);
    vec_each (x, clause)
        if (is_true(l, *x)) find_reasons(l, *x);
    vec_each (x, &l->reasons) {
        if (is_data(l->map, *x))
            show_data(l, *x, l->map->roles[*x / 2] == VERTEX_CUT);
        else
            prover_show(l->prover, *x, l->map->roles[*x / 2] == VERTEX_ALARM ? SABOTEUR_DEPTH : 1);
    }
    return l->reasons.count > 0;
}

static bool refine(local_prover *l, const u32_vec *clause) {
    for (unsigned exactly = 0; exactly < 2; exactly++) {
        evaluate(l, exactly);
        if (show_broken_facts(l) || show_reasons(l, clause)) return true;
    }
    return false;
}

/* Each refinement costs as much as a conflict, so the loop ends. */
static proof_outcome prove_and_refine(local_prover *l, obligation *o, uint32_t conflicts) {
    prover *pr = l->prover;
    for (size_t limit = pr->conflicts + conflicts; pr->conflicts < limit; pr->conflicts++) {
        show_surroundings(l);
        uint32_t left = (uint32_t)(limit - pr->conflicts);
        proof_outcome outcome = prover_prove(pr, o->clause.at, o->clause.count, left, &o->proof);
        if (outcome == PROOF_FOUND && !l->first_size) l->first_size = prover_shown(pr);
        if (outcome == PROOF_FOUND || !pr->has_model) return outcome;
        if (!refine(l, &o->clause)) return PROOF_REFUTED;
    }
    return PROOF_UNKNOWN;
}

proof_outcome local_prove(local_prover *l, obligation *o, uint32_t conflicts) {
    l->counts = true;
    vec_each (f, &l->facts)
        if (f->is_premise && !f->is_shown && f->proved.clause.at[0] == l->map->step.legal) show_fact(l, f);
    show_clause(l, &o->clause, false);
    vec_each (x, &o->clause)
        if (l->map->roles[*x / 2] == VERTEX_ALARM) prover_show(l->prover, *x, 1);
    return prove_and_refine(l, o, conflicts);
}

proof_outcome local_prove_by_cones(local_prover *l, obligation *o, uint32_t conflicts) {
    show_clause(l, &o->clause, true);
    return prove_and_refine(l, o, conflicts);
}
