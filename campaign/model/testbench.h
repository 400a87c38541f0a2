#ifndef FTX_CAMPAIGN_MODEL_TESTBENCH_H
#define FTX_CAMPAIGN_MODEL_TESTBENCH_H
#include "faultsem/fault.h"
#include "faultsem/monitor.h"
#include "netlist/cones.h"

/* A signal of a safety mechanism: one node, or three of which two must differ from the fault-free run. */
typedef struct {
    uint32_t count;
    node_id nodes[REPLICAS];
} watch;
typedef VEC(watch) watch_vec;

typedef struct {
    fault_timing timing;
    string_vec observed;       /* globs of outputs; none means all but the alarms and notices */
    string_vec alarms;         /* see faultsem/alarms.h */
    string_vec notices;        /* likewise; they report a fault, and excuse no loss */
    string_vec safe_states;    /* conditions, any one of which will do */
    string_vec mechanisms;     /* globs of sites or instances */
    const source_run *witness; /* of the testbench's `fault_free` claim; NULL for the contract's own */
} testbench_options;

/* A netlist for fault-free simulation, without buffers or gates that a constant decides. */
typedef struct {
    const netlist *net;   /* has the testbench's cells and driven inputs, in their order */
    const node_id *image; /* for each node of the testbench, one with its value */
} lean_netlist;

/* What a campaign is about: a circuit beside the monitor of its safety outputs, and the signals that judge a run. */
typedef struct {
    const contract *contract; /* as given, with all outputs */
    const netlist *hardened;
    contract fault_free; /* that no safety output is lost while no site is struck */
    monitored monitor;   /* of the safety outputs alone */
    netlist *net;        /* the monitor's nodes, then those of the alarm and the safe state; all sites are marked */
    node_id base, end;   /* node n of the hardened circuit is node base + n, below `end` */
    node_id loss;        /* a safety output is lost in this cycle, if 1 or a glitch */
    node_id alarm, notice, safe; /* count only if 1; the constant 0 if none is declared */
    u32_vec ports;               /* the nodes that carry the safety outputs */
    string_vec observed, alarms, notices;
    /* An alarm counts only where the fault-free run raises none. If that is proved never to, problems need not ask
     * for as long as the assumption holds. */
    bool alarms_are_silent;
    fault_timing timing; /* `quiet` counts the power-up too */

    uint32_t power_up;                        /* the cycles of `net` before the first in which a fault may act */
    netlist *running;                         /* `net` from then on, node for node: see power_up.h */
    fanout fanout;                            /* of `running` */
    lean_netlist with_resets, without_resets; /* likewise */
    size_t driven_inputs; /* the first inputs of `net`; the others give unknown cells their values, in cycle 0 */
    bool *is_reset;       /* for each input: a 1 there asserts a reset */
    node_id restart; /* a reset, or a break of an assumption on inputs alone: it ends the wait for an alarm; may be 0 */
    /* Under time redundancy a reset cuts a repair short, so only the runs of lasting faults have later resets. */
    bool transients_bar_resets;

    bool has_mechanism;
    watch_vec mechanism_inputs, mechanism_outputs;
    bool *covered; /* for each node: a declared mechanism covers it */

    /* The user's test: for each clock cycle, a bit for each driven input. */
    const bool *vectors;
    uint32_t vector_cycles;
} testbench;

testbench *testbench_make(pool *p, const contract *c, const testbench_options *options);

/* Whether a loss can be anything but dangerous. */
static inline bool testbench_can_excuse(const testbench *s) { return s->alarm != CONSTANT_0 || s->safe != CONSTANT_0; }
static inline bool testbench_can_report(const testbench *s) {
    return s->alarm != CONSTANT_0 || s->notice != CONSTANT_0;
}
static inline bool testbench_assumes(const testbench *s) { return s->monitor.broken != CONSTANT_0; }
/* Whether a reset ends the wait for an alarm. */
static inline bool testbench_restarts(const testbench *s) { return s->timing.within && s->fault_free.start.again; }
static inline bool testbench_bars_resets(const testbench *s, fault_kind kind) {
    return s->transients_bar_resets && kind_in(kind, TRANSIENT_KINDS);
}
/* Then the time of repair counts the ticks of every clock, which only the engines' own strikes know. */
static inline bool testbench_has_ticks(const testbench *s) { return s->monitor.problem.ticks.count > 0; }
static inline bool testbench_holds(const testbench *s, node_id id) { return id >= s->base && id < s->end; }

/* For each name_id of the hardened circuit, its node or output of that name as a node of `net`, or NO_NODE. */
node_id *testbench_signals(pool *p, const testbench *s);

#endif
