/* Compiles the code of a block between two waits. Each statement is compiled with what follows it, which a wait drops:
 * it stores the block's location instead. Loops are unrolled, and one that goes round too often is an error. */
#include "timed/verilog/code.h"

#include <string.h>

enum { MOST_ROUNDS = 256, MOST_INNER_ROUNDS = 32, MOST_ROUNDS_THAT_MAY_WAIT = 16 };
enum { DEEPEST_ENDLESS_LOOP = 1000 }; /* in statements, where `always` or `forever` gets no further round */

typedef struct {
    flat_design *flat;
    timed_model *model;
    process *block;
    translator translator;
    unsigned loops; /* that do not wait, around the statement */
} coder;

static timed_statement run(coder *c, const verilog_statement *s, timed_statement next);

static timed_statement branch(coder *c, const syntax *condition, timed_statement then, timed_statement otherwise) {
    timed_expr holds = translate_condition(&c->translator, condition);
    timed_statement checks = translate_before(&c->translator);
    return timed_then(c->model, checks, timed_if(c->model, holds, then, otherwise));
}

static timed_statement run_parts(coder *c, const verilog_statement *s, size_t first, timed_statement next) {
    if (s->name) verilog_waypoint(c->block, s)->exit = next;
    size_t end = first;
    while (end < s->parts.count && !s->parts.at[end++]->always_waits) continue;
    while (end > first) {
        size_t start = end;
        while (start > first && !s->parts.at[start - 1]->may_leave) start--;
        u32_vec plain = {0};
        for (size_t i = start; i < end; i++) vec_push(c->flat->pool, &plain, run(c, s->parts.at[i], TIMED_SKIP));
        vec_push(c->flat->pool, &plain, next);
        next = timed_sequence(c->model, plain.at, plain.count);
        if (start > first) next = run(c, s->parts.at[--start], next);
        end = start;
    }
    return next;
}

static bool may_assign(const verilog_statement *s, const char *name) {
    bool found = s->target &&
                 (s->target->kind != SYNTAX_NAME ? s->target->kind == SYNTAX_CONCAT : !strcmp(s->target->text, name));
    vec_each (part, &s->parts) found = found || may_assign(*part, name);
    return found;
}

/* Runs the head of a `for` with its counter as a constant. -1 if that does not tell how often it goes round. */
static int rounds_of_for(coder *c, const verilog_statement *s) {
    const verilog_statement *first = s->initialiser, *body = s->parts.at[0]->parts.at[0],
                            *advance = s->parts.at[0]->parts.at[1];
    const char *name = first->target->text;
    bool has_counter = first->target->kind == SYNTAX_NAME && advance->target->kind == SYNTAX_NAME &&
                       !strcmp(advance->target->text, name);
    if (!has_counter || may_assign(body, name)) return -1;
    translator t = translator_of(c->flat->design, c->model, c->block->scope);
    design_signal *counter =
        &c->flat->design->signals.at[translate_part(&t, first->target).signal - t.design->signals.at];
    timed_expr variable = counter->value, goes_on = TIMED_TRUE;
    int rounds = -1;
    while (goes_on == TIMED_TRUE && rounds < MOST_ROUNDS) {
        counter->value = translate_assigned(&t, (++rounds ? advance : first)->value, counter->type);
        goes_on = translate_condition(&t, s->value);
    }
    counter->value = variable;
    return goes_on == TIMED_FALSE ? rounds : -1;
}

/* How often a loop may go round in one step. */
static int most_rounds(coder *c, const verilog_statement *s) {
    const verilog_statement *body = s->parts.at[0];
    if (body->always_waits) return 1;
    int64_t known = s->initialiser ? rounds_of_for(c, s) : -1;
    if (s->kind == STATEMENT_REPEAT) {
        translator t = translator_of(c->flat->design, c->model, c->block->scope);
        timed_expr count = translate_as(&t, s->value, translate_type(&t, s->value));
        known = c->model->exprs.at[count].high;
    }
    if (known >= 0 && known <= MOST_ROUNDS) return (int)known;
    return body->may_leave ? MOST_ROUNDS_THAT_MAY_WAIT : c->loops ? MOST_INNER_ROUNDS : MOST_ROUNDS;
}

