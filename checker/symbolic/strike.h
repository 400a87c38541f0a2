#ifndef FTX_CHECKER_SYMBOLIC_STRIKE_H
#define FTX_CHECKER_SYMBOLIC_STRIKE_H
#include "checker/symbolic/twin.h"

/* Strikes groups of sites in copies of one twin. Each thread needs its own. */
typedef struct striker striker;

typedef struct {
    uint32_t horizon; /* the most cycles to follow a fault, at most k; the twin must last that long */
    bool thorough;    /* for a small group, ask the solver whenever hashing does not do */
    bool may_be_late; /* a repair may take one cycle more, which the twin must last too */
} strike_options;

striker *striker_new(pool *p, const structure *s, const twin *t, const strike_options *options);

/* A run beside the twin. Both lists are rising, and may be empty. */
typedef struct {
    uint32_t cycle, length; /* only strike_tainted needs the length */
    u32_vec loose;          /* cells that start with any value */
    u32_vec group;          /* struck in the first cycle */
} tainted_run;

/* Tries to show that `bad` stays 0 and the state returns to the twin's. Returns after how many cycles at most, or 0 if
 * it cannot. The steps of the proof are added to `log`, unless NULL. A late repair is logged as ending within taint 0
 * at the horizon, and *late gets the cells that may still be wrong there, in the striker's pool. */
uint32_t strike_group(striker *s, const tainted_run *run, text *log, u32_vec *late);

/* A run that need not return to the twin. Returns whether `bad` stays 0. The log lacks the line that closes the run. */
bool strike_tainted(striker *s, const tainted_run *run, text *log);
/* After such a run: the cells of `known`, and all others that may differ from the twin's. */
u32_vec striker_wrong_cells(pool *p, striker *s, const tainted_run *run, const u32_vec *known);
/* Likewise, for each gate whether it depended on a loose cell or a fault in the last cycle. */
bool *striker_tainted_gates(pool *p, const striker *s);

#endif
