#ifndef FTX_API_OPTIONS_TMR_ARGS_H
#define FTX_API_OPTIONS_TMR_ARGS_H
#include "api/options/circuit_result.h"
#include "checker/fewest_voters.h"
#include "formats/mapped/mapped.h"
#include "transforms/transforms.h"

/* The options of `transform` that vary TMR. */
extern const option tmr_only_options[];

/* All but the choice of voters, which needs the circuit. */
tmr_options args_tmr_options(const arguments *args, scheme chosen);
/* Completes the options. `fixed` is as for voters_choose. */
voter_plan args_choose_voters(const arguments *args, const netlist *source, const bool *fixed, tmr_options *options);
/* Adds to the text only if it has a line already. It names no options for `check` if `has_weaker_part`, such as a RAM,
 * since theirs count then. */
void report_voters(report *r, const voter_plan *plan, bool has_weaker_part);
/* The choice that was made for another reading of the same file. */
const bool *unvoted_by_name(pool *p, const netlist *chosen_for, const bool *unvoted, const netlist *n);

/* The source of --keep-cells. */
typedef struct {
    netlist *circuit;
    const mapped_netlist *mapped; /* NULL if it is RTL */
} source_cells;

source_cells args_read_cells(const arguments *args);
report transform_mapped(const arguments *args, source_cells given, tmr_options options, circuit_target target);

#endif
