#include "lddl/lddl.h"

#include <string.h>

#include "tests/support/reading.h"

static const char *reprinted(pool *p, const char *source) {
    text out = {.pool = p};
    lddl_print(&out, lddl_parse(p, "in", source, strlen(source)));
    return out.at;
}

POOL_TEST(lddl, plugs_and_gates_have_their_meanings) {
    const char *cases[][2] = {
        {"(s, (a, b)) -> y = [FORK, ID] -o- LSH -o- [NOT, RSH -o- SWAP] -o- RSH -o- [AND, AND] -o- OR", "00011011"},
        {"(a, b) -> (y, z) = SWAP", "0011"},
        {"((a, b), c) -> (y, z) = LSH -o- [NOT, AND]", "10101010"},
        {"{a, b, c} -> y = [OR, ID] -o- AND", "00000111"},
        {"(a, ()) -> (y, ()) = [not, id]", "10"},
        {"() -> y = logic () -> k { k = 1 }", "1"},
        {"a -> y = cell (p = 0, 1) (logic (a, (p, q)) -> (q, (a, p)) {})", "11"},
        {"{a, b, c} -> y = logic {a, b, c} -> y { y = NOT(t) wire t = OR(a, u, c) u = b }", "10000000"},
    };
    assert_columns(p, "lddl", "circuit c ", cases, COUNT_OF(cases));
}

POOL_TEST(lddl, a_let_is_typed_at_each_use) {
    const netlist *n = read_text(p, "lddl",
                                 "let twice = FORK\nlet or = AND\n"
                                 "circuit c (a, b) -> (y, z) = twice -o- [or, OR -o- twice -o- or]");
    cr_assert_str_eq(output_column(p, n, 0), "0001");
    cr_assert_str_eq(output_column(p, n, 1), "0111");
}

POOL_TEST(lddl, sites_have_their_own_names_or_their_paths) {
    const netlist *n = read_text(p, "lddl",
                                 "let inv = logic a -> g { g = NOT(w) wire w = NOT(a) }\n"
                                 "circuit c x -> y = inv -o- inv -o- cell \"q[0]\" = 1 [NOT, ID]");
    for (const char *const *name = (const char *[]){"g", "c.2.inv.g", "q[0]", "c.3.1.1.not", NULL}; *name; name++)
        cr_assert(n->nodes.at[node_called(n, *name)].site, "%s", *name);
    cr_assert_not(n->nodes.at[node_called(n, "w")].site);
}

POOL_TEST(lddl, printing_keeps_the_term) {
    const char *source = "let \"cell\" = FORK -o- (SWAP -o- AND)\n"
                         "let leaf = logic {a, \"b \\\"\\\\\\x01\", ()} -> (y, y) {\n"
                         "    k = 1\n"
                         "    wire t = AND(a, k, a)\n"
                         "    y = OR(t, \"0\")\n"
                         "    \"0\" = a\n"
                         "  }\n\n"
                         "circuit top x -> \"wire\" =\n  cell (q = 1, 0) [\"cell\", SWAP]\n";
    const char *once = reprinted(p, source);
    cr_assert_str_eq(reprinted(p, once), once);
    cr_assert(strstr(once, "let \"cell\" = FORK -o- (SWAP -o- AND)\n") && strstr(once, "wire t = AND(a, k, a)") &&
                  strstr(once, "{a, \"b \\\"\\\\\\x01\", ()}") && strstr(once, "cell (q = 1, 0) [\"cell\", SWAP]"),
              "%s", once);
    cr_assert(netlist_equal(read_text(p, "lddl", source), read_text(p, "lddl", once)));
}

