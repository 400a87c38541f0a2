/* Brings linear comparisons of clocks into one normal form, and writes them for people. */
#include <stdlib.h>

#include "base/text.h"
#include "timed/model/model.h"

/* The factor that makes the coefficients whole numbers with no common divisor. */
static rational normalising_factor(pool *p, const rational *coefficients, size_t count) {
    size_t first = 0;
    while (first < count && !coefficients[first].numerator) first++;
    if (first == count) return rational_whole(1);
    rational unit = {llabs(coefficients[first].numerator), coefficients[first].denominator};
    int64_t whole = 1;
    for (size_t x = first; x < count; x++)
        whole = rational_common_denominator(p, whole, rational_divide(p, coefficients[x], unit));
    return rational_divide(p, rational_whole(whole), unit);
}

static timed_constraint_id add_scaled(timed_model *m, const timed_comparison *c, const rational *coefficients,
                                      rational factor) {
    VEC(timed_term) terms = {0};
    for (timed_clock x = 1; x < m->clocks.count; x++)
        if (coefficients[x].numerator)
            vec_push(m->pool, &terms, (timed_term){rational_multiply(m->pool, coefficients[x], factor).numerator, x});
    vec_push(m->pool, &m->constraints,
             (timed_constraint){.terms = terms.at,
                                .count = (uint32_t)terms.count,
                                .strict = c->relation == TIMED_LT || c->relation == TIMED_GT,
                                .bound = rational_multiply(m->pool, c->bound, factor),
                                .origin = c->origin});
    return (timed_constraint_id)m->constraints.count - 1;
}

size_t timed_add_constraints(timed_model *m, timed_comparison comparison, timed_constraint_id out[2]) {
    rational coefficients[TIMED_MOST_CLOCKS + 1];
    for (size_t x = 0; x < COUNT_OF(coefficients); x++) coefficients[x] = rational_whole(0);
    for (const timed_summand *s = comparison.sum; s && s < comparison.sum + comparison.count; s++)
        if (s->clock) coefficients[s->clock] = rational_add(m->pool, coefficients[s->clock], s->coefficient);
    rational factor = normalising_factor(m->pool, coefficients, m->clocks.count);
    size_t count = 0;
    if (comparison.relation <= TIMED_EQ) out[count++] = add_scaled(m, &comparison, coefficients, factor);
    if (comparison.relation >= TIMED_EQ)
        out[count++] = add_scaled(m, &comparison, coefficients, rational_negated(factor));
    return count;
}

void timed_add_invariant(timed_model *m, timed_expr when, timed_comparison comparison) {
    timed_constraint_id constraints[2];
    size_t count = timed_add_constraints(m, comparison, constraints);
    for (size_t i = 0; i < count; i++) vec_push(m->pool, &m->invariants, (timed_invariant){when, constraints[i]});
}

bool timed_is_difference(const timed_constraint *c, timed_clock *plus, timed_clock *minus) {
    *plus = *minus = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        timed_clock *side = c->terms[i].coefficient > 0 ? plus : minus;
        if (*side || llabs(c->terms[i].coefficient) != 1) return false;
        *side = c->terms[i].clock;
    }
    return true;
}

bool timed_has_only_differences(const timed_model *m) {
    timed_clock plus, minus;
    vec_each (c, &m->constraints)
        if (!timed_is_difference(c, &plus, &minus)) return false;
    return true;
}

const char *timed_constraint_text(pool *p, const timed_model *m, const timed_constraint *c) {
    text t = {.pool = p};
    int64_t sign = c->count && c->terms[0].coefficient < 0 ? -1 : 1;
    for (uint32_t i = 0; i < c->count; i++) {
        int64_t coefficient = sign * c->terms[i].coefficient;
        if (i) text_put(&t, coefficient < 0 ? " - " : " + ");
        if (llabs(coefficient) != 1) text_printf(&t, "%lld*", llabs(coefficient));
        text_put(&t, m->clocks.at[c->terms[i].clock]);
    }
    text_printf(&t, "%s %s%s %s", c->count ? "" : "0", sign < 0 ? ">" : "<", c->strict ? "" : "=",
                rational_text(p, sign < 0 ? rational_negated(c->bound) : c->bound));
    return text_string(&t);
}

int64_t timed_ticks_per_unit(pool *p, const timed_model *m) {
    int64_t ticks = 1;
    vec_each (c, &m->constraints) ticks = rational_common_denominator(p, ticks, c->bound);
    vec_each (s, &m->statements)
        if (s->kind == TIMED_RESET) ticks = rational_common_denominator(p, ticks, s->value);
    return ticks;
}
