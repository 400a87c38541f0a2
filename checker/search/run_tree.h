#ifndef FTX_CHECKER_SEARCH_RUN_TREE_H
#define FTX_CHECKER_SEARCH_RUN_TREE_H
#include "faultsem/simulator.h"

/* A growing tree of fault-free runs, which seeks out the states that are hard to reach. */
typedef struct run_tree run_tree;

/* A run of the tree in each lane. */
typedef struct {
    uint32_t cycles;
    uint32_t lengths[LANES]; /* a lane's inputs are 0 from then on */
    lanes *inputs;           /* for each cycle, one for each of the problem's inputs */
} lane_runs;

run_tree *run_tree_new(pool *p, const problem *q);
/* Goes on for about so many evaluations of a node on all lanes. */
void run_tree_advance(run_tree *x, size_t work);
/* The runs that have got furthest, and a sample of the others. */
lane_runs run_tree_runs(pool *p, run_tree *x);

#endif
