/* Rebuilds a graph vertex by vertex. Each image is one step away from those of its operands, so its two lemmas have a
 * handful of hints that are known beforehand, and no solver is needed. */
#include "checker/shifts/rebuild.h"

enum { SWEEP_CONFLICTS = 300, SWEEP_PATIENCE = 200, REWRITING_DEPTH = 3, REWRITING_CONFLICTS = 1000 };

struct rebuilder {
    pool *pool;
    prover *prover;
    prover *nearby; /* for lemmas on a few vertices, which would cost the other prover its solver */
    literal condition;
    VEC(equality) images; /* by vertex; `from` is 0 until it has one */
    bool *is_false;       /* by literal, under the condition; NULL if it implies nothing */
    sat_sweeper *sweeper;
    uint32_t settled;
    u32_vec stack;
};

static bool is_tautology(const literal clause[3]) {
    for (int i = 0; i < 3; i++)
        if (clause[i] == LITERAL_1 || clause[i] == (clause[(i + 1) % 3] ^ 1)) return true;
    return false;
}

lemma lemma_by_hints(prover *pr, const literal clause[3], const lemma *hints, size_t count) {
    if (!pr->log || is_tautology(clause)) return NO_LEMMA;
    text_char(pr->log, 'l');
    for (int i = 0; i < 3; i++)
        if (clause[i] != LITERAL_0) text_next_number(pr->log, clause[i]);
    text_put(pr->log, " :");
    for (size_t i = 0; i < count; i++)
        if (hints[i] != NO_LEMMA) text_next_number(pr->log, hints[i]);
    text_char(pr->log, '\n');
    return prover_count_lemma(pr);
}

static equality identity(literal x) { return (equality){x, x, NO_LEMMA, NO_LEMMA}; }

equality equality_joined(prover *pr, literal condition, equality first, equality second) {
    if (first.from == first.to) return second;
    if (second.from == second.to) return first;
    equality e = {.from = first.from, .to = second.to};
    e.forward =
        lemma_by_hints(pr, (literal[]){condition ^ 1, e.from ^ 1, e.to}, (lemma[]){first.forward, second.forward}, 2);
    e.backward =
        lemma_by_hints(pr, (literal[]){condition ^ 1, e.from, e.to ^ 1}, (lemma[]){second.backward, first.backward}, 2);
    return e;
}

static lemma prove_nearby(rebuilder *b, const literal clause[3], unsigned depth) {
    lemma proof = NO_LEMMA;
    if (!b->prover->log || is_tautology(clause)) return proof;
    b->nearby->lemma_count = b->prover->lemma_count;
    prover_focus(b->nearby, clause, 3, depth, false);
    if (prover_prove(b->nearby, clause, 3, REWRITING_CONFLICTS, &proof) != PROOF_FOUND)
        fail(b->pool, FTX_INTERNAL, "a rewriting of the graph could not be proved");
    b->prover->lemma_count = b->nearby->lemma_count;
    return proof;
}

/* The clauses (not made, x), (not made, y) and (made, not x, not y). */
static void find_definition(rebuilder *b, literal made, literal x, literal y, lemma clauses[3]) {
    const vertex *v = aig_vertex(b->prover->aig, made);
    bool is_rewritten = made & 1 || !is_and(v) || v->left != (x < y ? x : y) || v->right != (x < y ? y : x);
    clauses[0] = is_rewritten ? prove_nearby(b, (literal[]){made ^ 1, x, 0}, REWRITING_DEPTH) : 2 * made + (x > y);
    clauses[1] = is_rewritten ? prove_nearby(b, (literal[]){made ^ 1, y, 0}, REWRITING_DEPTH) : 2 * made + (x < y);
    clauses[2] = is_rewritten ? prove_nearby(b, (literal[]){made, x ^ 1, y ^ 1}, REWRITING_DEPTH) : 2 * made + 2;
}

