/* Whether `x - y < c` holds changes only when x or y is reset, and then depends on the other clock alone. So each such
 * reset is followed by a choice between that test of the other clock and its negation. */
#include "timed/model/split.h"

#include "base/hash.h"

static bool is_diagonal(const timed_constraint *c, timed_clock *plus, timed_clock *minus) {
    return timed_is_difference(c, plus, minus) && *plus && *minus;
}

static timed_statement split_reset(timed_model *copy, const timed_model *m, timed_statement reset) {
    pool *p = copy->pool;
    const timed_statement_node *s = &m->statements.at[reset];
    hash_map done = {.pool = p};
    u32_vec parts = {0};
    vec_push(p, &parts, reset);
    vec_each (c, &m->constraints) {
        timed_clock plus, minus;
        if (!is_diagonal(c, &plus, &minus) || (s->target != plus && s->target != minus)) continue;
        bool reset_plus = s->target == plus, at_most = c->strict == reset_plus;
        timed_clock other = reset_plus ? minus : plus;
        rational limit = rational_add(p, s->value, reset_plus ? rational_negated(c->bound) : c->bound);
        if (limit.numerator < !at_most) continue;
        uint64_t key = hash_pair(hash_bytes(&limit, sizeof limit), 2 * other + at_most);
        if ((*map_at(&done, key, 0))++) continue;
        timed_statement below = timed_test_clock(copy, other, at_most ? TIMED_LE : TIMED_LT, limit);
        timed_statement above = timed_test_clock(copy, other, at_most ? TIMED_GT : TIMED_GE, limit);
        vec_push(p, &parts, timed_either(copy, below, above));
    }
    return timed_sequence(copy, parts.at, parts.count);
}

timed_model *timed_split_differences(pool *p, const timed_model *m) {
    bool any = false;
    timed_clock plus, minus;
    vec_each (c, &m->constraints) any = any || is_diagonal(c, &plus, &minus);
    if (!any) return NULL;
    timed_model *copy = timed_model_copy(p, m);
    timed_statement *renamed = NEW_ARRAY(p, timed_statement, m->statements.count);
    for (timed_statement i = 0; i < m->statements.count; i++) {
        timed_statement_node s = m->statements.at[i];
        renamed[i] = s.kind == TIMED_RESET ? split_reset(copy, m, i) : i;
        if (!s.count) continue;
        timed_statement *parts = NEW_ARRAY(p, timed_statement, s.count);
        for (uint32_t k = 0; k < s.count; k++) parts[k] = renamed[s.parts[k]];
        s.parts = parts;
        renamed[i] = (timed_statement)copy->statements.count;
        vec_push(p, &copy->statements, s);
    }
    copy->step = renamed[m->step];
    return copy;
}
