/* Finds which constants a clock may still be compared with. The model has no locations, so each small variable is tried
 * as one: the step is run with only that variable known, and constants flow backwards along the paths until a reset.
 * Each variable gives bounds that are safe alone, so a state may take the least of them. */
#include "timed/zones/bounds.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "timed/model/code.h"

enum { MOST_VALUES = 1024, MOST_POINTS = 1 << 18, MOST_WORK = 1 << 26 };
#define UNKNOWN INT64_MIN
#define NONE UINT32_MAX

/* A slot is a clock's lower bound, or after all those, its upper bound. */
typedef struct {
    timed_variable_id variable;
    uint32_t slot;
    int64_t low, *by_value;
} slot_table;

struct local_bounds {
    size_t clocks;
    int64_t *everywhere;
    VEC(slot_table) tables;
};

/* The values of the tracked variable, and of two that it is copied from: a latch has an output and an input. */
enum { TRACKED = 3, VALUE_BITS = 11 };
typedef struct {
    int64_t of[TRACKED];
} knowledge;

typedef struct {
    const timed_instruction *at;
    knowledge known;
    size_t first_edge, edges;
    bool expanded, completes;
} point;

typedef struct {
    pool *pool;
    const abstraction *a;
    size_t clocks, work, most_work;
    timed_variable_id tracked[TRACKED];
    int64_t low;
    size_t values;
    VEC(point) points;
    hash_map numbers;
    u32_vec edges, order; /* of the points, each after its successors */
} analysis;

static int64_t partial_value(analysis *n, const timed_expr_node *e, knowledge known) {
    const timed_expr_node *exprs = n->a->model->exprs.at;
    n->work++;
    if (e->op == TIMED_NUMBER) return e->value;
    for (int k = 0; k < TRACKED && e->op == TIMED_VARIABLE; k++)
        if (e->value == n->tracked[k]) return known.of[k];
    if (e->op == TIMED_VARIABLE || n->work > n->most_work) return UNKNOWN;
    int64_t first = partial_value(n, &exprs[e->operands[0]], known);
    if (e->op == TIMED_SELECT && first != UNKNOWN)
        return partial_value(n, &exprs[e->operands[1 + timed_picked(first, e->count - 1)]], known);
    if (e->op != TIMED_SELECT && (first == UNKNOWN || timed_may_overflow(e))) return UNKNOWN;
    int64_t second = partial_value(n, &exprs[e->operands[1]], known);
    if (e->op != TIMED_SELECT) return second == UNKNOWN ? UNKNOWN : timed_apply(n->pool, e->op, first, second);
    for (uint32_t i = 2; i < e->count && second != UNKNOWN; i++)
        if (partial_value(n, &exprs[e->operands[i]], known) != second) return UNKNOWN;
    return second;
}

static uint32_t point_at(analysis *n, const timed_instruction *at, knowledge known) {
    uint64_t key = at->number;
    for (int k = 0; k < TRACKED; k++)
        key = key << VALUE_BITS | (known.of[k] == UNKNOWN ? 0 : (uint64_t)(known.of[k] - n->low + 1));
    uint32_t number = *map_at(&n->numbers, key, (uint32_t)n->points.count);
    if (number == n->points.count) vec_push(n->pool, &n->points, (point){.at = at, .known = known});
    return number;
}

static void expand(analysis *n, uint32_t number) {
    const timed_instruction *at = n->points.at[number].at;
    knowledge known = n->points.at[number].known;
    size_t first = n->edges.count;
    int64_t value = at->op == CODE_CASE || at->op == CODE_ASSIGN
                        ? partial_value(n, &n->a->model->exprs.at[at->expr], known)
                        : UNKNOWN;
    for (int k = 0; k < TRACKED && at->op == CODE_ASSIGN; k++)
        if (at->target == n->tracked[k])
            known.of[k] = value != UNKNOWN && (uint64_t)(value - n->low) < n->values ? value : UNKNOWN;
    if (at->op == CODE_ASSIGN || at->op == CODE_PASS) vec_push(n->pool, &n->edges, point_at(n, at->next, known));
    for (uint32_t i = 0; i < at->count; i++)
        if (value == UNKNOWN || i == timed_picked(value, at->count))
            vec_push(n->pool, &n->edges, point_at(n, at->branches[i], known));
    n->work += 16 * (n->edges.count - first);
    n->points.at[number] = (point){at, n->points.at[number].known, first, n->edges.count - first, .expanded = true};
}

