#ifndef FTX_NETLIST_PADS_H
#define FTX_NETLIST_PADS_H
#include "netlist/netlist.h"

/* A pad is a port bit that the circuit may leave floating. The pad p is the input p, which is the level on the pin, and
 * two outputs. The value is 0 while the pad floats, so it matters only while the pad is enabled. */
#define PAD_VALUE "out$"
#define PAD_ENABLE "oe$"

/* The names of the pads, which are those with both outputs. */
name_table *netlist_pads(pool *p, const netlist *n);
bool is_pad(const name_table *pads, const char *name);
/* The pad that has this output under that prefix, or NULL. */
const char *pad_of_output(const name_table *pads, const char *output, const char *prefix);

#endif
