#ifndef FTX_CAMPAIGN_MODEL_NEIGHBOURS_H
#define FTX_CAMPAIGN_MODEL_NEIGHBOURS_H
#include "base/csv.h"
#include "campaign/model/testbench.h"

typedef struct {
    const csv_table *table; /* a group of cells in each row; may be NULL */
    string_vec words;       /* globs; each bus of cells that matches is a group */
    uint32_t at_once;       /* one particle upsets at most so many cells of a group; 0 for all of them */
} neighbour_options;

/* Cells that one particle can upset together. */
typedef struct {
    u32_vec cells; /* nodes of the testbench; rising, and at least two */
    place where;
} cell_group;

typedef VEC(cell_group) cell_groups;

/* `notes` gets what is not read of the table, and may be NULL. */
cell_groups neighbours_read(pool *p, const testbench *s, const neighbour_options *options, string_vec *notes);
/* The group that a report calls "a+b+c". */
cell_group neighbours_named(pool *p, const testbench *s, const node_id *signals, csv_field name);

#endif
