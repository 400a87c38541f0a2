/* The hardened circuits are run by a plain simulator here, against contracts spelled out afresh. */

#include "lddl/lddl.h"
#include "tests/support/reading.h"
#include "transforms/cost.h"
#include "transforms/transforms.h"

enum { SOURCE_CYCLES = 16, MOST_CYCLES_RUN = 3 * SOURCE_CYCLES, INPUTS = 2, OUTPUTS = 2 };

static const char parity[] = "INPUT(x) OUTPUT(y) q = DFF(y) y = XOR(q, x)";

typedef struct {
    char *values[MOST_CYCLES_RUN];
} run;

typedef struct {
    char bits[SOURCE_CYCLES][INPUTS];
    size_t cycle;
    node_id site;
    char fault;
} stimulus;

static run simulate(pool *p, rng *r, const netlist *n, size_t period, size_t ports_per_input, const stimulus *s) {
    run result;
    char *all = pool_alloc(p, period * SOURCE_CYCLES, n->nodes.count);
    for (size_t t = 0; t < period * SOURCE_CYCLES; t++) {
        char *values = result.values[t] = all + t * n->nodes.count;
        for (size_t i = 0; i < n->inputs.count; i++) values[n->inputs.at[i]] = s->bits[t / period][i / ports_per_input];
        vec_each (cell, &n->cells) {
            int next = t ? result.values[t - 1][n->nodes.at[*cell].a] : "01"[n->nodes.at[*cell].start];
            values[*cell] = (char)(next == 'g' ? "01"[random_below(r, 2)] : next);
        }
        evaluate_values(n, values, t == s->cycle ? s->site : NO_NODE, s->fault);
    }
    return result;
}

static stimulus random_stimulus(rng *r) {
    stimulus s = {.site = NO_NODE};
    for (size_t i = 0; i < sizeof s.bits; i++) s.bits[i / INPUTS][i % INPUTS] = "01"[random_below(r, 2)];
    return s;
}

static bool delivers(scheme s, const netlist *source, const run *wanted, const netlist *n, const run *got) {
    for (size_t i = 0; i + 2 < SOURCE_CYCLES; i++)
        for (size_t y = 0; y < source->outputs.count; y++) {
            unsigned right = 0;
            for (size_t j = 0; j < 3; j++) {
                size_t cycle = s == SCHEME_TMR ? i : s == SCHEME_TTR ? 3 * i + j : 2 * i + 3;
                node_id sample = n->outputs.at[s == SCHEME_TTR ? y : 3 * y + j].node;
                right += got->values[cycle][sample] == wanted->values[i][source->outputs.at[y].node];
            }
            if (right < 2) return false;
        }
    return true;
}

static void masks_and_recovers(pool *p, scheme s, size_t period, size_t recovery) {
    for (unsigned seed = 0; seed < 8; seed++) {
        rng r = {.seed = seed};
        const netlist *source = random_tangle(p, &r, INPUTS, seed % 4, 8, 2), *n = harden_netlist(p, source, s);
        EACH_IN_POOL (site, netlist_size(n), scratch) {
            if (!n->nodes.at[site].site) continue;
            stimulus calm = random_stimulus(&r), struck = calm;
            struck.site = site, struck.fault = 'g', struck.cycle = random_below(&r, 8);
            size_t ports = s == SCHEME_TMR ? 3 : 1;
            run wanted = simulate(scratch, &r, source, 1, 1, &calm),
                free = simulate(scratch, &r, n, period, ports, &calm);
            run got = simulate(scratch, &r, n, period, ports, &struck);
            bool good = delivers(s, source, &wanted, n, &free) && delivers(s, source, &wanted, n, &got);
            vec_each (cell, &n->cells)
                good &= got.values[struck.cycle + recovery][*cell] == free.values[struck.cycle + recovery][*cell];
            if (!good) cr_assert_fail("seed %u: a glitch at %s in cycle %zu", seed, node_name(n, site), struck.cycle);
        }
    }
}

POOL_TEST(schemes, tmr_masks_a_glitch_and_recovers_in_2) { masks_and_recovers(p, SCHEME_TMR, 1, 2); }
POOL_TEST(schemes, ttr_masks_a_glitch_and_recovers_in_4) { masks_and_recovers(p, SCHEME_TTR, 3, 4); }
POOL_TEST(schemes, dtr_masks_a_glitch_and_recovers_in_10) { masks_and_recovers(p, SCHEME_DTR, 2, 10); }

/* State, then d1, d2, r1 and r2 from cycle 2 on: a is the source cell's value in source cycle 0, and B is not b. */
POOL_TEST(schemes, dtr_follows_the_published_recovery_trace) {
    const char *trace[] = {"0bBba", "1Cbba", "2bCbb", "3cbbb", "4dcbb", "5edbb", "0eeeb", "1feeb", "0fffe"};
    const char *cells[] = {"q.d1", "q.d2", "q.r1", "q.r2"}, *bits[] = {"ctl0.bit0", "ctl1.bit1", "ctl2.bit2"};
    const netlist *source = read_text(p, "bench", parity), *n = harden_netlist(p, source, SCHEME_DTR);
    for (rng r = {0}; r.seed < 32; r.seed++) {
        stimulus s = random_stimulus(&r);
        run wanted = simulate(p, &r, source, 1, 1, &s);
        node_id q = source->cells.at[0];
        s.cycle = 2, s.site = node_called(n, "q.d2"), s.fault = (char)(wanted.values[1][q] ^ 1);
        run got = simulate(p, &r, n, 2, 1, &s);
        for (size_t t = 0; t < COUNT_OF(trace); t++) {
            for (size_t b = 0; b < 3; b++)
                cr_assert_eq(got.values[t + 2][node_called(n, bits[b])], "01"[(trace[t][0] - '0') >> b & 1]);
            for (size_t i = 0; i < 4; i++) {
                char letter = trace[t][i + 1];
                int value = letter < 'a' ? wanted.values[letter - 'A'][q] ^ 1 : wanted.values[letter - 'a'][q];
                cr_assert_eq(got.values[t + 2][node_called(n, cells[i])], value, "%s in cycle %zu", cells[i], t + 2);
            }
        }
    }
}

