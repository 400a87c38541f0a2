/* Icarus simulates generated Verilog in which simulation and synthesis may differ, and what ftx reads from it runs in
 * three values. The two must agree digit for digit, x included; only where a case's pragma fails may ftx alone say x.
 */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/process.h"
#include "tests/support/reading.h"

enum { SEEDS = 3, PARTS = 14, INPUTS = 24, CYCLES = 150, WIDTH = 8 };

/* With FTX_SLANG set, this makes Yosys's own reader fail. */
static const char only_for_slang[] = "interface unused #(parameter type T = logic); endinterface\n";

/* Each part is a module with the inputs `in`, the outputs `y`, and `loose`, which is 1 where `y` may be unknown. */
typedef struct author author;
typedef void part_writer(author *);

struct author {
    pool *pool;
    rng random;
    text *out;
    part_writer *const *kinds;
    size_t kind_count;
};

static int pick(author *a, int count) { return (int)random_below(&a->random, (size_t)count); }

static const char *field(author *a, int width) {
    return pool_printf(a->pool, "in[%d +: %d]", pick(a, INPUTS - width), width);
}

static const char *index_expression(author *a) {
    const char *plain = field(a, 1 + pick(a, 4));
    switch (pick(a, 8)) {
    case 0: return pool_printf(a->pool, "$signed(%s)", plain);
    case 1: return pool_printf(a->pool, "%s + 5'd0 + %s", plain, field(a, 2));
    case 2: return pool_printf(a->pool, "$signed(%s) - 5'sd%d", plain, pick(a, 3));
    case 3: return pool_printf(a->pool, "in[0] ? %s : 4'd%d", plain, pick(a, 9));
    case 4: return pool_printf(a->pool, "%d", pick(a, 8));
    default: return plain;
    }
}

static const char *range(author *a, int low, int count) {
    return pick(a, 2) ? pool_printf(a->pool, "[%d:%d]", low, low + count - 1)
                      : pool_printf(a->pool, "[%d:%d]", low + count - 1, low);
}

static const char *vector_range(author *a) { return range(a, pick(a, 2) ? 0 : pick(a, 7) - 3, 3 + pick(a, WIDTH - 2)); }

static const char *selection(author *a) {
    const char *index = index_expression(a);
    int form = pick(a, 3);
    return form ? pool_printf(a->pool, "[%s %c: %d]", index, "+-"[form - 1], 1 + pick(a, 3))
                : pool_printf(a->pool, "[%s]", index);
}

static void read_selection(author *a) {
    text_printf(a->out, "wire %s v = %s;\n", vector_range(a), field(a, WIDTH));
    text_printf(a->out, "assign y = v%s, loose = 0;\n", selection(a));
}

static void write_selection(author *a) {
    const char *assign = pick(a, 2) ? "<=" : "=";
    text_printf(a->out, "reg %s v = 0;\nassign y = v, loose = 0;\n", vector_range(a));
    text_printf(a->out, "always @%s begin v %s in; ", *assign == '<' ? "(posedge clk)" : "*", assign);
    text_printf(a->out, "v%s %s in[%d:%d]; end\n", selection(a), assign, INPUTS - 1, INPUTS - 3);
}

static void use_array(author *a) {
    int low = pick(a, 2) ? 0 : pick(a, 4), count = 2 + pick(a, 4);
    text_printf(a->out, "if (1) begin : scope\nreg [2:0] m %s;\ninteger i;\n", range(a, low, count));
    text_printf(a->out, "initial for (i = %d; i < %d; i = i + 1) m[i] = i;\n", low, low + count);
    text_printf(a->out, "always @(posedge clk) m[%s]", index_expression(a));
    text_printf(a->out, "%s <= in[9:7];\n", pick(a, 3) ? "" : "[in[5:4]]");
    text_printf(a->out, "assign y = {m[%s], m[%d]}, loose = 0;\nend\n", index_expression(a), low + pick(a, count));
}

