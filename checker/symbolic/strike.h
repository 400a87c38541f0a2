#ifndef FTX_CHECKER_SYMBOLIC_STRIKE_H
#define FTX_CHECKER_SYMBOLIC_STRIKE_H
#include "checker/symbolic/twin.h"

/* Strikes groups of sites in copies of one twin. Each thread needs its own. */
typedef struct striker striker;

typedef struct {
    uint32_t horizon; /* the most cycles to follow a fault, at most k; the twin must last that long */
    bool thorough;    /* for a small group, ask the solver whenever hashing does not do */
} strike_options;

striker *striker_new(pool *p, const structure *s, const twin *t, const strike_options *options);
/* Tries to show that, with the whole group struck in that cycle, `bad` stays 0 and the state returns to the twin's.
 * Returns after how many cycles at most, or 0 if it cannot. The steps of the proof are added to `log`, unless NULL. */
uint32_t strike_group(striker *s, uint32_t cycle, const u32_vec *group, text *log);

/* A run that need not return to the twin. Both lists are rising, and may be empty. */
typedef struct {
    uint32_t cycle, length;
    u32_vec loose; /* cells that start with any value */
    u32_vec group; /* struck in the first cycle */
} tainted_run;

/* Returns whether `bad` stays 0. The log lacks the line that closes the run. */
bool strike_tainted(striker *s, const tainted_run *run, text *log);
/* After such a run: the cells of `known`, and all others that may differ from the twin's. */
u32_vec striker_wrong_cells(pool *p, striker *s, const tainted_run *run, const u32_vec *known);
/* Likewise, for each gate whether it depended on a loose cell or a fault in the last cycle. */
bool *striker_tainted_gates(pool *p, const striker *s);

#endif
