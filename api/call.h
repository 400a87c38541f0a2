#ifndef FTX_API_CALL_H
#define FTX_API_CALL_H
#include "ftx/ftx.h"
#include "netlist/scheme.h"
#include "report/report.h"

/* The first member of each object that libftx hands out, which has a tree of pools to itself. */
typedef struct {
    supervisor limits;
    pool *pool;
} api_object;

/* Engines add names to a netlist's table, so each call works on a clone. */
struct ftx_circuit {
    api_object base;
    const netlist *netlist;
};

typedef void api_body(pool *p, void *object, const void *argument);
/* A zeroed object of that size, which the body fills; NULL if that fails. `diag` may be NULL. */
void *api_make(size_t size, api_body *body, const void *argument, ftx_status *status, ftx_diag *diag);
void api_free(void *object); /* accepts NULL */
/* Runs a body that makes no object. */
ftx_status api_call(api_body *body, const void *argument, ftx_diag *diag);
/* Makes a result of the report that `run` gives. */
ftx_status api_result(report (*run)(pool *, const void *), const void *request, ftx_result **out, ftx_diag *diag);

/* A copy that shares nothing with the original. */
netlist *netlist_clone(pool *p, const netlist *original);
/* `list` ends in NULL, or is NULL. */
string_vec api_strings(pool *p, const char *const *list);
scheme api_scheme(pool *p, ftx_scheme given);
void api_require(pool *p, const void *argument, const char *name);

#endif
