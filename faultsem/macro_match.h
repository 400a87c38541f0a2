#ifndef FTX_FAULTSEM_MACRO_MATCH_H
#define FTX_FAULTSEM_MACRO_MATCH_H
#include "netlist/macros.h"
#include "netlist/replicas.h"

/* Which macros are copies of which. These are guesses: a wrong one can refute a sound circuit, but prove nothing that
 * is false, since the contract compares the inputs of all that are matched. Macros are given by their positions. */
#define NO_MACRO UINT32_MAX

/* For each macro of the hardened circuit, one of the source with the same variant, or NO_MACRO. */
uint32_t *macros_match(pool *p, const netlist *source, const netlist *hardened, suffixes replicas);
/* For each macro, the first of three that get the same inputs, or else itself. */
uint32_t *macros_group(pool *p, const netlist *n, suffixes replicas);

#endif
