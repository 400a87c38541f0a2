/* The options of `ftx assert`. */
#include "api/options/assert_args.h"
#include "report/results.h"

static const option assert_option_table[] = {
    {"--all", NULL, "go on with long proofs when an assertion has failed", 0},
    {"--count", NULL, "count exactly the assignments of the variables that fail", 0},
    {"--engine", "NAME", "auto (default), sweep or symbolic", 0},
    {"--cert", "FILE", "write a certificate, and have the verifier check it", WRITES_FILE},
    {"--vcd", "FILE", "write the first failing run as a waveform", WRITES_FILE},
    {0},
};

static report run(pool *p, const arguments *args) {
    assertions_request request = args_assertions_request(args);
    request.vcd = args_output_file(args, "--vcd", "verdict");
    request.certificate = args_output_file(args, "--cert", "verdict");
    request.options.engine = (decider)args_choice(args, "--engine", decider_names, DECIDE_COUNT, DECIDE_AUTO);
    request.options.persist = args_has(args, "--all");
    request.options.count = args_has(args, "--count");
    assertion_results results = assertions_run(p, request);
    return report_assertions(p, &request, &results);
}

const command command_assert = {
    .name = "assert",
    .operands = "DESIGN [PROPERTIES]",
    .summary = "prove assertions about what a design does under stated faults",
    .details =
        "With a design alone, ftx proves its own assert statements for all time, under its assumes, and finds a\n"
        "run for each cover. PROPERTIES is a .ftp file; docs/assertions.md has the language:\n\n"
        "  var [7:0] x;\n"
        "  var [2:0] i;\n"
        "  assert corrects: load and data == x ==> next out == x\n"
        "      where $cycle == 1 triggers copy0[i] = ~copy0[i];\n\n"
        "Cells start unknown unless an assertion says 'from reset'. An assertion is false if it fails whatever\n"
        "the unknowns are, and 'fails' if it does for some of their values.\n"
        "Exit status: 0 all proved; 1 a run breaks one, or none hits a cover; 2 bad input, or an antecedent that\n"
        "cannot hold; 3 undecided.\n",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = {selection_options, assert_option_table, input_options, limit_options},
    .run = run,
};