/* Lists the points from which the step can be completed, each after its successors. False if there are too many. */
static bool explore(analysis *n, const uint32_t *roots) {
    const uint32_t finished = UINT32_C(1) << 31;
    u32_vec stack = {0};
    vec_reserve(n->pool, &n->points, n->values);
    u32_append(n->pool, &stack, roots, n->values);
    while (stack.count) {
        if (n->points.count > MOST_POINTS || n->work > n->most_work) return false;
        uint32_t top = vec_pop(&stack), number = top & ~finished;
        point *here = &n->points.at[number];
        if (top & finished) {
            here->completes = here->at->op == CODE_END || here->at->op == CODE_ERROR;
            for (size_t e = 0; e < here->edges; e++)
                here->completes |= n->points.at[n->edges.at[here->first_edge + e]].completes;
            if (here->completes) vec_push(n->pool, &n->order, number);
        } else if (!here->expanded) {
            expand(n, number);
            vec_push(n->pool, &stack, number | finished);
            here = &n->points.at[number];
            for (size_t e = 0; e < here->edges; e++) vec_push(n->pool, &stack, n->edges.at[here->first_edge + e]);
        }
    }
    return true;
}

/* The constant that a constraint puts in a slot. */
static int64_t constant_in(const abstraction *a, timed_constraint_id id, size_t slot) {
    difference d = a->differences[id];
    size_t clocks = a->model->clocks.count;
    if (d.bound == DBM_UNBOUNDED || (d.plus && d.minus)) return NEVER_COMPARED;
    if (d.minus) return slot == d.minus && d.bound != DBM_AT_MOST_ZERO ? -dbm_constant(d.bound) : NEVER_COMPARED;
    return slot == clocks + d.plus ? dbm_constant(d.bound) : NEVER_COMPARED;
}

static int64_t measured_constant(const abstraction *a, size_t slot) {
    size_t clocks = a->model->clocks.count;
    if (a->goal->kind != TIMED_MEASURE || slot % clocks != a->goal->clock) return NEVER_COMPARED;
    return slot < clocks ? a->measured_lower : a->measured_upper;
}

/* From a point on: the constant that tests of this step need, and that which later steps need unless it is reset. */
typedef struct {
    int64_t now, later;
} need;

static need need_at(analysis *n, const point *here, size_t slot, const need *needs, const int64_t *by_value) {
    const abstraction *a = n->a;
    need found = {NEVER_COMPARED, NEVER_COMPARED};
    for (size_t e = 0; e < here->edges; e++) {
        uint32_t next = n->edges.at[here->first_edge + e];
        if (n->points.at[next].completes)
            found = (need){larger(found.now, needs[next].now), larger(found.later, needs[next].later)};
    }
    if (here->at->op == CODE_END) {
        for (size_t v = 0; v < n->values; v++)
            if (here->known.of[0] == UNKNOWN || here->known.of[0] == n->low + (int64_t)v)
                found.later = larger(found.later, by_value[v]);
        int64_t measured = measured_constant(a, slot);
        if (measured != NEVER_COMPARED && partial_value(n, &a->model->exprs.at[a->goal->conditions.at[0]], here->known))
            found.now = measured;
    } else if (here->at->op == CODE_PASS) {
        const timed_statement_node *s = &a->model->statements.at[here->at->target];
        if (s->kind == TIMED_TEST) found.now = larger(found.now, constant_in(a, s->target, slot));
        if (s->kind == TIMED_RESET && s->target == slot % n->clocks) found.later = NEVER_COMPARED;
    }
    return found;
}

/* False if the work runs out. */
static bool solve_slot(analysis *n, const uint32_t *roots, size_t slot, need *needs, int64_t *by_value) {
    const timed_model *m = n->a->model;
    for (size_t v = 0; v < n->values; v++) by_value[v] = NEVER_COMPARED;
    vec_each (i, &m->invariants) {
        int64_t constant = constant_in(n->a, i->constraint, slot);
        for (size_t v = 0; v < n->values && constant > NEVER_COMPARED; v++)
            if (partial_value(n, &m->exprs.at[i->when], n->points.at[roots[v]].known))
                by_value[v] = larger(by_value[v], constant);
    }
    for (bool changed = true; changed;) {
        if ((n->work += n->edges.count) > n->most_work) return false;
        changed = false;
        vec_each (number, &n->order) needs[*number] = need_at(n, &n->points.at[*number], slot, needs, by_value);
        for (size_t v = 0; v < n->values; v++) {
            if (!n->points.at[roots[v]].completes) continue;
            int64_t most = larger(needs[roots[v]].now, needs[roots[v]].later);
            if (most > by_value[v]) by_value[v] = most, changed = true;
        }
    }
    return true;
}

static timed_variable_id copied_from(const timed_model *m, timed_variable_id variable, timed_variable_id besides) {
    vec_each (s, &m->statements) {
        const timed_expr_node *e = &m->exprs.at[s->expr];
        bool copies = s->kind == TIMED_ASSIGN && s->target == variable && e->op == TIMED_VARIABLE;
        if (copies && e->value != besides) return (timed_variable_id)e->value;
    }
    return NONE;
}

