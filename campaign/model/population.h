#ifndef FTX_CAMPAIGN_MODEL_POPULATION_H
#define FTX_CAMPAIGN_MODEL_POPULATION_H
#include "campaign/model/upsets.h"

typedef struct {
    kind_set kinds;
    string_vec only; /* globs; the contract has the exclusions */
    bool cells_only;
    const csv_table *list;    /* rows of a site and perhaps a model; NULL for all sites */
    const csv_table *bridges; /* rows of two nets and perhaps the kind of bridge */
    bool has_rates;           /* so that a column of rates in those tables is not missed */
    string_vec *notes;        /* gets what is not read of them; may be NULL */
    neighbour_options neighbours;
} population_options;

/* Each fault once: by site and kind, then the bridges, then the multiple-cell upsets. The nets of a bridge become sites
 * of the testbench. */
fault_vec population_make(pool *p, testbench *s, const population_options *options);
uint64_t population_hash(pool *p, const fault_vec *faults);

#endif
