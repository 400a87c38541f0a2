/* A timed model's declarations and statements. */
#include "timed/model/model.h"

#include <string.h>

enum { MOST_FREE_VALUES = 1 << 16 };

static timed_statement add(timed_model *m, timed_statement_node node) {
    for (uint32_t i = 0; i < node.count; i++)
        if (m->statements.at[node.parts[i]].depth >= node.depth) node.depth = m->statements.at[node.parts[i]].depth + 1;
    if (node.depth > TIMED_DEEPEST) fail_at(m->pool, NOWHERE, "statements are nested more than %d deep", TIMED_DEEPEST);
    if (m->statements.count % 4096 == 4095) pool_poll(m->pool);
    vec_push(m->pool, &m->statements, node);
    return (timed_statement)m->statements.count - 1;
}

timed_model *timed_model_new(pool *p, const char *name) {
    timed_model *m = NEW(p, timed_model);
    *m = (timed_model){.pool = p, .name = name};
    vec_push(p, &m->clocks, "0");
    vec_push(p, &m->exprs, (timed_expr_node){.op = TIMED_NUMBER});
    vec_push(p, &m->exprs, (timed_expr_node){.op = TIMED_NUMBER, .value = 1, .low = 1, .high = 1});
    add(m, (timed_statement_node){.kind = TIMED_SEQUENCE});
    add(m, (timed_statement_node){.kind = TIMED_CHOICE});
    return m;
}

#define OWN(p, v)                                                                                                      \
    ((v).at = (v).count ? pool_copy(p, (v).at, (v).count, sizeof *(v).at) : NULL, (v).capacity = (v).count)

timed_model *timed_model_copy(pool *p, const timed_model *m) {
    timed_model *copy = pool_copy(p, m, 1, sizeof *m);
    copy->pool = p;
    OWN(p, copy->variables);
    OWN(p, copy->clocks);
    OWN(p, copy->exprs);
    OWN(p, copy->constraints);
    OWN(p, copy->statements);
    OWN(p, copy->invariants);
    OWN(p, copy->signals);
    return copy;
}

timed_variable_id timed_add_variable(timed_model *m, timed_variable variable) {
    vec_push(m->pool, &m->variables, variable);
    return (timed_variable_id)m->variables.count - 1;
}

timed_clock timed_add_clock(timed_model *m, const char *name) {
    if (m->clocks.count > TIMED_MOST_CLOCKS)
        fail_at(m->pool, NOWHERE, "the model needs more than %d clocks", TIMED_MOST_CLOCKS);
    vec_push(m->pool, &m->clocks, name);
    return (timed_clock)m->clocks.count - 1;
}

void timed_add_signal(timed_model *m, timed_signal signal) { vec_push(m->pool, &m->signals, signal); }

const timed_signal *timed_find_signal(const timed_model *m, const char *name) {
    vec_each (signal, &m->signals)
        if (strcmp(signal->name, name) == 0) return signal;
    return NULL;
}

void timed_take_positive_time(timed_model *m) {
    m->step_clock = timed_add_clock(m, "$step");
    timed_statement parts[] = {timed_test_clock(m, m->step_clock, TIMED_GT, rational_whole(0)),
                               timed_reset(m, m->step_clock, rational_whole(0)), m->step};
    m->step = timed_sequence(m, parts, COUNT_OF(parts));
}

/* A sequence or a choice, without the parts that change nothing in it. */
static timed_statement list(timed_model *m, timed_statement neutral, const timed_statement *parts, size_t count) {
    u32_vec kept = {0};
    for (size_t i = 0; i < count; i++)
        if (parts[i] != neutral) vec_push(m->pool, &kept, parts[i]);
    if (kept.count < 2) return kept.count ? kept.at[0] : neutral;
    return add(m, (timed_statement_node){
                      .kind = m->statements.at[neutral].kind, .parts = kept.at, .count = (uint32_t)kept.count});
}

