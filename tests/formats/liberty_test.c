/* The Liberty reader: expressions against the trees they were printed from, refusals, and provisos. */
#include <string.h>

#include "base/file.h"
#include "tests/support/reading.h"

typedef struct {
    const char *cells;   /* from line 2 of the library */
    const char *netlist; /* BLIF, over the inputs a, b, c and d, with the output y */
    read_options options;
    netlist *result;
} trial;

static const char *saved(pool *p, const char *name, const char *content) {
    const char *path = pool_printf(p, "%s/%s", file_scratch_folder(p), name);
    file_write(p, path, content, strlen(content));
    return path;
}

static void read_trial(pool *p, void *argument) {
    trial *t = argument;
    vec_push(p, &t->options.liberty_files, saved(p, "l.lib", pool_printf(p, "library (l) {\n%s\n}\n", t->cells)));
    const char *blif = pool_printf(p, ".model top\n.inputs a b c d\n.outputs y\n%s\n.end\n", t->netlist);
    t->result = circuit_read(p, NULL, saved(p, "n.blif", blif), &t->options);
}

static netlist *read_with(pool *p, trial t) {
    read_trial(p, &t);
    return t.result;
}

static const char *cell_with(pool *p, const char *body) {
    return pool_printf(p, "cell (X) { pin (A, B, C, D) { direction : input; }\n%s }", body);
}

static const char instance[] = ".subckt X A=a B=b C=c D=d Y=y";

enum { BINDS_OR, BINDS_AND, BINDS_XOR, BINDS_NOT };

/* Prints with only the parentheses that precedence needs, and returns the value for each of the 16 assignments. */
static uint16_t print_expression(text *out, rng *r, unsigned depth, unsigned context) {
    static const uint16_t leaves[] = {0xaaaa, 0xcccc, 0xf0f0, 0xff00, 0, 0xffff};
    static const char *const marks[][3] = {{"+", " | ", " + "}, {"&", " * ", " "}, {"^", " ^ ", "^ "}};
    if (!depth) {
        size_t leaf = random_below(r, 8) ? random_below(r, 4) : 4 + random_below(r, 2);
        text_char(out, "ABCD01"[leaf]);
        return leaves[leaf];
    }
    unsigned kind = (unsigned)random_below(r, 4);
    bool comes_before = random_below(r, 2);
    text_put(out, kind < context ? "(" : kind == BINDS_NOT && comes_before ? "!" : "");
    uint16_t left = print_expression(out, r, depth - 1, kind);
    if (kind == BINDS_NOT) {
        text_put(out, comes_before ? "" : "'");
        return (uint16_t)~left;
    }
    text_put(out, marks[kind][random_below(r, 3)]);
    uint16_t right = print_expression(out, r, (unsigned)random_below(r, depth), kind);
    text_put(out, kind < context ? ")" : "");
    return kind == BINDS_OR ? left | right : kind == BINDS_AND ? left & right : left ^ right;
}

POOL_TEST(liberty, expressions_mean_what_was_printed) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        pool *own = pool_new(p);
        rng r = {.seed = seed};
        text function = {.pool = own};
        uint16_t truth = print_expression(&function, &r, 4, BINDS_OR);
        const char *quote = seed % 2 ? "\"" : "", *end = seed % 3 ? ";" : "\n";
        const char *pin =
            pool_printf(own, "pin (Y) { function : %s%s%s%s direction : output }", quote, function.at, quote, end);
        const char *column =
            output_column(own, read_with(own, (trial){.cells = cell_with(own, pin), .netlist = instance}), 0);
        for (unsigned i = 0; i < 16; i++) cr_assert_eq(column[i] - '0', truth >> i & 1, "%s", function.at);
        pool_free(own);
    }
}

#define OUTPUT(attributes) "pin (Y) { direction : output; " attributes " }"
#define FLIP_FLOP(attributes) "ff (Q, QN) { next_state : D; " attributes " } " OUTPUT("function : Q;")

