/* Makes a process of each `initial` and `always` block: a location, a clock for its delays, and for each location the
 * step that the block takes from it. An event control compares the values at the end of a step with a sample, which is
 * taken when the step begins or when the block arrives, and moves the block to a location in which it is awake. */
#include "timed/verilog/code.h"

typedef struct {
    u32_vec samples, changes;
} watch;

static void watch_value(timed_model *m, watch *w, timed_expr value, edge_kind edge) {
    if (edge != ANY_CHANGE) value = word_unsigned(m, value, 1);
    const timed_expr_node *range = &m->exprs.at[value];
    timed_variable_id sample = timed_add_variable(
        m, (timed_variable){"$sample", range->low < 0 ? range->low : 0, range->high > 0 ? range->high : 0, true});
    timed_expr was = timed_read(m, sample);
    vec_push(m->pool, &w->samples, timed_assign(m, sample, value));
    vec_push(m->pool, &w->changes,
             edge == RISING_EDGE    ? timed_binary(m, TIMED_LESS, was, value)
             : edge == FALLING_EDGE ? timed_binary(m, TIMED_LESS, value, was)
                                    : timed_not(m, timed_binary(m, TIMED_EQUAL, was, value)));
}

static void prepare_event(flat_design *f, translator *t, waypoint *point) {
    timed_model *m = f->model;
    watch w = {0};
    vec_each (read, &point->sensitivity)
        watch_value(m, &w, timed_read(m, f->variables.at[read->position].id), ANY_CHANGE);
    vec_each (term, &point->statement->terms) {
        t->read.count = 0;
        timed_expr value = translate_as(t, term->value, translate_type(t, term->value));
        vec_push(f->pool, &w.samples, translate_before(t));
        const flat_variable *first = t->read.count ? &f->variables.at[t->read.at[0].position] : NULL;
        if (first && first->type == TYPE_EVENT) {
            if (term->edge || (term->value->kind != SYNTAX_MEMBER && term->value->parts.count))
                fail_at(f->pool, term->value->where, "an event has no value and no edges; write @(NAME)");
            value = timed_read(m, first->id);
        }
        watch_value(m, &w, value, term->edge);
    }
    point->sample = timed_sequence(m, w.samples.at, w.samples.count);
    point->happened = design_any(m, w.changes.at, w.changes.count);
}

static void prepare(flat_design *f, process *block) {
    timed_model *m = f->model;
    translator t = translator_of(f->design, m, block->scope);
    const verilog_statement *inner = block->body->parts.at[0];
    const char *kind = block->body->kind == STATEMENT_WHILE ? "always" : "initial";
    block->name = inner->kind == STATEMENT_BLOCK && inner->name
                      ? pool_printf(f->pool, "%s%s", block->scope, inner->name)
                      : pool_printf(f->pool, "%s%s%zu", block->scope, kind, block->body->where.line);
    block->location = design_kept(m, block->name, block->locations - 1);
    vec_each (point, &block->waypoints) {
        const verilog_statement *s = point->statement;
        if (s->kind == STATEMENT_DELAY && !block->clock) block->clock = timed_add_clock(m, block->name);
        if (s->kind == STATEMENT_EVENT) prepare_event(f, &t, point);
        if (s->kind == STATEMENT_ASSIGN)
            point->memory = verilog_word_variable(m, "$held", translate_type(&t, s->target), false);
        if (s->kind == STATEMENT_REPEAT)
            point->memory = design_kept(m, "$rounds", word_mask(translate_type(&t, s->value).width));
    }
}

static timed_expr is_awake(flat_design *f, const process *block) {
    timed_model *m = f->model;
    translator t = translator_of(f->design, m, block->scope);
    timed_expr *awake = NEW_ARRAY(f->pool, timed_expr, block->locations);
    awake[LOCATION_BEGINNING] = TIMED_TRUE;
    vec_each (point, &block->waypoints) {
        if (point->woken) awake[point->woken] = TIMED_TRUE;
        if (point->statement->kind == STATEMENT_WAIT)
            awake[point->location] = translate_condition(&t, point->statement->value);
    }
    return timed_select(m, timed_read(m, block->location), awake, block->locations);
}

