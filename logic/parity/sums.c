/* Gaussian elimination with proofs. Resolution needs exponentially many steps to see that two trees of XOR gates over
 * the same leaves are equal. So each sum gets a normal form in the graph, a chain with its terms in order; two chains
 * are added link by link, and each link takes a few short lemmas. */
#include "logic/parity/sums.h"

#include "base/hash.h"
#include "logic/parity/window.h"

enum { LONGEST_SUM = 300, DEEPEST_TREE = 600, TRUTH_ROWS = 4, NONE = UINT32_MAX };

typedef struct {
    sum rest;
    literal last, value; /* the value is NO_LITERAL until a proof needs it */
    uint32_t length;
} chain;

/* What a vertex is as a sum. */
typedef struct {
    sum equals;
    bool is_term, is_proved;
    literal original, difference; /* of sums_relate; else NO_LITERAL */
    equality proof;
} expansion;

/* A sum that is 0: a literal that was learnt, or two earlier ones added. */
typedef struct {
    sum value;
    uint32_t parts[2];
    bool is_proved;
    short_clause proof; /* at first, what was learnt */
} zero;

struct sum_table {
    pool *pool;
    prover *prover;
    derivation *derivation;
    VEC(chain) chains;
    VEC(expansion) expansions;
    VEC(short_clause) additions; /* TRUTH_ROWS for each */
    VEC(zero) zeros;
    hash_map chain_of, expansion_of, addition_of, zero_of, zero_ending_in;
};

static uint64_t pair_key(uint32_t a, uint32_t b) { return (uint64_t)a << 32 | b; }

sum_table *sums_new(pool *p, prover *pr, derivation *d) {
    sum_table *t = NEW(p, sum_table);
    *t = (sum_table){.pool = p, .prover = pr, .derivation = d};
    t->chain_of.pool = t->expansion_of.pool = t->addition_of.pool = t->zero_of.pool = t->zero_ending_in.pool = p;
    vec_push(p, &t->chains, (chain){0});
    return t;
}

uint32_t sum_length(const sum_table *t, sum s) { return t->chains.at[s / 2].length; }
literal sum_last(const sum_table *t, sum s) { return t->chains.at[s / 2].last; }
sum sum_rest(const sum_table *t, sum s) { return t->chains.at[s / 2].rest ^ (s & 1); }

static sum with_last(sum_table *t, sum rest, literal last) {
    uint32_t number = *map_at(&t->chain_of, pair_key(rest / 2, last), (uint32_t)t->chains.count);
    if (number == t->chains.count)
        vec_push(t->pool, &t->chains, (chain){rest & ~1u, last, NO_LITERAL, sum_length(t, rest) + 1});
    return 2 * number + (rest & 1);
}

static sum without(const sum_table *t, sum s, literal last) { return sum_last(t, s) == last ? sum_rest(t, s) : s; }

static literal last_of_both(const sum_table *t, sum a, sum b) {
    return sum_last(t, a) > sum_last(t, b) ? sum_last(t, a) : sum_last(t, b);
}

static bool adds_trivially(sum a, sum b) { return a / 2 == 0 || b / 2 == 0 || a / 2 == b / 2; }

sum sum_add(sum_table *t, sum a, sum b) {
    if (adds_trivially(a, b)) return a ^ b;
    literal last = last_of_both(t, a, b);
    sum rest = sum_add(t, without(t, a, last), without(t, b, last));
    return sum_last(t, a) == sum_last(t, b) ? rest : with_last(t, rest, last);
}

static void note_expansion(sum_table *t, literal plain, expansion e) {
    map_at(&t->expansion_of, plain, (uint32_t)t->expansions.count);
    vec_push(t->pool, &t->expansions, e);
}

static expansion as_term(sum_table *t, literal plain) {
    return (expansion){with_last(t, 0, plain), .is_term = true, .original = NO_LITERAL};
}

static sum expand(sum_table *t, literal x, unsigned depth) {
    if (is_constant(x)) return x;
    literal plain = x & ~1u;
    const uint32_t *known = map_find(&t->expansion_of, plain);
    if (known) return t->expansions.at[*known].equals ^ (x & 1);
    window gate;
    bool is_inverted = false;
    expansion e = {.original = NO_LITERAL};
    bool is_parity = depth < DEEPEST_TREE && window_finds_parity(&gate, t->prover->aig, x / 2, &is_inverted);
    for (uint32_t i = 0; is_parity && i < gate.leaf_count; i++)
        e.equals = sum_add(t, e.equals, expand(t, 2 * gate.leaves[i], depth + 1));
    if (is_parity && sum_length(t, e.equals) <= LONGEST_SUM)
        e.equals ^= is_inverted;
    else
        e = as_term(t, plain);
    note_expansion(t, plain, e);
    return e.equals ^ (x & 1);
}

