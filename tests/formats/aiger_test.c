
#include "tests/support/reading.h"

POOL_TEST(aiger, gates_may_come_in_any_order_and_edges_invert) {
    const netlist *n =
        read_text(p, "aag", "aag 9 2 0 3 3\n2\n4\n18\n13\n1\n18 13 15\n12 2 4\n14 3 5\ni0 a\ni1 b[0]\no0 sum bit\n");
    cr_assert_str_eq(output_column(p, n, 0), "0110");
    cr_assert_str_eq(output_column(p, n, 1), "1110");
    cr_assert_str_eq(output_column(p, n, 2), "1111");
    cr_assert_str_eq(node_name(n, n->inputs.at[1]), "b[0]");
    cr_assert_str_eq(output_name(n, 0), "sum bit");
    cr_assert_str_eq(output_name(n, 1), "o1");
    cr_assert(n->nodes.at[node_called(n, "n14")].site);
    cr_assert_not(n->nodes.at[n->outputs.at[1].node].site);
}

POOL_TEST(aiger, reset_values) {
    const netlist *n =
        read_text(p, "aag", "aag 4 0 4 1 0\r\n2 3\r\n4 2 0\r\n6 2 1\r\n8 2 8 \r\n8\r\nl3 free\r\nc\r\nl0 not a symbol");
    for (size_t i = 0; i < 4; i++) cr_assert_eq(n->nodes.at[n->cells.at[i]].start, i == 2);
    cr_assert_str_eq(node_name(n, n->cells.at[0]), "l0");
    cr_assert_eq(n->assumptions.count, 1);
    cr_assert_str_eq(n->assumptions.at[0], "free starts at 0 (unknown in in)");
}

POOL_TEST(aiger, binary_deltas_span_bytes) {
    /* 202 = AND(201, 2): the deltas are 1 and 199. */
    const netlist *n = read_text(p, "aig",
                                 "aig 101 100 0 0 1 1\n202\n\x01\xc7\x01"
                                 "b0 bad\n");
    const node *gate = &n->nodes.at[n->outputs.at[0].node];
    cr_assert_str_eq(output_name(n, 0), "bad");
    cr_assert_str_eq(node_name(n, n->nodes.at[gate->a].a), "i99");
    cr_assert_str_eq(node_name(n, gate->b), "i0");
}

POOL_TEST(aiger, writing_shares_nothing_and_keeps_an_inverter_as_a_site) {
    const netlist *n =
        read_text(p, "bench", "INPUT(a)\nINPUT(b)\nOUTPUT(x)\nOUTPUT(y)\nn = NOT(a)\nx = OR(n, b)\ny = OR(n, b)\n");
    cr_assert_str_eq(written_as(p, "aag", n),
                     "aag 5 2 0 2 3\n2\n4\n9\n11\n6 3 3\n8 7 5\n10 7 5\ni0 a\ni1 b\no0 x\no1 y\n");
}

POOL_TEST(aiger, errors_say_where) {
    assert_unreadable(p, "aag", "", 1, 1, "begins with 'aag'");
    assert_unreadable(p, "aag", "aag 1 1 0\n", 1, 10, "expected a count");
    assert_unreadable(p, "aag", "aag 1 1 0 0 1\n", 1, 1, "only 1 variables");
    assert_unreadable(p, "aag", "aag 99999999 0 0 0 99999999\n", 1, 1, "too large");
    assert_unreadable(p, "aag", "aag 99999999999 0 0 0 0\n", 1, 5, "too large");
    assert_unreadable(p, "aag", "aag 1 1 0 0 0 0 1\n", 1, 1, "constraints");
    assert_unreadable(p, "aag", "aag 1 1 0 1 0\n2\n19\n", 3, 1, "literal 19 names variable 9");
    assert_unreadable(p, "aag", "aag 1 1 0 0 0\n3\n", 2, 1, "must be even");
    assert_unreadable(p, "aag", "aag 2 2 0 0 0\n2\n2\n", 3, 0, "defined twice");
    assert_unreadable(p, "aag", "aag 2 1 0 1 0\n2\n5\n", 3, 0, "nothing defines literal 4");
    assert_unreadable(p, "aag", "aag 2 0 1 0 0\n2 3 4\n", 2, 5, "a reset value");
    assert_unreadable(p, "aag", "aag 2 0 0 1 2\n2\n2 4 1\n4 3 1\n", 3, 0, "combinational loop");
    assert_unreadable(p, "aag", "aag 1 1 0 1 0\n2\n", 3, 1, "the file ends");
    assert_unreadable(p, "aag", "aag 2 1 0 0 0\n2\n4 2 2\n", 3, 1, "header's counts");
    assert_unreadable(p, "aag", "aag 1 1 0 0 0\n2\ni1 x\n", 3, 1, "there is no i1");
    assert_unreadable(p, "aag", "aag 2 2 0 0 0\n2\n4\ni0 x\ni1 x\n", 3, 0, "two inputs are named 'x'");
    assert_unreadable(p, "aig", "aig 2 1 0 0 1\n\x05\x01", 0, 0, "smaller literal");
    assert_unreadable(p, "aig", "aig 2 1 0 0 1\n\x02\x81", 0, 0, "ends among its gates");
}
