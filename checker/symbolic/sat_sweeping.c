/* SAT sweeping. Each new vertex is simulated, and compared by the solver with the oldest one that has its signature.
 * A proof merges the two, and a counterexample refines all signatures. */
#include "checker/symbolic/sat_sweeping.h"

#include "faultsem/simulator.h"

enum { SIGNATURE_WORDS = 32, RANDOM_WORDS = 2 * LANE_WORDS, MOST_TRIES = 32 };
/* A counterexample must give a value to all that the solver has ever been shown, so a young solver is much faster. */
enum { COUNTEREXAMPLES_PER_SOLVER = 16 };

/* A vertex's values under many assignments. Counterexamples take the place of all but the first few words. */
typedef struct {
    uint64_t word[SIGNATURE_WORDS];
} signature;

typedef struct {
    uint32_t alike;  /* the next representative with the same signature, plus 1 */
    uint32_t merged; /* its entry among the equalities, plus 1 */
    bool is_representative;
} standing;

struct sat_sweeper {
    pool *pool;
    unroller *run;
    uint32_t conflicts, patience, counterexamples;
    rng random;
    VEC(signature) signatures;
    VEC(uint64_t) recent; /* a further word, of the latest counterexamples, which the index does not know yet */
    VEC(standing) standings;
    VEC(equality) equalities;
    hash_map index; /* from a signature to its latest representative, plus 1 */
};

static uint64_t mask_of(literal x) { return x & 1 ? UINT64_MAX : 0; }

/* The literal of the vertex that is 0 under the first assignment. */
static literal normal(const sat_sweeper *s, uint32_t id) { return 2 * id + (s->signatures.at[id].word[0] & 1); }

static uint64_t recent_value(const sat_sweeper *s, literal x) { return s->recent.at[x / 2] ^ mask_of(x); }

static uint64_t key_of(const sat_sweeper *s, uint32_t id) {
    signature normalised = s->signatures.at[id];
    for (int w = 0; w < SIGNATURE_WORDS; w++) normalised.word[w] ^= mask_of(normal(s, id));
    return hash_bytes(&normalised, sizeof normalised);
}

static void make_representative(sat_sweeper *s, uint32_t id) {
    uint32_t *latest = map_at(&s->index, key_of(s, id), 0);
    s->standings.at[id].alike = *latest;
    s->standings.at[id].is_representative = true;
    *latest = id + 1;
}

static void simulate_new_vertex(sat_sweeper *s, const vertex *v) {
    signature made;
    for (int w = 0; w < SIGNATURE_WORDS && is_and(v); w++)
        made.word[w] = (s->signatures.at[v->left / 2].word[w] ^ mask_of(v->left)) &
                       (s->signatures.at[v->right / 2].word[w] ^ mask_of(v->right));
    for (int w = 0; w < SIGNATURE_WORDS && !is_and(v); w += LANE_WORDS) {
        lanes drawn = lanes_biased(&s->random);
        for (int i = 0; i < LANE_WORDS; i++) made.word[w + i] = drawn.word[i];
    }
    vec_push(s->pool, &s->signatures, made);
    vec_push(s->pool, &s->recent,
             is_and(v) ? recent_value(s, v->left) & recent_value(s, v->right) : random_word(&s->random));
    vec_push(s->pool, &s->standings, (standing){0});
}

sat_sweeper *sat_sweeper_new(pool *p, unroller *r, uint32_t conflicts, uint32_t patience) {
    sat_sweeper *s = NEW(p, sat_sweeper);
    *s = (sat_sweeper){.pool = p, .run = r, .conflicts = conflicts, .patience = patience, .index = {.pool = p}};
    vec_push(p, &s->signatures, (signature){0});
    vec_push(p, &s->recent, 0);
    vec_push(p, &s->standings, (standing){0});
    make_representative(s, 0);
    return s;
}

static void index_recent_word(sat_sweeper *s) {
    uint32_t word = RANDOM_WORDS + s->counterexamples / 64 % (SIGNATURE_WORDS - RANDOM_WORDS);
    map_clear(&s->index);
    for (uint32_t id = 0; id < s->recent.count; id++) {
        s->signatures.at[id].word[word] = s->recent.at[id];
        if (s->standings.at[id].is_representative) make_representative(s, id);
    }
}

static void learn_counterexample(sat_sweeper *s) {
    const prover *pr = s->run->prover;
    uint64_t bit = UINT64_C(1) << s->counterexamples++ % 64;
    for (uint32_t id = 1; id < s->recent.count; id++) {
        const vertex *v = &pr->aig->vertices.at[id];
        if (is_and(v))
            s->recent.at[id] = recent_value(s, v->left) & recent_value(s, v->right);
        else if (prover_knows(pr, 2 * id))
            s->recent.at[id] = (s->recent.at[id] & ~bit) | (prover_value(pr, 2 * id) ? bit : 0);
    }
    if (s->counterexamples % COUNTEREXAMPLES_PER_SOLVER == 0) prover_forget(s->run->prover);
    if (s->counterexamples % 64 == 0) index_recent_word(s);
}

/* The oldest representative that no assignment so far tells from the vertex. */
static literal find_candidate(const sat_sweeper *s, uint32_t id) {
    literal own = normal(s, id), found = NO_LITERAL;
    const uint32_t *latest = map_find(&s->index, key_of(s, id));
    for (uint32_t other = latest ? *latest : 0; other; other = s->standings.at[other - 1].alike)
        if (recent_value(s, normal(s, other - 1)) == recent_value(s, own)) found = normal(s, other - 1) ^ (own & 1);
    return found;
}

static void sweep_vertex(sat_sweeper *s, uint32_t id) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        literal candidate = find_candidate(s, id);
        if (candidate == NO_LITERAL) break;
        unroller_catch_up(s->run);
        equality e;
        proof_outcome outcome = prover_prove_between(s->run->prover, 2 * id, 2 * id, candidate, s->conflicts, &e);
        if (outcome == PROOF_UNKNOWN && s->conflicts && !s->patience--) s->conflicts = 0;
        if (outcome == PROOF_UNKNOWN) break;
        if (outcome == PROOF_FOUND) {
            vec_push(s->pool, &s->equalities, e);
            s->standings.at[id].merged = (uint32_t)s->equalities.count;
            return;
        }
        learn_counterexample(s);
    }
    make_representative(s, id);
}

/* Returns whether the vertex is neither a representative nor merged yet. */
static bool is_new(sat_sweeper *s, literal x) {
    const aig *g = s->run->prover->aig;
    for (uint32_t made = (uint32_t)s->recent.count; made < aig_size(g); made++) {
        simulate_new_vertex(s, &g->vertices.at[made]);
        if (!is_and(&g->vertices.at[made])) make_representative(s, made);
    }
    const standing *own = &s->standings.at[x / 2];
    return !own->merged && !own->is_representative;
}

equality sat_sweep_literal(sat_sweeper *s, literal x, bool merge) {
    if (is_new(s, x)) (merge ? sweep_vertex : make_representative)(s, x / 2);
    uint32_t merged = s->standings.at[x / 2].merged;
    return merged ? equality_negated(s->equalities.at[merged - 1], x & 1) : (equality){x, x, NO_LEMMA, NO_LEMMA};
}

void sat_sweep_node(sat_sweeper *s, node_id id) {
    equality e = sat_sweep_literal(s, s->run->values[id], true);
    if (e.to != e.from) unroller_merge(s->run, id, e);
}

void sat_keep_node(sat_sweeper *s, node_id id) { sat_sweep_literal(s, s->run->values[id], false); }
