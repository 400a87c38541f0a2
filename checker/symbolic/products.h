#ifndef FTX_CHECKER_SYMBOLIC_PRODUCTS_H
#define FTX_CHECKER_SYMBOLIC_PRODUCTS_H
#include "checker/symbolic/sat_sweeping.h"

/* SAT sweeping for a run that may hold the same product twice, which no SAT solver can show. */
typedef struct product_sweeper product_sweeper;

product_sweeper *product_sweeper_new(pool *p, unroller *r, node_id bad, sat_sweeper *sweeper);
/* Evaluates a cycle that has just been entered. Returns whether algebra has proved anything in the run so far. */
bool product_sweep_cycle(product_sweeper *s);
/* As unroller_prove. It first tries the assignment under which algebra has found two products to differ, if any. */
proof_outcome product_sweeper_prove(product_sweeper *s, node_id id, literal to, uint32_t conflicts);

#endif
