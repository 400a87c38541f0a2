#ifndef FTX_CAMPAIGN_MODEL_UPSETS_H
#define FTX_CAMPAIGN_MODEL_UPSETS_H
#include "campaign/model/neighbours.h"

typedef VEC(fault) fault_vec;

/* A growing list of multiple-cell upsets, each once. */
typedef struct {
    pool *pool;
    /* By node of the testbench. An upset is listed if one of its cells is chosen, and none is excluded. */
    const bool *chosen, *excluded;
    name_table *listed;
    fault_vec faults;
} upset_list;

/* The upset of just these cells, which are rising. */
void upsets_add(upset_list *list, const u32_vec *cells);
/* Every upset of two up to `at_once` cells of the group; 0 sets no limit. Fails if there are too many. */
void upsets_add_subsets(upset_list *list, const cell_group *group, uint32_t at_once);

/* "a+b+c" */
const char *upset_name(pool *p, const netlist *n, const fault *f);

#endif
