/* Finds full and half adders: an XOR, and a vertex that is the majority of its leaves. That vertex has the same cut, or
 * else it has the right sample and the SAT solver confirms it. So a fast adder is seen as one whose carries ripple. */
#include "logic/algebra/adders.h"

#include "logic/algebra/coefficient.h"
#include "logic/algebra/reads.h"

enum { FEW_ALIKE = 8, MOST_ONWARD = 1000, MOST_CANDIDATES = 4, LARGEST_CARRY_WINDOW = 1000 };
enum { POLARITIES = 4, MOST_ADDENDS = 1000, FEWEST_XOR_LEVELS = 5 };

typedef struct {
    adders *found;
    survey *survey;
    hash_map with_function; /* from a cut and a truth table to a literal */
    VEC(adder) candidates;
    u32_vec onward;
    bool *is_onward; /* by vertex */
} finder;

bool may_multiply(pool *p, const aig *g, uint32_t first) {
    uint8_t *levels = NEW_ARRAY(p, uint8_t, aig_size(g));
    bool is_deep = false;
    for (uint32_t id = first; id < aig_size(g) && !is_deep; id++) {
        const vertex *v = &g->vertices.at[id], *x = aig_vertex(g, v->left), *y = aig_vertex(g, v->right);
        bool is_xor = v->left & v->right & 1 && (x->left ^ y->left) == 1 && (x->right ^ y->right) == 1;
        if (!is_xor) continue;
        uint8_t left = levels[x->left / 2], right = levels[x->right / 2];
        levels[id] = 1 + (left > right ? left : right);
        is_deep = levels[id] == FEWEST_XOR_LEVELS;
    }
    pool_release(levels);
    return is_deep;
}

static uint64_t majority(uint64_t a, uint64_t b, uint64_t c) { return (a & b) | (c & (a | b)); }

static uint8_t carry_truth(const cut *c, unsigned polarity) {
    return (uint8_t)majority(counting_word(0, 0) ^ -(uint64_t)(polarity & 1),
                             counting_word(0, 1) ^ -(uint64_t)(polarity >> 1),
                             c->count == CUT_LEAVES ? counting_word(0, 2) : 0);
}

/* Its first row is 0. */
static uint8_t normal_truth(uint8_t truth) { return truth & 1 ? (uint8_t)~truth : truth; }

static uint64_t function_key(const cut *c, uint8_t truth) {
    return hash_pair((uint64_t)c->leaves[0] << 32 | c->leaves[1], (uint64_t)c->leaves[2] << 32 | normal_truth(truth));
}

static void note_functions(finder *f, uint32_t id) {
    role *roles = f->found->roles;
    for (uint32_t i = 1; i < f->survey->of[id].cut_count; i++) {
        const cut *c = survey_cut(f->survey, id, i);
        for (unsigned polarity = 0; polarity < POLARITIES && c->count > 1; polarity++)
            if (normal_truth(c->truth) == normal_truth(carry_truth(c, polarity)))
                map_at(&f->with_function, function_key(c, c->truth), 2 * id + (c->truth & 1));
        if (!cut_is_parity(c)) continue;
        if (!roles[id].parity || c->count < roles[id].parity->count) roles[id].parity = c;
        for (unsigned leaf = 0; leaf < c->count; leaf++) roles[c->leaves[leaf]].is_addend = true;
    }
}

static adder without_carry(uint32_t id, const cut *c, unsigned polarity) {
    adder made = {.inputs = {2 * c->leaves[0] + (polarity & 1), 2 * c->leaves[1] + (polarity >> 1), 2 * c->leaves[2]}};
    made.sum = 2 * id + ((c->truth ^ made.inputs[0] ^ made.inputs[1]) & 1);
    return made;
}

static bool add_by_cut(finder *f, uint32_t id, const cut *c) {
    bool is_evident = false;
    for (unsigned polarity = 0; polarity < POLARITIES; polarity++) {
        uint8_t truth = carry_truth(c, polarity);
        const literal *carry = map_find(&f->with_function, function_key(c, truth));
        if (!carry) continue;
        const vertex *v = &f->survey->aig->vertices.at[id];
        adder made = without_carry(id, c, polarity);
        made.carry = *carry ^ (truth & 1);
        bool is_inside = v->left / 2 == made.carry / 2 || v->right / 2 == made.carry / 2;
        is_evident |= made.is_evident = !is_inside || f->survey->of[made.carry / 2].readers > 1;
        vec_push(f->survey->pool, &f->found->all, made);
    }
    return is_evident;
}

