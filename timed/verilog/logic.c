/* Compiles continuous assignments. They settle at the end of every step, in the order of their dependencies. One with a
 * delay is inertial: it drives the value that it holds, and takes a new one when that has lasted for the delay. */
#include "timed/verilog/flat.h"

typedef struct {
    place where;
    signal_bits_vec reads, writes;
    timed_statement at_start; /* gives it the value that its inputs ask for */
    timed_statement in_step;
    /* It follows its inputs only later, and so may be part of a loop. It then starts with any value. */
    bool lags;
    u32_vec held;
} logic_item;
typedef VEC(logic_item) logic_items;

static void add_delay(flat_design *f, translator *t, const flat_assignment *a, timed_variable_id held, timed_expr value,
                      timed_statement checks, step_parts *parts, u32_vec *watches) {
    timed_model *m = f->model;
    timed_variable same = m->variables.at[held];
    timed_variable_id pending = design_kept(m, "$pending", 1), next = timed_add_variable(m, same);
    timed_clock clock = timed_add_clock(m, pool_printf(f->pool, "%s$delay%zu", same.name, m->clocks.count));
    timed_expr is_pending = timed_read(m, pending);
    delay_tests tests = verilog_delay_tests(t, a->delay, clock, is_pending, same.name);
    timed_statement cancel = design_set(m, pending, 0), schedule = design_set(m, pending, 1);
    cancel = timed_then(m, cancel, design_set(m, next, 0));
    schedule = timed_then(m, schedule, timed_assign(m, next, value));
    schedule = timed_then(m, schedule, timed_reset(m, clock, rational_whole(0)));
    timed_expr is_scheduled = timed_and(m, is_pending, timed_binary(m, TIMED_EQUAL, value, timed_read(m, next)));
    timed_expr is_held = timed_binary(m, TIMED_EQUAL, value, timed_read(m, held));
    vec_push(f->pool, watches,
             timed_then(m, checks, timed_if(m, is_held, cancel, timed_if(m, is_scheduled, TIMED_SKIP, schedule))));
    timed_statement take = SEQUENCE(m, tests.may_end, timed_assign(m, held, timed_read(m, next)), cancel);
    vec_push(f->pool, &parts->actions, timed_if(m, is_pending, take, TIMED_BLOCK));
    vec_push(f->pool, &parts->not_due, tests.may_last);
}

static logic_item item_of(flat_design *f, const flat_assignment *a, step_parts *parts, u32_vec *watches) {
    timed_model *m = f->model;
    translator left = translator_of(f->design, m, a->target.scope), right = translator_of(f->design, m, a->value.scope);
    value_type type;
    signal_parts targets = verilog_target(&left, a->target.syntax, &type);
    timed_expr value = translate_assigned(&right, a->value.syntax, type);
    timed_statement checks = translate_before(&right);
    logic_item item = {.where = a->where, .reads = right.read, .lags = a->delay.least != NULL};
    vec_each (part, &targets) vec_push(f->pool, &item.writes, translate_bits_of(&left, *part));
    if (!item.lags) {
        item.at_start = item.in_step = timed_then(m, checks, verilog_store(f, &left, a->target.syntax, value, false));
        return item;
    }
    timed_variable_id held = verilog_word_variable(m, targets.at[0].signal->name, type, false);
    vec_push(f->pool, &item.held, held);
    item.in_step = verilog_store(f, &left, a->target.syntax, timed_read(m, held), false);
    item.at_start = SEQUENCE(m, checks, timed_assign(m, held, value), item.in_step);
    add_delay(f, &right, a, held, value, checks, parts, watches);
    return item;
}

static logic_item item_of_function(flat_design *f, process *block) {
    logic_item item = {block->body->where, block->reads, block->writes, verilog_compile_function(f, block),
                       .lags = !block->is_logic};
    if (block->is_logic) item.in_step = item.at_start;
    vec_each (written, &block->writes) vec_push(f->pool, &item.held, f->variables.at[written->position].id);
    return item;
}

static bool is_ready(const logic_item *item, const int64_t *unsettled, bool at_start) {
    if (item->lags && !at_start) return true;
    vec_each (read, &item->reads)
        if (unsettled[read->position] & read->mask) return false;
    return true;
}

static void settle(flat_design *f, logic_items items, bool at_start, u32_vec *into) {
    int64_t *unsettled = NEW_ARRAY(f->pool, int64_t, f->variables.count + 1);
    bool *done = NEW_ARRAY(f->pool, bool, items.count + 1);
    vec_each (item, &items)
        vec_each (written, &item->writes) unsettled[written->position] |= written->mask;
    for (size_t left = items.count; left; left--) {
        size_t ready = items.count, lagging = items.count, waiting = 0;
        for (size_t i = 0; i < items.count && ready == items.count; i++) {
            if (done[i]) continue;
            if (is_ready(&items.at[i], unsettled, at_start)) ready = i;
            if (items.at[i].lags && lagging == items.count) lagging = i;
            waiting = i;
        }
        bool in_loop = ready == items.count;
        if (in_loop && lagging == items.count)
            fail_at(f->pool, items.at[waiting].where,
                    "this depends on a loop of continuous assignments with no delay, which is outside the subset");
        const logic_item *item = &items.at[in_loop ? lagging : ready];
        for (size_t i = 0; in_loop && i < item->held.count; i++)
            vec_push(f->pool, into, timed_assign_any(f->model, item->held.at[i]));
        vec_push(f->pool, into, at_start && !in_loop ? item->at_start : item->in_step);
        vec_each (written, &item->writes) unsettled[written->position] &= ~written->mask;
        done[item - items.at] = true;
        pool_poll(f->pool);
    }
}

void verilog_compile_logic(flat_design *f, step_parts *parts) {
    logic_items items = {0};
    u32_vec watches = {0};
    vec_each (a, &f->assignments) vec_push(f->pool, &items, item_of(f, a, parts, &watches));
    vec_each (block, &f->processes)
        if (block->function) vec_push(f->pool, &items, item_of_function(f, block));
    settle(f, items, false, &parts->after);
    settle(f, items, true, &parts->start);
    timed_statement watch = timed_sequence(f->model, watches.at, watches.count);
    vec_push(f->pool, &parts->start, watch);
    vec_push(f->pool, &parts->after, watch);
    if (watches.count)
        vec_push(f->pool, &f->design->assumptions,
                 "a continuous assignment with a delay starts settled, with the inputs 0");
}
