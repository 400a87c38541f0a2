#ifndef FTX_FAULTSEM_CONTRACT_H
#define FTX_FAULTSEM_CONTRACT_H
#include "faultsem/clock_faults.h"
#include "faultsem/problem.h"
#include "netlist/replicas.h"
#include "netlist/scheme.h"

/* What drives a hardened input, if not a source input. */
#define FEED_FREE UINT32_MAX
#define FEED_LOW (UINT32_MAX - 1)
#define FEED_HIGH (UINT32_MAX - 2)

/* The hardened outputs, by their numbers, that carry one source output. */
typedef struct {
    uint32_t count; /* 1 or 3 */
    uint32_t ports[REPLICAS];
} delivery;

typedef struct {
    uint32_t input; /* of the source, by its number */
    bool level;
} reset_input;

/* How a run begins, and what the source leaves open: version 2 of the claim. All zero is version 1. */
typedef struct {
    VEC(reset_input) resets;
    bool again;        /* they may be asserted after the power-up too */
    uint32_t cycles;   /* of the power-up: the resets are asserted, no fault strikes, and nothing is compared */
    uint32_t settling; /* up to this cycle of it, the open cells may hold anything */
    /* All rising. */
    u32_vec unknown;    /* cells of the hardened circuit that power up with any value */
    u32_vec open;       /* cells of the source that have no initial value */
    u32_vec dont_cares; /* buffers of the source that stand for an `x` */
} start_terms;

/* Until it has settled, an open cell holds the majority of three literals of hardened cells or constants. */
typedef struct {
    node_id cell;
    uint32_t literals[REPLICAS];
} follower;

/* Which of the source's runs is delivered. This is evidence, and no part of the claim. All zero takes each don't-care
 * as 0, and starts each open cell at its written value. */
typedef struct {
    const netlist *resolved; /* the source with gates that drive its don't-cares; may be NULL */
    u32_vec image;           /* for each node of the source, its node there */
    VEC(follower) followers; /* of the source's cells */
} source_run;
static inline node_id source_run_image(const source_run *run, node_id id) {
    return run->resolved ? run->image.at[id] : id;
}

/* What excuses a loss. All zero is nothing. See excuses.h. */
typedef struct {
    const netlist *watched;      /* the hardened circuit, and after it the gates of the nodes below */
    u32_vec assumption;          /* at most one node; a run counts for as long as it has been 1 without faults */
    u32_vec alarms;              /* rising; a loss is excused if one of them is 1 before it, */
    uint32_t within;             /* or up to so many cycles after */
    const netlist *whole_source; /* with the outputs that are alarms; may be NULL */
} excuse_terms;

/* "The hardened circuit delivers every output of the source, whatever faults the rules allow." */
typedef struct {
    scheme scheme;
    fault_rules faults;
    bool strike_inputs;
    const netlist *source, *hardened;
    u32_vec excluded;       /* rising; nodes of the hardened circuit that are not struck */
    u32_vec ticks;          /* rising; its inputs that are 1 when a clock ticks. `k` counts the ticks of each */
    u32_vec feeds;          /* for each hardened input: the number of a source input, or one of FEED_* */
    VEC(delivery) delivers; /* for each source output */
    start_terms start;
    source_run witness;
    string_vec assumptions; /* how the user's files became these circuits */
    string_vec made_up;     /* those of them that ftx had to choose */
    excuse_terms excuses;
    string_vec invariants; /* conditions that may help the proof, and are no part of the claim; see offers.h */
} contract;

typedef struct {
    scheme scheme;
    fault_rules faults;
    bool strike_inputs;
    bool only_resets; /* among the inputs */
    struck_clocks clocks;
    const char *replicas;         /* three suffixes with commas between them; NULL for _r0,_r1,_r2 */
    string_vec exclusions;        /* globs of site names */
    string_vec replicated_inputs; /* globs; only for a circuit that is its own source */
    string_vec alarms;            /* see alarms.h */
    uint32_t within;
    string_vec assumed; /* conditions, all of which hold */
    string_vec invariants;
    bool branches; /* pins and output ports are sites too; see branches.h */
} contract_options;

/* The scheme's own k, the `set` model, and nothing left out. */
contract_options contract_defaults(scheme s);
/* Those that are struck along with the inputs. */
struck_clocks clocks_among_inputs(const contract_options *options);
/* Matches the ports by name. If `source` is NULL the hardened circuit is held against its own fault-free run, and the
 * contract's source is a copy of it with one port for each triple. */
contract contract_make(pool *p, const netlist *source, const netlist *hardened, const contract_options *options);
void contract_make_up(pool *p, contract *c, const char *phrase);
/* Adds those of the circuit's assumptions that the contract lacks. */
void contract_inherit_assumptions(pool *p, contract *c, const netlist *n);
/* Whether contract_make could have made the source from the hardened circuit: the same gates, cells and outputs. */
bool contract_is_own_source(const contract *c);
/* For each node of the hardened circuit, whether faults strike it. */
bool *contract_targets(pool *p, const contract *c);
size_t contract_site_count(pool *p, const contract *c);
/* Makes it a claim about runs without faults. */
void contract_exclude_all(pool *p, contract *c);
/* NULL if masking under `have` implies masking under `want`, which has the same circuits; else how it falls short. */
const char *contract_shortfall(pool *p, const contract *have, const contract *want);

#endif
