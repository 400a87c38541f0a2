#ifndef FTX_CAMPAIGN_MODEL_POPULATION_H
#define FTX_CAMPAIGN_MODEL_POPULATION_H
#include "base/csv.h"
#include "campaign/model/testbench.h"

typedef struct {
    kind_set kinds;
    string_vec only; /* globs; the contract has the exclusions */
    bool cells_only;
    const csv_table *list;    /* rows of a site and perhaps a model; NULL for all sites */
    const csv_table *bridges; /* rows of two nets and perhaps the kind of bridge */
    bool has_rates;           /* so that a column of rates in those tables is not missed */
    string_vec *notes;        /* gets what is not read of them; may be NULL */
} population_options;

typedef VEC(fault) fault_vec;

/* Each fault once: by site and kind, then the bridges. The nets of a bridge become sites of the testbench. */
fault_vec population_make(pool *p, testbench *s, const population_options *options);

#endif