/* Large enough to stay a memory. The indices fall near either end of it, or near those ends plus a power of two. */
static void use_memory(author *a) {
    int low = pick(a, 2) ? 0 : pick(a, 4), count = 512 + pick(a, 2) * pick(a, 4);
    text_printf(a->out, "parameter N = %d;\nreg [1:0] m [%s];\ninteger i;\n", count,
                pool_printf(a->pool, pick(a, 2) ? "%d:N + %d - 1" : "N + %d - 1:%d", low, low));
    text_printf(a->out, "initial for (i = %d; i < N + %d; i = i + 1) m[i] = i ^ i >> 2;\n", low, low);
    for (int port = 0; port < 3; port++) {
        const char *sign = pick(a, 3) ? "" : "signed", *turn = pick(a, 2) ? field(a, 1) : "1'b0";
        text_printf(a->out, "wire %s [%d:0] a%d = {%s, 10'd0} + (in[%d] ? 510 : 0) + %s;\n", sign, 8 + pick(a, 4), port,
                    turn, port, field(a, 3));
    }
    text_printf(a->out,
                "always @(posedge clk) begin if (in[9]) m[a0] <= in[8:7];\nif (in[10]) m[a1]%s <= in[12:11]; end\n",
                pick(a, 2)   ? ""
                : pick(a, 2) ? "[1]"
                             : "[in[5:4]]");
    text_printf(a->out, "assign y = {m[a2], m[a0], m[%d], m[%d]}, loose = 0;\n", pick(a, 5), 510 + pick(a, 8));
}

static void use_matrix(author *a) {
    int low = pick(a, 2), rows = 2 + pick(a, 2), columns = 2 + pick(a, 2);
    text_printf(a->out, "reg [1:0] m %s", range(a, low, rows));
    text_printf(a->out, "%s;\ninteger i, j;\n", range(a, low, columns));
    text_printf(a->out, "initial for (i = %d; i < %d; i++) for (j = %d; j < %d; j++) m[i][j] = i + j;\n", low,
                low + rows, low, low + columns);
    for (int reads = 0; reads < 2; reads++) {
        const char *row = index_expression(a), *column = index_expression(a);
        text_printf(a->out, "`ifdef __ICARUS__ // which lets an index reach into the next row\n");
        text_printf(a->out, "wire within%d = (%s) >= %d && (%s) < %d && (%s) >= %d && (%s) < %d;\n", reads, row, low,
                    row, low + rows, column, low, column, low + columns);
        text_printf(a->out, "`else\nwire within%d = 1;\n`endif\n", reads);
        text_printf(a->out,
                    reads ? "wire [1:0] word = within1 ? m[%s][%s] : 2'bxx;\nassign y = word, loose = 0;\n"
                          : "always @(posedge clk) if (within0) m[%s][%s] <= in[9:8];\n",
                    row, column);
    }
}

static void divide(author *a) {
    const char *sign = pick(a, 2) ? "$signed" : "$unsigned", *dividend = field(a, 3);
    text_printf(a->out, "wire [2:0] q = %s(%s) %c ", sign, dividend, "/%"[pick(a, 2)]);
    text_printf(a->out, "%s(%s);\nassign y = q, loose = 0;\n", sign, field(a, 2));
}

static void shift_unknowns(author *a) {
    text_put(a->out, "localparam [7:0] P = 8'b");
    for (int i = 0; i < WIDTH; i++) text_char(a->out, "01x"[pick(a, 3)]);
    text_put(a->out, ";\nwire [7:0] w = {in[3:0], P[3:0]};\nassign loose = 0, y = ");
    static const char *const forms[] = {"P[in[6:4]]", "P >> in[6:4]", "w << in[6:4]", "w[in[5:4] +: 2]"};
    text_printf(a->out, "%s;\n", forms[pick(a, COUNT_OF(forms))]);
}

static void choose(author *a) {
    static const char *const pragmas[][2] = {{"", ""},
                                             {"(* parallel_case *)", ""},
                                             {"(* full_case *)", ""},
                                             {"", "// synopsys full_case parallel_case"},
                                             {"", "/* synthesis parallel_case */"}};
    const char *const *pragma = pragmas[pick(a, COUNT_OF(pragmas))];
    const char *both = pool_printf(a->pool, "%s%s", pragma[0], pragma[1]);
    bool of_flags = pick(a, 2);
    text hits = {.pool = a->pool};
    text_printf(a->out, "reg [7:0] r = 0; reg fails = 0;\nalways @(posedge clk) begin r <= in[23:16];\n%s %s %s\n",
                pragma[0], of_flags ? "case (1'b1)" : "casez (in[2:0])", pragma[1]);
    for (int item = 0; item < 3; item++) {
        char digits[4] = {0};
        for (int i = 0; i < 3; i++) digits[i] = "0101??x"[pick(a, i ? 7 : 4)];
        const char *label = of_flags ? field(a, 1) : pool_printf(a->pool, "3'b%s", digits);
        text_printf(a->out, "%s: r[%d +: 3] <= %s;\n", label, pick(a, 4), field(a, 3));
        text_printf(&hits, " + (%s", of_flags ? label : strchr(digits, 'x') ? "0" : "1");
        for (int i = 0; i < 3 && !of_flags; i++)
            if (strchr("01", digits[i])) text_printf(&hits, " && in[%d] == %c", 2 - i, digits[i]);
        text_char(&hits, ')');
    }
    text_printf(a->out, "endcase\nfails <= %d && 0%s > 1 || %d && 0%s == 0;\nend\nassign y = r, loose = fails;\n",
                strstr(both, "parallel") != NULL, hits.at, strstr(both, "full") != NULL, hits.at);
}

