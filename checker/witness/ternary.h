#ifndef FTX_CHECKER_WITNESS_TERNARY_H
#define FTX_CHECKER_WITNESS_TERNARY_H
#include "faultsem/monitor.h"

/* A source in three values, on two rails: a node is surely 1 if its low rail is, and may be 1 if its high rail is. */
typedef struct {
    contract contract;   /* without sites; output i is the low rail of the source's, and as many later its high rail */
    node_id *low, *high; /* by node of the source */
} ternary_source;

/* The contract's open cells and don't-cares are unknown. Its problem has the same inputs as the given one's. */
ternary_source ternary_source_of(pool *p, const contract *c);

#endif
