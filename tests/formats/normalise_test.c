#include "formats/normalise/normalise.h"
#include <string.h>

#include "netlist/resets.h"
#include "tests/support/reading.h"

typedef struct {
    const char *format, *content, *reset, *tie;
    read_options options;
    netlist *result;
    bool powers_up; /* or else it is read with --reset-once --start-zero */
} request;

static setting_vec one_setting(pool *p, const char *given) {
    return settings_parse(p, "option", (string_vec){&given, given != NULL, 1});
}

static void read_request(pool *p, void *argument) {
    request *r = argument;
    circuit_notes notes = {.file = "in"};
    r->options.reset_once = r->options.start_zero = !r->powers_up;
    r->options.resets = one_setting(p, r->reset);
    r->options.ties = one_setting(p, r->tie);
    circuit_file file = {"in", r->content, strlen(r->content), &r->options, &notes};
    r->result = circuit_normalise(p, format_named(r->format)->read(p, &file), &notes, &r->options);
}

static netlist *settled(pool *p, request r) {
    read_request(p, &r);
    return r.result;
}

static bool assumes(const netlist *n, const char *fragment) {
    vec_each (assumption, &n->assumptions)
        if (strstr(*assumption, fragment)) return true;
    return false;
}

static const char *held_values(pool *p, const netlist *n) {
    text list = {.pool = p};
    vec_each (held, &n->held) text_printf(&list, "%s=%d ", held->name, held->value);
    return text_string(&list);
}

/* What a cell latches, and what is seen of it, for each value of its pins D, E, R and S and of its state. */
POOL_TEST(normalise, flip_flops_follow_their_data_sheets) {
    static const struct {
        const char *type;
        int enable, reset, set; /* the active level, or -1 */
        bool asynchronous, needs_enable;
    } types[] = {{"$_DFFE_PN_", 0, -1, -1, false, false},   {"$_DFF_PN1_ ", -1, 0, -1, true, false},
                 {"$_DFFE_NP0N_", 0, 1, -1, true, false},   {"$_SDFFE_PN0P_", 1, 0, -1, false, false},
                 {"$_SDFFCE_PP1N_", 0, 1, -1, false, true}, {"$_DFFSRE_PNPP_", 1, 1, 0, true, false},
                 {"SB_DFFESR", 1, 1, -1, false, true},      {"SB_DFFNESS", 1, -1, 1, false, true},
                 {"SB_DFFER", 1, 1, -1, true, false},       {"SB_DFFS", -1, -1, 1, true, false},
                 {"SB_DFFSS", -1, -1, 1, false, false}};
    for (size_t t = 0; t < COUNT_OF(types); t++) {
        const netlist *n = read_text(
            p, "blif",
            pool_printf(p, ".inputs c d e r s\n.outputs q\n.subckt %s C=c D=d E=e R=r S=s Q=q\n.end", types[t].type));
        node_id cell = node_called(n, "q");
        for (int bits = 0; bits < 32; bits++) {
            char values[32];
            for (size_t i = 0; i < 4; i++) values[n->inputs.at[i]] = "01"[bits >> i & 1];
            values[cell] = "01"[bits >> 4];
            evaluate_values(n, values, NO_NODE, 0);
            bool enabled = types[t].enable < 0 || (bits >> 1 & 1) == types[t].enable;
            int forced = (bits >> 2 & 1) == types[t].reset ? "01"[strchr(types[t].type, '1') != NULL]
                         : (bits >> 3 & 1) == types[t].set ? '1'
                                                           : 0;
            int next =
                forced && (enabled || !types[t].needs_enable) ? forced : values[enabled ? n->inputs.at[0] : cell];
            cr_assert_eq(values[n->nodes.at[cell].a], next, "%s, %d", types[t].type, bits);
            cr_assert_eq(values[n->outputs.at[0].node], forced && types[t].asynchronous ? forced : values[cell],
                         "%s, %d", types[t].type, bits);
        }
        vec_each (v, &n->nodes) cr_assert_eq(v->site, v->kind == NODE_CELL);
    }
}

static const char pipeline[] = ".inputs clk rst_n d\n.outputs c free\n"
                               ".names rst_n rst\n0 1\n"
                               ".subckt SB_DFFS C=clk D=d S=rst Q=a\n"
                               ".subckt SB_DFF C=clk D=a Q=b\n"
                               ".latch b c re clk 0\n"
                               ".latch d free re clk 1\n.end\n";

POOL_TEST(normalise, a_reset_takes_several_cycles_and_its_inverter_stays_a_site) {
    const netlist *n = settled(p, (request){"blif", pipeline, .reset = "rst_n=0"});
    vec_each (cell, &n->cells) cr_assert(n->nodes.at[*cell].start);
    cr_assert(n->inputs.count == 1 && n->held.count == 1);
    cr_assert(n->held.at[0].value && n->held.at[0].is_reset && n->held.at[0].asynchronous);
    cr_assert(assumes(n, "rst_n is 0 for at least 2 cycles"));
    cr_assert(assumes(n, "free starts at 1 (its initial value"));
    char values[32];
    memset(values, '0', sizeof values);
    node_id inverter = node_called(n, "rst");
    evaluate_values(n, values, inverter, 'g');
    cr_assert(n->nodes.at[inverter].site);
    cr_assert_eq(values[n->nodes.at[node_called(n, "a")].a], 'g');
    cr_assert_eq(values[n->nodes.at[node_called(n, "b")].a], 'g');
}

