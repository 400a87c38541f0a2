/* The options that give the terms of a contract. */
#include "api/options/contract_args.h"

const option fault_options[] = {
    {"-k", "K", "faults are at least K cycles apart (default: 2; 4 for --ttr, 10 for --dtr)", 0},
    {"--model", "set|flip|seu", "a fault is a glitch (default), an inverted value, or that of a cell", 0},
    {"--max-faults", "N", "a run has at most N faults, so an upset need never be repaired (default: no limit)", 0},
    {"--at-once", "N", "up to N sites are struck in one cycle; such cycles are K apart (default: 1)", 0},
    {"--alarm", "SIGNAL[=0]", "this output, inner signal or condition excuses a loss (a glob; =0: active low)",
     REPEATS},
    {"--within", "N", "the alarm may come up to N cycles after the loss (default: 0)", 0},
    {"--assume", "CONDITION", "a run counts for as long as this has held in the fault-free circuit", REPEATS},
    {"--strike-clocks", NULL, "a fault may be a spurious or a missed edge at any one clock port", 0},
    {"--strike-resets", NULL, "the ports of --reset are sites too", 0},
    {0},
};

const option contract_option_table[] = {
    {"--quiet-cycles", "N", "no fault comes before cycle N", 0},
    {"--strike-inputs", NULL, "the hardened circuit's input ports are sites too, and its replicated clocks", 0},
    {"--exclude", "GLOB", "never strike the sites whose names match", REPEATS},
    {"--replicas", "A,B,C", "the suffixes of replicated ports (default: _r0,_r1,_r2)", 0},
    {"--replicated-input", "GLOB", "with one file and no scheme: these triples of inputs carry one value", REPEATS},
    {"--invariant", "CONDITION", "a hint that this holds in all runs without faults; ftx proves it first", REPEATS},
    {0},
};

static bool takes_fault_options(const command *c) {
    for (size_t i = 0; i < MOST_OPTION_TABLES; i++)
        if (c->options[i] == fault_options) return true;
    return false;
}

static void choose_struck_ports(const arguments *args, contract_options *options) {
    options->only_resets = args_has(args, "--strike-resets") && !options->strike_inputs;
    options->clocks = args_has(args, "--strike-clocks") ? STRIKE_CLOCK_PORTS : clocks_among_inputs(options);
    options->strike_inputs |= options->only_resets;
    if (args_has(args, "--strike-clocks") && options->faults.model != FAULT_SET)
        fail_at(args->pool, NOWHERE, "--strike-clocks needs --model set: a wrong edge may leave any value behind");
    if (args_has(args, "--strike-resets") && options->faults.model == FAULT_SEU)
        fail_at(args->pool, NOWHERE, "--strike-resets needs --model set or flip, since seu strikes only flip-flops");
}

static void choose_excuses(const arguments *args, contract_options *options) {
    options->alarms = args_values(args, "--alarm");
    options->within = (uint32_t)args_number(args, "--within", 0, MOST_CYCLES, 0);
    options->assumed = args_values(args, "--assume");
    if (args_has(args, "--within") && !options->alarms.count) fail_at(args->pool, NOWHERE, "--within needs --alarm");
}

contract_options args_contract_options(const arguments *args) {
    contract_options options = contract_defaults(args_scheme(args));
    options.faults.k = 0;
    if (takes_fault_options(args->command)) {
        options.faults.model = model_at(args_choice(args, "--model", MODEL_NAMES, MODEL_COUNT, 0));
        options.faults.k = (uint32_t)args_number(args, "-k", 1, MOST_CYCLES, 0);
        options.faults.most_faults = (uint32_t)args_number(args, "--max-faults", 1, MOST_CYCLES, 0);
        options.faults.at_once = (uint32_t)args_number(args, "--at-once", 1, MOST_AT_ONCE, 1);
        choose_excuses(args, &options);
    }
    options.faults.quiet = (uint32_t)args_number(args, "--quiet-cycles", 0, MOST_CYCLES, 0);
    options.strike_inputs = args_has(args, "--strike-inputs");
    if (takes_fault_options(args->command)) choose_struck_ports(args, &options);
    options.replicas = args_value(args, "--replicas");
    options.exclusions = args_values(args, "--exclude");
    options.replicated_inputs = args_values(args, "--replicated-input");
    options.invariants = args_values(args, "--invariant");
    return options;
}
