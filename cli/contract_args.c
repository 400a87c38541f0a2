#include "cli/contract_args.h"

#include "cli/circuit_io.h"
#include "transforms/transforms.h"

const option fault_options[] = {
    {"-k", "K", "faults are at least K cycles apart (default: 2; 4 for --ttr, 10 for --dtr)", false},
    {"--model", "set|flip|seu", "a fault is a glitch (default), an inverted value, or that of a cell", false},
    {0},
};

const option contract_option_table[] = {
    {"--quiet-cycles", "N", "no fault comes before cycle N", false},
    {"--strike-inputs", NULL, "the hardened circuit's input ports are sites too", false},
    {"--exclude", "GLOB", "never strike the sites whose names match", true},
    {"--replicas", "A,B,C", "the suffixes of replicated ports (default: _r0,_r1,_r2)", false},
    {"--replicated-input", "GLOB", "with one file and no scheme: these triples of inputs carry one value", true},
    {0},
};

static bool takes_fault_options(const command *c) {
    for (size_t i = 0; i < MOST_OPTION_TABLES; i++)
        if (c->options[i] == fault_options) return true;
    return false;
}

contract_options args_contract_options(const arguments *args, scheme s) {
    contract_options options = contract_defaults(s);
    if (takes_fault_options(args->command)) {
        options.faults.model = model_at(args_choice(args, "--model", MODEL_NAMES, MODEL_COUNT, 0));
        options.faults.k = (uint32_t)args_number(args, "-k", 1, MOST_CYCLES, options.faults.k);
    }
    options.faults.quiet = (uint32_t)args_number(args, "--quiet-cycles", 0, MOST_CYCLES, 0);
    options.strike_inputs = args_has(args, "--strike-inputs");
    options.replicas = args_value(args, "--replicas");
    options.exclusions = args_values(args, "--exclude");
    options.replicated_inputs = args_values(args, "--replicated-input");
    return options;
}

contract args_contract(const arguments *args, const char *const *paths, size_t count) {
    pool *p = args->pool;
    contract_options options = args_contract_options(args, args_scheme(args));
    circuit_pair read = args_read_pair(args, paths[0], count == 2 ? paths[1] : NULL);
    const netlist *first = read.source;
    if (count == 2) return contract_make(p, first, read.hardened, &options);
    if (options.scheme == SCHEME_NONE) return contract_make(p, NULL, first, &options);
    if (options.replicas)
        fail_at(p, NOWHERE, "--replicas describes a hardened file; with --%s and one file, ftx names the replicas",
                schemes[options.scheme].name);
    return contract_make(p, first, harden_netlist(p, first, options.scheme), &options);
}
