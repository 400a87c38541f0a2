#ifndef FTX_FAULTSEM_PROBLEM_H
#define FTX_FAULTSEM_PROBLEM_H
#include "faultsem/fault.h"

enum { MOST_CYCLES = 1000000, MOST_AT_ONCE = 64 };

typedef struct {
    fault_kind model;     /* one of the models */
    uint32_t k;           /* two faults are at least this many cycles apart; at least 1 */
    uint32_t quiet;       /* no fault comes before this cycle */
    uint32_t most_faults; /* in a run; 0 for no limit */
    uint32_t at_once;     /* so many sites may be struck in one cycle; 0 is taken as 1 */
} fault_rules;
/* How many sites a cycle can strike, if that is a run's first with a fault. */
static inline uint32_t most_at_once(const fault_rules *rules) {
    uint32_t most = rules->at_once ? rules->at_once : 1;
    return rules->most_faults && rules->most_faults < most ? rules->most_faults : most;
}
/* For a problem without sites. */
#define NO_FAULTS ((fault_rules){.model = FAULT_SET, .k = 1})

/* Nodes that may be 1 in all fault-free runs of a problem, from its `warmup` on. */
typedef struct {
    const netlist *net;
    u32_vec nodes;
    node_id shared; /* so many of its first nodes are the problem's; the others are gates */
} offers;

/* The one question that engines and evidence know: can `bad` ever be 1 or a glitch? */
typedef struct {
    const netlist *net; /* its sites are the nodes that faults strike; under `seu` only cells are marked */
    node_id bad;
    fault_rules faults;
    u32_vec ticks; /* rising positions among the inputs; each is 1 in k of the cycles from one fault up to the next */

    /* Hints. They may be left zero, and play no part in the meaning. */
    uint32_t period;     /* fault-free runs repeat their control with this period */
    uint32_t warmup;     /* from this cycle on */
    uint32_t lead;       /* periods of history that the state holds, as checkpoints do */
    u32_vec probes;      /* nodes that may be constant or equal without faults: the outputs and their comparisons */
    u32_vec rare_inputs; /* by position: a 1 there is a reset, which random runs should seldom give */
    bool loads;          /* the first cycles are a power-up, whose gates are idle from `warmup` on */
    uint32_t power_up_inputs; /* so many of the last inputs count in cycle 0 only */
    u32_vec kept;             /* nodes that the engines do not prune, although `bad` may not depend on them */
    u32_vec excuses;          /* node literals of cells that stay true once they are; from then on no new loss counts */
    u32_vec guards;           /* inputs, each of which lets one column of a code's words go wrong */
    bool has_code;            /* its cells keep linear relations */
    offers offered;
    node_id loss;    /* if there are alarms: a loss in this cycle, before any excuse */
    uint32_t window; /* an alarm may come so many cycles after it */
} problem;

/* Whether the rules forbid more than faults that are fewer than k cycles apart. */
static inline bool problem_is_paced(const problem *q) { return q->ticks.count || q->faults.most_faults; }
/* The same question: nodes, sites, `bad` and rules. Names and hints play no part. */
bool problems_equal(const problem *a, const problem *b);
u32_vec problem_sites(pool *p, const problem *q);
/* The same problem with faults at the given nodes only. */
problem problem_striking(pool *p, const problem *q, const node_id *sites, size_t count);
/* For each node, whether `bad` or a kept node depends on it. */
bool *problem_live_nodes(pool *p, const problem *q);
/* Puts the constant 0 in place of the gates and cells that are not live, and lists them in *dead. Nodes
 * keep their numbers and inputs stay, so a trace of either problem is one of the other. */
problem problem_pruned(pool *p, const problem *q, u32_vec *dead);

#endif