static timed_statement run_rounds(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    const verilog_statement *body = s->parts.at[0];
    int rounds = most_rounds(c, s);
    timed_expr goes_on =
        s->kind == STATEMENT_WHILE && s->value ? translate_condition(&c->translator, s->value) : TIMED_TRUE;
    timed_statement checks = translate_before(&c->translator), count = TIMED_SKIP;
    if (s->kind == STATEMENT_REPEAT) {
        timed_variable_id left = verilog_waypoint(c->block, s)->memory;
        goes_on = timed_read(m, left);
        count = timed_assign(m, left, timed_binary(m, TIMED_SUBTRACT, goes_on, TIMED_TRUE));
    }
    c->loops++;
    timed_statement plain = body->may_leave ? TIMED_SKIP : run(c, body, TIMED_SKIP);
    timed_statement round = timed_error(m, s->where, "this loop goes round too often without waiting");
    for (;; rounds--) {
        timed_statement loop = timed_then(m, checks, timed_if(m, goes_on, round, next));
        bool is_long_enough =
            !s->value && m->statements.at[loop].depth > m->statements.at[next].depth + DEEPEST_ENDLESS_LOOP;
        if (!rounds || is_long_enough) return c->loops--, loop;
        round = SEQUENCE(m, count, plain, body->may_leave ? run(c, body, loop) : loop);
    }
}

static timed_statement run_repeat(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    timed_expr count = translate_as(&c->translator, s->value, translate_type(&c->translator, s->value));
    count = timed_if_else(m, timed_binary(m, TIMED_LESS, count, TIMED_FALSE), TIMED_FALSE, count);
    timed_statement checks = translate_before(&c->translator),
                    set = timed_assign(m, verilog_waypoint(c->block, s)->memory, count);
    return SEQUENCE(m, checks, set, run_rounds(c, s, next));
}

static timed_expr matches(coder *c, const verilog_statement *s, timed_expr value, const syntax *label,
                          value_type type) {
    timed_model *m = c->model;
    word_literal literal =
        s->has_wildcards && label->kind == SYNTAX_NUMBER ? word_of_literal(m->pool, label) : (word_literal){0};
    if (!literal.wildcards) return timed_binary(m, TIMED_EQUAL, value, translate_as(&c->translator, label, type));
    int64_t own = word_mask(literal.type.width), cared = word_mask(type.width) & ~(literal.wildcards & own);
    value = timed_binary(m, TIMED_BIT_AND, value, timed_number(m, cared));
    return timed_binary(m, TIMED_EQUAL, value, timed_number(m, literal.value & own));
}

static timed_statement run_case(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    translator *t = &c->translator;
    value_type type = translate_type(t, s->value);
    timed_statement chosen = next;
    vec_each (item, &s->parts) {
        if (!(*item)->labels.count) chosen = run(c, *item, next);
        vec_each (label, &(*item)->labels) type = type_of_both(type, translate_type(t, *label));
    }
    timed_expr value = translate_as(t, s->value, type);
    timed_statement checks = translate_before(t);
    for (size_t i = s->parts.count; i--;) {
        const verilog_statement *item = s->parts.at[i];
        if (!item->labels.count) continue;
        timed_statement taken = run(c, item, next);
        u32_vec hits = {0};
        vec_each (label, &item->labels) vec_push(m->pool, &hits, matches(c, s, value, *label, type));
        chosen = timed_if(m, design_any(m, hits.at, hits.count), taken, chosen);
        chosen = timed_then(m, translate_before(t), chosen);
    }
    return timed_then(m, checks, chosen);
}

static timed_statement run_assignment(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    translator *t = &c->translator;
    if (map_find(&c->block->absorbed, (uintptr_t)s)) return next;
    timed_expr value = translate_assigned(t, s->value, translate_type(t, s->target));
    if (!s->parts.count) return timed_then(m, verilog_store(c->flat, t, s->target, value, s->nonblocking), next);
    timed_statement checks = translate_before(t), hold = timed_assign(m, verilog_waypoint(c->block, s)->memory, value);
    return SEQUENCE(m, checks, hold, run(c, s->parts.at[0], next));
}

