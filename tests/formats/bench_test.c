
#include "tests/support/reading.h"

POOL_TEST(bench, gates_have_their_functions) {
    const char *cases[][2] = {{"AND(a, b, c)", "00000001"},
                              {"nand(a,b)", "11101110"},
                              {"Or(a, c)", "01011111"},
                              {"NOR(a, b, c)", "10000000"},
                              {"XOR(a, b, c)", "01101001"},
                              {"XNOR(a, b)", "10011001"},
                              {"NOT(b)", "11001100"},
                              {"BUFF(c)", "00001111"},
                              {"vdd", "11111111"},
                              {"GND", "00000000"},
                              {"LUT 0x2 (a, b)", "01000100"},
                              {"LUT 0xE8 (a,b,c)", "00010111"},
                              {"MUX(a, b, c)", "00100111"},
                              {"DFF(a)", "00000000"},
                              {"DFF1(a)", "11111111"},
                              {"XOR(a,b,c,a,b,c,a)", "01010101"},
                              {"DFFRSE(a, gnd, gnd, gnd, gnd)", "00000000"}};
    assert_columns(p, "bench", "INPUT(a) INPUT(b) INPUT(c) OUTPUT(y)\ny = ", cases, COUNT_OF(cases));
}

POOL_TEST(bench, a_gate_is_one_site_and_a_buffer_is_none) {
    const netlist *n =
        read_text(p, "bench", "OUTPUT(y)\nOUTPUT(y)\ny = NAND(n, k, a)\nn = BUFF(a)\nk = vdd\nINPUT(a)\n");
    cr_assert_eq(n->outputs.count, 1);
    vec_each (v, &n->nodes) cr_assert_eq(v->site, v == &n->nodes.at[node_called(n, "y")]);
}

POOL_TEST(bench, the_way_a_file_is_saved_changes_nothing) {
    const netlist *plain = read_text(p, "bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n");
    cr_assert(netlist_equal(plain, read_text(p, "bench", "\xef\xbb\xbfinput( a )\t\r\n\r\nOutput(y) # z\r\ny=not(a)")));
    cr_assert(netlist_equal(plain, read_text(p, "bench", "# old Mac\rINPUT(a)\rOUTPUT(y)\ry = NOT(a)\r")));
}

POOL_TEST(bench, errors_have_a_place_and_a_cause) {
    assert_unreadable(p, "bench", "INPUT(a)\ny = AND(a, b)\n", 2, 12, "nothing drives 'b'");
    assert_unreadable(p, "bench", "INPUT(a)\ny = NOT(a)\ny = NOT(a)\n", 3, 1, "'y' is driven twice");
    assert_unreadable(p, "bench", "u = NOT(v)\nv = NOT(u)\n", 1, 1, "combinational loop: 'v' -> 'u'");
    assert_unreadable(p, "bench", "u = BUFF(u)\n", 1, 1, "combinational loop");
    assert_unreadable(p, "bench", "INPUT(a)\ny = FOO(a)\n", 2, 5, "unknown gate 'FOO'");
    assert_unreadable(p, "bench", "INPUT(a)\ny = NOT(a, a)\n", 2, 1, "NOT takes 1 operand, not 2");
    assert_unreadable(p, "bench", "INPUT(a)\ny = LUT 0x1f (a, a)\n", 2, 1, "too long");
    assert_unreadable(p, "bench", "INPUT(a)\ny = AND(a", 2, 10, "expected ',' or ')'");
    assert_unreadable(p, "bench", "# nothing\n", 1, 1, "no circuit");
}

POOL_TEST(bench, a_long_chain_may_come_backwards) {
    text chain = {.pool = p};
    text_put(&chain, "OUTPUT(g0)\n");
    for (unsigned i = 0; i < 200001; i++) text_printf(&chain, "g%u = NOT(g%u)\n", i, i + 1);
    text_put(&chain, "INPUT(g200001)\n");
    cr_assert_str_eq(output_column(p, read_text(p, "bench", chain.at), 0), "10");
}
