/* Writes a timed certificate. */
#include <inttypes.h>

#include "certs/certificate.h"
#include "timed/certificate/certificate.h"

static void put_list(text *t, const uint32_t *items, size_t count) {
    text_next_number(t, count);
    for (size_t i = 0; i < count; i++) text_next_number(t, items[i]);
}

static void put_expression(text *t, const timed_expr_node *e) {
    static const char *const words[] = {
        [TIMED_NUMBER] = "num",   [TIMED_VARIABLE] = "var", [TIMED_SELECT] = "select", [TIMED_ADD] = "add",
        [TIMED_SUBTRACT] = "sub", [TIMED_MULTIPLY] = "mul", [TIMED_DIVIDE] = "div",    [TIMED_REMAINDER] = "rem",
        [TIMED_BIT_AND] = "and",  [TIMED_BIT_OR] = "or",    [TIMED_BIT_XOR] = "xor",   [TIMED_EQUAL] = "eq",
        [TIMED_LESS] = "lt",      [TIMED_AT_MOST] = "le"};
    text_printf(t, "%s %" PRId64, words[e->op], e->count ? e->operands[0] : e->value);
    if (e->op == TIMED_SELECT)
        put_list(t, e->operands + 1, e->count - 1);
    else if (e->count)
        text_next_number(t, e->operands[1]);
    text_char(t, '\n');
}

static void put_constraint(text *t, const timed_constraint *c, rational ticks) {
    text_printf(t, "%s %" PRId64 " %u", c->strict ? "lt" : "le", rational_multiply(t->pool, c->bound, ticks).numerator,
                c->count);
    for (uint32_t i = 0; i < c->count; i++)
        text_printf(t, " %" PRId64 " %u", c->terms[i].coefficient, c->terms[i].clock);
    text_char(t, '\n');
}

static void put_statement(text *t, const timed_statement_node *s, rational ticks) {
    switch (s->kind) {
    case TIMED_NOTE:
    case TIMED_SEQUENCE: text_put(t, "seq"), put_list(t, s->parts, s->count); break;
    case TIMED_ERROR:
    case TIMED_CHOICE: text_put(t, "choice"), put_list(t, s->parts, s->count); break;
    case TIMED_CASE: text_printf(t, "case %u", s->expr), put_list(t, s->parts, s->count); break;
    case TIMED_ASSUME: text_printf(t, "assume %u", s->expr); break;
    case TIMED_ASSIGN: text_printf(t, "set %u %u", s->target, s->expr); break;
    case TIMED_TEST: text_printf(t, "test %u", s->target); break;
    case TIMED_RESET:
        text_printf(t, "reset %u %" PRId64, s->target, rational_multiply(t->pool, s->value, ticks).numerator);
        break;
    }
    text_char(t, '\n');
}

static void put_name(text *t, const char *name) {
    write_string(t, name ? name : "");
    text_char(t, '\n');
}

const char *timed_claim_text(pool *p, const timed_model *m, const timed_goal *goal) {
    text t = {.pool = p};
    rational ticks = rational_whole(timed_ticks_per_unit(p, m));
    text_printf(&t, "model %" PRId64 "\nvariables %zu\n", ticks.numerator, m->variables.count);
    vec_each (v, &m->variables) {
        text_printf(&t, "%" PRId64 " %" PRId64 " %d", v->low, v->high, !v->transient);
        put_name(&t, v->name);
    }
    text_printf(&t, "clocks %zu\n", m->clocks.count - 1);
    for (size_t x = 1; x < m->clocks.count; x++) {
        text line = {.pool = p};
        put_name(&line, m->clocks.at[x]);
        text_put(&t, line.at + 1); /* without the blank before a string */
    }
    text_printf(&t, "expressions %zu\n", m->exprs.count);
    vec_each (e, &m->exprs) put_expression(&t, e);
    text_printf(&t, "constraints %zu\n", m->constraints.count);
    vec_each (c, &m->constraints) put_constraint(&t, c, ticks);
    text_printf(&t, "statements %zu\n", m->statements.count);
    vec_each (s, &m->statements) put_statement(&t, s, ticks);
    text_printf(&t, "invariants %zu\n", m->invariants.count);
    vec_each (i, &m->invariants) text_printf(&t, "%u %u\n", i->when, i->constraint);
    text_printf(&t, "urgent %u\nstart %u\nstep %u\n", m->urgent, m->start, m->step);
    if (goal->kind == TIMED_NEVER)
        text_printf(&t, "never %u", goal->conditions.at[0]);
    else
        text_put(&t, "finitely"), put_list(&t, goal->conditions.at, goal->conditions.count);
    text_char(&t, '\n');
    return t.at;
}

bool timed_is_certified(const timed_answer *answer) {
    if (answer->verdict == TIMED_FAILS) return answer->run.steps.count && !answer->run.delays_vary;
    return answer->verdict == TIMED_HOLDS && answer->evidence;
}

static void put_run(text *t, const timed_model *m, const timed_run *run) {
    rational ticks = rational_whole(timed_ticks_per_unit(t->pool, m));
    text_printf(t, "fails %zu %zu\n", run->steps.count, run->loop);
    vec_each (step, &run->steps) {
        rational delay = rational_multiply(t->pool, step->delay, ticks);
        text_printf(t, "%" PRId64 " %" PRId64 " %u\n", delay.numerator, delay.denominator, step->move);
    }
}

text timed_certificate_text(pool *p, const timed_part *parts, size_t count) {
    text t = {.pool = p};
    text_printf(&t, TIMED_CERTIFICATE_HEADER "\nparts %zu\n", count);
    for (size_t i = 0; i < count; i++) {
        const timed_answer *answer = parts[i].answer;
        const timed_model *m = answer->split ? answer->split : parts[i].model;
        text_put(&t, "part");
        put_name(&t, parts[i].name);
        text_put(&t, timed_claim_text(p, m, parts[i].goal));
        if (!timed_is_certified(answer))
            text_put(&t, "uncertified\n");
        else if (answer->verdict == TIMED_FAILS)
            put_run(&t, m, &answer->run);
        else
            text_put(&t, answer->evidence);
    }
    text_put(&t, "end-of-certificate\n");
    return t;
}