static void instantiate_gates(author *a) {
    static const char *const keywords[] = {"and", "nand", "or", "nor", "xor", "xnor"};
    text_printf(a->out, "%s g[1:0] (y[1:0], in[1:0], in[2]);\n%s ", keywords[pick(a, 6)], keywords[pick(a, 6)]);
    for (int gate = 2; gate < 5; gate++) {
        text_printf(a->out, "(y[%d]", gate);
        for (int pins = 1 + pick(a, 8); pins > 0; pins--) text_printf(a->out, ", in[%d]", pick(a, INPUTS));
        text_put(a->out, gate < 4 ? "), " : ");\n");
    }
    text_printf(a->out, "%s #0 last (y[5], y[6], y[7], in[3] & in[4]);\nassign loose = 0;\n",
                pick(a, 2) ? "buf" : "not");
}

static const char *operand(author *a, bool is_signed, int widest) {
    int width = 1 + pick(a, widest);
    if (!pick(a, 6)) return pool_printf(a->pool, "%d'%sd%d", width, is_signed ? "s" : "", pick(a, 1 << width));
    return pool_printf(a->pool, "%s(%s)", is_signed ? "$signed" : "$unsigned", field(a, width));
}

/* Each bit of `y` is the parity of one operator's result, under a mask. */
static void operate(author *a) {
    static const char *const binary[] = {"&",  "|",  "^", "~^", "+", "-",  "*",  "==",  "!=", "===", "!==",
                                         "&&", "||", "<", "<=", ">", ">=", "<<", "<<<", ">>", ">>>"};
    static const char *const unary[] = {"~", "-", "+", "!", "&", "|", "^", "~&", "~|", "~^"};
    for (int bit = 0; bit < WIDTH; bit++) {
        bool is_signed = pick(a, 2);
        text_printf(a->out, "wire [%d:0] r%d = ", pick(a, 20), bit);
        if (pick(a, 4)) {
            text_printf(a->out, "%s ", operand(a, is_signed, pick(a, 2) ? 3 : 18));
            text_put(a->out, binary[pick(a, COUNT_OF(binary))]);
        } else {
            text_put(a->out, unary[pick(a, COUNT_OF(unary))]);
        }
        text_printf(a->out, " %s;\n", operand(a, is_signed && pick(a, 8), pick(a, 2) ? 4 : 18));
        text_printf(a->out, "assign y[%d] = ^(r%d & in);\n", bit, bit);
    }
    text_put(a->out, "assign loose = 0;\n");
}

/* Cases with several targets, whose items Yosys decodes in parallel or in turn. */
static void decode(author *a) {
    text_put(a->out, "reg [3:0] p, q;\nassign y = {p, q}, loose = 0;\nalways @* begin {p, q} = in;\n");
    for (int statement = 0; statement < 2; statement++) {
        bool has_wildcards = pick(a, 2);
        text_put(a->out, "casez (in[2:0])\n");
        for (int label = 0; label < 8; label++) {
            text_printf(a->out, "%s3'b", label % 2 ? ", " : "");
            for (int i = 0; i < 3; i++) text_char(a->out, "01?"[has_wildcards && !pick(a, 5) ? 2 : pick(a, 2)]);
            if (label % 2) text_printf(a->out, ": if (in[%d]) p = q + p; else q = ~p;\n", pick(a, INPUTS));
        }
        text_put(a->out, "endcase\n");
    }
    text_put(a->out, "end\n");
}

static const char *write_design(author *a, const char **parts) {
    text design = {.pool = a->pool};
    for (size_t part = 0; part < PARTS; part++) {
        text own = {.pool = a->pool};
        a->out = &own;
        text_printf(&own, "module part%zu(input clk, input [%d:0] in, output [7:0] y, output loose);\n", part,
                    INPUTS - 1);
        a->kinds[(a->random.seed * PARTS + part) % a->kind_count](a);
        text_printf(&design, "%sendmodule\n", parts[part] = own.at);
    }
    text_printf(&design, "module top(input clk, input [%d:0] in, output [0:%d] y);\n", INPUTS - 1,
                PARTS * (WIDTH + 1) - 1);
    for (int part = 0; part < PARTS; part++)
        text_printf(&design, "part%d u%d(clk, in, y[%d +: 8], y[%d]);\n", part, part, part * (WIDTH + 1),
                    part * (WIDTH + 1) + WIDTH);
    text_put(&design, "reg tick = 0;\nalways @(posedge clk) tick <= !tick;\n(* keep *) wire kept = tick;\nendmodule\n");
    return design.at;
}

