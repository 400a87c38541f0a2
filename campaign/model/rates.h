#ifndef FTX_CAMPAIGN_MODEL_RATES_H
#define FTX_CAMPAIGN_MODEL_RATES_H
#include "base/csv.h"
#include "faultsem/fault.h"

typedef struct {
    const char *pattern;
    kind_set kinds;
    const char *rate; /* a plain decimal */
    place where;
} rate_rule;

typedef struct {
    VEC(rate_rule) rules; /* the most specific first */
    bool absolute;        /* in FIT, and not mere weights */
} rate_table;

/* Columns: a pattern, a rate, and perhaps a model; in that order, unless a header names them. */
rate_table rates_read(pool *p, const csv_table *table);
/* NULL if no rule fits. */
const char *rates_find(const rate_table *rates, const char *site, fault_kind kind);

#endif
