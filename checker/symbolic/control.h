#ifndef FTX_CHECKER_SYMBOLIC_CONTROL_H
#define FTX_CHECKER_SYMBOLIC_CONTROL_H
#include "checker/symbolic/invariant.h"

/* The part of a time-redundant circuit that counts the phases and steers the data: the cells behind the signals that
 * change with the phase alone. An alarm is one of them that hears the data, and is constant where it is read. */
typedef struct {
    bool *inside;  /* by node: it depends on these cells and on constants alone */
    bool *steered; /* and not on constants alone */
    bool *is_alarm;
    u32_vec cells;
    u32_vec gates;   /* behind the signals, in node order */
    u32_vec signals; /* steered, and read from outside */
} controller;

controller control_find(pool *p, const netlist *n, const invariant *inv);

#endif
