/* Backward rewriting: replaces the vertices of a polynomial by what they are made of, until nothing is left. In a tree
 * of adders it stays linear, since each sum's rule cancels that adder's carry. Only where no such step is left does it
 * try the others, from the cheapest to the dearest. */
#include "logic/algebra/rewrite.h"

#include "logic/algebra/frontier.h"
#include "logic/algebra/range.h"

enum {
    TERMS_PER_GATE = 2,
    SPARE_TERMS = 2000,
    WORK_PER_GATE = 400,
    MOST_FAILED_RANGES = 8,
    DEEPEST_RANGE = 4,
    NARROWEST_RANGE = 3
};
enum { LONGEST_REMAINDER = 400, MOST_RARE = 16, MOST_TWINS = 64, PATIENCE = 4 };

/* What a rewriting shares with those that it starts for the words inside. */
typedef struct {
    pool *pool;
    clues *clues;
    size_t work, most_work, most_terms;
    unsigned failed_ranges;
} effort;

typedef struct {
    frontier frontier;
    effort *effort;
    unsigned depth;
    u32_vec ready;
} rewriting;

typedef struct {
    rule rule;
    int32_t growth;
} choice;

static const u32_vec *list_ready(rewriting *w) {
    frontier_list_ready(&w->frontier, &w->ready);
    return &w->ready;
}

/* Twice the vertex is 0, as it is in the top column of a word. */
static bool counts_modulo_two(const frontier *f, uint32_t id) {
    vec_each (position, &f->of[id].terms) {
        coefficient times = f->polynomial.terms.at[*position].times;
        if (!frontier_is_zero(f, coefficient_sum(times, times))) return false;
    }
    return true;
}

static bool find_matching_rule(frontier *f, uint32_t id, rule *r) {
    const role *own = &f->adders->roles[id];
    if (!own->parity || !f->of[id].occurrences) return false;
    if (counts_modulo_two(f, id)) {
        *r = rule_of_cut(id, own->parity);
        return true;
    }
    for (uint32_t i = 0; i < own->count; i++) {
        const adder *a = adder_of_sum(f->adders, id, i);
        if (!f->of[a->carry / 2].occurrences) continue;
        *r = rule_of_adder(a);
        if (frontier_growth(f, r, 1) <= -1 - (int32_t)f->of[id].occurrences) return true;
    }
    return false;
}

static bool pass_adders(rewriting *w) {
    bool moved = false;
    rule r;
    list_ready(w);
    vec_each (id, &w->ready) {
        if (!find_matching_rule(&w->frontier, *id, &r)) continue;
        frontier_substitute(&w->frontier, &r);
        moved = true;
    }
    return moved;
}

static void consider(frontier *f, choice *best, rule r) {
    int32_t growth = frontier_growth(f, &r, r.term_count);
    if (growth < best->growth) *best = (choice){r, growth};
}

/* The gates inside an XOR or a majority would bring in products that are 0 and do not look it. */
static bool is_worth_trying(const adders *a, uint32_t id, const cut *c) {
    const role *own = &a->roles[id];
    if (own->parity) return cut_is_parity(c);
    const adder *whole = own->carry_of == NO_ADDER ? NULL : &a->all.at[own->carry_of / 2];
    return !whole || whole->proofs || whole->inputs[2] == LITERAL_0 || c->count == CUT_LEAVES;
}

static choice best_rule(frontier *f, uint32_t id) {
    const adders *a = f->adders;
    choice best = {.growth = TOO_HIGH};
    if (!f->of[id].occurrences) return best;
    if (is_evident_sum(a, id)) consider(f, &best, rule_of_adder(adder_of_sum(a, id, 0)));
    if (is_evident_sum(a, id) && frontier_is_linear_in(f, id)) return best;
    for (uint32_t i = 1; i < a->survey->of[id].cut_count; i++)
        if (is_worth_trying(a, id, survey_cut(a->survey, id, i)))
            consider(f, &best, rule_of_cut(id, survey_cut(a->survey, id, i)));
    return best;
}

/* Its carry has yet to come. */
static bool is_waiting(const frontier *f, uint32_t id) {
    return is_evident_sum(f->adders, id) && frontier_is_linear_in(f, id);
}