typedef enum { BEGINS_WITH_NOTHING, BEGINS_WAITING, BEGINS_RUNNING } beginning;

/* @* first runs its statement, as `always_comb` does. */
static beginning beginning_of(const process *block, const verilog_statement *s, const waypoint **skipped) {
    if (map_find(&block->absorbed, (uintptr_t)s)) return BEGINS_WITH_NOTHING;
    if (s->kind == STATEMENT_EVENT && !s->terms.count) *skipped = verilog_waypoint(block, s);
    if (s->kind == STATEMENT_DELAY || s->kind == STATEMENT_EVENT) return BEGINS_WAITING;
    bool is_endless = s->kind == STATEMENT_WHILE && !s->value;
    if (s->kind != STATEMENT_BLOCK && !is_endless) return BEGINS_RUNNING;
    vec_each (part, &s->parts) {
        beginning first = beginning_of(block, *part, skipped);
        if (first != BEGINS_WITH_NOTHING) return first;
    }
    return is_endless ? BEGINS_RUNNING : BEGINS_WITH_NOTHING;
}

static void add_steps(flat_design *f, process *block, step_parts *parts) {
    timed_model *m = f->model;
    pool *p = f->pool;
    translator t = translator_of(f->design, m, block->scope);
    size_t count = block->locations;
    timed_statement *actions = NEW_ARRAY(p, timed_statement, 3 * count), *before = actions + count,
                    *after = before + count;
    for (size_t i = 0; i < count; i++) actions[i] = TIMED_BLOCK;
    actions[LOCATION_BEGINNING] = verilog_code_from_beginning(f, block);
    vec_each (point, &block->waypoints) {
        const verilog_statement *s = point->statement;
        if (!point->woken && s->kind < STATEMENT_DELAY) continue;
        timed_statement code = verilog_code_after(f, block, point->after);
        if (point->woken) actions[point->woken] = code;
        if (s->kind == STATEMENT_EVENT) {
            before[point->location] = point->sample;
            after[point->location] =
                timed_if(m, point->happened, design_set(m, block->location, point->woken), TIMED_SKIP);
        } else if (s->kind == STATEMENT_WAIT) {
            actions[point->location] = timed_if(m, translate_condition(&t, s->value), code, TIMED_BLOCK);
            after[point->location] = translate_before(&t);
        } else if (s->kind == STATEMENT_DELAY) {
            delay_tests tests = verilog_delay_tests(&t, s->delay, block->clock,
                                                    timed_is(m, block->location, point->location), block->name);
            actions[point->location] =
                timed_then(m, tests.is_zero ? timed_assume(m, timed_not(m, parts->awake)) : tests.may_end, code);
            vec_push(p, &parts->not_due, tests.may_last);
        }
    }
    const waypoint *skipped = NULL;
    bool runs = beginning_of(block, block->body, &skipped) == BEGINS_RUNNING;
    vec_push(p, &parts->start,
             runs || skipped ? design_set(m, block->location, skipped ? skipped->woken : LOCATION_BEGINNING)
                             : actions[LOCATION_BEGINNING]);
    timed_expr at = timed_read(m, block->location);
    vec_push(p, &parts->actions, timed_case(m, at, actions, count));
    vec_push(p, &parts->before, timed_case(m, at, before, count));
    vec_push(p, &parts->after, timed_case(m, at, after, count));
}

void verilog_compile_blocks(flat_design *f, step_parts *parts) {
    u32_vec awake = {0};
    vec_each (block, &f->processes) {
        if (block->is_logic) continue;
        prepare(f, block);
        vec_push(f->pool, &awake, is_awake(f, block));
    }
    parts->awake = design_any(f->model, awake.at, awake.count);
    vec_each (block, &f->processes)
        if (!block->is_logic) add_steps(f, block, parts);
}