POOL_TEST(liberty, what_cannot_be_modelled_is_refused_by_cell_attribute_and_line) {
    static const char *const cases[][2] = {
        {"x_function", OUTPUT("function : A; x_function : B;")},
        {"driver_type", OUTPUT("function : A; driver_type : open_drain;")},
        {"power_down_function", OUTPUT("function : A; power_down_function : B;")},
        {"upset_function", OUTPUT("function : A; upset_function : \"B\";")},
        {"pin", OUTPUT("")},
        {"pin", "pin (Y) { function : A; }"},
        {"direction", "pin (Y) { direction : inout; function : A; }"},
        {"direction", "pin (Y) { direction : sideways; }"},
        {"function", OUTPUT("function : A; function : B;")},
        {"function", OUTPUT("function : \"A & E\";")},
        {"function", OUTPUT("function : \"A && B\";")},
        {"function", OUTPUT("function : \"(A + B\";")},
        {"function", OUTPUT("function : \"A) + B\";")},
        {"function", OUTPUT("function : \"A + B\" * \"C\";")},
        {"function", OUTPUT("function : \"\";")},
        {"function", OUTPUT("function : \"!Y\";")},
        {"function", "bundle (V) { members (A, B); } " OUTPUT("function : V;")},
        {"function", "pin (A) { function : B; } " OUTPUT("function : A;")},
        {"state_function", OUTPUT("function : A; state_function : B;")},
        {"pin_opposite", "pin_opposite (A, B); " OUTPUT("function : A;")},
        {"bus_type", "bus (V) { bus_type : none; } " OUTPUT("function : A;")},
        {"bit_width", "type (t) { bit_width : 3; bit_from : 3; } bus (V) { bus_type : t; }"},
        {"statetable", "statetable (\"A\", \"Q\") { table : \"H : - : L\"; } " OUTPUT("state_function : Q;")},
        {"enable_also", "latch (Q, QN) { enable : A; enable_also : C; data_in : B; } " OUTPUT("function : Q;")},
        {"clock_gating_integrated_cell", "clock_gating_integrated_cell : latch_posedge; " OUTPUT("function : A;")},
        {"pg_function", "pg_pin (V) { pg_type : primary_power; pg_function : A; }"},
        {"clocked_on_also", FLIP_FLOP("clocked_on : A; clocked_on_also : \"!A\";")},
        {"clocked_on", FLIP_FLOP("clocked_on : \"A B\";")},
        {"ff", FLIP_FLOP("")},
        {"clear", FLIP_FLOP("clocked_on : A; clear : \"B Q\";")},
        {"enable", FLIP_FLOP("clocked_on : A; enable : B;")},
        {"clear_preset_var1", FLIP_FLOP("clocked_on : A; clear : B; preset : C; clear_preset_var1 : T;")},
        {"clear_preset_var1", FLIP_FLOP("clocked_on : A; clear_preset_var1 : Z;")},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trial t = {.cells = cell_with(p, cases[i][1]), .netlist = instance};
        ftx_diag diag = expect_refusal(p, read_trial, &t, pool_printf(p, "'X' is refused for its %s:", cases[i][0]));
        cr_assert(diag.line == 3 && strstr(diag.file, "l.lib"), "%s", cases[i][1]);
    }
}

static setting_vec settings_of(pool *p, const char *first, const char *second) {
    string_vec words = {0};
    vec_push(p, &words, first);
    if (second) vec_push(p, &words, second);
    return settings_parse(p, "a setting", words);
}

POOL_TEST(liberty, a_tristate_output_that_logic_reads_is_accepted_only_while_it_is_driven) {
    trial t = {.cells = cell_with(p, OUTPUT("function : A; three_state : \"B ^ C\";")),
               .netlist = ".subckt X A=a B=b C=b Y=n\n.names n y\n0 1"};
    cr_assert_str_eq(output_column(p, read_with(p, t), 0), "1010101010101010");
    t.netlist = ".subckt X A=a B=b C=c Y=n\n.names n y\n0 1";
    t.options.ties = settings_of(p, "b=1", "c=1");
    cr_assert_str_eq(output_column(p, read_with(p, t), 0), "1010");
    t.options.ties = settings_of(p, "b=1", "c=0");
    expect_refusal(p, read_trial, &t, "may float");
}

