/* Explains a failing assertion by running it again on constants. */
#include "properties/failure.h"

#include <gmp.h>

#include "faultsem/waveform.h"
#include "properties/saboteurs.h"

/* The value in decimal, or all its bits in hexadecimal. */
static const char *digits_of(pool *p, const literal *bits, const expression *t, bool hex) {
    uint32_t width = t->width, room = width / 3 + 4;
    char *digits = NEW_ARRAY(p, char, room);
    literal negative = t->is_signed && !hex && bits[width - 1];
    mpz_t number;
    mpz_init(number);
    for (uint32_t i = 0; i < width; i++)
        if (bits[i] != negative) mpz_setbit(number, i);
    if (negative) mpz_com(number, number);
    gmp_snprintf(digits, room, hex ? "%0*Zx" : "%0*Zd", hex ? (int)(width + 3) / 4 : 1, number);
    mpz_clear(number);
    return digits;
}

static bool holds(evaluator *e, const expression *t, uint32_t cycle) { return *evaluate(e, t, cycle, VIEW_CONSEQUENT); }

typedef struct {
    const expression *expression;
    uint32_t cycle;
} moment;

/* The operand that alone gives a formula its value; no term if there is none. */
static moment cause_of(evaluator *e, moment m) {
    const expression *t = m.expression;
    bool truth = holds(e, t, m.cycle);
    if (t->kind == EXPR_NOT) return (moment){t->operands[0], m.cycle};
    if (t->kind == EXPR_NEXT) return (moment){t->operands[0], m.cycle + (uint32_t)t->number};
    if (t->kind == EXPR_CHOICE) return (moment){t->operands[holds(e, t->operands[0], m.cycle) ? 1 : 2], m.cycle};
    if (t->kind == (truth ? EXPR_OR : EXPR_AND))
        for (size_t i = 0; i < t->count; i++)
            if (holds(e, t->operands[i], m.cycle) == truth) return (moment){t->operands[i], m.cycle};
    if (!truth && (t->kind == EXPR_DURING || t->kind == EXPR_ALWAYS || t->kind == EXPR_UNTIL))
        for (uint32_t i = 0; i <= evaluate_span(e, t, m.cycle); i++)
            if (!holds(e, t->operands[0], m.cycle + i)) return (moment){t->operands[0], m.cycle + i};
    return (moment){0};
}

static const char *side_of(evaluator *e, const expression *t, uint32_t cycle, const char *unnamed) {
    pool *p = e->pool;
    const literal *bits = evaluate(e, t, cycle, VIEW_CONSEQUENT);
    const char *name = t->kind == EXPR_SIGNAL || t->kind == EXPR_VARIABLE ? t->name : unnamed;
    const char *decimal = digits_of(p, bits, t, false);
    if (t->width < 4 || t->unsized) return pool_printf(p, "%s is %s", name, decimal);
    return pool_printf(p, "%s is %s (%u'h%s)", name, decimal, t->width, digits_of(p, bits, t, true));
}

static const char *explanation_of(evaluator *e, moment m) {
    const expression *t = m.expression;
    if (t->kind == EXPR_EQUAL || t->kind == EXPR_LESS)
        return pool_printf(e->pool, "%s and %s", side_of(e, t->operands[t->number], m.cycle, "the left side"),
                           side_of(e, t->operands[!t->number], m.cycle, "the right side"));
    if (t->kind == EXPR_UNTIL && !holds(e, t, m.cycle))
        return pool_printf(e->pool, "a wait begins that has not ended by cycle %u",
                           m.cycle + evaluate_span(e, t, m.cycle));
    return side_of(e, t, m.cycle, "this");
}

static void add_wave(pool *p, waveform *w, const char *scope, const char *name, const literal *values, size_t stride) {
    level *levels = NEW_ARRAY(p, level, w->cycles);
    for (size_t cycle = 0; cycle < w->cycles; cycle++) levels[cycle] = (level)values[cycle * stride];
    vec_push(p, &w->waves, (wave){.scope = scope, .name = name, .values = levels});
}

static void write_run(text *vcd, evaluator *e, const literal *acts) {
    pool *p = e->pool;
    const assertion *a = e->assertion;
    waveform w = {.cycles = a->cycles};
    waveform_watch(p, &w, a->design, 0, "design", false, true);
    vec_each (shown, &w.waves) {
        shown->values = NEW_ARRAY(p, level, a->cycles);
        for (uint32_t cycle = 0; cycle < a->cycles; cycle++)
            shown->values[cycle] = (level)on_demand_value(e->design, shown->node, cycle, MOST_FAULTS);
    }
    vec_each (l, &e->leaves->all)
        if (l->kind == LEAF_VARIABLE) add_wave(p, &w, "variables", leaf_name(p, l, a->design), &l->value, 0);
    for (size_t i = 0; i < a->faults.count; i++)
        add_wave(p, &w, "faults", pool_printf(p, "fault%zu", i + 1), acts + i * a->cycles, 1);
    text whole = {.pool = p};
    waveform_write_vcd(&whole, &w);
    text_bytes(vcd, whole.at, whole.count);
}

assertion_failure failure_replay(pool *kept, pool *p, const obligation *o, const bool *values, text *vcd) {
    const assertion *a = o->assertion;
    evaluator *e = evaluator_new(p, a, leaves_fixed(p, o->leaves, values));
    const literal *acts = saboteurs_insert(e);
    if (!*evaluate(e, a->antecedent, 0, VIEW_ANTECEDENT) || holds(e, a->consequent, 0))
        fail(p, FTX_INTERNAL, "the counterexample to '%s' does not replay", a->name);

    moment m = {a->consequent, 0};
    for (moment cause; (cause = cause_of(e, m)).expression;) m = cause;
    assertion_failure c = {.where = m.expression->where,
                           .cycle = m.cycle,
                           .explanation = pool_printf(kept, "%s", explanation_of(e, m)),
                           .fault_cycles = NEW_ARRAY(kept, u32_vec, a->faults.count)};
    vec_each (variable, &a->variables) {
        const expression *t = *variable;
        const literal *bits = evaluate(e, t, 0, VIEW_CONSEQUENT);
        vec_push(kept, &c.variables,
                 (variable_value){t, digits_of(kept, bits, t, false), digits_of(kept, bits, t, true)});
    }
    for (size_t i = 0; i < a->faults.count; i++)
        for (uint32_t cycle = 0; cycle < a->cycles; cycle++)
            if (acts[i * a->cycles + cycle]) vec_push(kept, &c.fault_cycles[i], cycle);
    if (vcd) write_run(vcd, e, acts);
    return c;
}
