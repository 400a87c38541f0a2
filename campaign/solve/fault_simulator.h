#ifndef FTX_CAMPAIGN_SOLVE_FAULT_SIMULATOR_H
#define FTX_CAMPAIGN_SOLVE_FAULT_SIMULATOR_H
#include "campaign/model/classification.h"
#include "faultsem/simulator.h"

/* One fault-free simulation of the testbench, and any number of faulty ones beside it, on the same inputs. Only the
 * part of the netlist that the faults can reach is simulated again. */
typedef struct {
    pool *pool;
    const classification *classification;
    const testbench *testbench;
    uint64_t seed;
    uint32_t cycle;
    lean_netlist lean;
    simulator *powering, *good, *faulty; /* the first two share their state; `good` runs the lean netlist */
    node_id *image;                      /* for each node of the testbench, its node in the faulty part, or NO_NODE */
    u32_vec borrowed;                    /* for each input of that part, the testbench's node */
    u32_vec cells;                       /* for each of its cells, the testbench's */
    lanes *good_next;                    /* for each of its cells, the fault-free next value */
    lanes *latching;                     /* and what it latches of a glitch */
    bool has_glitches, bars_resets;
    u32_vec assumed_inputs; /* by position, those that the assumption reads within a cycle */
    lanes *last_inputs;     /* their values in the cycle before */
    lanes broken;           /* the assumption has failed */
    strike_vec strikes;
} fault_simulator;

/* A fault, and the lanes where it acts in this cycle. */
typedef struct {
    const fault *fault;
    lanes active;
    lanes value; /* that a burst forces */
} injection;

/* What one cycle of the faulty lanes showed, where the assumption has held. */
typedef struct {
    lanes loss, alarm, safe, restart;
    lanes sure_loss, report; /* a loss that is no glitch; an alarm or a notice */
    lanes shows, resetting;  /* only if ASK_HIDE is asked */
    lanes mechanism_inputs, mechanism_outputs;
    lanes hardened_cells, any_cells; /* the next state differs from the fault-free one */
} symptoms;

/* The faults agree in testbench_bars_resets. */
fault_simulator *fault_simulator_new(pool *p, const classification *st, const u32_vec *indices, uint64_t seed);
/* The node's fault-free value in this cycle, which is after the power-up. */
static inline lanes fault_simulator_good(const fault_simulator *r, node_id id) {
    return r->good->low[r->lean.image[id]];
}
/* The state of 256 faulty copies, at its start. */
lanes *fault_simulator_state(const fault_simulator *r);
/* Evaluates the fault-free copies in the given cycle, which is the one after the last. */
void fault_simulator_enter(fault_simulator *r, uint32_t cycle);
/* The driven inputs of that cycle: the stimulus, but drawn again where it would break the assumption. */
static inline const lanes *fault_simulator_inputs(const fault_simulator *r) {
    return (r->cycle < r->testbench->power_up ? r->powering : r->good)->inputs;
}
/* Takes the faulty copies through that cycle. */
symptoms fault_simulator_step(fault_simulator *r, lanes *state, const injection *injections, size_t count);
/* Gives these lanes the fault-free next state. */
void fault_simulator_heal(const fault_simulator *r, lanes *state, lanes which);

#endif
