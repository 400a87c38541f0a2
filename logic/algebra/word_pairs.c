/* Finds what to prove. The carries of one side put its bits in order and give their signs; samples find their partners,
 * however little is left of the other side's adders. */
#include "logic/algebra/word_pairs.h"

enum {
    NARROWEST = 6,
    FEWEST_ADDENDS = 5,
    TOP_BITS = 3,
    FEWEST_GATES_PER_BIT = 4,
    MOST_ALIKE = 256,
    SUMS_PER_LONELY = 4,
    FEWEST_OPERAND_READERS = 6
};

typedef struct {
    pool *pool;
    const adders *adders;
    const survey *survey;
    bool *is_taken;  /* by vertex: it is in a pair */
    uint32_t *marks; /* by vertex: the last pairing that has used it */
    uint32_t mark;
    u32_vec tops; /* of the partners that the present word has so far */
} matcher;

static bool is_hard(const adders *a, const u32_vec *bits) {
    bool is_tall = false;
    vec_each (bit, bits) is_tall |= a->roles[*bit / 2].addends >= FEWEST_ADDENDS;
    return is_tall && bits->count >= NARROWEST;
}

static bool is_free(const matcher *m, uint32_t id) { return m->marks[id] != m->mark && !m->is_taken[id]; }

/* For how many of the bits, from the first on, the carries below `top` lead to a bit that is alike. */
static size_t agreement(const matcher *m, const literal *bits, size_t count, literal top) {
    u32_vec own = word_below(m->pool, m->adders, top);
    size_t agreed = 0;
    while (agreed < count && agreed < own.count && are_alike(m->survey, bits[agreed] / 2, own.at[agreed] / 2)) agreed++;
    pool_release(own.at);
    return agreed;
}

static bool is_another_copy(const matcher *m, uint32_t top, size_t fewest_gates) {
    bool is_far = true;
    vec_each (other, &m->tops) is_far = is_far && window_smaller_side(m->survey, *other, 2 * top) >= fewest_gates;
    return is_far;
}

/* The highest bits of a signed product are nearly always equal, so samples alone would mix them up. And within one
 * multiplier neighbours may be equal, so a partner must have gates of its own. Returns 0 if there is none. */
static uint32_t best_partner(const matcher *m, const u32_vec *bits, size_t i, uint32_t neighbour) {
    const survey *s = m->survey;
    size_t most = 0, seen = 0, fewest_gates = i < TOP_BITS ? FEWEST_GATES_PER_BIT * bits->count : 1;
    uint32_t best = 0;
    for (uint32_t id = survey_first_alike(s, s->samples[bits->at[i] / 2]); id && seen++ < MOST_ALIKE;
         id = s->of[id].next_alike) {
        size_t agreed = is_free(m, id) ? agreement(m, bits->at + i, bits->count - i, 2 * id) : 0;
        bool is_better =
            agreed > most || (best && agreed == most && distance(id, neighbour) < distance(best, neighbour));
        if (!is_better || window_smaller_side(s, bits->at[i], 2 * id) < fewest_gates) continue;
        if (!i && !is_another_copy(m, id, fewest_gates)) continue;
        most = agreed;
        best = id;
    }
    return best;
}

/* A low bit with no partner is taken to be shared. */
static u32_vec partners_of(matcher *m, const u32_vec *bits) {
    u32_vec partners = {0};
    m->mark++;
    vec_each (bit, bits) m->marks[*bit / 2] = m->mark;
    for (size_t i = 0; i < bits->count; i++) {
        uint32_t id = best_partner(m, bits, i, i ? vec_last(&partners) / 2 : 0);
        if (!id && i < TOP_BITS) return (u32_vec){0};
        vec_push(m->pool, &partners,
                 id ? literal_sampled(m->survey, id, survey_sample(m->survey, bits->at[i])) : bits->at[i]);
        m->marks[id] = m->mark;
    }
    return partners;
}

static bool is_lonely(const survey *s, uint32_t id) {
    return !s->of[id].next_alike && survey_first_alike(s, s->samples[id]) == id;
}

/* Multipliers with the same adders are left to SAT sweeping, which is quicker, and each row of them looks like a word.
 */