POOL_TEST(lddl, type_errors_show_the_place_and_both_buses) {
    assert_unreadable(p, "lddl", "circuit c (a, b) -> y =\n  SWAP -o- RSH", 2, 12,
                      "expected the bus (a, (b, c)), found (wire, wire)");
    assert_unreadable(p, "lddl", "circuit c a -> y = AND", 1, 20, "expected the bus (wire, wire), found wire");
    assert_unreadable(p, "lddl", "circuit c a -> y = FORK", 1, 16,
                      "outputs: expected the bus wire, found (wire, wire)");
    assert_unreadable(p, "lddl", "circuit c a -> y = cell 0 AND", 1, 20, "expected the bus (a, wire), found wire");
    assert_unreadable(p, "lddl", "circuit c a -> y = [ID, ID]", 1, 20, "expected the bus (a, b)");
    assert_unreadable(p, "lddl", "circuit c a -> y = logic () -> k { k = 0 }", 1, 20,
                      "expected the bus (), found wire");
    assert_unreadable(p, "lddl", "let f = NOT\ncircuit c () -> y = f", 1, 9, "in 'f', as used on line 2");
}

POOL_TEST(lddl, other_errors_have_a_place_and_a_cause) {
    assert_unreadable(p, "lddl", "", 1, 1, "the file ends");
    assert_unreadable(p, "lddl", "let f = f\n", 1, 9, "'f' is not defined");
    assert_unreadable(p, "lddl", "let f = ID let f = ID", 1, 16, "defined twice");
    assert_unreadable(p, "lddl", "circuit c (a, a) -> y = AND", 1, 15, "two inputs");
    assert_unreadable(p, "lddl", "circuit c (a, b, d) -> y = AND", 1, 16, "braces take any number");
    assert_unreadable(p, "lddl", "circuit c \"a -> y = ID", 1, 11, "does not end");
    assert_unreadable(p, "lddl", "circuit c a -> y = cell 2 SWAP", 1, 25, "0 or 1");
    assert_unreadable(p, "lddl", "circuit c a -> y = ID ID", 1, 23, "expected '-o-'");
    assert_unreadable(p, "lddl", "circuit c a -> y = logic a -> g { g = NOT(h) h = NOT(g) }", 1, 54, "loop");
    assert_unreadable(p, "lddl", "circuit c a -> y = logic a -> z { }", 1, 31, "'z' is neither");
    assert_unreadable(p, "lddl", "circuit c a -> y = logic a -> g { g = XOR(a, a) }", 1, 39, "NOT, AND or OR");
}

POOL_TEST(lddl, the_deepest_terms_work_in_linear_space) {
    size_t depth = DEEPEST_NESTING - 1;
    const char *source =
        pool_printf(p, "circuit c a -> y = %sID%s", repeated(p, "(NOT -o- ", depth), repeated(p, ")", depth));
    const netlist *n = read_text(p, "lddl", reprinted(p, source));
    cr_assert_str_eq(output_column(p, n, 0), "10");
    cr_assert_lt(strlen(node_name(n, netlist_size(n) - 1)), 200);
    n = read_text(p, "lddl", pool_printf(p, "circuit c a -> y = %sID", repeated(p, "cell 1 ", depth)));
    cr_assert_eq(n->cells.count, depth);
}

POOL_TEST(lddl, towers_are_refused_before_they_are_built) {
    assert_unreadable(p, "lddl", pool_printf(p, "circuit c a -> y = %s", repeated(p, "(", 300000)), 0, 0, "too deeply");
    assert_unreadable(p, "lddl", pool_printf(p, "circuit c %s", repeated(p, "{", 300000)), 0, 0, "too deeply");
    assert_unreadable(p, "lddl", pool_printf(p, "circuit c a -> y = %sID", repeated(p, "FORK -o- ", 80)), 0, 0,
                      "too large");
    for (const char *const *atom = (const char *[]){"NOT", "ID", NULL}; *atom; atom++) {
        text tower = {.pool = p};
        text_printf(&tower, "let f0 = %s\n", *atom);
        for (unsigned i = 0; i < 80; i++) text_printf(&tower, "let f%u = f%u -o- f%u\n", i + 1, i, i);
        text_put(&tower, "circuit c a -> y = f80");
        assert_unreadable(p, "lddl", tower.at, 0, 0, "too large");
    }
}