sum sum_of(sum_table *t, literal x) { return expand(t, x, 0); }

void sums_relate(sum_table *t, literal changed, literal original) {
    original ^= changed & 1;
    changed &= ~1u;
    sum base = sum_of(t, original);
    literal difference = derivation_xor(t->derivation, changed, original), plain = difference & ~1u;
    bool is_new = !map_find(&t->expansion_of, changed) && !map_find(&t->expansion_of, plain);
    if (!is_new || plain <= changed) return;
    note_expansion(t, plain, as_term(t, plain));
    note_expansion(
        t, changed,
        (expansion){sum_add(t, base, sum_of(t, difference)), .original = original, .difference = difference});
}

literal sum_literal(sum_table *t, sum s) {
    if (t->chains.at[s / 2].value == NO_LITERAL) {
        literal rest = sum_literal(t, t->chains.at[s / 2].rest);
        derivation_begin(t->derivation);
        t->chains.at[s / 2].value = derivation_xor(t->derivation, rest, sum_last(t, s));
    }
    return t->chains.at[s / 2].value ^ (s & 1);
}

void sum_use_last(sum_table *t, sum s) {
    if (sum_length(t, s) > 1) derivation_xor(t->derivation, sum_literal(t, sum_rest(t, s) & ~1u), sum_last(t, s));
}

/* Then the result's own last link is the addition. */
static bool appends(const sum_table *t, sum a, sum b) {
    sum later = sum_last(t, a) > sum_last(t, b) ? a : b;
    return sum_length(t, later) == 1 && sum_last(t, a) != sum_last(t, b);
}

static uint64_t addition_key(sum a, sum b) { return a < b ? pair_key(a / 2, b / 2) : pair_key(b / 2, a / 2); }

void sum_prove_addition(sum_table *t, sum a, sum b) {
    if (!t->prover->log) return;
    sum total = sum_add(t, a & ~1u, b & ~1u);
    literal x = sum_literal(t, a & ~1u), y = sum_literal(t, b & ~1u), z = sum_literal(t, total);
    if (adds_trivially(a, b) || appends(t, a, b) || map_find(&t->addition_of, addition_key(a, b))) return;
    literal last = last_of_both(t, a, b);
    sum_prove_addition(t, without(t, a, last), without(t, b, last));
    derivation *d = t->derivation;
    derivation_begin(d);
    const sum chains[] = {a, b, total};
    for (size_t i = 0; i < COUNT_OF(chains); i++)
        if (sum_last(t, chains[i]) == last) sum_use_last(t, chains[i]);
    sum_use_addition(t, without(t, a, last), without(t, b, last));
    derivation_may_split(d, last);
    map_at(&t->addition_of, addition_key(a, b), (uint32_t)t->additions.count);
    for (literal row = 0; row < TRUTH_ROWS; row++)
        vec_push(t->pool, &t->additions, derive_clause(d, x ^ (row & 1), y ^ row >> 1, z ^ (row & 1) ^ row >> 1 ^ 1));
}

void sum_use_addition(sum_table *t, sum a, sum b) {
    if (!t->prover->log || adds_trivially(a, b)) return;
    if (appends(t, a, b)) {
        sum_use_last(t, sum_add(t, a, b));
        return;
    }
    uint32_t first = *map_find(&t->addition_of, addition_key(a, b));
    for (uint32_t row = 0; row < TRUTH_ROWS; row++) derivation_use(t->derivation, t->additions.at[first + row]);
}

/* Names as reasons how the leaves' sums add up, and splits on the leaves. */
static void begin_with_leaves(sum_table *t, const literal *leaves, uint32_t count) {
    equality equalities[TABLE_LEAVES];
    sum partial[TABLE_LEAVES + 1] = {0};
    for (uint32_t i = 0; i < count; i++) {
        equalities[i] = sum_prove_of(t, leaves[i]);
        sum_prove_addition(t, partial[i], sum_of(t, leaves[i]));
        partial[i + 1] = sum_add(t, partial[i], sum_of(t, leaves[i]));
    }
    derivation_begin(t->derivation);
    for (uint32_t i = 0; i < count; i++) {
        derivation_use_equality(t->derivation, equalities[i], LITERAL_0);
        sum_use_addition(t, partial[i], sum_of(t, leaves[i]));
        derivation_may_split(t->derivation, leaves[i]);
    }
}