/* A line of digits for each cycle; NULL for the rare design on which Icarus fails an assertion of its own. */
static const char *simulate(pool *p, const char *design, const uint32_t *inputs) {
    text bench = {.pool = p};
    text_printf(&bench, "%smodule bench; reg clk = 0; reg [%d:0] in; wire [0:%d] y; top t(clk, in, y); initial begin\n",
                design, INPUTS - 1, PARTS * (WIDTH + 1) - 1);
    for (size_t cycle = 0; cycle < CYCLES; cycle++)
        text_printf(&bench, "#1 in = %u; #1 $display(\"%%b\", y); clk = 1; #1 clk = 0;\n", inputs[cycle]);
    text_put(&bench, "end endmodule\n");
    const char *folder = file_scratch_folder(p);
    file_write(p, pool_printf(p, "%s/bench.v", folder), bench.at, bench.count);
    process_result built =
        process_run(p, (const char *[]){"iverilog", "-g2012", "-gstrict-expr-width", "bench.v", NULL}, folder);
    if (strstr(built.output.at, "failed assertion")) return NULL;
    cr_assert(built.started && !built.status, "%s\n%s", text_string(&built.output), design);
    process_result run = process_run(p, (const char *[]){"vvp", "-n", "a.out", NULL}, folder);
    cr_assert_eq(run.output.count, (size_t)CYCLES * (PARTS * (WIDTH + 1) + 1), "%s", text_string(&run.output));
    return run.output.at;
}

static size_t position_in(const char *name) { return strtoul(strchr(name, '[') + 1, NULL, 10); }

/* Runs one cycle, and gives the outputs' digits. An unknown value spreads as a glitch does. */
static void run_cycle(pool *p, const netlist *n, char *values, uint32_t inputs, char *digits) {
    vec_each (input, &n->inputs) values[*input] = "01"[inputs >> position_in(node_name(n, *input)) & 1];
    evaluate_values(n, values, NO_NODE, 0);
    for (size_t i = 0; i < n->outputs.count; i++) {
        char value = values[n->outputs.at[i].node];
        digits[position_in(output_name(n, i))] = (char)(value == 'g' ? 'x' : value);
    }
    const char *before = pool_copy(p, values, n->nodes.count, 1);
    vec_each (cell, &n->cells) values[*cell] = before[n->nodes.at[*cell].a];
}

typedef struct {
    size_t known, unknown, loose;
} tally;

static bool agrees(const char *simulated, const char *read, tally *seen) {
    for (size_t bit = 0; bit <= WIDTH; bit++) {
        bool is_excused = read[bit] == 'x' && simulated[WIDTH] == '1';
        if (read[bit] != simulated[bit] && !is_excused) return false;
        ++*(is_excused ? &seen->loose : read[bit] == 'x' ? &seen->unknown : &seen->known);
    }
    return true;
}

static void compare_seed(author a, tally *seen) {
    pool *p = a.pool;
    uint64_t seed = a.random.seed;
    const char *parts[PARTS], *design = write_design(&a, parts);
    uint32_t inputs[CYCLES];
    for (size_t cycle = 0; cycle < CYCLES; cycle++) inputs[cycle] = random_below(&a.random, 1U << INPUTS);
    const char *simulated = simulate(p, design, inputs);
    if (!simulated) return;
    bool by_slang = getenv("FTX_SLANG");
    netlist *n = read_text(p, "sv", pool_printf(p, "%s%s", design, by_slang ? only_for_slang : ""));
    for (size_t i = 0; by_slang && i < n->made_up.count; i++)
        if (strstr(n->made_up.at[i], "a gate primitive") || strstr(n->made_up.at[i], "in a comment"))
            n->made_up.at[i--] = vec_pop(&n->made_up);
    cr_expect_eq(n->made_up.count, 0, "seed %lu: %s", seed, n->made_up.count ? n->made_up.at[0] : "");
    char *values = pool_alloc(p, n->nodes.count, 1), digits[PARTS * (WIDTH + 1)];
    for (node_id id = 0; id < netlist_size(n); id++) {
        node *v = &n->nodes.at[id];
        values[id] = (char)(v->unknown ? 'g' : '0' + v->start);
        if (v->unknown && is_gate(v)) v->kind = NODE_INPUT;
    }
    bool failed[PARTS] = {0};
    for (size_t cycle = 0; cycle < CYCLES; cycle++, simulated += sizeof digits + 1) {
        run_cycle(p, n, values, inputs[cycle], digits);
        for (size_t part = 0, at = 0; part < PARTS; part++, at += WIDTH + 1) {
            if (failed[part]) continue;
            failed[part] = !agrees(simulated + at, digits + at, seen);
            cr_expect(!failed[part], "seed %lu, cycle %zu, in = %06x: Icarus has %.9s and ftx %.9s in\n%s", seed, cycle,
                      inputs[cycle], simulated + at, digits + at, parts[part]);
        }
    }
}

