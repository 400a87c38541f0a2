/* Enumerates the paths through a step by backtracking over its flow graph. */
#include "timed/model/moves.h"

#include <string.h>

#include "timed/model/code.h"
#include "timed/model/tables.h"

enum { CHOICES_PER_POLL = 1 << 16 };

struct timed_stepper {
    pool *pool;
    const timed_model *model;
    const timed_expr_node *exprs;
    const expr_table *tables;
    timed_code code;
    int64_t *values;
    timed_statement *passed; /* like `trail`, with room for the longest path */
    timed_overwritten *trail;
    size_t choices;
    void (*visit)(void *, const timed_move *);
    void *context;
};

timed_stepper *timed_stepper_new(pool *p, const timed_model *m) {
    timed_stepper *s = NEW(p, timed_stepper);
    *s = (timed_stepper){.pool = p, .model = m, .exprs = m->exprs.at, .code = timed_compile(p, m)};
    s->tables = expr_tables(p, m);
    s->values = NEW_ARRAY(p, int64_t, m->variables.count + 1);
    s->passed = NEW_ARRAY(p, timed_statement, s->code.count);
    s->trail = NEW_ARRAY(p, timed_overwritten, s->code.count);
    return s;
}

static int64_t operate(const timed_stepper *s, const timed_expr_node *e, const int64_t *values);

static inline int64_t value_of(const timed_stepper *s, timed_expr e, const int64_t *values) {
    if (s->tables[e].at_zero) return expr_table_value(&s->tables[e], values);
    return s->exprs[e].op == TIMED_NUMBER ? s->exprs[e].value : operate(s, &s->exprs[e], values);
}

static int64_t operate(const timed_stepper *s, const timed_expr_node *e, const int64_t *values) {
    if (e->op == TIMED_VARIABLE) return values[e->value];
    int64_t a = value_of(s, e->operands[0], values);
    if (e->op == TIMED_SELECT) return value_of(s, e->operands[1 + timed_picked(a, e->count - 1)], values);
    int64_t b = value_of(s, e->operands[1], values);
    if (e->op == TIMED_EQUAL) return a == b;
    if (e->op == TIMED_LESS) return a < b;
    return timed_apply(s->pool, e->op, a, b);
}

int64_t timed_evaluate(const timed_stepper *s, timed_expr e, const int64_t *values) { return value_of(s, e, values); }

static inline const timed_instruction *past_cases(const timed_stepper *s, const timed_instruction *at) {
    while (at->op == CODE_CASE) at = at->branches[timed_picked(value_of(s, at->expr, s->values), at->count)];
    return at;
}

/* Follows every path from an instruction, and leaves the values as they were. */
static void walk(timed_stepper *s, const timed_instruction *at, size_t passed, timed_overwritten *trail) {
    timed_overwritten *top = trail;
    while ((at = past_cases(s, at))->op != CODE_BLOCK) {
        if (at->op == CODE_PASS) {
            s->passed[passed++] = at->target;
            at = at->next;
        } else if (at->op == CODE_ASSIGN) {
            const timed_variable *v = &s->model->variables.at[at->target];
            int64_t value = value_of(s, at->expr, s->values);
            if (value < v->low || value > v->high) break;
            *top++ = (timed_overwritten){at->target, s->values[at->target]};
            s->values[at->target] = value;
            at = at->next;
        } else if (at->op == CODE_CHOICE) {
            if (++s->choices % CHOICES_PER_POLL == 0) pool_poll(s->pool);
            for (uint32_t i = 0; i + 1 < at->count; i++) {
                const timed_instruction *branch = past_cases(s, at->branches[i]);
                if (branch->op != CODE_BLOCK) walk(s, branch, passed, top);
            }
            at = at->branches[at->count - 1];
        } else {
            const timed_statement_node *error = at->op == CODE_ERROR ? &s->model->statements.at[at->target] : NULL;
            s->visit(s->context, &(timed_move){.values = s->values,
                                               .passed = s->passed,
                                               .count = passed,
                                               .written = s->trail,
                                               .writes = (size_t)(top - s->trail),
                                               .error = error});
            break;
        }
    }
    while (top > trail) top--, s->values[top->variable] = top->before;
}

void timed_each_move(timed_stepper *s, const int64_t *state, void (*visit)(void *, const timed_move *), void *context) {
    size_t size = s->model->variables.count * sizeof *s->values;
    if (state)
        memcpy(s->values, state, size);
    else
        memset(s->values, 0, size);
    s->visit = visit;
    s->context = context;
    walk(s, state ? s->code.step : s->code.start, 0, s->trail);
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
    copy.written = NULL;
    copy.writes = 0;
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
        if (value_of(s, i->when, state)) out[count++] = i->constraint;
    return count;
}
