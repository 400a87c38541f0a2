/* The latches that let one cycle of logic stand for a run of any length. Trusted. */
#include "properties/window.h"

#include "logic/aig/words.h"

window *window_new(pool *p, aig *g, uint32_t present) {
    window *w = NEW(p, window);
    *w =
        (window){sequential_new(p, g), present, .delays.pool = p, .held.pool = p, .counters.pool = p, .states.pool = p};
    w->first = window_delayed(w, LITERAL_1, 1) ^ 1;
    return w;
}

literal window_delayed(window *w, literal signal, uint32_t cycles) {
    for (; cycles && signal != LITERAL_0; cycles--) {
        literal *delayed = map_at(&w->delays, signal, NO_LITERAL);
        if (*delayed == NO_LITERAL) {
            *delayed = sequential_latch(&w->circuit, false);
            sequential_feed(&w->circuit, *delayed, signal);
        }
        signal = *delayed;
    }
    return signal;
}

literal window_held(window *w, literal signal) {
    literal *held = map_at(&w->held, signal, NO_LITERAL);
    if (*held == NO_LITERAL) *held = sequential_ever(&w->circuit, aig_and(w->circuit.aig, w->first, signal));
    return *held;
}

literal window_state(window *w, node_id cell, literal start) {
    literal *state = map_at(&w->states, cell, NO_LITERAL);
    if (*state != NO_LITERAL) return *state;
    literal own = sequential_latch(&w->circuit, start == LITERAL_1);
    u32_append(w->circuit.pool, &w->unfed, (uint32_t[]){cell, own}, 2);
    return *state = is_constant(start) ? own : bit_choice(w->circuit.aig, w->first, start, own);
}

void window_count(window *w, literal *out, uint32_t width) {
    aig *g = w->circuit.aig;
    const literal *known = map_find(&w->counters, width);
    literal lowest = known ? *known : 2 * aig_size(g);
    for (uint32_t i = 0; i < width; i++) out[i] = known ? lowest + 2 * i : sequential_latch(&w->circuit, false);
    if (known) return;
    map_at(&w->counters, width, lowest);
    literal is_full = LITERAL_1;
    for (uint32_t i = 0; i < width; i++) is_full = aig_and(g, is_full, out[i]);
    literal carry = is_full ^ 1;
    for (uint32_t i = 0; i < width; i++) {
        sequential_feed(&w->circuit, out[i], bit_xor(g, out[i], carry));
        carry = aig_and(g, carry, out[i]);
    }
}
