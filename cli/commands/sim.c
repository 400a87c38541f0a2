/* The options of `ftx sim`. */
#include <string.h>

#include "api/options/circuit_io.h"
#include "faultsem/simulation.h"
#include "report/results.h"

static const option sim_options[] = {
    {"--inputs", "FILE", "the inputs of each cycle, as a table or a VCD (default: random ones)", READS_FILE},
    {"--cycles", "N", "how many cycles to run (default: all of the file's, or 16)", 0},
    {"--seed", "N", "for the random inputs", 0},
    {"--fault", "SITE@CYCLE", "strike that site in that cycle", REPEATS},
    {"--model", "set|flip|seu", "a fault is a glitch (default), an inverted value, or that of a cell", 0},
    {"--max-faults", "N", "refuse a run with more than N faults, which `check --max-faults N` does not cover", 0},
    {"--at-once", "N", "allow up to N faults in one cycle (default: 1)", 0},
    {"--latch", "wrong|right|0|1", "what a cell stores when a glitch reaches it (default: wrong)", 0},
    {"--show", "GLOB", "put these cells and gates in the table too", REPEATS},
    {"--vcd", "FILE", "write all named signals as VCD, with the fault-free run beside a struck one", WRITES_FILE},
    {0},
};

static report run_sim(pool *p, const arguments *args) {
    static const char *const latchings[LATCH_COUNT] = {"wrong", "right", "0", "1"};
    if (args->operands.count > 1 && args_has(args, "--inputs")) fail_at(p, NOWHERE, "the inputs are given twice");
    simulation_request request = {
        .vcd = args_output(args, "--vcd"),
        .model = model_at(args_choice(args, "--model", MODEL_NAMES, MODEL_COUNT, 0)),
        .latching = (latching)args_choice(args, "--latch", latchings, LATCH_COUNT, LATCH_WRONG),
        .inputs = args->operands.count > 1 ? args->operands.at[1] : args_value(args, "--inputs"),
        .cycles = args_number(args, "--cycles", 1, MOST_CYCLES, 0),
        .seed = args_number(args, "--seed", 0, UINT64_MAX, 0),
        .faults = args_values(args, "--fault"),
        .at_once = (uint32_t)args_number(args, "--at-once", 1, MOST_AT_ONCE, 1),
        .shown = args_values(args, "--show"),
    };
    size_t most_faults = args_number(args, "--max-faults", 1, MOST_CYCLES, SIZE_MAX);
    if (request.faults.count > most_faults)
        fail_at(p, NOWHERE, "--fault is given %zu times, and --max-faults allows %zu", request.faults.count,
                most_faults);
    circuit_files file = args_started_circuit_file(args);
    const netlist *n = circuits_read(p, &file).source;
    simulation_result result = simulation_run(p, n, &request);
    if (request.vcd && strcmp(request.vcd, "-") == 0) return (report){0};
    return report_simulation(p, n, &result.columns, &result.run);
}

const command command_sim = {
    "sim",
    "IN [INPUTS]",
    "simulate a circuit, with or without faults",
    "The table has a row for each cycle, with the inputs, the outputs and what --show asks for; x is a glitch.\n\n"
    "  ftx sim hardened.lddl --inputs vectors.txt --fault q.d1@3 --show 'q.*' --vcd run.vcd\n",
    1,
    2,
    {sim_options, input_options, limit_options},
    run_sim,
};