static bool expand_for_free(rewriting *w) {
    bool moved = false;
    list_ready(w);
    vec_each (id, &w->ready) {
        if (is_waiting(&w->frontier, *id)) continue;
        choice best = best_rule(&w->frontier, *id);
        if (best.growth > 0) continue;
        frontier_substitute(&w->frontier, &best.rule);
        moved = true;
    }
    return moved;
}

static bool expand_cheapest(rewriting *w) {
    choice best = {.growth = TOO_HIGH};
    list_ready(w);
    vec_each (id, &w->ready) {
        choice own = best_rule(&w->frontier, *id);
        if (own.growth != TOO_HIGH && is_waiting(&w->frontier, *id)) own.growth += PATIENCE;
        if (own.growth < best.growth) best = own;
    }
    if (best.growth == TOO_HIGH) return false;
    frontier_substitute(&w->frontier, &best.rule);
    return true;
}

static bool find_equal(rewriting *w, uint32_t id, equality *e) {
    frontier *f = &w->frontier;
    survey *s = f->adders->survey;
    sample own = s->samples[id];
    if (seems_constant(s, id)) {
        literal value = own.word[0] & 1;
        f->of[id].tried_equality = true;
        if (window_proves_equal(s, 2 * id, value, e)) return true;
        u32_vec *rare = &w->effort->clues->rare;
        if (rare->count < MOST_RARE) vec_push(w->effort->pool, rare, 2 * id + value);
        return false;
    }
    if (is_waiting(f, id)) return false;
    uint32_t seen = 0;
    for (uint32_t twin = survey_first_alike(s, own); twin && seen++ < MOST_TWINS; twin = s->of[twin].next_alike) {
        if (twin == id || !is_live(f, twin) || (f->of[twin].tried_equality && !f->of[twin].readers)) continue;
        f->of[id].tried_equality = true;
        return window_proves_equal(s, 2 * id, literal_sampled(s, twin, own), e);
    }
    return false;
}

static bool merge_equals(rewriting *w) {
    frontier *f = &w->frontier;
    bool moved = false;
    equality e;
    list_ready(w);
    vec_each (id, &w->ready) {
        if (!f->of[*id].occurrences || f->of[*id].tried_equality || !find_equal(w, *id, &e)) continue;
        rule r = rule_of_equality(e);
        frontier_substitute(f, &r);
        moved = true;
    }
    return moved;
}

static bool take_step(rewriting *w);

static rewriting rewriting_new(pool *p, const rewriting *outer, unsigned width, const term_vec *start) {
    const frontier *f = &outer->frontier;
    return (rewriting){frontier_new(p, f->adders, f->calculation, width, start), outer->effort,
                       .depth = outer->depth + 1};
}

/* Rewrites an inner word by itself, modulo its own width, until the bounds show that nothing has been cut off. */
static bool replace_word(rewriting *outer, const u32_vec *bits, bool is_signed, coefficient scale) {
    pool *p = pool_new(outer->frontier.polynomial.pool);
    uint32_t top = bits->at[0] / 2, width = (uint32_t)bits->count;
    term_vec word = terms_of_word(p, bits, is_signed), zero = {0};
    rewriting w = rewriting_new(p, outer, width, &word);
    do {
        while (pass_adders(&w)) continue;
        if (!w.frontier.of[top].occurrences) zero = range_equation(p, &word, &w.frontier.polynomial);
    } while (!zero.count && take_step(&w));
    if (zero.count) {
        uint32_t equation = calculation_add_sum(w.frontier.calculation, width, &zero, &w.frontier.multiples);
        frontier_subtract(&outer->frontier, equation, &zero, scale);
    }
    pool_free(p);
    return zero.count;
}

static coefficient weight_of_literal(const frontier *f, literal x) {
    return x & 1 ? coefficient_negated(frontier_weight(f, x / 2)) : frontier_weight(f, x / 2);
}

