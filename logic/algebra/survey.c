/* Simulates a cone, sorts its vertices by their samples, and lists their cuts of up to three leaves. */
#include "logic/algebra/survey.h"

#include "base/random.h"

/* The verifier follows a cut's cone without sharing, and only so deep. */
enum { MOST_CUTS = 16, MOST_VISITS = 31, UNIFORM_WORDS = 8, POLL_INTERVAL = 1 << 12 };

sample survey_sample(const survey *s, literal x) {
    sample values = s->samples[x / 2];
    for (size_t w = 0; w < SAMPLE_WORDS; w++) values.word[w] ^= -(uint64_t)(x & 1);
    return values;
}

static uint64_t key_of(sample values) {
    uint64_t inversion = -(values.word[0] & 1);
    for (size_t w = 0; w < SAMPLE_WORDS; w++) values.word[w] ^= inversion;
    return hash_bytes(&values, sizeof values);
}

uint32_t survey_first_alike(const survey *s, sample wanted) {
    const uint32_t *first = map_find(&s->first_alike, key_of(wanted));
    return first ? *first : 0;
}

bool has_sample(const survey *s, literal x, const sample *wanted) {
    for (size_t w = 0; w < SAMPLE_WORDS; w++)
        if ((s->samples[x / 2].word[w] ^ wanted->word[w]) != -(uint64_t)(x & 1)) return false;
    return true;
}

/* Long carries need words that are nearly all ones, or all zeros. */
static sample random_sample(rng *random) {
    sample values;
    for (size_t w = 0; w < SAMPLE_WORDS; w++) {
        uint64_t word = random_word(random);
        for (size_t thinned = UNIFORM_WORDS; thinned <= w; thinned += 2) word &= random_word(random);
        values.word[w] = w & 1 ? ~word : word;
    }
    return values;
}

/* As the verifier finds it: a path ends at the first leaf that it meets. */
static uint8_t truth_over(const aig *g, literal x, const cut *c, unsigned *visits) {
    uint8_t inversion = (uint8_t) - (x & 1);
    for (unsigned i = 0; i < c->count; i++)
        if (c->leaves[i] == x / 2) return (uint8_t)counting_word(0, i) ^ inversion;
    if (++*visits > MOST_VISITS) return 0;
    uint8_t left = truth_over(g, aig_vertex(g, x)->left, c, visits);
    return (left & truth_over(g, aig_vertex(g, x)->right, c, visits)) ^ inversion;
}

static bool has_leaves_of(const cut *whole, const cut *part) {
    unsigned found = 0;
    for (unsigned i = 0; i < whole->count && found < part->count; i++) found += whole->leaves[i] == part->leaves[found];
    return found == part->count;
}

/* A cut with all the leaves of another is of no use. */
static void offer_cut(survey *s, uint32_t id, cut offered) {
    size_t first = s->of[id].first_cut, kept = first;
    for (size_t i = first; i < s->cuts.count; i++)
        if (has_leaves_of(&offered, &s->cuts.at[i])) return;
    unsigned visits = 0;
    offered.truth = truth_over(s->aig, 2 * id, &offered, &visits);
    if (visits > MOST_VISITS) return;
    for (size_t i = first; i < s->cuts.count; i++)
        if (!has_leaves_of(&s->cuts.at[i], &offered)) s->cuts.at[kept++] = s->cuts.at[i];
    s->cuts.count = kept;
    if (kept - first < MOST_CUTS) vec_push(s->pool, &s->cuts, offered);
}

static void list_cuts(survey *s, uint32_t id) {
    const vertex *v = &s->aig->vertices.at[id];
    s->of[id].first_cut = (uint32_t)s->cuts.count;
    vec_push(s->pool, &s->cuts, (cut){{id}, 1, (uint8_t)counting_word(0, 0)});
    for (uint32_t i = 0; i < s->of[v->left / 2].cut_count; i++)
        for (uint32_t j = 0; j < s->of[v->right / 2].cut_count; j++) {
            cut merged = {0};
            if (cut_merge_leaves(&merged, survey_cut(s, v->left / 2, i), survey_cut(s, v->right / 2, j)))
                offer_cut(s, id, merged);
        }
    s->of[id].cut_count = (uint32_t)s->cuts.count - s->of[id].first_cut;
}

static void add_vertex(survey *s, uint32_t id, sample values) {
    s->samples[id] = values;
    uint32_t *first = map_at(&s->first_alike, key_of(values), 0);
    s->of[id].next_alike = *first;
    *first = id;
    list_cuts(s, id);
    if (id % POLL_INTERVAL == 0) pool_poll(s->pool);
}

static void add_gate(survey *s, uint32_t id) {
    const vertex *v = &s->aig->vertices.at[id];
    sample values = survey_sample(s, v->left), right = survey_sample(s, v->right);
    for (size_t w = 0; w < SAMPLE_WORDS; w++) values.word[w] &= right.word[w];
    surveyed *a = &s->of[v->left / 2], *b = &s->of[v->right / 2];
    a->readers++;
    b->readers++;
    s->of[id].level = 1 + (a->level > b->level ? a->level : b->level);
    add_vertex(s, id, values);
}

static void list_readers(survey *s) {
    uint32_t end = 0;
    for (uint32_t id = 0; id < aig_size(s->aig); id++) s->of[id].first_reader = end += s->of[id].readers;
    s->readers = NEW_ARRAY(s->pool, uint32_t, end);
    for (size_t i = s->cone.gates.count; i--;) {
        const vertex *v = &s->aig->vertices.at[s->cone.gates.at[i]];
        s->readers[--s->of[v->left / 2].first_reader] = s->readers[--s->of[v->right / 2].first_reader] =
            s->cone.gates.at[i];
    }
}

survey *survey_new(pool *p, prover *pr, cone c) {
    survey *s = NEW(p, survey);
    uint32_t size = aig_size(pr->aig);
    *s = (survey){p,
                  pr,
                  pr->aig,
                  c,
                  NEW_ARRAY(p, surveyed, size),
                  NEW_ARRAY(p, sample, size),
                  NEW_ARRAY(p, uint8_t, size),
                  .first_alike = {.pool = p}};
    rng random = {0};
    vec_each (id, &c.variables) add_vertex(s, *id, random_sample(&random));
    vec_each (id, &c.gates) add_gate(s, *id);
    list_readers(s);
    return s;
}

bool cut_is_parity(const cut *c) {
    uint8_t parity = 0;
    for (unsigned i = 0; i < c->count; i++) parity ^= (uint8_t)counting_word(0, i);
    return c->count > 1 && (c->truth == parity || (c->truth ^ parity) == UINT8_MAX);
}
