/* The options of `ftx stats`. */
#include "api/options/circuit_io.h"
#include "report/results.h"
#include "transforms/target_gates.h"

static const option own_options[] = {
    {"--compare", NULL, "show what the circuit costs under each scheme and variant", 0},
    {"--mapped", NULL, "add iCE40 LUT and flip-flop counts, from Yosys", 0},
    {0},
};

static report run(pool *p, const arguments *args) {
    circuit_files file = args_circuit_file(args);
    bool compare = args_has(args, "--compare");
    mapped_reader reader = mapped_reader_new(p);
    file.options.observer = compare ? &reader.observer : NULL;
    file.options.cuts_models = compare;
    const netlist *n = circuits_read(p, &file).source;
    report r = report_cost(p, n, compare, args_has(args, "--mapped"));
    if (reader.result && target_can_vote(p, reader.result)) report_kept_variants(&r, reader.result, n);
    return r;
}

const command command_stats = {
    .name = "stats",
    .operands = "IN",
    .summary = "count a circuit's gates, cells and depth, or compare the schemes' costs",
    .details = "A table or a wide gate counts as one gate. Depth is the most gates on a path between ports and cells.\n"
               "Latency is the clock cycles from an input's first cycle to its result's last; throughput is source\n"
               "cycles for each clock cycle.\n\n"
               "example:\n  ftx stats --compare --mapped spi.v\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {own_options, input_options, limit_options},
    .run = run,
};
