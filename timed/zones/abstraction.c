/* Scales a model's constraints to whole ticks. */
#include "timed/zones/abstraction.h"

#include <stdlib.h>

int64_t abstraction_in_ticks(pool *p, const abstraction *a, rational time) {
    return rational_multiply(p, time, rational_whole(a->ticks)).numerator;
}

abstraction abstraction_of(pool *p, const timed_model *m, const timed_goal *goal, const bool *kept) {
    abstraction a = {.model = m,
                     .goal = goal,
                     .ticks = timed_ticks_per_unit(p, m),
                     .differences = NEW_ARRAY(p, difference, m->constraints.count),
                     .measured_lower = NEVER_COMPARED,
                     .measured_upper = NEVER_COMPARED};
    for (size_t i = 0; i < m->constraints.count; i++) {
        const timed_constraint *c = &m->constraints.at[i];
        difference *d = &a.differences[i];
        d->bound = DBM_UNBOUNDED;
        if (!timed_is_difference(c, &d->plus, &d->minus) || (kept && !kept[i])) continue;
        int64_t constant = abstraction_in_ticks(p, &a, c->bound);
        d->bound = 2 * constant + !c->strict;
        if (llabs(constant) > a.largest) a.largest = llabs(constant);
        if (d->plus && d->minus) vec_push(p, &a.diagonals, *d);
    }
    vec_each (s, &m->statements) {
        int64_t value = s->kind == TIMED_RESET ? abstraction_in_ticks(p, &a, s->value) : 0;
        if (value > a.largest_reset) a.largest_reset = value;
    }
    a.largest += a.largest_reset;
    return a;
}
