#ifndef FTX_FAULTSEM_MONITOR_H
#define FTX_FAULTSEM_MONITOR_H
#include "faultsem/contract.h"

/* A contract as a problem: the hardened circuit beside a monitor that has no sites. */
typedef struct {
    problem problem;
    const netlist *source;              /* the contract's, or its witness's */
    node_id source_base, hardened_base; /* node n of each circuit is node base + n of the problem */
    /* For each source output, the nodes that hold its right value, and that say it is lost if it is due now. */
    u32_vec expected, lost;
    node_id due, clear; /* `bad` is a loss while both of these are 1 */
    /* 1 up to the end of the power-up, and while a reset is asserted. Either may be the constant 0. */
    node_id powering, resetting;
    uint32_t loading; /* 1 if the problem has a cycle before the claim's first, in which the cells are loaded */
    /* `broken` is 1 once the assumption has failed, and `silent` until an alarm has come. Without those they are the
     * constants 0 and 1. */
    node_id broken, silent;
    node_id loss;    /* an output that is owed is lost, excused or not */
    uint32_t within; /* `bad` comes so many cycles after that */
} monitored;

/* The nodes are those of docs/certificates.md, in that order: the verifier builds the same ones. Those of the hardened
 * circuit keep their names. */
monitored monitor_build(pool *p, const contract *c);
/* Adds to a copy of the problem's netlist what becomes of another signal of loss, and returns its `bad`. */
node_id monitor_unexcused(netlist *n, const monitored *m, node_id loss);

#endif