static void try_variable(pool *p, local_bounds *b, analysis *n, const timed_instruction *step, const bool *fixed) {
    uint32_t *roots = NEW_ARRAY(n->pool, uint32_t, n->values);
    for (size_t v = 0; v < n->values; v++)
        roots[v] = point_at(n, step, (knowledge){{n->low + (int64_t)v, UNKNOWN, UNKNOWN}});
    if (!explore(n, roots)) return;
    need *needs = NEW_ARRAY(n->pool, need, n->points.count);
    int64_t *by_value = NEW_ARRAY(n->pool, int64_t, n->values);
    for (uint32_t slot = 1; slot < 2 * b->clocks; slot++) {
        if (b->everywhere[slot] == NEVER_COMPARED || fixed[slot % b->clocks]) continue;
        if (!solve_slot(n, roots, slot, needs, by_value)) return;
        bool helps = false;
        for (size_t v = 0; v < n->values; v++) helps |= by_value[v] < b->everywhere[slot];
        if (helps)
            vec_push(p, &b->tables,
                     (slot_table){n->tracked[0], slot, n->low, pool_copy(p, by_value, n->values, sizeof *by_value)});
    }
}

/* A reset turns `x - y` into a test of the other clock, at any time: such clocks are `fixed` at their largest bounds.
 */
static void bound_everywhere(local_bounds *b, const abstraction *a, bool *fixed) {
    for (size_t slot = 0; slot < 2 * b->clocks; slot++) {
        b->everywhere[slot] = measured_constant(a, slot);
        for (timed_constraint_id id = 0; id < a->model->constraints.count; id++)
            b->everywhere[slot] = larger(b->everywhere[slot], constant_in(a, id, slot));
        vec_each (d, &a->diagonals) {
            if (d->plus != slot % b->clocks && d->minus != slot % b->clocks) continue;
            fixed[slot % b->clocks] = true;
            int64_t constant = dbm_constant(d->bound);
            b->everywhere[slot] = larger(b->everywhere[slot], larger(constant, -constant) + a->largest_reset);
        }
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

local_bounds *local_bounds_new(pool *p, const abstraction *a) {
    const timed_model *m = a->model;
    local_bounds *b = NEW(p, local_bounds);
    b->clocks = m->clocks.count;
    b->everywhere = NEW_ARRAY(p, int64_t, 2 * b->clocks);
    pool *scratch = pool_new(p);
    bool *fixed = NEW_ARRAY(scratch, bool, b->clocks);
    bound_everywhere(b, a, fixed);
    timed_code code = timed_compile(scratch, m);
    /* The narrowest variables go first, and none may take more than half the work that is left. */
    VEC(uint64_t) candidates = {0};
    for (timed_variable_id id = 0; id < m->variables.count; id++) {
        timed_variable v = m->variables.at[id];
        uint64_t values = (uint64_t)larger(v.high, 0) + (uint64_t)larger(-v.low, 0) + 1;
        if (!v.transient && values <= MOST_VALUES) vec_push(scratch, &candidates, values << 32 | id);
    }
    if (candidates.count) qsort(candidates.at, candidates.count, sizeof *candidates.at, ascending);
    size_t work = 0;
    for (size_t i = 0; i < candidates.count && work < MOST_WORK; i++) {
        timed_variable_id id = (timed_variable_id)candidates.at[i];
        pool *own = pool_new(scratch);
        analysis n = {.pool = own,
                      .a = a,
                      .clocks = b->clocks,
                      .work = work + m->statements.count,
                      .most_work = (work + MOST_WORK) / 2,
                      .tracked = {id, copied_from(m, id, NONE), copied_from(m, id, copied_from(m, id, NONE))},
                      .low = -larger(-m->variables.at[id].low, 0),
                      .values = candidates.at[i] >> 32,
                      .numbers = {.pool = own}};
        try_variable(p, b, &n, code.step, fixed);
        work = n.work;
        pool_free(own);
        pool_poll(p);
    }
    pool_free(scratch);
    return b;
}

void local_bounds_at(const local_bounds *b, const int64_t *state, int64_t *lower, int64_t *upper) {
    memcpy(lower, b->everywhere, b->clocks * sizeof *lower);
    memcpy(upper, b->everywhere + b->clocks, b->clocks * sizeof *upper);
    vec_each (t, &b->tables) {
        int64_t *slot = t->slot < b->clocks ? &lower[t->slot] : &upper[t->slot - b->clocks];
        int64_t bound = t->by_value[state[t->variable] - t->low];
        *slot = bound < *slot ? bound : *slot;
    }
}

void local_bounds_reads(const local_bounds *b, bool *variables) {
    vec_each (t, &b->tables) variables[t->variable] = true;
}