static sample carry_sample(const survey *s, const adder *a) {
    sample carry = survey_sample(s, a->inputs[0]), b = survey_sample(s, a->inputs[1]),
           c = survey_sample(s, a->inputs[2]);
    for (size_t w = 0; w < SAMPLE_WORDS; w++) carry.word[w] = majority(carry.word[w], b.word[w], c.word[w]);
    return carry;
}

static bool is_input(const adder *a, literal x) {
    return x / 2 == a->inputs[0] / 2 || x / 2 == a->inputs[1] / 2 || x / 2 == a->inputs[2] / 2;
}

/* A carry is mostly added to something, and shares nearly all its gates with the inputs. */
static void consider_carry(finder *f, adder made, uint32_t id, const sample *wanted) {
    const survey *s = f->survey;
    const vertex *v = &s->aig->vertices.at[id];
    made.carry = literal_sampled(s, id, *wanted);
    bool is_trivial =
        id == made.sum / 2 || is_input(&made, 2 * id) || (is_input(&made, v->left) && is_input(&made, v->right));
    if (is_trivial || !has_sample(s, made.carry, wanted)) return;
    made.doubt = window_size(s, made.carry, made.inputs, LARGEST_CARRY_WINDOW);
    if (made.doubt > LARGEST_CARRY_WINDOW) return;
    if (!f->found->roles[id].is_addend) made.doubt += LARGEST_CARRY_WINDOW;
    vec_push(s->pool, &f->candidates, made);
}

static bool is_half_sum(const finder *f, const adder *a, uint32_t id) {
    const cut *c = f->found->roles[id].parity;
    return c && c->count == 2 && is_input(a, 2 * c->leaves[0]) && is_input(a, 2 * c->leaves[1]);
}

/* The gates that the inputs reach before they are added to anything. */
static void list_onward(finder *f, const adder *a) {
    const survey *s = f->survey;
    u32_vec *onward = &f->onward;
    onward->count = 0;
    for (unsigned i = 0; i < CUT_LEAVES && a->inputs[i]; i++) vec_push(s->pool, onward, a->inputs[i] / 2);
    for (size_t i = 0; i < onward->count && onward->count < MOST_ONWARD; i++) {
        uint32_t id = onward->at[i];
        const role *r = &f->found->roles[id];
        if ((r->is_addend || r->parity) && !is_input(a, 2 * id) && !is_half_sum(f, a, id)) continue;
        for (uint32_t k = 0; k < s->of[id].readers && onward->count < MOST_ONWARD; k++) {
            uint32_t reader = s->readers[s->of[id].first_reader + k];
            if (!f->is_onward[reader]) vec_push(s->pool, onward, reader);
            f->is_onward[reader] = true;
        }
    }
    vec_each (id, onward) f->is_onward[*id] = false;
}

/* A carry that is seldom 1 has the sample of many other vertices. */
static void list_candidates(finder *f, adder made) {
    const survey *s = f->survey;
    sample wanted = carry_sample(s, &made);
    uint32_t first = survey_first_alike(s, wanted), alike = 0;
    for (uint32_t id = first; id && alike <= FEW_ALIKE; id = s->of[id].next_alike) alike++;
    if (alike <= FEW_ALIKE) {
        for (uint32_t id = first; id; id = s->of[id].next_alike) consider_carry(f, made, id, &wanted);
        return;
    }
    list_onward(f, &made);
    vec_each (id, &f->onward) consider_carry(f, made, *id, &wanted);
}

static unsigned likelihood(const adder *a) { return a->is_evident ? 1u + (a->inputs[2] != LITERAL_0) : 0; }

static int by_likelihood(const void *first, const void *second) {
    const adder *a = first, *b = second;
    if (likelihood(a) != likelihood(b)) return ORDER(likelihood(b), likelihood(a));
    return a->doubt != b->doubt ? ORDER(a->doubt, b->doubt) : ORDER(b->carry, a->carry);
}

static bool add_by_sample(finder *f, uint32_t id, const cut *c) {
    f->candidates.count = 0;
    for (unsigned polarity = 0; polarity < POLARITIES; polarity++) list_candidates(f, without_carry(id, c, polarity));
    vec_sort(&f->candidates, by_likelihood);
    bool has_found = false;
    for (size_t i = 0; i < f->candidates.count && i < MOST_CANDIDATES; i++) {
        adder made = f->candidates.at[i];
        lemma proofs[MAJORITY_CLAUSES];
        if (has_found && !f->found->roles[made.carry / 2].is_addend) break;
        if (!window_proves_majority(f->survey, made.carry, made.inputs, proofs)) continue;
        made.proofs = pool_copy(f->survey->pool, proofs, MAJORITY_CLAUSES, sizeof *proofs);
        made.is_evident = has_found = true;
        vec_push(f->survey->pool, &f->found->all, made);
    }
    return has_found;
}

