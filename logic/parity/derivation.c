/* Lemmas from a handful of clauses, by unit propagation and case splits. A call of the SAT solver costs a hundred times
 * as much, and a proof about a memory takes a hundred thousand such steps. */
#include "logic/parity/derivation.h"

typedef struct {
    uint32_t first, count; /* among the literals */
    lemma proof;
} reason;

typedef struct {
    literal made_false;
    uint32_t reason;
} implication;

enum { ASSUMED = UINT32_MAX, NO_CONFLICT = UINT32_MAX };
enum { IS_FALSE = 1, IS_NEEDED = 2 };

struct derivation {
    pool *pool;
    prover *prover;
    VEC(reason) reasons;
    u32_vec literals, splits, goal, hints;
    VEC(implication) trail;
    VEC(uint8_t) marks; /* by literal */
};

derivation *derivation_new(pool *p, prover *pr) {
    derivation *d = NEW(p, derivation);
    *d = (derivation){.pool = p, .prover = pr};
    return d;
}

void derivation_begin(derivation *d) { d->reasons.count = d->literals.count = d->splits.count = 0; }

static void use_clause(derivation *d, const literal *clause, size_t count, lemma proof) {
    if (!d->prover->log || proof == NO_LEMMA) return;
    vec_push(d->pool, &d->reasons, (reason){(uint32_t)d->literals.count, (uint32_t)count, proof});
    u32_append(d->pool, &d->literals, clause, count);
}

void derivation_use(derivation *d, short_clause known) { use_clause(d, known.at, FACT_WIDTH, known.proof); }

void derivation_use_equality(derivation *d, equality e, literal unless) {
    derivation_use(d, (short_clause){{e.from ^ 1, e.to, unless}, e.forward});
    derivation_use(d, (short_clause){{e.from, e.to ^ 1, unless}, e.backward});
}

void derivation_use_vertex(derivation *d, literal x) {
    const vertex *v = aig_vertex(d->prover->aig, x);
    literal plain = x & ~1u;
    if (!is_and(v)) return;
    use_clause(d, (literal[]){plain ^ 1, v->left}, 2, 2 * plain);
    use_clause(d, (literal[]){plain ^ 1, v->right}, 2, 2 * plain + 1);
    use_clause(d, (literal[]){plain, v->left ^ 1, v->right ^ 1}, 3, 2 * plain + 2);
}

literal derivation_and(derivation *d, literal a, literal b) {
    aig *g = d->prover->aig;
    literal made = prover_and(d->prover, a, b);
    const vertex *v = aig_vertex(g, made);
    bool is_as_asked = (v->left == a && v->right == b) || (v->left == b && v->right == a);
    if (is_as_asked) derivation_use_vertex(d, made);
    if (is_as_asked && !(made & 1)) return made;
    /* A rule of the graph has looked into the operands. */
    derivation_use_vertex(d, a);
    derivation_use_vertex(d, b);
    return made;
}

/* The gates of netlist_xor, so that a chain of those is the same vertex. */
literal derivation_xor(derivation *d, literal a, literal b) {
    literal neither = derivation_and(d, a ^ 1, b ^ 1), both = derivation_and(d, a, b);
    return derivation_and(d, neither ^ 1, both ^ 1);
}

void derivation_may_split(derivation *d, literal x) { vec_push(d->pool, &d->splits, x); }

static bool has_value(const derivation *d, literal x) { return (d->marks.at[x] | d->marks.at[x ^ 1]) & IS_FALSE; }

static void make_false(derivation *d, literal x, uint32_t why) {
    d->marks.at[x] = IS_FALSE;
    vec_push(d->pool, &d->trail, (implication){x, why});
}

