#ifndef FTX_API_CALL_H
#define FTX_API_CALL_H
#include "ftx/ftx.h"
#include "netlist/netlist.h"
#include "netlist/scheme.h"

/* A circuit has a tree of pools to itself. Engines add names to a netlist's table, so each call works on a clone. */
struct ftx_circuit {
    supervisor limits;
    pool *pool;
    const netlist *netlist;
};

/* Runs the body in a new pool, and frees that. `diag` may be NULL. */
ftx_status api_call(supervisor *limits, void (*body)(pool *, void *), void *argument, ftx_diag *diag);
/* A copy that shares nothing with the original. */
netlist *netlist_clone(pool *p, const netlist *original);
/* `list` ends in NULL, or is NULL. */
string_vec api_strings(pool *p, const char *const *list);
scheme api_scheme(pool *p, ftx_scheme given);
void api_require(pool *p, const void *argument, const char *name);

#endif
