/* `ftx miter`: the problem of a check, as a circuit for other model checkers. */
#include "api/options/circuit_result.h"
#include "api/options/contract_args.h"
#include "checker/decide.h"
#include "faultsem/monitor.h"
#include "faultsem/start_terms.h"
#include "faultsem/transition.h"

static report run_miter(pool *p, const arguments *args) {
    circuit_target target = args_circuit_target(args);
    if (!args_has(args, "-o") && !args_has(args, "--to")) target.format = format_named("aag");
    contract_options terms = args_contract_options(args);
    circuit_files files = args_circuit_files(args, 0);
    contract whole = contract_of_circuits(p, circuits_read_for(p, &files, terms.scheme), terms),
             c = contract_claims(p, &whole).at[0];
    if (files.options.exact && c.made_up.count)
        fail_at(p, NOWHERE, "the miter would hold only if %s; --exact allows no such choice", c.made_up.at[0]);
    contract_choose_witness(p, &c);
    monitored m = monitor_build(p, &c);
    problem live = problem_pruned(p, &m.problem, &(u32_vec){0});
    return write_circuit(args, target, (circuit_forms){miter_of(p, &live), NULL});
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
