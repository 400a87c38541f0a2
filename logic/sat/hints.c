/* Unit propagation with two watched literals, which recovers the hints that the solver's proof lacks. */
#include "logic/sat/hints.h"

enum { FEW_WATCHES = 16 };

typedef struct {
    size_t literals, hints; /* where they begin */
    uint32_t count, hint_count, number;
    bool retired;
} stored_clause;

/* An entry in the list of those that watch a literal. */
typedef struct {
    clause_id clause;
    literal blocker; /* another of its literals; if that is true the clause need not be read */
    uint32_t next;
} watch;

typedef struct {
    clause_id reason; /* a unit clause if the variable is fixed, and NO_CLAUSE if it is assumed */
    bool seen;
} variable;

struct clause_set {
    pool *pool;
    VEC(stored_clause) clauses;
    u32_vec literals, hints;
    VEC(variable) variables;
    VEC(int8_t) values;  /* by literal: 1, -1 or 0 */
    u32_vec first_watch; /* by literal; 0 ends a list */
    VEC(watch) watches;
    u32_vec trail, seen, stack;
    size_t propagated;
    clause_id contradiction;
};

literal clauses_variable(clause_set *set) {
    vec_push(set->pool, &set->variables, (variable){0});
    for (int sign = 0; sign < 2; sign++) {
        vec_push(set->pool, &set->values, 0);
        vec_push(set->pool, &set->first_watch, 0);
    }
    vec_reserve(set->pool, &set->trail, set->variables.count);
    return 2 * (literal)(set->variables.count - 1);
}

clause_set *clauses_new(pool *p) {
    clause_set *set = NEW(p, clause_set);
    *set = (clause_set){.pool = p, .contradiction = NO_CLAUSE};
    vec_push(p, &set->watches, (watch){0});
    vec_reserve(p, &set->literals, 1);
    vec_reserve(p, &set->hints, 1);
    clauses_variable(set);
    return set;
}

clause_view clauses_view(clause_set *set, clause_id id) {
    stored_clause *c = &set->clauses.at[id];
    return (clause_view){set->literals.at + c->literals, set->hints.at + c->hints, c->count, c->hint_count, &c->number};
}

void clauses_retire(clause_set *set, clause_id id) { set->clauses.at[id].retired = true; }

static void assign(clause_set *set, literal x, clause_id reason) {
    set->values.at[x] = 1;
    set->values.at[x ^ 1] = -1;
    set->variables.at[x / 2].reason = reason;
    set->trail.at[set->trail.count++] = x;
}

/* Visits the clauses that watch a literal which has become false. Returns one that is false, if any. */
static clause_id visit_watches(clause_set *set, literal falsified, size_t *steps) {
    const int8_t *values = set->values.at;
    for (uint32_t *link = &set->first_watch.at[falsified]; *link && *steps; --*steps) {
        uint32_t here = *link;
        watch *w = &set->watches.at[here];
        if (values[w->blocker] > 0) {
            link = &w->next;
            continue;
        }
        const stored_clause *c = &set->clauses.at[w->clause];
        if (c->retired) {
            *link = w->next;
            continue;
        }
        literal *literals = set->literals.at + c->literals;
        literal other = w->blocker = literals[0] ^ literals[1] ^ falsified;
        uint32_t i = values[other] > 0 ? c->count : 2;
        while (i < c->count && values[literals[i]] < 0) i++;
        if (i < c->count) {
            literals[0] = other;
            literals[1] = literals[i];
            literals[i] = falsified;
            *link = w->next;
            w->next = set->first_watch.at[literals[1]];
            set->first_watch.at[literals[1]] = here;
            continue;
        }
        if (values[other] < 0) return w->clause;
        if (!values[other]) assign(set, other, w->clause);
        link = &w->next;
    }
    return NO_CLAUSE;
}

static clause_id propagate(clause_set *set) {
    clause_id conflict = NO_CLAUSE;
    for (size_t steps = SIZE_MAX; conflict == NO_CLAUSE && set->propagated < set->trail.count;)
        conflict = visit_watches(set, set->trail.at[set->propagated++] ^ 1, &steps);
    return conflict;
}

static bool has_many_watches(const clause_set *set, literal x) {
    uint32_t link = set->first_watch.at[x];
    for (unsigned count = 0; link && count < FEW_WATCHES; count++) link = set->watches.at[link].next;
    return link;
}

/* Signals of high fan-out come last, or they would use up the steps before a conflict close by is seen. */
static clause_id propagate_briefly(clause_set *set, size_t steps) {
    clause_id conflict = NO_CLAUSE;
    for (size_t put_off = set->propagated; conflict == NO_CLAUSE && steps && put_off < set->trail.count;) {
        bool is_new = set->propagated < set->trail.count;
        literal falsified = set->trail.at[is_new ? set->propagated++ : put_off++] ^ 1;
        if (has_many_watches(set, falsified) != is_new) conflict = visit_watches(set, falsified, &steps);
    }
    return conflict;
}

