#ifndef FTX_API_OPTIONS_TMR_ARGS_H
#define FTX_API_OPTIONS_TMR_ARGS_H
#include "api/options/circuit_result.h"
#include "checker/fewest_voters.h"
#include "transforms/transforms.h"

/* The options of `transform` that vary TMR. */
extern const option tmr_only_options[];

/* All but the choice of voters, which needs the circuit. */
tmr_options args_tmr_options(const arguments *args, scheme chosen);
/* Completes the options. `fixed` is as for voters_choose. */
voter_plan args_choose_voters(const arguments *args, const netlist *source, const bool *fixed, tmr_options *options);
/* Adds to the text only if it has a line already. */
void report_voters(report *r, const voter_plan *plan);
/* The whole of `transform --keep-cells`. */
report transform_keeping_cells(const arguments *args, tmr_options options, circuit_target target);

#endif
