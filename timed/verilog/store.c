/* What blocks and continuous assignments have in common: the left side of an assignment, and delays. */
#include "timed/verilog/flat.h"

static void add_parts(translator *t, const syntax *target, signal_parts *parts) {
    if (target->kind == SYNTAX_CONCAT) {
        for (size_t i = target->parts.count; i--;) add_parts(t, target->parts.at[i], parts);
        return;
    }
    signal_part part = translate_part(t, target);
    if (!signal_varies(part.signal))
        fail_at(t->model->pool, target->where, "the parameter '%s' cannot be assigned", part.signal->name);
    vec_push(t->model->pool, parts, part);
}

signal_parts verilog_target(translator *t, const syntax *target, value_type *type) {
    signal_parts parts = {0};
    add_parts(t, target, &parts);
    *type = translate_type(t, target);
    return parts;
}

timed_variable_id verilog_word_variable(timed_model *m, const char *name, value_type type, bool transient) {
    int64_t mask = word_mask(type.width), half = type.is_signed ? mask / 2 + 1 : 0;
    return timed_add_variable(m, (timed_variable){name, -half, mask - half, transient});
}

timed_expr verilog_merged(timed_model *m, timed_expr old, timed_expr mask, timed_expr bits) {
    return timed_binary(m, TIMED_ADD, bits,
                        timed_binary(m, TIMED_SUBTRACT, old, timed_binary(m, TIMED_BIT_AND, old, mask)));
}

static timed_statement store_part(flat_design *f, signal_part part, timed_expr value, place where, bool nonblocking) {
    timed_model *m = f->model;
    const design_signal *s = part.signal;
    const flat_variable *v = &f->variables.at[s - f->design->signals.at];
    timed_statement first = TIMED_SKIP;
    if (s->unset && !v->driven && !part.whole)
        first = timed_if(
            m, s->unset,
            timed_error(m, where,
                        pool_printf(f->pool, "bits of '%s' are assigned before it has a value; give it one", s->name)),
            TIMED_SKIP);
    if (s->unset && !v->driven && part.whole && !nonblocking) first = design_set(m, v->is_set, 1);
    if (part.whole && !nonblocking)
        return timed_then(m, first, timed_assign(m, v->id, word_wrapped(m, value, s->type)));
    timed_expr weight = word_power_of_two(m, part.offset, s->type.width - part.width);
    timed_expr mask = timed_binary(m, TIMED_MULTIPLY, timed_number(m, word_mask(part.width)), weight);
    timed_expr bits = timed_binary(m, TIMED_MULTIPLY, word_unsigned(m, value, part.width), weight);
    if (!nonblocking)
        return timed_then(m, first,
                          timed_assign(m, v->id, word_wrapped(m, verilog_merged(m, s->value, mask, bits), s->type)));
    first = timed_then(m, first, timed_assign(m, v->update, verilog_merged(m, timed_read(m, v->update), mask, bits)));
    return timed_then(
        m, first, timed_assign(m, v->update_mask, timed_binary(m, TIMED_BIT_OR, timed_read(m, v->update_mask), mask)));
}

timed_statement verilog_store(flat_design *f, translator *t, const syntax *target, timed_expr value, bool nonblocking) {
    timed_model *m = f->model;
    value_type type;
    signal_parts parts = verilog_target(t, target, &type);
    u32_vec all = {0};
    vec_push(f->pool, &all, translate_before(t));
    if (parts.count > 1) { /* the value and the indices are read before any part changes */
        timed_variable_id copy = verilog_word_variable(m, "$value", type, true);
        vec_push(f->pool, &all, timed_assign(m, copy, value));
        value = timed_read(m, copy);
        vec_each (part, &parts) {
            if (m->exprs.at[part->offset].op == TIMED_NUMBER) continue;
            copy = design_transient(m, "$offset", WIDEST_WORD);
            vec_push(f->pool, &all, timed_assign(m, copy, part->offset));
            part->offset = timed_read(m, copy);
        }
    }
    vec_each (part, &parts) {
        vec_push(f->pool, &all, store_part(f, *part, value, target->where, nonblocking));
        value = timed_binary(m, TIMED_DIVIDE, value, timed_number(m, word_mask(part->width) + 1));
    }
    return timed_sequence(m, all.at, all.count);
}

delay_tests verilog_delay_tests(translator *t, verilog_delay delay, timed_clock clock, timed_expr waiting,
                                const char *owner) {
    timed_model *m = t->model;
    place where = delay.least->where;
    rational least = translate_time(t, delay.least, "a delay"), most = translate_time(t, delay.most, "a delay");
    if (least.numerator < 0 || rational_compare(least, most) > 0)
        fail_at(m->pool, where, "the delay %s:%s must have 0 <= min <= max", rational_text(m->pool, least),
                rational_text(m->pool, most));
    timed_comparison bound = {&(timed_summand){rational_whole(1), clock},
                              1,
                              TIMED_LE,
                              most,
                              {owner, pool_printf(m->pool, "line%zu", where.line), NULL, where}};
    timed_add_invariant(m, waiting, bound);
    delay_tests tests = {.is_zero = !most.numerator};
    bound.relation = TIMED_LT;
    bound.origin.to = "waiting";
    tests.may_last = timed_if(m, waiting, timed_test(m, bound), TIMED_SKIP);
    bound.relation = TIMED_GE;
    bound.bound = least;
    bound.origin.to = "done";
    tests.may_end = least.numerator ? timed_test(m, bound) : TIMED_SKIP;
    return tests;
}
