#ifndef FTX_API_OPTIONS_CONTRACT_ARGS_H
#define FTX_API_OPTIONS_CONTRACT_ARGS_H
#include "api/options/circuit_io.h"

/* --model, -k, --max-faults, --at-once, --alarm, --within, --assume, --strike-clocks and --strike-resets */
extern const option fault_options[];
/* --quiet-cycles, --strike-inputs, --exclude, --replicas and --replicated-input */
extern const option contract_option_table[];

/* From scheme_options and these two tables; k is 0 unless it is given. A command whose --model and -k mean something
 * else leaves fault_options out. */
contract_options args_contract_options(const arguments *args);

#endif