/* Returns the reason that has become false. */
static uint32_t propagate(derivation *d) {
    const uint8_t *marks = d->marks.at;
    for (size_t before = 0; before < d->trail.count;) {
        before = d->trail.count;
        for (uint32_t i = 0; i < d->reasons.count; i++) {
            const literal *x = d->literals.at + d->reasons.at[i].first, *end = x + d->reasons.at[i].count;
            literal open = NO_LITERAL;
            for (; x < end; x++) {
                if (marks[*x] || *x == open) continue;
                if (open != NO_LITERAL || marks[*x ^ 1]) break;
                open = *x;
            }
            if (x < end) continue;
            if (open == NO_LITERAL) return i;
            make_false(d, open ^ 1, i);
        }
    }
    return NO_CONFLICT;
}

static void need_reason(derivation *d, uint32_t number) {
    reason r = d->reasons.at[number];
    vec_push(d->pool, &d->hints, r.proof);
    for (uint32_t i = r.first; i < r.first + r.count; i++)
        if (d->marks.at[d->literals.at[i]]) d->marks.at[d->literals.at[i]] |= IS_NEEDED;
}

static lemma write_lemma(derivation *d, uint32_t conflict) {
    text *log = d->prover->log;
    d->hints.count = 0;
    need_reason(d, conflict);
    for (size_t i = d->trail.count; i--;) {
        implication step = d->trail.at[i];
        if (step.reason != ASSUMED && d->marks.at[step.made_false] & IS_NEEDED) need_reason(d, step.reason);
    }
    text_char(log, 'l');
    vec_each (x, &d->goal) text_next_number(log, *x);
    text_put(log, " :");
    while (d->hints.count) text_next_number(log, vec_pop(&d->hints));
    text_char(log, '\n');
    return prover_count_lemma(d->prover);
}

static literal choose_split(const derivation *d) {
    vec_each (x, &d->splits)
        if (!has_value(d, *x)) return *x;
    vec_each (x, &d->literals)
        if (!has_value(d, *x)) return *x;
    fail(d->pool, FTX_INTERNAL, "a step of a proof about parities does not follow");
}

/* Each case that propagation leaves open becomes a lemma, and then a reason. */
static lemma derive_goal(derivation *d) {
    size_t reasons = d->reasons.count, literals = d->literals.count;
    for (;;) {
        make_false(d, LITERAL_0, ASSUMED);
        vec_each (x, &d->goal) make_false(d, *x, ASSUMED);
        uint32_t conflict = propagate(d);
        lemma proof = conflict == NO_CONFLICT ? NO_LEMMA : write_lemma(d, conflict);
        literal split = conflict == NO_CONFLICT ? choose_split(d) : NO_LITERAL;
        while (d->trail.count) d->marks.at[vec_pop(&d->trail).made_false] = 0;
        if (conflict != NO_CONFLICT) {
            d->reasons.count = reasons;
            d->literals.count = literals;
            return proof;
        }
        vec_push(d->pool, &d->goal, split);
        lemma one_case = derive_goal(d);
        use_clause(d, d->goal.at, d->goal.count, one_case);
        d->goal.count--;
    }
}

short_clause derive_clause(derivation *d, literal a, literal b, literal c) {
    short_clause made = {{a, b, c}, NO_LEMMA};
    bool is_trivial =
        a == LITERAL_1 || b == LITERAL_1 || c == LITERAL_1 || a == (b ^ 1) || a == (c ^ 1) || b == (c ^ 1);
    if (!d->prover->log || is_trivial) return made;
    while (d->marks.count < 2 * (size_t)aig_size(d->prover->aig)) vec_push(d->pool, &d->marks, 0);
    d->goal.count = 0;
    for (int i = 0; i < FACT_WIDTH; i++)
        if (made.at[i] != LITERAL_0) vec_push(d->pool, &d->goal, made.at[i]);
    made.proof = derive_goal(d);
    return made;
}

equality derive_equality(derivation *d, literal from, literal to, literal unless) {
    equality e = {from, to, .forward = derive_clause(d, from ^ 1, to, unless).proof};
    e.backward = derive_clause(d, from, to ^ 1, unless).proof;
    return e;
}
