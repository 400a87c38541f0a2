#ifndef FTX_CAMPAIGN_MODEL_RATES_H
#define FTX_CAMPAIGN_MODEL_RATES_H
#include "base/csv.h"
#include "faultsem/fault.h"

typedef struct {
    const char *pattern;
    kind_set kinds;
    const char *rate; /* in FIT, as ratio_value reads it */
    place where;
} rate_rule;

typedef struct {
    VEC(rate_rule) rules; /* the most specific first */
    bool absolute;        /* in FIT, and not mere weights */
    string_vec notes;     /* of what is not read, for the report's assumptions */
} rate_table;

/* Columns: a pattern, a rate, and perhaps a model; in that order, unless a header names them. The unit is
 * that of the cell, a column or row of units, the heading or a title, and else FIT. */
rate_table rates_read(pool *p, const csv_table *table);
/* NULL if no rule fits. */
const char *rates_find(const rate_table *rates, const char *site, fault_kind kind);

#endif
