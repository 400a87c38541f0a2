#ifndef FTX_CLI_CONTRACT_ARGS_H
#define FTX_CLI_CONTRACT_ARGS_H
#include "cli/command.h"
#include "faultsem/contract.h"

/* --model and -k */
extern const option fault_options[];
/* --quiet-cycles, --strike-inputs, --exclude, --replicas and --replicated-input */
extern const option contract_option_table[];

/* From scheme_options and these two tables. A command with a --model of its own leaves fault_options out. */
contract_options args_contract_options(const arguments *args, scheme s);
/* From SOURCE [HARDENED]. One file with a scheme is hardened first; with none, it is its own source. */
contract args_contract(const arguments *args, const char *const *paths, size_t count);

#endif
