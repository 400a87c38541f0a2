/* The options of `ftx timed`. */
#include "report/timed.h"
#include "api/options/timed_args.h"

static const option timed_option_table[] = {
    {"--engine", "NAME", "auto (default), zones, refine or linear", 0},
    {"--hints", "FILE", "the constraints that refine keeps from the start", READS_FILE},
    {"--cert", "FILE", "write a certificate, once the verifier has accepted it", WRITES_FILE},
    {"--vcd", "FILE", "write the first failing run as a waveform", WRITES_FILE},
    {"--emit", "FILE", "write the compiled model with its observers as BLIF_MVT", WRITES_FILE},
    {"--from", "FORMAT", "mvt, verilog or tck, if the model's extension does not tell", NAMES_FORMAT},
    {"--top", "NAME", "the top model or module", 0},
    {"--with", "FILE", "another Verilog file of the model", REPEATS | READS_FILE},
    {"-D", "NAME[=VALUE]", "define a Verilog macro", REPEATS},
    {"--param", "NAME=VALUE", "set a parameter of the top module", REPEATS},
    {0},
};

static report run(pool *p, const arguments *args) {
    timed_request request = {
        .sources = args_timed_sources(args, 0),
        .engine =
            (timed_engine)args_choice(args, "--engine", timed_engine_names, COUNT_OF(timed_engine_names), TIMED_AUTO),
        .hints = args_value(args, "--hints"),
        .certificate = args_output_file(args, "--cert", "verdict"),
        .vcd = args_output_file(args, "--vcd", "verdict"),
        .emit = args_output_file(args, "--emit", "verdict"),
    };
    timed_result result = timed_check(p, &request);
    return report_timed(p, &request, &result);
}

const command command_timed = {
    .name = "timed",
    .operands = "MODEL [PROPERTIES.tesla]...",
    .summary = "prove deadlines and other properties of a model with delays",
    .details = "MODEL is Verilog with delays (.v), BLIF_MVT (.mvt) or in TChecker's format (.tck); see docs/timed.md.\n"
               "Properties are in TESLA, in a file or in Verilog comments that begin 'tesla:'. For example:\n\n"
               "  assert $rose(fault) => eventually safe [0, 10];\n"
               "  restrict $rose(glitch) => eventually !glitch [0, 2];\n\n"
               "Exit status: 0 all hold; 1 one fails; 2 bad input, or a model with no run that could refute them;\n"
               "3 undecided.\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {timed_condition_options, timed_option_table, limit_options},
    .run = run,
};
