/* The local equations by which polynomials are rewritten, and their evidence. */
#include "logic/algebra/rule.h"

static void add_term(rule *r, int times, monomial of) {
    if (times) r->terms[r->term_count++] = (term){coefficient_of(times), of};
}

rule rule_of_cut(uint32_t id, const cut *c) {
    rule r = {id, .leaf_count = c->count};
    int times[MOST_RULE_TERMS] = {0};
    for (unsigned row = 0; row < 1u << c->count; row++) times[row] = c->truth >> row & 1;
    for (unsigned leaf = 0; leaf < c->count; leaf++) {
        r.leaves[leaf] = c->leaves[leaf];
        for (unsigned row = 0; row < 1u << c->count; row++)
            if (row >> leaf & 1) times[row] -= times[row ^ 1u << leaf];
    }
    for (unsigned row = 0; row < 1u << c->count; row++) {
        monomial of = {0};
        for (unsigned leaf = 0; leaf < c->count; leaf++)
            if (row >> leaf & 1) of.factors[of.degree++] = c->leaves[leaf];
        add_term(&r, times[row], of);
    }
    return r;
}

/* Returns the constant that the literal brings. */
static int add_literal(rule *r, int times, literal x, bool is_leaf) {
    if (!is_constant(x)) add_term(r, x & 1 ? -times : times, monomial_of(x / 2));
    if (!is_constant(x) && is_leaf) r->leaves[r->leaf_count++] = x / 2;
    return x & 1 ? times : 0;
}

static void add_proofs(rule *r, const lemma *proofs, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (proofs[i] != NO_LEMMA) r->proofs[r->proof_count++] = proofs[i];
}

rule rule_of_adder(const adder *a) {
    rule r = {.vertex = a->sum / 2};
    int constant = (int)(a->sum & 1), sign = constant ? -1 : 1;
    constant += add_literal(&r, -2 * sign, a->carry, a->proofs != NULL);
    for (unsigned i = 0; i < CUT_LEAVES; i++) constant += add_literal(&r, sign, a->inputs[i], true);
    add_term(&r, constant, (monomial){0});
    if (a->proofs) add_proofs(&r, a->proofs, MAJORITY_CLAUSES);
    return r;
}

rule rule_of_equality(equality e) {
    rule r = {e.from / 2, .leaf_count = 1, .leaves = {e.from / 2}};
    add_term(&r, add_literal(&r, 1, e.to ^ (e.from & 1), true), (monomial){0});
    add_proofs(&r, (lemma[]){e.forward, e.backward}, 2);
    return r;
}

uint32_t calculation_add_rule(calculation *c, const rule *r) {
    if (!c->lines.pool) return c->equations++;
    text_put(&c->lines, "cases");
    for (uint32_t i = 0; i < r->leaf_count; i++) text_next_number(&c->lines, 2 * r->leaves[i]);
    text_put(&c->lines, " :");
    for (uint32_t i = 0; i < r->proof_count; i++) text_next_number(&c->lines, r->proofs[i]);
    text_put(&c->lines, " :");
    term zero[1 + MOST_RULE_TERMS] = {{coefficient_of(1), monomial_of(r->vertex)}};
    for (uint32_t i = 0; i < r->term_count; i++)
        zero[1 + i] = (term){coefficient_negated(r->terms[i].times), r->terms[i].of};
    terms_write(&c->lines, &(term_vec){zero, 1 + r->term_count, 0});
    return c->equations++;
}

uint32_t calculation_add_sum(calculation *c, unsigned width, const term_vec *zero, const text *multiples) {
    if (!c->lines.pool) return c->equations++;
    text_put(&c->lines, "modulo");
    coefficient_write(&c->lines, coefficient_power(width));
    text_put(&c->lines, " :");
    terms_write(&c->lines, zero);
    text_bytes(&c->lines, text_string(multiples), multiples->count);
    return c->equations++;
}

void calculation_note_multiple(const calculation *c, text *multiples, uint32_t equation, const term_vec *times) {
    if (!c->lines.pool) return;
    text_put(multiples, "plus");
    text_next_number(multiples, equation);
    terms_write(multiples, times);
}
