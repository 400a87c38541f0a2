#ifndef FTX_CHECKER_SYMBOLIC_CONTROL_H
#define FTX_CHECKER_SYMBOLIC_CONTROL_H
#include "checker/symbolic/invariant.h"

/* The part of a time-redundant circuit that counts the phases and steers the data. Its cells are those that change with
 * the phase alone, and those that they depend on, such as an alarm that is 0 in the phase where it is read. */
typedef struct {
    bool *inside; /* by node: it depends on these cells and on constants alone */
    u32_vec cells;
    u32_vec gates;   /* inside, in node order */
    u32_vec signals; /* inside, and read from outside */
} control;

control control_find(pool *p, const netlist *n, const invariant *inv);
/* Whether fault-free runs give the node a constant value in each phase. */
bool is_scheduled(const invariant *inv, node_id id);

#endif