static equality prove_expansion(sum_table *t, literal plain, expansion e) {
    literal normal = sum_literal(t, e.equals);
    if (normal == plain || !t->prover->log) return (equality){plain, normal, NO_LEMMA, NO_LEMMA};
    window gate;
    bool is_inverted = false;
    if (e.original != NO_LITERAL) {
        begin_with_leaves(t, (literal[]){e.original, e.difference}, 2);
        derivation_xor(t->derivation, plain, e.original);
    } else if (window_finds_parity(&gate, t->prover->aig, plain / 2, &is_inverted)) {
        for (uint32_t i = 0; i < gate.leaf_count; i++) gate.leaves[i] *= 2;
        begin_with_leaves(t, gate.leaves, gate.leaf_count);
        for (uint32_t i = gate.inner_count; i--;) derivation_use_vertex(t->derivation, 2 * gate.inner[i].id);
    }
    return derive_equality(t->derivation, plain, normal, LITERAL_0);
}

equality sum_prove_of(sum_table *t, literal x) {
    if (is_constant(x)) return (equality){x, x, NO_LEMMA, NO_LEMMA};
    sum_of(t, x);
    uint32_t number = *map_find(&t->expansion_of, x & ~1u);
    if (!t->expansions.at[number].is_proved) {
        equality e = prove_expansion(t, x & ~1u, t->expansions.at[number]);
        t->expansions.at[number].proof = e;
        t->expansions.at[number].is_proved = true;
    }
    return equality_negated(t->expansions.at[number].proof, x & 1);
}

static uint32_t add_zeros(sum_table *t, uint32_t a, uint32_t b) {
    if (a == NONE) return b;
    sum total = sum_add(t, t->zeros.at[a].value, t->zeros.at[b].value);
    uint32_t number = *map_at(&t->zero_of, total, (uint32_t)t->zeros.count);
    if (number == t->zeros.count) vec_push(t->pool, &t->zeros, (zero){total, .parts = {a, b}});
    return number;
}

/* Adds known zeros to *s for as long as one cancels its last term. Returns them added to `so_far`. */
static uint32_t eliminate(sum_table *t, sum *s, uint32_t so_far) {
    for (const uint32_t *pivot; (pivot = map_find(&t->zero_ending_in, sum_last(t, *s)));) {
        *s = sum_add(t, *s, t->zeros.at[*pivot].value);
        so_far = add_zeros(t, so_far, *pivot);
    }
    return so_far;
}

void sums_learn_zero(sum_table *t, literal x, lemma is_zero) {
    sum s = sum_of(t, x);
    uint32_t number = (uint32_t)t->zeros.count;
    if (s / 2 == 0 || *map_at(&t->zero_of, s, number) != number) return;
    vec_push(t->pool, &t->zeros, (zero){s, {NONE, NONE}, .proof = {{x ^ 1}, is_zero}});
    number = eliminate(t, &s, number);
    if (s / 2) map_at(&t->zero_ending_in, sum_last(t, s), number);
}

bool sum_is_zero(sum_table *t, sum s) {
    if (map_find(&t->zero_of, s)) return true;
    eliminate(t, &s, NONE);
    return s == 0;
}

static short_clause prove_zero(sum_table *t, uint32_t number) {
    zero z = t->zeros.at[number];
    if (z.is_proved) return z.proof;
    derivation *d = t->derivation;
    if (z.parts[0] == NONE) {
        equality e = sum_prove_of(t, z.proof.at[0] ^ 1);
        derivation_begin(d);
        derivation_use_equality(d, e, LITERAL_0);
        derivation_use(d, z.proof);
    } else {
        short_clause first = prove_zero(t, z.parts[0]), second = prove_zero(t, z.parts[1]);
        sum a = t->zeros.at[z.parts[0]].value, b = t->zeros.at[z.parts[1]].value;
        sum_prove_addition(t, a, b);
        derivation_begin(d);
        derivation_use(d, first);
        derivation_use(d, second);
        sum_use_addition(t, a, b);
    }
    t->zeros.at[number].is_proved = true;
    return t->zeros.at[number].proof = derive_clause(d, sum_literal(t, z.value) ^ 1, LITERAL_0, LITERAL_0);
}

short_clause sum_prove_zero(sum_table *t, sum s) {
    return s ? prove_zero(t, *map_find(&t->zero_of, s)) : (short_clause){{LITERAL_1}, NO_LEMMA};
}
