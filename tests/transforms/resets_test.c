#include <string.h>

#include "base/text.h"
#include "netlist/resets.h"
#include "tests/support/reading.h"
#include "transforms/transforms.h"

static void step(const netlist *n, char *values) {
    evaluate_values(n, values, NO_NODE, 0);
    char next[n->cells.count];
    for (size_t i = 0; i < n->cells.count; i++) next[i] = values[n->nodes.at[n->cells.at[i]].a];
    for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = next[i];
}

POOL_TEST(resets, one_cycle_from_any_state_makes_the_copies_equal_and_restarts_the_controller) {
    static const char *const copies[SCHEME_COUNT][5] = {[SCHEME_TMR] = {"r0.%s", "r1.%s", "r2.%s"},
                                                        [SCHEME_TTR] = {"%s.d1", "%s.d2", "%s.d3"},
                                                        [SCHEME_DTR] = {"%s.d1", "%s.d2", "%s.r1", "%s.r2"}};
    size_t ones = 0;
    for (unsigned seed = 0; seed < 300; seed++) {
        rng r = {.seed = seed};
        netlist *source = random_tangle(p, &r, 3, 4, 10, 0);
        for (size_t i = 0; i <= seed / 3 % 2; i++)
            vec_push(p, &source->resets, (reset_port){source->inputs.at[i], random_word(&r) & 1});
        scheme s = SCHEME_TMR + seed % 3;
        const netlist *n = harden_circuit(p, source, NULL, s, &(tmr_options){.shared_inputs = true}).netlist;
        char *values = NEW_ARRAY(p, char, n->nodes.count);
        for (node_id id = 0; id < netlist_size(n); id++) values[id] = "01"[random_word(&r) & 1];
        reset_port asserted = n->resets.at[random_word(&r) % n->resets.count];
        values[asserted.node] = "01"[asserted.level];
        step(n, values);
        vec_each (cell, &source->cells) {
            const char *name = node_name(source, *cell);
            char first = values[node_called(n, pool_printf(p, copies[s][0], name))];
            for (size_t j = 1; copies[s][j]; j++)
                cr_assert_eq(values[node_called(n, pool_printf(p, copies[s][j], name))], first, "seed %u", seed);
            ones += first == '1';
        }
        vec_each (cell, &n->cells)
            if (glob_matches("ctl*", node_name(n, *cell)))
                cr_assert_eq(values[*cell], "01"[n->nodes.at[*cell].start], "seed %u", seed);
    }
    cr_assert(ones > 300 && ones < 900, "the seeds must give both values");
}

POOL_TEST(resets, an_x_becomes_0_and_an_unknown_start_stays_unknown) {
    netlist *source = read_text(p, "blif", ".inputs d\n.outputs q r\n.latch d q 3\n.latch d r 1\n.end\n");
    node_id x = netlist_add(source, (node){.kind = NODE_BUF, .a = CONSTANT_0, .unknown = true});
    netlist_latch(source, node_called(source, "r"), x);
    const netlist *tmr = harden_netlist(p, source, SCHEME_TMR), *ttr = harden_netlist(p, source, SCHEME_TTR);
    for (node_id id = 0; id < netlist_size(tmr); id++)
        cr_assert_eq(tmr->nodes.at[id].unknown, glob_matches("r?.q", node_name(tmr, id)), "%s", node_name(tmr, id));
    vec_each (v, &ttr->nodes) cr_assert_not(v->unknown, "without a reset, the copies need their initial values");
}
