/* Puts the steps of a Verilog design together. A step is one of these, after which the continuous assignments settle:
 * a block runs to its next wait; a delayed assignment takes its value; the nonblocking assignments are made, once
 * nothing else is due; or, once they have been, the inputs take any values. */
#include "timed/verilog/verilog.h"

#include "timed/verilog/flat.h"

enum { MOST_INPUT_BITS = 16 };

static void add_start_values(flat_design *f, u32_vec *start) {
    timed_model *m = f->model;
    for (size_t i = 0; i < f->variables.count; i++) {
        const flat_variable *v = &f->variables.at[i];
        if (v->starts_unknown) vec_push(f->pool, start, timed_assign_any(m, v->id));
        if (!v->initial.syntax) continue;
        translator t = translator_of(f->design, m, v->initial.scope);
        translate_constant(&t, v->initial.syntax, "a start value");
        vec_push(f->pool, start,
                 timed_assign(m, v->id, translate_assigned(&t, v->initial.syntax, f->design->signals.at[i].type)));
    }
}

/* The statement that makes the nonblocking assignments, and whether there are any to make. */
static timed_statement add_updates(flat_design *f, timed_expr *pending) {
    timed_model *m = f->model;
    u32_vec all = {0}, masks = {0};
    for (size_t i = 0; i < f->variables.count; i++) {
        flat_variable *v = &f->variables.at[i];
        const design_signal *s = &f->design->signals.at[i];
        if (!v->has_updates) continue;
        v->update = design_kept(m, pool_printf(f->pool, "%s$update", s->name), word_mask(s->type.width));
        v->update_mask = design_kept(m, pool_printf(f->pool, "%s$mask", s->name), word_mask(s->type.width));
        timed_expr mask = timed_read(m, v->update_mask),
                   merged = verilog_merged(m, s->value, mask, timed_read(m, v->update));
        vec_push(f->pool, &masks, mask);
        vec_push(f->pool, &all, timed_assign(m, v->id, word_wrapped(m, merged, s->type)));
        if (s->unset) vec_push(f->pool, &all, timed_if(m, mask, design_set(m, v->is_set, 1), TIMED_SKIP));
        vec_push(f->pool, &all, design_set(m, v->update, 0));
        vec_push(f->pool, &all, design_set(m, v->update_mask, 0));
    }
    *pending = design_any(m, masks.at, masks.count);
    return timed_sequence(m, all.at, all.count);
}

static timed_statement change_inputs(flat_design *f) {
    u32_vec all = {0};
    uint32_t bits = 0;
    for (size_t i = 0; i < f->variables.count; i++) {
        const flat_variable *v = &f->variables.at[i];
        if (!v->is_free) continue;
        bits += f->design->signals.at[i].type.width;
        if (bits > MOST_INPUT_BITS)
            fail_at(f->pool, v->where, "the top module has more than %d bits of input, which is the limit",
                    MOST_INPUT_BITS);
        vec_push(f->pool, &all, timed_assign_any(f->model, v->id));
    }
    return timed_sequence(f->model, all.at, all.count);
}

static timed_statement in_turn(timed_model *m, u32_vec statements) {
    return timed_sequence(m, statements.at, statements.count);
}

timed_design *timed_verilog_parse(pool *p, const circuit_file *file) {
    flat_design f = verilog_elaborate(p, file);
    timed_model *m = f.model;
    step_parts parts = {0};
    timed_expr pending;
    verilog_survey(&f);
    timed_statement update = add_updates(&f, &pending), inputs = change_inputs(&f);
    add_start_values(&f, &parts.start);
    verilog_compile_logic(&f, &parts);
    verilog_compile_blocks(&f, &parts);
    update = timed_then(m, in_turn(m, parts.not_due), update);
    vec_push(p, &parts.actions, timed_if(m, parts.awake, TIMED_BLOCK, timed_if(m, pending, update, inputs)));
    timed_statement action = timed_choice(m, parts.actions.at, parts.actions.count);
    m->urgent = timed_or(m, pending, parts.awake);
    /* The inputs are 0 until the first step gives them their values, so one that starts as 1 rises. */
    if (inputs != TIMED_SKIP) {
        timed_variable_id begun = design_kept(m, "$begun", 1);
        action = timed_if(m, timed_read(m, begun), action, timed_then(m, design_set(m, begun, 1), inputs));
        m->urgent = timed_or(m, timed_is(m, begun, 0), m->urgent);
    }
    m->start = in_turn(m, parts.start);
    timed_statement before = in_turn(m, parts.before);
    m->step = SEQUENCE(m, before, action, in_turn(m, parts.after));
    if (inputs != TIMED_SKIP) design_hide_start(f.design);
    return f.design;
}