static bool have_same_adders(const matcher *m, const word_pair *words) {
    pool *scratch = pool_new(m->pool);
    bool are_same = true;
    for (unsigned side = 0; side < 2 && are_same; side++) {
        const u32_vec *bits = side ? &words->partners : &words->bits;
        cone below = cone_of(scratch, m->survey->aig, bits->at, bits->count);
        size_t sums = 0, lonely = 0;
        vec_each (id, &below.gates) {
            if (!is_evident_sum(m->adders, *id) || !adder_of_sum(m->adders, *id, 0)->inputs[2]) continue;
            sums++;
            lonely += is_lonely(m->survey, *id);
        }
        are_same = lonely * SUMS_PER_LONELY <= sums;
    }
    pool_free(scratch);
    return are_same;
}

/* A word has several partners where synthesis has rebuilt each copy in its own way. */
static void pair_up(matcher *m, word_pair word, word_pair_vec *pairs) {
    if (m->is_taken[word.bits.at[0] / 2] || m->is_taken[word.bits.at[1] / 2]) return;
    m->tops.count = 0;
    while ((word.partners = partners_of(m, &word.bits)).count) {
        vec_each (bit, &word.bits) m->is_taken[*bit / 2] = true;
        vec_each (bit, &word.partners) m->is_taken[*bit / 2] = true;
        if (!have_same_adders(m, &word)) vec_push(m->pool, pairs, word);
        vec_push(m->pool, &m->tops, word.partners.at[0]);
    }
}

static int longest_first(const void *first, const void *second) {
    const word_pair *a = first, *b = second;
    return a->bits.count != b->bits.count ? ORDER(b->bits.count, a->bits.count) : ORDER(b->bits.at[0], a->bits.at[0]);
}

static int innermost_first(const void *first, const void *second) {
    const word_pair *a = first, *b = second;
    return a->level != b->level ? ORDER(a->level, b->level) : ORDER(a->partners.at[0], b->partners.at[0]);
}

static bool may_end_a_word(const adders *a, uint32_t id) {
    const survey *s = a->survey;
    adder_view below = a->roles[id].below;
    if (below == NO_ADDER || seems_constant(s, id)) return false;
    if (!a->roles[id].parity && a->roles[a->all.at[below / 2].sum / 2].first != below / 2) return false;
    return !is_lonely(s, id);
}

word_pair_vec word_pairs_find(pool *p, const adders *a) {
    uint32_t size = aig_size(a->survey->aig);
    matcher m = {p, a, a->survey, NEW_ARRAY(p, bool, size), .marks = NEW_ARRAY(p, uint32_t, size)};
    word_pair_vec words = {0}, pairs = {0};
    vec_each (id, &a->survey->cone.gates) {
        if (!may_end_a_word(a, *id)) continue;
        word_pair word = {.bits = word_below(p, a, 2 * *id)};
        vec_each (bit, &word.bits)
            if (a->survey->of[*bit / 2].level > word.level) word.level = a->survey->of[*bit / 2].level;
        if (is_hard(a, &word.bits))
            vec_push(p, &words, word);
        else
            pool_release(word.bits.at);
    }
    vec_sort(&words, longest_first);
    vec_each (word, &words) pair_up(&m, *word, &pairs);
    vec_sort(&pairs, innermost_first);
    return pairs;
}

/* An operand has many readers, and comes before any tall column. */
bool *operands_made_twice(pool *p, const adders *a, const word_pair_vec *pairs) {
    const survey *s = a->survey;
    uint32_t size = aig_size(s->aig);
    bool *is_inside = NEW_ARRAY(s->pool, bool, size), *is_late = NEW_ARRAY(s->pool, bool, size);
    bool *is_operand = NEW_ARRAY(p, bool, size), has_twins = false;
    u32_vec roots = {0}, variables = {0};
    vec_each (words, pairs) {
        u32_append(s->pool, &roots, words->bits.at, words->bits.count);
        u32_append(s->pool, &roots, words->partners.at, words->partners.count);
    }
    cone_walk(s->pool, s->aig, &roots, is_inside, &variables);
    vec_each (id, &s->cone.gates) {
        const vertex *v = &s->aig->vertices.at[*id];
        is_late[*id] = a->roles[*id].addends >= FEWEST_ADDENDS - 1 || is_late[v->left / 2] || is_late[v->right / 2];
        if (is_inside[*id] && !is_late[*id] && s->of[*id].readers >= FEWEST_OPERAND_READERS)
            vec_push(s->pool, &roots, 2 * *id);
    }
    cone_walk(s->pool, s->aig, &roots, is_operand, &variables);
    vec_each (id, &s->cone.gates) has_twins |= is_operand[*id] && is_operand[s->of[*id].next_alike];
    if (!has_twins) pool_release(is_operand);
    return has_twins ? is_operand : NULL;
}