POOL_TEST(normalise, a_reset_stays_an_input_and_nothing_is_made_up) {
    const netlist *n = settled(p, (request){"blif", pipeline, .reset = "rst_n=0", .powers_up = true});
    cr_assert(n->powers_up && n->inputs.count == 2 && !n->held.count && !n->assumptions.count);
    cr_assert(n->resets.count == 1 && n->resets.at[0].node == node_called(n, "rst_n") && !n->resets.at[0].level);
    cr_assert_eq(n->reset_cycles, 2);
    cr_assert_not(n->nodes.at[node_called(n, "a")].start, "it has the initial value of an iCE40 flip-flop");
    cr_assert_eq(n->controls.count, 1);
    cell_control set = n->controls.at[0];
    cr_assert(set.cell == node_called(n, "a") && set.node == node_called(n, "rst") && set.level &&
              set.value == CONSTANT_1);
    const uint8_t *values = resets_simulate(p, n).values;
    cr_assert(values[node_called(n, "c")] == 1 && values[node_called(n, "free")] == RESET_UNKNOWN);
}

POOL_TEST(normalise, an_unknown_start_is_made_up_only_without_a_reset_or_start_zero) {
    const char *blif = ".inputs r d\n.outputs q\n.latch d q 3\n.end\n";
    const netlist *plain = settled(p, (request){"blif", blif, .powers_up = true});
    const netlist *reset = settled(p, (request){"blif", blif, .reset = "r=1", .powers_up = true});
    const netlist *zero = settled(p, (request){.format = "blif", .content = blif});
    cr_assert(plain->nodes.at[plain->cells.at[0]].unknown && plain->made_up.count == 1 && !plain->powers_up);
    cr_assert(reset->nodes.at[reset->cells.at[0]].unknown && !reset->assumptions.count);
    cr_assert(!zero->nodes.at[zero->cells.at[0]].unknown && !zero->made_up.count && assumes(zero, "q starts at 0"));
}

POOL_TEST(normalise, version_1_reads_as_its_release_did) {
    const char *blif = ".model m\n.inputs clk rst_n en d\n.outputs q c s\n.names rst_n rst\n0 1\n"
                       ".subckt SB_DFFES C=clk D=d E=en S=rst Q=q\n.subckt $_SDFFE_PN0P_ C=clk D=q E=d R=rst_n Q=s\n"
                       ".names en d c t\n11- 1\n0-1 1\n.latch t c re clk 3\n.end\n";
    const char *released = "circuit m d -> {q, c, s} =\n"
                           "  cell {q = 1, s = 0, c = 0}\n"
                           "  logic (d, {q, s, c}) -> ({_11, c, s}, {_10, _16, t}) {\n"
                           "    _0 = 0\n"
                           "    rst_n = 1\n"
                           "    en = 1\n"
                           "    rst = NOT(rst_n)\n"
                           "    t = OR(d, _0)\n"
                           "    wire _10 = OR(rst, d)\n"
                           "    wire _11 = OR(rst, q)\n"
                           "    wire _12 = OR(d, s)\n"
                           "    wire _13 = AND(_11, _12)\n"
                           "    wire _14 = NOT(d)\n"
                           "    wire _15 = AND(_14, s)\n"
                           "    wire _16 = OR(_13, _15)\n"
                           "  }\n";
    request r = {"blif", blif, "rst_n=0", "en=1", .options.as_version_1 = true, .powers_up = true};
    const netlist *old = settled(p, r);
    cr_assert_str_eq(written_as(p, "lddl", old), released);
    r.options.as_version_1 = false;
    const netlist *narrowed = netlist_hold_resets(p, netlist_start_zero(p, settled(p, r)), (hold_options){0});
    cr_assert(netlist_equal(narrowed, old) && assumes(narrowed, "before cycle 0, and then stays 1"));
}

POOL_TEST(normalise, the_wrong_reset_level_is_refused) {
    expect_refusal(p, read_request, &(request){"blif", pipeline, .reset = "rst_n=1"}, "the other level resets 3");
    expect_refusal(p, read_request, &(request){"blif", pipeline, .reset = "rst_n=2"}, "the level is 0 or 1");
    expect_refusal(p, read_request, &(request){"blif", pipeline, .reset = "rst_n=0", .tie = "rst_n=0"}, "contradicts");
}

POOL_TEST(normalise, a_held_port_is_a_site_only_if_inputs_are_struck) {
    for (int strike = 0; strike < 2; strike++) {
        const netlist *n =
            settled(p, (request){"blif", ".inputs c r d\n.outputs q\n.subckt SB_DFFSR C=c R=r D=d Q=q\n.end",
                                 .reset = "r=1", .options.strike_inputs = strike});
        cr_assert_eq(n->nodes.at[node_called(n, "r")].site, strike);
        cr_assert_eq(n->nodes.at[n->cells.at[0]].a == n->inputs.at[0], !strike);
        cr_assert_not(n->held.at[0].asynchronous);
    }
}

