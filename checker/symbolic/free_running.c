/* Finds the rhythm of a controller that waits for no input, such as a processor's fetch and execute. Twin runs that
 * keep that rhythm know its state in each phase, so they see that a register is loaded again. The circuit runs in three
 * values, with all inputs unknown, until its state repeats. */
#include "checker/symbolic/free_running.h"

#include <string.h>

#include "netlist/signal.h"

enum { MOST_CYCLES_TRIED = 24, LONGEST_PERIOD = 8 };

static level *next_state(pool *p, const netlist *n, const level *state, level *values) {
    level *next = NEW_ARRAY(p, level, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = state[i];
    for (node_id id = 0; id < netlist_size(n); id++)
        if (is_gate(&n->nodes.at[id])) values[id] = level_of_gate(&n->nodes.at[id], values);
    for (size_t i = 0; i < n->cells.count; i++) next[i] = values[n->nodes.at[n->cells.at[i]].a];
    return next;
}

free_running free_running_of(pool *p, const problem *q) {
    const netlist *n = q->net;
    pool *scratch = pool_new(p);
    level *values = NEW_ARRAY(scratch, level, n->nodes.count), *states[MOST_CYCLES_TRIED] = {0};
    values[CONSTANT_1] = LEVEL_1;
    vec_each (input, &n->inputs) values[*input] = LEVEL_GLITCH;
    states[0] = NEW_ARRAY(scratch, level, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) states[0][i] = n->nodes.at[n->cells.at[i]].start;
    free_running found = {0};
    for (uint32_t t = 1; t < MOST_CYCLES_TRIED && !found.period; t++) {
        states[t] = next_state(scratch, n, states[t - 1], values);
        for (uint32_t period = 1; period <= LONGEST_PERIOD && period <= t && !found.period; period++)
            if (t - period >= q->warmup && memcmp(states[t], states[t - period], n->cells.count) == 0)
                found = (free_running){t - period, period};
    }
    bool any_known = false;
    for (size_t i = 0; found.period && i < n->cells.count; i++) any_known |= states[found.warmup][i] != LEVEL_GLITCH;
    pool_free(scratch);
    return any_known ? found : (free_running){0};
}
