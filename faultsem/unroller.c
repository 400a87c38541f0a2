/* The unroller: evaluates a netlist on the literals of a graph, node by node and cycle by cycle, with saboteurs
 * where faults act. */
#include "faultsem/unroller.h"

#include <string.h>

#include "logic/aig/words.h"

void saboteur_apply(aig *g, saboteur s, literal *low, literal *high) {
    if (s.does == SABOTAGE_FORCE) {
        *low = *high = bit_choice(g, s.when, s.value, *low);
        return;
    }
    /* The order of these gates is part of the certificate format. */
    literal kept = aig_and(g, *low, s.when ^ 1);
    *high = s.does == SABOTAGE_GLITCH ? aig_or(g, *high, s.when) : aig_or(g, kept, aig_and(g, *low ^ 1, s.when));
    *low = s.does == SABOTAGE_GLITCH ? kept : *high;
}

unroller unroller_new(pool *p, const netlist *n, const and_form *forms, prover *pr) {
    unroller r = {n, forms, pr, .values = NEW_ARRAY(p, literal, n->nodes.count),
                  .latched = NEW_ARRAY(p, literal, n->cells.count)};
    r.high = r.values;
    r.values[CONSTANT_1] = LITERAL_1;
    return r;
}

void unroller_enter(unroller *r, const literal *frame) {
    pool_poll(r->prover->pool);
    vec_each (input, &r->net->inputs) r->values[*input] = frame ? frame[*input] : aig_fresh(r->prover->aig, false);
    r->high = r->values;
    r->cursor = r->logged_cursor = 0;
}

void unroller_enter_initial_state(unroller *r) {
    vec_each (cell, &r->net->cells) r->values[*cell] = r->net->nodes.at[*cell].start;
    unroller_enter(r, NULL);
}

void unroller_allow_glitches(unroller *r) {
    if (!r->second_rail) r->second_rail = NEW_ARRAY(r->prover->pool, literal, r->net->nodes.count);
    r->high = r->second_rail;
    r->high[CONSTANT_1] = LITERAL_1;
    vec_each (input, &r->net->inputs) r->high[*input] = r->values[*input];
    vec_each (cell, &r->net->cells) r->high[*cell] = r->values[*cell];
}

static inline literal apply(aig *g, const and_form *f, const literal *rail, const literal *guide, node_id id) {
    if (guide && !((rail[f->a] ^ guide[f->a]) | (rail[f->b] ^ guide[f->b]))) return guide[id];
    literal x = rail[f->a] ^ f->invert_in, y = rail[f->b] ^ f->invert_in;
    literal a = x < y ? x : y, b = x < y ? y : x;
    if ((a <= LITERAL_1) | ((a ^ b) <= 1)) return (((a == LITERAL_1) | (a == b)) ? b : LITERAL_0) ^ f->invert_out;
    return aig_and_vertices(g, a, b) ^ f->invert_out;
}

void unroller_evaluate(unroller *r, node_id to, const literal *guide) {
    aig *g = r->prover->aig;
    literal *low = r->values, *high = r->high;
    const and_form *f = r->forms + r->cursor;
    if (low == high && guide) {
        for (node_id id = r->cursor; id < to; id++, f++) low[id] = apply(g, f, low, guide, id);
    } else if (low == high) {
        for (node_id id = r->cursor; id < to; id++, f++) low[id] = apply(g, f, low, NULL, id);
    } else {
        for (node_id id = r->cursor; id < to; id++, f++) {
            bool swaps_rails = f->invert_in != f->invert_out;
            low[id] = apply(g, f, swaps_rails ? high : low, guide, id);
            high[id] = apply(g, f, swaps_rails ? low : high, guide, id);
        }
    }
    if (to > r->cursor) r->cursor = to;
}

void unroller_adopt(unroller *r, node_id to, const literal *frame) {
    unroller_log(r, "adopt", 1, &to);
    memcpy(r->values, frame, to * sizeof(literal));
    if (r->high != r->values) memcpy(r->high, frame, to * sizeof(literal));
    r->cursor = r->logged_cursor = to;
}

void unroller_sabotage(unroller *r, node_id id, saboteur s) {
    unroller_evaluate(r, id + 1, NULL);
    saboteur_apply(r->prover->aig, s, &r->values[id], &r->high[id]);
}

void unroller_catch_up(unroller *r) {
    text *log = r->prover->log;
    if (!log || r->logged_cursor == r->cursor) return;
    text_put(log, "upto");
    text_next_number(log, r->logged_cursor = r->cursor);
    text_char(log, '\n');
}

void unroller_log(unroller *r, const char *step, size_t count, const uint32_t *numbers) {
    text *log = r->prover->log;
    if (!log) return;
    unroller_catch_up(r);
    text_put(log, step);
    for (size_t i = 0; i < count; i++) text_next_number(log, numbers[i]);
    text_char(log, '\n');
}

void unroller_again(unroller *r) {
    unroller_log(r, "again", 0, NULL);
    r->cursor = r->logged_cursor = 0;
}

literal unroller_latched(unroller *r, node_id cell, literal choice) {
    aig *g = r->prover->aig;
    literal low = r->values[r->net->nodes.at[cell].a], high = r->high[r->net->nodes.at[cell].a];
    return low == high ? low : aig_or(g, low, aig_and(g, high, choice == NO_LITERAL ? aig_fresh(g, true) : choice));
}

void unroller_next(unroller *r, const literal *frame) {
    const netlist *n = r->net;
    unroller_evaluate(r, netlist_size(n), NULL);
    r->logged_cursor = r->cursor;
    unroller_log(r, "next", 0, NULL);
    for (size_t i = 0; i < n->cells.count; i++) r->latched[i] = unroller_latched(r, n->cells.at[i], NO_LITERAL);
    for (size_t i = 0; i < n->cells.count; i++) r->values[n->cells.at[i]] = r->latched[i];
    unroller_enter(r, frame);
}

void unroller_merge(unroller *r, node_id id, equality e) {
    r->values[id] = r->high[id] = e.to;
    text *log = r->prover->log;
    if (!log) return;
    unroller_catch_up(r);
    text_char(log, 'm');
    text_next_number(log, id);
    text_next_number(log, e.to);
    write_hints(log, (lemma[]){e.forward, e.backward}, 2);
}

proof_outcome unroller_prove(unroller *r, node_id id, literal to, uint32_t conflicts) {
    if (r->values[id] == to && r->high[id] == to) return PROOF_FOUND;
    unroller_catch_up(r);
    equality e;
    proof_outcome outcome = prover_prove_between(r->prover, r->values[id], r->high[id], to, conflicts, &e);
    if (outcome == PROOF_FOUND) unroller_merge(r, id, e);
    return outcome;
}
