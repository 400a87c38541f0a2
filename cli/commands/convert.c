/* `ftx convert`: reads a circuit and writes it in another format. */
#include "api/options/circuit_result.h"
#include "api/options/departures.h"

static report run(pool *p, const arguments *args) {
    circuit_target target = args_circuit_target(args);
    circuit_forms circuit = args_read_forms(args, target.format);
    if (format_has_instances(target.format)) warn_of_departures(p, circuit.netlist);
    return write_circuit(args, target, circuit);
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