static bool add_for_cuts(finder *f, uint32_t id, unsigned leaves, bool (*add)(finder *, uint32_t, const cut *)) {
    bool is_evident = false;
    for (uint32_t i = 1; i < f->survey->of[id].cut_count; i++) {
        const cut *c = survey_cut(f->survey, id, i);
        if (c->count == leaves && cut_is_parity(c)) is_evident |= add(f, id, c);
    }
    return is_evident;
}

static void add_adders_of(finder *f, uint32_t id) {
    role *r = &f->found->roles[id];
    bool varies = !seems_constant(f->survey, id);
    r->first = (uint32_t)f->found->all.count;
    bool is_full = add_for_cuts(f, id, 3, add_by_cut) || (varies && add_for_cuts(f, id, 3, add_by_sample));
    if (!add_for_cuts(f, id, 2, add_by_cut) && !is_full && varies) add_for_cuts(f, id, 2, add_by_sample);
    r->count = (uint32_t)f->found->all.count - r->first;
    if (r->count) items_sort(f->found->all.at + r->first, r->count, sizeof(adder), by_likelihood);
}

static uint32_t depth_of(const adders *a, adder_view view) {
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): there is no view until there is an adder */
    return view == NO_ADDER ? 0 : a->survey->of[a->all.at[view / 2].sum / 2].level;
}

static void note_carry(adders *a, uint32_t position) {
    const adder *own = &a->all.at[position];
    adder_view *known = &a->roles[own->carry / 2].carry_of;
    if (*known == NO_ADDER || by_likelihood(own, &a->all.at[*known / 2]) < 0) *known = 2 * position + (own->carry & 1);
}

static adder_view deepest_below(const adders *a, const literal *addends, literal negated, adder_view deepest) {
    for (unsigned i = 0; i < CUT_LEAVES; i++) {
        adder_view below = a->roles[addends[i] / 2].below;
        if (depth_of(a, below) > depth_of(a, deepest)) deepest = below ^ ((addends[i] ^ negated) & 1);
    }
    return deepest;
}

static void note_column(adders *a, uint32_t id) {
    role *r = &a->roles[id];
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): nothing is a carry until there is an adder */
    r->below = r->carry_of != NO_ADDER && a->all.at[r->carry_of / 2].is_evident ? r->carry_of : NO_ADDER;
    r->addends = !r->parity;
    if (!r->parity) return;
    adder own = is_evident_sum(a, id) ? *adder_of_sum(a, id, 0) : without_carry(id, r->parity, 0);
    r->below = deepest_below(a, own.inputs, own.sum, r->below);
    for (unsigned i = 0; i < CUT_LEAVES; i++) r->addends += a->roles[own.inputs[i] / 2].addends;
    if (r->addends > MOST_ADDENDS) r->addends = MOST_ADDENDS;
}

adders *adders_find(survey *s) {
    adders *a = NEW(s->pool, adders);
    *a = (adders){s, .roles = NEW_ARRAY(s->pool, role, aig_size(s->aig))};
    finder f = {a, s, {.pool = s->pool}, .is_onward = NEW_ARRAY(s->pool, bool, aig_size(s->aig))};
    for (uint32_t id = 0; id < aig_size(s->aig); id++) a->roles[id].carry_of = a->roles[id].below = NO_ADDER;
    vec_each (id, &s->cone.variables) a->roles[*id].addends = 1;
    vec_each (id, &s->cone.gates) note_functions(&f, *id);
    vec_each (id, &s->cone.gates)
        if (a->roles[*id].parity) add_adders_of(&f, *id);
    for (uint32_t position = 0; position < a->all.count; position++) note_carry(a, position);
    vec_each (id, &s->cone.gates) note_column(a, *id);
    reads_find(a);
    map_clear(&f.with_function);
    return a;
}

/* To add a constant 1 takes no gate: the bit is inverted, and is its own carry. */
u32_vec word_below(pool *p, const adders *a, literal top) {
    u32_vec bits = {0};
    vec_push(p, &bits, top);
    const role *r = &a->roles[top / 2];
    adder above = r->parity ? without_carry(top / 2, r->parity, 0) : (adder){0};
    adder_view view = r->below == NO_ADDER ? NO_ADDER : r->below ^ (top & 1);
    while (view != NO_ADDER && bits.count < WIDEST_WORD) {
        const adder *own = &a->all.at[view / 2];
        vec_push(p, &bits, own->sum ^ (view & 1) ^ is_input(&above, own->sum));
        view = deepest_below(a, own->inputs, view, NO_ADDER);
        above = *own;
    }
    return bits;
}
