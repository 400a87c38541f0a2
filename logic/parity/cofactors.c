/* Constant propagation under assumptions, on demand and with proofs. Each case has a vertex, so that its lemmas stay
 * short, and what is found in it is kept for when it comes again. */
#include "logic/parity/cofactors.h"

#include "base/hash.h"
#include "logic/parity/window.h"

enum { DEEPEST_CONE = 1000, LARGEST_MULTIPLEXER = 8 /* vertices */ };

typedef struct {
    uint32_t number;
    literal assumed, holds;
    size_t implied; /* where its implications begin */
} open_case;

/* A literal that a case makes true, as an operand of `reason`, or as its assumption if that is NO_LITERAL. */
typedef struct {
    literal x, reason;
    uint32_t level;
} implication;

struct cofactors {
    pool *pool;
    prover *prover;
    derivation *derivation;
    VEC(open_case) stack;
    VEC(implication) implications;
    u32_vec implication_of; /* by vertex, plus 1 */
    hash_map case_numbers, images, proof_of;
    VEC(equality) proofs;
};

cofactors *cofactors_new(pool *p, prover *pr, derivation *d) {
    cofactors *c = NEW(p, cofactors);
    *c = (cofactors){.pool = p, .prover = pr, .derivation = d};
    c->case_numbers.pool = c->images.pool = c->proof_of.pool = p;
    vec_push(p, &c->stack, (open_case){0, LITERAL_1, LITERAL_1, 0});
    return c;
}

static uint32_t top_level(const cofactors *c) { return (uint32_t)c->stack.count - 1; }

static uint64_t key_at(const cofactors *c, uint32_t level, literal x) {
    return (uint64_t)c->stack.at[level].number << 32 | x;
}

static const implication *implication_on(const cofactors *c, literal x) {
    bool is_implied = x / 2 < c->implication_of.count && c->implication_of.at[x / 2];
    return is_implied ? &c->implications.at[c->implication_of.at[x / 2] - 1] : NULL;
}

static void imply(cofactors *c, literal x, literal reason) {
    if (implication_on(c, x)) return;
    while (c->implication_of.count <= x / 2) vec_push(c->pool, &c->implication_of, 0);
    vec_push(c->pool, &c->implications, (implication){x, reason, top_level(c)});
    c->implication_of.at[x / 2] = (uint32_t)c->implications.count;
}

/* A decoded select line tells the address, and so what the other lines are. */
void cofactors_assume(cofactors *c, literal x) {
    uint32_t number = *map_at(&c->case_numbers, key_at(c, top_level(c), x), (uint32_t)c->case_numbers.count + 1);
    derivation_begin(c->derivation);
    literal holds = derivation_and(c->derivation, vec_last(&c->stack).holds, x);
    vec_push(c->pool, &c->stack, (open_case){number, x, holds, c->implications.count});
    imply(c, x, NO_LITERAL);
    for (size_t i = vec_last(&c->stack).implied; i < c->implications.count; i++) {
        literal is_true = c->implications.at[i].x;
        const vertex *v = aig_vertex(c->prover->aig, is_true);
        if (is_true & 1 || !is_and(v)) continue;
        imply(c, v->left, is_true);
        imply(c, v->right, is_true);
    }
}

void cofactors_retract(cofactors *c) {
    size_t kept = vec_pop(&c->stack).implied;
    while (c->implications.count > kept) c->implication_of.at[vec_pop(&c->implications).x / 2] = 0;
}

literal cofactors_otherwise(const cofactors *c) { return vec_last(&c->stack).holds ^ 1; }

static literal image_of(cofactors *c, literal x, unsigned depth);

/* One operand at 0 leaves the other unseen. */
static void expand_in_case(cofactors *c, window *w, uint32_t id, unsigned depth) {
    const vertex *v = aig_vertex(c->prover->aig, 2 * id);
    literal left = image_of(c, v->left, depth + 1);
    window_expand(w, id, left, left == LITERAL_0 ? left : image_of(c, v->right, depth + 1));
}

/* What the window's function is, if that is a constant or a leaf; else NO_LITERAL. */
static literal trivial_function(const window *w) {
    if (w->leaf_count > TABLE_LEAVES) return NO_LITERAL;
    uint64_t table = window_table(w), inversion = -(table & 1);
    if (table == inversion) return (literal)(table & 1);
    for (uint32_t i = 0; i < w->leaf_count; i++)
        if (table == (window_leaf_table(i) ^ inversion)) return 2 * w->leaves[i] + (literal)(table & 1);
    return NO_LITERAL;
}

