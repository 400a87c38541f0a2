#include "faultsem/simulator.h"
#include "faultsem/trace.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

static char lane_char(const simulator *s, node_id id, unsigned lane) {
    return (char)(lane_get(&s->low[id], lane) ? '1' : lane_get(&s->high[id], lane) ? 'g' : '0');
}

static void expect_lane(pool *p, const simulator *s, unsigned lane, const lane_strike *strike) {
    const netlist *n = s->net;
    char *values = pool_alloc(p, n->nodes.count, 1);
    for (int struck = 0; struck < 2; struck++) {
        char fault = (char)(strike->does == SABOTAGE_FLIP     ? values[strike->node] ^ 1
                            : strike->does == SABOTAGE_GLITCH ? 'g'
                                                              : '0' + lane_get(&strike->value, lane));
        for (size_t i = 0; i < n->inputs.count; i++)
            values[n->inputs.at[i]] = lane_get(&s->inputs[i], lane) ? '1' : '0';
        for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = lane_get(&s->state[i], lane) ? '1' : '0';
        evaluate_values(n, values, struck ? strike->node : NO_NODE, fault);
    }
    for (node_id id = 0; id < netlist_size(n); id++)
        cr_assert_eq(lane_char(s, id, lane), values[id], "node %u, lane %u", id, lane);
}

POOL_TEST(simulator, agrees_with_plain_evaluation_in_every_lane_with_and_without_avx2) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        rng r = {.seed = seed};
        const netlist *n = random_tangle(p, &r, 3, 5, 40, 0);
        simulator *s = simulator_new(p, n);
        s->use_avx2 &= seed % 2;
        for (int cycle = 0; cycle < 3; cycle++) {
            lane_strike by_lane[LANES];
            strike_vec strikes = {0};
            for (unsigned lane = 0; lane < LANES; lane++) {
                sabotage does = (sabotage)(cycle == 1 ? 1 + random_below(&r, 2) : random_below(&r, 3));
                by_lane[lane] = (lane_strike){
                    2 + random_below(&r, n->nodes.count - 2), does, {{0}}, lanes_all(random_below(&r, 2))};
                lane_set(&by_lane[lane].where, lane);
                vec_push(p, &strikes, by_lane[lane]);
            }
            strikes_sort(&strikes);
            for (size_t i = 0; i < n->inputs.count; i++) s->inputs[i] = lanes_biased(&r);
            simulator_evaluate(s, strikes.at, strikes.count);
            for (unsigned lane = 0; lane < LANES; lane++) expect_lane(p, s, lane, &by_lane[lane]);
            lanes choices[5];
            for (size_t i = 0; i < COUNT_OF(choices); i++) choices[i] = lanes_random(&r);
            simulator_latch(s, choices);
            for (unsigned lane = 0; lane < LANES; lane++) {
                char heard = lane_char(s, n->nodes.at[n->cells.at[0]].a, lane);
                cr_assert_eq(lane_get(&s->state[0], lane), heard == 'g' ? lane_get(&choices[0], lane) : heard == '1');
            }
        }
    }
}

POOL_TEST(traces, count_only_if_they_keep_the_rules) {
    netlist *n = read_text(p, "bench", "INPUT(x)\nOUTPUT(bad)\na = DFF(a)\nb = DFF(b)\nbad = AND(a, b)\n");
    problem q = {.net = n, .bad = node_called(n, "bad"), .faults = {FAULT_FLIP, 2, .quiet = 1}};
    trace t = {0};
    for (int i = 0; i < 5; i++) trace_extend(p, &t, n);
    t.at[1].site = node_called(n, "a");
    t.at[3].site = node_called(n, "b");
    cr_assert_eq(trace_refutes_after(p, &q, &t), 4);
    cr_assert_eq(trace_least_gap(&q, &t), 2);
    q.faults = (fault_rules){FAULT_FLIP, 3, .quiet = 1};
    cr_assert_eq(trace_refutes_after(p, &q, &t), 0);
    q.faults = (fault_rules){FAULT_FLIP, 2, .quiet = 2};
    cr_assert_eq(trace_refutes_after(p, &q, &t), 0);
    q.faults.quiet = 0;
    n->nodes.at[node_called(n, "b")].site = false;
    cr_assert_eq(trace_refutes_after(p, &q, &t), 0);
}