/* The weights of the two highest bits say by what the word is multiplied, and whether it is signed. */
static bool replace_if_extended(rewriting *w, uint32_t id) {
    frontier *f = &w->frontier;
    u32_vec bits = word_below(f->polynomial.pool, f->adders, 2 * id);
    if (bits.count < NARROWEST_RANGE || !frontier_is_linear_in(f, bits.at[1] / 2)) return false;
    unsigned position = (unsigned)bits.count - 2;
    coefficient top = frontier_weight(f, id), next = weight_of_literal(f, bits.at[1]),
                twice = coefficient_sum(next, next);
    bool is_signed = frontier_is_zero(f, coefficient_sum(twice, top));
    bool is_word = is_signed || frontier_is_zero(f, coefficient_sum(twice, coefficient_negated(top)));
    if (!is_word || !coefficient_is_zero(coefficient_reduced(next, position))) return false;
    f->of[id].tried_range = true;
    bool replaced = replace_word(w, &bits, is_signed, coefficient_shifted(next, position));
    w->effort->failed_ranges += !replaced;
    return replaced;
}

/* Its carry, if it has one, is added to nothing that may yet come. */
static bool surely_ends_a_word(const rewriting *w, uint32_t id) {
    const adders *a = w->frontier.adders;
    if (!is_evident_sum(a, id)) return true;
    uint32_t carry = adder_of_sum(a, id, 0)->carry / 2;
    return !a->roles[carry].is_addend || w->frontier.of[carry].readers == 1;
}

static bool may_end_a_word(const rewriting *w, uint32_t id) {
    const adders *a = w->frontier.adders;
    vec_each (other, &w->ready) {
        adder_view below = a->roles[*other].below;
        if (below != NO_ADDER && a->all.at[below / 2].sum / 2 == id) return false;
    }
    return true;
}

/* A word whose top bit has not the highest weight has been extended. */
static bool replace_extended_word(rewriting *w, bool (*ends_a_word)(const rewriting *, uint32_t)) {
    const frontier *f = &w->frontier;
    list_ready(w);
    vec_each (id, &w->ready) {
        if (w->depth == DEEPEST_RANGE || w->effort->failed_ranges >= MOST_FAILED_RANGES) break;
        if (!f->adders->roles[*id].parity || f->of[*id].tried_range || !frontier_is_linear_in(f, *id)) continue;
        if (ends_a_word(w, *id) && replace_if_extended(w, *id)) return true;
    }
    return false;
}

static void note_remainder(const rewriting *w) {
    const polynomial *q = &w->frontier.polynomial;
    term_vec *shortest = &w->effort->clues->remainder;
    if (w->depth || q->size > (shortest->count ? shortest->count - 1 : LONGEST_REMAINDER)) return;
    pool_release(shortest->at);
    *shortest = polynomial_terms(w->effort->pool, q);
}

/* For when no adder can be passed. Returns false to give up. */
static bool take_step(rewriting *w) {
    frontier *f = &w->frontier;
    effort *e = w->effort;
    pool_poll(e->pool);
    e->work += f->work + f->listed.count + 1;
    f->work = 0;
    if (e->work > e->most_work || f->polynomial.size > e->most_terms) return false;
    if (replace_extended_word(w, surely_ends_a_word) || expand_for_free(w) || merge_equals(w)) return true;
    note_remainder(w);
    return replace_extended_word(w, may_end_a_word) || expand_cheapest(w);
}

uint32_t rewrite_to_zero(pool *p, const adders *a, calculation *c, unsigned width, const term_vec *zero, clues *left) {
    pool *scratch = pool_new(p);
    effort e = {.pool = p, .clues = left};
    rewriting w = {frontier_new(scratch, a, c, width, zero), .effort = &e};
    size_t gates = 0;
    vec_each (id, &a->survey->cone.gates) gates += is_live(&w.frontier, *id);
    e.most_terms = SPARE_TERMS + TERMS_PER_GATE * gates;
    e.most_work = WORK_PER_GATE * e.most_terms;
    do {
        while (pass_adders(&w)) continue;
    } while (w.frontier.polynomial.size && take_step(&w));
    uint32_t equation =
        w.frontier.polynomial.size ? NO_EQUATION : calculation_add_sum(c, width, zero, &w.frontier.multiples);
    pool_free(scratch);
    return equation;
}
