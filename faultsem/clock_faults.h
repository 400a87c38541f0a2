#ifndef FTX_FAULTSEM_CLOCK_FAULTS_H
#define FTX_FAULTSEM_CLOCK_FAULTS_H
#include "netlist/netlist.h"
#include "netlist/replicas.h"

/* The site of a clock's port has the port's name and this suffix. */
#define CLOCK_SITE_SUFFIX ":edge"

typedef enum { STRIKE_NO_CLOCK, STRIKE_CLOCK_REPLICAS, STRIKE_CLOCK_PORTS } struck_clocks;

/* A copy with a site for every clock, if one of them is to be struck and it has none yet; else the circuit itself. The
 * contract excludes the others. `source` may be NULL. */
netlist *clocks_with_sites(pool *p, netlist *n, const netlist *source, struck_clocks which, const char *replicas);
bool clock_is_struck(const clock_site *site, struck_clocks which);
/* Whether the circuit of a certificate was made so. */
bool has_clock_sites(const netlist *n);

#endif