/* Voters have 5 gates, multiplexers and comparators 4, and a copy of DTR's controller 42. */
POOL_TEST(schemes, nothing_is_shared_or_left_out) {
    const netlist *source = read_text(p, "bench", parity);
    const size_t gates[] = {1, 3 + 3 * 5, 1 + 3 * (2 + 2 * 5) + 2 * 4 + 2 * 5,
                            1 + 3 * 42 + 4 * 5 + 4 + 5 * 4 + (5 * 4 + 3) + 1};
    const size_t cells[] = {1, 3, 6 + 5, 12 + 2 + 4 + 5};
    for (scheme s = SCHEME_NONE; s < SCHEME_COUNT; s++) {
        circuit_cost cost = cost_of(p, harden_netlist(p, source, s));
        cr_assert(cost.gates == gates[s] && cost.cells == cells[s], "%s: %zu gates, %zu cells", schemes[s].name,
                  cost.gates, cost.cells);
    }
}

POOL_TEST(schemes, the_fail_tree_is_balanced) {
    text wide = {.pool = p};
    for (unsigned i = 0; i < 1000; i++) text_printf(&wide, "q%u = DFF(q%u)\n", i, i);
    cr_assert_leq(cost_of(p, harden_netlist(p, read_text(p, "bench", wide.at), SCHEME_DTR)).depth, 20);
}

POOL_TEST(schemes, hardening_twice_keeps_names_distinct_and_prints_back) {
    for (scheme first = SCHEME_TMR; first < SCHEME_COUNT; first++)
        for (scheme second = SCHEME_TMR; second < SCHEME_COUNT; second++) {
            const lddl_circuit *c =
                harden_term(p, harden_netlist(p, read_text(p, "bench", parity), first), NULL, second, NULL);
            const netlist *n = lddl_flatten(p, c);
            const node_id *by_name = netlist_nodes_by_name(p, n);
            text printed = {.pool = p};
            lddl_print(&printed, c);
            const netlist *again = read_text(p, "lddl", printed.at);
            cr_assert_eq(cost_of(p, again).gates, cost_of(p, n).gates);
            for (node_id id = 0; id < netlist_size(n); id++)
                if (n->nodes.at[id].site && (by_name[n->nodes.at[id].name] != id ||
                                             !again->nodes.at[node_called(again, node_name(n, id))].site))
                    cr_assert_fail("%s", node_name(n, id));
        }
}

POOL_TEST(tmr_options, the_error_output_names_the_struck_copy) {
    const tmr_options options = {.shared_inputs = true, .vote_outputs = true, .error_output = true};
    const netlist *source = read_text(p, "bench", parity),
                  *n = lddl_flatten(p, harden_term(p, source, NULL, SCHEME_TMR, &options));
    cr_assert_str_eq(output_name(n, 0), "y");
    cr_assert_str_eq(output_name(n, 3), "tmr_error[2]");
    for (rng r = {0}; r.seed < 3; r.seed++) {
        stimulus s = random_stimulus(&r);
        run wanted = simulate(p, &r, source, 1, 1, &s);
        s.cycle = 5, s.site = n->cells.at[r.seed], s.fault = (char)(wanted.values[5][source->cells.at[0]] ^ 1);
        run got = simulate(p, &r, n, 1, 1, &s);
        for (size_t t = 0; t < SOURCE_CYCLES; t++) {
            cr_assert_eq(got.values[t][n->outputs.at[0].node], wanted.values[t][source->outputs.at[0].node]);
            for (size_t j = 0; j < 3; j++)
                cr_assert_eq(got.values[t][n->outputs.at[1 + j].node], "01"[t == 5 && j == r.seed]);
        }
    }
}

POOL_TEST(tmr_options, an_excepted_cell_stays_single_behind_a_voter) {
    tmr_options options = {0};
    vec_push(p, &options.except, "q1*");
    rng r = {.seed = 4};
    const netlist *source = random_tangle(p, &r, INPUTS, 3, 12, 0),
                  *n = lddl_flatten(p, harden_term(p, source, NULL, SCHEME_TMR, &options));
    cr_assert_eq(n->cells.count, 7);
    cr_assert_eq(n->nodes.at[node_called(n, "q1")].a, node_called(n, "q1.next_vote"));
    stimulus s = random_stimulus(&r);
    run wanted = simulate(p, &r, source, 1, 1, &s), got = simulate(p, &r, n, 1, 3, &s);
    cr_assert(delivers(SCHEME_TMR, source, &wanted, n, &got));
}
