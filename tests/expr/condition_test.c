#include "expr/condition.h"
#include "faultsem/trace.h"
#include "tests/support/testing.h"

enum { INPUTS = 4 };

/* Bit i is the condition's value when m[0], m[1], 22 and "not a#b" carry the bits of i. */
static unsigned truth_table(pool *p, const char *written) {
    netlist *n = netlist_new(p, "design");
    const char *names[INPUTS] = {"m[0]", "m[1]", "22", "not a#b"};
    for (size_t i = 0; i < INPUTS; i++) netlist_input(n, names_add(n->names, names[i]));
    node_id value = condition_add(p, &(condition){"--when", written, n, "the design", netlist_nodes_by_name(p, n), n});
    unsigned table = 0;
    for (unsigned row = 0; row < 1 << INPUTS; row++) {
        trace t = {0};
        trace_cycle *cycle = trace_extend(p, &t, n);
        for (size_t i = 0; i < INPUTS; i++) cycle->inputs[i] = row >> i & 1;
        replay r = replay_start(p, n, FAULT_SET);
        replay_step(&r, cycle);
        table |= (unsigned)r.values[value] << row;
    }
    return table;
}

POOL_TEST(condition, compares_before_it_connects) {
    enum { M0 = 0xaaaa, M1 = 0xcccc, N = 0xf0f0, ODD = 0xff00, ALL = 0xffff };
    const struct {
        const char *written;
        unsigned table;
    } cases[] = {{"m", M0 | M1},
                 {"m[0] != m[1] & m[1] == \"22\"", (M0 ^ M1) & ~(M1 ^ N)},
                 {"m=2", M1 & ~M0},
                 {"!m == 0x3", ALL & ~(M0 & M1)},
                 {"m!=2'b01 & 22", N & ~(M0 & ~M1)},
                 {"m[0] | m[1], ~22", M0 | (M1 & ~N)},
                 {"(m[0] || m[1]) && 22=1", (M0 | M1) & N},
                 {"\t\"not a#b\" ", ODD}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_assert_eq(truth_table(p, cases[i].written), cases[i].table, "%s", cases[i].written);
}

static void add_only(pool *p, void *written) { truth_table(p, written); }

POOL_TEST(condition, is_refused_with_its_place) {
    expect_refusal(p, add_only, "m & x", "--when 'm & x': at character 6, the design has no signal 'x'");
    expect_refusal(p, add_only, "m=4", "character 4, the number is too large for the 2-bit signal 'm'");
    expect_refusal(p, add_only, "m = 2x", "character 5, a number below 2^64 is expected");
    expect_refusal(p, add_only, "m = two", "character 8, the design has no signal 'two'");
    expect_refusal(p, add_only, "m = m[0]", "character 9, 'm' has 2 bits and 'm[0]' has 1");
    expect_refusal(p, add_only, "(m | 22", "character 8, ')' is expected");
    expect_refusal(p, add_only, "m &", "character 4, the name of a signal is expected");
    expect_refusal(p, add_only, "m 22", "character 3, '&', '|' or the end is expected");
    expect_refusal(p, add_only, "(m)=1", "character 4, '&', '|' or the end is expected");
}
