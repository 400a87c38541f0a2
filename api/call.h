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

/* A zeroed object of that size, which the body fills; NULL if that fails. `diag` may be NULL. */
void *api_make(size_t size, void (*body)(pool *, void *), void *argument, ftx_status *status, ftx_diag *diag);
/* The object that a body's pool belongs to, since it begins with that pool's supervisor. */
static inline void *api_object_of(const pool *p) { return pool_supervisor(p); }
void api_free(void *object); /* accepts NULL */
/* Runs a body that makes no object. */
ftx_status api_call(void (*body)(pool *, void *), void *argument, ftx_diag *diag);
/* Makes a result of the report that `run` gives. */
ftx_status api_result(report (*run)(pool *, const void *), const void *request, ftx_result **out, ftx_diag *diag);

/* A copy that shares nothing with the original. */
netlist *netlist_clone(pool *p, const netlist *original);
/* `list` ends in NULL, or is NULL. */
string_vec api_strings(pool *p, const char *const *list);
scheme api_scheme(pool *p, ftx_scheme given);
void api_require(pool *p, const void *argument, const char *name);

#endif
