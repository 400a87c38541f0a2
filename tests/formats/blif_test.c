
#include "tests/support/reading.h"

static const char *model_of(pool *p, const char *body) {
    return pool_printf(p, ".model m\n.inputs a b c\n.outputs y\n%s.end\n", body);
}

POOL_TEST(blif, covers_have_their_functions_and_sites) {
    const struct {
        const char *body, *column;
        bool site;
    } cases[] = {{".names a b c y\n01- 1\n1-1 1\n", "00100111", true},
                 {".names a b c y\n00- 0\n1-0 0\n", "00100111", true},
                 {".names y\n", "00000000", false},
                 {".names y\n1\n", "11111111", false},
                 {".names y\n0\n", "00000000", false},
                 {".names a b y\n10 1\n11 1\n", "01010101", false},
                 {".names a y\n0 1\n", "10101010", true},
                 {".NAMES a \\\r\n\tb\\\n y # both\n1\\\n1 1\n", "00010001", true},
                 {".names a b c a b c a y\n11----- 0\n-----0- 0\n", "00001110", true},
                 {".names a b c a b c a y\n-1----- 1\n", "00110011", false},
                 {".conn c y\n.exdc\n.names a y\n1 1\n", "00001111", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const netlist *n = read_text(p, "blif", model_of(p, cases[i].body));
        cr_assert_str_eq(output_column(p, n, 0), cases[i].column, "%s", cases[i].body);
        cr_assert_eq(n->nodes.at[node_called(n, "y")].site, cases[i].site, "%s", cases[i].body);
    }
}

static char value_with_glitch_on_a(pool *p, const char *body) {
    const netlist *n = read_text(p, "blif", model_of(p, body));
    char values[64] = "01g11";
    evaluate_values(n, values, NO_NODE, 0);
    return values[n->outputs.at[0].node];
}

POOL_TEST(blif, only_a_wide_cover_has_hazards) {
    cr_assert_eq(value_with_glitch_on_a(p, ".names a b c y\n01- 1\n1-1 1\n"), '1');
    cr_assert_eq(value_with_glitch_on_a(p, ".names a b c b b b b y\n01----- 1\n1-1---- 1\n"), 'g');
}

POOL_TEST(blif, latches_in_every_form) {
    const netlist *n = read_text(p, "blif",
                                 ".inputs clk d\n.outputs s t u v w\n.names clk k\n1 1\n.latch d s fe k 1\n"
                                 ".latch d t fe clk 2\n.latch d u 1\n.latch d v\n.latch d w re NIL 0\n.end\n");
    cr_assert_str_eq(n->clock, "clk");
    cr_assert(n->falling_edge && n->inputs.count == 1);
    for (size_t i = 0; i < 5; i++) cr_assert_eq(output_column(p, n, i)[0], "10100"[i]);
    cr_assert_eq(n->assumptions.count, 2);
}

POOL_TEST(blif, instances_are_bound_by_name_and_keep_their_paths) {
    const netlist *n =
        read_text(p, "blif",
                  model_of(p, ".subckt outer o=y q=b p=a\n.cname left\n.end\n"
                              ".model gt\n.inputs u v\n.outputs w\n.names u v t\n10 1\n.names t w\n1 1\n.end\n"
                              ".model outer\n.inputs p q spare\n.outputs o\n.subckt gt v=q u=p w=o\n"));
    cr_assert_str_eq(output_column(p, n, 0), "01000100");
    const node *gate = &n->nodes.at[node_called(n, "left.gt_0.t")];
    cr_assert(gate->site);
    cr_assert_str_eq(names_text(n->names, gate->block), "left.gt_0");
}

POOL_TEST(blif, errors_have_a_place_and_a_cause) {
    assert_unreadable(p, "blif", model_of(p, ""), 3, 10, "nothing drives 'y'");
    assert_unreadable(p, "blif", model_of(p, ".names a b y\n1 1\n"), 5, 1, "has 1 column");
    assert_unreadable(p, "blif", model_of(p, ".names a b y\n1x 1\n"), 5, 2, "only 0, 1 and -");
    assert_unreadable(p, "blif", model_of(p, ".names a b y\n11 1\n00 0\n"), 6, 4, "all end in 1");
    assert_unreadable(p, "blif", model_of(p, ".names b a\n1 1\n"), 4, 10, "already an input");
    assert_unreadable(p, "blif", model_of(p, ".latch a y as b 0\n"), 4, 12, "is an asynchronous latch");
    assert_unreadable(p, "blif", model_of(p, ".latch a y 7\n"), 4, 12, "start value");
    assert_unreadable(p, "blif", model_of(p, ".names a b k\n11 1\n.latch c y re k 0\n"), 0, 0, "'k'");
    assert_unreadable(p, "blif", model_of(p, ".subckt FANCY o=y\n"), 4, 9, "FANCY");
    assert_unreadable(p, "blif", model_of(p, ".subckt m a=a y=y\n"), 0, 0, "contains itself");
    assert_unreadable(p, "blif", model_of(p, ".subckt k z=y\n.end\n.model k\n.outputs o\n.names o\n"), 4, 11,
                      "no port 'z'");
    assert_unreadable(p, "blif", model_of(p, ".start_kiss\n"), 4, 1, "not supported");
}

POOL_TEST(blif, a_tower_of_models_is_refused_before_it_is_built) {
    text tower = {.pool = p};
    for (unsigned i = 0; i < 60; i++)
        text_printf(&tower, ".model m%u\n.subckt m%u\n.subckt m%u\n.end\n", i, i + 1, i + 1);
    text_put(&tower, ".model m60\n.names y\n.end\n");
    assert_unreadable(p, "blif", tower.at, 0, 0, "too large");
}
