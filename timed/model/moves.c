/* Enumerates the paths through a step by backtracking. */
#include "timed/model/moves.h"

struct timed_stepper {
    pool *pool;
    const timed_model *model;
    int64_t *values;
    u32_vec passed;
    void (*visit)(void *, const timed_move *);
    void *context;
};

/* What is left to do after a statement. */
typedef struct rest {
    const timed_statement *parts;
    size_t count;
    const struct rest *outer;
} rest;

timed_stepper *timed_stepper_new(pool *p, const timed_model *m) {
    timed_stepper *s = NEW(p, timed_stepper);
    *s = (timed_stepper){.pool = p, .model = m, .values = NEW_ARRAY(p, int64_t, m->variables.count + 1)};
    return s;
}

int64_t timed_evaluate(const timed_stepper *s, timed_expr e, const int64_t *values) {
    const timed_expr_node *node = &s->model->exprs.at[e];
    if (node->op == TIMED_NUMBER) return node->value;
    if (node->op == TIMED_VARIABLE) return values[node->value];
    int64_t first = timed_evaluate(s, node->operands[0], values);
    if (node->op == TIMED_SELECT)
        return timed_evaluate(s, node->operands[(uint64_t)first < node->count - 1 ? first + 1 : node->count - 1],
                              values);
    return timed_apply(s->pool, node->op, first, timed_evaluate(s, node->operands[1], values));
}

static void walk(timed_stepper *s, rest todo) {
    while (!todo.count && todo.outer) todo = *todo.outer;
    timed_move move = {.values = s->values, .passed = s->passed.at, .count = s->passed.count};
    if (!todo.count) {
        s->visit(s->context, &move);
        return;
    }
    const timed_statement_node *node = &s->model->statements.at[*todo.parts];
    rest after = {todo.parts + 1, todo.count - 1, todo.outer};
    int64_t value = timed_evaluate(s, node->expr, s->values);
    switch (node->kind) {
    case TIMED_SEQUENCE: walk(s, (rest){node->parts, node->count, &after}); break;
    case TIMED_CHOICE:
        for (uint32_t i = 0; i < node->count; i++) walk(s, (rest){node->parts + i, 1, &after});
        break;
    case TIMED_CASE:
        walk(s, (rest){node->parts + ((uint64_t)value < node->count ? value : node->count - 1), 1, &after});
        break;
    case TIMED_ASSUME:
        if (value) walk(s, after);
        break;
    case TIMED_ASSIGN: {
        const timed_variable *v = &s->model->variables.at[node->target];
        int64_t before = s->values[node->target];
        s->values[node->target] = value;
        if (v->low <= value && value <= v->high) walk(s, after);
        s->values[node->target] = before;
        break;
    }
    case TIMED_ERROR:
        move.error = node;
        s->visit(s->context, &move);
        break;
    default:
        vec_push(s->pool, &s->passed, *todo.parts);
        walk(s, after);
        s->passed.count--;
    }
}

void timed_each_move(timed_stepper *s, const int64_t *state, void (*visit)(void *, const timed_move *), void *context) {
    for (size_t v = 0; v < s->model->variables.count; v++) s->values[v] = state ? state[v] : 0;
    s->visit = visit;
    s->context = context;
    s->passed.count = 0;
    walk(s, (rest){state ? &s->model->step : &s->model->start, 1, NULL});
}

typedef struct {
    pool *pool;
    size_t variables;
    timed_move_vec moves, *errors;
} collection;

static void collect(void *context, const timed_move *move) {
    collection *c = context;
    timed_move_vec *list = move->error ? c->errors : &c->moves;
    if (!list) return;
    timed_move copy = *move;
    copy.values = pool_copy(c->pool, move->values, c->variables + 1, sizeof *move->values);
    copy.passed = move->count ? pool_copy(c->pool, move->passed, move->count, sizeof *move->passed) : NULL;
    vec_push(c->pool, list, copy);
}

timed_move_vec timed_moves(pool *p, timed_stepper *s, const int64_t *state, timed_move_vec *errors) {
    collection c = {.pool = p, .variables = s->model->variables.count, .errors = errors};
    timed_each_move(s, state, collect, &c);
    return c.moves;
}

int64_t *timed_state_after(pool *p, const timed_model *m, const int64_t *values) {
    int64_t *state = NEW_ARRAY(p, int64_t, m->variables.count + 1);
    for (size_t v = 0; v < m->variables.count; v++) state[v] = m->variables.at[v].transient ? 0 : values[v];
    return state;
}

size_t timed_invariant_of(const timed_stepper *s, const int64_t *state, timed_constraint_id *out) {
    size_t count = 0;
    vec_each (i, &s->model->invariants)
        if (timed_evaluate(s, i->when, state)) out[count++] = i->constraint;
    return count;
}
