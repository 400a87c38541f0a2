#include "base/text.h"
#include "faultsem/contract.h"
#include "tests/support/testing.h"

/* Names with blanks between them. */
static netlist *with_ports(pool *p, const char *inputs, const char *outputs) {
    netlist *n = netlist_new(p, "ports");
    string_vec in = strings_split(p, inputs, " "), out = strings_split(p, outputs, " ");
    vec_each (name, &in) netlist_input(n, names_add(n->names, *name));
    vec_each (name, &out) netlist_output(n, names_add(n->names, *name), CONSTANT_0);
    return n;
}

static const char *port_map(pool *p, const contract *c) {
    text out = {.pool = p};
    vec_each (feed, &c->feeds)
        text_printf(&out, "%s ", *feed == FEED_FREE ? "free" : node_name(c->source, c->source->inputs.at[*feed]));
    for (size_t i = 0; i < c->delivers.count; i++) {
        text_printf(&out, "| %s:", output_name(c->source, i));
        for (uint32_t j = 0; j < c->delivers.at[i].count; j++) text_printf(&out, " %u", c->delivers.at[i].ports[j]);
    }
    return out.at;
}

static const char *matched(pool *p, const netlist *source, const netlist *hardened, const char *replicas) {
    contract_options options = contract_defaults(source ? SCHEME_TMR : SCHEME_NONE);
    options.replicas = replicas;
    contract c = contract_make(p, source, hardened, &options);
    return port_map(p, &c);
}

POOL_TEST(ports, have_their_suffix_at_the_end_or_before_the_index) {
    cr_assert_str_eq(matched(p, with_ports(p, "x[1] s", "y[3]"),
                             with_ports(p, "s x_r0[1] x_r1[1] x_r2[1] test", "y[3]_r2 y[3]_r1 y[3]_r0"), NULL),
                     "s x[1] x[1] x[1] free | y[3]: 2 1 0");
    cr_assert_str_eq(
        matched(p, with_ports(p, "x", "y z"), with_ports(p, "x[0] x[1] x[2]", "z y[0] y[1] y[2] error"), "[0],[1],[2]"),
        "x x x | y: 1 2 3| z: 0");
}

POOL_TEST(ports, may_look_like_replicas_in_the_source) {
    cr_assert_str_eq(
        matched(p, with_ports(p, "", "y_r0 y"), with_ports(p, "", "y_r0 y_r1 y_r2 y_r0_r0 y_r0_r1 y_r0_r2"), NULL),
        "| y_r0: 3 4 5| y: 0 1 2");
}

POOL_TEST(ports, of_one_file_are_grouped_only_at_the_outputs) {
    const netlist *n = with_ports(p, "aA aB aC", "ok yA[0] yB[0] yC[0]");
    cr_assert_str_eq(matched(p, NULL, n, "A,B,C"), "aA aB aC | y[0]: 1 2 3| ok: 0");
    contract_options options = contract_defaults(SCHEME_NONE);
    options.replicas = "A,B,C";
    vec_push(p, &options.replicated_inputs, "a");
    contract c = contract_make(p, NULL, n, &options);
    cr_assert_str_eq(port_map(p, &c), "aA aA aA | y[0]: 1 2 3| ok: 0");
    cr_assert(contract_is_own_source(&c));
}

static void match_outputs(pool *p, void *outputs) {
    matched(p, with_ports(p, "", "y"), with_ports(p, "", outputs), NULL);
}

static void match_with_suffixes(pool *p, void *suffixes) { matched(p, NULL, with_ports(p, "", "y"), suffixes); }

POOL_TEST(ports, that_do_not_match_are_refused_by_name) {
    expect_refusal(p, match_outputs, "y_r0 y_r1", "'y' has no match");
    expect_refusal(p, match_with_suffixes, "A,B", "three different suffixes");
    expect_refusal(p, match_with_suffixes, "A,B,A", "three different suffixes");
    expect_refusal(p, match_with_suffixes, "A,B,C", "matches no triple");
}
