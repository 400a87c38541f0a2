#include "base/file.h"
#include "cli/circuit_io.h"

static int run(pool *p, const arguments *args) {
    circuit_target target = args_circuit_target(args);
    text out = circuit_print(p, target.format, args_read_circuit(args, args->operands.at[0]));
    file_write(p, target.path, out.at, out.count);
    return EXIT_YES;
}

const command command_convert = {
    .name = "convert",
    .operands = "IN",
    .summary = "write a circuit in another format",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {output_options, input_options},
    .run = run,
};