timed_statement timed_sequence(timed_model *m, const timed_statement *parts, size_t count) {
    return list(m, TIMED_SKIP, parts, count);
}

timed_statement timed_then(timed_model *m, timed_statement first, timed_statement second) {
    return first == TIMED_BLOCK ? first : timed_sequence(m, (timed_statement[]){first, second}, 2);
}

timed_statement timed_choice(timed_model *m, const timed_statement *parts, size_t count) {
    return list(m, TIMED_BLOCK, parts, count);
}

timed_statement timed_either(timed_model *m, timed_statement a, timed_statement b) {
    return timed_choice(m, (timed_statement[]){a, b}, 2);
}

timed_statement timed_case(timed_model *m, timed_expr index, const timed_statement *parts, size_t count) {
    while (count > 1 && parts[count - 1] == parts[count - 2]) count--;
    if (count < 2) return count ? parts[0] : TIMED_BLOCK;
    const timed_expr_node *known = &m->exprs.at[index];
    if (known->op == TIMED_NUMBER) return parts[(uint64_t)known->value < count ? (size_t)known->value : count - 1];
    return add(m, (timed_statement_node){.kind = TIMED_CASE,
                                         .expr = index,
                                         .parts = pool_copy(m->pool, parts, count, sizeof *parts),
                                         .count = (uint32_t)count});
}

timed_statement timed_if(timed_model *m, timed_expr condition, timed_statement then, timed_statement otherwise) {
    return timed_case(m, condition, (timed_statement[]){otherwise, then}, 2);
}

timed_statement timed_assume(timed_model *m, timed_expr condition) {
    if (m->exprs.at[condition].op == TIMED_NUMBER) return m->exprs.at[condition].value ? TIMED_SKIP : TIMED_BLOCK;
    return add(m, (timed_statement_node){.kind = TIMED_ASSUME, .expr = condition});
}

timed_statement timed_assign(timed_model *m, timed_variable_id variable, timed_expr value) {
    return add(m, (timed_statement_node){.kind = TIMED_ASSIGN, .target = variable, .expr = value});
}

timed_statement timed_assign_any(timed_model *m, timed_variable_id variable) {
    timed_variable v = m->variables.at[variable];
    if (v.high - v.low >= MOST_FREE_VALUES)
        fail_at(m->pool, NOWHERE, "'%s' is free and has more than %d values", v.name, MOST_FREE_VALUES);
    u32_vec parts = {0};
    for (int64_t value = v.low; value <= v.high; value++)
        vec_push(m->pool, &parts, timed_assign(m, variable, timed_number(m, value)));
    return timed_choice(m, parts.at, parts.count);
}

timed_statement timed_test(timed_model *m, timed_comparison comparison) {
    timed_constraint_id constraints[2];
    timed_statement tests[2];
    size_t count = timed_add_constraints(m, comparison, constraints);
    for (size_t i = 0; i < count; i++)
        tests[i] = add(m, (timed_statement_node){.kind = TIMED_TEST, .target = constraints[i]});
    return timed_sequence(m, tests, count);
}

timed_statement timed_test_clock(timed_model *m, timed_clock clock, timed_relation relation, rational bound) {
    timed_summand alone = {rational_whole(1), clock};
    return timed_test(m, (timed_comparison){.sum = &alone, .count = 1, .relation = relation, .bound = bound});
}

timed_statement timed_reset(timed_model *m, timed_clock clock, rational value) {
    return add(m, (timed_statement_node){.kind = TIMED_RESET, .target = clock, .value = value});
}

timed_statement timed_note(timed_model *m, const char *note) {
    return add(m, (timed_statement_node){.kind = TIMED_NOTE, .text = note});
}

timed_statement timed_error(timed_model *m, place where, const char *message) {
    return add(m, (timed_statement_node){.kind = TIMED_ERROR, .text = message, .where = where});
}
