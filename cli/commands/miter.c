#include "cli/circuit_result.h"
#include "cli/contract_args.h"
#include "faultsem/monitor.h"
#include "faultsem/transition.h"

static int run_miter(pool *p, const arguments *args) {
    circuit_target target = args_circuit_target(args);
    if (!args_has(args, "-o") && !args_has(args, "--to")) target.format = format_named("aag");
    contract c = args_contract(args, args->operands.at, args->operands.count);
    monitored m = monitor_build(p, &c);
    problem live = problem_pruned(p, &m.problem, &(u32_vec){0});
    const netlist *miter = miter_of(p, &live);
    text printed = circuit_print(p, target.format, miter);
    deliver_circuit(args, target, miter, &printed, json_object());
    return EXIT_YES;
}

const command command_miter = {
    "miter",
    "SOURCE [HARDENED]",
    "export what `check` decides as a circuit for any model checker",
    "Free inputs choose the site and the latching. The circuit is masked exactly if the one output, `bad`, is never "
    "1.\n"
    "Without -o the result is ASCII AIGER on standard output.\n\n"
    "  ftx miter --tmr design.bench -o miter.aig && berkeley-abc -c 'read miter.aig; pdr'\n",
    1,
    2,
    {scheme_options, fault_options, contract_option_table, output_options, input_options, limit_options},
    run_miter,
};
