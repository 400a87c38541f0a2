#ifndef FTX_FAULTSEM_MACRO_JOIN_H
#define FTX_FAULTSEM_MACRO_JOIN_H
#include "netlist/macros.h"

/* Replaces circuits from which macros are cut out by plain ones, whose ports match by name. *source is NULL if the
 * hardened circuit is its own. `replicas` is as for parse_suffixes. */
void macros_join(pool *p, netlist **source, netlist **hardened, const char *replicas);

#endif