/* Against plain three-valued simulation, cycle by cycle. */
POOL_TEST(normalise, random_circuits_start_where_simulation_settles) {
    size_t known = 0, unknown = 0;
    for (unsigned seed = 0; seed < 300; seed++) {
        rng r = {.seed = seed};
        const netlist *n = random_tangle(p, &r, 2, 6, 14, 0);
        char values[64], next[6];
        memset(values, 'g', sizeof values);
        values[n->inputs.at[0]] = '1';
        for (unsigned cycle = 0; cycle < 8; cycle++) {
            evaluate_values(n, values, NO_NODE, 0);
            for (size_t i = 0; i < 6; i++) next[i] = values[n->nodes.at[n->cells.at[i]].a];
            for (size_t i = 0; i < 6; i++) values[n->cells.at[i]] = next[i];
        }
        request q = {"lddl", written_as(p, "lddl", n), .reset = pool_printf(p, "%s=1", node_name(n, n->inputs.at[0]))};
        ftx_diag diag;
        if (pool_try(p, read_request, &q, &diag) != FTX_OK) {
            cr_assert(strstr(diag.text, "the other level"), "%s", diag.text);
            continue;
        }
        vec_each (cell, &n->cells) {
            bool is_known = values[*cell] != 'g', start = is_known ? values[*cell] == '1' : n->nodes.at[*cell].start;
            cr_assert_eq(q.result->nodes.at[node_called(q.result, node_name(n, *cell))].start, start, "seed %u", seed);
            cr_assert_eq(assumes(q.result, pool_printf(p, "%s starts at", node_name(n, *cell))), !is_known, "seed %u",
                         seed);
            ++*(is_known ? &known : &unknown);
        }
    }
    cr_assert(known > 200 && unknown > 200, "the seeds must give both: %zu and %zu", known, unknown);
}

POOL_TEST(normalise, a_tie_takes_a_vector_and_keeps_the_sites) {
    const char *bench = "INPUT(m[4])\nINPUT(m[2])\nINPUT(m[3])\nINPUT(x)\nOUTPUT(y)\ny = AND(m[2], x)\n";
    for (const char *const *tie = (const char *[]){"m=6", "m = 0x6", "m=3'b1_10", "m=0b110", "m=06", NULL}; *tie;
         tie++) {
        const netlist *n = settled(p, (request){"bench", bench, .tie = *tie});
        cr_assert_str_eq(held_values(p, n), "m[4]=1 m[2]=0 m[3]=1 ");
        cr_assert(n->nodes.at[node_called(n, "y")].site && assumes(n, "m[2] is tied to 0"));
    }
    expect_refusal(p, read_request, &(request){"bench", bench, .tie = "m=8"}, "does not fit");
    expect_refusal(p, read_request, &(request){"bench", bench, .tie = "m=high"}, "the value is a number");
    expect_refusal(p, read_request, &(request){"bench", bench, .tie = "y=1"}, "no data input named 'y'");
    expect_refusal(p, read_request, &(request){"bench", bench, .tie = "m"}, "NAME=VALUE");
}

POOL_TEST(normalise, replicas_of_a_held_port_are_held) {
    const char *three = "INPUT(e[0])\nINPUT(e[1])\nINPUT(e[2])\n";
    const netlist *bit = settled(p, (request){"bench", "INPUT(e)\n", .tie = "e=1"});
    const netlist *vector = settled(p, (request){"bench", three, .tie = "e=1"});
    request hardened = {"bench", three, .tie = "e=1", .options = {.replicas = "[0],[1],[2]", .source = bit}};
    cr_assert_str_eq(held_values(p, settled(p, hardened)), "e[0]=1 e[1]=1 e[2]=1 ");
    hardened.options.source = vector;
    cr_assert_str_eq(held_values(p, settled(p, hardened)), "e[0]=1 e[1]=0 e[2]=0 ");
    request alone = {"bench", "INPUT(e_r0[0])\nINPUT(e_r0[1])\nINPUT(e_r2[0])\nINPUT(e_r2[1])\n", .tie = "e=2"};
    cr_assert_str_eq(held_values(p, settled(p, alone)), "e_r0[0]=0 e_r0[1]=1 e_r2[0]=0 e_r2[1]=1 ");
}

POOL_TEST(normalise, replicated_clocks_are_one_only_by_their_suffixes) {
    request r = {"blif", .content = ".inputs cA cB d\n.outputs x y\n.latch d x re cA 0\n.latch d y re cB 0\n.end"};
    cr_assert_eq(settled(p, r)->domains.count, 2);
    r.options.replicas = "A,B,C";
    const netlist *n = settled(p, r);
    cr_assert(n->inputs.count == 1 && assumes(n, "cA and cB are the same clock"));
}
