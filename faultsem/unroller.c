#include "faultsem/unroller.h"

formula *formulas_of(pool *p, const netlist *n) {
    formula *formulas = NEW_ARRAY(p, formula, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        formulas[id] = (formula){is_gate(v) ? v->a : id, is_gate(v) ? v->b : id, v->kind == NODE_OR,
                                 v->kind == NODE_OR || v->kind == NODE_NOT};
    }
    return formulas;
}

run run_new(pool *p, const netlist *n, const formula *formulas, prover *pr) {
    run r = {n, formulas, pr, .values = NEW_ARRAY(p, literal, n->nodes.count),
             .latched = NEW_ARRAY(p, literal, n->cells.count)};
    r.high = r.values;
    r.values[CONSTANT_1] = LITERAL_1;
    return r;
}

void run_enter(run *r, const literal *frame) {
    pool_poll(r->prover->pool);
    vec_each (input, &r->net->inputs) r->values[*input] = frame ? frame[*input] : aig_fresh(r->prover->aig, false);
    r->high = r->values;
    r->cursor = r->logged_cursor = 0;
}

void run_enter_initial_state(run *r) {
    vec_each (cell, &r->net->cells) r->values[*cell] = r->net->nodes.at[*cell].start;
    run_enter(r, NULL);
}

void run_allow_glitches(run *r) {
    if (!r->second_rail) r->second_rail = NEW_ARRAY(r->prover->pool, literal, r->net->nodes.count);
    r->high = r->second_rail;
    r->high[CONSTANT_1] = LITERAL_1;
    vec_each (input, &r->net->inputs) r->high[*input] = r->values[*input];
    vec_each (cell, &r->net->cells) r->high[*cell] = r->values[*cell];
}

static inline literal apply(aig *g, const formula *f, const literal *rail, const literal *guide, node_id id) {
    literal x = rail[f->a] ^ f->invert_in, y = rail[f->b] ^ f->invert_in;
    literal a = x < y ? x : y, b = x < y ? y : x;
    if ((a <= LITERAL_1) | ((a ^ b) <= 1)) return (((a == LITERAL_1) | (a == b)) ? b : LITERAL_0) ^ f->invert_out;
    if (guide && rail[f->a] == guide[f->a] && rail[f->b] == guide[f->b]) return guide[id];
    return aig_and_vertices(g, a, b) ^ f->invert_out;
}

void run_evaluate(run *r, node_id to, const literal *guide) {
    aig *g = r->prover->aig;
    literal *low = r->values, *high = r->high;
    const formula *f = r->formulas + r->cursor;
    if (low == high) {
        for (node_id id = r->cursor; id < to; id++, f++) low[id] = apply(g, f, low, guide, id);
    } else {
        for (node_id id = r->cursor; id < to; id++, f++) {
            bool swaps_rails = f->invert_in != f->invert_out;
            low[id] = apply(g, f, swaps_rails ? high : low, guide, id);
            high[id] = apply(g, f, swaps_rails ? low : high, guide, id);
        }
    }
    if (to > r->cursor) r->cursor = to;
}

void run_catch_up(run *r) {
    text *log = r->prover->log;
    if (!log || r->logged_cursor == r->cursor) return;
    text_put(log, "upto");
    text_next_number(log, r->logged_cursor = r->cursor);
    text_char(log, '\n');
}

void run_log(run *r, const char *step, size_t count, const uint32_t *numbers) {
    text *log = r->prover->log;
    if (!log) return;
    run_catch_up(r);
    text_put(log, step);
    for (size_t i = 0; i < count; i++) text_next_number(log, numbers[i]);
    text_char(log, '\n');
}

void run_again(run *r) {
    run_log(r, "again", 0, NULL);
    r->cursor = r->logged_cursor = 0;
}

void run_next(run *r, const literal *frame) {
    const netlist *n = r->net;
    aig *g = r->prover->aig;
    run_evaluate(r, netlist_size(n), NULL);
    r->logged_cursor = r->cursor;
    run_log(r, "next", 0, NULL);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id next = n->nodes.at[n->cells.at[i]].a;
        literal low = r->values[next], high = r->high[next];
        r->latched[i] = low == high ? low : aig_or(g, low, aig_and(g, high, aig_fresh(g, true)));
    }
    for (size_t i = 0; i < n->cells.count; i++) r->values[n->cells.at[i]] = r->latched[i];
    run_enter(r, frame);
}

void run_merge(run *r, node_id id, equality e) {
    r->values[id] = r->high[id] = e.to;
    text *log = r->prover->log;
    if (!log) return;
    run_catch_up(r);
    text_char(log, 'm');
    text_next_number(log, id);
    text_next_number(log, e.to);
    prover_write_hint(r->prover, e.forward);
    prover_write_hint(r->prover, e.backward);
    text_char(log, '\n');
}

proof_outcome run_prove(run *r, node_id id, literal to, uint32_t conflicts) {
    if (r->values[id] == to && r->high[id] == to) return PROOF_FOUND;
    run_catch_up(r);
    equality e;
    proof_outcome outcome = prover_prove_between(r->prover, r->values[id], r->high[id], to, conflicts, &e);
    if (outcome == PROOF_FOUND) run_merge(r, id, e);
    return outcome;
}
