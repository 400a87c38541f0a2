#include <string.h>

#include "base/text.h"
#include "formats/vectors/vectors.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

/* The bits of go, d[0] and d[1], cycle by cycle. */
static const char *read_as_bits(pool *p, const char *content) {
    const netlist *n =
        read_text(p, "blif", ".model m\n.inputs go d[0] d[1] clk\n.outputs q\n.latch go q re clk 0\n.end\n");
    input_vectors t = vectors_parse(p, n, "v", content, strlen(content), NULL);
    text out = {.pool = p};
    vec_each (cycle, &t) text_printf(&out, "%d%d%d ", (*cycle)[0], (*cycle)[1], (*cycle)[2]);
    return out.at;
}

POOL_TEST(vectors, come_as_a_table_however_it_was_saved) {
    const char *tables[] = {"go d[0] d[1]\n1 0 1\n0 1 0\n",
                            "# a comment\r\n\r\nd;go;\r\n10;1;\r\n;;\r\n1;0",
                            "cycle | go\t\"d\" | q\n0 | 1\t0x2 | x\n1 | 0\t0b01 | 1  # fault\n",
                            "note,d[1],d[0],go\r,1,0,1\r\"a, b\",0,1,0\r",
                            "Run 4,\nof go and d\n\ngo,d\n1,10\n0,01\n",
                            "go,d\n[bit],2 bits\n1.0,10\nFALSE,01\n",
                            "go d[1:0]\n1 10\n0 01\n",
                            "GO,D [0:1]\n1,01\n0,0x2\n",
                            "time (ns),go,d<1:0>,my note\n0,1,10,a long one\n10,0,01 # last\n",
                            "101\n0 1 0\n",
                            "sep=;\nGO;\" D \"\n\" 1\";10\n0;01\n",
                            "GO go d\n0 1 10\n1 0 01\n",
                            ("go" NO_BREAK_SPACE "d\n1" NO_BREAK_SPACE "10\n0 01" NO_BREAK_SPACE "\n"),
                            ("go," NO_BREAK_SPACE "d\n1" NO_BREAK_SPACE ",10\n" NO_BREAK_SPACE "\n0,01\n"),
                            ("my" NO_BREAK_SPACE "note,go,d,q\nx,1,10,0\ny,0,01,1\n")};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        cr_assert_str_eq(read_as_bits(p, tables[i]), "101 010 ", "table %zu", i);
}

POOL_TEST(vectors, come_as_a_dump_that_is_sampled_before_each_edge) {
    const char *dump =
        "$date today $end $scope module tb $end $var reg 1 ? go $end $scope module dut $end\n"
        "$var wire 1 ! clk $end $var wire 1 \" go $end $var wire 2 # d [1:0] $end $var real 64 % t $end\n"
        "$upscope $end $upscope $end $enddefinitions $end\n"
        "#0 $dumpvars 0! 1\" b10 # 0? r1.5 % $end #5 1! 0\" b1 # #10 0! #15 1! 1\" #20 0!\n";
    cr_assert_str_eq(read_as_bits(p, dump), "101 010 ");
}

POOL_TEST(vectors, have_one_instant_for_a_time_that_is_repeated) {
    const char *dump = "$var wire 1 ! clk $end $var wire 1 g go $end $var wire 2 d d $end $enddefinitions $end\n"
                       "#0 0! 0g b10 d #10 1g #010 1! #20 0! #30 1!\n";
    cr_assert_str_eq(read_as_bits(p, dump), "001 101 ");
}

POOL_TEST(vectors, name_the_columns_that_they_do_not_read) {
    const netlist *n = read_text(p, "bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n");
    static const char *const tables[][2] = {{"a,rstn\n1,0\n", "'rstn'"},
                                            {"a,y\n1,0\n", "'y'"},
                                            {"cycle,a\n0,1\n5,0\n", "'cycle'"},
                                            {"cycle | a | y\n0 | 1 | 0\n1 | 1 | 0\n", NULL}};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        string_vec notes = {0};
        vectors_parse(p, n, "v", tables[i][0], strlen(tables[i][0]), &notes);
        cr_expect(tables[i][1] ? notes.count == 1 && strstr(notes.at[0], tables[i][1]) : !notes.count, "table %zu", i);
    }
}

static void read_only(pool *p, void *content) { read_as_bits(p, content); }

POOL_TEST(vectors, that_are_wrong_are_refused_with_their_place) {
    ftx_diag diag = expect_refusal(p, read_only, "go d\n1 01\n1 100\n", "does not fit in 2 bits");
    cr_assert(diag.line == 3 && diag.column == 3);
    expect_refusal(p, read_only, "go d[0]\n1 1\n", "no values for the input 'd[1]'");
    expect_refusal(p, read_only, "go,d\n,1\n", "expected binary digits");
    expect_refusal(p, read_only, "go,d\n#N/A,1\n1,1\n", "not '#N/A'");
    expect_refusal(p, read_only, "go d\n1\n", "no value in column 2");
    expect_refusal(p, read_only, "go d go\n1 1 1\n", "two columns");
    expect_refusal(p, read_only, "go d note\n1 01 \"a\n1 01 b\"\n", "never closed");
    expect_refusal(p, read_only, "10\n", "2 bits, and the circuit has 3 inputs");
    expect_refusal(p, read_only, "go,d,repeat\n1,01,5\n", "'repeat' may bear");
    expect_refusal(p, read_only, "go d[2:0]\n1 001\n", "no input 'd[2]'");
    expect_refusal(p, read_only, "Run 4\ngo,e\n1,01\n", "no values for the input 'd[0]'");
    expect_refusal(p, read_only, "\n", "no cycle");
}