/* A multiplexer with a redundant term does not fold gate by gate, so a gate with a changed operand is seen in a window.
 */
static literal simplify(cofactors *c, literal plain, window *w, unsigned depth) {
    const vertex *v = aig_vertex(c->prover->aig, plain);
    window_open(w, plain / 2);
    expand_in_case(c, w, plain / 2, depth);
    if (w->inner[0].left == v->left && w->inner[0].right == v->right) return plain;
    for (uint32_t id;; expand_in_case(c, w, id, depth)) {
        literal image = trivial_function(w);
        if (image != NO_LITERAL) return image;
        if (w->inner_count == LARGEST_MULTIPLEXER || !(id = window_next(w, c->prover->aig))) return plain;
    }
}

static literal image_of(cofactors *c, literal x, unsigned depth) {
    const implication *given = implication_on(c, x);
    if (given) return given->x == x;
    if (!is_and(aig_vertex(c->prover->aig, x)) || !top_level(c)) return x;
    literal plain = x & ~1u;
    uint64_t key = key_at(c, top_level(c), plain);
    const uint32_t *known = map_find(&c->images, key);
    if (known) return *known ^ (x & 1);
    window w;
    literal image = depth < DEEPEST_CONE ? simplify(c, plain, &w, depth) : plain;
    map_at(&c->images, key, image);
    return image ^ (x & 1);
}

literal cofactor_of(cofactors *c, literal x) { return image_of(c, x, 0); }

static equality keep_proof(cofactors *c, uint32_t level, literal plain, literal image) {
    equality e = derive_equality(c->derivation, plain, image, c->stack.at[level].holds ^ 1);
    map_at(&c->proof_of, key_at(c, level, plain), (uint32_t)c->proofs.count);
    vec_push(c->pool, &c->proofs, e);
    return e;
}

static equality prove_implied(cofactors *c, uint32_t level, implication given) {
    literal plain = given.x & ~1u;
    const uint32_t *known = map_find(&c->proof_of, key_at(c, level, plain));
    if (known) return c->proofs.at[*known];
    derivation *d = c->derivation;
    bool is_inherited = given.level < level, is_operand = !is_inherited && given.reason != NO_LITERAL;
    equality premise = {.forward = NO_LEMMA, .backward = NO_LEMMA};
    if (is_inherited) premise = prove_implied(c, level - 1, given);
    if (is_operand) premise = prove_implied(c, level, *implication_on(c, given.reason));
    derivation_begin(d);
    derivation_use_equality(d, premise, c->stack.at[level - is_inherited].holds ^ 1);
    if (is_operand)
        derivation_use_vertex(d, given.reason);
    else
        derivation_and(d, c->stack.at[level - 1].holds, c->stack.at[level].assumed);
    return keep_proof(c, level, plain, given.x == plain);
}

static equality prove_gate(cofactors *c, literal plain) {
    const uint32_t *known = map_find(&c->proof_of, key_at(c, top_level(c), plain));
    if (known) return c->proofs.at[*known];
    window w;
    equality operands[LARGEST_MULTIPLEXER][2];
    simplify(c, plain, &w, 0);
    for (uint32_t i = 0; i < w.inner_count; i++) {
        vertex v = *aig_vertex(c->prover->aig, 2 * w.inner[i].id);
        bool is_left_idle = w.inner[i].left != LITERAL_0 && w.inner[i].right == LITERAL_0;
        operands[i][0] = cofactor_prove(c, is_left_idle ? LITERAL_1 : v.left);
        operands[i][1] = cofactor_prove(c, w.inner[i].left == LITERAL_0 ? LITERAL_1 : v.right);
    }
    derivation *d = c->derivation;
    derivation_begin(d);
    for (uint32_t i = w.inner_count; i--;) {
        for (int side = 0; side < 2; side++) derivation_use_equality(d, operands[i][side], cofactors_otherwise(c));
        derivation_use_vertex(d, 2 * w.inner[i].id);
    }
    for (uint32_t i = 0; i < w.leaf_count; i++) derivation_may_split(d, 2 * w.leaves[i]);
    return keep_proof(c, top_level(c), plain, cofactor_of(c, plain));
}

equality cofactor_prove(cofactors *c, literal x) {
    literal image = cofactor_of(c, x);
    if (image == x || !c->prover->log) return (equality){x, image, NO_LEMMA, NO_LEMMA};
    const implication *given = implication_on(c, x);
    return equality_negated(given ? prove_implied(c, top_level(c), *given) : prove_gate(c, x & ~1u), x & 1);
}