static equality rebuild_gate(rebuilder *b, literal gate, equality left, equality right) {
    if (left.from == left.to && right.from == right.to) return identity(gate);
    equality e = {.from = gate, .to = prover_and(b->prover, left.to, right.to)};
    lemma defined[3];
    find_definition(b, e.to, left.to, right.to, defined);
    e.forward = lemma_by_hints(b->prover, (literal[]){b->condition ^ 1, gate ^ 1, e.to},
                               (lemma[]){2 * gate, 2 * gate + 1, left.forward, right.forward, defined[2]}, 5);
    e.backward = lemma_by_hints(b->prover, (literal[]){b->condition ^ 1, gate, e.to ^ 1},
                                (lemma[]){defined[0], defined[1], left.backward, right.backward, 2 * gate + 2}, 5);
    return e;
}

static bool has_image(const rebuilder *b, literal x) { return is_constant(x) || b->images.at[x / 2].from; }

static equality image_of(const rebuilder *b, literal x) {
    return is_constant(x) || !has_image(b, x) ? identity(x) : equality_negated(b->images.at[x / 2], x & 1);
}

/* An operand that is false makes the other needless. Returns NO_LITERAL if the gate can be rebuilt. */
static literal missing_operand(const rebuilder *b, const vertex *v) {
    literal needed[] = {v->left, v->right};
    if (b->is_false && b->is_false[v->left]) needed[1] = v->left;
    if (b->is_false && b->is_false[needed[1]]) needed[0] = needed[1];
    return !has_image(b, needed[0]) ? needed[0] : !has_image(b, needed[1]) ? needed[1] : NO_LITERAL;
}

static void make_room(rebuilder *b) {
    while (b->images.count < aig_size(b->prover->aig)) vec_push(b->pool, &b->images, (equality){0});
}

equality rebuild(rebuilder *b, literal x, bool merge) {
    make_room(b);
    vec_push(b->pool, &b->stack, x);
    while (b->stack.count) {
        literal plain = vec_last(&b->stack) & ~1u;
        vertex v = *aig_vertex(b->prover->aig, plain);
        literal missing = is_and(&v) && !has_image(b, plain) ? missing_operand(b, &v) : NO_LITERAL;
        if (missing != NO_LITERAL) {
            vec_push(b->pool, &b->stack, missing);
            continue;
        }
        b->stack.count--;
        if (has_image(b, plain)) continue;
        equality e = is_and(&v) ? rebuild_gate(b, plain, image_of(b, v.left), image_of(b, v.right)) : identity(plain);
        if (b->sweeper)
            e = equality_joined(b->prover, LITERAL_1, e,
                                sat_sweep_literal(b->sweeper, e.to, merge && e.to / 2 >= b->settled));
        b->images.at[plain / 2] = e;
    }
    return image_of(b, x);
}

static rebuilder *rebuilder_new(pool *p, unroller *r, literal condition) {
    rebuilder *b = NEW(p, rebuilder);
    *b = (rebuilder){p, r->prover, prover_new(p, r->prover->aig, r->prover->log), .condition = condition};
    unroller_catch_up(r);
    make_room(b);
    return b;
}

rebuilder *rebuilder_of_case(pool *p, unroller *r, literal condition, const u32_vec *implied) {
    rebuilder *b = rebuilder_new(p, r, condition);
    const aig *g = r->prover->aig;
    b->is_false = NEW_ARRAY(p, bool, 2 * (size_t)aig_size(g));
    vec_each (x, implied) {
        lemma holds = prove_nearby(b, (literal[]){condition ^ 1, *x, 0}, (unsigned)implied->count);
        b->images.at[*x / 2] = equality_negated((equality){*x, LITERAL_1, NO_LEMMA, holds}, *x & 1);
        b->is_false[*x ^ 1] = true;
    }
    for (literal x = 2; x < 2 * aig_size(g); x += 2) {
        const vertex *v = aig_vertex(g, x);
        if (!is_and(v)) continue;
        b->is_false[x] = b->is_false[v->left] || b->is_false[v->right];
        b->is_false[x ^ 1] = b->is_false[v->left ^ 1] && b->is_false[v->right ^ 1];
    }
    return b;
}

rebuilder *rebuilder_sweeping(pool *p, unroller *r, uint32_t settled) {
    rebuilder *b = rebuilder_new(p, r, LITERAL_1);
    b->sweeper = sat_sweeper_new(p, r, SWEEP_CONFLICTS, SWEEP_PATIENCE);
    b->settled = settled;
    return b;
}