/* A block that disables what it is in goes on after that. Another block is sent there, and runs in a step of its own.
 */
static timed_statement run_disable(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    for (const remainder_of_block *r = verilog_waypoint(c->block, s)->after; r; r = r->outer)
        if (r->whole->name && !strcmp(r->whole->name, s->name)) return verilog_waypoint(c->block, r->whole)->exit;
    vec_each (other, &c->flat->processes)
        vec_each (point, &other->waypoints) {
            const verilog_statement *named = point->statement;
            if (other->scope != c->block->scope || named->kind != STATEMENT_BLOCK || strcmp(named->name, s->name) != 0)
                continue;
            if (other == c->block || other->is_logic) return next;
            timed_expr at = timed_read(m, other->location),
                       inside = timed_binary(m, TIMED_AT_MOST, timed_number(m, point->location), at);
            inside = timed_and(m, inside, timed_binary(m, TIMED_LESS, at, timed_number(m, point->woken)));
            return timed_then(m, timed_if(m, inside, design_set(m, other->location, point->woken), TIMED_SKIP), next);
        }
    fail_at(m->pool, s->where, "the module has no block named '%s'", s->name);
}

static timed_statement run(coder *c, const verilog_statement *s, timed_statement next) {
    timed_model *m = c->model;
    if (!s->may_leave && next != TIMED_SKIP) return timed_then(m, run(c, s, TIMED_SKIP), next);
    const waypoint *point = verilog_waypoint(c->block, s);
    timed_statement stop = s->kind >= STATEMENT_DELAY ? design_set(m, c->block->location, point->location) : TIMED_SKIP;
    switch (s->kind) {
    case STATEMENT_BLOCK: return run_parts(c, s, 0, next);
    case STATEMENT_ASSIGN: return run_assignment(c, s, next);
    case STATEMENT_IF: {
        timed_statement then = run(c, s->parts.at[0], next);
        return branch(c, s->value, then, run(c, s->parts.at[1], next));
    }
    case STATEMENT_CASE: return run_case(c, s, next);
    case STATEMENT_WHILE: return run_rounds(c, s, next);
    case STATEMENT_REPEAT: return run_repeat(c, s, next);
    case STATEMENT_TRIGGER: {
        timed_variable_id count =
            c->flat->variables.at[translate_part(&c->translator, s->target).signal - c->flat->design->signals.at].id;
        return timed_assign(m, count, timed_binary(m, TIMED_ADD, timed_read(m, count), TIMED_TRUE));
    }
    case STATEMENT_DISABLE: return run_disable(c, s, next);
    case STATEMENT_DELAY: return timed_then(m, stop, timed_reset(m, c->block->clock, rational_whole(0)));
    case STATEMENT_EVENT: return timed_then(m, stop, point->sample);
    default: return branch(c, s->value, next, stop);
    }
}

static coder coder_of(flat_design *f, process *block) {
    return (coder){f, f->model, block, translator_of(f->design, f->model, block->scope), 0};
}

static timed_statement resume(coder *c, const remainder_of_block *rest) {
    timed_model *m = c->model;
    if (!rest) return design_set(m, c->block->location, LOCATION_ENDED);
    const verilog_statement *s = rest->whole;
    timed_statement next = resume(c, rest->outer);
    if (s->kind == STATEMENT_BLOCK) return run_parts(c, s, rest->next, next);
    if (s->kind != STATEMENT_ASSIGN) return run_rounds(c, s, next);
    timed_variable_id held = verilog_waypoint(c->block, s)->memory;
    timed_statement store = verilog_store(c->flat, &c->translator, s->target, timed_read(m, held), false);
    return SEQUENCE(m, store, design_set(m, held, 0), next);
}

timed_statement verilog_code_after(flat_design *f, process *block, const remainder_of_block *rest) {
    coder c = coder_of(f, block);
    return resume(&c, rest);
}

timed_statement verilog_code_from_beginning(flat_design *f, process *block) {
    coder c = coder_of(f, block);
    return run(&c, block->body, resume(&c, NULL));
}

timed_statement verilog_compile_function(flat_design *f, process *block) {
    coder c = coder_of(f, block);
    return run(&c, block->function, TIMED_SKIP);
}
