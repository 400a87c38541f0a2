#ifndef FTX_CHECKER_SEARCH_DEEP_RUNS_H
#define FTX_CHECKER_SEARCH_DEEP_RUNS_H
#include "checker/core/job.h"

/* Looks for a failure that shows only after a long and exact sequence of inputs. It can be resumed. */
typedef struct deep_search deep_search;

deep_search *deep_search_new(pool *p, const job *j, const u32_vec *suspects);
/* In evaluations of a node on all lanes. */
typedef struct {
    size_t exploring, striking;
} deep_work;
/* Returns whether it has found a failing run. */
bool deep_search_advance(deep_search *d, deep_work work, trace *found);

#endif
