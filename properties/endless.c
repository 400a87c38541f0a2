/* Compiles an assertion without a last cycle to a circuit that watches the design. A formula is *due* in the cycles
 * in which it must hold. `always` makes its operand due from then on, and the other operators pass that down, until a
 * bounded formula is reached, which is evaluated on the window once all its cycles have come. Trusted. */
#include "properties/endless.h"

#include "properties/saboteurs.h"

enum { MOST_STEPS = 4000000 };

/* If `when` is 1, the formula was due `age` cycles ago. That is never less than it looks ahead. */
typedef struct {
    literal when;
    uint32_t age;
} due;

static void require_watchable(pool *p, const assertion *a, const expression *t, hash_map *seen) {
    if (!t->open || map_find(seen, t->id)) return;
    map_at(seen, t->id, 0);
    size_t open = 0;
    for (size_t i = 0; i < t->count; i++) open += t->operands[i]->open;
    if (t->kind == EXPR_UNTIL || (t->kind == EXPR_OR && open > 1))
        fail_at(p, t->where, "ftx cannot follow %s for ever; give a last cycle, as in 'assert %s over 20 cycles:'",
                t->kind == EXPR_OR ? "an 'or' of several 'always'" : "an 'always' within an 'until'", a->family);
    for (size_t i = 0; i < t->count; i++) require_watchable(p, a, t->operands[i], seen);
}

void endless_require_watchable(pool *p, const assertion *a) {
    hash_map seen = {.pool = p};
    require_watchable(p, a, a->antecedent, &seen);
    require_watchable(p, a, a->consequent, &seen);
    map_clear(&seen);
    vec_each (stated, &a->faults)
        if ((*stated)->operands[0]->open)
            fail_at(p, (*stated)->operands[0]->where,
                    "in an assertion without a last cycle, a trigger needs a bound, as in 'until[20]'");
}

static literal held_then(evaluator *e, const expression *t, uint32_t age, view from) {
    return *evaluate(e, t, e->window->present - age, from);
}

static literal broken(evaluator *e, const expression *t, due d, view from);

/* Being due is learnt `d.age` cycles late, so the cycles since then are caught up with at once. */
static literal broken_from_then_on(evaluator *e, const expression *t, due d, view from) {
    literal any = broken(e, t, (due){sequential_ever(&e->window->circuit, d.when), t->ahead}, from);
    for (uint32_t age = t->ahead + 1; age <= d.age; age++)
        any = aig_or(e->aig, any, broken(e, t, (due){d.when, age}, from));
    return any;
}

static literal broken_last_resort(evaluator *e, const expression *t, due d, view from) {
    const expression *open = NULL;
    for (size_t i = 0; i < t->count; i++)
        if (t->operands[i]->open)
            open = t->operands[i];
        else
            d.when = aig_and(e->aig, d.when, held_then(e, t->operands[i], d.age, from) ^ 1);
    return open ? broken(e, open, d, from) : d.when;
}

/* Whether this cycle shows that the formula did not hold when it was due. */
static literal broken(evaluator *e, const expression *t, due d, view from) {
    aig *g = e->aig;
    evaluator_step(e);
    if (++e->passed_down > MOST_STEPS) fail_at(e->pool, t->where, "this is too large to follow for ever");
    if (d.when == LITERAL_0) return LITERAL_0;
    if (!t->open) return aig_and(g, d.when, held_then(e, t, d.age, from) ^ 1);
    literal any = LITERAL_0;
    switch (t->kind) {
    case EXPR_ALWAYS: return broken_from_then_on(e, t->operands[0], d, from);
    case EXPR_OR: return broken_last_resort(e, t, d, from);
    case EXPR_NEXT: return broken(e, t->operands[0], (due){d.when, d.age - (uint32_t)t->number}, from);
    case EXPR_DURING:
        for (uint32_t i = 0; i <= t->number; i++)
            any = aig_or(g, any, broken(e, t->operands[0], (due){d.when, d.age - i}, from));
        return any;
    case EXPR_AND:
        for (size_t i = 0; i < t->count; i++) any = aig_or(g, any, broken(e, t->operands[i], d, from));
        return any;
    case EXPR_CHOICE: {
        literal condition = held_then(e, t->operands[0], d.age, from);
        any = broken(e, t->operands[1], (due){aig_and(g, d.when, condition), d.age}, from);
        return aig_or(g, any, broken(e, t->operands[2], (due){aig_and(g, d.when, condition ^ 1), d.age}, from));
    }
    default: fail(e->pool, FTX_INTERNAL, "a formula of kind %d cannot be followed for ever", t->kind);
    }
}

static uint32_t furthest_look(const assertion *a) {
    uint32_t ahead = a->cycles - 1;
    vec_each (stated, &a->faults)
        if ((*stated)->operands[0]->ahead > ahead) ahead = (*stated)->operands[0]->ahead;
    return ahead;
}

/* Feeding one cell may bring others into the cone. */
static void feed_cells(evaluator *e) {
    window *w = e->window;
    while (w->unfed.count) {
        literal state = vec_pop(&w->unfed);
        node_id next = e->assertion->design->nodes.at[vec_pop(&w->unfed)].a;
        sequential_feed(&w->circuit, state, on_demand_value(e->design, next, 0, MOST_FAULTS));
    }
}

obligation endless_compile(pool *p, const assertion *a) {
    leaf_table *leaves = leaves_new(p);
    aig *g = leaves->aig;
    window *w = window_new(p, g, furthest_look(a));
    pool *scratch = pool_new(p);
    evaluator *e = evaluator_on_window(scratch, a, leaves, w);
    const literal *acts = saboteurs_insert(e);
    due at_start = {window_delayed(w, w->first, a->cycles - 1), a->cycles - 1};
    literal ruled_out = sequential_ever(&w->circuit, broken(e, a->antecedent, at_start, VIEW_ANTECEDENT));
    obligation o = {a, leaves, g, .admitted = ruled_out ^ 1, .latches = &w->circuit};
    o.fails = aig_and(g, o.admitted, broken(e, a->consequent, at_start, VIEW_CONSEQUENT));
    o.strikes = NEW_ARRAY(p, literal, a->faults.count);
    for (size_t i = 0; i < a->faults.count; i++) o.strikes[i] = aig_and(g, o.admitted, acts[i]);
    feed_cells(e);
    pool_free(scratch);
    return o;
}

assertion *endless_prefix(pool *p, const assertion *a, size_t cycles) {
    assertion *prefix = pool_copy(p, a, 1, sizeof *a);
    prefix->is_endless = false;
    prefix->cycles = (uint32_t)cycles;
    return prefix;
}