/* FTX_SEEDS asks for a longer run. */
static tally compare_seeds(pool *p, part_writer *const *kinds, size_t kind_count) {
    const char *wish = getenv("FTX_SEEDS");
    tally seen = {0};
    for (uint64_t seed = 0; seed < (wish ? strtoul(wish, NULL, 10) : SEEDS); seed++) {
        pool *scratch = pool_new(p);
        compare_seed((author){scratch, .random.seed = seed, .kinds = kinds, .kind_count = kind_count}, &seen);
        pool_free(scratch);
    }
    return seen;
}

POOL_TEST(standard, operators_agree_with_icarus) {
    static part_writer *const kinds[] = {operate, operate, operate, operate, operate, operate, decode};
    tally seen = compare_seeds(p, kinds, COUNT_OF(kinds));
    cr_assert(seen.known > 1000 && !seen.unknown, "%zu known, %zu unknown", seen.known, seen.unknown);
}

POOL_TEST(standard, memories_agree_with_icarus) {
    part_writer *kinds[PARTS];
    for (size_t i = 0; i < PARTS; i++) kinds[i] = i ? decode : use_memory;
    tally seen = compare_seeds(p, kinds, COUNT_OF(kinds));
    cr_assert(seen.known > seen.unknown && seen.unknown > 100, "%zu known, %zu unknown", seen.known, seen.unknown);
}

POOL_TEST(standard, agrees_with_icarus) {
    static part_writer *const kinds[] = {read_selection, write_selection, use_array, use_matrix,       choose,
                                         divide,         shift_unknowns,  choose,    instantiate_gates};
    tally seen = compare_seeds(p, kinds, COUNT_OF(kinds));
    cr_assert(seen.known > seen.unknown && seen.unknown > 1000 && seen.loose > 100, "%zu known, %zu unknown, %zu loose",
              seen.known, seen.unknown, seen.loose);
}

/* The result is what the release of version 1 wrote: a nand of two sites, a buffer of none, a cut index and no x. */
POOL_TEST(standard, version_1_reads_as_it_did) {
    static const char design[] = "module top(input clk, a, b, input [1:0] s, output [4:0] y);\n"
                                 "reg m[0:0];\ninitial m[0] = 0;\nalways @(posedge clk) m[s] <= a;\n"
                                 "nand (y[0], a, b);\n\\$_BUF_ u(.A(a), .Y(y[1]));\n"
                                 "SB_LUT4 #(.LUT_INIT(4'b0x10)) l(.I0(a), .I1(b), .O(y[2]));\n"
                                 "assign y[3] = m[0], y[4] = s[a];\nendmodule\n";
    const char *path = pool_printf(p, "%s/v1.v", file_scratch_folder(p));
    file_write(p, path, design, strlen(design));
    cr_assert_str_eq(written_as(p, "blif", circuit_read(p, NULL, path, &(read_options){.as_version_1 = true})),
                     ".model top\n.inputs clk a b s[0] s[1]\n.outputs y[0] y[1] y[2] y[3] y[4]\n"
                     ".latch v1.v:4_2 m[0] re clk 0\n.names m[0] y[3]\n1 1\n.names a b v1.v:5\n11 1\n"
                     ".names v1.v:5 y[0]\n0 1\n.names s[0] s[1] a y[4]\n11- 1\n1-0 1\n-11 1\n"
                     ".names s[0] v1.v:4\n0 1\n.names m[0] a v1.v:4 v1.v:4_2\n11- 1\n1-0 1\n-11 1\n"
                     ".names a y[1]\n1 1\n.names a b y[2]\n10 1\n.end\n");
}