/* Its hints are those from `first_hint` to the end of the store. */
static clause_id store(clause_set *set, const literal *literals, size_t count, size_t first_hint, uint32_t number) {
    vec_push(set->pool, &set->clauses,
             (stored_clause){set->literals.count, first_hint, (uint32_t)count,
                             (uint32_t)(set->hints.count - first_hint), number, false});
    u32_append(set->pool, &set->literals, literals, count);
    return (clause_id)set->clauses.count - 1;
}

/* What is left of a clause without its literals that are fixed to be false: `rest`, or nothing if that is NO_LITERAL.
 */
static clause_id shorten(clause_set *set, clause_id id, literal rest) {
    clause_view c = clauses_view(set, id);
    if (c.count == (rest != NO_LITERAL)) return id;
    size_t first_hint = set->hints.count;
    for (uint32_t i = 0; i < c.count; i++)
        if (c.literals[i] != rest) vec_push(set->pool, &set->hints, set->variables.at[c.literals[i] / 2].reason);
    vec_push(set->pool, &set->hints, id);
    return store(set, &rest, rest != NO_LITERAL, first_hint, NO_CLAUSE);
}

/* What follows with no assumption gets a unit clause of its own, so that later proofs need not derive it again. */
static void fix(clause_set *set, literal x, clause_id reason) {
    size_t first = set->trail.count;
    assign(set, x, reason);
    clause_id conflict = propagate(set);
    for (size_t i = first; i < set->trail.count; i++) {
        variable *v = &set->variables.at[set->trail.at[i] / 2];
        v->reason = shorten(set, v->reason, set->trail.at[i]);
    }
    if (conflict != NO_CLAUSE) set->contradiction = shorten(set, conflict, NO_LITERAL);
}

static void attach(clause_set *set, clause_id id) {
    if (set->contradiction != NO_CLAUSE) return;
    const stored_clause *c = &set->clauses.at[id];
    literal *literals = set->literals.at + c->literals;
    uint32_t open = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        literal x = literals[i];
        if (set->values.at[x] > 0) return;
        if (set->values.at[x] < 0) continue;
        literals[i] = literals[open];
        literals[open++] = x;
    }
    if (open == 0) set->contradiction = shorten(set, id, NO_LITERAL);
    if (open == 1) fix(set, literals[0], id);
    for (int side = 0; side < 2 && open > 1; side++) {
        vec_push(set->pool, &set->watches, (watch){id, literals[!side], set->first_watch.at[literals[side]]});
        set->first_watch.at[literals[side]] = (uint32_t)set->watches.count - 1;
    }
}

clause_id clauses_add(clause_set *set, const literal *literals, size_t count, uint32_t number) {
    clause_id id = store(set, literals, count, set->hints.count, number);
    attach(set, id);
    return id;
}

static bool see(clause_set *set, literal x) {
    variable *v = &set->variables.at[x / 2];
    if (v->seen) return false;
    v->seen = true;
    vec_push(set->pool, &set->seen, x / 2);
    return true;
}

/* Lists the reasons that lead to the conflict, each after those that it needs. The stack holds pairs of a clause and
 * the position of its next literal. */
static void explain(clause_set *set, clause_id conflict, const literal *goal, size_t count) {
    for (size_t i = 0; i < count; i++) see(set, goal[i]);
    u32_append(set->pool, &set->stack, (uint32_t[]){conflict, 0}, 2);
    while (set->stack.count) {
        clause_id id = set->stack.at[set->stack.count - 2];
        clause_view c = clauses_view(set, id);
        uint32_t position = vec_last(&set->stack)++;
        if (position == c.count) {
            vec_push(set->pool, &set->hints, id);
            set->stack.count -= 2;
        } else if (see(set, c.literals[position])) {
            u32_append(set->pool, &set->stack, (uint32_t[]){set->variables.at[c.literals[position] / 2].reason, 0}, 2);
        }
    }
    while (set->seen.count) set->variables.at[vec_pop(&set->seen)].seen = false;
}

clause_id clauses_derive(clause_set *set, const literal *literals, size_t count, size_t steps) {
    size_t fixed = set->trail.count, first_hint = set->hints.count;
    clause_id conflict = set->contradiction;
    for (size_t i = 0; i < count && conflict == NO_CLAUSE; i++) {
        if (set->values.at[literals[i]] > 0) conflict = set->variables.at[literals[i] / 2].reason;
        if (!set->values.at[literals[i]]) assign(set, literals[i] ^ 1, NO_CLAUSE);
    }
    if (conflict == NO_CLAUSE) conflict = steps == SIZE_MAX ? propagate(set) : propagate_briefly(set, steps);
    if (conflict != NO_CLAUSE) explain(set, conflict, literals, count);
    while (set->trail.count > fixed) {
        literal x = vec_pop(&set->trail);
        set->values.at[x] = set->values.at[x ^ 1] = 0;
    }
    set->propagated = fixed;
    if (conflict == NO_CLAUSE) return NO_CLAUSE;
    clause_id id = store(set, literals, count, first_hint, NO_CLAUSE);
    attach(set, id);
    return id;
}
