
#include "tests/support/reading.h"

/* From random states, with glitches anywhere among the inputs and one more at a site. */
static void assert_same_glitches(pool *p, rng *r, const netlist *a, const netlist *b) {
    char *in_a = pool_alloc(p, a->nodes.count, 1), *in_b = pool_alloc(p, b->nodes.count, 1);
    cr_assert(a->inputs.count == b->inputs.count && a->cells.count == b->cells.count &&
              a->outputs.count == b->outputs.count);
    for (node_id site = 0; site < netlist_size(a); site++) {
        if (!a->nodes.at[site].site) continue;
        node_id twin = node_called(b, node_name(a, site));
        bool same = b->nodes.at[twin].site && a->nodes.at[site].start == b->nodes.at[twin].start;
        for (unsigned trial = 0; trial < 16; trial++) {
            for (size_t i = 0; i < a->inputs.count; i++)
                in_a[a->inputs.at[i]] = in_b[b->inputs.at[i]] = "0101g"[random_below(r, 5)];
            for (size_t i = 0; i < a->cells.count; i++)
                in_a[a->cells.at[i]] = in_b[b->cells.at[i]] = "01"[random_below(r, 2)];
            evaluate_values(a, in_a, trial % 2 ? site : NO_NODE, 'g');
            evaluate_values(b, in_b, trial % 2 ? twin : NO_NODE, 'g');
            same &= in_a[site] == in_b[twin];
            for (size_t i = 0; i < a->outputs.count; i++)
                same &= in_a[a->outputs.at[i].node] == in_b[b->outputs.at[i].node];
            for (size_t i = 0; i < a->cells.count; i++)
                same &= in_a[a->nodes.at[a->cells.at[i]].a] == in_b[b->nodes.at[b->cells.at[i]].a];
        }
        if (!same) cr_assert_fail("seed %lu: the site %s differs", r->seed, node_name(a, site));
    }
}

static void round_trips(pool *p, const char *format_name, unsigned most_hidden, bool may_add_sites) {
    EACH_IN_POOL (seed, 300, scratch) {
        rng r = {.seed = seed};
        const netlist *before = random_tangle(scratch, &r, 1 + seed % 7, seed % 4, 30, seed % (most_hidden + 1));
        const netlist *after = read_text(scratch, format_name, written_as(scratch, format_name, before));
        assert_same_glitches(scratch, &r, before, after);
        if (!may_add_sites && site_count(after) != site_count(before)) cr_assert_fail("seed %u has other sites", seed);
    }
}

POOL_TEST(round_trip, lddl_keeps_sites_and_glitches) { round_trips(p, "lddl", 7, false); }

POOL_TEST(round_trip, blif_keeps_sites_and_glitches) {
    round_trips(p, "blif", 4, false);
    round_trips(p, "blif", 7, true);
}

POOL_TEST(round_trip, json_keeps_sites_and_glitches) {
    round_trips(p, "json", 0, false);
    round_trips(p, "json", 7, true);
}

POOL_TEST(round_trip, bench_keeps_sites_and_glitches) { round_trips(p, "bench", 7, true); }

POOL_TEST(round_trip, a_hazard_is_not_lost_to_a_table) {
    const netlist *mux = read_text(p, "lddl",
                                   "circuit m (s, a) -> y = logic (s, a) -> y {"
                                   "wire n = NOT(s) wire l = AND(n, a) wire h = AND(s, a) y = OR(l, h)}");
    const netlist *after = read_text(p, "blif", written_as(p, "blif", mux));
    char values[32] = "01g1";
    evaluate_values(after, values, NO_NODE, 0);
    cr_assert_eq(values[after->outputs.at[0].node], 'g');
    cr_assert_eq(site_count(after), 1);
}

POOL_TEST(round_trip, a_very_wide_gate_stays_one_site) {
    text bench = {.pool = p};
    for (unsigned i = 0; i < 50000; i++) text_printf(&bench, "INPUT(x%u)\n", i);
    text_put(&bench, "OUTPUT(y)\ny = NOR(x0");
    for (unsigned i = 1; i < 50000; i++) text_printf(&bench, ", x%u", i);
    text_put(&bench, ")\n");
    const netlist *n = read_text(p, "bench", bench.at);
    const char *formats_tried[] = {"blif", "lddl", "bench"};
    for (size_t i = 0; i < COUNT_OF(formats_tried); i++) {
        n = read_text(p, formats_tried[i], written_as(p, formats_tried[i], n));
        cr_assert_eq(site_count(n), 1, "%s", formats_tried[i]);
    }
}

POOL_TEST(round_trip, names_that_a_format_cannot_hold_stay_distinct) {
    const netlist *n =
        read_text(p, "lddl", "circuit c {\"a b\", a_b, \"a#b\"} -> (a_b, \"z\\\\\") = [[NOT, ID] -o- AND, NOT]");
    for (const char *const *name = (const char *[]){"blif", "bench", NULL}; *name; name++) {
        const netlist *after = read_text(p, *name, written_as(p, *name, n));
        cr_assert_str_eq(output_column(p, after, 0), "00100010");
        cr_assert_str_eq(output_column(p, after, 1), "11110000");
    }
}