POOL_TEST(liberty, an_open_value_is_listed_only_where_it_can_happen) {
    trial t = {.cells = cell_with(p, FLIP_FLOP("clocked_on : A; clear : B; preset : \"!C\";")), .netlist = instance};
    netlist *n = read_with(p, t);
    cr_assert_eq(n->made_up.count > 0 && strstr(n->made_up.at[0], "Q of the cell X is 0 while clear and preset"), 1);
    size_t with_it = n->made_up.count;
    t.netlist = ".subckt X A=a B=b C=b D=d Y=y";
    cr_assert_eq(read_with(p, t)->made_up.count, with_it - 1);
    t.netlist = ".names one\n1\n.subckt X A=a B=b C=one D=d Y=y";
    cr_assert_eq(read_with(p, t)->made_up.count, with_it - 1);
    t.netlist = instance;
    t.cells = cell_with(p, FLIP_FLOP("clocked_on : A; clear : B; preset : \"!C\"; clear_preset_var1 : H;"));
    cr_assert_eq(read_with(p, t)->made_up.count, with_it - 1);
}

POOL_TEST(liberty, no_change_keeps_the_state_while_clear_and_preset_meet) {
    const char *cells = cell_with(p, FLIP_FLOP("clocked_on : A; clear : B; preset : C; clear_preset_var1 : N;"));
    const netlist *n = read_with(p, (trial){.cells = cells, .netlist = ".subckt X A=a B=b C=b D=d Y=y"});
    char *values = NEW_ARRAY(p, char, n->nodes.count);
    for (unsigned i = 0; i < 8; i++) {
        char state = i & 1 ? '1' : '0', both = i & 2 ? '1' : '0', data = i & 4 ? '1' : '0';
        values[n->cells.at[0]] = state;
        values[node_called(n, "b")] = both;
        values[node_called(n, "c")] = '0';
        values[node_called(n, "d")] = data;
        evaluate_values(n, values, NO_NODE, 0);
        cr_assert_eq(values[n->outputs.at[0].node], state);
        cr_assert_eq(values[n->nodes.at[n->cells.at[0]].a], both == '1' ? state : data);
    }
}

POOL_TEST(liberty, supplies_must_be_ports_or_the_right_constants) {
    const char *cells =
        cell_with(p, "pg_pin (P) { pg_type : primary_power; } pg_pin (G) { pg_type : primary_ground; }" OUTPUT(
                         "function : A; power_down_function : \"!P + G\";"));
    const netlist *n = read_with(p, (trial){.cells = cells, .netlist = ".names zero\n.subckt X A=a P=c G=zero Y=y"});
    cr_assert_str_eq(output_column(p, n, 0), "0101010101010101");
    cr_assert_eq(n->assumptions.count, 1);
    cr_assert_str_eq(n->assumptions.at[0], "c, a supply, is always 1");
    static const char *const wrong[] = {".names zero\n.subckt X A=a P=zero Y=y", ".subckt X A=a P=c G=c Y=y",
                                        ".names b c gated\n11 1\n.subckt X A=a P=gated Y=y"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        expect_refusal(p, read_trial, &(trial){.cells = cells, .netlist = wrong[i]}, "refused for its pg_pin");
}

POOL_TEST(liberty, a_second_definition_that_differs_is_listed) {
    const char *cells =
        pool_printf(p, "%s\n%s", cell_with(p, OUTPUT("function : A;")), cell_with(p, OUTPUT("function : B;")));
    const netlist *n = read_with(p, (trial){.cells = cells, .netlist = instance});
    cr_assert_str_eq(output_column(p, n, 0), "0101010101010101");
    cr_assert_eq(n->made_up.count, 1);
    cr_assert(strstr(n->made_up.at[0], "l.lib:4 does"));
}

/* The text is what the release of version 1 wrote. It passed over three_state. */
POOL_TEST(liberty, version_1_reads_as_it_did) {
    trial t = {.cells = "cell (X) { pin (A) { direction : input; } pin (B) { direction : input; }\n"
                        "pin (Y) { direction : output; function : \"!A\"; three_state : \"B\"; } }",
               .netlist = ".subckt X A=a B=b Y=y",
               .options.as_version_1 = true};
    cr_assert_str_eq(written_as(p, "blif", read_with(p, t)),
                     ".model top\n.inputs a b c d\n.outputs y\n.names a y\n0 1\n.end\n");
}
