#include "cli/circuit_result.h"

static int run(pool *p, const arguments *args) {
    circuit_target target = args_circuit_target(args);
    circuit_forms circuit = args_read_forms(args, args->operands.at[0]);
    text printed = forms_print(p, circuit, target.format);
    deliver_circuit(args, target, circuit.netlist, &printed, json_object());
    return EXIT_YES;
}

const command command_convert = {
    .name = "convert",
    .operands = "IN",
    .summary = "write a circuit in another format",
    .details = "The extension gives the format; '-' is standard input.\n\n"
               "examples:\n"
               "  ftx convert counter.bench -o counter.blif\n"
               "  ftx convert counter.lddl --to dot | dot -Tsvg > counter.svg\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {output_options, input_options, limit_options},
    .run = run,
};
